"""Letters joined into labels: along a line or a curve, with their subscripts, exponents and drawn minus signs."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from nomograms.audit.nearby import nearest_pairs
from nomograms.audit.text.numerals import has_decimal_commas, quantity_of
from nomograms.drawing.geometry.plane import Floats, Indices, cross, dot, floats, norm, span, turned_left, unit
from nomograms.drawing.text.font import DIGIT_HEIGHT_EM
from nomograms.reading.contents import Colour, Glyph
from nomograms.structs import replace

_KERNING_EM = 0.14  # a smaller gap or overlap is no space
_SPACE_EM = 0.36
_WORD_SPACE_EM = 0.65  # between letters that are no digits, as in a typewriter font
_SHARPEST_BEND_RAD = 0.45  # from letter to letter on a curve
_BASE = re.compile(r"(?<!\d)(?:2|1\d|\d0)$")  # of a power, or one wrong digit away from that
_THOUSANDS = re.compile(r"[-−]?(?:[1-9]\d?(?: \d{3})+|[1-9]\d\d(?: \d{3})* 000)(?:[.,]\d+)?|[-−]?\d+[.,]\d{3}(?: \d+)+")


class Label(Struct, frozen=True):
    """A run of text. A subscript is written R_s and an exponent 10^3. `value` is None unless it is a numeral."""

    string: str
    centre: Floats
    way: Floats  # in which it reads
    half_width_mm: float
    height_mm: float  # of a digit
    colour: Colour
    value: float | None = None
    unit: str = ""

    @property
    def start(self) -> Floats:
        return self.centre - self.half_width_mm * self.way

    @property
    def end(self) -> Floats:
        return self.centre + self.half_width_mm * self.way

    def reach_mm(self, way: Floats) -> float:
        """How far it extends from its centre in a direction."""
        return float(self.half_width_mm * abs(dot(self.way, way)) + self.height_mm / 2 * abs(cross(self.way, way)))

    def widened(self, string: str, before_mm: float, after_mm: float) -> "Label":
        centre = self.centre + (after_mm - before_mm) / 2 * self.way
        return replace(
            self, string=string, centre=centre, half_width_mm=self.half_width_mm + (before_mm + after_mm) / 2
        )


def runs_of(glyphs: Sequence[Glyph]) -> list[Label]:
    """Labels of one size each, with no values yet. Numerals that only stand close together are kept apart."""
    runs: list[list[Glyph]] = []
    for glyph in glyphs:
        if glyph.character.isspace() or not glyph.character:
            continue
        gap_em = _gap_em(runs[-1][-1], glyph) if runs else math.inf
        if gap_em == math.inf:
            runs.append([])
        elif gap_em > _KERNING_EM:
            runs[-1].append(glyph._replace(character=" "))
        runs[-1].append(glyph)
    return [_label(part) for run in runs for part in _parted(run)]


def labels_of(runs: Sequence[Label], minus_signs: Floats) -> list[Label]:
    """The whole labels, with their values. `minus_signs` are strokes that belong to the runs after them."""
    signed = list(runs)
    for run, bar in zip(*minus_pairs(runs, minus_signs), strict=True):
        before_mm = float(dot(runs[run].start - minus_signs[bar], runs[run].way).max())
        signed[run] = runs[run].widened("−" + runs[run].string, before_mm, 0)
    labels = list(_with_scripts(signed))
    with_commas = has_decimal_commas(label.string for label in labels)
    quantities = [quantity_of(label.string, with_commas) for label in labels]
    return [
        replace(label, value=quantity.value, unit=quantity.unit) if quantity else label
        for label, quantity in zip(labels, quantities, strict=True)
    ]


def minus_pairs(runs: Sequence[Label], bars: Floats) -> tuple[Indices, Indices]:
    """Indices into both, for each bar that stands before digits as a minus sign would."""
    starts = floats([run.start for run in runs]).reshape(-1, 2)
    run, bar = nearest_pairs(starts, bars.mean(axis=1), 4.0, most=3)
    ways = floats([each.way for each in runs]).reshape(-1, 2)[run, None]
    heights_mm = floats([each.height_mm for each in runs])[run]
    offsets = (bars[bar] - starts[run, None]) / heights_mm[:, None, None]
    gaps = -dot(offsets, ways).max(axis=1)
    lengths = norm(span(offsets))
    fits = (gaps > -0.05) & (gaps < 0.75) & (np.abs(cross(ways, offsets)).max(axis=1) < 0.2)
    fits &= (lengths > 0.35) & (lengths < 1.1) & np.array([runs[each].string[0].isdigit() for each in run], dtype=bool)
    return run[fits], bar[fits]


def _gap_em(before: Glyph, after: Glyph) -> float:
    """The room between two letters of one run; infinite if they do not belong together."""
    a, b = before.em_axes[:2]
    c, d = after.em_axes[:2]
    squared = a * a + b * b
    if before.colour != after.colour or abs(c * c + d * d - squared) > 0.04 * squared or not squared:
        return math.inf
    x, y = after.x - before.x, after.y - before.y
    bend_rad = abs(math.atan2(a * d - b * c, a * c + b * d))
    gap_em = (a * x + b * y) / squared - before.advance_em
    digits = before.character.isdigit() + after.character.isdigit()
    widest_em = _SPACE_EM if digits else _WORD_SPACE_EM
    if digits and bend_rad > 0.01 and before.character.isdigit():  # neighbouring numerals on a ring
        widest_em = _KERNING_EM
    is_level = bend_rad < _SHARPEST_BEND_RAD and abs(a * y - b * x) / squared < 0.04 + bend_rad
    overlap_em = _KERNING_EM if digits == 2 else 2 * _KERNING_EM
    return gap_em if is_level and -overlap_em < gap_em < widest_em else math.inf


def _parted(run: list[Glyph]) -> Iterator[list[Glyph]]:
    string = "".join(glyph.character for glyph in run)
    if not re.fullmatch(r"[-−]?[\d.,]+°?(?: [-−]?[\d.,]+°?)+", string) or _THOUSANDS.fullmatch(string):
        yield run
        return
    spaces = [index for index, glyph in enumerate(run) if glyph.character == " "]
    for before, after in pairwise([-1, *spaces, len(run)]):
        yield run[before + 1 : after]


def _label(run: list[Glyph]) -> Label:
    """Of text on a curve, the centre and the direction are those at its middle."""
    first, middle, last = run[0], run[len(run) // 2], run[-1]
    start = floats([first.x, first.y])
    end = floats([last.x, last.y]) + last.advance_em * floats(last.em_axes[:2])
    way = unit(floats(first.em_axes[:2]) + last.em_axes[:2])
    up = turned_left(way)
    rise_mm = DIGIT_HEIGHT_EM * float(dot(floats(middle.em_axes[2:]), up))
    bulge_mm = float(dot((middle.x, middle.y) - start, up))
    centre = (start + end) / 2 + (bulge_mm + rise_mm / 2) * up
    string = "".join(glyph.character for glyph in run)
    return Label(string, centre, way, float(norm(end - start)) / 2, max(abs(rise_mm), 1e-6), first.colour)


def _with_scripts(runs: list[Label]) -> Iterator[Label]:
    """Each run with the subscripts and exponents that follow it, and the text that goes on after those."""
    ends = floats([run.end for run in runs]).reshape(-1, 2)
    starts = floats([run.start for run in runs]).reshape(-1, 2)
    followers: list[list[int]] = [[] for _ in runs]
    for before, after in zip(*nearest_pairs(ends, starts, 6.0, most=4), strict=True):
        if abs(runs[before].height_mm / runs[after].height_mm - 1) > 0.1:
            followers[before].append(int(after))
    whole: dict[int, Label] = {}
    used: set[int] = set()
    for index, label in enumerate(runs):
        last = index
        while index not in used:
            joints = {
                other: _joint(label, runs[other], last != index) for other in followers[last] if other not in used
            }
            follower = next((other for other, joint in joints.items() if joint is not None and other != index), None)
            if follower is None:
                break
            added = whole.get(follower, runs[follower])
            after_mm = float(dot(added.end - label.end, label.way))
            label = label.widened(f"{label.string}{joints[follower]}{added.string}", 0, after_mm)
            used.add(follower)
            last = follower
        whole[index] = label
    return (label for index, label in whole.items() if index not in used)


def _joint(label: Label, other: Label, has_script: bool) -> str | None:
    """What stands between a label and a run that belongs to it: "_", "^", a space or nothing. None for any other."""
    offset = (other.start - label.end) / label.height_mm
    gap, rise = float(dot(offset, label.way)), float(cross(label.way, offset))
    size = other.height_mm / label.height_mm
    if dot(label.way, other.way) < 0.98 or label.colour != other.colour or not -0.4 < gap < 0.7:
        return None
    is_number = label.string[-1].isdigit()
    if 0.45 < size < 0.9 and gap < 0.45:
        if 0.15 < rise < 0.9 and (not is_number or not other.string[-1].isdigit() or _BASE.search(label.string)):
            return "^"
        if -0.8 < rise < -0.2 and not is_number:
            return "_"
    if has_script and abs(size - 1) < 0.05 and abs(rise) < 0.1 and not other.string[0].isdigit():
        return " " if gap > 0.25 or other.string[0].isalpha() else ""
    return None
