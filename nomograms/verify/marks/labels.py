"""Marks that are known by their labels and not by counting: a scale's fixed ticks, and curves that bear a name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm
from nomograms.drawing.scales.marks import Curves, Scale
from nomograms.drawing.scales.pieces import FixedTick, Piece, fixed_ticks, needing_labels
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.text.lettering import SMALLEST_MM
from nomograms.reading.words import Word
from nomograms.verify.marks.evidence import CAPTURE_MM, Evidence
from nomograms.verify.marks.ticks import NUMERAL_GAP_MM, Ticks, ticks_on
from nomograms.verify.words.paragraphs import look_alikes

_ASIDE_MM = 0.3  # at most, from a tick's axis to the middle of its label; less than half the way to the next tick
_ON_CURVE_MM = 0.05
_SAME_MM = 0.1  # in the length of two ticks
_ROUNDING_MM = 0.03  # in the height of a letter


class Stroke(NamedTuple):
    number: int  # among the page's
    foot: Floats
    tip: Floats


def match_fixed_ticks(scale: Scale, pieces: Sequence[Piece], evidence: Evidence) -> dict[FixedTick, Stroke]:
    """The stroke of each fixed tick that is there. Their labels are checked and claimed, but not yet the strokes."""
    fixed = fixed_ticks(scale)
    if not fixed:
        return {}
    ticks = ticks_on(scale, evidence)
    found = {}
    for tick, place in zip(fixed, scale.law(floats([tick.value for tick in fixed])), strict=True):
        distances_mm = norm(ticks.feet - place)
        if distances_mm.min(initial=np.inf) < CAPTURE_MM:
            found[tick] = int(distances_mm.argmin())
        else:
            evidence.fault(scale.name, "missing ticks", f"the tick {_named(tick, scale)} is missing", place)
    labels = {tick: _label_at(ticks, index, evidence) for tick, index in found.items()}
    long_mm = min((ticks.lengths_mm[found[tick]] for tick, label in labels.items() if label), default=0.0)
    needed = needing_labels(scale, fixed, pieces)
    for tick, index in found.items():
        if label := labels[tick]:
            _check_label(scale.name, label, [tick.label(scale.quantity)], _named(tick, scale), evidence)
        elif tick in needed or ticks.lengths_mm[index] > long_mm - _SAME_MM:
            message = f"a numeral is missing at {_named(tick, scale)}"
            evidence.fault(scale.name, "missing numerals", message, ticks.tips[index])
    return {tick: Stroke(int(ticks.strokes[at]), ticks.feet[at], ticks.tips[at]) for tick, at in found.items()}


def check_curve_labels(family: Curves, evidence: Evidence) -> None:
    """A text such as "b = 40°" must be true of the curve on which it stands, and each level must bear its name."""
    if not family.numbering:
        return
    quantity = family.quantity
    words = [word for word in evidence.names if word.slanted == family.numbering.slanted]
    centres = floats([word.centre for word in words]).reshape(-1, 2) - evidence.origin
    distances_mm = floats([curve.nearest(centres)[0] for curve in family.curves] if words else []).T
    unnamed = {value for value, listed in quantity.listed.items() if listed.name}
    for word, distances in zip(words, distances_mm, strict=True):
        if distances.min() < _ON_CURVE_MM:
            value = exact(family.values[distances.argmin()])
            true_texts = [quantity.label(value), quantity.name(value)]
            _check_label(family.name, word, true_texts, quantity.name(value), evidence)
            unnamed.discard(value)
    for value in sorted(unnamed):
        message = f"no curve is named {quantity.label(value)}"
        evidence.fault(family.name, "missing numerals", message, family.curves[0].corners[0])


def _named(tick: FixedTick, scale: Scale) -> str:
    return f"{scale.quantity.symbol} = {tick.label(scale.quantity)}"


def _label_at(ticks: Ticks, index: int, evidence: Evidence) -> Word | None:
    """The text that stands on a tick's axis, just beyond its tip."""
    direction = ticks.directions[index]
    words = [*evidence.numerals, *evidence.names]
    offsets = floats([word.centre for word in words]).reshape(-1, 2) - evidence.origin - ticks.tips[index]
    along_mm = dot(direction, offsets)
    on_axis = np.flatnonzero((np.abs(cross(direction, offsets)) < _ASIDE_MM) & (along_mm > 0))
    for nearest in on_axis[np.argsort(along_mm[on_axis])][:1].tolist():
        if along_mm[nearest] - words[nearest].box.reach(*direction) < NUMERAL_GAP_MM:
            if nearest < len(evidence.numerals):
                evidence.free_numerals[nearest] = False
            return words[int(nearest)]
    return None


def _check_label(owner: str, word: Word, true_texts: Sequence[str], mark: str, evidence: Evidence) -> None:
    alike = look_alikes(evidence.page.style.typeface)
    place = floats(word.centre) - evidence.origin
    if alike(_in_any_language(word.string)) not in [alike(_in_any_language(text)) for text in true_texts]:
        message = f"the label at {mark} reads '{word.string}' and should read '{true_texts[0]}'"
        evidence.fault(owner, "wrong numerals", message, place)
    if word.height_mm < SMALLEST_MM - _ROUNDING_MM:
        message = f"'{word.string}' at {mark} is only {word.height_mm:.2f} mm high"
        evidence.fault(owner, "numerals too small", message, place)


def _in_any_language(text: str) -> str:
    """Without spaces, and with one decimal mark."""
    return re.sub(r"\s", "", text).replace(",", ".")
