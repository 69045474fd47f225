"""Finding a file's inks again after a tool has turned them to grey, or to the colours of a press."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.frame import LABEL_START
from nomograms.drawing.page.style import Style
from nomograms.drawing.pens import UNMEASURED_INKS, Colour, Ink
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.structs import replace
from nomograms.verify.page.size import find_bar
from nomograms.verify.sight.ink import LUMA

# The weights of red, green and blue in a grey: of television, of sRGB, of sRGB in ICC profiles, and equal ones.
_GREY_WEIGHTS = (LUMA, floats([0.2126, 0.7152, 0.0722]), floats([0.2225, 0.7169, 0.0606]), np.full(3, 1 / 3))
_GAMMAS = (1.0, 2.2)  # some tools weigh the stored values, others the light
_ALIKE_GREYS = 0.04
_IS_GREY = 0.004  # the most by which its red, green and blue differ
_MOST_COLOURS = 1000


def changed_note_colours(page: Page, words: Sequence[Word]) -> set[Colour]:
    """The colours of a check bar and its label, which are drawn in the notes' ink, if they no longer are that ink."""
    labels = [word.colour for word in words if word.string.startswith(LABEL_START)]
    if not labels:
        return _nearest_to_notes(page.style, {word.colour for word in words})
    bar = find_bar(page, words, axis=0)[0]
    colours = {labels[0]} if bar is None else {labels[0], _colour(page.colours[bar])}
    return set() if page.style.in_ink(floats(list(colours)), Ink.NOTE).any() else colours


def _nearest_to_notes(style: Style, colours: set[Colour]) -> set[Colour]:
    """For a bare figure, which has no bars: the colours of its captions, if none is the notes' ink any more."""
    if style.in_ink(floats(list(colours)).reshape(-1, 3), Ink.NOTE).any():
        return set()
    note = floats(style.inks.get(Ink.NOTE.value, Ink.NOTE.colour))
    return {colour for colour in colours if np.linalg.norm(note - colour) < _distances([colour], style).min()}


def with_inks_restored(pages: Sequence[Page], note_colours: set[Colour]) -> list[Page]:
    """Each colour is taken for the nearest ink. On grey pages, the inks are first turned to grey as the tool did."""
    found = {colour for page in pages for colour in _colours_on(page)}
    others = sorted(found - note_colours)[:_MOST_COLOURS]
    style = pages[0].style
    if np.ptp(floats(list(found)), axis=1).max() < _IS_GREY:
        style = min(_grey_styles(style), key=lambda grey: _distances(others, grey).min(axis=1).sum(), default=style)
    inks = _inks_but_notes(style)
    ink_of = {colour: inks[row.argmin()] for colour, row in zip(others, _distances(others, style), strict=True)}
    ink_of |= dict.fromkeys(note_colours, style.inks.get(Ink.NOTE.value, Ink.NOTE.colour))
    return [_recoloured(page, ink_of, style) for page in pages]


def _colour(parts: Floats) -> Colour:
    red, green, blue = parts.tolist()
    return red, green, blue


def _colours_on(page: Page) -> set[Colour]:
    fills = {patch.colour for patch in page.patches if patch.colour}
    return {*map(_colour, np.unique(page.colours, axis=0)), *(glyph.colour for glyph in page.glyphs), *fills}


def _inks_but_notes(style: Style) -> list[Colour]:
    return [colour for name, colour in style.inks.items() if name != Ink.NOTE.value] or [Ink.BLACK.colour]


def _distances(colours: Sequence[Colour], style: Style) -> Floats:
    return floats(np.linalg.norm(floats(colours).reshape(-1, 1, 3) - _inks_but_notes(style), axis=2))


def _grey_styles(style: Style) -> Iterator[Style]:
    """Measured inks whose greys are alike become one, so that a numeral may be either."""
    unmeasured = {ink.value for ink in UNMEASURED_INKS}
    for weights in _GREY_WEIGHTS:
        for gamma in _GAMMAS:
            greys: dict[str, float] = {}
            for name, colour in style.inks.items():
                grey = float(floats(colour).clip(0, 1) ** gamma @ weights) ** (1 / gamma)
                alike = [own for other, own in greys.items() if not {name, other} & unmeasured]
                greys[name] = next((own for own in alike if abs(own - grey) < _ALIKE_GREYS), grey)
            with suppress(ValueError):  # notes and marks would be one grey
                yield replace(style, inks={name: (grey, grey, grey) for name, grey in greys.items()})


def _recoloured(page: Page, ink_of: Mapping[Colour, Colour], style: Style) -> Page:
    strokes = [ink_of.get(colour, colour) for colour in map(_colour, page.colours)]
    return replace(
        page,
        colours=floats(strokes).reshape(-1, 3),
        glyphs=[glyph._replace(colour=ink_of.get(glyph.colour, glyph.colour)) for glyph in page.glyphs],
        patches=[each._replace(colour=each.colour and ink_of.get(each.colour, each.colour)) for each in page.patches],
        style=style,
    )
