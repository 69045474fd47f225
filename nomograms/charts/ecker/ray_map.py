"""The map of a plan: the fixed points and their rays to scale, heavy where they get pointings."""

import math
from itertools import product

import numpy as np

from nomograms.charts.ecker.plan import Plan, PointWeights
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import Floats, floats, heading, norm, segments, unit
from nomograms.drawing.pens import NOTE_FINE, NOTE_HEAVY, TRIM, Ink, Pen
from nomograms.drawing.scales.nets import round_step
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.text.lettering import BASELINE, LEFT, Lettering, Text
from nomograms.language import say
from nomograms.structs import replace

WORDS = Lettering(2.2, Ink.NOTE, width=0.92)
HEAVY_RAY = Pen(0.6, Ink.EXAMPLE)
_RING_MM = 1.2
_LEAST_GAP_MM = 1.0  # thin rays stop where they come closer, so that the centre prints as no blot
_MOST_POINTS = 14  # with more, names hide each other; so idle points are left out, the farthest first
_LONGEST_NAME = 18
_TURNS_DEG = (0, 45, -45, 90, -90, 135, -135)  # from a ray's direction, the places to try for its label
_LABEL_GAPS_MM = (2.2, 6.0, 10.0, 15.0)  # beyond the first, a label gets a leader


def short_name(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def point_label(weights: PointWeights, method: str) -> str:
    """A point's name, and its pointings if it gets any."""
    name = short_name(weights.point)
    if not weights.recommended:
        return name
    if method == "combined":
        return f"{name} ({weights.outer_recommended} + {weights.inner_recommended})"
    return f"{name} ({weights.recommended}×)"


def ray_map(plan: Plan, places: Floats, size_mm: Floats) -> Drawing:
    offsets_m = (places - (plan.x, plan.y))[:, ::-1]
    kept = _shown_points(plan, norm(offsets_m))
    offsets_m = offsets_m[kept]
    shown = [plan.weights[index] for index in kept]
    metres_per_mm = round_scale(float((np.ptp(np.vstack([offsets_m, (0, 0)]), axis=0) / size_mm).max()))
    ends = offsets_m / metres_per_mm
    is_heavy = [each.recommended > 0 for each in shown]
    drawing = Drawing()
    for end, heavy, clear_mm in zip(ends, is_heavy, _clear_from_mm(ends), strict=True):
        start_mm = min(_RING_MM if heavy else clear_mm, float(norm(end)))
        drawing.line(start_mm * unit(end), end, HEAVY_RAY if heavy else TRIM)
        _mark_fixed_point(drawing, end, heavy)
    drawing.ring((0, 0), _RING_MM, NOTE_HEAVY)
    heavy_rays = segments(0 * ends[is_heavy], ends[is_heavy])
    for index in np.argsort(np.logical_not(is_heavy), kind="stable").tolist():
        label = point_label(shown[index], plan.method)
        _label(drawing, ends, heavy_rays, ends[index], label, is_heavy[index])
    drawing.make_way_for(drawing.texts)
    _add_scale_and_north(drawing, metres_per_mm)
    if left_out := len(places) - len(kept):
        caption = say("Points with no pointings that are not drawn: {count}", count=left_out)
        drawing.write(Text.at(drawing.bounds()[0] - (0, 4), caption, WORDS, LEFT, BASELINE))
    return drawing


def _shown_points(plan: Plan, distances_m: Floats) -> list[int]:
    """All that get pointings, and the nearest of the others. Of many, none that would shrink the heavy rays."""
    if len(distances_m) <= _MOST_POINTS:
        return list(range(len(distances_m)))
    heavy = [index for index, each in enumerate(plan.weights) if each.recommended]
    reach_m = 2 * distances_m[heavy].max() if heavy else math.inf
    idle = [index for index in np.argsort(distances_m).tolist() if index not in heavy and distances_m[index] <= reach_m]
    return sorted(heavy + idle[: max(0, _MOST_POINTS - len(heavy))])


def key(height_mm: float) -> Drawing:
    """What the marks of the map mean."""
    drawing, lettering = Drawing(), replace(WORDS, height_mm=height_mm)
    captions = (say("new point"), say("fixed point"), say("heavy ray: gets pointings"), say("thin ray: gets none"))
    levels_mm = -1.9 * height_mm * np.arange(len(captions))
    drawing.ring((4, levels_mm[0]), _RING_MM, NOTE_HEAVY)
    _mark_fixed_point(drawing, floats([4, levels_mm[1]]), is_heavy=True)
    for level_mm, pen in zip(levels_mm[2:], (HEAVY_RAY, TRIM), strict=True):
        drawing.line((0, level_mm), (8, level_mm), pen)
    for level_mm, caption in zip(levels_mm, captions, strict=True):
        drawing.write(Text.at((10, level_mm), caption, lettering, LEFT))
    return drawing


def round_scale(least: float) -> float:
    return min(each * 10.0 ** math.ceil(math.log10(least / each)) for each in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5))


def scale_bar(length_mm: float, caption: str) -> Drawing:
    bar = Drawing()
    bar.path([(0, 1.2), (0, 0), (length_mm, 0), (length_mm, 1.2)], NOTE_HEAVY)
    bar.write(Text.at((length_mm + 2, 0), caption, WORDS, LEFT, BASELINE))
    return bar


def _mark_fixed_point(drawing: Drawing, place: Floats, is_heavy: bool) -> None:
    drawing.fills.append((Ink.NOTE, place + (1.4 if is_heavy else 0.9) * heading([90, 210, 330])))


def _clear_from_mm(ends: Floats) -> list[float]:
    """How far out each ray is clear of its neighbours, but at most a third of its length."""
    apart = norm(unit(ends)[:, None] - unit(ends)) + 2 * np.eye(len(ends))
    clear_mm = np.minimum(_LEAST_GAP_MM / apart.min(axis=1).clip(1e-6), norm(ends) / 3)
    return [max(_RING_MM, float(each)) for each in clear_mm]


def _label(drawing: Drawing, ends: Floats, heavy_rays: Floats, place: Floats, label: str, is_heavy: bool) -> None:
    """Beyond its point or beside it, wherever it hides no other name, point or heavy ray."""
    lettering = replace(WORDS, bold=is_heavy)
    marks = np.vstack([ends, (0, 0)])
    points = segments(marks, marks + 0.01)
    outwards_deg = math.degrees(math.atan2(place[1], place[0]))
    gaps_mm = _LABEL_GAPS_MM if is_heavy else _LABEL_GAPS_MM[:2]
    # Clear of every ray if it can be; else a thin ray gives way.
    for gap_mm, rays in product(gaps_mm, (segments(0 * ends, ends), heavy_rays)):
        for way in heading(outwards_deg + floats(_TURNS_DEG)):
            reach_mm = Text.at((0, 0), label, lettering).box.reach(*way) + gap_mm
            text = Text.at(place + reach_mm * way, label, lettering)
            is_in_the_way = len(Boxes([text.box]).crossings(np.vstack([points, rays]), 1.2)[0])
            if not is_in_the_way and drawing.write_if_clear(text, 0.6):
                if gap_mm > _LABEL_GAPS_MM[0]:
                    drawing.line(place, place + reach_mm * way, NOTE_FINE)
                return


def _add_scale_and_north(drawing: Drawing, metres_per_mm: float) -> None:
    low, high = drawing.bounds()
    bar_m = round_step(15 * metres_per_mm)
    scale = f"{DECIMAL.write(bar_m)} m · 1 : {DECIMAL.write(exact(1000 * metres_per_mm))}"
    drawing.add(scale_bar(float(bar_m) / metres_per_mm, scale), (low[0], low[1] - 6))
    north = floats([low[0] - 14, high[1] - 4])
    drawing.line(north - (0, 10), north - (0, 1), NOTE_FINE)
    drawing.arrowhead(north, (0, 1), Ink.NOTE)
    drawing.write(Text.at(north + (0, 1.5), say("x (north)"), WORDS, up=BASELINE))
