"""Pictures of a slide rule put together, with its slide and cursors where a working sets them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from nomograms.drawing.clipping import clipped
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, points, rectangle
from nomograms.drawing.pens import EXAMPLE, Ink
from nomograms.drawing.slide_rule.kit import draw_face
from nomograms.drawing.slide_rule.rule import SlideRule
from nomograms.drawing.working import BADGE_MM, badge

_HAIRLINE = replace(EXAMPLE, width_mm=0.2)


@dataclass(frozen=True)
class Pose:
    """Along the body, from the start of its scales. `pointer_mm` is where the step looks."""

    slide_mm: float
    cursors_mm: tuple[float, ...]
    pointer_mm: float


def draw_poses(rule: SlideRule, captions: Mapping[str, Sequence[str]], steps: Sequence[tuple[int, Pose]]) -> Drawing:
    """One picture for each place of the slide, one below the other."""
    faces = [draw_face(piece, rule.look, "", captions) for piece in rule.faces]
    figure, top_mm = Drawing(), 0.0
    for slide_mm, group in groupby(steps, key=lambda step: step[1].slide_mm):
        own = list(group)
        view = _assembled(rule, faces, slide_mm, own[-1][1].cursors_mm)
        _point_at(view, rule, own)
        figure.add(view, (0, top_mm - view.bounds()[1][1]))
        top_mm = figure.bounds()[0][1] - 2
    return figure


def _assembled(rule: SlideRule, faces: Sequence[Drawing], slide_mm: float, cursors_mm: Sequence[float]) -> Drawing:
    """Without the body's blank rims, and without what sticks out of it."""
    whole, height_mm = Drawing(), rule.lower_mm + rule.slide_mm + rule.upper_mm
    for face, offset in zip(faces, ((0, height_mm - rule.upper_mm), (slide_mm, rule.lower_mm), (0, 0)), strict=True):
        whole.add(face, offset)
    low, high = (
        floats([-rule.look.left_mm - 0.1, rule.look.rim_mm - 0.5]),
        floats([rule.length_mm + rule.look.right_mm + 0.1, height_mm - rule.look.rim_mm + 0.5]),
    )
    whole.texts = [
        t for t in whole.texts if low[0] < t.x < high[0] - 2 * t.box.half_width and t.lettering.ink is not Ink.NOTE
    ]
    view = clipped(whole, low, high)
    for y_mm in (low[1], high[1]):
        view.lines(
            points([-rule.look.left_mm, rule.length_mm + rule.look.right_mm], y_mm), next(iter(faces[0].strokes))
        )
    for cursor_mm in cursors_mm:
        view.lines(points(cursor_mm, [low[1], high[1]]), _HAIRLINE)
        view.path(rectangle(cursor_mm - 7, low[1] - 0.5, cursor_mm + 7, high[1] + 0.5), EXAMPLE, closed=True)
    return view


def _point_at(view: Drawing, rule: SlideRule, steps: Sequence[tuple[int, Pose]]) -> None:
    top_mm, free_mm = rule.lower_mm + rule.slide_mm + rule.upper_mm - rule.look.rim_mm + 1, -rule.look.left_mm
    for number, pose in sorted(steps, key=lambda step: (round(step[1].pointer_mm, 1), step[0])):
        view.arrowhead((pose.pointer_mm, top_mm), (0, -1), Ink.EXAMPLE)
        if pose.pointer_mm not in steps[-1][1].cursors_mm:
            view.lines(points(pose.pointer_mm, [rule.look.rim_mm, top_mm]), replace(_HAIRLINE, dashes_mm=(1.0, 1.0)))
        x_mm = max(pose.pointer_mm + BADGE_MM + 1.2, free_mm)
        view.add(badge(number, floats([x_mm, top_mm + BADGE_MM + 0.8])))
        free_mm = x_mm + 2 * BADGE_MM + 1.1
    view.make_way_for(view.texts, [pen for pen in view.strokes if pen.ink is Ink.EXAMPLE])
