"""The alignment charts for more than three variables: a chain of blocks, of which one may have a grid."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from nomograms.errors import InputError
from nomograms.formula.forms.alignment.chains import ROOMY_GAP_MM, Chains, Choice, handicap_of
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.candidates import Brief, Candidate, Offer, Prospect
from nomograms.formula.forms.vagueness import LEAST_BY_EYE
from nomograms.formula.problem.relation import Relation
from nomograms.formula.search.blocks import Block
from nomograms.formula.search.repeats import PRIME, with_one_repeated
from nomograms.formula.search.splitting import entangled, family_of, split, splits
from nomograms.structs import replace

# Multiples of the brief's ideal error:
_BEST = 1.8  # a chain that reads as well leaves no need to try other panels
_POOR = 5  # one that reads worse makes other splits worth seeking
_POOR_SUM = 12  # but those of a sum mostly put the same scales in another order
_HOPELESS = 25  # from here on it is worth drawing an input twice, which can then not be solved for

_MOST_SPLITS = 4
_CROWDING_POWER = 2.5  # scales at four fifths of a roomy gap must read nearly twice as well
_MOST_CROWDING = 1.3  # beyond this, paper that is turned the other way is not worth a trial
_ROOMIER = 1.7  # the factor on the width of panels whose slanting scales found no room
_ROOMIER_HANDICAP = 1.3

from_json = AlignmentChart.from_json


def candidates(brief: Brief) -> Iterator[Offer]:
    roots = islice(_distinct(_splits(brief.relation)), _MOST_SPLITS)
    root = next(roots, None)
    if root is None:
        yield from _with_repeats(brief)
        raise _entangled_error(brief)  # which is told only if none of those can be drawn
    yield Prospect(brief.weighed(_HOPELESS * brief.ideal_error), partial(_with_repeats, brief))
    yield from _of_split(brief, root, roots)


def _with_repeats(brief: Brief) -> Iterator[Offer]:
    """Chains without a grid, in which one input has two scales."""
    for relation in with_one_repeated(brief.relation):
        root = split(relation, set(relation.variables))
        if root and all(block.has_scales for block in family_of(root)):
            yield from _of_split(brief, root, iter(()))
            return


def _with_one_name(layout: AlignmentLayout, relation: Relation) -> AlignmentLayout | None:
    """The layout with a repeated input as itself on its second scale. None if it is not on two scales."""
    seconds = [key for key in layout.axes if key.endswith(PRIME) and key[:-1] in relation.variables]
    in_nets = {name for net in layout.nets.values() for name in net.mesh.names}
    if any(name.endswith(PRIME) or name + PRIME in seconds for name in in_nets):
        return None
    renamed = {key: replace(layout.axes[key], variable=relation.variables[key[:-1]]) for key in seconds}
    return replace(layout, axes={**layout.axes, **renamed})


def _splits(relation: Relation) -> Iterator[Block]:
    """The first split, and then the others. If that has a long sum over decades, the others break it up."""
    names = set(relation.variables)
    plain = splits(relation, names)
    if first := next(plain, None):
        yield first
        if any(block.is_long_sum and block.is_cramped for block in family_of(first)):
            yield from islice(splits(relation, names, is_choosy=True), _MOST_SPLITS - 1)
        yield from plain


def _distinct(roots: Iterator[Block]) -> Iterator[Block]:
    """Without splits that put the same variables together as an earlier one."""
    seen = set()
    for root in roots:
        own = (
            frozenset(name for name, each in block.variables.items() if not each.is_intermediate)
            for block in family_of(root)
        )
        if (parts := frozenset(own)) not in seen:
            seen.add(parts)
            yield root


def _of_split(brief: Brief, root: Block, later_roots: Iterator[Block]) -> Iterator[Offer]:
    def other_panels() -> Iterator[Offer]:
        for choice in chains.other_choices():
            least_cost = _BEST * brief.ideal_error * handicap_of(choice)
            yield Prospect(least_cost, partial(_of_choice, brief, chains, choice))

    def next_split() -> Iterator[Offer]:
        if later := next(later_roots, None):
            yield from _of_split(brief, later, later_roots)

    chains = Chains(root, brief)
    is_plain_sum = root.functions and not any(block.is_cramped for block in family_of(root))
    yield Prospect(_BEST * brief.ideal_error, other_panels)
    poor_error = (_POOR_SUM if is_plain_sum else _POOR) * brief.ideal_error
    yield Prospect(brief.weighed(poor_error) * handicap_of(chains.first_choice), next_split)
    yield from _of_choice(brief, chains, chains.first_choice)


def _of_choice(brief: Brief, chains: Chains, choice: Choice, roominess: float = 1.0) -> Iterator[Offer]:
    """One choice of panels, on paper turned either way."""
    chain = chains.chain(choice, roominess)
    layout = _with_one_name(chain.layout, brief.relation) if chain else None
    if not chain or not layout:
        return
    name = "grid" if chain.layout.grids else "chain"
    found: list[Candidate] = []
    for is_turned in [chains.is_turned] if brief.problem.orientation else [chains.is_turned, not chains.is_turned]:
        box_mm = brief.page.box_mm(is_turned)
        crowding = max(1.0, ROOMY_GAP_MM * chain.width / box_mm[0])
        if found and crowding > _MOST_CROWDING:
            continue
        chart = AlignmentChart(name, layout.filling(box_mm))
        error = brief.worst_error(chart) * (LEAST_BY_EYE if chart.layout.nets else 1)
        found.append(chart.candidate(brief, is_turned, error, chain.handicap * crowding**_CROWDING_POWER))
    least_cost = min(candidate.least_cost for candidate in found)
    yield Prospect(least_cost, lambda: iter(found if chart.is_true(brief) else ()))
    if roominess == 1 and any(panel and panel.is_slanting for panel in choice):
        yield Prospect(_ROOMIER_HANDICAP * least_cost, partial(_of_choice, brief, chains, choice, _ROOMIER))


def _entangled_error(brief: Brief) -> InputError:
    """The error that names the variables which cannot be split, and values to fix with which the rest can."""
    names = entangled(brief.relation)
    fixed = _values_to_fix(brief, names)
    settings = " ".join(f"{name}={value:g}" for name, value in fixed.items())
    return InputError(
        f"The equation cannot be split into linked charts: {', '.join(names[:-1])} and {names[-1]} are entangled. "
        f"Fixing {'one' if len(fixed) == 1 else 'some'} of them gives a chart: put {settings} in place of the range."
    )


def _values_to_fix(brief: Brief, entangled_names: list[str]) -> dict[str, float]:
    """Fix one input after another, the entangled ones first, until what is left has a chart."""
    asked = brief.problem.relation.variables
    left = brief.relation
    fixed: dict[str, float] = {}
    while True:
        values = {
            name: left.variables[name].round_middle
            for name in (*entangled_names[::-1], *left.inputs)
            if name in left.inputs and asked[name].has_range
        }
        for name, value in values.items():
            if _has_chart(left.fixing(name, value)):
                return {**fixed, name: value}
        name = next(iter(values))
        fixed[name] = values[name]
        left = left.fixing(name, values[name])


def _has_chart(relation: Relation) -> bool:
    return len(relation.variables) <= 3 or split(relation, set(relation.variables)) is not None
