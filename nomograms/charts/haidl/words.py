"""What the words on Haidl's sheet must say."""

import math
from functools import partial

import numpy as np

from nomograms.charts.haidl.laws import PART, Laws
from nomograms.claims.facts import error_by_hand
from nomograms.claims.words import Caption, Said, Statement, Truth, along_numerals
from nomograms.drawing.geometry.plane import floats
from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD
from nomograms.geodesy.heights import slope_term_m

_TIME_REACH_MM = 1.5  # from the end of a mark to its times
_TIMES_ALL_NAMED_MM = 3.2  # marks that lie closer are named only here and there


def captions(laws: Laws) -> list[Caption]:
    symbols = [Caption.heading(PART, scale, unit="") for scale in laws.scales]
    delta_unit, delta_pattern = ("cc", "cc") if laws.angles.in_gon else ("seconds", "seconds|Sekunden")
    units = [
        Caption(laws.a.name, PART, "km", "km", along_numerals(laws.a)),
        Caption(laws.delta.name, PART, delta_unit, delta_pattern, along_numerals(laws.delta)),
    ]
    tips = laws.times.segments[:, 1]
    every = named_every(laws)
    times = [
        Caption.label(laws.times.name, PART, name, tip, _TIME_REACH_MM)
        for name, tip in zip(laws.times.names[::every], tips[::every], strict=True)
    ]
    return [*symbols, *units, *times]


def named_every(laws: Laws) -> int:
    """Every so many marks of the time of day have room for their times."""
    heights_mm = laws.times.segments[:, 1, 1]
    return math.ceil(_TIMES_ALL_NAMED_MM / float(np.abs(np.diff(heights_mm)).min()))


def statements(laws: Laws) -> list[Statement]:
    return [
        Statement("example", partial(_example, laws)),
        Statement("accuracy", lambda said: Truth(errors={"percent": error_by_hand(said, "δ", in_percent=True)})),
        Statement(
            "constants", lambda _: Truth({"r": laws.radius_m / 1000, "ρ": laws.angles.of_arcsec(ARCSEC_PER_RAD)})
        ),
    ]


def _example(laws: Laws, said: Said) -> Truth:
    side_km = floats(said.numbers["a"])
    k = floats(said.numbers["k"])
    trace = laws.trace(laws.a.law(side_km), laws.k.law(k))
    values = {"δ": float(laws.exact(side_km, k))}
    if "z" in said.numbers:  # format 1 printed one h for every radius, so there it is not read
        corrected_deg = corrected_zenith_deg(laws, said.numbers["z"] / laws.angles.of_degrees(1.0), said.numbers["δ"])
        values["corrected"] = laws.angles.of_degrees(corrected_deg)
        values["h"] = slope_term_m(1000 * float(side_km), corrected_deg)
    return Truth(values, traces={PART: [trace]})


def corrected_zenith_deg(laws: Laws, zenith_deg: float, delta: float) -> float:
    """z − δ, for a δ as it is read in the sheet's unit."""
    return zenith_deg - delta / laws.angles.of_arcsec(3600.0)
