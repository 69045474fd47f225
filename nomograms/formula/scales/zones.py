"""Zones: stretches of a scale that are shaded and named, such as the classes of body mass index.

The shading is a hatched band, which prints in black and white too, and whose strokes are measured like any line.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, segments, unit
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.text.lettering import LEFT, RIGHT, Text
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.headings import is_clear
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.named_marks import CLEARANCE_MM, NAME, name_with_leader, square_to
from nomograms.structs import replace

_NAME = replace(NAME, height_mm=2.3)
_NAME_GAP_MM = 1.2  # from the band
_NAME_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)  # of the zone's length, at which its name is tried
_STEEP = 0.7  # the sine of the slope beyond which a level name can stand beside a scale
_OUTLINE_CORNERS = 9
# These two are part of the claim.
_SHORTEST_MM = 0.5  # of a zone on one scale, and of a stroke of its hatching
_BAND_GAP_MM = 0.5  # the band keeps off the scale's line, where its strokes would pass for ticks


class Zone(Struct, frozen=True, eq=False, dict=True):
    """A zone as far as it lies on one scale. Its band is on the side without that scale's ticks."""

    name: str
    scale: Scale
    limits: Sequence[float]  # those of its two that lie on this scale
    stations_mm: Floats  # of the band's two ends, along the scale
    inner_mm: float  # from the scale's line to the band
    is_dark: bool  # neighbours differ in the slant and the closeness of their strokes
    look: Look

    @property
    def _outer_mm(self) -> float:
        return self.inner_mm + _BAND_GAP_MM + self.look.zone_width_mm

    def _place(self, stations_mm: Floats, aside_mm: Floats | float) -> Floats:
        values = np.interp(stations_mm, *self.scale.table[::-1])
        return floats(
            self.scale.carrier.point_at(stations_mm) - floats(aside_mm)[..., None] * self.scale.normals(values)
        )

    @cached_property
    def hatching(self) -> Floats:
        """Strokes at half a right angle, cut off at the zone's ends."""
        width_mm = self.look.zone_width_mm
        pitch_mm = self.look.hatching_mm * (1 if self.is_dark else 2)
        first_mm, last_mm = self.stations_mm
        indices = np.arange(math.ceil((first_mm - width_mm) / pitch_mm), math.ceil(last_mm / pitch_mm))
        starts_mm = (indices + 0.5) * pitch_mm
        ends_mm = (starts_mm + floats([[0], [width_mm]])).clip(first_mm, last_mm)
        across_mm = ends_mm - starts_mm if self.is_dark else width_mm - ends_mm + starts_mm
        strokes = segments(*map(self._place, ends_mm, self.inner_mm + _BAND_GAP_MM + across_mm))
        return floats(strokes[ends_mm[1] - ends_mm[0] > _SHORTEST_MM / 2**0.5])

    def limit_lines(self) -> dict[float, Floats]:
        return {value: square_to(self.scale, value, self.inner_mm, self._outer_mm) for value in self.limits}

    @property
    def outline(self) -> Floats:
        """The corners of the band's outer edge."""
        first_mm, last_mm = self.stations_mm
        return self._place(np.linspace(first_mm, last_mm, _OUTLINE_CORNERS), self._outer_mm)

    def write_name(self, figure: Drawing) -> None:
        for text in self._names():
            if is_clear(figure, [text], CLEARANCE_MM):
                figure.write(text)
                return
        middle = self.outline[_OUTLINE_CORNERS // 2]
        is_on_right = middle[0] >= self._place(self.stations_mm.mean(keepdims=True), 0)[0, 0]
        name_with_leader(figure, "zone", self.name, middle, is_on_right)

    def _names(self) -> Iterator[Text]:
        """The name in each place beside the band: level if that is possible, and along the band if it is long."""
        first_mm, last_mm = self.stations_mm
        for share in _NAME_SHARES:
            station_mm = floats([first_mm + share * (last_mm - first_mm)])
            edge = self._place(station_mm, self._outer_mm)[0]
            outwards = unit(edge - self._place(station_mm, 0)[0])
            level = Text.at(edge + _NAME_GAP_MM * outwards, self.name, _NAME, LEFT if outwards[0] > 0 else RIGHT)
            angle_deg = (math.degrees(math.atan2(outwards[0], -outwards[1])) + 89.9) % 180 - 89.9
            along = Text.at(
                edge + (_NAME_GAP_MM + _NAME.height_mm / 2) * outwards, self.name, _NAME, angle_deg=angle_deg
            )
            options = [level] if abs(outwards[0]) > _STEEP else []
            if _NAME.length_mm(self.name) < 2 * min(share, 1 - share) * (last_mm - first_mm):
                options.insert(0 if self.inner_mm else len(options), along)  # beyond numerals, room is scarce
            yield from options


def zones_name(key: str) -> str:
    """The name by which a claim knows the hatching of an axis."""
    return f"zones of {key}"


def stroke_name(zone: str) -> str:
    return f"in the zone '{zone}'"


def zones_on(scales: Sequence[Scale], variable: Variable, look: Look, among_ticks: bool) -> list[Zone]:
    """If that side of the line has ticks too, the bands stand beyond its numerals."""
    zones = []
    inner_mm = look.past_numerals_mm if among_ticks else 0.0
    for scale in scales:
        low, high = float(scale.low), float(scale.high)
        for number, (name, (start, end)) in enumerate(variable.zones.items()):
            ends = floats([low if start is None else start, high if end is None else end]).clip(low, high)
            stations_mm = scale.carrier.nearest(scale.law(ends))[1]
            if stations_mm[1] - stations_mm[0] > _SHORTEST_MM:
                limits = [limit for limit in (start, end) if limit is not None and low <= limit <= high]
                zones.append(Zone(name, scale, limits, stations_mm, inner_mm, number % 2 == 0, look))
    return zones
