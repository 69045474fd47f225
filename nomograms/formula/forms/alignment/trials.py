"""The ways in which the blocks of a split relation can share the page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from nomograms.formula.search.splitting import Block

# Widths are counted in gaps between two parallel scales.
LADDER_WIDTH = 1.2
APART_WIDTH = 1.8  # between two blocks that no ladder joins, for two rows of numerals
_THREE_SCALES_WIDTH = 2.6
_NETWORK_WIDTH = 4.5
_GRID_WIDTH = 6.0
_NARROWEST_GAP_MM = 22  # on upright paper; with less, the paper is first tried turned


@dataclass(frozen=True)
class Trial:
    """One way of setting out a chain."""

    root: Block
    is_turned: bool
    roominess: float = 1.0  # widens the blocks of three scales at the cost of the others
    is_joined: bool = True  # else a block need not stand its shared scale at a side, and the reader carries a number

    def width_of(self, block: Block) -> float:
        widths = {"three": _THREE_SCALES_WIDTH * self.roominess, "network": _NETWORK_WIDTH, "grid": _GRID_WIDTH}
        gaps_of_sum = 2 * len(block.variables) - 4  # between its scales and turning lines
        return widths.get(block.kind, gaps_of_sum)

    @property
    def width(self) -> float:
        blocks = in_a_row(self.root)
        ladder_count = sum(block.kind != "network" for block in blocks[1:])
        return sum(map(self.width_of, blocks)) + LADDER_WIDTH * ladder_count


def trials_for(root: Block, upright_width_mm: float) -> list[Trial]:
    """The trials in order, the easiest to use first."""
    is_wide = upright_width_mm / Trial(root, is_turned=False).width < _NARROWEST_GAP_MM
    return [
        Trial(root, is_turned=is_wide),
        Trial(root, is_turned=not is_wide),
        Trial(root, is_turned=True, roominess=1.4),
        *(Trial(each, True, roominess) for each in _with_networks(root) for roominess in (1.0, 1.6)),
        Trial(root, is_turned=True, roominess=1.4, is_joined=False),
        Trial(root, is_turned=True, roominess=2.0),
        Trial(root, is_turned=True, roominess=3.0),
    ]


def in_a_row(block: Block, is_root: bool = True) -> list[Block]:
    """The blocks from left to right. Each stands next to the one that uses it, as far as a row allows."""
    after = in_a_row(block.children[1], False)[::-1] if is_root and len(block.children) > 1 else []
    before = [each for child in block.children[::-1] if child not in after for each in in_a_row(child, False)]
    return [*before, block, *after]


def _with_networks(root: Block) -> Iterator[Block]:
    """The same chain with a network in place of three scales at one end, or at both. It has no scales to collide."""
    row = in_a_row(root)
    ends = [end for end in (row[0], row[-1]) if end is not root and _could_be_network(end)]
    for count in (1, 2):
        for chosen in combinations(ends, count):
            yield _as_networks(root, chosen)


def _could_be_network(block: Block) -> bool:
    """Whether it is a formula of two of the user's own variables."""
    intermediate_count = sum(variable.is_intermediate for variable in block.variables.values())
    return block.kind == "three" and block.formula is not None and intermediate_count == 1


def _as_networks(block: Block, chosen: Sequence[Block]) -> Block:
    children = [_as_networks(child, chosen) for child in block.children]
    return replace(block, kind="network" if block in chosen else block.kind, children=children)
