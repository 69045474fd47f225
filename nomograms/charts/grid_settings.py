"""The settings that name a map grid, and the ordinates of a task's cases in it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats
from nomograms.errors import warn
from nomograms.geodesy.grids import GAUSS, GRIDS, UTM, Grid
from nomograms.inputs.quantities import parse_length, parse_number
from nomograms.inputs.settings import Setting, one_of, within
from nomograms.language import number, say

_UTM_HALF_WIDTH_M = 340e3  # of a zone at the equator
_LEAST_UTM_EASTING_M = UTM.false_easting_m - _UTM_HALF_WIDTH_M
_FARTHEST_M = 900e3  # no grid is used so far from its meridian, so the easting holds a zone number or a slip

GRID_SETTINGS = (
    Setting(
        "grid",
        "utm has the scale 0.9996 and the false easting 500 km, on WGS 84 unless an ellipsoid is given",
        one_of("grid", GRIDS),
        "gauss",
        implies={"utm": {"ellipsoid": "wgs84", "ordinate_max": _UTM_HALF_WIDTH_M / 1000}},
    ),
    Setting("central_scale", "another grid's scale on its central meridian", within(parse_number, 0.99, 1.01)),
    Setting(
        "false_easting",
        "another grid's easting of its central meridian",
        within(partial(parse_length, unit="m"), -1e8, 1e8, "m"),
        unit="m",
    ),
)


def grid_of(settings: Mapping[str, Any]) -> Grid:
    """The named grid, with the central scale and the false easting that were given in place of its own."""
    named = GRIDS[settings["grid"]]
    return Grid(
        settings["central_scale"] or named.central_scale,
        named.false_easting_m if settings["false_easting"] is None else settings["false_easting"],
    )


def check_eastings(context: SolveContext, name: str, eastings_m: Floats) -> None:
    """Refuses or warns of eastings that seem to belong to another grid than the one that is set."""
    grid = grid_of(context.settings)
    away_m = np.abs(eastings_m - grid.false_easting_m)
    if grid == GAUSS:
        if context.settings["false_easting"] is None and (eastings_m > _LEAST_UTM_EASTING_M).any():
            warn(
                f"{name} is read as the distance from the central meridian, in a grid of scale 1. If it is an "
                "easting, add grid=utm, or central_scale and false_easting; if not, add false_easting=0."
            )
        return
    counted = f"{name} is read as an easting, with the central meridian at {grid.false_easting_m / 1000:g} km."
    context.refuse(
        away_m > _FARTHEST_M,
        f"{counted} So it lies {{:.0f}} km from there. Leave out a zone number, or put it into false_easting.",
        away_m / 1000,
    )
    if ((away_m > _UTM_HALF_WIDTH_M) & (away_m <= _FARTHEST_M)).any():
        warn(f"{counted} So it lies outside the zone. If it counts from the central meridian, add false_easting=0.")


def tell_ordinate(context: SolveContext, name: str, eastings_m: Floats) -> None:
    """The step from an easting to Gauss's ordinate, where the two differ."""
    grid = grid_of(context.settings)
    if grid != GAUSS:
        sign = "−" if grid.false_easting_m >= 0 else "+"
        context.tell(
            say(
                "Take out the false easting and the central scale: {name} = {sum} m.",
                name=name,
                sum=f"({number(eastings_m[0], '.12g')} {sign} {number(abs(grid.false_easting_m), '.12g')}) / "
                f"{number(grid.central_scale, '.12g')} = {number(grid.ordinate_m(eastings_m)[0], 'z.3f')}",
            )
        )
