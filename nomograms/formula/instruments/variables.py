"""An equation's variables as a page's fields and results."""

import math
from collections.abc import Iterator

import numpy as np

from nomograms.claims.instruments.procedure import Field, Result, Sentence
from nomograms.claims.instruments.terms import (
    TYPED,
    Operand,
    Term,
    field,
    term,
    where,
    written_as_angle,
    written_to_figures,
)
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.scales.steps import RECIPROCAL, SI
from nomograms.formula.forms.form import READ_FIGURES
from nomograms.formula.instruments.construction import Construction
from nomograms.formula.instruments.tables import SPAN_MM, station_of
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.series import INTEGER
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.second_graduation import conversion_of
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.solve import root_name
from nomograms.language import say

_GIVEN_FIGURES = 6
_STEPS_IN_RANGE = 10_000  # of the last digit of a result that has no scale of its own
_FEWEST_STEPS_IN_RANGE = 100  # even where its scale is crowded
_CONVERSION_SHARES = np.linspace(0, 1, 65)
_AT_A_NAME_MM = 0.3  # a reading so near to a named mark gets its name
_TO_MINUTES = -1


def field_of(variable: Variable, start: float) -> Field:
    units: dict[str, Operand] = {"%": 0.01} if variable.format == "percent" else {}
    if variable.also and variable.also.get("unit"):
        own, other = _conversion(variable)
        order = np.argsort(other)
        units[variable.also["unit"]] = term("interpolate", other[order], own[order], TYPED)
    return Field(
        variable.name,
        variable.label,
        _unit_of(variable),
        float(np.clip(float(f"{start:.{_GIVEN_FIGURES + _idle_figures(variable)}g}"), variable.low, variable.high)),
        variable.low,
        variable.high,
        symbol=variable.symbol,
        is_angle=variable.angle,
        named=variable.levels or variable.marks,
        only=[float(value) for value in variable.quantity.listed],
        is_choice=bool(variable.levels),
        is_whole=variable.ticks == INTEGER,
        units=units,
        takes_prefix=variable.quantity.takes_prefix and not variable.angle,
        note=_joined(*_restated(variable, field(variable.name))),
    )


def results_of(relation: Relation, name: str, construction: Construction) -> list[Result]:
    """One for each root that the variable can have, named as `solve` names them."""
    variable = relation.variables[name]
    results = []
    for index in range(max(1, root_counts(relation, name).most)):
        value = term("item", construction.roots, index)
        results.append(
            Result(
                root_name(name, index),
                say("another answer") if index else variable.label,
                _unit_of(variable),
                value,
                _decimals(variable, value, construction),
                symbol=variable.shown,
                is_angle=variable.angle,
                may_lack=index > 0,
                note=_joined(*_names_at(variable, value), *_restated(variable, value)),
            )
        )
    return results


def said(variable: Variable, value: Operand, is_read: bool = False) -> Sentence:
    """Such as "m = 85 kg", for a sentence or a label."""
    figures = (READ_FIGURES if is_read else _GIVEN_FIGURES) + _idle_figures(variable)
    amount: Operand = _joined(written_to_figures(value, figures), variable.unit, separator=" ")
    if variable.angle:
        amount = written_as_angle(value, _TO_MINUTES)
    elif variable.quantity.steps.notation == SI and variable.quantity.takes_prefix:
        amount = _with_prefix(variable, value)
    elif variable.format == "percent":
        amount = _in_percent(value)
    elif variable.quantity.steps.notation == RECIPROCAL:
        amount = where(value < 1, _joined(_one_over(value), variable.unit, separator=" "), amount)
    for name, level in variable.levels.items():
        amount = where(term("equal", value, level), name, amount)
    return Sentence("{name}\u00a0=\u00a0{amount}", {"name": variable.shown, "amount": amount})


def _unit_of(variable: Variable) -> str:
    return "°" if variable.angle else variable.unit


def _idle_figures(variable: Variable) -> int:
    """The leading figures that all its values share, as in 1000.1 to 1000.9."""
    return max(0, math.floor(math.log10(max(abs(variable.low), abs(variable.high)) / (variable.high - variable.low))))


def _decimals(variable: Variable, value: Term, construction: Construction) -> Operand:
    per_range: Operand = variable.high - variable.low
    if variable.is_relative:
        per_range = abs(value) * abs(math.log(variable.high / variable.low))

    def giving(steps: int) -> Term:
        return term("ceil", -term("log10", per_range / steps))

    if construction.decimals is None:
        return giving(_STEPS_IN_RANGE)
    return term("max", construction.decimals(value), giving(_FEWEST_STEPS_IN_RANGE))


def _joined(*texts: Operand, separator: str = " · ") -> Operand:
    return term("joined", separator, texts) if texts else ""


def _with_prefix(variable: Variable, value: Operand) -> Operand:
    return _joined(term("writtenWithPrefix", value, READ_FIGURES), variable.unit, separator="")


def _in_percent(value: Operand) -> Operand:
    return _joined(written_to_figures(100 * value, READ_FIGURES), "%", separator=" ")


def _one_over(value: Operand) -> Sentence:
    return Sentence("1/{divisor}", {"divisor": written_to_figures(1 / value, READ_FIGURES)})


def _conversion(variable: Variable) -> tuple[Floats, Floats]:
    """A table of its own values, and of those on its second graduation."""
    own = variable.at(_CONVERSION_SHARES)
    return own, conversion_of(variable)(own)


def _restated(variable: Variable, value: Term) -> Iterator[Operand]:
    """The value as the sheet prints it, where that is no plain number; in its second unit; and its zone."""
    notation = variable.quantity.steps.notation
    if variable.format == "percent":
        yield _in_percent(value)
    elif notation == SI and variable.quantity.takes_prefix:
        yield _with_prefix(variable, value)
    elif notation == RECIPROCAL:
        yield where(value < 1, _one_over(value), "")
    if variable.also:
        other = written_to_figures(term("interpolate", *_conversion(variable), value), READ_FIGURES)
        yield _joined(other, variable.also.get("unit") or variable.also.get("label", ""), separator=" ")
    for name, (low, high) in variable.zones.items():
        is_within = (value >= (-math.inf if low is None else low)) & (value < (math.inf if high is None else high))
        yield where(is_within, name, "")


def _names_at(variable: Variable, value: Term) -> Iterator[Operand]:
    spacing = Spacing.of(variable)
    for name, own in (variable.levels or variable.marks).items():
        apart_mm = abs(station_of(spacing, value) - SPAN_MM * float(spacing.share(np.asarray(own))))
        yield where(apart_mm < _AT_A_NAME_MM, name, "")
