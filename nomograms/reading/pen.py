"""A fontTools pen that collects subpaths, from SVG path data or from a font."""

from typing import Any

from fontTools.pens.basePen import BasePen

from nomograms.reading.paths import Corner, Subpath


class SubpathPen(BasePen):  # type: ignore[misc]
    def __init__(self, glyphs: Any = None) -> None:
        super().__init__(glyphs)
        self.subpaths: list[Subpath] = []

    def _moveTo(self, point: Corner) -> None:  # noqa: N802
        self.subpaths.append(Subpath([point], {}))

    def _lineTo(self, point: Corner) -> None:  # noqa: N802
        self.subpaths[-1].corners.append(point)

    def _curveToOne(self, first: Corner, second: Corner, end: Corner) -> None:  # noqa: N802
        self.subpaths[-1].curve_to(first, second, end)

    def _closePath(self) -> None:  # noqa: N802
        self.subpaths[-1].close()
