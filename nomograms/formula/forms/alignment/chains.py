"""The chains that the blocks of one split can form: each block has a choice of panels, set side by side."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.formula.forms.alignment.joining import INSIDE, ON_LEFT, ON_RIGHT, joined, joint_between, position
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.alignment.network_panels import NetworkPanels
from nomograms.formula.forms.alignment.panels import NETWORK_WIDTH, Panel, scale_panels, usual_width
from nomograms.formula.forms.candidates import Brief
from nomograms.formula.scales.laws import affine
from nomograms.formula.search.blocks import Block
from nomograms.structs import replace

ROOMY_GAP_MM = 22  # between two scales; with less, the paper is first tried turned
_MOST_CHOICES = 16
_NETWORK_HANDICAP = 2.0  # lines followed by eye are slower and less sure than a straightedge
_LADDER_HANDICAP = 1.3
_CARRIED_HANDICAP = 1.5  # for a number that the reader must find again elsewhere

Choice = Sequence[Panel | None]  # for each block; None stands for a network, which is made to suit its neighbour


class Chain(NamedTuple):
    layout: AlignmentLayout
    width: float  # in gaps between two parallel scales
    handicap: float


def handicap_of(choice: Choice) -> float:
    """That of the panels, without their joints."""
    return math.prod(panel.handicap if panel else _NETWORK_HANDICAP for panel in choice)


class Chains:
    def __init__(self, root: Block, brief: Brief) -> None:
        problem = brief.problem
        self.result = brief.relation.result
        self.blocks = _in_order(in_a_row(root), problem.order)
        width = sum(map(usual_width, self.blocks))
        is_wide = brief.page.box_mm()[0] / width < ROOMY_GAP_MM
        self.is_turned = brief.is_turned if problem.orientation else bool(is_wide)
        width_mm, self.height_mm = brief.page.box_mm(self.is_turned)
        self.unit_mm = width_mm / width
        common = [left.variables.keys() & right.variables.keys() for left, right in pairwise(self.blocks)]
        self.joints = [None, *(min(names, default=None) for names in common), None]
        self._searches = []
        self._networks = []
        for block, (left, right) in zip(self.blocks, pairwise(self.joints), strict=True):
            outer = [name for name in (left, right) if name]
            self._searches.append(scale_panels(block, self.unit_mm, self.height_mm, outer, problem.order))
            side = block.result if block.result in outer or not outer else outer[0]
            size_mm = floats([NETWORK_WIDTH * self.unit_mm, self.height_mm])
            self._networks.append(NetworkPanels(block, side, side == left, size_mm, problem.curves))
        self.first_choice = [next(search, None) for search in self._searches]

    def other_choices(self) -> Iterator[Choice]:
        """Those that differ least from the first come first."""
        options = []
        for block, first, search in zip(self.blocks, self.first_choice, self._searches, strict=True):
            network = [None] if first and block.has_network else []
            options.append([first, *network, *search])
        picks = sorted(
            product(*(range(len(own)) for own in options)), key=lambda pick: (np.count_nonzero(pick), sum(pick))
        )
        all_networks = tuple(own.index(None) if None in own else 0 for own in options)
        for pick in dict.fromkeys([*islice(picks, 1, _MOST_CHOICES), all_networks]):
            if any(pick):
                yield [own[index] for own, index in zip(options, pick, strict=True)]

    def chain(self, choice: Choice, roominess: float = 1.0) -> Chain | None:
        """The panels in a row. `roominess` widens those with slanting scales. None if a network cannot be made."""
        panels = {index: self._facing(index, panel, roominess) for index, panel in enumerate(choice) if panel}
        # A network follows the scale at its side, so those that can follow any come last.
        waiting = [index for index, panel in enumerate(choice) if not panel]
        for index in sorted(waiting, key=lambda index: self._networks[index].can_follow_any_scale):
            if not (layout := self._network(index, panels)):
                return None
            panels[index] = Panel(layout, NETWORK_WIDTH)
        chart = panels[0].layout
        width = sum(panel.width for panel in panels.values())
        for index in range(1, len(panels)):
            joint = joint_between(chart, panels[index].layout, self.joints[index])
            chart = joined(chart, panels[index].layout, self.joints[index], joint, self.unit_mm)
            width += joint.width
        handicaps = [_LADDER_HANDICAP if transfer.has_ladder else _CARRIED_HANDICAP for transfer in chart.transfers]
        in_use = [leg.goal for leg in chart.route_to(self.result) if leg.goal in chart.turning_lines]
        return Chain(replace(chart, turning_order=in_use), width, handicap_of(choice) * math.prod(handicaps))

    def _facing(self, index: int, panel: Panel, roominess: float) -> Panel:
        """The panel with its shared scales towards its neighbours."""
        left, right = self.joints[index : index + 2]
        stretch = roominess if panel.is_slanting else 1.0
        is_mirrored = position(panel.layout, left) == ON_RIGHT or position(panel.layout, right) == ON_LEFT
        layout = panel.layout.transformed(affine(-stretch if is_mirrored else stretch, 1, 0, 0))
        return panel._replace(layout=layout, width=stretch * panel.width)

    def _network(self, index: int, panels: dict[int, Panel]) -> AlignmentLayout | None:
        networks = self._networks[index]
        if not networks.block.has_network:
            return None
        neighbour = panels.get(index - 1 if networks.is_side_on_left else index + 1)
        is_beside = neighbour and position(neighbour.layout, networks.side_name) != INSIDE
        return networks.beside(neighbour.layout.axes[networks.side_name] if neighbour and is_beside else None)


def in_a_row(block: Block, is_root: bool = True) -> list[Block]:
    """The blocks from left to right. Each stands next to the one that uses it, as far as a row allows."""
    after = in_a_row(block.children[1], False)[::-1] if is_root and len(block.children) > 1 else []
    before = [each for child in block.children[::-1] if child not in after for each in in_a_row(child, False)]
    return [*before, block, *after]


def _in_order(blocks: list[Block], order: Sequence[str]) -> list[Block]:
    """The row, reversed if the author's order of the variables asks for that."""
    places = [index for name in order for index, block in enumerate(blocks) if name in block.variables]
    return blocks[::-1] if places and places[0] > places[-1] else blocks
