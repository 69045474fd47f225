"""The signs of a typeset formula on the page: its letters, and the bars, brackets and roots that are drawn."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.maths.fonts import AXIS_EM, reach_em
from nomograms.drawing.maths.tree import CASES, CLOSING
from nomograms.drawing.text.typeface import Typeface
from nomograms.reading.contents import Glyph

BAR = "―"
ROOT = "√"
UNKNOWN = "?"
SAME_MM = 0.04  # other tools round places by a quarter of this
_BELLY = 0.25  # of a curved bracket's width and height: a round one stays so long so near its outer edge, a brace not


class PrintedSign(Struct, frozen=True):
    text: str
    left_mm: float
    right_mm: float
    bottom_mm: float
    top_mm: float
    axis_mm: float  # that of the row in which it stands
    em_mm: float = 0.0  # of a letter; a drawn sign has none
    inner_left_mm: float = 0.0  # of a root: where its bar starts

    @property
    def is_drawn(self) -> bool:
        return not self.em_mm

    @property
    def middle_mm(self) -> float:
        return (self.left_mm + self.right_mm) / 2


def letter_of(glyph: Glyph, typeface: Typeface) -> PrintedSign:
    em_mm = glyph.em_axes[3]
    descent_em, ascent_em = reach_em(typeface.metrics(glyph.character[0]))
    return PrintedSign(
        glyph.character,
        left_mm=glyph.x,
        right_mm=glyph.x + glyph.advance_em * glyph.em_axes[0],
        bottom_mm=glyph.y - descent_em * em_mm,
        top_mm=glyph.y + ascent_em * em_mm,
        axis_mm=glyph.y + AXIS_EM * em_mm,
        em_mm=em_mm,
    )


def drawn_signs(segments: Floats) -> Iterator[PrintedSign]:
    """One for each set of strokes that hang together."""
    for indices in _connected(segments):
        yield _sign_of(segments[indices])


def _connected(segments: Floats) -> Iterator[list[int]]:
    """The strokes that share their ends, by a flood through the cells of a fine grid."""
    cells = np.rint(segments / SAME_MM).astype(int).tolist()
    in_cell = defaultdict(list)
    for index, ends in enumerate(cells):
        for x, y in ends:
            in_cell[x, y].append(index)
    unseen = set(range(len(segments)))
    while unseen:
        group = [unseen.pop()]
        for index in group:
            for (x, y), right, up in product(cells[index], (-1, 0, 1), (-1, 0, 1)):
                neighbours = unseen.intersection(in_cell.pop((x + right, y + up), ()))
                unseen -= neighbours
                group += neighbours
        yield group


def _sign_of(strokes: Floats) -> PrintedSign:
    corners = strokes.reshape(-1, 2)
    (left, bottom), (right, top) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    at_top = corners[corners[:, 1] > top - SAME_MM / 2, 0]
    at_foot = corners[corners[:, 1] < bottom + SAME_MM / 2, 0]
    if top - bottom < SAME_MM:
        text = BAR
    elif right - left < SAME_MM:
        text = "|"
    elif left + SAME_MM < at_foot.min() and at_foot.max() < at_top.min() - SAME_MM and np.ptp(at_top) > SAME_MM:
        text = ROOT
    else:
        text = _bracket(strokes, at_top, at_foot)
    return PrintedSign(text, left, right, bottom, top, (bottom + top) / 2, inner_left_mm=float(at_top.min()))


def _bracket(strokes: Floats, at_top: Floats, at_foot: Floats) -> str:
    """Which bracket some strokes are. `at_top` and `at_foot` are the x of their highest and their lowest corners."""
    x, y = strokes.reshape(-1, 2).T
    height_mm = np.ptp(y)
    stems = strokes[np.ptp(strokes[..., 1], axis=1) > height_mm - SAME_MM]
    if len(stems):
        serifs = (bool(np.ptp(at_top) > SAME_MM), bool(np.ptp(at_foot) > SAME_MM))
        opening = {(True, True): "[", (True, False): "⌈", (False, True): "⌊"}.get(serifs)
        if opening is None:
            return UNKNOWN
        return opening if stems[0, 0, 0] < x.min() + SAME_MM else CLOSING[opening]
    if min(at_top.max(), at_foot.max()) > x.max() - SAME_MM:
        belly = y[x < x.min() + _BELLY * np.ptp(x)]
        return "(" if np.ptp(belly) > _BELLY * height_mm else CASES
    return ")" if max(at_top.min(), at_foot.min()) < x.min() + SAME_MM else UNKNOWN
