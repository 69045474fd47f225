"""Measuring a part's straight lines. A line may be drawn in pieces, and two claims may share a stroke."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from nomograms.claims.measured import MeasuredLines
from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    distance_to_line,
    distance_to_segment,
    dot,
    floats,
    fraction_along,
    norm,
    point_on,
    span,
    turned_left,
    unit,
)
from nomograms.drawing.scales.marks import Lines
from nomograms.drawing.scales.steps import exact
from nomograms.verify.marks.coverage import TEXT_GAP_MM, first_gap
from nomograms.verify.marks.evidence import CAPTURE_MM, Evidence

Stretches = list[tuple[float, float]]

_CLOSE_BESIDE_MM = 2.75  # a ray may stop short where the next is no further off than this
_NUMERAL_REACH_MM = 9.0  # beyond a line's end
_STROKES_AT_ONCE = 100  # their table against all lines then stays in the processor's cache


def measure_lines(families: Sequence[Lines], evidence: Evidence) -> dict[str, tuple[MeasuredLines, Floats]]:
    """Each family as measured, and the errors of the lines that were found."""
    nominal = np.concatenate([family.segments for family in families])
    lengths_mm = norm(span(nominal))
    indices, strokes = evidence.strokes_near(nominal.reshape(-1, 2))
    stroke, line, distances_mm = nearest_lines(nominal, strokes, evidence.shared_mm)
    evidence.free_strokes[indices[stroke]], pieces = False, strokes[stroke]
    errors_mm = np.full(len(nominal), -1.0)
    np.maximum.at(errors_mm, line, distances_mm)
    along = fraction_along(nominal[line, None], pieces)
    fitted = _through_outer_ends(nominal, line, pieces, along)

    covered: defaultdict[int, Stretches] = defaultdict(list)
    behind_text, _, enter, leave = evidence.text_boxes.crossings(nominal + evidence.origin, TEXT_GAP_MM)
    for owners, shares in ((line, np.sort(along)), (behind_text, np.column_stack([enter, leave]))):
        for owner, (low, high) in zip(owners.tolist(), (shares * lengths_mm[owners, None]).tolist(), strict=True):
            covered[owner].append((low, high))

    stretches = [covered[index] for index in range(len(nominal))]
    drawn_from_mm = floats([_start_mm(each) for each in stretches])
    results, first = {}, 0
    for family in families:
        own = np.arange(first, first + len(family.values))
        first += len(own)
        starts_mm = _allowed_starts_mm(nominal, drawn_from_mm, own) if family.converging else np.zeros(len(own))
        _check_family(family, errors_mm[own], [stretches[index] for index in own.tolist()], starts_mm, evidence)
        found = errors_mm[own] >= 0
        names = [name for name, is_found in zip(family.names, found, strict=False) if is_found]
        results[family.name] = MeasuredLines(family.values[found], fitted[own[found]], names), errors_mm[own[found]]
    _check_numerals([family for family in families if family.numbering and len(family.values)], evidence)
    return results


def nearest_lines(nominal: Floats, strokes: Floats, shared_mm: float = 0.0) -> tuple[Indices, Indices, Floats]:
    """Each stroke that runs along a line, with the line or lines nearest to it: (stroke, line, distance)."""
    normals = turned_left(unit(span(nominal)))
    levels = dot(normals, nominal[:, 0])
    middles = point_on(strokes, 0.5)
    pairs = [np.empty(0, dtype=np.intp)]  # each is the index of its stroke × the number of lines + that of its line
    for start in range(0, len(strokes), _STROKES_AT_ONCE):
        offsets = middles[start : start + _STROKES_AT_ONCE] @ normals.T
        is_near = (offsets > levels - CAPTURE_MM) & (offsets < levels + CAPTURE_MM)
        pairs.append(np.flatnonzero(is_near) + start * len(nominal))
    stroke, line = np.divmod(np.concatenate(pairs), len(nominal))
    distances_mm = distance_to_segment(nominal[line, None], strokes[stroke]).max(axis=1, initial=0)
    nearest_mm = np.full(len(strokes), CAPTURE_MM)
    np.minimum.at(nearest_mm, stroke, distances_mm)
    keep = distances_mm <= nearest_mm[stroke] + shared_mm
    return stroke[keep], line[keep], distances_mm[keep]


def _through_outer_ends(nominal: Floats, line: Indices, pieces: Floats, along: Floats) -> Floats:
    """Each line as drawn: through the outermost ends of its pieces, and as long as it is claimed to be."""
    owners, ends = np.repeat(line, 2), pieces.reshape(-1, 2)
    order = np.lexsort((along.ravel(), owners))
    found, first, counts = np.unique(owners[order], return_index=True, return_counts=True)
    drawn = nominal.copy()
    drawn[found, 0], drawn[found, 1] = ends[order[first]], ends[order[first + counts - 1]]
    return point_on(drawn[:, None], fraction_along(drawn[:, None], nominal))


def _check_family(
    family: Lines, errors_mm: Floats, covered: list[Stretches], starts_mm: Floats, evidence: Evidence
) -> None:
    lengths_mm = norm(span(family.segments)).tolist()
    for index, error_mm in enumerate(errors_mm.tolist()):
        gap = first_gap(covered[index], starts_mm[index], lengths_mm[index])
        if 0 <= error_mm <= evidence.tolerance_mm and not gap:
            continue
        name, line = family.name_of(index), family.segments[index]
        if error_mm < 0:
            evidence.fault(family.name, "missing lines", f"the line {name} is missing", line.mean(axis=0))
        elif gap:
            message = f"{gap[1] - gap[0]:.2f} mm of the line {name} are missing"
            evidence.fault(family.name, "broken lines", message, point_on(line, sum(gap) / 2 / lengths_mm[index]))
        evidence.check_error(family.name, f"the line {name}", error_mm, line.mean(axis=0))


def _start_mm(covered: Stretches) -> float:
    """Where the last unbroken run of a line starts. Text further back stands where no line is drawn."""
    start_mm = max(covered, default=(0.0, 0.0))[0]
    for low_mm, high_mm in sorted(covered, reverse=True):
        if high_mm > start_mm - 0.05:
            start_mm = min(start_mm, low_mm)
    return start_mm


def _allowed_starts_mm(lines: Floats, starts_mm: Floats, rays: Indices) -> Floats:
    """A ray may stop short of its apex only where another line from there runs close beside it."""
    directions, own_mm = unit(span(lines)), starts_mm[rays, None]
    apart_mm = own_mm * norm(directions[rays, None] - directions)
    beside = (apart_mm < _CLOSE_BESIDE_MM) & (starts_mm <= 1.5 * own_mm + 1)
    beside &= (norm(lines[rays, None, 0] - lines[:, 0]) < 0.01) & (rays[:, None] != np.arange(len(lines)))
    return floats(np.where(beside.any(axis=1), starts_mm[rays], 0.0))


def _check_numerals(families: Sequence[Lines], evidence: Evidence) -> None:
    """A numeral belongs to the line on whose axis it stands."""
    if not families:
        return
    lines = np.concatenate([family.segments for family in families])
    owners = [(family, index) for family in families for index in range(len(family.values))]
    slanted = np.array([bool(family.numbering and family.numbering.slanted) for family, _ in owners])
    indices, centres = evidence.numerals_left()
    aside_mm, away_mm = distance_to_line(lines, centres[:, None]), distance_to_segment(lines, centres[:, None])
    numbered = set()
    for numeral, aside, away in zip(indices.tolist(), aside_mm, away_mm, strict=True):
        fitting = (aside < 1) & (away < _NUMERAL_REACH_MM) & (slanted == evidence.numerals[numeral].slanted)
        if fitting.any():
            owner = int(np.where(fitting, aside + away / 100, np.inf).argmin())
            family, index = owners[owner]
            assert family.numbering
            evidence.check_numeral(family.name, numeral, exact(family.values[index]), family.quantity, family.numbering)
            numbered.add(owner)
    for owner, (family, index) in enumerate(owners):
        if family.all_numbered and owner not in numbered:
            message = f"the numeral at {family.name_of(index)} is missing"
            evidence.fault(family.name, "missing numerals", message, family.segments[index, 1])
