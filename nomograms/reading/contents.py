"""What can be seen on a file's pages, in millimetres with y upwards, whatever the format."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.drawing.page.style import Style
from nomograms.drawing.pens import Colour
from nomograms.errors import FileError

MOST_MARKS = 300_000  # segments and letters in one file
DEEPEST_NESTING = 64


class Glyph(NamedTuple):
    character: str
    x: float
    y: float
    em_axes: tuple[float, float, float, float]  # one em along the baseline, and one em up the letter
    advance_em: float
    colour: Colour


class Patch(NamedTuple):
    """A filled shape, or a picture (which has no colour)."""

    corners: Floats
    colour: Colour | None


@dataclass(frozen=True)
class Page:
    size_mm: tuple[float, float]
    segments: Floats
    widths_mm: Floats
    colours: Floats
    glyphs: Sequence[Glyph]
    patches: Sequence[Patch]
    style: Style = field(default_factory=Style.today)

    def transformed(self, matrix: Floats, shift: Floats | tuple[float, float] = (0.0, 0.0)) -> "Page":
        """The page with each point p, as a row, moved to p @ matrix + shift."""
        origins = floats([glyph[1:3] for glyph in self.glyphs]).reshape(-1, 2) @ matrix + shift
        axes = floats([glyph.em_axes for glyph in self.glyphs]).reshape(-1, 2, 2) @ matrix
        glyphs = [
            Glyph(glyph.character, x, y, (a, b, c, d), glyph.advance_em, glyph.colour)
            for glyph, (x, y), ((a, b), (c, d)) in zip(self.glyphs, origins.tolist(), axes.tolist(), strict=True)
        ]
        width_mm, height_mm = np.abs(floats(self.size_mm) @ matrix).tolist()
        patches = [Patch(patch.corners @ matrix + shift, patch.colour) for patch in self.patches]
        segments = self.segments @ matrix + shift
        return replace(self, size_mm=(width_mm, height_mm), segments=segments, glyphs=glyphs, patches=patches)

    @classmethod
    def joined(cls, pages: Sequence["Page"]) -> "Page":
        """The strokes of several pages in one frame."""
        tables = zip(*((page.segments, page.widths_mm, page.colours) for page in pages), strict=True)
        segments, widths_mm, colours = map(np.concatenate, tables)
        return cls(pages[0].size_mm, segments, widths_mm, colours, [], [], pages[0].style)

    def with_strokes(self, kept: Flags) -> "Page":
        return replace(self, segments=self.segments[kept], widths_mm=self.widths_mm[kept], colours=self.colours[kept])

    def upright(self) -> "Page":
        """Turned by quarter turns until most of its letters read from left to right."""
        turns = Counter(round(math.atan2(g.em_axes[1], g.em_axes[0]) / math.pi * 2) % 4 for g in self.glyphs)
        page = self
        for _ in range(turns.most_common(1)[0][0] if turns else 0):
            page = page.transformed(floats([[0, -1], [1, 0]]), (0, page.size_mm[0]))
        return page


@dataclass(frozen=True)
class FileContents:
    pages: Sequence[Page]
    metadata: str


@dataclass
class Budget:
    """Counts the marks of a whole file, to refuse a huge one early."""

    left: int = MOST_MARKS

    def spend(self, marks: int) -> None:
        self.left -= marks
        if self.left < 0:
            raise FileError(
                f"it holds more than the limit of {MOST_MARKS} lines and letters. Give one chart at a time."
            )


@dataclass
class PageRecorder:
    """Collects what a reader finds, leaving out what cannot be seen on white paper."""

    budget: Budget
    _rows: list[tuple[float, ...]] = field(default_factory=list)
    _glyphs: list[Glyph] = field(default_factory=list)
    _patches: list[Patch] = field(default_factory=list)

    def stroke(self, corners: Sequence[tuple[float, float]], width_mm: float, colour: Colour) -> None:
        self.budget.spend(len(corners))
        if not is_white(colour):
            self._rows += [(*a, *b, width_mm, *colour) for a, b in pairwise(corners) if a != b]
        elif self._rows:
            self.fill(corners, colour)  # a white line rubs out what lies under it

    def fill(self, corners: Sequence[tuple[float, float]], colour: Colour | None) -> None:
        self.budget.spend(len(corners))
        is_paper = colour is not None and is_white(colour) and not self._rows and not self._glyphs
        if len(corners) > 1 and not is_paper:
            self._patches.append(Patch(floats(corners), colour))

    def letters(self, glyphs: Iterable[Glyph]) -> None:
        visible = [glyph for glyph in glyphs if not is_white(glyph.colour) and any(glyph.em_axes[:2])]
        self.budget.spend(len(visible))
        self._glyphs += visible

    def page(self, size_mm: tuple[float, float]) -> Page:
        table = floats(self._rows).reshape(-1, 8)
        numbers = [table.ravel(), floats(size_mm), floats([(g.x, g.y, *g.em_axes) for g in self._glyphs]).ravel()]
        if not (np.abs(np.concatenate(numbers)) < 1e7).all():
            raise FileError("it holds coordinates that are not on any page, so it is damaged. Write it again.")
        return Page(size_mm, table[:, :4].reshape(-1, 2, 2), table[:, 4], table[:, 5:], self._glyphs, self._patches)


def is_white(colour: Colour) -> bool:
    return min(colour) > 0.93


def flattened_curve(*controls: tuple[float, float]) -> list[tuple[float, float]]:
    """A cubic Bézier curve as short chords, without its start."""
    t = np.linspace(0, 1, 13)[1:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return [(x, y) for x, y in (weights @ floats(controls)).tolist()]
