"""Any circular slide rule on a page. Its disc turns where it is printed, and a clear arm stands for its cursor."""

from collections.abc import Sequence

import numpy as np

from nomograms.claims.disc import FACE, MeasuredDisc
from nomograms.claims.instruments.kinds import Cutout, Instrument, Marker
from nomograms.claims.instruments.procedure import Field, Instruments, Move, Procedure, Result
from nomograms.claims.instruments.sheet import MeasuredSheet, scale_of
from nomograms.claims.instruments.slide_rule import NOTHING, Sets
from nomograms.claims.instruments.terms import (
    POINTER,
    PRESSED,
    Operand,
    Term,
    before,
    field,
    nearest,
    place,
    point,
    read,
    term,
)
from nomograms.claims.step import Step
from nomograms.drawing.disc.disc import DISC, Disc
from nomograms.drawing.geometry.plane import points
from nomograms.drawing.scales.rings import TURN_DEG, towards
from nomograms.drawing.scales.steps import SEXAGESIMAL
from nomograms.drawing.slide_rule.faces import RowNames
from nomograms.drawing.slide_rule.track import Track
from nomograms.language import say

_ROOM_MM = 14.0  # around the rim, for the arm's tab
_CLOSE_UP_MM = 40.0  # to each side of where a step looks
_SEAM_CORNERS = 360


class Arm(Instrument, frozen=True, eq=False):
    """A clear arm that turns about a pin, with a hairline along it and a tab beyond the rim."""

    kind = "arm"
    centre: Operand
    radius_mm: Operand
    bearing_deg: Operand  # clockwise from the top


class AssembledDisc:
    """It is used as an AssembledRule is: the disc is the slide. Positions that differ by whole turns are the same."""

    def __init__(self, sheet: MeasuredSheet, disc: Disc, names: RowNames, part: str = FACE) -> None:
        self._disc = disc
        self._names = names
        self._centre = sheet.at(part, (0, 0))
        measured = MeasuredDisc(disc, sheet.measured)
        self._scales = {}
        self._middles_mm = {}
        for name, track in disc.tracks.items():
            ticks = measured.ticks(track)
            positions_mm = measured.position_mm(track, ticks)
            self._scales[name] = scale_of(ticks, points(positions_mm, 0))
            self._middles_mm[name] = float(positions_mm[[0, -1]].mean())
        # Of the disc or arm that is being dragged, clockwise.
        self.travel_mm = self.turned_near(self._position_of_mm(POINTER) - self._position_of_mm(PRESSED), 0.0)

    def turned_near(self, position_mm: Operand, near_mm: Operand) -> Term:
        """The same position, within half a turn of another."""
        turn_mm = self._disc.length_mm
        turns = term("round", term("subtract", position_mm, near_mm) / turn_mm)
        return term("subtract", position_mm, turns * turn_mm)

    def position_mm(self, track: Track, value: Operand) -> Term:
        return place(self._scales[track.name], value).x

    def reading(self, track: Track, position_mm: Operand) -> Term:
        """NaN in the gap between the track's ends."""
        return read(self._scales[track.name], self._on_track(track, position_mm))

    def dragged(self, track: Track, position_mm: Operand, travel_mm: Operand = None) -> Term:
        """The value that a drag has reached from this position. It stops at the ends of a track that has any."""
        travel_mm = self.travel_mm if travel_mm is None else travel_mm
        return nearest(self._scales[track.name], self._on_track(track, before(position_mm) + travel_mm))

    def growth(self, track: Track, position_mm: Operand, travel_mm: Operand = None) -> Term:
        """The factor by which a drag has changed the value at this position. It jumps at a closed track's joint."""
        return self.dragged(track, position_mm, travel_mm) / self.dragged(track, position_mm, 0)

    def slide(self, turned_mm: Operand, sets: Sets = NOTHING) -> Instrument:
        """The disc, turned clockwise."""
        outline = self._centre + self._disc.seam_mm * towards(np.linspace(0, TURN_DEG, _SEAM_CORNERS, endpoint=False))
        turn_deg = -self._bearing_deg(self.turned_near(turned_mm, 0.0))
        return Cutout(outline, turn_deg=turn_deg, centre=self._centre, name=DISC, title=say("Disc"), sets=sets)

    def cursor(self, number: int, position_mm: Operand, sets: Sets = NOTHING) -> Instrument:
        bearing_deg = self._bearing_deg(self.turned_near(position_mm, self._disc.length_mm / 2))
        return Arm(
            self._centre, self._disc.radius_mm, bearing_deg, name=f"cursor {number}", title=say("Cursor"), sets=sets
        )

    def row(self, track: Track, index: int = 0) -> Operand:
        """One of a track's rows of numerals, for `pointer`."""
        return [self._disc.radii_mm[track.name], self._names[track.name][index].name]

    def pointer(self, position_mm: Operand, row: Operand, is_shown: Operand = True) -> Instrument:
        """`position_mm` is on the ring, also for a row of the disc."""
        at = self._place(position_mm, term("item", row, 0))
        return Marker(at, term("item", row, 1), name="row", is_shown=is_shown)

    def no_pointer(self) -> Instrument:
        """For a step that does not look at a scale."""
        return Marker(self._centre, name="row", is_shown=False)

    def close_up(self, position_mm: Operand) -> list[Term]:
        """The corners of a view in which the ticks around a position can be read."""
        at = self._place(position_mm, self._disc.seam_mm)
        return [at - _CLOSE_UP_MM, at + _CLOSE_UP_MM]

    def instruments(self, procedures: Sequence[Procedure]) -> Instruments:
        """The chart's own procedures, followed by the disc's free use."""
        reach_mm = self._disc.radius_mm + _ROOM_MM
        (left, bottom), (right, top) = (self._centre - reach_mm).tolist(), (self._centre + reach_mm).tolist()
        box = (left, bottom, right, top)
        return Instruments([*procedures, self._free_use()], bench=box, view=box, for_step=self._for_step)

    def _bearing_deg(self, position_mm: Operand) -> Term:
        return term("multiply", position_mm, TURN_DEG / self._disc.length_mm)

    def _place(self, position_mm: Operand, radius_mm: Operand) -> Term:
        angle_rad = self._bearing_deg(position_mm) * (np.pi / 180)
        return term("add", self._centre, point(term("sin", angle_rad), term("cos", angle_rad)) * radius_mm)

    def _position_of_mm(self, at: Term) -> Term:
        outwards = at - self._centre
        return term("atan2", outwards.x, outwards.y) * (self._disc.length_mm / (2 * np.pi))

    def _on_track(self, track: Track, position_mm: Operand) -> Term:
        return point(self.turned_near(position_mm, self._middles_mm[track.name]), 0)

    def _for_step(self, step: Step) -> Move:
        if not (pose := step.pose):
            return Move(step.text, [self.no_pointer()])
        pointer = self.pointer(pose.pointer_mm, self.row(self._disc.tracks[pose.track], pose.row))
        cursors = [self.cursor(1, at_mm) for at_mm in pose.cursors_mm[:1] if not np.isnan(at_mm)]
        return Move(step.text, [self.slide(pose.slide_mm), *cursors, pointer], focus=self.close_up(pose.pointer_mm))

    def _free_use(self) -> Procedure:
        mm_per_deg = self._disc.length_mm / TURN_DEG
        turned = Field("disc", say("disc, turned clockwise"), "°", 0.0, 0.0, TURN_DEG)
        cursor = Field("cursor1", say("Cursor"), "°", 0.0, 0.0, TURN_DEG)
        turned_mm, cursor_mm = (field(each.name) * mm_per_deg for each in (turned, cursor))

        def follows(name: str) -> Sets:
            return {name: (before(field(name)) + self.travel_mm / mm_per_deg) % TURN_DEG}

        instruments = [self.slide(turned_mm, follows(turned.name)), self.cursor(1, cursor_mm, follows(cursor.name))]
        results: list[Result] = []
        for name, track in self._disc.tracks.items():
            value = self.reading(track, cursor_mm - turned_mm if self._disc.piece_of(name) == DISC else cursor_mm)
            for row, numbering in zip(self._names[name], track.numberings, strict=True):
                result = Result(
                    f"row{len(results) + 1}",
                    row.hint,
                    track.quantity.unit,
                    float(numbering.offset) + float(numbering.factor) * value,
                    symbol=row.name,
                    is_angle=track.quantity.steps is SEXAGESIMAL,
                    may_lack=True,
                )
                results.append(result)
        sentence = say(
            "Turn the disc and the cursor as you like. The results are what each row shows under the hairline."
        )
        return Procedure(say("Use the disc freely"), [turned, cursor], [Move(sentence, instruments)], results)
