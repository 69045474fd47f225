"""From an equation or a function to its terms in points, and to its results as functions of their total."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Run
from nomograms.errors import InputError
from nomograms.formula.forms.points.interactions import structure_of
from nomograms.formula.forms.points.links import Function, Link
from nomograms.formula.forms.points.predictor import Predictor, results_of
from nomograms.formula.forms.points.results import ResultLaw, fitted_to_totals, link_of, result_law
from nomograms.formula.forms.points.sampling import Sampler
from nomograms.formula.forms.points.stretches import ends_of, stretches_of
from nomograms.formula.forms.points.terms import (
    WIDEST_POINTS,
    Term,
    inputs_over_all_totals,
    random_inputs,
    totals_of,
)
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

_TRIAL_CASES = 24
_TRIALS_A_LEVEL = 3  # of the variable with the most, so that each level meets many values of the others
_CHECKED_CASES = 600
_CURVE_TOLERANCE = 2e-7  # of a large change of the score
_NO_MOVE = 3e-6  # of that change; on a page this is under 0.001 mm
_LARGEST_MISFIT = 1e-3  # points
_MOST_NOISE = 1e-4  # points; a noisier case shows nothing
_SAMPLED_TOTALS = np.linspace(0, 1, 65)


class Model(Struct, frozen=True):
    relation: Relation  # each of its results has the range that is drawn
    terms: Sequence[Term]
    stretches: Mapping[Term, Sequence[Run]]
    results: Sequence[ResultLaw]


class _Sum(NamedTuple):
    """The score as a sum of terms. It is `zero` at no points, and changes by `per_point`."""

    link: Link
    stretches: dict[Term, Sequence[Run]]
    zero: float
    per_point: float
    most_points: float

    def predictor_at(self, totals: Floats) -> Floats:
        return self.link.result(self.zero + self.per_point * totals)


def model_of(relation: Relation) -> Model:
    """Call it under numpy.errstate."""
    _check_inputs(relation)
    predictor = Predictor.of(relation)
    found = _checked_sum(predictor)
    terms = list(found.stretches)
    laws = []
    ranged = []
    for each in (relation, *relation.further):
        if way := predictor.way_to(each):
            at_total = _composed(way, found.predictor_at)
        else:
            cases = inputs_over_all_totals(relation, terms, _CHECKED_CASES)
            at_total = fitted_to_totals(each.result, relation.result, totals_of(terms, cases), results_of(each, cases))
        laws.append(result_law(each, at_total, found.most_points))
        ranged.append(replace(each, variables={**each.variables, each.result: laws[-1].variable}))
    return Model(replace(ranged[0], further=ranged[1:]), terms, found.stretches, laws)


def _composed(outer: Function, inner: Function) -> Function:
    return lambda values: outer(inner(values))


def _check_inputs(relation: Relation) -> None:
    if len(relation.inputs) < 2:
        raise InputError("A points chart needs at least two variables besides its result. Give another a range.")
    for name in relation.inputs:
        if not relation.variables[name].has_range:
            raise InputError(f"A points chart needs the range of each input. Give one like {name}=1..10.")
    for each in (relation, *relation.further):
        if each.variables[each.result].levels:
            raise InputError(f"{each.result} is a result, so it can have no levels. Name its values by marks or zones.")


def _checked_sum(predictor: Predictor) -> _Sum:
    """If the terms miss some cases, the trials have overlooked an interaction. Those cases then join them."""
    relation = predictor.relation
    most_levels = max(len(relation.variables[name].levels) for name in relation.inputs)
    count = _TRIAL_CASES + _TRIALS_A_LEVEL * most_levels
    cases = random_inputs(relation, count, seed=3)
    changed = random_inputs(relation, count, seed=4)
    anchor = _anchor(predictor, cases)
    for _ in range(3):
        found = _sum(predictor, anchor, cases, changed)
        terms = list(found.stretches)
        checked = inputs_over_all_totals(relation, terms, _CHECKED_CASES)
        values = predictor.formula(checked)
        misfits = np.abs((found.link.score(values) - found.zero) / found.per_point - totals_of(terms, checked))
        is_clear = found.link.noise(values) < _MOST_NOISE * abs(found.per_point)
        missed = np.flatnonzero(is_clear & (misfits > _LARGEST_MISFIT))[:_TRIAL_CASES]
        if not len(missed):
            return found
        cases = {name: np.append(cases[name], checked[name][missed]) for name in cases}
        changed = {name: np.append(changed[name], np.full(len(missed), anchor[name])) for name in changed}
    raise InputError(f"{relation.result} is no function of a sum of terms in one variable each. Leave form out.")


def _anchor(predictor: Predictor, cases: Values) -> dict[str, float]:
    """The case from which each variable is varied: a middling one, as a probability near 1 has lost its figures."""
    values = predictor.formula(cases)
    finite = np.flatnonzero(np.isfinite(values))
    if not len(finite):
        raise InputError(f"{predictor.relation.result} has no value within these ranges. Check them, and the equation.")
    middling = finite[np.argsort(values[finite], kind="stable")[len(finite) // 2]]
    return {name: float(each[0]) for name, each in picked(cases, slice(middling, middling + 1)).items()}


def _sum(predictor: Predictor, anchor: Mapping[str, float], cases: Values, changed: Values) -> _Sum:
    relation = predictor.relation
    link, groupings, large_change = structure_of(predictor.formula, relation, cases, changed)

    sampler = Sampler(predictor, link, anchor, cases, _CURVE_TOLERANCE * large_change)
    at_anchor = sampler.score_at(anchor)
    terms = [term for grouping in groupings for term in sampler.terms_of(grouping)]
    stretches = {term: stretches_of(term.points, term.variable, _NO_MOVE * large_change) for term in terms}
    extremes = {each.name: _extremes(each.name, stretches) for each in groupings}
    for name, (least, most) in extremes.items():
        if most - least <= _NO_MOVE * large_change:
            raise InputError(
                f"The equation does not depend on {name} within these ranges. Take it out, or check the ranges."
            )
    least_score, most_score = (at_anchor + floats(list(extremes.values())).sum(axis=0)).tolist()
    per_point = max(most - least for least, most in extremes.values()) / WIDEST_POINTS
    most_points = (most_score - least_score) / per_point
    rises = _points_rise_with_score(predictor, link, least_score, most_score)
    factor = (1 if rises else -1) / per_point
    in_points: dict[Term, Sequence[Run]] = {
        replace(term, points=term.points.rescaled(extremes[term.variable.name][0 if rises else 1], factor)): runs
        for term, runs in stretches.items()
    }
    return _Sum(link, in_points, least_score if rises else most_score, 1 / factor, most_points)


def _extremes(name: str, stretches: Mapping[Term, Sequence[Run]]) -> tuple[float, float]:
    """The least and the greatest value on all the rows of a variable."""
    own = [term.points(ends_of(run)) for term, runs in stretches.items() if term.variable.name == name for run in runs]
    return float(np.min(own)), float(np.max(own))


def _points_rise_with_score(predictor: Predictor, link: Link, least_score: float, most_score: float) -> bool:
    """More points mean a higher first result; but for a probability of survival, a higher hazard."""
    way = predictor.way_to(predictor.relation)
    assert way
    scores = least_score + (most_score - least_score) * _SAMPLED_TOTALS
    results = way(link.result(scores))
    own_link = link_of(scores, results)
    result_rises = bool(np.nansum(np.diff(results)) > 0)
    return result_rises != bool(own_link and own_link.is_survival)
