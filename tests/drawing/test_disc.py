"""Scales on rings, and the kit of a circular slide rule, measured in the files that are written of them."""

from pathlib import Path

import numpy as np
import pytest
from measuring import messages

from nomograms.claims.claim import Claim
from nomograms.claims.disc import MeasuredDisc, fit_readings, parts_of, row_captions
from nomograms.drawing.disc.disc import DISC, RING, SEAM, Disc
from nomograms.drawing.disc.faces import draw_faces
from nomograms.drawing.disc.kit import lay_out_disc
from nomograms.drawing.disc.look import DiscLook
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.frame import framed
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.marks import Quantity
from nomograms.drawing.slide_rule.faces import RowName
from nomograms.drawing.slide_rule.track import Track
from nomograms.errors import NoRoomError
from nomograms.reading.files import read_data
from nomograms.recipe.recipe import Recipe
from nomograms.render.document import Document
from nomograms.render.pdf import render_pdf
from nomograms.render.svg import render_svg
from nomograms.structs import replace
from nomograms.verify.inspection import inspect

TURN_MM = 250.0
C = Track("C", Quantity("C"), lambda x: TURN_MM * np.log10(x), 1, 10)
D = replace(C, name="D", quantity=Quantity("D"))
CI = Track("CI", Quantity("CI"), lambda x: TURN_MM * (1 - np.log10(x)), 1, 10)
S = Track("S", Quantity("S"), lambda x: TURN_MM * np.log10(10 * np.sin(np.radians(x))), 6, 70)
DISC_OF_FOUR = Disc(TURN_MM, 55, [[D], [S]], [[C], [CI]], DiscLook())
NAMES = {name: [name] for name in DISC_OF_FOUR.tracks}


@pytest.fixture(scope="module")
def faces():
    return draw_faces(DISC_OF_FOUR, {name: [RowName(name)] for name in NAMES})


def inspect_kit(faces, render=render_pdf, suffix="pdf"):
    kit = lay_out_disc(DISC_OF_FOUR, faces)
    sheet = framed(arrange(Plate("Disc", "y = x", "A test.", kit.figure, [kit.assembly]), (210, 297)))
    contents = read_data(render(Document("Disc", [sheet])), Path(f"disc.{suffix}"))
    claim = Claim(
        parts_of(DISC_OF_FOUR),
        lambda measured, hand: fit_readings(DISC_OF_FOUR, measured),
        captions=row_captions(DISC_OF_FOUR, NAMES),
    )
    return inspect("disc", contents, Recipe("test"), claim, 0.001)


@pytest.fixture(scope="module")
def inspection(faces):
    return inspect_kit(faces)


def test_every_mark_on_a_ring_is_within_a_micrometre_in_pdf_and_svg(faces, inspection):
    for each in (inspection, inspect_kit(faces, render_svg, "svg")):
        assert not each.verification.findings, messages(each.verification)
        assert {scale.name for scale in each.verification.scales} >= {*NAMES, SEAM}


def test_the_measured_disc_multiplies_past_its_joint_and_takes_sines(inspection):
    rule = MeasuredDisc(DISC_OF_FOUR, inspection.measured)
    first, second = np.array([2.0, 7.0, 9.99]), np.array([3.0, 8.0, 1.0])
    assert rule.reading(D, rule.position_mm(D, first) + rule.position_mm(C, second)) == pytest.approx(
        [6, 5.6, 9.99], 1e-5
    )
    assert rule.reading(CI, rule.position_mm(C, first[:1])) == pytest.approx([5], 1e-5)
    assert rule.reading(D, rule.position_mm(S, np.array([30.0]))) == pytest.approx([5], 1e-5)


def test_numerals_have_their_feet_to_the_centre_and_a_closed_ring_has_one_at_its_joint(faces):
    for text in faces[RING].texts + faces[DISC].texts:
        up = np.array([-text.box.sine, text.box.cosine])
        assert up @ text.box[:2] / np.hypot(*text.box[:2]) > 0.999
    numerals = [text.string for text in faces[DISC].texts]
    assert (numerals.count("1"), numerals.count("10")) == (2, 0)


def test_a_missing_tick_at_the_joint_or_beside_it_is_found(faces):
    disc = faces[DISC].copy()
    for name, value in (("C", 1.0), ("CI", 9.9)):
        foot = DISC_OF_FOUR.scales[name].law(np.array([value]))
        for pen, lines in disc.strokes.items():
            is_tick = (np.abs(lines[:, 0] - foot).max(axis=1) < 1e-6) & (np.ptp(lines, axis=1).max(axis=1) > 1)
            disc.strokes[pen] = lines[~is_tick]
    found = messages(inspect_kit({**faces, DISC: disc}).verification)
    assert "the numeral '1'" in found
    assert "CI = 9.9 is missing" in found


def test_an_oval_disc_does_not_fit_its_ring(inspection):
    measured = replace(inspection.measured, curves=dict(inspection.measured.curves))
    seam = measured.curves[SEAM]
    measured.curves[SEAM] = replace(seam, curves=[Polyline(seam.curves[0].corners * (1.005, 1))])
    fit = fit_readings(DISC_OF_FOUR, measured)[0]
    assert fit.chart[0] == pytest.approx(0.0025 * DISC_OF_FOUR.seam_mm, rel=0.01)


def test_scales_that_overlap_themselves_or_fill_the_hub_are_refused():
    with pytest.raises(ValueError, match="overlaps itself"):
        _ = replace(DISC_OF_FOUR, on_ring=[[replace(D, high=11)]]).scales
    with pytest.raises(NoRoomError, match="no room"):
        replace(DISC_OF_FOUR, radius_mm=40)
