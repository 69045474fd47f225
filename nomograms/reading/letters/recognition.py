"""Reading a page's outlined letters. Where a shape may be several (6 or 9, l or a minus), its neighbours decide."""

from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Colour
from nomograms.reading.contents import Glyph
from nomograms.reading.letters.contours import Fill, nodes_of
from nomograms.reading.letters.matching import FEWEST_TELLING_NODES, Match, free_matches, matches_with_axes
from nomograms.reading.paths import Corner

# What speaks against a match, beside its misfit and its letter's rarity, which each count up to 1:
_OTHER_START = 0.3  # most tools keep the font's order of nodes
_UPSIDE_DOWN = 0.1
_OUT_OF_LINE = 2.0  # with the letter before it

_SAME_AXES = 0.04  # of an em
_SAME_BASELINE_EM = 0.03
_GAPS_EM = (-0.15, 1.5)  # between neighbours in a line of text
_COMMON_STYLES = 12  # the sizes and turns in which a lone plain letter is looked for
_CLOSE_FIT = 0.25  # the misfit that such a letter may have


@dataclass(frozen=True)
class _Outline:
    fill: int
    in_path: dict[int, Floats]  # the nodes of all outlines of that fill, by their index on the page


def with_outlined_letters(
    glyphs: Sequence[Glyph], fills: Sequence[Fill], is_lost: Callable[[Colour, Corner], bool]
) -> tuple[list[Glyph], list[Fill]]:
    """All letters in the order of drawing, and what is left of the fills. `is_lost` tells white on white."""
    outlines: list[_Outline] = []
    for number, fill in enumerate(fills):
        in_path: dict[int, Floats] = {}
        for subpath in fill.subpaths:
            if fill.colour and not is_lost(fill.colour, subpath.corners[0]):
                in_path[len(outlines)] = nodes_of(subpath)
            outlines.append(_Outline(number, in_path))
    letters = _evened(_likeliest(_telling_options(outlines)))
    letters = _with_plain_letters(letters, outlines)

    in_order = [((place, 1), glyph) for place, glyph in enumerate(glyphs)]
    for letter in letters:
        fill = fills[outlines[letter.contours[0]].fill]
        assert fill.colour
        in_order.append(((fill.glyphs_before, 0), _glyph(letter, fill.colour)))
    in_order.sort(key=lambda entry: entry[0])
    return [glyph for _, glyph in in_order], list(_unexplained(fills, letters))


def _glyph(letter: Match, colour: Colour) -> Glyph:
    x, y = letter.origin.tolist()
    a, b, c, d = letter.axes.ravel().tolist()
    return Glyph(letter.form.character, x, y, (a, b, c, d), letter.form.advance_em, colour)


def _unexplained(fills: Sequence[Fill], letters: Sequence[Match]) -> Iterator[Fill]:
    explained = {index for letter in letters for index in letter.contours}
    first = 0
    for fill in fills:
        if left := [subpath for index, subpath in enumerate(fill.subpaths, first) if index not in explained]:
            yield fill._replace(subpaths=left)
        first += len(fill.subpaths)


def _telling_options(outlines: Sequence[_Outline]) -> list[list[Match]]:
    """For each letter in turn, what it may be. The reading that explains most outlines goes first: ä before a."""
    options: dict[frozenset[int], list[Match]] = {}
    for index, outline in enumerate(outlines):
        if len(outline.in_path.get(index, ())) >= FEWEST_TELLING_NODES:
            for match in free_matches(index, outline.in_path):
                options.setdefault(frozenset(match.contours), []).append(match)
    taken: set[int] = set()
    kept = []
    for contours in sorted(options, key=len, reverse=True):
        if not contours & taken:
            taken |= contours
            kept.append(contours)
    return [options[contours] for contours in sorted(kept, key=min)]


def _cost(match: Match) -> float:
    is_upside_down = match.axes[1, 1] < 0
    return float(
        match.misfit + match.form.rarity + _OTHER_START * (not match.starts_alike) + _UPSIDE_DOWN * is_upside_down
    )


def _follows(before: Match, after: Match) -> bool:
    """Whether two letters stand one after the other in a line of text."""
    if np.abs(before.axes - after.axes).max() > _SAME_AXES * before.em_mm:
        return False
    (a, b), (c, d) = before.axes.tolist()
    x, y = (after.origin - before.origin).tolist()
    area = a * d - b * c
    gap_em = (x * d - y * c) / area - before.form.advance_em
    return bool(abs(a * y - b * x) < _SAME_BASELINE_EM * area and _GAPS_EM[0] < gap_em < _GAPS_EM[1])


def _likeliest(options: Sequence[Sequence[Match]]) -> list[Match]:
    """One of each letter's options, so that the whole costs least (Viterbi's algorithm)."""
    costs: dict[Match | None, float] = {None: 0.0}
    previous: dict[Match, Match | None] = {}
    for matches in options:
        new_costs: dict[Match | None, float] = {}
        for match in matches:
            by_way_of = {
                before: cost + _OUT_OF_LINE * (not (before and _follows(before, match)))
                for before, cost in costs.items()
            }
            previous[match] = min(by_way_of, key=by_way_of.__getitem__)
            new_costs[match] = by_way_of[previous[match]] + _cost(match)
        costs = new_costs
    letters = []
    last = min(costs, key=costs.__getitem__)
    while last:
        letters.append(last)
        last = previous[last]
    return letters[::-1]


def _evened(letters: Sequence[Match]) -> list[Match]:
    """The letters of a line share one matrix, which is known better from all of them than from each."""
    lines: list[list[Match]] = []
    for letter in letters:
        if not lines or not _follows(lines[-1][-1], letter):
            lines.append([])
        lines[-1].append(letter)
    evened = []
    for line in lines:
        weights = [len(letter.form.contours[0]) for letter in line]
        axes = np.average([letter.axes for letter in line], axis=0, weights=weights)
        evened += [replace(letter, axes=axes) for letter in line]
    return evened


def _with_plain_letters(letters: list[Match], outlines: Sequence[_Outline]) -> list[Match]:
    """Add the bars and dots that are letters: first those in line with a letter, then those of a common size."""
    styles = Counter(tuple(letter.axes.round(2).ravel().tolist()) for letter in letters)
    common = [floats(style).reshape(2, 2) for style, _ in styles.most_common(_COMMON_STYLES)]
    taken = {index for letter in letters for index in letter.contours}
    free = [index for index, outline in enumerate(outlines) if index in outline.in_path and index not in taken]
    letters = list(letters)

    def in_line(index: int, place: int) -> Iterator[Match]:
        for before in letters[max(place - 1, 0) : place]:
            matches = matches_with_axes(index, outlines[index].in_path, before.axes)
            yield from (match for match in matches if _follows(before, match))
        for after in letters[place : place + 1]:
            matches = matches_with_axes(index, outlines[index].in_path, after.axes)
            yield from (match for match in matches if _follows(match, after))

    def alone(index: int, place: int) -> Iterator[Match]:
        for axes in common:
            matches = matches_with_axes(index, outlines[index].in_path, axes)
            yield from (match for match in matches if match.misfit < _CLOSE_FIT)

    for find, indices in ((in_line, free), (in_line, free[::-1]), (alone, free)):
        for index in indices:
            if index in taken:
                continue
            place = bisect(letters, index, key=lambda letter: letter.contours[0])
            if matches := [match for match in find(index, place) if taken.isdisjoint(match.contours)]:
                best = min(matches, key=lambda match: (-len(match.contours), _cost(match)))
                letters.insert(place, best)
                taken.update(best.contours)
    return letters
