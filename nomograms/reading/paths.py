"""Paths of straight pieces and cubic Bézier curves, as both formats have them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import floats

Corner = tuple[float, float]
Matrix = tuple[float, float, float, float, float, float]  # a, b, c, d, e, f, in the order of PDF and SVG

CHORDS_PER_CURVE = 12
_T = np.linspace(0, 1, CHORDS_PER_CURVE + 1)[1:, None]
_BERNSTEIN = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])


class Subpath(NamedTuple):
    corners: list[Corner]
    controls: dict[int, list[Corner]]  # the two control points of each curve, by the index of the corner at its end

    def curve_to(self, first: Corner, second: Corner, end: Corner) -> None:
        self.controls[len(self.corners)] = [first, second]
        self.corners.append(end)

    def close(self) -> None:
        self.corners.append(self.corners[0])

    def transformed(self, matrix: Matrix) -> "Subpath":
        controls = {index: mapped(pair, matrix) for index, pair in self.controls.items()}
        return Subpath(mapped(self.corners, matrix), controls)

    @property
    def flattened_length(self) -> int:
        return len(self.corners) + (CHORDS_PER_CURVE - 1) * len(self.controls)

    def flattened(self) -> list[Corner]:
        """The corners, with short chords in place of each curve."""
        if not self.controls:
            return self.corners
        corners: list[Corner] = []
        for index, corner in enumerate(self.corners):
            if index in self.controls:
                chords = _BERNSTEIN @ floats([corners[-1], *self.controls[index], corner])
                corners += [(x, y) for x, y in chords[:-1].tolist()]
            corners.append(corner)
        return corners


def mapped(corners: Iterable[Corner], matrix: Matrix) -> list[Corner]:
    a, b, c, d, e, f = matrix
    return [(a * x + c * y + e, b * x + d * y + f) for x, y in corners]


def rectangle_path(left: float, bottom: float, right: float, top: float) -> Subpath:
    return Subpath([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], {})
