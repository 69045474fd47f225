"""Working a slide rule or a disc, on its laws or on its measured pieces."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Readings
from nomograms.claims.disc import MeasuredDisc
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.rule import MeasuredRule
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.slide_rule.view import Pose
from nomograms.drawing.working import Trace
from nomograms.formula.forms.form import READ_FIGURES, Form, Move, Reading, stated
from nomograms.formula.forms.rule.axes import bands_of
from nomograms.formula.forms.rule.bands import Band
from nomograms.formula.forms.rule.lanes import Lane
from nomograms.formula.forms.rule.scales import Scales
from nomograms.formula.forms.rule.settings import INDEX, Action, Roles, Setting
from nomograms.formula.forms.rule.words import told
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import conversion_of
from nomograms.formula.syntax.expression import Values
from nomograms.structs import AbstractStructMeta

INDEX_LINES = "index arrow"
SHAFT = "shaft of the index"
_SECOND_LIMIT_MM = 0.02  # of a reading across two graduations: the tolerance of two marks
_SECOND_CASES = 200
NO_ROW = -1  # for the pose of the index, which frames no scale


class WorkedKit(Form, Struct, frozen=True, eq=False, dict=True, metaclass=AbstractStructMeta):
    relation: Relation
    scales: Scales
    look: Look

    is_round: ClassVar[bool]

    @abstractmethod
    def lane(self, name: str) -> Lane:
        """Of a band, or of INDEX."""

    @abstractmethod
    def assembled(self, measured: Measured) -> MeasuredRule | MeasuredDisc:
        """The kit put together from its measured pieces."""

    @abstractmethod
    def index_position_mm(self, tip: Floats, measured: Measured) -> float:
        """From where the tip of its arrow was measured."""

    def shortest_way_mm(self, apart_mm: Floats) -> Floats:
        """A difference of positions, without whole turns."""
        return apart_mm

    @property
    def roles(self) -> Roles:
        return self.scales.roles

    @property
    def axes(self) -> Mapping[str, Axis]:
        return self.scales.by_name

    @cached_property
    def bands(self) -> dict[str, list[Band]]:
        """By variable: its own, and that of its second graduation."""
        scales = self.scales
        return {name: bands_of(axis, scales.placings[name], self.look, scales.look) for name, axis in self.axes.items()}

    def told(self, setting: Setting, what: str) -> str:
        return told(setting, what, self.is_round, is_on_body=setting.name not in self.roles.on_slide)

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        """The unknown's true value is found on its scale, and corrected by how far the hairline is from there."""
        settings = self.roles.settings(unknown)
        count = len(cases[unknown])
        found_mm = {name: self.positions_mm(name, cases[name], measured) for name in self.axes}
        found_mm[INDEX] = np.full(count, self.index_mm(measured))
        stretches = {setting.name: self.lane(setting.name).stretch(0) for setting in settings}
        slide_mm = hairline_mm = off_mm = np.zeros(count)
        poses = []
        for action, name in settings:
            seen_mm = hand.place(found_mm[name] * stretches[name]) / stretches[name]
            if action is Action.BRING:
                slide_mm = hairline_mm - seen_mm
            elif action is Action.READ:
                off_mm = self.shortest_way_mm(hairline_mm - seen_mm - (slide_mm if name in self.roles.on_slide else 0))
            else:
                hairline_mm = seen_mm + (slide_mm if action is Action.MOVE else 0)
            poses.append(self._pose(name, float(slide_mm[0]), float(hairline_mm[0])))
        axis = self.axes[unknown]
        speed = speeds(axis.law, axis.variable, cases[unknown])[:, 1]
        values = cases[unknown] + off_mm / speed
        gain = stretches[unknown] * np.linalg.norm(1 / floats(list(stretches.values())))
        moves = [
            self._move(setting, {**cases, unknown: values}, pose) for setting, pose in zip(settings, poses, strict=True)
        ]
        return Reading(values, np.abs(speed) * stretches[unknown], np.where(speed != 0, gain, np.inf), moves)

    def positions_mm(self, name: str, values: Floats, measured: Measured | None) -> Floats:
        """Where a reader finds a variable's values: among the measured ticks, or without them by the law."""
        return self._found_mm(self.bands[name][0], values, self.assembled(measured) if measured else None)

    def index_mm(self, measured: Measured | None) -> float:
        if measured and self.roles.has_index:
            return self.index_position_mm(measured.lines[INDEX_LINES][SHAFT][0], measured)
        return self.scales.index_mm

    def _found_mm(self, band: Band, values: Floats, rule: MeasuredRule | MeasuredDisc | None) -> Floats:
        """Between two ticks, a reader follows the scale's own spacing."""
        if rule is None:
            return band.position_mm(values)
        ticks = rule.ticks(band.track)
        offsets_mm = self.shortest_way_mm(rule.position_mm(band.track, ticks) - band.position_mm(ticks))
        return band.position_mm(values) + np.interp(values, ticks, offsets_mm)

    def _pose(self, name: str, slide_mm: float, hairline_mm: float) -> Pose:
        if name == INDEX:  # it stands on the edge that is nearest to the result
            return Pose(slide_mm, (hairline_mm,), hairline_mm, self.roles.result, NO_ROW)
        return Pose(slide_mm, (hairline_mm,), hairline_mm, name)

    def _move(self, setting: Setting, cases: Values, pose: Pose) -> Move:
        """That of the first case."""
        name = setting.name
        if name == INDEX:
            return Move(self.told(setting, ""), Trace(np.empty((0, 2))), pose)
        variable, value = self.relation.variables[name], cases[name][:1]
        what = stated(variable, value[0], READ_FIGURES) if setting.action is Action.READ else stated(variable, value[0])
        ring = self.lane(name).place(self.bands[name][0].position_mm(value), self.scales.look.ring_mm)
        return Move(self.told(setting, what), Trace(ring), pose)

    def _second_readings(self, measured: Measured) -> Iterator[Readings]:
        """How far each value of a second graduation lies from the value that it stands for."""
        for own, *seconds in self.bands.values():
            for second in seconds:
                rule = self.assembled(measured)
                values = own.variable.at(np.linspace(0, 1, _SECOND_CASES))
                converted = conversion_of(own.variable)(values)
                is_shown = (converted >= float(second.flat.low)) & (converted <= float(second.flat.high))
                own_mm = self._found_mm(own, values[is_shown], rule)
                second_mm = self._found_mm(second, converted[is_shown], rule)
                yield Readings(
                    second.name, "mm", {own.name: values[is_shown]}, second_mm, own_mm, 1.0, _SECOND_LIMIT_MM
                )
