"""The instruments of each form of chart for an equation."""

import numpy as np
import pytest
from equations import CASES
from pages import errors_mm

pytestmark = pytest.mark.filterwarnings("ignore::nomograms.InputWarning")
WITHIN_MM = 0.1


def case(name, form=""):
    return CASES[name].equation, f"{CASES[name].ranges} form={form or CASES[name].form}"


LEVELS = "y = k x", "k.levels.small=1 k.levels.usual=2 k.levels.large=3.5 x=1..4 y.zones.low=..3"
FOLDED = "y = x^2 + z", "x=-3..3 z=0..5"
KINKED = "y = min(x, 1) z", "x=0.4..10 z=1..2"
CHARTS = {
    "adjacent scales": (case("temperature"), "f c"),
    "adjacent scales with two roots": (("y = x^2", "x=-2..3"), "y x"),
    "parallel scales": (case("body surface"), "bsa h"),
    "N-chart": (case("product"), "u v"),
    "concurrent scales": (case("lens", "concurrent"), "r a"),
    "a curved scale with two roots": (case("quadratic"), "z q"),
    "fitted scales": (case("savings", "fitted"), "s n"),
    "a folded scale": (FOLDED, "y z"),
    "a scale that stands still": (KINKED, "y x"),
    "a scale that jumps": (("y = if(x < 2, x, x + 1) + z", "x=0.5..9 z=1..8"), "y x"),
    "named levels": (LEVELS, "y k x"),
    "a network": (case("savings", "network"), "s i n"),
    "a network with a pole": (("z = x / (y - 2)", "x=1..5 y=0..5 z=-10..10 form=network"), "z y"),
    "a chain": (case("open channel", "chain"), "v R n"),
    "a chain with a network": (case("loan", "chain"), "A p n"),
    "a grid": (case("declination"), "d a h"),
}


@pytest.mark.parametrize(("chart", "unknowns"), CHARTS.values(), ids=CHARTS)
def test_100_seeded_cases_are_read_as_solve_reads_them(saved, open_page, chart, unknowns):
    nomogram, path = saved(*chart)
    page = open_page(path)
    assert page.message == ""
    for unknown in unknowns.split():
        errors = errors_mm(page, nomogram, unknown)
        assert len(errors) >= (100 if unknown == unknowns.split()[0] else 5)
        assert errors.max() < WITHIN_MM, unknown


def test_both_roots_of_a_quadratic_are_shown_and_a_lacking_one_is_not(saved, open_page):
    page = open_page(saved(*case("quadratic"))[1])
    page.type(p=-7, q=10)
    assert (page.read("z"), page.read("z_2")) == pytest.approx((2, 5), abs=0.002)
    assert "another answer" in page.step
    page.type(p=-2, q=-8)
    assert page.read("z") == pytest.approx(4, abs=0.002)
    assert not page.tab.is_visible('output[name="z_2"]')
    page.type(p=1, q=5)
    assert "z is off the chart" in page.message
    assert page.instruments("straightedge").count() == 1  # it stays, to be dragged back


@pytest.mark.parametrize(
    ("chart", "sets", "start", "goal"),
    [
        (case("temperature"), "c", {"c": 25}, {"c": 100}),
        (case("quadratic"), "p", {"p": -7, "q": 2}, {"p": -3.5, "q": 2}),
        (FOLDED, "x", {"x": -1, "z": 2}, {"x": -2.5, "z": 2}),
        (LEVELS, "k", {"k": 1, "x": 2}, {"k": 3.5, "x": 2}),
        (case("declination"), "b h", {"a": 50, "b": 75, "h": 15}, {"a": 50, "b": 52, "h": 33}),
        (case("savings", "network"), "i n", {"i": 0.05, "n": 20}, {"i": 0.07, "n": 12}),
        (case("loan", "chain"), "n p", {"P": 200, "p": 3, "n": 20}, {"P": 200, "p": 7.2, "n": 33}),
    ],
    ids=["to another column", "a scale", "on its own arm", "to a level", "in a grid", "a network", "a chain's network"],
)
def test_a_handle_that_is_dragged_to_the_place_of_other_values_gives_those(saved, open_page, chart, sets, start, goal):
    page = open_page(saved(*chart)[1])
    handles = page.instruments("marker").evaluate_all("all => all.map((each) => each.dataset.sets ?? '')")
    sets = next(each for each in handles if sorted(each.split()) == sorted(sets.split()))
    wanted = page.work({name: [value] for name, value in goal.items()})
    there = page.grip(sets, "marker")
    page.type(**start)
    page.drag(sets, there, "marker")
    assert np.hypot(*(page.grip(sets, "marker") - there)) < WITHIN_MM
    result = next(iter(wanted))
    assert page.read(result) == pytest.approx(wanted[result][0], rel=0.004)
    for name in set(sets.split()) - {"k"}:
        assert page.entered(name) == pytest.approx(goal[name], rel=0.004)


def test_a_chain_has_a_straightedge_for_each_step(saved, open_page):
    page = open_page(saved(*case("open channel", "chain"))[1])
    assert page.instruments("straightedge").count() == len(page.sentences) == 2
    page.tab.click("#back")
    assert page.instruments("straightedge").count() == 1
    assert "Mark turning line I" in page.step


def test_a_level_is_chosen_by_its_name_and_named_when_it_is_read(saved, open_page):
    page = open_page(saved(*LEVELS)[1])
    page.type(x=2)
    page.tab.get_by_role("button", name="small").click()
    assert page.read("y") == pytest.approx(2, abs=0.002)
    assert "low" in page.tab.text_content("#results")
    page.type(k=1.5)
    assert page.message == "k takes one of these: small, usual, large."
    page.type(k="", y=7)
    assert page.read("k") == pytest.approx(3.5, abs=0.002)
    assert "large" in page.tab.text_content("#results")


def test_a_mark_that_many_values_share_is_not_read_as_one(saved, open_page):
    page = open_page(saved(*KINKED)[1])
    page.type(x="", z=1.5, y=1.5)
    assert page.message.startswith("x has no single value: all of 1–10")
