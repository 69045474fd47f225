"""Finding the middle of a line, to a fraction of a pixel, from the darkness across it.

The darkness is smoothed with a Gaussian about as wide as the line, and the line lies where that peaks. Toner spread,
blur and gamma act alike on both sides of a line, so they do not move its peak.
"""

import numpy as np
from msgspec import Struct
from scipy import ndimage

from nomograms.drawing.geometry.plane import Flags, Floats, floats

STEP_MM = 0.05
ACROSS_MM = STEP_MM * np.arange(-17.0, 18.0)  # where a profile is sampled
_LEAST_SIGMA_MM = 0.06
_SIGMA_PER_WIDTH = 0.45  # less would leave a heavy line with a flat top
_SIGMA_PER_PIXEL = 0.6  # less would draw a peak towards the middle of a pixel
_BESIDE_MM = 0.2  # beyond a line's edge, its ink has faded out


class Ridges(Struct, frozen=True):
    """One for each profile. The offset is NaN where no line was found."""

    offsets_mm: Floats
    heights: Floats  # of the peak; or of the darkest place within reach, if there is none
    areas_mm: Floats  # under the peak


class Profiles(Struct, frozen=True):
    """The smoothed darkness across some lines, a row for each."""

    darkness: Floats
    widths_mm: Floats

    @classmethod
    def smoothed(cls, darkness: Floats, widths_mm: Floats, pixel_mm: float) -> "Profiles":
        least_mm = max(_LEAST_SIGMA_MM, _SIGMA_PER_PIXEL * pixel_mm)
        sigmas_mm = np.maximum(_SIGMA_PER_WIDTH * widths_mm, least_mm).round(2)
        smooth = np.empty_like(darkness)
        for sigma_mm in np.unique(sigmas_mm):
            own = sigmas_mm == sigma_mm
            smooth[own] = ndimage.gaussian_filter1d(darkness[own], sigma_mm / STEP_MM, mode="nearest")
        return cls(smooth - smooth.min(axis=1, keepdims=True), widths_mm)

    def darkness_at(self, offsets_mm: Floats) -> Floats:
        indices = [np.arange(len(offsets_mm)), (offsets_mm - ACROSS_MM[0]) / STEP_MM]
        return floats(ndimage.map_coordinates(self.darkness, indices, order=1, mode="nearest"))

    def darkest_within(self, reach_mm: Floats) -> Floats:
        return floats(np.where(np.abs(ACROSS_MM) <= reach_mm[:, None], self.darkness, 0).max(axis=1))

    def ridges(self, reach_mm: Floats, least_heights: Floats) -> Ridges:
        """In each profile, the peak that is nearest to the middle, of those that are within reach and dark enough."""
        before, here, after = self.darkness[:, :-2], self.darkness[:, 1:-1], self.darkness[:, 2:]
        is_peak: Flags = (here >= before) & (here > after) & (here > least_heights[:, None])
        distances_mm = np.where(is_peak, np.abs(ACROSS_MM[1:-1]), np.inf)
        nearest = np.arange(len(here)), distances_mm.argmin(axis=1)
        is_found = distances_mm[nearest] <= reach_mm

        # The top of the parabola through the three samples.
        bend = np.minimum(before[nearest] - 2 * here[nearest] + after[nearest], -1e-12)
        offsets_mm = ACROSS_MM[1:-1][nearest[1]] + STEP_MM * (before[nearest] - after[nearest]) / (2 * bend)
        is_under = np.abs(ACROSS_MM - offsets_mm[:, None]) <= (self.widths_mm / 2 + _BESIDE_MM)[:, None]
        return Ridges(
            np.where(is_found, offsets_mm, np.nan),
            np.where(is_found, here[nearest], self.darkest_within(reach_mm)),
            STEP_MM * (self.darkness * is_under).sum(axis=1),
        )
