"""Drawing a scale: its ticks, and numerals that keep clear of each other and of what is already drawn."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Box, Boxes, Obstacles
from nomograms.drawing.geometry.plane import Floats, floats, norm, segments
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.customary import Groups, graduate_by_custom
from nomograms.drawing.scales.division import MAJOR, MIDDLE, NUMBERED, Division, ticks_of
from nomograms.drawing.scales.graduation import graduate
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.pieces import FixedTick, Piece, fixed_ticks, needing_labels, pieces_of
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.text.lettering import NUMERALS, Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.language import current_language
from nomograms.structs import replace

_LEAST_FIXED_GAP_MM = 0.7  # the least that prints cleanly, as there is no coarser step to turn to
_LABEL_SPACE_MM = 0.9  # between labels of fixed ticks that stand one over the other; none of them can be guessed
_IN_LINE_COSINE = 0.5  # of a label to its tick; with less, labels follow each other like words, and need a space


class ScaleStyle(Struct, frozen=True):
    tick_mm: tuple[float, float, float, float] = (3.6, 2.8, 2.3, 1.4)  # numbered, major, middle, minor
    tick_width_mm: tuple[float, float, float, float] = (0.2, 0.15, 0.15, 0.1)
    gap_mm: float = 0.7  # between ticks
    lettering: Lettering = NUMERALS
    angle_deg: float = 0.0  # of the numerals
    pitch_mm: float = 6.5  # from one numeral to the next, at least
    space_mm: float = 1.6  # between neighbouring numerals, at least
    lift_mm: float = 0.7  # from a tick to its numeral, and between rows
    bold_step: Fraction | None = None  # its multiples are numbered in bold
    ink: Ink = Ink.BLACK
    open_ends: bool = False  # the last interval may have no ticks, where the scale closes up
    customary: Groups = ()  # the numerals, where custom fixes them


STANDARD = ScaleStyle()


class _Graduated(NamedTuple):
    style: ScaleStyle
    language: str
    division: Division


# How each scale was last drawn with nothing in its numerals' way. Graduating is slow.
_LAST_UNHINDERED: WeakKeyDictionary[Scale, _Graduated] = WeakKeyDictionary()


def draw_scale(drawing: Drawing, scale: Scale, style: ScaleStyle = STANDARD, avoiding: Sequence[Floats] = ()) -> None:
    """Add ticks and numerals, but not the line that carries them. Numerals also keep off the lines in `avoiding`."""
    pieces = pieces_of(scale)
    _draw_fixed_ticks(drawing, scale, pieces, style, avoiding)
    for piece in pieces:
        numerals = _Numerals(drawing, piece.scale, style, avoiding, written=piece.ends)
        division = _divide(numerals)
        if not (numerals.were_hindered or piece.ends):
            _LAST_UNHINDERED[piece.scale] = _Graduated(style, current_language(), division)
        _draw_division(drawing, numerals, division)


def draw_divided(drawing: Drawing, scale: Scale, style: ScaleStyle, division: Division) -> None:
    """Draw a scale by the division that `divide_alone` gave it."""
    _draw_division(drawing, _Numerals(drawing, scale, style, ()), division)


def _draw_division(drawing: Drawing, numerals: "_Numerals", division: Division) -> None:
    scale = numerals.scale
    ticks = ticks_of(scale, division)
    if numerals.written:
        ticks = [tick for tick in ticks if tick.value not in numerals.written]
    if scale.is_closed:
        ticks.pop()
    _draw_ticks(drawing, scale, floats([tick.value for tick in ticks]), [tick.rank for tick in ticks], numerals.style)
    for tick in ticks:
        if tick.rank == NUMBERED:
            drawing.write(*numerals.at(tick.value))


def divide_alone(scale: Scale, style: ScaleStyle) -> Division:
    """The division that one piece of a scale gets if nothing else is in its numerals' way."""
    drawn = _LAST_UNHINDERED.get(scale)
    if drawn and drawn.style == style and drawn.language == current_language():
        return drawn.division
    return _divide(_Numerals(Drawing(), scale, style, ()))


def _divide(numerals: "_Numerals") -> Division:
    scale, style = numerals.scale, numerals.style
    by_custom = graduate_by_custom(scale, style.customary, style.gap_mm, numerals.fit) if style.customary else ()
    return by_custom or graduate(scale, style.gap_mm, style.pitch_mm, numerals.fit, style.open_ends)


def _draw_ticks(drawing: Drawing, scale: Scale, values: Floats, ranks: Sequence[int], style: ScaleStyle) -> None:
    feet, directions = scale.law(values), scale.tick_directions(values)
    for rank, (length_mm, width_mm) in enumerate(zip(style.tick_mm, style.tick_width_mm, strict=True)):
        drawing.lines(segments(feet, feet + length_mm * directions)[np.equal(ranks, rank)], Pen(width_mm, style.ink))


def _draw_fixed_ticks(
    drawing: Drawing, scale: Scale, pieces: Sequence[Piece], style: ScaleStyle, avoiding: Sequence[Floats]
) -> None:
    """Each gets its label if there is room. Labels that must all be written are turned where that makes room."""
    ticks = fixed_ticks(scale)
    if not ticks:
        return
    _check_apart(scale, ticks)
    needed = needing_labels(scale, ticks, pieces)
    for angle_deg in (style.angle_deg, style.angle_deg + 90):
        numerals = _Numerals(drawing, scale, replace(style, angle_deg=angle_deg), avoiding)
        labels = _labels_with_room(numerals, ticks, needed)
        if crowded := [tick for tick in needed if tick not in labels]:
            continue
        ranks = [NUMBERED if tick in labels else MIDDLE for tick in ticks]
        _draw_ticks(drawing, scale, floats([tick.value for tick in ticks]), ranks, style)
        drawing.write(*labels.values())
        return
    cause = f"There is no room to write '{crowded[0].label(scale.quantity)}' on the scale of {scale.quantity.symbol}."
    raise NoRoomError(cause, "Leave out values near it, or use larger paper.")


def _check_apart(scale: Scale, ticks: Sequence[FixedTick]) -> None:
    symbol = scale.quantity.symbol
    gaps_mm = norm(np.diff(scale.law(floats([tick.value for tick in ticks])), axis=0))
    if gaps_mm.min(initial=np.inf) < _LEAST_FIXED_GAP_MM:
        first, second = (tick.label(scale.quantity) for tick in ticks[int(gaps_mm.argmin()) :][:2])
        raise NoRoomError(
            f"The ticks of {symbol} at {first} and {second} would be only {gaps_mm.min():.2f} mm apart.",
            "Ask for fewer ticks, narrow the ranges, or use larger paper.",
        )


def _labels_with_room(
    numerals: "_Numerals", ticks: Sequence[FixedTick], needed: Collection[FixedTick]
) -> dict[FixedTick, Text]:
    """The needed labels first, and then the others by rank."""
    quantity = numerals.scale.quantity

    def precedence(tick: FixedTick) -> tuple[bool, int]:
        return tick not in needed, min((quantity.listed[value].rank for value in tick.listed), default=0)

    labels: dict[FixedTick, Text] = {}
    for tick in sorted(ticks, key=precedence):
        (text,) = numerals.beyond_tick(tick.value, [tick.label(quantity)])
        x, y = numerals.scale.normals(floats([tick.value]))[0]
        is_in_line = abs(x * text.box.cosine + y * text.box.sine) < _IN_LINE_COSINE
        space_mm = numerals.style.space_mm if is_in_line else _LABEL_SPACE_MM
        is_crowded = Boxes([other.box for other in labels.values()]).touch(text.box, space_mm)
        if not is_crowded and numerals.are_clear([text]):
            labels[tick] = text
    return labels


class _Numerals:
    """`written` are the values whose labels are in the drawing already."""

    def __init__(
        self,
        drawing: Drawing,
        scale: Scale,
        style: ScaleStyle,
        avoiding: Sequence[Floats],
        written: Collection[Fraction] = (),
    ) -> None:
        self.scale, self.style, self.written = scale, style, written
        self.at, self.is_clear = cache(self._at), cache(self._is_clear)
        self.other_text = drawing.text_boxes
        self.other_lines = Obstacles(np.concatenate([drawing.all_lines, scale.carrier.segments, *avoiding]))
        self.letterings = cache(self._letterings)
        self.were_hindered = False  # whether any numeral that was tried had something in its way

    def fit(self, low: Fraction, high: Fraction) -> bool:
        if self.scale.is_closed and high == exact(self.scale.high):  # there the first numeral stands
            high = exact(self.scale.low)
            if low == high:
                return self.is_clear(low)
        pairs = zip(self.at(low), self.at(high), strict=False)
        crowded = any(first.box.touches(second.box, self.style.space_mm) for first, second in pairs)
        return not crowded and self.is_clear(low) and self.is_clear(high)

    def _is_clear(self, value: Fraction) -> bool:
        is_clear = self.are_clear(self.at(value))
        self.were_hindered |= not is_clear
        return is_clear

    def are_clear(self, texts: Sequence[Text]) -> bool:
        for box in (text.box for text in texts):
            if self.other_lines.cross(box, 0.3) or self.other_text.touch(box, 0.5):
                return False
        return True

    def _at(self, value: Fraction) -> list[Text]:
        if value in self.written:
            return []
        steps = self.scale.quantity.steps
        return self.beyond_tick(value, [numbering.write(value, steps) for numbering in self.scale.numberings])

    def _letterings(self, bold: bool) -> list[Lettering]:
        return [numbering.styled(replace(self.style.lettering, bold=bold)) for numbering in self.scale.numberings]

    def beyond_tick(self, value: Fraction | float, strings: Sequence[str]) -> list[Text]:
        """A text for each numbering, one beyond the other on the tick's axis."""
        scale, style = self.scale, self.style
        values = floats([float(value)])
        x, y = scale.law(values)[0].tolist()
        normal_x, normal_y = scale.normals(values)[0].tolist()
        out_x, out_y = scale.tick_directions(values)[0].tolist() if scale.slope else (normal_x, normal_y)
        squareness = abs(out_x * normal_x + out_y * normal_y)
        bold = style.bold_step is not None and value % style.bold_step == 0
        # On a ring the numerals have their feet to the centre, and so are upright when turned to the top.
        angle_deg = style.angle_deg - (math.degrees(math.atan2(x, y)) if scale.turning else 0)
        cosine, sine = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
        along = abs(out_x * cosine + out_y * sine)
        across = abs(out_y * cosine - out_x * sine)
        texts = []
        reached_mm = style.tick_mm[NUMBERED]
        for lettering, string in zip(self.letterings(bold), strings, strict=True):
            # Digits of one height, whatever their commas and tails, keep a row of numerals on one line.
            half = Box(x, y, cosine, sine, lettering.length_mm(string) / 2, lettering.height_mm / 2)
            to_edge_mm = min(
                (half.half_width + style.lift_mm) / max(along, 1e-9),
                (half.half_height + style.lift_mm) / max(across, 1e-9),
            )
            # On a slanting scale a wide numeral's corner would dip into the neighbouring ticks.
            clear_mm = style.tick_mm[MAJOR] + (half.reach(normal_x, normal_y) + 0.4) / squareness
            centre_mm = max(reached_mm + to_edge_mm, clear_mm)
            centre = x + centre_mm * out_x, y + centre_mm * out_y
            texts.append(Text.at(centre, string, lettering, angle_deg=angle_deg))
            reached_mm = centre_mm + to_edge_mm - style.lift_mm / max(along, across)
        return texts
