"""Pictures of a slide rule in use: the whole of it in miniature, over a true-size view of where a step looks."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from msgspec import Struct

from nomograms.drawing.clipping import clipped
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, are_within, floats, points, rectangle, segments
from nomograms.drawing.page.leaflet import PANEL_MM
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, Ink
from nomograms.drawing.slide_rule.faces import RowNames, row_labels
from nomograms.drawing.slide_rule.rule import LOWER_BODY, SLIDE, UPPER_BODY, CardPiece, SlideRule, Track
from nomograms.drawing.text.lettering import LEFT, RIGHT, Lettering, Text
from nomograms.language import say
from nomograms.structs import replace

_NAMES_MM = 10.0  # to the left of a view, for the names of its rows
_VIEW_MM = PANEL_MM - _NAMES_MM
_HAIRLINE = replace(EXAMPLE, width_mm=0.18)
_TICK_CLEARANCE_MM = 0.3  # a hairline so near to a tick would hide it
_POINTER_MM = 1.8
_BARE_EDGE_MM = 2.0  # shown of a piece that has no scale on this edge
_BAND_MM = 1.2  # the height of each body and of the slide in the miniature
_CURSOR_NUMBERS = Lettering(1.8, Ink.EXAMPLE, bold=True, width=0.85)


class Pose(Struct, frozen=True):
    """Along the body, from the start of its scales. A cursor that is not yet set is at NaN."""

    slide_mm: float
    cursors_mm: tuple[float, ...]
    pointer_mm: float  # where the step looks
    track: str  # and the name of the scale there
    row: int = 0  # of that scale's numerals


class RuleViews(Struct, frozen=True):
    rule: SlideRule
    faces: Mapping[str, Drawing]  # by the name of the piece
    names: RowNames

    @property
    def legend(self) -> str:
        return say(
            "Each picture shows the whole rule in miniature, and under it at true size the place that the step looks "
            "at. The frame marks the row to use."
        )

    def picture(self, pose: Pose) -> Drawing:
        """It is PANEL_MM wide."""
        picture = self._view(pose)
        picture.add(self._miniature(pose), (0, picture.bounds()[1][1] + 1.0))
        return picture

    def _view(self, pose: Pose) -> Drawing:
        """The edge between the slide and one body lies at y = 0."""
        rule = self.rule
        is_upper = pose.track in (track.name for track in (*rule.upper, *rule.slide_upper))
        on_body = _out_to(pose.track, rule.upper if is_upper else rule.lower)
        on_slide = _out_to(pose.track, rule.slide_upper if is_upper else rule.slide_lower)
        body_mm, slide_mm = (
            max(sum(map(rule.height_mm, shown)) - rule.look.track_gap_mm / 2, _BARE_EDGE_MM)
            for shown in (on_body, on_slide)
        )
        if len(on_body) > 1 and on_slide:  # the slide is then only context, and its first row will do
            slide_mm -= rule.look.row_mm * (len(on_slide[0].numberings) - 1) + rule.look.track_gap_mm / 4
        low = floats([pose.pointer_mm - _VIEW_MM / 2, -slide_mm if is_upper else -body_mm])
        high = floats([pose.pointer_mm + _VIEW_MM / 2, body_mm if is_upper else slide_mm])
        offsets = {
            UPPER_BODY if is_upper else LOWER_BODY: floats([0, 0 if is_upper else -rule.lower_mm]),
            SLIDE: floats([pose.slide_mm, -rule.slide_mm if is_upper else 0]),
        }

        cutout = Drawing()
        for name, offset in offsets.items():
            cutout.add(_cut_out(self.faces[name], low - offset, high - offset, rule.look.names_end_mm), offset)
        cutout.add(hairline_over(cutout, pose, low[1], high[1]))
        cutout.path(rectangle(*low, *high), NOTE_FINE, closed=True)
        view = Drawing()
        view.add(cutout, (_NAMES_MM - low[0], 0))
        for piece in (piece for piece in rule.faces if piece.name in offsets):
            rise_mm = offsets[piece.name][1]
            view.add(self._row_names(piece, pose, low[1] - rise_mm, high[1] - rise_mm), (_NAMES_MM - 1.6, rise_mm))
        return view

    def _row_names(self, piece: CardPiece, pose: Pose, bottom_mm: float, top_mm: float) -> Drawing:
        """Of the rows between two heights on a piece. That of the pose is framed."""
        names = Drawing()
        for scale in piece.scales:
            for row, label in enumerate(row_labels(scale, self.rule.look, self.names, in_full=False)):
                if bottom_mm < label.box.y < top_mm:
                    names.write(label)
                if (scale.name, row) == (pose.track, pose.row):
                    names.path(name_frame(label), _HAIRLINE, closed=True)
        return names

    def _miniature(self, pose: Pose) -> Drawing:
        """It stands on y = 0. The slide can be drawn out by its whole length."""
        size = _VIEW_MM / 2 / self.rule.length_mm
        slide_mm = size * pose.slide_mm
        start_mm = _NAMES_MM + _VIEW_MM / 4 - slide_mm / 2
        miniature = Drawing()
        for band, shift_mm in enumerate((0, slide_mm, 0)):
            left_mm = start_mm + shift_mm
            outline = rectangle(left_mm, band * _BAND_MM, left_mm + _VIEW_MM / 2, (band + 1) * _BAND_MM)
            miniature.path(outline, NOTE_FINE, closed=True)
        top_mm = 3 * _BAND_MM + 0.6
        for number, cursor_mm in enumerate(pose.cursors_mm, start=1):
            if math.isnan(cursor_mm):
                continue
            x_mm = start_mm + size * cursor_mm
            miniature.lines(points(x_mm, [-0.4, top_mm + 1.2]), replace(EXAMPLE, width_mm=0.3))
            if len(pose.cursors_mm) > 1:  # each number stands on the side away from the other cursor
                is_leftmost = number - 1 == np.nanargmin(pose.cursors_mm)
                place = (x_mm + (-0.6 if is_leftmost else 0.6), top_mm + 0.7)
                miniature.write(Text.at(place, str(number), _CURSOR_NUMBERS, RIGHT if is_leftmost else LEFT))
        return miniature


def _out_to(name: str, tracks: Sequence[Track]) -> Sequence[Track]:
    """The tracks from the edge as far as the named one, or else only that on the edge."""
    outermost = next((index for index, track in enumerate(tracks) if track.name == name), 0)
    return tracks[: outermost + 1]


def _cut_out(face: Drawing, low: Floats, high: Floats, names_end_mm: float) -> Drawing:
    """A numeral that the edge would cut is left out, as the rest of it would be another number.

    So are the names of the rows, which a view has beside it.
    """
    near = [
        text for text in face.texts if max(low[0], names_end_mm) < text.x < high[0] or text.lettering.ink is Ink.NOTE
    ]
    boxes = Drawing(texts=near).text_boxes
    is_whole = are_within(segments(boxes.low - (0.4, 0), boxes.high + (0.4, 0)), low, high)
    part = clipped(Drawing(face.strokes, face.fills), low, high)
    part.texts = [text for text, whole in zip(near, is_whole, strict=True) if whole]
    return part


def hairline_over(cutout: Drawing, pose: Pose, bottom_mm: float, top_mm: float) -> Drawing:
    """Solid for a cursor and dashed for an index. It gives way to numerals, and to a tick that it lies on."""
    x_mm = pose.pointer_mm
    is_cursor = any(math.isclose(x_mm, cursor_mm, abs_tol=0.01) for cursor_mm in pose.cursors_mm)
    lines = cutout.all_lines
    ticks = lines[(np.abs(lines[..., 0] - x_mm) < _TICK_CLEARANCE_MM).all(axis=1)]
    hairline = Drawing()
    pen = _HAIRLINE if is_cursor else replace(_HAIRLINE, dashes_mm=(0.8, 0.5))
    start_mm = bottom_mm
    for low_mm, high_mm in [*sorted(np.sort(ticks[..., 1]).tolist()), (top_mm, top_mm)]:
        if low_mm > start_mm:
            hairline.lines(points(x_mm, [start_mm, low_mm]), pen)
        start_mm = max(start_mm, high_mm)
    hairline.make_way_for(cutout.texts)
    hairline.arrowhead((x_mm, top_mm), (0, -1), Ink.EXAMPLE, _POINTER_MM)
    hairline.arrowhead((x_mm, bottom_mm), (0, 1), Ink.EXAMPLE, _POINTER_MM)
    return hairline


def name_frame(label: Text) -> Floats:
    box = label.box
    middle_mm = label.y + label.lettering.height_mm / 2
    return rectangle(box.x - box.half_width - 0.7, middle_mm - 1.38, box.x + box.half_width + 0.7, middle_mm + 1.38)
