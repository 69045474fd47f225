"""Placing a plate's title, insets and notes in the room that its figure leaves."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.notes import Column, Note, note_block, note_column, title_block
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.space import Space

_SAME_COLUMN_MM = 40.0
_COLUMN_WIDTHS = (54, 46, 39, 33, 28, 24)  # in letter heights
_LEAST_PARAGRAPHS = 2  # under one heading of a note that runs on


class Placed(NamedTuple):
    drawing: Drawing
    offset: Floats


@dataclass(frozen=True)
class _Spot:
    distance_mm: float  # from the side of the sheet that the block belongs to
    drawing: Drawing
    corner: Floats  # the lower left one
    form: int


@dataclass(frozen=True)
class _Whole:
    """A block that stays in one piece."""

    forms: Sequence[Callable[[], Drawing]]  # widest first
    on_right: bool = False

    def place(self, space: Space, after: Floats | None) -> list[Placed] | None:
        spot = _best_spot(self.forms, space, self.on_right)
        if spot and self.on_right and spot.distance_mm > space.width_mm / 2:  # there is no right column
            spot = _best_spot(self.forms, space, on_right=False)
        return [_take(space, spot.drawing, spot.corner)] if spot else None


@dataclass(frozen=True)
class _Running:
    """A note that fills a column as far as that is free, and goes on below it or to its right."""

    note: Note
    height_mm: float
    condensed: bool

    def place(self, space: Space, after: Floats | None) -> list[Placed] | None:
        placed = []
        start = 0
        while start < len(self.note.paragraphs):
            opening = self.note.part(start, start + _LEAST_PARAGRAPHS)
            widths_mm = _widths_mm(self.note.part(start), self.height_mm, self.condensed)
            forms = [partial(note_block, opening, each, self.height_mm, self.condensed) for each in widths_mm]
            spot = _best_spot(forms, space, on_right=False, after=after)
            if not spot:
                return None
            low, high = spot.drawing.bounds()
            upper_left = spot.corner + (0, high[1] - low[1])
            width_mm = widths_mm[spot.form]
            rest = note_column(self.note.part(start), width_mm, self.height_mm, self.condensed)
            fitting = bisect_right(rest.paragraph_ends_mm, space.depth_mm(upper_left, width_mm))
            stop = start + max(fitting, _LEAST_PARAGRAPHS)
            drawing = note_block(self.note.part(start, stop), width_mm, self.height_mm, self.condensed)
            low, high = drawing.bounds()
            placed.append(_take(space, drawing, upper_left - (0, high[1] - low[1])))
            after = _lower_right(placed[-1])
            start = stop
        return placed


Block = _Whole | _Running


def blocks_of(plate: Plate, height_mm: float, condensed: bool) -> list[Block]:
    """The title, the insets and the notes, in letters of this height."""

    def in_widths(typeset: Callable[[float, float, bool], Drawing], note: Note) -> list[Callable[[], Drawing]]:
        widths_mm = _widths_mm(note, height_mm, condensed)
        return [cache(partial(typeset, width_mm, height_mm, condensed)) for width_mm in widths_mm]

    title = partial(title_block, plate.title, plate.formula, plate.purpose)
    blocks: list[Block] = [_Whole(in_widths(title, Note(plate.title, [plate.purpose])))]
    blocks += [_Whole([inset.copy], on_right=True) for inset in plate.insets]
    for note in plate.notes:
        if note.runs_on:
            blocks.append(_Running(note, height_mm, condensed))
        else:
            blocks.append(_Whole(in_widths(partial(note_block, note), note), note.on_right))
    return blocks


def place_blocks(blocks: Sequence[Block], space: Space) -> list[Placed] | None:
    """None if one finds no room. Notes that run on keep their order among themselves."""
    placed = []
    after = None
    for block in blocks:
        own = block.place(space, after)
        if own is None:
            return None
        placed += own
        if own and isinstance(block, _Running):
            after = _lower_right(own[-1])
    return placed


def _widths_mm(note: Note, height_mm: float, condensed: bool) -> list[float]:
    """The widths of column in which none of the note's formulas breaks, or else the widest."""
    least_mm = Column(0, height_mm, condensed).least_width_mm(note.paragraphs)
    widths_mm = [width * height_mm for width in _COLUMN_WIDTHS]
    return [width_mm for width_mm in widths_mm if width_mm >= least_mm] or widths_mm[:1]


def _best_spot(
    forms: Sequence[Callable[[], Drawing]], space: Space, on_right: bool, after: Floats | None = None
) -> _Spot | None:
    """The widest form, unless a narrower one stays in a column nearer to the side."""
    best = None
    for index, form in enumerate(forms):
        drawing = form()
        low, high = drawing.bounds()
        if found := space.find(high - low, on_right, after):
            distance_mm, corner = found
            if not best or distance_mm < best.distance_mm - _SAME_COLUMN_MM:
                best = _Spot(distance_mm, drawing, corner, index)
        if best and best.distance_mm <= _SAME_COLUMN_MM:
            break
    return best


def _take(space: Space, drawing: Drawing, corner: Floats) -> Placed:
    low, high = drawing.bounds()
    space.take(corner, corner + high - low)
    return Placed(drawing, corner - low)


def _lower_right(placed: Placed) -> Floats:
    low, high = placed.drawing.bounds()
    return floats([high[0], low[1]]) + placed.offset
