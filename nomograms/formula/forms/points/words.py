"""What a points chart says: its instructions, the steps of a working, and the sum in its example."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from nomograms.claims.words import Said, Truth
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.text.checked import checked
from nomograms.formula.forms.form import stated, stated_as_number
from nomograms.formula.forms.points.rows import Row, level_name
from nomograms.formula.forms.points.terms import Term
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Values
from nomograms.language import number, say

TOTAL_NAME = "points.total"
DECIMALS = 1  # of points, as a hand reads them
_MOST_NAMED_TERMS = 8  # in the example's sum; a longer one goes by the order of the rows
_EXAMPLE_FIGURES = 3
_HALF_MINUTE_DEG = 1 / 120


def points_name(name: str) -> str:
    """The name under which `solve` lists a variable's points."""
    return f"{name}.points"


def instructions(terms: Sequence[Term], results: Sequence[Variable], has_lower_scale: bool) -> list[str]:
    if has_lower_scale:
        first = say("Find each variable's value on its row. Go straight up or down to Points, and note the number.")
    else:
        first = say("Find each variable's value on its row. Go straight up to Points, and note the number.")
    if any(term.given for term in terms):
        first += " " + say("Of several rows with “if”, take the one that applies.")
    count = len({term.variable.name for term in terms})
    *others, last = (each.shown for each in results)
    names = say("{others} and {last}", others=", ".join(others), last=last) if others else last
    return [
        first,
        say("Add these {count} numbers.", count=count),
        say("Find the sum on Total points. Go straight down, and read {results}.", results=names),
    ]


def codes(variables: Iterable[Variable]) -> str:
    """The numbers that the formula takes for levels, such as "smoke, ht: no = 0; yes = 1."."""
    names: dict[str, list[str]] = {}
    for variable in variables:
        if own := _codes_of(variable):
            names.setdefault(own, []).append(variable.shown)
    return " ".join(f"{', '.join(shown)}: {own}." for own, shown in names.items())


def _codes_of(variable: Variable) -> str:
    named = {name: value for name, value in variable.levels.items() if name != f"{value:g}"}
    return "; ".join(f"{name} = {variable.quantity.steps.write(exact(value))}" for name, value in named.items())


def codes_truth(variables: Iterable[Variable], said: Said) -> Truth:
    """The sheet must give each variable's levels with their numbers, in their order."""

    def squeezed(text: str) -> str:
        return re.sub(r"\s", "", said.alike(text)).replace(",", ".")

    text = squeezed("".join(said.paragraphs))
    lacking = [each.shown for each in variables if _codes_of(each) and squeezed(f":{_codes_of(each)}.") not in text]
    return Truth(faults=[f"the numbers of the levels of {name} are missing or wrong" for name in lacking])


def written(value: float) -> str:
    return number(value, f"z.{DECIMALS}f")


def printed_sum(points: Iterable[float]) -> float:
    """Of the numbers as they are printed, so that it can be checked by hand."""
    return sum(round(each, DECIMALS) for each in points)


def value_on(row: Row, value: float, figures: int = 5) -> str:
    """Such as "sex = male", or "age = 60 years, if sex = male"."""
    variable = row.variable
    is_level = variable.levels and math.isfinite(value)
    text = f"{variable.shown} = {level_name(variable, value)}" if is_level else stated(variable, value, figures)
    return say("{value}, if {condition}", value=text, condition=row.condition) if row.condition else text


def finding_points(value: str, points: str) -> str:
    return say("{value}: {points} points.", value=value, points=points)


def adding(total: str) -> str:
    return say("Add them, and find {total} on Total points.", total=total)


def reading_result(result: str) -> str:
    return say("Go straight down, and read {result}.", result=result)


def off_scale(result: Variable) -> str:
    return say("This total is beyond the scale of {name}.", name=result.shown)


def finding_total(result: str, total: str) -> str:
    return say("Go straight up from {result} to Total points, and read {total}.", result=result, total=total)


def subtracting(points: str, result: str) -> str:
    return say("These leave {points} points of the total. Go from there to {result}.", points=points, result=result)


def example_working(variables: Mapping[str, Variable], further: Sequence[Variable], extras: Values) -> list[str]:
    """The sum of the points, and the further results. `variables` are those that have a row."""
    points = {name: float(extras[points_name(name)][0]) for name in variables}
    summands = []
    for name, value in points.items():
        summand = checked(f"example.{points_name(name)}", written(value))
        summands.append(f"{summand}\u202f({variables[name].shown})" if len(points) <= _MOST_NAMED_TERMS else summand)
    total = checked(f"example.{TOTAL_NAME}", written(printed_sum(points.values())))
    paragraphs = [say("Points: {sum} = {total}.", sum=" + ".join(summands), total=total)]
    results = []
    for variable in (each for each in further if np.isfinite(extras[each.name][0])):
        name, equals, text = stated_as_number(variable, extras[variable.name][0], _EXAMPLE_FIGURES).partition(" = ")
        results.append(name + equals + checked(f"example.{variable.name}", text))
    if results:
        paragraphs.append(say("This total also gives {results}.", results="; ".join(results)))
    return paragraphs


def example_truth(further: Sequence[Variable], extras: Values) -> Truth:
    """The total may be off by the rounding of its terms, and a result by that of its last figure."""
    values = {name: float(each[0]) for name, each in extras.items()}
    term_count = len(values) - 1 - len(further)
    slack = {TOTAL_NAME: term_count * 10.0**-DECIMALS / 2}
    for variable in further:
        if variable.format == "percent" and not variable.angle:
            values[variable.name] *= 100
        size = abs(values[variable.name])
        last_figure = 10.0 ** (math.floor(math.log10(size)) + 1 - _EXAMPLE_FIGURES) if size > 0 else 0.0
        slack[variable.name] = _HALF_MINUTE_DEG if variable.angle else last_figure / 2
    return Truth(values, slack)
