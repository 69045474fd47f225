"""The alignment charts for more than three variables: a chain of blocks, of which one may have a grid."""

from collections.abc import Iterator
from functools import partial

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.alignment.chains import chained
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.alignment.trials import in_a_row, trials_for
from nomograms.formula.forms.candidates import Brief, Candidate
from nomograms.formula.forms.form import EXACT_MM, worst_error_mm
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.search.splitting import entangled, split

_TRUE_MM = EXACT_MM / 2  # leaves room for the chart to grow, and for cases that were not tried
_HALF_THE_CASES = 0.5
_MIDDLE_SHARES = floats([0.4, 0.6])  # of a range, between which a value to fix is suggested

from_json = AlignmentChart.from_json


def candidates(brief: Brief) -> Iterator[Candidate]:
    relation = brief.relation
    root = split(relation, set(relation.variables))
    if not root:
        raise _entangled_error(brief)
    name = "grid" if any(block.kind == "grid" for block in in_a_row(root)) else "chain"
    faults = []
    is_found = False
    for trial in trials_for(root, brief.page.box_mm()[0]):
        try:
            chart = AlignmentChart(name, chained(trial, brief.page.box_mm(trial.is_turned)))
        except NoRoomError as fault:
            faults.append(fault)
            continue
        if worst_error_mm(chart, relation, brief.some_cases, _HALF_THE_CASES) <= _TRUE_MM:
            is_found = True
            yield Candidate(partial(chart.at_size, asked=brief.problem.relation.variables), trial.is_turned)
    if not is_found:
        raise faults[0] if faults else _entangled_error(brief)


def _entangled_error(brief: Brief) -> InputError:
    """The error that names the variables which cannot be split, and values to fix with which the rest can."""
    names = entangled(brief.relation)
    fixed = _values_to_fix(brief, names)
    settings = " ".join(f"{name}={value:g}" for name, value in fixed.items())
    return InputError(
        f"The equation cannot be split into linked charts: {', '.join(names[:-1])} and {names[-1]} are entangled. "
        f"Fixing {'one' if len(fixed) == 1 else 'some'} of them gives a chart: put {settings} in place of the range."
    )


def _values_to_fix(brief: Brief, entangled_names: list[str]) -> dict[str, float]:
    """Fix one input after another, the entangled ones first, until what is left has a chart."""
    asked = brief.problem.relation.variables
    left = brief.relation
    fixed: dict[str, float] = {}
    while True:
        values = {
            name: _round_middle(left.variables[name])
            for name in (*entangled_names[::-1], *left.inputs)
            if name in left.inputs and asked[name].has_range
        }
        for name, value in values.items():
            if _has_chart(left.fixing(name, value)):
                return {**fixed, name: value}
        name = next(iter(values))
        fixed[name] = values[name]
        left = left.fixing(name, values[name])


def _has_chart(relation: Relation) -> bool:
    return len(relation.variables) <= 3 or split(relation, set(relation.variables)) is not None


def _round_middle(variable: Variable) -> float:
    return float(variable.quantity.steps.roundest(*variable.at(_MIDDLE_SHARES).tolist()))
