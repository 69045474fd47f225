"""Holding a picture of a PDF page against what was read from it.

Clips, layers, masks, blending and whatever else the format offers need not be understood: the renderer applies them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.boxes import Box
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, clip, floats, norm, points, span
from nomograms.reading.contents import Glyph, Page, Pixels
from nomograms.reading.words import Word, as_words, runs_of
from nomograms.structs import replace
from nomograms.verify.findings import Findings
from nomograms.verify.sight.flaws import Flaw
from nomograms.verify.sight.ink import FINEST_MM, darkness
from nomograms.verify.sight.letters import LetterProbes
from nomograms.verify.sight.samples import samples_along
from nomograms.verify.sight.specimens import Identities, identify
from nomograms.verify.sight.windows import PIXELS_PER_MM, Window, windows_over

_SPACING_MM = 0.4  # of the samples along a line; the shortest tick has three
_SHORTEST_MM = 0.25  # a shorter stroke by itself may be lost among the pixels
_SHOWN = 0.3  # of a line's own darkness: it may be shared between two pixels, and crossed by a paler one
_MOSTLY = 0.6  # of its samples; the others of a hidden tick may touch its scale's line
_PAPER = 230  # a darker grey is ink
_BLUR_MM = 2.2 / PIXELS_PER_MM  # how far beside a line its pixels may reach
_AROUND_WORDS = 0.35  # of their height: bold letters and those of other fonts reach beyond the measured box
_FEWEST_STRAY_PIXELS = 6


class Seen(NamedTuple):
    page: Page  # with the letters that its fonts really draw
    words: list[Word]
    flaws: list[Flaw]


def look_at(page: Page, findings: Findings) -> Seen:
    identities = identify(page, page.cameras[0])
    page = replace(page, glyphs=_as_drawn(page.glyphs, identities, findings))
    spaced_runs = runs_of(page.glyphs)
    words = as_words(spaced_runs, page.style.typeface)
    runs = [[glyph for glyph in run if glyph.character.strip()] for run in spaced_runs]
    letters = LetterProbes([glyph for run in runs for glyph in run], identities)
    owners, places = _samples(page)
    least_darkness = _SHOWN * darkness(page.colours)[owners]
    is_hidden = np.zeros(len(owners), dtype=bool)
    for window in windows_over(page.size_mm):
        inside = window.holds(places)
        explained = _explained(page, words, window)
        for camera in page.cameras:
            picture = camera.picture(window.to_pixels, *window.size)
            is_hidden[inside] |= window.darkness_around(picture, places[inside]).max(axis=0) < least_darkness[inside]
            letters.look(window, picture)
            _check_paper(picture, explained, window, findings)
    _report_letters(words, runs, letters.unseen, identities, findings)
    return Seen(page, words, _hidden_lines(page, owners, places, is_hidden))


def _as_drawn(glyphs: Sequence[Glyph], identities: Identities, findings: Findings) -> list[Glyph]:
    """A font that names its letters wrongly is a finding. One that has lost their names is simply read by eye."""
    drawn = []
    reported = set()
    for glyph in glyphs:
        code = glyph.font_code
        template = identities.templates.get(code) if code else None
        if code and template and template.character != glyph.character:
            if code.is_named and code not in reported:
                message = f"a letter that the file calls {glyph.character!r} is drawn as {template.character!r}"
                findings.add("numerals", "text", "letters drawn as others", message, (glyph.x, glyph.y))
                reported.add(code)
            glyph = glyph._replace(character=template.character)
        elif code in identities.spaces:
            glyph = glyph._replace(character=" ")
        drawn.append(glyph)
    return drawn


def _samples(page: Page) -> tuple[Indices, Floats]:
    """Places where there must be ink, and the stroke of each. A stroke that is too fine is a finding already."""
    strokes, stretches = page.inked_stretches()
    kept, lines = clip(stretches, floats([0, 0]), floats(page.size_mm))
    strokes = strokes[kept]
    goes_on = (lines[1:, 0] == lines[:-1, 1]).all(axis=1)
    is_within_path = np.append(goes_on, False)[: len(lines)] & np.insert(goes_on, 0, False)[: len(lines)]
    counts = (page.widths_mm[strokes] >= FINEST_MM) & (is_within_path | (norm(span(lines)) > _SHORTEST_MM))
    owners, places = samples_along(lines[counts], _SPACING_MM)
    return strokes[counts][owners], places


def _hidden_lines(page: Page, owners: Indices, places: Floats, is_hidden: Flags) -> list[Flaw]:
    strokes, firsts, counts = np.unique(owners[is_hidden], return_index=True, return_counts=True)
    totals = np.bincount(owners)[strokes]
    is_whole = counts > _MOSTLY * totals
    return [
        Flaw("cannot be seen", "cannot be seen" if whole else "is hidden in part", page.segments[stroke], place)
        for stroke, place, whole in zip(strokes, places[is_hidden][firsts], is_whole, strict=True)
    ]


def _explained(page: Page, words: Sequence[Word], window: Window) -> Pixels:
    """A mask of where the page's lines, letters and shapes can have put ink."""
    shapes = [patch.corners for patch in page.patches]
    rims = [np.stack([corners, np.roll(corners, 1, axis=0)], axis=1) for corners in shapes]
    lines = np.concatenate([page.segments, *rims])
    widths_mm = np.concatenate([page.widths_mm, np.zeros(len(lines) - len(page.segments))]) + 2 * _BLUR_MM
    boxes = [_corners(word.box, _AROUND_WORDS * abs(word.height_mm) + _BLUR_MM) for word in words]
    return np.asarray(window.painted(lines, widths_mm, shapes + boxes))


def _corners(box: Box, margin_mm: float) -> Floats:
    along = (box.half_width + margin_mm) * complex(box.cosine, box.sine)
    up = (box.half_height + margin_mm) * complex(-box.sine, box.cosine)
    corners = (complex(box.x, box.y) + offset for offset in (-along - up, along - up, along + up, up - along))
    return floats([(corner.real, corner.imag) for corner in corners])


def _check_paper(picture: Pixels, explained: Pixels, window: Window, findings: Findings) -> None:
    inked = np.flatnonzero(picture < _PAPER)
    rows, columns = np.divmod(inked[explained.ravel()[inked] == 0], picture.shape[1])
    stray = window.in_mm(points(columns + 0.5, rows + 0.5))
    # The rim is judged with the next window. At its outer edge, lines from beyond the picture show unexplained.
    stray = stray[window.holds(stray)]
    if len(stray) >= _FEWEST_STRAY_PIXELS:
        area_mm2 = len(stray) / PIXELS_PER_MM**2
        message = f"{area_mm2:.1f} mm² that should be clear paper are painted over"
        findings.add("marks", "sheet", "painted areas", message, stray[len(stray) // 2], area_mm2)


def _report_letters(
    words: Sequence[Word], runs: Sequence[Sequence[Glyph]], unseen: Flags, identities: Identities, findings: Findings
) -> None:
    if not unseen.any() and not identities.unknown:
        return
    ends = np.cumsum([len(run) for run in runs])
    for word, run, own in zip(words, runs, np.split(unseen, ends[:-1]), strict=True):
        if own.any():
            message = f"'{word.string}' {'cannot be seen' if own.all() else 'is hidden in part'}"
            findings.add("numerals", "text", "texts that cannot be seen", message, word.centre)
        elif odd := [glyph.character for glyph in run if glyph.font_code in identities.unknown]:
            message = f"in '{word.string}', the {odd[0]!r} does not show as that letter of the chart's font"
            findings.add("numerals", "text", "texts with misshapen letters", message, word.centre)
