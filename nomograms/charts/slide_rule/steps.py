"""A working told step by step, for its first case. Each step has the pose in which it leaves the rule."""

import math

from nomograms.charts.slide_rule.routes import Route
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.working import Setting, Working
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.slide_rule.view import Pose
from nomograms.language import number, say

_GIVEN_FIGURES = 6


def given_text(value: float) -> str:
    return number(value, f".{_GIVEN_FIGURES}g")


def reading_text(value: float, is_near_one: bool = False) -> str:
    """As finely as a rule is read: to three figures, or four after a leading 1.

    With `is_near_one` the figures count from 1, as on a log-log scale.
    """
    size = min(abs(value), abs(value - 1)) if is_near_one else abs(value)
    if size < 1e-12:
        return number(round(value), "d")
    power = math.floor(math.log10(size / 2))
    if not -7 < power < 9:
        return number(value, ".3g")
    return number(round(value, 2 - power), f".{max(0, 2 - power)}f")


def read_on(shape: Shape, scale: str, value: float) -> str:
    if scale in ("L", "Ln"):
        return number(value, "z.3f")
    return reading_text(value, is_near_one=scale.startswith("LL") and scale not in shape.specification.definitions)


def _operand(value: float) -> str:
    return f"({given_text(value)})" if value < 0 else given_text(value)


def _pose(working: Working, at: Setting, cursor: Setting | None, row: int = 0) -> Pose:
    cursor_mm = float(cursor.place_mm[0]) if cursor else math.nan
    return Pose(float(working.slide_mm[0]), (cursor_mm,), float(at.place_mm[0]), at.scales[0], row)


def _named(setting: Setting) -> dict[str, str]:
    return {"value": given_text(setting.values[0]), "scale": setting.scales[0]}


def _cursor_to(value: str, scale: str) -> str:
    return say("Move the cursor to {value} on {scale}.", value=value, scale=scale)


def _under_cursor(shape: Shape, working: Working) -> Step:
    read = working.read
    value = read_on(shape, read.scales[0], read.values[0])
    text = say("Under the cursor read {value} on {scale}.", value=value, scale=read.scales[0])
    return Step(text, pose=_pose(working, read, read))


def _by_estimate(task: str, working: Working) -> Step:
    result = reading_text(working.result[0])
    return Step(say("Place the decimal point by a rough estimate: {task} = {result}.", task=task, result=result))


def _index_text(shape: Shape, working: Working) -> str:
    assert working.index is not None
    return say("the index {value} of {scale}", value=number(working.index[0]), scale=shape.pair[0])


def product_steps(shape: Shape, working: Working, x: Floats, y: Floats) -> list[Step]:
    first, second = working.first, working.second
    assert second
    bringing = say("Bring {index} to {value} on {scale}.", index=_index_text(shape, working), **_named(first))
    return [
        Step(bringing, pose=_pose(working, first, None)),
        Step(_cursor_to(**_named(second)), pose=_pose(working, second, second)),
        _under_cursor(shape, working),
        _by_estimate(f"{given_text(x[0])} × {_operand(y[0])}", working),
    ]


def quotient_steps(shape: Shape, working: Working, x: Floats, y: Floats) -> list[Step]:
    first, second, read = working.first, working.second, working.read
    assert second
    reading = say(
        "At {index} read {value} on {scale}.",
        index=_index_text(shape, working),
        value=reading_text(read.values[0]),
        scale=read.scales[0],
    )
    return [
        _first_with_slide_closed(first),
        Step(say("Bring {value} on {scale} under the cursor.", **_named(second)), pose=_pose(working, second, first)),
        Step(reading, pose=_pose(working, read, first)),
        _by_estimate(f"{given_text(x[0])} ÷ {_operand(y[0])}", working),
    ]


def power_steps(shape: Shape, working: Working, x: Floats, y: Floats) -> list[Step]:
    first, second = working.first, working.second
    assert second
    index = Setting(second.scales, first.values, first.place_mm)
    bringing = say("Bring {index} under the cursor.", index=_index_text(shape, working))
    return [
        _first_with_slide_closed(first),
        Step(bringing, pose=_pose(working, index, first)),
        Step(_cursor_to(**_named(second)), pose=_pose(working, second, second)),
        Step(say("A rough estimate shows that the result lies on {scale}.", scale=working.read.scales[0])),
        _under_cursor(shape, working),
    ]


def _first_with_slide_closed(first: Setting) -> Step:
    place_mm = float(first.place_mm[0])
    return Step(_cursor_to(**_named(first)), pose=Pose(0.0, (place_mm,), place_mm, first.scales[0]))


def route_steps(route: Route, working: Working, given: Floats) -> list[Step]:
    shape = route.shape
    steps = []
    if route.way.is_approximate:
        steps.append(Step(say("For so small an angle, the arc serves as sine and tangent.")))
    if route.needs_closing:
        on_slide, on_body = shape.pair
        closing = say("Bring the 1 of {first} to the 1 of {second}.", first=on_slide, second=on_body)
        steps.append(Step(closing, pose=Pose(0.0, (math.nan,), 0.0, on_body)))
    setting = _cursor_to(given_text(route.numeral(given)[0]), route.start_name)
    steps.append(Step(setting, pose=_pose(working, working.first, working.first, route.way.start_row)))
    steps.append(_under_cursor(shape, working))
    task = route.operation.symbol.format(route.with_unit(_operand(given[0])))
    if route.end.decades:
        return [*steps, _by_estimate(task, working)]
    if carried := route.carried(given)[0]:
        adding = say(
            "Add {carried} for the power of ten: {task} = {result}.",
            carried=number(carried, ".4g" if route.end.name == "L" else ".3f"),
            task=task,
            result=read_on(shape, route.end.name, working.result[0]),
        )
        steps.append(Step(adding))
    return steps
