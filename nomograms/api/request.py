"""From what a user names (a built-in chart, a layout file or an equation, with settings) to one checked request."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec import Struct

from nomograms.api.built_in import find_chart
from nomograms.claims.chart import Chart, Planned
from nomograms.drawing.page.frame import TRUE_SIZE, Stretch
from nomograms.drawing.text.font import Font, falling_back_on, load_font
from nomograms.errors import InputError
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import (
    GON,
    Setting,
    by_known_name,
    one_of,
    parse_flag,
    read_settings,
    warn_of_bare_degrees,
    within,
)
from nomograms.language import languages, speaking
from nomograms.render.calibration import LARGEST_ERROR, parse_calibration
from nomograms.render.paper import Paper, find_paper
from nomograms.structs import replace

LONGEST_TITLE = 200
SMALLEST_SCALE, LARGEST_SCALE = 0.2, 5.0
_ANGLE_FUNCTION = re.compile(r"(?<![^\W\d])(?:a|arc)?(?:sin|cos|tan|cot|sec|csc)2?d?\b|°")
FIT = 0.0  # stands for the largest scale that fits the paper

Source = str | os.PathLike[str]
Function = Callable[..., Any]


def _title(typed: object) -> str:
    title = " ".join(str(typed).split())
    if isinstance(typed, list | dict) or not 0 < len(title) <= LONGEST_TITLE:
        raise InputError(f"Give a text of 1 to {LONGEST_TITLE} characters.")
    return title


parse_factor = within(parse_number, SMALLEST_SCALE, LARGEST_SCALE)


def _scale(typed: object) -> float:
    return FIT if str(typed).strip().casefold() == "fit" else parse_factor(typed)


SHEET_SETTINGS = (
    Setting("title", "replaces the chart's own title", _title, limits=f"1 to {LONGEST_TITLE} characters"),
    Setting("paper", "A4, A3, A2, Letter, 500x700mm and so on", find_paper, limits="a name, or WxHmm"),
    Setting(
        "scale",
        "draws the chart afresh at this factor of its size; fit takes the largest that fits",
        _scale,
        1.0,
        limits=f"{parse_factor.text()}, fit",
    ),
    Setting("tile", "splits the sheet over several pages at true scale", parse_flag, False),
    Setting(
        "calibrate",
        "X,Y as measured on the printer's test sheet",
        parse_calibration,
        limits=f"within {LARGEST_ERROR:.0%}",
    ),
    Setting("lang", "the sheet's language", one_of("language", languages()), "en"),
    Setting("font", "a TrueType file for letters that the standard font lacks", load_font, limits="a .ttf file"),
    GON,
)


SHEET_KEYS = [setting.name for setting in SHEET_SETTINGS]
_KEYS_BESIDE_VARIABLES = [key for key in SHEET_KEYS if key != GON.name]  # an equation may have a variable named gon


class Request(Struct, frozen=True):
    name: str  # the stem of the default file name
    chart: Chart
    settings: dict[str, Any]
    title: str | None
    paper: Paper | None
    scale: float
    tile: bool
    calibrate: Stretch
    lang: str
    font: Font | None
    gon: bool = False
    planned: Planned | None = None

    def with_next_plan(self) -> "Request | None":
        """The request with the next best chart for its equation, if there is one."""
        with self.lettered():
            planned = self.planned.next_best() if self.planned else None
        return replace(self, settings=planned.settings, planned=planned) if planned else None

    @contextmanager
    def lettered(self) -> Iterator[None]:
        """Within this, text is set in the request's language and font."""
        with speaking(self.lang), falling_back_on(self.font):
            yield


def resolve(source: Source | Function, settings: Mapping[str, object] | None = None) -> Request:
    """`settings` override those of a layout file."""
    return resolve_with_inputs(source, settings or {}, takes_inputs=False)[0]


def resolve_with_inputs(
    source: Source | Function, typed: Mapping[str, object], takes_inputs: bool
) -> tuple[Request, dict[str, object]]:
    """With `takes_inputs`, values of an equation's variables are set aside as one case, and do not fix them."""
    (chart, stored), inputs = read_source(source), {}
    if isinstance(chart, Chart):
        known = (*chart.settings, *SHEET_SETTINGS)
        given = by_known_name("setting", typed.items(), [setting.name for setting in known])
        given = {key: value for key, value in given.items() if value is not None}
        name = chart.name
        values = read_settings(known, stored | given)
        warn_of_bare_degrees(known, stored | given, values)
    else:
        from nomograms.api.equations import equation_chart, take_inputs
        from nomograms.formula.problem.raw_options import RawOptions

        raw_options = RawOptions()
        with _blaming(source):
            raw_options.add(_without_gon(chart, stored), _KEYS_BESIDE_VARIABLES)
            raw_options.add(_without_gon(chart, typed), _KEYS_BESIDE_VARIABLES)
            inputs = take_inputs(chart, raw_options, typed) if takes_inputs else {}
            chart, name = equation_chart(chart, raw_options, _KEYS_BESIDE_VARIABLES)
            values = read_settings(SHEET_SETTINGS, raw_options.others)
    sheet = {key: values.pop(key) for key in SHEET_KEYS}
    sheet["calibrate"] = sheet["calibrate"] or TRUE_SIZE
    return Request(Path(str(source)).stem if is_layout(source) else name, chart, values, **sheet), inputs


def _without_gon(equation: str | Function, typed: Mapping[str, object]) -> dict[str, object]:
    """An equation fixes the unit of its own angles. So the flag gon is dropped, or refused where it would mislead."""
    flags = [key for key, value in typed.items() if str(key).casefold() == GON.name and str(value).isalpha()]
    has_angles = isinstance(equation, str) and _ANGLE_FUNCTION.search(equation)
    if has_angles and any(GON.read(typed[key] or False) for key in flags):
        raise InputError(
            "An equation fixes the unit of its own angles, so --gon cannot change it. "
            "Leave --gon out, and write an angle a in gon like sin(a*pi/200)."
        )
    return {key: value for key, value in typed.items() if key not in flags}


def is_layout(source: Source | Function) -> bool:
    if not isinstance(source, str):
        return isinstance(source, os.PathLike)
    is_file = "." in source and os.path.isfile(source)  # noqa: PTH113 (Path.is_file raises on an overlong name)
    return is_file or source.lower().endswith(".toml")


def is_equation(source: Source | Function) -> bool:
    return callable(source) or (not is_layout(source) and bool(re.search(r"[=^*+(]", str(source))))


def is_formula(source: Source | Function) -> bool:
    """Whether it is an equation, a function, or a layout file that holds an equation."""
    return not isinstance(read_source(source)[0], Chart)


def read_source(source: Source | Function) -> tuple[Chart | str | Function, dict[str, object]]:
    """A built-in chart or an equation, and the settings that are stored with it."""
    if callable(source):
        return source, {}
    if not is_layout(source):
        return str(source) if is_equation(source) else find_chart(str(source)), {}
    from nomograms.inputs.layout import read_layout

    layout = read_layout(Path(source))
    with _blaming(source):
        named = [key for key in layout if key.casefold() in ("chart", "formula")]
        if len(named) != 1:
            raise InputError('It must name one chart or formula. Add a line such as chart = "engel-1".')
        name = str(layout.pop(named[0]))
        layout |= {
            key: str(Path(source).parent / str(value)) for key, value in layout.items() if key.casefold() == "font"
        }
        if named[0].casefold() == "formula":
            from nomograms.formula.problem.chart_options import CHART_OPTIONS

            by_known_name("key", layout.items(), [*SHEET_KEYS, *CHART_OPTIONS, "variables", "example", "form"])
            return name, layout
        chart = find_chart(name)
        known = (*chart.settings, *SHEET_SETTINGS)
        stored = by_known_name("key", layout.items(), [setting.name for setting in known])
        values = read_settings(known, stored)
        warn_of_bare_degrees(known, stored, values)
    # A file's angles mean what the file says, whatever the command line adds.
    return chart, {each.name: each.with_unit(stored[each.name], values["gon"]) for each in known if each.name in stored}


@contextmanager
def _blaming(source: Source | Function) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}" if is_layout(source) else str(error)) from None
