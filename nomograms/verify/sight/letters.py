"""Whether each letter shows: ink where its strokes are, and paper between them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, floats
from nomograms.reading.contents import Glyph, Pixels
from nomograms.verify.sight.ink import darkness
from nomograms.verify.sight.specimens import Identities
from nomograms.verify.sight.templates import Template, templates_of
from nomograms.verify.sight.windows import PIXELS_PER_MM, Window

_SHOWN = 0.3  # of a letter's own darkness: a thin stroke may be shared among four pixels
_BLOTTED = 0.75
_MOST_MISSES = 1  # among the probes of its ink
# pdfium moves each letter left to a whole pixel, and lets a long line fall short. See also templates.py.
_REACH_PIXELS = 3
_SNAP_MM = floats([-0.5 / PIXELS_PER_MM, 0])
_SHORTFALLS_EM = (0.0, 0.05, 0.1)
# For a letter of unknown shape, of which anything must show: a grid over its advance, and up to the height of digits.
_ANYWHERE = floats([(x, y) for x in np.linspace(0.1, 0.9, 7) for y in np.linspace(-0.2, 0.8, 9)])


class _Probes(NamedTuple):
    owners: Indices  # the letter of each
    places: Floats


class LetterProbes:
    """Collects what pictures of a page's windows show of its letters."""

    def __init__(self, glyphs: Sequence[Glyph], identities: Identities) -> None:
        self.unseen = np.zeros(len(glyphs), dtype=bool)  # missing in part or whole, or blotted out
        self._frames = floats([(*glyph.em_axes, glyph.x, glyph.y) for glyph in glyphs]).reshape(-1, 3, 2)
        self._darkness = darkness([glyph.colour for glyph in glyphs])
        self._allowed_misses = np.full(len(glyphs), _MOST_MISSES)
        alike = defaultdict(list)
        for index, glyph in enumerate(glyphs):
            alike[glyph.font_code, glyph.character, glyph.advance_em].append(index)
        ink = []
        paper = []
        for indices in alike.values():
            glyph = glyphs[indices[0]]
            if template := _template_of(glyph, identities):
                ink.append((indices, template.ink_probes))
                paper.append((indices, template.paper_probes))
            elif glyph.advance_em:  # else it is an accent over another letter
                ink.append((indices, _ANYWHERE * (glyph.advance_em, 1)))
                self._allowed_misses[indices] = len(_ANYWHERE) - 1
        self._ink = self._placed(ink)
        self._paper = self._placed(paper)

    def _placed(self, groups: Sequence[tuple[list[int], Floats]]) -> _Probes:
        """From letters with their probes in ems."""
        owners = [np.repeat(indices, len(probes)) for indices, probes in groups]
        places = [(probes @ self._frames[own, :2] + self._frames[own, 2:]).reshape(-1, 2) for own, probes in groups]
        return _Probes(np.concatenate([np.empty(0, np.intp), *owners]), np.concatenate([np.empty((0, 2)), *places]))

    def look(self, window: Window, picture: Pixels) -> None:
        fails = ~self.unseen
        for shortfall_em in _SHORTFALLS_EM:
            owners, shares = self._sampled(self._ink, fails, shortfall_em, window, picture)
            is_missing = self._count(owners[shares.max(axis=0) < _SHOWN]) > self._allowed_misses
            owners, shares = self._sampled(self._paper, fails, shortfall_em, window, picture)
            is_blotted = 2 * self._count(owners[shares.min(axis=0) > _BLOTTED]) > self._count(owners)
            fails &= is_missing | is_blotted
        self.unseen |= fails

    def _sampled(
        self, probes: _Probes, letters: Flags, shortfall_em: float, window: Window, picture: Pixels
    ) -> tuple[Indices, Floats]:
        """For these letters' probes within the window: their letters, and the darkness around as a share of theirs."""
        chosen = letters[probes.owners]
        owners = probes.owners[chosen]
        places = probes.places[chosen] + _SNAP_MM - shortfall_em * self._frames[owners, 0]
        inside = window.holds(places)
        around = window.darkness_around(picture, places[inside], _REACH_PIXELS)
        return owners[inside], around / self._darkness[owners[inside]].clip(0.01)

    def _count(self, owners: Indices) -> Indices:
        return np.bincount(owners, minlength=len(self.unseen))


def _template_of(glyph: Glyph, identities: Identities) -> Template | None:
    if glyph.font_code:
        return identities.templates.get(glyph.font_code)
    # An outlined letter is known by its shape already. Where its advance does not tell its weight, anything may show.
    templates = list(templates_of(glyph.character, glyph.advance_em))
    return templates[0] if len(templates) == 1 else None
