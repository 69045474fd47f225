"""A sum of any number of functions as a chain of parallel scales with pivot lines between them.

Three upright lines at x₁, x₂, x₃ add their functions if their moduli m obey m₁ (x₂ − x₃) = m₂ (x₃ − x₁) =
m₃ (x₁ − x₂). So the places of the lines settle every length, and order and places are all that is searched for.
"""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices, distinct, floats
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.laws import Basis, upright
from nomograms.formula.search.exact import samples_of

_FIRST_TRIALS, _TRIALS, _KEPT, _ROUNDS = 3000, 500, 25, 45


def parallel_chain(
    functions: Mapping[str, tuple[Basis, Floats]],
    variables: Mapping[str, Variable],
    result: str,
    box_mm: Floats,
    outer: Collection[str],
    pivot_names: Iterator[str],
) -> AlignmentLayout:
    """`outer` scales are best put at the sides."""
    names = sorted(functions, key=lambda name: name == result)
    ends = floats([basis.table(samples_of(basis, 2)) @ own for basis, own in map(functions.__getitem__, names)])
    search = _Search(
        ends.mean(axis=1), np.abs(np.diff(ends, axis=1))[:, 0] / 2, box_mm, [names.index(name) for name in outer]
    )
    order, places = search.best()
    # Scales that could change places are used in the equation's order.
    for half in distinct(search.halves[:-1].round(9)):
        alike = np.flatnonzero(search.halves[order[:-1]].round(9) == half)
        order[alike] = np.sort(order[alike])
    _, moduli, levels, spans = (each[0] for each in search.judged(order[None], places[None]))
    axes, keys = {}, []
    for line, (x, modulus, level, (low, high)) in enumerate(
        zip(places * box_mm[0], moduli, levels, spans, strict=True)
    ):
        if line < len(names):
            name, (basis, own) = names[order[line]], functions[names[order[line]]]
            heights = modulus * own + (level - modulus * search.centres[order[line]]) * np.eye(len(own))[0]
            axis = Axis(name, variables[name], upright(basis, x, heights), (variables[name].low, variables[name].high))
        else:
            name = next(pivot_names)
            axis = Axis(
                name,
                Variable(name, 0, 1),
                upright(Basis(0, 1, degree=1), x, floats([low + high, high - low]) / 2),
                (0, 1),
            )
        axes[name] = axis
        keys.append(name)
    links = [(keys[one], keys[two], keys[three]) for one, two, three in search.links]
    return AlignmentLayout(axes, links, pivots=frozenset(keys[len(names) :]))


class _Search:
    """Lines are counted with the variables first, in the order in which they are used, and then the pivots."""

    def __init__(self, centres: Floats, halves: Floats, box_mm: Floats, outer: list[int]) -> None:
        self.centres, self.halves, self.box_mm, self.outer, self.count = centres, halves, box_mm, outer, len(centres)
        carried = [0, *range(self.count, 2 * self.count - 3), self.count - 1]
        self.links = [(carried[step], step + 1, carried[step + 1]) for step in range(self.count - 2)]

    def best(self) -> tuple[Indices, Floats]:
        """By a seeded evolution."""
        random, lines = np.random.default_rng(1), 2 * self.count - 3
        orders = np.column_stack(
            [random.random((_FIRST_TRIALS, self.count - 1)).argsort(axis=1), np.full(_FIRST_TRIALS, self.count - 1)]
        )
        places = random.random((_FIRST_TRIALS, lines)).argsort(axis=1) + random.uniform(
            -0.3, 0.3, (_FIRST_TRIALS, lines)
        )
        for round_number in range(_ROUNDS):
            places = (places - places.min(axis=1, keepdims=True)) / np.ptp(places, axis=1, keepdims=True)
            kept = np.argsort(self.judged(orders, places)[0], kind="stable")[:_KEPT]
            parents = np.concatenate([kept, random.choice(kept, _TRIALS)])
            orders, places = orders[parents], places[parents]
            rows, shape = np.arange(_KEPT, len(parents)), (_TRIALS, lines)
            places[rows] += random.normal(0, 0.12 * 0.92**round_number, shape) * (random.random(shape) < 0.4)
            for table, width, some in ((places, lines, rows[:100]), (orders, self.count - 1, rows[100:150])):
                one, other = random.integers(0, width, (2, len(some)))
                table[some, one], table[some, other] = table[some, other], table[some, one]
        return orders[0], places[0] if places[0, 0] < places[0, self.count - 1] else 1 - places[0]

    def judged(self, orders: Indices, places: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """For each trial its cost; and for each line its modulus, the height of its centre, and its two ends."""
        centres, halves = self.centres[orders], self.halves[orders]
        moduli, levels, reach = np.ones(places.shape), np.zeros(places.shape), np.zeros((*places.shape, 2))
        reach[:, : self.count] = halves[..., None] * (-1, 1)
        carried, variance, excess = moduli[:, 0].copy(), np.zeros(len(places)), centres.sum(axis=1)
        for step, (one, two, three) in enumerate(self.links):
            weights = places[:, [two, three, one]] - places[:, [three, one, two]]
            product = carried * weights[:, 0]
            moduli[:, two], moduli[:, three] = product / weights[:, 1], product / weights[:, 2]
            variance += carried**-2 + moduli[:, two] ** -2 + moduli[:, three] ** -2
            carried = -moduli[:, three]
            if three < self.count:
                levels[:, three] = product * excess / weights[:, 2]
            else:  # a pivot reaches as far as the lines before it and those after it both do
                before, after = halves[:, : step + 2].sum(axis=1), halves[:, step + 2 :].sum(axis=1)
                reach[:, three] = np.column_stack(
                    [np.maximum(-before, excess - after), np.minimum(before, excess + after)]
                )
        spans = np.sort(levels[..., None] + moduli[..., None] * reach, axis=2)
        low, height = spans.min(axis=(1, 2)), np.ptp(spans, axis=(1, 2))
        lengths = np.diff(spans, axis=2)[:, : self.count, 0] / height[:, None]
        costs = (
            np.log(np.sqrt(variance) * height)
            + 2.5 * np.log(0.38 / lengths).clip(0).sum(axis=1)
            - 0.15 * np.log(lengths).sum(axis=1)
            + self._crowding(orders, places)
        )
        factor = (self.box_mm[1] / height)[:, None]
        return (
            np.nan_to_num(costs, nan=np.inf),
            moduli * factor,
            (levels - low[:, None]) * factor,
            (spans - low[:, None, None]) * factor[..., None],
        )

    def _crowding(self, orders: Indices, places: Floats) -> Floats:
        gaps_mm, even_mm = np.diff(np.sort(places), axis=1) * self.box_mm[0], self.box_mm[0] / (places.shape[1] - 1)
        costs = 1.5 * np.log(min(19, 0.85 * even_mm) / gaps_mm).clip(0).sum(axis=1) + 0.03 * (
            np.log(gaps_mm / even_mm) ** 2
        ).sum(axis=1)
        for index in self.outer:
            own = places[:, : self.count][orders == index]
            costs += 1.5 * (own * (1 - own) > 0)
        return floats(costs)
