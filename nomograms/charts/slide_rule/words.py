"""What the numbers in the notes must be."""

from functools import partial

from nomograms.charts.slide_rule.gauge_marks import GAUGE_MARKS
from nomograms.charts.slide_rule.operations import MULTIPLY, TWO_NUMBERS
from nomograms.charts.slide_rule.routes import operations_of
from nomograms.charts.slide_rule.shape import Shape
from nomograms.claims.facts import error_by_hand
from nomograms.claims.words import Said, Statement, Truth
from nomograms.drawing.geometry.plane import floats


def statements(shape: Shape) -> list[Statement]:
    constants = {"length": shape.length_mm} | {label: mark.constant for label, mark in GAUGE_MARKS.items()}
    return [
        Statement("example", partial(_examples, shape)),
        Statement("constant", lambda _: Truth(constants)),
        Statement("accuracy", lambda said: Truth(errors={"percent": error_by_hand(said, MULTIPLY)})),
        *shape.statements(),
    ]


def _examples(shape: Shape, said: Said) -> Truth:
    """Each result, from the numbers that are printed beside it."""
    printed = {field: floats([value]) for field, value in said.numbers.items()}
    results = {
        name: TWO_NUMBERS[name](printed[f"x of {name}"], printed[f"y of {name}"])
        for name in TWO_NUMBERS
        if f"x of {name}" in printed
    }
    results |= {
        name: operation.exact(printed[f"x of {name}"])
        for name, operation in operations_of(shape).items()
        if f"x of {name}" in printed
    }
    return Truth({f"result of {name}": float(result[0]) for name, result in results.items()})
