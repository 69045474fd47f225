"""What the words on Haidl's sheet must say."""

import math
from functools import partial

import numpy as np

from nomograms.charts.haidl.laws import PART, Laws
from nomograms.claims.facts import error_by_hand
from nomograms.claims.words import Caption, Said, Statement, Truth, along_numerals
from nomograms.drawing.geometry.plane import floats

_TIME_REACH_MM = 1.5  # from the end of a mark to its times
_TIMES_ALL_NAMED_MM = 3.2  # marks that lie closer are named only here and there


def captions(laws: Laws) -> list[Caption]:
    symbols = [Caption.heading(PART, scale, unit="") for scale in laws.scales]
    units = [
        Caption(laws.a.name, PART, "km", "km", along_numerals(laws.a)),
        Caption(laws.delta.name, PART, "seconds", "seconds|Sekunden", along_numerals(laws.delta)),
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
        Statement("constants", lambda _: Truth({"r": laws.radius_m / 1000})),
    ]


def _example(laws: Laws, said: Said) -> Truth:
    side_km = floats(said.numbers["a"])
    k = floats(said.numbers["k"])
    delta_arcsec = float(laws.exact(side_km, k))
    trace = laws.trace(laws.a.law(side_km), laws.k.law(k))
    values = {"δ": delta_arcsec}
    if "z" in said.numbers:  # format 1 printed one h for every radius, so there it is not read
        values["h"] = height_m(float(side_km), said.numbers["z"], delta_arcsec)
    return Truth(values, traces={PART: [trace]})


def height_m(side_km: float, zenith_deg: float, delta_arcsec: float) -> float:
    """h = a cot (z − δ)."""
    return 1000 * side_km / math.tan(math.radians(zenith_deg - delta_arcsec / 3600))
