"""From a request to its pages: the paper, the size at which the chart fits it, tiles and the printer's correction."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from nomograms.api.recipes import recipe_for
from nomograms.api.request import FIT, LARGEST_SCALE, SMALLEST_SCALE, Request
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.arranging import AROUND_FIGURE_MM, arrange
from nomograms.drawing.page.frame import framed
from nomograms.drawing.page.leaflet import Leaflet, leaflet_pages
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.sheet import Sheet
from nomograms.errors import InputError, NoRoomError
from nomograms.recipe.recipe import PICTURE, Recipe
from nomograms.recipe.wording import Wording
from nomograms.render.paper import ISO_A, Paper, find_paper
from nomograms.structs import replace

OFFICE_PAPER = "A4"
_SMALLEST_PAPER = "A5"  # for tiles and leaflets; a smaller one has no room beside the check bars


class Composition(NamedTuple):
    title: str
    paper: Paper
    pages: Sequence[Sheet]
    request: Request
    recipe: Recipe


def sized(request: Request) -> Request:
    """The request with a number for its scale; an equation's with its plan."""
    if request.chart.plan:
        scale = request.scale or 1.0
        paper = request.paper if request.paper and scale == 1 else find_paper(OFFICE_PAPER)
        planned = request.chart.plan(request.title, paper.size_mm, scale)
        return replace(request, scale=scale, settings=planned.settings, planned=planned)
    if request.scale != FIT:
        return request
    paper = request.paper or find_paper(OFFICE_PAPER)
    fitting = _fitting_scale(replace(request, scale=1.0), paper)
    if fitting is None:
        raise NoRoomError(f"{request.name} does not fit {paper.name} at any scale. Use larger paper.")
    return replace(request, scale=fitting, paper=paper)


def plate_of(request: Request) -> Plate:
    if request.planned:
        return request.planned.plate
    try:
        plate = request.chart.build(request.settings, request.scale)
    except NoRoomError as error:
        cause = f"{request.name} cannot be drawn at scale {request.scale:g}. {error.cause}"
        # A chart that is drawn small lacks room, whatever else a scale of it may advise.
        raise NoRoomError(cause, "Give a larger --scale." if request.scale < 1 else error.cure) from None
    return replace(plate, title=request.title or plate.title)


def compose(
    request: Request, plate: Plate, is_own: bool = True, with_leaflet: bool = False, first_page: int = 1
) -> Composition:
    """`is_own` is false for a plate that the chart did not build, such as the picture of a working.

    `with_leaflet` adds the plate's pages of pictures. `first_page` is the number of its first page in the file.
    """
    paper = request.paper or (find_paper(OFFICE_PAPER) if request.tile else None)
    if paper is None:
        paper, sheet = on_own_paper(request, plate)
        pages = [framed(sheet, request.calibrate)]
    else:
        try:
            plate, sheet = (plate, arrange(plate, paper.size_mm)) if request.tile else _on_paper(plate, paper)
            pages = [framed(sheet, request.calibrate)]
        except NoRoomError:
            if not request.tile:
                raise _too_small(request, plate, paper, is_own) from None
            pages = _tiles(request, plate, paper)
    first = pages[0]
    if max(first.stretch) > 1 + 12 / max(first.width_mm, first.height_mm):
        raise InputError(f"So large a correction pushes the chart off {paper.name}. Use smaller paper with --tile.")
    pictures = picture_pages(request, plate, first_page + len(pages)) if with_leaflet else []
    recipe = replace(
        recipe_for(request) if is_own else Recipe(PICTURE),
        paper_mm=(first.width_mm, first.height_mm),
        pages=len(pages),
        picture_pages=len(pictures),
        wording=Wording(plate.templates, is_complete=True, passages=plate.passages),
    )
    return Composition(plate.title, paper, [*pages, *pictures], request, recipe)


def _on_paper(plate: Plate, paper: Paper) -> tuple[Plate, Sheet]:
    """With the plate's own notes or, where those find no room, with its short ones."""
    try:
        return plate, arrange(plate, paper.size_mm)
    except NoRoomError:
        if not plate.short_notes:
            raise
    short = plate.shortened()
    return short, arrange(short, paper.size_mm)


def picture_pages(request: Request, plate: Plate, first_page: int = 2) -> list[Sheet]:
    """The pages of a plate's leaflet, if it has one."""
    paper = request.paper or find_paper(OFFICE_PAPER)
    return _leaflet_on(paper, plate.leaflet(), request, first_page) if plate.leaflet else []


def _leaflet_on(paper: Paper, leaflet: Leaflet, request: Request, first_page: int = 1) -> list[Sheet]:
    pages = leaflet_pages(leaflet, paper.size_mm, first_page)
    return [framed(Sheet(*paper.size_mm, page), request.calibrate) for page in pages]


def compose_leaflet(request: Request, leaflet: Leaflet, is_one_page: bool) -> Composition:
    """A leaflet alone, on office paper unless another is asked for, or a larger one saves a second page."""
    paper = request.paper or find_paper(OFFICE_PAPER)
    if paper.size_mm[0] < find_paper(_SMALLEST_PAPER).size_mm[0]:
        raise NoRoomError(f"{paper.name} is too small for these pictures. Use {_SMALLEST_PAPER} or larger.")
    pages = _leaflet_on(paper, leaflet, request)
    larger = [each for each in ISO_A if each.size_mm > paper.size_mm]
    while is_one_page and len(pages) > 1 and larger and not request.paper:
        paper = larger.pop(0)
        pages = _leaflet_on(paper, leaflet, request)
    recipe = Recipe(PICTURE, paper_mm=(pages[0].width_mm, pages[0].height_mm), pages=len(pages))
    return Composition(leaflet.title, paper, pages, request, recipe)


def on_own_paper(request: Request, plate: Plate) -> tuple[Paper, Sheet]:
    """The smallest ISO paper that holds the plate; at the standard size, none smaller than the chart's own."""
    least = find_paper(request.chart.paper if request.scale >= 1 else OFFICE_PAPER)
    for paper in (paper for paper in ISO_A if paper.size_mm >= least.size_mm):
        with suppress(NoRoomError):
            return paper, arrange(plate, paper.size_mm)
    raise NoRoomError(f"{request.name} is larger than {ISO_A[-1].name}. Give --paper WxHmm or a smaller --scale.")


def _tiles(request: Request, plate: Plate, paper: Paper) -> list[Sheet]:
    from nomograms.render.tiles import in_strips, tiled

    if paper.size_mm[0] < find_paper(_SMALLEST_PAPER).size_mm[0]:
        raise NoRoomError(f"{paper.name} is too small for tiles with their check bars. Use A5 or larger.")
    if plate.strips:
        # The notes become loose pieces on several pages, so none may run on into another.
        plate = replace(plate, notes=[replace(note, runs_on=False) for note in plate.notes])
        return in_strips(plate, on_own_paper(request, plate)[1], paper.size_mm, request.calibrate)
    return tiled(plate, paper.size_mm, request.calibrate)


def _too_small(request: Request, plate: Plate, paper: Paper, is_own: bool) -> NoRoomError:
    ways = [f"use --paper {on_own_paper(request, plate)[0].name}", "split it at true scale with --tile"]
    if request.planned:
        ways.append("leave --scale out to fill the paper")
    elif is_own and (scale := _fitting_scale(request, paper)) and scale < request.scale:
        ways.append(f"draw it smaller with --scale {scale:g}")
    return NoRoomError(f"{paper.name} is too small for {request.name}. You can {', or '.join(ways)}.")


def _fitting_scale(request: Request, paper: Paper) -> float | None:
    """The largest scale, in hundredths, at which the chart and its notes fit."""
    scale, may_grow, room_mm = request.scale, True, floats(paper.size_mm) - AROUND_FIGURE_MM
    while scale >= SMALLEST_SCALE:
        spare = 1.0
        with suppress(NoRoomError):
            plate = plate_of(replace(request, scale=scale))
            low, high = plate.figure.bounds()
            spare = float((room_mm / sorted(high - low)).min())
            if not may_grow or spare < 1.02:
                _on_paper(plate, paper)
                return scale
        factor = spare if may_grow and spare > 1 else min(spare, 0.985)
        scale, may_grow = min(LARGEST_SCALE, math.floor(100 * scale * factor) / 100), False
    return None
