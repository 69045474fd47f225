"""The pieces of a circular slide rule of card, for any scales.

The ring and the disc are printed as one, and parted by a single cut: the seam. So they lie flush, and cannot differ in
size. The ring is glued on a blank base, and is the rule's body. The disc turns within it on a pin, and is its slide.
The cursor turns on the same pin. In each piece the pin is at the origin.
"""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct

from nomograms.drawing.disc.look import DiscLook
from nomograms.drawing.geometry.plane import Floats, chain, floats, points, rectangle
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import Curves, Lines, Quantity, Scale
from nomograms.drawing.scales.rings import INWARDS, OUTWARDS, TURN_DEG, arc, bent, towards
from nomograms.drawing.slide_rule.rule import CardPiece
from nomograms.drawing.slide_rule.track import Track
from nomograms.errors import NoRoomError

RING, DISC, CURSOR = "ring", "disc", "cursor"
RIM, SEAM, HOLE, CURSOR_HOLE = "the rim", "the seam", "the pin's hole", "the cursor's hole"
Row = Sequence[Track]  # tracks that share a circle, and so must not overlap
_LEAST_HUB_MM = 16.0  # the radius that stays free of scales, for the cross and the root of the cursor


class Disc(Struct, frozen=True, dict=True):
    """Each list of rows starts at the seam. Positions run clockwise from the top; `length_mm` is one turn."""

    length_mm: float
    radius_mm: float  # of the rim
    on_ring: Sequence[Row]
    on_disc: Sequence[Row]
    look: DiscLook

    def __post_init__(self) -> None:
        if self.hub_mm < _LEAST_HUB_MM:
            raise NoRoomError(f"A disc of {2 * self.radius_mm:.0f} mm has no room for so many scales.")

    def height_mm(self, row: Row) -> float:
        look = self.look
        rows_mm = max(look.row_mm * len(track.numberings) + track.extra_mm for track in row)
        return look.tick_mm + rows_mm + look.track_gap_mm

    @cached_property
    def seam_mm(self) -> float:
        return self.radius_mm - self.look.rim_mm - sum(map(self.height_mm, self.on_ring))

    @cached_property
    def hub_mm(self) -> float:
        """The radius within which the disc is blank."""
        return self.seam_mm - sum(map(self.height_mm, self.on_disc))

    @cached_property
    def tracks(self) -> dict[str, Track]:
        """By name, from the rim inwards."""
        return {track.name: track for row in (*self.on_ring[::-1], *self.on_disc) for track in row}

    @cached_property
    def radii_mm(self) -> dict[str, float]:
        """Of the line on which each track's ticks stand."""
        radii_mm: dict[str, float] = {}
        for rows, pointing in ((self.on_ring, OUTWARDS), (self.on_disc, INWARDS)):
            radius_mm = self.seam_mm
            for row in rows:
                radii_mm |= {track.name: radius_mm for track in row}
                radius_mm += pointing * self.height_mm(row)
        return radii_mm

    def piece_of(self, name: str) -> str:
        """RING or DISC, for the name of a track."""
        return RING if any(track.name == name for row in self.on_ring for track in row) else DISC

    def radius_beyond_mm(self, name: str, height_mm: float) -> float:
        """The radius at a height above a track's line, on the side of its ticks."""
        return self.radii_mm[name] + (height_mm if self.piece_of(name) == RING else -height_mm)

    def bearing_deg(self, positions_mm: Floats | float) -> Floats:
        return floats(TURN_DEG * positions_mm / self.length_mm)

    def ends_deg(self, track: Track) -> list[float]:
        """The bearings of a track's two ends, clockwise."""
        return sorted(self.bearing_deg(track.position_mm(floats([track.low, track.high]))).tolist())

    @cached_property
    def scales(self) -> dict[str, Scale]:
        return {name: self._scale(track) for name, track in self.tracks.items()}

    def _scale(self, track: Track) -> Scale:
        return bent(
            track.placed(0, 1),
            lambda values: self.bearing_deg(track.position_mm(values)),
            self.radii_mm[track.name],
            OUTWARDS if self.piece_of(track.name) == RING else INWARDS,
        )

    @cached_property
    def cuts(self) -> dict[str, Curves]:
        radii_mm = {RIM: self.radius_mm, SEAM: self.seam_mm, HOLE: self.look.hole_mm}
        return {name: _curve(name, name, arc(radius_mm)) for name, radius_mm in radii_mm.items()}

    @cached_property
    def carriers(self) -> dict[str, Curves]:
        """The line of each track that does not stand on the seam."""
        names = [track.name for row in (*self.on_ring[1:], *self.on_disc[1:]) for track in row]
        return {name: _curve(f"line of {name}", name, self.scales[name].carrier) for name in names}

    @cached_property
    def cross(self) -> Lines:
        """It marks the centre. With the diamond around it, it has enough lines to be found if one is damaged."""
        arm_mm = self.look.cross_mm
        lines = {"level arm": points([-arm_mm, arm_mm], 0), "upright arm": points(0, [-arm_mm, arm_mm])}
        diamond = chain(arm_mm / 2 * towards([0, 90, 180, 270]), closed=True)
        lines |= {f"side {number} of the diamond": side for number, side in enumerate(diamond, start=1)}
        return Lines.named("the cross at the centre", lines)

    @cached_property
    def cursor(self) -> CardPiece:
        """An arm along the x axis, with a window over all the scales."""
        look = self.look
        start_mm = max(_LEAST_HUB_MM - look.cursor_border_mm, min(self.hub_mm, self.radius_mm - look.least_window_mm))
        end_mm = self.radius_mm + look.cursor_end_mm
        half_mm = look.cursor_half_width_mm
        open_mm = half_mm - look.cursor_border_mm
        lines = {
            "inner hairline mark": points([start_mm - look.cursor_end_mm, start_mm], 0),
            "outer hairline mark": points([self.radius_mm, end_mm], 0),
            "level arm": points([-open_mm, open_mm], 0),
            "upright arm": points(0, [-open_mm, open_mm]),
        }
        outline = rectangle(-look.cursor_end_mm, -half_mm, end_mm, half_mm)
        return CardPiece.of(CURSOR, None, outline, lines, window=rectangle(start_mm, -open_mm, self.radius_mm, open_mm))

    @cached_property
    def cursor_hole(self) -> Curves:
        return _curve(CURSOR_HOLE, CURSOR_HOLE, arc(self.look.hole_mm))


def _curve(name: str, of: str, line: Polyline) -> Curves:
    return Curves(name, Quantity(of), floats([0]), [line])
