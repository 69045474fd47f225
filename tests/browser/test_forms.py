"""The instruments of each form of chart for an equation. Each test opens one page, which is slow."""

import numpy as np
import pytest
from equations import CASES
from pages import errors_mm

pytestmark = pytest.mark.filterwarnings("ignore::nomograms.InputWarning")
WITHIN_MM = 0.1


def case(name, form=""):
    return CASES[name].equation, f"{CASES[name].ranges} form={form or CASES[name].form}"


@pytest.fixture
def proved(saved, open_page):
    """The page of a chart on which 100 seeded cases for each unknown were read as `solve` reads them."""

    def prove(chart, unknowns):
        nomogram, path = saved(*chart)
        page = open_page(path)
        assert page.message == ""
        for unknown in unknowns.split():  # the result comes last, so that the page is left finding it
            errors = errors_mm(page, nomogram, unknown)
            assert errors.max() < WITHIN_MM, unknown
        assert len(errors) >= 100
        return page

    return prove


def assert_dragged(page, moved, start, goal):
    """The handle of these variables, dragged to where it lies for other values, gives those."""
    handles = page.instruments("marker").evaluate_all("all => all.map((each) => each.dataset.sets ?? '')")
    sets = next(each for each in handles if sorted(each.split()) == sorted(moved.split()))
    wanted = page.work({name: [value] for name, value in (start | goal).items()})
    there = page.grip(sets, "marker")
    page.work({name: [value] for name, value in start.items()})
    page.drag(sets, there, "marker")
    assert np.hypot(*(page.grip(sets, "marker") - there)) < WITHIN_MM
    result = next(iter(wanted))
    assert page.read(result) == pytest.approx(wanted[result][0], rel=0.004)
    for name, value in goal.items():
        assert page.field(name).input_value() == value or page.entered(name) == pytest.approx(value, rel=0.004)


@pytest.mark.parametrize(
    ("chart", "unknowns"),
    [(case("product"), "u"), (case("savings"), "s"), (("y = if(x < 2, x, x + 1) + z", "x=0.5..9 z=1..8"), "x y")],
    ids=["an N-chart", "fitted scales", "concurrent scales with a jump"],
)
def test_a_straightedge_reads_as_solve_does(proved, chart, unknowns):
    assert proved(chart, unknowns).instruments("straightedge").count() == 1


def test_the_marker_of_adjacent_scales_goes_from_column_to_column(proved):
    assert_dragged(proved(case("temperature"), "c f"), "c", {"c": 25}, {"c": 100})


def test_both_roots_on_a_curved_scale_are_shown_and_a_lacking_one_is_not(proved):
    page = proved(case("quadratic"), "q z")
    page.type(p=-7, q=10)
    assert (page.read("z"), page.read("z_2")) == pytest.approx((2, 5), abs=0.002)
    assert "another answer" in page.step
    page.type(q=-8)
    assert page.read("z") == pytest.approx(8, abs=0.002)
    assert not page.tab.is_visible('output[name="z_2"]')
    page.type(p=1, q=5)
    assert "z is off the chart" in page.message
    assert page.instruments("straightedge").count() == 1  # it stays, to be dragged back


def test_a_handle_keeps_to_its_arm_of_a_folded_scale_and_both_arms_are_read(proved):
    page = proved(("y = x^2 + z", "x=-3..3 z=0..5"), "y")
    assert_dragged(page, "x", {"x": 1, "z": 2}, {"x": 2.5})
    page.type(x="", y=6)
    assert (page.read("x"), page.read("x_2")) == pytest.approx((-2, 2), abs=0.002)


def test_a_mark_that_many_values_share_is_not_read_as_one(proved):
    page = proved(("y = min(x,1)*z", "x=0.4..10 z=1..2"), "y")
    page.type(x="", z=1.5, y=1.5)
    assert page.message.startswith("x has no single value: all of 1–10")


def test_a_level_is_chosen_by_its_name_and_named_when_it_is_read(proved):
    page = proved(("y = k x", "k.levels.small=1 k.levels.usual=2 k.levels.large=3.5 x=1..4 y.zones.low=..3"), "y")
    assert_dragged(page, "k", {"k": 1, "x": 2}, {"k": "large"})
    page.tab.get_by_role("button", name="small").click()
    assert page.read("y") == pytest.approx(2, abs=0.002)
    assert "low" in page.tab.text_content("#results")
    page.type(k=1.5)
    assert page.message == "k takes one of these: small, usual, large."
    page.type(k="", y=7)
    assert page.read("k") == pytest.approx(3.5, abs=0.002)
    assert "large" in page.tab.text_content("#results")


def test_a_network_is_read_every_way_and_has_no_root_at_a_pole(proved):
    page = proved(("z = x / (y - 2)", "x=1..5 y=0..5 z=-10..10 form=network"), "x y z")
    assert_dragged(page, "x y", {"x": 2, "y": 4}, {"x": 3.5, "y": 3})


def test_a_chain_has_a_straightedge_for_each_step(proved):
    page = proved(case("open channel"), "R v")
    assert page.instruments("straightedge").count() == len(page.sentences) == 2
    page.tab.click("#back")
    assert page.instruments("straightedge").count() == 1
    assert "Mark turning line I" in page.step


def test_a_network_in_a_chain_is_entered_from_either_side(proved):
    assert_dragged(proved(case("loan"), "p n A"), "n p", {"P": 200, "p": 3, "n": 20}, {"p": 7.2, "n": 33})


def test_a_handle_in_a_grid_sets_both_its_values(proved):
    assert_dragged(proved(case("declination"), "h d"), "b h", {"a": 50, "b": 75, "h": 15}, {"b": 52, "h": 33})


@pytest.mark.parametrize("form", ["curved", "network"])
def test_a_reading_near_a_double_root_is_shown_and_called_unsure(form, saved, open_page):
    page = open_page(saved(*case("quadratic", form))[1])
    page.type(p=-7, q=10)
    assert page.message == ""
    page.type(p=-6, q=8.999)
    assert page.read("z") == pytest.approx(3 - 0.001**0.5, abs=0.02)
    assert page.message == "The lines meet very flatly here, so this reading of z is unsure."
