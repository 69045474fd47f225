"""What a straight rule and a disc have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from nomograms.charts.slide_rule.gauge_marks import MarkedScale, family_name
from nomograms.charts.slide_rule.look import Look
from nomograms.charts.slide_rule.settings import SHORTEST_MM, Specification
from nomograms.charts.slide_rule.tracks import row_names, track_of
from nomograms.claims.claim import Part, Readings
from nomograms.claims.measured import Measured, MeasuredScale
from nomograms.claims.rule import Rule
from nomograms.claims.words import Caption, Statement
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.slide_rule.faces import RowName, RowNames
from nomograms.drawing.slide_rule.kit import Kit
from nomograms.drawing.slide_rule.track import Track
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.errors import NoRoomError
from nomograms.structs import replace

_SINES_SHORT_BY = 10  # degrees or gon, from the last numeral of S to the right angle


class Shape(ABC):
    """The scales of a specification on pieces of card."""

    def __init__(self, specification: Specification, look: Look | None = None) -> None:
        self.specification = specification
        self.arrangement = specification.arrangement
        self.kinds = specification.kinds
        self.pair = self.arrangement.pair
        self.look = look or self._chosen_look()
        self.length_mm = specification.length_mm or self.look.length_mm
        if self.length_mm < SHORTEST_MM:
            raise NoRoomError(
                f"Scales of {self.length_mm:.0f} mm are too short to graduate.",
                f"Draw them {SHORTEST_MM:g} mm or longer.",
            )

    @cached_property
    def tracks(self) -> dict[str, Track]:
        return {
            name: track_of(kind, self.length_mm, self.look.ends[name], self._numbered_ends(name))
            for name, kind in self.kinds.items()
        }

    def readable_ends(self, name: str) -> tuple[Fraction, Fraction]:
        """Between which a result can be read. Near its right angle S closes up too much."""
        low, high = self.look.ends[name]
        return low, high - _SINES_SHORT_BY if name == "S" else high

    def _numbered_ends(self, name: str) -> tuple[Fraction, Fraction]:
        """S stops short of its right angle, where that has a mark in place of a numeral."""
        return self.readable_ends(name) if name in self.look.gauge_marks else self.look.ends[name]

    @property
    def row_names(self) -> dict[str, list[str]]:
        return {name: row_names(kind) for name, kind in self.kinds.items()}

    @property
    def rows(self) -> RowNames:
        return {name: [RowName(row) for row in rows] for name, rows in self.row_names.items()}

    def own_length_mm(self, name: str) -> float:
        """What the length of D comes to on another scale's line. Only on a disc do they differ."""
        return self.length_mm

    def are_on_one_piece(self, first: str, second: str) -> bool:
        return (first in self.arrangement.slide) == (second in self.arrangement.slide)

    def parts(self) -> list[Part]:
        """Each with the gauge marks of its scales."""
        return [
            replace(part, lines=[*part.lines, *(marked.lines for marked in self._marked(part.scales))])
            for part in self._pieces()
        ]

    def captions(self) -> list[Caption]:
        marks = (marked.captions(part.name) for part in self._pieces() for marked in self._marked(part.scales))
        return [*self._names(), *(caption for captions in marks for caption in captions)]

    def measured(self, measured: Measured) -> Rule:
        """The rule put together from its measured pieces."""
        return self._assembled(self.with_end_mark(measured))

    def with_end_mark(self, measured: Measured) -> Measured:
        """With the mark at the end of S as one of its ticks."""
        for label in self.look.gauge_marks.get("S", ()):
            sines = measured.scales["S"]
            foot = measured.lines[family_name("S")][label][:1]
            whole = MeasuredScale(np.append(sines.values, int(label)), np.concatenate([sines.feet, foot]))
            measured = replace(measured, scales={**measured.scales, "S": whole})
        return measured

    def statements(self) -> list[Statement]:
        """Of the note on putting it together."""
        return []

    def _marked(self, scales: Sequence[Scale]) -> list[MarkedScale]:
        labels: Mapping[str, Sequence[str]] = self.look.gauge_marks
        return [MarkedScale(scale, labels[scale.name]) for scale in scales if labels.get(scale.name)]

    @abstractmethod
    def views(self, title: str) -> RuleViews | DiscViews:
        """The faces as they are drawn."""

    @abstractmethod
    def kit(self, views: RuleViews | DiscViews) -> Kit: ...

    @abstractmethod
    def _assembled(self, measured: Measured) -> Rule: ...

    @abstractmethod
    def fit_readings(self, measured: Measured) -> list[Readings]: ...

    @abstractmethod
    def _chosen_look(self) -> Look: ...

    @abstractmethod
    def _pieces(self) -> list[Part]: ...

    @abstractmethod
    def _names(self) -> list[Caption]:
        """Of the rows."""
