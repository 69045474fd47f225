"""Deriving the range that a user left out from the ranges of the other variables."""

import numpy as np

from nomograms.claims.hand import spread
from nomograms.drawing.geometry.plane import Floats, floats, median
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation, case_text
from nomograms.formula.problem.typed_range import check_range
from nomograms.formula.syntax.expression import Values

# Nodes between which a root is sought: eight to a decade for everyday sizes, and one beyond.
_EXPONENTS = np.concatenate([np.arange(-60, -6, 1.0), np.arange(-6, 6, 0.125), np.arange(6, 61, 1.0)])
_POWERS = 10**_EXPONENTS * 1.0137  # off round values, where poles like to lie
_ANYWHERE = np.concatenate([-_POWERS[::-1], [0], _POWERS])

_CASES = 300
_CLOSING_CASES = 80  # in each step of closing in on an extreme
_FIRST_RADIUS = 0.1  # of each range: about the distance between the first cases
_SHRINKING = 0.4
_CLOSING_STEPS = 26  # down to a radius of 1e-11
_POLE_RADIUS = 1e-3
_POLE_OVER_NEARBY = 300  # no smooth function grows so much within that radius
_POLE_OVER_MEDIAN = 10  # except beside a zero, where it is still small
_CONSTANT = 1e-12  # of its size: a result that varies less does so by rounding
_ROUNDED_ZERO = 1e-13  # of a range's width
_STEADY_RATIO = 1e4  # a tiny end is a true value if inner cases come within this factor of it
_VANISHING = 0.03  # an extreme that shrinks to this share of its first estimate is on its way to zero


def range_of(relation: Relation, name: str) -> tuple[float, float]:
    """The least and the greatest value that a variable takes over the ranges of the others."""
    return _Derivation(relation, name).ends()


class _Derivation:
    """One variable's values at cases all over the others' ranges, and the search for their extremes."""

    def __init__(self, relation: Relation, name: str) -> None:
        self.relation = relation
        self.name = name
        self.others = relation.others(name)
        self.shares = floats(spread(_CASES, *[(0, 1)] * len(self.others))).T  # the corners come last
        self.nodes = _ANYWHERE
        known = self._at(self.shares)
        roots = relation.solve(name, known, self.nodes)
        if _has_second_root(roots):  # of c² = a² + b², the positive root is meant
            self.nodes = _ANYWHERE[_ANYWHERE >= 0]
            positive = relation.solve(name, known, self.nodes)
            if _has_second_root(positive):
                raise self._ambiguity(known, positive)
            if np.isnan(positive[:, 0]).all():
                raise self._ambiguity(known, roots)
            roots = positive
        self.values = roots[:, 0]

    def _ambiguity(self, known: Values, roots: Floats) -> InputError:
        case = int(np.isfinite(roots[:, 1]).argmax())
        return InputError(
            f"At {case_text(known, case)} the equation has more than one root: {self.name} = {roots[case, 0]:.4g} "
            f"and {roots[case, 1]:.4g}. Give {self.name} a range that holds the root or roots you want."
        )

    def ends(self) -> tuple[float, float]:
        if np.isnan(self.values).all():
            raise InputError(
                f"No value of {self.name} satisfies the equation within these ranges. Check its signs and the ranges."
            )
        low = self._extreme(-1)
        high = self._extreme(1)
        if high - low <= _CONSTANT * max(-low, high):
            raise InputError(
                f"{self.name} is {low:z.6g} all over these ranges, so there is nothing to draw. Check the equation."
            )
        low, high = (0.0 if self._is_rounded_zero(end, high - low) else end for end in (low, high))
        try:
            check_range(low, high)
        except InputError as error:
            raise InputError(f"{self.name}, as it follows from the others: {error}") from None
        return low, high

    def _is_rounded_zero(self, end: float, width: float) -> bool:
        """Whether an end is a zero with rounding in it, and not a true tiny value, as on a scale of many decades."""
        if not abs(end) < _ROUNDED_ZERO * width:
            return False
        corner_count = 2 ** len(self.others)
        least_inside = np.nanmin(np.abs(self.values[:-corner_count]))
        return not least_inside < _STEADY_RATIO * abs(end)

    def _at(self, shares: Floats) -> dict[str, Floats]:
        return {
            name: self.relation.variables[name].at(column) for name, column in zip(self.others, shares.T, strict=True)
        }

    def _around(self, centre: Floats, radius: float) -> tuple[Floats, Floats]:
        """The shares of cases near a centre, and the variable's values there."""
        shares = (centre + radius * (2 * self.shares[-_CLOSING_CASES:] - 1)).clip(0, 1)
        return shares, self.relation.solve(self.name, self._at(shares), self.nodes)[:, 0]

    def _extreme(self, sign: int) -> float:
        """The greatest value for a sign of 1, and the least for −1, by sampling ever closer around the best case."""
        first = int(np.nanargmax(sign * self.values))
        centre = self.shares[first]
        best = self.values[first]
        for step in range(_CLOSING_STEPS):
            shares, values = self._around(centre, _FIRST_RADIUS * _SHRINKING**step)
            stays_in_corner = step == 1 and best == self.values[first] and (centre % 1 == 0).all()
            if np.isinf(best) or stays_in_corner:
                break
            if (sign * values > sign * best).any():
                better = np.nanargmax(sign * values)
                centre = shares[better]
                best = values[better]
        if self._is_pole(centre, best):
            where = case_text(self._at(centre[None].round(6)), 0)
            raise InputError(
                f"{self.name} has a pole: it grows without bound near {where}. "
                f"Keep the ranges clear of that place, or give {self.name} a range."
            )
        # Where it closes in on zero, as under a square root, zero is meant.
        return 0.0 if abs(best) < _VANISHING * abs(self.values[first]) else float(best)

    def _is_pole(self, centre: Floats, extreme: float) -> bool:
        """Whether an extreme towers over both the values near it and the usual ones."""
        _, values = self._around(centre, _POLE_RADIUS)
        if np.isinf(extreme):
            return True
        sizes = np.abs(values)
        least_nearby = sizes[sizes > 0].min(initial=np.inf)
        usual = median(np.abs(self.values))
        return bool(abs(extreme) > _POLE_OVER_NEARBY * least_nearby and abs(extreme) > _POLE_OVER_MEDIAN * usual)


def _has_second_root(roots: Floats) -> bool:
    return bool(np.isfinite(roots[:, 1:]).any())
