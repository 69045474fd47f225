"""What a user must be told about a chart: ranges that were cut, stretches without ticks, and poor accuracy."""

from collections.abc import Mapping

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.scales.steps import exact, rounded_down, rounded_up
from nomograms.formula.forms.accuracy import Accuracy
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.variables import Variable
from nomograms.formula.stored.design import Design
from nomograms.language import say

_LEAST_CUT = 0.02  # of a range; a scale runs on about so far to its last round value
_SLIVER = 0.01  # of a range
_BETWEEN_TICKS_MM = 2  # a shorter stretch is named only if it holds a notable share of its range
_NOTABLE = 0.1
_FIGURES = 3
_SWAMPED = 0.2  # of a result: with a larger error it is hardly read at all
_MANY_SWAMPED = 0.25  # of the cases
_GIVEN_UP = 0.05  # of the cases, by a range that starts above zero
_LEAST_RATIO = 1e-8  # of that range's ends


def cut_ranges(problem: Problem, design: Design, on_terminal: bool = False) -> dict[str, str]:
    """For each variable that cannot take all of its given range, a sentence that says so and why."""
    asked = problem.relation.variables
    notices = {}
    for name, drawn in design.relation.variables.items():
        if asked[name].has_range and _share_kept(asked[name], drawn) < 1 - _LEAST_CUT:
            extent = say(
                "{name} is cut to the range from {low} to {high}.",
                name=_called(drawn, on_terminal),
                low=_written(drawn, drawn.low),
                high=_written(drawn, drawn.high),
            )
            notices[name] = f"{extent} {_cause(name, asked, design.relation.result, on_terminal)}"
    return notices


def _share_kept(asked: Variable, drawn: Variable) -> float:
    low, high = asked.share(floats([drawn.low, drawn.high])).tolist()
    return float(high - low)


def _cause(name: str, asked: Mapping[str, Variable], result: str, on_terminal: bool) -> str:
    if name == result or not asked[result].has_range:
        return say("The other ranges give no values beyond that.")
    limit = asked[result]
    return say(
        "Beyond that, {result} would leave its range of {low} to {high}.",
        result=_called(limit, on_terminal),
        low=_written(limit, limit.low),
        high=_written(limit, limit.high),
    )


def blank_stretches(design: Design, on_terminal: bool = False) -> list[str]:
    """A sentence for each stretch of a scale that has no ticks. The terminal gets no warning of a sliver."""
    variables = design.relation.variables
    notices = []
    for blank in design.form.blanks():
        variable = variables.get(blank.name) or Variable(blank.name)  # an intermediate value has none
        ends = floats([max(blank.low, variable.low), min(blank.high, variable.high)])
        share = np.ptp(variable.share(ends)) if variable.has_range else 0
        is_short = blank.length_mm < _BETWEEN_TICKS_MM
        if (is_short and share < _NOTABLE) or (on_terminal and share < _SLIVER):
            continue
        name = _called(variable, on_terminal)
        low, high = (_written(variable, end) for end in ends.tolist())
        notices.append(say("{name} has no ticks from {low} to {high}.", name=name, low=low, high=high))
    return list(dict.fromkeys(notices))


def poor_accuracy(design: Design) -> list[str]:
    """A warning for the terminal, if a hand's worst error is so large that a range should be narrowed."""
    accuracy = design.accuracy
    if not accuracy.is_poor:
        return _small_results(accuracy)
    whole = accuracy.result.name if accuracy.is_relative else f"the range of {accuracy.result.name}"
    cause = f"By hand, this chart errs by up to {float(rounded_up(accuracy.worst_percent, 2)):g} % of {whole}."
    if not (narrowing := accuracy.narrowing):
        return [f"{cause} Narrow the widest range, or use larger paper."]
    low, high = (f"{float(f'{end:.{_FIGURES + 1}g}'):g}" for end in (narrowing.low, narrowing.high))
    return [f"{cause} Narrow {narrowing.name}: try {narrowing.name}={low}..{high}."]


def _small_results(accuracy: Accuracy) -> list[str]:
    """A warning for a result that reaches zero, so that its error is absolute, although it is mostly far smaller."""
    result = accuracy.result
    values = accuracy.cases[result.name]
    if result.low != 0 or result.angle or (accuracy.errors > _SWAMPED * values).mean() < _MANY_SWAMPED:
        return []
    low = float(rounded_down(max(float(np.quantile(values, _GIVEN_UP)), _LEAST_RATIO * result.high), 1))
    cause = f"{result.name} is often too near to 0 to be read on this chart."
    return [f"{cause} To read it in per cent, try {result.name}={low:g}..{float(rounded_up(result.high, 2)):g}."]


def _called(variable: Variable, on_terminal: bool) -> str:
    """A sheet has its symbol, and the terminal its name as typed."""
    return variable.name if on_terminal else variable.shown


def _written(variable: Variable, value: float) -> str:
    return variable.quantity.steps.write(exact(float(f"{value:.{_FIGURES}g}")))
