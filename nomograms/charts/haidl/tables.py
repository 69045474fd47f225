"""Haidl's three tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nomograms.charts.haidl.laws import LARGEST_K, LONGEST_KM, RADIUS, REFRACTION, SOURCE, USUAL_K, times_of_day
from nomograms.charts.table import Column, Contents, TableKind
from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD
from nomograms.geodesy.heights import zenith_correction_arcsec
from nomograms.language import localized, number, say

_SIDES_KM = (0.2, 0.4, 0.6, 0.8, *range(1, 11), 12, 15, 20, 30)


def _contents(numeral: int, formula: str, constants: str, columns: Sequence[Column]) -> Contents:
    return Contents(
        say("Haidl's table {numeral}", numeral=numeral), localized(formula), f"{constants} {SOURCE}", columns
    )


def _seconds_column(key: str, symbol: str, seconds: Floats, decimals: int, settings: Mapping[str, Any]) -> Column:
    """Of seconds that are already in the table's unit."""
    unit = AngleUnit(settings["gon"]).small_symbol
    return Column(f"{key}_{_second_key(settings)}", f"{symbol} in {unit}", seconds.tolist(), decimals)


def _second_key(settings: Mapping[str, Any]) -> str:
    return "cc" if settings["gon"] else "arcsec"


def _per_km(settings: Mapping[str, Any], k: Floats) -> Floats:
    """δ for 1 km, in the table's seconds."""
    return AngleUnit(settings["gon"]).of_arcsec(zenith_correction_arcsec(floats(1000), k, 1000 * settings["radius"]))


def _distances(settings: Mapping[str, Any]) -> Contents:
    per_km = float(_per_km(settings, floats(settings["k"])))
    seconds = np.arange(1.0, LONGEST_KM * per_km + 1)
    sides_m = 1000 * seconds / per_km
    columns = [
        _seconds_column("delta", "δ", seconds, 0, settings),
        Column("distance_m", "a in m", sides_m.tolist(), 1),
        Column("log_distance", "log a", np.log10(sides_m).tolist(), 3),
    ]
    constants = f"k = {number(settings['k'])}; r = {number(settings['radius'])} km."
    return _contents(1, "δ = ρ (1 − k) a / 2r", constants, columns)


def _by_refraction(settings: Mapping[str, Any]) -> Contents:
    hundredths = range(round(100 * LARGEST_K) + 1)
    k = floats(hundredths) / 100
    columns = [
        Column("k", "k", k.tolist(), 2),
        _seconds_column("delta_per_km", "δ₁", _per_km(settings, k), 2, settings),
        Column(f"distance_per_{_second_key(settings)}_m", "a₁ in m", (1000 / _per_km(settings, k)).tolist(), 2),
        Column("f", "f", ((1 - USUAL_K) / (1 - k)).tolist(), 3),
        Column("time_of_day", say("time of day"), [times_of_day(each) for each in hundredths]),
    ]
    meaning = say("δ₁ is δ for 1 km, and a₁ the distance for 1″.")
    if settings["gon"]:
        meaning = say("δ₁ is δ for 1 km, and a₁ the distance for 1 cc.")
    return _contents(2, "f = 0.86 / (1 − k)", f"{meaning} r = {number(settings['radius'])} km.", columns)


def _errors(settings: Mapping[str, Any]) -> Contents:
    sides_km = floats(_SIDES_KM)
    errors_arcsec = np.sqrt(25 + 0.31 * sides_km**2)
    columns = [
        Column("distance_km", "a in km", sides_km.tolist(), 1),
        _seconds_column("m", "m", AngleUnit(settings["gon"]).of_arcsec(errors_arcsec), 2, settings),
        Column("height_error_m", "Δh in m", (1000 * errors_arcsec * sides_km / ARCSEC_PER_RAD).tolist(), 3),
        Column("weight", "p", (253 / (errors_arcsec * sides_km) ** 2).tolist(), 3),
        Column("simple_weight", "p′", (10 / sides_km**2).tolist(), 3),
    ]
    squared = AngleUnit(settings["gon"]).of_arcsec(1.0) ** 2  # his constants are squares of arc seconds
    formula = f"m = √({25 * squared:.4g} + {0.31 * squared:.3g} a²); Δh = m a / ρ"
    return _contents(3, formula, f"p = {253 * squared:.0f} / (m² a²); p′ = 10 / a².", columns)


TABLE_1 = TableKind("haidl-1", "The distance for each whole second of δ", (REFRACTION, RADIUS), _distances)
TABLE_2 = TableKind("haidl-2", "δ per km and the time of day, by k", (RADIUS,), _by_refraction)
TABLE_3 = TableKind("haidl-3", "The mean errors and weights of heights, by distance", (), _errors)
