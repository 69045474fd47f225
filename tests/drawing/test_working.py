"""A working drawn over a chart, and its steps on the worked sheets."""

import re

import numpy as np
import pypdf

import nomograms
from nomograms.api import worked_sheets
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import distance_to_segment
from nomograms.drawing.pens import FINE, Ink
from nomograms.drawing.text.lettering import NUMERALS, Text
from nomograms.drawing.working import BADGE_MM, Trace, number_steps, traced

SOLDNER = {"x": "20km", "y": "45km", "s": "40km", "bearing": 25, "paper": "A4", "scale": "fit", "lang": "de"}


def test_a_ring_and_its_line_keep_clear_of_their_tick_and_its_numeral():
    figure = Drawing()
    figure.lines([((0, y), (3, y)) for y in range(-3, 4)], FINE)
    numeral = Text.at((6, 0), "10", NUMERALS)
    figure.write(numeral)
    shown = traced(figure, [Trace(np.zeros((1, 2)), rulings=np.array([[(-20.0, 0), (20, 0)]]))])
    example = np.concatenate([lines for pen, lines in shown.strokes.items() if pen.ink is Ink.EXAMPLE])
    along_tick = np.linspace((0, 0), (3, 0), 31)
    assert distance_to_segment(example, along_tick[:, None]).min() > 0.25
    assert not numeral.box.is_crossed(example, 0.3)
    assert len(example) > 10  # most of the ring is left


def test_a_number_that_finds_no_room_near_its_ring_is_joined_to_it():
    figure = Drawing()
    figure.write(*(Text.at((x, y), "88", NUMERALS) for x in range(-15, 16, 6) for y in range(-15, 16, 6)))
    figure.path([(-60, -60), (60, -60), (60, 60)], FINE)
    number_steps(figure, [(1, Trace(np.zeros((1, 2))))])
    example = np.concatenate([lines for pen, lines in figure.strokes.items() if pen.ink is Ink.EXAMPLE])
    assert np.hypot(*figure.texts[-1].box[:2]) > 15
    assert distance_to_segment(example, np.zeros(2)).min() < 1.2


def test_a_number_within_a_net_keeps_off_the_line_that_the_reader_follows():
    net = Drawing()
    net.lines([((x, -60), (x, 60)) for x in range(-60, 61, 2)], FINE)
    trace = Trace(np.zeros((1, 2)), rulings=np.array([[(0.0, 0), (50, 50)]]))
    shown = traced(net, [trace])
    number_steps(shown, [(1, trace)])
    assert distance_to_segment(trace.rulings, np.array(shown.texts[-1].box[:2])).min() > BADGE_MM


def numbers_of_steps(page):
    """With a range such as 8–9 written out."""
    leads = re.findall(r"^(\d+)(?:–(\d+))?\.(?:\s|$)", page.extract_text(), re.MULTILINE)
    return [number for first, last in leads for number in range(int(first), int(last or first) + 1)]


def test_each_worked_sheet_has_all_steps_in_order_and_names_the_page_of_the_others(tmp_path):
    solution = nomograms.solve_task("soldner-direct", SOLDNER, tmp_path)
    first, second = pypdf.PdfReader(solution.drawn.path).pages
    assert numbers_of_steps(first) == numbers_of_steps(second) == list(range(1, len(solution.steps) + 1))
    assert "Siehe Seite 2" in first.extract_text()
    assert "Siehe Seite 1" in second.extract_text()


def test_steps_that_find_no_room_beside_the_chart_follow_on_a_page_of_their_own(monkeypatch, tmp_path):
    numbered = worked_sheets.numbered
    monkeypatch.setattr(worked_sheets, "numbered", lambda *steps: numbered(*(f"{step} " * 22 for step in steps)))
    solution = nomograms.solve_task("seyfert", {"dx": 1200, "dy": 2400, "paper": "A4"}, tmp_path)
    chart, steps = pypdf.PdfReader(solution.drawn.path).pages
    assert solution.drawn.verification.ok
    assert "The steps are on page 2." in chart.extract_text()
    assert numbers_of_steps(steps) == [1, 2, 3, 4]
