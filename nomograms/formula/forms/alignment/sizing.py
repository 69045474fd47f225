"""Bringing an alignment chart to its final size, and choosing the marks that have room at that size."""

from collections.abc import Mapping

import numpy as np

from nomograms.drawing.geometry.plane import Floats, points, span
from nomograms.errors import NoRoomError
from nomograms.formula.forms.alignment.ladders import ladders_of, with_rungs
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.alignment.sides import with_sides
from nomograms.formula.forms.network.network import X, Y
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.ends import with_round_ends
from nomograms.structs import replace

_INNER_SHARES = np.linspace(0, 1, 12)[1:-1, None]  # of a rung, whose ends lie on scales
_GRID_NODES = 40  # along each side: closer together than a numeral is wide


def sized(layout: AlignmentLayout, size_mm: Floats, asked: Mapping[str, Variable], slack_mm: float) -> AlignmentLayout:
    """The layout at this size, with round ends and with its curves and rungs, but not yet `graduated`.

    `asked` has the ranges as the user gave them, and `slack_mm` says how freely a scale may run on beyond them.
    """
    fixed = layout.turning_lines | {network.foot for network in layout.networks.values()}
    axes = {
        key: axis if key in fixed else with_round_ends(axis, asked.get(key), slack_mm)
        for key, axis in layout.axes.items()
    }
    layout = replace(layout, axes=axes)
    bounds = layout.bounds()
    if not np.isfinite(bounds).all():
        raise NoRoomError("A scale runs off to infinity.")
    layout = layout.filling(size_mm, bounds)
    nets = {key: net.with_levels() for key, net in layout.nets.items()}
    return replace(layout, nets=nets, transfers=[with_rungs(transfer, layout) for transfer in layout.transfers])


def graduated(layout: AlignmentLayout, is_tight: bool) -> AlignmentLayout:
    """With a side and stretches for each scale. If `is_tight`, numerals may stand between two scales' ticks."""
    placed = with_sides(list(layout.axes.values()), _obstacles(layout), layout.turning_lines, is_tight)
    return replace(layout, axes={axis.key: axis for axis in placed})


def _obstacles(layout: AlignmentLayout) -> Floats:
    """Points all over the ladders, networks and grids, of which the scales' numerals must keep clear."""
    places = [lines.segments[:, :1] + _INNER_SHARES * span(lines.segments)[:, None] for lines in ladders_of(layout)]
    for network in layout.networks.values():
        low, high = network.bounds
        heights_mm = layout.axes[network.side].line.corners[:, Y]
        across_mm = np.linspace(low[X], high[X], _GRID_NODES)
        places.append(points(across_mm, np.linspace(heights_mm.min(), heights_mm.max(), _GRID_NODES)[1:, None]))
    places += [grid.mesh.nodes(_GRID_NODES) for grid in layout.grids.values()]
    return np.concatenate([np.empty((0, 2)), *(each.reshape(-1, 2) for each in places)])
