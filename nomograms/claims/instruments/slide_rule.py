"""Any straight slide rule on a page: its faces are cut out of the kit and put together above the sheet."""

import math
from collections.abc import Sequence
from itertools import takewhile

from msgspec import Struct

from nomograms.claims.instruments.kinds import NOTHING as NOTHING
from nomograms.claims.instruments.kinds import Cutout, Instrument
from nomograms.claims.instruments.kinds import Sets as Sets
from nomograms.claims.instruments.procedure import Field, Instruments, Move, Procedure, Result
from nomograms.claims.instruments.rule_kinds import Backing, Cursor, Miniature, RowPointer
from nomograms.claims.instruments.sheet import MeasuredSheet, scale_of
from nomograms.claims.instruments.terms import TRAVEL_MM as TRAVEL_MM
from nomograms.claims.instruments.terms import (
    Operand,
    Term,
    before,
    clamped,
    field,
    nearest,
    place,
    point,
    read,
)
from nomograms.claims.rule import part_name
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import Floats, floats, points, rectangle
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.steps import SEXAGESIMAL
from nomograms.drawing.slide_rule.faces import RowNames, piece_titles, row_middles_mm
from nomograms.drawing.slide_rule.rule import LOWER_BODY, SLIDE, UPPER_BODY, CardPiece, SlideRule, Track
from nomograms.language import capitalized, say

_ROOM_MM = 26.0  # above and below the rule, for the cursors' tabs and the miniature
_TAB_MM = 11.0  # of that room, for a tab
_CLOSE_UP_MM = 55.0  # to either side of where a step looks
_SHORT_RULE_REACH = 0.45  # the share of its length that is kept in view beyond each end
_LONG_RULE_MM = 200.0  # a close-up shows too little of a longer one to tell how it stands


class _Row(Struct, frozen=True):
    """A row of numerals."""

    name: str
    face: str
    scale: Scale
    index: int
    middle_mm: float  # above the face's lower edge


class AssembledRule:
    """Positions count from the start of the scales: on the body for its tracks, on the slide for the slide's."""

    def __init__(self, sheet: MeasuredSheet, rule: SlideRule, names: RowNames) -> None:
        self._sheet = sheet
        self._rule = rule
        (left, _), (right, top) = sheet.corners
        self._origin = floats([(left + right - rule.length_mm) / 2, top + _ROOM_MM])
        self._rises_mm = {
            LOWER_BODY: 0.0,
            SLIDE: rule.lower_mm + rule.look.play_mm,
            UPPER_BODY: rule.width_mm - rule.upper_mm,
        }
        self._faces = {face.name: face for face in rule.faces}
        self._scales = {}
        self._rows: dict[tuple[str, int], _Row] = {}
        for face in rule.faces:
            for scale in face.scales:
                ticks = sheet.measured.scales[scale.name]
                self._scales[scale.name] = scale_of(ticks.values, points(ticks.feet[:, 0], 0))
                for index, y_mm in enumerate(row_middles_mm(scale, rule.look)):
                    name = names[scale.name][index].name
                    self._rows[scale.name, index] = _Row(name, face.name, scale, index, y_mm)

    def position_mm(self, track: Track, value: Operand) -> Term:
        return place(self._scales[track.name], value).x

    def reading(self, track: Track, position_mm: Operand) -> Term:
        """NaN beyond the track's ends."""
        return read(self._scales[track.name], point(position_mm, 0))

    def dragged(self, track: Track, position_mm: Operand, travel_mm: Operand = TRAVEL_MM) -> Term:
        """The value that a drag has reached from this position. It stops at the track's ends."""
        return nearest(self._scales[track.name], point(before(position_mm) + travel_mm, 0))

    def growth(self, track: Track, position_mm: Operand, travel_mm: Operand = TRAVEL_MM) -> Term:
        """The factor by which a drag has changed the value at this position."""
        return self.dragged(track, position_mm, travel_mm) / self.dragged(track, position_mm, 0)

    def slide(self, drawn_out_mm: Operand, sets: Sets = NOTHING) -> Instrument:
        return self._cutout(self._faces[SLIDE], drawn_out_mm, sets)

    def cursor(self, number: int, position_mm: Operand, sets: Sets = NOTHING) -> Instrument:
        return Cursor(
            point(position_mm + self._origin[0], self._origin[1]),
            self._rule.width_mm,
            label=str(number) if self._rule.cursor_count > 1 else "",
            has_tab_below=number % 2 == 0,
            name=f"cursor {number}",
            title=say("Cursor {number}", number=number),
            sets=sets,
        )

    def row(self, track: Track, index: int = 0) -> Operand:
        """One of a track's rows of numerals, for `pointer`."""
        return self._shown(self._rows[track.name, index])

    def pointer(self, position_mm: Operand, row: Operand, is_shown: Operand = True) -> Instrument:
        """`position_mm` is on the body, also for a row of the slide."""
        return RowPointer(position_mm + self._origin[0], row, name="row", is_shown=is_shown)

    def no_pointer(self) -> Instrument:
        """For a step that does not look at the rule."""
        return self.pointer(0.0, self._shown(next(iter(self._rows.values()))), is_shown=False)

    def close_up(self, position_mm: Operand) -> list[Term]:
        """The corners of a view in which the ticks around a position can be read."""
        x_mm, y_mm = position_mm + self._origin[0], self._origin[1]
        return [
            point(x_mm - _CLOSE_UP_MM, y_mm - _TAB_MM),
            point(x_mm + _CLOSE_UP_MM, y_mm + self._rule.width_mm + _ROOM_MM),
        ]

    def whole(self) -> Floats:
        """The corners of a view of the rule. That of a short one has room for the slide as well."""
        low, high = self._ends()
        length_mm = self._rule.length_mm
        room = floats([_ROOM_MM if length_mm > _LONG_RULE_MM else _SHORT_RULE_REACH * length_mm, _ROOM_MM])
        return floats([low - room, high + room])

    def miniature(self, position_mm: Operand, slide_mm: Operand, cursors_mm: Sequence[Operand]) -> Instrument:
        """For the close-up at a position: how far the slide is drawn out, and where the cursors are."""
        at = point(position_mm + self._origin[0], self._origin[1] + self._rule.width_mm + _TAB_MM + 2)
        seen_mm = [position_mm - _CLOSE_UP_MM, position_mm + _CLOSE_UP_MM]
        is_long = self._rule.length_mm > _LONG_RULE_MM
        return Miniature(at, self._rule.length_mm, slide_mm, list(cursors_mm), seen_mm, name="rule", is_shown=is_long)

    def instruments(self, procedures: Sequence[Procedure], legend: str = "") -> Instruments:
        """The chart's own procedures, followed by the rule's free use."""
        low, high = self._ends()
        reach = floats([self._rule.length_mm, _ROOM_MM])
        left, bottom = (low - reach).tolist()
        right, top = (high + reach).tolist()
        seen_from, seen_to = self.whole()[:, 0].tolist()
        bodies = [self._cutout(self._faces[name], 0.0) for name in (UPPER_BODY, LOWER_BODY)]
        return Instruments(
            [*procedures, self._free_use()],
            fixed=[Backing(low, high), *bodies, self.slide(0.0)],
            bench=(left, bottom, right, top),
            view=(seen_from, bottom, seen_to, top),
            for_step=self._for_step,
            legend=f"{legend} {say('The yellow band marks the row of numerals that a step uses.')}".lstrip(),
        )

    def _shown(self, row: _Row) -> Operand:
        bottom_mm = self._origin[1] + self._rises_mm[row.face]
        return {
            "name": row.name,
            "numerals": bottom_mm + row.middle_mm,
            "ticks": bottom_mm + row.scale.carrier.corners[0, 1],
        }

    def _ends(self) -> tuple[Floats, Floats]:
        """The lower left and upper right corner of the closed rule."""
        face = self._faces[SLIDE]
        return self._origin + (face.low[0], 0), self._origin + (face.high[0], self._rule.width_mm)

    def _cutout(self, face: CardPiece, shift_mm: Operand, sets: Sets = NOTHING) -> Instrument:
        part = part_name(face)
        shift = self._origin + (0, self._rises_mm[face.name]) - self._sheet.at(part, (0, 0))
        return Cutout(
            self._sheet.at(part, rectangle(*face.low, *face.high)),
            point(shift_mm + shift[0], shift[1]),
            name=face.name,
            title=capitalized(piece_titles()[face.name]),
            sets=sets,
        )

    def _for_step(self, step: Step) -> Move | None:
        if not (pose := step.pose):
            return Move(step.text, [self.no_pointer()], focus=self.whole())
        cursors = [self.cursor(n, at_mm) for n, at_mm in enumerate(pose.cursors_mm, start=1) if not math.isnan(at_mm)]
        pointer = self.pointer(pose.pointer_mm, self._shown(self._rows[pose.track, pose.row]))
        set_mm = [*takewhile(math.isfinite, pose.cursors_mm)]
        miniature = self.miniature(pose.pointer_mm, pose.slide_mm, set_mm)
        return Move(
            step.text, [self.slide(pose.slide_mm), *cursors, pointer, miniature], focus=self.close_up(pose.pointer_mm)
        )

    def _free_use(self) -> Procedure:
        length_mm = self._rule.length_mm
        slide = Field("slide", say("slide, drawn out to the right"), "mm", 0.0, -length_mm, length_mm)
        fields = [slide]
        instruments = [self.slide(field(slide.name), _follows(slide))]
        for number in range(1, self._rule.cursor_count + 1):
            start_mm = round(length_mm * number / (self._rule.cursor_count + 1))
            cursor = Field(f"cursor{number}", say("Cursor {number}", number=number), "mm", start_mm, 0, length_mm)
            fields.append(cursor)
            instruments.append(self.cursor(number, field(cursor.name), _follows(cursor)))
        sentence = say("Drag the slide and the cursor as you like. The results are what each row shows under cursor 1.")
        return Procedure(say("Use the rule freely"), fields, [Move(sentence, instruments)], self._rows_under_cursor())

    def _rows_under_cursor(self) -> list[Result]:
        """From the top of the rule to its bottom."""
        rows = sorted(self._rows.values(), key=lambda row: -self._rises_mm[row.face] - row.middle_mm)
        results = []
        for number, row in enumerate(rows, start=1):
            at_mm = field("cursor1") - field("slide") if row.face == SLIDE else field("cursor1")
            value = read(self._scales[row.scale.name], point(at_mm, 0))
            numbering, quantity = row.scale.numberings[row.index], row.scale.quantity
            result = Result(
                f"row{number}",
                piece_titles()[row.face],
                quantity.unit,
                float(numbering.offset) + float(numbering.factor) * value,
                symbol=row.name,
                is_angle=quantity.steps is SEXAGESIMAL,
                may_lack=True,
            )
            results.append(result)
        return results


def _follows(position: Field) -> Sets:
    return {position.name: clamped(before(field(position.name)) + TRAVEL_MM, position.low, position.high)}
