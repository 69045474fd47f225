"""Where each scale of an alignment chart ends, on which side its numerals stand, and where it must give way."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from nomograms.drawing.geometry.plane import Floats, dot, floats, norm, true_runs, turned_left, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.steps import exact
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import STYLE, Axis

_SHORTEST_STRETCH_MM = 14.0


def with_round_ends(axis: Axis, asked: Variable | None, slack_mm: float) -> Axis:
    """An end that was given stays, if a tick can stand on it. Any other moves out to a round value."""
    ends = []
    for end, wanted, way in zip(axis.ends, (asked.low, asked.high) if asked else (math.nan,) * 2, (-1, 1), strict=True):
        if end != wanted and _distance_out_mm(axis, end, wanted) < 8 * slack_mm:
            end = wanted
        found = (
            round_value(axis, end, way, reach_mm)
            for reach_mm in ((0, slack_mm) if end == wanted else (3 + 2 * slack_mm,))
        )
        ends.append(next((value for value in found if value is not None), end))
    return replace(axis, ends=(ends[0], ends[1]))


def round_value(axis: Axis, value: float, way: int, reach_mm: float) -> float | None:
    """The roundest value within reach, upwards or downwards, that has room for a tick beside it."""
    value = float(f"{value:.10g}")
    for step in islice(axis.variable.quantity.steps.downwards(max(map(abs, axis.ends))), 70):
        moved = float(step * (math.ceil if way > 0 else math.floor)(exact(value) / step))
        distance_mm = _distance_out_mm(axis, value, moved)
        # Where a scale closes up, a short way out is a long way in value.
        if distance_mm <= reach_mm and (
            distance_mm < 2 or moved == 0 or abs(moved - value) < 0.15 * (axis.ends[1] - axis.ends[0])
        ):
            inwards = moved + float(step) * (1 if moved - axis.ends[0] < axis.ends[1] - moved else -1) / 2
            if not _distance_out_mm(axis, moved, inwards) < 0.55 * STYLE.gap_mm:
                return moved
    return None


def _distance_out_mm(axis: Axis, start: float, end: float) -> float:
    """Along the scale; infinite if its law has no value on the way, or turns sharply."""
    if start == end:
        return 0.0
    points = axis.law.homogeneous(np.linspace(start, end, 9))
    moves = np.diff(points[:, :2] / points[:, 2:], axis=0)
    is_steady = (
        np.isfinite(moves).all() and not np.ptp(np.sign(points[:, 2])) and (unit(moves) @ unit(moves[0])).min() > 0.85
    )
    return float(norm(moves).sum()) if is_steady else math.inf


def with_sides(axes: Sequence[Axis], obstacles: Floats, pivots: set[str], is_tight: bool) -> list[Axis]:
    """Upright scales choose first, from left to right. A later one is not graduated where it meets an earlier.

    If `is_tight`, only their ticks are kept apart, and the numerals have to find room between them.
    """
    runs = {axis.key: _Run(axis) for axis in axes}
    taken = np.concatenate([obstacles, *(runs[key].places for key in pivots)])
    barred = taken
    placed: dict[str, Axis] = {key: runs[key].axis for key in pivots}
    order = sorted(
        (run for key, run in runs.items() if key not in pivots),
        key=lambda run: (
            np.ptp(run.places[:, 0]) > 0.3 * np.ptp(run.places[:, 1]),
            np.ptp(run.places[:, 0]) > 0.1,
            run.places[:, 0].mean(),
        ),
    )
    middle = np.concatenate([obstacles, *(run.places for run in runs.values())]).mean(axis=0)
    for index, run in enumerate(order):
        others = np.concatenate([taken, *(later.places for later in order[index + 1 :])])
        side = min(run.sides(), key=lambda side: run.crowding(side, others, middle))
        stretches = run.stretches(side, barred, is_tight)
        placed[run.axis.key] = replace(run.axis, side=side, stretches=stretches)
        taken, barred = (
            np.concatenate([points, run.band(side, ticks_only)[run.covered(stretches)].reshape(-1, 2)])
            for points, ticks_only in ((taken, False), (barred, is_tight))
        )
    return [placed[key] for key in (*(run.axis.key for run in order), *sorted(pivots))]


class _Run:
    """A scale as points two millimetres apart."""

    def __init__(self, axis: Axis) -> None:
        self.axis = axis
        values = np.linspace(*axis.ends, 65)
        for _ in range(60):
            if not (wide := norm(np.diff(axis.law(values), axis=0)) > 1.5).any() or len(values) > 5000:
                break
            values = np.sort(np.concatenate([values, ((values[1:] + values[:-1]) / 2)[wide]]))
        line = Polyline(axis.law(values))
        stations_mm = np.linspace(0, line.length_mm, 3 + int(line.length_mm / 2))
        self.values, self.places = np.interp(stations_mm, line.stations_mm, values), line.point_at(stations_mm)
        self.normals = turned_left(unit(np.gradient(self.places, axis=0)))
        numerals = [
            axis.variable.quantity.steps.write(exact(float(f"{value:.2g}")))
            for value in self.values[:: max(1, len(self.values) // 5)]
        ]
        self.numeral_mm = max(map(STYLE.lettering.length_mm, numerals))
        _check_open(axis, self.places, stations_mm)

    def sides(self) -> list[int]:
        if not self.axis.variable.side:
            return [1, -1]
        return [1 if (self.normals[:, 0].mean() < 0) == (self.axis.variable.side == "left") else -1]

    def band(self, side: int, ticks_only: bool = False) -> Floats:
        """For each point, a row of points across its ticks and numerals."""
        depth_mm = 5 + np.abs(self.normals) @ (self.numeral_mm, 2.5)
        depth_mm = np.full_like(depth_mm, STYLE.tick_mm[1]) if ticks_only else depth_mm
        shares = np.linspace(-1 if self.axis.variable.also else 0, 1, 9 if self.axis.variable.also else 5)
        return floats(self.places[:, None] + side * (depth_mm[:, None] * shares)[..., None] * self.normals[:, None])

    def _clearances_mm(self, side: int, others: Floats, ticks_only: bool = False) -> Floats:
        band = self.band(side, ticks_only)
        others = others[((others > band.min(axis=(0, 1)) - 12) & (others < band.max(axis=(0, 1)) + 12)).all(axis=1)]
        squared = (band**2).sum(axis=2)[..., None] + (others**2).sum(axis=1) - 2 * band @ others.T
        clearances_mm = np.sqrt(squared.min(axis=2, initial=144).clip(0))
        # The bare side of a scale may lie close to another, as in adjacent scales.
        return floats(clearances_mm[:, 1:].min(axis=1))

    def crowding(self, side: int, others: Floats, middle: Floats) -> float:
        clearances_mm = self._clearances_mm(side, others)
        outwards = (
            side * (self.normals * (self.places - middle)).sum(axis=1).mean() + 0.1 * side * -self.normals[:, 0].mean()
        )
        # What counts is both the length that is lost and the share of the values.
        shares = self.axis.variable.share(self.values.clip(self.axis.variable.low, self.axis.variable.high))
        weights = (1 / len(shares) + np.abs(np.gradient(shares))) / 2
        return float(30 * weights[clearances_mm < 2].sum() + (12 - clearances_mm).mean() / 12 - 0.1 * np.sign(outwards))

    def stretches(self, side: int, taken: Floats, ticks_only: bool) -> list[tuple[float, float]]:
        is_free = self._clearances_mm(side, taken, ticks_only) > (1.6 if ticks_only else 2.0)
        stretches, free_count = [], 0
        for first, after in true_runs(is_free):
            if 2 * (after - first) < min(_SHORTEST_STRETCH_MM, 2 * len(self.values)):
                continue
            low, high = self.values[[first, after - 1]].tolist()
            inner = (
                round_value(self.axis, low, 1, 4) if first else low,
                round_value(self.axis, high, -1, 4) if after < len(self.values) else high,
            )
            stretches.append((low if inner[0] is None else inner[0], high if inner[1] is None else inner[1]))
            free_count += after - first
        if free_count < 0.7 * len(self.values):
            raise NoRoomError(f"The scale of {self.axis.variable.name} has no room beside the others.")
        return stretches

    def covered(self, stretches: Sequence[tuple[float, float]]) -> np.ndarray:
        return np.asarray(np.any([(self.values >= low) & (self.values <= high) for low, high in stretches], axis=0))


def _check_open(axis: Axis, places: Floats, stations_mm: Floats) -> None:
    apart_mm, along_mm = norm(places[:, None] - places), np.abs(stations_mm[:, None] - stations_mm)
    if not (apart_mm >= 0.6 * np.minimum(along_mm, 20) - 1e-6).all():
        values = axis.variable.at(np.linspace(0, 1, 1000))
        headings = unit(np.diff(axis.law(values), axis=0))
        turn = values[1 + np.nan_to_num(dot(headings[1:], headings[:-1]), nan=1).argmin()]
        raise NoRoomError(
            f"The scale of {axis.variable.name} doubles back on itself near {turn:z.2g}, so its range must end there."
        )
