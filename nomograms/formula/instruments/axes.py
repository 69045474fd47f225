"""The scales of an equation's chart as a page has them, with their handles."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from nomograms.claims.instruments.kinds import Marker
from nomograms.claims.instruments.procedure import Doubt, Refusal
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import POINTER, Operand, Term, distance, field, place, term
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.pieces import fixed_ticks
from nomograms.formula.forms.form import MOST_GAIN, PART
from nomograms.formula.instruments.tables import pieces_of, traced
from nomograms.formula.instruments.variables import said
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval
from nomograms.language import say

_AT_A_MARK_MM = 0.02


def scale_of_axis(axis: Axis, sheet: MeasuredSheet, is_whole: bool = False) -> Term:
    """Through its measured ticks. It covers its variable's range or, if it `is_whole`, all of its line."""
    low, high = axis.ends if is_whole else Interval.of(axis.variable)
    return traced(pieces_of(partial(_on_page, axis, sheet), low, high, axis.runs, axis.folds))


def _on_page(axis: Axis, sheet: MeasuredSheet, values: Floats) -> Floats:
    return sheet.at(PART, axis.place(values, sheet.measured))


def handle(variable: Variable, scale: Term, name: str = "", at: Operand = None) -> Marker:
    """The marker of a given value, which slides along its scale and keeps to its arm of a folded one."""
    value = field(variable.name)
    return Marker(
        place(scale, value) if at is None else at,
        hint=said(variable, value),
        name=name or variable.name,
        sets={variable.name: term("nearest", scale, POINTER, value)},
    )


def flat_meeting(sought: Variable, scales: Mapping[str, Term], roots: Sequence[Term]) -> Doubt:
    """`scales` are by the names of their variables, and include that of the sought one."""
    settings = {name: place(scale, field(name)) for name, scale in scales.items() if name != sought.name}
    readings = [place(scales[sought.name], root) for root in roots]
    sentence = say("The lines meet very flatly here, so this reading of {name} is unsure.", name=sought.shown)
    return Doubt(settings, readings, MOST_GAIN, sentence)


def shared_marks(variable: Variable, drawn: Sequence[Scale], scale: Term, value: Term) -> Iterator[Refusal]:
    """Where the answer is a mark that many values share, name them all."""
    for tick in (tick for each in drawn if each.runs for tick in fixed_ticks(each)):
        if tick.run.low < tick.run.high:
            is_there = distance(place(scale, value), place(scale, tick.value)) < _AT_A_MARK_MM
            words = {"name": variable.shown, "values": tick.label(variable.quantity)}
            yield Refusal(is_there, say("{name} has no single value: all of {values} share a mark and fit.", **words))
