"""Pictures of a circular slide rule in use: a true-size view of where a step looks, turned to the top."""

from collections.abc import Mapping

from msgspec import Struct

from nomograms.drawing.clipping import clipped
from nomograms.drawing.disc.disc import DISC, RING, Disc
from nomograms.drawing.disc.faces import row_radii_mm
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, are_within, floats, rectangle, segments
from nomograms.drawing.page.leaflet import PANEL_MM
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE
from nomograms.drawing.scales.rings import TURN_DEG
from nomograms.drawing.slide_rule.faces import RowNames
from nomograms.drawing.slide_rule.view import Pose, hairline_over, name_frame
from nomograms.drawing.text.lettering import RIGHT, Lettering, Text
from nomograms.language import say
from nomograms.structs import replace

_NAMES_MM = 10.0  # to the left of a view, for the names of its rows
_VIEW_MM = PANEL_MM - _NAMES_MM
_NAME_GAP_MM = 1.6
_NAMES = Lettering(1.8, width=0.82)
_FRAME = replace(EXAMPLE, width_mm=0.18)
_DROOP_MM = 2.0  # shown below the lowest row, which curves down to both sides


class DiscViews(Struct, frozen=True):
    """In a pose, `slide_mm` is how far the disc is turned clockwise."""

    disc: Disc
    faces: Mapping[str, Drawing]  # RING and DISC
    names: RowNames

    @property
    def legend(self) -> str:
        return say(
            "Each picture shows at true size the place that the step looks at, turned to the top. "
            "The frame marks the scale to use."
        )

    def picture(self, pose: Pose) -> Drawing:
        """It is PANEL_MM wide, and shows the rows from that of the pose to the first beyond the seam."""
        disc = self.disc
        rows = [*disc.on_ring[:1], *disc.on_disc[:1], [disc.tracks[pose.track]]]
        edges_mm = [disc.radius_beyond_mm(row[0].name, disc.height_mm(row)) for row in rows] + [disc.seam_mm]
        low = floats([-_VIEW_MM / 2, min(edges_mm) - _DROOP_MM])
        high = floats([_VIEW_MM / 2, max(edges_mm)])
        looked_at_deg = {
            RING: float(disc.bearing_deg(pose.pointer_mm)),
            DISC: float(disc.bearing_deg(pose.pointer_mm - pose.slide_mm)),
        }
        cutout = Drawing()
        for piece, bearing_deg in looked_at_deg.items():
            cutout.add(_cut_out(self.faces[piece].turned(bearing_deg), low, high))
        from_pointer_mm = tuple(cursor_mm - pose.pointer_mm for cursor_mm in pose.cursors_mm)
        cutout.add(hairline_over(cutout, replace(pose, pointer_mm=0.0, cursors_mm=from_pointer_mm), low[1], high[1]))
        cutout.path(rectangle(*low, *high), NOTE_FINE, closed=True)
        cutout.add(self._row_names(pose, looked_at_deg, low[1], high[1]), (low[0] - _NAME_GAP_MM, 0))
        view = Drawing()
        view.add(cutout, (_NAMES_MM - low[0], -low[1]))
        return view

    def _row_names(self, pose: Pose, looked_at_deg: Mapping[str, float], bottom_mm: float, top_mm: float) -> Drawing:
        """Of the rows that the hairline crosses between two radii. That of the pose is framed."""
        disc = self.disc
        names = Drawing()
        for name, track in disc.tracks.items():
            start_deg, end_deg = disc.ends_deg(track)
            is_crossed = (looked_at_deg[disc.piece_of(name)] - start_deg) % TURN_DEG <= end_deg - start_deg
            if not is_crossed and name != pose.track:
                continue
            for row, radius_mm in enumerate(row_radii_mm(disc, name)):
                lettering = track.numberings[row].styled(_NAMES)
                label = Text.at((0, radius_mm), self.names[name][row].name, lettering, RIGHT)
                if bottom_mm + _DROOP_MM < radius_mm < top_mm:
                    names.write(label)
                if (name, row) == (pose.track, pose.row):
                    names.path(name_frame(label), _FRAME, closed=True)
        return names


def _cut_out(face: Drawing, low: Floats, high: Floats) -> Drawing:
    """A numeral that the edge would cut is left out, as the rest of it would be another number."""
    boxes = face.text_boxes
    is_whole = are_within(segments(boxes.low - 0.3, boxes.high + 0.3), low, high)
    part = clipped(Drawing(face.strokes, face.fills), low, high)
    part.texts = [text for text, whole in zip(face.texts, is_whole, strict=True) if whole]
    return part
