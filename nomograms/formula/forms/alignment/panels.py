"""A panel: the layout of one block of a chain, by itself."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import NoRoomError
from nomograms.formula.forms.alignment.layout import AlignmentLayout, key_for
from nomograms.formula.forms.alignment.parallels import parallel_chain
from nomograms.formula.forms.network.feeding import feeding_network
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.laws import Basis, affine, upright
from nomograms.formula.search.exact import Alignment, find_sum
from nomograms.formula.search.projection import best_projection
from nomograms.formula.search.splitting import Block, grid_alignments
from nomograms.formula.search.three_scales import exact_layouts

_RESULT_VOTES = 1.5  # on which way up a sum stands; each input has one, so the result breaks a tie


def alignment_panel(
    block: Block, size_mm: Floats, outer: Sequence[str], turning_line_names: Iterator[str]
) -> AlignmentLayout:
    """The panel of a sum, of three scales, or of two scales and a grid. `outer` scales are best put at its sides."""
    if block.kind == "sum":
        return _sum_panel(block, size_mm, outer, turning_line_names)
    if block.kind == "three":
        found = exact_layouts(block.variables, block.bases, block.cases, block.typical, block.result, size_mm, outer)
    else:
        found = _grid_layouts(block, size_mm, outer)
    if laws := next(found, None):
        return AlignmentLayout.of(laws, block.variables)
    names = ", ".join(block.variables)
    raise NoRoomError(f"The scales of {names} cannot all be brought on to one page.", "Narrow their ranges.")


def network_panel(block: Block, size_mm: Floats, fed: Axis | None) -> AlignmentLayout:
    """The panel of a network. Its heights follow the scale that it feeds, if that stands next to it."""
    assert block.formula
    width_mm, height_mm = size_mm
    result = block.variables[block.result]
    first, second = (variable for name, variable in block.variables.items() if name != block.result)
    if fed:
        law = fed.law
    else:
        law = upright(Basis(result.low, result.high, result.is_relative, 1), 0, height_mm * floats([0.5, 0.5]))
    network, edges = feeding_network(block.formula, (first, second), Axis.over_range(result, law), width_mm)
    return AlignmentLayout({edge.key: edge for edge in edges}, links=[], nets={key_for(network.mesh.names): network})


def rise_mm(axis: Axis) -> float:
    """How much higher an axis ends than it starts."""
    start, end = axis.law(floats(axis.ends))
    return float(end[1] - start[1])


def _sum_panel(
    block: Block, size_mm: Floats, outer: Sequence[str], turning_line_names: Iterator[str]
) -> AlignmentLayout:
    """Parallel scales, of which most run upwards."""
    functions = find_sum(block.bases, block.cases)
    assert functions
    panel = parallel_chain(functions, block.variables, block.result, size_mm, outer, turning_line_names)
    votes = {name: _RESULT_VOTES if name == block.result else 1 for name in block.variables}
    if sum(count * np.sign(rise_mm(panel.axes[name])) for name, count in votes.items()) > 0:
        return panel
    return panel.transformed(affine(1, -1, 0, size_mm[1]))


def _grid_layouts(block: Block, size_mm: Floats, outer: Sequence[str]) -> Iterator[Alignment]:
    for laws in grid_alignments(block):
        if found := best_projection(laws, block.variables, block.typical, block.result, size_mm, outer):
            _, projected = found
            yield projected
