"""The sheet of a plan: the rays to scale, the error ellipses to a scale of their own, and the figures."""

import math
from dataclasses import replace

import numpy as np

from nomograms.charts.ecker.plan import Plan
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import Floats, floats, heading, turned_left, unit
from nomograms.drawing.page.headed import figure_room_mm
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.tabular import table_block
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, NOTE_HEAVY, TRIM, Ink, Pen
from nomograms.drawing.scales.nets import round_step
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.text.lettering import BASELINE, LEFT, TOP, Lettering, Text
from nomograms.geodesy.rays import Ellipse
from nomograms.language import number, say

SOURCE = (
    "H. Ecker, “Über die günstigste Gewichtsverteilung bei Punkteinschaltungen”, Österreichische Zeitschrift für "
    "Vermessungswesen 22 (1924)."
)
_ELLIPSE_MM = 20.0  # the longest semi-axis, at most
_MOST_ROWS = 10
_WORDS = Lettering(2.2, Ink.NOTE, width=0.92)
_BEFORE = Pen(0.3, Ink.NOTE, (1.6, 0.9))


def plan_plate(plan: Plan, places: Floats, title: str | None, paper_mm: tuple[float, float]) -> Plate:
    """The map takes the room that the rest leaves."""
    plate, figure = _words(plan, title), Drawing()
    left_mm = 0.0
    for column in (
        [_ellipses(plan)],
        [table_block(rows, 2.0, left_columns=1) for rows in (_shown_rows(plan), plan.ellipse_rows())],
    ):
        top_mm = 0.0
        for block in column:
            low, high = block.bounds()
            figure.add(block, (left_mm - low[0], top_mm - high[1]))
            top_mm -= high[1] - low[1] + 4
        left_mm = figure.bounds()[1][0] + 12
    low, high = figure.bounds()
    room_mm = figure_room_mm(plate, paper_mm) - (0, high[1] - low[1] + 6)
    for spare_mm in (20, 30, 45, 70):  # for names, the scale and the arrow
        chart = _map(plan, places, (room_mm - spare_mm).clip(20))
        start, end = chart.bounds()
        if (end - start <= room_mm).all():
            break
    figure.add(chart, ((low[0] + high[0] - start[0] - end[0]) / 2, high[1] + 6 - start[1]))
    return replace(plate, figure=figure)


def _words(plan: Plan, title: str | None) -> Plate:
    methods = {
        "intersection": say("Intersection"),
        "resection": say("Resection"),
        "combined": say("Intersection and resection"),
    }
    purpose = say(
        "{method} of the new point near x = {x} m, y = {y} m, with {effort} pointings.",
        method=methods[plan.method],
        x=number(plan.x, ".1f"),
        y=number(plan.y, ".1f"),
        effort=number(plan.effort),
    )
    legend = [
        say(
            "Observe along the heavy rays. "
            "An outer direction is measured at the fixed point, an inner one at the new point."
        ),
        say("A and B are the semi-axes of the error ellipse and M the point error, if one pointing errs by m."),
    ]
    findings = [f"{say('Adjusted')}: {plan.adjusted.text()}"] if plan.adjusted else []
    notes = [Note(say("How to use it"), legend)]
    notes += [Note(say("Findings"), [*findings, *plan.remarks])] if findings or plan.remarks else []
    notes.append(Note(say("Source"), [SOURCE]))
    return Plate(
        title or say("Observation plan"),
        "[gab] = 0; [gaa] = [gbb] = F; M = m √(2/F)",
        purpose,
        Drawing(),
        notes,
        headed=True,
    )


def _shown_rows(plan: Plan) -> list[tuple[str, ...]]:
    """Of many points, only those that are observed most."""
    headings, *rows = plan.weight_rows()
    uses = [each.outer + each.inner + each.outer_pointings + each.inner_pointings for each in plan.weights]
    kept = sorted(np.argsort(-floats(uses), kind="stable")[:_MOST_ROWS].tolist())
    return [headings, *((_short(rows[i][0]), *rows[i][1:]) for i in kept if uses[i] or len(rows) <= _MOST_ROWS)]


def _short(name: str) -> str:
    return name if len(name) <= 18 else name[:17] + "…"


def _map(plan: Plan, places: Floats, size_mm: Floats) -> Drawing:
    offsets_m, drawing = (places - (plan.x, plan.y))[:, ::-1], Drawing()
    needed = float((np.ptp(np.vstack([offsets_m, (0, 0)]), axis=0) / size_mm).max())
    metres_per_mm = _round_scale(needed)
    ends = offsets_m / metres_per_mm
    is_used = [bool(each.outer or each.inner or each.outer_pointings or each.inner_pointings) for each in plan.weights]
    for end, used in zip(ends, is_used, strict=True):
        drawing.line((0, 0), end, EXAMPLE if used else TRIM)
        drawing.fills.append((Ink.NOTE, end + (1.4 if used else 0.9) * heading([90, 210, 330])))
    drawing.ring((0, 0), 1.2, NOTE_HEAVY)
    for index in np.argsort(np.logical_not(is_used), kind="stable").tolist():
        _label(drawing, ends, index, _short(plan.weights[index].point), replace(_WORDS, bold=is_used[index]))
    drawing.make_way_for(drawing.texts)
    low, high = drawing.bounds()
    bar_m = round_step(15 * metres_per_mm)
    scale = f"{DECIMAL.write(bar_m)} m · 1 : {DECIMAL.write(exact(1000 * metres_per_mm))}"
    drawing.add(_bar(float(bar_m) / metres_per_mm, scale), (low[0], low[1] - 6))
    north = floats([low[0] - 5, high[1] - 4])
    drawing.line(north - (0, 10), north - (0, 1), NOTE_FINE)
    drawing.arrowhead(north, (0, 1), Ink.NOTE)
    drawing.write(Text.at(north + (0, 1), "x", _WORDS, up=BASELINE))
    return drawing


def _round_scale(least: float) -> float:
    return min(each * 10.0 ** math.ceil(math.log10(least / each)) for each in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5))


def _label(drawing: Drawing, ends: Floats, index: int, name: str, lettering: Lettering) -> None:
    """Beyond its point or beside it, wherever it hides no other name or point."""
    outwards = unit(ends[index])
    for way in (outwards, turned_left(outwards), -turned_left(outwards)):
        reach_mm = Text.at((0, 0), name, lettering).box.reach(*way) + 2.2
        text = Text.at(ends[index] + reach_mm * way, name, lettering)
        marks = np.vstack([ends, (0, 0)])
        hides_a_point = len(Boxes([text.box]).crossings(np.stack([marks, marks + 0.01], axis=1), 1.5)[0])
        if not hides_a_point and drawing.write_if_clear(text, 0.6):
            return


def _bar(length_mm: float, caption: str) -> Drawing:
    bar = Drawing()
    bar.path([(0, 1.2), (0, 0), (length_mm, 0), (length_mm, 1.2)], NOTE_HEAVY)
    bar.write(Text.at((length_mm + 2, 0), caption, _WORDS, LEFT, BASELINE))
    return bar


def _ellipses(plan: Plan) -> Drawing:
    drawing, longest_m = Drawing(), max(plan.before.major_m, plan.after.major_m)
    step_m = _round_scale(longest_m / _ELLIPSE_MM)
    reach_mm = longest_m / step_m + 2
    drawing.lines([((-reach_mm, 0), (reach_mm, 0)), ((0, -reach_mm), (0, reach_mm))], TRIM)
    y_mm = -reach_mm - 4
    for ellipse, pen, name in ((plan.before, _BEFORE, say("before")), (plan.after, EXAMPLE, say("best plan"))):
        drawing.path(_outline_m(ellipse) / step_m, pen, closed=True)
        drawing.line((-reach_mm, y_mm), (10 - reach_mm, y_mm), pen)
        drawing.write(Text.at((12 - reach_mm, y_mm), name, _WORDS, LEFT))
        y_mm -= 4.2
    drawing.add(_bar(10, f"{DECIMAL.write(exact(10_000 * step_m))} mm"), (-reach_mm, y_mm - 1))
    drawing.write(Text.at((-reach_mm, reach_mm + 5), say("Error ellipses"), replace(_WORDS, bold=True), LEFT, TOP))
    return drawing


def _outline_m(ellipse: Ellipse) -> Floats:
    along, around = heading(90 - ellipse.bearing_deg), heading(np.arange(0, 360, 3))
    return floats(around * (ellipse.major_m, ellipse.minor_m) @ floats([along, turned_left(along)]))
