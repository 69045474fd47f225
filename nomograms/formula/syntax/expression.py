"""An expression as a checked tree. It is evaluated by walking it; no text is ever executed."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.syntax.functions import FUNCTIONS, STORED_FUNCTIONS, Function
from nomograms.structs import replace

Values = Mapping[str, Floats]


def _comparison(holds: Function) -> Function:
    """A comparison that gives 1 or 0, and NaN where a side has no value."""
    return lambda left, right: np.where(np.isnan(left) | np.isnan(right), np.nan, holds(left, right))


COMPARISONS = {
    "<": _comparison(np.less),
    "<=": _comparison(np.less_equal),
    ">": _comparison(np.greater),
    ">=": _comparison(np.greater_equal),
    "=": _comparison(np.equal),
    "!=": _comparison(np.not_equal),
}
# The kinds of node that stand only in the first argument of an if.
CONDITIONS: dict[str, Function] = {**COMPARISONS, "and": np.minimum, "or": np.maximum}
_OPERATORS: dict[str, Function] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_OPERATIONS: dict[str, Function] = {"neg": np.negative, **_OPERATORS, **CONDITIONS, **FUNCTIONS, **STORED_FUNCTIONS}


class Operators(NamedTuple):
    """An operator and its inverse."""

    direct: str
    inverse: str


SUM = Operators("+", "-")
PRODUCT = Operators("*", "/")


class Member(NamedTuple):
    """A term of a sum with its sign, or a factor of a product with its power."""

    sign: int
    node: "Node"


class Node(Struct, frozen=True, dict=True):
    """An expression. `kind` is "number", "name", "neg", an operator or a function. Call it to evaluate it."""

    kind: str
    parts: tuple["Node", ...] = ()
    value: float = 0.0
    name: str = ""

    @cached_property
    def names(self) -> frozenset[str]:
        """The variables in it."""
        if self.name:
            return frozenset([self.name])
        return frozenset(name for part in self.parts for name in part.names)

    def __call__(self, values: Values) -> Floats:
        if not self.parts:
            return floats(values[self.name] if self.name else self.value)
        return floats(_OPERATIONS[self.kind](*[part(values) for part in self.parts]))

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in the order in which they are written."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def with_names(self, stand_ins: Mapping[str, "Node"]) -> "Node":
        """The expression with other expressions in place of some of its variables."""
        if self.name in stand_ins:
            return stand_ins[self.name]
        return replace(self, parts=tuple(part.with_names(stand_ins) for part in self.parts))

    def members(self, operators: Operators, sign: int = 1) -> list[Member]:
        """A sum or a product as a flat list."""
        if self.kind not in operators:
            return [Member(sign, self)]
        first, second = self.parts
        second_sign = sign if self.kind == operators.direct else -sign
        return first.members(operators, sign) + second.members(operators, second_sign)

    def source(self) -> str:
        """Text that parses back to this tree."""
        if not self.parts:
            return self.name or f"({self.value!r})"
        parts = [part.source() for part in self.parts]
        if self.kind in _OPERATORS:
            return f"({parts[0]}{self.kind}{parts[1]})"
        if self.kind in CONDITIONS:
            return f"({parts[0]} {self.kind} {parts[1]})"
        return f"(-{parts[0]})" if self.kind == "neg" else f"{self.kind}({'; '.join(parts)})"


def constant(value: float) -> Node:
    return Node("number", value=float(value))


def named(name: str) -> Node:
    return Node("name", name=name)


def applied(kind: str, *parts: Node) -> Node:
    return Node(kind, parts)


def joined(members: Sequence[Member], operators: Operators) -> Node:
    """The sum or product of members. If all their signs are negative, it is the negative or reciprocal of that."""
    first, *others = sorted(members, key=lambda member: -member.sign)
    whole = first.node
    for member in others:
        operator = operators.direct if member.sign == first.sign else operators.inverse
        whole = applied(operator, whole, member.node)
    return whole


def names_of(sides: Sequence[Node]) -> list[str]:
    """The variables of an equation, in the order in which they are written."""
    return list(dict.fromkeys(node.name for side in sides for node in side.walk() if node.name))
