"""Rohrer's three tables, for computing the same terms with logarithms."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nomograms.charts.rohrer.laws import SETTINGS, Laws
from nomograms.charts.rohrer.notes import SOURCE, constants
from nomograms.charts.table import Column, Contents, TableKind
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.text.checked import plain
from nomograms.geodesy.heights import curvature_factor
from nomograms.geodesy.spherical import UNITS_OF_7TH_DECIMAL
from nomograms.language import say


def _contents(numeral: int, formula: str, laws: Laws, columns: Sequence[Column]) -> Contents:
    return Contents(
        say("Rohrer's table {numeral}", numeral=numeral), formula, f"{plain(constants(laws))} {SOURCE}", columns
    )


def _heights(laws: Laws) -> tuple[Floats, Column]:
    heights_m = 100 * floats(range(math.ceil(laws.wanted_height_m / 100) + 1))
    return heights_m, Column("mean_height_m", say("H in m"), heights_m.tolist())


def _log_units(ratios: Floats) -> Column:
    return Column("log_units_7th_decimal", say("7th decimal"), (UNITS_OF_7TH_DECIMAL * np.log10(ratios)).tolist(), 1)


def _for_height(settings: Mapping[str, Any]) -> Contents:
    laws = Laws.of(settings, 1.0)
    heights_m, first = _heights(laws)
    return _contents(1, "log (1 + H/r)", laws, [first, _log_units(1 + heights_m / laws.radius_m)])


def _for_ordinate(settings: Mapping[str, Any]) -> Contents:
    laws = Laws.of(settings, 1.0)
    y_km = np.arange(1.0, laws.ordinate_max_km + 1)
    first = Column("mean_ordinate_km", say("y in km"), y_km.tolist())
    return _contents(2, "log (1 + y²/2r²)", laws, [first, _log_units(1 + (1000 * y_km / laws.radius_m) ** 2 / 2)])


def _for_refraction(settings: Mapping[str, Any]) -> Contents:
    laws = Laws.of(settings, 1.0)
    heights_m, first = _heights(laws)
    log_q = 10 + np.log10(curvature_factor(heights_m, laws.refraction, laws.radius_m))
    k = Column("k", "k", laws.refraction.coefficient(heights_m).tolist(), 4)
    return _contents(3, "q = (1 − k) / 2r", laws, [first, k, Column("log_q_plus_10", "log q + 10", log_q.tolist(), 6)])


TABLE_1 = TableKind("rohrer-1", "log(1 + H/r) by mean height", SETTINGS, _for_height)
TABLE_2 = TableKind("rohrer-2", "log(1 + y²/2r²) by mean ordinate", SETTINGS, _for_ordinate)
TABLE_3 = TableKind("rohrer-3", "k and log q by mean height", SETTINGS, _for_refraction)
