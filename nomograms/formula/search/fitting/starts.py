"""Where a fit begins: rough fits of every arrangement of the scales, ranked."""

from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, norm
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.search.fitting.levenberg_marquardt import minimise
from nomograms.formula.search.fitting.model import BOX_MM, LEFT, MIDDLE, RIGHT, Arrangement, Model
from nomograms.formula.search.fitting.residuals import LAYOUT_CASES, Objective, outer_ends
from nomograms.formula.syntax.expression import Values

# A rough fit only ranks its start, so it is small and short. It begins far off, so it is well damped.
_DEGREE = 7
_HAND_MM = 0.003
_STEPS = 14
_DAMPING = 1e-4

_SLOPE_CASES = 200  # for the sign of a median
_MIDDLE_TERMS = 4  # the first middle scale is graduated by a cubic
_MIDDLE_BETWEEN = (0.15, 0.85)  # of the width, so that it starts clear of the outer scales
_SHORTEST_MIDDLE = 0.3  # of the height; a scale that has shrunk to a speck fits easily and reads nothing
_ERROR_SHARE = 0.9  # of the cases: the worst tenth is left to the finer stages
_COST_PER_MM = 1e-4  # brings that error to the size of the cost, which is of the order of _HAND_MM squared


class Start(NamedTuple):
    arrangement: Arrangement
    coefficients: Floats
    badness: float


def ranked_starts(relation: Relation, cases: Values) -> list[Start]:
    """A rough fit for each variable in the middle and each choice of logarithms, the most promising first."""
    slopes = relation.slopes(picked(cases, slice(_SLOPE_CASES)))
    signs = {name: np.sign(np.nanmedian(slope)) for name, slope in slopes.items()}
    relative = frozenset(name for name, variable in relation.variables.items() if variable.is_relative)
    choices_of_logarithms = dict.fromkeys([relative, relative & {relation.result}, frozenset()])
    layout_cases = picked(cases, slice(LAYOUT_CASES))
    starts = []
    for middle in relation.variables:
        left, right = (name for name in relation.variables if name != middle)
        for in_log in choices_of_logarithms:
            arrangement = Arrangement((left, right, middle), in_log)
            model = Model.of(relation, arrangement, _DEGREE, layout_cases)
            guess = _parallel_scales(model, rise_together=signs[left] == signs[right])
            objective = Objective(model, _HAND_MM, outer_ends(model.outlines_mm(guess)), is_rough=True)
            coefficients, cost = minimise(objective, guess, _DAMPING, _STEPS)
            starts.append(Start(arrangement, coefficients, _badness(model, coefficients, cost)))
    return sorted(starts, key=lambda start: start.badness)


def _parallel_scales(model: Model, rise_together: bool) -> Floats:
    """The coefficients of even outer scales at the sides, and of the upright middle one that suits them best."""
    x, y = 0, 1
    coefficients = np.zeros((3, model.degree + 1, 2))
    coefficients[LEFT, 0] = (0, 0.5)
    coefficients[LEFT, 1, y] = 0.5
    coefficients[RIGHT, 0] = (1, 0.5)
    coefficients[RIGHT, 1, y] = 0.5 if rise_together else -0.5
    left_heights, right_heights = model.terms[:MIDDLE] @ coefficients[:MIDDLE, :, y:]
    # On an isopleth, middle height + middle x · (left height − right height) = left height.
    table = np.hstack([model.terms[MIDDLE, :, :_MIDDLE_TERMS], left_heights - right_heights])
    solution = np.linalg.lstsq(table, left_heights[:, 0])[0]
    coefficients[MIDDLE, :_MIDDLE_TERMS, y] = solution[:-1]
    coefficients[MIDDLE, 0, x] = np.clip(solution[-1], *_MIDDLE_BETWEEN)
    return coefficients * BOX_MM


def _badness(model: Model, coefficients: Floats, cost: float) -> float:
    """A rough fit's cost, raised for a short middle scale and for its error in the result."""
    middle_mm = float(norm(np.diff(model.outlines_mm(coefficients[MIDDLE]), axis=0)).sum())
    shortness = max(1.0, _SHORTEST_MIDDLE * BOX_MM[1] / middle_mm)
    return float(cost * shortness + _COST_PER_MM * model.worst_mm(coefficients, _ERROR_SHARE))
