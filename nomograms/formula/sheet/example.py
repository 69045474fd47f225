"""The worked example on the sheet of an equation's chart."""

from typing import NamedTuple

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.drawing.geometry.plane import Flags, Floats, cross, floats, span, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.errors import InputError
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.relation import Relation, case_text, picked
from nomograms.formula.scales.levels import nearest_of
from nomograms.formula.stored.design import Design
from nomograms.formula.syntax.expression import Values

# Shares of the inputs' scales, high and low by turns, so that the straightedge slants.
_AIMS = floats([0.72, 0.3, 0.58, 0.18, 0.85, 0.42, 0.5])
_CENTRAL_CASES = slice(0, 40, 4)  # of those nearest the middle of the result's range, in case no aim has a root
_ROUNDING_SHARE = 0.04  # of its scale, by which an input may move to a round value
_NEAR_END = 0.42  # of a scale, from its middle
_BLEMISH = 3  # a factor on the gain of a case, for each value that is near an end
_SHARES = np.linspace(0, 1, 101)
_BY_LENGTH = 0.8  # the weight of a scale's length beside its range, in where a value counts as lying
_GOOD_ENOUGH = 1.5  # times the least gain; the first such case is taken, as the aims come first
_MOST_TRIED = 6  # for one that is not confusing
_DISTINCT_SINE = 0.06  # of the angle between two lines of the example
_NO_READING_GAIN = 1e9


class Example(NamedTuple):
    unknown: str
    cases: Values  # one for each root


class _Spread:
    """How a variable's values are spread on the chart: mostly as along its scale, and else as over its range."""

    def __init__(self, design: Design, name: str) -> None:
        self.variable = design.relation.variables[name]
        self.shares = _SHARES
        if axis := design.form.axes.get(name):
            stations_mm = Polyline(axis.law(self.variable.at(_SHARES))).stations_mm
            self.shares = _BY_LENGTH * stations_mm / stations_mm[-1] + (1 - _BY_LENGTH) * _SHARES

    def at(self, shares: Floats) -> Floats:
        return self.variable.at(floats(np.interp(shares, self.shares, _SHARES)))

    def share(self, values: Floats) -> Floats:
        return floats(np.interp(self.variable.share(values), _SHARES, self.shares))


def example_for(problem: Problem, design: Design) -> Example:
    """The user's example, or else one of our own."""
    if problem.example:
        return _given_example(problem, design.relation)
    return Example(design.relation.result, _own_example(design))


def _given_example(problem: Problem, relation: Relation) -> Example:
    known = {name: floats([value]) for name, value in problem.example.items()}
    (unknown,) = relation.variables.keys() - known.keys()
    cases = relation.completed(unknown, known)
    is_within = all(relation.variables[name].holds(values).all() for name, values in known.items())
    if not is_within or not len(cases[unknown]):
        raise InputError(
            f"The example {case_text(known, 0)} is off the chart. Choose values within the ranges, or leave it out."
        )
    for name, values in known.items():
        variable = relation.variables[name]
        nearest = variable.nearest_drawn(values)
        if not np.allclose(nearest, values, atol=0):
            raise InputError(
                f"The example's {name} = {values[0]:g} has no tick. Choose a value that has one, like {nearest[0]:g}."
            )
    return Example(unknown, cases)


def _own_example(design: Design) -> Values:
    """Round values well inside the ranges, for which the straightedge slants and cuts cleanly."""
    relation = design.relation
    result = relation.variables[relation.result]
    from_middle = np.abs(result.share(design.cases[result.name]) - 0.5)
    central = picked(design.cases, np.argsort(from_middle)[_CENTRAL_CASES])
    options = relation.completed(result.name, _round_inputs(design, central))
    if not len(options[result.name]):
        return _any_drawn_case(design, central)
    gains = np.nan_to_num(design.form.read(options, result.name, None, Hand()).gain, nan=_NO_READING_GAIN)
    for name, values in options.items():
        is_near_end = np.abs(_Spread(design, name).share(values) - 0.5) > _NEAR_END
        if not relation.variables[name].quantity.listed:
            gains = np.where(is_near_end, _BLEMISH * gains, gains)
    gains = np.where(design.form.shows_plainly(options), gains, _BLEMISH**2 * gains)
    good = np.flatnonzero(gains < _GOOD_ENOUGH * gains.min()).tolist()
    unconfusing = (
        each for each in good[:_MOST_TRIED] if not _is_confusing(design, picked(options, slice(each, each + 1)))
    )
    best = next(unconfusing, good[0])
    return relation.completed(result.name, {name: options[name][best : best + 1] for name in relation.inputs})


def _any_drawn_case(design: Design, central: Values) -> Values:
    """For a chart on which round values seldom give an answer."""
    relation = design.relation
    inputs = {name: relation.variables[name].nearest_drawn(design.cases[name]) for name in relation.inputs}
    if all(np.array_equal(values, design.cases[name]) for name, values in inputs.items()):
        return picked(central, slice(1))
    cases = relation.completed(relation.result, inputs)
    if not len(cases[relation.result]):
        raise InputError("No values that have ticks give an answer within the ranges. Widen the ranges.")
    return picked(cases, slice(1))


def _is_confusing(design: Design, case: Values) -> bool:
    """Whether a line before the last crosses the result's scale, or one line runs along the next."""
    if not (axis := design.form.axes.get(design.relation.result)):
        return False
    traces = [move.trace for move in design.form.read(case, design.relation.result, None, Hand()).moves]
    if len(traces) < 2 or not all(len(trace.rulings) for trace in traces):
        return False
    ways = unit(span(floats([trace.rulings[0] for trace in traces])))
    early = np.concatenate([trace.rulings for trace in traces[:-1]])[:, None]
    carriers = axis.line.segments
    crosses_result = (_parts_ends(early, carriers) & _parts_ends(carriers, early)).any()
    return bool(crosses_result or (np.abs(cross(ways[:-1], ways[1:])) < _DISTINCT_SINE).any())


def _parts_ends(lines: Floats, others: Floats) -> Flags:
    """Whether the two ends of each other segment lie on different sides of each line."""
    first, second = (cross(span(lines), others[..., end, :] - lines[..., 0, :]) for end in (0, 1))
    return first * second < 0


def _round_inputs(design: Design, central: Values) -> Values:
    """The aims in each rotation, and then the central cases, all moved to values that are drawn or round."""
    drawn = design.form.drawn_values()
    inputs = {}
    for turn, name in enumerate(design.relation.inputs):
        spread = _Spread(design, name)
        values = np.concatenate([spread.at(np.roll(_AIMS, -turn)), central[name]])
        inputs[name] = nearest_of(drawn[name], values) if name in drawn else _rounded(spread, values)
    return inputs


def _rounded(spread: _Spread, values: Floats) -> Floats:
    variable = spread.variable
    if variable.quantity.listed:
        return variable.nearest_drawn(values)
    shares = spread.share(values)[:, None] + (-_ROUNDING_SHARE, _ROUNDING_SHARE)
    roundest = [variable.quantity.steps.roundest(*ends) for ends in spread.at(shares).tolist()]
    return variable.nearest_drawn(floats(roundest))
