"""Named marks and zones on a slide rule, where they stand beyond the numerals and their names follow the scale."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, turned_left
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.text.lettering import Text
from nomograms.errors import NoRoomError
from nomograms.formula.forms.rule.bands import Band, Span
from nomograms.formula.forms.rule.lanes import Lane
from nomograms.formula.scales.annotations import Annotations
from nomograms.formula.scales.carriers import GUIDE
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.named_marks import NAME, pointers
from nomograms.structs import replace

_NAME_SPACE_MM = 2.5  # between two names
_LEADER_INSET_MM = 0.5  # a leader aims so far within its name's end
_LEADER_GAP_MM = 0.55  # and stops so far short of its letters
_BEYOND_NAMES_MM = 0.9  # left blank, to part them from the heading
_OVERHANG_MM = 6.0  # by which names may reach beyond the scale's ends, unless they need more


def name_spans(band: Band, lane: Lane) -> Mapping[str, Span]:
    """Each name as near to its place as its neighbours allow. Names that would touch move apart evenly."""
    wanted_mm = dict(sorted(band.names.items(), key=lambda named: named[1]))
    stretch = min(lane.stretch(band.leaders_start_mm), lane.stretch(band.names_top_mm))
    lengths_mm = floats([NAME.length_mm(name) for name in wanted_mm]) / stretch
    pitches_mm = lengths_mm + _NAME_SPACE_MM / stretch
    packed_mm = np.cumsum(pitches_mm) - pitches_mm / 2
    # The shifts from the packed row must not fall. Pooling neighbours that do gives the nearest such shifts.
    pools: list[list[float]] = []
    for shift_mm in (floats(list(wanted_mm.values())) - packed_mm).tolist():
        pools.append([shift_mm])
        while len(pools) > 1 and np.mean(pools[-2]) > np.mean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts_mm = floats([np.mean(pool) for pool in pools for _ in pool])
    least_mm, most_mm = band.span.start_mm - _OVERHANG_MM, band.span.end_mm + _OVERHANG_MM - pitches_mm.sum()
    middles_mm = packed_mm + (shifts_mm.clip(least_mm, most_mm) if least_mm < most_mm else (least_mm + most_mm) / 2)
    return {
        name: Span(middle_mm - length_mm / 2, middle_mm + length_mm / 2)
        for name, middle_mm, length_mm in zip(wanted_mm, middles_mm.tolist(), lengths_mm.tolist(), strict=True)
    }


def room_taken(band: Band, lane: Lane) -> Span:
    """The positions that a band takes with all its texts."""
    return Span.around([*band.footprint(lane), *(end for span in name_spans(band, lane).values() for end in span)])


def crowded(band: Band) -> NoRoomError:
    return NoRoomError(
        f"The names at the scale of {band.variable.name} are too long for this size.",
        "Shorten them, leave some out, or use larger paper.",
    )


class BandAnnotations(Annotations, frozen=True, eq=False, dict=True):
    band: Band
    lane: Lane

    @classmethod
    def of_band(cls, band: Band, scale: Scale, lane: Lane, look: Look) -> "BandAnnotations":
        look = replace(
            look,
            past_ticks_mm=band.look.limit_start_mm,
            past_numerals_mm=band.pointers_end_mm,
            zone_width_mm=band.look.zone_width_mm,
        )
        at = floats([scale.low])
        is_on_tick_side = dot(scale.normals(at), scale.tick_directions(at))[0] > 0
        facing_away = replace(scale, side=-scale.side) if is_on_tick_side else scale
        return cls(band.name, [facing_away], band.variable, look, True, band, lane)

    @cached_property
    def _pointers(self) -> Lines:
        """They reach in among the ticks, so that the hairline can be set to them there."""
        look = replace(self.look, past_ticks_mm=self.band.look.pointer_start_mm)
        return pointers(self.scales, self.variable, self.key, look, among_ticks=True)

    def write(self, figure: Drawing) -> None:
        band, lane = self.band, self.lane
        if not band.names:
            return
        self._lead_between_numerals(figure)
        height_mm = band.names_top_mm - _BEYOND_NAMES_MM - (NAME.height_mm + band.placing.names_bow_mm) / 2
        leaders = Drawing()
        for name, span in name_spans(band, lane).items():
            (text,) = lane.line([name], NAME, span.start_mm, height_mm)
            figure.write(text)
            at_mm = band.names[name]
            if name in band.variable.marks and band.variable.zones:  # it first crosses their hatching
                leaders.lines(lane.place(at_mm, floats([band.pointers_end_mm, band.leaders_start_mm])), GUIDE)
            start = lane.place(at_mm, band.leaders_start_mm)
            leaders.line(start, _short_of(text, start), GUIDE)
        leaders.make_way_for(figure.texts)
        figure.add(leaders)


def _short_of(text: Text, start: Floats) -> Floats:
    """Where a leader ends: just off the text's nearer edge, and within its length."""
    box = text.box
    along = floats([box.cosine, box.sine])
    to_start = start - (box.x, box.y)
    reach_mm = max(0.0, box.half_width - _LEADER_INSET_MM)
    aside_mm = np.copysign(box.half_height + _LEADER_GAP_MM, cross(along, to_start))
    return floats(
        (box.x, box.y) + dot(along, to_start).clip(-reach_mm, reach_mm) * along + aside_mm * turned_left(along)
    )
