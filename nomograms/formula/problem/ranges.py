"""Where an equation has answers: the range that was left out, the ranges that can be reached, and poles and gaps."""

import numpy as np

from nomograms.claims.hand import spread
from nomograms.drawing.geometry.plane import Floats, floats, median
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation, case_text, picked
from nomograms.formula.problem.variables import check_range
from nomograms.formula.syntax.expression import Values

_POWERS = 10 ** np.concatenate([np.arange(-60, -6, 1.0), np.arange(-6, 6, 0.125), np.arange(6, 61, 1.0)]) * 1.0137
_ANYWHERE = np.concatenate([-_POWERS[::-1], [0], _POWERS])


def derive_ranges(relation: Relation) -> Relation:
    """With every variable's range as far as the equation reaches."""
    _check_gaps(relation)
    for name in [name for name, variable in relation.variables.items() if not variable.has_range]:
        relation = relation.with_range(name, *_Derivation(relation, name).ends())
    cases = relation.cases(600)
    if len(cases[relation.result]) < 12:
        raise InputError(_no_answer(relation))
    for name, slope in relation.slopes(cases).items():
        if not (np.abs(slope) > 0).any():
            raise InputError(
                f"The equation does not depend on {name} within these ranges. Take it out, or check the ranges."
            )
    return _trimmed(relation, cases)


def _check_gaps(relation: Relation) -> None:
    """Refuse a stretch of one range in which the equation has no value, whatever the other variables are."""
    ranged = [name for name, variable in relation.variables.items() if variable.has_range]
    anywhere = {  # just off round values, so that a pole is not taken for an overflow; poles are named later
        name: relation.variables[name].at(1e-6 + 0.99999 * relation.variables[name].share(values))
        for name, values in relation.spread_over(ranged, 48).items()
    }
    count = len(anywhere[ranged[0]])
    probes = np.resize([0.37, 2.9, -0.61, 1e-3, 1e3, -47, 0.9], count)
    anywhere |= {name: probes for name in relation.variables if name not in ranged}
    for name in ranged:
        values = relation.variables[name].at(np.linspace(0.001, 0.999, 200))
        table = np.broadcast_to(relation.residual({**anywhere, name: values[:, None]}), (len(values), count))
        overflows = np.isinf(table) & (np.abs(probes) < 1) & (probes > 0.1)  # a far probe may overflow by itself
        if overflows.mean() > 0.006:
            row, column = np.argwhere(overflows)[0]
            where = case_text(
                {**{other: anywhere[other] for other in ranged}, name: np.full(count, values[row])}, column
            )
            raise InputError(
                f"At {where} the equation's numbers are too large to compute. Check its powers, or narrow the ranges."
            )
        if (gap := np.isnan(table).all(axis=1)).any():
            low, high = (f"{value:z.3g}" for value in values[gap][[0, -1]])
            raise InputError(
                f"The equation has no value for {name} from about {low} to {high}: it takes a root or a logarithm of a "
                f"negative number, or the like. Narrow the range of {name}."
            )


class _Derivation:
    def __init__(self, relation: Relation, name: str) -> None:
        self.relation, self.name = relation, name
        self.others = [other for other in relation.variables if other != name]
        self.shares = floats(spread(300, *[(0, 1)] * len(self.others))).T
        known = self._at(self.shares)
        roots, self.nodes = relation.solve(name, known, _ANYWHERE), _ANYWHERE
        if roots.shape[1] > 1 and np.isfinite(roots[:, 1]).any():
            self.nodes = _ANYWHERE[_ANYWHERE >= 0]  # of c² = a² + b², the positive root is meant
            positive = relation.solve(name, known, self.nodes)
            if np.isfinite(positive[:, 1]).any() or np.isnan(positive[:, 0]).all():
                roots = positive if np.isfinite(positive[:, 1]).any() else roots
                case = int(np.isfinite(roots[:, 1]).argmax())
                raise InputError(
                    f"At {case_text(known, case)} the equation has more than one root: {name} = {roots[case, 0]:.4g} "
                    f"and {roots[case, 1]:.4g}. Give {name} a range that holds the root or roots you want."
                )
            roots = positive
        self.values = roots[:, 0]

    def ends(self) -> tuple[float, float]:
        if np.isnan(self.values).all():
            raise InputError(
                f"No value of {self.name} satisfies the equation within these ranges. Check its signs and the ranges."
            )
        low, high = self._extreme(-1), self._extreme(1)
        if high - low <= 1e-12 * max(-low, high):
            raise InputError(
                f"{self.name} is {low:z.6g} all over these ranges, so there is nothing to draw. Check the equation."
            )
        low, high = (
            0.0 if abs(end) < 1e-13 * (high - low) and not self._is_steady(end) else end for end in (low, high)
        )
        try:
            check_range(low, high)
        except InputError as error:
            raise InputError(f"{self.name}, as it follows from the others: {error}") from None
        return low, high

    def _is_steady(self, end: float) -> bool:
        """Whether a tiny end is a true value, as on a scale of many decades, and not a zero with rounding in it."""
        return bool(np.nanmin(np.abs(self.values[: -(2 ** len(self.others))])) < 1e4 * abs(end))

    def _at(self, shares: Floats) -> dict[str, Floats]:
        return {
            name: self.relation.variables[name].at(column) for name, column in zip(self.others, shares.T, strict=True)
        }

    def _around(self, centre: Floats, radius: float) -> tuple[Floats, Floats]:
        shares = (centre + radius * (2 * self.shares[-80:] - 1)).clip(0, 1)
        return shares, self.relation.solve(self.name, self._at(shares), self.nodes)[:, 0]

    def _extreme(self, sign: int) -> float:
        """Found by closing in on it."""
        first = int(np.nanargmax(sign * self.values))
        centre, best = self.shares[first], self.values[first]
        for step in range(26):
            shares, values = self._around(centre, 0.1 * 0.4**step)
            if np.isinf(best) or (step == 1 and best == self.values[first] and (centre % 1 == 0).all()):
                break
            if (sign * values > sign * best).any():
                centre, best = shares[np.nanargmax(sign * values)], values[np.nanargmax(sign * values)]
        nearby = np.abs(self._around(centre, 1e-3)[1])
        if np.isinf(best) or (
            abs(best) > 300 * np.nanmin([*nearby[nearby > 0], np.inf]) > 0
            and abs(best) > 10 * median(np.abs(self.values))
        ):
            where = case_text(self._at(centre[None].round(6)), 0)
            raise InputError(
                f"{self.name} has a pole: it grows without bound near {where}. "
                f"Keep the ranges clear of that place, or give {self.name} a range."
            )
        # Where it closes in on zero, as under a square root, zero is meant.
        return 0.0 if abs(best) < 0.03 * abs(self.values[first]) else float(best)


def _no_answer(relation: Relation) -> str:
    name, variable = relation.result, relation.variables[relation.result]
    try:
        low, high = _Derivation(relation, name).ends()
    except InputError:
        return "Hardly any values within these ranges satisfy the equation. Check its signs and the ranges."
    return (
        f"{name} runs from {low:.4g} to {high:.4g}, which hardly meets its range {variable.low:g}..{variable.high:g}. "
        "Correct that range, or leave it out."
    )


def _trimmed(relation: Relation, cases: Values) -> Relation:
    """A scale is not drawn where no straightedge can reach it."""
    for name, variable in relation.variables.items():
        shares = variable.share(cases[name])
        if shares.min() < 1e-6 and shares.max() > 1 - 1e-6:
            continue
        more = relation.completed(
            name, relation.spread_over([other for other in relation.variables if other != name], 1500)
        )
        shares = np.concatenate([shares, variable.share(more[name])])
        low, high = variable.at(
            floats([shares.min() * (shares.min() > 0.004), shares.max() if shares.max() < 0.996 else 1])
        )
        if high - low < 1e-6 * max(-low, high):
            raise InputError(f"The equation holds only at {name} = {low:.6g}, whatever the others are. Check it.")
        relation = relation.with_range(name, float(low), float(high))
    return relation


def root_counts(relation: Relation, name: str) -> tuple[int, int]:
    """The fewest and the most values that a variable takes, over the ranges of the others."""
    known = picked(
        relation.spread_over([other for other in relation.variables if other != name], 200, to_edges=False), slice(200)
    )
    counts = np.isfinite(relation.solve(name, known)).sum(axis=1)
    return int(counts.min()), int(counts.max())
