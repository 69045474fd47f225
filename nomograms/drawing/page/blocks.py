"""Placing a plate's title, insets and notes in the room that its figure leaves."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from copy import deepcopy
from functools import cache, partial
from typing import NamedTuple

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.maths.linear import without_formulas
from nomograms.drawing.page.notes import Column, Note, least_formula_mm, note_block, note_column, title_block
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.space import Space
from nomograms.drawing.text.checked import plain
from nomograms.structs import replace

_SAME_COLUMN_MM = 40.0
_COLUMN_WIDTHS = (54, 46, 39, 33, 28, 24)  # in letter heights
_BEST_FILLING = 0.7  # of a room by lines of text; ragged ends, headings and gaps take the rest
_LEAST_PARAGRAPHS = 2  # under one heading of a note that runs on


class Placed(NamedTuple):
    drawing: Drawing
    offset: Floats


class _Typeset(NamedTuple):
    """A block in one width, with its lower left corner and its size."""

    drawing: Drawing
    low: Floats
    size_mm: Floats

    @classmethod
    def of(cls, drawing: Drawing) -> "_Typeset":
        low, high = drawing.bounds()
        return cls(drawing, low, high - low)


class _Spot(NamedTuple):
    distance_mm: float  # from the side of the sheet that the block belongs to
    block: _Typeset
    corner: Floats  # the lower left one
    form: int


class _Whole(NamedTuple):
    """A block that stays in one piece."""

    forms: Sequence[Callable[[], _Typeset]]  # widest first
    on_right: bool = False

    def place(self, space: Space, after: Floats | None) -> list[Placed] | None:
        spot = _best_spot(self.forms, space, self.on_right)
        if spot and self.on_right and spot.distance_mm > space.width_mm / 2:  # there is no right column
            spot = _best_spot(self.forms, space, on_right=False)
        return [_take(space, spot.block, spot.corner)] if spot else None


class _Running(Struct, frozen=True):
    """A note that fills a column as far as that is free, and goes on below it or to its right."""

    note: Note
    widths_mm: Sequence[float]  # widest first
    typeset: Callable[[int, int | None, float], Column]  # from which paragraph, up to which, and how wide
    least_paragraphs: int = _LEAST_PARAGRAPHS

    def place(self, space: Space, after: Floats | None) -> list[Placed] | None:
        placed = []
        start = 0
        while start < len(self.note.paragraphs):
            forms = [partial(self._block, start, start + self.least_paragraphs, each) for each in self.widths_mm]
            spot = _best_spot(forms, space, on_right=False, after=after)
            if not spot:
                return None
            upper_left = spot.corner + (0, spot.block.size_mm[1])
            width_mm = self.widths_mm[spot.form]
            rest = self.typeset(start, None, width_mm)
            fitting = bisect_right(rest.paragraph_ends_mm, space.depth_mm(upper_left, width_mm))
            stop = start + max(fitting, self.least_paragraphs)
            block = self._block(start, stop, width_mm)
            placed.append(_take(space, block, upper_left - (0, block.size_mm[1])))
            after = _lower_edge(placed[-1])
            start = stop
        return placed

    def _block(self, start: int, stop: int, width_mm: float) -> _Typeset:
        return _Typeset.of(self.typeset(start, stop if stop < len(self.note.paragraphs) else None, width_mm).drawing)


Block = _Whole | _Running


def blocks_of(plate: Plate, height_mm: float, condensed: bool) -> list[Block]:
    """The title, the insets and the notes, in letters of this height."""

    def in_widths(typeset: Callable[[float, float, bool], Drawing], least_mm: float) -> list[Callable[[], _Typeset]]:
        def in_width(width_mm: float) -> _Typeset:
            return _Typeset.of(typeset(width_mm, height_mm, condensed))

        return [cache(partial(in_width, width_mm)) for width_mm in _widths_mm(least_mm, height_mm)]

    def typeset_part(note: Note, start: int, stop: int | None, width_mm: float) -> Column:
        return note_column(note.part(start, stop), width_mm, height_mm, condensed)

    column = Column(0, height_mm, condensed)
    title = partial(title_block, plate.title, plate.formula, plate.purpose)
    title_mm = max(least_formula_mm(plate.formula, height_mm), column.least_width_mm([plate.purpose]))
    blocks: list[Block] = [_Whole(in_widths(title, title_mm))]
    blocks += [_Whole([cache(partial(_Typeset.of, inset))], on_right=True) for inset in plate.insets]
    for note in plate.notes:
        least_mm = column.least_width_mm(note.paragraphs)
        if note.runs_on:
            blocks.append(_Running(note, _widths_mm(least_mm, height_mm), cache(partial(typeset_part, note))))
        else:
            blocks.append(_Whole(in_widths(partial(note_block, note), least_mm), note.on_right))
    return blocks


def least_area_mm2(plate: Plate, height_mm: float, condensed: bool) -> float:
    """Less free room than this cannot hold the notes, so no time need be spent on trying."""
    column = Column(0, height_mm, condensed)
    paragraphs = (each for note in plate.notes for each in note.paragraphs)
    texts = (each if isinstance(each, str) else each[1] for each in paragraphs)
    length_mm = sum(column.body.length_mm(without_formulas(plain(text))) for text in texts)
    return length_mm * column.pitch * height_mm / _BEST_FILLING


def place_blocks(blocks: Sequence[Block], space: Space) -> list[Placed] | None:
    """None if one finds no room. Notes that may run on keep their order, and stay whole if all have room so."""
    placed = _in_order(blocks, deepcopy(space))
    if placed and len(placed) > len(blocks):
        whole = [
            replace(each, least_paragraphs=len(each.note.paragraphs)) if isinstance(each, _Running) else each
            for each in blocks
        ]
        return _in_order(whole, space) or placed
    return placed


def _in_order(blocks: Sequence[Block], space: Space) -> list[Placed] | None:
    placed = []
    after = None
    for block in blocks:
        own = block.place(space, after)
        if own is None:
            return None
        placed += own
        if own and isinstance(block, _Running):
            after = _lower_edge(own[-1])
    return placed


def _widths_mm(least_mm: float, height_mm: float) -> list[float]:
    """The widths of column that hold the longest formula, or else the widest."""
    widths_mm = [width * height_mm for width in _COLUMN_WIDTHS]
    return [width_mm for width_mm in widths_mm if width_mm >= least_mm] or widths_mm[:1]


def _best_spot(
    forms: Sequence[Callable[[], _Typeset]], space: Space, on_right: bool, after: Floats | None = None
) -> _Spot | None:
    """The widest form, unless a narrower one stays in a column nearer to the side."""
    best = None
    for index, form in enumerate(forms):
        block = form()
        if found := space.find(block.size_mm, on_right, after):
            distance_mm, corner = found
            if not best or distance_mm < best.distance_mm - _SAME_COLUMN_MM:
                best = _Spot(distance_mm, block, corner, index)
        if best and best.distance_mm <= _SAME_COLUMN_MM:
            break
    return best


def _take(space: Space, block: _Typeset, corner: Floats) -> Placed:
    space.take(corner, corner + block.size_mm)
    return Placed(block.drawing, corner - block.low)


def _lower_edge(placed: Placed) -> Floats:
    low, high = placed.drawing.bounds()
    return floats([low, (high[0], low[1])]) + placed.offset
