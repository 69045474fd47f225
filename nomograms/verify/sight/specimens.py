"""Which letter each code of a PDF's fonts really draws. What the file says of it is only a label for search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Flags, floats
from nomograms.drawing.text.font import known_fonts
from nomograms.reading.contents import Camera, FontCode, Glyph, Page, affine
from nomograms.reading.words import runs_of
from nomograms.verify.sight.ink import darkness
from nomograms.verify.sight.templates import ORIGIN, PIXELS_PER_EM, SIZE, Template, is_blank, templates_of

_NAMELESS = "\ufffd"
_TRIES = 3  # places at which a code is looked at, since something may lie over one of them
_MOST_CODES = 3000  # on one page
_OVERHANG_EM = 0.025  # a letter that reaches further beyond its advance may show in its neighbour's picture


class Specimen(Struct, frozen=True):
    glyph: Glyph
    clear_em: tuple[float, float] | None  # the heights of its word, within which nothing else is drawn


class Identities(Struct):
    templates: dict[FontCode, Template] = field(default_factory=dict)  # of the letters that the codes draw
    unknown: set[FontCode] = field(default_factory=set)  # those that draw something else
    spaces: set[FontCode] = field(default_factory=set)  # those that have lost their name, and draw nothing


def identify(page: Page, camera: Camera) -> Identities:
    """A code that shows nothing anywhere is in neither table, nor is one that shows a letter of a user's own font."""
    identities = Identities()
    for rank, (code, specimens) in enumerate(_specimens(page).items()):
        if rank < _MOST_CODES:
            _identify_code(code, _spread(specimens), page, camera, identities)
        else:
            identities.unknown.add(code)
    return identities


def _identify_code(code: FontCode, specimens: Sequence[Specimen], page: Page, camera: Camera, into: Identities) -> None:
    glyph = specimens[0].glyph
    named = list(templates_of(glyph.character, glyph.advance_em))
    inked = []
    for specimen in specimens:
        picture = _picture(specimen.glyph, camera)
        if template := _fitting(named, picture, specimen):
            into.templates[code] = template
            return
        if not is_blank(picture, glyph.advance_em, specimen.clear_em):
            inked.append((picture, specimen))
    if not inked:
        if not named and (glyph.character == _NAMELESS or not code.is_named):
            into.spaces.add(code)
    elif template := _fitting(list(_same_advance(glyph, page)), *inked[0]):
        into.templates[code] = template
    elif not _is_from_own_font(glyph):
        into.unknown.add(code)


def _specimens(page: Page) -> dict[FontCode, list[Specimen]]:
    metrics = {character: page.style.typeface.metrics(character[0]) for character in {g.character for g in page.glyphs}}
    specimens = defaultdict(list)
    for run in runs_of(page.glyphs):
        letters = [glyph for glyph in run if glyph.character.strip()]
        characters = {glyph.character for glyph in letters}
        heights = min(metrics[each].bottom for each in characters), max(metrics[each].top for each in characters)
        for place, glyph in enumerate(letters):
            if glyph.font_code:
                neighbours = letters[max(place - 1, 0) : place] + letters[place + 1 : place + 2]
                is_crowded = any(_overhangs(other.character, other.advance_em) for other in neighbours)
                specimens[glyph.font_code].append(Specimen(glyph, None if is_crowded else heights))
    return specimens


@lru_cache(maxsize=2000)
def _overhangs(character: str, advance_em: float) -> bool:
    """Whether a letter reaches into its neighbour's place, as many do in the italics of a formula."""
    own = (template.metrics for template in templates_of(character, advance_em))
    return any(each.left < -_OVERHANG_EM or each.right > each.advance + _OVERHANG_EM for each in own)


def _spread(specimens: Sequence[Specimen]) -> list[Specimen]:
    """A few from all over the page, and clear of their neighbours if there are such."""
    clear = [specimen for specimen in specimens if specimen.clear_em] or specimens
    return list(islice(clear, 0, None, -(-len(clear) // _TRIES)))


def _picture(glyph: Glyph, camera: Camera) -> Flags:
    """Where there is ink around a letter, which is set upright and brought to the size of a template."""
    from_ems = affine(floats(glyph.em_axes).reshape(2, 2), (glyph.x, glyph.y))
    to_pixels = np.linalg.inv(from_ems) @ affine(np.diag([PIXELS_PER_EM, -PIXELS_PER_EM]), ORIGIN)
    shown: Flags = camera.picture(to_pixels, *SIZE) < 255 * (1 - darkness(glyph.colour)[0] / 2)
    return shown


def _fitting(templates: Sequence[Template], shown: Flags, specimen: Specimen) -> Template | None:
    return next((template for template in templates if template.fits(shown, specimen.clear_em)), None)


def _same_advance(glyph: Glyph, page: Page) -> Iterator[Template]:
    from nomograms.reading.letters.forms import REPERTOIRE

    for character in dict.fromkeys([*page.style.typeface.glyphs, *REPERTOIRE]):
        if character.strip():
            yield from templates_of(character, glyph.advance_em)


def _is_from_own_font(glyph: Glyph) -> bool:
    """A user's font serves only for the letters that ours lacks."""
    return len(glyph.character) == 1 and not any(font.has(glyph.character) for font in known_fonts())
