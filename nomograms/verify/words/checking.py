"""Level 3: what the sheet says is true."""

from collections.abc import Mapping, Sequence
from itertools import compress

from nomograms.claims.claim import Claim, Readings
from nomograms.claims.words import Said, Statement, Truth
from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.maths.linear import displayed
from nomograms.drawing.pens import Ink
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.recipe.wording import Wording
from nomograms.verify.findings import Findings
from nomograms.verify.words.captions import check_captions
from nomograms.verify.words.example import misplaced
from nomograms.verify.words.formulas import formulas_on
from nomograms.verify.words.paragraphs import look_alikes, paragraphs_of
from nomograms.verify.words.statements import faults_in, read_statements


def check_words(
    claim: Claim,
    wording: Wording,
    page: Page,
    words: Sequence[Word],
    origins: Mapping[str, Floats],
    by_hand: Sequence[Readings],
    findings: Findings,
) -> tuple[str, ...]:
    """Check captions and statements, and return a remark for each topic that could not be checked."""
    alike = look_alikes(page.style.typeface)
    formulas = formulas_on(page)
    prose = [word for word in words if not any(formula.holds(word.centre) for formula in formulas)]
    check_captions(claim.captions, page, prose, origins, alike, findings)
    paragraphs = [displayed(formula.text) for formula in formulas]
    are_notes = page.style.in_ink(floats([word.colour for word in prose]).reshape(-1, 3), Ink.NOTE)
    paragraphs += paragraphs_of(list(compress(prose, are_notes)))
    names = {f"{each.topic}.{field}": own for each in claim.statements for field, own in each.names.items()}
    printed = read_statements(wording, paragraphs, names, alike, findings)
    errors = {each.name: each.chart - each.exact for each in by_hand}
    exact = {each.name: each.exact for each in by_hand}
    unread = []
    for statement in claim.statements:
        own = printed.get(statement.topic, {})
        if statement.has_fields and not own:
            if not wording.is_complete:
                unread.append(f"the {statement.topic}, as no known wording of it is on the sheet")
            continue
        numbers = {name: each[0].value for name, each in own.items()}
        truth = _truth(statement, Said(numbers, paragraphs, errors, exact, alike), has_readings=bool(by_hand))
        for fault in faults_in(statement.topic, own, truth):
            findings.add("words", statement.topic, "untrue statements", fault)
        _check_traces(statement.topic, truth, page, words, origins, findings)
    return tuple(unread)


def _truth(statement: Statement, said: Said, has_readings: bool) -> Truth:
    try:
        return statement.truth(said)
    except (LookupError, ValueError, ArithmeticError):
        # Without readings, the findings already say which marks are missing.
        return Truth(faults=[f"the {statement.topic} cannot be worked out as it is printed"] if has_readings else [])


def _check_traces(
    topic: str, truth: Truth, page: Page, words: Sequence[Word], origins: Mapping[str, Floats], findings: Findings
) -> None:
    strokes = page.segments[page.style.in_ink(page.colours, Ink.EXAMPLE)]
    for part in truth.traces.keys() & origins.keys():
        traces = [trace.moved(origins[part]) for trace in truth.traces[part]]
        for mark, place in misplaced(traces, strokes, Boxes([word.box for word in words])):
            message = f"a {mark} of the {topic} is not where its numbers put it"
            findings.add("words", topic, "misplaced marks of the example", message, place)
