"""What a sheet says is checked. The notes are falsified in the builder, so that the recipe agrees with them."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from measuring import messages
from sheet_words import exchanging

import nomograms
from nomograms.charts.catalogue import CHARTS
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.text.numbers import NUMBER, PrintedNumber
from nomograms.language import number, speaking
from nomograms.structs import replace

MARKED = re.compile("(\ufdd0([^\ufdd1]*)\ufdd1)([^\ufdd2]*)")
WITH_NOTES = [name for name in CHARTS if name != "calibration"]
WITH_A_DRAWN_EXAMPLE = [name for name in WITH_NOTES if name not in ("smetana", "voigt", "slide-rule")]  # kits have none


def times(plate, factors):
    """With the numbers of some topics multiplied."""

    def falsified(match):
        factor = factors.get(match[2].partition(".")[0])
        return match[1] + number(factor * PrintedNumber.read(match[3]).value, ".4f") if factor else match[0]

    def changed(paragraph):
        return MARKED.sub(falsified, paragraph) if isinstance(paragraph, str) else tuple(map(changed, paragraph))

    return replace(plate, notes=[replace(note, paragraphs=list(map(changed, note.paragraphs))) for note in plate.notes])


@pytest.mark.parametrize("chart", WITH_NOTES)
def test_a_wrong_example_and_a_flattering_accuracy_fail_the_draw(chart, findings_of):
    found = findings_of(chart, lambda plate: times(plate, {"example": 1.1, "accuracy": 0.2}))
    assert re.search(r"^example: ", found, re.MULTILINE)
    assert "accuracy is stated as" in found


@pytest.mark.parametrize("chart", WITH_A_DRAWN_EXAMPLE)
def test_an_example_drawn_in_another_place_fails_the_draw(chart, findings_of):
    def shifted(plate):
        figure = plate.figure
        strokes = {pen: lines + 0.3 * (pen.ink is Ink.EXAMPLE) for pen, lines in figure.strokes.items()}
        return replace(plate, figure=Drawing(strokes, figure.fills, figure.texts))

    assert "is not where its numbers put it" in findings_of(chart, shifted)


@pytest.mark.parametrize(("first", "second"), [("a", "k"), ("km", "seconds"), ("10:00 · 14:00", "9:00 · 15:00")])
def test_exchanged_captions_fail_the_draw(first, second, findings_of):
    assert f"'{first}'" in findings_of("haidl", exchanging(first, second))


@pytest.mark.parametrize(("name", "words"), [("cot", "missing or changed"), ("874.9", "states h = 774.9")])
def test_a_note_that_is_changed_in_the_file_is_found(drawn, tmp_path, name, words):
    lines = drawn("haidl", ".svg").read_text(encoding="utf-8").split("<g ")
    index = next(index for index, group in enumerate(lines) if group.startswith("transform") and name in group)
    letters = re.findall(r'href="#g\d+"', lines[index])
    target = len(letters) - 7 if name == "874.9" else 0
    before = lines[index].split("<use ")
    before[target + 1] = before[target + 1].replace(letters[target], letters[target + 1])
    lines[index] = "<use ".join(before)
    (tmp_path / "edited.svg").write_text("<g ".join(lines), encoding="utf-8")
    assert words in messages(nomograms.verify_file(tmp_path / "edited.svg"))


@given(st.floats(1e-30, 1e30), st.sampled_from([1, -1]), st.sampled_from(["en", "de"]))
def test_a_number_is_read_back_as_it_was_written(size, sign, language):
    value = exact(float(f"{sign * size:.5g}"))
    with speaking(language):
        text = DECIMAL.write(value)
    assert re.fullmatch(NUMBER, text)
    assert PrintedNumber.read(text).value == pytest.approx(float(value), rel=1e-12)


def test_an_angle_is_read_in_degrees_with_the_worth_of_its_last_digit():
    angle = PrintedNumber.read("−79°29′03.9″")
    assert (angle.value, angle.last_place) == pytest.approx((-79.48441667, 0.1 / 3600))
