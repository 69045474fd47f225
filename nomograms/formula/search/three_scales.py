"""Alignment charts for three variables, the best first."""

from collections.abc import Collection, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import speeds
from nomograms.formula.scales.laws import Basis, ScaleLaw, affine
from nomograms.formula.search.exact import Alignment, as_n_chart, as_parallel_scales, find_sum
from nomograms.formula.search.hidden_terms import with_hidden_terms
from nomograms.formula.search.projection import SLANT_COST, Projection, best_projection
from nomograms.formula.search.projective import is_straight, outline_of
from nomograms.formula.search.slices import Slices
from nomograms.formula.search.straight_scales import find_one_straight, find_two_straight
from nomograms.formula.search.terms import bases_for
from nomograms.formula.syntax.expression import Values

_CASES = 500  # enough for the unknowns of the richest bases
_TYPICAL_CASES = 70  # a few more than a projection is judged on

# Costs are those of projection_cost.py.
_GOOD_COST = 0.8  # parallel scales that read this well need no rival
_RIVAL_COST = 0.12  # what a rival must gain over parallel scales, which people know best
_SLANT_COST_OF_FORM = {"parallel": 99.0, "concurrent": -99.0}  # these outweigh all else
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


class NamedChart(NamedTuple):
    form: str
    laws: Alignment


def typical_cases(relation: Relation) -> Values:
    """A few cases spread evenly, on which to judge how a chart reads."""
    return relation.cases(_TYPICAL_CASES, to_edges=False)


def exact_charts(relation: Relation, box_mm: Floats, wanted: str) -> Iterator[NamedChart]:
    """A relation's exact charts of the `wanted` form, each filling the box."""
    cases = relation.cases(_CASES)
    bases = bases_for(relation, Slices(relation))
    typical = typical_cases(relation)
    for laws in exact_layouts(relation.variables, bases, cases, typical, relation.result, box_mm, wanted=wanted):
        form = _form_of(laws, relation.variables)
        if wanted in ("auto", "exact", form):
            yield NamedChart(form, laws)


def exact_layouts(
    variables: Mapping[str, Variable],
    bases: Mapping[str, Basis],
    cases: Values,
    typical: Values,
    result: str,
    box_mm: Floats,
    outer: Collection[str] = (),
    wanted: str = "auto",
) -> Iterator[Alignment]:
    """Every exact form that the cases allow, each in its best projection. Later ones are sought only when asked for."""
    slant_cost = _SLANT_COST_OF_FORM.get(wanted, SLANT_COST)

    def projected(laws: Alignment) -> Projection | None:
        return best_projection(laws, variables, typical, result, box_mm, outer, slant_cost)

    functions = find_sum(bases, cases, degrees=(0,))
    if not functions:
        bases = with_hidden_terms(bases, cases)
        functions = find_sum(bases, cases)
    rivals = find_two_straight(bases, cases, outer)

    parallel = projected(as_parallel_scales(functions)) if functions else None
    favourites = [parallel] if parallel else []
    if parallel is None or parallel.cost > _GOOD_COST:
        # In a chain, the first rival may not have the shared scale at a side.
        for laws in islice(rivals, 2 if outer else 1):
            if rival := projected(laws):
                favourites.append(Projection(rival.cost + _RIVAL_COST, rival.laws))
    for favourite in sorted(favourites, key=lambda projection: projection.cost):
        yield favourite.laws

    n_charts = [as_n_chart(functions)] if functions else []
    for laws in chain(n_charts, islice(rivals, 2), find_one_straight(bases, cases)):
        if reserve := projected(laws):
            yield reserve.laws


def fitted_charts(relation: Relation, box_mm: Floats) -> Iterator[Alignment]:
    """Fitted charts that fill the box. A projection may magnify a fit's error, so each is offered unprojected too."""
    from nomograms.formula.search.fitting.stages import fitted

    typical = typical_cases(relation)
    width_mm, height_mm = box_mm
    for laws in fitted(relation):
        best = best_projection(
            laws, relation.variables, typical, relation.result, box_mm, slant_cost=_SLANT_COST_OF_FIT
        )
        stretched = {key: law.transformed(affine(width_mm, height_mm, 0, 0)) for key, law in laws.items()}
        for chart in [best.laws, stretched] if best else [stretched]:
            if all(_is_fair(law, relation.variables[name], height_mm) for (name,), law in chart.items()):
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


def _form_of(laws: Alignment, variables: Mapping[str, Variable]) -> str:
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
