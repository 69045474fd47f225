"""Drawing Rohrer's chart: the diagram, then scales I and II below it."""

from fractions import Fraction
from itertools import count

import numpy as np

from nomograms.charts.rohrer import notes
from nomograms.charts.rohrer.example import Example
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.look import ZENITH_PITCH_MM
from nomograms.charts.rohrer.marks import Marks
from nomograms.charts.rohrer.words import ROW_HEADING_MM, last_zenith_caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, intersection, point_on, points
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import FINE, MEDIUM, NOTE_FINE, SIDE, Ink, Pen
from nomograms.drawing.scales.division import MINOR, NUMBERED
from nomograms.drawing.scales.nets import draw_net, name_beside, number_inside, round_ranks, round_step, thinned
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
from nomograms.drawing.working import traced
from nomograms.language import number, say
from nomograms.structs import replace

ROW_SCALES = replace(
    STANDARD, tick_mm=(3.2, 2.6, 2.1, 1.3), lettering=replace(NUMERALS, height_mm=2.0), pitch_mm=8, space_mm=3
)
_ORDINATES = replace(STANDARD, lettering=replace(NUMERALS, height_mm=2.0), pitch_mm=2.8, space_mm=0.6)
_RAY_NUMERALS = replace(NUMERALS, height_mm=1.9)
_HEADINGS = replace(CAPTIONS, height_mm=2.2, width=0.85)
_LEAST_GAP_MM = 12.0  # under AB, for the numerals and the heading of s
_LAST_CELL_MM = 4.5  # from BC to the numerals of H, which stand between the fine marks and the last upright
_MOST_FOR_A_TICK = 1.4  # by this factor the first numeral of y may move up, so that a round tick halves its interval
_CLEAR_OF_AB_MM = 1.8  # a numeral nearer than this would break the scale of s
_ROOM_FOR_HEADING_MM = 18.0  # between the last ray and C


def build(laws: Laws) -> Plate:
    marks = Marks(laws)
    example = Example.fitting(marks)
    figure = traced(_diagram(marks), [example.in_diagram])
    gap_mm = max(_LEAST_GAP_MM, 7 + 12 * laws.scale)
    scale_one = traced(_scale_one(marks), [example.on_scale_one])
    figure.add(scale_one, (0, -gap_mm - scale_one.bounds()[1][1]))
    scale_two = traced(_scale_two(marks), [example.on_scale_two])
    (left, _), (_, top) = scale_two.bounds()
    figure.add(scale_two, (scale_one.bounds()[1][0] + 6 * laws.scale + 2 - left, -gap_mm - top))
    heading = say("Scale for dividers: {symbol} in {unit}", symbol="S − s", unit="m")
    return notes.plate(example, figure, [traced(marks.dividers.draw(heading), [example.on_dividers.trace])])


def _diagram(marks: Marks) -> Drawing:
    laws = marks.laws
    figure = Drawing()
    _add_rays(figure, marks)
    draw_net(figure, marks.parallels, round_ranks(marks.look.parallel_step_km)[-2:])
    figure.lines(marks.fine_marks.segments, FINE)
    figure.lines(marks.sides.segments, SIDE)
    draw_scale(figure, marks.s_scale, replace(STANDARD, pitch_mm=12, bold_step=Fraction(1)))
    _graduate_y(figure, marks)
    beside_y = marks.y_scale.carrier.corners.mean(axis=0) + (11.5, 3)
    figure.write(
        Text.at((-2, 1), "A", LETTERS, RIGHT, BASELINE),
        Text.at(marks.b + (5.5, -3.6), "B", LETTERS, LEFT, TOP),
        Text.at(marks.c + (1, 2.4), "C", LETTERS, LEFT, BASELINE),
        Text.at((laws.ab_mm / 2, -8.3), say("Side s in km"), CAPTIONS, up=TOP),
        Text.at(beside_y, say("y in km"), CAPTIONS, angle_deg=90),
    )
    _label_the_net(figure, marks)
    return figure


def _add_rays(figure: Drawing, marks: Marks) -> None:
    """Those that are not sides of the triangle."""
    ends_mm = marks.rays.segments[:, 1, 1]
    is_inner = (ends_mm > marks.b[1]) & (ends_mm < marks.c[1])
    inner = replace(marks.rays, values=marks.rays.values[is_inner], segments=marks.rays.segments[is_inner])
    ranks = round_ranks(marks.look.ray_step_m)
    draw_net(figure, thinned(inner, ranks, floats([marks.sides["AB"], marks.sides["AC"]]), marks.parallels), ranks[-2:])


def _graduate_y(figure: Drawing, marks: Marks) -> None:
    """The scale closes up towards 0, where no even step fits. So it is graduated from the first numeral with room."""

    def from_zero_mm(y_km: float) -> float:
        return float(marks.ordinate_mm(y_km) - marks.ordinate_mm(0.0))

    scale = marks.y_scale
    step_km = 10.0 if scale.high > 50 else 5.0
    first_km = next(y_km for y_km in count(step_km, step_km) if from_zero_mm(y_km) >= _ORDINATES.pitch_mm)
    if (halvable_km := 2 * float(round_step(first_km / 2))) < _MOST_FOR_A_TICK * first_km:
        first_km = halvable_km
    zero = scale.law(floats(0.0))
    tip = zero + (_ORDINATES.tick_mm[NUMBERED], 0)
    figure.line(zero, tip, Pen(_ORDINATES.tick_width_mm[NUMBERED]))
    figure.write(Text.at(tip + (_ORDINATES.lift_mm, 0), "0", _ORDINATES.lettering, LEFT))
    before = len(figure.texts)
    draw_scale(figure, replace(scale, low=first_km), _ORDINATES)
    half_km = float(figure.texts[before].string) / 2
    if round_step(half_km) == half_km and from_zero_mm(half_km) >= _ORDINATES.gap_mm:
        foot = scale.law(floats(half_km))
        figure.line(foot, foot + (_ORDINATES.tick_mm[MINOR], 0), FINE)


def _label_the_net(figure: Drawing, marks: Marks) -> None:
    laws = marks.laws
    last_end = marks.rays.segments[-1, 1]
    is_inside = marks.c[1] - last_end[1] > _ROOM_FOR_HEADING_MM
    corner = (last_end if is_inside else marks.c) + (-2, 3)
    heading = Text.at(corner, say("H in m") if is_inside else say("Mean height H in m"), CAPTIONS, RIGHT, BASELINE)
    figure.write(heading)
    figure.make_way_for([heading])

    cell_mm = laws.side_mm(float(marks.look.parallel_step_km))
    halfway_mm = (round(0.55 * laws.ab_mm / cell_mm) + 0.5) * cell_mm
    heavy_step_m = round_ranks(marks.look.ray_step_m)[-1]
    for x_mm, step_m in ((laws.ab_mm - _LAST_CELL_MM, marks.look.ray_step_m), (halfway_mm, heavy_step_m)):
        places = intersection(marks.rays.segments, points(x_mm, [0, 1]))
        places[places[:, 1] < _CLEAR_OF_AB_MM] = np.nan
        if x_mm == halfway_mm:  # the side AC stays whole there
            places[marks.rays.segments[:, 1, 1] >= marks.c[1]] = np.nan
        number_inside(figure, marks.rays, places, step_m, _RAY_NUMERALS)

    height_m = float(3 * marks.look.top_m // (4 * heavy_step_m) * heavy_step_m or marks.look.top_m)
    ray = floats([(0, 0), (laws.ab_mm, marks.height_mm(height_m))])
    name_beside(
        figure,
        say("ray H = {height} m", height=number(height_m)),
        ray,
        point_on(ray, [0.8, 0.35]),
        marks.sides.segments,
    )


def _scale_one(marks: Marks) -> Drawing:
    drawing = Drawing()
    for row in marks.rows:
        drawing.lines(row.lines.segments[:1], replace(SIDE, width_mm=0.25))
        drawing.lines(row.lines.segments[1:], FINE)
        draw_scale(drawing, row.logarithms, replace(ROW_SCALES, tick_mm=(2.6, 2.1, 1.7, 1.1)))
        draw_scale(drawing, row.sides, ROW_SCALES)
        draw_scale(drawing, row.terms, ROW_SCALES)
    left_mm = drawing.bounds()[0][0]
    for row, name in zip(marks.rows, (say("Scale I, first half"), say("Scale I, second half")), strict=True):
        drawing.write(Text.at((0, row.logarithms.carrier.corners[0, 1] + 6.3), name, LETTERS, LEFT, BASELINE))
        for scale, heading, lettering in (
            (row.logarithms, "log s", replace(_HEADINGS, slanted=True)),
            (row.sides, say("s in m"), _HEADINGS),
            (row.terms, say("q s²/sin² z in m"), _HEADINGS),
        ):
            level_mm = scale.carrier.corners[0, 1] + scale.side * ROW_HEADING_MM
            drawing.write(Text.at((left_mm - 2, level_mm), heading, lettering, RIGHT))
    return drawing


def _scale_two(marks: Marks) -> Drawing:
    drawing = Drawing()
    drawing.lines(marks.line_two.segments, replace(SIDE, width_mm=0.25))
    upright = replace(
        ROW_SCALES, lettering=SMALL_NUMERALS, angle_deg=90, pitch_mm=ZENITH_PITCH_MM, space_mm=0.9, lift_mm=1.1
    )
    last_ten = marks.zenith_scale.law(floats([-10, 0]) + float(marks.zenith_scale.high))
    is_crowded = last_ten[1, 0] - last_ten[0, 0] < upright.gap_mm
    draw_scale(drawing, marks.zenith_scale, replace(upright, open_ends=is_crowded))
    for caption in last_zenith_caption(marks):
        end = caption.near[0] + (-0.6, -2.7)
        drawing.line(caption.near[0], end, NOTE_FINE)
        drawing.write(Text.at(end - (0.5, 0), caption.text, replace(SMALL_NUMERALS, ink=Ink.NOTE), RIGHT))
    for family, pen in zip(marks.height_marks, (MEDIUM, FINE, FINE), strict=True):
        drawing.lines(family.segments, pen)
    tips = marks.height_marks[-1]
    for height_km, (_, tip) in zip(tips.values, tips.segments, strict=True):
        drawing.write(Text.at(tip - (0, 0.6), DECIMAL.write(exact(height_km)), SMALL_NUMERALS, up=TOP))
    (left, _), (_, top) = drawing.bounds()
    drawing.write(
        Text.at((2.5, 6), say("z in gon") if marks.laws.angles.in_gon else say("z in degrees"), _HEADINGS, LEFT),
        Text.at(
            (tips.segments[:, 1, 0].min() - 4, tips.segments[0, 1, 1] - 1.5),
            say("H in km") if tips.values[-1] else say("any H"),
            _HEADINGS,
            RIGHT,
        ),
        Text.at((left, top + 2.5), say("Scale II"), LETTERS, LEFT, BASELINE),
    )
    return drawing
