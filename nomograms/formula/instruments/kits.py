"""An equation's slide rule or disc is worked by the same settings as on card."""

from functools import partial

from nomograms.claims.instruments.disc import AssembledDisc
from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.procedure import Move, Sentence
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.slide_rule import TRAVEL_MM, AssembledRule, Sets
from nomograms.claims.instruments.terms import (
    Operand,
    Term,
    before,
    decimals_at,
    field,
    nearest,
    place,
    point,
    read,
    term,
)
from nomograms.claims.rule import parts_of
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import Floats, points
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.rule.disc import RoundRule
from nomograms.formula.forms.rule.kit import KitForm
from nomograms.formula.forms.rule.settings import INDEX, Action
from nomograms.formula.forms.rule.straight import StraightRule
from nomograms.formula.forms.rule.working import NO_ROW
from nomograms.formula.instruments.axes import shared_marks
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.tables import pieces_of, traced
from nomograms.formula.instruments.variables import said
from nomograms.formula.stored.design import Design
from nomograms.structs import replace


class KitInstruments(FormInstruments):
    def __init__(self, design: Design, sheet: MeasuredSheet) -> None:
        assert isinstance(design.form, KitForm)
        self._kit = design.form
        self._measured = sheet.measured
        self._rule = _assembled(design.form, sheet)
        self._travel_mm = self._rule.travel_mm if isinstance(self._rule, AssembledDisc) else TRAVEL_MM
        self._scales = {
            name: traced(pieces_of(partial(self._flat, name), axis.variable.low, axis.variable.high, axis.runs))
            for name, axis in design.form.axes.items()
        }
        general = self._rule.instruments([])
        self.fixed, self.bench, self.view = general.fixed, general.bench, general.view

    def _flat(self, name: str, values: Floats) -> Floats:
        return points(self._kit.positions_mm(name, values, self._measured), 0)

    def _position_mm(self, name: str) -> Operand:
        """Of a given value on its own piece."""
        if name == INDEX:
            return self._kit.index_mm(self._measured)
        return place(self._scales[name], field(name)).x

    def _on_scale(self, name: str, position_mm: Term) -> Term:
        if isinstance(self._rule, AssembledDisc):
            position_mm = self._rule.turned_near(position_mm, self._kit.bands[name][0].span.middle_mm)
        return point(position_mm, 0)

    def _follows(self, name: str, way: int) -> Sets:
        """A drag moves this value along its scale: with the hairline (1), or against the slide (−1)."""
        reached_mm = before(self._position_mm(name)) + way * self._travel_mm
        return {name: nearest(self._scales[name], self._on_scale(name, reached_mm))}

    def _pointer(self, name: str, hairline_mm: Operand) -> Instrument:
        if name == INDEX:
            return self._rule.no_pointer()
        return self._rule.pointer(hairline_mm, self._rule.row(self._kit.bands[name][0].track))

    def construction(self, unknown: str) -> Construction:
        """The cursor and the slide each drag the value that they were last set to. The index drags the one before."""
        kit, rule = self._kit, self._rule
        variables = kit.relation.variables
        slide_mm = hairline_mm = term("number", "0")
        by_slide: Sets = {}
        by_cursor: Sets = {}
        moves = []
        *settings, reading = kit.roles.settings(unknown)
        for setting in settings:
            action, name = setting
            if action is Action.BRING:
                slide_mm = hairline_mm - self._position_mm(name)
                by_slide = by_cursor if name == INDEX else self._follows(name, -1)
            else:
                hairline_mm = term("add", self._position_mm(name), slide_mm if action is Action.MOVE else 0.0)
                by_cursor = by_cursor if name == INDEX else self._follows(name, 1)
            gaps = {} if name == INDEX else {"value": said(variables[name], field(name))}
            instruments = [rule.slide(slide_mm, by_slide), rule.cursor(1, hairline_mm, by_cursor)]
            moves.append(
                Move(Sentence(kit.told(setting, "{value}"), gaps), [*instruments, self._pointer(name, hairline_mm)])
            )
        scale = self._scales[unknown]
        value = read(
            scale, self._on_scale(unknown, hairline_mm - slide_mm if unknown in kit.roles.on_slide else hairline_mm)
        )
        sentence = Sentence(kit.told(reading, "{value}"), {"value": said(variables[unknown], value, is_read=True)})
        moves.append(Move(sentence, [*instruments, self._pointer(unknown, hairline_mm)]))
        refusals = list(shared_marks(variables[unknown], kit.axes[unknown].scales, scale, value))
        return Construction(moves, [value], partial(decimals_at, scale), refusals)

    def for_step(self, step: Step) -> Move | None:
        if not (pose := step.pose):
            return None
        rule = self._rule
        pointer = self._pointer(INDEX if pose.row == NO_ROW else pose.track, pose.pointer_mm)
        instruments = [rule.slide(pose.slide_mm), rule.cursor(1, pose.pointer_mm), pointer]
        return Move(step.text, instruments, focus=rule.close_up(pose.pointer_mm))


def _assembled(kit: KitForm, sheet: MeasuredSheet) -> AssembledRule | AssembledDisc:
    if isinstance(kit, RoundRule):
        return AssembledDisc(sheet, kit.disc, kit.row_names, PART)
    assert isinstance(kit, StraightRule)
    # The form claims its faces as one part, and the general rule knows each as a part of its own.
    origins = {
        part.name: sheet.at(PART, (0, rise_mm)) for part, rise_mm in zip(parts_of(kit.rule), kit.rises_mm, strict=False)
    }
    return AssembledRule(replace(sheet, origins={**sheet.origins, **origins}), kit.rule, kit.row_names)
