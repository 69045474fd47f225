"""The lines of an alignment chart, and how they are linked."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.forms.network.feeding import FeedingNetwork
from nomograms.formula.forms.network.link import LinkNetwork
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.laws import affine
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.mesh import Mesh
from nomograms.formula.search.exact import Alignment
from nomograms.structs import replace

Link = tuple[str, str, str]  # the keys of what one straightedge joins
ChainNetwork = FeedingNetwork | LinkNetwork
Net = Grid | ChainNetwork  # two variables that give one point
TURNING_LINES = "pivot lines"  # their name in a claim, and so in the verifier's report
_NET_KINDS: dict[str, type[Net]] = {"grid": Grid, "network": FeedingNetwork, "link": LinkNetwork}
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII")
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_OUTLINE_SHARES = np.linspace(0, 1, 17)
_MOST_STORED_ITEMS = 60  # axes, nets and links together; eight variables need half as many


class Transfer(Struct, frozen=True):
    """An intermediate value that is read on one axis or net, and entered on another.

    A ladder's rungs join equal values of two axes.
    """

    first: str
    second: str
    has_ladder: bool = False
    rungs: Sequence[float] = ()  # chosen once the chart has its size

    def to_json(self) -> dict[str, Any]:
        return {"first": self.first, "second": self.second, "rungs": self.rungs}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Transfer":
        rungs = [float(value) for value in stored["rungs"]]
        return cls(str(stored["first"]), str(stored["second"]), bool(rungs), rungs)


class Leg(NamedTuple):
    """One move of the hand, by the keys of axes and nets. A straightedge has two sources, any other move one."""

    goal: str
    sources: tuple[str, ...]
    sought: str  # the variable that is read there


class AlignmentLayout(Struct, frozen=True, dict=True):
    axes: Mapping[str, Axis]
    links: Sequence[Link]
    nets: Mapping[str, Net] = field(default_factory=dict)
    transfers: Sequence[Transfer] = ()
    turning_lines: frozenset[str] = frozenset()  # the keys of the axes that need no graduation
    turning_order: Sequence[str] = ()  # the same keys as the sheet numbers them; without it they go by their names
    tells_l_from_i: bool = True  # older files may have a turning line I beside a variable l, which looks the same

    @classmethod
    def of(cls, laws: Alignment, variables: Mapping[str, Variable]) -> "AlignmentLayout":
        """The layout for one straightedge. A law of two variables becomes a grid."""
        axes = {}
        nets = {}
        for names, law in laws.items():
            first, *others = (variables[name] for name in names)
            if others:
                nets[key_for(names)] = Grid(Mesh.of(first, others[0], law))
            else:
                axes[first.name] = Axis.over_range(first, law)
        one, two, three = map(key_for, laws)
        return cls(axes, [(one, two, three)], nets)

    @property
    def grids(self) -> dict[str, Grid]:
        return {key: net for key, net in self.nets.items() if isinstance(net, Grid)}

    @property
    def networks(self) -> dict[str, ChainNetwork]:
        return {key: net for key, net in self.nets.items() if not isinstance(net, Grid)}

    def transformed(self, matrix: Floats) -> "AlignmentLayout":
        axes = {key: axis.transformed(matrix) for key, axis in self.axes.items()}
        return replace(self, axes=axes, nets={key: _transformed(net, matrix) for key, net in self.nets.items()})

    def filling(self, size_mm: Floats, bounds: tuple[Floats, Floats] | None = None) -> "AlignmentLayout":
        """The layout stretched so that its bounds, by default the rough ones, fill a box at the origin."""
        low, high = bounds or self.rough_bounds
        return self.transformed(affine(*(size_mm / (high - low)), *(-low * size_mm / (high - low))))

    @cached_property
    def outlines(self) -> dict[str, Floats]:
        """A few points along each axis."""
        return {key: axis.law(axis.variable.at(_OUTLINE_SHARES)) for key, axis in self.axes.items()}

    @cached_property
    def rough_bounds(self) -> tuple[Floats, Floats]:
        """Like `bounds`, but quick, and over the variables' own ranges."""
        places = np.vstack([*self.outlines.values(), *(net.mesh.bounds for net in self.nets.values())])
        return places.min(axis=0), places.max(axis=0)

    def numeral_of(self, key: str) -> str:
        """The Roman numeral of a turning line, or else the name of its variable.

        Where a variable looks like one of the numerals, as a current I or a length l does, they get letters.
        """
        if key not in self.turning_order:
            return self.axes[key].variable.shown
        taken = {variable.shown for other in (*self.axes, *self.nets) for variable in self.variables_of(other)}
        if "l" in taken and self.tells_l_from_i:
            taken.add("I")
        is_roman = taken.isdisjoint(_ROMAN[: len(self.turning_order)])
        names = _ROMAN if is_roman else [letter for letter in _LETTERS if letter not in taken]
        return names[self.turning_order.index(key)]

    def variables_of(self, key: str) -> Sequence[Variable]:
        return self.nets[key].mesh.variables if key in self.nets else [self.axes[key].variable]

    def bounds(self) -> tuple[Floats, Floats]:
        """The lower left and the upper right corner of all lines."""
        corners = [axis.line.corners for axis in self.axes.values()]
        places = np.vstack([*corners, *(net.mesh.bounds for net in self.nets.values())])
        return places.min(axis=0), places.max(axis=0)

    def route_to(self, name: str) -> list[Leg]:
        """The moves that lead to a variable, in order."""
        unused: list[tuple[str, ...]] = [*self.links]
        unused += [(key, network.side) for key, network in self.networks.items()]
        carried: list[tuple[str, ...]] = []  # into a net or out of one, where setting the value is part of another move
        for transfer in self.transfers:
            ends = transfer.first, transfer.second
            (carried if self.nets.keys() & set(ends) else unused).append(ends)

        def is_given(key: str) -> bool:
            return not any(key in joint for joint in (*unused, *carried))

        def precedence(key: str) -> float:
            """The hand starts from a point that it has found, and finds those from left to right."""
            if is_given(key):
                return math.inf
            return float(self.outlines[key][0, 0] if key in self.axes else self.nets[key].mesh.bounds[0][0])

        def legs_to(goal: str, sought: str) -> list[Leg]:
            legs = []
            for ends in [ends for ends in carried if goal in ends]:
                carried.remove(ends)
                source = ends[1 - ends.index(goal)]
                (common,) = self._names_of(goal) & self._names_of(source)
                legs += legs_to(source, common)
            if joint := next((joint for joint in unused if goal in joint), None):
                unused.remove(joint)
                sources = tuple(sorted((key for key in joint if key != goal), key=precedence))
                legs += [leg for source in sources for leg in legs_to(source, self.variables_of(source)[0].name)]
                legs.append(Leg(goal, sources, sought))
            return legs

        return legs_to(next((key for key, net in self.nets.items() if name in net.mesh.names), name), name)

    def _names_of(self, key: str) -> set[str]:
        return {variable.name for variable in self.variables_of(key)}

    def to_json(self) -> dict[str, Any]:
        return {
            "axes": {key: axis.to_json() for key, axis in self.axes.items()},
            "nets": {key: net.to_json() for key, net in self.nets.items()},
            "links": self.links,
            "transfers": [transfer.to_json() for transfer in self.transfers],
            # Intermediate values are no variables of the equation, so their ranges stand nowhere else.
            "ranges": {
                variable.name: Interval.of(variable).to_json()
                for key in (*self.axes, *self.nets)
                for variable in self.variables_of(key)
            },
            "turning_order": self.turning_order,
            "tells_l_from_i": self.tells_l_from_i,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], variables: Mapping[str, Variable], look: Look) -> "AlignmentLayout":
        if len(stored["axes"]) + len(stored["nets"]) + len(stored["links"]) > _MOST_STORED_ITEMS:
            raise ValueError("too many scales")
        known = {
            name: replace(Variable(name, *Interval.from_json(ends)), is_intermediate=True)
            for name, ends in stored["ranges"].items()
        }
        known.update(variables)
        axes = {key: Axis.from_json(key, axis, known) for key, axis in stored["axes"].items()}
        return cls(
            axes,
            links=[(one, two, three) for one, two, three in stored["links"]],
            nets={key: _NET_KINDS[net["kind"]].from_json(net, known, look) for key, net in stored["nets"].items()},
            transfers=[Transfer.from_json(transfer) for transfer in stored["transfers"]],
            turning_lines=frozenset(key for key, axis in axes.items() if not axis.stretches),
            turning_order=[str(key) for key in stored.get("turning_order", ())],
            tells_l_from_i=bool(stored.get("tells_l_from_i")),
        )


def _transformed(net: Net, matrix: Floats) -> Net:
    mesh: Any = net.mesh.transformed(matrix)  # of the kind that this net has
    return replace(net, mesh=mesh)


def key_for(names: Sequence[str]) -> str:
    """The key of the axis or net that bears these variables."""
    return ", ".join(names)
