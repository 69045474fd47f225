"""Three curved scales fitted to a smooth relation, by Levenberg-Marquardt.

What is minimised is the error in the result, not the distance from the index line, together with a small share of
the error that a hand would make. So the scales gain nothing by drifting on to each other.
"""

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices, cross, floats, norm, turned_left
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.scales.laws import Basis, ScaleLaw
from nomograms.formula.search.exact import Alignment

_BOX_MM = floats([150.0, 190.0])
# The degree, and the weight of the hand's error against the fit's. The first stage only ranks the starts.
_STAGES = ((7, 0.003), (10, 0.004), (13, 0.001), (16, 0.0003))
_SPREAD = 400
_POWERS = (1, 2, 3, 4, 5, 6)  # beyond the first, of each error
_APART_MM = 30.0
_STEERING = 160  # cases on which the layout is judged


def fitted(relation: Relation) -> Iterator[Alignment]:
    """Ever closer fits, from the three best of several starts."""
    pool = relation.cases(5000)
    count = len(pool[relation.result])
    pool = picked(pool, np.random.default_rng(0).permutation(count))
    signs = {name: np.sign(np.nanmedian(slope)) for name, slope in relation.slopes(picked(pool, slice(200))).items()}
    relative = frozenset(name for name, variable in relation.variables.items() if variable.is_relative)
    starts = []
    for middle in relation.variables:
        left, right = (name for name in relation.variables if name != middle)
        for in_log in dict.fromkeys([relative, relative & {relation.result}, frozenset()]):
            fit = _Fit(relation, (left, right, middle), in_log, *_STAGES[0], picked(pool, slice(_STEERING)))
            starts.append(fit.improved(fit.start(signs[left] == signs[right]), 14))
    for fine in sorted(starts, key=_Fitted.promise)[:3]:
        for degree, hand_mm in _STAGES[1:]:
            coefficients = np.pad(fine.coefficients, ((0, 0), (0, degree + 1 - fine.coefficients.shape[1]), (0, 0)))
            fine = _Fit(relation, fine.fit.names, fine.fit.in_log, degree, hand_mm, pool).refined(coefficients)
            yield fine.alignment()
            if not fine.fit.worst_mm(fine.coefficients) < 150 * hand_mm + 0.03:
                break


@dataclass(frozen=True)
class _Fitted:
    fit: "_Fit"
    coefficients: Floats  # [scale, term, x or y]
    cost: float

    def promise(self) -> float:
        """Lower is better. A scale that has shrunk to a speck fits easily and reads nothing."""
        middle_mm = norm(np.diff(self.fit.outline @ self.coefficients[2], axis=0)).sum()
        return self.cost * max(1.0, 0.3 * _BOX_MM[1] / float(middle_mm)) + 1e-4 * self.fit.worst_mm(
            self.coefficients, 0.9
        )

    def alignment(self) -> Alignment:
        parts = zip(self.fit.names, self.fit.bases, self.coefficients, strict=True)
        return {
            (name,): ScaleLaw((basis,), np.column_stack([own / _BOX_MM, np.eye(len(own))[0]]))
            for name, basis, own in parts
        }


class _Fit:
    """`names` are those of the left, the right and the middle scale."""

    def __init__(
        self,
        relation: Relation,
        names: Sequence[str],
        in_log: Collection[str],
        degree: int,
        hand_mm: float,
        cases: dict[str, Floats],
    ) -> None:
        self.names, self.in_log, self.result, self.hand_mm = names, in_log, names.index(relation.result), hand_mm
        self.is_rough = degree < 8
        variables = [relation.variables[name] for name in names]
        self.bases = [Basis(each.low, each.high, each.name in in_log, degree) for each in variables]
        self.tables = floats([basis.table(cases[name]) for basis, name in zip(self.bases, names, strict=True)])
        rises = []
        for basis, variable in zip(self.bases, variables, strict=True):
            below, above = (
                basis.table(variable.at(variable.share(cases[variable.name]) + step)) for step in (-1e-5, 1e-5)
            )
            rises.append((above - below) / 2e-5)
        self.rises = floats(rises)  # per share of the range
        self.lengths, self.power, self.typical_mm = np.ones(self.tables.shape[1]), 0, 1.0  # lengths turn shares into mm
        self.outline = np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, 17), degree)
        self.of_outlines = np.kron(np.eye(3), np.kron(self.outline, np.eye(2)))
        self.smoothing = np.diag(np.tile(np.repeat(1e-3 * hand_mm * np.arange(degree + 1.0) ** 4, 2), 3))

    def start(self, rise_together: bool) -> Floats:
        """Even outer scales, and the straight middle one that suits them best."""
        start = np.zeros((3, self.tables.shape[2], 2))
        start[:, 0], start[:2, 1, 1] = [(0, 0.5), (1, 0.5), (0.5, 0)], (0.5, 0.5 if rise_together else -0.5)
        heights = self.tables[:2] @ start[:2, :, 1:]
        table = np.hstack([self.tables[2, :, :4], heights[0] - heights[1]])
        *start[2, :4, 1], x = np.linalg.lstsq(table, heights[0, :, 0])[0]
        start[2, 0, 0] = np.clip(x, 0.15, 0.85)
        return start * _BOX_MM

    def _terms(self, coefficients: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Points, their opposite sides, their tangents, twice the triangle's area, and its change along each scale."""
        points, tangents = self.tables @ coefficients, self.rises @ coefficients
        opposite = np.roll(points, -2, axis=0) - np.roll(points, -1, axis=0)
        return points, opposite, tangents, cross(opposite[1], opposite[2]), cross(opposite, tangents)

    def errors_mm(self, coefficients: Floats) -> Floats:
        _, _, tangents, area, rates = self._terms(coefficients)
        return floats(area / rates[self.result] * np.hypot(*tangents[self.result].T))

    def worst_mm(self, coefficients: Floats, share: float = 1.0) -> float:
        return float(np.nan_to_num(np.quantile(np.abs(self.errors_mm(coefficients)), share), nan=np.inf))

    def refined(self, coefficients: Floats) -> _Fitted:
        """Least squares in millimetres, then ever higher powers, which lead towards the least worst error.

        Each round takes in the cases that the last one served worst.
        """
        chosen = np.arange(min(len(self.lengths), _SPREAD))
        best = latest = self._on(chosen, coefficients, 0).improved(coefficients, 22)
        for power in _POWERS if 0.015 < self.worst_mm(best.coefficients) < 0.5 else ():
            chosen = np.concatenate([chosen, np.argsort(-np.abs(self.errors_mm(latest.coefficients)))[:160:4]])
            latest = self._on(chosen, latest.coefficients, power).improved(latest.coefficients, 8)
            best = min(best, latest, key=lambda each: self.worst_mm(each.coefficients))
        return _Fitted(self, best.coefficients, best.cost)

    def _on(self, cases: Indices, coefficients: Floats, power: int) -> "_Fit":
        part = copy(self)
        part.tables, part.rises, part.power = self.tables[:, cases], self.rises[:, cases], power
        part.lengths = np.hypot(norm((part.rises @ coefficients)[self.result]), 20) / _BOX_MM[1]
        part.typical_mm = part.worst_mm(coefficients, 0.95) + 1e-9
        return part

    def _residuals(self, coefficients: Floats, pins: Floats, with_slopes: bool) -> tuple[Floats, Floats]:
        _, opposite, tangents, area, rates = self._terms(coefficients)
        size_mm, few, each = _BOX_MM[1], slice(_STEERING), self.hand_mm / min(len(area), _STEERING) ** 0.5
        lever = np.sqrt((opposite**2).sum(axis=(0, 2)))
        # At first the plain distance from the index line is the better guide: it has no poles.
        divisor = lever if self.is_rough else rates[self.result] / size_mm
        # The hand's error counts by its logarithm, so that a few hopeless cases cannot rule the layout.
        softened = rates[:, few] ** 2 + (0.002 * _BOX_MM.prod()) ** 2
        growth, gaps = (size_mm * lever[few]) ** 2 / softened, (opposite[:2, few] ** 2).sum(axis=2) + 1
        weights = (
            self.lengths * np.abs(area / divisor * self.lengths / self.typical_mm) ** self.power / len(area) ** 0.5
        )
        outlines = self.outline @ coefficients
        beyond = self.hand_mm / 2 * (outlines - outlines.clip(-0.02 * _BOX_MM, 1.02 * _BOX_MM)).ravel()
        steering = (
            each * np.log1p(growth / 4),
            each * np.log1p(_APART_MM**2 / gaps),
            beyond,
            outlines[:2, [0, -1]] - pins,
        )
        residuals = np.concatenate(
            [area / divisor * weights, *(part.ravel() for part in steering), self.smoothing @ coefficients.ravel()]
        )
        if not with_slopes:
            return residuals, residuals

        def slopes(pulls: Floats, along: int | None = None) -> Floats:
            """From the slope by each point, or by one scale's tangent, to that by each coefficient."""
            tables = [(self.rises if k == along else self.tables)[k, : pulls.shape[1]] for k in range(3)]
            return np.hstack(
                [
                    (table[..., None] * pull[:, None]).reshape(len(pull), -1)
                    for table, pull in zip(tables, pulls, strict=True)
                ]
            )

        def of_rate(k: int, cases: slice) -> Floats:
            return slopes(
                np.roll(turned_left(floats([opposite[k, cases], tangents[k, cases], -tangents[k, cases]])), k, axis=0),
                k,
            )

        of_lever = slopes((np.roll(opposite, -1, axis=0) - np.roll(opposite, -2, axis=0))[:, few]) / lever[few, None]
        of_divisor = of_lever if self.is_rough else of_rate(self.result, slice(None)) / size_mm
        rows = [
            (slopes(turned_left(opposite)) - (area / divisor)[:, None] * of_divisor)
            * ((1 + self.power) * weights / divisor)[:, None]
        ]
        for k, steepness in enumerate(2 * each * growth / (4 + growth)):
            rows.append(
                steepness[:, None]
                * (of_lever / lever[few, None] - (rates[k, few] / softened[k])[:, None] * of_rate(k, few))
            )
        for k, push in enumerate(
            opposite[:2, few] * (-2 * each * _APART_MM**2 / gaps / (gaps + _APART_MM**2))[..., None]
        ):
            rows.append(slopes(np.roll([0 * push, -push, push], k, axis=0)))
        of_ends = self.of_outlines.reshape(3, len(self.outline), 2, -1)[:2, [0, -1]].reshape(8, -1)
        return residuals, np.vstack(
            [*rows, self.hand_mm / 2 * self.of_outlines * (beyond != 0)[:, None], of_ends, self.smoothing]
        )

    def improved(self, coefficients: Floats, steps: int) -> _Fitted:
        pins, damping = (self.outline @ coefficients)[:2, [0, -1]], 1e-4 if self.is_rough else 1e-6
        residuals, slopes = self._residuals(coefficients, pins, True)
        for _ in range(steps):
            normal, gradient, cost = slopes.T @ slopes, slopes.T @ residuals, residuals @ residuals
            if not np.isfinite(normal).all():
                break
            for _ in range(10):
                trial = coefficients - np.linalg.solve(normal + damping * np.eye(len(normal)), gradient).reshape(
                    coefficients.shape
                )
                trial_residuals = self._residuals(trial, pins, False)[0]
                if trial_residuals @ trial_residuals < cost:
                    break
                damping *= 5
            else:
                break
            coefficients, damping = trial, max(damping / 6, 1e-13)
            residuals, slopes = self._residuals(coefficients, pins, True)
            if residuals @ residuals > 0.9995 * cost:
                break
        return _Fitted(self, coefficients, float(np.nan_to_num(residuals @ residuals, nan=np.inf)))
