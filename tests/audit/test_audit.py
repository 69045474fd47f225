import json
import re
import zlib
from pathlib import Path

import numpy as np
import pypdf
import pytest
from editing import open_for_editing
from equations import CASES
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter
from measuring import ROOT, messages
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

import nomograms
from nomograms.charts.catalogue import CHARTS

SAMPLES = ROOT.parent / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="PyNomo's sample charts are absent")


def laws_of(verification):
    assert verification.ok, messages(verification)
    return {scale.name: scale.law for scale in verification.scales}


def plotted(path, change=lambda axes: None):
    figure = Figure()
    axes = figure.subplots()
    axes.semilogy([-10, 30], [0.002, 900])
    axes.set(xlabel="Time", ylabel="Gain")
    change(axes)
    figure.savefig(path)
    return path


def ruled(path, places_mm, numerals, title="x"):
    """One level scale, drawn without this package."""
    canvas = Canvas(str(path), (240 * mm, 60 * mm))
    canvas.setLineWidth(0.3)
    canvas.setFont("Helvetica", 6)
    canvas.line(20 * mm, 20 * mm, 220 * mm, 20 * mm)
    canvas.drawRightString(16 * mm, 20 * mm, title)
    for x_mm, numeral in zip(20 + places_mm, numerals, strict=True):
        canvas.line(x_mm * mm, 20 * mm, x_mm * mm, (24 if numeral else 22) * mm)
        canvas.drawCentredString(x_mm * mm, 25 * mm, numeral)
    canvas.save()
    return path


def graduated(function):
    values = np.arange(10.0, 61)
    terms = function(values)
    return 200 * (terms - terms.min()) / np.ptp(terms), [
        f"{value:g}" * (index % 5 == 0) for index, value in enumerate(values)
    ]


LAWS = {
    "linear": lambda v: -v,
    "logarithmic": np.log,
    "reciprocal": lambda v: 1 / v,
    "power 2": np.square,
    "power 0.425": lambda v: v**0.425,
    "log sin": lambda v: np.log(np.sin(np.radians(v))),
    "log tan": lambda v: np.log(np.tan(np.radians(v))),
    "smooth": lambda v: v + 6 * np.sin(v / 12),
}


@pytest.mark.parametrize("law", LAWS)
def test_a_law_is_named(tmp_path, law):
    assert laws_of(nomograms.audit_file(ruled(tmp_path / "scale.pdf", *graduated(LAWS[law])))) == {"x": law}


@given(st.sampled_from(list(LAWS)), st.integers(2, 48), st.sampled_from([-0.1, 0.1]))
def test_a_tick_moved_by_a_tenth_is_the_only_finding(tmp_path_factory, law, tick, shift_mm):
    places_mm, numerals = graduated(LAWS[law])
    places_mm[tick] += shift_mm
    (finding,) = nomograms.audit_file(
        ruled(tmp_path_factory.mktemp("moved") / "scale.pdf", places_mm, numerals)
    ).findings
    assert float(re.match(rf"the tick {10 + tick} is (\S+) mm off", finding.message)[1]) == pytest.approx(
        0.1, abs=0.005
    )


@given(st.sampled_from(list(LAWS)), st.integers(1, 9), st.sampled_from([-5, -1, 2, 40]))
def test_a_wrong_numeral_is_the_only_finding(tmp_path_factory, law, numeral, error):
    places_mm, numerals = graduated(LAWS[law])
    right = numerals[5 * numeral]
    numerals[5 * numeral] = wrong = str(int(right) + error)
    (finding,) = nomograms.audit_file(
        ruled(tmp_path_factory.mktemp("wrong") / "scale.pdf", places_mm, numerals)
    ).findings
    assert f"reads '{wrong}' and should read '{right}'" in finding.message


def test_a_given_law_is_held_against_the_scale(run):
    ruled(Path("scale.pdf"), *graduated(LAWS["smooth"]))
    assert "x + 6 sin(x/12)" in run("audit", "scale.pdf", "--law", "x=x + 6 sin(x/12)").stdout
    assert [run("audit", "scale.pdf", "--law", law).exit_code for law in ("x=x + 6 sin(x/12)", "x=ln(x)", "y=x")] == [
        0,
        1,
        2,
    ]


@needs_samples
@pytest.mark.parametrize(
    ("name", "formula", "titles"), [("power", "P = U*I", "UPI"), ("quadratic", "z^2 + p*z + q = 0", "qzp")]
)
def test_pynomos_charts_agree_with_their_equations(run, name, formula, titles):
    result = json.loads(run("audit", SAMPLES / f"pynomo-{name}.pdf", "--formula", formula, "--json").stdout)
    assert (result["ok"], [scale["name"] for scale in result["scales"]]) == (True, list(titles))
    assert result["readings"]["count"] > 1000


@needs_samples
def test_a_formula_that_is_one_per_cent_off_fails_by_that_much():
    verification = nomograms.audit_file(SAMPLES / "pynomo-power.pdf", formula="P = 1.01*U*I")
    assert not verification.ok
    assert verification.procedures[0].max_error_mm == pytest.approx(45 * np.log10(1.01), abs=0.003)


def test_the_axes_of_a_matplotlib_plot_are_read(tmp_path):
    assert laws_of(nomograms.audit_file(plotted(tmp_path / "plot.pdf"))) == {"Gain": "logarithmic", "Time": "linear"}


def test_a_moved_tick_and_a_wrong_numeral_are_found_in_a_matplotlib_plot(tmp_path):
    def spoil(axes):
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: "16" if value == 15 else f"{value:g}"))
        low, high = np.log10(axes.get_ylim())
        factor = 10 ** (0.1 * (high - low) / (axes.bbox.height / axes.figure.dpi * 25.4))
        axes.yaxis.set_minor_locator(
            FixedLocator([x * factor if x == 3 else x for x in axes.yaxis.get_minorticklocs()])
        )

    found = messages(nomograms.audit_file(plotted(tmp_path / "plot.pdf", spoil))).splitlines()
    assert [line.partition(" (")[0] for line in found] == [
        "Gain: the tick 3 is 0.100 mm off the law",
        "Time: the numeral at 15 reads '16' and should read '15'",
    ]


@pytest.mark.parametrize("chart", CHARTS)
def test_our_own_charts_raise_no_alarm(drawn, chart):
    verification = nomograms.audit_file(drawn(chart))
    assert verification.ok, messages(verification)
    assert verification.marks > 200


@pytest.mark.parametrize("name", ["body surface", "product", "quadratic", "savings"])
def test_our_nomograms_agree_with_their_equations_when_stripped_turned_and_put_in_a_form(drawn, tmp_path, name):
    case, writer = CASES[name], pypdf.PdfWriter()
    page, form, content = (
        writer.add_page(pypdf.PdfReader(drawn(case.equation, **case.settings)).pages[0]),
        *(DecodedStreamObject() for _ in range(2)),
    )
    form.set_data(page.get_contents().get_data())
    entries = {"/Subtype": NameObject("/Form"), "/BBox": ArrayObject(page.mediabox), "/Resources": page["/Resources"]}
    form.update({NameObject(key): value for key, value in entries.items()})
    forms = DictionaryObject({NameObject("/Chart"): writer._add_object(form)})
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/XObject"): forms})
    content.set_data(b"0.866025 0.5 -0.5 0.866025 300 0 cm /Chart Do")
    page.replace_contents(content)
    page.rotate(90)
    writer.write(tmp_path / "foreign.pdf")
    verification = nomograms.audit_file(tmp_path / "foreign.pdf", formula=case.equation)
    assert len(laws_of(verification)) == 3
    assert verification.procedures[0].max_error_mm < 0.02


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
def test_a_moved_tick_is_found_on_a_curved_scale_of_ours(drawn, tmp_path, suffix):
    file = open_for_editing(drawn(CASES["quadratic"].equation, suffix, **CASES["quadratic"].settings))
    along = np.diff(file.strokes, axis=1)[:, 0]
    slanting = np.flatnonzero((np.abs(along).min(axis=1) > 0.2) & (np.hypot(*along.T) > 1) & (np.hypot(*along.T) < 2))
    tick = slanting[len(slanting) // 2]
    file.replace_stroke(tick, file.sideways(tick, 0.1))
    (finding,) = nomograms.audit_file(file.save(tmp_path)).findings
    assert (finding.scale, "0.100 mm off" in finding.message) == ("z", True)


def scanned(path):
    figure = Figure()
    figure.figimage(np.eye(50))
    figure.savefig(path)


def packed(path):
    stream = zlib.compress(b" " * 60 * 2**20)
    path.write_bytes(b"%PDF-1.4\n1 0 obj<</Filter/FlateDecode>>stream\n" + stream + b"\nendstream endobj\n%%EOF")


SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{0}">{1}</svg>'


@pytest.mark.parametrize(
    ("name", "write", "words"),
    [
        ("scan.pdf", scanned, "scanned image"),
        (
            "line.svg",
            lambda path: path.write_text(SVG.format("9cm", '<path d="M0 0H99" stroke="red"/>')),
            "nothing was checked",
        ),
        ("deep.svg", lambda path: path.write_text(SVG.format("9cm", "<g>" * 99 + "</g>" * 99)), "limit of 64"),
        (
            "entity.svg",
            lambda path: path.write_text('<!DOCTYPE svg [<!ENTITY a SYSTEM "a.txt">]><svg>&a;</svg>'),
            "never expanded",
        ),
        ("packed.pdf", packed, "limit of 50 MB"),
    ],
)
def test_a_file_in_which_nothing_can_be_checked_never_passes(run, name, write, words):
    write(Path(name))
    result = run("audit", name)
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_a_heading_over_a_unit_names_the_variable(run):
    run("draw", "P = U I", "U=1..10", "I=1..10", "U.unit=V", "I.unit=A", "-o", "power.pdf")
    assert "solves P = U * I within" in run("audit", "power.pdf").stdout


def test_two_graduations_of_one_line_are_no_equation_for_a_straightedge(run):
    scales = ["--scale", "m=1", "--scale", "inch=4", "--scale", "cm=5"]
    result = run("audit", ROOT / "output" / "body-surface.pdf", *scales)
    assert result.exit_code == 0
    assert "solves" not in result.stdout
