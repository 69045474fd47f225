"""What a fit minimises, and its derivatives by the coefficients.

The first group of residuals is the error in the result. It is not the distance from the isopleth, which the scales
could shrink by drifting on to each other. Five more groups steer the layout. Each group has one method for its values
and, next to it, one for its rows of the Jacobian: change the two together.
"""

from functools import cache, cached_property

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, dot, floats, norm, turned_left
from nomograms.formula.search.fitting.model import BOX_MM, HEIGHT_MM, LEFT, RIGHT, Model, outline_terms
from nomograms.formula.search.projective import opposite_sides

LAYOUT_CASES = 160  # the layout is judged on the first so many cases, as a mean needs no more
_LAYOUT = slice(LAYOUT_CASES)
_STARTING_AT = np.array([(0, 1, 2), (2, 0, 1), (1, 2, 0)])  # orders that bring the first of three to each scale
_LEAST_AREA_RATE = 0.002 * BOX_MM.prod()  # keeps a magnification finite where an isopleth grazes its scale
_FAIR_SQUARED_GAIN = 4  # a hand's error may be doubled before that costs much
_APART_MM = 30.0  # room for the numerals between the middle scale and an outer one
_LEAST_SQUARED_GAP = 1  # in mm²; keeps the crowding finite where two scales meet
_OVERHANG = 0.02  # of the box: so far a scale may stray out of it for nothing
_ROUGHNESS_WEIGHT = 1e-3  # slight: it only settles terms that the cases leave free
_ROUGHNESS_POWER = 4  # a Chebyshev term's greatest curvature grows as this power of its degree


class Objective(Struct, frozen=True, dict=True):
    """A sum of squares to minimise. Called with coefficients, it gives the residuals there."""

    model: Model
    hand_mm: float  # the weight of the layout: the error of a hand that is set against the error of the fit
    pinned_ends_mm: Floats  # where the ends of the outer scales are held, as `outer_ends` gives them
    is_rough: bool = False  # if so, the error is the plain distance from the isopleth, which has no poles
    case_weights: Floats | float = 1.0  # turn errors on an even scale of the box's height into those on the real one
    extra_power: int = 0  # errors are raised to 1 + this power before they are squared
    typical_mm: float = 1.0  # the error that the extra power leaves as it is

    def __call__(self, coefficients: Floats) -> "Residuals":
        return Residuals(self, coefficients)

    @cached_property
    def roughness(self) -> Floats:
        """The matrix that weighs each coefficient by how much its term bends."""
        by_term = _ROUGHNESS_WEIGHT * self.hand_mm * np.arange(self.model.degree + 1.0) ** _ROUGHNESS_POWER
        by_coefficient = np.tile(np.repeat(by_term, 2), 3)
        return np.diag(by_coefficient)


def outer_ends(outlines: Floats) -> Floats:
    """Of an array over [scale, point of its outline, …], the part for the ends of the left and the right scale."""
    return outlines[:2, [0, -1]]


class Residuals:
    """An objective's residuals at given coefficients.

    A "pull" is the derivative of something by the place of each scale's point, as [scale, case, x or y].
    """

    def __init__(self, objective: Objective, coefficients: Floats) -> None:
        self._objective = objective
        self._model = objective.model
        self._sides, self._tangents, self._areas, self._area_rates = self._model.triangles(coefficients)
        # The area that a triangle gains when each of its points is set a millimetre off, at random.
        self._levers = np.sqrt(dot(self._sides, self._sides).sum(axis=0))
        self._layout_weight = objective.hand_mm / min(self._model.case_count, LAYOUT_CASES) ** 0.5
        outlines_mm = self._model.outlines_mm(coefficients)
        groups = [
            self._errors(),
            self._magnifications(),
            self._crowding(),
            self._overhangs(outlines_mm),
            outer_ends(outlines_mm) - objective.pinned_ends_mm,  # else the chart could shrink, and its errors with it
            objective.roughness @ coefficients.ravel(),
        ]
        self.values: Floats = np.concatenate([group.ravel() for group in groups])

    def jacobian(self) -> Floats:
        """A row for each residual, and a column for each coefficient."""
        of_levers = self._lever_rows()
        of_outlines = _outline_rows(self._model.degree)
        groups = [
            self._error_rows(of_levers),
            *self._magnification_rows(of_levers),
            *self._crowding_rows(),
            self._overhang_rows(of_outlines),
            outer_ends(of_outlines).reshape(-1, of_outlines.shape[-1]),
            self._objective.roughness,
        ]
        return np.hstack([group.T for group in groups]).T

    def _errors(self) -> Floats:
        """For each case, the error of the fit: its triangle's area, over the area that one millimetre makes."""
        objective = self._objective
        if objective.is_rough:
            self._areas_per_mm = self._levers
        else:
            self._areas_per_mm = self._area_rates[self._model.result_scale] / HEIGHT_MM
        self._errors_mm = self._areas / self._areas_per_mm
        emphasis = np.abs(self._errors_mm * objective.case_weights / objective.typical_mm) ** objective.extra_power
        self._error_weights = objective.case_weights * emphasis / self._model.case_count**0.5
        return floats(self._errors_mm * self._error_weights)

    def _error_rows(self, of_levers: Floats) -> Floats:
        """By the quotient rule, and the power rule for the emphasis."""
        if self._objective.is_rough:
            of_areas_per_mm = of_levers  # a rough fit has none but layout cases
        else:
            of_areas_per_mm = self._area_rate_rows(self._model.result_scale, slice(None)) / HEIGHT_MM
        of_areas = self._rows(turned_left(self._sides))
        factors = (1 + self._objective.extra_power) * self._error_weights / self._areas_per_mm
        return floats((of_areas - self._errors_mm[:, None] * of_areas_per_mm) * factors[:, None])

    def _magnifications(self) -> Floats:
        """For each scale and layout case, how much a hand's error is magnified in reading that scale.

        It counts by its logarithm, so that a few hopeless cases cannot rule the layout.
        """
        self._squared_rates = self._area_rates[:, _LAYOUT] ** 2 + _LEAST_AREA_RATE**2
        self._squared_gains = (HEIGHT_MM * self._levers[_LAYOUT]) ** 2 / self._squared_rates
        return floats(self._layout_weight * np.log1p(self._squared_gains / _FAIR_SQUARED_GAIN))

    def _magnification_rows(self, of_levers: Floats) -> list[Floats]:
        """Through the logarithm of the gain, which is that of the lever less that of the area's rate."""
        per_log_gain = 2 * self._layout_weight * self._squared_gains / (_FAIR_SQUARED_GAIN + self._squared_gains)
        of_log_levers = of_levers / self._levers[_LAYOUT, None]
        rows = []
        for scale in range(3):
            log_per_rate = self._area_rates[scale, _LAYOUT] / self._squared_rates[scale]
            of_log_rates = log_per_rate[:, None] * self._area_rate_rows(scale, _LAYOUT)
            rows.append(per_log_gain[scale][:, None] * (of_log_levers - of_log_rates))
        return rows

    def _crowding(self) -> Floats:
        """For each layout case, how near the middle point is to each outer one: the sides that face those points."""
        self._squared_gaps = norm(self._sides[:2, _LAYOUT]) ** 2 + _LEAST_SQUARED_GAP
        return floats(self._layout_weight * np.log1p(_APART_MM**2 / self._squared_gaps))

    def _crowding_rows(self) -> list[Floats]:
        squared_gaps = self._squared_gaps
        factors = -2 * self._layout_weight * _APART_MM**2 / squared_gaps / (squared_gaps + _APART_MM**2)
        rows = []
        for scale in (LEFT, RIGHT):
            # The side that faces a point runs from the next point to the one after.
            pull = self._sides[scale, _LAYOUT] * factors[scale][:, None]
            rows.append(self._rows(floats([np.zeros_like(pull), -pull, pull])[_STARTING_AT[scale]]))
        return rows

    def _overhangs(self, outlines_mm: Floats) -> Floats:
        """For each point of an outline, how far it lies outside the box."""
        inside_mm = outlines_mm.clip(-_OVERHANG * BOX_MM, (1 + _OVERHANG) * BOX_MM)
        self._overhang_weight = self._objective.hand_mm / 2
        self._overhangs_mm = outlines_mm - inside_mm
        return floats(self._overhang_weight * self._overhangs_mm)

    def _overhang_rows(self, of_outlines: Floats) -> Floats:
        is_outside = self._overhangs_mm != 0
        rows = self._overhang_weight * of_outlines * is_outside[..., None]
        return floats(rows.reshape(is_outside.size, -1))

    def _lever_rows(self) -> Floats:
        """The derivatives of the levers of the layout cases. Each point ends one side and starts another."""
        pulls = -opposite_sides(self._sides[:, _LAYOUT], axis=0)
        return floats(self._rows(pulls) / self._levers[_LAYOUT, None])

    def _area_rate_rows(self, scale: int, cases: slice) -> Floats:
        """The derivatives of cross(side, tangent) for one scale: by its own tangent, and by the other two points."""
        side = self._sides[scale, cases]
        tangent = self._tangents[scale, cases]
        pulls = turned_left(floats([side, tangent, -tangent]))
        return self._rows(pulls[_STARTING_AT[scale]], tangent_of=scale)

    def _rows(self, pulls: Floats, tangent_of: int | None = None) -> Floats:
        """The chain rule from pulls to coefficients. For the scale `tangent_of`, the pull is on its tangent."""
        case_count = pulls.shape[1]
        # The cases come last, as numpy is slow on rows of two numbers.
        columns = np.empty((3, self._model.degree + 1, 2, case_count))
        for scale, pull in enumerate(np.ascontiguousarray(pulls.mT)):
            terms = self._model.slopes_by_term if scale == tangent_of else self._model.by_term
            np.multiply(terms[scale, :, None, :case_count], pull, out=columns[scale])
        return columns.reshape(-1, case_count).T


@cache
def _outline_rows(degree: int) -> Floats:
    """The derivatives of the outlines, as [scale, point, x or y, coefficient]."""
    terms = outline_terms(degree)
    of_one_scale = np.kron(terms, np.eye(2))
    return floats(np.kron(np.eye(3), of_one_scale).reshape(3, len(terms), 2, -1))
