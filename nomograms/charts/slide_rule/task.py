"""One operation, worked on the measured rule."""

import numpy as np

from nomograms.charts.slide_rule import shape_of
from nomograms.charts.slide_rule.build import purpose_of, title_of
from nomograms.charts.slide_rule.operations import DIVIDE, MULTIPLY, OPERATION_NAMES, POWER, TWO_NUMBERS, Operation
from nomograms.charts.slide_rule.routes import Route, first_serving, operations_of, routes_of
from nomograms.charts.slide_rule.settings import NAME
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.steps import power_steps, product_steps, quotient_steps, route_steps
from nomograms.charts.slide_rule.working import Operator, log_log_scales
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import Output, Task, Values
from nomograms.claims.worked_rule import rule_leaflet
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note
from nomograms.errors import InputError
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import Setting, choose, within

_LARGEST = 1e30
_SMALLEST = 1e-30


def _shape(context: SolveContext) -> Shape:
    sheet = context.chart(NAME)
    return shape_of(sheet.settings, sheet.scale)


def _operation_name(context: SolveContext, shape: Shape) -> str:
    own = shape.specification.definitions
    typed = context.settings["operation"]
    return typed if typed in own else choose("operation", typed, [*own, *OPERATION_NAMES])


def _routes(shape: Shape, operation: Operation) -> list[Route]:
    if routes := routes_of(shape, operation):
        return routes
    way = operation.ways[0]
    raise InputError(
        f"{operation.name} leads from one of {' '.join(way.starts)} to one of {' '.join(way.ends)}, "
        f"and this rule has only {shape.arrangement}. Add what is missing to its scales."
    )


def _exact(context: SolveContext) -> Values:
    shape = _shape(context)
    name = _operation_name(context, shape)
    x, y = context["x"], context["y"]
    if name in TWO_NUMBERS:
        if name == POWER and not log_log_scales(shape):
            raise InputError("A power takes log-log scales on the body. Add them, as in scales=[C] D LL3 LL2 LL1.")
        context.refuse(np.isnan(y), f"The operation {name} takes two numbers. Give y, or another operation.")
        message = "Zero, or a number so near to it, has no place on a logarithmic scale. Give another."
        context.refuse((np.abs(x) < _SMALLEST) | (np.abs(y) < _SMALLEST), message)
        return {"result": TWO_NUMBERS[name](x, y)}
    operation = operations_of(shape)[name]
    routes = _routes(shape, operation)
    context.refuse(np.isfinite(y), f"{name} takes only x. Leave y out.")
    exact = operation.exact(x)
    context.refuse(~np.isfinite(exact), f"There is no {name} of {{:g}}. Check x.", x)
    scales = dict.fromkeys(kind.name for route in routes for kind in (route.start, route.end) if not kind.decades)
    reach = ", ".join("{} runs from {:g} to {:g}".format(each, *map(float, shape.look.ends[each])) for each in scales)
    cure = f": {reach}. Check x, or add a scale that reaches it." if reach else ". Give another x."
    context.refuse(first_serving(routes, x) < 0, f"The {name} of {{:g}} lies off the scales{cure}", x)
    return {"result": exact}


def _work(context: SolveContext) -> Values:
    shape = _shape(context)
    name = _operation_name(context, shape)
    operator = Operator(shape, shape.measured(context.chart(NAME).measured), context.hand)
    x, y = context["x"], context["y"]
    if name not in TWO_NUMBERS:
        return _follow(context, operator, routes_of(shape, operations_of(shape)[name]))
    work, tell = {
        MULTIPLY: (operator.multiply, product_steps),
        DIVIDE: (operator.divide, quotient_steps),
        POWER: (operator.power, power_steps),
    }[name]
    working = work(x, y)
    context.refuse(
        np.isnan(working.result), "x or the result lies off the log-log scales. Check x and y, or add scales."
    )
    if 0 not in context.refusals:
        context.steps.extend(tell(shape, working, x, y))
    return {"result": working.result}


def _follow(context: SolveContext, operator: Operator, routes: list[Route]) -> Values:
    x = context["x"]
    chosen = first_serving(routes, x)
    results = np.full(len(x), np.nan)
    for index, route in enumerate(routes):
        if (own := chosen == index).any():
            working = operator.follow(route, x[own])
            results[own] = working.result
            if own[0]:
                context.steps.extend(route_steps(route, working, x[own]))
    return {"result": results}


def _picture(context: SolveContext, _: Note) -> Leaflet:
    shape = _shape(context)
    title = title_of(shape)
    return rule_leaflet(title, str(shape.arrangement), purpose_of(shape), shape.views(title), context.steps)


def _number_input(name: str, description: str) -> Setting:
    return Setting(name, description, within(parse_number, -_LARGEST, _LARGEST))


TASK = Task(
    NAME,
    "A product, quotient, root, logarithm, sine and so on, on the general slide rule",
    (NAME,),
    (
        _number_input("x", "the first number; an angle is in the unit of the scales"),
        _number_input("y", "the second number, for multiply, divide and power"),
    ),
    (Output("result", "", "of the operation", None),),
    _exact,
    _work,
    optional=("y",),
    options=(
        Setting(
            "operation",
            "or the name of a scale that a layout defines",
            str,
            MULTIPLY,
            limits=", ".join(OPERATION_NAMES),
        ),
    ),
    picture=_picture,
)
