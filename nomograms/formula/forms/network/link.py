"""A traced network as a link of a chain. Any of its variables may be the one that is sought, or an intermediate."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats, points
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.formula.forms.network.network import ChainedNetwork, NetworkLevels, X, Y
from nomograms.formula.forms.network.traced import TracedNetwork
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.families import LevelCurve
from nomograms.formula.scales.levels import NO_LEVELS
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.syntax.expression import named
from nomograms.formula.syntax.parser import parse_expression
from nomograms.structs import replace

_STORED_NAMES = ("x", "y", "z")  # of the variables of the foot, the side and the curves, in a stored equation
_SIDE_NODES = np.linspace(-0.02, 1.02, 14)  # shares between which a curve is sought; a hand may stray past the ends
_DECIMALS = 5  # of a stored corner, in millimetres


class Frame(Struct, frozen=True, eq=False):
    """The field of a network on the page. It stands in for a mesh, where the curves have no law."""

    spacings: tuple[Spacing, Spacing]  # along the foot, and up the side
    curved: Variable
    corners: Floats  # the places where both of those are lowest, and where both are highest

    @property
    def variables(self) -> tuple[Variable, Variable]:
        return self.spacings[X].variable, self.curved

    @property
    def names(self) -> tuple[str, str]:
        return self.spacings[X].variable.name, self.curved.name

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.corners.min(axis=0), self.corners.max(axis=0)

    def transformed(self, matrix: Floats) -> "Frame":
        """The frame after a stretch and a shift."""
        return replace(self, corners=self.corners @ matrix[:2, :2] + matrix[2, :2])


class LinkNetwork(ChainedNetwork, frozen=True, eq=False, kw_only=True, dict=True):
    mesh: Frame
    relation: Relation  # of its own three variables

    numeral_share = 0.5

    @cached_property
    def _traced(self) -> TracedNetwork:
        """The same network, with the lowest values of its edges at the origin."""
        foot, side = (spacing.variable.name for spacing in self.mesh.spacings)
        return TracedNetwork(
            foot=foot,
            side=side,
            curve_variable=self.curve_variable,
            levels=self.levels,
            look=self.look,
            relation=self.relation,
            size_mm=np.ptp(self.mesh.corners, axis=0),
            spacings=self.mesh.spacings,
        )

    @property
    def _ways(self) -> Floats:
        """1 for an edge whose values rise rightwards or upwards, and else −1."""
        return floats(np.sign(self.mesh.corners[1] - self.mesh.corners[0]))

    def with_levels(self) -> "LinkNetwork":
        return replace(self, levels=self._traced.with_levels().levels._replace(side=NO_LEVELS))

    def curves(self) -> list[LevelCurve]:
        origin = self.mesh.corners[0]
        return [
            LevelCurve(value, Polyline(origin + self._ways * line.corners)) for value, line in self._traced.curves()
        ]

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.mesh.bounds

    def residual(self, levels: Floats | float, places: Floats) -> Floats:
        return self._traced.residual(levels, (places - self.mesh.corners[0]) * self._ways)

    def place(self, across: Floats, levels: Floats) -> Floats:
        foot, side = self.mesh.spacings
        known = {foot.variable.name: across, self.curve_variable.name: levels}
        up = self.relation.solve(side.variable.name, known, side.at(_SIDE_NODES))[:, 0]
        start, end = self.mesh.corners
        return floats(start + points(foot.share(across), side.share(up)) * (end - start))

    def to_json(self) -> dict[str, Any]:
        names = [*(spacing.variable.name for spacing in self.mesh.spacings), self.curve_variable.name]
        stand_ins = {name: named(stored) for name, stored in zip(names, _STORED_NAMES, strict=True)}
        return {
            "kind": "link",
            "foot": self.foot,
            "feeds": self.side,
            "variables": names,
            "in_log": [spacing.in_log for spacing in self.mesh.spacings],
            "corners": (self.mesh.corners.round(_DECIMALS) + 0.0).tolist(),
            "sides": [side.with_names(stand_ins).source() for side in self.relation.sides],
            "levels": self.levels.to_json(),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], variables: Mapping[str, Variable], look: Look) -> "LinkNetwork":
        own = {name: variables[name] for name in stored["variables"]}
        across, up, curved = own.values()
        names = {stand_in: named(name) for stand_in, name in zip(_STORED_NAMES, own, strict=True)}
        left, right = (parse_expression(side, names, is_stored=True).with_names(names) for side in stored["sides"])
        spacings = Spacing(across, bool(stored["in_log"][X])), Spacing(up, bool(stored["in_log"][Y]))
        return cls(
            foot=str(stored["foot"]),
            side=str(stored["feeds"]),
            curve_variable=curved,
            levels=NetworkLevels.from_json(stored["levels"]),
            look=look,
            mesh=Frame(spacings, curved, floats(stored["corners"]).reshape(2, 2)),
            relation=Relation.of_sides(own, up.name, left, right),
        )
