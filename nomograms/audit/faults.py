"""The findings on one scale."""

from collections import Counter
from fractions import Fraction

import numpy as np

from nomograms.audit.scales import SMOOTH, FoundScale
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.scales.steps import DECIMAL, SEXAGESIMAL, exact
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings


def report_faults(scale: FoundScale, tolerance_mm: float, findings: Findings) -> None:
    ticks, distances_mm = scale.row.ticks, scale.distances_mm
    law = "the curve through its neighbours" if scale.law == SMOOTH else f"the law ({scale.law})"
    for tick in np.flatnonzero(distances_mm > tolerance_mm).tolist():
        message = f"the tick {_written(scale, scale.values[tick])} is {distances_mm[tick]:.3f} mm off {law}"
        findings.add("marks", scale.name, "ticks out of place", message, ticks.feet[tick], distances_mm[tick])
    known = np.flatnonzero(np.isfinite(scale.values))
    is_stray = np.isnan(scale.values) & (np.isfinite(scale.values).mean() > 0.7)
    if scale.law == SMOOTH:  # there, only a lone tick between two neighbouring values is surely one too many
        is_stray &= np.append(False, np.isfinite(scale.errors_mm[:-1])) & np.append(
            np.isfinite(scale.errors_mm[1:]), False
        )
    for tick in np.flatnonzero(is_stray).tolist():
        nearest = scale.values[known[np.abs(known - tick).argmin()]]
        message = f"a tick near {_written(scale, nearest)} is extra or far out of place"
        findings.add("marks", scale.name, "extra ticks", message, ticks.feet[tick])
    for before in _gaps(scale.values).tolist():
        message = f"the tick {_written(scale, scale.values[before : before + 2].mean())} is missing"
        findings.add("marks", scale.name, "missing ticks", message, ticks.feet[before : before + 2].mean(axis=0))
    _check_numerals(scale, findings)


def _gaps(values: Floats) -> np.ndarray:
    """The ticks after which one step is twice as long as the two before it and the two after."""
    if len(values) < 6:
        return np.empty(0, dtype=np.intp)
    steps = np.lib.stride_tricks.sliding_window_view(np.diff(values), 5)
    return np.flatnonzero((np.abs(steps / steps[:, :1] - (1, 1, 2, 1, 1)) < 1e-3).all(axis=1)) + 2


def _check_numerals(scale: FoundScale, findings: Findings) -> None:
    """A further row of numerals is checked where most of it is the first times a factor, plus a constant."""
    chains = [
        (scale.values[tick], chain)
        for tick, chain in sorted(scale.numbered.numerals.items())
        if np.isfinite(scale.values[tick])
    ]
    for row in range(max((len(chain) for _, chain in chains), default=0)):
        own = [(value, chain[row]) for value, chain in chains if len(chain) > row]
        factor, offset = (1.0, 0.0) if row == 0 else _relation(own)
        for value, numeral in own:
            meant = offset + factor * value
            if abs(float(numeral.value or 0) - meant) > _last_place(numeral) + 1e-9 * (abs(value) + abs(offset)):
                where, right = _written(scale, value), _written(scale, meant)
                message = f"the numeral at {where} reads '{numeral.string}' and should read '{right}'"
                findings.add("numerals", scale.name, "wrong numerals", message, numeral.centre)


def _relation(numerals: list[tuple[float, Word]]) -> tuple[float, float]:
    """NaN if there is none."""
    values, stated = np.array([(value, float(numeral.value or 0)) for value, numeral in numerals]).T
    factors = np.diff(stated) / np.diff(values)
    votes = Counter(
        (f"{factor:.6g}", f"{round(s - factor * v, 7):z.6g}")
        for factor, v, s in zip(factors, values, stated, strict=False)
    )
    (factor, offset), count = votes.most_common(1)[0] if votes else (("", ""), 0)
    return (float(factor), float(offset)) if count >= max(3, 0.55 * len(factors)) else (np.nan, np.nan)


def _last_place(numeral: Word) -> float:
    """What rounding to a numeral's figures may hide, where it has at least three."""
    digits = numeral.string.replace(",", ".").rpartition(".")
    is_rounded = digits[1] and digits[2].isdigit() and abs(float(numeral.value or 0)) >= 100 / 10 ** len(digits[2])
    return 0.5 * 10.0 ** -len(digits[2]) if is_rounded else 0.0


def _written(scale: FoundScale, value: float) -> str:
    first = next(iter(scale.numbered.numerals.values()))[0].string
    if set("°′") & set(first) and first[-1] not in "CF":
        return SEXAGESIMAL.write(Fraction(round(value * 3600), 3600))
    return DECIMAL.write(
        exact(
            float(f"{value:.9g}") if abs(value) > 1e-9 * np.nanmin(np.abs(np.diff(scale.values)), initial=1e9) else 0.0
        )
    )
