"""The sheet of a plan: the rays to scale, the error ellipses to a scale of their own, and the figures."""

import numpy as np

from nomograms.charts.ecker.plan import Plan, PointWeights
from nomograms.charts.ecker.ray_map import WORDS, key, point_label, ray_map, round_scale, scale_bar, short_name
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, heading, turned_left
from nomograms.drawing.page.headed import figure_room_mm
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.tabular import table_block
from nomograms.drawing.pens import NOTE_FINE, TRIM, Ink, Pen
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.text.lettering import BASELINE, LEFT, TOP, Text
from nomograms.geodesy.rays import Ellipse
from nomograms.language import number, say
from nomograms.structs import replace

SOURCE = (
    "H. Ecker, “Über die günstigste Gewichtsverteilung bei Punkteinschaltungen”, Österreichische Zeitschrift für "
    "Vermessungswesen 22 (1924)."
)
_ELLIPSE_MM = 18.0  # the longest semi-axis, at most
_MOST_ROWS = 10
_RECOMMENDED = Pen(0.6, Ink.EXAMPLE)
_OTHER_PENS = {"before": Pen(0.3, Ink.NOTE, (1.6, 0.9)), "after": NOTE_FINE, "whole": Pen(0.3, Ink.NOTE, (0.4, 0.7))}


def plan_plate(plan: Plan, places: Floats, title: str | None, paper_mm: tuple[float, float]) -> Plate:
    """The map takes the room that the rest leaves."""
    plate, figure = _words(plan, title), Drawing()
    left_mm = 0.0
    for column in (
        [_ellipses(plan)],
        [_weight_table(plan), table_block(plan.ellipse_rows(), 2.0, left_columns=1)],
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
        chart = ray_map(plan, places, (room_mm - spare_mm).clip(20))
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
    symbols = say(
        "a and b are a direction's changes per metre in x and y, g is its weight, and [ ] a sum. The table has "
        "Ecker's g under “outer” or “inner”. A and B are the semi-axes of the error ellipse and M the point error, "
        "if one pointing errs by {error}, or by its σ where the file gives one.",
        error=plan.error_text(),
    )
    about = [symbols]
    if plan.adjusted and plan.adjusted.m0 is not None:
        about.append(say("m₀ is m as the observed directions give it; sx and sy are the mean errors of x and y."))
    notes = [
        Note(say("How to use it"), _instructions(plan), key),
        Note(say("Findings"), [" ".join(plan.advice()), *plan.findings()]),
        Note(say("About this sheet"), [*about, say("The scales hold when printed at 100 %."), SOURCE]),
    ]
    formula = "[gab] = 0; [gaa] = [gbb] = F; M = m √(2/F)"
    return Plate(title or say("Observation plan"), formula, purpose, Drawing(), notes, headed=True)


def _instructions(plan: Plan) -> list[Paragraph]:
    steps = []
    if plan.method != "resection":
        steps.append(say("Outer directions: stand at the fixed point of each heavy ray, and sight the new point."))
    if plan.method != "intersection":
        steps.append(say("Inner directions: stand at the new point, and sight the fixed point of each heavy ray."))
    if plan.method == "combined":
        steps.append(say("The numbers after a point's name are its pointings: outer + inner."))
    else:
        steps.append(say("The number after a point's name is its pointings."))
    most = max(plan.weights, key=lambda each: each.recommended)
    if not most.recommended:
        return numbered(*steps)
    example = say(
        "Example: “{label}” is point {name}. Its ray gets {count} of the {total} pointings.",
        label=point_label(most, plan.method),
        count=most.recommended,
        total=sum(each.recommended for each in plan.weights),
        name=short_name(most.point),
    )
    return [*numbered(*steps), example]


def _weight_table(plan: Plan) -> Drawing:
    """Of many points, only those that are observed most."""
    headings, *rows = plan.weight_rows()
    by_use = sorted(range(len(rows)), key=lambda index: _use(plan.weights[index]), reverse=True)
    kept = [index for index in sorted(by_use[:_MOST_ROWS]) if any(_use(plan.weights[index])) or len(rows) <= _MOST_ROWS]
    table = table_block([headings, *((short_name(rows[i][0]), *rows[i][1:]) for i in kept)], 2.0, left_columns=1)
    if len(kept) < len(rows):
        caption = say("{shown} of {count} points, those observed most", shown=len(kept), count=len(rows))
        table.write(Text.at((0, table.bounds()[0][1] - 1.5), caption, replace(WORDS, height_mm=2.0), LEFT, TOP))
    return table


def _use(weights: PointWeights) -> tuple[int, float]:
    return weights.recommended, weights.outer + weights.inner


def _ellipses(plan: Plan) -> Drawing:
    drawing, ellipses = Drawing(), plan.ellipses()
    longest_m = max(ellipse.major_m for ellipse in ellipses.values())
    step_m = round_scale(longest_m / _ELLIPSE_MM)
    reach_mm = longest_m / step_m + 2
    drawing.lines([((-reach_mm, 0), (reach_mm, 0)), ((0, -reach_mm), (0, reach_mm))], TRIM)
    drawing.write(Text.at((0, reach_mm + 1.2), "x", WORDS, up=BASELINE), Text.at((reach_mm + 1, 0), "y", WORDS, LEFT))
    y_mm = -reach_mm - 4
    for name, ellipse in ellipses.items():
        is_recommended = name == plan.recommended
        pen = _RECOMMENDED if is_recommended else _OTHER_PENS[name]
        drawing.path(_outline_m(ellipse) / step_m, pen, closed=True)
        drawing.line((-reach_mm, y_mm), (10 - reach_mm, y_mm), pen)
        drawing.write(Text.at((12 - reach_mm, y_mm), plan.names()[name], replace(WORDS, bold=is_recommended), LEFT))
        y_mm -= 4.2
    drawing.add(scale_bar(10, f"{DECIMAL.write(exact(10_000 * step_m))} mm"), (-reach_mm, y_mm - 1))
    drawing.write(Text.at((-reach_mm, reach_mm + 8), say("Error ellipses"), replace(WORDS, bold=True), LEFT, TOP))
    return drawing


def _outline_m(ellipse: Ellipse) -> Floats:
    along, around = heading(90 - ellipse.bearing_deg), heading(np.arange(0, 360, 3))
    return floats(around * (ellipse.major_m, ellipse.minor_m) @ floats([along, turned_left(along)]))
