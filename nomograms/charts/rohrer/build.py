"""Drawing Rohrer's chart: the diagram, then scales I and II below it."""

from dataclasses import replace
from fractions import Fraction

from nomograms.charts.rohrer import notes
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, intersection, points, segments
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE_DASHED, FINE, HIGHLIGHT, MEDIUM, SIDE
from nomograms.drawing.scales.nets import draw_net, number_inside, round_ranks, thinned
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.lettering import (
    BASELINE,
    CAPTIONS,
    LEFT,
    LETTERS,
    NUMERALS,
    RIGHT,
    SMALL_NUMERALS,
    TOP,
    Text,
)
from nomograms.language import say

ROW_SCALES = replace(
    STANDARD, tick_mm=(3.2, 2.6, 2.1, 1.3), lettering=replace(NUMERALS, height_mm=2.0), pitch_mm=8, space_mm=3
)


def build(laws: Laws) -> Plate:
    marks = Marks(laws)
    example = notes.example_for(marks)
    figure, gap_mm = _diagram(marks, example), 7 + 12 * laws.scale
    scale_one = _scale_one(marks)
    figure.add(scale_one, (0, -gap_mm - scale_one.bounds()[1][1]))
    scale_two = _scale_two(marks)
    (left, _), (_, top) = scale_two.bounds()
    figure.add(scale_two, (scale_one.bounds()[1][0] + 6 * laws.scale + 2 - left, -gap_mm - top))
    dividers = marks.dividers.draw(say("Scale for dividers: S − s in metres"))
    return notes.plate(marks, example, figure, [dividers])


def _diagram(marks: Marks, example: notes.Example) -> Drawing:
    laws, figure = marks.laws, Drawing()
    _mark_example(figure, laws, example)
    ranks = round_ranks(marks.look.ray_step_m)
    inner_rays = marks.rays.without(0).without(float(marks.look.top_m))
    draw_net(figure, thinned(inner_rays, ranks, marks.rays.segments[[0, -1]], marks.parallels), ranks)
    draw_net(figure, marks.parallels, round_ranks(marks.look.parallel_step_km))
    figure.lines(marks.fine_marks.segments, FINE)
    figure.lines(marks.sides.segments, SIDE)

    draw_scale(figure, marks.s_scale, replace(STANDARD, pitch_mm=12, bold_step=Fraction(1)))
    draw_scale(figure, marks.y_scale, replace(STANDARD, pitch_mm=3.6, space_mm=1.2))
    beside_y = (laws.ab_mm + 12.5, laws.ordinate_mm(laws.ordinate_max_km) / 2 + 4)
    figure.write(
        Text.at((-2, 1), "A", LETTERS, RIGHT, BASELINE),
        Text.at(marks.b + (5.5, -3.6), "B", LETTERS, LEFT, TOP),
        Text.at(marks.c + (1, 2), "C", LETTERS, LEFT, BASELINE),
        Text.at((laws.ab_mm / 2, -8.3), say("Side s in km"), CAPTIONS, up=TOP),
        Text.at(beside_y, say("y in km"), CAPTIONS, angle_deg=90),
        Text.at(marks.c + (-7, 0.5), say("Mean height H in m"), CAPTIONS, RIGHT, BASELINE),
    )

    cell_mm, lettering = laws.side_mm(float(marks.look.parallel_step_km)), replace(NUMERALS, height_mm=2.0)
    in_last_cell = laws.ab_mm - 4.9
    halfway = (round(0.6 * laws.ab_mm / cell_mm) + 0.5) * cell_mm
    for x_mm, step in ((in_last_cell, marks.look.ray_step_m), (halfway, ranks[1])):
        places = intersection(inner_rays.segments, points(x_mm, [0, 1]))
        number_inside(figure, inner_rays, places, step, lettering)
    return figure


def _mark_example(figure: Drawing, laws: Laws, example: notes.Example) -> None:
    x_mm, y_mark = laws.side_mm(example.side_m / 1000), floats([laws.ab_mm, laws.ordinate_mm(example.ordinate_km)])
    rays = segments((0, 0), [y_mark, points(laws.ab_mm, laws.height_mm(example.height_m))])
    low, high = intersection(rays, points(x_mm, [0, 1]))
    figure.line(low, high, HIGHLIGHT)
    for end, mark in zip((low, high), rays[:, 1], strict=True):
        figure.line(end, mark, replace(EXAMPLE_DASHED, width_mm=0.2))
        figure.ring(end, 1.1, replace(HIGHLIGHT, width_mm=0.3))


def _scale_one(marks: Marks) -> Drawing:
    drawing, captions = Drawing(), replace(CAPTIONS, height_mm=2.2)
    for row in marks.rows:
        drawing.lines(row.lines.segments[:1], replace(SIDE, width_mm=0.25))
        drawing.lines(row.lines.segments[1:], FINE)
        draw_scale(drawing, row.logarithms, replace(ROW_SCALES, tick_mm=(2.6, 2.1, 1.7, 1.1)))
        draw_scale(drawing, row.sides, ROW_SCALES)
        draw_scale(drawing, row.terms, ROW_SCALES)
    left_mm = drawing.bounds()[0][0] - 2.5
    for row in marks.rows:
        y_mm = row.lines.segments[0, 0, 1]
        drawing.write(
            Text.at((left_mm, y_mm + marks.look.log_lift_mm + 3), "log s", replace(captions, slanted=True), RIGHT),
            Text.at((left_mm, y_mm + 3.5), say("s in m"), captions, RIGHT),
            Text.at((left_mm, y_mm - 3.5), say("q₀s² in m"), captions, RIGHT),
        )
    drawing.write(Text.at((0, drawing.bounds()[1][1] + 2), say("Scale I"), LETTERS, LEFT, BASELINE))
    return drawing


def _scale_two(marks: Marks) -> Drawing:
    drawing, captions = Drawing(), replace(CAPTIONS, height_mm=2.2)
    drawing.lines(marks.line_two.segments, replace(SIDE, width_mm=0.25))
    upright = replace(ROW_SCALES, lettering=SMALL_NUMERALS, angle_deg=90, pitch_mm=3, space_mm=0.9, lift_mm=1.1)
    draw_scale(drawing, marks.zenith_scale, upright)
    for family, pen in zip(marks.height_marks, (MEDIUM, FINE, FINE), strict=True):
        drawing.lines(family.segments, pen)
    tips = marks.height_marks[-1]
    for height_km, (_, tip) in zip(tips.values, tips.segments, strict=True):
        drawing.write(Text.at(tip - (0, 0.6), DECIMAL.write(exact(height_km)), SMALL_NUMERALS, up=TOP))
    (left, _), (_, top) = drawing.bounds()
    for_height = say("H in km") if tips.values[-1] else say("any H")
    drawing.write(
        Text.at((3, 7), "z", captions, LEFT),
        Text.at((tips.segments[:, 1, 0].min() - 3.5, -9.2), for_height, captions, RIGHT),
        Text.at((left, top + 2.5), say("Scale II"), LETTERS, LEFT, BASELINE),
    )
    return drawing
