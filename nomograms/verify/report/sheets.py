"""Text, tables and plots that flow down A4 pages. Places are in millimetres from the top left corner."""

import textwrap
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

WIDTH_MM, HEIGHT_MM, MARGIN_MM = 210.0, 297.0, 16.0
TEXT_MM = WIDTH_MM - 2 * MARGIN_MM
BLUE, RED, GREEN, ORANGE = "#145cb8", "#c21414", "#007533", "#e66b00"
STYLE: dict[str, Any] = {
    "font.size": 7,
    "axes.titlesize": 7.5,
    "axes.titlelocation": "left",
    "axes.titlepad": 3,
    "axes.labelpad": 2,
    "axes.linewidth": 0.5,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in (("labelsize", 6), ("major.size", 2), ("major.pad", 1.5))
    },
}


def plain(text: str, longest: int = 400) -> str:
    """A user's text, which matplotlib is not to take for mathematics."""
    return (text if len(text) <= longest else text[: longest - 1] + "…").replace("$", r"\$")


class Flow:
    def __init__(self, file: str) -> None:
        self.name, self.y_mm = PurePath(file).name, HEIGHT_MM
        self.pages: list[Figure] = []

    @property
    def left_mm(self) -> float:
        return HEIGHT_MM - MARGIN_MM - self.y_mm

    def need(self, height_mm: float) -> None:
        if height_mm > self.left_mm:
            self.pages.append(Figure((WIDTH_MM / 25.4, HEIGHT_MM / 25.4)))
            self.y_mm = HEIGHT_MM - 11
            self._put(0, f"{plain(self.name, 80)} · page {len(self.pages)}", size=6, color="0.4")
            self.y_mm = MARGIN_MM

    def heading(self, text: str, then_mm: float, size: float = 10, colour: str = "black") -> None:
        """With room for what follows it."""
        self.need(then_mm + 12)
        self.y_mm += 2
        self._put(0, plain(text, 70), size=size, weight="bold", color=colour)
        self.y_mm += 0.45 * size
        self.rule()
        self.y_mm += 2

    def rule(self) -> None:
        ends = MARGIN_MM / WIDTH_MM, 1 - MARGIN_MM / WIDTH_MM
        self.pages[-1].add_artist(Line2D(ends, [1 - self.y_mm / HEIGHT_MM] * 2, color="black", linewidth=0.5))

    def paragraph(self, text: str) -> None:
        for line in textwrap.wrap(plain(text), 118):
            self.need(4)
            self._put(0, line, size=7.5)
            self.y_mm += 3.8
        self.y_mm += 1

    def table(self, rows: Sequence[Sequence[str]], starts_mm: Sequence[float]) -> None:
        for index, row in enumerate(rows):
            self.need(4)
            for cell, start_mm, end_mm in zip(row, starts_mm, [*starts_mm[1:], TEXT_MM], strict=True):
                self._put(start_mm, plain(cell, int((end_mm - start_mm) / 1.4)), weight="normal" if index else "bold")
            self.y_mm += 4
        self.y_mm += 1.5

    def axes(self, count: int, columns: int, height_mm: float, right_mm: float = 3.0) -> list[Axes]:
        """Room for so many plots, each with its title and labels."""
        made, cell_mm = [], TEXT_MM / columns
        for start in range(0, count, columns):
            self.need(height_mm)
            for column in range(min(columns, count - start)):
                made.append(self.box(column * cell_mm + 13, 5, cell_mm - 13 - right_mm, height_mm - 14))
            self.y_mm += height_mm
        return made

    def box(self, x_mm: float, down_mm: float, width_mm: float, height_mm: float) -> Axes:
        bottom = 1 - (self.y_mm + down_mm + height_mm) / HEIGHT_MM
        return self.pages[-1].add_axes(
            ((MARGIN_MM + x_mm) / WIDTH_MM, bottom, width_mm / WIDTH_MM, height_mm / HEIGHT_MM)
        )

    def _put(self, x_mm: float, text: str, **style: Any) -> None:
        self.pages[-1].text((MARGIN_MM + x_mm) / WIDTH_MM, 1 - self.y_mm / HEIGHT_MM, text, va="top", **style)
