"""Scales on rings around the origin. A bearing is counted in degrees, clockwise from the top."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from nomograms.drawing.geometry.plane import Floats, floats, heading
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import ANTICLOCKWISE, CLOCKWISE, Scale
from nomograms.drawing.text.lettering import Lettering, Text
from nomograms.structs import replace

TURN_DEG = 360.0
OUTWARDS, INWARDS = 1, -1
_SAME_DEG = 1e-7


def towards(bearing_deg: ArrayLike) -> Floats:
    """Unit vectors."""
    return heading(90 - floats(bearing_deg))


def bearing_of(places: Floats) -> Floats:
    return floats(np.degrees(np.arctan2(places[..., 0], places[..., 1])))


def bent(scale: Scale, bearing_deg: Callable[[Floats], Floats], radius_mm: float, pointing: int) -> Scale:
    """A scale put on a ring, with its ticks pointing OUTWARDS or INWARDS.

    It spans at most one turn. If it spans exactly one it is closed, and its ends must be round values.
    """
    start_deg, end_deg = bearing_deg(floats([scale.low, scale.high])).tolist()
    spare_deg = TURN_DEG - abs(end_deg - start_deg)
    if spare_deg < -_SAME_DEG:
        raise ValueError(f"the scale {scale.name} overlaps itself")
    turning = CLOCKWISE if end_deg > start_deg else ANTICLOCKWISE
    return replace(
        scale,
        law=lambda values: radius_mm * towards(bearing_deg(values)),
        side=pointing * turning,
        slope=None,
        turning=turning,
        is_closed=spare_deg < _SAME_DEG,
    )


def arc(radius_mm: float, start_deg: float = 0.0, end_deg: float = TURN_DEG) -> Polyline:
    """Between two bearings. By default a whole circle."""
    return Polyline.arc(radius_mm, 90 - start_deg, 90 - end_deg)


def text_on_ring(string: str, lettering: Lettering, radius_mm: float, bearing_deg: float) -> Text:
    """Centred there, with its feet to the centre, so that it is upright when its place is turned to the top."""
    return Text.at(radius_mm * towards(bearing_deg), string, lettering, angle_deg=-bearing_deg)
