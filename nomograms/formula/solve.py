"""Solving a user's equation on its chart, for whichever variable is missing."""

from collections.abc import Callable
from functools import partial

import numpy as np

from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import Output, Task
from nomograms.drawing.geometry.plane import Flags
from nomograms.errors import InputError
from nomograms.formula.forms.form import MOST_GAIN, PART
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import picked
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable, parse_value
from nomograms.formula.stored import CHART_NAME, Design
from nomograms.formula.syntax.expression import Values
from nomograms.formula.syntax.parser import parse_expression
from nomograms.inputs.settings import Setting
from nomograms.language import say


def task_for(design: Design) -> Task:
    variables, outputs = design.relation.variables, []
    for name, variable in variables.items():
        with np.errstate(all="ignore"):
            most = max(1, root_counts(design.relation, name)[1])
        outputs += [
            Output(
                _root_name(name, k),
                variable.unit or "°" * variable.angle,
                variable.label,
                None,
                finds=name,
                may_lack=k > 0,
            )
            for k in range(most)
        ]
    inputs = [Setting(name, each.label, partial(_value, each), unit=each.unit) for name, each in variables.items()]
    return Task(
        design.relation.result,
        "",
        (CHART_NAME,),
        inputs,
        outputs,
        partial(_exact, design),
        partial(_work, design),
        optional=list(variables),
    )


def _value(variable: Variable, typed: object) -> float:
    """A number, or a value as the sheet prints it: in either unit, in per cent, or as a named mark."""
    if not isinstance(typed, str):
        return parse_value(typed)
    text, other_unit = typed.strip(), (variable.also or {}).get("unit", "")
    if text in variable.marks:
        return variable.marks[text]
    readers: dict[str, Callable[[float], float]] = {other_unit: partial(_from_other_unit, variable)}
    readers |= {"%": lambda percent: percent / 100} if variable.format == "percent" else {}
    readers |= {"" if variable.angle else variable.unit: float, "": float}
    unit = max((each for each in readers if text.endswith(each)), key=len)
    try:
        number = parse_value(text.removesuffix(unit))
    except InputError as error:
        units = " or ".join(filter(None, (variable.unit, other_unit)))
        raise InputError(f"{error} The chart takes {units}." if units else str(error)) from None
    return readers[unit](number)


def _from_other_unit(variable: Variable, value: float) -> float:
    assert variable.also
    tree = parse_expression(variable.also["value"], [variable.name])
    roots = all_roots(lambda own, _: tree({variable.name: own}) - value, variable.at(np.linspace(0, 1, 9)), 1)
    if not np.isfinite(roots).any():
        raise InputError(f"{value:g} {variable.also['unit']} is off the chart. Check it, or widen the range.")
    return float(np.nanmin(roots))


def _root_name(name: str, index: int) -> str:
    return f"{name}_{index + 1}" if index else name


def _sought(context: SolveContext) -> dict[str, Flags]:
    """For each variable, the cases in which it alone is missing."""
    missing = np.sum([np.isnan(values) for values in context.cases.values()], axis=0)
    context.refuse(missing != 1, f"Give all but one of {', '.join(context.cases)}: the chart finds that one.")
    return {name: own for name, values in context.cases.items() if (own := np.isnan(values) & (missing == 1)).any()}


def _exact(design: Design, context: SolveContext) -> Values:
    relation, results = design.relation, {}
    for name, own in _sought(context).items():
        roots = np.full((len(own), 3), np.nan)
        found = relation.solve(
            name, picked({other: values for other, values in context.cases.items() if other != name}, own)
        )
        roots[own, : found.shape[1]] = found
        results[name] = np.where(own, roots[:, 0], context[name])
        results |= {_root_name(name, k): roots[:, k] for k in (1, 2) if np.isfinite(roots[:, k]).any()}
    for name, variable in relation.variables.items():
        covers = f"which covers {variable.low:.6g} to {variable.high:.6g}".replace("{", "")
        context.refuse(
            np.isfinite(context[name]) & ~variable.holds(context[name]),
            f"{name} = {{:.6g}} is off the chart, {covers}. Check it, or widen the range.",
            context[name],
        )
    for name, variable in ((name, each) for name, each in relation.variables.items() if name in results):
        context.refuse(
            np.isnan(results[name]),
            f"No value of {name} from {variable.low:.6g} to {variable.high:.6g} satisfies the equation. "
            "Check the values, or widen its range.",
        )
    return results


def _work(design: Design, context: SolveContext) -> Values:
    exact, results = _exact(design, context), {}
    for name, own in _sought(context).items():
        for key in (key for key in (_root_name(name, k) for k in range(3)) if key in exact):
            results[key], present = exact[key].copy(), own & np.isfinite(exact[key])
            reading = design.form.read(
                picked({**context.cases, name: exact[key]}, present),
                name,
                context.chart(CHART_NAME).measured,
                context.hand,
            )
            results[key][present], vague = reading.values, np.zeros(len(own), dtype=bool)
            vague[present] = ~(reading.gain < 10 * MOST_GAIN)
            context.refuse(
                vague,
                f"Here the chart's lines meet too flatly to give {name}, which is {{:.6g}}. Try nearby values.",
                exact[key],
            )
            for text, trace in reading.steps if key == name else reading.steps[-1:]:
                context.tell(
                    text if key == name else f"{say('There is another answer.')} {text}", CHART_NAME, PART, trace
                )
    return results
