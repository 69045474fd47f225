"""What every task offers."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any

from msgspec import Struct

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.inputs.quantities import parse_angle_deg, parse_length
from nomograms.inputs.settings import DEGREES as DEGREES
from nomograms.inputs.settings import SECONDS as SECONDS
from nomograms.inputs.settings import Setting, within

Values = Mapping[str, Floats]
METRES = "m"


class Output(Struct, frozen=True):
    name: str
    unit: str
    description: str
    decimals: int | None = 3  # None for six significant figures
    is_read: bool = True  # false for what is computed beside the chart, and so has no error by hand
    finds: str = ""  # the input that is left out to get this result
    may_lack: bool = False  # as a second root does


class Task(Struct, frozen=True):
    """`exact` refuses the cases that have no answer. `work` gets the others, and works them on measured marks.

    An input is needed unless it has a default or is optional. `options` hold for all cases alike.
    """

    name: str
    summary: str
    charts: Sequence[str]
    inputs: Sequence[Setting]
    outputs: Sequence[Output]
    exact: Callable[[SolveContext], Values]
    work: Callable[[SolveContext], Values]
    optional: Collection[str] = ()
    options: Sequence[Setting] = ()
    setting_error_mm: float = SETTING_ERROR_MM
    # For a working that is not drawn on a chart.
    picture: Callable[[SolveContext, Note], Plate | Leaflet | None] | None = None
    # The inputs that, under given settings, have no default, because the task finds them from the others.
    derives: Callable[[Mapping[str, Any]], Collection[str]] = lambda settings: ()


def length_input(
    name: str,
    description: str,
    unit: str = "m",
    default: float | None = None,
    *,
    limits: str = "",
    aliases: Sequence[str] = (),
) -> Setting:
    largest = 1e8 if unit == "m" else 1e5
    parse = within(partial(parse_length, unit=unit), -largest, largest, unit)
    return Setting(name, description, parse, default, unit, limits, aliases)


def angle_input(name: str, description: str, *, limits: str = "", aliases: Sequence[str] = ()) -> Setting:
    return Setting(name, description, within(parse_angle_deg, -720, 720, DEGREES), None, DEGREES, limits, aliases)
