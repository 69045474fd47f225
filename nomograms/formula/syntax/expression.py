"""An expression as a checked tree. It is evaluated by walking it; no text is ever executed."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.steps import DECIMAL, exact

Values = Mapping[str, Floats]
Function = Callable[[Floats], Floats]


def _in_degrees(function: Function) -> Function:
    return lambda angle: function(np.radians(angle))


def _to_degrees(function: Function) -> Function:
    return lambda ratio: np.degrees(function(ratio))


FUNCTIONS: dict[str, Function] = {
    **{name: getattr(np, name) for name in ("sqrt", "cbrt", "exp", "log10", "log2", "abs")},
    "ln": np.log,
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"{name}d": _in_degrees(getattr(np, name)) for name in ("sin", "cos", "tan")},
    **{f"a{name}d": _to_degrees(getattr(np, f"arc{name}")) for name in ("sin", "cos", "tan")},
    "cot": lambda angle: 1 / np.tan(angle),
    "cotd": lambda angle: 1 / np.tan(np.radians(angle)),
}
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_BINDING = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
_SYMBOLS = {math.pi: "π", math.e: "e"}


@dataclass(frozen=True)
class Node:
    """`kind` is "number", "name", "neg", an operator or a function."""

    kind: str
    parts: tuple["Node", ...] = ()
    value: float = 0.0
    name: str = ""

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset([self.name] if self.name else (name for part in self.parts for name in part.names))

    def __call__(self, values: Values) -> Floats:
        if not self.parts:
            return floats(values[self.name] if self.name else self.value)
        parts = [part(values) for part in self.parts]
        if len(parts) == 2:
            return floats(_OPERATORS[self.kind](*parts))
        return -parts[0] if self.kind == "neg" else FUNCTIONS[self.kind](parts[0])

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def with_names(self, stand_ins: Mapping[str, "Node"]) -> "Node":
        if self.name in stand_ins:
            return stand_ins[self.name]
        return replace(self, parts=tuple(part.with_names(stand_ins) for part in self.parts))

    def terms(self, join: str, part: str, sign: int = 1) -> list[tuple[int, "Node"]]:
        """A sum ("+", "-") or a product ("*", "/") as a flat list, each member with its sign or power."""
        if self.kind not in (join, part):
            return [(sign, self)]
        first, second = self.parts
        return first.terms(join, part, sign) + second.terms(join, part, sign if self.kind == join else -sign)

    def source(self) -> str:
        """Text that parses back to this tree."""
        if not self.parts:
            return self.name or f"({self.value!r})"
        first, *second = (part.source() for part in self.parts)
        if second:
            return f"({first}{self.kind}{second[0]})"
        return f"(-{first})" if self.kind == "neg" else f"{self.kind}({first})"

    def shown(self, raising: bool = False) -> str:
        """As it is printed. With `raising`, an exponent stands in ^{ } for the typesetter to lift."""
        if not self.parts:
            return self.name or _SYMBOLS.get(self.value) or DECIMAL.write(exact(self.value))
        first, last = self.parts[0], self.parts[-1]
        if self.kind == "neg":
            return "−" + first._within(2, raising)
        if self.kind == "^":
            exponent = last.shown().replace(" ", "")
            if exponent in ("2", "3"):
                return first._within(4, raising) + "²³"[int(exponent) - 2]
            return first._within(4, raising) + (f"^{{{exponent}}}" if raising else "^" + last._within(4, False))
        if self.kind in FUNCTIONS:
            return "√" + first._within(4, raising) if self.kind == "sqrt" else f"{self.kind}({first.shown(raising)})"
        binding = _BINDING[self.kind]
        sign = {"-": "−", "*": "·"}.get(self.kind, self.kind)
        start = first.shown(raising) if first.kind == "neg" else first._within(binding, raising)
        return f"{start} {sign} {last._within(binding + (self.kind in '-/' or last.kind == 'neg'), raising)}"

    def _within(self, binding: int, raising: bool) -> str:
        text = self.shown(raising)
        own = 3 if self.kind == "sqrt" else _BINDING.get(self.kind, 4)
        if self.kind == "number":  # it may be written with a sign, or as a product with a power of ten
            own = 1 if self.value < 0 else 2 if "·" in text else own
        return text if own >= binding else f"({text})"


def constant(value: float) -> Node:
    return Node("number", value=float(value))


def named(name: str) -> Node:
    return Node("name", name=name)


def applied(kind: str, *parts: Node) -> Node:
    return Node(kind, parts)


def joined(terms: list[tuple[int, Node]], join: str, part: str) -> Node:
    """The reverse of `Node.terms`."""
    (sign, whole), *others = sorted(terms, key=lambda term: -term[0])
    for other_sign, other in others:
        whole = applied(join if other_sign == sign else part, whole, other)
    return whole


def names_of(sides: Sequence[Node]) -> list[str]:
    """In the order in which they are written."""
    return list(dict.fromkeys(node.name for side in sides for node in side.walk() if node.name))
