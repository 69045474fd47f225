"""The expression that a typeset formula states, as a reader takes it. This is the inverse of printing.py."""

import math
from collections.abc import Callable
from functools import cache, partial, reduce

from nomograms.drawing.maths.linear import structure_of
from nomograms.drawing.maths.tree import (
    CASES,
    GROUPING,
    RELATIONS,
    SEPARATORS,
    SUMS,
    TIMES,
    Fenced,
    Fraction,
    Function,
    Item,
    Number,
    Radical,
    Row,
    Scripted,
    Sign,
    Symbol,
    base_of,
    is_factor,
    is_sign,
    split_at,
)
from nomograms.formula.syntax.expression import COMPARISONS, Node, applied, constant
from nomograms.formula.syntax.functions import FUNCTIONS, GIVING_RADIANS, TAKING_RADIANS, argument_counts
from nomograms.formula.syntax.printing import PRINTED_BRACKETS, PRINTED_COMPARISONS, PRINTED_FUNCTIONS
from nomograms.formula.syntax.symbols import PrintedName
from nomograms.language import languages, translations

_FUNCTIONS = {name: name for name in FUNCTIONS} | {printed: name for name, printed in PRINTED_FUNCTIONS.items()}
_BRACKETS = {opening: name for name, opening in PRINTED_BRACKETS.items()}
_COMPARISONS = {sign: sign for sign in COMPARISONS} | {printed: sign for sign, printed in PRINTED_COMPARISONS.items()}
_CONSTANTS = {"π": math.pi, "e": math.e}

Meaning = Callable[[PrintedName], Node | None]  # of a name: a variable, or the value of a constant


def read_sides(row: Row, meaning_of: Meaning) -> tuple[Node, Node]:
    """The two sides of an equation, which may be followed by a remark. Raises ValueError if it is none."""
    equation, *remarks = split_at(row, ";")
    in_degrees = bool(remarks)
    if not all(_says(remark, "angles in degrees") for remark in remarks):
        raise ValueError("this is no known remark")
    left, right = map(_Reader(meaning_of, in_degrees).sum, split_at(equation, "="))
    return left, right


def name_of(item: Item) -> PrintedName | None:
    """The name that an item shows, whatever its exponent."""
    base = base_of(item)
    if not isinstance(base, Symbol | Function):
        return None
    return PrintedName(base.text, structure_of(item.lowered) if isinstance(item, Scripted) else "")


def _says(row: Row, english: str) -> bool:
    """Whether a row is these words, in any language."""
    return structure_of(row) in _wordings(english)


@cache
def _wordings(english: str) -> set[str]:
    return {translations(language).get(english, english).replace(" ", "") for language in languages()}


def _split_at_word(row: Row, english: str) -> list[Row]:
    return split_at(tuple(Sign("&") if _says((item,), english) else item for item in row), "&")


class _Reader:
    def __init__(self, meaning_of: Meaning, in_degrees: bool) -> None:
        self.meaning_of = meaning_of
        self.in_degrees = in_degrees

    def sum(self, row: Row) -> Node:
        first, *others = split_at(row, SUMS)
        signs = [item.text for item in row if isinstance(item, Sign) and item.text in SUMS]
        total = self.product(first) if first or not others else constant(0)
        for sign, term in zip(signs, others, strict=True):
            total = applied({"+": "+", "−": "-"}[sign], total, self.product(term))
        return total

    def product(self, row: Row) -> Node:
        waiting = list(row)
        factors: list[Node] = []
        while waiting:
            item = waiting.pop(0)
            if factors and is_sign(item, TIMES) and waiting:
                item = waiting.pop(0)
            function = self._function_of(item, waiting[0] if waiting else None)
            factors.append(self.call(function, item, waiting.pop(0)) if function else self.factor(item))
        if not factors:
            raise ValueError("a factor is missing")
        return reduce(partial(applied, "*"), factors)

    def _function_of(self, item: Item, following: Item | None) -> str | None:
        """A variable with a function's name is followed by a sign, if by anything."""
        name = name_of(item)
        return _FUNCTIONS.get(name.base) if name and is_factor(following) else None

    def call(self, function: str, item: Item, argument: Item) -> Node:
        is_listed = isinstance(argument, Fenced) and argument.opening == "(" and not self._are_cases(argument.body)
        if isinstance(argument, Fenced) and is_listed:
            arguments = [self.sum(part) for part in split_at(argument.body, SEPARATORS)]
        else:
            arguments = [self.factor(argument)]
        scripts = item if isinstance(item, Scripted) else Scripted(item)
        if scripts.lowered:
            arguments.append(self.sum(scripts.lowered))
        if len(arguments) not in argument_counts(function) or bool(scripts.lowered) != (function == "log"):
            raise ValueError(f"{function} has the wrong arguments")
        if function == "normcdf" and structure_of(scripts.raised) == "−1":
            return applied("norminv", *arguments)
        if self.in_degrees and function in (*TAKING_RADIANS, *GIVING_RADIANS):
            function += "d"
        return self._raised(applied(function, *arguments), scripts.raised)

    def factor(self, item: Item) -> Node:
        raised = item.raised if isinstance(item, Scripted) else ()
        if name := name_of(item):
            return self._raised(self._named(name), raised)
        match item:
            case Number(text):
                return constant(float(text.replace(" ", "").replace(",", ".")))
            case Fraction(above, below):
                return applied("/", self.whole(above), self.whole(below))
            case Radical(body, is_cubic):
                return applied("cbrt" if is_cubic else "sqrt", self.whole(body))
            case Scripted(base, ()):
                return self._raised(self.factor(base), raised)
            case Fenced(body, opening):
                return self.whole(body) if opening in GROUPING else applied(_BRACKETS[opening], self.whole(body))
        raise ValueError("this is no factor")

    def _named(self, name: PrintedName) -> Node:
        if meaning := self.meaning_of(name):
            return meaning
        if name.subscript or name.base not in _CONSTANTS:
            raise ValueError(f"{name.base} has no value")
        return constant(_CONSTANTS[name.base])

    def _raised(self, base: Node, exponent: Row) -> Node:
        return applied("^", base, self.whole(exponent)) if exponent else base

    def whole(self, row: Row) -> Node:
        """The contents of a bracket: a sum, or values with their conditions."""
        if not self._are_cases(row):
            return self.sum(row)
        *rows, last = split_at(row, ";")
        tree = self.sum(last[:-1])
        for case in reversed(rows):
            value, condition = _split_at_word(case, "if")
            tree = applied("if", self.condition(condition), self.sum(value), tree)
        return tree

    def _are_cases(self, row: Row) -> bool:
        return any(is_sign(item, ";") for item in row) and _says(row[-1:], "otherwise")

    def condition(self, row: Row) -> Node:
        for word in ("or", "and"):
            if len(parts := _split_at_word(row, word)) > 1:
                return reduce(partial(applied, word), map(self.condition, parts))
        if len(row) == 1 and isinstance(row[0], Fenced) and row[0].opening != CASES:
            return self.condition(row[0].body)
        signs = [_COMPARISONS[item.text] for item in row if isinstance(item, Sign) and item.text in RELATIONS]
        sums = [self.sum(part) for part in split_at(row, RELATIONS)]
        if not signs:
            raise ValueError("a comparison is missing")
        return reduce(partial(applied, "and"), map(applied, signs, sums, sums[1:]))
