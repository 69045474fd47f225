"""Collecting what a reader finds into a page."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Colour
from nomograms.errors import FileError
from nomograms.reading.contents import Doubt, Glyph, Page, Patch
from nomograms.reading.dashes import Dashes, dash_pattern
from nomograms.reading.letters.contours import Fill
from nomograms.reading.limits import Budget
from nomograms.reading.paths import CHORDS_PER_CURVE, Corner, Matrix, Subpath, mapped, rectangle_path
from nomograms.reading.precision import PrecisionGauge

_WHITE = 0.93  # a colour with this much of red, green and blue does not show on paper
_DARK = 0.7  # white shows on a ground with less than this of one of them
_SMALLEST_GROUND_MM = 3.0  # a smaller shape is a dot or a letter
_MOST_GROUNDS = 200
_FARTHEST_MM = 1e7


class Paint(NamedTuple):
    colour: Colour
    opacity: float = 1.0

    @property
    def on_paper(self) -> Colour:
        if self.opacity >= 1:
            return self.colour
        red, green, blue = (1 - self.opacity * (1 - part) for part in self.colour)
        return red, green, blue


class Stroke(NamedTuple):
    """Lengths are in the path's own unit."""

    paint: Paint
    width: float
    has_caps: bool = False  # round or square ones, which reach half the width beyond an end
    dash_lengths: Sequence[float] = ()
    dash_offset: float = 0.0


class Progress(NamedTuple):
    """How much had been recorded at some moment."""

    segments: int
    glyphs: int
    fills: int


class PageRecorder(Struct):
    """Leaves out what cannot be seen on white paper. White paint that may rub something out becomes a patch."""

    budget: Budget
    _rows: list[tuple[float, ...]] = field(default_factory=list)  # two ends, width and colour of each segment
    _dashes: dict[int, Dashes] = field(default_factory=dict)
    _glyphs: list[Glyph] = field(default_factory=list)
    _fills: list[Fill] = field(default_factory=list)
    _unread_letters: list[Patch] = field(default_factory=list)
    _grounds: list[tuple[Floats, Floats]] = field(default_factory=list)  # the bounds of dark shapes
    _doubts: dict[str, Doubt] = field(default_factory=dict)
    _gauge: PrecisionGauge = field(default_factory=PrecisionGauge)

    def stroke(self, subpaths: Iterable[Subpath], to_mm: Matrix, stroke: Stroke) -> None:
        colour = stroke.paint.on_paper
        may_be_lost = is_white(colour)
        for subpath in subpaths:
            self.budget.spend(subpath.flattened_length)
            self._gauge.note(subpath.corners, to_mm)
            own = subpath.flattened()
            corners = mapped(own, to_mm)
            if may_be_lost and self._is_lost(colour, corners[0]):
                if len(corners) > 1:
                    self._add_fill([Subpath(corners, {})], colour)
            elif corners.count(corners[0]) < len(corners):
                self._add_segments(own, corners, to_mm, stroke)
            elif stroke.has_caps and len(corners) > 1:  # a dot
                x, y = own[0]
                half = stroke.width / 2
                self.fill([rectangle_path(x - half, y - half, x + half, y + half)], to_mm, stroke.paint)

    def _add_segments(self, own: list[Corner], corners: list[Corner], to_mm: Matrix, stroke: Stroke) -> None:
        """`own` are the corners in the path's unit, in which its width and its dashes are given."""
        area_factor = abs(to_mm[0] * to_mm[3] - to_mm[1] * to_mm[2])
        colour = stroke.paint.on_paper
        cap_length = stroke.width / 2 if stroke.has_caps else 0.0
        pattern = dash_pattern(stroke.dash_lengths, cap_length) if stroke.dash_lengths else ()
        travelled = stroke.dash_offset + cap_length
        for index, (start, end) in enumerate(pairwise(corners)):
            if start == end:
                continue
            length = math.dist(own[index], own[index + 1])
            if pattern:
                self._dashes[len(self._rows)] = dashes = Dashes(pattern, travelled, length)
                self.budget.spend(dashes.count_at_most)
                travelled += length
            width_mm = stroke.width * area_factor * length / math.dist(start, end)
            self._rows.append((*start, *end, width_mm, *colour))

    def fill(self, subpaths: Iterable[Subpath], to_mm: Matrix, paint: Paint | None) -> None:
        """Without a paint, it is a picture or a pattern."""
        areas = [subpath for subpath in subpaths if len(set(subpath.corners)) > 2 or subpath.controls]
        self.budget.spend(sum(len(area.corners) for area in areas))
        if areas:
            self._add_fill([area.transformed(to_mm) for area in areas], paint.on_paper if paint else None)

    def _add_fill(self, subpaths: list[Subpath], colour: Colour | None) -> None:
        if colour and is_white(colour) and not any(self.progress):
            return  # the paper
        self._fills.append(Fill(subpaths, colour, len(self._glyphs)))
        if colour and min(colour) < _DARK and len(self._grounds) < _MOST_GROUNDS:
            corners = floats(subpaths[0].corners)
            low, high = corners.min(axis=0), corners.max(axis=0)
            if (high - low).min() > _SMALLEST_GROUND_MM:
                self._grounds.append((low, high))

    def letters(self, glyphs: Iterable[Glyph]) -> None:
        """The reader has counted them, before it made them."""
        for glyph in glyphs:
            a, b, c, d = glyph.em_axes
            if a * d == b * c:
                continue
            if min(glyph.colour) <= _WHITE or not self._is_lost(glyph.colour, (glyph.x, glyph.y)):
                self._glyphs.append(glyph)
            elif glyph.character.strip():
                cell = rectangle_path(0, 0, glyph.advance_em, 1).transformed((a, b, c, d, glyph.x, glyph.y))
                self._add_fill([cell], glyph.colour)

    def unread_letter(self, subpaths: Iterable[Subpath], to_mm: Matrix, paint: Paint) -> None:
        """Outlines that are known to be a letter, but not which."""
        corners = mapped((corner for subpath in subpaths for corner in subpath.flattened()), to_mm)
        self.budget.spend(len(corners) // CHORDS_PER_CURVE + 1)
        _check_range(corners)
        if corners:
            self._unread_letters.append(Patch(floats(corners), paint.on_paper, is_letter=True))

    def _is_lost(self, colour: Colour, place: Corner) -> bool:
        """Whether paint of this colour is white on white there."""
        x, y = place
        return is_white(colour) and not any(
            low[0] <= x <= high[0] and low[1] <= y <= high[1] for low, high in self._grounds
        )

    def doubt(self, message: str, place: Floats | Corner | None = None) -> None:
        """Each message is kept once, with its first place."""
        self._doubts.setdefault(message, Doubt(message, None if place is None else floats(place)))

    @property
    def progress(self) -> Progress:
        return Progress(len(self._rows), len(self._glyphs), len(self._fills))

    def painted_since(self, progress: Progress) -> dict[str, Floats]:
        """The outermost points of each "line", "letter" and "shape"."""
        cells = [
            mapped([(0.1 * glyph.advance_em, 0), (0.9 * glyph.advance_em, 0.55)], (*glyph.em_axes, glyph.x, glyph.y))
            for glyph in self._glyphs[progress.glyphs :]
            if glyph.character.strip()
        ]
        outlines = [floats(fill.subpaths[0].corners) for fill in self._fills[progress.fills :]]
        return {
            "line": floats([row[:4] for row in self._rows[progress.segments :]]).reshape(-1, 2, 2),
            "letter": floats(cells).reshape(-1, 2, 2),
            "shape": floats([each[[*each.argmin(axis=0), *each.argmax(axis=0)]] for each in outlines]).reshape(
                -1, 4, 2
            ),
        }

    def page(self, size_mm: tuple[float, float]) -> Page:
        table = floats(self._rows).reshape(-1, 8)
        _check_range(table, size_mm, [(glyph.x, glyph.y, *glyph.em_axes) for glyph in self._glyphs])
        _check_range([corner for fill in self._fills for subpath in fill.subpaths for corner in subpath.corners])
        glyphs, fills = self._glyphs, self._fills
        is_unsure = False
        if any(subpath.controls for fill in fills for subpath in fill.subpaths):
            from nomograms.reading.letters.recognition import with_outlined_letters  # fontTools is slow to load

            glyphs, fills, is_unsure = with_outlined_letters(glyphs, fills, self._is_lost)
        patches = list(self._unread_letters)
        for fill in fills:
            for subpath in fill.subpaths:
                self.budget.spend(len(subpath.controls))
                patches.append(Patch(floats(subpath.flattened()), fill.colour))
        return Page(
            size_mm,
            segments=table[:, :4].reshape(-1, 2, 2),
            widths_mm=table[:, 4],
            colours=table[:, 5:],
            glyphs=glyphs,
            patches=patches,
            dashes=self._dashes,
            precision_mm=self._gauge.step_mm(),
            doubts=list(self._doubts.values()),
            has_unsure_letters=is_unsure,
        )


def is_white(colour: Colour) -> bool:
    return min(colour) > _WHITE


def _check_range(*tables: object) -> None:
    if not all((np.abs(floats(table)) < _FARTHEST_MM).all() for table in tables):
        raise FileError("it holds coordinates that are not on any page, so it is damaged. Write it again.")
