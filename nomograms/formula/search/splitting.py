"""Splitting a relation of many variables into blocks that can each be drawn, joined by intermediate values.

An intermediate value stands for a group of variables (groups.py). On the sheet it is a turning line.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.problem.relation import Formula, Relation, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import Basis
from nomograms.formula.search.exact import Alignment, find_sum
from nomograms.formula.search.groups import Group, find_groups
from nomograms.formula.search.hidden_terms import with_hidden_terms
from nomograms.formula.search.slices import Slices
from nomograms.formula.search.straight_scales import find_two_straight
from nomograms.formula.search.terms import bases_for, basis_for
from nomograms.formula.search.three_scales import typical_cases
from nomograms.formula.syntax.expression import Node, Values, named
from nomograms.formula.syntax.printing import printed_definition

_CASES = 1400  # enough for the unknowns of a grid, or of a sum of eight variables
_CASES_FOR_GROUPS = 200
_MOST_TRIALS = 60  # choices of groups; this bounds the time spent on an equation that cannot be split
_MOST_GROUPS = 4  # in one block: eight variables make four pairs
_GRID_VARIABLES = 4  # two on scales, and two in the grid
_INTERMEDIATE_NAMES = [f"t{digit}" for digit in "₁₂₃₄₅₆₇₈₉"]


@dataclass(frozen=True, eq=False)
class Block:
    """A part of a relation that can be drawn by itself.

    `kind` is "sum", "three" scales, "grid", or "network", which feeds its result to the block that uses it.
    """

    kind: str
    variables: Mapping[str, Variable]
    result: str
    bases: Mapping[str, Basis]
    cases: Values  # for finding its form
    typical: Values  # for judging how it reads
    children: Sequence["Block"] = ()  # each has one of this block's variables as its result
    formula: Formula | None = None


def split(relation: Relation, taken: set[str]) -> Block | None:
    """The block that holds the result, with the blocks that feed it as its children. None if there is no way.

    `taken` holds the names in use, and gains those of the intermediate values.
    """
    slices = Slices(relation)
    whole = Block(
        kind="",
        variables=relation.variables,
        result=relation.result,
        bases=bases_for(relation, slices),
        cases=relation.cases(_CASES),
        typical=typical_cases(relation),
        formula=relation.explicit,
    )
    if kind := _kind_of(whole, with_grid=False):
        return replace(whole, kind=kind)
    if len(relation.variables) == 3:
        return replace(whole, kind="network") if relation.explicit else None
    groups = find_groups(relation, whole.cases)
    for with_grid in (False, True):  # a grid is harder to read than scales
        for chosen in islice(_choices_of_groups(groups, len(relation.variables), with_grid), _MOST_TRIALS):
            names = set(taken)
            if block := _split_at(chosen, relation, whole, slices, names, with_grid):
                taken |= names
                return block
    return None


def entangled(relation: Relation) -> list[str]:
    """The variables of the smallest part that cannot be split."""
    groups = find_groups(relation, relation.cases(_CASES_FOR_GROUPS))
    for group in sorted(groups, key=lambda group: len(group.names)):
        if len(group.names) == 2:
            continue  # a network can draw any pair
        inner = _relation_of_group(relation, group, "_")
        if inner and not split(inner, set(relation.variables)):
            return [name for name in relation.variables if name in group.names]
    return relation.inputs


def grid_alignments(block: Block) -> Iterator[Alignment]:
    """A block's forms with two scales and a grid. An intermediate value needs a scale, so none is in the grid."""
    for laws in find_two_straight(block.bases, block.cases):
        in_grid = [name for key in laws if len(key) > 1 for name in key]
        if not any(block.variables[name].is_intermediate for name in in_grid):
            yield laws


def _kind_of(block: Block, with_grid: bool) -> str | None:
    """The kind of exact form that a block has, if any."""
    if with_grid:
        has_grid = len(block.bases) == _GRID_VARIABLES and any(grid_alignments(block))
        return "grid" if has_grid else None
    if len(block.bases) > 3:
        return "sum" if find_sum(block.bases, block.cases) else None
    bases = with_hidden_terms(block.bases, block.cases)
    has_form = find_sum(bases, block.cases) or any(find_two_straight(bases, block.cases))
    return "three" if has_form else None


def _choices_of_groups(groups: Sequence[Group], variable_count: int, with_grid: bool) -> Iterator[tuple[Group, ...]]:
    """Groups that share no variable and leave a block of the right size. The fewest and smallest come first."""
    fewest = 0 if with_grid else 1
    for size in range(fewest, _MOST_GROUPS + 1):
        for chosen in sorted(combinations(groups, size), key=lambda chosen: len(_names_in(chosen))):
            covered = _names_in(chosen)
            remaining = variable_count - len(covered) + size
            has_right_size = remaining == _GRID_VARIABLES if with_grid else remaining >= 3
            if has_right_size and len(set(covered)) == len(covered):
                yield chosen


def _names_in(groups: Sequence[Group]) -> list[str]:
    return [name for group in groups for name in group.names]


def _split_at(
    groups: Sequence[Group], relation: Relation, whole: Block, slices: Slices, taken: set[str], with_grid: bool
) -> Block | None:
    """The block with an intermediate value in place of each group, if it and all the groups can be drawn."""
    covered = _names_in(groups)
    kept = [name for name in whole.variables if name not in covered]
    variables = {name: whole.variables[name] for name in kept}
    bases = {name: whole.bases[name] for name in kept}
    cases = {name: whole.cases[name] for name in kept}
    typical = {name: whole.typical[name] for name in kept}
    result = whole.result
    inner_relations = []
    for group in groups:
        name = next(name for name in _INTERMEDIATE_NAMES if name not in taken)
        taken.add(name)
        inner = _relation_of_group(relation, group, name)
        if inner is None:
            return None
        inner_relations.append(inner)
        if result in group.names:
            result = name
        intermediate = inner.variables[name]
        variables[name] = intermediate
        sides = [_replaced(side, group.tree, named(name)) for side in relation.sides]
        bases[name] = basis_for(intermediate, sides, breaks=slices.breaks_in(group.formula, intermediate))
        cases[name] = np.clip(group.formula(whole.cases), intermediate.low, intermediate.high)
        typical[name] = np.clip(group.formula(whole.typical), intermediate.low, intermediate.high)

    is_finite = np.asarray(np.isfinite(floats(list(cases.values()))).all(axis=0))
    block = Block("", variables, result, bases, picked(cases, is_finite), typical)
    kind = _kind_of(block, with_grid)
    if kind is None:
        return None
    children = [child for inner in inner_relations if (child := split(inner, taken))]
    return replace(block, kind=kind, children=children) if len(children) == len(groups) else None


def _relation_of_group(relation: Relation, group: Group, name: str) -> Relation | None:
    """The relation `name` = the group's formula. None if that has no finite range."""
    note = printed_definition(name, group.tree, relation.sides) if group.tree else ""
    variables = {own: variable for own, variable in relation.variables.items() if own in group.names}
    variables[name] = Variable(name, is_intermediate=True, note=note)
    if group.tree:
        inner = Relation.of_sides(variables, name, named(name), group.tree)
    else:
        inner = Relation.of_formula(variables, name, group.formula)
    try:
        return derive_ranges(inner)
    except InputError:
        return None


def _replaced(node: Node, old: Node | None, new: Node) -> Node:
    if node == old:
        return new
    return replace(node, parts=tuple(_replaced(part, old, new) for part in node.parts))
