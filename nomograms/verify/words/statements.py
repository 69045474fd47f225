"""Reading a sheet's statements back by the wording that its recipe gives, and setting them against the truth."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from string import Formatter

from nomograms.claims.words import Truth
from nomograms.drawing.maths.linear import formulas_in, parsed, structure_of
from nomograms.drawing.text.numbers import VALUE, PrintedNumber
from nomograms.recipe.wording import Wording
from nomograms.verify.findings import Findings

Printed = Mapping[str, Sequence[PrintedNumber]]  # by the name of a field, each time that it is printed

_ROUNDING = 0.501  # of the last place; a little over a half, for a value that falls on the edge
# A stated error is rounded to a digit or two, and hands differ. Promising too much is the worse fault.
MOST_OPTIMISTIC = 2.0
MOST_PESSIMISTIC = 4.0
_QUOTED = 60  # characters of a sentence in a finding


def read_statements(
    wording: Wording, paragraphs: Sequence[str], alike: Callable[[str], str], findings: Findings
) -> Mapping[str, Printed]:
    """The printed numbers, by topic."""
    text = alike("\n".join(paragraphs))
    structures = {_structure(formula) for formula in formulas_in(text)} - {None}
    printed: defaultdict[str, defaultdict[str, list[PrintedNumber]]] = defaultdict(lambda: defaultdict(list))
    for template in wording.templates:
        parts = [(literal, name) for literal, name, _, _ in Formatter().parse(template)]
        fields = [name for _, name in parts if name]
        if not fields and _structure(alike("".join(literal for literal, _ in parts))) in structures:
            continue
        if match := _search([(alike(literal), name) for literal, name in parts], text):
            for field, number in zip(fields, match.groups(), strict=True):
                topic, _, name = field.partition(".")
                printed[topic][name].append(PrintedNumber.read(number))
        elif wording.is_complete:
            sentence = "".join(literal + ("…" if name else "") for literal, name in parts)
            topic = fields[0].partition(".")[0] if fields else "formula"
            findings.add("words", topic, "changed texts", f"the text '{sentence[:_QUOTED]}' is missing or changed")
    return printed


def _structure(formula: str) -> str | None:
    """None for a text whose brackets do not pair."""
    try:
        return structure_of(parsed(formula))
    except ValueError:
        return None


def _search(parts: Sequence[tuple[str, str | None]], text: str) -> re.Match[str] | None:
    """Spaces count for nothing, as a line may break anywhere."""
    squeezed = re.sub(r"\s", "", text)
    if not all(re.sub(r"\s", "", literal) in squeezed for literal, _ in parts):  # much quicker than a pattern
        return None
    pattern = ""
    for literal, name in parts:
        pattern += "".join(re.escape(letter) + r"[ \u202f]*+" for letter in literal if not letter.isspace())
        if name:
            pattern += rf"({VALUE})[ \u202f]*+"
    return re.search(pattern, text)


def faults_in(topic: str, printed: Printed, truth: Truth) -> Iterator[str]:
    yield from truth.faults
    for name, numbers in printed.items():
        for number in numbers:
            if name in truth.values:
                allowed = _ROUNDING * number.last_place + truth.slack.get(name, 0.0)
                if not abs(number.value - truth.values[name]) <= allowed:
                    yield f"the {topic} states {name} = {number.text}, and the true value is {truth.values[name]:.6g}"
            elif name in truth.errors:
                simulated = truth.errors[name]
                if not simulated / MOST_OPTIMISTIC <= number.value <= simulated * MOST_PESSIMISTIC:
                    yield f"the {topic} is stated as {number.text}, and a simulated hand errs by {simulated:.2g}"
            elif number.value != numbers[0].value:
                yield f"the {topic} states {name} both as {numbers[0].text} and as {number.text}"
