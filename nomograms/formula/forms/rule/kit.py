"""What the straight rule and the disc of an equation share: their scales, their words, and working them."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.disc import MeasuredDisc
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.rule import MeasuredRule
from nomograms.claims.step import Step
from nomograms.claims.words import Caption
from nomograms.claims.worked_rule import rule_leaflet
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, segments
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import MEDIUM, Ink
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.scales.ticks import draw_scale
from nomograms.drawing.slide_rule.faces import RowName, RowNames
from nomograms.drawing.slide_rule.view import Pose, RuleViews
from nomograms.drawing.text.lettering import Lettering
from nomograms.drawing.working import Trace
from nomograms.errors import NoRoomError
from nomograms.formula.forms.form import PART, READ_FIGURES, Form, Move, Reading, stated
from nomograms.formula.forms.rule.addends import FEWEST_VARIABLES, MOST_VARIABLES
from nomograms.formula.forms.rule.annotations import BandAnnotations
from nomograms.formula.forms.rule.axes import bands_of
from nomograms.formula.forms.rule.bands import STYLE, Band, Placing
from nomograms.formula.forms.rule.lanes import Lane
from nomograms.formula.forms.rule.look import BandLook
from nomograms.formula.forms.rule.settings import INDEX, Action, Roles, Setting
from nomograms.formula.forms.rule.words import in_short, short_form_explained, told
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import conversion_of
from nomograms.formula.syntax.expression import Values
from nomograms.language import say
from nomograms.recipe.records import from_record, to_record
from nomograms.structs import AbstractStructMeta, replace

INDEX_LINES = "index arrow"
_SHAFT = "shaft of the index"
_BARB_SLANT = 0.4  # the tangent of a barb's angle to the shaft
_INDEX_NAME = Lettering(2.0, Ink.NOTE, bold=True, width=0.88)
_INDEX_NAME_GAP_MM = 1.8  # from the shaft to the middle of its name
_SECOND_LIMIT_MM = 0.02  # of a reading across two graduations: the tolerance of two marks
_SECOND_CASES = 200
_PADDING_MM = 3.0
_SMALLER = 0.92  # from one size of kit to the next that is tried
NO_ROW = -1  # for the pose of the index, which frames no scale


class Scales(Struct, frozen=True, eq=False):
    """The scales of a kit, whatever its shape. Positions count along the rule, or clockwise round the disc."""

    roles: Roles
    by_name: Mapping[str, Axis]
    placings: Mapping[str, Sequence[Placing]]  # of each variable's bands
    index_mm: float  # its position, if there is one
    look: BandLook

    def to_json(self) -> dict[str, Any]:
        return {
            "inputs": self.roles.inputs,
            "axes": {name: axis.to_json() for name, axis in self.by_name.items()},
            "placings": to_record(self.placings),
            "index_mm": self.index_mm,
            "band_look": to_record(self.look),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], relation: Relation) -> "Scales":
        variables = relation.variables
        if sorted(stored["inputs"]) != sorted(relation.inputs):
            raise ValueError("other inputs")
        if not FEWEST_VARIABLES <= len(variables) <= MOST_VARIABLES:
            raise ValueError("the form has another number of variables")
        axes = {name: Axis.from_json(name, stored["axes"][name], variables) for name in variables}
        if any(axis.variable.name != name or axis.stretches != [axis.ends] for name, axis in axes.items()):
            raise ValueError("an axis is not that of its variable")
        placings = {name: [from_record(Placing, each) for each in stored["placings"][name]] for name in variables}
        roles = Roles.in_order(stored["inputs"], relation.result)
        return cls(roles, axes, placings, float(stored["index_mm"]), from_record(BandLook, stored["band_look"]))


class KitForm(Form, Struct, frozen=True, eq=False, dict=True, metaclass=AbstractStructMeta):
    relation: Relation
    scales: Scales
    look: Look
    at_share: Callable[[float], "KitForm"] | None  # the same kit at a share of this size; a file's has none

    is_round: ClassVar[bool]
    numbers_moves = False
    states_even_error_once = True

    @property
    @abstractmethod
    def views(self) -> RuleViews | DiscViews:
        """The faces as they are drawn, and pictures of them in use."""

    @abstractmethod
    def lane(self, name: str) -> Lane:
        """Of a band, or of INDEX."""

    @abstractmethod
    def placed(self, band: Band) -> Scale:
        """A band's scale in the figure."""

    @abstractmethod
    def assembled(self, measured: Measured) -> MeasuredRule | MeasuredDisc:
        """The kit put together from its measured pieces."""

    @abstractmethod
    def index_position_mm(self, tip: Floats, measured: Measured) -> float:
        """From where the tip of its arrow was measured."""

    @abstractmethod
    def fit_readings(self, measured: Measured) -> list[Readings]:
        """Whether the measured pieces fit together."""

    @property
    @abstractmethod
    def further_parts(self) -> list[Part]:
        """Those besides `part`, such as the cursor."""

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

    @property
    def all_bands(self) -> list[Band]:
        return [band for own in self.bands.values() for band in own]

    @cached_property
    def placed_scales(self) -> dict[str, Scale]:
        return {band.name: self.placed(band) for band in self.all_bands}

    @cached_property
    def _annotations(self) -> dict[str, BandAnnotations]:
        return {
            band.name: BandAnnotations.of_band(band, self.placed_scales[band.name], self.lane(band.name), self.look)
            for band in self.all_bands
            if band.variable.marks or band.variable.zones
        }

    @cached_property
    def _index(self) -> Lines:
        """An arrow with its tip on the slide's edge."""
        if not self.roles.has_index:
            return Lines.named(INDEX_LINES, {})
        lane, look, at_mm = self.lane(INDEX), self.scales.look, self.scales.index_mm
        aside_mm = _BARB_SLANT * look.barb_mm / lane.stretch(look.barb_mm)
        ends = lane.place(at_mm + floats([0, -aside_mm, aside_mm]), floats([look.index_mm, look.barb_mm, look.barb_mm]))
        names = (_SHAFT, "left barb of the index", "right barb of the index")
        return Lines.named(INDEX_LINES, dict(zip(names, segments(lane.place(at_mm, 0), ends), strict=True)))

    @property
    def own_lines(self) -> list[Lines]:
        """What the pieces bear besides their outlines and their scales."""
        return [self._index, *(lines for each in self._annotations.values() for lines in each.lines)]

    def captions(self) -> list[Caption]:
        captions = [caption for band in self.all_bands for caption in band.captions(self.lane(band.name))]
        return captions + [caption for each in self._annotations.values() for caption in each.captions(PART)]

    def claiming(self, claim: Claim) -> Claim:
        def procedures(measured: Measured, hand: Hand) -> list[Readings]:
            return [*claim.procedures(measured, hand), *self._second_readings(measured), *self.fit_readings(measured)]

        return replace(claim, parts=[*claim.parts, *self.further_parts], procedures=procedures, has_moving_parts=True)

    def draw_bands(self, face: Drawing, bands: Sequence[Band]) -> None:
        """Numerals keep clear of the marks, and the names come last."""
        annotations = [self._annotations[band.name] for band in bands if band.name in self._annotations]
        for each in annotations:
            each.draw(face)
        for band in bands:
            try:
                draw_scale(face, self.placed_scales[band.name], STYLE)
            except NoRoomError as error:
                cure = f"Widen the range of {band.variable.name}, fix it, narrow the others, or use larger paper."
                raise NoRoomError(error.cause, cure) from None
            face.write(*band.heading(self.lane(band.name)))
        for each in annotations:
            each.write(face)

    def draw_index(self, face: Drawing) -> None:
        if self.roles.has_index:
            lane, name = self.lane(INDEX), say("index")
            height_mm = self.scales.look.index_mm + _INDEX_NAME_GAP_MM
            start_mm = self.scales.index_mm - _INDEX_NAME.length_mm(name) / 2 / lane.stretch(height_mm)
            face.lines(self._index.segments, replace(MEDIUM, width_mm=0.22))
            face.write(*lane.line([name], _INDEX_NAME, start_mm, height_mm))

    @property
    def row_names(self) -> RowNames:
        return {band.name: [RowName(band.flat.quantity.symbol)] for band in self.all_bands}

    def with_notes(self, plate: Plate, use: Note, assembly: Note, short_assembly: Note | None = None) -> Plate:
        """The short notes leave out the ways to the inputs."""
        _, example, facts = plate.notes
        paragraphs = [*example.paragraphs, say("Orange rings mark these values.")]
        example = replace(example, paragraphs=paragraphs, key=None)
        to_inputs = self._ways_to_inputs()
        use = replace(use, is_verbatim=True)
        short_use = replace(use, paragraphs=[each for each in use.paragraphs if each not in to_inputs])
        return replace(
            plate,
            purpose="; ".join(self.legend(plate.title)),
            is_purpose_verbatim=True,
            notes=[use, example, assembly, facts],
            short_notes=[short_use, example, short_assembly or assembly, facts],
            headed=False,
            padding_mm=_PADDING_MM,
        )

    def default_title(self, result: Variable) -> str:
        if self.is_round:
            return result.label or say("Disc for {name}", name=result.shown)
        return result.label or say("Slide rule for {name}", name=result.shown)

    def leaflet(self, title: str, formula: str, steps: Sequence[Step]) -> Leaflet:
        return rule_leaflet(title, formula, "", self.views, steps)

    def smaller(self) -> Form:
        assert self.at_share
        return self.at_share(_SMALLER)

    def legend(self, title: str, is_whole: bool = False) -> list[str]:
        """A line such as "Speed v in km/h" for each label, or only for those that found no room beside their scales."""
        lines = []
        for band, *_ in self.bands.values():
            variable = band.variable
            if variable.label and (is_whole or (not band.placing.has_label and variable.label != title)):
                unit = variable.quantity.unit
                lines.append(f"{variable.label} {variable.shown}{unit and f' in {unit}'}")
        return lines

    def told(self, setting: Setting, what: str) -> str:
        return told(setting, what, self.is_round, is_on_body=setting.name not in self.roles.on_slide)

    @property
    def _shown(self) -> dict[str, str]:
        return {name: variable.shown for name, variable in self.relation.variables.items()}

    def instructions(self, result: str) -> list[str]:
        return [self.told(setting, self._shown.get(setting.name, "")) for setting in self.roles.settings(result)]

    def how_to_use(self) -> list[Paragraph]:
        remarks = [say("If the hairline misses the last scale, the answer is beyond its range.")]
        if any(band.runs_backwards for band in self.all_bands):
            remarks.append(say("Red numerals run backwards."))
        return [*numbered(*self.instructions(self.roles.result)), *self._ways_to_inputs(), " ".join(remarks)]

    def _ways_to_inputs(self) -> list[str]:
        return [*map(self.way_to, self.roles.inputs), short_form_explained(self.is_round)]

    def way_to(self, name: str) -> str:
        """The settings that find a variable, in one line."""
        steps = in_short(self.roles.settings(name), self._shown)
        return say("To find {name}: {steps}", name=self._shown[name], steps=steps)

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
            return self.index_position_mm(measured.lines[INDEX_LINES][_SHAFT][0], measured)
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
