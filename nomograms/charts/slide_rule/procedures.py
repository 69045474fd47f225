"""Everything that a rule can work out, carried out on its measured marks and held against the exact result."""

import math

import numpy as np

from nomograms.charts.slide_rule.legibility import DEFINED_LIMIT_MM
from nomograms.charts.slide_rule.operations import DIVIDE, MULTIPLY, POWER
from nomograms.charts.slide_rule.routes import Route, operations_of, routes_of
from nomograms.charts.slide_rule.scales import ScaleKind
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.working import Operator, log_log_scales
from nomograms.claims.claim import Readings
from nomograms.claims.hand import Hand, spread
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.structs import replace

_CASES = 1000
_CASES_ON_A_ROUTE = 200
_LIMIT_MM = 0.05
_NUDGE = 1e-7  # of a value, to find how fast its scale runs there


def readings(shape: Shape, measured: Measured, hand: Hand) -> list[Readings]:
    operator = Operator(shape, shape.measured(measured), hand)
    x, y = (10**each for each in spread(_CASES, (-2, 2), (-2, 2)))
    decade_mm = shape.length_mm / shape.kinds[shape.pair[1]].decades
    taken = [
        _in_percent(MULTIPLY, decade_mm, {"x": x, "y": y}, operator.multiply(x, y).result, x * y),
        _in_percent(DIVIDE, decade_mm, {"x": x, "y": y}, operator.divide(x, y).result, x / y),
    ]
    for operation in operations_of(shape).values():
        exact_routes = (route for route in routes_of(shape, operation) if not route.way.is_approximate)
        taken += [each for route in exact_routes if len((each := _along(operator, route)).exact)]
    return [*taken, *_powers(operator), *shape.fit_readings(measured)]


def _in_percent(name: str, decade_mm: float, inputs: dict[str, Floats], read: Floats, exact: Floats) -> Readings:
    """On a logarithmic scale the error is relative."""
    mm_per_percent = decade_mm / math.log(10) / 100
    return Readings(name, "%", inputs, 100 * read / exact, np.full(len(exact), 100.0), mm_per_percent, _LIMIT_MM)


def _cases(route: Route) -> Floats:
    """Spread along the scale from which it starts. On one that repeats, they run through several powers of ten."""
    (shares,) = spread(_CASES_ON_A_ROUTE, (0, 1))
    values, stations_mm = route.shape.tracks[route.start.name].placed(0, 1).table
    given = floats(np.interp(shares * stations_mm[-1], stations_mm, values))
    if route.start.decades:
        given = np.concatenate([sign * given * 10.0**power for power in route.operation.powers for sign in (1, -1)])
    if route.way.start_row:
        given = route.start.right_angle - given
    return given[route.serves(given)]


def _along(operator: Operator, route: Route) -> Readings:
    given = _cases(route)
    if not len(given):
        return Readings(route.name, "", {}, given, given, 1.0)
    read = operator.follow(route, given).result
    exact = route.operation.exact(given)
    # On a disc, an error is as large as it is on the inner of the two scales.
    length_mm = min(map(route.shape.own_length_mm, (route.start.name, route.end.name)))
    if route.end.decades:
        taken = _in_percent(route.name, length_mm / route.end.decades, {"x": given}, read, exact)
        is_defined = route.start.name in route.shape.specification.definitions
        return replace(taken, limit_mm=DEFINED_LIMIT_MM) if is_defined else taken
    mm_per_unit = length_mm * _share_per_unit(route.end, route.shown(given))
    return Readings(route.name, "", {"x": given}, read, exact, mm_per_unit, _LIMIT_MM)


def _share_per_unit(kind: ScaleKind, values: Floats) -> Floats:
    nudges = _NUDGE * np.where(values == 0, 1, values)
    return floats(np.abs((kind.share(values + nudges) - kind.share(values)) / nudges))


def _powers(operator: Operator) -> list[Readings]:
    """The error is that of the result's logarithm, in per cent, which is what the log-log scales measure."""
    shape = operator.shape
    if not log_log_scales(shape):
        return []
    size, y = (10**each for each in spread(_CASES, (-3, 1), (-1, 1)))
    x = np.exp(np.where(np.arange(len(size)) % 2, size, -size))
    read = operator.power(x, y).result
    x, y, read = (each[np.isfinite(read)] for each in (x, y, read))
    decade_mm = min(map(shape.own_length_mm, ["C", *log_log_scales(shape)]))
    return [_in_percent(POWER, decade_mm, {"x": x, "y": y}, np.log(read), np.log(x**y))]
