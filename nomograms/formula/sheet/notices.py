"""What a user must be told about a chart: ranges that were cut, stretches without ticks, and poor accuracy."""

from collections.abc import Mapping

from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.scales.steps import exact
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.variables import Variable
from nomograms.formula.stored.design import Design
from nomograms.language import say

_LEAST_CUT = 0.02  # of a range; a scale runs on about so far to its last round value
_FIGURES = 3


def cut_ranges(problem: Problem, design: Design) -> dict[str, str]:
    """For each variable whose scale is shorter than its given range, a sentence that says so and why."""
    asked = problem.relation.variables
    notices = {}
    for name, drawn in design.relation.variables.items():
        if asked[name].has_range and _share_kept(asked[name], drawn) < 1 - _LEAST_CUT:
            extent = say(
                "{name} is drawn only from {low} to {high}.",
                name=drawn.shown,
                low=_written(drawn, drawn.low),
                high=_written(drawn, drawn.high),
            )
            notices[name] = f"{extent} {_cause(name, asked, design.relation.result)}"
    return notices


def _share_kept(asked: Variable, drawn: Variable) -> float:
    low, high = asked.share(floats([drawn.low, drawn.high])).tolist()
    return float(high - low)


def _cause(name: str, asked: Mapping[str, Variable], result: str) -> str:
    if name == result or not asked[result].has_range:
        return say("The other ranges give no values beyond that.")
    limit = asked[result]
    return say(
        "Beyond that, {result} would leave its range of {low} to {high}.",
        result=limit.shown,
        low=_written(limit, limit.low),
        high=_written(limit, limit.high),
    )


def blank_stretches(design: Design) -> list[str]:
    """A sentence for each stretch of a scale that has no ticks."""
    variables = design.relation.variables
    notices = []
    for blank in design.form.blanks():
        variable = variables.get(blank.name) or Variable(blank.name)  # an intermediate value has none
        low, high = (_written(variable, end) for end in (blank.low, blank.high))
        notices.append(say("{name} has no ticks from {low} to {high}.", name=variable.shown, low=low, high=high))
    return list(dict.fromkeys(notices))


def poor_accuracy(design: Design) -> list[str]:
    """A warning for the terminal, if a hand's worst error is so large that a range should be narrowed."""
    accuracy = design.accuracy
    if not accuracy.is_poor:
        return []
    whole = accuracy.result.name if accuracy.is_relative else f"the range of {accuracy.result.name}"
    cause = f"By hand, this chart errs by up to {accuracy.worst_percent:.2g} % of {whole}."
    if not (narrowing := accuracy.narrowing):
        return [f"{cause} Narrow the widest range, or use larger paper."]
    return [f"{cause} Narrow {narrowing.name}: try {narrowing.name}={narrowing.low:g}..{narrowing.high:g}."]


def _written(variable: Variable, value: float) -> str:
    return variable.quantity.steps.write(exact(float(f"{value:.{_FIGURES}g}")))
