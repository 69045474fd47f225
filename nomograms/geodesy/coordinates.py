"""Soldner and Gauss coordinates on a sphere, in closed form. x runs along the central meridian.

Take the central meridian as an equator. Then x/r is a longitude, Soldner's y/r a latitude, and Gauss's y is the
Mercator ordinate of that latitude. Bearings count from +x towards +y.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def soldner_direct(y_m: Floats, side_m: Floats, bearing_deg: Floats, radius_m: Floats) -> tuple[Floats, Floats, Floats]:
    """At the far end of a side: the gain in x, the ordinate y, and the side's bearing onwards."""
    start, arc, bearing = y_m / radius_m, side_m / radius_m, np.radians(bearing_deg)
    outwards = np.cos(arc) * np.cos(start) - np.sin(arc) * np.sin(bearing) * np.sin(start)
    along = np.sin(arc) * np.cos(bearing)
    across = np.cos(arc) * np.sin(start) + np.sin(arc) * np.sin(bearing) * np.cos(start)
    onwards = np.arctan2(
        np.cos(arc) * np.sin(bearing) * np.cos(start) - np.sin(arc) * np.sin(start), np.cos(bearing) * np.cos(start)
    )
    gain, end = np.arctan2(along, outwards), np.arctan2(across, np.hypot(along, outwards))
    return radius_m * gain, radius_m * end, np.degrees(onwards) % 360


def soldner_inverse(gain_m: Floats, y_m: Floats, y2_m: Floats, radius_m: Floats) -> tuple[Floats, Floats, Floats]:
    """The side between two points, its bearing at the first, and its bearing onwards at the second."""
    gain, start, end, rise = gain_m / radius_m, y_m / radius_m, y2_m / radius_m, (y2_m - y_m) / radius_m
    versine = 2 * np.sin(gain / 2) ** 2  # 1 − cos, without its loss of digits on short sides
    along, across = np.cos(end) * np.sin(gain), np.sin(rise) + np.sin(start) * np.cos(end) * versine
    arc = np.arctan2(np.hypot(along, across), np.cos(rise) - np.cos(start) * np.cos(end) * versine)
    onwards = np.arctan2(np.sin(rise) - np.sin(end) * np.cos(start) * versine, np.cos(start) * np.sin(gain))
    return radius_m * arc, np.degrees(np.arctan2(across, along)) % 360, np.degrees(onwards) % 360


def soldner_ordinate_m(gauss_y_m: Floats, radius_m: Floats) -> Floats:
    return np.asarray(radius_m * np.arctan(np.sinh(gauss_y_m / radius_m)))


def gauss_ordinate_m(soldner_y_m: Floats, radius_m: Floats) -> Floats:
    return np.asarray(radius_m * np.arcsinh(np.tan(soldner_y_m / radius_m)))


def turn_arcsec(from_deg: Floats, to_deg: Floats) -> Floats:
    """The small angle from one bearing to another."""
    return 3600 * ((to_deg - from_deg + 180) % 360 - 180)
