"""Engel's diagrams as a page offers them: the term p, and the special lines of diagram I."""

from functools import partial

from nomograms.charts.engel.build import EXAMPLE_1_KM, EXAMPLE_2_KM
from nomograms.charts.engel.laws import DiagramOne, DiagramTwo
from nomograms.charts.engel.marks import MarksOne, MarksTwo
from nomograms.charts.engel.page_additament import LineLM
from nomograms.charts.engel.page_lines import excess_procedure, on_excess_scale, ray_procedures
from nomograms.charts.engel.page_reader import PageReader
from nomograms.charts.page_fields import MOST_FACTOR, fitting_factor, keeping_sign, length_field
from nomograms.charts.page_steps import Carrier, with_dividers
from nomograms.claims.instruments.arithmetic import sign
from nomograms.claims.instruments.procedure import Instruments, Procedure, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import field, line
from nomograms.language import say


def diagram_1(sheet: MeasuredSheet) -> Instruments:
    marks = MarksOne(DiagramOne.of(sheet.settings, sheet.scale_factor))
    reader = PageReader(sheet, marks)
    term = _term_procedure(reader, "a² b / 2r²", EXAMPLE_1_KM, decimals=3)
    procedures = [term, excess_procedure(reader, marks), *ray_procedures(reader, marks)]
    assert marks.excess_scale
    carriers: dict[str, Carrier] = {
        marks.dividers.name: reader.dividers.carrying,
        marks.excess_scale.name: partial(on_excess_scale, sheet, marks),
    }
    return Instruments(procedures, for_step=with_dividers(sheet, carriers))


def diagram_2(sheet: MeasuredSheet) -> Instruments:
    marks = MarksTwo(DiagramTwo.of(sheet.settings, sheet.scale_factor))
    reader = PageReader(sheet, marks)
    term = _term_procedure(reader, "a b ρ / r²", EXAMPLE_2_KM, decimals=2)
    lm = LineLM(reader, marks)
    carriers = {marks.dividers.name: reader.dividers.carrying, marks.change_dividers.name: lm.metres.carrying}
    return Instruments([term, lm.forwards(), lm.backwards()], for_step=with_dividers(sheet, carriers))


def _term_procedure(reader: PageReader, formula: str, example_km: tuple[float, float], decimals: int) -> Procedure:
    """`decimals` are those that dividers resolve."""
    marks, words = reader.marks, reader.words
    diagram = marks.diagram
    a, b = field("a"), field("b")
    on_a = fitting_factor(a, marks.a_high)
    on_b = fitting_factor(b, marks.b_high)
    a_km = abs(a) * on_a
    b_km = abs(b) * on_b
    ray = line(reader.apex, reader.band_point(b_km))
    sets_a = keeping_sign("a", reader.dragged_a_km())
    sets_b = keeping_sign("b", reader.dragged_b_km())
    reading = reader.span(a_km, ray, decimals, sets_a | sets_b, sets_b=True)
    result = reading.value * (sign(a) / on_a) ** diagram.a_power * sign(b) / on_b

    at_foot = say("Find b = {b} at the foot.", b=words.entered(b, on_b, "km"))
    on_side = say("Find a = {a} on AB, and follow its level line to the ray.", a=words.entered(a, on_a, "km"))
    moves = [
        *reader.through_band(b_km, at_foot, sets_b, "b"),
        reader.along_level_line(a_km, ray, on_side, sets_a, "a"),
        *reading.moves,
        words.standing_for(reading.value, result, diagram.with_unit(words.number(result, decimals))),
    ]
    most_a_km = MOST_FACTOR * marks.a_high
    most_b_km = MOST_FACTOR * marks.b_high
    fields = [
        length_field("a", say("on the side AB"), "km", example_km[0], -most_a_km, most_a_km),
        length_field("b", say("at the foot"), "km", example_km[1], -most_b_km, most_b_km),
        reader.latitude_field(),
    ]
    results = [Result("p", formula, diagram.result_unit, result, 4, diagram.symbol)]
    return Procedure(f"{diagram.symbol} = {formula}", fields, moves, results)
