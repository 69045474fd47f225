"""Finding where on the sheet a part stands, by the straight lines that it must have."""

from fractions import Fraction

import numpy as np

from nomograms.claims.claim import Part
from nomograms.drawing.geometry.plane import Floats, cross, floats, norm, span, unit
from nomograms.drawing.scales.steps import multiples

_LINES_TRIED = 80
_MOST_LINES = 400
_SAME_LENGTH_MM = 1e-6
_ALIKE_MM = 0.5
_PARALLEL_SINE = 0.01
_AGREEING_MM = 0.002
_TICKS_TRIED = 10  # at least, on each scale
_TICK_MM = 0.02  # from its place


def _telling_lines(part: Part) -> Floats:
    """The longest lines. If those are all parallel, as in a close net, a shift would fit them too, so some others."""
    lines = np.concatenate([family.segments for family in part.lines if not family.converging])  # rays stop short
    lines = lines[np.argsort(-norm(span(lines)), kind="stable")]
    is_across = np.abs(cross(unit(span(lines[:1])), unit(span(lines)))) > _PARALLEL_SINE
    if is_across[:_LINES_TRIED].any():
        return _longest(lines, _LINES_TRIED)
    return np.concatenate([_longest(lines, _LINES_TRIED), _longest(lines[is_across], _LINES_TRIED // 4)])


def _longest(lines: Floats, count: int) -> Floats:
    """So many of these sorted lines, and all as long as the last. A part of an even grid would fit in many places."""
    lengths_mm = norm(span(lines))
    return floats(lines[lengths_mm > lengths_mm[:count].min(initial=np.inf) - _SAME_LENGTH_MM][:_MOST_LINES])


def locate(part: Part, strokes: Floats) -> Floats | None:
    """The part's origin. Each stroke like one of its lines votes for a place, so a few faulty lines do not matter."""
    lines = _telling_lines(part)
    with_ticks = strokes
    strokes = strokes[norm(span(strokes)) > norm(span(lines)).min(initial=np.inf) - _ALIKE_MM]
    line, stroke = np.nonzero(np.abs(norm(span(lines))[:, None] - norm(span(strokes))) < _ALIKE_MM)
    wanted, found = span(lines[line]), span(strokes[stroke])
    alike = np.minimum(norm(found - wanted), norm(found + wanted)) < _ALIKE_MM
    line, votes = line[alike], (strokes[stroke[alike]] - lines[line[alike]]).mean(axis=1)
    if not len(votes):
        return None

    def supporters(place: Floats, radius_mm: float) -> int:
        return len(set(line[norm(votes - place) < radius_mm].tolist()))

    cells = np.round(votes / _ALIKE_MM) @ (1e6, 1)
    _, first, counts = np.unique(cells, return_index=True, return_counts=True)
    places = votes[first[np.argsort(-counts, kind="stable")[:24]]]
    support = np.array([supporters(place, 0.3) for place in places])
    if support.max() < min(3, (len(lines) + 1) // 2):
        return None
    best = [_refined(place, votes) for place in places[support == support.max()]]
    if len(best) == 1:
        return best[0]
    # The pieces of a kit may have like outlines. Their scales tell them apart, or else their exact sizes.
    return max(best, key=lambda place: (_round_ticks_found(part, with_ticks - place), supporters(place, _AGREEING_MM)))


def _refined(rough: Floats, votes: Floats) -> Floats:
    """The place near a rough one on which most votes agree."""
    near = votes[norm(votes - rough) < 0.3][:400]
    agreeing = norm(near[:, None] - near) < _AGREEING_MM
    return floats(near[agreeing[agreeing.sum(axis=1).argmax()]].mean(axis=0))


def _round_ticks_found(part: Part, strokes: Floats) -> int:
    """At how many round values of the part's scales a stroke ends. The strokes are in the part's frame."""
    ends = strokes.reshape(-1, 2)
    found = 0
    for scale in part.scales:
        step = next(scale.quantity.steps.downwards(float(scale.high - scale.low) / _TICKS_TRIED), 1)
        feet = scale.law(floats(multiples(Fraction(step), scale.low, scale.high)))
        low = feet.min(axis=0, initial=np.inf) - _TICK_MM
        high = feet.max(axis=0, initial=-np.inf) + _TICK_MM
        near = ends[((ends > low) & (ends < high)).all(axis=1)]
        found += int((norm(feet[:, None] - near) < _TICK_MM).any(axis=1).sum())
    return found
