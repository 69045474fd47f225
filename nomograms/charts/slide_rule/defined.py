"""Scales that a layout defines by a formula. A value's mark stands opposite the digits of the formula's result."""

import math
import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from nomograms.charts.slide_rule.operations import BASIC, SQUARES
from nomograms.charts.slide_rule.scales import ScaleKind, standard_kinds
from nomograms.claims.formula_reader import Formula, FormulaReader
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.steps import exact
from nomograms.errors import InputError, shortened
from nomograms.inputs.settings import Setting, by_known_name, choose
from nomograms.recipe.records import LARGEST_NUMBER

_DECADES = {"D": 1, "A": 2, "K": 3}  # of the scales on which a result can be read
_TWINS = {"D": BASIC, "A": SQUARES, "K": ("K",)}
_NAME = re.compile(r"[^\W\d_][^\W_]{0,5}")
_MOST_DEFINITIONS = 30
_OVERRUN = 0.04  # of the rule's length, by which a scale may pass an end of D
_SAMPLES = 2001
_MODEL = 'Write it in a layout like [define.Sh], with formula = "sinh(u)" and range = "0.1..0.88".'


class Definition(dict[str, Any]):
    """The table that defines a scale, as a recipe stores it, with its formula read."""

    def __init__(self, text: str, formula: Formula, low: float, high: float, against: str) -> None:
        super().__init__(formula=text, range=[low, high], against=against)
        self.formula = formula
        self.ends = exact(low), exact(high)
        self.against = against
        self.read_on = _TWINS[against]
        with np.errstate(all="ignore"):
            self.results = formula(floats(np.linspace(low, high, _SAMPLES)))

    def kind(self, name: str, is_ring: bool) -> ScaleKind:
        """It is shifted by whole lengths of the rule, so that its middle lies on D."""
        decades = _DECADES[self.against]
        first, last = sorted(np.log10(self.results[[0, -1]]) / decades)
        shift = math.floor((first + last) / 2)
        overruns = shift - first > _OVERRUN or last - shift - 1 > _OVERRUN
        if last - first > 1 + 1e-9 if is_ring else overruns:
            least, most = sorted(self.results[[0, -1]])
            holds = f"a factor of {10**decades}" if is_ring else f"{self._power(shift)} to {self._power(shift + 1)}"
            raise InputError(
                f"define: The formula of {name} runs from {least:.4g} to {most:.4g}, and {self.against} holds only "
                f'{holds}. Narrow its range and define a second scale for the rest, or give against = "A" or "K".'
            )

        def on_d(values: Floats) -> Floats:
            return floats(self.formula(values) ** (1 / decades) / 10.0**shift)

        is_falling = bool(self.results[0] > self.results[-1])
        return ScaleKind(name, "", on_d, self.ends, self.ends, is_red=is_falling)

    def _power(self, shift: int) -> str:
        return f"{10.0 ** (shift * _DECADES[self.against]):g}"


def define_setting(reader: FormulaReader) -> list[Setting]:
    description = "further scales, each with a formula, a range, and the scale against which it is read"
    return [Setting("define", description, partial(_definitions, reader), limits="tables in a layout")]


def _definitions(reader: FormulaReader, typed: object) -> dict[str, Definition]:
    if not isinstance(typed, Mapping) or not all(isinstance(table, Mapping) for table in typed.values()):
        raise InputError(f"Each further scale takes a table. {_MODEL}")
    if len(typed) > _MOST_DEFINITIONS:
        raise InputError(f"{len(typed)} scales are too many for one rule. Give at most {_MOST_DEFINITIONS}.")
    taken = {name.casefold() for name in standard_kinds()}
    definitions = {}
    for name, table in typed.items():
        if not _NAME.fullmatch(str(name)):
            raise InputError(f"{shortened(name)} cannot name a scale. Use a letter and up to five letters or digits.")
        if name.casefold() in taken:
            raise InputError(f"There is a scale {name} already. Choose another name.")
        taken.add(name.casefold())
        try:
            definitions[name] = _definition(reader, table)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return definitions


def _definition(reader: FormulaReader, table: Mapping[str, object]) -> Definition:
    given = by_known_name("key", table.items(), ["formula", "range", "against"])
    if not isinstance(text := given.get("formula"), str) or "range" not in given:
        raise InputError(f"It needs a formula and a range. {_MODEL}")
    against = choose("scale to read against", given.get("against", "D"), _DECADES)
    low, high = reader.range(given["range"])
    if max(abs(low), abs(high)) > LARGEST_NUMBER:
        raise InputError(f"Its range goes beyond {LARGEST_NUMBER:g}. Take a larger unit for its variable.")
    definition = Definition(text, reader.formula(text), low, high, against)
    results = definition.results
    if not (np.isfinite(results) & (results > 0)).all():
        raise InputError(f"{shortened(text)} is not positive over all its range, as a logarithm needs. Narrow it.")
    steps = np.diff(results)
    if not ((steps > 0).all() or (steps < 0).all()):
        raise InputError(f"{shortened(text)} must only rise or only fall over its range. Narrow it.")
    return definition
