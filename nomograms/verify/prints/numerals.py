"""Whether each numeral was printed. What it says is read in the file."""

import numpy as np

from nomograms.drawing.geometry.plane import floats, points
from nomograms.reading.contents import Page
from nomograms.reading.scans.ink import InkMap
from nomograms.reading.words import Word, words_of
from nomograms.verify.prints.placing import Placement

_PROBES = points(*np.meshgrid([-0.6, -0.3, 0, 0.3, 0.6], [-0.5, 0, 0.5])).reshape(-1, 2)  # in half sides of a box
_LEAST_SHARE = 0.15  # of the darkness that numerals in the same ink usually have


def missing_numerals(page: Page, ink: InkMap, placement: Placement) -> list[Word]:
    words = words_of(page.glyphs, page.style.typeface)
    numerals = [word for word in words if word.value is not None and not page.style.is_unmeasured(word.colour)]
    boxes = floats([numeral.box for numeral in numerals]).reshape(-1, 3, 2)
    centres, (cosines, sines), halves = boxes[:, :1], boxes[:, 1].T[..., None], boxes[:, 2:]
    along, up = np.moveaxis(_PROBES * halves, -1, 0)
    probes = centres + points(along * cosines - up * sines, along * sines + up * cosines)
    darkness = ink.ink.at(placement.on_scan(probes), beyond=0).mean(axis=1)
    usual = {
        colour: np.median([each for each, numeral in zip(darkness, numerals, strict=True) if numeral.colour == colour])
        for colour in {numeral.colour for numeral in numerals}
    }
    return [each for each, seen in zip(numerals, darkness, strict=True) if seen < _LEAST_SHARE * usual[each.colour]]
