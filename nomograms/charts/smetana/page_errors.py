"""Smetana's curves of equal point error as a page offers them: a marker for the new point, with its two rays."""

import numpy as np

from nomograms.charts.page_fields import keeping_sign, length_field
from nomograms.charts.smetana.error_marks import BASE_M, PART, Marks
from nomograms.charts.smetana.errors import EXAMPLE_M
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.arithmetic import arctangent_deg
from nomograms.claims.instruments.kinds import Guide, Marker
from nomograms.claims.instruments.procedure import Instruments, Move, Procedure, Refusal, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import POINTER, Term, field, is_known, nearest, place, point, term, where
from nomograms.claims.instruments.wording import Wording
from nomograms.drawing.geometry.plane import floats
from nomograms.language import say

_SHORTEST_BASE_M = 0.01


def instruments(sheet: MeasuredSheet) -> Instruments:
    marks = Marks(AngleUnit.of(sheet.settings), sheet.scale_factor)
    angles, words = marks.angles, Wording(marks.angles)
    ratio = field("base") / BASE_M
    north_m, east_m = abs(field("x")) / ratio, field("y") / ratio
    x_axis, y_axis = sheet.scale(marks.x_axis.name), sheet.scale(marks.y_axis.name)
    on_x, on_y = place(x_axis, north_m), place(y_axis, east_m)
    new_point = point(on_y.x, on_x.y)
    read_cm = _among_contours(sheet, marks, new_point)
    first, second = place(y_axis, 0), place(y_axis, BASE_M)
    height_mm = new_point.y - first.y
    angle_deg = arctangent_deg(new_point.x - first.x, height_mm) + arctangent_deg(second.x - new_point.x, height_mm)

    scaled = say(
        "Divided by f = {ratio}: x = {x} m; y = {y} m.",
        ratio=words.given(ratio),
        x=words.given(north_m),
        y=words.given(east_m),
    )
    sets = keeping_sign("x", ratio * nearest(x_axis, POINTER)) | {"y": ratio * nearest(y_axis, POINTER)}
    found = [Guide([on_y, new_point, on_x], name="grid"), Marker(new_point, "S", name="S", sets=sets)]
    look = say("Go up from y and across from x. Where the two meet, read M in cm between the solid curves.")
    product = f"{words.number(read_cm, 1)} cm × {words.given(ratio)} = {words.number(ratio * read_cm, 1)} cm."
    angle = words.number(angle_deg * angles.of_degrees(1.0), 0) + (" gon" if angles.in_gon else "°")
    meeting = say("The rays from the two stations meet at γ = {angle}.", angle=angle)
    moves = [
        Move(words.sentence(scaled)),
        Move(words.sentence(look, f"M = {words.number(read_cm, 1)} cm."), found),
        Move(words.sentence(say("Multiply M by f."), product)),
        Move(words.sentence(meeting), [Guide([first, new_point, second], name="rays")]),
    ]
    fields = [
        length_field(
            "base", say("from station 1 to station 2"), "m", EXAMPLE_M["base"], _SHORTEST_BASE_M, symbol="Δy₁₂"
        ),
        length_field("x", say("new point, across the base"), "m", EXAMPLE_M["true x"]),
        length_field("y", say("new point, along the base"), "m", EXAMPLE_M["true y"]),
    ]
    results = [
        Result("M", say("mean error of the point"), "cm", ratio * read_cm, 2),
        Result("gamma", say("angle of intersection"), angles.symbol, angle_deg * angles.of_degrees(1.0), 1, "γ"),
    ]
    least_deg, *_, most_deg = marks.arcs_deg.tolist()
    outside = say(
        "The curves end at angles of intersection of {least} and {most}. Choose a point between those two arcs.",
        least=angles.round_text(least_deg),
        most=angles.round_text(most_deg),
    )
    refusal = Refusal(~is_known(new_point) | (angle_deg < least_deg) | (angle_deg > most_deg), outside)
    return Instruments([Procedure(say("Mean error of a new point"), fields, moves, results, [refusal])])


def _among_contours(sheet: MeasuredSheet, marks: Marks, new_point: Term) -> Term:
    """The curves bend sharply where the other station becomes the better: halfway along the base, and a base's length
    from it. So a point is read among the pieces in its own quarter of the figure."""
    contours = sheet.measured.curves[marks.contours.name]
    curves = [sheet.at(PART, curve.corners) for curve in contours.curves]
    bend = sheet.at(PART, marks.mm_per_m * floats([BASE_M / 2, BASE_M]))
    is_beyond = np.array([curve.mean(axis=0) > bend for curve in curves])

    def in_quarter(is_right: bool, is_above: bool) -> Term:
        own = np.flatnonzero((is_beyond == (is_right, is_above)).all(axis=1))
        return term("readAmongContours", contours.values[own], [curves[index] for index in own], new_point)

    left, right = (
        where(new_point.y > bend[1], in_quarter(side, True), in_quarter(side, False)) for side in (False, True)
    )
    return where(new_point.x > bend[0], right, left)
