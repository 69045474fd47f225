"""Where a document's pages lie on the screen. The desk's coordinates are millimetres, rightwards and upwards."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct, field

from nomograms.claims.instruments.procedure import Box
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.sheet import Sheet

_GAP_MM = 15.0
_PAGES_IN_A_ROW = 4


class Window(Struct, frozen=True):
    """A part of the desk that shows a part of a page."""

    page: int  # its index
    corners: Floats  # the lower left and the upper right
    page_origin: Floats  # where the page's lower left corner would lie
    is_tile: bool


class Desk(Struct):
    """Charts lie side by side, tiles joined. All pages that are no whole chart lie in rows beneath them."""

    sheets: Sequence[Sheet]
    windows: list[Window] = field(default_factory=list)
    _used: list[Floats] = field(default_factory=list)  # points

    @property
    def next_origin(self) -> Floats:
        """For the lower left corner of the next chart."""
        return floats([self.box[2] + _GAP_MM if self._used else 0, 0])

    @property
    def box(self) -> Box:
        return box_around(np.vstack(self._used))

    def keep_free(self, box: Box) -> None:
        self._used.append(floats(box).reshape(2, 2))

    def lay_page(self, page: int, origin: Floats) -> Floats:
        """Returns its corners."""
        sheet = self.sheets[page]
        size_mm = floats([sheet.width_mm, sheet.height_mm]) / sheet.stretch
        return self._lay(Window(page, floats([origin, origin + size_mm]), origin, is_tile=False))

    def lay_tile(self, page: int, corners: Floats, page_origin: Floats) -> Floats:
        return self._lay(Window(page, corners, page_origin, is_tile=True))

    def lay_other_pages(self) -> None:
        laid = {window.page for window in self.windows if not window.is_tile}
        others = [page for page in range(len(self.sheets)) if page not in laid]
        for first in range(0, len(others), _PAGES_IN_A_ROW):
            left_mm = 0.0
            top_mm = self.box[1] - _GAP_MM if self._used else 0.0
            for page in others[first : first + _PAGES_IN_A_ROW]:
                corners = self.lay_page(page, floats([left_mm, top_mm - self.sheets[page].height_mm]))
                left_mm = corners[1, 0] + _GAP_MM

    def matrix_of(self, window: Window) -> list[float]:
        """From its page's SVG to the desk. A correction for a printer is undone, since a screen needs none."""
        sheet = self.sheets[window.page]
        across, up = 1 / floats(sheet.stretch)
        left_mm, bottom_mm = window.page_origin
        return [across, 0, 0, -up, left_mm, bottom_mm + up * sheet.height_mm]

    def _lay(self, window: Window) -> Floats:
        self.windows.append(window)
        self._used.append(window.corners)
        return window.corners


def box_around(places: Floats) -> Box:
    left, bottom = places.min(axis=0).tolist()
    right, top = places.max(axis=0).tolist()
    return left, bottom, right, top
