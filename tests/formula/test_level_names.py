"""A reader sees a level's name, and not the number that stands for it."""

import pytest
from measuring import messages
from sheet_words import notes_of

import nomograms
from nomograms.api.job import Job
from nomograms.drawing.page.notes import Column

TOWNS = {"x": (1, 4), "town.levels": {"St. Gallen": 1, "St. Gallen; Ost": 2, "Zürich": 3.5}}
EXAMPLE = {"example": {"x": 2, "town": "St. Gallen; Ost"}}


def notes(settings):
    job = Job("y = x + town", settings)
    return str(notes_of(job.drawn(job.task.charts[0])[1]))


@pytest.mark.parametrize("form", ["parallel", "network", "points"])
@pytest.mark.parametrize("suffix", ["pdf", "svg"])
def test_the_example_names_its_level_and_verifies(form, suffix, tmp_path):
    settings = TOWNS | EXAMPLE | {"form": form}
    assert "town = St. Gallen; Ost →" in notes(settings)
    nomograms.draw_chart("y = x + town", tmp_path / f"chart.{suffix}", settings=settings)


def test_a_level_that_the_example_finds_is_named_too(tmp_path):
    settings = TOWNS | {"example": {"x": 2, "y": 5.5}}
    assert "→ town = Zürich." in notes(settings)
    nomograms.draw_chart("y = x + town", tmp_path, settings=settings)


@pytest.mark.parametrize(("name", "finding"), [("St. Gallen", "the true value is 3"), ("Bern", "missing or changed")])
def test_another_name_in_the_example_fails(name, finding, monkeypatch, tmp_path):
    typeset = Column.paragraphs

    def misnaming(column, paragraphs):
        typeset(column, [each.replace("St. Gallen; Ost", name) if "→" in each else each for each in paragraphs])

    monkeypatch.setattr(Column, "paragraphs", misnaming)
    with pytest.raises(nomograms.VerificationError) as refusal:
        nomograms.draw_chart("y = x + town", tmp_path, settings=TOWNS | EXAMPLE)
    assert finding in messages(refusal.value.verification)


def test_solve_names_a_level_in_its_steps_and_among_what_is_given():
    solution = nomograms.solve_task("y = x + sex", {"x": 2, "sex.levels": "male,female", "sex": "female"})
    assert "sex = female" in solution.inputs_text
    assert "sex = female" in " ".join(solution.steps)
