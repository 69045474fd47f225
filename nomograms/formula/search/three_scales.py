"""Alignment charts for three variables, the best first."""

from collections.abc import Collection, Iterator, Mapping
from itertools import chain, islice

import numpy as np

from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import speeds
from nomograms.formula.scales.laws import Basis, ScaleLaw, affine
from nomograms.formula.search import exact
from nomograms.formula.search.exact import Alignment
from nomograms.formula.search.projection import best_projection, is_straight, outline_of
from nomograms.formula.search.terms import basis_for, with_hidden_terms
from nomograms.formula.syntax.expression import Values

_GOOD_COST = 0.8  # parallel scales that read this well need no rival
_RIVAL_COST = 0.12


def exact_charts(relation: Relation, box_mm: Floats, wanted: str) -> Iterator[tuple[str, Alignment]]:
    """Each with the name of its form."""
    cases = relation.cases(500)
    bases = {name: basis_for(variable, relation.sides) for name, variable in relation.variables.items()}
    typical = relation.cases(70, to_edges=False)
    for laws in exact_layouts(relation.variables, bases, cases, typical, relation.result, box_mm, wanted=wanted):
        name = name_of(laws, relation.variables)
        if wanted in ("auto", "exact", name):
            yield name, laws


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
    def projected(laws: Alignment, handicap: float = 0.0) -> list[tuple[float, Alignment]]:
        slant = {"parallel": {"slant_cost": 99.0}, "concurrent": {"slant_cost": -99.0}}.get(wanted, {})
        found = best_projection(laws, variables, typical, result, box_mm, outer, **slant)
        return [(found[0] + handicap, found[1])] if found else []

    functions = exact.find_sum(bases, cases, degrees=(0,))
    if not functions:
        bases = with_hidden_terms(bases, cases)
        functions = exact.find_sum(bases, cases)
    rivals = exact.find_two_straight(bases, cases, outer)
    options = projected(exact.parallel(functions)) if functions else []
    if not options or options[0][0] > _GOOD_COST:
        options += [option for laws in islice(rivals, 2 if outer else 1) for option in projected(laws, _RIVAL_COST)]
    yield from (laws for _, laws in sorted(options, key=lambda option: option[0]))
    for laws in chain(
        [exact.as_product(functions)] if functions else [], islice(rivals, 2), exact.find_one_straight(bases, cases)
    ):
        yield from (found for _, found in projected(laws))


def fitted_charts(relation: Relation, box_mm: Floats) -> Iterator[Alignment]:
    """A projection may magnify a fit's error, so each fit is offered as it is too."""
    from nomograms.formula.search.fitting import fitted

    typical = relation.cases(70, to_edges=False)
    for laws in fitted(relation):
        found = best_projection(laws, relation.variables, typical, relation.result, box_mm, slant_cost=0.3)
        plain = {key: law.transformed(affine(box_mm[0], box_mm[1], 0, 0)) for key, law in laws.items()}
        for each in [found[1], plain] if found else [plain]:
            if all(_is_fair(law, relation.variables[name], box_mm[1]) for (name,), law in each.items()):
                yield each


def _is_fair(law: ScaleLaw, variable: Variable, height_mm: float) -> bool:
    """A fit is free to curl or shrink a scale where that matters little to the result, but the eye minds."""
    line = Polyline(law(variable.at(np.linspace(0, 1, 200))))
    headings = unit(
        np.diff(line.point_at(np.linspace(0, line.length_mm, 3 + int(line.length_mm * 150 / height_mm))), axis=0)
    )
    return bool(line.length_mm > 0.34 * height_mm and (dot(headings[3:], headings[:-3]) > np.cos(np.radians(14))).all())


def name_of(laws: Alignment, variables: Mapping[str, Variable]) -> str:
    outlines = [outline_of(law, [variables[name] for name in key]) for key, law in laws.items()]
    if not all(map(is_straight, outlines)):
        return "curved"
    lines = floats([np.cross(*(outline[[0, -1]] / outline[[0, -1], 2:] * (0.01, 0.01, 1))) for outline in outlines])
    lines /= norm(lines)[:, None]
    if np.abs(cross(lines[0, :2], lines[1:, :2])).max() < 1e-5:
        return "parallel"
    return "concurrent" if abs(np.linalg.det(lines)) < 1e-6 else "n"


def misleads(laws: Alignment, relation: Relation) -> bool:
    """Whether a straightedge can cross the result's scale well away from any root of the equation."""
    known, variable, law = (
        relation.spread_over(relation.inputs, 300, to_edges=False),
        relation.variables[relation.result],
        laws[relation.result,],
    )
    first, second = (laws[name,](known[name]) for name in relation.inputs)
    across = unit(second - first)
    crossings = all_roots(
        lambda x, case: cross(across[case], law(x) - first[case]),
        variable.at(np.linspace(0.002, 0.998, 40)),
        len(first),
    )
    case, _ = np.nonzero(np.isfinite(crossings))
    read = crossings[np.isfinite(crossings)]
    apart_mm = np.nan_to_num(
        norm(law(relation.solve(relation.result, known)[case]) - law(read)[:, None]), nan=np.inf
    ).min(axis=1, initial=np.inf)
    is_clean = (np.abs(cross(across[case], unit(speeds(law, variable, read)))) > 0.15) & (
        norm(second - first)[case] > 5
    )
    return bool((is_clean & (apart_mm > 2)).sum() > 2)
