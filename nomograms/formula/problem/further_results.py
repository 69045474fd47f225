"""Several results on one chart: equations that follow the first, as in `lp = a + b; risk = 1 / (1 + exp(-lp))`."""

import re
from collections.abc import Mapping, Sequence

from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node
from nomograms.formula.syntax.parser import parse_equation
from nomograms.formula.syntax.tokens import LONGEST, NAME

MOST_RESULTS = 6
_MOST_NODES = 900  # of a result, once the earlier ones are written out in it
_SEPARATOR = re.compile(rf"[;\n](?=[^\S\n]*{NAME} *=(?!=))|;(?=\s*(?:\n|$))")

Sides = tuple[Node, Node]


def parse_equations(text: str, given_names: Sequence[str]) -> list[Sides]:
    """One equation, or several that are parted by semicolons or line breaks. Each may use the results before it."""
    texts = _parted(text)
    check_result_count(len(texts))
    equations: list[Sides] = []
    for each in texts:
        earlier = [left.name for left, _ in equations]
        left, right = parse_equation(each, [*given_names, *earlier])
        if len(texts) > 1 and (not left.name or left.name in {*earlier, *right.names}):
            raise InputError(
                "With several equations, each must have a new result alone on its left. "
                "Write them like lp = a + b; risk = 1/(1 + exp(-lp))."
            )
        equations.append((left, right))
    return equations


def check_result_count(count: int) -> None:
    if count > MOST_RESULTS:
        raise InputError(f"There are {count} results, and the limit is {MOST_RESULTS}. Leave some out.")


def _parted(text: str) -> list[str]:
    """Within brackets, a semicolon parts the arguments of a function."""
    if len(text) > MOST_RESULTS * LONGEST:
        return [text]  # which the parser refuses
    parts = []
    start = 0
    for separator in _SEPARATOR.finditer(text):
        before = text[start : separator.start()]
        if "=" in before and sum(map(before.count, "([{")) == sum(map(before.count, ")]}")):
            parts.append(before)
            start = separator.end()
    return [*parts, text[start:]] if text[start:].strip() or not parts else parts


def further_relations(first: Relation, equations: Sequence[Sides], results: Mapping[str, Variable]) -> list[Relation]:
    """Each later equation, with the results before it written out, so that it has the inputs alone."""
    inputs = {name: first.variables[name] for name in first.inputs}
    written_out = {first.result: first.sides[1]}
    relations = []
    for left, right in equations:
        formula = written_out[left.name] = right.with_names(written_out)
        if stray := sorted(formula.names ^ first.sides[1].names):
            raise InputError(
                f"{left.name} and {first.result} cannot share one total, as only one of them depends on {stray[0]}. "
                f"Write {left.name} as a formula of {first.result}, or draw a chart for each."
            )
        if next((True for count, _ in enumerate(formula.walk()) if count > _MOST_NODES), False):
            raise InputError(f"The formula of {left.name} repeats the results before it too often. Simplify it.")
        relations.append(Relation.of_sides({**inputs, left.name: results[left.name]}, left.name, left, formula))
    return relations
