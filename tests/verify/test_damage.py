"""The charts in the catalogue are damaged in each way that the verifier must notice, and in both formats."""

import json
from functools import cached_property

import numpy as np
import pytest
from editing import open_for_editing
from measuring import inspected, messages

import nomograms
from nomograms.api.request import resolve
from nomograms.charts.catalogue import CHARTS
from nomograms.drawing.scales.steps import exact

FORMATS = (".pdf", ".svg")


class Victim:
    """A written chart, with one of its scales and one of its longest lines picked out."""

    def __init__(self, name, path, inspection, run, folder):
        self.file, self.run, self.folder = open_for_editing(path), run, folder
        request = resolve(name)
        parts = request.chart.claim(request.settings, 1.0, None).parts
        part = next(part for part in parts if part.scales)
        self.scale, origin = part.scales[0], inspection.origins[part.name]
        measured = inspection.measured.scales[self.scale.name]
        self.values, self.feet = measured.values, measured.feet + origin
        self.tips = self.feet + 3 * self.scale.tick_directions(self.values)
        part, self.lines = max(
            ((part, family) for part in parts for family in part.lines if not family.name.endswith("cuts")),
            key=lambda pair: (pair[1].converging, np.linalg.norm(np.diff(pair[1].segments, axis=1), axis=2).sum()),
        )
        self.line = len(self.lines.values) * 2 // 3
        self.line_on_sheet = self.lines.segments[self.line] + inspection.origins[part.name]

    def tick(self, index):
        return self.file.stroke_at(self.feet[index], self.tips[index])

    @cached_property
    def ticks_by_length(self):
        """The shortest and the longest ticks past the scale's crowded start."""
        indices = range(len(self.values) // 5, len(self.values))
        lengths = np.array([np.linalg.norm(np.diff(self.file.strokes[self.tick(i)], axis=0)) for i in indices])
        return np.array(indices)[lengths < lengths.min() + 0.01], np.array(indices)[lengths > lengths.max() - 0.01]

    def piece_of_line(self):
        start, end = self.line_on_sheet
        along, offsets = (end - start) / np.linalg.norm(end - start), self.file.strokes - start
        on_line = np.abs(offsets @ (along[1], -along[0])).max(axis=1) < 0.002
        within = ((offsets @ along > -0.01) & (offsets @ along < np.linalg.norm(end - start) + 0.01)).all(axis=1)
        return int((np.linalg.norm(np.diff(offsets, axis=1), axis=2)[:, 0] * on_line * within).argmax())

    def two_numerals(self):
        """Two of this scale's numerals that are equally long: [(text, value), (text, value)]."""
        by_length = {}
        for index in self.ticks_by_length[1]:
            numeral = self.scale.quantity.steps.write(self.scale.numberings[0].stated(exact(self.values[index])))
            text = self.file.text_at(self.tips[index], numeral)
            pair = by_length.setdefault(len(self.file.texts[text][0]), [])
            pair.append((text, self.values[index]))
            if len(pair) == 2:
                return pair
        raise AssertionError("the scale has no two numerals of one length")

    def findings(self):
        result = self.run("verify", self.file.save(self.folder), "--json")
        assert result.exit_code == 1
        report = json.loads(result.stdout)
        assert report["ok"] is False
        return report["findings"]

    def assert_found(self, scale, words, place=None):
        findings = self.findings()
        matching = [f for f in findings if f["scale"] == scale and all(word in f["message"] for word in words)]
        assert matching, findings
        if place is not None:
            assert abs(matching[0]["x_mm"] - place[0]) < 4
        return findings


def pytest_generate_tests(metafunc):
    """Each kind of damage befalls every third chart, so each chart meets a third of the kinds. Formats alternate."""
    if "victim" in metafunc.fixturenames:
        turn = [name for name in globals() if name.startswith("test_")].index(metafunc.function.__name__)
        charts = list(CHARTS)[turn % 3 :: 3]
        cases = [(chart, FORMATS[(rank + turn // 3) % 2]) for rank, chart in enumerate(charts)]
        metafunc.parametrize("victim", cases, indirect=True, ids="".join)


@pytest.fixture
def victim(request, drawn, run, tmp_path):
    chart, suffix = request.param
    return Victim(chart, drawn(chart, suffix), inspected(drawn(chart)), run, tmp_path)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("chart", CHARTS)
def test_an_undamaged_file_shows_every_mark_within_a_micrometre(drawn, tmp_path, chart, suffix):
    verification = nomograms.verify_file(open_for_editing(drawn(chart, suffix)).save(tmp_path), tolerance_mm=0.001)
    assert verification.ok, messages(verification)
    assert verification.marks > 100
    assert verification.procedures


def test_a_tick_moved_by_two_hundredths_is_the_only_finding(victim):
    index = victim.ticks_by_length[0][3]
    victim.file.replace_stroke(victim.tick(index), victim.file.sideways(victim.tick(index), 0.02))
    words = [victim.scale.quantity.name(victim.values[index]), "0.020 mm off"]
    assert len(victim.assert_found(victim.scale.name, words, victim.feet[index])) == 1


def test_a_line_moved_by_two_hundredths_is_named(victim):
    piece = victim.piece_of_line()
    victim.file.replace_stroke(piece, victim.file.sideways(piece, 0.02))
    victim.assert_found(victim.lines.name, [victim.lines.name_of(victim.line), "0.020 mm off"])


def test_a_missing_tick_is_the_only_finding(victim):
    index = victim.ticks_by_length[0][-3]
    victim.file.replace_stroke(victim.tick(index))
    words = [victim.scale.quantity.name(victim.values[index]), "missing"]
    assert len(victim.assert_found(victim.scale.name, words, victim.feet[index])) == 1


def test_a_missing_line_is_named(victim):
    victim.file.replace_stroke(victim.piece_of_line())
    victim.assert_found(victim.lines.name, [victim.lines.name_of(victim.line), "missing"])


def test_an_extra_tick_is_the_only_finding(victim):
    index = victim.ticks_by_length[0][1]
    stroke = victim.file.strokes[victim.tick(index)]
    victim.file.replace_stroke(victim.tick(index), stroke, stroke + (victim.feet[index + 1] - victim.feet[index]) / 2)
    assert len(victim.assert_found(victim.scale.name, ["extra"], victim.feet[index])) == 1


def test_a_wrong_numeral_is_named(victim):
    (source, _), (target, value) = victim.two_numerals()
    victim.file.copy_text(source, target)
    victim.assert_found(victim.scale.name, [victim.scale.quantity.name(value), "should read"])


def test_two_swapped_numerals_are_both_named(victim):
    (first, first_value), (second, second_value) = victim.two_numerals()
    victim.file.copy_text(first, second)
    victim.file.copy_text(second, first)
    findings = victim.assert_found(victim.scale.name, [victim.scale.quantity.name(first_value), "should read"])
    assert any(victim.scale.quantity.name(second_value) in finding["message"] for finding in findings)


def test_a_missing_numeral_is_named(victim):
    text, value = victim.two_numerals()[0]
    victim.file.copy_text(None, text)
    victim.assert_found(victim.scale.name, [victim.scale.quantity.name(value), "numeral is missing"])


@pytest.mark.parametrize("axis", "xy")
def test_a_page_scaled_along_one_axis_is_the_only_finding_whatever_its_shift(victim, axis):
    victim.file.transform(**{f"{axis}_factor": 1.001}, right_mm=-1.5, up_mm=2)
    assert len(victim.assert_found("page", [f"+0.100% along {axis}"])) == 1
