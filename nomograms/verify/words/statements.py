"""Reading a sheet's statements back by the wording that its recipe gives, and setting them against the truth."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from string import Formatter

from nomograms.claims.words import Truth
from nomograms.drawing.maths.linear import formulas_in, parsed, structure_of
from nomograms.drawing.text.numbers import NUMBER, VALUE, PrintedNumber
from nomograms.recipe.wording import Wording
from nomograms.verify.findings import Findings

Printed = Mapping[str, Sequence[PrintedNumber]]  # by the name of a field, each time that it is printed
Names = Mapping[str, Mapping[str, float]]  # by field, such as "example.sex": the words that stand for numbers
_Read = tuple[PrintedNumber, ...]  # what stands in the fields of a template

_ROUNDING = 0.501  # of the last place; a little over a half, for a value that falls on the edge
# A stated error is rounded to a digit or two, and hands differ. Promising too much is the worse fault.
MOST_OPTIMISTIC = 2.0
MOST_PESSIMISTIC = 4.0
_QUOTED = 60  # characters of a sentence in a finding
_SPACES = " \u202f"
# "5 m" may be five thousandths, or five metres. The words that follow decide.
_NUMBER_FORMS = (re.compile(VALUE), re.compile(NUMBER))


def read_statements(
    wording: Wording, paragraphs: Sequence[str], names: Names, alike: Callable[[str], str], findings: Findings
) -> Mapping[str, Printed]:
    """The printed numbers, by topic. A name is read as the number that it stands for."""
    text = alike("\n".join(paragraphs))
    prose = _Prose(text, {field: {alike(name): value for name, value in own.items()} for field, own in names.items()})
    structures = {_structure(formula) for formula in formulas_in(text)} - {None}
    printed: defaultdict[str, defaultdict[str, list[PrintedNumber]]] = defaultdict(lambda: defaultdict(list))
    for template in wording.templates:
        parts = [(literal, name) for literal, name, _, _ in Formatter().parse(template)]
        fields = [name for _, name in parts if name]
        if not fields and _structure(alike("".join(literal for literal, _ in parts))) in structures:
            continue
        numbers = prose.numbers_in([(alike(literal), name) for literal, name in parts])
        if numbers is not None:
            for field, number in zip(fields, numbers, strict=True):
                topic, _, name = field.partition(".")
                printed[topic][name].append(number)
        elif wording.is_complete:
            sentence = "".join(literal + ("…" if name else "") for literal, name in parts)
            topic = fields[0].partition(".")[0] if fields else "formula"
            findings.add("words", topic, "changed texts", f"the text '{sentence[:_QUOTED]}' is missing or changed")
    for passage in wording.passages:
        if not prose.has_passage(alike(passage)):
            findings.add("words", "notes", "changed texts", f"the text '{passage[:_QUOTED]}' is missing or changed")
    return printed


def _structure(formula: str) -> str | None:
    """None for a text whose brackets do not pair."""
    try:
        return structure_of(parsed(formula))
    except ValueError:
        return None


class _Prose:
    """A text in which spaces count for nothing outside numbers, as a line may break anywhere."""

    def __init__(self, text: str, names: Names) -> None:
        self._text = text
        self._names = names
        self._places = [place for place, letter in enumerate(text) if letter not in _SPACES]
        self._letters = "".join(text[place] for place in self._places)

    def numbers_in(self, parts: Sequence[tuple[str, str | None]]) -> _Read | None:
        """What stands in the fields where a template is first found. A pattern for each would be slow to compile."""
        opening = "".join(parts[0][0].split()) if parts else ""
        # The numbers of each reading so far, by the index of the letter that it has reached.
        readings: dict[int, _Read] = dict.fromkeys(self._starts_of(opening), ())
        for literal, name in parts:
            letters = "".join(literal.split())
            readings = {
                at + len(letters): read for at, read in readings.items() if self._letters.startswith(letters, at)
            }
            if name:
                readings = self._with_next_number(readings) | self._with_next_name(readings, name)
        return next(iter(readings.values()), None)

    def has_passage(self, passage: str) -> bool:
        """Whether it stands here in whole words, so that "in m" is not found in "in mm"."""
        letters = "".join(passage.split())
        ends = ((start, start + len(letters)) for start in self._starts_of(letters))
        return any(self._is_between_words(start) and self._is_between_words(end) for start, end in ends)

    def _is_between_words(self, index: int) -> bool:
        """Whether a word ends before the letter of this index."""
        if not 0 < index < len(self._letters):
            return True
        return any(map(str.isspace, self._text[self._places[index - 1] : self._places[index] + 1]))

    def _starts_of(self, letters: str) -> Iterator[int]:
        start = self._letters.find(letters)
        while start >= 0:
            yield start
            start = self._letters.find(letters, start + 1)

    def _with_next_name(self, readings: Mapping[int, _Read], field: str) -> dict[int, _Read]:
        """Longer names come first, as one may begin with another."""
        longer: dict[int, _Read] = {}
        for name, value in sorted(self._names.get(field, {}).items(), key=lambda each: -len(each[0])):
            letters = "".join(name.split())
            for at, read in readings.items():
                if self._letters.startswith(letters, at):
                    longer.setdefault(at + len(letters), (*read, PrintedNumber(name, value, last_place=0.0)))
        return longer

    def _with_next_number(self, readings: Mapping[int, _Read]) -> dict[int, _Read]:
        longer: dict[int, _Read] = {}
        for at, read in readings.items():
            place = self._places[at] if at < len(self._places) else len(self._text)
            for form in _NUMBER_FORMS:
                if number := form.match(self._text, place):
                    longer.setdefault(bisect_left(self._places, number.end()), (*read, PrintedNumber.read(number[0])))
        return longer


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
