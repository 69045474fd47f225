"""The chart's marks where the print has them, in the form on which the claim's procedures work."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats, point_on, span, turned_left, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.structs import replace
from nomograms.verify.prints.distortion import Distortion
from nomograms.verify.prints.marks import PrintedMark, by_family
from nomograms.verify.prints.original import Original

_SHARES = (np.arange(48) + 0.5) / 48  # of a line's length, at which it is fitted
_TO_ENDS = np.linalg.pinv(np.column_stack([1 - _SHARES, _SHARES]))  # the straight line through values there


def stretch_of_sheet(original: Original, distortion: Distortion) -> Floats:
    """From the chart at true scale to the paper: the file's correction, and then the printer's stretch.

    It is withheld from a chart that bears it. Its procedures may work to first order in a mark's displacement, and
    would then take the millimetre that a stretch brings about for an error.
    """
    if original.bears_stretch:
        return np.eye(2)
    return floats(np.diag(original.calibration) @ distortion.stretch.matrix)


def as_printed(original: Original, distortion: Distortion, printed: Sequence[PrintedMark]) -> Measured:
    """A mark that was left out moves with its neighbours. One on another tile is only stretched."""
    drawn, families, measured = original.inspection.measured, by_family(printed), Measured()
    for part in original.claim.parts:
        moving = _Moving(original, distortion, original.inspection.origins[part.name])
        for scale in part.scales:
            ticks = drawn.scales[scale.name]
            own = _own_shifts(families.get(("tick", scale.name), ()), scale.tick_directions(ticks.values))
            measured.scales[scale.name] = replace(ticks, feet=moving.points(ticks.feet, own))
        for family in part.lines:
            lines = drawn.lines[family.name]
            own = _own_shifts(families.get(("line", family.name), ()), span(lines.segments))
            wavy = moving.points(point_on(lines.segments[:, None], _SHARES), own[:, None])
            measured.lines[family.name] = replace(lines, segments=_TO_ENDS @ wavy)
        for curved in part.curves:
            curves = []
            for curve, mark in zip(
                drawn.curves[curved.name].curves, families.get(("curve", curved.name), ()), strict=True
            ):
                own = mark.own_mm * turned_left(unit(floats(np.gradient(curve.corners, axis=0))))
                curves.append(Polyline(moving.points(curve.corners, own)))
            measured.curves[curved.name] = replace(drawn.curves[curved.name], curves=curves)
    return measured


def _own_shifts(marks: Sequence[PrintedMark], directions: Floats) -> Floats:
    return floats([mark.own_mm for mark in marks])[:, None] * turned_left(unit(directions))


class _Moving(Struct, frozen=True):
    original: Original
    distortion: Distortion
    origin: Floats  # of a part, on the sheet

    def points(self, places: Floats, own_shifts: Floats) -> Floats:
        on_page, is_shown = self.original.on_page(places.reshape(-1, 2) + self.origin)
        uneven = (self.distortion.uneven.at(on_page) * is_shown[:, None]).reshape(places.shape)
        return floats((places + uneven + own_shifts) @ stretch_of_sheet(self.original, self.distortion))
