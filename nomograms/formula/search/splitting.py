"""Splitting a relation of many variables into blocks that can each be drawn, joined by intermediate values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.problem.relation import Formula, Relation, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import Basis
from nomograms.formula.search import exact
from nomograms.formula.search.terms import basis_for, with_hidden_terms
from nomograms.formula.syntax.expression import Node, Values, applied, joined, named

_CASES = 1400
_MOST_TRIALS = 60


@dataclass(frozen=True, eq=False)
class Block:
    """`kind` is "sum", "three" scales, "grid", or "network", which feeds its result to the block that uses it."""

    kind: str
    variables: Mapping[str, Variable]
    result: str
    bases: Mapping[str, Basis]
    cases: Values
    typical: Values
    children: Sequence["Block"] = ()  # each has one of this block's variables as its result
    formula: Formula | None = None


@dataclass(frozen=True)
class _Group:
    """Variables that enter the equation only through one function of them."""

    names: frozenset[str]
    formula: Formula
    tree: Node | None


def split(relation: Relation, taken: set[str]) -> Block | None:
    """`taken` holds the names in use, and gains those of the intermediate values."""
    cases, typical = relation.cases(_CASES), relation.cases(70, to_edges=False)
    bases = {name: basis_for(variable, relation.sides) for name, variable in relation.variables.items()}
    whole = Block("", relation.variables, relation.result, bases, cases, typical, formula=relation.explicit)
    if kind := _kind(whole, with_grid=False):
        return replace(whole, kind=kind)
    if len(bases) == 3:
        return replace(whole, kind="network") if relation.explicit else None
    groups = _groups(relation, cases)
    for with_grid in (False, True):
        for chosen in islice(_disjoint(groups, len(bases), with_grid), _MOST_TRIALS):
            names = set(taken)
            if block := _reduced(relation, whole, chosen, names, with_grid):
                taken |= names
                return block
    return None


def entangled(relation: Relation) -> list[str]:
    """The variables of the smallest part that cannot be split."""
    for group in sorted(_groups(relation, relation.cases(200)), key=lambda group: len(group.names)):
        inner = _inner(relation, group, "_") if len(group.names) > 2 else None
        if inner and not split(inner, set(relation.variables)):
            return [name for name in relation.variables if name in group.names]
    return relation.inputs


def grid_alignments(block: Block) -> Iterator[exact.Alignment]:
    """An intermediate value is carried from scale to scale, so none may stand in the grid."""
    for laws in exact.find_two_straight(block.bases, block.cases):
        if not any(block.variables[name].is_intermediate for names in laws if len(names) > 1 for name in names):
            yield laws


def _kind(block: Block, with_grid: bool) -> str | None:
    if with_grid:
        return "grid" if len(block.bases) == 4 and next(grid_alignments(block), None) else None
    if len(block.bases) > 3:
        return "sum" if exact.find_sum(block.bases, block.cases) else None
    bases = with_hidden_terms(block.bases, block.cases)
    return (
        "three"
        if exact.find_sum(bases, block.cases) or next(exact.find_two_straight(bases, block.cases), None)
        else None
    )


def _disjoint(groups: Sequence[_Group], count: int, with_grid: bool) -> Iterator[tuple[_Group, ...]]:
    """The fewest and smallest groups first, as each costs a transfer."""
    for size in range(not with_grid, 5):
        for chosen in sorted(combinations(groups, size), key=lambda chosen: sum(len(group.names) for group in chosen)):
            covered = [name for group in chosen for name in group.names]
            left = count - len(covered) + size
            if len(set(covered)) == len(covered) and (left == 4 if with_grid else left >= 3):
                yield chosen


def _reduced(
    relation: Relation, whole: Block, chosen: Sequence[_Group], taken: set[str], with_grid: bool
) -> Block | None:
    covered = {name for group in chosen for name in group.names}
    kept = [name for name in whole.variables if name not in covered]
    variables, bases = {name: whole.variables[name] for name in kept}, {name: whole.bases[name] for name in kept}
    cases, typical = ({name: each[name] for name in kept} for each in (whole.cases, whole.typical))
    inners, result = [], whole.result
    for group in chosen:
        name = next(name for name in (f"t{digit}" for digit in "₁₂₃₄₅₆₇₈₉") if name not in taken)
        taken.add(name)
        if not (inner := _inner(relation, group, name)):
            return None
        inners.append(inner)
        result = name if result in group.names else result
        sides = [_replaced(side, group.tree, named(name)) for side in relation.sides]
        variables[name], bases[name] = inner.variables[name], basis_for(inner.variables[name], sides)
        cases[name], typical[name] = (
            np.clip(group.formula(each), variables[name].low, variables[name].high)
            for each in (whole.cases, whole.typical)
        )
    is_sound = np.asarray(np.isfinite(floats(list(cases.values()))).all(axis=0))
    block = Block("", variables, result, bases, picked(cases, is_sound), typical)
    if not (kind := _kind(block, with_grid)):
        return None
    children = [split(inner, taken) for inner in inners]
    return replace(block, kind=kind, children=[child for child in children if child]) if all(children) else None


def _inner(relation: Relation, group: _Group, name: str) -> Relation | None:
    label = f"{name} = {group.tree.shown()}" if group.tree else ""
    variables = {
        **{own: each for own, each in relation.variables.items() if own in group.names},
        name: Variable(name, is_intermediate=True, note=label),
    }
    inner = (
        Relation.of_sides(variables, name, named(name), group.tree)
        if group.tree
        else Relation.of_formula(variables, name, group.formula)
    )
    try:
        return derive_ranges(inner)
    except InputError:
        return None


def _replaced(node: Node, old: Node | None, new: Node) -> Node:
    return new if node == old else replace(node, parts=tuple(_replaced(part, old, new) for part in node.parts))


def _groups(relation: Relation, cases: Values) -> list[_Group]:
    """A group holds if, wherever the equation does, its slopes are in proportion to the equation's."""
    some = picked(cases, np.linspace(0, len(cases[relation.result]) - 1, 60).astype(int))
    slopes, found = relation.slopes(some), {}
    for group in _candidates(relation):
        if group.names in found or not 2 <= len(group.names) <= len(relation.variables) - 2:
            continue
        own = relation.slopes(some, group.formula)
        first, second = (floats([np.broadcast_to(table[name], 60) for name in group.names]) for table in (slopes, own))
        cosines = np.abs((first * second).sum(axis=0)) / np.linalg.norm(first, axis=0) / np.linalg.norm(second, axis=0)
        if (
            np.isfinite(cosines).sum() > 30
            and np.nanquantile(cosines, 0.25) > 1 - 1e-9
            and np.nanquantile(cosines, 0.05) > 1 - 1e-6
        ):
            found[group.names] = group
    return list(found.values())


def _candidates(relation: Relation) -> Iterator[_Group]:
    """Parts of the equation as it is written, the innermost first; then the usual pairs; then the equation itself."""
    trees = [node for side in relation.sides for node in side.walk()][::-1]
    for node in list(trees):
        for signs in ("+-", "*/"):
            members = [member for member in node.terms(*signs) if member[1].names]
            for size in range(2, min(len(members), 5)):
                trees += [joined(list(some), *signs) for some in islice(combinations(members, size), 70)]
    trees += [
        applied(kind, named(one), named(other)) for one, other in combinations(relation.variables, 2) for kind in "+-*/"
    ]
    yield from (_Group(tree.names, tree, tree) for tree in trees)
    if explicit := relation.explicit:
        middle = {name: each.at(floats(0.57)) for name, each in relation.variables.items()}
        for names in (names for size in (2, 3) for names in combinations(relation.inputs, size)):
            yield _Group(frozenset(names), _frozen(explicit, middle, names), None)


def _frozen(formula: Formula, middle: Mapping[str, Floats], free: Sequence[str]) -> Formula:
    return lambda values: formula({**middle, **{name: values[name] for name in free}})
