"""The headings that an alignment chart must have."""

from collections.abc import Iterator

from nomograms.claims.words import Caption, along_numerals
from nomograms.drawing.geometry.plane import floats
from nomograms.formula.forms.alignment.layout import AlignmentLayout, Net
from nomograms.formula.forms.captions import (
    ANY_CURVES,
    SLANTED_CURVES,
    UPRIGHT_CURVES,
    carried_up,
    curves_caption,
    heading_captions,
    second_unit,
    unit_caption,
)
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.look import Look
from nomograms.structs import replace

_HEADROOM_MM = 10  # over the highest scale, for the headings that find no room lower down


def headings_of(layout: AlignmentLayout, look: Look) -> Iterator[Caption]:
    _, (_, top_mm) = layout.bounds()
    for key, axis in layout.axes.items():
        if key in layout.turning_lines:  # whatever words stand before its numeral
            axis = replace(axis, variable=Variable(layout.numeral_of(key)))
        yield from _of_axis(axis, top_mm + _HEADROOM_MM, look)
    for net in layout.nets.values():
        yield from _of_net(net, top_mm + _HEADROOM_MM)


def _of_axis(axis: Axis, top_mm: float, look: Look) -> Iterator[Caption]:
    if not (axis.variable.also and axis.stretches and look.heads_second_graduations):
        yield from heading_captions(axis.key, axis.variable, carried_up(axis.line.corners, top_mm))
        return
    # Only the side on which a unit stands tells which graduation it belongs to.
    (whole,) = replace(axis, stretches=[axis.ends]).scales
    own_side = carried_up(along_numerals(whole), top_mm)
    other_side = carried_up(along_numerals(replace(whole, side=-whole.side)), top_mm)
    yield from heading_captions(axis.key, axis.variable, own_side)
    yield unit_caption(axis.key, second_unit(axis.variable), other_side)


def _of_net(net: Net, top_mm: float) -> Iterator[Caption]:
    (left_mm, _), (right_mm, own_top_mm) = net.mesh.bounds
    above = floats([((left_mm + right_mm) / 2, height_mm) for height_mm in (own_top_mm, top_mm)])
    curved = [variable for variable in net.mesh.variables if variable.name in net.drawn_values()]
    starts = (UPRIGHT_CURVES, SLANTED_CURVES) if len(net.families) == 2 else (ANY_CURVES, ANY_CURVES)
    for variable, start in zip(curved, starts, strict=False):
        yield curves_caption(variable, start, above)
