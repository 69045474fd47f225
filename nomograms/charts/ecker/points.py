"""The file of fixed points, and of the directions that were observed from or to them."""

from pathlib import Path

import numpy as np
from msgspec import Struct, field

from nomograms.claims.task import angle_input, length_input
from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.errors import InputError, shortened, warn
from nomograms.geodesy.adjustment import Observations
from nomograms.inputs.quantities import is_bare_number, parse_number, parse_small_angle_arcsec
from nomograms.inputs.records import Row
from nomograms.inputs.rows import Rows, read_rows
from nomograms.inputs.settings import SECONDS, Setting, warn_of_bare_degrees, within

MOST_POINTS = 200
MOST_ROWS = 1000
SAME_PLACE_M = 0.01
_LONGEST_NAME = 60
_TOTALS = ("total", "sum", "summe", "gesamt", "mean", "average", "mittel", "mittelwert")
parse_mean_error = within(parse_small_angle_arcsec, 0.01, 3600, SECONDS)
_COLUMNS = (
    Setting("point", "its name", str),
    length_input("x", "north", aliases=("north", "northing", "Hochwert")),
    length_input("y", "east", aliases=("east", "easting", "Rechtswert")),
    angle_input("outer", "the bearing from the fixed point to the new one"),
    angle_input("inner", "the direction measured at the new point"),
    Setting("weight", "of this row's directions", within(parse_number, 0, 1e6)),
    Setting(
        "sigma",
        "the standard deviation of one pointing",
        parse_mean_error,
        unit=SECONDS,
        aliases=("σ", "sd", "std", "stdev", "std dev", "standard deviation", "mean error"),
    ),
    Setting("set", "names the inner directions that count from one zero", str, aliases=("Satz",)),
)


class Direction(Struct, frozen=True):
    """One observation."""

    point: int
    line: int
    is_inner: bool
    angle_deg: float
    bare_number: float | None  # as it stands in its cell, if that has no unit
    weight: float | None
    sigma_arcsec: float | None
    set_name: str


class FixedPoint(Struct):
    name: str
    line: int  # its first
    place: Floats
    weights: list[float] = field(default_factory=list)  # of its rows
    sigmas_arcsec: dict[bool, list[float]] = field(default_factory=lambda: {False: [], True: []})  # by is_inner

    def precision(self, is_inner: bool, error_arcsec: float) -> float:
        """The weight of one pointing: the mean of (m/σ)² over its rows with such a direction, or else over all."""
        sigmas_arcsec = self.sigmas_arcsec[is_inner] or self.sigmas_arcsec[not is_inner] or [error_arcsec]
        return float(np.mean((error_arcsec / floats(sigmas_arcsec)) ** 2))


class Points(Struct, frozen=True):
    fixed: list[FixedPoint]
    directions: list[Direction]

    @property
    def places(self) -> Floats:
        return floats([point.place for point in self.fixed])

    @property
    def weights(self) -> Floats | None:
        """The file's own plan, if it has one."""
        has_plan = any(point.weights for point in self.fixed)
        return floats([sum(point.weights) for point in self.fixed]) if has_plan else None

    def observations(self, error_arcsec: float) -> Observations:
        """A pointing with the mean error `error_arcsec` has the weight 1."""
        unweighted = 1.0 if self.weights is None else 0.0
        weights = [
            (unweighted if each.weight is None else each.weight)
            * (error_arcsec / (each.sigma_arcsec or error_arcsec)) ** 2
            for each in self.directions
        ]
        return Observations(
            self.places[[each.point for each in self.directions]],
            np.array([each.is_inner for each in self.directions], dtype=bool),
            floats([each.angle_deg for each in self.directions]),
            floats(weights),
            np.unique([each.set_name for each in self.directions], return_inverse=True)[1],
        )


def read_points(path: Path, *, gon: bool, encoding: str | None, decimal: str | None) -> Points:
    table = read_rows(path, _COLUMNS, ["x", "y"], gon=gon, encoding=encoding, decimal=decimal)
    if len(table.rows) > MOST_ROWS:
        raise InputError(f"{path} has more than the limit of {MOST_ROWS} rows. Keep the points that can be seen.")
    name_index = _name_index(table)
    points = Points([], [])
    for row in table.rows:
        name = "" if name_index is None else " ".join(row.cell(name_index).split())[:_LONGEST_NAME]
        try:
            _add_row(points, table, row, name)
        except InputError as error:
            raise InputError(f"{path}, line {row.line}: {error}") from None
    if len(points.fixed) > MOST_POINTS:
        raise InputError(f"{path} has more than the limit of {MOST_POINTS} points. Keep those that can be seen.")
    _warn_of_unused(table, points, name_index)
    warn_of_bare_degrees(_COLUMNS, table.bare_angles(), {"gon": gon})
    return points


def _name_index(table: Rows) -> int | None:
    """Without a column `point`, a first column that is no input holds the names."""
    if "point" in table.columns:
        return table.columns["point"].index
    return None if any(column.index == 0 for column in table.columns.values()) else 0


def _add_row(points: Points, table: Rows, row: Row, name: str) -> None:
    if name.casefold().rstrip(":") in _TOTALS and row is table.rows[-1]:
        raise InputError(f"{shortened(name)} looks like a sum of the rows, not a point. Remove it, or rename it.")
    values = table.values_of(row)
    index = _point_index(points.fixed, name, row.line, values)
    point = points.fixed[index]
    kinds = [kind for kind in ("outer", "inner") if kind in values]
    if "weight" in values:
        point.weights.append(values["weight"])
    if "sigma" in values:
        for kind in kinds or ("outer", "inner"):
            point.sigmas_arcsec[kind == "inner"].append(values["sigma"])
    for kind in kinds:
        cell = table.cell(row, kind)
        direction = Direction(
            point=index,
            line=row.line,
            is_inner=kind == "inner",
            angle_deg=values[kind],
            bare_number=parse_number(cell) if is_bare_number(cell) else None,
            weight=values.get("weight"),
            sigma_arcsec=values.get("sigma"),
            set_name=values.get("set") or _last_set_name(points),
        )
        points.directions.append(direction)


def _last_set_name(points: Points) -> str:
    """A field book names a set on its first row only."""
    return points.directions[-1].set_name if points.directions else ""


def _point_index(fixed: list[FixedPoint], name: str, line: int, values: dict[str, float]) -> int:
    """Of the point that a row is about, which is added if it is new. A further row may leave out x and y."""
    named = next((index for index, point in enumerate(fixed) if name and point.name == name), None)
    missing = [axis for axis in ("x", "y") if axis not in values]
    if named is not None and len(missing) == 2:
        return named
    if missing:
        raise InputError(f"{missing[0]} is empty. Fill it in.")
    place = floats([values["x"], values["y"]])
    is_there = norm(floats([point.place for point in fixed]).reshape(-1, 2) - place) < SAME_PLACE_M
    there = int(is_there.argmax()) if is_there.any() else None
    if named is not None and named != there:
        raise InputError(
            f"The point {shortened(name)} has other coordinates on line {fixed[named].line}. Correct or rename one."
        )
    if there is None:
        fixed.append(FixedPoint(name or str(len(fixed) + 1), line, place))
        return len(fixed) - 1
    if name and named is None:
        raise InputError(
            f"The points {shortened(fixed[there].name)} and {shortened(name)}, on lines {fixed[there].line} and "
            f"{line}, coincide. Correct one, or give both one name if they are one point."
        )
    return there


def _warn_of_unused(table: Rows, points: Points, name_index: int | None) -> None:
    lacking = [name for name in ("outer", "inner", "weight", "sigma") if name not in table.columns]
    if lacking and (unused := table.unused_numbers(besides=[] if name_index is None else [name_index])):
        warn(
            f"{table.path}: the numbers under {', '.join(unused)} are not used. If they are "
            f"{' or '.join(lacking)}, head them so."
        )
    if points.weights is not None and (lines := [each.line for each in points.directions if each.weight is None]):
        warn(f"{table.path}: the direction on line {lines[0]} has no weight, so it is left out. Give it one.")
