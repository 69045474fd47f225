"""A sum of any number of functions as a chain of parallel scales with turning lines between them.

Three upright lines at x₁, x₂, x₃ add their functions if their moduli m obey m₁ (x₂ − x₃) = m₂ (x₃ − x₁) =
m₃ (x₁ − x₂). So the places of the lines settle every length, and order and places are all that is searched for.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices, distinct, floats
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.alignment.sides import breadth_mm
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.laws import Basis, upright
from nomograms.formula.search.exact import samples_of
from nomograms.formula.search.projection_cost import Placing

# The evolution: each round keeps the best trials, and adds changed copies of them.
_FIRST_TRIALS = 2000
_ROUNDS = 45
_KEPT = 25
_COPIES = 400
_FIRST_SCATTER = 0.3  # of the gap between evenly spaced lines
_NUDGED_SHARE = 0.4  # of a copy's lines
_NUDGE = 0.12  # of the chart's width, in the first round
_COOLING = 0.92  # a factor on the nudge for each round
_PLACE_SWAPS = 100  # copies in which two lines change places
_ORDER_SWAPS = 50  # copies in which two inputs change their turns

# A trial's cost is the logarithm of a hand's error, so a cost of 0.1 weighs as much as 10 % more error.
_SHORT_SCALE = 0.38  # of the chart's height; a shorter scale has too few ticks to set
_OFTEN = 0.9  # of two scales' half lengths together: a rise that the steps of a poor case reach
_SHORT_COST = 2.5
_LENGTH_REWARD = 0.15  # all else being equal, longer scales are better
_SHORT_OUTER_COST = 0.3  # a line that two panels share should be as tall as both
_TURNING_GAP_MM = 9.0  # between two turning lines, which have no numerals
_TOO_NARROW_COST = 4.0
_ROOMY = 1.4  # times the gap that ticks and numerals need
_NARROW_COST = 0.15
_CROSSING_COST = 0.1  # if all steps before the last cross the result's scale
_FORBIDDEN_COST = 8.0  # the same, in a second search for a chart without such steps
_CLEAR_STEPS_COST = 0.9  # what that chart may cost more in all
_CLEAR_STEPS_ERROR = 0.28  # and in the hand's error alone: a third
_BACKWARD_COST = 0.02  # for an input that stands left of the one before it
_UNMET_ORDER_COST = 10.0
_INNER_COST = 1.5  # for a scale that should stand at a side, to meet the next panel, and does not


class _Trials(NamedTuple):
    """A row for each trial. Lines are counted with the variables first, in order of use, and then the turning lines."""

    orders: Indices  # which function each variable's line has; the result's comes last
    places: Floats  # of each line, as a share of the width


class _Lines(NamedTuple):
    """A row for each trial, and a column for each line."""

    moduli: Floats  # the length for one unit of its function
    centres: Floats  # the height of its function's middle value
    spans: Floats  # the heights of its lower and its upper end
    variances: Floats  # of the result's function, for unit errors of setting; a column for each step


def parallel_chain(
    functions: Mapping[str, tuple[Basis, Floats]], variables: Mapping[str, Variable], result: str, placing: Placing
) -> AlignmentLayout:
    """The layout for functions that add up to zero."""
    names = sorted(functions, key=lambda name: name == result)
    ends = floats([basis.table(samples_of(basis, 2)) @ own for basis, own in (functions[name] for name in names)])
    search = _Search(ends, [variables[name] for name in names], placing)
    best = search.best()
    lines = search.lines_mm(best)
    x_mm = best.places[0] * placing.box_mm[0]
    axes = []
    for line, index in enumerate(best.orders[0]):
        basis, coefficients = functions[names[index]]
        modulus = lines.moduli[0, line]
        zero_mm = lines.centres[0, line] - modulus * search.middles[index]
        heights = modulus * coefficients + zero_mm * np.eye(len(coefficients))[0]
        axes.append(Axis.over_range(variables[names[index]], upright(basis, x_mm[line], heights)))
    for line in range(len(names), len(x_mm)):
        low_mm, high_mm = lines.spans[0, line]
        law = upright(Basis(0, 1, degree=1), x_mm[line], floats([low_mm + high_mm, high_mm - low_mm]) / 2)
        axes.append(Axis.over_range(Variable(f"{line - len(names) + 1} before {result}", 0, 1), law))
    keys = [axis.key for axis in axes]
    links = [(keys[one], keys[two], keys[three]) for one, two, three in search.links]
    return AlignmentLayout(dict(zip(keys, axes, strict=True)), links, turning_lines=frozenset(keys[len(names) :]))


class _Search:
    def __init__(self, ends: Floats, variables: Sequence[Variable], placing: Placing) -> None:
        """`ends` has each function's values at the two ends of its range."""
        self.middles = ends.mean(axis=1)
        self.halves = np.abs(ends[:, 1] - ends[:, 0]) / 2
        names = [variable.name for variable in variables]
        self.box_mm = placing.box_mm
        self.outer = [names.index(name) for name in placing.outer]
        self.ordered = [names.index(name) for name in placing.order]
        self.breadths_mm = floats([breadth_mm(variable) for variable in variables])
        self.count = len(ends)
        self.line_count = 2 * self.count - 3
        self.in_turn = [*range(self.count, self.line_count), self.count - 1]  # the lines that the steps lead to
        # Each straightedge joins the line that has the sum so far, the next input, and the line for the new sum.
        sums = [0, *self.in_turn]
        self.links = [(sums[step], step + 1, sums[step + 1]) for step in range(self.count - 2)]

    def best(self) -> _Trials:
        """The best trial. No step but the last crosses the result's scale, unless that would cost too much."""
        best = self._evolved(_CROSSING_COST)
        if self._crossings(best.places).any():
            clear = self._evolved(_FORBIDDEN_COST)
            more_cost = self._costs(clear, _CROSSING_COST) - self._costs(best, _CROSSING_COST)
            more_error = self._hand_errors(clear, self._lines(clear)) - self._hand_errors(best, self._lines(best))
            if more_cost < _CLEAR_STEPS_COST and more_error < _CLEAR_STEPS_ERROR:
                best = clear
        return best if self.ordered else best._replace(orders=self._in_equations_order(best.orders[0])[None])

    def _evolved(self, crossing_cost: float) -> _Trials:
        """The one best trial of a seeded evolution, whose steps go from left to right."""
        random = np.random.default_rng(1)
        trials = self._first_trials(random)
        for round_number in range(_ROUNDS):
            orders, places = trials
            places = (places - places.min(axis=1, keepdims=True)) / np.ptp(places, axis=1, keepdims=True)
            if not self.ordered:  # an order that the author gives may leave no way to keep to this
                places[:, self.in_turn] = np.sort(places[:, self.in_turn])
            costs = self._costs(_Trials(orders, places), crossing_cost).round(
                9
            )  # ties must fall alike on every processor
            ranking = np.argsort(costs, kind="stable")
            kept = _Trials(orders[ranking[:_KEPT]], places[ranking[:_KEPT]])
            trials = self._with_copies(kept, _NUDGE * _COOLING**round_number, random)
        return _Trials(trials.orders[:1], trials.places[:1])

    def _first_trials(self, random: "np.random.Generator") -> _Trials:
        inputs = random.random((_FIRST_TRIALS, self.count - 1)).argsort(axis=1)
        orders = np.column_stack([inputs, np.full(_FIRST_TRIALS, self.count - 1)])
        shape = (_FIRST_TRIALS, self.line_count)
        places = random.random(shape).argsort(axis=1) + random.uniform(-_FIRST_SCATTER, _FIRST_SCATTER, shape)
        return _Trials(orders, places)

    def _with_copies(self, kept: _Trials, nudge: float, random: "np.random.Generator") -> _Trials:
        parents = np.concatenate([np.arange(_KEPT), random.choice(_KEPT, _COPIES)])
        orders = kept.orders[parents]
        places = kept.places[parents]
        copies = np.arange(_KEPT, len(parents))
        shape = (_COPIES, self.line_count)
        places[copies] += random.normal(0, nudge, shape) * (random.random(shape) < _NUDGED_SHARE)
        _swap_two(places, copies[:_PLACE_SWAPS], self.line_count, random)
        _swap_two(orders, copies[_PLACE_SWAPS : _PLACE_SWAPS + _ORDER_SWAPS], self.count - 1, random)
        return _Trials(orders, places)

    def _in_equations_order(self, order: Indices) -> Indices:
        """Inputs whose functions have equal ranges could change places, and are used as they are written."""
        order = order.copy()
        halves = self.halves.round(9)
        for half in distinct(halves[:-1]):
            alike = np.flatnonzero((halves[order[:-1]] == half) & ~np.isin(order[:-1], self.outer))
            order[alike] = np.sort(order[alike])
        return order

    def lines_mm(self, trials: _Trials) -> _Lines:
        """The lines, stretched to the height of the box."""
        lines = self._lines(trials)
        bottom = lines.spans.min(axis=(1, 2))[:, None]
        factor = (self.box_mm[1] / np.ptp(lines.spans, axis=(1, 2)))[:, None]
        spans_mm = (lines.spans - bottom[..., None]) * factor[..., None]
        return _Lines(lines.moduli * factor, (lines.centres - bottom) * factor, spans_mm, lines.variances)

    def _lines(self, trials: _Trials) -> _Lines:
        """The lines, for a modulus of 1 on the first."""
        orders, places = trials
        halves = self.halves[orders]
        excess = self.middles[orders].sum(axis=1)  # by which the functions' middle values miss a sum of zero
        moduli = np.ones(places.shape)
        centres = np.zeros(places.shape)
        reaches = np.zeros((*places.shape, 2))  # of each line's function, below and above its middle
        reaches[:, : self.count] = halves[..., None] * (-1, 1)
        variances = np.zeros((len(places), len(self.links)))
        sum_modulus = np.ones(len(places))
        for step, (one, two, three) in enumerate(self.links):
            opposite_gaps = places[:, [two, three, one]] - places[:, [three, one, two]]
            product = sum_modulus * opposite_gaps[:, 0]
            moduli[:, two] = product / opposite_gaps[:, 1]
            moduli[:, three] = product / opposite_gaps[:, 2]
            variances[:, step] = sum_modulus**-2 + moduli[:, two] ** -2 + moduli[:, three] ** -2
            sum_modulus = -moduli[:, three]
            if three < self.count:
                centres[:, three] = product * excess / opposite_gaps[:, 2]
            else:  # a turning line reaches as far as the lines before it and those after it both do
                before = halves[:, : step + 2].sum(axis=1)
                after = halves[:, step + 2 :].sum(axis=1)
                reaches[:, three, 0] = np.maximum(-before, excess - after)
                reaches[:, three, 1] = np.minimum(before, excess + after)
        return _Lines(moduli, centres, np.sort(centres[..., None] + moduli[..., None] * reaches, axis=2), variances)

    def _costs(self, trials: _Trials, crossing_cost: float) -> Floats:
        lines = self._lines(trials)
        height = np.ptp(lines.spans, axis=(1, 2))
        lengths = np.diff(lines.spans, axis=2)[:, : self.count, 0] / height[:, None]
        shortness = _SHORT_COST * np.log(_SHORT_SCALE / lengths).clip(0).sum(axis=1)
        reward = _LENGTH_REWARD * np.log(lengths).sum(axis=1)
        for index in self.outer:
            shortness -= _SHORT_OUTER_COST * np.log(lengths[trials.orders == index])
        costs = self._hand_errors(trials, lines) + shortness - reward + self._crowding(trials) + self._disorder(trials)
        costs += crossing_cost * self._crossings(trials.places)
        return floats(np.nan_to_num(costs, nan=np.inf))

    def _hand_errors(self, trials: _Trials, lines: _Lines) -> Floats:
        """The logarithm of each trial's error, on a chart of unit height."""
        height = np.ptp(lines.spans, axis=(1, 2))
        variances = (lines.variances * self._slants(trials, lines.spans / height[:, None, None])).sum(axis=1)
        return floats(np.log(np.sqrt(variances) * height))

    def _slants(self, trials: _Trials, spans: Floats) -> Floats:
        """For each step, the factor on its variance from a straightedge that is as steep as it often gets."""
        first, second, _ = np.transpose(self.links)
        reaches = np.diff(spans, axis=2)[..., 0] / 2
        middles = spans.mean(axis=2)
        rises = np.abs(middles[:, first] - middles[:, second]) + _OFTEN * np.hypot(
            reaches[:, first], reaches[:, second]
        )
        runs = trials.places[:, first] - trials.places[:, second]
        return floats(1 + (rises * self.box_mm[1] / (runs * self.box_mm[0])) ** 2)

    def _crowding(self, trials: _Trials) -> Floats:
        from_left = np.argsort(trials.places, axis=1)
        gaps_mm = np.diff(np.take_along_axis(trials.places, from_left, axis=1), axis=1) * self.box_mm[0]
        breadths_mm = np.full(trials.places.shape, _TURNING_GAP_MM)
        breadths_mm[:, : self.count] = self.breadths_mm[trials.orders]
        breadths_mm = np.take_along_axis(breadths_mm, from_left, axis=1)
        least_mm = np.maximum(breadths_mm[:, 1:], breadths_mm[:, :-1])
        costs = _TOO_NARROW_COST * np.log(least_mm / gaps_mm).clip(0).sum(axis=1)
        return floats(costs + _NARROW_COST * np.log(_ROOMY * least_mm / gaps_mm).clip(0).sum(axis=1))

    def _crossings(self, places: Floats) -> Floats:
        """The share of the steps before the last whose straightedge crosses the result's scale."""
        result = places[:, self.count - 1, None]
        early = places[:, self.links[:-1]]
        return floats(((early.min(axis=2) < result) & (early.max(axis=2) > result)).mean(axis=1))

    def _disorder(self, trials: _Trials) -> Floats:
        """For scales that are not where the eye, the next panel or the author wants them."""
        places = trials.places
        backward_inputs = (np.diff(places[:, : self.count - 1], axis=1) < 0).sum(axis=1)
        costs = _BACKWARD_COST * backward_inputs
        by_variable = np.take_along_axis(places, np.argsort(trials.orders, axis=1), axis=1)
        for index in self.outer:
            costs += _INNER_COST * ((by_variable[:, index] > 0) & (by_variable[:, index] < 1))
        return floats(costs + _UNMET_ORDER_COST * (np.diff(by_variable[:, self.ordered], axis=1) < 0).sum(axis=1))


def _swap_two(table: np.ndarray, rows: Indices, column_count: int, random: "np.random.Generator") -> None:
    """In each of these rows, swap two of the first columns at random."""
    one, other = random.integers(0, column_count, (2, len(rows)))
    table[rows, one], table[rows, other] = table[rows, other], table[rows, one]
