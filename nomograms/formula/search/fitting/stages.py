"""Refining the best starts in stages, each with more terms and less regard for the layout."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, norm
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.search.exact import Alignment
from nomograms.formula.search.fitting.levenberg_marquardt import minimise
from nomograms.formula.search.fitting.model import HEIGHT_MM, Model
from nomograms.formula.search.fitting.residuals import Objective, outer_ends
from nomograms.formula.search.fitting.starts import ranked_starts


class _Stage(NamedTuple):
    degree: int
    hand_mm: float  # the weight of the layout against the error of the fit

    @property
    def hopeless_mm(self) -> float:
        """The worst error from which later stages will not recover."""
        return _ERROR_PER_HAND_MM * self.hand_mm + _GOAL_MM


_STAGES = (_Stage(10, 0.004), _Stage(13, 0.001), _Stage(16, 0.0003))
_GOAL_MM = 0.03  # the worst error of a fit that is fit to print
_ERROR_PER_HAND_MM = 150  # so much more is put down to the layout's weight, which the next stage lightens
_STARTS_REFINED = 3
_POOL_CASES = 5000  # on which the worst error is sought
_FIRST_CASES = 400  # on which least squares begin: about four for each coefficient
_DAMPING = 1e-6  # light, as each stage begins near its goal
_LEAST_SQUARES_STEPS = 22
_STEPS_PER_POWER = 8
_EXTRA_POWERS = (1, 2, 3, 4, 5, 6)
_CLOSE_ENOUGH_MM = _GOAL_MM / 2  # higher powers are not needed below this
_TOO_FAR_MM = 0.5  # and cannot save a fit above this
_WORST_SERVED = slice(0, 160, 4)  # every fourth of the worst cases, as the very worst are neighbours
_LEAST_SPEED_MM = 20  # per range; errors still count where the result's scale nearly stands still
_TYPICAL_SHARE = 0.95  # higher powers stress the errors of the worst twentieth of the cases
_LEAST_TYPICAL_MM = 1e-9  # it is a divisor


def fitted(relation: Relation) -> Iterator[Alignment]:
    """Ever closer fits of three curved scales in the unit square, from each of the best starts in turn."""
    pool = relation.cases(_POOL_CASES)
    # Shuffled, so that the first few are a fair sample.
    pool = picked(pool, np.random.default_rng(0).permutation(len(pool[relation.result])))
    for start in ranked_starts(relation, pool)[:_STARTS_REFINED]:
        coefficients = start.coefficients
        for stage in _STAGES:
            model = Model.of(relation, start.arrangement, stage.degree, pool)
            new_terms = stage.degree + 1 - coefficients.shape[1]
            coefficients = np.pad(coefficients, ((0, 0), (0, new_terms), (0, 0)))
            coefficients = _refined(model, coefficients, stage.hand_mm)
            yield model.alignment(coefficients)
            if not model.worst_mm(coefficients) < stage.hopeless_mm:
                break


def _refined(model: Model, coefficients: Floats, hand_mm: float) -> Floats:
    """Coefficients with a smaller worst error: by least squares, and then by ever higher powers of the errors.

    Each power takes in the cases that the last one served worst.
    """
    chosen = np.arange(min(model.case_count, _FIRST_CASES))
    latest = _improved(model.on_cases(chosen), coefficients, hand_mm, 0, _LEAST_SQUARES_STEPS)
    if not _CLOSE_ENOUGH_MM < model.worst_mm(latest) < _TOO_FAR_MM:
        return latest
    fits = [latest]
    for extra_power in _EXTRA_POWERS:
        worst_first = np.argsort(-model.errors_mm(latest))
        chosen = np.concatenate([chosen, worst_first[_WORST_SERVED]])
        latest = _improved(model.on_cases(chosen), latest, hand_mm, extra_power, _STEPS_PER_POWER)
        fits.append(latest)
    return min(fits, key=model.worst_mm)


def _improved(model: Model, coefficients: Floats, hand_mm: float, extra_power: int, steps: int) -> Floats:
    """One run of the solver, with errors weighed by how the result's scale is graduated at its start."""
    speeds_mm = norm((model.term_slopes @ coefficients)[model.result_scale])
    objective = Objective(
        model,
        hand_mm,
        pinned_ends_mm=outer_ends(model.outlines_mm(coefficients)),
        case_weights=np.hypot(speeds_mm, _LEAST_SPEED_MM) / HEIGHT_MM,
        extra_power=extra_power,
        typical_mm=model.worst_mm(coefficients, _TYPICAL_SHARE) + _LEAST_TYPICAL_MM,
    )
    return minimise(objective, coefficients, _DAMPING, steps).parameters
