"""Whether the pieces of a card slide rule fit together, by their measured sizes."""

from typing import NamedTuple

import numpy as np

from nomograms.claims.claim import Readings
from nomograms.claims.measured import Measured
from nomograms.claims.words import Statement, Truth
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.slide_rule.kit import STRIPS
from nomograms.drawing.slide_rule.rule import (
    BACKING,
    LOWER_BODY,
    LOWER_SPACER,
    SLIDE,
    TONGUE,
    UPPER_BODY,
    UPPER_SPACER,
    CardPiece,
    SlideRule,
)

_LIMIT_MM = 0.02  # by which a clearance may pass its bounds; each of its two edges may be 0.01 mm off


class _Bounds(NamedTuple):
    least_mm: float
    most_mm: float


class _Fit(NamedTuple):
    """Two sizes that must differ by a clearance."""

    outer_mm: float
    inner_mm: float


_SLIDE_PLAY = _Bounds(0.1, 0.4)  # with less it binds, and with more it tilts
_TONGUE_PLAY = _Bounds(0.2, 0.8)
_OVERHANG = _Bounds(2.0, np.inf)  # of a body over the tongue; with less the slide falls out
_CURSOR_PLAY = _Bounds(0.3, 2.5)  # the second cursor rides over the first
_FLUSH = _Bounds(0.0, 0.0)


def fit_readings(rule: SlideRule, measured: Measured) -> list[Readings]:
    """The outer size of each fit, against the nearest at which the rule works.

    A piece that is not drawn counts with the size that the sheet states, which `strip_statements` checks.
    """
    sizes_mm = {piece.name: _stated_size_mm(piece) for piece in rule.plain}
    sizes_mm |= {piece.name: _measured_size_mm(piece, measured) for piece in rule.pieces}
    width_mm = {name: float(size_mm[1]) for name, size_mm in sizes_mm.items()}
    channel_mm = width_mm[BACKING] - width_mm[UPPER_BODY] - width_mm[LOWER_BODY]
    groove_mm = width_mm[BACKING] - width_mm[UPPER_SPACER] - width_mm[LOWER_SPACER]
    overhangs = [
        _Fit(width_mm[UPPER_BODY], width_mm[UPPER_SPACER]),
        _Fit(width_mm[LOWER_BODY], width_mm[LOWER_SPACER]),
        _Fit(width_mm[TONGUE] / 2, channel_mm / 2),
    ]
    lengths = [_Fit(sizes_mm[name][0], sizes_mm[UPPER_BODY][0]) for name in (SLIDE, LOWER_BODY)]
    creases_mm = [measured.lines[cursor.folds.name].segments[..., 0].mean(axis=1) for cursor in rule.cursors]
    fronts_mm = [third - second for _, second, third, _ in creases_mm]
    return [
        _within("play of the slide", [_Fit(channel_mm, width_mm[SLIDE])], _SLIDE_PLAY),
        _within("play of the tongue", [_Fit(groove_mm, width_mm[TONGUE])], _TONGUE_PLAY),
        _within("overhang of the bodies", overhangs, _OVERHANG),
        _within("play of the cursor", [_Fit(front_mm, width_mm[BACKING]) for front_mm in fronts_mm], _CURSOR_PLAY),
        _within("ends of the faces", lengths, _FLUSH),
    ]


def strip_statements(rule: SlideRule) -> list[Statement]:
    """The sizes that the sheet gives for the pieces that it does not draw."""
    if rule.look.has_plain_pieces:
        return []
    return [Statement(STRIPS, lambda _: Truth(rule.strip_sizes_mm))]


def _measured_size_mm(piece: CardPiece, measured: Measured) -> Floats:
    cuts = measured.lines[piece.cuts.name]
    length_mm = (cuts["right end"] - cuts["left end"])[:, 0].mean()
    return floats([length_mm, (cuts["upper edge"] - cuts["lower edge"])[:, 1].mean()])


def _stated_size_mm(piece: CardPiece) -> Floats:
    return (piece.high - piece.low).round(1)


def _within(name: str, fits: list[_Fit], clearance: _Bounds) -> Readings:
    """In per cent of the inner size, as pieces that a printer has stretched alike still fit."""
    outer_mm, inner_mm = floats(fits).T
    nearest_mm = outer_mm.clip(inner_mm + clearance.least_mm, inner_mm + clearance.most_mm)
    mm_per_percent = inner_mm / 100
    return Readings(name, "%", {}, outer_mm / mm_per_percent, nearest_mm / mm_per_percent, mm_per_percent, _LIMIT_MM)
