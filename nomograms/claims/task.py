"""What every task offers."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.inputs.quantities import parse_angle_deg, parse_length
from nomograms.inputs.settings import Setting, within

Values = Mapping[str, Floats]
METRES, DEGREES, SECONDS = "m", "degrees", "arcsec"


@dataclass(frozen=True)
class Output:
    name: str
    unit: str
    description: str
    decimals: int | None = 3  # None for six significant figures
    is_read: bool = True  # false for what is computed beside the chart, and so has no error by hand
    finds: str = ""  # the input that is left out to get this result
    may_lack: bool = False  # as a second root does


@dataclass(frozen=True)
class Task:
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
    picture: Callable[[SolveContext, Note], Plate | None] | None = None  # for a working that is not drawn on a chart


def length_input(name: str, description: str, unit: str = "m", default: float | None = None) -> Setting:
    largest = 1e8 if unit == "m" else 1e5
    return Setting(name, description, within(partial(parse_length, unit=unit), -largest, largest, unit), default, unit)


def angle_input(name: str, description: str) -> Setting:
    return Setting(name, description, within(parse_angle_deg, -720, 720, DEGREES), unit=DEGREES)
