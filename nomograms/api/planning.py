"""Planning the observation of a new point."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from nomograms.api.drawing import output_path, write_document
from nomograms.api.request import SHEET_SETTINGS, Source
from nomograms.charts.ecker.plan import Plan
from nomograms.charts.ecker.planning import SETTINGS, make_plan
from nomograms.charts.ecker.points import read_points
from nomograms.charts.ecker.sheet import plan_plate
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.frame import TRUE_SIZE, framed
from nomograms.drawing.text.font import falling_back_on
from nomograms.errors import NoRoomError
from nomograms.inputs.settings import read_settings
from nomograms.language import speaking
from nomograms.recipe.recipe import PICTURE, Recipe
from nomograms.render.document import Document
from nomograms.render.paper import find_paper

_FOR_THE_SHEET = [setting for setting in SHEET_SETTINGS if setting.name not in ("scale", "tile")]


def plan_observations(
    file: Source,
    output: Source | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Plan:
    """Shares out pointings among the fixed points in a CSV file or workbook. `output` gets a sheet of it.

    `settings` are x, y, method, effort, m and gon, and the sheet's title, paper, calibrate, lang and font.
    `encoding` and `decimal` are as for `solve_csv`.
    """
    values = read_settings((*SETTINGS, *_FOR_THE_SHEET), settings or {})
    points = read_points(Path(file), gon=values["gon"], encoding=encoding, decimal=decimal)
    with speaking(values["lang"]), falling_back_on(values["font"]), np.errstate(all="ignore"):
        plan = make_plan(points, values)
        if output is not None:
            paper = values["paper"] or find_paper("A4")
            plate = plan_plate(plan, points.places, values["title"], paper.size_mm)
            try:
                page = framed(arrange(plate, paper.size_mm), values["calibrate"] or TRUE_SIZE)
            except NoRoomError:
                raise NoRoomError(f"{paper.name} is too small for this plan. Use larger paper.") from None
            recipe = Recipe(PICTURE, pages=1).to_text()
            write_document(Document(plate.title, [page], recipe), output_path("plan", output))
    return plan
