"""Measuring a part's curved lines."""

import numpy as np

from nomograms.claims.claim import Part
from nomograms.claims.measured import MeasuredCurves
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, dot, floats, norm, point_on, rectangle, span, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import Curves
from nomograms.drawing.scales.steps import exact
from nomograms.verify.marks.coverage import TEXT_GAP_MM, first_gap
from nomograms.verify.marks.evidence import CAPTURE_MM, Evidence
from nomograms.verify.marks.labels import check_curve_labels
from nomograms.verify.marks.lines import nearest_lines

_SAME_CURVE_MM = 0.001
_HALF_SQUARE_MM = 0.5
_AROUND_MM = _HALF_SQUARE_MM * rectangle(-1, -1, 1, 1)  # these corners meet every square that lies so near
_SAMPLE_GAP_MM = 2 * (_HALF_SQUARE_MM - CAPTURE_MM)
_SQUARES_IN_COLUMN = 1e5  # more than any sheet has


def measure_curves(part: Part, evidence: Evidence) -> dict[str, tuple[MeasuredCurves, Floats]]:
    """Each family as measured, and its errors. Where curves and lines touch, a stroke goes to the nearest."""
    if not part.curves:
        return {}
    corners = np.concatenate([curve.corners for family in part.curves for curve in family.curves])
    indices, strokes = evidence.strokes_near(corners)
    located = _LocatedStrokes(strokes)
    tables = [floats([located.beside(curve) for curve in family.curves]).transpose(1, 0, 2) for family in part.curves]
    nearest_mm = np.concatenate([distances_mm for distances_mm, _ in tables]).min(axis=0, initial=CAPTURE_MM)
    on_lines, _, from_lines_mm = nearest_lines(np.concatenate([family.segments for family in part.lines]), strokes)
    np.minimum.at(nearest_mm, on_lines, from_lines_mm)
    is_on_line = np.isin(np.arange(len(strokes)), on_lines[from_lines_mm <= nearest_mm[on_lines] + evidence.shared_mm])
    results = {}
    for family, (distances_mm, stations_mm) in zip(part.curves, tables, strict=True):
        is_own = distances_mm <= nearest_mm + evidence.shared_mm
        evidence.free_strokes[indices[is_own.any(axis=0) & ~is_on_line]] = False  # a line may share the stroke
        results[family.name] = _measure_family(family, strokes, is_own, distances_mm, stations_mm, evidence)
        check_curve_labels(family, evidence)
        _check_numerals(family, evidence)
    return results


def _measure_family(
    family: Curves, strokes: Floats, is_own: Flags, distances_mm: Floats, stations_mm: Floats, evidence: Evidence
) -> tuple[MeasuredCurves, Floats]:
    """The last three tables have a row for each curve and a column for each stroke."""
    values, curves, errors_mm = [], [], []
    for index, curve in enumerate(family.curves):
        own, name = np.flatnonzero(is_own[index]), family.name_of(index)
        if not len(own):
            evidence.fault(
                family.name, "missing curves", f"the curve {name} is missing", curve.point_at(curve.length_mm / 2)
            )
            continue
        own = own[np.argsort(stations_mm[index, own])]
        worst = own[distances_mm[index, own].argmax()]
        evidence.check_error(family.name, f"the curve {name}", distances_mm[index, worst], strokes[worst].mean(axis=0))
        if gap := _gap(curve, strokes[own], stations_mm[index, own], evidence):
            message = f"{gap[1] - gap[0]:.2f} mm of the curve {name} are missing"
            evidence.fault(family.name, "broken curves", message, curve.point_at(sum(gap) / 2))
        backwards = dot(span(strokes[own]), curve.nearest(strokes[own].mean(axis=1))[2]) < 0
        pieces = np.where(backwards[:, None, None], strokes[own, ::-1], strokes[own])
        values.append(family.values[index])
        curves.append(Polyline(np.concatenate([pieces[:, 0], pieces[-1:, 1]])))
        errors_mm.append(distances_mm[index, worst])
    return MeasuredCurves(floats(values), curves), floats(errors_mm)


class _LocatedStrokes:
    """Strokes by the square millimetre in which their middles lie. A curve is held only against those near it."""

    def __init__(self, strokes: Floats) -> None:
        self._strokes = strokes
        self._middles = point_on(strokes, 0.5)
        self._directions = unit(span(strokes))
        squares = _squares_of(self._middles)
        self._by_square = np.argsort(squares, kind="stable")
        self._squares = squares[self._by_square]

    def beside(self, curve: Polyline) -> tuple[Floats, Floats]:
        """How far each stroke strays from the curve, and its middle's station. Infinitely, unless it runs along it."""
        strays_mm, stations_mm = np.full((2, len(self._strokes)), np.inf)
        near = self._near(curve)
        distances_mm, stations_mm[near], tangents = curve.nearest(self._middles.take(near, axis=0))
        along = (distances_mm < CAPTURE_MM) & (np.abs(dot(tangents, self._directions.take(near, axis=0))) > 0.9)
        at_ends_mm = curve.nearest(self._strokes.take(near[along], axis=0).reshape(-1, 2))[0]
        strays_mm[near[along]] = np.maximum(distances_mm[along], np.maximum(at_ends_mm[::2], at_ends_mm[1::2]))
        return strays_mm, stations_mm

    def _near(self, curve: Polyline) -> Indices:
        """The strokes in the squares that the curve passes."""
        along_mm = np.linspace(0, curve.length_mm, 2 + int(curve.length_mm / _SAMPLE_GAP_MM))
        passed = np.unique(_squares_of(curve.point_at(along_mm) + _AROUND_MM[:, None]))
        firsts, afters = np.searchsorted(self._squares, [passed, passed + 1])
        counts = afters - firsts
        in_squares: Indices = np.arange(counts.sum()) + np.repeat(afters - np.cumsum(counts), counts)  # first to after
        return self._by_square[in_squares]


def _squares_of(places: Floats) -> Floats:
    """The number of the square millimetre in which each place lies."""
    return floats(np.floor(places) @ (_SQUARES_IN_COLUMN, 1))


def _gap(curve: Polyline, strokes: Floats, stations_mm: Floats, evidence: Evidence) -> tuple[float, float] | None:
    halves_mm = norm(span(strokes)) / 2
    piece, _, enter, leave = evidence.text_boxes.crossings(curve.segments + evidence.origin, TEXT_GAP_MM)
    starts_mm, lengths_mm = curve.stations_mm[piece], np.diff(curve.stations_mm)[piece]
    lows_mm = np.concatenate([stations_mm - halves_mm, starts_mm + enter * lengths_mm])
    highs_mm = np.concatenate([stations_mm + halves_mm, starts_mm + leave * lengths_mm])
    return first_gap(zip(lows_mm.tolist(), highs_mm.tolist(), strict=True), 0, curve.length_mm)


def _check_numerals(family: Curves, evidence: Evidence) -> None:
    if not family.numbering:
        return
    indices, centres = evidence.numerals_left()
    distances_mm = floats([curve.nearest(centres)[0] for curve in family.curves]).T
    for numeral, distances in zip(indices.tolist(), distances_mm, strict=True):
        if distances.min() < 0.05 and evidence.numerals[numeral].slanted == family.numbering.slanted:
            # Two values may share a curve, as z and −z do where only z² counts.
            shared = map(exact, family.values[distances < distances.min() + _SAME_CURVE_MM])
            stated = evidence.numerals[numeral].value
            value = next((each for each in shared if each == stated), exact(family.values[distances.argmin()]))
            evidence.check_numeral(family.name, numeral, value, family.quantity, family.numbering)
