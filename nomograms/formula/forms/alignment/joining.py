"""Setting a panel beside a chart, joined by a shared turning line, by a ladder, or by a number that is carried over."""

from typing import NamedTuple

import numpy as np

from nomograms.formula.forms.alignment.layout import AlignmentLayout, Transfer
from nomograms.formula.forms.alignment.panels import rise_mm
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.laws import affine
from nomograms.structs import replace

ON_LEFT, INSIDE, ON_RIGHT = -1, 0, 1
# Widths are counted in gaps between two parallel scales.
_LADDER_WIDTH = 1.2
_APART_WIDTH = 1.6  # between two blocks that no ladder joins, for two rows of numerals
_AT_SIDE_MM = 1e-4
_SAME_LAW_MM = 2e-4
_MOST_STRETCH = 2.0  # by which a panel is made taller or shorter so that it can share a line


class Joint(NamedTuple):
    """How a panel is set against the chart on its left."""

    width: float
    y_factor: float = 1.0
    up_mm: float = 0.0
    is_shared: bool = False  # both use one turning line
    has_ladder: bool = False


def position(panel: AlignmentLayout, key: str | None) -> int:
    """At which side of its panel a scale stands upright, if at any."""
    if key is None or key not in panel.axes:
        return INSIDE
    (left_mm, _), (right_mm, _) = panel.rough_bounds
    x_mm = panel.outlines[key][:, 0]
    if x_mm.min() > right_mm - _AT_SIDE_MM:
        return ON_RIGHT
    return ON_LEFT if x_mm.max() < left_mm + _AT_SIDE_MM else INSIDE


def joint_between(chart: AlignmentLayout, panel: AlignmentLayout, name: str | None) -> Joint:
    """Two scales of one variable that face each other become one turning line if they can, and else get a ladder."""
    if name is None or position(chart, name) != ON_RIGHT or position(panel, name) != ON_LEFT:
        return Joint(_APART_WIDTH)
    left, right = chart.axes[name], panel.axes[name]
    factor = rise_mm(left) / rise_mm(right)
    # A network is read upwards from its foot, so it is never turned over.
    if (factor > 0 or not panel.networks) and (joint := _shared_joint(left, right, factor)):
        return joint
    if any(network.side == name for network in (*chart.networks.values(), *panel.networks.values())):
        return Joint(_APART_WIDTH)  # between curves and rungs, numerals would have no room
    if factor > 0:
        return Joint(_LADDER_WIDTH, has_ladder=True)
    (_, bottom_mm), (_, top_mm) = panel.rough_bounds
    return Joint(_LADDER_WIDTH, y_factor=-1.0, up_mm=float(bottom_mm + top_mm), has_ladder=True)


def _shared_joint(left: Axis, right: Axis, factor: float) -> Joint | None:
    """The joint that lays the right scale on the left one, if they differ only by a modest factor."""
    values = left.variable.at(np.linspace(0, 1, 30))
    left_mm = left.law(values)[:, 1]
    right_mm = right.law(values)[:, 1]
    misfit_mm = np.abs(left_mm - left_mm[0] - factor * (right_mm - right_mm[0])).max()
    if misfit_mm < _SAME_LAW_MM and 1 / _MOST_STRETCH < abs(factor) < _MOST_STRETCH:
        return Joint(0.0, factor, left_mm[0] - factor * right_mm[0], is_shared=True)
    return None


def joined(
    chart: AlignmentLayout, panel: AlignmentLayout, name: str | None, joint: Joint, unit_mm: float
) -> AlignmentLayout:
    """The chart with the panel on its right. A second axis of one variable gets a prime on its key."""
    _, (chart_right_mm, _) = chart.rough_bounds
    (panel_left_mm, _), _ = panel.rough_bounds
    right_mm = chart_right_mm + joint.width * unit_mm - panel_left_mm
    panel = panel.transformed(affine(1, joint.y_factor, right_mm, joint.up_mm))
    shared = {name} if name and joint.is_shared else set()
    panel = _with_keys(panel, {key: f"{key}′" for key in panel.axes if key in chart.axes and key not in shared})
    on_left = _holders(chart)
    transfers = [
        Transfer(on_left[common], key, has_ladder=joint.has_ladder and common == name)
        for common, key in _holders(panel).items()
        if common in on_left and common not in shared
    ]
    return AlignmentLayout(
        axes={**chart.axes, **panel.axes},
        links=[*chart.links, *panel.links],
        nets={**chart.nets, **panel.nets},
        transfers=[*chart.transfers, *transfers],
        turning_lines=chart.turning_lines | panel.turning_lines | shared,
    )


def _holders(layout: AlignmentLayout) -> dict[str, str]:
    """For each variable, the key of the net in which it is set, or else of its axis."""
    in_nets = {name: key for key, net in layout.nets.items() for name in net.mesh.names}
    return {axis.variable.name: key for key, axis in layout.axes.items()} | in_nets


def _with_keys(panel: AlignmentLayout, new_keys: dict[str, str]) -> AlignmentLayout:
    def renamed(key: str) -> str:
        return new_keys.get(key, key)

    networks = {
        key: replace(network, foot=renamed(network.foot), side=renamed(network.side))
        for key, network in panel.networks.items()
    }
    return replace(
        panel,
        axes={renamed(key): replace(axis, key=renamed(key)) for key, axis in panel.axes.items()},
        links=[(renamed(one), renamed(two), renamed(three)) for one, two, three in panel.links],
        nets={**panel.nets, **networks},
    )
