"""The page that was printed, as its file has it, and where the chart's marks stand on it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Claim
from nomograms.drawing.geometry.plane import Flags, Floats, are_within, floats
from nomograms.drawing.page.tile_window import Window
from nomograms.reading.contents import Page
from nomograms.reading.words import words_of
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.inspection import Inspection
from nomograms.verify.page.tiles import Tile, tiles_on


class Original(Struct, frozen=True, dict=True):
    """The chart's marks are known on its sheet. A page shows all of that, or tiles of it."""

    pages: Sequence[Page]  # all that the file has
    index: int
    inspection: Inspection
    bears_stretch: bool  # whether the chart is known to stay true under any even stretch

    @property
    def page(self) -> Page:
        return self.pages[self.index]

    @property
    def claim(self) -> Claim:
        return self.inspection.claim

    @property
    def calibration(self) -> Floats:
        """The stretch that the file gives the page, to undo a printer's."""
        return floats(self.inspection.verification.calibration)

    def new_findings(self) -> Findings:
        return Findings(on_page(self.index + 1, self.page.size_mm[1]), names_pages=len(self.pages) > 1)

    @cached_property
    def tiles(self) -> Sequence[Tile]:
        page = self.page.transformed(np.diag(1 / self.calibration))
        return tiles_on(page, self.index + 1, words_of(page.glyphs, page.style.typeface), self.new_findings())

    @property
    def _pieces(self) -> Sequence[Tile]:
        whole = Window(1, 1, floats([-np.inf, -np.inf]), floats([np.inf, np.inf]))
        return self.tiles or [Tile(whole, self.index + 1, floats([0, 0]), self.page)]

    def on_page(self, places: Floats) -> tuple[Floats, Flags]:
        """Where places on the sheet lie on the page, and which of them it shows."""
        found = np.zeros_like(places)
        is_shown = np.zeros(len(places), dtype=bool)
        for piece in self._pieces:
            within = are_within(places, piece.window.low, piece.window.high)
            found[within] = (places[within] + piece.shift) * self.calibration
            is_shown |= within
        return found, is_shown

    def on_sheet(self, places: Floats) -> tuple[Floats, Flags]:
        """Where places on the page lie on the sheet, and which of them lie on it at all."""
        found = np.zeros_like(places)
        is_shown = np.zeros(len(places), dtype=bool)
        for piece in self._pieces:
            moved = places / self.calibration - piece.shift
            within = are_within(moved, piece.window.low, piece.window.high)
            found[within] = moved[within]
            is_shown |= within
        return found, is_shown
