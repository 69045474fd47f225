"""An expression as a book would write it, in the linear notation of drawing/maths/linear.py."""

import math
from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import NamedTuple

from nomograms.drawing.maths.tree import CLOSING
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.formula.syntax.expression import COMPARISONS, PRODUCT, Node, applied, constant, names_of
from nomograms.formula.syntax.functions import GIVING_DEGREES, GIVING_RADIANS, TAKING_DEGREES, TAKING_RADIANS
from nomograms.formula.syntax.symbols import printed_names
from nomograms.language import localized, say
from nomograms.structs import replace

# The names in print of the functions whose names differ there. A function of degrees prints as that of radians.
PRINTED_FUNCTIONS = {
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")},
    **{f"a{name}": f"ar{name}" for name in ("sinh", "cosh", "tanh")},
    "sign": "sgn",
    "gamma": "Γ",
    "normcdf": "Φ",
}
PRINTED_BRACKETS = {"abs": "|", "floor": "⌊", "ceil": "⌈"}
PRINTED_COMPARISONS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_POWER_ON_NAME = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")  # sin² x
_WITHOUT_BRACKETS = (*_POWER_ON_NAME, "asin", "acos", "atan", "ln", "log", "log10", "log2")  # around one letter
_LONGEST_AFTER_E = 5  # nodes in the argument of exp that is still set as a power of e
_LONGEST_EXPONENT = 50  # signs; an exponent cannot break, so a longer one goes into exp( )


class _Binding(IntEnum):
    """How tightly a part holds together in print. It needs brackets where its place asks for more."""

    CASES = 0
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


class _Printed(NamedTuple):
    text: str
    binding: _Binding

    def within(self, binding: _Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def printed_equation(sides: Sequence[Node]) -> str:
    """An equation, and after it the unit of its angles if they are in degrees."""
    printer = _Printer(names_of(sides))
    in_degrees = _is_in_degrees(sides)
    left, right = (printer.of(_in_one_unit(side, in_degrees)) for side in sides)
    if in_degrees:
        return f'{left.within(_Binding.SUM)} = {right.within(_Binding.SUM)}; "{say("angles in degrees")}"'
    return f"{left.within(_Binding.SUM)} = {right.text}"


def printed_definition(name: str, part: Node, sides: Sequence[Node]) -> str:
    """What a name stands for that was given to a part of the equation with these sides."""
    printer = _Printer({name, *part.names, *names_of(sides)})
    printed = printer.of(_in_one_unit(part, _is_in_degrees([part, *sides])))
    return f"{printer.name(name)} = {printed.within(_Binding.SUM)}"


def printed_signature(result: str, inputs: Sequence[str]) -> str:
    """All that can be printed of a Python function."""
    printer = _Printer([result, *inputs])
    return rf"{printer.name(result)} = \f({', '.join(map(printer.name, inputs))})"


def _is_in_degrees(sides: Sequence[Node]) -> bool:
    """Whether an equation has angles, and all of them in degrees."""
    kinds = {node.kind for side in sides for node in side.walk()}
    return bool(kinds & {*TAKING_DEGREES, *GIVING_DEGREES}) and not kinds & {*TAKING_RADIANS, *GIVING_RADIANS}


def _in_one_unit(node: Node, in_degrees: bool) -> Node:
    """The expression without sind and its like. Beside angles in radians, degrees are converted in plain sight."""
    node = replace(node, parts=tuple(_in_one_unit(part, in_degrees) for part in node.parts))
    if node.kind not in (*TAKING_DEGREES, *GIVING_DEGREES):
        return node
    plain = replace(node, kind=node.kind.removesuffix("d"))
    if in_degrees:
        return plain
    if node.kind in GIVING_DEGREES:
        return applied("*", applied("/", constant(180), constant(math.pi)), plain)
    return applied(plain.kind, applied("/", applied("*", constant(math.pi), node.parts[0]), constant(180)))


class _Printer:
    def __init__(self, names: Collection[str]) -> None:
        self.names = printed_names(sorted(names))
        self.has_euler = "e" not in names

    def name(self, name: str) -> str:
        base, subscript = self.names[name]
        return f"{base}_{{{subscript}}}" if subscript else base

    def of(self, node: Node) -> _Printed:
        if node.name:
            return _Printed(self.name(node.name), _Binding.ATOM)
        if node.kind == "number":
            return _number(node.value)
        if node.kind in ("+", "-"):
            return self._sum(node)
        if node.kind in (*PRODUCT, "neg"):
            return self._product(node)
        if node.kind == "^":
            return self._power(*node.parts)
        if node.kind == "log" and node.parts[1].parts:  # such a base is too much for a subscript
            return _Printed(f"({self.of(_as_quotient(node)).text})", _Binding.ATOM)
        if node.kind == "if":
            return _Printed(f"⎧{self._cases(node)}⎭", _Binding.CASES)
        return self._call(node)

    def _sum(self, node: Node) -> _Printed:
        left, right = map(self.of, node.parts)
        is_whole = node.kind == "-" or right.text.startswith("−")
        right_text = right.within(_Binding.PRODUCT if is_whole else _Binding.SUM)
        return _Printed(f"{left.within(_Binding.SUM)} {node.kind.replace('-', '−')} {right_text}", _Binding.SUM)

    def _product(self, node: Node) -> _Printed:
        """A minus before the first factor stands before the whole. A quotient is one fraction, however it nests."""
        if (positive := _without_minus(node)) is not None:
            return _Printed(f"−{self.of(positive).within(_Binding.PRODUCT)}", _Binding.SUM)
        if node.kind == "*":
            return _Printed(self._factors(_factors_of(node)), _Binding.PRODUCT)
        members = node.parts[0].members(PRODUCT)
        above = [member.node for member in members if member.sign > 0]
        below = [*(member.node for member in members if member.sign < 0), *_factors_of(node.parts[1])]
        above = [factor for factor in above if factor != constant(1)] or above[:1]
        return _Printed(f"{{{{{self._factors(above)}}}/{{{self._factors(below)}}}}}", _Binding.PRODUCT)

    def _factors(self, factors: Sequence[Node]) -> str:
        printed = list(map(self.of, factors))
        if len(factors) == 1:
            return printed[0].text
        text = printed[0].within(_Binding.PRODUCT)
        for index in range(1, len(factors)):
            following = printed[index].within(_Binding.PRODUCT)
            has_dot = self._needs_dot(factors[index - 1], text, factors[index], following)
            text += f" · {following}" if has_dot else f" {following}"
        return text

    def _needs_dot(self, left: Node, left_text: str, right: Node, right_text: str) -> bool:
        """Whether two factors could be misread side by side: as one number, one name, a call, or a mixed number."""
        if right_text[0].isdigit() or right_text[0] == "|" or right.kind == "/":
            return True
        if self._ends_in_bare_argument(left):
            return not self._is_call(right)
        if left.kind == "number" and left_text[-1] not in "πe":
            return "·" in _number(left.value).text
        return self._is_word(left) or self._is_word(right)

    def _is_word(self, node: Node) -> bool:
        """Whether it is a name of several letters or that of a function, or a power of such a name."""
        name = node.parts[0].name if node.kind == "^" else node.name
        base = self.names[name].base if name else ""
        return len(base.rstrip("′").removeprefix("Δ")) > 1 or base in PRINTED_FUNCTIONS.values()

    def _is_call(self, node: Node) -> bool:
        return (node.parts[0] if node.kind == "^" else node).kind in _WITHOUT_BRACKETS

    def _ends_in_bare_argument(self, node: Node) -> bool:
        call = node.parts[0] if node.kind == "^" else node
        return call.kind in _WITHOUT_BRACKETS and self._is_one_sign(call.parts[0])

    def _is_one_sign(self, node: Node) -> bool:
        return not node.parts and not self._is_word(node) and self.of(node).binding == _Binding.ATOM

    def _power(self, base: Node, exponent: Node) -> _Printed:
        raised = f"^{{{self.of(exponent).within(_Binding.SUM)}}}"
        if sum(sign not in "{} " for sign in raised) > _LONGEST_EXPONENT:
            factor = exponent if base == constant(math.e) else applied("*", exponent, applied("ln", base))
            return _Printed(f"exp({self.of(factor).text})", _Binding.POWER)
        if base.kind in _POWER_ON_NAME and exponent.kind == "number" and exponent.value in range(2, 10):
            return _Printed(f"{self._function_name(base)}{raised}{self._arguments(base)}", _Binding.PRODUCT)
        return _Printed(self.of(base).within(_Binding.ATOM) + raised, _Binding.POWER)

    def _call(self, node: Node) -> _Printed:
        argument = node.parts[0]
        if node.kind in PRINTED_BRACKETS:
            opening = PRINTED_BRACKETS[node.kind]
            return _Printed(f"{opening}{self.of(argument).within(_Binding.SUM)}{CLOSING[opening]}", _Binding.ATOM)
        if node.kind in ("sqrt", "cbrt"):
            sign = "√" if node.kind == "sqrt" else "∛"
            return _Printed(f"{sign}{{{self.of(argument).within(_Binding.SUM)}}}", _Binding.POWER)
        if node.kind == "hypot":
            squares = " + ".join(self._power(part, constant(2)).text for part in node.parts)
            return _Printed(f"√{{{squares}}}", _Binding.POWER)
        if node.kind == "exp" and self.has_euler and len(list(argument.walk())) <= _LONGEST_AFTER_E:
            return self._power(constant(math.e), argument)
        return _Printed(self._function_name(node) + self._arguments(node), _Binding.POWER)

    def _function_name(self, node: Node) -> str:
        if node.kind == "log":
            return f"log_{{{self.of(node.parts[1]).within(_Binding.SUM)}}}"
        if node.kind in ("log10", "log2"):
            return f"log_{{{node.kind.removeprefix('log')}}}"
        if node.kind == "norminv":
            return "\\Φ^{−1}"
        return "\\" + PRINTED_FUNCTIONS.get(node.kind, node.kind)

    def _arguments(self, node: Node) -> str:
        arguments = node.parts[:1] if node.kind == "log" else node.parts
        if node.kind in _WITHOUT_BRACKETS and self._is_one_sign(arguments[0]):
            return f" {self.of(arguments[0]).text}"
        separator = "; " if "," in localized("0.5") else ", "
        binding = _Binding.SUM if len(arguments) > 1 else _Binding.CASES
        return f"({separator.join(self.of(argument).within(binding) for argument in arguments)})"

    def _cases(self, node: Node) -> str:
        """An if within the last argument of another adds a row."""
        condition, if_true, if_false = node.parts
        first = f'{self.of(if_true).within(_Binding.SUM)} "{say("if")}" {self._condition(condition)}'
        if if_false.kind == "if":
            return f"{first}; {self._cases(if_false)}"
        return f'{first}; {self.of(if_false).text} "{say("otherwise")}"'

    def _condition(self, node: Node) -> str:
        left, right = node.parts
        if node.kind in COMPARISONS:
            sign = PRINTED_COMPARISONS.get(node.kind, node.kind)
            return f"{self.of(left).within(_Binding.SUM)} {sign} {self.of(right).within(_Binding.SUM)}"
        if node.kind == "and" and {left.kind, right.kind} <= COMPARISONS.keys() and left.parts[1] == right.parts[0]:
            sign = PRINTED_COMPARISONS.get(right.kind, right.kind)
            return f"{self._condition(left)} {sign} {self.of(right.parts[1]).within(_Binding.SUM)}"
        texts = [self._condition(part) for part in node.parts]
        if node.kind == "or":
            return f' "{say("or")}" '.join(texts)
        texts = [f"({text})" if part.kind == "or" else text for part, text in zip(node.parts, texts, strict=True)]
        return f' "{say("and")}" '.join(texts)


def _number(value: float) -> _Printed:
    text = {math.pi: "π", math.e: "e"}.get(value) or DECIMAL.write(exact(value))
    if value < 0:
        return _Printed(text, _Binding.SUM)
    if "·" in text:
        return _Printed(text, _Binding.PRODUCT)
    return _Printed(text, _Binding.ATOM if text[-1] in "0123456789πe" else _Binding.POWER)


def _as_quotient(logarithm: Node) -> Node:
    return applied("/", *(applied("ln", part) for part in logarithm.parts))


def _factors_of(node: Node) -> list[Node]:
    return [factor for part in node.parts for factor in _factors_of(part)] if node.kind == "*" else [node]


def _without_minus(node: Node) -> Node | None:
    """A product without the minus before its first factor; None if it has none."""
    if node.kind == "neg":
        return node.parts[0]
    first = _without_minus(node.parts[0]) if node.kind in PRODUCT else None
    return None if first is None else applied(node.kind, first, node.parts[1])
