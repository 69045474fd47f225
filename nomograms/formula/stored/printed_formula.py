"""Reading the formula at the head of a sheet back, as a reader would, and setting it against the chart's cases."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from itertools import product

import numpy as np

from nomograms.claims.words import Said
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.maths.linear import formulas_in, parsed, without_formulas
from nomograms.drawing.text.numbers import NUMBER, PrintedNumber
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node, Values, applied, constant, named
from nomograms.formula.syntax.parser import parse_expression
from nomograms.formula.syntax.reading import read_sides
from nomograms.formula.syntax.symbols import printed_name
from nomograms.formula.syntax.tokens import NAME

_UNSIGNED_NUMBER = rf"(?<![\w′])(?=\d){NUMBER}"
_SAME_SHARE = 1e-6  # of the result's range: far below what can be read, and far above a printed number's rounding
_LEAST_AGREEING = 0.9  # of the cases; at a pole the comparison itself fails
_FLAT = 1e-7

Fold = Callable[[str], str]


def states_equation(said: Said, relation: Relation, cases: Values) -> bool:
    """Whether the sheet has an equation that gives these cases' results, with the constants as printed."""
    text = "\n".join(said.paragraphs)
    if formulas := formulas_in(text):
        readings = [partial(_typeset_residual, formula, without_formulas(text)) for formula in formulas]
    else:
        readings = [
            partial(_linear_residual, paragraph, text.replace(paragraph, ""))
            for paragraph in said.paragraphs
            if paragraph.count("=") == 1
        ]
    # Outlines cannot tell A from Alpha, so a name may have been read as its double.
    for read, fold in product(readings, (str, said.alike)):
        with suppress(ValueError, LookupError, InputError):
            if _holds(read(relation.variables, fold), relation, cases):
                return True
    return False


def states_signature(said: Said, relation: Relation) -> bool:
    """Whether the sheet reads "result = f(inputs)", which is all that is printed of a Python function."""
    text = said.alike("\n".join(said.paragraphs))
    for formula in formulas_in(text) or text.split("\n"):
        signature = re.fullmatch(r"(.*)=f\((.*)\)", re.sub(r"[\s{}]", "", formula))
        if not signature:
            continue
        shown_as = {
            name: {*_spellings(name, said.alike), said.alike(own.shown)} for name, own in relation.variables.items()
        }
        inputs = set(signature[2].split(","))
        if signature[1] in shown_as[relation.result] and all(shown_as[name] & inputs for name in relation.inputs):
            return True
    return False


def _spellings(name: str, fold: Fold) -> set[str]:
    """A name as it was typed, and as it is typeset."""
    return {fold(name), fold("_".join(filter(None, printed_name(name))))}


def _holds(printed: Node, relation: Relation, cases: Values) -> bool:
    """Whether a residual is zero in the cases, measured by how far the result would have to move."""
    slopes = relation.slopes(cases, printed)
    # At a double root the result has no slope, and the steepest variable stands in for it.
    steepest = np.abs(floats(list(slopes.values()))).max(axis=0)
    slope = np.abs(slopes[relation.result])
    error_shares = np.abs(printed(cases)) / np.where(slope < _FLAT * steepest, steepest, slope)
    return bool(np.mean(floats(error_shares) < _SAME_SHARE) >= _LEAST_AGREEING)


def _stated_constants(text: str) -> dict[str, Node]:
    """The first value that a text gives each name."""
    stated = re.findall(rf"(?<![\w′])({NAME}) = ({NUMBER})", text)
    return {name: constant(PrintedNumber.read(number).value) for name, number in reversed(stated)}


def _typeset_residual(formula: str, other_text: str, variables: Mapping[str, Variable], fold: Fold) -> Node:
    """The left side less the right. A name that is no variable has the value that the other text gives it."""
    constants = _stated_constants(other_text)
    meanings: dict[str, Node] = {}
    for group in (constants, {name: named(name) for name in variables}):
        meanings |= {spelling: node for name, node in group.items() for spelling in _spellings(name, fold)}
    meanings |= {fold(own.shown): named(name) for name, own in variables.items()}
    meanings |= {fold(name): named(name) for name in variables}  # where two names would look alike, both are as typed
    sides = read_sides(parsed(formula), lambda name: meanings.get(fold("_".join(filter(None, name)))))
    return applied("-", *sides)


def _linear_residual(formula: str, other_text: str, variables: Collection[str], fold: Fold) -> Node:
    """The same for the one line of text in which the first release printed its formula."""
    meanings = _stated_constants(fold(other_text)) | {fold(name): named(name) for name in variables}
    source = re.sub(_UNSIGNED_NUMBER, lambda number: f"({PrintedNumber.read(number[0]).value!r})", fold(formula))
    sides = (parse_expression(side, meanings, is_stored=True) for side in _squeezed(source).split("="))
    return applied("-", *sides).with_names(meanings)


def _squeezed(text: str) -> str:
    return re.sub(r"\s", "", text)
