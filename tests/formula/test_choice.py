"""The choice of an equation's chart. The equations are rows of benchmarks/real_equations.tsv, or of their kinds."""

import csv
import shlex
import warnings
from functools import cache

import numpy as np
import pytest
from measuring import ROOT

import nomograms
from nomograms.api import drawing
from nomograms.api.composing import sized
from nomograms.api.request import resolve
from nomograms.claims.hand import Hand
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.scales.ticks import divide_alone
from nomograms.formula.forms.wishes import is_even
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.carriers import STYLE
from nomograms.formula.scales.levels import Density, Levels
from nomograms.structs import replace

pytestmark = pytest.mark.filterwarnings("ignore::nomograms.InputWarning")

with (ROOT / "benchmarks" / "real_equations.tsv").open(encoding="utf-8") as table:
    ROWS = {row["name"]: row for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)}


def parsed(typed):
    equation, *pairs = shlex.split(ROWS[typed]["arguments"] if typed in ROWS else typed)
    return equation, dict(pair.split("=", 1) for pair in pairs)


@cache
def design_of(typed):
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        return sized(resolve(*parsed(typed))).planned.design


def x_mm(design, key):
    return design.form.axes[key].line.corners[:, 0].mean()


def test_a_level_straightedge_on_a_plain_sum_errs_as_its_geometry_says():
    design = design_of("'w = u + v' u=0..10 v=0..10")
    per_mm = 20 / design.form.axes["w"].line.length_mm
    level = 0.1 * np.sqrt(0.25 + 0.25 + 1) * per_mm  # half of each outer setting, and the reading
    assert design.accuracy.errors.min() == pytest.approx(level, rel=0.01)


@pytest.mark.parametrize(("name", "most_percent"), [("hyperfocal", 3), ("moody", 1)])
def test_a_result_over_decades_is_read_in_per_cent_everywhere(name, most_percent):
    accuracy = design_of(name).accuracy
    assert accuracy.unit == "%"
    assert accuracy.errors.max() < most_percent


def test_a_stretch_without_ticks_counts_in_the_worst_error():
    design = design_of(ROWS["moody"]["arguments"] + " form=exact")
    assert "Re" in [blank.name for blank in design.form.blanks()]
    assert design.accuracy.worst > 3


def test_a_wide_interval_between_ticks_is_judged_to_a_tenth():
    design = design_of("'y = a^2 * (1 + b) * sqrt(c)' a=50..500 b=50..250 c=0.5..50000")
    (scale,) = design.form.axes["y"].scales
    last = divide_alone(scale, STYLE)[-1]
    assert (last.low, last.step) == (5e9, 5e9)
    y, errors = design.accuracy.cases["y"], design.accuracy.errors
    by_eye = 100 * np.log(2) / 10 / np.sqrt(12)  # per cent: anywhere within a tenth of the way from 5e9 to 1e10
    elsewhere = np.median(errors[y < 5e9])
    assert np.median(errors[(y > 5e9) & (y < 1e10)]) == pytest.approx(np.hypot(by_eye, elsewhere), rel=0.15)


def test_an_uneven_scale_is_misjudged_between_its_ticks():
    design = design_of("'y = sqrt(a^2 + b^2)' a=0..0.2 b=0.05..0.1 form=concurrent")
    axis = design.form.axes["a"]
    step = float(divide_alone(axis.scales[0], STYLE)[0].step)
    # A scale of squares has the middle of its first interval a quarter of the way along, not half. There it moves
    # by one interval for each step, so the reader is out by a quarter of a step.
    with np.errstate(all="ignore"):
        vagueness = design.form.interpolation({"a": np.array([step / 2, 0.1001])})["a"]
    assert vagueness == pytest.approx([step / 4, 0], rel=0.15)


@pytest.mark.parametrize("name", ["unequal-sum", "recip", "quadratic", "fagan", "hertz", "infusion"])
def test_a_chart_reads_no_worse_than_that_of_the_first_release(name):
    assert design_of(name).accuracy.worst <= float(ROWS[name]["release_worst"])


@pytest.mark.parametrize(("name", "form"), [("logistic", "parallel"), ("z-score", "parallel"), ("quadratic", "curved")])
def test_a_classic_gets_the_form_of_the_textbooks(name, form):
    assert design_of(name).form.name == form


def test_an_even_scale_is_numbered_by_one_step_up_to_a_round_end():
    (scale,) = design_of("logistic").form.axes["V"].scales  # asked from 1 to 48.3
    assert [float(stretch.high) for stretch in divide_alone(scale, STYLE)] == [*range(5, 50, 5), 48.5]


def test_the_edges_of_a_network_end_on_round_values():
    assert design_of("moody").form.axes["f"].ends == (0.008, 0.08)  # its cases end at 0.077


def test_a_network_takes_the_curves_and_the_axes_that_read_best():
    form = design_of("transmissibility").form
    assert list(form.drawn_values()) == ["zeta"]
    assert is_even(form.axes["r"], in_log=True)
    assert is_even(form.axes["T"], in_log=True)


def test_two_blocks_share_a_line_where_they_can():
    layout = design_of("rocket").form.layout
    assert (len(layout.turning_lines), list(layout.transfers)) == (1, [])


def test_the_steps_of_a_long_sum_run_one_way():
    design = design_of("eight-terms")
    places_mm = [x_mm(design, leg.goal) for leg in design.form.layout.route_to("s")]
    assert len(places_mm) == 6
    assert (np.diff(places_mm) > 8).all()


def test_no_step_but_the_last_crosses_the_results_scale():
    design = design_of("eight-terms")
    for leg in design.form.layout.route_to("s")[:-1]:
        places_mm = [x_mm(design, key) for key in (leg.goal, *leg.sources)]
        assert not min(places_mm) < x_mm(design, "s") < max(places_mm)


@pytest.mark.parametrize("name", ["I", "l"])
def test_a_turning_line_does_not_look_like_a_variable(name):
    first, second = design_of(f"'V = {name} R n' {name}=1..9 R=1..9 n=1..9").form.instructions("V")
    assert first.endswith("Mark turning line A.")
    assert "the mark on A" in second


def test_an_input_without_effect_is_named_with_a_value_to_fix():
    with pytest.raises(nomograms.InputError, match=r"a has next to no effect on y .* Put a=1\.5 in place"):
        design_of("'y = a^0.7 b + c^2' a=1..2 b=0.5..5 c=2..200000")


def test_a_folded_scale_is_numbered_on_both_sides():
    rising, falling = design_of("folded").form.axes["A"].scales
    assert rising.high == falling.low == 90
    assert rising.normals(np.array([30.0])) == pytest.approx(-falling.normals(np.array([150.0])))


@pytest.mark.parametrize("name", ["hyperfocal", "weighted-mean"])
def test_a_chain_through_a_net_gives_each_of_its_variables(name):
    design = design_of(name)
    with np.errstate(all="ignore"):
        cases = design.relation.cases(40, to_edges=False)
        for unknown, variable in design.relation.variables.items():
            # A reading starts from a value near the root, and must not merely hand that back.
            near = variable.at(variable.share(cases[unknown]) * 0.999 + 0.0005)
            reading = design.form.read({**cases, unknown: near}, unknown, None, Hand())
            errors_mm = np.abs(reading.values - cases[unknown]) * reading.mm_per_unit
            assert np.nanmedian(errors_mm) < 0.002, unknown


@pytest.mark.parametrize(("axis", "in_log"), [("linear", False), ("log", True)])
def test_the_author_chooses_a_scales_spacing(axis, in_log):
    assert is_even(design_of(f"'w = u v' u=1..20 v=1..5 u.axis={axis}").form.axes["u"], in_log)


def test_the_author_chooses_the_curves():
    assert list(design_of("'w = u v' u=1..3 v=1..5 curves=u").form.drawn_values()) == ["u"]


@pytest.mark.parametrize(
    "typed",
    ["'w = u + v' u=0..9 v=0..9 order=w,v,u", "'s = a b c' a=1..9 b=1..9 c=1..9 order=c,a,b,s"],
)
def test_the_author_chooses_the_order(typed):
    places_mm = [x_mm(design_of(typed), name) for name in parsed(typed)[1]["order"].split(",")]
    assert places_mm == sorted(places_mm)


def test_the_author_chooses_the_orientation():
    low, high = design_of("'w = u + v' u=0..9 v=0..9 orientation=landscape").form.layout.bounds()
    assert high[0] - low[0] > 210


def test_a_wish_that_no_chart_meets_is_named():
    with pytest.raises(nomograms.InputError, match=r"linear scale of u\. Leave u\.axis out"):
        design_of("'w = u v' u=1..20 v=1..5 u.axis=linear form=parallel")


def test_a_refusal_for_want_of_room_names_paper_that_works():
    with pytest.raises(nomograms.InputError, match=r"add --paper A[45]"):
        design_of("'s = a + b + c + d' a=0..9 b=0..9 c=0..9 d=0..9 paper=100x100mm")


def test_paper_too_narrow_for_a_check_bar_is_refused_with_the_next_size():
    with pytest.raises(nomograms.InputError, match=r"check bars\. It fits on A5"):
        design_of("'w = u + v' u=0..9 v=0..9 paper=A6")


@pytest.mark.parametrize(
    "typed",
    [
        "'x^2 + y^2 + z^2 = 1' x=-1..1 y=-1..1 z=-1..1 curves=z paper=A5",
        "'cosd(d) = sind(a) sind(b) + cosd(a) cosd(b) cosd(L)' a=0..60 b=-20..20 L=0..180 d=0..180 paper=A5",
    ],
    ids=["two values share a curve", "a curve runs back over itself"],
)
def test_curves_that_coincide_pass_their_check(typed, tmp_path):
    equation, settings = parsed(typed)
    assert nomograms.draw_chart(equation, tmp_path, settings=settings).verification.ok


def test_false_words_are_not_hidden_by_the_next_layout(monkeypatch, tmp_path):
    plate_of = drawing.plate_of
    plates = []

    def first_with_false_formula(request):
        plates.append(plate_of(request))
        return replace(plates[0], formula=plates[0].formula.replace("+", "−")) if len(plates) == 1 else plates[-1]

    monkeypatch.setattr(drawing, "plate_of", first_with_false_formula)
    with pytest.raises(nomograms.VerificationError, match="formula"):
        nomograms.draw_chart("w = u + v", tmp_path, settings={"u": "1..9", "v": "1..9"})


def test_a_layout_that_fails_its_check_gives_way_to_the_next(monkeypatch, tmp_path):
    plate_of = drawing.plate_of
    plates = []

    def first_without_marks(request):
        plate = plate_of(request)
        plates.append(plate)
        return replace(plate, figure=Drawing(texts=plate.figure.texts)) if len(plates) == 1 else plate

    monkeypatch.setattr(drawing, "plate_of", first_without_marks)
    assert nomograms.draw_chart("w = u v", tmp_path, settings={"u": "1..9", "v": "1..9"}).verification.ok
    assert len(plates) == 2


def test_a_poor_chart_in_hand_does_not_end_the_search_while_far_better_ones_wait():
    assert design_of("'y = a / (1 + b^0.7 / (1 + c))' a=0.05..50 b=0.001..1000 c=0.001..0.005").accuracy.worst < 5


def test_a_family_that_closes_up_has_a_curve_at_the_end_of_its_range():
    variable = Variable("b", 0.001, 1000)
    heights_mm = 28 * np.log(1 + variable.at(np.linspace(0, 1, 25)) ** 0.7)  # three decades share the first 20 mm
    levels = Levels.chosen(variable, 24 * np.diff(heights_mm), Density(gap_mm=1.5, pitch_mm=7))
    assert levels.values[0] < 0.01
    assert levels.values[0] in levels.numbered


def test_a_straight_scale_that_runs_on_beyond_its_range_stays_straight_in_the_recipe():
    axes = design_of("'y = sqrt(ln(1 + a)^2 + ln(1 + b)^2)' a=0.002..0.2 b=0.05..0.1 form=n").form.axes
    variables = {key: axis.variable for key, axis in axes.items()}
    stored = [Axis.from_json(key, axis.to_json(), variables) for key, axis in axes.items()]
    assert [len(axis.line.corners) for axis in stored] == [2, 2, 2]
