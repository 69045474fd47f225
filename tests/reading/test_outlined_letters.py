"""Letters that matplotlib has outlined are read back, whatever their size and turn."""

from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, PathPatch, Rectangle
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from nomograms.reading.files import read_data
from nomograms.reading.words import words_of

TEXTS = ["6", "9", "−0.69", "1089", "until dip = 5 %", "Größe: φ′", "(bq)"]


def page_with(patches, suffix):
    """The patches are given in millimetres."""
    figure = Figure(figsize=(8, 8))
    for patch in patches:
        patch.set(transform=Affine2D().scale(1 / 25.4) + figure.dpi_scale_trans, linewidth=0, facecolor="black")
        figure.add_artist(patch)
    file = BytesIO()
    figure.savefig(file, format=suffix)
    return read_data(file.getvalue(), Path("outlined"), upright=False).pages[0]


@pytest.mark.parametrize(
    ("suffix", "em_mm", "angle_deg", "font"),
    [
        ("pdf", 2.5, 0, {}),
        ("svg", 9, 37, {}),
        ("pdf", 4, 180, {"weight": "bold"}),
        ("svg", 3, -90, {"weight": "bold"}),
    ],
)
def test_each_text_is_read_in_its_place(suffix, em_mm, angle_deg, font):
    starts_mm = [(100, 20 + 20 * row) for row in range(len(TEXTS))]
    patches = []
    for text, start_mm in zip(TEXTS, starts_mm, strict=True):
        outline = TextPath((0, 0), text, em_mm, FontProperties(family="DejaVu Sans", **font))
        patches.append(PathPatch(outline.transformed(Affine2D().rotate_deg(angle_deg).translate(*start_mm))))
    page = page_with(patches, suffix)
    assert ["".join(word.string.split()) for word in words_of(page.glyphs)] == ["".join(each.split()) for each in TEXTS]
    assert not page.patches
    first = page.glyphs[0]
    assert (first.x, first.y) == pytest.approx(starts_mm[0], abs=0.02)
    assert np.hypot(*first.em_axes[2:]) == pytest.approx(em_mm, rel=0.01)


def test_bars_and_dots_stay_shapes():
    numeral = PathPatch(TextPath((50, 50), "25", 3, FontProperties(family="DejaVu Sans")))
    bars = [Rectangle((50 + step, 40), 0.2, 4) for step in range(5)]
    page = page_with([numeral, *bars, Circle((20, 20), 1)], "pdf")
    assert ([glyph.character for glyph in page.glyphs], len(page.patches)) == (["2", "5"], 6)


def test_a_row_of_narrow_numerals_is_no_row_of_exponents():
    numerals = [str(number) for number in range(3, 11)]
    outlines = (TextPath((0, 0), each, 3, FontProperties(family="DejaVu Sans")) for each in numerals)
    places = (Affine2D().scale(0.82, 1).translate(7 * rank, 50) for rank in range(len(numerals)))
    page = page_with([PathPatch(each.transformed(place)) for each, place in zip(outlines, places, strict=True)], "pdf")
    assert [word.string for word in words_of(page.glyphs)] == numerals
