"""Drawing an equation's scales: the lines that carry them, and their ticks and numerals."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, segments
from nomograms.drawing.pens import NOTE_FINE, Pen
from nomograms.drawing.scales.marks import Curves, Lines, Scale
from nomograms.drawing.scales.ticks import ScaleStyle, draw_scale
from nomograms.drawing.text.lettering import NUMERALS
from nomograms.formula.scales.look import Look
from nomograms.structs import replace

CARRIER = Pen(0.25)
GUIDE = replace(NOTE_FINE, width_mm=0.12)  # leads the eye, and is no part of the claim
STYLE = ScaleStyle(
    tick_mm=(4.0, 3.0, 2.4, 1.5),
    gap_mm=0.797,  # not round, or rounding would decide the step on some even scales, and differently along them
    lettering=replace(NUMERALS, height_mm=2.3, width=0.86),
    pitch_mm=6.0,
    open_ends=True,
)
_COMB_GAP_MM = 1.5  # less than a numeral's height, so that none slips between two strokes


class Carriers(NamedTuple):
    """The lines that bear the ticks. A curved one ends in straight stubs, by which the verifier finds it."""

    straight: Lines
    curved: Sequence[Curves]

    @classmethod
    def of(cls, scales: Sequence[Scale], look: Look) -> "Carriers":
        straight = {}
        curved = []
        for scale in scales:
            if len(scale.carrier.corners) == 2:
                straight[f"of {scale.name}"] = scale.carrier.corners
                continue
            curved.append(Curves(f"line of {scale.name}", scale.quantity, floats([0]), [scale.carrier]))
            others = [other.carrier for other in scales if other is not scale]
            for end, stub in zip(("start", "end"), _stubs(scale, look.stub_mm), strict=True):
                if all(other.nearest(stub)[0].min() > look.stub_clearance_mm for other in others):
                    straight[f"at the {end} of {scale.name}"] = stub
        return cls(Lines.named("lines of the scales", straight), curved)

    def draw(self, figure: Drawing) -> None:
        figure.lines(self.straight.segments, CARRIER)
        for carrier in self.curved:
            figure.path(carrier.curves[0].corners, CARRIER)


def _stubs(scale: Scale, length_mm: float) -> Floats:
    """The tangents that lead outwards from the scale's two ends."""
    ends = scale.carrier.corners[[0, -1]]
    tangents = scale.side * scale.normals(floats([scale.low, scale.high]))[:, ::-1] * (1, -1)
    return segments(ends, ends + length_mm * tangents * floats([[-1], [1]]))


def draw_scales(figure: Drawing, scales: Sequence[Scale]) -> None:
    """Graduate and number the scales in order. No numeral stands where a later scale's ticks will."""
    combs = [_comb(scale) for scale in scales]
    for index, scale in enumerate(scales):
        draw_scale(figure, scale, STYLE, avoiding=combs[index + 1 :])


def _comb(scale: Scale) -> Floats:
    """Even strokes over the band that the scale's ticks may take."""
    values, stations_mm = scale.table
    even_mm = np.linspace(0, stations_mm[-1], 2 + int(stations_mm[-1] / _COMB_GAP_MM))
    values = np.interp(even_mm, stations_mm, values)
    feet = scale.law(values)
    return segments(feet, feet + STYLE.tick_mm[0] * scale.tick_directions(values))
