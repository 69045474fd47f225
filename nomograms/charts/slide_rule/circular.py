"""A general slide rule as a disc. The body's scales lie on the ring, and the slide's on the disc within it."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

from nomograms.charts.slide_rule.gauge_marks import marks_with_room
from nomograms.charts.slide_rule.look import ROW_MM, TICK_MM, Look
from nomograms.charts.slide_rule.scales import ScaleKind
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.tracks import track_of
from nomograms.claims.claim import Part, Readings
from nomograms.claims.disc import MeasuredDisc, fit_readings, parts_of, row_captions
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption
from nomograms.drawing.disc.disc import Disc
from nomograms.drawing.disc.faces import blank_faces, draw_faces
from nomograms.drawing.disc.kit import lay_out_disc
from nomograms.drawing.disc.look import DiscLook
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.slide_rule.faces import NUMERALS
from nomograms.drawing.slide_rule.kit import Kit
from nomograms.drawing.slide_rule.track import Track
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.errors import NoRoomError

_RIM_ON_A4_MM = 88.5  # the radius that leaves room for the notes
_LEAST_RING_MM = 18.0  # the radius of the innermost scale's numerals; closer to the pin they crowd
_ROUND_LENGTH_MM = 10
_END_SPACE_MM = 1.3  # between the numerals at the two ends of a scale
_CLOSED = 1e-9  # of a turn
_TRACK_GAP_MM = 0.9  # small, as each row shortens those within it


class Circular(Shape):
    @cached_property
    def disc(self) -> Disc:
        assert self.look.disc
        return self._disc(self.tracks, self.length_mm, self.look.disc)

    def own_length_mm(self, name: str) -> float:
        return math.tau * self.disc.radii_mm[name]

    def views(self, title: str) -> DiscViews:
        faces = blank_faces(self.disc)
        for each in self._marked(list(self.disc.scales.values())):
            each.draw(faces[self.disc.piece_of(each.scale.name)], is_ring=True)
        return DiscViews(self.disc, draw_faces(self.disc, self.rows, faces), self.rows)

    def kit(self, views: RuleViews | DiscViews) -> Kit:
        return lay_out_disc(self.disc, views.faces)

    def _assembled(self, measured: Measured) -> MeasuredDisc:
        return MeasuredDisc(self.disc, measured)

    def fit_readings(self, measured: Measured) -> list[Readings]:
        return fit_readings(self.disc, measured)

    def _pieces(self) -> list[Part]:
        return parts_of(self.disc)

    def _names(self) -> list[Caption]:
        return row_captions(self.disc, self.row_names)

    @cached_property
    def _from_seam(self) -> tuple[list[str], list[str]]:
        """The scales of the ring and of the disc. The pair that multiplies meets at the seam, the others follow."""
        on_slide, on_body = self.pair
        upper, slide, lower = self.arrangement.upper, self.arrangement.slide, self.arrangement.lower
        body = [*upper[::-1], *lower] if on_body in upper else [*lower, *upper[::-1]]
        from_pair = slide if on_body in upper else slide[::-1]
        return list(dict.fromkeys([on_body, *body])), list(dict.fromkeys([on_slide, *from_pair]))

    def _depth_mm(self, names: Sequence[str], look: DiscLook) -> float:
        return sum(look.tick_mm + look.row_mm * len(self.row_names[name]) + look.track_gap_mm for name in names)

    def _disc(self, tracks: Mapping[str, Track], length_mm: float, look: DiscLook) -> Disc:
        ring, inner = self._from_seam
        radius_mm = length_mm / math.tau + self._depth_mm(ring, look) + look.rim_mm
        return Disc(length_mm, radius_mm, [[tracks[name]] for name in ring], [[tracks[name]] for name in inner], look)

    def _chosen_look(self) -> Look:
        look = DiscLook(tick_mm=TICK_MM, row_mm=ROW_MM, track_gap_mm=_TRACK_GAP_MM)
        length_mm = self._chosen_length_mm(look)
        tracks = {name: track_of(kind, length_mm, kind.ring_ends) for name, kind in self.kinds.items()}
        disc = self._disc(tracks, length_mm, look)
        in_gon = self.specification.angles.in_gon
        marks = {
            name: marks_with_room(kind, math.tau * disc.radius_beyond_mm(name, TICK_MM + ROW_MM / 2), in_gon)
            for name, kind in self.kinds.items()
        }
        ends = {name: kind.ring_ends for name, kind in self.kinds.items()}
        marks = {name: labels for name, labels in marks.items() if labels}
        return Look(str(self.arrangement), length_mm, ends, marks, disc=look)

    def _chosen_length_mm(self, look: DiscLook) -> float:
        """If none is asked for, the longest that A4 holds, or else the shortest that holds the disc's scales."""
        ring, inner = self._from_seam
        least_mm = math.tau * (_LEAST_RING_MM + self._depth_mm(inner, look))
        for count, name in enumerate(inner, start=1):
            inset_mm = self._depth_mm(inner[:count], look) - look.track_gap_mm
            least_mm = max(least_mm, _least_circumference_mm(self.kinds[name]) + math.tau * inset_mm)
        for count, name in enumerate(ring):
            outset_mm = self._depth_mm(ring[:count], look) + look.tick_mm
            least_mm = max(least_mm, _least_circumference_mm(self.kinds[name]) - math.tau * outset_mm)
        least_mm = _ROUND_LENGTH_MM * math.ceil(least_mm / _ROUND_LENGTH_MM)
        on_a4_mm = math.tau * (_RIM_ON_A4_MM - look.rim_mm - self._depth_mm(ring, look))
        on_a4_mm = _ROUND_LENGTH_MM * math.floor(on_a4_mm / _ROUND_LENGTH_MM)
        length_mm = self.specification.length_mm or self.specification.scale * max(on_a4_mm, least_mm)
        if length_mm < least_mm:
            raise NoRoomError(
                f"A disc with {length_mm:.0f} mm to a turn has no room for {self.arrangement}.",
                f"Give a length of {least_mm} mm or more, or put fewer scales in the brackets.",
            )
        return length_mm


def _least_circumference_mm(kind: ScaleKind) -> float:
    """At which the numerals at the two ends of a scale keep apart. A scale without a custom gives way by itself."""
    first, last = kind.share(floats(kind.ring_ends))
    gap = 1 - abs(last - first)
    if gap < _CLOSED or not kind.customary:
        return 0.0
    track = track_of(kind, 1.0, kind.ring_ends)
    rows = ([row.write(end, track.quantity.steps) for end in kind.ring_ends] for row in track.numberings)
    halves_mm = max(sum(map(NUMERALS.length_mm, row)) / 2 for row in rows)
    return float((halves_mm + _END_SPACE_MM) / gap)
