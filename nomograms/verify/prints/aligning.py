"""Refining a guessed placement until it is right to about a tenth of a millimetre, by matching blocks of the page."""

import numpy as np
from msgspec import Struct
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from nomograms.drawing.geometry.plane import Floats, floats, norm, points
from nomograms.reading.scans.scan import Raster
from nomograms.structs import replace
from nomograms.verify.prints.artwork import Dots, detail_of
from nomograms.verify.prints.placing import Placement

_CELL_MM = 0.5
_BLOCK = 64  # cells along a side
_STRIDE = 40
_WINDOW = np.outer(np.hanning(_BLOCK), np.hanning(_BLOCK))
_LEAST_DETAIL = 0.1  # of the busiest block's; an emptier one is not matched
_LEAST_LIKENESS = 0.3
_ROUNDS = 8
_SETTLED_MM = 0.06
_OUTLIERS_BEYOND_MM = (8.0, 4.0, 2.0, 1.0, 0.6, 0.6)  # narrowed step by step
_AFFINE_TERMS = 3  # 1, x and y; the three quadratic ones follow
_STIFFNESS = np.diag([0, 1e-3, 1e-3, 0.03, 0.03, 0.03])  # holds still the terms of which the blocks say nothing


class Alignment(Struct, frozen=True):
    placement: Placement  # whose likeness is now that of fine pictures, where page and scan overlap
    bend_mm: float  # how far the page departs from any even stretch, as in perspective


def align(guess: Placement, page: Dots, page_mm: Floats, ink: Raster) -> Alignment:
    width, height = (max(_BLOCK, int(side_mm / _CELL_MM)) + _STRIDE for side_mm in page_mm.tolist())
    grid = _CELL_MM * points(*np.ogrid[:width, :height])
    drawn = detail_of(page.picture(_CELL_MM, (width, height)))
    drawn_blocks = _blocks(drawn)
    details = np.linalg.norm(drawn_blocks, axis=(1, 2))
    busy = details > _LEAST_DETAIL * details.max()
    spectra = np.conj(fft.rfft2(drawn_blocks[busy] / details[busy, None, None]))
    middle = _BLOCK // 2
    centres = grid[middle : width - middle + 1 : _STRIDE, middle : height - middle + 1 : _STRIDE].reshape(-1, 2)[busy]

    terms, grid_terms = _terms(centres, page_mm), _terms(grid, page_mm)
    bending = np.zeros((terms.shape[1], 2))  # the coefficients of each term, for x and y
    for _ in range(_ROUNDS):
        on_scan = guess.on_scan(grid + grid_terms @ bending)
        seen = detail_of(floats(ink.at(on_scan, beyond=0)))
        shifts_mm, likeness = _shifts_mm(spectra, _blocks(seen)[busy])
        step, weights = _robust_fit(terms, shifts_mm, np.where(likeness > _LEAST_LIKENESS, likeness**2, 0))
        bending += step
        if norm(terms @ step).max(initial=0) < _SETTLED_MM:
            break

    drawn = drawn * ink.holds(on_scan)
    overall = float((drawn * seen).sum() / max(float(np.linalg.norm(drawn) * np.linalg.norm(seen)), 1e-12))
    matched = centres[weights > 0]
    if len(matched) <= _AFFINE_TERMS:
        return Alignment(replace(guess, likeness=0.0), 0.0)
    targets = guess.on_scan(matched + terms[weights > 0] @ bending)
    affine = floats(np.linalg.lstsq(np.column_stack([matched, np.ones(len(matched))]), targets)[0])
    placement = Placement(guess.page_index, affine[:2], affine[2], overall)
    return Alignment(placement, float(norm(placement.on_scan(matched) - targets).max()))


def _terms(places: Floats, page_mm: Floats) -> Floats:
    x, y = np.moveaxis(2 * places / page_mm - 1, -1, 0)
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)


def _blocks(picture: Floats) -> Floats:
    blocks = sliding_window_view(picture, (_BLOCK, _BLOCK))[::_STRIDE, ::_STRIDE]
    return floats(blocks * _WINDOW).reshape(-1, _BLOCK, _BLOCK)


def _shifts_mm(drawn_spectra: Floats, seen_blocks: Floats) -> tuple[Floats, Floats]:
    """How far each block of the scan is shifted against the page's, and how alike the two then are."""
    sizes = np.maximum(np.linalg.norm(seen_blocks, axis=(1, 2), keepdims=True), 1e-6)
    likeness = fft.irfft2(drawn_spectra * fft.rfft2(seen_blocks / sizes))
    block = np.arange(len(likeness))
    x, y = np.divmod(likeness.reshape(len(block), -1).argmax(axis=1), _BLOCK)
    peaks = likeness[block, x, y]
    shifts = []
    for whole, right, up in ((x, 1, 0), (y, 0, 1)):
        before = likeness[block, x - right, y - up]
        after = likeness[block, (x + right) % _BLOCK, (y + up) % _BLOCK]
        part = (before - after) / (2 * np.minimum(before - 2 * peaks + after, -1e-9))
        shifts.append((whole + _BLOCK // 2) % _BLOCK - _BLOCK // 2 + part)
    return _CELL_MM * points(*shifts), floats(peaks)


def _robust_fit(terms: Floats, shifts_mm: Floats, trust: Floats) -> tuple[Floats, Floats]:
    """Least squares with Tukey's biweight: the coefficients, and the weight that each block was given."""
    coefficients = np.zeros((terms.shape[1], 2))
    for limit_mm in _OUTLIERS_BEYOND_MM:
        misses_mm = norm(shifts_mm - terms @ coefficients)
        weights = trust * (1 - (misses_mm / limit_mm) ** 2).clip(0) ** 2
        weighted = terms.T * weights
        coefficients = floats(np.linalg.lstsq(weighted @ terms + _STIFFNESS, weighted @ shifts_mm)[0])
    return coefficients, weights
