"""Measuring a family of curved lines."""

import numpy as np

from nomograms.claims.measured import MeasuredCurves
from nomograms.drawing.geometry import Floats, dot, floats, norm, span, unit
from nomograms.drawing.marks import Curves
from nomograms.drawing.polyline import Polyline
from nomograms.drawing.steps import exact
from nomograms.verify.coverage import TEXT_GAP_MM, first_gap
from nomograms.verify.evidence import CAPTURE_MM, Evidence


def measure_curves(family: Curves, evidence: Evidence) -> tuple[MeasuredCurves, Floats]:
    indices, strokes = evidence.strokes_near(np.concatenate([curve.corners for curve in family.curves]))
    distances_mm, stations_mm = floats([_beside(curve, strokes) for curve in family.curves]).transpose(1, 0, 2)
    is_own = (distances_mm < CAPTURE_MM) & (distances_mm <= distances_mm.min(axis=0) + 0.0002)
    values, curves, errors_mm = [], [], []
    for index, curve in enumerate(family.curves):
        own, name = np.flatnonzero(is_own[index]), family.name_of(index)
        if not len(own):
            evidence.fault(
                family.name, "missing curves", f"the curve {name} is missing", curve.point_at(curve.length_mm / 2)
            )
            continue
        own = own[np.argsort(stations_mm[index, own])]
        evidence.free_strokes[indices[own]] = False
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
    _check_numerals(family, evidence)
    return MeasuredCurves(floats(values), curves), floats(errors_mm)


def _beside(curve: Polyline, strokes: Floats) -> tuple[Floats, Floats]:
    """How far each stroke strays from the curve (infinitely, if it does not run along it), and its middle's station."""
    distances_mm, stations_mm, tangents = curve.nearest(strokes.mean(axis=1))
    along = np.flatnonzero((distances_mm < CAPTURE_MM) & (np.abs(dot(tangents, unit(span(strokes)))) > 0.9))
    at_ends_mm = curve.nearest(strokes[along].reshape(-1, 2))[0].reshape(-1, 2).max(axis=1, initial=0)
    strays_mm = np.full(len(strokes), np.inf)
    strays_mm[along] = np.maximum(distances_mm[along], at_ends_mm)
    return strays_mm, stations_mm


def _gap(curve: Polyline, strokes: Floats, stations_mm: Floats, evidence: Evidence) -> tuple[float, float] | None:
    halves_mm = norm(span(strokes)) / 2
    piece, _, enter, leave = evidence.text_boxes.crossings(curve.pieces + evidence.origin, TEXT_GAP_MM)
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
            value = exact(family.values[distances.argmin()])
            evidence.check_numeral(family.name, numeral, value, family.quantity, family.numbering)
