"""The built-in charts, joined to the reader of formulas that charts/ may not import."""

from typing import TYPE_CHECKING

from msgspec import Struct

from nomograms.charts import catalogue
from nomograms.claims.chart import Chart
from nomograms.drawing.geometry.plane import Floats
from nomograms.errors import InputError, shortened
from nomograms.structs import replace

if TYPE_CHECKING:
    from nomograms.formula.syntax.expression import Node


def find_chart(name: str) -> Chart:
    """With all its settings, including those that take a formula."""
    chart = catalogue.find_chart(name)
    if not chart.formula_settings:
        return chart
    return replace(chart, settings=(*chart.settings, *chart.formula_settings(_FormulaReader())))


class _Formula(Struct, frozen=True):
    tree: "Node"
    variable: str

    def __call__(self, values: Floats) -> Floats:
        return self.tree({self.variable: values})

    def printed(self, result: str) -> str:
        from nomograms.formula.syntax.expression import named
        from nomograms.formula.syntax.printing import printed_equation

        return printed_equation([named(result), self.tree])


class _FormulaReader:
    """It loads formula/ only when there is something to read."""

    def formula(self, text: str) -> _Formula:
        from nomograms.formula.syntax.parser import parse_expression

        tree = parse_expression(text, ())
        if len(tree.names) != 1:
            found = f"the variables {', '.join(sorted(tree.names))}" if tree.names else "no variable"
            raise InputError(f"{shortened(text)} has {found}. Write it with one, as in sinh(u).")
        return _Formula(tree, min(tree.names))

    def range(self, typed: object) -> tuple[float, float]:
        from nomograms.formula.problem.typed_range import parse_range

        read = parse_range(typed)
        return read.low, read.high
