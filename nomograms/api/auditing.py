"""Auditing scales that another program drew."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from nomograms.api.request import Source
from nomograms.api.verifying import check_tolerance
from nomograms.audit.alignment import Equation
from nomograms.audit.auditing import audit
from nomograms.audit.laws import PLAIN_LAWS, Law
from nomograms.drawing.geometry.plane import Floats
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import FUNCTIONS, Node, names_of
from nomograms.formula.syntax.parser import parse_equation, parse_expression
from nomograms.reading.files import blaming, read_file
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM
from nomograms.verify.result import Verification

_LAWS_BY_NAME = {law.name: law for law in PLAIN_LAWS} | {"log": PLAIN_LAWS[1]}


def audit_file(
    file: Source,
    *,
    formula: str | None = None,
    laws: Mapping[str, str] | None = None,
    tolerance_mm: float = DEFAULT_TOLERANCE_MM,
) -> Verification:
    """Find and measure the scales of any vector PDF or SVG. A file with none that can be read raises FileError.

    `formula` is an equation in the titles of three scales. `laws` gives an expression for a title: {"f": "sqrt(f)"}.
    """
    check_tolerance(tolerance_mm)
    equation = None if formula is None else partial(_equation, formula)
    given = {title: _law(title, text) for title, text in (laws or {}).items()}
    contents = read_file(Path(file))
    with blaming(str(file)), np.errstate(all="ignore"):
        return audit(str(file), contents, tolerance_mm, given, equation)


def _law(title: str, text: str) -> Law:
    if named := _LAWS_BY_NAME.get(text.strip().casefold()):
        return named
    # The base of a logarithm only changes the scale's length.
    tree = parse_expression(text.replace("log(", "ln("), [title])
    if len(tree.names) != 1:
        raise InputError(f"The law for {title} must have one variable. Write it like {title}=sqrt(x).")
    (name,) = tree.names
    return Law(text.strip(), lambda values: tree({name: values}))


def _equation(text: str, titles: list[str]) -> Equation:
    left, right = parse_equation(text, set(titles) - {*FUNCTIONS, "log", "pi"})
    names = names_of((left, right))
    if len(names) != 3:
        raise InputError(f"The formula has {len(names)} variables. Give one for each of three scales, like P = U*I.")
    result = left.name or right.name or names[0]
    return Equation([*(name for name in names if name != result), result], partial(_roots, left, right))


def _roots(left: Node, right: Node, name: str, known: Mapping[str, Floats], low: float, high: float) -> Floats:
    variables = {other: Variable(other, values.min(), values.max()) for other, values in known.items()}
    return Relation.of_sides({**variables, name: Variable(name, low, high)}, name, left, right).solve(name, known)
