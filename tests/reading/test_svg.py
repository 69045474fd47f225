"""SVG as people and other programs write it. Expected values follow from the SVG and CSS specifications."""

from pathlib import Path

import numpy as np
import pytest

from nomograms.reading.files import read_data
from nomograms.reading.words import words_of

IN_MM = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
DIGIT_EM = 0.636  # the advance of a digit in DejaVu Sans


def read(body, size=IN_MM):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'
    return read_data(svg.encode(), Path("test.svg"), upright=False)


def page_of(body):
    return read(body).pages[0]


@pytest.mark.parametrize(
    "size", ['width="96" height="192"', 'width="96px" height="192px"', 'viewBox="0 0 96 192" width="100%"']
)
def test_pixels_are_96_to_the_inch_and_a_note_says_so(size):
    contents = read("", size)
    assert contents.pages[0].size_mm == pytest.approx((25.4, 50.8))
    assert "96 to the inch" in contents.notes[0]
    assert not read("").notes


@pytest.mark.parametrize(
    ("attributes", "dashes"),
    [
        ('stroke-dasharray="1 3"', [(0, 1), (4, 5), (8, 9)]),
        ('stroke-dasharray="3"', [(0, 3), (6, 9)]),
        ('stroke-dasharray="1,3" stroke-dashoffset="-2"', [(2, 3), (6, 7)]),
        ('stroke-dasharray="10 40" pathLength="100"', [(0, 1), (5, 6)]),
        ('stroke-dasharray="0 6" stroke-linecap="round"', [(0, 0.5), (5.5, 6.5)]),
        ('stroke-dasharray="0 6"', []),
        ('stroke-dasharray=""', [(0, 10)]),
    ],
)
def test_each_dash_can_be_had_as_a_segment(attributes, dashes):
    page = page_of(f'<path d="M0 5H10" stroke="red" {attributes}/>')
    assert len(page.segments) == 1
    assert page.in_dashes().segments[:, :, 0] == pytest.approx(np.reshape(dashes, (-1, 2)))


@pytest.mark.parametrize(("decimals", "step_mm"), [(0, 0.5), (2, 0.005), (4, 0.00005)])
def test_the_precision_is_that_of_the_last_decimal_place(decimals, step_mm):
    lines = "".join(f'<path d="M{x:.{decimals}f} 0V9"/>' for x in 90 * np.log10(np.arange(2, 30)))
    assert page_of(f'<g stroke="red" transform="scale(0.5)">{lines}</g>').precision_mm == pytest.approx(step_mm)


def test_a_stroke_is_as_wide_as_it_is_across_its_own_direction():
    page = page_of('<path d="M0 0H9V9" fill="none" stroke="red" transform="scale(2 0.1)"/>')
    assert page.widths_mm == pytest.approx([0.1, 2])


def test_the_more_specific_rule_wins_and_any_rule_overrides_an_attribute():
    rules = "#a { stroke: blue } .b { stroke: lime } line { stroke: red }"
    lines = "".join(f'<line x2="9" stroke="black" {each}/>' for each in ('id="a" class="b"', 'class="b"', ""))
    assert page_of(f"<style>{rules}</style>{lines}").colours.tolist() == [[0, 0, 1], [0, 1, 0], [1, 0, 0]]


def test_text_is_anchored_and_a_subscript_is_lowered():
    subscript = '<tspan dy="0.2em" font-size="50%">2</tspan>'
    first, second = page_of(f'<text x="50" y="40" font-size="10" text-anchor="end">1{subscript}</text>').glyphs
    assert (first.x, first.y) == pytest.approx((50 - 15 * DIGIT_EM, 60), abs=0.01)
    assert (second.x, second.y) == pytest.approx((50 - 5 * DIGIT_EM, 59), abs=0.01)


def test_text_follows_a_path():
    text = '<text font-size="4"><textPath href="#down" startOffset="50%">12</textPath></text>'
    page = page_of(f'<defs><path id="down" d="M30 0V80"/></defs>{text}')
    (word,) = words_of(page.glyphs)
    assert (word.string, word.box.sine) == ("12", pytest.approx(-1))
    assert (page.glyphs[0].x, page.glyphs[0].y) == pytest.approx((30, 60))


def test_white_shows_only_on_a_dark_ground():
    white = '<path d="M{0} 9v9" stroke="white"/><text x="{0}" y="30" fill="white">1</text>'
    page = page_of('<rect width="50" height="50"/>' + white.format(10) + white.format(70))
    assert (len(page.segments), len(page.glyphs)) == (1, 1)
