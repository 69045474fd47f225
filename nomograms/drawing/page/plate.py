"""A plate: a chart's figure with its title and notes, before it is put on paper."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.maths.linear import formulas_in
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note, as_read
from nomograms.drawing.text.checked import template_of
from nomograms.structs import replace


class Strip(NamedTuple):
    """A piece that is cut out of the sheet. Pieces of different layers are glued on each other."""

    low: Floats
    high: Floats
    layer: int | None
    name: str = ""

    def moved(self, offset: Floats) -> "Strip":
        return Strip(self.low + offset, self.high + offset, self.layer, self.name)


class Plate(Struct, frozen=True):
    title: str
    formula: str
    purpose: str
    figure: Drawing
    notes: Sequence[Note]
    insets: Sequence[Drawing] = ()  # true-scale parts that may stand anywhere
    # Where the figure may stand, best first, as shares of the spare width and height to its left and below it.
    stands: Sequence[tuple[float, float]] = ((0.5, 0.5), (0.5, 0.0), (1.0, 0.0))
    strips: Sequence[Strip] = ()  # in the figure
    bare: Drawing | None = None  # the figure without its example, where that leaves gaps in other lines
    headed: bool = False  # the figure is made to fill the room between the title and the notes
    leaflet: Callable[[], Leaflet] | None = None  # pictures that follow the sheet, where a format has further pages
    short_notes: Sequence[Note] = ()  # for paper that has no room for `notes`
    orientation: str = ""  # "portrait" or "landscape", where the user has chosen
    padding_mm: float = 0.0  # inside the frame at least, where the figure leaves so much
    inscriptions: Sequence[str] = ()  # texts in the figure that the verifier must find word for word
    is_purpose_verbatim: bool = False
    authors_notes: Sequence[str] = ()  # the paragraphs of `notes` that a user wrote, which a worked sheet keeps

    def shortened(self) -> "Plate":
        """With its short notes. The notes that they replace open its leaflet."""
        leaflet = self.leaflet
        moved = [note for note in self.notes if note not in self.short_notes]
        longer = (lambda: replace(leaflet(), notes=moved)) if leaflet else None
        return replace(self, notes=self.short_notes, short_notes=(), leaflet=longer)

    @property
    def templates(self) -> tuple[str, ...]:
        """Each formula, and each paragraph with numbers that are to be checked, as templates of str.format."""
        paragraphs = [each if isinstance(each, str) else each[1] for note in self.notes for each in note.paragraphs]
        formulas = [self.formula, *(formula for text in (self.purpose, *paragraphs) for formula in formulas_in(text))]
        literal = [formula.replace("{", "{{").replace("}", "}}") for formula in formulas]
        return (*literal, *filter(None, map(template_of, paragraphs)))

    @property
    def passages(self) -> tuple[str, ...]:
        """The texts that must stand on the sheet word for word. A formula is checked as one of the templates."""
        paragraphs = [as_read(each) for note in self.notes if note.is_verbatim for each in note.paragraphs]
        purpose = self.purpose if self.is_purpose_verbatim else ""
        return tuple(text for text in (purpose, *paragraphs, *self.inscriptions) if text and not formulas_in(text))
