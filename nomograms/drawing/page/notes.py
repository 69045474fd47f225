"""Typesetting the title block and the notes of a sheet."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.wrapping import longest_phrase_mm
from nomograms.drawing.page.wrapping import wrapped as wrapped
from nomograms.drawing.pens import NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.checked import plain
from nomograms.drawing.text.lettering import BASELINE, LEFT, Lettering, Text
from nomograms.language import say

LINE_PITCH = 1.75  # in letter heights
_FORMULA_HEIGHTS = 1.55  # of the formula under a title, in letter heights
_SMALLEST_SHARE = 0.7  # of its height, to which a title or formula shrinks to stay on one line

Paragraph = str | tuple[str, str]  # a pair is set with its first part hanging on the left


@dataclass(frozen=True)
class Note:
    heading: str
    paragraphs: Sequence[Paragraph]
    key: Callable[[float], Drawing] | None = None  # a small diagram for letters of a given height
    on_right: bool = False
    runs_on: bool = False  # it may go on in another column, after any paragraph

    def part(self, start: int, stop: int | None = None) -> "Note":
        """Some of its paragraphs. The key goes with the last."""
        heading = say("{heading}, continued", heading=self.heading) if start else self.heading
        is_last = stop is None or stop >= len(self.paragraphs)
        return replace(self, heading=heading, paragraphs=self.paragraphs[start:stop], key=self.key if is_last else None)


def numbered(*steps: str) -> list[Paragraph]:
    return [(f"{index}.", step) for index, step in enumerate(steps, start=1)]


class Column:
    """Text that grows downwards from y = 0."""

    def __init__(self, width_mm: float, height_mm: float, condensed: bool = False) -> None:
        self.drawing, self.width_mm, self.y = Drawing(), width_mm, 0.0
        self.body = Lettering(height_mm, Ink.NOTE, width=0.8 if condensed else 0.92)
        self.pitch = 1.55 if condensed else LINE_PITCH
        self.paragraph_ends_mm: list[float] = []  # below the top

    def write(self, text: str, lettering: Lettering | None = None, indent_mm: float = 0.0) -> None:
        lettering = lettering or self.body
        for line in wrapped(plain(text), lettering, self.width_mm - indent_mm):
            self.drawing.write(Text.at((indent_mm, self.y - lettering.height_mm), line, lettering, LEFT, BASELINE))
            self.y -= self.pitch * lettering.height_mm

    def formula(self, text: str, lettering: Lettering) -> None:
        """What stands in ^{ } is raised."""
        small = replace(lettering, height_mm=max(1.6, 0.68 * lettering.height_mm))
        for line in wrapped(text, lettering, self.width_mm):
            x_mm, y_mm = 0.0, self.y - lettering.height_mm * (1.15 if "^{" in line else 1)
            for index, run in enumerate(re.split(r"\^\{([^}]*)\}", line)):
                own, start_mm = small if index % 2 else lettering, x_mm + lettering.length_mm(" ") * run.startswith(" ")
                self.drawing.write(
                    Text.at(
                        (start_mm, y_mm + 0.55 * lettering.height_mm * (index % 2)), run.strip(), own, LEFT, BASELINE
                    )
                )
                x_mm += own.length_mm(run) + 0.3
            self.y = y_mm - (self.pitch - 1) * lettering.height_mm

    def skip(self, heights: float) -> None:
        self.y -= heights * self.body.height_mm

    def rule(self, heavy: bool = False) -> None:
        self.drawing.line((0, self.y), (self.width_mm, self.y), NOTE_HEAVY if heavy else NOTE_FINE)

    def paragraphs(self, paragraphs: Sequence[Paragraph]) -> None:
        lead = replace(self.body, bold=True)
        indent_mm = min(self._indent_mm(paragraphs), self.width_mm * 0.4)
        for paragraph in paragraphs:
            if isinstance(paragraph, tuple):
                top = self.y
                self.write(paragraph[0], lead)
                if lead.length_mm(paragraph[0]) + self.body.height_mm / 2 <= indent_mm:
                    self.y = top
                self.write(paragraph[1], indent_mm=indent_mm)
            else:
                self.write(paragraph)
            self.paragraph_ends_mm.append(-self.y)
            self.skip(0.35)

    def least_width_mm(self, paragraphs: Sequence[Paragraph]) -> float:
        """The width that keeps every formula of these paragraphs on one line."""
        indent_mm = self._indent_mm(paragraphs)
        widths_mm = [
            longest_phrase_mm(plain(each), self.body)
            if isinstance(each, str)
            else indent_mm + longest_phrase_mm(plain(each[1]), self.body)
            for each in paragraphs
        ]
        return max(widths_mm, default=0.0)

    def _indent_mm(self, paragraphs: Sequence[Paragraph]) -> float:
        lead = replace(self.body, bold=True)
        leads_mm = [lead.length_mm(paragraph[0]) for paragraph in paragraphs if isinstance(paragraph, tuple)]
        return max(leads_mm, default=0) + self.body.height_mm


def _fitted(text: str, lettering: Lettering, width_mm: float) -> Lettering:
    """A little smaller, where that keeps a text on one line."""
    share = min(1.0, 0.995 * width_mm / max(lettering.length_mm(text), 1.0))
    return replace(lettering, height_mm=round(lettering.height_mm * max(share, _SMALLEST_SHARE), 3))


def least_formula_mm(formula: str, height_mm: float) -> float:
    """The narrowest title block in which no formula of its headline breaks."""
    return longest_phrase_mm(formula, Lettering(_SMALLEST_SHARE * _FORMULA_HEIGHTS * height_mm))


def title_block(
    title: str, formula: str, purpose: str, width_mm: float, height_mm: float, condensed: bool = False
) -> Drawing:
    column = Column(width_mm, height_mm, condensed)
    column.write(title, _fitted(title, replace(column.body, height_mm=2.2 * height_mm, bold=True), width_mm))
    column.rule(heavy=True)
    column.skip(1.4)
    column.formula(
        formula, _fitted(formula, replace(column.body, height_mm=_FORMULA_HEIGHTS * height_mm, width=1.0), width_mm)
    )
    column.skip(0.2)
    column.write(purpose)
    return column.drawing


def note_block(note: Note, width_mm: float, height_mm: float, condensed: bool = False) -> Drawing:
    return note_column(note, width_mm, height_mm, condensed).drawing


def note_column(note: Note, width_mm: float, height_mm: float, condensed: bool = False) -> Column:
    column = Column(width_mm, height_mm, condensed)
    column.write(note.heading, replace(column.body, height_mm=1.1 * height_mm, bold=True))
    column.rule()
    column.skip(0.9)
    column.paragraphs(note.paragraphs)
    if note.key:
        key = note.key(height_mm)
        low, high = key.bounds()
        column.drawing.add(key, (max(0.0, (width_mm - high[0] + low[0]) / 2) - low[0], column.y - high[1] - 1))
        column.y -= high[1] - low[1] + 1
        column.paragraph_ends_mm[-1:] = [-column.y]
    return column
