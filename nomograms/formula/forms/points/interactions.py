"""Finding the link under which a predictor is a sum of terms, and which variables interact even so.

Two variables interact if changing both does not move the score by the sum of what changing each does.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError
from nomograms.formula.forms.points.fitted_links import fitted_links
from nomograms.formula.forms.points.links import Link, links_for
from nomograms.formula.problem.relation import Formula, Relation
from nomograms.formula.syntax.expression import Values

MOST_ROWS_OF_TERM = 16
_ADDITIVE = 2e-6  # of a large change of the score; on a page this is under 0.001 mm
_LARGE = 0.9  # the quantile of the changes that counts as large
_MOST_NOISE = 0.25  # of the tolerance; a noisier trial shows nothing
_FEWEST_CLEAR = 0.2  # of the trials
_MOST_NAMED = 4  # pairs in a message

Pair = tuple[str, str]


class Grouping(NamedTuple):
    """One term of the sum: a variable, and the categorical ones for whose levels it has a row each."""

    name: str
    conditions: tuple[str, ...] = ()
    absorbs: tuple[str, ...] = ()  # those conditions whose own effect is counted in these rows

    def row_count(self, level_counts: Mapping[str, int]) -> int:
        return math.prod(level_counts[name] for name in self.conditions)


class Structure(NamedTuple):
    link: Link
    groupings: list[Grouping]
    large_change: float  # of the score


class _Trials(Struct, frozen=True):
    """The predictor at some cases, and with one or two variables changed. The last axis is that of the cases."""

    pairs: Sequence[Pair]
    indices: np.ndarray  # of each pair's two variables
    values: Floats  # a row for the cases as they are, one for each variable, and one for each pair

    @classmethod
    def of(cls, formula: Formula, cases: Values, changed: Values) -> "_Trials":
        names = list(cases)
        pairs = list(combinations(names, 2))
        changes = [(), *((name,) for name in names), *pairs]
        inputs = {
            name: np.concatenate([changed[name] if name in change else cases[name] for change in changes])
            for name in names
        }
        indices = np.array(list(combinations(range(len(names)), 2)))
        return cls(pairs, indices, formula(inputs).reshape(len(changes), -1))

    def corners(self, table: Floats) -> Floats:
        """For each pair, the table's rows with neither, the first, the second and both of its variables changed."""
        both = table[-len(self.pairs) :]
        first, second = table[1 + self.indices.T]
        return floats([np.broadcast_to(table[0], both.shape), first, second, both])

    def interactions(self, link: Link) -> tuple[list[Pair], float] | None:
        """The pairs that interact, and a large change of the score. None if the link leaves too little to judge."""
        neither, first, second, both = self.corners(link.score(self.values))
        changes = np.abs(np.concatenate([first - neither, second - neither]))
        changes = np.sort(changes[np.isfinite(changes) & (changes > 0)])
        if not len(changes):
            return None
        large_change = float(changes[int(_LARGE * len(changes))])
        tolerance = _ADDITIVE * large_change
        excess = np.abs(both - first - second + neither)
        is_clear = np.isfinite(excess) & (self.corners(link.noise(self.values)).sum(axis=0) < _MOST_NOISE * tolerance)
        if is_clear.mean() < _FEWEST_CLEAR:
            return None
        interacts = (is_clear & (excess > tolerance)).any(axis=1)
        return [pair for pair, flag in zip(self.pairs, interacts, strict=True) if flag], large_change


def structure_of(formula: Formula, relation: Relation, cases: Values, changed: Values) -> Structure:
    """The link and the terms that need the fewest rows. Each case is tried with values from its row of `changed`."""
    trials = _Trials.of(formula, cases, changed)
    level_counts = {name: len(relation.variables[name].quantity.listed) for name in cases}
    level_counts = {name: count for name, count in level_counts.items() if relation.variables[name].levels}
    known = trials.values[np.isfinite(trials.values)]
    is_continuous = np.array([level_counts.keys().isdisjoint(pair) for pair in trials.pairs])
    telling = trials.corners(trials.values)[:, is_continuous if is_continuous.any() else slice(None)].reshape(4, -1)
    best = None
    obstacles = []
    for links in (links_for(known), fitted_links(telling, known.min(), known.max())):  # the second are slow to find
        for link in links:
            if not (found := trials.interactions(link)):
                continue
            pairs, large_change = found
            if continuous := [pair for pair in pairs if level_counts.keys().isdisjoint(pair)]:
                obstacles.append(continuous)
                continue
            structure = Structure(link, list(_groupings(list(cases), pairs, level_counts)), large_change)
            if not pairs:
                return structure
            if not best or _extra_rows(structure, level_counts) < _extra_rows(best, level_counts):
                best = structure
        if best and all(each.row_count(level_counts) <= MOST_ROWS_OF_TERM for each in best.groupings):
            return best
    if not best:
        raise _not_additive(relation, min(obstacles, key=len, default=[]))
    largest = max(best.groupings, key=lambda each: each.row_count(level_counts))
    raise InputError(
        f"{largest.name} interacts with {' and '.join(largest.conditions)}, and so needs "
        f"{largest.row_count(level_counts)} rows; the limit is {MOST_ROWS_OF_TERM}. "
        f"Fix {largest.conditions[0]} at one level, and draw a chart for each."
    )


def _extra_rows(structure: Structure, level_counts: Mapping[str, int]) -> int:
    return sum(each.row_count(level_counts) for each in structure.groupings if each.conditions)


def _groupings(names: Sequence[str], pairs: Sequence[Pair], level_counts: Mapping[str, int]) -> Iterator[Grouping]:
    """A condition has no row of its own if its effect can be counted in those of a variable that it modifies."""
    partners = {name: {other for pair in pairs if name in pair for other in pair} - {name} for name in names}
    conditions = _conditions(pairs, level_counts)
    unabsorbed = _clusters(conditions, partners)
    groupings = {}
    for name in (name for name in names if name not in conditions):
        absorbed = {each for cluster in unabsorbed if cluster <= partners[name] for each in cluster}
        unabsorbed = [cluster for cluster in unabsorbed if not cluster <= absorbed]
        groupings[name] = partners[name], absorbed
    for cluster in unabsorbed:
        name = max(sorted(cluster), key=level_counts.__getitem__)
        groupings[name] = cluster - {name}, cluster - {name}
    for name in filter(groupings.__contains__, names):
        yield Grouping(name, *(tuple(each for each in names if each in chosen) for chosen in groupings[name]))


def _conditions(pairs: Sequence[Pair], level_counts: Mapping[str, int]) -> set[str]:
    """Categorical variables such that each pair has one. Those in many pairs and with few levels come first."""
    conditions = {name for pair in pairs if not level_counts.keys() >= {*pair} for name in pair if name in level_counts}
    while uncovered := [name for pair in pairs if conditions.isdisjoint(pair) for name in pair]:
        conditions.add(max(uncovered, key=lambda name: (uncovered.count(name), -level_counts[name])))
    return conditions


def _clusters(conditions: set[str], partners: Mapping[str, set[str]]) -> list[set[str]]:
    """The conditions, in groups that interact among themselves."""
    clusters: list[set[str]] = []
    for name in sorted(conditions):
        joined = {name}.union(*(cluster for cluster in clusters if cluster & partners[name]))
        clusters = [*(cluster for cluster in clusters if not cluster <= joined), joined]
    return clusters


def _not_additive(relation: Relation, pairs: Sequence[Pair]) -> InputError:
    if not pairs:
        return InputError(f"{relation.result} hardly changes within these ranges. Check the equation and the ranges.")
    names = [name for pair in pairs for name in pair]
    busiest = relation.variables[max(names[::-1], key=names.count)]
    levels = ",".join(f"{value:.3g}" for value in busiest.at(floats([0, 0.5, 1])))
    named = "; ".join(" and ".join(pair) for pair in pairs[:_MOST_NAMED])
    more = f", and so do {len(pairs) - _MOST_NAMED} more pairs" if len(pairs) > _MOST_NAMED else ""
    return InputError(
        f"A points chart needs a sum of terms in one variable each, but {named} interact{more}. Fix {busiest.name} at "
        f"one value, or give it levels, which get a row each: {busiest.name}.levels={levels}."
    )
