"""Solving a user's equation on its chart, for whichever variable is missing."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import Output, Task
from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.scales.pieces import fixed_ticks
from nomograms.errors import InputError
from nomograms.formula.forms.form import MOST_GAIN, PART, Reading
from nomograms.formula.problem.graduation_options import level_value
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.values import parse_value
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.second_graduation import conversion_of
from nomograms.formula.stored.design import CHART_NAME, Design
from nomograms.formula.syntax.expression import Values
from nomograms.formula.syntax.printing import printed_equation, printed_signature
from nomograms.inputs.settings import Setting
from nomograms.language import localized, say

MOST_ROOTS = 3
_ROUNDING = 1e-9  # of a residual's size at the ends of a range
_VAGUEST_GAIN = 10 * MOST_GAIN  # a poor reading is still given, as the exact value stands beside it


def task_for(design: Design) -> Task:
    relation = design.relation
    inputs = [
        Setting(name, variable.label, partial(_value, variable), unit=variable.unit, name_of=variable.quantity.level_at)
        for name, variable in relation.variables.items()
    ]
    return Task(
        relation.result,
        "",
        (CHART_NAME,),
        inputs,
        [*_outputs(relation), *design.form.extra_outputs()],
        partial(_exact, design),
        partial(_work, design),
        optional=list(relation.variables),
        picture=lambda context, _: _leaflet(design, context),
    )


def _leaflet(design: Design, context: SolveContext) -> Leaflet | None:
    relation = design.relation
    result = relation.variables[relation.result]
    title = design.form.default_title(result)
    formula = printed_equation(relation.sides) if relation.sides else printed_signature(result.name, relation.inputs)
    return design.form.leaflet(title, localized(formula), context.steps)


def _outputs(relation: Relation) -> Iterator[Output]:
    """One for each root that each variable can have."""
    for name, variable in relation.variables.items():
        with np.errstate(all="ignore"):
            _, most_roots = root_counts(relation, name)
        unit = variable.unit or ("°" if variable.angle else "")
        for index in range(max(1, most_roots)):
            yield Output(root_name(name, index), unit, variable.label, None, finds=name, may_lack=index > 0)


def root_name(name: str, index: int) -> str:
    return f"{name}_{index + 1}" if index else name


def _value(variable: Variable, typed: object) -> float:
    """A number, or a value as the sheet prints it: in either unit, in per cent, or as a named mark."""
    if variable.levels:
        return level_value(variable.levels, typed, variable.unit)
    if not isinstance(typed, str):
        return parse_value(typed)
    text = typed.strip()
    if text in variable.marks:
        return variable.marks[text]
    other_unit = variable.also.get("unit", "") if variable.also else ""
    from_unit: dict[str, Callable[[float], float]] = {other_unit: partial(_from_other_unit, variable)}
    if variable.format == "percent":
        from_unit["%"] = lambda percent: percent / 100
    if not variable.angle:
        from_unit[variable.unit] = float
    from_unit[""] = float
    unit = max((unit for unit in from_unit if text.endswith(unit)), key=len)
    try:
        number = parse_value(text, unit or variable.quantity.unit)
    except InputError as error:
        units = " or ".join(filter(None, (variable.unit, other_unit)))
        raise InputError(f"{error} The chart takes {units}." if units else str(error)) from None
    return from_unit[unit](number)


def _from_other_unit(variable: Variable, value: float) -> float:
    assert variable.also
    convert = conversion_of(variable)
    roots = all_roots(lambda own, _: convert(own) - value, variable.at(np.linspace(0, 1, 9)), 1)
    if not np.isfinite(roots).any():
        raise InputError(f"{value:g} {variable.also['unit']} is off the chart. Check it, or widen the range.")
    return float(np.nanmin(roots))


def _sought(context: SolveContext) -> dict[str, Flags]:
    """For each variable that is sought, the cases in which it alone is missing."""
    is_missing = {name: np.isnan(values) for name, values in context.cases.items()}
    lacks_one = np.sum(list(is_missing.values()), axis=0) == 1
    context.refuse(~lacks_one, f"Give all but one of {', '.join(context.cases)}: the chart finds that one.")
    return {name: flags & lacks_one for name, flags in is_missing.items() if (flags & lacks_one).any()}


def _exact(design: Design, context: SolveContext) -> Values:
    """The roots of the equation, by their names."""
    relation = design.relation
    results = {}
    for name, is_sought in _sought(context).items():
        known = {other: values[is_sought] for other, values in context.cases.items() if other != name}
        if obstacle := design.form.obstacle_to(name):
            context.refuse(is_sought, obstacle)
        _refuse_shared_marks(design, context, name, is_sought)
        found = relation.solve(name, known)
        roots = np.full((len(is_sought), MOST_ROOTS), np.nan)
        roots[is_sought, : found.shape[1]] = found
        results[name] = np.where(is_sought, roots[:, 0], context[name])
        for index in range(1, MOST_ROOTS):
            if np.isfinite(roots[:, index]).any():
                results[root_name(name, index)] = roots[:, index]
    _refuse_off_chart(design, context, results)
    return results | _exact_extras(design, {**context.cases, **results})


def _exact_extras(design: Design, cases: Values) -> dict[str, Floats]:
    """Further results by their equations, and the rest by the chart's laws. One that no case has is left out."""
    if not design.form.extra_outputs():
        return {}
    extras = dict(design.form.read(cases, design.relation.result, None, Hand()).extras)
    for further in design.relation.further:
        extras[further.result] = further.solve(further.result, {name: cases[name] for name in further.inputs})[:, 0]
    return {name: values for name, values in extras.items() if np.isfinite(values).any()}


def _refuse_shared_marks(design: Design, context: SolveContext, name: str, is_sought: Flags) -> None:
    """Where the answer is a mark that many values share, name them all."""
    relation = design.relation
    shown = design.relation.variables[name].shown
    scales = [scale for scale in design.form.part.scales if scale.quantity.symbol == shown and scale.runs]
    ticks = [tick for scale in scales for tick in fixed_ticks(scale)]
    if not ticks:
        return
    variable = relation.variables[name]
    size = sum(np.abs(relation.residual({**context.cases, name: floats(end)})) for end in (variable.low, variable.high))
    for tick in ticks:
        if tick.run.low < tick.run.high:
            holds = np.abs(relation.residual({**context.cases, name: floats(tick.value)})) <= _ROUNDING * size
            cause = f"{name} has no single value: all of {tick.label(variable.quantity)} share a mark and fit."
            context.refuse(is_sought & holds, f"{cause} Take any of them.")


def _refuse_off_chart(design: Design, context: SolveContext, results: Values) -> None:
    relation = design.relation
    ranges = {name: f"{each.low:.6g} to {each.high:.6g}" for name, each in relation.variables.items()}
    for name, variable in relation.variables.items():
        cure = design.cuts.get(name, "Check it, or widen the range.").replace("{", "{{").replace("}", "}}")
        message = f"{name} = {{:.6g}} is off the chart, which covers {ranges[name]}. {cure}"
        context.refuse(np.isfinite(context[name]) & ~variable.holds(context[name]), message, context[name])
    for name in relation.variables:
        if name in results:
            cause = f"No value of {name} from {ranges[name]} satisfies the equation."
            context.refuse(np.isnan(results[name]), f"{cause} Check the values, or widen its range.")


def _work(design: Design, context: SolveContext) -> Values:
    """The same roots as the chart gives them."""
    exact = _exact(design, context)
    results: dict[str, Floats] = {}
    for name, is_sought in _sought(context).items():
        for index in range(MOST_ROOTS):
            root = root_name(name, index)
            if root not in exact:
                continue
            has_root = is_sought & np.isfinite(exact[root])
            reading = _read(design, context, name, exact[root], has_root)
            results[root] = exact[root].copy()
            results[root][has_root] = reading.values
            if index == 0:
                for extra in reading.extras.keys() & exact.keys():
                    results.setdefault(extra, exact[extra].copy())[has_root] = reading.extras[extra]
                for move in reading.moves:
                    context.tell(move.text, CHART_NAME, PART, move.trace, move.pose)
            else:  # only the last move differs
                last = reading.moves[-1]
                context.tell(f"{say('There is another answer.')} {last.text}", CHART_NAME, PART, last.trace)
    return results


def _read(design: Design, context: SolveContext, name: str, roots: Floats, has_root: Flags) -> Reading:
    """Read one root in the cases that have it, and refuse those in which the chart is too vague."""
    cases = picked({**context.cases, name: roots}, has_root)
    reading = design.form.read(cases, name, context.chart(CHART_NAME).measured, context.hand)
    is_vague = np.zeros(len(roots), dtype=bool)
    is_vague[has_root] = ~(reading.gain < _VAGUEST_GAIN)
    message = f"Here the chart's lines meet too flatly to give {name}, which is {{:.6g}}. Try nearby values."
    context.refuse(is_vague, message, roots)
    return reading
