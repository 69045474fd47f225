"""Reading a page's outlined letters. Where a shape may be several (6 or 9, l or a minus), its neighbours decide."""

from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats, median
from nomograms.drawing.pens import Colour
from nomograms.reading.contents import Glyph
from nomograms.reading.letters.contours import Contour, Fill, contour_of
from nomograms.reading.letters.matching import FEWEST_TELLING_NODES, Match, free_matches, matches_with_axes
from nomograms.reading.paths import Corner
from nomograms.structs import replace

# What speaks against a match, beside its misfit and its letter's rarity, which each count up to 1:
_OTHER_START = 0.3  # most tools keep the font's order of nodes
_UPSIDE_DOWN = 0.1
_ASLANT = 0.4  # or a plus would pass for a turned ×
_OUT_OF_LINE = 2.0  # with the letter before it
_TURNED_ROUND = 0.25  # from that letter

_DOTS = ".·•:"  # round in some fonts, and then told from other dots only by their neighbours
_BARS = "_-−–—"  # each may also be half of an equals sign
_PAST_UPRIGHT = 0.2  # the sine of a turn that does not count; a numeral on a steep curve leans over nearly so far
_SAME_AXES = 0.07  # of an em
_SAME_BASELINE_EM = 0.05
# Between neighbours in a line of text:
_OVERLAP_EM = 0.15
_SPACE_EM = 0.45  # a wider gap is no evidence, or the numerals of a scale would pass for a row of large exponents
_DASH_EM = 0.6  # after a digit, as in 10⁻⁷ or 5–6: a dash is too plain to have been read yet
_WIDEST_GAP_EM = 1.5
_COMMON_STYLES = 12  # the sizes and turns in which a lone plain letter is looked for
_NEIGHBOURS = 4  # and in those of so many letters that were drawn before and after it
_EXACT_EM = 0.003  # letters that fit worse than this have been bent, and not only rounded
_SAME_STYLE = 0.035  # of an em: how much bending changes the matrix of a short line
_CLOSE_FIT = 0.25  # the misfit that such a letter may have


class _Outline(Struct, frozen=True):
    fill: int
    in_path: dict[int, Contour]  # all outlines of that fill, by their index on the page


class Recognised(NamedTuple):
    glyphs: list[Glyph]  # all of the page's, in the order of drawing
    fills: list[Fill]  # what is left of them
    is_unsure: bool  # whether there are outlined letters, and they are bent or some curved outlines are left


def with_outlined_letters(
    glyphs: Sequence[Glyph], fills: Sequence[Fill], is_lost: Callable[[Colour, Corner], bool]
) -> Recognised:
    """`is_lost` tells white on white."""
    outlines: list[_Outline] = []
    for number, fill in enumerate(fills):
        in_path: dict[int, Contour] = {}
        for subpath in fill.subpaths:
            if fill.colour and not is_lost(fill.colour, subpath.corners[0]):
                in_path[len(outlines)] = contour_of(subpath)
            outlines.append(_Outline(number, in_path))
    letters = _evened(_likeliest(_telling_options(outlines)))
    are_bent = bool(letters) and median(floats([letter.misfit_em for letter in letters])) > _EXACT_EM
    letters = _evened(_with_plain_letters(letters, outlines))
    if are_bent:
        letters = _in_common_styles(letters)

    in_order = [((place, 1), glyph) for place, glyph in enumerate(glyphs)]
    for letter in letters:
        fill = fills[outlines[letter.contours[0]].fill]
        assert fill.colour
        in_order.append(((fill.glyphs_before, 0), _glyph(letter, fill.colour)))
    in_order.sort(key=lambda entry: entry[0])
    left = list(_unexplained(fills, letters))
    has_curves_left = any(subpath.controls for fill in left for subpath in fill.subpaths)
    return Recognised([glyph for _, glyph in in_order], left, are_bent or (bool(letters) and has_curves_left))


def _glyph(letter: Match, colour: Colour) -> Glyph:
    a, b, c, d = letter.axes.ravel().tolist()
    return Glyph(
        letter.form.character, letter.origin.real, letter.origin.imag, (a, b, c, d), letter.form.advance_em, colour
    )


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
        if index in outline.in_path and len(outline.in_path[index].nodes) >= FEWEST_TELLING_NODES:
            for match in free_matches(index, outline.in_path):
                if match.form.character not in _DOTS:
                    options.setdefault(frozenset(match.contours), []).append(match)
    taken: set[int] = set()
    kept = []
    for contours in sorted(options, key=len, reverse=True):
        if not contours & taken:
            taken |= contours
            kept.append(contours)
    return [options[contours] for contours in sorted(kept, key=min)]


def _cost(match: Match) -> float:
    cost = match.misfit + match.form.rarity
    if not match.starts_alike:
        cost += _OTHER_START
    if match.up.imag < -_PAST_UPRIGHT * abs(match.up):
        cost += _UPSIDE_DOWN
    if min(abs(match.along.real), abs(match.along.imag)) > _PAST_UPRIGHT * abs(match.along):
        cost += _ASLANT
    return cost


def _cost_of_step(before: Match | None, after: Match) -> float:
    if before is None:
        return 0.0
    if _follows(before, after, _DASH_EM if before.form.character.isdecimal() else _SPACE_EM):
        return 0.0
    is_turned_round = (before.along.conjugate() * after.along).real < 0
    return _OUT_OF_LINE + _TURNED_ROUND * is_turned_round


def _follows(before: Match, after: Match, widest_gap_em: float = _WIDEST_GAP_EM) -> bool:
    """Whether two letters stand one after the other in a line of text."""
    if max(abs(before.along - after.along), abs(before.up - after.up)) > _SAME_AXES * abs(before.up):
        return False
    area = _cross(before.along, before.up)
    step = after.origin - before.origin
    gap_em = _cross(step, before.up) / area - before.form.advance_em
    return abs(_cross(before.along, step)) < _SAME_BASELINE_EM * area and -_OVERLAP_EM < gap_em < widest_gap_em


def _cross(first: complex, second: complex) -> float:
    return (first.conjugate() * second).imag


def _likeliest(options: Sequence[Sequence[Match]]) -> list[Match]:
    """One of each letter's options, so that the whole costs least (Viterbi's algorithm)."""
    costs: dict[Match | None, float] = {None: 0.0}
    previous: dict[Match, Match | None] = {}
    for matches in options:
        new_costs: dict[Match | None, float] = {}
        for match in matches:
            by_way_of = {before: cost + _cost_of_step(before, match) for before, cost in costs.items()}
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
        weights = [len(letter.form.contours[0].nodes) for letter in line]
        axes = np.average([letter.axes for letter in line], axis=0, weights=weights)
        evened += [replace(letter, axes=axes) for letter in line]
    return evened


def _in_common_styles(letters: Sequence[Match]) -> list[Match]:
    """Each matrix is replaced by the mean of those like it. The most used lead, as long lines give the best."""
    counts = Counter(tuple(letter.axes.ravel().tolist()) for letter in letters)
    styles = floats([style for style, _ in counts.most_common()])
    weights = floats([count for _, count in counts.most_common()])
    mean_of: dict[tuple[float, ...], Floats] = {}
    is_left = np.ones(len(styles), dtype=bool)
    while is_left.any():
        leader = styles[is_left.argmax()]
        is_alike = is_left & (np.abs(styles - leader).max(axis=1) <= _SAME_STYLE * np.hypot(*leader[2:]))
        mean = np.average(styles[is_alike], axis=0, weights=weights[is_alike]).reshape(2, 2)
        mean_of |= {tuple(style): mean for style in styles[is_alike].tolist()}
        is_left &= ~is_alike
    return [replace(letter, axes=mean_of[tuple(letter.axes.ravel().tolist())]) for letter in letters]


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
        near = letters[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]
        for axes in [*common, *(letter.axes for letter in near)]:
            for match in matches_with_axes(index, outlines[index].in_path, axes):
                # A full stop never stands alone, but a dot between two fractions does.
                if match.misfit < _CLOSE_FIT and match.form.character != ".":
                    yield match

    def in_line_or_equals(index: int, place: int) -> list[Match]:
        """An equals sign beside a fraction has a bar that seems to stand in line with the numerator."""
        matches = list(in_line(index, place))
        if any(match.form.character in _BARS for match in matches):
            matches += [match for match in alone(index, place) if match.form.character == "="]
        return matches

    for find, indices in ((in_line_or_equals, free), (in_line_or_equals, free[::-1]), (alone, free)):
        for index in indices:
            if index in taken:
                continue
            place = bisect(letters, index, key=lambda letter: letter.contours[0])
            if matches := [match for match in find(index, place) if taken.isdisjoint(match.contours)]:
                best = min(matches, key=lambda match: (-len(match.contours), _cost(match)))
                letters.insert(place, best)
                taken.update(best.contours)
    return letters
