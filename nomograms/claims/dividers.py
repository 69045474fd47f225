"""Reading a length on a measured transversal scale."""

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured, interpolated
from nomograms.drawing.geometry.plane import Floats, floats, fraction_along, intersection, norm, span
from nomograms.drawing.scales.transversal import Transversal


def read_with_dividers(measured: Measured, scale: Transversal, lengths_mm: Floats, hand: Hand) -> Floats:
    """Slide the dividers up the zero line until the far point meets a slanting line. Long lengths go in laps."""
    zero_line = measured.lines[scale.frame.name]["the zero line"]
    slants, rows = measured.lines[scale.slants.name], measured.lines[scale.rows.name]
    on_rows = intersection(slants.segments[:, None], rows.segments[None])
    spans_mm = norm(on_rows - intersection(zero_line, rows.segments)[None])
    values = slants.values[:, None] + rows.values[None]
    laps, rest_mm = np.divmod(hand.place(np.abs(lengths_mm)), spans_mm[-1, -1])
    # The top of one slanting line repeats the foot of the next.
    read = interpolated(spans_mm[:, :-1].ravel(), values[:, :-1].ravel(), rest_mm)
    return floats(np.sign(lengths_mm) * (laps * values[-1, -1] + read))


def length_along(lines: Floats, starts: Floats, ends: Floats) -> Floats:
    """The signed distance between two places on each line."""
    return floats((fraction_along(lines, ends) - fraction_along(lines, starts)) * norm(span(lines)))
