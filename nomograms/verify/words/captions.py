"""Each heading, unit and name of a mark must stand at its own scale or mark."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from nomograms.claims.words import Caption
from nomograms.drawing.geometry.plane import Floats, chain, distance_to_segment, floats, segments
from nomograms.drawing.pens import Ink
from nomograms.drawing.text.font import standard_font
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings

_LONGEST_CAPTION = 120  # characters
_LEADER_GAP_MM = 3.0  # at most, from a leader's end to its text
_PLACES_ALONG = 5  # of a text, from which its distance is taken
_CLEARLY_NEARER_MM = 2.0


class _Found(NamedTuple):
    """The text that fits a caption best."""

    caption: Caption
    near: Floats  # segments, on the sheet
    word: Word
    places: Floats  # for which the text stands: along itself, and at the far end of its leader
    distance_mm: float


def check_captions(
    captions: Sequence[Caption],
    page: Page,
    words: Sequence[Word],
    origins: Mapping[str, Floats],
    alike: Callable[[str], str],
    findings: Findings,
) -> None:
    leaders = page.segments[page.style.in_ink(page.colours, Ink.NOTE)]
    lines = [(alike(word.string.replace("\u202f", " ")), word) for word in words]
    lines = [(text, word) for text, word in lines if len(text) <= _LONGEST_CAPTION]
    found = []
    for caption in captions:
        if caption.part not in origins or not _can_be_read(caption, page):
            continue
        pattern = re.compile(alike(caption.pattern))
        corners = caption.near + origins[caption.part]
        near = chain(corners) if len(corners) > 1 else segments(corners, corners)
        options = [_located(caption, near, word, leaders) for text, word in lines if pattern.fullmatch(text)]
        best = min(options, key=lambda option: option.distance_mm, default=None)
        if best and best.distance_mm <= caption.reach_mm:
            found.append(best)
        else:
            fault = "stands away from" if best else "is missing at"
            message = f"'{caption.text}' {fault} {caption.owner}"
            findings.add("words", caption.owner, "wrong captions", message, corners.mean(axis=0))
    for first, second in combinations(found, 2):
        if _are_exchanged(first, second):
            message = f"'{first.word.string}' and '{second.word.string}' are exchanged"
            findings.add("words", first.caption.owner, "wrong captions", message, first.word.centre)
    for line, word in _strays(found, lines, alike):
        message = f"'{word.string}' stands at {line.caption.owner}"
        findings.add("words", line.caption.owner, "wrong captions", message, word.centre)


def _strays(
    found: Sequence[_Found], lines: Sequence[tuple[str, Word]], alike: Callable[[str], str]
) -> Iterator[tuple[_Found, Word]]:
    """Each copy of a repeated caption that stands on the line of another, with that other."""
    repeated = [each for each in found if each.caption.is_repeated]
    # A mark among the numerals may be named like a scale.
    single_texts = {alike(each.caption.text) for each in found if not each.caption.is_repeated}
    texts = {alike(each.caption.text) for each in repeated} - single_texts
    for text, word in ((text, word) for text, word in lines if text in texts):
        for line in repeated:
            is_on_line = _distance_mm(floats([word.centre]), line.near) <= line.caption.reach_mm
            if is_on_line and text != alike(line.caption.text):
                yield line, word


def _can_be_read(caption: Caption, page: Page) -> bool:
    """A file of format 1 records nothing of the letters that it took from a user's own font."""
    return all(letter in page.style.typeface.glyphs or standard_font().has(letter) for letter in caption.text)


def _located(caption: Caption, near: Floats, word: Word, leaders: Floats) -> _Found:
    box = word.box
    along = box.half_width * floats([box.cosine, box.sine])
    middle_line = floats([box.x, box.y]) + floats([-along, along])
    places = np.linspace(middle_line[0], middle_line[1], _PLACES_ALONG)
    # A leader carries the text's meaning to its far end.
    both_ways = np.concatenate([leaders, leaders[:, ::-1]])
    gaps_mm = distance_to_segment(middle_line, both_ways[:, 0]) - box.half_height
    if gaps_mm.min(initial=np.inf) < _LEADER_GAP_MM:
        places = np.vstack([places, both_ways[gaps_mm.argmin(), 1]])
    return _Found(caption, near, word, places, _distance_mm(places, near))


def _distance_mm(places: Floats, near: Floats) -> float:
    return float(distance_to_segment(near, places[:, None]).min())


def _are_exchanged(first: _Found, second: _Found) -> bool:
    """Whether each text stands clearly nearer to where the other belongs."""
    return first.word.string != second.word.string and all(
        _distance_mm(own.places, other.near) + _CLEARLY_NEARER_MM < own.distance_mm
        for own, other in ((first, second), (second, first))
    )
