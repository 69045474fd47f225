"""Drawing Engel's diagrams, in the order of his construction."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from nomograms.charts.engel import notes
from nomograms.charts.engel.laws import DiagramOne, DiagramTwo, place
from nomograms.charts.engel.look import SMALL_SCALE
from nomograms.charts.engel.marks import AnyDiagram, Marks, MarksOne, MarksTwo, parallels
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, intersection
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import FINE, HEAVY, HIGHLIGHT, MEDIUM, NOTE_FINE, SIDE, Ink, Pen
from nomograms.drawing.scales.nets import draw_net, number_inside, round_ranks, thinned
from nomograms.drawing.scales.steps import DECIMAL, SEXAGESIMAL, exact
from nomograms.drawing.scales.ticks import ScaleStyle, draw_scale
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, NUMERALS, RIGHT, SMALL_NUMERALS, Text
from nomograms.language import say

BAND_PENS = (Pen(0.28, Ink.RED), Pen(0.2, Ink.RED), Pen(0.13, Ink.RED))
RESULT_PENS = (Pen(0.3, Ink.BLUE, (3.0, 1.0)), Pen(0.13, Ink.BLUE, (1.2, 0.8)))
SPECIAL = Pen(0.3, Ink.GREEN, (6.0, 0.8, 0.8, 0.8))
SCALES = ScaleStyle(bold_step=Fraction(10))


def build_1(diagram: DiagramOne) -> Plate:
    marks = MarksOne(diagram)
    figure = _triangle_with_band(marks, notes.EXAMPLE_1_KM, own_ray_km=diagram.STRETCH_B_KM)
    figure.lines(marks.excess_line.segments, SPECIAL)
    _letter_ends(figure, marks.excess_line.segments[0], "J", "K")
    figure.lines(marks.special_rays.segments[:2], SPECIAL)
    figure.lines(marks.special_rays.segments[2:], Pen(0.25, Ink.GREEN))
    _graduate(figure, marks, [say("b in km"), say("F in km²")])
    _letter_special_rays(figure, marks)
    _number_the_net(figure, marks)
    return notes.plate_1(diagram, figure, [marks.dividers.draw(say("Scale for dividers: p in metres, ε in seconds"))])


def build_2(diagram: DiagramTwo) -> Plate:
    marks = MarksTwo(diagram)
    figure = _triangle_with_band(marks, notes.EXAMPLE_2_KM)
    figure.lines(marks.log_line.segments, SIDE)
    _letter_ends(figure, marks.log_line.segments[0], "L", "M")
    _graduate(figure, marks, [say("b in km")])
    draw_scale(figure, marks.log_scale, replace(SCALES, bold_step=Fraction(50)))
    if diagram.scale >= SMALL_SCALE:
        caption = say("Logarithmic additament in units of the 7th decimal")
        figure.write(Text.at(place(marks.lm_mm - 2.5, marks.lm_mm / 2), caption, CAPTIONS, up=BASELINE))
    _number_the_net(figure, marks)
    insets = [
        marks.dividers.draw(say("Scale for dividers: p′ in seconds")),
        marks.change_dividers.draw(say("For LM: change of length in m")),
    ]
    return notes.plate_2(diagram, figure, insets)


def _triangle_with_band(marks: Marks[AnyDiagram], example_km: tuple[float, float], own_ray_km: float = 0) -> Drawing:
    figure = Drawing()
    _mark_example(figure, marks, *example_km)
    draw_net(figure, marks.result_lines, [DECIMAL.grouping(marks.look.results[0])], RESULT_PENS)
    draw_net(figure, marks.a_parallels, [10, 5])
    rays = thinned(marks.rays, round_ranks(marks.look.ray_step_km), marks.sides.segments, marks.a_parallels)
    draw_net(figure, rays.without(own_ray_km), round_ranks(marks.look.ray_step_km))
    _add_latitude_band(figure, marks)
    figure.lines(marks.sides.segments, SIDE)
    figure.write(Text.at((0, 2.5), "A", LETTERS, up=BASELINE))
    centre, leader_end = marks.centre.segments[0]
    figure.lines(marks.centre.segments, BAND_PENS[1])
    figure.ring(centre, 0.9, NOTE_FINE)
    figure.write(Text.at(leader_end - (1, 0), "H", LETTERS, RIGHT))
    return figure


def _add_latitude_band(figure: Drawing, marks: Marks[AnyDiagram]) -> None:
    for joining_lines in marks.joining_lines:
        draw_net(figure, joining_lines, round_ranks(marks.look.ray_step_km)[:2], BAND_PENS)
    draw_net(figure, marks.latitudes, [45], [HEAVY, BAND_PENS[2]])
    figure.lines(marks.own_latitude.segments, MEDIUM)
    figure.lines(marks.fine_marks.segments, FINE)
    runs, tips = marks.latitude_leaders
    figure.lines(np.concatenate([runs.segments, tips.segments]), BAND_PENS[2])
    numerals = replace(SMALL_NUMERALS, height_mm=2.0, ink=Ink.RED)
    for latitude, (_, tip) in zip(tips.values, tips.segments, strict=True):
        outwards, align = (floats([1, 0]), LEFT) if tip[0] > 0 else (floats([-1, 0]), RIGHT)
        figure.write(Text.at(tip + 0.6 * outwards, SEXAGESIMAL.write(exact(latitude)), numerals, align))
        if corners := {0: "DE", 45: "BC", 90: "FG"}.get(latitude):
            figure.write(Text.at(tip + 6 * outwards, corners[int(tip[0] > 0)], LETTERS, align))
    for top in tips.segments[tips.values == 90, 1]:
        figure.write(Text.at(top + (np.sign(top[0]) * 2.4, 3.6), "φ", replace(CAPTIONS, ink=Ink.RED)))


def _graduate(figure: Drawing, marks: Marks[AnyDiagram], b_captions: list[str]) -> None:
    for scale, outwards in zip(marks.a_scales, (-1, 1), strict=True):
        draw_scale(figure, scale, SCALES)
        depth_mm = 0.66 * marks.diagram.side_mm
        beside = place(depth_mm, depth_mm * (outwards > 0) + outwards * (marks.look.leader_mm + 0.5))
        figure.write(Text.at(beside, say("a in km"), CAPTIONS, angle_deg=-60 * outwards))
    before = len(figure.texts)
    draw_scale(figure, marks.b_scale, replace(SCALES, pitch_mm=7.5))
    for zero, caption in zip(figure.texts[before:], b_captions, strict=False):
        lettering = replace(zero.lettering, width=0.92, bold=False)
        figure.write(Text.at((zero.x - 3, zero.y), caption, lettering, RIGHT, BASELINE))


def _letter_ends(figure: Drawing, line: Floats, left: str, right: str) -> None:
    figure.write(Text.at(line[0] - (2.2, 0), left, LETTERS, RIGHT), Text.at(line[1] + (2.2, 0), right, LETTERS, LEFT))


def _letter_special_rays(figure: Drawing, marks: MarksOne) -> None:
    """Named on the rays themselves, where they are followed, in a gap of the net."""
    for name in ("AL", "AM"):
        ray = marks.special_rays[name]
        for share in (0.58, 0.82) if marks.diagram.scale >= SMALL_SCALE else (0.8,):
            label = Text.at(
                intersection(ray, _row_near(marks, share)), name, replace(LETTERS, height_mm=2.0, ink=Ink.GREEN)
            )
            figure.write(label)
            figure.make_way_for([label])


def _row_near(marks: Marks[AnyDiagram], share: float) -> Floats:
    """The line midway between the two parallels at this share of the way from A to BC."""
    depths_mm = marks.diagram.depth_mm(marks.a_parallels.values)
    between_mm = (depths_mm[:-1] + depths_mm[1:]) / 2
    return floats(parallels(between_mm[np.abs(between_mm - share * marks.diagram.side_mm).argmin()])[0])


def _mark_example(figure: Drawing, marks: Marks[AnyDiagram], a_km: float, b_km: float) -> None:
    parallel = parallels(marks.diagram.depth_mm(a_km))[0]
    crossing = intersection(parallel, marks.ray_to(floats([b_km]))[0])
    figure.line(parallel[0], crossing, HIGHLIGHT)
    figure.ring(crossing, 1.3, replace(HIGHLIGHT, width_mm=0.3))


def _number_the_net(figure: Drawing, marks: Marks[AnyDiagram]) -> None:
    """Repeat the numerals of b inside the net, and number p, so that the eye need not follow a line far."""
    lettering, round_rays = replace(NUMERALS, height_mm=2.0), round_ranks(marks.look.ray_step_km)
    for share, every in ((0.4, round_rays[0]), (0.69, round_rays[1])):
        number_inside(figure, marks.rays, intersection(marks.rays.segments, _row_near(marks, share)), every, lettering)
    lines, per_result = marks.result_lines, marks.diagram.mm_per_result
    heavy_step = DECIMAL.grouping(marks.look.results[0])
    for share, step in (
        (0.26, heavy_step),
        (0.48, heavy_step),
        (0.76, heavy_step),
        (0.93, min(heavy_step, 2 * marks.look.results[0])),
    ):
        places = intersection(lines.segments, _row_near(marks, share))
        places[lines.values * per_result > share * marks.diagram.side_mm - 9] = np.nan  # too near AC, or beyond it
        number_inside(figure, lines, places, step, lettering)
