"""Which label names which row of ticks.

Each place in which scales have their titles has a cost, in about millimetres from the ideal. The cheapest pairs are
taken first, and a label titles one row only.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.audit.rows.carriers import Circle
from nomograms.audit.text.labels import Label
from nomograms.audit.text.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, turned_left

_LONGEST = 70
_DEAREST = 17.0
_MOST_COMPARISONS = 50_000
_FURTHEST_LEFT = 70  # heights of its letters; R's rms puts all titles at the page's left edge
_SAME_SIZE = 0.03  # by which the heights of two texts may differ
_LARGEST_HEADING = 1.6  # times the unit's line below it; a larger one heads the page
_GAUGE_LETTERS = re.compile(r"[\d/]*π[\d/²]*")


class Title(Struct, frozen=True):
    """`nearby` are other labels that could be the title, by which a formula may also name the scale."""

    text: str | None = None
    nearby: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        """Each text whole, and then the words in it, likeliest first."""
        texts = [self.text, *self.nearby] if self.text else self.nearby
        return [name for text in texts for name in (text, *re.findall(r"[^\W\d][\w′]*", text))]


def plain_name(name: str) -> str:
    """R_s, R_{s} and Rs are one name, and so are u₁ and u1."""
    return re.sub(r"[_{}$\\]", "", unicodedata.normalize("NFKC", name))


def titles_of(rows: Sequence[NumberedRow], handicaps: Sequence[float], labels: Sequence[Label]) -> list[Title]:
    """`handicaps` are added to each row's costs, so that a measured scale goes before a few stray ticks."""
    sentences = [label for label in labels if not _may_be_title(label.string) and label.string.count(" ") > 3]
    texts = [label for label in labels if _may_be_title(label.string)]
    if len(sentences) * len(texts) < _MOST_COMPARISONS:  # the short last line of a paragraph, and its heading
        texts = [text for text in texts if not any(_is_by_paragraph(text, sentence) for sentence in sentences)]
    if not texts or not rows:
        return [Title() for _ in rows]
    table = _Texts(texts)
    options = []
    for index, (numbered, handicap) in enumerate(zip(rows, handicaps, strict=True)):
        near = table.near(numbered)
        if not near:
            continue
        costs = _Surroundings(numbered, _Texts([texts[text] for text in near])).costs() + handicap
        options += [(float(cost), index, text) for text, cost in zip(near, costs, strict=True) if cost < _DEAREST]
    options.sort()
    chosen: dict[int, int] = {}
    owners: dict[int, int] = {}
    for _, index, text in options:
        if index not in chosen and text not in owners:
            chosen[index], owners[text] = text, index
    nearby: list[list[str]] = [[] for _ in rows]
    for _, index, text in options:
        line = rows[index].row.line
        if index not in chosen and line is not None and text in owners and rows[owners[text]].row.line == line:
            chosen[index] = text  # two graduations of one line may share a title
        elif text not in owners:
            nearby[index].append(texts[text].string)
    free = [text for index, text in enumerate(texts) if index not in owners]
    return [
        Title(_whole(texts[chosen[index]], free) if index in chosen else None, tuple(own[:4]))
        for index, own in enumerate(nearby)
    ]


def _may_be_title(text: str) -> bool:
    is_sentence = len(text.split()) > 9 or (text.endswith((".", ":")) and text.count(" ") > 2) or "://" in text
    has_letters = bool(re.search(r"[^\W\d_]|%|°", text)) and not _GAUGE_LETTERS.fullmatch(text)
    return len(text) <= _LONGEST and has_letters and not is_sentence


def _is_by_paragraph(text: Label, sentence: Label) -> bool:
    x_mm, y_mm = (text.start - sentence.start).tolist()
    return math.hypot(x_mm, y_mm) < 2.2 * sentence.height_mm and _have_one_size(text, sentence)


def _have_one_size(text: Label, other: Label) -> bool:
    return abs(text.height_mm / other.height_mm - 1) < _SAME_SIZE


def _whole(title: Label, free: Sequence[Label]) -> str:
    """With the lines of the same size and colour right above and below it, and a larger one that heads them."""
    lines = [title]
    alike = [each for each in free if _have_one_size(each, title) and each.colour == title.colour]
    for side in (1, -1):
        for _ in range(2):
            last = lines[0 if side == 1 else -1]
            following = next((each for each in alike if _is_next_line(last, each, side)), None)
            if following is not None:
                lines.insert(0 if side == 1 else len(lines), following)
    larger = [each for each in free if 1 + _SAME_SIZE <= each.height_mm / title.height_mm < _LARGEST_HEADING]
    headings = [each for each in larger if _is_next_line(lines[0], each, 1)]
    whole = " ".join(line.string for line in lines)
    if headings:
        whole = f"{headings[0].string}, {whole}"
    return whole if _may_be_title(whole) else title.string


def _is_next_line(line: Label, other: Label, side: int) -> bool:
    rise = side * float(cross(line.way, other.centre - line.centre)) / line.height_mm
    shifts = floats([other.start - line.start, other.centre - line.centre, other.end - line.end]) @ line.way
    is_aligned = np.abs(shifts).min() < 0.3 * line.height_mm and dot(line.way, other.way) > 0.99
    return bool(is_aligned and 1.1 < rise < 2.1)


class _Texts:
    """Labels as arrays."""

    def __init__(self, labels: Sequence[Label]) -> None:
        self.labels = labels
        self.centres = floats([label.centre for label in labels])
        self.ways = floats([label.way for label in labels])
        self.half_widths_mm = floats([label.half_width_mm for label in labels])
        self.heights_mm = floats([label.height_mm for label in labels])

    def near(self, numbered: NumberedRow) -> list[int]:
        feet = numbered.row.ticks.feet
        outside = np.maximum(feet.min(axis=0) - self.centres, self.centres - feet.max(axis=0)).clip(0)
        is_near = norm(outside) < _FURTHEST_LEFT * self.heights_mm + self.half_widths_mm
        return [int(index) for index in np.flatnonzero(is_near)]

    def reaches_mm(self, ways: Floats) -> Floats:
        return self.half_widths_mm * np.abs(dot(self.ways, ways)) + self.heights_mm / 2 * np.abs(cross(self.ways, ways))


class _Surroundings:
    """Where some texts stand in the frame of one row. The row's band is the strip of its ticks and numerals."""

    def __init__(self, numbered: NumberedRow, texts: _Texts) -> None:
        self.numbered, self.row, self.texts = numbered, numbered.row, texts
        self.stations_mm = self.row.stations_of(texts.centres)
        self.aside_mm = self.row.carrier.locate(texts.centres).aside_mm
        self.tangents = self.row.carrier.tangent_at(self.stations_mm)
        self.is_parallel = np.abs(dot(texts.ways, self.tangents)) > 0.9
        self.half_across_mm = texts.reaches_mm(turned_left(self.tangents))
        self.before_mm = self.row.stations_mm[0] - self.stations_mm
        self.after_mm = self.stations_mm - self.row.stations_mm[-1]

    def costs(self) -> Floats:
        texts = self.texts
        places = [self._at_an_end(), self._alongside(), self._in_the_band(), self._at_the_hub()]
        numerals = [numeral.label for numeral in self.numbered.numerals]
        sizes = texts.heights_mm / np.median([label.height_mm for label in numerals]) if numerals else np.ones(1)
        colours = {label.colour for label in numerals}
        looks = floats(
            [
                0.05 * len(each.string) + 5 * (" = " in each.string) + (each.colour not in colours)
                for each in texts.labels
            ]
        )
        return floats(np.min(places, axis=0) + looks + 6 * (1 - sizes).clip(0))

    @cached_property
    def _numerals_aside_mm(self) -> Floats:
        centres = floats([each.label.centre for each in self.numbered.numerals if each.tier == 0]).reshape(-1, 2)
        return self.row.carrier.locate(centres if len(centres) else self.row.ticks.tips).aside_mm

    @cached_property
    def _off_band_mm(self) -> Floats:
        """From the band to each text's centre."""
        ticks = self.row.ticks
        edges_mm = [*self.row.carrier.locate(np.concatenate([ticks.tips, ticks.heels])).aside_mm]
        if self.numbered.numerals:
            half_height_mm = self.numbered.numerals[0].label.height_mm / 2
            edges_mm += [*self._numerals_aside_mm + np.sign(self._numerals_aside_mm) * half_height_mm]
        return floats(np.maximum(min(edges_mm) - self.aside_mm, self.aside_mm - max(edges_mm)).clip(0))

    def _at_an_end(self) -> Floats:
        """Before a level scale or above an upright one, as the text reads. Less often after or below it."""
        outwards = np.where((self.before_mm > self.after_mm)[:, None], -self.tangents, self.tangents)
        beyond_mm = np.maximum(self.before_mm, self.after_mm)
        gaps_mm = (beyond_mm - self.texts.reaches_mm(self.tangents)).clip(0)
        is_level = np.abs(dot(self.texts.ways, outwards)) > 0.75
        level = np.where(
            dot(self.texts.ways, outwards) < 0, 2 + 0.14 * gaps_mm / self.texts.heights_mm, 9 + 0.3 * gaps_mm
        )
        upright = np.where(cross(self.texts.ways, outwards) > 0, 1, 8) + 0.45 * gaps_mm
        off_axis_mm = np.minimum(np.abs(self.aside_mm), np.abs(self.aside_mm - np.median(self._numerals_aside_mm)))
        off_band_mm = np.where(is_level, 2 * self._off_band_mm, 0.4 * self._off_band_mm)
        off_band_mm += 2 * (self._off_band_mm - self.half_across_mm).clip(0)
        costs = np.where(is_level, level, upright) + off_band_mm + 0.15 * off_axis_mm
        return np.where((beyond_mm > 0) & (not self.row.is_ring), costs, np.inf)

    def _alongside(self) -> Floats:
        """Outside the band and best at its middle, as on the axis of a plot."""
        gaps_mm = (self._off_band_mm - self.half_across_mm).clip(0)
        off_middle_mm = np.abs(self.before_mm - self.after_mm) / 2
        is_with_numerals = self.aside_mm * np.median(self._numerals_aside_mm) > 0
        centred = np.where(is_with_numerals, 3, 6) + 0.5 * gaps_mm + 0.3 * off_middle_mm + 6 * ~self.is_parallel
        anywhere = np.where(self.is_parallel, 10, 12) + 0.8 * gaps_mm
        is_alongside = (np.maximum(self.before_mm, self.after_mm) <= 0) | self.row.is_ring
        return np.where(is_alongside, np.minimum(centred, anywhere), np.inf)

    def _in_the_band(self) -> Floats:
        """Among the numerals and best near an end, as on a ruler or a circular slide rule."""
        from_end_mm = np.minimum(np.abs(self.before_mm), np.abs(self.after_mm))
        costs = (3 if self.row.is_ring else 8) + np.minimum(0.1 * from_end_mm, 4) + 3 * self._off_band_mm
        return np.where((np.maximum(self.before_mm, self.after_mm) <= 0) | self.row.is_ring, costs, np.inf)

    def _at_the_hub(self) -> Floats:
        """In the middle of a dial."""
        carrier = self.row.carrier
        if not isinstance(carrier, Circle) or self.row.length_mm < 0.2 * carrier.round_mm:
            return np.full(len(self.aside_mm), np.inf)
        shares = norm(self.texts.centres - carrier.centre) / carrier.radius_mm
        return np.where(shares < 0.75, 13 + 4 * shares, np.inf)
