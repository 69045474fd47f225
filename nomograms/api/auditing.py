"""Auditing scales that another program drew."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from nomograms.api.request import Source
from nomograms.api.verifying import check_tolerance
from nomograms.audit.auditing import AuditRequest, audit
from nomograms.audit.equations.alignment import Equation
from nomograms.audit.result import Audit
from nomograms.audit.scales.laws import LAWS_BY_NAME, LOGARITHMIC, Law
from nomograms.drawing.geometry.plane import Floats
from nomograms.errors import InputError, shortened
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node, applied, constant, named, names_of
from nomograms.formula.syntax.functions import FUNCTIONS
from nomograms.formula.syntax.parser import parse_equation, parse_expression
from nomograms.reading.files import blaming, read_file
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM

_FEW_ROOTS = 0.05  # of all cases; so few may be roots that were hit by chance


def audit_file(
    file: Source,
    *,
    formula: str | None = None,
    laws: Mapping[str, str] | None = None,
    scales: Mapping[str, int] | None = None,
    tolerance_mm: float = DEFAULT_TOLERANCE_MM,
) -> Audit:
    """Find and measure the scales of any vector PDF or SVG. A file with none that can be read raises FileError.

    `formula` is an equation in the titles of three scales. `scales` gives a variable a scale by its number instead:
    {"U": 1}. `laws` gives an expression for a title or a number: {"f": "sqrt(f)", "3": "ln(x)"}.
    """
    check_tolerance(tolerance_mm)
    numbers = dict(scales or {})
    given = {str(numbers.get(name, name)): _law(str(name), text) for name, text in (laws or {}).items()}
    request = AuditRequest(tolerance_mm, _equation, formula, given, numbers)
    contents = read_file(Path(file), upright=False)
    with blaming(str(file)), np.errstate(all="ignore"):
        return audit(str(file), contents, request)


def _law(title: str, text: str) -> Law:
    if known := (LAWS_BY_NAME | {"log": LOGARITHMIC}).get(text.strip().casefold()):
        return known
    # The base of a logarithm only changes the scale's length.
    tree = parse_expression(text.replace("log(", "ln("), [title] if title.isidentifier() else [])
    if len(tree.names) != 1:
        raise InputError(f"The law for {shortened(title)} must have one variable. After the = write it like sqrt(x).")
    (name,) = tree.names
    expression = "(" + tree.with_names({name: named("{x}")}).source() + ")"
    return Law(text.strip(), lambda values: tree({name: values}), expression)


def _equation(text: str, titles: Sequence[str]) -> Equation:
    left, right = parse_equation(text, set(titles) - {*FUNCTIONS, "log", "pi"})
    names = names_of((left, right))
    if len(names) != 3:
        raise InputError(f"The formula has {len(names)} variables. Give one for each of three scales, like P = U*I.")
    alone = [own.name for own, other in ((left, right), (right, left)) if own.name and own.name not in other.names]
    return Equation(names, alone[0] if alone else None, partial(_roots, left, right))


def _roots(left: Node, right: Node, name: str, known: Mapping[str, Floats], low: float, high: float) -> Floats:
    variables = {other: Variable(other, values.min(), values.max()) for other, values in known.items()}
    variables[name] = Variable(name, low, high)
    roots = Relation.of_sides(variables, name, left, right).solve(name, known)
    if np.isfinite(roots).any(axis=1).mean() > _FEW_ROOTS:
        return roots
    # A square, as in (P - U*I)^2 = 0, only touches zero. There its slope changes sign instead.
    residual = applied("-", left, right)
    nudge = constant(1e-6 * (high - low))
    below, above = (residual.with_names({name: applied(sign, named(name), nudge)}) for sign in "-+")
    turns = Relation.of_sides(variables, name, below, above).solve(name, known)
    cases = {other: values[:, None] for other, values in known.items()}
    at_turns, beside = (np.abs(residual({**cases, name: turns + shift})) for shift in (0, 1e-3 * (high - low)))
    touching = np.where(at_turns < 1e-3 * beside, turns, np.nan)
    return touching if np.isfinite(touching).sum() > np.isfinite(roots).sum() else roots
