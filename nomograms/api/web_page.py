"""Writing a page for a browser. Its SVGs are measured first, and its instruments work on the marks that were found."""

from collections.abc import Callable, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

import numpy as np

from nomograms.api.composing import Composition
from nomograms.api.recipes import style_in
from nomograms.api.request import Request
from nomograms.api.verifying import inspect_contents, merged
from nomograms.claims.instruments.procedure import Instruments
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.drawing.geometry.plane import floats
from nomograms.reading.files import read_data
from nomograms.recipe.recipe import PICTURE
from nomograms.render.document import Document
from nomograms.render.html.desk import Desk, box_around
from nomograms.render.html.page import page_with
from nomograms.render.svg import inline_svgs
from nomograms.structs import replace
from nomograms.verify.inspection import Inspection
from nomograms.verify.result import Verification


class LaidChart(NamedTuple):
    """A chart on the desk."""

    name: str
    sheet: MeasuredSheet
    instruments: Instruments


Equipper = Callable[[Sequence[LaidChart]], Instruments]  # gives a page its instruments, from those of its charts


class WebPage:
    def __init__(self, document: Document, compositions: Sequence[Composition], path: Path) -> None:
        self._document = document
        self._compositions = compositions
        self._svgs = inline_svgs(document)
        self._inspections: Sequence[Inspection] = ()
        first = compositions[0]
        if first.recipe.chart != PICTURE:
            contents = read_data("".join(["<html>", *self._svgs]).encode(), path, style_in)
            stand_in = first.request if first.request.planned else None
            self._inspections = inspect_contents(str(path), contents, stand_in)

    @property
    def verification(self) -> Verification | None:
        """Of its SVGs. A picture has none."""
        return merged(self._inspections) if self._inspections else None

    def rendered(self, equip: Equipper | None = None) -> bytes:
        """By default it has the instruments of its first chart."""
        desk = Desk(self._document.sheets)
        with self._compositions[0].request.lettered(), np.errstate(all="ignore"):
            pairs = zip(self._compositions, self._inspections, strict=False)
            charts = [_laid(composition.request, inspection, desk) for composition, inspection in pairs]
            desk.lay_other_pages()
            instruments = equip(charts) if equip else charts[0].instruments
            return page_with(self._document.title, self._svgs, desk, instruments)


def _laid(request: Request, inspection: Inspection, desk: Desk) -> LaidChart:
    origin = desk.next_origin
    tiles = [
        desk.lay_tile(each.page_number - 1, origin + floats([each.window.low, each.window.high]), origin - each.shift)
        for each in inspection.tiles
    ]
    corners = np.vstack(tiles) if tiles else desk.lay_page(inspection.pages[0], origin)
    sheet = MeasuredSheet(
        request.settings,
        request.scale,
        inspection.claim,
        inspection.measured,
        origins={part: origin + place for part, place in inspection.origins.items()},
        corners=floats(box_around(corners)).reshape(2, 2),
    )
    instruments = _instruments_of(request, sheet)
    used = box_around(floats([box_around(corners), instruments.bench or box_around(corners)]).reshape(-1, 2))
    desk.keep_free(used)
    return LaidChart(request.chart.name, sheet, replace(instruments, view=instruments.view or used))


def _instruments_of(request: Request, sheet: MeasuredSheet) -> Instruments:
    if request.planned and request.planned.instruments:
        return request.planned.instruments(sheet)
    if not request.chart.instruments:
        return Instruments(())
    instruments: Instruments = resolve_name(request.chart.instruments)(sheet)
    return instruments
