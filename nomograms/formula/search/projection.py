"""Choosing among the projections of an alignment chart. All are equally true; they differ in how well they read."""

from collections.abc import Collection, Mapping
from itertools import combinations, product

import numpy as np

from nomograms.drawing.geometry.plane import Floats, cross, floats, norm
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import ScaleLaw, affine
from nomograms.formula.search.exact import Alignment, Key
from nomograms.formula.syntax.expression import Values

_OUTLINE = 25  # points along a scale
_CASES = 48
_NUDGE = 1e-4
_SLANT_COST = 0.22  # upright scales are kept unless slanting ones read better by about this share
_MOVES = np.concatenate([np.zeros((1, 3)), np.eye(3), -np.eye(3)])


def outline_of(law: ScaleLaw, variables: list[Variable]) -> Floats:
    """Homogeneous points along a scale, or over a grid."""
    shares = np.meshgrid(*[np.linspace(0, 1, _OUTLINE if len(variables) == 1 else 5)] * len(variables))
    return law.homogeneous(*(variable.at(share.ravel()) for variable, share in zip(variables, shares, strict=True)))


def is_straight(outline: Floats) -> bool:
    sizes = np.linalg.svd(outline / np.linalg.norm(outline, axis=1, keepdims=True), compute_uv=False)
    return bool(sizes[2] < 1e-7 * sizes[0])


def best_projection(
    laws: Alignment,
    variables: Mapping[str, Variable],
    cases: Values,
    result: str,
    box_mm: Floats,
    outer: Collection[str] = (),
    slant_cost: float = _SLANT_COST,
) -> tuple[float, Alignment] | None:
    """The laws fitted into a box, and their cost: the logarithm of the error of a reading, with penalties.

    Each trial stands two of the scales upright at the sides. It then varies their lengths, their heights, and how
    they lean together. `outer` scales are best left upright at a side.
    """
    judge = _Judge(laws, variables, cases, result, box_mm, outer)
    if not np.isfinite(np.log(np.linalg.norm(np.concatenate(judge.outlines), axis=1))).all():
        return None  # a value at which a law has no point at all
    scales = [index for index, key in enumerate(laws) if len(key) == 1]
    straight = [index for index in scales if is_straight(judge.outlines[index])]
    keys, trials = list(laws), []
    for (first, second), flip in product(combinations(straight if len(straight) > 1 else scales, 2), (1, -1)):
        # Where two scales meet at an end, points further in have to stand for their ends.
        for inset, lean in ((0, 0.0), (0, 0.6), (0, -0.6), (6, 0.3), (6, -0.3)):
            frame = _frame(
                judge.outlines[first][[inset, -1 - inset]], judge.outlines[second][[inset, -1 - inset]][::flip]
            )
            if frame is not None:
                trials.append((frame, lean, slant_cost * bool(lean)))
    if not trials:
        return None
    frames, leans, extras = (floats(column) for column in zip(*trials, strict=True))
    settings, steps = (
        np.column_stack([0 * leans, 0 * leans, leans]),
        np.column_stack([0.5 + 0 * leans, 0.25 + 0 * leans, 0.5 * (leans != 0)]),
    )
    for round_number in range(12):
        tried = settings[:, None] + _MOVES * steps[:, None]
        costs = (
            judge.costs(frames[:, None] @ _adjustments(tried))
            + extras[:, None]
            + 0.03 * (tried[..., :2] != 0).sum(axis=2)
        )
        move = costs.argmin(axis=1)
        settings, steps = tried[np.arange(len(move)), move], steps * np.where(move == 0, 0.5, 1.1)[:, None]
        kept = np.argsort(costs.min(axis=1), kind="stable")[: max(3, 10 - 3 * round_number)]
        frames, extras, settings, steps, cost = frames[kept], extras[kept], settings[kept], steps[kept], costs.min()
    if not np.isfinite(cost):
        return None
    matrix = frames[0] @ _adjustments(settings[0])
    ends = [outline[[0, -1]] @ matrix for outline in judge.outlines]
    (first_x, _), (second_x, _) = (
        (each[:, :2] / each[:, 2:]).mean(axis=0)
        for each in (
            ends[keys.index(key)]
            for key in sorted(keys, key=lambda key: (result in key, list(variables).index(key[0])))[:2]
        )
    )
    rises = [
        np.sign(np.diff(each[:, 1] / each[:, 2])[0]) * (1.5 if result in key else 1)
        for key, each in zip(laws, ends, strict=True)
    ]
    matrix = matrix @ affine(1 if first_x < second_x else -1, 1 if sum(rises) > 0 else -1, 0, 0)  # values rise upwards
    places = np.concatenate(judge.outlines) @ matrix
    low, high = (extreme(places[:, :2] / places[:, 2:], axis=0) for extreme in (np.min, np.max))
    matrix = matrix @ affine(*(box_mm / (high - low)), *(-low * box_mm / (high - low)))
    return float(cost), {key: law.transformed(matrix) for key, law in laws.items()}


def _frame(first: Floats, second: Floats) -> Floats | None:
    """The projection that takes two points to the left side of the unit square and two to the right."""
    given, wanted = np.concatenate([first, second]), floats([(0, 0, 1), (0, 1, 1), (1, 0, 1), (1, 1, 1)])
    given = given / np.linalg.norm(given, axis=1, keepdims=True)
    if min(abs(np.linalg.det(np.delete(given, row, axis=0))) for row in range(4)) < 1e-10:
        return None
    own, other = (np.linalg.solve(corners[:3].T, corners[3])[:, None] * corners[:3] for corners in (given, wanted))
    return floats(np.linalg.solve(own, other))


def _adjustments(settings: Floats) -> Floats:
    """Shorten the right scale, raise it, and lean both together."""
    ratio, rise, lean = np.exp(settings[..., 0]), settings[..., 1], 2 * np.tanh(settings[..., 2])
    zero, one = 0 * ratio, 0 * ratio + 1
    weight = np.stack([ratio - 1, zero, one], axis=-1)
    x = np.stack([ratio, zero, zero], axis=-1) - weight / 2
    y = np.stack([rise * ratio, one, -one / 2], axis=-1)
    return np.stack([x, y, weight + lean[..., None] * y], axis=-1)


class _Judge:
    def __init__(
        self,
        laws: Alignment,
        variables: Mapping[str, Variable],
        cases: Values,
        result: str,
        box_mm: Floats,
        outer: Collection[str],
    ) -> None:
        self.keys: list[Key] = list(laws)
        self.outer = [index for index, key in enumerate(laws) if key[0] in outer and len(key) == 1]
        self.box_mm, every = box_mm, np.linspace(0, len(cases[result]) - 1, _CASES).astype(int)
        self.outlines = [outline_of(law, [variables[name] for name in key]) for key, law in laws.items()]
        shares = {name: variables[name].share(cases[name][every]).clip(0, 1 - _NUDGE) for key in laws for name in key}
        self.owners = [index for index, key in enumerate(laws) for _ in key]
        self.weights = floats([2 if name == result else 1 for name in shares]) / (len(shares) + 1)

        def at(key: Key, nudged: str) -> Floats:
            return laws[key].homogeneous(
                *(variables[name].at(shares[name] + _NUDGE * (name == nudged)) for name in key)
            )

        self.points = np.concatenate(
            [*self.outlines, *(at(key, "") for key in laws), *(at(key, name) for key in laws for name in key)]
        )

    def costs(self, matrices: Floats) -> Floats:
        projected = self.points @ matrices.reshape(-1, 3, 3)
        weights = projected[:, : 3 * _OUTLINE, 2].reshape(-1, 3, _OUTLINE)
        is_finite = (weights * weights[..., :1] > 0).reshape(len(weights), -1).all(axis=1)
        places = projected[..., :2] / projected[..., 2:]
        places *= self.box_mm / np.ptp(places[:, : 3 * _OUTLINE], axis=1, keepdims=True)
        outlines = places[:, : 3 * _OUTLINE].reshape(-1, 3, _OUTLINE, 2)
        cases = places[:, 3 * _OUTLINE :].reshape(len(places), -1, _CASES, 2)
        opposite = np.roll(cases[:, :3], -2, axis=1) - np.roll(cases[:, :3], -1, axis=1)
        rates = np.abs(cross(opposite[:, self.owners], cases[:, 3:] - cases[:, self.owners])) / _NUDGE
        # Shares of a range that are lost for each millimetre by which the three settings err.
        errors = 1 / (rates / np.sqrt((opposite**2).sum(axis=(1, 3)))[:, None] + self.box_mm[1] / 60)
        costs = np.log(errors.mean(axis=2) * self.box_mm[1]) @ self.weights + self._penalties(outlines)
        return np.where(is_finite & np.isfinite(costs), costs, np.inf).reshape(matrices.shape[:-2])

    def _penalties(self, outlines: Floats) -> Floats:
        """For short scales, for scales that hug each other, and for outer ones that are not upright at a side."""
        scales = [index for index, key in enumerate(self.keys) if len(key) == 1]
        lengths = norm(np.diff(outlines[:, scales], axis=2)).sum(axis=2) / self.box_mm[1]
        penalties = 4 * np.log(0.38 / lengths).clip(0).sum(axis=1)
        for own, other in ((own, other) for own in range(3) for other in scales if own != other):
            chord = outlines[:, other, -1:] - outlines[:, other, :1]
            gaps_mm = np.abs(cross(chord, outlines[:, own] - outlines[:, other, :1])) / norm(chord)
            gap_mm = gaps_mm.mean(axis=1)
            penalties += 0.07 * np.log(18 / (gaps_mm.min(axis=1) + 1)).clip(0)
            penalties += 0.35 * np.log(min(24, self.box_mm[0] / 3) / gap_mm).clip(0) + 4 * np.log(3 / gap_mm).clip(0)
        for index in self.outer:
            aside_mm = outlines[..., 0].reshape(len(outlines), -1) - outlines[:, index, :1, 0]
            penalties += 1.5 * (
                (np.minimum(-aside_mm.min(axis=1), aside_mm.max(axis=1)) > 1e-6)
                | (np.ptp(outlines[:, index, :, 0], axis=1) > 1e-6)
            )
        return floats(penalties)
