"""Splitting a relation of many variables into blocks that can each be drawn, joined by intermediate values.

An intermediate value stands for a group of variables (groups.py). On the sheet it is a turning line.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.formula.problem.ranges import derive_ranges, reach_of
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.search.blocks import GRID_VARIABLES, Block
from nomograms.formula.search.groups import Group, find_groups
from nomograms.formula.search.slices import Slices
from nomograms.formula.search.stand_ins import replaced, with_stand_in
from nomograms.formula.search.terms import bases_for, basis_for
from nomograms.formula.search.three_scales import typical_cases
from nomograms.formula.syntax.expression import Values, named
from nomograms.formula.syntax.printing import printed_definition

_CASES = 1400  # enough for the unknowns of a grid, or of a sum of eight variables
_CASES_FOR_GROUPS = 200
_MOST_TRIALS = 60  # choices of groups; this bounds the time spent on an equation that cannot be split
_MOST_GROUPS = 4  # in one block: eight variables make four pairs
_INTERMEDIATE_NAMES = [f"t{digit}" for digit in "₁₂₃₄₅₆₇₈₉"]
_WELL_USED = 0.88  # of an intermediate value's range; if the equation reaches less, the range is cut
_SAME_EQUATION = 1e-7  # of a range, by which a rewritten equation may miss a case
_MOST_CASES = 0.95  # the share of them that it must meet


class _Pass(NamedTuple):
    """One round through the choices of groups, for one kind of block."""

    sizes: range  # the numbers of variables that it can have
    fits: Callable[[Block], bool]


# The easiest to read come first.
_PASSES = (
    _Pass(range(3, 9), lambda block: block.has_scales),
    _Pass(range(3, 4), lambda block: block.has_network and not block.has_scales),
    _Pass(range(GRID_VARIABLES, GRID_VARIABLES + 1), lambda block: block.has_grid),
)


class _Rewritten(NamedTuple):
    """A block with intermediate values, and the relation that gives each of them."""

    block: Block
    inner_relations: Sequence[Relation]


def splits(relation: Relation, taken: set[str], is_choosy: bool = False) -> Iterator[Block]:
    """Each way to split a relation, as the block that holds the result. The blocks that feed it are its children.

    `taken` holds the names in use. If `is_choosy`, no part may be a long sum that spans decades.
    """
    slices = Slices(relation)
    bases = bases_for(relation, slices)
    whole = Block(relation.variables, relation.result, bases, relation.cases(_CASES), typical_cases(relation), relation)
    if len(relation.variables) == 3:
        if whole.has_network or whole.has_scales:
            yield whole
        return
    if whole.has_scales and not (is_choosy and whole.is_cramped):
        yield whole
    groups = find_groups(relation, whole.cases)
    rewritten: dict[tuple[int, ...], _Rewritten | None] = {(): _Rewritten(whole, [])}
    for sizes, fits in _PASSES:
        for chosen in islice(_choices_of_groups(groups, len(relation.variables), sizes), _MOST_TRIALS):
            key = tuple(map(id, chosen))
            if key not in rewritten:
                rewritten[key] = _rewritten(whole, chosen, slices, taken)
            found = rewritten[key]
            if not found or (found.block is whole and whole.has_scales) or not fits(found.block):
                continue
            if not (is_choosy and found.block.is_long_sum and found.block.is_cramped) and _find_children(
                found, taken, is_choosy
            ):
                yield found.block


def split(relation: Relation, taken: set[str], is_choosy: bool = False) -> Block | None:
    """The first way to split a relation; None if there is none."""
    return next(splits(relation, taken, is_choosy), None)


def family_of(block: Block) -> Iterator[Block]:
    """A block and all that feed it."""
    yield block
    for child in block.children:
        yield from family_of(child)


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


def _find_children(rewritten: _Rewritten, taken: set[str], is_choosy: bool) -> bool:
    """Give a block its children, if each of its groups can be split in its turn."""
    names = taken | set(rewritten.block.variables)
    children = []
    for inner in rewritten.inner_relations:
        child = split(inner, names, is_choosy)
        if child is None:
            return False
        children.append(child)
        names |= {name for block in family_of(child) for name in block.variables}
    rewritten.block.children = children
    return True


def _choices_of_groups(groups: Sequence[Group], variable_count: int, sizes: range) -> Iterator[tuple[Group, ...]]:
    """Groups that share no variable and leave a block of the right size. The fewest and smallest come first."""
    for count in range(_MOST_GROUPS + 1):
        for chosen in sorted(combinations(groups, count), key=lambda chosen: len(_names_in(chosen))):
            covered = _names_in(chosen)
            if variable_count - len(covered) + count in sizes and len(set(covered)) == len(covered):
                yield chosen


def _names_in(groups: Sequence[Group]) -> list[str]:
    return [name for group in groups for name in group.names]


def _rewritten(whole: Block, groups: Sequence[Group], slices: Slices, taken: set[str]) -> _Rewritten | None:
    """The block with an intermediate value in place of each group. None if one of them has no finite range."""
    relation = whole.relation
    assert relation
    free_names = (name for name in _INTERMEDIATE_NAMES if name not in taken)
    named_groups = dict(zip(free_names, groups, strict=False))
    inner = {name: each for name, group in named_groups.items() if (each := _relation_of_group(relation, group, name))}
    if len(inner) < len(groups):
        return None
    kept = [name for name in whole.variables if name not in _names_in(groups)]
    variables = {name: whole.variables[name] for name in kept} | {name: inner[name].variables[name] for name in inner}
    result = next((name for name, group in named_groups.items() if whole.result in group.names), whole.result)

    def with_intermediates(cases: Values) -> Values:
        values = {name: cases[name] for name in kept}
        for name, group in named_groups.items():
            values[name] = np.clip(group.formula(cases), variables[name].low, variables[name].high)
        return picked(values, np.asarray(np.isfinite(floats(list(values.values()))).all(axis=0)))

    cases = with_intermediates(whole.cases)
    own = _own_relation(relation, named_groups, Relation(variables, result, relation.residual), cases)
    bases = {name: whole.bases[name] for name in kept}
    for name, group in named_groups.items():
        if own and np.ptp(variables[name].share(cases[name])) < _WELL_USED:
            low, high = reach_of(own, name, cases)
            own = own.with_range(name, low, high)
            inner[name] = inner[name].with_range(name, low, high)
            variables[name] = own.variables[name]
        sides = [replaced(side, group.tree, named(name)) for side in relation.sides]
        bases[name] = basis_for(variables[name], sides, breaks=slices.breaks_in(group.formula, variables[name]))
    return _Rewritten(Block(variables, result, bases, cases, with_intermediates(whole.typical), own), [*inner.values()])


def _own_relation(whole: Relation, groups: dict[str, Group], outline: Relation, cases: Values) -> Relation | None:
    """The equation in a block's own variables, which `outline` has. None if it cannot be written down."""
    usual = {name: float(variable.at(floats(0.5))) or 1.0 for name, variable in whole.variables.items()}
    sides = list(whole.sides)
    for name, group in groups.items():
        sides = (with_stand_in(sides, group.tree, name, usual) if group.tree else None) or []
    if not sides:
        return None
    own = Relation.of_sides(dict(outline.variables), outline.result, *sides)
    steepest = np.abs(floats(list(own.slopes(cases).values()))).max(axis=0)
    return own if (np.abs(own.residual(cases)) <= _SAME_EQUATION * steepest).mean() > _MOST_CASES else None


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
