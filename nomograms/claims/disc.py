"""A circular slide rule put together from its measured pieces. It is worked like a straight one."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from nomograms.claims.claim import Part, Readings
from nomograms.claims.measured import Measured, MeasuredLines, MeasuredScale
from nomograms.claims.words import Caption
from nomograms.drawing.disc.disc import SEAM, Disc
from nomograms.drawing.disc.faces import row_radii_mm
from nomograms.drawing.geometry.plane import Floats, distance_to_line, floats, intersection, norm, points
from nomograms.drawing.scales.rings import TURN_DEG, bearing_of, towards
from nomograms.drawing.slide_rule.track import Track

FACE, CURSOR_PART = "the disc", "the cursor"
_NAME_REACH_MM = 1.3  # from the middle of a row; under half the way to the next
_CORNERS = 120  # of the line on which a name stands
_FIT_MM = 0.02  # the tolerance of two marks


def parts_of(disc: Disc) -> list[Part]:
    curves = [*disc.cuts.values(), *disc.carriers.values()]
    return [
        Part(FACE, [disc.cross], list(disc.scales.values()), curves),
        Part(CURSOR_PART, disc.cursor.families, curves=[disc.cursor_hole]),
    ]


def row_captions(disc: Disc, names: Mapping[str, Sequence[str]]) -> list[Caption]:
    """Each row of numerals must have its name among them, and not that of another row."""
    around = towards(np.linspace(0, TURN_DEG, _CORNERS + 1))
    return [
        Caption(track, FACE, name, re.escape(name), radius_mm * around, _NAME_REACH_MM, is_repeated=True)
        for track in disc.tracks
        for name, radius_mm in zip(names[track], row_radii_mm(disc, track), strict=True)
    ]


def fit_readings(disc: Disc, measured: Measured) -> list[Readings]:
    """The disc must turn on its pin within the ring, and the hairline must be a radius that crosses every scale."""
    centre = _crossing(measured.lines[disc.cross.name])
    radii_mm = norm(measured.curves[SEAM].curves[0].corners - centre)
    marks = measured.lines[disc.cursor.printed.name]
    pin = _crossing(marks)
    inner_end, outer_end = marks["inner hairline mark"][1], marks["outer hairline mark"][0]
    feet_mm = np.concatenate([norm(measured.scales[name].feet - centre) for name in disc.tracks])
    hidden_mm = [float(norm(inner_end - pin) - feet_mm.min()), float(feet_mm.max() - norm(outer_end - pin))]
    faults_mm = {
        "the disc's fit in its ring": np.abs(radii_mm - radii_mm.mean()).max(),
        "the hairline's aim at the pin": distance_to_line(floats([inner_end, outer_end]), pin),
        "the window's reach over the scales": max(0.0, *hidden_mm),
    }
    return [Readings(name, "mm", {}, floats([off_mm]), floats([0]), 1.0, _FIT_MM) for name, off_mm in faults_mm.items()]


def _crossing(cross: MeasuredLines) -> Floats:
    return intersection(cross["level arm"], cross["upright arm"])


class MeasuredDisc:
    """A `Rule`. Positions that differ by whole turns are the same; they are taken about the measured centre."""

    def __init__(self, disc: Disc, measured: Measured) -> None:
        self._turn_mm = disc.length_mm
        self._centre = _crossing(measured.lines[disc.cross.name])
        self._unrolled = {name: self._unroll(disc, name, measured.scales[name]) for name in disc.tracks}

    def position_of_mm(self, places: Floats) -> Floats:
        """Of places in the frame of the disc's part."""
        return bearing_of(places - self._centre) * self._turn_mm / TURN_DEG

    def _unroll(self, disc: Disc, name: str, ticks: MeasuredScale) -> MeasuredScale:
        """The scale laid out straight, with its middle in the first turn. A closed one gets its first tick twice."""
        values, feet = ticks.values, ticks.feet
        if disc.scales[name].is_closed:
            values = np.append(values, float(disc.tracks[name].high))
            feet = np.concatenate([feet, feet[:1]])
        positions_mm = np.unwrap(self.position_of_mm(feet), period=self._turn_mm)
        whole_turns = positions_mm[[0, -1]].mean() // self._turn_mm
        return MeasuredScale(values, points(positions_mm - whole_turns * self._turn_mm, 0))

    def ticks(self, track: Track) -> Floats:
        return self._unrolled[track.name].values

    def position_mm(self, track: Track, values: Floats) -> Floats:
        return self._unrolled[track.name].point_at(values)[..., 0]

    def reading(self, track: Track, positions_mm: Floats) -> Floats:
        scale = self._unrolled[track.name]
        start_mm = (scale.feet[0, 0] + scale.feet[-1, 0] - self._turn_mm) / 2
        return scale.value_at(points(start_mm + (positions_mm - start_mm) % self._turn_mm, 0))
