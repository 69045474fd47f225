"""Words that are falsified in the builder of Jordan's aids, Smetana's errors and the test sheet must fail the draw."""

import pytest
from sheet_words import exchanging

from nomograms.structs import replace


@pytest.mark.parametrize(
    ("chart", "first", "second"),
    [
        ("franke", "|a| in ″/dm", "|b| in ″/dm"),
        ("seyfert", "|a|", "|b|"),
        ("voigt", "Δx, Δy", "N: a, b"),
        ("smetana-errors", "x in m", "y in m"),
        ("calibration", "X = 150 mm", "Y = 250 mm"),
    ],
)
def test_exchanged_names_of_scales_fail_the_draw(chart, first, second, findings_of):
    assert f"'{first}'" in findings_of(chart, exchanging(first, second))


def test_a_wrong_factor_in_the_formula_fails_the_draw(findings_of):
    found = findings_of("seyfert", lambda plate: replace(plate, formula=plate.formula.replace("20.6265", "20.2665")))
    assert "the formula should read a = −20.6265" in found


def test_a_command_that_does_not_repeat_the_measured_lengths_fails_the_draw(findings_of):
    def mistyped(plate):
        (note,) = plate.notes
        paragraphs = [("", each[1].replace("249.1", "241.9")) if each[0] == "" else each for each in note.paragraphs]
        return replace(plate, notes=[replace(note, paragraphs=paragraphs)])

    assert "both as 249.1 and as 241.9" in findings_of("calibration", mistyped)
