"""The instruments of an equation's chart: a procedure for each variable that it can find."""

from pkgutil import resolve_name

from nomograms.claims.instruments.procedure import Instruments, Procedure
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.variables import field_of, results_of
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.relation import Relation
from nomograms.formula.sheet.example import Example, example_for
from nomograms.formula.stored.design import Design
from nomograms.language import say

_ALIGNMENT_FORMS = ("parallel", "n", "concurrent", "curved", "fitted", "chain", "grid")
# By the name of a form, its FormInstruments as "module:class" in this package.
BY_FORM = {
    **dict.fromkeys(_ALIGNMENT_FORMS, "alignment:AlignmentInstruments"),
    **dict.fromkeys(("rule", "disc"), "kits:KitInstruments"),
    "adjacent": "adjacent:AdjacentInstruments",
    "points": "points:PointsInstruments",
    "network": "network:NetworkInstruments",
}


def instruments_for(problem: Problem, design: Design, sheet: MeasuredSheet) -> Instruments:
    """The page opens with the inputs of the sheet's example, and finds the result."""
    if design.form.name not in BY_FORM:
        return Instruments(())
    own: FormInstruments = resolve_name(f"{__package__}.{BY_FORM[design.form.name]}")(design, sheet)
    relation = design.relation
    example = example_for(problem, design)
    procedures = [
        _procedure(relation, unknown, construction, example)
        for unknown in (relation.result, *relation.inputs)
        if (construction := own.construction(unknown))
    ]
    return Instruments(procedures, own.fixed, own.bench, own.view, own.for_step)


def _procedure(relation: Relation, unknown: str, construction: Construction, example: Example) -> Procedure:
    sought = relation.variables[unknown]
    given = [variable for variable in relation.variables.values() if variable is not sought]
    title = say("Find {name}", name=sought.shown)
    return Procedure(
        f"{title}: {sought.label}" if sought.label else title,
        [field_of(variable, float(example.cases[variable.name][0])) for variable in given],
        construction.moves,
        [*results_of(relation, unknown, construction), *construction.extras],
        construction.refusals,
        finds=unknown,
        doubts=construction.doubts,
    )
