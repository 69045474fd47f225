"""The marks of a page's sheet as operands. They come from measuring its SVG, and lie where the page shows them."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from msgspec import Struct
from numpy.typing import ArrayLike

from nomograms.claims.claim import Claim
from nomograms.claims.instruments.terms import Term, term
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats


class MeasuredSheet(Struct, frozen=True, eq=False, dict=True):
    settings: Mapping[str, Any]
    scale_factor: float  # by which the chart is drawn larger or smaller
    claim: Claim
    measured: Measured  # in the frames of the parts
    origins: Mapping[str, Floats]  # of the parts, on the page
    corners: Floats  # the sheet's lower left and upper right, on the page

    @cached_property
    def _origin_of(self) -> dict[str, Floats]:
        """By the name of a scale or a family."""
        origins: dict[str, Floats] = {}
        for part in self.claim.parts:
            for kind in (part.scales, part.lines, part.curves):
                origins |= {marks.name: self.origins[part.name] for marks in kind}
        return origins

    def at(self, part: str, places: ArrayLike) -> Floats:
        """Points in a part's frame, as points of the page."""
        return floats(places) + self.origins[part]

    def scale(self, name: str) -> Term:
        """A scale by its ticks."""
        ticks = self.measured.scales[name]
        return scale_of(ticks.values, ticks.feet + self._origin_of[name])

    def lines(self, name: str) -> Term:
        """A family of straight lines with rising values."""
        family = self.measured.lines[name]
        return term("lines", family.values, family.segments + self._origin_of[name])

    def line(self, family: str, name: str) -> Floats:
        """One line that has a name and no value."""
        return self.measured.lines[family][name] + self._origin_of[family]


def scale_of(values: Floats, feet: Floats) -> Term:
    """A scale through any marks with rising values. Between them it is read as a MeasuredScale is, by a cubic."""
    return term("ticks", values, feet)
