"""Typesetting the title block and the notes of a sheet."""

from collections.abc import Callable, Sequence
from itertools import zip_longest

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.maths.linear import around_formulas, formulas_in, is_formula, without_formulas
from nomograms.drawing.maths.lines import least_width_mm, set_formula
from nomograms.drawing.page.wrapping import longest_phrase_mm, wrapped
from nomograms.drawing.pens import NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.checked import plain
from nomograms.drawing.text.lettering import BASELINE, LEFT, Lettering, Text
from nomograms.language import say
from nomograms.structs import replace

LINE_PITCH = 1.75  # in letter heights
_FORMULA_HEIGHTS = 1.55  # of the formula under a title, in letter heights
_NOTE_FORMULA_HEIGHTS = 1.15  # and of one in a note, or where room is scarce
_BELOW_FORMULA = 0.4  # of its own height
_SMALLEST_SHARE = 0.7  # of its height, to which a title shrinks to stay on one line

Paragraph = str | tuple[str, str]  # a pair is set with its first part hanging on the left


class Note(Struct, frozen=True):
    heading: str
    paragraphs: Sequence[Paragraph]
    key: Callable[[float], Drawing] | None = None  # a small diagram for letters of a given height
    on_right: bool = False
    runs_on: bool = False  # it may go on in another column, after any paragraph
    is_verbatim: bool = False  # the verifier must find each of its paragraphs word for word

    def part(self, start: int, stop: int | None = None) -> "Note":
        """Some of its paragraphs. The key goes with the last."""
        heading = say("{heading}, continued", heading=self.heading) if start else self.heading
        is_last = stop is None or stop >= len(self.paragraphs)
        return replace(self, heading=heading, paragraphs=self.paragraphs[start:stop], key=self.key if is_last else None)


def numbered(*steps: str) -> list[Paragraph]:
    return [(f"{index}.", step) for index, step in enumerate(steps, start=1)]


def as_read(paragraph: Paragraph) -> str:
    """With its hanging part, such as the number of a step."""
    return plain(paragraph if isinstance(paragraph, str) else " ".join(paragraph))


class Column:
    """Text that grows downwards from y = 0."""

    def __init__(self, width_mm: float, height_mm: float, condensed: bool = False) -> None:
        self.drawing, self.width_mm, self.y = Drawing(), width_mm, 0.0
        self.body = Lettering(height_mm, Ink.NOTE, width=0.8 if condensed else 0.92)
        self.pitch = 1.55 if condensed else LINE_PITCH
        self.paragraph_ends_mm: list[float] = []  # below the top

    def write(self, text: str, lettering: Lettering | None = None, indent_mm: float = 0.0) -> None:
        lettering = lettering or self.body
        for words, formula in zip_longest(around_formulas(plain(text)), formulas_in(text)):
            for line in wrapped(words, lettering, self.width_mm - indent_mm):
                self.drawing.write(Text.at((indent_mm, self.y - lettering.height_mm), line, lettering, LEFT, BASELINE))
                self.y -= self.pitch * lettering.height_mm
            if formula:
                self.formula(formula, _NOTE_FORMULA_HEIGHTS * lettering.height_mm, indent_mm)

    def formula(self, text: str, height_mm: float, indent_mm: float = 0.0) -> None:
        """Typeset a formula in linear notation."""
        box = set_formula(text, height_mm, self.width_mm - indent_mm)
        self.drawing.add(box.drawing, (indent_mm, self.y))
        self.y -= box.descent_mm + _BELOW_FORMULA * height_mm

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
            longest_phrase_mm(without_formulas(plain(each)), self.body)
            if isinstance(each, str)
            else indent_mm + longest_phrase_mm(without_formulas(plain(each[1])), self.body)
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
    return least_width_mm(formula, _FORMULA_HEIGHTS * height_mm) if is_formula(formula) else 0.0


def title_block(
    title: str, formula: str, purpose: str, width_mm: float, height_mm: float, condensed: bool = False
) -> Drawing:
    column = Column(width_mm, height_mm, condensed)
    column.write(title, _fitted(title, replace(column.body, height_mm=2.2 * height_mm, bold=True), width_mm))
    column.rule(heavy=True)
    if is_formula(formula):
        column.skip(0.7 if condensed else 1.0)
        column.formula(formula, (_NOTE_FORMULA_HEIGHTS if condensed else _FORMULA_HEIGHTS) * height_mm)
    else:
        column.skip(1.4)
        subtitle = replace(column.body, height_mm=_FORMULA_HEIGHTS * height_mm, width=1.0)
        column.write(formula, _fitted(formula, subtitle, width_mm))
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
