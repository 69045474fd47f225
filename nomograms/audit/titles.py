"""Which words name which scale."""

import re
from collections.abc import Sequence

import numpy as np

from nomograms.audit.nearby import pairs_within
from nomograms.audit.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, unit
from nomograms.reading.words import Word

_REACH_MM = 34.0
_LONGEST = 60
_ANCHORS = 9  # along a line


def titles_of(rows: Sequence[NumberedRow], words: Sequence[Word]) -> list[list[str]]:
    """For each row, the texts that stand at an end of its line or beside it, likeliest first."""
    texts = [word for word in words if word.value is None and _may_be_title(word.string)]
    if not rows or not texts:
        return [[] for _ in rows]
    anchors = floats([row.row.carrier.point_at(np.linspace(0, row.row.carrier.length_mm, _ANCHORS)) for row in rows])
    centres = floats([word.centre for word in texts])
    options: list[dict[int, float]] = [{} for _ in rows]
    for anchor, text in zip(*pairs_within(anchors.reshape(-1, 2), centres, _REACH_MM), strict=True):
        (index, which), word = divmod(int(anchor), _ANCHORS), texts[text]
        cost = _cost(rows[index], anchors[index], which, word) - 4 * min(word.height_mm, 3.2) + 0.25 * len(word.string)
        if cost < 13:
            options[index][text] = min(cost, options[index].get(text, np.inf))
    least: dict[int, float] = {}
    for text, cost in (pair for own in options for pair in own.items()):
        least[text] = min(cost, least.get(text, np.inf))
    # A title may be shared, as by two graduations of one line, but is not taken from a much nearer scale.
    return [
        [texts[text].string for text in sorted(own, key=own.__getitem__) if own[text] < least[text] + 5][:5]
        for own in options
    ]


def _may_be_title(text: str) -> bool:
    is_sentence = len(text.split()) > 7 or " = " in text or (text.endswith(".") and text.count(" ") > 2)
    return len(text) <= _LONGEST and not is_sentence and bool(re.search(r"[^\W\d]", text))


def _cost(numbered: NumberedRow, anchors: Floats, which: int, word: Word) -> float:
    """About the millimetres from where a title would stand: beyond an end, or outside the numerals."""
    offset = floats(word.centre) - anchors[which]
    along = unit(anchors[min(which + 1, _ANCHORS - 1)] - anchors[max(which - 1, 0)])
    ticks, (tick, numerals) = numbered.row.ticks, next(iter(numbered.numerals.items()))
    its_side = np.sign(cross(ticks.tangents[tick], floats(numerals[0].centre) - ticks.feet[tick]))
    aside_mm, gap_mm = float(its_side * cross(along, offset)), float(norm(offset) - word.box.reach(*unit(offset)))
    if which in (0, _ANCHORS - 1):
        outwards, on_other_side = along if which else -along, aside_mm < -word.box.reach(-along[1], along[0])
        return float(gap_mm + 6 * (dot(offset, outwards) < -2.5) + 4 * on_other_side + 7 * (outwards[1] < -0.5))
    is_parallel = abs(dot(along, floats([word.box.cosine, word.box.sine]))) > 0.95
    if which == _ANCHORS // 2 and is_parallel and aside_mm > 0:
        return float(abs(dot(along, offset)) + 0.4 * aside_mm)
    return 0.5 * gap_mm + 9


def names_in(titles: Sequence[str]) -> list[str]:
    """Each title whole, and then the words in it."""
    return [name for title in titles for name in (title, *re.findall(r"[^\W\d][\w′]*", title))]
