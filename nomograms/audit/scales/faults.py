"""The findings on one scale, and what of it could not be checked."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nomograms.audit.rows.row import TOUCHING_MM
from nomograms.audit.scales.laws import LINEAR
from nomograms.audit.scales.measuring import Graduation
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.audit.scales.unnamed import SMOOTH
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, floats
from nomograms.drawing.scales.steps import DECIMAL, SEXAGESIMAL, exact
from nomograms.verify.findings import Findings

_MOST_MISSING = 3  # where more are left out, that is the drawing's style


def report_faults(name: str, graduation: Graduation, covers: Floats, findings: Findings) -> None:
    """`covers` are the upright rectangles (left, bottom, right, top) of things for which a tick may be left out."""
    scale = graduation.scale
    assert scale
    feet = scale.row.ticks.feet
    law = f"the law ({scale.law})" if scale.fit else "the curve through its neighbours"
    for tick in np.flatnonzero(scale.is_off).tolist():
        off_mm = abs(scale.errors_mm[tick])
        message = f"the tick {written(scale, scale.values[tick])} is {off_mm:.3f} mm off {law}"
        findings.add("marks", name, "ticks out of place", message, feet[tick], off_mm)
    for tick in np.flatnonzero(_is_extra(scale)).tolist():
        message = f"a tick near {written(scale, scale.values[tick - 1 if tick else 1])} is extra or far out of place"
        findings.add("marks", name, "extra ticks", message, feet[tick])
    for before in _before_missing(graduation, covers):
        message = f"the tick {written(scale, scale.values[before : before + 2].mean())} is missing"
        findings.add("marks", name, "missing ticks", message, feet[before : before + 2].mean(axis=0))
    for numeral, meant in scale.numerals.wrong:
        where = written(scale, scale.values[numeral.tick])
        message = f"the numeral at {where} reads '{numeral.label.string}' and should read '{written(scale, meant)}'"
        findings.add("numerals", name, "wrong numerals", message, numeral.label.centre)


def omissions(graduation: Graduation) -> Iterator[str]:
    """What belongs to a measured scale and was not checked."""
    scale = graduation.scale
    assert scale
    unjudged = int((np.isnan(scale.errors_mm) & ~_is_extra(scale)).sum()) + graduation.folded_ticks
    if unjudged:
        yield f"{unjudged} of {len(scale.row) + graduation.folded_ticks} ticks could not be judged, nor their numerals"
    if len(gaps := _before_gaps(scale)) > _MOST_MISSING:
        yield f"{len(gaps)} ticks seem to be left out, or are drawn in a way that was not read"
    if scale.law == LINEAR.name and len(np.unique(scale.numbered.values)) == 2:
        yield "its two numerals, for no third could show that one is wrong"
    if graduation.gauge_marks:
        yield counted(graduation.gauge_marks, "gauge mark or pointer", "gauge marks or pointers")
    if unchecked := scale.numerals.unchecked:
        examples = ", ".join(numeral.label.string for numeral in unchecked[:3]) + (", …" if len(unchecked) > 3 else "")
        yield f"{counted(len(unchecked), 'numeral', 'numerals')} beside it ({examples}) that may not be its own"


def counted(count: int, one: str, several: str) -> str:
    return f"{count} {one if count == 1 else several}"


def written(scale: MeasuredScale, value: float) -> str:
    if scale.numbered.is_in_degrees:
        return SEXAGESIMAL.write(Fraction(round(value * 3600), 3600))
    is_nought = abs(value) <= 1e-6 * np.nanmin(np.abs(np.diff(scale.values)), initial=1e6)
    return DECIMAL.write(exact(0.0 if is_nought else float(f"{value:.9g}")))


def _is_extra(scale: MeasuredScale) -> Flags:
    """A lone tick with no value between two sound ones or close by an end. Many are a subdivision that was not read."""
    is_sound = scale.is_sound
    gaps_mm = np.diff(scale.row.stations_mm)
    is_first_doubled, is_last_doubled = gaps_mm[[0, -1]] < TOUCHING_MM
    is_extra = np.isnan(scale.values) & np.append(is_first_doubled, is_sound[:-1])
    is_extra &= np.append(is_sound[1:], is_last_doubled)
    return np.asarray(is_extra & (np.isnan(scale.values).sum() <= 2 + 0.01 * len(is_sound)))


def _before_gaps(scale: MeasuredScale) -> Indices:
    """The ticks after which one step is twice as long as the two before it and the two after."""
    is_chosen = np.isfinite(scale.numbered.stated).all()  # where every tick is numbered, any values may be chosen
    if len(scale.values) < 6 or is_chosen or not (scale.fit or scale.law == SMOOTH):
        return np.empty(0, dtype=np.intp)
    steps = sliding_window_view(np.diff(scale.values), 5)
    return np.flatnonzero((np.abs(steps / steps[:, :1] - (1, 1, 2, 1, 1)) < 1e-3).all(axis=1)) + 2


def _before_missing(graduation: Graduation, covers: Floats) -> Iterator[int]:
    """The ticks before those gaps in which neither another stroke nor a label or a pointer stands."""
    scale = graduation.scale
    assert scale
    gaps = _before_gaps(scale)
    row = scale.row
    strokes_mm = row.stations_of(graduation.numbered.row.ticks.feet)
    for before in gaps.tolist() if len(gaps) <= _MOST_MISSING else []:
        value = floats([scale.values[before : before + 2].mean()])
        near_mm = floats([row.stations_mm[before : before + 2].mean()])
        has_stand_in = (np.abs(strokes_mm - near_mm + scale.off_mm(value, near_mm)) < 3 * scale.limit.limit_mm).any()
        place = (row.ticks.feet[before : before + 2] + row.ticks.tips[before : before + 2]).mean(axis=0) / 2
        if not has_stand_in and not ((covers[:, :2] < place) & (place < covers[:, 2:])).all(axis=1).any():
            yield before
