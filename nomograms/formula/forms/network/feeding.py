"""A network that feeds a scale of an alignment chart. Its curves have a law, fitted to the heights of that scale."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats, segments
from nomograms.errors import NoRoomError
from nomograms.formula.forms.network.network import Network, NetworkLevels, X, Y
from nomograms.formula.problem.relation import Formula
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, tick_offsets
from nomograms.formula.scales.families import Family, LevelCurve
from nomograms.formula.scales.laws import Basis, ScaleLaw, affine, products
from nomograms.formula.scales.levels import Density
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.mesh import FIRST, SECOND, Mesh
from nomograms.formula.syntax.expression import Values

_DENSITY = Density(gap_mm=2.2, pitch_mm=7.0)
_SHARES = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 36))  # of each range; crowded at the ends, where a fit strays
_DEGREES = (4, 7, 10, 14, 18, 23)  # the lowest that fits keeps the recipe short
_FIT_MM = 5e-4
_DECIMALS = 7  # of a stored coefficient
_SIDE_GAP_MM = 5  # between the curves and the scale that is fed
_FOOT_GAP_MM = 2  # between the lowest curve and the foot


@dataclass(frozen=True, eq=False, kw_only=True)
class FeedingNetwork(Network):
    mesh: Mesh  # of the foot's variable and that of the curves

    numeral_share = 0.7

    def with_levels(self) -> "FeedingNetwork":
        """The network with the guide lines and curves that have room at its present size."""
        along_foot_mm = np.abs(np.diff(self.mesh.nodes()[:, 1, X]))
        foot = self.mesh.levels(FIRST, _DENSITY, along_foot_mm)
        curves = self.mesh.levels(SECOND, _DENSITY)
        self.mesh.check_apart(SECOND, curves)
        return replace(self, levels=NetworkLevels(foot, curves))

    def curves(self) -> list[LevelCurve]:
        return self.mesh.curves(SECOND, self.levels.curves, self.look)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.mesh.bounds

    @property
    def families(self) -> list[Family]:
        return [self.family]

    def sketch(self) -> list[Floats]:
        """A few curves, for the key."""
        return list(self.mesh.nodes(13).transpose(1, 0, 2)[::4])

    def place(self, cases: Values, axes: Mapping[str, Axis], measured: Measured | None) -> Floats:
        """Where the way up from the foot meets the curve, for each case."""
        across, curved = (cases[name] for name in self.mesh.names)
        places = self.mesh.law(across, curved)
        on_curve = places + self.curve_offsets(cases, places, measured)
        return on_curve + tick_offsets(axes[self.foot].scales, across, measured)

    def way_up(self, place: Floats, axes: Mapping[str, Axis]) -> Floats:
        """The line from the foot to a place among the curves."""
        return segments((place[X], axes[self.foot].line.corners[0, Y]), place)

    def to_json(self) -> dict[str, Any]:
        return {"kind": "network", "mesh": self.mesh.to_json(), "feeds": self.side, "levels": self.levels.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], variables: Mapping[str, Variable], look: Look) -> "FeedingNetwork":
        network = cls.of(Mesh.from_json(stored["mesh"], variables), str(stored["feeds"]))
        return replace(network, levels=NetworkLevels.from_json(stored["levels"]), look=look)

    @classmethod
    def of(cls, mesh: Mesh, side: str) -> "FeedingNetwork":
        foot, curved = mesh.variables
        return cls(foot=foot.name, side=side, curve_variable=curved, mesh=mesh)


def feeding_network(
    formula: Formula, inputs: tuple[Variable, Variable], fed: Axis, width_mm: float
) -> tuple[FeedingNetwork, list[Axis]]:
    """The network in which a formula of two inputs gives the heights of an upright scale, and its foot and side.

    The input that changes the result more gets the curves.
    """
    foot, curved = inputs
    results = formula({foot.name: foot.at(_SHARES)[:, None], curved.name: curved.at(_SHARES)})
    heights_mm = fed.law(results)[..., Y]
    if np.ptp(heights_mm, axis=FIRST).mean() > np.ptp(heights_mm, axis=SECOND).mean():
        foot, curved = curved, foot
        heights_mm = heights_mm.T
    half_mm = (width_mm - _SIDE_GAP_MM) / 2
    law = _fitted_law(foot, curved, heights_mm, half_mm)
    ends = fed.law(floats(fed.ends))
    foot_mm = ends[:, Y].min() - _FOOT_GAP_MM
    foot_law = ScaleLaw((replace(law.bases[FIRST], degree=1),), floats([[half_mm, foot_mm, 1], [half_mm, 0, 0]]))
    side = fed.transformed(affine(1, 1, width_mm - ends[0, X], 0))
    return FeedingNetwork.of(Mesh.of(foot, curved, law), side.key), [Axis.over_range(foot, foot_law), side]


def _fitted_law(foot: Variable, curved: Variable, heights_mm: Floats, half_width_mm: float) -> ScaleLaw:
    """x goes evenly with the share of the foot's range, and y is a polynomial in both shares, by least squares."""
    values = [foot.at(_SHARES)[:, None], curved.at(_SHARES)]
    for degree in _DEGREES if np.isfinite(heights_mm).all() else ():
        bases = tuple(Basis(each.low, each.high, each.is_relative, degree) for each in (foot, curved))
        columns = products(bases, values).reshape(heights_mm.size, -1)
        y = np.linalg.lstsq(columns, heights_mm.ravel())[0].round(_DECIMALS)
        if np.abs(columns @ y - heights_mm.ravel()).max() < _FIT_MM:
            constant, linear_in_foot = np.eye(len(y))[[0, degree + 1]]
            return ScaleLaw(bases, np.column_stack([half_width_mm * (constant + linear_in_foot), y, constant]))
    raise NoRoomError(f"The curves of {foot.name} and {curved.name} bend too sharply to draw.", "Narrow their ranges.")
