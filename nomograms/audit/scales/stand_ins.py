"""Lines that stand in for ticks without having a numeral, such as an index line or the edge of a frame."""

import numpy as np

from nomograms.audit.rows.row import TOUCHING_MM, Row
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.audit.text.pairing import NumberedRow
from nomograms.structs import replace

_FEWEST_TO_TRUST = 4  # where so many lines fill gaps exactly, one that nearly does is a tick out of place


def with_stand_ins(scale: MeasuredScale, row: Row) -> MeasuredScale:
    """With those other strokes of its row that lie where its steps call for a tick."""
    spare = row[row.ticks.is_stand_in & ~np.isin(row.ticks.strokes, scale.row.ticks.strokes)]
    if not len(spare) or not scale.fit:
        return scale
    values = np.pad(scale.values, 2, constant_values=np.nan)
    stations_mm = scale.row.stations_of(spare.ticks.feet)
    after = np.searchsorted(scale.row.stations_mm, stations_mm) + 2
    # The step of the ticks before it may go on, or that of the ticks after it.
    options = np.stack([2 * values[after - 1] - values[after - 2], 2 * values[after] - values[after + 1]])
    off_mm = np.nan_to_num(scale.off_mm(options, stations_mm), nan=np.inf)
    best = np.abs(off_mm).argmin(axis=0), np.arange(len(spare))
    meant, errors_mm = options[best], off_mm[best]
    is_clear = np.abs(stations_mm[:, None] - scale.row.stations_mm).min(axis=1) > TOUCHING_MM
    is_kept = is_clear & (np.abs(errors_mm) <= scale.limit.limit_mm)
    if is_kept.sum() >= max(_FEWEST_TO_TRUST, 0.7 * len(spare)):
        is_kept = is_clear & (np.abs(errors_mm) < TOUCHING_MM)
    if not is_kept.any():
        return scale
    order = np.argsort(np.append(scale.row.stations_mm, stations_mm[is_kept]), kind="stable")
    new_ticks = np.argsort(order)
    wrong = [
        each._replace(numeral=replace(each.numeral, tick=int(new_ticks[each.numeral.tick])))
        for each in scale.numerals.wrong
    ]
    return replace(
        scale,
        numbered=scale.numbered.joined(NumberedRow(spare[is_kept], [])),
        values=np.append(scale.values, meant[is_kept])[order],
        errors_mm=np.append(scale.errors_mm, errors_mm[is_kept])[order],
        numerals=scale.numerals._replace(wrong=wrong),
    )
