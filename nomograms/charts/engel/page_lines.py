"""The procedures of Engel's special lines on a page: JK, AL and AM of diagram I, and LM of diagram II."""

from nomograms.charts.engel import notes
from nomograms.charts.engel.laws import DiagramOne
from nomograms.charts.engel.marks import MarksOne
from nomograms.charts.engel.page_reader import PageReader
from nomograms.charts.page_fields import MOST_FACTOR, fitting_factor, keeping_sign, length_field
from nomograms.claims.instruments.focus import around
from nomograms.claims.instruments.kinds import Dividers
from nomograms.claims.instruments.procedure import Field, Move, Procedure, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import (
    Operand,
    distance,
    field,
    line,
    meet,
    place,
    point,
    read,
)
from nomograms.claims.instruments.transversal import taken
from nomograms.drawing.geometry.plane import intersection
from nomograms.language import number, say

_AREA_UNITS = {"km2": 1.0, "km²": 1.0, "ha": 0.01, "m2": 1e-6, "m²": 1e-6}
_M_PER_KM = 1000


def on_excess_scale(sheet: MeasuredSheet, marks: MarksOne, length_mm: Operand) -> Dividers:
    assert marks.excess_scale
    zero = place(sheet.scale(marks.excess_scale.name), 0)
    return Dividers(zero, zero + point(length_mm, 0), name="dividers")


def excess_procedure(reader: PageReader, marks: MarksOne) -> Procedure:
    assert marks.excess_scale
    words, angles = reader.words, marks.diagram.angles
    area = field("area")
    high_km2 = marks.b_high * DiagramOne.KM2_PER_KM
    factor = fitting_factor(area, high_km2)
    b_km = area * factor / DiagramOne.KM2_PER_KM
    jk = reader.sheet.line(marks.excess_line.name, "JK")
    on_ab = intersection(jk, reader.ab)
    crossing = meet(jk, line(reader.apex, reader.band_point(b_km)))
    carried = on_excess_scale(reader.sheet, marks, distance(on_ab, crossing))
    value = read(reader.sheet.scale(marks.excess_scale.name), carried.end)

    sets = {"area": reader.dragged_b_km() * DiagramOne.KM2_PER_KM}
    at_foot = say("Find the area {area} at the foot.", area=words.entered(area, factor, "km²"))
    carry = say("Carry them to the scale for ε. It gives {read}.", read=words.small_angle(value, 3))
    moves = [
        *reader.through_band(b_km, at_foot, sets, "F"),
        Move(say("Set the dividers along JK from AB to the ray."), taken(on_ab, crossing, sets)),
        Move(words.sentence(carry), [carried], focus=around(carried.start, carried.end)),
        words.standing_for(value, value / factor, words.small_angle(value / factor, 3)),
    ]
    label = say("area of the triangle")
    area_field = Field("area", label, "km²", notes.AREA_KM2, 0, MOST_FACTOR * high_km2, "F", units=_AREA_UNITS)
    result = Result("excess", say("spherical excess"), angles.small_symbol, value / factor, 4, "ε")
    return Procedure(say("Spherical excess, on JK"), [area_field, reader.latitude_field()], moves, [result])


def ray_procedures(reader: PageReader, marks: MarksOne) -> list[Procedure]:
    return [_stretch_procedure(reader, marks), _log_stretch_procedure(reader, marks)]


def _stretch_procedure(reader: PageReader, marks: MarksOne) -> Procedure:
    words = reader.words
    y_km = field("y") / _M_PER_KM
    factor = fitting_factor(y_km, marks.a_high)
    sets = keeping_sign("y", _M_PER_KM * reader.dragged_a_km())
    start = say("The ray AM is that for b = {b} km.", b=number(DiagramOne.STRETCH_B_KM))
    ray = line(reader.apex, reader.band_point(DiagramOne.STRETCH_B_KM))
    on_side = say("Find a = {a} on AB, and follow its level line to the ray.", a=words.entered(y_km, factor, "km"))
    reading = reader.span(abs(y_km) * factor, ray, 3, sets)
    term_m = reading.value / factor**2
    stretch_m = term_m / DiagramOne.STRETCH_B_KM
    moves = [
        *reader.through_band(DiagramOne.STRETCH_B_KM, start, {}, ""),
        reader.along_level_line(abs(y_km) * factor, ray, on_side, sets, "y"),
        *reading.moves,
        words.standing_for(reading.value, term_m, words.number(term_m, 3) + " m"),
        Move(words.sentence(say("A tenth of that is {value} m.", value=words.number(stretch_m, 4)))),
    ]
    most_m = MOST_FACTOR * _M_PER_KM * marks.a_high
    start_m = _M_PER_KM * notes.ORDINATES_KM[1]
    y_field = length_field("y", say("distance from the central meridian"), "m", start_m, -most_m, most_m)
    result = Result("stretch", say("what the grid adds to 1 km"), "m", stretch_m, 5)
    return Procedure(say("Stretch of 1 km, on AM"), [y_field, reader.latitude_field()], moves, [result])


def _log_stretch_procedure(reader: PageReader, marks: MarksOne) -> Procedure:
    """Three readings on one ray, so the dividers go from each to the next."""
    words = reader.words
    first_km, second_km = field("y1") / _M_PER_KM, field("y2") / _M_PER_KM
    start = say("The ray AL is that for b = {b} km.", b=number(DiagramOne.LOG_STRETCH_B_KM, ".2f"))
    ray = line(reader.apex, reader.band_point(DiagramOne.LOG_STRETCH_B_KM))
    moves = reader.through_band(DiagramOne.LOG_STRETCH_B_KM, start, {}, "")
    readings_m = []
    doubled_m = 2 * _M_PER_KM * reader.dragged_a_km()
    for name, a_km, sets in (
        ("y₁/2", first_km / 2, keeping_sign("y1", doubled_m)),
        ("(y₁ + y₂)/2", (first_km + second_km) / 2, {}),
        ("y₂/2", second_km / 2, keeping_sign("y2", doubled_m)),
    ):
        factor = fitting_factor(a_km, marks.a_high)
        entered = f"{name} = {words.entered(a_km, factor, 'km')}"
        on_side = say("Find a = {a} on AB, and follow its level line to the ray.", a=entered)
        reading = reader.span(abs(a_km) * factor, ray, 3, {})
        readings_m.append(reading.value / factor**2)
        moves += [
            reader.along_level_line(abs(a_km) * factor, ray, on_side, sets, name),
            *reading.moves,
            words.standing_for(reading.value, readings_m[-1], words.number(readings_m[-1], 3) + " m"),
        ]
    units = DiagramOne.UNITS_PER_M * sum(readings_m[1:], readings_m[0])
    total = say(
        "Add the readings: {sum} m. 100 times that is log s − log S = {units} units of the 7th decimal.",
        sum=words.sum(*readings_m, decimals=3),
        units=words.number(units, 1),
    )
    most_m = MOST_FACTOR * _M_PER_KM * marks.a_high
    fields = [
        length_field(name, label, "m", _M_PER_KM * start_km, -most_m, most_m, symbol)
        for name, symbol, label, start_km in (
            ("y1", "y₁", say("ordinate of the side's start"), notes.ORDINATES_KM[0]),
            ("y2", "y₂", say("ordinate of its end"), notes.ORDINATES_KM[1]),
        )
    ]
    result = Result("log_stretch", say("units of the 7th decimal"), "", units, 2, "log s − log S")
    moves.append(Move(words.sentence(total)))
    return Procedure(say("log s − log S, on AL"), [*fields, reader.latitude_field()], moves, [result])
