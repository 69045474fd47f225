"""What the sheet of an equation says is checked. Each fault is planted in the builder, and `draw` must refuse it."""

import pytest
from editing import open_for_editing
from measuring import messages

import nomograms
from nomograms.claims.facts import rounded
from nomograms.drawing.scales.steps import DECIMAL
from nomograms.formula.forms.adjacent import headings as adjacent
from nomograms.formula.forms.alignment import chart as alignment
from nomograms.formula.scales import headings, second_graduation
from nomograms.formula.sheet import notes, plate
from nomograms.structs import replace

POUNDS = {"unit": "lb", "value": "u / 0.45359237"}
SUM = ("w = u + c v", {"u": "0..10 kg", "v": "0..10 m", "c": 1.5, "u.also": POUNDS, "form": "parallel"})
QUOTIENT = ("y = 6 / (2 x)", {"x": "1..3"})


def refusal(chart, folder):
    equation, settings = chart
    with pytest.raises(nomograms.VerificationError) as error:
        nomograms.draw_chart(equation, folder, settings=settings)
    return messages(error.value.verification)


def plant_in_headings(monkeypatch, change):
    head_scale = alignment.head_scale
    monkeypatch.setattr(alignment, "head_scale", lambda figure, own, *rest: head_scale(figure, change(own), *rest))


def test_exchanged_headings_fail(monkeypatch, tmp_path):
    plant_in_headings(monkeypatch, lambda own: replace(own, name={"u": "v", "v": "u"}.get(own.name, own.name)))
    assert "'v' stands away from v" in refusal(SUM, tmp_path)


def test_exchanged_headings_of_adjacent_scales_fail(monkeypatch, tmp_path):
    monkeypatch.setattr(adjacent, "in_one_line", lambda variable: {"x": "y", "y": "x"}[variable.name])
    assert "are exchanged" in refusal(QUOTIENT, tmp_path)


def test_the_exchanged_units_of_two_graduations_fail(monkeypatch, tmp_path):
    stacked = headings._stacked

    def mirrored(variable, place, align, width_mm, numerals_left, way=1):
        return stacked(variable, place, align, width_mm, not numerals_left, way)

    monkeypatch.setattr(headings, "_stacked", mirrored)
    assert "'kg' and 'lb' are exchanged" in refusal(SUM, tmp_path)


def test_an_example_whose_result_is_a_tenth_too_large_fails(monkeypatch, tmp_path):
    stated = notes.stated
    monkeypatch.setattr(notes, "stated", lambda own, value, n: stated(own, value * (1.1 if own.name == "y" else 1), n))
    assert "the example states y =" in refusal(QUOTIENT, tmp_path)


def test_an_example_that_leaves_out_a_root_fails(monkeypatch, tmp_path):
    example_for = plate.example_for

    def first_root(*arguments):
        example = example_for(*arguments)
        return example._replace(cases={name: values[:1] for name, values in example.cases.items()})

    monkeypatch.setattr(plate, "example_for", first_root)
    assert "and there are 2" in refusal(("y = x^2", {"x": "-3..3", "example.y": 4}), tmp_path)


def test_an_example_drawn_in_another_place_fails(monkeypatch, tmp_path):
    traces_of = plate.traces_of
    monkeypatch.setattr(plate, "traces_of", lambda *given: [trace.moved((0, 1)) for trace in traces_of(*given)])
    assert "is not where its numbers put it" in refusal(QUOTIENT, tmp_path)


def test_a_wrong_constant_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(notes, "exact", lambda value: DECIMAL.roundest(2 * value, 2 * value))
    found = refusal(("y = c x", {"x": "1..3", "c": 1.5}), tmp_path)
    assert "states c = 3" in found
    assert "is not the one that the chart solves" in found


def test_an_accuracy_that_no_hand_reaches_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(notes, "rounded", lambda value, figures: rounded(value / 5, figures))
    assert "a simulated hand errs by" in refusal(QUOTIENT, tmp_path)


def test_a_recipe_cannot_pass_with_a_bound_that_its_sheet_does_not_state(drawn, tmp_path):
    file = open_for_editing(drawn(QUOTIENT[0], **QUOTIENT[1]))
    file.edit_recipe(lambda recipe: recipe.replace('"bound_mm":0.005', '"bound_mm":0.004'))
    assert "was held to 0.004 mm" in messages(nomograms.verify_file(file.save(tmp_path)))


def test_a_second_graduation_with_a_wrong_law_fails_its_own_reading(monkeypatch, tmp_path):
    converted_back = second_graduation._converted_back
    monkeypatch.setattr(second_graduation, "_converted_back", lambda *given: 0.999 * converted_back(*given))
    assert "u in lb: at u in lb =" in refusal(SUM, tmp_path)


@pytest.mark.parametrize(
    ("equation", "settings", "suffix"),
    [
        ("Α = ж^1.5 · ρ / 1e6", {"ж": "1..9 м/с", "ρ": 12345.6, "lang": "de"}, ".svg"),
        ("y = 2 p", {"p": "0..0.5", "p.format": "percent", "y.label": "Strömungsgeschwindigkeitsverhältnis"}, ".pdf"),
        ("y = sind(a)", {"a": "10..20", "example.a": 12.3456}, ".pdf"),
    ],
    ids=["Greek and Cyrillic in German", "per cent and a long word", "an angle between two minutes"],
)
def test_an_unusual_but_true_sheet_raises_no_alarm(equation, settings, suffix, tmp_path):
    verification = nomograms.draw_chart(equation, tmp_path / f"chart{suffix}", settings=settings).verification
    assert verification.ok
    assert not verification.unread
