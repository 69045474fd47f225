"""The look that all pages of a file share. The file records it, so that ours is free to change."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.drawing.page import tile_window
from nomograms.drawing.page.sheet import Sheet
from nomograms.drawing.pens import UNMEASURED_INKS, Colour, Ink
from nomograms.drawing.text.typeface import Typeface
from nomograms.structs import replace

SAME_COLOUR = 0.012  # in each of red, green and blue: three steps of a byte, for other tools' rounding


class Style(Struct, frozen=True):
    inks: Mapping[str, tuple[float, float, float]]  # by the ink's name
    typeface: Typeface
    bracket_gap_mm: float  # from a tile to the brackets at its corners

    def __post_init__(self) -> None:
        """Refuse inks that would let a mark pass for a note, which is not measured."""
        unmeasured = {ink.value for ink in UNMEASURED_INKS}
        for note, mark in product(unmeasured & self.inks.keys(), self.inks.keys() - unmeasured):
            if np.abs(floats(self.inks[note]) - self.inks[mark]).max() < 2 * SAME_COLOUR:
                raise ValueError(f"the inks {note} and {mark} cannot be told apart")

    @classmethod
    def today(cls) -> "Style":
        return cls({ink.value: ink.colour for ink in Ink}, Typeface.installed(), tile_window.BRACKET_GAP_MM)

    @classmethod
    def of(cls, pages: Sequence[Sheet], with_outlines: bool) -> "Style":
        """Today's, with the letters of these pages."""
        texts = (text for page in pages for text in page.drawing.texts)
        return replace(cls.today(), typeface=Typeface.of(texts, with_outlines))

    def in_ink(self, colours: Floats | Colour, *inks: Ink) -> Flags:
        """Which colours are those of one of the inks."""
        channels = np.ascontiguousarray(floats(colours).T)  # numpy is slow on rows of three numbers
        matches: Flags = np.zeros(channels.shape[1:], dtype=bool)
        for own in (self.inks[ink.value] for ink in inks if ink.value in self.inks):
            red, green, blue = (abs(channel - part) < SAME_COLOUR for channel, part in zip(channels, own, strict=True))
            matches |= red & green & blue
        return matches

    def is_unmeasured(self, colours: Floats | Colour) -> Flags:
        """Which colours are those of notes, examples and trim marks."""
        return self.in_ink(colours, *UNMEASURED_INKS)
