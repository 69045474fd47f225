"""Each tick, line and curve of the chart, measured on the print by the gauges that lie on it."""

from collections.abc import Iterator, Sequence
from enum import Enum

import numpy as np
from msgspec import Struct
from scipy import ndimage
from scipy.spatial import KDTree

from nomograms.claims.measured import MeasuredScale
from nomograms.drawing.geometry.plane import Floats, Indices, cross, dot, floats, median, norm, span, true_runs, unit
from nomograms.drawing.scales.marks import LONGEST_TICK_MM, Scale
from nomograms.verify.prints.artwork import along
from nomograms.verify.prints.distortion import Distortion
from nomograms.verify.prints.original import Original
from nomograms.verify.prints.survey import Sight

_STEP_MM = 0.3  # between the points of a mark by which its gauges are found
_ON_MARK_MM = 0.04
_PARALLEL = 0.97  # a cosine
_MOST_SHARING = 4  # marks on one stroke
_MEDIAN_GAUGES = 9  # a line is judged by the running median of so many, which a speck cannot move
_LEAST_SHOWING = 0.5  # gauges found for each faint one; fewer may have found nothing but specks
_LEAST_GAP_GAUGES = 5  # in a row must see nothing, for a line to be broken


class State(Enum):
    MEASURED = "measured"
    DISTURBED = "disturbed"  # other ink or a speck is too near all along it
    FAINT = "faint"
    MISSING = "missing"
    ELSEWHERE = "elsewhere"  # on another tile


class Mark(Struct, frozen=True):
    family: str
    kind: str  # "tick", "line" or "curve"
    name: str
    strokes: Floats  # on the sheet


class PrintedMark(Struct, frozen=True):
    """Offsets are to the left of the mark's direction, after the even stretch has been taken out."""

    mark: Mark
    state: State
    place: Floats | None = None  # on the page: where it is furthest off
    offset_mm: float = 0.0  # there, as measured
    sure_mm: float = 0.0  # the largest distance, counting only what the scan's noise cannot explain
    own_mm: float = 0.0  # the part of its offset that its neighbours do not share, if noise cannot explain that
    gap: Floats | None = None  # on the page: the middle of a stretch that was not printed


def measure_marks(original: Original, distortion: Distortion) -> list[PrintedMark]:
    """In the order in which the inspection of the file has each family."""
    marks = list(_marks_of(original))
    strokes = np.concatenate([mark.strokes for mark in marks])
    stroke_owners = np.repeat(np.arange(len(marks)), [len(mark.strokes) for mark in marks])
    on_strokes, places = along(strokes, _STEP_MM)
    is_shown = original.on_page(places)[1]
    on_strokes, places = on_strokes[is_shown], places[is_shown]
    owners, tangents = stroke_owners[on_strokes], unit(span(strokes))[on_strokes]

    gauges, nearest = _gauges_at(places, tangents, owners, original, distortion)
    sides = np.sign(cross(tangents[nearest], distortion.gauges.normals[gauges]))
    uneven_mm = distortion.uneven_mm
    starts = np.searchsorted(owners[nearest], np.arange(len(marks) + 1))
    is_here = np.isin(np.arange(len(marks)), owners)
    printed = []
    for index, mark in enumerate(marks):
        own = slice(starts[index], starts[index + 1])
        if is_here[index]:
            printed.append(_measured(mark, gauges[own], sides[own], uneven_mm, distortion))
        else:
            printed.append(PrintedMark(mark, State.ELSEWHERE))
    return printed


def by_family(printed: Sequence[PrintedMark]) -> dict[tuple[str, str], list[PrintedMark]]:
    """By the kind of mark and the family's name."""
    families: dict[tuple[str, str], list[PrintedMark]] = {}
    for each in printed:
        families.setdefault((each.mark.kind, each.mark.family), []).append(each)
    return families


def _marks_of(original: Original) -> Iterator[Mark]:
    measured, origins = original.inspection.measured, original.inspection.origins
    page_strokes = original.page.segments[~original.page.style.is_unmeasured(original.page.colours)]
    short = page_strokes[norm(span(page_strokes)) < LONGEST_TICK_MM]
    short = original.on_sheet(short.reshape(-1, 2))[0].reshape(-1, 2, 2)
    for part in original.claim.parts:
        origin = origins[part.name]
        for scale in part.scales:
            found = measured.scales[scale.name]
            for value, tick in zip(found.values.tolist(), _ticks(scale, found, short - origin), strict=True):
                yield Mark(scale.name, "tick", scale.quantity.name(value), tick[None] + origin)
        for lines in part.lines:
            for index, line in enumerate(measured.lines[lines.name].segments):
                yield Mark(lines.name, "line", lines.name_of(index), line[None] + origin)
        for curves in part.curves:
            for index, curve in enumerate(measured.curves[curves.name].curves):
                yield Mark(curves.name, "curve", curves.name_of(index), curve.segments + origin)


def _ticks(scale: Scale, found: MeasuredScale, strokes: Floats) -> Floats:
    """Each from its foot to its tip. One that the page does not show is given a token length."""
    directions = scale.tick_directions(found.values)
    ticks = np.stack([found.feet, found.feet + _STEP_MM * directions], axis=1)
    strokes = np.concatenate([strokes, strokes[:, ::-1]])
    if len(strokes):
        near = KDTree(found.feet).sparse_distance_matrix(KDTree(strokes[:, 0]), _ON_MARK_MM, output_type="ndarray")
        near = near[dot(unit(span(strokes[near["j"]])), directions[near["i"]]) > _PARALLEL]
        ticks[near["i"]] = strokes[near["j"]]
    return ticks


def _gauges_at(
    places: Floats, tangents: Floats, owners: Indices, original: Original, distortion: Distortion
) -> tuple[Indices, Indices]:
    """Each gauge that lies on a mark, and the index of that mark's nearest place; in order along the marks."""
    centres, is_on_sheet = original.on_sheet(distortion.gauges.centres)
    usable = np.flatnonzero(is_on_sheet & ~distortion.gauges.is_note)
    nearest = KDTree(places, balanced_tree=False).query(centres[usable], _MOST_SHARING, distance_upper_bound=_STEP_MM)[
        1
    ]
    gauges = np.repeat(usable, _MOST_SHARING)[nearest.ravel() < len(places)]
    nearest = nearest[nearest < len(places)]
    normals = distortion.gauges.normals[gauges]
    is_on = np.abs(dot(normals, places[nearest] - centres[gauges])) < _ON_MARK_MM
    is_on &= np.abs(cross(normals, tangents[nearest])) > _PARALLEL
    gauges, nearest = gauges[is_on], nearest[is_on]
    once = np.unique(owners[nearest] * len(centres) + gauges, return_index=True)[1]
    order = once[np.argsort(nearest[once], kind="stable")]
    return gauges[order], nearest[order]


def _measured(mark: Mark, gauges: Indices, sides: Floats, uneven_mm: Floats, distortion: Distortion) -> PrintedMark:
    sights, centres = distortion.sights[gauges], distortion.gauges.centres[gauges]
    is_found = sights == Sight.FOUND
    if is_found.sum() < _LEAST_SHOWING * (sights == Sight.FAINT).sum():
        return PrintedMark(mark, State.FAINT)
    if not is_found.any():
        if (sights == Sight.ABSENT).any() and not (sights == Sight.SMUDGED).any():
            return PrintedMark(mark, State.MISSING, centres[len(centres) // 2])
        return PrintedMark(mark, State.DISTURBED)

    found, sides = gauges[is_found], sides[is_found]
    smooth_mm, own_mm = sides * uneven_mm[found], sides * distortion.own_mm[found]
    overall_mm, doubts_mm = median(own_mm), distortion.doubts_mm[found]
    gap = None
    if len(found) > _MEDIAN_GAUGES:
        own_mm = ndimage.median_filter(own_mm, _MEDIAN_GAUGES, mode="mirror")
    else:
        own_mm = np.full(len(found), overall_mm)
    if len(gauges) > _LEAST_GAP_GAUGES:
        gaps = [(start, end) for start, end in true_runs(sights == Sight.ABSENT) if end - start >= _LEAST_GAP_GAUGES]
        gap = centres[sum(gaps[0]) // 2] if gaps else None
    offsets_mm = smooth_mm + own_mm
    worst = np.abs(offsets_mm).argmax()
    return PrintedMark(
        mark,
        State.MEASURED,
        floats(centres[is_found][worst]),
        float(offsets_mm[worst]),
        float(np.abs(np.where(np.abs(own_mm) > doubts_mm, offsets_mm, smooth_mm)).max()),
        overall_mm if abs(overall_mm) > doubts_mm.max() else 0.0,
        gap,
    )
