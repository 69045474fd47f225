"""Setting a split relation's blocks side by side, joined by shared pivot lines or by ladders."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, count, pairwise

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import NoRoomError
from nomograms.formula.forms.alignment.layout import AlignmentLayout, Transfer
from nomograms.formula.forms.alignment.parallels import parallel_chain
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.laws import Basis, ScaleLaw, affine, products, upright
from nomograms.formula.search import exact
from nomograms.formula.search.projection import best_projection
from nomograms.formula.search.splitting import Block, grid_alignments
from nomograms.formula.search.three_scales import exact_layouts

_LADDER_WIDTH = 1.2  # like all widths here, in gaps between two scales
_APART_WIDTH = 1.8


def in_a_row(block: Block, is_root: bool = True) -> list[Block]:
    """Each block stands next to the one that uses it, as far as a row allows."""
    after = in_a_row(block.children[1], False)[::-1] if is_root and len(block.children) > 1 else []
    before = [each for child in block.children[::-1] if child not in after for each in in_a_row(child, False)]
    return [*before, block, *after]


def _with_networks(root: Block) -> Iterator[Block]:
    """The same chain with a network in place of three scales at one end, or at both. It has no scales to collide."""
    row = in_a_row(root)
    ends = [end for end in (row[0], row[-1]) if end is not root and end.kind == "three" and end.formula]
    ends = [end for end in ends if sum(each.is_intermediate for each in end.variables.values()) == 1]

    def changed(block: Block, chosen: Sequence[Block]) -> Block:
        kind = "network" if block in chosen else block.kind
        return replace(block, kind=kind, children=[changed(child, chosen) for child in block.children])

    return (changed(root, chosen) for size in (1, 2) for chosen in combinations(ends, size))


def _width_of(blocks: Sequence[Block], roominess: float = 1.0) -> float:
    return sum(_width(block, roominess) for block in blocks) + _LADDER_WIDTH * sum(
        block.kind != "network" for block in blocks[1:]
    )


def _width(block: Block, roominess: float) -> float:
    return {"three": 2.6 * roominess, "network": 4.5, "grid": 6.0}.get(block.kind, 2 * len(block.variables) - 4)


@dataclass(frozen=True)
class Trial:
    """One way of setting out a chain."""

    root: Block
    is_turned: bool
    roominess: float = 1.0  # widens the blocks of three scales at the cost of the others
    is_joined: bool = True  # else a block need not stand its shared scale at a side, and the reader carries a number


def trials_for(root: Block, upright_width_mm: float) -> list[Trial]:
    """The easiest to use first."""
    is_wide = upright_width_mm / _width_of(in_a_row(root)) < 22
    return [
        Trial(root, is_wide),
        Trial(root, not is_wide),
        Trial(root, True, 1.4),
        *(Trial(each, True, roominess) for each in _with_networks(root) for roominess in (1.0, 1.6)),
        Trial(root, True, 1.4, is_joined=False),
        Trial(root, True, 2.0),
        Trial(root, True, 3.0),
    ]


def chained(trial: Trial, box_mm: Floats) -> AlignmentLayout:
    blocks, roominess = in_a_row(trial.root), trial.roominess
    unit_mm, names = (
        box_mm[0] / _width_of(blocks, roominess),
        (f"R{str(n).translate(str.maketrans('0123456789', '₀₁₂₃₄₅₆₇₈₉'))}" for n in count(1)),
    )
    # What each block shares with its neighbour on the left and on the right.
    shared = [
        None,
        *(next(iter(one.variables.keys() & other.variables.keys()), None) for one, other in pairwise(blocks)),
        None,
    ]
    panels: dict[int, AlignmentLayout] = {}
    for index in sorted(range(len(blocks)), key=lambda index: blocks[index].kind == "network"):
        block, ports, size_mm = (
            blocks[index],
            shared[index : index + 2],
            floats([unit_mm * _width(blocks[index], roominess), box_mm[1]]),
        )
        if block.kind == "network":
            user = index + (1 if ports[1] == block.result else -1)
            fed = (
                panels[user].axes[block.result]
                if block.result in ports and user in panels and _side(panels[user], block.result)
                else None
            )
            panel = _network(block, size_mm, fed)
        else:
            panel = _panel(block, size_mm, [port for port in ports if port and trial.is_joined], names)
        if (ports[0] and _side(panel, ports[0]) > 0) or (ports[1] and _side(panel, ports[1]) < 0):
            panel = panel.transformed(affine(-1, 1, 0, 0))
        panels[index] = panel
    chart = panels[0]
    for index in range(1, len(blocks)):
        chart = _joined(
            chart, panels[index], shared[index], unit_mm, "network" in (blocks[index].kind, blocks[index - 1].kind)
        )
    return chart


def _panel(block: Block, size_mm: Floats, outer: Sequence[str], pivot_names: Iterator[str]) -> AlignmentLayout:
    if block.kind == "sum":
        functions = exact.find_sum(block.bases, block.cases)
        assert functions
        panel = parallel_chain(functions, block.variables, block.result, size_mm, outer, pivot_names)
        rises = sum(np.sign(_rise(panel.axes[name])) * (1.5 if name == block.result else 1) for name in block.variables)
        return panel if rises > 0 else panel.transformed(affine(1, -1, 0, size_mm[1]))
    if block.kind == "three":
        layouts = exact_layouts(block.variables, block.bases, block.cases, block.typical, block.result, size_mm, outer)
    else:
        projections = (
            best_projection(laws, block.variables, block.typical, block.result, size_mm, outer)
            for laws in grid_alignments(block)
        )
        layouts = (found[1] for found in projections if found)
    if laws := next(layouts, None):
        return AlignmentLayout.of(laws, block.variables)
    raise NoRoomError(
        f"The scales of {', '.join(block.variables)} cannot all be brought on to one page. Narrow their ranges."
    )


def _network(block: Block, size_mm: Floats, fed: Axis | None) -> AlignmentLayout:
    """The variable that matters more gets the curves. The heights follow the scale that is fed, where there is one."""
    assert block.formula
    result, inputs = (
        block.variables[block.result],
        [each for name, each in block.variables.items() if name != block.result],
    )
    heights = (
        fed.law
        if fed
        else upright(Basis(result.low, result.high, result.is_relative, 1), 0, size_mm[1] * floats([0.5, 0.5]))
    )
    shares = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 36))
    table = heights(
        block.formula({inputs[0].name: inputs[0].at(shares)[:, None], inputs[1].name: inputs[1].at(shares)})
    )[..., 1]
    if np.ptp(table, axis=0).mean() > np.ptp(table, axis=1).mean():
        inputs, table = inputs[::-1], table.T
    for degree in (4, 7, 10, 14, 18, 23) if np.isfinite(table).all() else ():
        bases = tuple(Basis(each.low, each.high, each.is_relative, degree) for each in inputs)
        columns = products(bases, [inputs[0].at(shares)[:, None], inputs[1].at(shares)]).reshape(table.size, -1)
        own = np.linalg.lstsq(columns, table.ravel())[0].round(7)
        if np.abs(columns @ own - table.ravel()).max() < 5e-4:
            break
    else:
        raise NoRoomError(
            f"The curves of {inputs[0].name} and {inputs[1].name} bend too sharply to draw. Narrow their ranges."
        )
    width_mm, one, (low_mm, _) = (
        size_mm[0] - 5,
        np.eye(len(own)),
        np.sort(heights(floats([result.low, result.high]))[:, 1]),
    )
    law = ScaleLaw(bases, np.column_stack([width_mm / 2 * (one[0] + one[degree + 1]), own, one[0]]))
    foot = ScaleLaw((replace(bases[0], degree=1),), floats([[width_mm / 2, low_mm - 2, 1], [width_mm / 2, 0, 0]]))
    x_mm, key = heights(floats([result.low]))[0, 0], ", ".join(each.name for each in inputs)
    axes = {
        inputs[0].name: Axis(inputs[0].name, inputs[0], foot, (inputs[0].low, inputs[0].high)),
        result.name: Axis(
            result.name, result, heights.transformed(affine(1, 1, size_mm[0] - x_mm, 0)), (result.low, result.high)
        ),
    }
    return AlignmentLayout(axes, [], {key: Grid(key, (inputs[0], inputs[1]), law, result.name)})


def _side(panel: AlignmentLayout, key: str) -> int:
    """−1 or 1 if a scale stands upright at that side of its panel, else 0."""
    (left, _), (right, _) = panel.bounds()
    x_mm = panel.axes[key].line.corners[:, 0] if key in panel.axes else floats([np.nan])
    return int(x_mm.min() > right - 1e-4) - int(x_mm.max() < left + 1e-4)


def _rise(axis: Axis) -> float:
    return float(np.diff(axis.law(floats(axis.ends))[:, 1])[0])


def _joined(
    chart: AlignmentLayout, panel: AlignmentLayout, port: str | None, unit_mm: float, keeps_way_up: bool
) -> AlignmentLayout:
    """The panel on the right of the chart. Where both have one scale at the joint, that is their pivot line."""
    is_facing = bool(port and _side(chart, port) > 0 > _side(panel, port))
    gap_mm, factor, up_mm, is_shared = unit_mm * _APART_WIDTH, 1.0, 0.0, False
    if port and is_facing:
        left, right = chart.axes[port], panel.axes[port]
        values = left.variable.at(np.linspace(0, 1, 30))
        own, other = left.law(values)[:, 1], right.law(values)[:, 1]
        factor = _rise(left) / _rise(right)
        is_shared = np.abs(own - own[0] - factor * (other - other[0])).max() < 2e-4 and 0.8 < abs(factor) < 1.25
        if is_shared:
            gap_mm, up_mm = 0.0, own[0] - factor * other[0]
        else:
            factor = 1.0 if factor > 0 or (keeps_way_up and panel.grids) else -1.0
            gap_mm, up_mm = unit_mm * _LADDER_WIDTH, (factor < 0) * float(floats(panel.bounds())[:, 1].sum())
    panel = panel.transformed(affine(1, factor, chart.bounds()[1][0] + gap_mm - panel.bounds()[0][0], up_mm))
    twins = {key: key if is_shared and key == port else f"{key}′" for key in panel.axes if key in chart.axes}
    axes = {twins.get(key, key): replace(axis, key=twins.get(key, key)) for key, axis in panel.axes.items()}
    links = [(twins.get(one, one), twins.get(two, two), twins.get(three, three)) for one, two, three in panel.links]
    grids = {key: replace(grid, feeds=twins.get(grid.feeds, grid.feeds)) for key, grid in panel.grids.items()}
    transfers = [
        Transfer(key, twin, [0.0] if is_facing and key == port else ()) for key, twin in twins.items() if key != twin
    ]
    pivots = chart.pivots | panel.pivots | {key for key, twin in twins.items() if key == twin}
    return AlignmentLayout(
        {**chart.axes, **axes}, [*chart.links, *links], {**chart.grids, **grids}, [*chart.transfers, *transfers], pivots
    )
