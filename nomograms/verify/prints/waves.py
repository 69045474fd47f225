"""Recognising the wave that an eccentric roller leaves in a print."""

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.verify.prints.result import Wave
from nomograms.verify.prints.sightings import Sightings, without_even_part

_BAND_MM = 1.0  # sightings are averaged in bands across the axis
_FULL_BAND = 3.0  # a band with more gauges than this counts no more, so that a dense scale does not outvote the page
_LEAST_BAND = 0.3  # gauges
_LEAST_BANDS = 14
_SHORTEST_MM = 8.0
_FEWEST_CYCLES = 1.2  # less cannot be told from a stretch
_STEPS_PER_CYCLE = 24  # trial frequencies, from n cycles on the page to n + 1
_LEAST_EXPLAINED = 0.7  # of the variance
_LEAST_AMPLITUDE_MM = 0.006
_SAME_PERIOD = 0.05


def are_alike(first: Wave, second: Wave) -> bool:
    return first.axis == second.axis and abs(first.period_mm / second.period_mm - 1) < _SAME_PERIOD


def wave_terms(wave: Wave, seen: Sightings) -> Floats:
    """What the wave's sine and its cosine add along each normal."""
    axis = "xy".index(wave.axis)
    phases = 2 * np.pi * seen.places[:, axis] / wave.period_mm
    return floats(np.column_stack([np.sin(phases), np.cos(phases)]) * seen.normals[:, axis, None])


def waves_in(seen: Sightings) -> tuple[Wave, ...]:
    """At most one along each axis."""
    uneven = without_even_part(seen)
    return tuple(wave for axis in (0, 1) if (wave := _wave_along(axis, uneven)))


def _wave_along(axis: int, uneven: Sightings) -> Wave | None:
    """By a least-squares periodogram with a floating line. `uneven` is what an even stretch leaves unexplained."""
    shares = uneven.normals[:, axis]
    bands = (uneven.places[:, axis].clip(0) / _BAND_MM).astype(np.intp)
    counts = np.bincount(bands, uneven.weights * shares**2)
    filled = counts > _LEAST_BAND
    if filled.sum() < _LEAST_BANDS:
        return None
    stations_mm = np.bincount(bands, uneven.weights * shares**2 * uneven.places[:, axis])[filled] / counts[filled]
    offsets_mm = np.bincount(bands, uneven.weights * shares * uneven.offsets_mm)[filled] / counts[filled]
    roots = np.sqrt(np.minimum(counts[filled], _FULL_BAND))

    length_mm = max(float(np.ptp(stations_mm)), 2 * _SHORTEST_MM)
    periods_mm = length_mm / np.arange(_FEWEST_CYCLES, length_mm / _SHORTEST_MM, 1 / _STEPS_PER_CYCLE)
    phases = 2 * np.pi * stations_mm / periods_mm[:, None]
    line = np.linalg.qr(np.column_stack([roots, roots * stations_mm]))[0]
    wanted = roots * offsets_mm - line @ (line.T @ (roots * offsets_mm))
    sines = np.stack([np.sin(phases), np.cos(phases)], axis=-1) * roots[:, None]
    sines -= line @ (line.T @ sines)
    normal = sines.mT @ sines + 1e-9 * np.eye(2)
    amplitudes_mm = np.linalg.solve(normal, sines.mT @ wanted[:, None])[..., 0]
    left = ((wanted - (sines @ amplitudes_mm[..., None])[..., 0]) ** 2).sum(axis=1)
    best = left.argmin()
    amplitude_mm = float(np.hypot(*amplitudes_mm[best]))
    is_seen = _LEAST_AMPLITUDE_MM < amplitude_mm < 1.5 * np.abs(offsets_mm).max()
    if not is_seen or left[best] > (1 - _LEAST_EXPLAINED) * (wanted**2).sum():
        return None
    return Wave("xy"[axis], amplitude_mm, float(periods_mm[best]))
