"""What the words on Engel's sheets must say."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from nomograms.charts import dividers
from nomograms.charts.engel.example import Example
from nomograms.charts.engel.laws import SIN_60, DiagramOne
from nomograms.charts.engel.marks import TRIANGLE, Marks, MarksOne, MarksTwo
from nomograms.charts.stated_angle import as_read_back
from nomograms.claims.facts import error_by_hand
from nomograms.claims.words import Caption, Said, Statement, Truth
from nomograms.drawing.geometry.plane import Floats, points
from nomograms.geodesy import spherical
from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD
from nomograms.structs import replace

_FOOT_ROWS_MM = (4.9, 7.8)  # from DE down to the numerals of b, and to those of F
_LETTER_REACH_MM = 5.0
_RAY_NAME_REACH_MM = 1.0
_UNIT_WORDS = {"m": "m|metres|Metern", "″": "seconds|Sekunden", "cc": "cc"}


def captions_1(marks: MarksOne) -> list[Caption]:
    area = replace(_at_the_foot(marks, "F", "km²", row=1), text="area in km²", pattern="(F|Area|Fläche) in km²")
    captions = [*_shared_captions(marks), area]
    captions += _end_letters(marks.excess_line.name, "JK", marks.excess_line["JK"])
    for name in ("AL", "AM"):
        rays = marks.special_rays
        captions.append(Caption.label(rays.name, TRIANGLE, name, rays[name], _RAY_NAME_REACH_MM))
    if scale := marks.excess_scale:
        pattern = rf".*ε in ({_UNIT_WORDS[scale.quantity.unit]})"
        captions.append(replace(Caption.heading(TRIANGLE, scale), pattern=pattern))
    return captions


def captions_2(marks: MarksTwo) -> list[Caption]:
    captions = [*_shared_captions(marks), *_end_letters(marks.log_line.name, "LM", marks.log_line["LM"])]
    captions.append(dividers.heading_caption(marks.change_dividers, "LM: … in m", r".*LM: .* in m"))
    if marks.look.has_additament_heading:
        heading = Caption.heading(TRIANGLE, marks.log_scale)
        captions.append(replace(heading, pattern=r".*[Aa]dditament in (units of the 7th|Einheiten der 7\.) \w+"))
    return captions


def _shared_captions(marks: Marks[Any]) -> list[Caption]:
    symbol = marks.diagram.symbol
    unit = marks.result.unit
    tips = marks.latitude_leaders[1]
    return [
        *(Caption.heading(TRIANGLE, scale) for scale in marks.a_scales),
        _at_the_foot(marks, "b", "km", row=0),
        *(Caption(tips.name, TRIANGLE, "φ", "(.* )?φ", tip) for tip in tips.segments[tips.values == 90]),
        dividers.heading_caption(
            marks.dividers, f"{symbol} in {unit}", rf".*: {symbol} in ({_UNIT_WORDS[unit]})(,.*)?"
        ),
    ]


def _at_the_foot(marks: Marks[Any], symbol: str, unit: str, row: int) -> Caption:
    """Left of its own row of numerals."""
    corner_x_mm = -marks.de_mm / 2
    level = points([corner_x_mm - 30, corner_x_mm], -SIN_60 * marks.de_mm - _FOOT_ROWS_MM[row])
    return replace(Caption.heading(TRIANGLE, marks.b_scale, symbol, unit), near=level)


def _end_letters(owner: str, letters: str, line: Floats) -> list[Caption]:
    return [
        Caption.label(owner, TRIANGLE, letter, end, _LETTER_REACH_MM) for letter, end in zip(letters, line, strict=True)
    ]


def statements(marks: Marks[Any]) -> list[Statement]:
    diagram = marks.diagram
    sizes = {"mm": diagram.mm_per_result, "step": float(marks.look.results[0]), "most": float(marks.look.dividers.high)}
    constants = {
        "φ": as_read_back(diagram.latitude_deg),
        "log": math.log10(2 * diagram.own_radius_m**2),
        "ρ": diagram.angles.of_arcsec(ARCSEC_PER_RAD),
    }
    return [
        Statement("example", partial(_example, marks)),
        Statement("accuracy", lambda said: Truth(errors={"p": error_by_hand(said, "p")})),
        Statement("size", lambda _: Truth(sizes)),
        Statement("constants", lambda _: Truth(constants)),
    ]


def _example(marks: Marks[Any], said: Said) -> Truth:
    example = Example(marks, said.numbers["a"], said.numbers["b"])
    diagram = marks.diagram
    below, above = example.dashed_lines
    values = {
        "p": example.result,
        "φ": as_read_back(diagram.latitude_deg),
        "below": float(below),
        "above": float(above),
        "start": float(example.start),
        **example.on_dividers.values,
        **(_special_lines_1(diagram, said) if isinstance(diagram, DiagramOne) else _additament(said)),
    }
    if "foot" not in said.numbers:  # format 1 drew only the length from AB
        return Truth(values, traces={TRIANGLE: [example.span_trace(Fraction(0))]})
    traces = {TRIANGLE: example.traces, dividers.part_name(marks.dividers): [example.on_dividers.trace]}
    return Truth(values, traces=traces)


def _special_lines_1(diagram: DiagramOne, said: Said) -> dict[str, float]:
    given = said.numbers
    radius_m = diagram.own_radius_m
    values = {"ε": diagram.angles.of_arcsec(spherical.excess_arcsec(1e6 * given["F"], radius_m))}
    if "y" in given:  # format 1 had no examples for AL and AM
        readings_m = diagram.readings_on_al_m(given["y₁"], given["y₂"])
        values |= {f"AL{index}": each for index, each in enumerate(readings_m)}
        values["log"] = spherical.log_stretch_units(1000 * given["y₁"], 1000 * given["y₂"], radius_m)
        values["stretch"] = spherical.stretch_per_km_m(1000 * given["y"], radius_m)
    return values


def _additament(said: Said) -> dict[str, float]:
    return {"additament": spherical.log_additament_units(1000 * said.numbers["side"], said.numbers["change"])}
