"""The shapes of the letters that can be recognised: those of the fonts that come with matplotlib."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.text.font import RELEASED_FONTS, standard_font
from nomograms.drawing.text.outlines import UNITS_PER_EM, font_tables
from nomograms.reading.letters.contours import Contour, contour_of
from nomograms.reading.pen import SubpathPen


def _between(first: str, last: str) -> str:
    return "".join(map(chr, range(ord(first), ord(last) + 1)))


# Of look-alikes such as A and Alpha, the earlier is taken.
_COMMON = _between("0", "9") + _between("a", "z") + _between("A", "Z") + ".,−°′″·×" + _between("!", "~")
_GREEK = _between("α", "ω") + _between("Α", "Ω") + "ϑϕϵ"
_SIGNS = "ℓₛ–—…‘’“”„‰•√∞≈≠≤≥∑∂∠←↑→↓↔⁰ⁱ" + _between("⁴", "₎")
REPERTOIRE = "".join(dict.fromkeys(_COMMON + _GREEK + _SIGNS + _between("¡", "ž") + _between("Ё", "џ")))
_OUR_FONTS = dict.fromkeys(RELEASED_FONTS, REPERTOIRE)
_FONTS = _OUR_FONTS | {
    "DejaVuSans-Oblique.ttf": _COMMON + _GREEK,
    "DejaVuSerif.ttf": _COMMON,
    "DejaVuSansMono.ttf": _COMMON,
    # Formulas are set in these two.
    "STIXGeneral.ttf": _COMMON + _between("Α", "Ω") + "√∛≈≠≤≥±",
    "STIXGeneralItalic.ttf": _between("a", "z") + _between("A", "Z") + _between("α", "ω") + "ϑϕϵℓµäöüÄÖÜß",
    "cmr10.ttf": _between("0", "9") + _between("a", "z") + _between("A", "Z") + "()+=",
}
_UNUSUAL = 0.6  # added to the rarity, so that a bent 5 is not taken for a large ⁵
# Some STIX letters have a tiny edge, which a file's rounding may keep or drop. They get a letterform for each case.
_STIX_SLACKS = (1.0, 0.5, 1.6)
_SOFT_HYPHEN = "\xad"


class Letterform(Struct, frozen=True, eq=False):
    """In ems."""

    character: str
    advance_em: float
    contours: list[Contour]  # the first has the most nodes
    rarity: float  # from 0 for a digit of our own font, to about 1


class Family(Struct, frozen=True):
    """The letterforms whose first contours have the same number of nodes."""

    forms: list[Letterform]
    nodes: Floats  # of those contours, from their centres
    solvers: Floats  # their pseudo-inverses, which fit a matrix to them by least squares
    bases: Floats  # orthonormal columns that span the same planes
    extents: Floats  # their widths and heights


@cache
def families() -> dict[int, Family]:
    """By the number of nodes."""
    by_count = defaultdict(list)
    for form in _letterforms():
        by_count[len(form.contours[0].nodes)].append(form)
    result = {}
    for count, forms in by_count.items():
        nodes = floats([form.contours[0].nodes for form in forms])
        result[count] = Family(
            forms, nodes, floats(np.linalg.pinv(nodes)), floats(np.linalg.qr(nodes).Q), np.ptp(nodes, axis=1)
        )
    return result


def _letterforms() -> Iterator[Letterform]:
    for font_rank, (file_name, characters) in enumerate(_FONTS.items()):
        glyphs, names, factor = font_tables(standard_font().path.with_name(file_name))
        per_unit = factor / UNITS_PER_EM
        seen = set()
        for rank, character in enumerate(characters):
            if ord(character) not in names or character == _SOFT_HYPHEN:
                continue
            glyph = glyphs[names[ord(character)]]
            pen = SubpathPen(glyphs)
            glyph.draw(pen)
            rarity = (rank / len(REPERTOIRE) + font_rank / len(_FONTS)) / 2
            rarity += _UNUSUAL * (character not in _COMMON + _GREEK or file_name not in _OUR_FONTS)
            for slack in _STIX_SLACKS if file_name.startswith("STIX") else (1.0,):
                contours = [contour_of(subpath, per_unit, slack) for subpath in pen.subpaths]
                contours = sorted((each for each in contours if len(each.nodes) > 2), key=lambda each: -len(each.nodes))
                shape = frozenset((each.centre, each.nodes.tobytes()) for each in contours)
                if contours and shape not in seen:
                    seen.add(shape)
                    yield Letterform(character, glyph.width * per_unit, contours, rarity)
