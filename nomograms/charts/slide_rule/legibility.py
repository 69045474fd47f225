"""Whether a scale that a user has defined can be read between its ticks. A formula may close up, or jump."""

import numpy as np

from nomograms.charts.slide_rule.shape import Shape
from nomograms.claims.measured import interpolated
from nomograms.drawing.geometry.plane import floats, norm
from nomograms.drawing.scales.division import ticks_of
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.ticks import ScaleStyle, divide_alone
from nomograms.drawing.slide_rule.faces import NUMERALS
from nomograms.errors import InputError, NoRoomError

DEFINED_LIMIT_MM = 0.1  # as on the chart of an equation
_SAMPLES = 2001
_ALLOWANCE = 0.95  # of the limit; the verifier takes other cases


def check_defined_scales(shape: Shape) -> None:
    for part in shape.parts():
        for scale in part.scales:
            if scale.name in shape.specification.definitions:
                _check(scale, shape.tracks[scale.name].restyled(ScaleStyle(lettering=NUMERALS)))


def _check(scale: Scale, style: ScaleStyle) -> None:
    try:
        ticks = floats([tick.value for tick in ticks_of(scale, divide_alone(scale, style))])
    except NoRoomError:
        raise InputError(
            f"The scale {scale.name} is {scale.carrier.length_mm:.0f} mm long, and has no room for round numerals. "
            "Give it a wider range with round ends, or a longer rule."
        ) from None
    values = np.union1d(scale.table[0], np.linspace(float(scale.low), float(scale.high), _SAMPLES))
    errors_mm = norm(interpolated(ticks, scale.law(ticks), values) - scale.law(values))
    if errors_mm.max() > _ALLOWANCE * DEFINED_LIMIT_MM:
        raise InputError(
            f"The scale {scale.name} cannot be read near {values[errors_mm.argmax()]:.3g}, where its formula closes "
            "up or jumps. Narrow its range to leave that place out."
        )
