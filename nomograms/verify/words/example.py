"""The lines and rings of a sheet's example must lie where its printed numbers put them."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import Floats, distance_to_line, floats, fraction_along, norm, span
from nomograms.drawing.working import Trace

TOLERANCE_MM = 0.15  # an example is drawn for values that its text may round
_RING_RADII_MM = (0.6, 2.0)
_LEAST_RING_CHORDS = 4  # a numeral may break a ring
_TEXT_REACH_MM = 2.0  # so near to a text, nothing of a ring need be left
_CLEAR_END_MM = 4.0  # a line may stop so short of each end, to leave the tick there clear
_LEAST_SHOWN = 0.3  # of a line's length; the rest may give way to texts, or be gaps between dashes


def misplaced(traces: Sequence[Trace], strokes: Floats, texts: Boxes) -> Iterator[tuple[str, Floats]]:
    """What is not there, and where it should be. `strokes` are those in the example's ink."""
    for trace in traces:
        for line in np.concatenate([trace.spans, trace.rulings]):
            if not _is_drawn(line, strokes, texts):
                yield "line", line.mean(axis=0)
        for centre in trace.rings:
            is_hidden = len(texts.crossings(floats([[centre, centre]]), _TEXT_REACH_MM)[0]) > 0
            if not _is_ringed(centre, strokes) and not is_hidden:
                yield "ring", centre


def _is_drawn(line: Floats, strokes: Floats, texts: Boxes) -> bool:
    length_mm = float(norm(span(line)))
    must_show_mm = _LEAST_SHOWN * (length_mm - 2 * _CLEAR_END_MM)
    if must_show_mm <= 0:
        return True
    on_line = strokes[distance_to_line(line, strokes).max(axis=1) < TOLERANCE_MM]
    shares = fraction_along(line, on_line).clip(0, 1)
    _, _, enter, leave = texts.crossings(line[None], _TEXT_REACH_MM / 2)
    shown = np.abs(shares[:, 1] - shares[:, 0]).sum() + (leave - enter).sum()
    return bool(shown * length_mm >= must_show_mm)


def _is_ringed(centre: Floats, strokes: Floats) -> bool:
    """Whether the chords near the centre lie on a circle around it."""
    radii_mm = norm(strokes - centre)
    is_near = ((radii_mm > _RING_RADII_MM[0]) & (radii_mm < _RING_RADII_MM[1])).all(axis=1)
    chords = strokes[is_near]
    if len(chords) < _LEAST_RING_CHORDS:
        return False
    # The perpendicular bisector of each chord of such a circle passes through the centre.
    aside_mm = np.abs(fraction_along(chords, centre) - 0.5) * norm(span(chords))
    return bool((aside_mm < TOLERANCE_MM).mean() > 0.7)
