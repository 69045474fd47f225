"""What the general rule's page offers: each operation that its scales allow, and then its free use."""

from collections.abc import Iterator, Sequence

from nomograms.charts.slide_rule import shape_of
from nomograms.charts.slide_rule.circular import Circular
from nomograms.charts.slide_rule.examples import PRODUCT, QUOTIENT, first_case, power_example
from nomograms.charts.slide_rule.page_working import PageOperator
from nomograms.charts.slide_rule.routes import operations_of, routes_of
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.straight import Straight
from nomograms.claims.instruments.disc import AssembledDisc
from nomograms.claims.instruments.procedure import Field, Instruments, Procedure, Refusal, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.slide_rule import AssembledRule
from nomograms.claims.instruments.terms import is_known
from nomograms.claims.instruments.wording import Reading
from nomograms.language import say
from nomograms.structs import replace


def instruments(sheet: MeasuredSheet) -> Instruments:
    shape = shape_of(sheet.settings, sheet.scale_factor)
    rule = _assembled(shape, replace(sheet, measured=shape.with_end_mark(sheet.measured)))
    return rule.instruments(list(_procedures(shape, PageOperator(shape, rule))))


def _assembled(shape: Shape, sheet: MeasuredSheet) -> AssembledRule | AssembledDisc:
    if isinstance(shape, Circular):
        return AssembledDisc(sheet, shape.disc, shape.rows)
    assert isinstance(shape, Straight)
    return AssembledRule(sheet, shape.rule, shape.rows)


def _procedures(shape: Shape, operator: PageOperator) -> Iterator[Procedure]:
    yield _procedure("x × y", _two_numbers(*PRODUCT), operator.multiply())
    yield _procedure("x ÷ y", _two_numbers(*QUOTIENT), operator.divide())
    if example := power_example(shape):
        yield _procedure("xʸ", _two_numbers(*example), operator.power())
    angle_unit = "gon" if shape.specification.angles.in_gon else "°"
    for operation in operations_of(shape).values():
        routes = routes_of(shape, operation)
        if (start := first_case(operation, routes)) is not None:
            x = Field("x", "", angle_unit if operation.takes_angle else "", start)
            unit = angle_unit if routes[0].end.right_angle else ""
            yield _procedure(operation.symbol.format("x"), [x], operator.follow(routes), unit)


def _two_numbers(x: float, y: float) -> list[Field]:
    return [Field("x", "", "", x), Field("y", "", "", y)]


def _procedure(title: str, fields: Sequence[Field], reading: Reading, unit: str = "") -> Procedure:
    off_the_scales = Refusal(
        ~is_known(reading.value), say("That lies off the scales of this rule. Try another number.")
    )
    result = Result("result", "", unit, reading.value, symbol=title)
    return Procedure(title, fields, reading.moves, [result], [off_the_scales])
