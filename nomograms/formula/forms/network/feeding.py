"""A network that feeds a scale of an alignment chart. Its curves have a law, fitted to the heights of that scale."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.network.network import ChainedNetwork, NetworkLevels, X, Y, ends_only
from nomograms.formula.problem.relation import Formula
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.families import LevelCurve
from nomograms.formula.scales.laws import Basis, ScaleLaw
from nomograms.formula.scales.levels import Density
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.mesh import FIRST, SECOND, Mesh
from nomograms.formula.scales.spacing import Spacing
from nomograms.structs import replace

_DENSITY = Density(gap_mm=1.5, pitch_mm=7.0)
_SHARES = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 36))  # of each range; crowded at the ends, where a fit strays
_DEGREES = (4, 7, 10, 14, 18, 23)  # the lowest that fits keeps the recipe short
_FIT_MM = 5e-4
_DECIMALS = 7  # of a stored coefficient


class FeedingNetwork(ChainedNetwork, frozen=True, eq=False, kw_only=True, dict=True):
    mesh: Mesh  # of the foot's variable and that of the curves

    numeral_share = 0.7

    def with_levels(self) -> "FeedingNetwork":
        curves = self.mesh.levels(SECOND, _DENSITY)
        self.mesh.check_apart(SECOND, curves)
        return replace(self, levels=NetworkLevels(ends_only(self.mesh.variables[FIRST]), curves))

    def curves(self) -> list[LevelCurve]:
        return self.mesh.curves(SECOND, self.levels.curves, self.look)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.mesh.bounds

    @cached_property
    def _foot_ends_mm(self) -> Floats:
        """The X of the foot's lowest value, and of its highest."""
        return self.mesh.nodes(2)[:, 0, X]

    def residual(self, levels: Floats | float, places: Floats) -> Floats:
        start_mm, end_mm = self._foot_ends_mm
        across = self.mesh.spacings[FIRST].at((places[..., X] - start_mm) / (end_mm - start_mm))
        return floats(places[..., Y] - self.mesh.law(across, floats(levels))[..., Y])

    def place(self, across: Floats, levels: Floats) -> Floats:
        return self.mesh.law(across, levels)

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


def fitted_mesh(formula: Formula, foot: Spacing, curved: Variable, fed: Axis, foot_ends_mm: Floats) -> Mesh | None:
    """The curves along which a formula of two inputs gives the heights of an upright scale.

    x goes evenly with the foot's spacing, and y is a polynomial in both variables, by least squares. None if the curves
    bend too sharply for that.
    """
    spacings = foot, Spacing(curved, curved.is_relative)
    values = [foot.at(_SHARES)[:, None], curved.at(_SHARES)]
    heights_mm = fed.law(formula({foot.variable.name: values[FIRST], curved.name: values[SECOND]}))[..., Y].ravel()
    start_mm, end_mm = foot_ends_mm
    for degree in _DEGREES if np.isfinite(heights_mm).all() else ():
        bases = tuple(Basis(each.variable.low, each.variable.high, each.in_log, degree) for each in spacings)
        # The nodes form a lattice, so each variable is fitted by itself.
        of_foot, of_curves = (basis.table(own.ravel()) for basis, own in zip(bases, values, strict=True))
        table_mm = heights_mm.reshape(len(_SHARES), -1)
        y = (np.linalg.pinv(of_foot) @ table_mm @ np.linalg.pinv(of_curves).T).round(_DECIMALS)
        if np.abs(of_foot @ y @ of_curves.T - table_mm).max() < _FIT_MM:
            constant, linear_in_foot = np.eye(y.size)[[0, degree + 1]]
            x = ((start_mm + end_mm) * constant + (end_mm - start_mm) * linear_in_foot) / 2
            return Mesh(spacings, ScaleLaw(bases, np.column_stack([x, y.ravel(), constant])))
    return None
