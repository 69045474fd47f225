"""A slide rule put together: from its measured pieces or, for a sheet's own example, from its laws."""

import re
from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np

from nomograms.claims.claim import Part
from nomograms.claims.measured import Measured, interpolated
from nomograms.claims.words import Caption
from nomograms.drawing.geometry.plane import Floats, floats, points
from nomograms.drawing.slide_rule.faces import row_middles_mm
from nomograms.drawing.slide_rule.rule import CardPiece, SlideRule, Track

_NAME_REACH_MM = 1.3  # from the end of a row's name; under half the way to the next row


def parts_of(rule: SlideRule) -> list[Part]:
    return [Part(part_name(piece), piece.families, piece.scales) for piece in rule.pieces]


def part_name(piece: CardPiece) -> str:
    return f"the {piece.name}"


def row_captions(rule: SlideRule, names: Mapping[str, Sequence[str]], unit: str = "") -> list[Caption]:
    """Each row of numerals must have its name before it. A hint may stand before the name, and `unit` after it."""
    captions = []
    for piece in rule.faces:
        for scale in piece.scales:
            for name, y_mm in zip(names[scale.name], row_middles_mm(scale, rule.look), strict=True):
                pattern = rf"(.*: )?{re.escape(name)}( \({re.escape(unit)}\))?"
                near = floats([(rule.look.names_end_mm, y_mm)])
                captions.append(Caption(scale.name, part_name(piece), name, pattern, near, _NAME_REACH_MM))
    return captions


class Rule(Protocol):
    """Positions along the rule, with the left ends of its pieces flush and the slide closed."""

    def position_mm(self, track: Track, values: Floats) -> Floats: ...

    def reading(self, track: Track, positions_mm: Floats) -> Floats: ...


class ExactRule:
    def position_mm(self, track: Track, values: Floats) -> Floats:
        return track.position_mm(values)

    def reading(self, track: Track, positions_mm: Floats) -> Floats:
        values = track.placed(0, 1).table[0]
        values = values[np.argsort(track.position_mm(values))]
        return interpolated(track.position_mm(values), values, positions_mm)


class MeasuredRule:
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
