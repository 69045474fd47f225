"""Reading the formula at the head of a sheet back, as a reader would, and setting it against the chart's cases."""

import re
from collections.abc import Callable, Collection, Sequence

import numpy as np

from nomograms.claims.words import Said
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.text.numbers import NUMBER, PrintedNumber
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.syntax.expression import Node, Values, applied, constant
from nomograms.formula.syntax.parser import parse_expression
from nomograms.formula.syntax.tokens import NAME

_UNSIGNED_NUMBER = re.compile(rf"(?<![\w′])(?=\d){NUMBER}")
_SAME_SHARE = 1e-6  # of the result's range: far below what can be read, and far above a printed number's rounding
_LEAST_AGREEING = 0.9  # of the cases; at a pole or a double root the comparison itself fails


def states_equation(said: Said, relation: Relation, cases: Values) -> bool:
    """Whether some paragraph is an equation that gives these cases' results, with the constants as printed."""
    for index, paragraph in enumerate(said.paragraphs):
        if paragraph.count("=") != 1:
            continue
        others = [*said.paragraphs[:index], *said.paragraphs[index + 1 :]]
        # Outlines cannot tell A from Alpha, so a name may have been read as its double.
        for fold in (str, said.alike):
            if _holds(paragraph, others, fold, relation, cases):
                return True
    return False


def states_signature(said: Said, relation: Relation) -> bool:
    """Whether some paragraph reads "result = f(inputs)", which is all that is printed of a Python function."""
    inputs = {said.alike(name) for name in relation.inputs}
    pattern = re.escape(said.alike(relation.result)) + r"=f\((.*)\)"
    matches = (re.fullmatch(pattern, _squeezed(said.alike(paragraph))) for paragraph in said.paragraphs)
    return any(match and inputs <= set(match[1].split(",")) for match in matches)


def _holds(formula: str, others: Sequence[str], fold: Callable[[str], str], relation: Relation, cases: Values) -> bool:
    names = {fold(name): name for name in relation.variables}
    try:
        printed = _residual(fold(formula), fold("\n".join(others)), names)
    except InputError:
        return False
    if not printed.names <= names.keys():
        return False

    def residual(values: Values) -> np.ndarray:
        return printed({folded: values[name] for folded, name in names.items()})

    error_shares = np.abs(residual(cases) / relation.slopes(cases, residual)[relation.result])
    return bool(np.mean(floats(error_shares) < _SAME_SHARE) >= _LEAST_AGREEING)


def _residual(formula: str, other_text: str, variables: Collection[str]) -> Node:
    """The left side less the right. A name that is no variable has the value that the other text gives it."""
    source = _squeezed(_UNSIGNED_NUMBER.sub(lambda number: f"({PrintedNumber.read(number[0]).value!r})", formula))
    constants = {}
    for name in set(re.findall(NAME, formula)) - set(variables):
        if stated := re.search(rf"(?<![\w′]){re.escape(name)} = ({NUMBER})", other_text):
            constants[name] = constant(PrintedNumber.read(stated[1]).value)
    sides = (parse_expression(side, [*variables, *constants], is_stored=True) for side in source.split("="))
    return applied("-", *sides).with_names(constants)


def _squeezed(text: str) -> str:
    return re.sub(r"\s", "", text)
