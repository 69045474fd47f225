"""A chart's figure alone, on a page that is cropped to it, for a paper or a slide."""

from nomograms.api.composing import Composition, plate_of
from nomograms.api.recipes import recipe_for
from nomograms.api.request import Request
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.frame import TRUE_SIZE
from nomograms.drawing.page.sheet import Sheet
from nomograms.errors import InputError
from nomograms.recipe.wording import Wording
from nomograms.render.paper import Paper
from nomograms.structs import replace

_MARGIN_MM = 2.0


def bare_composition(request: Request, figure: Drawing) -> Composition:
    if request.tile or request.calibrate != TRUE_SIZE:
        raise InputError("A bare figure has no check bars, so it cannot be tiled or calibrated. Leave bare out.")
    low, high = figure.bounds()
    width_mm, height_mm = (high - low + 2 * _MARGIN_MM).round(1).tolist()
    page = Drawing()
    page.add(figure, _MARGIN_MM - low)
    paper = Paper(f"{width_mm:g}x{height_mm:g}mm", (min(width_mm, height_mm), max(width_mm, height_mm)))
    plate = plate_of(request)
    wording = Wording(passages=tuple(plate.inscriptions))
    recipe = replace(recipe_for(request), paper_mm=(width_mm, height_mm), pages=1, wording=wording)
    return Composition(plate.title, paper, [Sheet(width_mm, height_mm, page)], request, recipe)
