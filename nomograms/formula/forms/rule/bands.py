"""A band is one graduation of a variable with all that stands beyond its numerals: marks, zones and heading."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Numbering, Scale
from nomograms.drawing.scales.pieces import fixed_ticks
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.scales.ticks import ScaleStyle, draw_scale
from nomograms.drawing.slide_rule.track import Track
from nomograms.drawing.text.lettering import Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.rule.lanes import Lane
from nomograms.formula.forms.rule.look import BandLook
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.named_marks import NAME
from nomograms.structs import replace

STYLE = ScaleStyle(
    tick_mm=(3.2, 2.6, 2.1, 1.3),
    tick_width_mm=(0.18, 0.13, 0.13, 0.1),
    gap_mm=0.547,  # not round, or rounding would decide the step on some even scales
    lettering=Lettering(2.0, width=0.82),
    pitch_mm=4.8,
    space_mm=1.8,
    lift_mm=0.75,
    open_ends=True,
)
_SYMBOL = Lettering(2.3, Ink.NOTE, bold=True, width=0.9)
_WORDS = Lettering(2.0, Ink.NOTE, width=0.88)
_SPACE_MM = 1.3  # on each side of the symbol
_LONGEST_WORD_MM = 26.0  # of a label on the kit; a longer word would not follow a ring
_LONGEST_LABEL_MM = 60.0
_HIGHEST_ROW_MM = 300.0
_END_FIGURES = 4
# The heights of a heading that stands before its scale. Level with the ticks it can come closer. Midway between two
# other scales, it points to its own.
BESIDE_TICKS_MM, MIDWAY_MM, BESIDE_NUMERALS_MM = 1.8, 3.5, 4.7
_GAP_SPACE_MM = 2.0  # from there to the first tick or numeral
_CAPTION_REACH_MM = 1.5
_UNIT_REACH_MM = 45.0  # from the symbol to the end of the longest unit
_CORNERS = 13  # of the line on which a caption stands


class Span(NamedTuple):
    start_mm: float
    end_mm: float

    @property
    def length_mm(self) -> float:
        return self.end_mm - self.start_mm

    @property
    def middle_mm(self) -> float:
        return (self.start_mm + self.end_mm) / 2

    @classmethod
    def around(cls, positions_mm: Sequence[float] | Floats) -> "Span":
        return cls(float(min(positions_mm)), float(max(positions_mm)))


class Placing(Struct, frozen=True):
    """What was chosen for a band by the sizes of its texts. A file records it, so its claim needs no font."""

    numerals_mm: float  # the height that its numerals reach
    symbol_mm: float = 0.0  # the position of the middle of the heading's symbol
    has_label: bool = False  # in its heading; else the label stands under the sheet's title
    gap_height_mm: float = 0.0  # of a heading that stands before the scale's start, and so takes no row
    names_bow_mm: float = 0.0  # added to the row of the names, which are straight where their lane is curved
    heading_bow_mm: float = 0.0

    def __post_init__(self) -> None:
        rows_mm = (self.numerals_mm, self.gap_height_mm, self.names_bow_mm, self.heading_bow_mm)
        if not all(0 <= row_mm <= _HIGHEST_ROW_MM for row_mm in rows_mm):
            raise ValueError("a row has no room, or far too much")


class Band(Struct, frozen=True, eq=False, dict=True):
    flat: Scale  # its law's y is the position
    variable: Variable  # of a second graduation: without label, marks or zones
    placing: Placing
    look: BandLook

    @classmethod
    def sized(cls, flat: Scale, variable: Variable, look: BandLook, tightest: Lane) -> "Band":
        """With room for its texts, even on the most crowded lane that it may get."""
        lengths_mm = [_WORDS.length_mm(word) for word in variable.label.split()]
        has_label = 0 < sum(lengths_mm) < _LONGEST_LABEL_MM and max(lengths_mm) < _LONGEST_WORD_MM
        band = cls(flat, variable, Placing(look.numerals_mm, has_label=has_label), look)
        longest_name_mm = max(map(NAME.length_mm, band.names), default=0.0)
        words_mm = map(_WORDS.length_mm, (*band._label_words, *band._unit_words))
        longest_word_mm = max([_SYMBOL.length_mm(flat.quantity.symbol), *words_mm])
        return band.placed(
            numerals_mm=band._numerals_mm(tightest),
            names_bow_mm=round(tightest.bow_mm(longest_name_mm), 1),
            heading_bow_mm=round(tightest.bow_mm(longest_word_mm), 1),
        )

    def _numerals_mm(self, lane: Lane) -> float:
        """Labels that must all be written are turned where they crowd, and then reach further."""
        labels = [tick.label(self.flat.quantity) for tick in fixed_ticks(self.flat)]
        if not labels:
            return self.look.numerals_mm
        longest_mm = max(map(STYLE.lettering.length_mm, labels))
        trial = Drawing()
        shortened = replace(self.track, position_mm=lambda values: lane.stretch(0) * self.position_mm(values))
        with suppress(NoRoomError):  # it may still have room at its true length
            draw_scale(trial, shortened.placed(0, 1), STYLE)
            if not any(text.angle_deg for text in trial.texts):
                return round(self.look.numerals_mm + lane.bow_mm(longest_mm), 2)
        return math.ceil(max(self.look.numerals_mm, STYLE.tick_mm[0] + STYLE.lift_mm + longest_mm))

    def placed(self, **changes: Any) -> "Band":
        return replace(self, placing=replace(self.placing, **changes))

    @property
    def name(self) -> str:
        return self.flat.name

    def position_mm(self, values: Floats) -> Floats:
        return self.flat.law(values)[..., 1]

    @cached_property
    def _ends_mm(self) -> Floats:
        return self.position_mm(floats([self.flat.low, self.flat.high]))

    @property
    def span(self) -> Span:
        return Span.around(self._ends_mm)

    @property
    def runs_backwards(self) -> bool:
        return bool(self._ends_mm[1] < self._ends_mm[0])

    @cached_property
    def track(self) -> Track:
        """A scale that runs backwards has red numerals, as on any slide rule."""
        flat = self.flat
        numbering = Numbering(ink=Ink.RED if self.runs_backwards else Ink.BLACK)
        extra_mm = self.top_mm - self.look.numerals_mm
        return Track(
            flat.name,
            flat.quantity,
            self.position_mm,
            flat.low,
            flat.high,
            (numbering,),
            runs=flat.runs,
            extra_mm=extra_mm,
        )

    @property
    def names(self) -> Mapping[str, float]:
        """The position of each named mark, and of the middle of each zone, as far as they lie on the scale."""
        low, high = float(self.flat.low), float(self.flat.high)
        values = {name: floats([value]) for name, value in self.variable.marks.items() if low <= value <= high}
        for name, (start, end) in self.variable.zones.items():
            values[name] = floats([low if start is None else start, high if end is None else end]).clip(low, high)
        return {name: float(self.position_mm(own).mean()) for name, own in values.items()}

    @property
    def pointers_end_mm(self) -> float:
        return self.placing.numerals_mm + self.look.pointer_end_mm

    @property
    def leaders_start_mm(self) -> float:
        return self.pointers_end_mm + (self.look.zone_mm if self.variable.zones else 0.0)

    @property
    def names_top_mm(self) -> float:
        is_annotated = self.variable.marks or self.variable.zones
        return (
            self.leaders_start_mm + self.look.names_mm + self.placing.names_bow_mm
            if is_annotated
            else self.placing.numerals_mm
        )

    @property
    def _heading_row_mm(self) -> float:
        return self.look.heading_mm + self.placing.heading_bow_mm

    @property
    def top_mm(self) -> float:
        return self.names_top_mm + (0.0 if self.placing.gap_height_mm else self._heading_row_mm)

    @property
    def heading_height_mm(self) -> float:
        return self.placing.gap_height_mm or self.names_top_mm + self._heading_row_mm / 2

    @property
    def _label_words(self) -> list[str]:
        return self.variable.label.split() if self.placing.has_label else []

    @property
    def _unit_words(self) -> list[str]:
        return ["in", *self.flat.quantity.unit.split()] if self.flat.quantity.unit else []

    @property
    def _last_words(self) -> list[str]:
        return [*self._unit_words, "→"] if self.placing.gap_height_mm == MIDWAY_MM else self._unit_words

    def heading_reach(self, lane: Lane) -> Span:
        """The positions of the heading's ends, counted from the middle of its symbol."""
        half_mm = _SYMBOL.length_mm(self.flat.quantity.symbol) / 2
        before_mm, after_mm = (
            half_mm + (_SPACE_MM + _WORDS.length_mm(" ".join(words)) if words else 0.0)
            for words in (self._label_words, self._last_words)
        )
        stretch = lane.stretch(self.heading_height_mm)
        return Span(-before_mm / stretch, after_mm / stretch)

    def centred_on(self, lane: Lane, within: Span = Span(-math.inf, math.inf)) -> "Band":  # noqa: B008
        """With its heading over the middle of its scale, as far as that stays within some positions."""
        reach = self.heading_reach(lane)
        symbol_mm = self.span.middle_mm - reach.middle_mm
        symbol_mm = max(within.start_mm - reach.start_mm, min(symbol_mm, within.end_mm - reach.end_mm))
        return self.placed(symbol_mm=round(symbol_mm, 1))

    def headed_before(self, lane: Lane, height_mm: float) -> "Band":
        """With its heading before the start of its scale."""
        band = self.placed(gap_height_mm=height_mm)
        space_mm = _GAP_SPACE_MM + (0.0 if height_mm == BESIDE_TICKS_MM else self._end_numeral_mm / 2)
        end_mm = self.span.start_mm - space_mm / lane.stretch(height_mm)
        return band.placed(symbol_mm=round(end_mm - band.heading_reach(lane).end_mm, 1))

    @cached_property
    def _end_numeral_mm(self) -> float:
        """The length of the longest that may stand at an end. An end that is not round gets no numeral."""
        quantity = self.flat.quantity
        ends = [exact(float(f"{float(end):.{_END_FIGURES}g}")) for end in (self.flat.low, self.flat.high)]
        labels = [*map(quantity.label, ends), *(tick.label(quantity) for tick in fixed_ticks(self.flat))]
        return max(map(STYLE.lettering.length_mm, labels))

    def footprint(self, lane: Lane) -> Span:
        """The positions that its numerals and its heading take."""
        numeral_mm = self._end_numeral_mm / 2 / lane.stretch(self.placing.numerals_mm)
        heading_mm = self.placing.symbol_mm + floats(self.heading_reach(lane))
        return Span.around([self.span.start_mm - numeral_mm, self.span.end_mm + numeral_mm, *heading_mm])

    def heading(self, lane: Lane) -> list[Text]:
        """Such as "Diameter d in mm"."""
        height_mm = self.heading_height_mm
        symbol = self.flat.quantity.symbol
        middle_mm = self.placing.symbol_mm
        half_mm = _SYMBOL.length_mm(symbol) / 2 / lane.stretch(height_mm)
        texts = lane.line([symbol], _SYMBOL, middle_mm - half_mm, height_mm)
        if self._label_words:
            texts += lane.line(self._label_words, _WORDS, middle_mm + self.heading_reach(lane).start_mm, height_mm)
        if self._last_words:
            start_mm = middle_mm + half_mm + _SPACE_MM / lane.stretch(height_mm)
            texts += lane.line(self._last_words, _WORDS, start_mm, height_mm)
        return texts

    def captions(self, lane: Lane) -> Iterator[Caption]:
        """The symbol at its place, each word of the label before it, and each word of the unit after it."""
        height_mm = self.heading_height_mm
        middle_mm = self.placing.symbol_mm
        yield Caption.label(
            self.name, PART, self.flat.quantity.symbol, lane.place(middle_mm, height_mm), _CAPTION_REACH_MM
        )
        for words, reach_mm in ((self._label_words, -2 * _LONGEST_LABEL_MM), (self._unit_words[1:], _UNIT_REACH_MM)):
            near = lane.place(middle_mm + np.linspace(0, reach_mm / lane.stretch(height_mm), _CORNERS), height_mm)
            for word in words:
                yield Caption(self.name, PART, word, f"(.* )?{re.escape(word)}( .*)?", near, _CAPTION_REACH_MM)
