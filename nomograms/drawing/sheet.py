"""A plate (a chart's figure with its title and notes) and its arrangement on a sheet of paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from nomograms.drawing.check_bars import check_bar
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry import Floats, floats, rectangle
from nomograms.drawing.graduation import NoRoomError
from nomograms.drawing.notes import Note, note_block, title_block
from nomograms.drawing.pens import NOTE_HEAVY
from nomograms.drawing.space import Space, outline_of

MARGIN_MM = 8.0
FRAME_MM = MARGIN_MM + NOTE_HEAVY.width_mm
_LETTER_HEIGHTS_MM = (3.1, 2.7, 2.3, 2.0, 1.8)
_COLUMN_WIDTHS = (54, 46, 38, 30, 24)  # in letter heights


@dataclass(frozen=True)
class Plate:
    title: str
    formula: str
    purpose: str
    figure: Drawing
    notes: Sequence[Note]
    insets: Sequence[Drawing] = ()  # true-scale parts that may stand anywhere
    # Where the figure may stand, best first, as shares of the spare width and height to its left and below it.
    stands: Sequence[tuple[float, float]] = ((0.5, 0.5), (0.5, 0.0), (1.0, 0.0))


@dataclass(frozen=True)
class Sheet:
    """One page. The origin is its lower left corner."""

    width_mm: float
    height_mm: float
    drawing: Drawing


@dataclass(frozen=True)
class _Block:
    forms: Sequence[Callable[[], Drawing]]  # widest first
    on_right: bool = False
    at_foot: bool = False


def arrange(plate: Plate, paper_mm: tuple[float, float]) -> Sheet:
    """Put the figure on the paper, turned the way it fits, and the notes around it in the largest type that fits."""
    low, high = plate.figure.bounds()
    size_mm, outline = high - low, outline_of(plate.figure)
    ways = sorted({paper_mm, paper_mm[::-1]}, key=lambda way: float((size_mm / way).max()))
    for height_mm in (height for height in _LETTER_HEIGHTS_MM if height <= 1.5 + min(paper_mm) / 250):
        blocks = _blocks(plate, height_mm)
        for way in ways:
            spare_mm = floats(way) - 2 * FRAME_MM - size_mm
            if spare_mm.min() < 2:
                continue
            inset_mm = FRAME_MM + min(2.2 * height_mm - 2, float(spare_mm.min()) / 2)
            room_mm = floats(way) - 2 * inset_mm
            for stand in plate.stands:
                offset = (room_mm - size_mm) * stand - low
                space = Space(room_mm[0], room_mm[1], spacing_mm=3.2 * height_mm - 3)
                space.take_outline(outline, offset)
                if placed := _placed(blocks, space):
                    return _sheet(way, [(plate.figure, offset), *placed], inset_mm)
    needs = f"The figure alone measures {size_mm[0]:.0f} × {size_mm[1]:.0f} mm"
    raise NoRoomError(f"{needs}, and with its notes and margins it does not fit.")


def _blocks(plate: Plate, height_mm: float) -> list[_Block]:
    def in_widths(typeset: Callable[[float, float], Drawing]) -> list[Callable[[], Drawing]]:
        return [cache(partial(typeset, width * height_mm, height_mm)) for width in _COLUMN_WIDTHS]

    return [
        _Block(in_widths(partial(title_block, plate.title, plate.formula, plate.purpose))),
        *(_Block([inset.copy], on_right=True) for inset in plate.insets),
        _Block([partial(check_bar, upright=False)], on_right=True),
        _Block([partial(check_bar, upright=True)], at_foot=True),
        *(_Block(in_widths(partial(note_block, note)), note.on_right) for note in plate.notes),
    ]


def _placed(blocks: Sequence[_Block], space: Space) -> list[tuple[Drawing, Floats]] | None:
    placed = []
    for block in blocks:
        best: tuple[float, Drawing, Floats, Floats, Floats] | None = None
        for form in block.forms:
            drawing = form()
            low, high = drawing.bounds()
            found = space.find(high - low, block.on_right, block.at_foot)
            # A narrower form is worth taking only if it stays in a column nearer to the block's own side.
            if found and (not best or found[0] < best[0] - 40):
                best = found[0], drawing, found[1], low, high
            if best and best[0] <= 40:
                break
        if not best:
            return None
        _, drawing, corner, low, high = best
        space.take(corner, corner + high - low)
        placed.append((drawing, corner - low))
    return placed


def _sheet(paper_mm: tuple[float, float], placed: Sequence[tuple[Drawing, Floats]], inset_mm: float) -> Sheet:
    page = Drawing()
    for drawing, offset in placed:
        page.add(drawing, offset + inset_mm)
    page.path(rectangle(FRAME_MM, FRAME_MM, paper_mm[0] - FRAME_MM, paper_mm[1] - FRAME_MM), NOTE_HEAVY, closed=True)
    return Sheet(*paper_mm, page)
