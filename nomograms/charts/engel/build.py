"""Drawing Engel's diagrams, in the order of his construction."""

from fractions import Fraction

import numpy as np

from nomograms.charts.engel import notes
from nomograms.charts.engel.example import Example
from nomograms.charts.engel.labels import label_the_net, letter_special_rays
from nomograms.charts.engel.laws import SIN_60, DiagramOne, DiagramTwo, place
from nomograms.charts.engel.look import SMALL_SCALE
from nomograms.charts.engel.marks import AnyDiagram, Marks, MarksOne, MarksTwo, parallels
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, norm, span
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE_DASHED, FINE, HEAVY, MEDIUM, NOTE_FINE, SIDE, Ink, Pen
from nomograms.drawing.scales.nets import draw_net, round_ranks, round_step, thinned
from nomograms.drawing.scales.steps import SEXAGESIMAL, exact
from nomograms.drawing.scales.ticks import ScaleStyle, draw_scale
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, RIGHT, SMALL_NUMERALS, Text
from nomograms.drawing.working import Trace, traced
from nomograms.language import say
from nomograms.structs import replace

EXAMPLE_1_KM = (50.0, 40.0)
EXAMPLE_2_KM = (60.0, 30.0)
BAND_PENS = (Pen(0.28, Ink.RED), Pen(0.2, Ink.RED), Pen(0.13, Ink.RED))
RESULT_PENS = (Pen(0.3, Ink.BLUE, (3.0, 1.0)), Pen(0.13, Ink.BLUE, (1.2, 0.8)))
SPECIAL = Pen(0.3, Ink.GREEN, (6.0, 0.8, 0.8, 0.8))
SCALES = ScaleStyle(bold_step=Fraction(10))
_HEADINGS = replace(CAPTIONS, height_mm=2.2, width=0.92)
_FOLLOWED = replace(EXAMPLE_DASHED, width_mm=0.75)
_LEAST_SQUARENESS = 0.75  # the sine of the angle between DE and its last tick
_NEXT_STEP_SHARE = 0.51  # a finer round step is at most half as long
_ROOM_FOR_HEADING_MM = 13.0


def build_1(diagram: DiagramOne) -> Plate:
    marks = MarksOne(diagram)
    figure = _triangle_with_band(marks, own_ray_km=diagram.STRETCH_B_KM)
    figure.lines(marks.excess_line.segments, SPECIAL)
    _letter_ends(figure, marks.excess_line.segments[0], "J", "K")
    figure.lines(marks.special_rays.segments[:2], SPECIAL)
    figure.lines(marks.special_rays.segments[2:], Pen(0.25, Ink.GREEN))
    _graduate(figure, marks, [say("b in km"), say("Area in km²")])
    _add_excess_scale(figure, marks)
    letter_special_rays(figure, marks)
    label_the_net(figure, marks)
    example = Example(marks, *EXAMPLE_1_KM)
    return notes.plate_1(example, _with_example(figure, example), [_dividers(example, "m")])


def build_2(diagram: DiagramTwo) -> Plate:
    marks = MarksTwo(diagram)
    figure = _triangle_with_band(marks)
    figure.lines(marks.log_line.segments, SIDE)
    _letter_ends(figure, marks.log_line.segments[0], "L", "M")
    _graduate(figure, marks, [say("b in km")])
    draw_scale(figure, marks.log_scale, replace(SCALES, bold_step=Fraction(50)))
    _head_the_additament(figure, marks)
    label_the_net(figure, marks)
    example = Example(marks, *EXAMPLE_2_KM)
    insets = [
        _dividers(example, notes.small_angle_name(diagram)),
        marks.change_dividers.draw(say("Scale for LM: change in m")),
    ]
    return notes.plate_2(example, _with_example(figure, example), insets)


def _with_example(figure: Drawing, example: Example) -> Drawing:
    """Its way follows lines of the net, and so is drawn wide and under them."""
    drawing = Drawing()
    for trace in example.traces:
        drawing.lines(trace.rulings[norm(span(trace.rulings)) > 0], _FOLLOWED)
    drawing.make_way_for(figure.texts)
    drawing.add(traced(figure, [Trace(trace.rings, trace.spans) for trace in example.traces]))
    return drawing


def _dividers(example: Example, unit: str) -> Drawing:
    heading = say("Scale for dividers: {symbol} in {unit}", symbol=example.marks.diagram.symbol, unit=unit)
    return traced(example.marks.dividers.draw(heading), [example.on_dividers.trace])


def _triangle_with_band(marks: Marks[AnyDiagram], own_ray_km: float = 0) -> Drawing:
    figure = Drawing()
    draw_net(figure, marks.result_lines, [marks.heavy_step], RESULT_PENS)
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
        if corners := {0: "DE", 90: "FG"}.get(latitude):
            figure.write(Text.at(tip + 6 * outwards, corners[int(tip[0] > 0)], LETTERS, align))
    left_top, right_top = tips.segments[tips.values == 90, 1]
    figure.write(
        Text.at(left_top + (-0.6, 3.8), say("Latitude band: φ"), _HEADINGS, RIGHT),
        Text.at(right_top + (2.4, 3.8), "φ", _HEADINGS),
    )
    _letter_b_and_c(figure, marks)
    _name_the_joining_lines(figure, marks)


def _letter_b_and_c(figure: Drawing, marks: Marks[AnyDiagram]) -> None:
    """At their corners, in a gap of the leader for 45°."""
    lettering = LETTERS if marks.diagram.scale >= SMALL_SCALE else replace(LETTERS, height_mm=1.9)
    b, c = parallels(marks.diagram.side_mm)[0]
    letters = [Text.at(b - (2, 0), "B", lettering, RIGHT), Text.at(c + (2, 0), "C", lettering, LEFT)]
    figure.write(*letters)
    figure.make_way_for(letters)


def _name_the_joining_lines(figure: Drawing, marks: Marks[AnyDiagram]) -> None:
    """Under the band's right end, with a leader that runs between two latitude lines to the last joining line."""
    on_de, on_bc = marks.joining_lines[0].segments[-1]
    on_line = on_de + 0.3 * (on_bc - on_de)
    name_at = on_de + (15, -5.5)
    figure.path([on_line, name_at - (3, 0), name_at - (0.8, 0)], NOTE_FINE)
    figure.ring(on_line, 0.25, NOTE_FINE)
    figure.write(Text.at(name_at, say("joining lines"), _HEADINGS, LEFT))


def _graduate(figure: Drawing, marks: Marks[AnyDiagram], b_captions: list[str]) -> None:
    for scale, outwards in zip(marks.a_scales, (-1, 1), strict=True):
        draw_scale(figure, scale, SCALES)
        depth_mm = 0.66 * marks.diagram.side_mm
        beside = place(depth_mm, depth_mm * (outwards > 0) + outwards * (marks.look.leader_mm + 0.5))
        figure.write(Text.at(beside, say("a in km"), CAPTIONS, angle_deg=-60 * outwards))
    before = len(figure.texts)
    draw_scale(figure, marks.b_scale, replace(SCALES, pitch_mm=7.5, gap_mm=_even_gap_mm(marks)))
    for zero, caption in zip(figure.texts[before:], b_captions, strict=False):
        lettering = replace(zero.lettering, width=0.92, bold=False)
        figure.write(Text.at((zero.x - 3, zero.y), caption, lettering, RIGHT, BASELINE))


def _even_gap_mm(marks: Marks[AnyDiagram]) -> float:
    """The ticks of b lean, and so crowd, towards the ends. This gap keeps the middle to the step that fits there."""
    mm_per_km = marks.diagram.across_mm(1.0, 0)
    step_km = round_step(SCALES.gap_mm / (_LEAST_SQUARENESS * mm_per_km))
    return max(SCALES.gap_mm, _NEXT_STEP_SHARE * float(step_km) * mm_per_km)


def _letter_ends(figure: Drawing, line: Floats, left: str, right: str) -> None:
    figure.write(Text.at(line[0] - (2.2, 0), left, LETTERS, RIGHT), Text.at(line[1] + (2.2, 0), right, LETTERS, LEFT))


def _head_the_additament(figure: Drawing, marks: MarksTwo) -> None:
    """Above LM, or under its numerals where those of b leave no room."""
    has_room = SIN_60 * (marks.lm_mm - marks.de_mm) > _ROOM_FOR_HEADING_MM
    middle = marks.log_line["LM"].mean(axis=0) + (0, 3.4 if has_room else -9.4)
    figure.write(Text.at(middle, say("Logarithmic additament in units of the 7th decimal"), _HEADINGS))


def _add_excess_scale(figure: Drawing, marks: MarksOne) -> None:
    assert marks.excess_scale
    figure.lines(marks.excess_carrier.segments, SIDE)
    draw_scale(figure, marks.excess_scale, replace(SCALES, bold_step=Fraction(1), pitch_mm=8))
    heading = say("Scale for ε in {unit}", unit=notes.small_angle_name(marks.diagram))
    figure.write(Text.at(marks.excess_carrier.segments[0, 0] - (3, 2), heading, _HEADINGS, RIGHT))
