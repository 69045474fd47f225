"""A grid: two crossing families of curves that take the place of one scale in an alignment chart."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from msgspec import Struct, field

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, norm
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Lines, Numbering
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval
from nomograms.formula.scales.families import Family
from nomograms.formula.scales.headings import in_one_line
from nomograms.formula.scales.levels import Density, Levels
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.mesh import FIRST, SECOND, Mesh
from nomograms.formula.syntax.expression import Values
from nomograms.language import say
from nomograms.structs import replace

_DENSITY = Density(gap_mm=1.7, pitch_mm=7.0)
_NUMBERINGS = (Numbering(), Numbering(ink=Ink.RED, slanted=True))
_NUMERAL_SHARES = (0.08, 0.92)  # of the curves' length, for each family: at an edge, and apart from the other's
_SYMMETRIC_MM = 0.0005


class Grid(Struct, frozen=True, eq=False, dict=True):
    """`levels` has those of each variable.

    Where the two variables may be exchanged, each point stands for two cases, and both families would be the same
    curves. Such a grid `is_halved`: it shows the cases in which the first variable is the larger. Older files have the
    whole curves as one family, which crosses itself, and so the levels of only the first variable.
    """

    mesh: Mesh
    levels: tuple[Levels, ...] = ()
    look: Look = field(default_factory=Look.today)
    is_halved: bool = False

    def with_levels(self) -> "Grid":
        """The grid with the curves that have room at its present size."""
        levels = tuple(self.mesh.levels(index, _DENSITY) for index in (FIRST, SECOND))
        for index, own in enumerate(levels):
            self.mesh.check_apart(index, own)
        return replace(self, levels=levels, is_halved=self._is_symmetric())

    def thinned(self) -> "Grid":
        """The grid with only a few of its curves."""
        return replace(self, levels=tuple(levels.thinned() for levels in self.levels))

    def _is_symmetric(self) -> bool:
        first, second = map(Interval.of, self.mesh.variables)
        nodes = self.mesh.nodes()
        return first == second and bool(norm(nodes - nodes.transpose(1, 0, 2)).max() < _SYMMETRIC_MM)

    @property
    def _has_one_family(self) -> bool:
        return len(self.levels) == 1

    @cached_property
    def families(self) -> list[Family]:
        families = []
        for index, levels in enumerate(self.levels):
            if self.is_halved:
                curves = self.mesh.half_curves(index, levels, self.look)
            else:
                curves = self.mesh.curves(index, levels, self.look, are_whole=self._has_one_family)
            families.append(Family.of(self.mesh.variables[index], levels, curves, _NUMBERINGS[index]))
        return families

    def guide_lines(self, axes: Mapping[str, Axis]) -> list[Lines]:
        return []

    def drawn_values(self) -> dict[str, Floats]:
        first, second = self.mesh.names
        return {first: self.levels[0].values, second: self.levels[-1].values}

    def draw(self, figure: Drawing, axes: Mapping[str, Axis]) -> None:
        for family in self.families:
            family.draw(figure)

    def number(self, figure: Drawing) -> None:
        for family, share in zip(self.families, _NUMERAL_SHARES, strict=False):
            family.number(figure, [share], self.mesh.bounds, self.families)

    def heading(self) -> list[str]:
        first, second = map(in_one_line, self.mesh.variables)
        rows = [say("Upright numerals: {name}", name=first), say("Slanted numerals: {name}", name=second)]
        if self.is_halved:
            larger, smaller = (variable.shown for variable in self.mesh.variables)
            rows.append(say("If {smaller} > {larger}, exchange them.", larger=larger, smaller=smaller))
        return rows

    def place(self, cases: Values, axes: Mapping[str, Axis], measured: Measured | None) -> Floats:
        """Where the curves for each case cross."""
        first, second = (cases[name] for name in self.mesh.names)
        places = self.mesh.law(first, second)
        if self.is_halved:
            first, second = np.maximum(first, second), np.minimum(first, second)
        if self.families:  # a layout that is only tried has none yet
            places = places + self.families[0].offsets(first, places, measured)
            places = places + self.families[-1].offsets(second, places, measured)
        return places

    def to_json(self) -> dict[str, Any]:
        levels = [each.to_json() for each in self.levels]
        return {"kind": "grid", "mesh": self.mesh.to_json(), "levels": levels, "is_halved": self.is_halved}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], variables: Mapping[str, Variable], look: Look) -> "Grid":
        first, *others = map(Levels.from_json, stored["levels"][:2])
        return cls(Mesh.from_json(stored["mesh"], variables), (first, *others), look, bool(stored.get("is_halved")))
