"""The notes on the sheet of an equation's chart."""

import re

from nomograms.claims.facts import rounded
from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, segments
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.steps import DECIMAL, exact, rounded_up
from nomograms.drawing.text.checked import checked, checked_name, plain
from nomograms.drawing.text.lettering import LEFT, Lettering, Text
from nomograms.drawing.working import Trace
from nomograms.formula.forms.accuracy import Accuracy
from nomograms.formula.forms.form import READ_FIGURES, Reading, level_stated, stated
from nomograms.formula.problem.problem import MOST_VARIABLES, Problem
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.variables import Variable
from nomograms.formula.sheet.example import Example
from nomograms.formula.sheet.notices import blank_stretches, cut_ranges
from nomograms.formula.stored.design import Design
from nomograms.formula.stored.statements import root_field
from nomograms.language import number, say

_GIVEN_FIGURES = 7  # a given value is stated in full
_LAST_FIGURE_MM = 150  # a result's last figure counts where its whole value would measure this much on its scale
_ERROR_FIGURES = 2
_PLACE_SHARE = 0.015  # of its range, by which an input of the worst case may move to a round value
_EVEN_ERRORS = 1.3  # where the worst error is within this factor of the typical one, it lies nowhere in particular
_SAME_ERRORS = 1.02  # and within this, it is the same to the figures that are printed
_KEY_LINE = 4.0  # the length of the key's line, in heights of its letters


def instructions(problem: Problem, design: Design) -> Note:
    paragraphs = design.form.how_to_use() or _steps_and_remarks(design)
    if problem.note:
        paragraphs.append(problem.note)
    return Note(say("How to use it"), paragraphs)


def _steps_and_remarks(design: Design) -> list[Paragraph]:
    steps = design.form.instructions(design.relation.result)
    paragraphs: list[Paragraph] = numbered(*steps) if len(steps) > 1 else list(steps)
    remarks = [say("Any other variable is found in the same way from the rest.")]
    fewest_roots, most_roots = root_counts(design.relation, design.relation.result)
    if most_roots > 1:
        remarks.append(say("Where there are two crossings, both are answers."))
    if fewest_roots == 0:
        remarks.append(say("Where there is no crossing, there is no answer within the range."))
    remarks += design.form.remarks()
    return [*paragraphs, " ".join(remarks)]


def worked_example(design: Design, example: Example, reading: Reading) -> Note:
    variables = design.relation.variables
    given = [
        _checked_value(name, variable, example.cases[name][0], _GIVEN_FIGURES)
        for name, variable in variables.items()
        if name != example.unknown
    ]
    roots = []
    for index, root in enumerate(example.cases[example.unknown]):
        is_fine = reading.mm_per_unit[0] * abs(root) > _LAST_FIGURE_MM
        figures = READ_FIGURES if is_fine else READ_FIGURES - 1
        roots.append(_checked_value(root_field(example.unknown, index), variables[example.unknown], root, figures))
    text = f"{'; '.join(given)} → {'; '.join(roots)}."
    paragraphs = [text, *design.form.example_working(reading)]
    if any(map(_runs_into_number, variables.values())):
        paragraphs = list(map(plain, paragraphs))
    return Note(say("Example"), paragraphs, _key)


def _checked_value(field: str, variable: Variable, value: float, figures: int) -> str:
    """Such as "m = 85 kg" or "sex = female", with the number or the level marked for the verifier to read back."""
    name, equals, text = stated(variable, value, figures).partition(" = ")
    mark = checked_name if level_stated(variable, value, figures) else checked
    return name + equals + mark(f"example.{field}", text)


def _runs_into_number(variable: Variable) -> bool:
    """Whether a unit such as "100 kg" would be read as the last digits of the number before it."""
    return bool(re.match(r"\d{3}(?!\d)", variable.unit))


def _key(height_mm: float) -> Drawing:
    """The example is drawn on the chart itself, so the key shows only how to know it there."""
    ends = floats([(0, 0), (_KEY_LINE * height_mm, 0)])
    key = Trace(rings=ends, rulings=segments(*ends)).draw()
    lettering = Lettering(height_mm, Ink.NOTE, width=0.92)
    key.write(Text.at(ends[1] + (1.3 * height_mm, 0), say("on the chart"), lettering, LEFT))
    return key


def facts(problem: Problem, design: Design) -> Note:
    values = {name: checked(f"constants.{name}", DECIMAL.write(exact(each))) for name, each in design.constants.items()}
    rows = [
        (say("Constants"), "; ".join(f"{problem.symbols.get(name, name)} = {value}" for name, value in values.items())),
        (say("Accuracy"), _accuracy(design)),
        (say("Range"), " ".join([*cut_ranges(problem, design).values(), *blank_stretches(design)])),
        (say("Printing"), say("At 100 %, never “fit to page”.")),
        (say("Source"), problem.source),
    ]
    return Note(say("About this sheet"), [row for row in rows if row[1]], on_right=True)


def _accuracy(design: Design) -> str:
    accuracy = design.accuracy
    result = accuracy.result
    gaps = {"setting": number(SETTING_ERROR_MM), **_errors(accuracy, "accuracy.")}
    by_hand = say("Settings good to {setting} mm give {name} typically within {typical}, at worst {worst}", **gaps)
    if design.form.states_even_error_once and accuracy.worst < _SAME_ERRORS * accuracy.typical:
        by_hand = say("Settings good to {setting} mm give {name} within {worst}, typically and at worst", **gaps)
    for further in design.further:
        errors = _errors(further.accuracy, f"accuracy.{further.relation.result} ")
        by_hand += "; " + say("{name} within {typical}, at worst {worst}", **errors)
    has_short_place = len(design.relation.variables) <= MOST_VARIABLES and not design.further
    if accuracy.worst > _EVEN_ERRORS * accuracy.typical and has_short_place:
        variables = design.relation.variables
        place = (_roughly(variables[name], accuracy.worst_case[name]) for name in design.relation.inputs)
        by_hand += " " + say("(near {case})", case="; ".join(place))
    as_drawn = say("The scales are true within {bound} mm.", bound=number(design.bound_mm))
    text = f"{by_hand}. {as_drawn}"
    return plain(text) if _runs_into_number(result) and not accuracy.is_relative else text


def _errors(accuracy: Accuracy, field_start: str) -> dict[str, str]:
    """A result's name, and its typical and worst error as checked numbers."""
    unit = accuracy.unit if accuracy.unit in ("°", "") else f" {accuracy.unit}"
    result = accuracy.result
    could_be_percentage_points = accuracy.is_relative and (result.format == "percent" or result.unit == "%")
    last_unit = f"{unit} {say('of its value')}" if could_be_percentage_points else unit
    return {
        "name": result.shown,
        "typical": checked(f"{field_start}typical", rounded(accuracy.typical, _ERROR_FIGURES) + unit),
        "worst": checked(f"{field_start}worst", DECIMAL.write(rounded_up(accuracy.worst, _ERROR_FIGURES)) + last_unit),
    }


def _roughly(variable: Variable, value: float) -> str:
    """Such as "m = 85 kg", with a value that the scale shows."""
    shares = variable.share(floats([value])) + (-_PLACE_SHARE, _PLACE_SHARE)
    near = variable.nearest_drawn(floats([variable.quantity.steps.roundest(*variable.at(shares.clip(0, 1)).tolist())]))
    return stated(variable, float(near[0]), _GIVEN_FIGURES)
