"""What the words on Rohrer's sheet must say."""

import math
from functools import partial

from nomograms.charts import dividers
from nomograms.charts.rohrer.example import Example
from nomograms.charts.rohrer.marks import DIAGRAM, SCALE_ONE, SCALE_TWO, Marks, Row
from nomograms.charts.stated_angle import as_read_back
from nomograms.claims.facts import error_by_hand
from nomograms.claims.words import Caption, Said, Statement, Truth
from nomograms.drawing.geometry.plane import floats, points
from nomograms.drawing.scales.steps import exact
from nomograms.structs import replace

ROW_HEADING_MM = 3.5  # above or below the line of its graduation
_LEADER_REACH_MM = 0.3  # from a leader's end to its tick
_ROW_HEADINGS_SPAN_MM = 90.0  # left of a row's start, within which its headings stand


def captions(marks: Marks) -> list[Caption]:
    angles = marks.laws.angles
    zenith_pattern = "z in gon" if angles.in_gon else "z( in (degrees|Grad))?"
    height_tips = marks.height_marks[-1]
    return [
        *last_zenith_caption(marks),
        Caption.heading(DIAGRAM, marks.s_scale),
        Caption.heading(DIAGRAM, marks.y_scale),
        Caption(marks.rays.name, DIAGRAM, "H in m", "(.* )?H in m", marks.rays.segments[[0, -1], 1]),
        *(caption for row in marks.rows for caption in _row_captions(row)),
        replace(Caption.heading(SCALE_TWO, marks.zenith_scale, unit=""), pattern=zenith_pattern),
        Caption(height_tips.name, SCALE_TWO, "H in km", "H in km|(any|jedes) H", height_tips.segments[:, 1]),
        dividers.heading_caption(marks.dividers, "S − s in m", ".*: S − s in (m|metres|Metern)"),
    ]


def last_zenith_caption(marks: Marks) -> list[Caption]:
    """The two numerals of the crowded last tick on scale II, if the sheet has them."""
    if marks.look.last_zenith is None:
        return []
    scale = marks.zenith_scale
    zenith = exact(marks.look.last_zenith)
    text = " · ".join(scale.quantity.steps.write(numbering.stated(zenith)) for numbering in scale.numberings)
    return [Caption.label(scale.name, SCALE_TWO, text, scale.law(floats([zenith])), _LEADER_REACH_MM)]


def _row_captions(row: Row) -> list[Caption]:
    """Each stands to the left, level with its own numerals."""
    captions = []
    for scale, text, pattern in (
        (row.logarithms, "log s", "log s"),
        (row.sides, "s in m", "s in m"),
        (row.terms, "q s²/sin² z in m", "(q s²/sin² z|q₀s²) in m"),  # the two are one for a level sight at sea level
    ):
        x_mm, y_mm = scale.carrier.corners[0]
        level = points([x_mm - _ROW_HEADINGS_SPAN_MM, x_mm], y_mm + scale.side * ROW_HEADING_MM)
        captions.append(Caption(scale.name, SCALE_ONE, text, pattern, level, reach_mm=2 * ROW_HEADING_MM))
    return captions


def statements(marks: Marks) -> list[Statement]:
    laws = marks.laws
    sizes = {"mm": marks.look.mm_per_m, "shortest": 100 * laws.s_max_km, "longest": laws.s_max_km}
    constants = {
        "φ": as_read_back(laws.latitude_deg),
        "log": math.log10(laws.radius_m),
        "k": laws.refraction.at_sea_level,
        "change": abs(laws.refraction.change_per_100_m),
        "m₀": laws.grid.central_scale,
        "meridian": laws.grid.false_easting_m / 1000,
    }
    return [
        Statement("example", partial(_example, marks)),
        Statement("accuracy", partial(_accuracy, marks)),
        Statement("size", lambda _: Truth(sizes)),
        Statement("constants", lambda _: Truth(constants)),
    ]


def _accuracy(marks: Marks, said: Said) -> Truth:
    """The sheet allows for the most that the diagram's formula leaves out, which few of the simulated cases meet."""
    errors = {
        "correction": max(error_by_hand(said, "side correction"), marks.neglected_m),
        "percent": error_by_hand(said, "curvature term", in_percent=True),
    }
    return Truth(errors=errors)


def _example(marks: Marks, said: Said) -> Truth:
    given = said.numbers
    example = Example(marks, given["s"], given["H"], given["y"], marks.laws.degrees(given["z"]), given["J"], given["V"])
    values = {
        "easting": marks.laws.grid.false_easting_m / 1000 + example.ordinate_km,
        "correction": example.correction_m,
        "S": example.side_m + example.correction_m,
        "slope": example.slope_m,
        "curvature": example.curvature_m,
        "ΔH": example.slope_m + example.curvature_m + example.instrument_m - example.target_m,
        **example.on_dividers.values,
    }
    if "foot" not in given:  # format 1 drew only the length in the diagram
        return Truth(values, traces={DIAGRAM: [example.span_trace]})
    traces = {
        DIAGRAM: [example.in_diagram],
        SCALE_TWO: [example.on_scale_two],
        SCALE_ONE: [example.on_scale_one],
        dividers.part_name(marks.dividers): [example.on_dividers.trace],
    }
    # ΔH is the sum of two rounded terms.
    return Truth(values, slack={"ΔH": 0.5 * 10.0**-example.decimals}, traces=traces)
