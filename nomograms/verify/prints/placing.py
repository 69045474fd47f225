"""Guessing which page a scan shows, how it is turned and where it lies, by correlating coarse pictures."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from msgspec import Struct
from scipy import fft

from nomograms.drawing.geometry.plane import Floats, floats, heading, turned_left
from nomograms.verify.prints.artwork import Dots, detail_of

MOST_ASKEW_DEG = 10
_ANGLE_STEP_DEG = 0.2
_MOST_DOTS_FOR_ANGLE = 15_000
_CELL_MM = 2.0
_MOST_CELLS = 300  # along a page or half a scan, so that a huge one costs no more than A2
_SCALE_STEP = 1.02  # a correlation of coarse pictures bears an error of half this
_SHRUNK_STEPS = range(-7, 4)  # "fit to page" takes off up to an eighth
_RIVAL_SHARE = 0.8  # of the best guess's likeness
_MOST_RIVALS = 4


class Placement(Struct, frozen=True):
    """A place p on the page lies at p @ matrix + shift on the scan."""

    page_index: int
    matrix: Floats
    shift: Floats
    likeness: float  # the correlation of page and scan, at most 1

    def on_scan(self, places: Floats) -> Floats:
        return floats(places @ self.matrix + self.shift)


def rounds_of_guesses(
    scan: Dots, scan_mm: Floats, pages: Sequence[Dots], page_mm: Floats
) -> Iterator[Sequence[Placement]]:
    """The best guesses for a print at true scale; then for one that was shrunk a little; then for one at any size."""
    angles_deg = _likely_angles_deg(scan)
    yield _best_guesses(scan, pages, page_mm, angles_deg[:1], [1.0])
    near_scales = _SCALE_STEP ** floats(_SHRUNK_STEPS)
    yield _best_guesses(scan, pages, page_mm, angles_deg[:1], near_scales.tolist())
    yield _best_guesses(scan, pages, page_mm, angles_deg[1:], [1.0])
    filling = float((np.sort(scan_mm) / np.sort(page_mm)).min())
    if not near_scales[0] < filling < near_scales[-1]:
        yield _best_guesses(scan, pages, page_mm, angles_deg[:1], (filling * near_scales).tolist())


def _likely_angles_deg(scan: Dots) -> list[float]:
    """Those at which the ink falls most sharply into rows and columns, the likeliest first."""
    stride = 1 + len(scan.places) // _MOST_DOTS_FOR_ANGLE
    places, areas_mm2 = scan.places[::stride], scan.areas_mm2[::stride]
    angles_deg = np.arange(-MOST_ASKEW_DEG, MOST_ASKEW_DEG + _ANGLE_STEP_DEG, _ANGLE_STEP_DEG)
    sharpness = np.zeros(len(angles_deg))
    for index, angle_deg in enumerate(angles_deg.tolist()):
        for along_mm in _turning(angle_deg) @ places.T:
            whole, part = np.divmod(along_mm - along_mm.min(), 1)
            sums = np.bincount(whole.astype(np.intp) + 1, areas_mm2 * part)
            sums[:-1] += np.bincount(whole.astype(np.intp), areas_mm2 * (1 - part))
            sharpness[index] += (np.diff(sums) ** 2).sum()
    padded = np.pad(sharpness, 1)
    peaks = np.flatnonzero((sharpness >= padded[:-2]) & (sharpness >= padded[2:]))
    return [float(angles_deg[peak]) for peak in peaks[np.argsort(-sharpness[peaks])][:4]]


def _turning(angle_deg: float) -> Floats:
    return np.stack([heading(angle_deg), turned_left(heading(angle_deg))])


def _best_guesses(
    scan: Dots, pages: Sequence[Dots], page_mm: Floats, angles_deg: Sequence[float], scales: Sequence[float]
) -> list[Placement]:
    widest_mm = float(np.ptp(scan.places, axis=0).max()) / min(scales)
    cell_mm = max(_CELL_MM, max(float(page_mm.max()), widest_mm / 2) / _MOST_CELLS)
    # The correlation wraps round. This much room keeps apart all shifts at which a good part of both overlaps.
    side = fft.next_fast_len(int((max(widest_mm, page_mm.max()) + min(widest_mm, page_mm.max()) / 2) / cell_mm) + 8)
    shape = (side, side)
    spectra = [np.conj(_spectrum(page, cell_mm, shape)) for page in pages]
    guesses = []
    for angle_deg, quarters, scale in product(angles_deg, range(4), scales):
        matrix = scale * _turning(angle_deg + 90 * quarters)
        places = scan.places @ np.linalg.inv(matrix)
        low, high = places.min(axis=0) - cell_mm, places.max(axis=0)
        seen = _spectrum(Dots(places - low, scan.areas_mm2), cell_mm, shape)
        centred_mm = (high - low - page_mm) / 2
        for index, spectrum in enumerate(spectra):
            likeness = fft.irfft2(seen * spectrum, shape)
            origin_mm = cell_mm * floats(np.unravel_index(likeness.argmax(), shape))
            origin_mm -= side * cell_mm * np.round((origin_mm - centred_mm) / (side * cell_mm))
            guesses.append(Placement(index, matrix, (low + origin_mm) @ matrix, float(likeness.max())))
    guesses.sort(key=lambda guess: -guess.likeness)
    return [guess for guess in guesses[:_MOST_RIVALS] if guess.likeness >= _RIVAL_SHARE * guesses[0].likeness]


def _spectrum(dots: Dots, cell_mm: float, shape: tuple[int, int]) -> Floats:
    detail = detail_of(dots.picture(cell_mm, shape))
    spectrum: Floats = fft.rfft2((detail / max(float(np.linalg.norm(detail)), 1e-12)).astype(np.float32))
    return spectrum
