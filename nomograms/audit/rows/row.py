"""A row of ticks."""

import numpy as np
from msgspec import Struct
from msgspec.structs import astuple

from nomograms.audit.rows.carriers import Carrier, Circle
from nomograms.audit.rows.strokes import Strokes
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, cross, floats, norm, unit
from nomograms.structs import replace

LONG_LINE_MM = 20.0  # a longer stroke is likelier a line of a grid or a frame than a tick
TOUCHING_MM = 0.3  # a foot may miss its carrier by this: half a broad line, or a whole pixel


class Ticks(Struct, frozen=True):
    """Each stands with its foot on a carrier. Its heel is the stroke's other end, which lies behind the foot where
    the stroke crosses the carrier. A stand-in is a stroke that only counts as a tick if the scale has a use for it."""

    strokes: Indices
    feet: Floats
    tips: Floats
    heels: Floats
    is_stand_in: Flags

    @classmethod
    def at_anchors(cls, strokes: Strokes, among: Indices) -> "Ticks":
        """Every way in which these strokes could be ticks: standing on either end, or crossing at the middle."""
        first, second = strokes.ends[among, 0], strokes.ends[among, 1]
        middles = (first + second) / 2
        return cls(
            np.tile(among, 4),
            np.concatenate([first, second, middles, middles]),
            np.concatenate([second, first, second, first]),
            np.concatenate([first, second, first, second]),
            np.zeros(4 * len(among), dtype=bool),
        )

    def __getitem__(self, which: Indices | Flags | slice) -> "Ticks":
        return Ticks(*(column[which] for column in astuple(self)))

    def __len__(self) -> int:
        return len(self.strokes)

    @classmethod
    def joined(cls, *parts: "Ticks") -> "Ticks":
        return cls(*(np.concatenate(columns) for columns in zip(*map(astuple, parts), strict=True)))

    @property
    def directions(self) -> Floats:
        return unit(self.tips - self.feet)

    @property
    def lengths_mm(self) -> Floats:
        return norm(self.tips - self.feet)

    @property
    def is_crossing(self) -> Flags:
        return norm(self.heels - self.feet) > 0.5 * self.lengths_mm


class Row(Struct, frozen=True):
    """Ticks in order along their carrier. `line` numbers the drawn line that they stand on, if there is one."""

    carrier: Carrier
    ticks: Ticks
    stations_mm: Floats
    line: int | None = None

    @classmethod
    def along(cls, carrier: Carrier, ticks: Ticks, line: int | None = None) -> "Row":
        """On a circle, the row begins after its widest gap."""
        stations_mm = carrier.locate(ticks.feet).stations_mm
        order = np.argsort(stations_mm, kind="stable")
        row = cls(carrier, ticks[order], stations_mm[order], line)
        if isinstance(carrier, Circle) and len(ticks):
            gaps_mm = np.diff(row.stations_mm, prepend=row.stations_mm[-1] - carrier.round_mm)
            return row.starting_at(int(gaps_mm.argmax()))
        return row

    def __getitem__(self, which: Indices | Flags | slice) -> "Row":
        return replace(self, ticks=self.ticks[which], stations_mm=self.stations_mm[which])

    def __len__(self) -> int:
        return len(self.ticks)

    def starting_at(self, tick: int) -> "Row":
        """A ring, cut open before this tick."""
        assert isinstance(self.carrier, Circle)
        order = np.roll(np.arange(len(self)), -tick)
        return replace(self[order], stations_mm=self.stations_mm[order] + self.carrier.round_mm * (order < tick))

    def stations_of(self, places: Floats) -> Floats:
        """On a circle, those within half a turn of the row's middle."""
        stations_mm = self.carrier.locate(places).stations_mm
        if isinstance(self.carrier, Circle):
            start_mm = (self.stations_mm[0] + self.stations_mm[-1] - self.carrier.round_mm) / 2
            return floats(start_mm + (stations_mm - start_mm) % self.carrier.round_mm)
        return stations_mm

    @property
    def length_mm(self) -> float:
        return float(self.stations_mm[-1] - self.stations_mm[0])

    @property
    def is_ring(self) -> bool:
        """Whether it goes all the way round, with no gap that shows where it begins."""
        if not isinstance(self.carrier, Circle) or len(self) < 3:
            return False
        return bool(self.carrier.round_mm - self.length_mm < 2.5 * np.diff(self.stations_mm).max())

    @property
    def sides(self) -> Floats:
        """1 for each tick that points to the carrier's left, −1 to its right."""
        return np.sign(cross(self.carrier.tangent_at(self.stations_mm), self.ticks.directions))
