"""Alignment charts for three variables, the best first."""

from collections.abc import Iterator, Mapping

import numpy as np

from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import speeds
from nomograms.formula.scales.laws import ScaleLaw, affine
from nomograms.formula.search.blocks import Block
from nomograms.formula.search.exact import Alignment, as_n_chart, as_parallel_scales
from nomograms.formula.search.projection import SLANT_COST, UPRIGHT_ONLY, best_projection
from nomograms.formula.search.projection_cost import Placing
from nomograms.formula.search.projective import is_straight, outline_of
from nomograms.formula.search.slices import Slices
from nomograms.formula.search.straight_scales import find_one_straight
from nomograms.formula.search.terms import bases_for
from nomograms.formula.syntax.expression import Values

_CASES = 500  # enough for the unknowns of the richest bases
_TYPICAL_CASES = 90  # a few more than a projection is judged on

_SLANT_COST_OF_FIT = 0.3  # more than usual, as leaning magnifies a fit's error

_SHORTEST_FITTED_SCALE = 0.34  # of the chart's height
_STEPS_PER_HEIGHT = 150  # a little over a millimetre each
_BEND_STEPS = 3
_SHARPEST_BEND_DEG = 14  # within those steps; round a sharper bend the ticks fan out or collide

_TO_UNIT_SIZE = (0.01, 0.01, 1)  # brings millimetres to about the size of w
_PARALLEL_SINE = 1e-5
_CONCURRENT_DETERMINANT = 1e-6

_ISOPLETHS_TRIED = 300
_CROSSING_NODES = np.linspace(0.002, 0.998, 40)  # shares of the result's range, clear of where scales may meet
_GRAZING_SINE = 0.15  # nobody trusts a crossing at under 9°
_SHORTEST_BASE_MM = 5  # nor a straightedge laid through points nearer than this
_FALSE_CROSSING_MM = 2  # from every root; a nearer crossing is a true one, read badly
_MOST_FALSE_CROSSINGS = 2  # the search for roots may miss one or two at the edges


def typical_cases(relation: Relation) -> Values:
    """A few cases spread evenly, on which to judge how a chart reads."""
    return relation.cases(_TYPICAL_CASES, to_edges=False)


def block_of(relation: Relation) -> Block:
    """A relation of three variables as one block."""
    bases = bases_for(relation, Slices(relation))
    return Block(relation.variables, relation.result, bases, relation.cases(_CASES), typical_cases(relation), relation)


def projected(laws: Alignment, block: Block, placing: Placing, slant_cost: float = SLANT_COST) -> Alignment | None:
    """One of a block's forms in its best projection. None if it has none."""
    return best_projection(laws, block.variables, block.typical, block.result, placing, slant_cost)


def parallel_scales(block: Block, placing: Placing) -> Alignment | None:
    """Three upright scales, if the block is a sum."""
    return projected(as_parallel_scales(block.functions), block, placing, UPRIGHT_ONLY) if block.functions else None


def reserve_forms(block: Block) -> Iterator[Alignment]:
    """The exact forms that seldom read best: a sum as an N-chart, and two curved scales."""
    if block.functions:
        yield as_n_chart(block.functions)
    yield from find_one_straight(block.richer_bases, block.cases)


def fitted_charts(block: Block, placing: Placing) -> Iterator[Alignment]:
    """Fitted charts that fill the box. A projection may magnify a fit's error, so each is offered unprojected too."""
    from nomograms.formula.search.fitting.stages import fitted

    assert block.relation
    width_mm, height_mm = placing.box_mm
    for laws in fitted(block.relation):
        best = projected(laws, block, placing, _SLANT_COST_OF_FIT)
        stretched = {key: law.transformed(affine(width_mm, height_mm, 0, 0)) for key, law in laws.items()}
        for chart in [best, stretched] if best else [stretched]:
            if all(_is_fair(law, block.variables[name], height_mm) for (name,), law in chart.items()):
                yield chart


def _is_fair(law: ScaleLaw, variable: Variable, height_mm: float) -> bool:
    """Whether a scale is long and smooth enough. A fit may curl or shrink it where the result hardly cares."""
    line = Polyline(law(variable.at(np.linspace(0, 1, 200))))
    point_count = _BEND_STEPS + int(line.length_mm * _STEPS_PER_HEIGHT / height_mm)
    points = line.point_at(np.linspace(0, line.length_mm, point_count))
    headings = unit(np.diff(points, axis=0))
    bend_cosines = dot(headings[_BEND_STEPS:], headings[:-_BEND_STEPS])
    is_smooth = (bend_cosines > np.cos(np.radians(_SHARPEST_BEND_DEG))).all()
    return bool(is_smooth and line.length_mm > _SHORTEST_FITTED_SCALE * height_mm)


def form_of(laws: Alignment, variables: Mapping[str, Variable]) -> str:
    """The name of a chart's form, told from its shape: curved, parallel, concurrent or n."""
    outlines = [outline_of(law, [variables[name] for name in key]) for key, law in laws.items()]
    if not all(map(is_straight, outlines)):
        return "curved"
    lines = floats([_line_through(*outline[[0, -1]]) for outline in outlines])
    normals = lines[:, :2]
    if np.abs(cross(normals[0], normals[1:])).max() < _PARALLEL_SINE:
        return "parallel"
    return "concurrent" if abs(np.linalg.det(lines)) < _CONCURRENT_DETERMINANT else "n"


def _line_through(start: Floats, end: Floats) -> Floats:
    """(a, b, c) of the line a x + b y + c = 0 through two homogeneous points, with a² + b² = 1."""
    line = floats(np.cross(start / start[2] * _TO_UNIT_SIZE, end / end[2] * _TO_UNIT_SIZE))
    return line / norm(line)


def misleads(laws: Alignment, relation: Relation) -> bool:
    """Whether an isopleth can cross the result's scale well away from any root of the equation."""
    variable = relation.variables[relation.result]
    law = laws[relation.result,]
    known = relation.spread_over(relation.inputs, _ISOPLETHS_TRIED, to_edges=False)
    first, second = (laws[name,](known[name]) for name in relation.inputs)
    directions = unit(second - first)
    crossings = all_roots(
        lambda value, case: cross(directions[case], law(value) - first[case]), variable.at(_CROSSING_NODES), len(first)
    )
    case, _ = np.nonzero(np.isfinite(crossings))
    readings = crossings[np.isfinite(crossings)]

    roots = relation.solve(relation.result, known)[case]
    to_roots_mm = np.nan_to_num(norm(law(roots) - law(readings)[:, None]), nan=np.inf)
    is_false = to_roots_mm.min(axis=1, initial=np.inf) > _FALSE_CROSSING_MM
    sines = np.abs(cross(directions[case], unit(speeds(law, variable, readings))))
    is_convincing = (sines > _GRAZING_SINE) & (norm(second - first)[case] > _SHORTEST_BASE_MM)
    return bool((is_false & is_convincing).sum() > _MOST_FALSE_CROSSINGS)
