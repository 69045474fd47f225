"""The file of fixed points."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from nomograms.claims.task import angle_input, length_input
from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.errors import InputError, shortened
from nomograms.geodesy.adjustment import Observations
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.rows import read_rows
from nomograms.inputs.settings import Setting, within

MOST_POINTS = 200
SAME_PLACE_M = 0.01
_COLUMNS = (
    length_input("x", "north"),
    length_input("y", "east"),
    angle_input("outer", "the bearing from the fixed point to the new one"),
    angle_input("inner", "the direction measured at the new point"),
    Setting("weight", "of this point's directions", within(parse_number, 0, 1e6)),
)


@dataclass(frozen=True)
class Points:
    """A direction that was not observed is NaN. Without a column of weights, `weights` is None."""

    names: list[str]
    lines: list[int]
    places: Floats
    outer_deg: Floats
    inner_deg: Floats
    weights: Floats | None

    def observations(self) -> tuple[Observations, list[int]]:
        """The observed directions, and the point of each."""
        table = np.column_stack([self.outer_deg, self.inner_deg])
        point, kind = np.nonzero(np.isfinite(table))
        weights = np.ones(len(point)) if self.weights is None else self.weights[point]
        return Observations(self.places[point], kind == 1, table[point, kind], weights), point.tolist()


def read_points(path: Path) -> Points:
    known = ["point", *(column.name for column in _COLUMNS)]
    table = read_rows(path, known, ["x", "y"])
    if len(table.rows) > MOST_POINTS:
        raise InputError(f"{path} has more than the limit of {MOST_POINTS} points. Keep those that can be seen.")
    name_column = "point" if "point" in table.headings or table.headings[0] in known else table.headings[0]
    names, rows = [], []
    for row in table.rows:
        try:
            cells = table.cells_of(row)
            if missing := [name for name in ("x", "y") if name not in cells]:
                raise InputError(f"{missing[0]} is empty. Fill it in.")
            rows.append(
                [
                    each.read(table.check_number(each.name, cells[each.name])) if each.name in cells else math.nan
                    for each in _COLUMNS
                ]
            )
        except InputError as error:
            raise InputError(f"{path}, line {row.line}: {error}") from None
        names.append(" ".join(cells.get(name_column, str(len(rows))).split())[:60])
    x, y, outer_deg, inner_deg, weights = floats(rows).T
    weighted = None if np.isnan(weights).all() else np.nan_to_num(weights, nan=0.0)
    points = Points(names, [row.line for row in table.rows], np.column_stack([x, y]), outer_deg, inner_deg, weighted)
    _check_distinct(path, points)
    return points


def _check_distinct(path: Path, points: Points) -> None:
    together = np.triu(norm(points.places[:, None] - points.places) < SAME_PLACE_M, 1)
    for first, second in np.argwhere(together)[:1].tolist():
        raise InputError(
            f"{path}: the points {shortened(points.names[first])} and {shortened(points.names[second])}, on lines "
            f"{points.lines[first]} and {points.lines[second]}, coincide. Correct one, or leave it out."
        )
    for name in points.names:
        if points.names.count(name) > 1:
            raise InputError(f"{path} has two points named {shortened(name)}. Rename one.")
