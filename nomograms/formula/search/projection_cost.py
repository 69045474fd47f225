"""How badly an alignment chart would read after a projective transformation.

The cost is the logarithm of the error of a reading, plus penalties for an awkward layout. So a penalty of 0.1 weighs
as much as readings that are a tenth worse, and one of 1 or more all but forbids a layout.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.search.exact import Alignment, Key
from nomograms.formula.search.projective import (
    OUTLINE_POINTS,
    is_folded,
    opposite_sides,
    outline_of,
)
from nomograms.formula.syntax.expression import Values

_CASES = 64  # enough to meet a poor corner, and few enough to judge hundreds of transformations at once
_LAWS = 3  # of one chart
_MEAN_OF_CASES = np.full(_CASES, 1 / _CASES)  # a product with these is quicker than a mean
_MEAN_OF_OUTLINE = np.full(OUTLINE_POINTS, 1 / OUTLINE_POINTS)
_NUDGE = 1e-4  # of a range: the step for the direction and the speed of a scale
_RESULT_WEIGHT = 2  # the result is read most often, so its error counts twice an input's
_WORST_WEIGHT = 0.5
_MOST_MAGNIFIED = 60  # errors level off here, so that a few hopeless cases cannot rule the layout

_SHORTEST_SCALE = 0.38  # of the box's height; a shorter scale has room for too few numerals
_SHORT_SCALE_WEIGHT = 4  # steep: a scale a fifth too short costs about 1
_NUMERALS_ROOM_MM = 18  # for the numerals of two neighbouring scales
_NEAR_POINT_WEIGHT = 0.07  # slight, as the scales of an N-chart meet and still read well
_NEAR_FOLDED_WEIGHT = 0.4  # a folded scale has numerals on both sides, and no bare one to turn to a neighbour
_SOFTENING_MM = 1  # keeps the penalty finite where scales meet
_AMPLE_GAP_MM = 24  # for numerals and headings all along two scales
_AMPLE_GAP_SHARE = 3  # a narrow box is asked for only one such part of its width
_NARROW_GAP_WEIGHT = 0.35  # half the ample gap is as bad as readings a quarter worse
_LEAST_GAP_MM = 3  # any closer, the ticks of two scales run into each other
_OVERLAP_WEIGHT = 4  # steep, as such scales cannot be read at all
_MISPLACED_OUTER_COST = 1.5  # the reader would have to carry a number to the next block of a chain
_SHORT_OUTER_WEIGHT = 0.5  # a line that two blocks share should be as tall as both
_UNMET_WISH_COST = 5
_EVEN_SHARE = 1e-4  # of its length, by which an even scale may be uneven
_IN_LINE_MM = 1e-6  # what rounding may leave of a difference in x


class Placing(NamedTuple):
    """Where a chart is to go, and what is asked of its scales."""

    box_mm: Floats
    outer: Sequence[str] = ()  # these should stand upright at a side, where the next block of a chain joins
    order: Sequence[str] = ()  # of some of the scales, from left to right


class ReadingCost:
    """The cost of any transformation of one chart."""

    def __init__(
        self,
        laws: Alignment,
        variables: Mapping[str, Variable],
        cases: Values,
        result: str,
        placing: Placing,
    ) -> None:
        self.outlines = [outline_of(law, [variables[name] for name in key]) for key, law in laws.items()]
        self.scale_indices = [index for index, key in enumerate(laws) if len(key) == 1]  # the others are grids
        pairs = [(own, other) for own in range(_LAWS) for other in self.scale_indices if own != other]
        self._neighbours = np.array(pairs).T
        are_folded = [is_folded(law, [variables[name] for name in key]) for key, law in laws.items()]
        self._nearness_weights = np.where(are_folded, _NEAR_FOLDED_WEIGHT, _NEAR_POINT_WEIGHT)[self._neighbours[0]]
        self._outer = [index for index, key in enumerate(laws) if len(key) == 1 and key[0] in placing.outer]
        self._box_mm = placing.box_mm
        self._ordered = [list(laws).index((name,)) for name in placing.order if (name,) in laws]
        self._asked_shares = {}  # for each scale whose spacing the author has chosen, where its outline should lie
        for index in self.scale_indices:
            variable = variables[list(laws)[index][0]]
            if variable.axis:
                values = variable.at(np.linspace(0, 1, OUTLINE_POINTS))
                self._asked_shares[index] = Spacing(variable, variable.axis == "log").share(values)

        names = [name for key in laws for name in key]
        self._law_of_variable = [index for index, key in enumerate(laws) for _ in key]
        weights = floats([_RESULT_WEIGHT if name == result else 1 for name in names])
        self._weights = weights / weights.sum()
        self._result = names.index(result)

        chosen = np.linspace(0, len(cases[result]) - 1, _CASES).astype(int)
        shares = {name: variables[name].share(cases[name][chosen]).clip(0, 1 - _NUDGE) for name in names}

        def points_of(key: Key, nudged: str | None = None) -> Floats:
            values = [variables[name].at(shares[name] + (_NUDGE if name == nudged else 0.0)) for name in key]
            return laws[key].homogeneous(*values)

        # An isopleth is the straight line through the three points of one case.
        on_isopleths = [points_of(key) for key in laws]
        nudged_points = [points_of(key, name) for key in laws for name in key]
        # In one array, so that one product transforms them all.
        self._points = np.concatenate([*self.outlines, *on_isopleths, *nudged_points]).T.copy()

    @property
    def has_all_points(self) -> bool:
        """False if a law gives no point for some value: its coordinates there are all zero, or not finite."""
        sizes = np.linalg.norm(np.concatenate(self.outlines), axis=1)
        return bool((np.isfinite(sizes) & (sizes > 0)).all())

    def __call__(self, transformations: Floats) -> Floats:
        """The cost of each matrix, with the chart stretched to fill the box. Infinite if a scale is torn apart.

        As numpy is slow on rows of two numbers, places are kept as [x or y, transformation, law, point].
        """
        columns = transformations.reshape(-1, 3, 3).transpose(2, 0, 1)
        count = columns.shape[1]
        points = (columns.reshape(-1, 3) @ self._points).reshape(3, count, -1)
        outlines_end = _LAWS * OUTLINE_POINTS

        # Where w changes sign, a scale passes through infinity.
        w = points[2, :, :outlines_end].reshape(count, _LAWS, OUTLINE_POINTS)
        is_whole = (w * w[..., :1] > 0).reshape(count, -1).all(axis=1)

        places_mm = points[:2] / points[2]
        places_mm *= self._box_mm[:, None, None] / np.ptp(places_mm[..., :outlines_end], axis=2, keepdims=True)
        outlines_mm = places_mm[..., :outlines_end].reshape(2, count, _LAWS, OUTLINE_POINTS)
        cases_mm = places_mm[..., outlines_end:].reshape(2, count, -1, _CASES)

        costs = (
            self._log_reading_error(cases_mm[:, :, :_LAWS], cases_mm[:, :, _LAWS:])
            + self._short_scale_penalty(outlines_mm)
            + self._crowding_penalty(outlines_mm)
            + self._outer_scale_penalty(outlines_mm)
            + self._wish_penalty(outlines_mm)
        )
        return np.where(is_whole & np.isfinite(costs), costs, np.inf).reshape(transformations.shape[:-2])

    def _log_reading_error(self, isopleths_mm: Floats, nudged_mm: Floats) -> Floats:
        """The logarithm of how much a hand's error is magnified.

        It weighs the mean over all variables with the result's worst cases, which rule a mean of eighth powers.
        An isopleth's three points make a triangle without area. Errors in placing them give it an area in proportion
        to its sides, and a variable is misread by as much as takes that area away again.
        """
        sides_mm = opposite_sides(isopleths_mm, axis=2)
        moves_mm = nudged_mm - isopleths_mm.take(self._law_of_variable, axis=2)
        areas = np.abs(_cross(sides_mm.take(self._law_of_variable, axis=2), moves_mm))
        area_per_mm = np.sqrt(np.einsum("xtlc,xtlc->tc", sides_mm, sides_mm))[:, None]
        # The added term caps the magnification softly.
        gains = 1 / (areas / (area_per_mm * (_NUDGE * self._box_mm[1])) + 1 / _MOST_MAGNIFIED)
        usual = np.log(gains @ _MEAN_OF_CASES) @ self._weights
        worst = np.log(((gains[:, self._result] ** 2) ** 2) ** 2 @ _MEAN_OF_CASES) / 8
        return floats(_WORST_WEIGHT * worst + (1 - _WORST_WEIGHT) * usual)

    def _short_scale_penalty(self, outlines_mm: Floats) -> Floats:
        lengths_mm = _norm(outlines_mm[..., 1:] - outlines_mm[..., :-1]).sum(axis=2)[:, self.scale_indices]
        shortfalls = _shortfall(lengths_mm / self._box_mm[1], _SHORTEST_SCALE)
        return floats(_SHORT_SCALE_WEIGHT * shortfalls.sum(axis=1))

    def _crowding_penalty(self, outlines_mm: Floats) -> Floats:
        """For each scale or grid that comes near the chord of another scale, at one point or all along."""
        ample_gap_mm = min(_AMPLE_GAP_MM, self._box_mm[0] / _AMPLE_GAP_SHARE)
        own, other = self._neighbours
        starts_mm = outlines_mm[..., :1].take(other, axis=2)
        chords_mm = floats(outlines_mm[..., -1:].take(other, axis=2) - starts_mm)
        gaps_mm = np.abs(_cross(chords_mm / _norm(chords_mm), outlines_mm[:, :, own] - starts_mm))
        mean_gaps_mm = gaps_mm @ _MEAN_OF_OUTLINE
        near = self._nearness_weights * _shortfall(gaps_mm.min(axis=2) + _SOFTENING_MM, _NUMERALS_ROOM_MM)
        narrow = _NARROW_GAP_WEIGHT * _shortfall(mean_gaps_mm, ample_gap_mm)
        overlapping = _OVERLAP_WEIGHT * _shortfall(mean_gaps_mm, _LEAST_GAP_MM)
        return floats((near + narrow + overlapping).sum(axis=1))

    def _outer_scale_penalty(self, outlines_mm: Floats) -> Floats | float:
        """For each outer scale that slants, or has parts of the chart on both sides of it."""
        if not self._outer:
            return 0.0
        lows_mm = outlines_mm.min(axis=3)
        highs_mm = outlines_mm.max(axis=3)
        widths_mm, heights_mm = (highs_mm - lows_mm).take(self._outer, axis=2)
        x_mm = outlines_mm[0, :, :, 0].take(self._outer, axis=1)
        on_left_mm = x_mm - lows_mm[0].min(axis=1, keepdims=True)
        on_right_mm = highs_mm[0].max(axis=1, keepdims=True) - x_mm
        is_misplaced = (np.minimum(on_left_mm, on_right_mm) > _IN_LINE_MM) | (widths_mm > _IN_LINE_MM)
        shortness = _SHORT_OUTER_WEIGHT * _shortfall(heights_mm, self._box_mm[1])
        return floats((_MISPLACED_OUTER_COST * is_misplaced + shortness).sum(axis=1))

    def _wish_penalty(self, outlines_mm: Floats) -> Floats:
        """For an order or a spacing that the author did not ask for. A mirror image can be put right afterwards."""
        unmet = np.zeros(outlines_mm.shape[1])
        if len(self._ordered) == _LAWS:
            left_mm, middle_mm, right_mm = outlines_mm[0].mean(axis=2)[:, self._ordered].T
            unmet += (middle_mm - left_mm) * (right_mm - middle_mm) <= 0
        for index, asked in self._asked_shares.items():
            along_mm = _norm(outlines_mm[:, :, index] - outlines_mm[:, :, index, :1])
            unmet += np.abs(along_mm / along_mm[:, -1:] - asked).max(axis=1) > _EVEN_SHARE
        return _UNMET_WISH_COST * unmet


def _shortfall(sizes: Floats, wanted: float) -> Floats:
    """The logarithm of the factor by which each size falls short; zero where it is enough."""
    return floats(np.maximum(np.log(wanted / sizes), 0))


def _cross(first: Floats, second: Floats) -> Floats:
    """Of vectors whose x and y come first."""
    return floats(first[0] * second[1] - first[1] * second[0])


def _norm(vectors: Floats) -> Floats:
    """Of vectors whose x and y come first."""
    return floats(np.sqrt(vectors[0] ** 2 + vectors[1] ** 2))
