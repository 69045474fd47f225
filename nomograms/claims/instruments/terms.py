"""Terms: the steps of a construction on the sheet, which a page works out anew whenever a field changes.

A term gives a number, a point, a line (two points) or a list. Places are in millimetres, rightwards and upwards.
What cannot be found, such as the place of a value beyond its scale, is NaN, and so is all that follows from it.
Each operation is defined under its name in render/html/script/operations/.
"""

from typing import Any

from msgspec import Struct

Operand = Any  # a term, or a constant: a number, a text, an array, or a list or dictionary of operands


class Term(Struct, frozen=True, eq=False):
    """Arithmetic works on numbers and, coordinate by coordinate, on points. A comparison gives a condition."""

    operation: str
    operands: tuple[Operand, ...] = ()

    __array_ufunc__ = None  # so that an array plus a term is a term

    def __add__(self, other: Operand) -> "Term":
        return term("add", self, other)

    def __radd__(self, other: Operand) -> "Term":
        return term("add", other, self)

    def __sub__(self, other: Operand) -> "Term":
        return term("subtract", self, other)

    def __rsub__(self, other: Operand) -> "Term":
        return term("subtract", other, self)

    def __mul__(self, other: Operand) -> "Term":
        return term("multiply", self, other)

    def __rmul__(self, other: Operand) -> "Term":
        return term("multiply", other, self)

    def __truediv__(self, other: Operand) -> "Term":
        return term("divide", self, other)

    def __rtruediv__(self, other: Operand) -> "Term":
        return term("divide", other, self)

    def __mod__(self, other: Operand) -> "Term":
        return term("modulo", self, other)

    def __pow__(self, other: Operand) -> "Term":
        return term("power", self, other)

    def __rpow__(self, other: Operand) -> "Term":
        return term("power", other, self)

    def __neg__(self) -> "Term":
        return self * -1

    def __abs__(self) -> "Term":
        return term("abs", self)

    def __lt__(self, other: Operand) -> "Term":
        return term("less", self, other)

    def __gt__(self, other: Operand) -> "Term":
        return term("less", other, self)

    def __le__(self, other: Operand) -> "Term":
        return term("atMost", self, other)

    def __ge__(self, other: Operand) -> "Term":
        return term("atMost", other, self)

    def __and__(self, other: Operand) -> "Term":
        return where(self, other, False)

    def __or__(self, other: Operand) -> "Term":
        return where(self, True, other)

    def __invert__(self) -> "Term":
        return where(self, False, True)

    def __bool__(self) -> bool:
        raise TypeError("A term has no value until a page works it out. Use where().")

    def item(self, index: Operand) -> "Term":
        """A member of a list, or an end of a line."""
        return term("item", self, index)

    @property
    def x(self) -> "Term":
        return self.item(0)

    @property
    def y(self) -> "Term":
        return self.item(1)


def term(operation: str, *operands: Operand) -> Term:
    """Any operation by its name, such as "floor", "sign", "log10", "min", "max" or "equal"."""
    return Term(operation, operands)


POINTER = term("given", "pointer")  # where the handle that is being dragged would now lie
PRESSED = term("given", "pressed")  # where it lay when the drag began
TRAVEL_MM = term("item", term("subtract", POINTER, PRESSED), 0)  # how far it has been dragged to the right
TYPED = term("given", "typed")  # the number before a unit that is being converted
MEMBER = term("given", "member")  # of the list in each()


def before(value: Operand) -> Term:
    """What a term gave when the drag began."""
    return term("before", value)


def field(name: str) -> Term:
    """The number in an input field."""
    return term("field", name)


def where(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    return term("where", condition, then, otherwise)


def each(members: Operand, value: Operand) -> Term:
    """The list of what a term of MEMBER gives for each member."""
    return term("each", members, value)


def is_known(value: Operand) -> Term:
    """Whether a number, point or line was found."""
    return term("isKnown", value)


def clamped(value: Operand, low: Operand, high: Operand) -> Term:
    return term("min", term("max", value, low), high)


def point(x: Operand, y: Operand) -> Term:
    return term("list", x, y)


def line(start: Operand, end: Operand) -> Term:
    return term("list", start, end)


def meet(first_line: Operand, second_line: Operand) -> Term:
    """The point in which two lines cross, however far they must be produced."""
    return term("meet", first_line, second_line)


def distance(first: Operand, second: Operand) -> Term:
    return term("distance", first, second)


def direction(of_line: Operand) -> Term:
    """The vector of length 1 from a line's start towards its end."""
    return term("direction", of_line)


def along(on_line: Operand, place: Operand) -> Term:
    """How far from a line's start a point lies, measured along the line. It is negative behind the start."""
    return term("along", on_line, place)


def place(scale: Operand, value: Operand) -> Term:
    """The point of a value on a scale."""
    return term("place", scale, value)


def read(scale: Operand, at: Operand) -> Term:
    """The value opposite a point. Beyond the scale's ends there is none."""
    return term("read", scale, at)


def nearest(scale: Operand, to: Operand) -> Term:
    """The value of the scale's nearest point, which may be an end. A handle slides along a scale by this."""
    return term("nearest", scale, to)


def crossings(scale: Operand, by_line: Operand, past_end_mm: float = 0.05) -> Term:
    """The list of the values at which a line cuts a scale, rising. One that just misses an end gives that end."""
    return term("crossings", scale, by_line, past_end_mm)


def line_for(lines: Operand, value: Operand) -> Term:
    """The line for a value, between the drawn lines of a family."""
    return term("lineFor", lines, value)


def written(value: Operand, decimals: Operand) -> Term:
    """A number as text in the sheet's language, for a sentence or a label."""
    return term("written", value, decimals)


def written_to_figures(value: Operand, figures: int) -> Term:
    return term("writtenToFigures", value, figures)


def written_as_angle(degrees: Operand, decimals: int = 0) -> Term:
    """In degrees, minutes and seconds with so many decimals. With −1 it ends at the minutes."""
    return term("writtenAsAngle", degrees, decimals)


def decimals_at(scale: Operand, value: Operand) -> Term:
    """As many decimals as can be read at a value of a scale."""
    return term("decimalsAt", scale, value)
