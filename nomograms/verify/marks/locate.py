"""Finding where on the sheet a part stands, by the straight lines that it must have."""

import numpy as np

from nomograms.claims.claim import Part
from nomograms.drawing.geometry.plane import Floats, cross, floats, norm, span, unit

_LINES_TRIED = 80
_ALIKE_MM = 0.5
_PARALLEL_SINE = 0.01


def _telling_lines(part: Part) -> Floats:
    """The longest lines. If those are all parallel, as in a close net, a shift would fit them too, so some others."""
    lines = np.concatenate([family.segments for family in part.lines if not family.converging])  # rays stop short
    lines = lines[np.argsort(-norm(span(lines)), kind="stable")]
    is_across = np.abs(cross(unit(span(lines[:1])), unit(span(lines)))) > _PARALLEL_SINE
    if is_across[:_LINES_TRIED].any():
        return lines[:_LINES_TRIED]
    return np.concatenate([lines[:_LINES_TRIED], lines[is_across][: _LINES_TRIED // 4]])


def locate(part: Part, strokes: Floats) -> Floats | None:
    """The part's origin. Each stroke like one of its lines votes for a place, so a few faulty lines do not matter."""
    lines = _telling_lines(part)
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
    rough = max(votes[first[np.argsort(-counts, kind="stable")[:24]]], key=lambda place: supporters(place, 0.3))
    if supporters(rough, 0.3) < min(3, (len(lines) + 1) // 2):
        return None
    near = votes[norm(votes - rough) < 0.3][:400]
    agreeing = norm(near[:, None] - near) < 0.002
    return floats(near[agreeing[agreeing.sum(axis=1).argmax()]].mean(axis=0))
