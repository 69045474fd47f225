"""A working told step by step, for its first case. Each step has the pose in which it leaves the rule."""

import math

from nomograms.charts.slide_rule import sentences
from nomograms.charts.slide_rule.routes import Route
from nomograms.charts.slide_rule.scales import EVEN_NAMES, LOG_LOG_NAMES
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.working import Place, Working
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.slide_rule.view import Pose
from nomograms.language import number

_GIVEN_FIGURES = 6
_PLAIN_POWERS = range(-6, 9)  # of ten; beyond them a number takes an exponent
_NOTHING = 1e-12


def given_text(value: float) -> str:
    return number(value, f".{_GIVEN_FIGURES}g")


def reading_text(value: float, is_near_one: bool = False) -> str:
    """As finely as a rule is read: to three figures, or four after a leading 1.

    With `is_near_one` the figures count from 1, as on a log-log scale.
    """
    size = min(abs(value), abs(value - 1)) if is_near_one else abs(value)
    if size < _NOTHING:
        return number(round(value), "d")
    power = math.floor(math.log10(size / 2))
    if power not in _PLAIN_POWERS:
        return number(value, ".3g")
    return number(round(value, 2 - power), f".{max(0, 2 - power)}f")


def text_on(scale: str, value: float) -> str:
    """A value as finely as this scale is read."""
    return number(value, "z.3f") if scale in EVEN_NAMES else reading_text(value, scale in LOG_LOG_NAMES)


def product_steps(shape: Shape, working: Working, x: Floats, y: Floats) -> list[Step]:
    first, second = working.first, working.second
    assert second
    return [
        Step(sentences.index_to(_index(shape, working), *_named(first)), pose=_pose(working, first, None)),
        Step(sentences.cursor_to(*_named(second)), pose=_pose(working, second, second)),
        _under_cursor(working),
        _by_estimate(f"{given_text(x[0])} × {_operand(y[0])}", working),
    ]


def quotient_steps(shape: Shape, working: Working, x: Floats, y: Floats) -> list[Step]:
    first, second, read = working.first, working.second, working.read
    assert second
    reading = sentences.read_at_index(_index(shape, working), reading_text(read.values[0]), read.scales[0])
    return [
        _cursor_to_first(first),
        Step(sentences.value_under_cursor(*_named(second)), pose=_pose(working, second, first)),
        Step(reading, pose=_pose(working, read, first)),
        _by_estimate(f"{given_text(x[0])} ÷ {_operand(y[0])}", working),
    ]


def power_steps(shape: Shape, working: Working, _x: Floats, _y: Floats) -> list[Step]:
    first, second = working.first, working.second
    assert second
    at_index = Place(second.scales, first.values, first.place_mm)
    return [
        _cursor_to_first(first),
        Step(sentences.index_under_cursor(_index(shape, working)), pose=_pose(working, at_index, first)),
        Step(sentences.cursor_to(*_named(second)), pose=_pose(working, second, second)),
        Step(sentences.result_lies_on(working.read.scales[0])),
        _under_cursor(working),
    ]


def route_steps(route: Route, working: Working, given: Floats) -> list[Step]:
    steps = []
    if route.way.is_approximate:
        steps.append(Step(sentences.small_angle()))
    if route.needs_closing:
        steps.append(Step(sentences.closing(route.shape), pose=Pose(0.0, (math.nan,), 0.0, route.shape.pair[1])))
    setting = sentences.cursor_to(given_text(route.numeral(given)[0]), route.start_name)
    steps.append(Step(setting, pose=_pose(working, working.first, working.first, route.way.start_row)))
    if route.end.name in LOG_LOG_NAMES:
        steps.append(Step(sentences.result_lies_on(route.end.name)))
    steps.append(_under_cursor(working))
    task = route.operation.symbol.format(route.with_unit(_operand(given[0])))
    if route.end.decades:
        steps.append(_by_estimate(task, working))
    elif carried := route.carried(given)[0]:
        result = text_on(route.end.name, working.result[0])
        steps.append(Step(sentences.adding(given_text(round(carried, 3)), task, result)))
    return steps


def _operand(value: float) -> str:
    return f"({given_text(value)})" if value < 0 else given_text(value)


def _named(place: Place) -> tuple[str, str]:
    """Its value and its scale."""
    return given_text(place.values[0]), place.scales[0]


def _index(shape: Shape, working: Working) -> str:
    assert working.index is not None
    return sentences.index(shape, number(working.index[0]))


def _pose(working: Working, at: Place, cursor: Place | None, row: int = 0) -> Pose:
    cursor_mm = float(cursor.place_mm[0]) if cursor else math.nan
    return Pose(float(working.slide_mm[0]), (cursor_mm,), float(at.place_mm[0]), at.scales[0], row)


def _cursor_to_first(first: Place) -> Step:
    """The slide has not been moved yet."""
    place_mm = float(first.place_mm[0])
    return Step(sentences.cursor_to(*_named(first)), pose=Pose(0.0, (place_mm,), place_mm, first.scales[0]))


def _under_cursor(working: Working) -> Step:
    read = working.read
    scale = read.scales[0]
    return Step(sentences.read_at_cursor(text_on(scale, read.values[0]), scale), pose=_pose(working, read, read))


def _by_estimate(task: str, working: Working) -> Step:
    return Step(sentences.decimal_point(task, reading_text(working.result[0])))
