"""The general slide rule. Places and graduations are those of the makers' rules of 25 cm and 12.5 cm."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from measuring import inspected, messages

import nomograms
from nomograms.api.job import Job
from nomograms.api.request import resolve
from nomograms.charts.slide_rule import scales, shape_of
from nomograms.charts.slide_rule.working import Operator
from nomograms.claims.hand import Hand
from nomograms.claims.rule import ExactRule
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.pens import Ink
from nomograms.structs import replace

CHART = "slide-rule"
EVERY_SCALE = "LL00 LL01 LL02 LL03 K A DF [CF B CIF S ST T CI C] D DI P L Ln LL3 LL2 LL1 LL0"
POCKET = {"scales": EVERY_SCALE, "length": 125}
HYPERBOLIC = {"formula": "sinh(u)", "range": "0.1..0.88"}


def shape(**settings):
    return shape_of(resolve(CHART, settings).settings, 1.0)


def steps_of(inspection, scale):
    """The step of its ticks, by the value from which it holds."""
    values = inspection.measured.scales[scale].values
    steps = np.diff(values).round(9)
    changes = np.flatnonzero(np.diff(steps, prepend=0))
    return dict(zip(values[changes].round(9).tolist(), steps[changes].tolist(), strict=True))


@pytest.mark.parametrize(
    ("scale", "steps"),
    [
        ("C", {1: 0.01, 2: 0.02, 4: 0.05}),
        ("CI", {1: 0.01, 2: 0.02, 4: 0.05}),
        ("A", {1: 0.02, 2: 0.05, 5: 0.1, 10: 0.2, 20: 0.5, 50: 1}),
        ("K", {1: 0.05, 3: 0.1, 6: 0.2, 10: 0.5, 30: 1, 60: 2, 100: 5, 300: 10, 600: 20}),
        ("L", {0: 0.002}),
        ("T", {5.5: 0.05, 10: 0.1, 20: 0.2}),
    ],
)
def test_a_rule_of_25_cm_has_the_customary_graduation(drawn, scale, steps):
    assert steps_of(inspected(drawn(CHART)), scale) == steps


def test_on_a_pocket_rule_d_is_graduated_like_a_on_a_long_one(drawn):
    assert steps_of(inspected(drawn(CHART, **POCKET)), "D") == {1: 0.02, 2: 0.05, 5: 0.1}


# Each stands opposite 2 on D, and so at lg 2 = 0.30103 of the length. The values are from six-place tables.
OPPOSITE_TWO = {
    **dict.fromkeys(("C", "D"), 2),
    **dict.fromkeys(("A", "B"), 4),
    **dict.fromkeys(("CI", "DI"), 5),
    **dict.fromkeys(("CF", "DF"), 6.283185),
    **{"CIF": 15.915494, "K": 8, "L": 0.301030, "Ln": 0.693147, "P": 0.979796},
    **{"S": 11.536959, "T": 11.309932, "ST": 1.145916},
    **{"LL0": 1.002002001, "LL1": 1.02020134, "LL2": 1.221403, "LL3": 7.389056},
    **{"LL00": 0.998001999, "LL01": 0.98019867, "LL02": 0.818731, "LL03": 0.135335},
}


def test_every_scale_is_measured_where_the_tables_put_it(drawn):
    inspection = inspected(drawn(CHART, **POCKET))
    assert inspection.verification.ok, messages(inspection.verification)
    assert inspection.verification.max_error_mm < 0.001
    measured = inspection.measured.scales
    places_mm = {name: measured[name].point_at(np.array([value]))[0, 0] for name, value in OPPOSITE_TWO.items()}
    assert places_mm == pytest.approx(dict.fromkeys(scales.standard_kinds(), 125 * 0.30103), abs=0.002)


def test_the_default_is_a_rietz_on_a4_with_red_reciprocals_and_gauge_marks(drawn):
    inspection = inspected(drawn(CHART))
    assert sorted(inspection.verification.page_mm) == [210, 297]
    assert set(inspection.measured.scales) == {"K", "A", "B", "CI", "C", "D", "L", "S", "ST", "T"}
    rows = {scale.name: scale.numberings[0] for part in inspection.claim.parts for scale in part.scales}
    assert [name for name, row in rows.items() if row.ink is Ink.RED and row.slanted] == ["CI"]
    marks = inspection.measured.lines["gauge marks on C"]
    read = {name: 10 ** (marks[name][0, 0] / 250) for name in marks.names}
    assert read == pytest.approx({"π": 3.14159, "c": 1.12838, "ρ°": 5.72958, "ρ′": 3.43775, "ρ″": 2.06265}, abs=1e-5)


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
def test_a_disc_on_a4_has_over_half_a_metre_of_scale_true_to_a_micrometre(tmp_path, suffix):
    verification = nomograms.draw_chart(CHART, tmp_path / f"disc{suffix}", settings={"shape": "disc"}).verification
    assert verification.max_error_mm < 0.001
    assert sorted(verification.page_mm) == [210, 297]
    assert math.tau * shape(shape="disc").disc.seam_mm > 500
    assert {"multiply", "divide", "sqrt, A to C", "sin, S to C"} <= {each.name for each in verification.procedures}


def test_an_svg_kit_has_cut_and_fold_layers(drawn):
    layers = {group.get("id") for group in ElementTree.parse(drawn(CHART, ".svg")).iter()}
    assert {"cut", "fold"} <= layers


@pytest.mark.parametrize("arrangement", ["A [B C] D", "[C] D", "A [B]"])
def test_bodies_that_are_alike_or_bare_are_told_apart(tmp_path, arrangement):
    settings = {"scales": arrangement, "length": 100, "pieces": "all", "lang": "de"}
    assert nomograms.draw_chart(CHART, tmp_path, settings=settings).verification.max_error_mm < 0.001


def test_a_law_that_builder_and_verifier_both_have_wrong_fails_the_readings(monkeypatch, tmp_path):
    monkeypatch.setattr(scales, "_K", replace(scales._K, on_d=lambda cube: cube**0.333))
    with pytest.raises(nomograms.VerificationError) as refusal:
        nomograms.draw_chart(CHART, tmp_path, settings={"scales": "K [C] D", "length": 100})
    assert "cbrt, K to D" in messages(refusal.value.verification)


def test_exchanged_gauge_marks_hints_and_names_fail_the_draw(findings_of):
    pairs = {"π": "ρ′", "x²": "x³", "K": "A"}
    other = pairs | {second: first for first, second in pairs.items()}

    def exchanged(plate):
        texts = [replace(text, string=other.get(text.string, text.string)) for text in plate.figure.texts]
        return replace(plate, figure=Drawing(plate.figure.strokes, plate.figure.fills, texts))

    found = findings_of(CHART, exchanged)
    assert all(f"'{text}'" in found for text in pairs)


def test_one_of_the_three_names_round_a_disc_cannot_be_exchanged(findings_of):
    def exchanged(plate):
        texts = list(plate.figure.texts)
        strings = [text.string for text in texts]
        for name, other in (("A", "K"), ("K", "A")):
            texts[strings.index(name)] = replace(texts[strings.index(name)], string=other)
        return replace(plate, figure=Drawing(plate.figure.strokes, plate.figure.fills, texts))

    found = findings_of(CHART, exchanged, shape="disc", scales="D [C A K]", length=300)
    assert "'A' stands at K" in found
    assert "'K' stands at A" in found


def test_a_slide_that_is_too_wide_does_not_fit(drawn):
    measured = inspected(drawn(CHART)).measured
    cuts = measured.lines["slide, cuts"]
    widened = replace(cuts, segments=cuts.segments * (1, 1.01))
    fits = shape().fit_readings(replace(measured, lines={**measured.lines, "slide, cuts": widened}))
    off = [each.name for each in fits if (np.abs(each.chart - each.exact) * each.mm_per_unit > each.limit_mm).any()]
    assert off == ["play of the slide"]


@pytest.mark.parametrize(
    ("operation", "x", "y", "result"),
    [
        ("multiply", -23.4, 0.056, -1.3104),
        ("multiply", 1000, 10, 10_000),
        ("divide", 1, 7e6, 1.428571e-7),
        ("power", 1.05, 30, 4.321942),
        ("power", 2, -0.5, 0.707107),
        ("sqrt", 0.002, None, 0.0447214),
        ("cbrt", -27_000, None, -30),
        ("over-pi-x", 2, None, 0.159155),
        ("lg", 0.02, None, -1.69897),
        ("ln", 1e6, None, 13.81551),
        ("exp", -0.05, None, 0.951229),
        ("sin", 90, None, 1),
        ("cos", 60, None, 0.5),
        ("tan", 60, None, 1.732051),
        ("arcsin", 0.5, None, 30),
        ("pythagoras", 0.6, None, 0.8),
    ],
)
def test_solve_reads_what_the_tables_give(operation, x, y, result):
    job = Job(CHART, {"operation": operation, **POCKET})
    outcome = job.work({"x": np.array([x], dtype=float), "y": np.array([y], dtype=float)})
    assert outcome.chart["result"][0] == pytest.approx(result, rel=2e-5)


def test_the_working_names_the_index_that_keeps_the_product_on_the_rule(run):
    result = run("solve", CHART, "x=23.4", "y=5.6", "-o", "steps.pdf")
    assert result.exit_code == 0
    assert "Bring the index 10 of C to 2.34 on D." in result.stdout
    assert "read 1.310 on D" in result.stdout


RIETZ = shape()
SIZES = st.floats(1e-9, 1e9)


@given(SIZES, SIZES)
def test_no_product_or_quotient_takes_the_cursor_off_the_rule(x, y):
    operator = Operator(RIETZ, ExactRule(), Hand())
    for work, exact in ((operator.multiply, x * y), (operator.divide, x / y)):
        working = work(np.array([x]), np.array([y]))
        assert -0.001 < working.read.place_mm[0] < 250.001
        assert working.result[0] == pytest.approx(exact, rel=1e-6)


def test_a_layout_defines_a_scale_by_its_formula(tmp_path):
    layout = tmp_path / "own.toml"
    layout.write_text(
        'chart = "slide-rule"\nscales = "V K [C] D Sh"\nlength = 125\n'
        '[define.Sh]\nformula = "sinh(u)"\nrange = "0.1..0.88"\n'
        '[define.V]\nformula = "pi d^3 / 6"\nrange = [1.3, 12]\nagainst = "K"\n',
        encoding="utf-8",
    )
    inspection = inspected(nomograms.draw_chart(layout, tmp_path / "own.svg", verify=False).path)
    assert inspection.verification.ok, messages(inspection.verification)
    half_mm = inspection.measured.scales["Sh"].point_at(np.array([0.5]))[0, 0]
    assert half_mm == pytest.approx(125 * math.log10(5.210953), abs=0.001)
    solution = nomograms.solve_task(layout, {"operation": "V", "x": 10})
    assert solution.results["result"].chart == pytest.approx(523.599, abs=0.01)


@pytest.mark.parametrize("typed", ["k, a [b, ci, c] d, l", "K A = B CI C = D L", " K A(B CI C)D lg "])
def test_other_ways_to_list_the_scales_are_read(typed):
    assert str(shape(scales=typed).arrangement) == "K A [B CI C] D L"


def defining(**table):
    return {"scales": "[C] D Sh", "define": {"Sh": HYPERBOLIC | table}}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"scales": "K A B C D"}, "has no slide"),
        ({"scales": "A [B C] D [S T]"}, "Put all scales on the front"),
        ({"scales": "[C CII] D"}, "Did you mean 'CI'"),
        ({"scales": "D [C] D"}, "named twice"),
        ({"scales": "K [CI] D"}, "cannot multiply"),
        ({"scales": ["C", "D"]}, "as a text"),
        ({"length": 5000}, "100 to 1000"),
        ({"shape": "disc", "scales": "D [C CI A K L]", "length": 200}, "Give a length of 320 mm"),
        ({"shape": "disc", "scales": "D [C LL2]", "length": 200}, "Give a length of"),
        ({"define": "sinh(u)"}, "takes a table"),
        ({"define": {"Sh": HYPERBOLIC}}, "is not among"),
        ({"define": {"ci": HYPERBOLIC}}, "already"),
        (defining(formula="a b"), "the variables a, b"),
        (defining(formula="__import__('os')"), "Sh: "),
        (defining(formula="ln(u)"), "not positive"),
        (defining(formula="sin(3u)"), "only rise or only fall"),
        (defining(range="0.5..2"), "holds only 1 to 10"),
        (defining(formula="erf(u)", range="0.1..2.5"), "cannot be read near 2"),
        (defining(range="0.5..0.505"), "wider range"),
        (defining(against="K"), "Add that to the scales"),
        (defining(colour="red"), "Unknown key"),
    ],
)
def test_a_rule_that_cannot_be_made_is_refused_with_its_cure(tmp_path, settings, words):
    with pytest.raises(nomograms.InputError, match=words):
        nomograms.draw_chart(CHART, tmp_path, settings=settings)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"x": 2}, "takes two numbers"),
        ({"x": 0, "y": 2}, "no place on a logarithmic scale"),
        ({"x": 2, "y": 3, "operation": "power"}, "takes log-log scales"),
        ({"x": 2, "operation": "ln"}, "Add what is missing"),
        ({"x": -4, "operation": "sqrt"}, "There is no sqrt of"),
        ({"x": 0.1, "operation": "sin"}, "ST runs from 0.55"),
    ],
)
def test_a_case_that_the_rule_cannot_work_is_refused(inputs, words):
    with pytest.raises(nomograms.InputError, match=words):
        nomograms.solve_task(CHART, inputs)
