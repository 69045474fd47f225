"""Finding where on the sheet a part stands, by the straight lines that it must have."""

from fractions import Fraction

import numpy as np

from nomograms.claims.claim import Part
from nomograms.drawing.geometry.plane import Floats, Indices, cross, dot, floats, norm, span, unit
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
    line, stroke = _alike(span(lines), span(strokes))
    offsets = strokes.take(stroke, axis=0) - lines.take(line, axis=0)
    votes = (offsets[:, 0] + offsets[:, 1]) / 2
    if not len(votes):
        return None

    def supporters(place: Floats, radius_mm: float) -> int:
        return len(set(line[_near(place, votes, radius_mm)].tolist()))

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


def _alike(wanted: Floats, found: Floats) -> tuple[Indices, Indices]:
    """The pairs of a wanted and a found vector that are the same, or opposite."""
    gaps = [np.abs(np.abs(wanted[:, axis, None]) - np.abs(found[:, axis])) for axis in (0, 1)]
    firsts, seconds = np.nonzero((gaps[0] < _ALIKE_MM) & (gaps[1] < _ALIKE_MM))
    wanted, found = wanted.take(firsts, axis=0), found.take(seconds, axis=0)
    are_alike = dot(wanted, wanted) + dot(found, found) - 2 * np.abs(dot(wanted, found)) < _ALIKE_MM**2
    return firsts[are_alike], seconds[are_alike]


def _near(place: Floats, votes: Floats, radius_mm: float) -> Indices:
    """The votes within a circle. An even grid casts very many, so most are ruled out by x alone."""
    beside = np.flatnonzero(np.abs(votes[:, 0] - place[0]) < radius_mm)
    near: Indices = beside[norm(votes[beside] - place) < radius_mm]
    return near


def _refined(rough: Floats, votes: Floats) -> Floats:
    """The place near a rough one on which most votes agree."""
    near = votes[_near(rough, votes, 0.3)[:400]]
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
