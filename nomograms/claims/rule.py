"""A slide rule put together from its measured pieces."""

from nomograms.claims.claim import Part
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, points
from nomograms.drawing.slide_rule.rule import SlideRule, Track


def parts_of(rule: SlideRule) -> list[Part]:
    return [Part(f"the {piece.name}", piece.families, piece.scales) for piece in rule.pieces]


class MeasuredRule:
    """Positions along the rule, with the left ends of its pieces flush and the slide closed."""

    def __init__(self, rule: SlideRule, measured: Measured) -> None:
        self._scales = measured.scales
        self._shifts_mm: dict[str, float] = {}
        for piece in rule.faces:
            shift_mm = float(measured.lines[piece.cuts.name]["left end"][:, 0].mean()) + rule.look.left_mm
            self._shifts_mm |= {scale.name: shift_mm for scale in piece.scales}

    def ticks(self, track: Track) -> Floats:
        return self._scales[track.name].values

    def position_mm(self, track: Track, values: Floats) -> Floats:
        return self._scales[track.name].point_at(values)[..., 0] - self._shifts_mm[track.name]

    def reading(self, track: Track, positions_mm: Floats) -> Floats:
        scale = self._scales[track.name]
        return scale.value_at(points(positions_mm + self._shifts_mm[track.name], scale.feet[0, 1]))
