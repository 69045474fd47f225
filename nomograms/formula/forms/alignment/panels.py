"""A panel: the layout of one block of a chain, by itself."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import cross, floats, median, unit
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.alignment.parallels import parallel_chain
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.laws import affine
from nomograms.formula.search.blocks import Block
from nomograms.formula.search.projection_cost import Placing
from nomograms.formula.search.three_scales import parallel_scales, projected, reserve_forms

# Widths are counted in gaps between two parallel scales.
NETWORK_WIDTH = 4.5
_PARALLEL_WIDTH = 2.9
_SLANTING_WIDTH = 3.0
_GRID_WIDTH = 6.0
_TURNING_LINE_WIDTH = 0.7

_MOST_SLANTING = 3  # forms that are tried for one block, besides parallel scales
_MOST_GRIDS = 2  # each takes long to find
_SLANTING_HANDICAP = 1.1
_GRID_HANDICAP = 2.6  # as for a network in place of three scales
_FLATTEST_SINE = 0.04  # of the angle at which the families of a grid usually cross
_RESULT_VOTES = 1.5  # on which way up a sum stands; each input has one, so the result breaks a tie


class Panel(NamedTuple):
    layout: AlignmentLayout
    width: float
    handicap: float = 1.0
    is_slanting: bool = False  # its scales may run into each other, which more width can cure


def usual_width(block: Block) -> float:
    """That of the block's first panel."""
    count = len(block.variables)
    if block.is_long_sum:
        return count - 1 + _TURNING_LINE_WIDTH * (count - 3)
    if count > 3:
        return _GRID_WIDTH
    if block.functions:
        return _PARALLEL_WIDTH
    return _SLANTING_WIDTH if block.has_scales else NETWORK_WIDTH


def scale_panels(
    block: Block, unit_mm: float, height_mm: float, outer: Sequence[str], order: Sequence[str]
) -> Iterator[Panel]:
    """The panels of a block that a straightedge works, the plainest first. `outer` scales are best put at its sides."""

    def placing(width: float, at_sides: Sequence[str] = outer) -> Placing:
        return Placing(
            floats([width * unit_mm, height_mm]), at_sides, [name for name in order if name in block.variables]
        )

    if block.is_long_sum:
        yield Panel(_sum_layout(block, placing(usual_width(block))), usual_width(block))
        return
    if laws := parallel_scales(block, placing(_PARALLEL_WIDTH)):
        yield Panel(AlignmentLayout.of(laws, block.variables), _PARALLEL_WIDTH)
    has_grid = len(block.variables) > 3
    width = _GRID_WIDTH if has_grid else _SLANTING_WIDTH
    forms = block.two_straight if has_grid else chain(block.two_straight, reserve_forms(block))
    for form in islice(forms, _MOST_GRIDS if has_grid else _MOST_SLANTING):
        if laws := projected(form, block, placing(width)):
            handicap = _GRID_HANDICAP if has_grid else _SLANTING_HANDICAP
            layout = AlignmentLayout.of(laws, block.variables)
            if all(map(_is_open, layout.grids.values())):
                yield Panel(layout, width, handicap, is_slanting=True)


def _is_open(grid: Grid) -> bool:
    """Whether a grid covers an area. Its families may also lie along one line, where neither can be read."""
    nodes = grid.mesh.nodes(7)
    sines = cross(unit(np.diff(nodes, axis=0)[:, 1:]), unit(np.diff(nodes, axis=1)[1:]))
    return median(np.abs(sines)) > _FLATTEST_SINE


def rise_mm(axis: Axis) -> float:
    """How much higher an axis ends than it starts."""
    start, end = axis.law(floats(axis.ends))
    return float(end[1] - start[1])


def _sum_layout(block: Block, placing: Placing) -> AlignmentLayout:
    """Parallel scales, of which most run upwards."""
    assert block.functions
    layout = parallel_chain(block.functions, block.variables, block.result, placing)
    votes = {name: _RESULT_VOTES if name == block.result else 1 for name in block.variables}
    if sum(count * np.sign(rise_mm(layout.axes[name])) for name, count in votes.items()) > 0:
        return layout
    return layout.transformed(affine(1, -1, 0, placing.box_mm[1]))
