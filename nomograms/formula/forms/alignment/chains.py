"""Setting the panels of a split relation side by side, joined by shared turning lines or by ladders."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.alignment.layout import AlignmentLayout, Transfer
from nomograms.formula.forms.alignment.panels import alignment_panel, network_panel, rise_mm
from nomograms.formula.forms.alignment.trials import APART_WIDTH, LADDER_WIDTH, Trial, in_a_row
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.laws import affine
from nomograms.formula.search.splitting import Block

_ON_LEFT, _INSIDE, _ON_RIGHT = -1, 0, 1
_AT_SIDE_MM = 1e-4
_SAME_LAW_MM = 2e-4
_MOST_STRETCH = 1.25  # by which a panel is made taller or shorter so that it can share a line
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class _Joint(NamedTuple):
    """How a panel is set against the chart on its left."""

    gap_mm: float
    y_factor: float = 1.0
    up_mm: float = 0.0
    is_shared: bool = False  # both use one turning line
    has_ladder: bool = False


def chained(trial: Trial, box_mm: Floats) -> AlignmentLayout:
    """The whole chain, at about the size of the box."""
    blocks = in_a_row(trial.root)
    unit_mm = box_mm[0] / trial.width
    shared = [next(iter(left.variables.keys() & right.variables.keys()), None) for left, right in pairwise(blocks)]
    chart, *panels = _panels(trial, blocks, shared, unit_mm, box_mm[1])
    for panel, name, neighbours in zip(panels, shared, pairwise(blocks), strict=True):
        # A network is read upwards from its foot, so it is never turned over.
        keeps_way_up = bool(panel.nets) and any(block.kind == "network" for block in neighbours)
        chart = _joined(chart, panel, name, _joint(chart, panel, name, unit_mm, keeps_way_up))
    return chart


def _panels(
    trial: Trial, blocks: Sequence[Block], shared: Sequence[str | None], unit_mm: float, height_mm: float
) -> list[AlignmentLayout]:
    """A panel for each block, facing its neighbours. `shared` has the variable that each two have in common."""
    turning_line_names = (f"R{number}".translate(_SUBSCRIPTS) for number in count(1))
    joints = [None, *shared, None]
    panels: dict[int, AlignmentLayout] = {}
    # A network follows the scale that it feeds, so it comes last.
    for index in sorted(range(len(blocks)), key=lambda index: blocks[index].kind == "network"):
        block = blocks[index]
        left, right = joints[index : index + 2]
        size_mm = floats([unit_mm * trial.width_of(block), height_mm])
        if block.kind == "network":
            user = panels.get(index + 1 if right == block.result else index - 1)
            fed = None
            if user and block.result in (left, right) and _position(user, block.result) != _INSIDE:
                fed = user.axes[block.result]
            panel = network_panel(block, size_mm, fed)
        else:
            outer = [name for name in (left, right) if name and trial.is_joined]
            panel = alignment_panel(block, size_mm, outer, turning_line_names)
        if _position(panel, left) == _ON_RIGHT or _position(panel, right) == _ON_LEFT:
            panel = panel.transformed(affine(-1, 1, 0, 0))
        panels[index] = panel
    return [panels[index] for index in range(len(blocks))]


def _position(panel: AlignmentLayout, key: str | None) -> int:
    """At which side of its panel a scale stands upright, if at any."""
    if key is None or key not in panel.axes:
        return _INSIDE
    (left_mm, _), (right_mm, _) = panel.bounds()
    x_mm = panel.axes[key].line.corners[:, 0]
    if x_mm.min() > right_mm - _AT_SIDE_MM:
        return _ON_RIGHT
    return _ON_LEFT if x_mm.max() < left_mm + _AT_SIDE_MM else _INSIDE


def _joint(
    chart: AlignmentLayout, panel: AlignmentLayout, name: str | None, unit_mm: float, keeps_way_up: bool
) -> _Joint:
    """Two scales of one variable that face each other become one turning line if they can, and else get a ladder."""
    if name is None or _position(chart, name) != _ON_RIGHT or _position(panel, name) != _ON_LEFT:
        return _Joint(unit_mm * APART_WIDTH)
    left, right = chart.axes[name], panel.axes[name]
    factor = rise_mm(left) / rise_mm(right)
    if joint := _shared_joint(left, right, factor):
        return joint
    if factor > 0 or keeps_way_up:
        return _Joint(unit_mm * LADDER_WIDTH, has_ladder=True)
    (_, bottom_mm), (_, top_mm) = panel.bounds()
    return _Joint(unit_mm * LADDER_WIDTH, y_factor=-1.0, up_mm=float(bottom_mm + top_mm), has_ladder=True)


def _shared_joint(left: Axis, right: Axis, factor: float) -> _Joint | None:
    """The joint that lays the right scale on the left one, if they differ only by a modest factor."""
    values = left.variable.at(np.linspace(0, 1, 30))
    left_mm = left.law(values)[:, 1]
    right_mm = right.law(values)[:, 1]
    misfit_mm = np.abs(left_mm - left_mm[0] - factor * (right_mm - right_mm[0])).max()
    if misfit_mm < _SAME_LAW_MM and 1 / _MOST_STRETCH < abs(factor) < _MOST_STRETCH:
        return _Joint(0.0, factor, left_mm[0] - factor * right_mm[0], is_shared=True)
    return None


def _joined(chart: AlignmentLayout, panel: AlignmentLayout, name: str | None, joint: _Joint) -> AlignmentLayout:
    """The chart with the panel on its right. A second axis of one variable gets a prime on its key."""
    _, (chart_right_mm, _) = chart.bounds()
    (panel_left_mm, _), _ = panel.bounds()
    panel = panel.transformed(affine(1, joint.y_factor, chart_right_mm + joint.gap_mm - panel_left_mm, joint.up_mm))
    shared = {name} if name and joint.is_shared else set()
    primed = {key: f"{key}′" for key in panel.axes if key in chart.axes and key not in shared}
    panel = _with_keys(panel, primed)
    transfers = [Transfer(key, twin, has_ladder=joint.has_ladder and key == name) for key, twin in primed.items()]
    return AlignmentLayout(
        axes={**chart.axes, **panel.axes},
        links=[*chart.links, *panel.links],
        nets={**chart.nets, **panel.nets},
        transfers=[*chart.transfers, *transfers],
        turning_lines=chart.turning_lines | panel.turning_lines | shared,
    )


def _with_keys(panel: AlignmentLayout, new_keys: dict[str, str]) -> AlignmentLayout:
    def renamed(key: str) -> str:
        return new_keys.get(key, key)

    networks = {key: replace(network, side=renamed(network.side)) for key, network in panel.networks.items()}
    return replace(
        panel,
        axes={renamed(key): replace(axis, key=renamed(key)) for key, axis in panel.axes.items()},
        links=[(renamed(one), renamed(two), renamed(three)) for one, two, three in panel.links],
        nets={**panel.nets, **networks},
    )
