"""The ways of an operation that a given rule has, and which cases each of them serves."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

import numpy as np
from msgspec import Struct

from nomograms.charts.slide_rule.operations import Operation, Way, standard_operations
from nomograms.charts.slide_rule.scales import EVEN_NAMES, ScaleKind
from nomograms.charts.slide_rule.shape import Shape
from nomograms.drawing.geometry.plane import Flags, Floats, floats

_EDGE = 1e-9  # a share of the rule's length or of a value; so far beyond a scale's end is still on it


def shifted_onto(kind: ScaleKind, numbers: Floats) -> Floats:
    """Without their signs, and with the decimal point moved until they lie between the indices of a repeating scale."""
    sizes = np.abs(numbers)
    turns = np.floor(np.log10(sizes) / kind.decades + _EDGE)
    return floats(sizes / 10.0 ** (kind.decades * turns))


def is_within(values: Floats, ends: Sequence[float | Fraction]) -> Flags:
    low, high = sorted(map(float, ends))
    return (values >= low - _EDGE * (abs(low) or high)) & (values <= high + _EDGE * (abs(high) or -low))


class Route(Struct, frozen=True, eq=False):
    """From one scale of a rule to another."""

    shape: Shape
    operation: Operation
    way: Way
    start: ScaleKind
    end: ScaleKind

    @property
    def name(self) -> str:
        return f"{self.operation.name}, {self.start_name} to {self.end.name}"

    @property
    def start_name(self) -> str:
        return self.shape.row_names[self.start.name][self.way.start_row]

    @property
    def needs_closing(self) -> bool:
        """Whether one scale is on the slide and the other on the body."""
        return not self.shape.are_on_one_piece(self.start.name, self.end.name)

    def with_unit(self, digits: str) -> str:
        """A given number, which may be an angle."""
        if not self.operation.takes_angle:
            return digits
        return f"{digits} gon" if self.shape.specification.angles.in_gon else f"{digits}°"

    def numeral(self, given: Floats) -> Floats:
        """What is looked for in the row from which it starts."""
        return shifted_onto(self.start, given) if self.start.decades else given

    def entered(self, given: Floats) -> Floats:
        """The same as a value of that scale."""
        return self.start.right_angle - given if self.way.start_row else self.numeral(given)

    def shown(self, given: Floats) -> Floats:
        """The value at which a true rule's cursor then stands on the other scale, if that does not repeat."""
        return self.operation.exact(given) - self.carried(given)

    def carried(self, given: Floats) -> Floats:
        """What is added in the head: the logarithm of the power of ten that was taken out."""
        if self.end.name not in EVEN_NAMES:
            return np.zeros_like(given)
        return self.operation.exact(given) - self.operation.exact(self.numeral(given))

    def serves(self, given: Floats) -> Flags:
        with np.errstate(all="ignore"):
            exact = self.operation.exact(given)
            entered = self.entered(given)
            is_set = np.isfinite(exact) & (given != 0 if self.start.decades else True)
            is_set &= is_within(entered, self.shape.look.ends[self.start.name])
            if not self.end.decades:
                return (
                    is_set & is_within(self.shown(given), self.shape.readable_ends(self.end.name)) & self._meets(given)
                )
            if self.shape.specification.is_disc:
                return is_set
            reach = self.end.share(floats(self.shape.look.ends[self.end.name]))
            return is_set & is_within(self.start.share(entered), (reach[0], reach[1]))

    def _meets(self, given: Floats) -> Flags:
        """Whether the result stands under the cursor, and not a whole length away where a scale runs past an index."""
        apart = np.abs(self.start.share(self.entered(given)) - self.end.share(self.shown(given)))
        return (apart < 0.5) | self.shape.specification.is_disc


def operations_of(shape: Shape) -> dict[str, Operation]:
    """The standard ones, and one for each scale that the user has defined."""
    operations = standard_operations(shape.specification.right_angle)
    for name, definition in shape.specification.definitions.items():
        low, high = map(float, definition.ends)
        ways = [Way([name], definition.read_on)]
        examples = [float(f"{(low + high) / 2:.{figures}g}") for figures in range(2, 9)]
        operations[name] = Operation(name, name + "({})", definition.formula, ways, examples)
    return operations


def routes_of(shape: Shape, operation: Operation) -> list[Route]:
    """The best first. Within a way, that is one which leaves the slide alone."""
    routes = []
    for way in operation.ways:
        pairs = (pair for pair in product(way.starts, way.ends) if set(pair) <= shape.kinds.keys())
        own = (Route(shape, operation, way, shape.kinds[start], shape.kinds[end]) for start, end in pairs)
        routes += sorted(own, key=lambda route: route.needs_closing)
    return routes


def first_serving(routes: list[Route], given: Floats) -> Floats:
    """For each case the index of its route, or −1 if it has none."""
    chosen = np.full(len(given), -1.0)
    for index, route in reversed(list(enumerate(routes))):
        chosen[route.serves(given)] = index
    return chosen
