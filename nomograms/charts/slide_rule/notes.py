"""The notes of a general slide rule: how to use the scales that it has, each with an example."""

from collections.abc import Iterator, Sequence

from nomograms.charts.slide_rule import sentences
from nomograms.charts.slide_rule.examples import PRODUCT, QUOTIENT, example_of, power_example
from nomograms.charts.slide_rule.gauge_marks import GAUGE_MARKS
from nomograms.charts.slide_rule.key import product_key
from nomograms.charts.slide_rule.operations import DIVIDE, MULTIPLY, POWER, Operation
from nomograms.charts.slide_rule.routes import Route, operations_of, routes_of
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.steps import given_text, reading_text, text_on
from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.maths.linear import displayed
from nomograms.drawing.page.notes import Note, Paragraph
from nomograms.drawing.text.checked import checked
from nomograms.language import number, say

# Three settings, each of which errs by ln 10 of the share of a decade by which it is out.
_PERCENT_PER_SHARE = 100 * 3**0.5 * 2.3026
_ROOT_FACTORS = {"sqrt": 100, "cbrt": 1000}


def _example(operation: str, **texts: str) -> dict[str, str]:
    return {name: checked(f"example.{name} of {operation}", text) for name, text in texts.items()}


def _of_two(operation: str, x: float, y: float, result: str) -> dict[str, str]:
    return _example(operation, x=given_text(x), y=given_text(y), result=result)


def multiplying(shape: Shape) -> Note:
    names = dict(zip(("slide", "body"), shape.pair, strict=True))
    if shape.specification.is_disc:
        index = say("The index is the 1 of {slide}.", slide=names["slide"])
        product = say("Turn the index to x on {body}. Move the cursor to y on {slide}, and read {body}.", **names)
    else:
        index = say("An index is either end of {slide}.", slide=names["slide"])
        product = say(
            "Bring an index to x on {body}. Move the cursor to y on {slide}, and read {body}. "
            "If y lies past an end of {body}, use the other index.",
            **names,
        )
    quotient = say(
        "Move the cursor to x on {body}. Bring y on {slide} under it, and read {body} at the index.", **names
    )
    (x, y), (dividend, divisor) = PRODUCT, QUOTIENT
    product += " {x} × {y} = {result}".format(**_of_two(MULTIPLY, x, y, reading_text(x * y)))
    quotient += " {x} ÷ {y} = {result}".format(**_of_two(DIVIDE, dividend, divisor, reading_text(dividend / divisor)))
    digits = say("Set only the digits of a number, and place the result's decimal point by a rough estimate.")
    paragraphs: list[Paragraph] = [f"{digits} {index}", ("x × y", product), ("x ÷ y", quotient), *_powers(shape)]
    return Note(say("Multiplying and dividing"), paragraphs, lambda height_mm: product_key(shape.pair, height_mm))


def _powers(shape: Shape) -> list[Paragraph]:
    if not (example := power_example(shape)):
        return []
    x, y = example
    how = say(
        "Move the cursor to x on its LL scale, and bring an index under it. Move the cursor to y on C, and read the "
        "LL scale that a rough estimate points to. For x = {x} and y = {y} that gives {result}.",
        **_of_two(POWER, x, y, reading_text(x**y, is_near_one=True)),
    )
    return [("xʸ", how)]


def other_scales(shape: Shape) -> list[Note]:
    """One note, unless the rule has no other scales."""
    rows = [row for operation in operations_of(shape).values() for row in _row(shape, operation)]
    if not rows:
        return []
    how = say(
        "Move the cursor to the number on the first scale, and read the second. The other way round gives the inverse. "
        "Slanted red numerals run backwards."
    )
    told = (route for each in operations_of(shape).values() for route in _told(routes_of(shape, each)))
    if any(route.needs_closing for route in told):
        how = sentences.closing(shape) + " " + how
    return [Note(say("The other scales"), [how, *rows], runs_on=True)]


def _told(routes: Sequence[Route]) -> list[Route]:
    """Of routes that differ only by twins, such as C and D, the best."""
    by_law = {(route.way.start_row, route.start.on_d, route.end.on_d): route for route in reversed(routes)}
    return [route for route in routes if route in by_law.values() and not route.way.is_approximate]


def _row(shape: Shape, operation: Operation) -> Iterator[Paragraph]:
    routes = _told(routes_of(shape, operation))
    if not (example := example_of(operation, routes)):
        return
    route, given = example
    result = float(operation.exact(floats([given]))[0])
    figures = _example(operation.name, x=route.with_unit(given_text(given)), result=text_on(route.end.name, result))
    worked = f"{operation.symbol.format(figures['x'])} = {figures['result']}"
    parts = [*_ways(routes), _remark(shape, operation.name), worked]
    how = " ".join(filter(None, parts))
    if definition := shape.specification.definitions.get(operation.name):
        yield operation.symbol.format(definition.formula.variable), how
        yield "", displayed(definition.formula.printed(operation.name))
    else:
        yield operation.symbol.format("x"), how


def _ways(routes: Sequence[Route]) -> Iterator[str]:
    for way in dict.fromkeys(route.way for route in routes):
        own = [route for route in routes if route.way is way]
        starts = ", ".join(dict.fromkeys(route.start_name for route in own))
        ends = ", ".join(dict.fromkeys(route.end.name for route in own))
        names = {"first": starts, "second": ends}
        if own[0].operation.name == "tan" and way.start_row:
            half = own[0].with_unit(number(own[0].start.right_angle / 2))
            yield say("Over {angle}, from {first} to {second}, as 1 to 10.", angle=half, **names)
        else:
            yield say("From {first} to {second}.", **names)


def _remark(shape: Shape, name: str) -> str:
    """Mostly on where the decimal point goes."""
    if name in _ROOT_FACTORS:
        return say("Take out factors of {n} until x is 1 to {n}; each is 10 in the root.", n=_ROOT_FACTORS[name])
    if name == "lg":
        return say("Add the power of ten.")
    if name == "ln" and "Ln" in shape.kinds:
        return say("To Ln add 2.303 for each power of ten.")
    if name == "sin":
        return say("The sine is 0.1 to 1.")
    if name == "arc":
        return say("In radians, 0.01 to 0.1; it serves as sin x and tan x too.")
    return ""


def about(shape: Shape) -> Note:
    on_slide, on_body = shape.pair
    length = checked("constant.length", number(shape.length_mm, ".6g"))
    constants = [say("{first} and {second} are {length} mm long.", first=on_slide, second=on_body, length=length)]
    labels = {label for own in shape.look.gauge_marks.values() for label in own}
    marks = [
        f"{label} = {checked(f'constant.{label}', rounded(mark.constant, 6 if mark.constant > 1e4 else 4))}"
        for label, mark in GAUGE_MARKS.items()
        if label in labels
    ]
    if marks:
        constants.append(say("Green marks: {marks}.", marks="; ".join(marks)))
    if any(label.startswith("ρ") for label in labels):
        constants.append(say("An angle ÷ ρ is in radians."))
    if "c" in labels:
        constants.append(say("A circle's area is (diameter ÷ c)²."))
    decade_mm = shape.length_mm / shape.kinds[on_body].decades
    percent = rounded(_PERCENT_PER_SHARE * SETTING_ERROR_MM / decade_mm, 2)
    by_hand = checked("accuracy.percent", f"{percent} %")
    return facts_note(" ".join(constants), by_hand, "", shape.specification.scale)
