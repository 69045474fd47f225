"""The sentences of a working, which `solve` and the page in a browser share. Their numbers come as texts."""

from nomograms.charts.slide_rule.shape import Shape
from nomograms.language import say


def index(shape: Shape, value: str) -> str:
    return say("the index {value} of {scale}", value=value, scale=shape.pair[0])


def closing(shape: Shape) -> str:
    on_slide, on_body = shape.pair
    return say("Bring the 1 of {first} to the 1 of {second}.", first=on_slide, second=on_body)


def index_to(index: str, value: str, scale: str) -> str:
    return say("Bring {index} to {value} on {scale}.", index=index, value=value, scale=scale)


def index_under_cursor(index: str) -> str:
    return say("Bring {index} under the cursor.", index=index)


def value_under_cursor(value: str, scale: str) -> str:
    return say("Bring {value} on {scale} under the cursor.", value=value, scale=scale)


def cursor_to(value: str, scale: str) -> str:
    return say("Move the cursor to {value} on {scale}.", value=value, scale=scale)


def read_at_cursor(value: str, scale: str) -> str:
    return say("Under the cursor read {value} on {scale}.", value=value, scale=scale)


def read_at_index(index: str, value: str, scale: str) -> str:
    return say("At {index} read {value} on {scale}.", index=index, value=value, scale=scale)


def result_lies_on(scale: str) -> str:
    return say("A rough estimate shows that the result lies on {scale}.", scale=scale)


def decimal_point(task: str, result: str) -> str:
    return say("Place the decimal point by a rough estimate: {task} = {result}.", task=task, result=result)


def adding(carried: str, task: str, result: str) -> str:
    return say("Add {carried} for the power of ten: {task} = {result}.", carried=carried, task=task, result=result)


def small_angle() -> str:
    return say("For so small an angle, the arc serves as sine and tangent.")
