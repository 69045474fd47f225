"""The straight slide rule of an equation. Each scale has a row to itself."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import product
from typing import Any

from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.measured import Measured
from nomograms.claims.rule import MeasuredRule, parts_of
from nomograms.claims.rule_fit import fit_readings, strip_statements
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import FINE
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.slide_rule.faces import SMALL, outlined, piece_name
from nomograms.drawing.slide_rule.kit import Kit, lay_out_kit, with_section
from nomograms.drawing.slide_rule.look import RuleLook, choose_rule_look
from nomograms.drawing.slide_rule.rule import LOWER_BODY, SLIDE, SlideRule
from nomograms.drawing.slide_rule.track import Track
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.drawing.text.lettering import BASELINE, RIGHT, Text
from nomograms.errors import NoRoomError
from nomograms.formula.forms.candidates import Brief, Candidate
from nomograms.formula.forms.form import PART, Form
from nomograms.formula.forms.rule.addends import addends_of
from nomograms.formula.forms.rule.annotations import crowded, room_taken
from nomograms.formula.forms.rule.axes import Axes, check_lengths, moved, roles_and_axes, sized_bands, span_of
from nomograms.formula.forms.rule.bands import BESIDE_NUMERALS_MM, Band, Span
from nomograms.formula.forms.rule.kit import KitForm
from nomograms.formula.forms.rule.lanes import StraightLane
from nomograms.formula.forms.rule.look import BandLook
from nomograms.formula.forms.rule.scales import Scales
from nomograms.formula.forms.rule.settings import INDEX, Roles
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.look import Look
from nomograms.recipe.records import from_record, to_record
from nomograms.structs import replace

_AROUND_MM = 27.0  # of the paper's side, for its margins and a check bar
_END_MM = 11.0  # of each piece, beyond the scales: room for the cursor
_INDEX_ROOM_MM = 8.0  # on the slide
_ANY_LANE = StraightLane(0, 1)
_SHORTEST_MM = 60.0
_OVERHANG_MM = 4.0  # of a heading, beyond the scales
_REMINDER_CLEAR_MM = 2.0  # from the end of the body


def candidates(brief: Brief) -> Iterator[Candidate]:
    roles, axes = roles_and_axes(brief, addends_of(brief.relation, "rule"))
    is_turned = brief.problem.orientation != "portrait"
    length_mm = brief.page.scale * (brief.page.size_mm(is_turned)[0] - _AROUND_MM - 2 * _END_MM)
    yield Candidate(lambda _: _laid_out(brief.relation, roles, axes, length_mm), is_turned, is_kit=True)


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    rule_look = from_record(RuleLook, stored["rule_look"])
    rises_mm = [float(rise_mm) for rise_mm in stored["rises_mm"]]
    scales = Scales.from_json(stored, relation)
    return StraightRule(relation, scales, look, None, float(stored["length_mm"]), rule_look, rises_mm)


def _laid_out(relation: Relation, roles: Roles, axes: Axes, length_mm: float, share: float = 1.0) -> "StraightRule":
    length_mm = float(math.floor(share * length_mm))
    if length_mm < _SHORTEST_MM:
        raise NoRoomError("The paper is too small for this rule and its notes.")
    placed, index_mm = _along_rule(roles, axes, length_mm)
    check_lengths(placed, "rule")
    placings = {
        name: [_headed(band, length_mm).placing for band in sized_bands(axis, _ANY_LANE)]
        for name, axis in placed.items()
    }
    scales = Scales(roles, placed, placings, index_mm, BandLook())
    look = replace(choose_rule_look(has_plain_pieces=False), left_mm=_END_MM, right_mm=_END_MM, names_end_mm=-_END_MM)
    if roles.has_index:
        look = replace(look, slide_gap_mm=_INDEX_ROOM_MM)
    at_share = partial(_laid_out, relation, roles, axes, length_mm)
    form = StraightRule(relation, scales, Look.today(), at_share, length_mm, look, ())
    strips = lay_out_kit(form.rule, {piece.name: Drawing() for piece in form.rule.faces}).strips
    return replace(form, rises_mm=[round(float(strip.low[1]), 6) for strip in strips[: len(form.rule.faces)]])


def _headed(band: Band, length_mm: float) -> Band:
    """Before its scale if there is room, since beyond the numerals a heading seems to belong to the next scale."""
    lane = _ANY_LANE
    within = Span(-_OVERHANG_MM, length_mm + _OVERHANG_MM)
    headed = band.headed_before(lane, BESIDE_NUMERALS_MM)
    if headed.footprint(lane).start_mm < within.start_mm:
        headed = band.centred_on(lane, within)
    taken = room_taken(headed, lane)
    if taken.start_mm < -_END_MM or taken.end_mm > length_mm + _END_MM:
        raise crowded(band)
    return headed


def _along_rule(roles: Roles, axes: Axes, length_mm: float) -> tuple[Axes, float]:
    """The axes as long as the rule can hold them and every place of the hairline, and the position of the index.

    The body's scales are centred. So are the slide's, but for what it takes to keep the sum true.
    """
    spans = {name: span_of(axis) for name, axis in axes.items()} | {INDEX: Span(0, 0)}
    off_centre = sum(roles.sign(name) * span.middle_mm for name, span in spans.items())
    middles = {name: roles.sign(name) * off_centre / len(roles.on_slide) for name in roles.on_slide}
    middles |= {roles.first: 0.0, roles.result: 0.0}
    reaches = [abs(middle) + spans[name].length_mm / 2 for name, middle in middles.items()]
    if len(roles.added) > 1:  # between two settings of the slide the hairline rests, and must be on the body
        for pair in product(roles.subtracted, roles.added):
            before = [roles.first, *pair]
            after = [name for name in middles if name not in before]
            reaches.append(min(sum(spans[name].length_mm for name in side) for side in (before, after)) / 2)
            reaches[-1] += abs(off_centre) / 2
    factor = length_mm / 2 / max(reaches)
    shifts_mm = {name: length_mm / 2 + factor * (middle - spans[name].middle_mm) for name, middle in middles.items()}
    placed = {name: moved(axis, factor, shifts_mm[name]) for name, axis in axes.items()}
    return placed, round(shifts_mm.get(INDEX, 0.0), 6)


class StraightRule(KitForm, frozen=True, eq=False, dict=True):
    """Its three faces are one part, as they lie on the sheet."""

    length_mm: float
    rule_look: RuleLook
    rises_mm: Sequence[float]  # of each face's lower edge, in the figure

    name = "rule"
    is_round = False

    def _tracks(self, names: Sequence[str]) -> list[Track]:
        return [band.track for name in names if name != INDEX for band in self.bands[name]]

    @cached_property
    def rule(self) -> SlideRule:
        """The first two scales meet on the slide's upper edge, and the last two on its lower edge."""
        roles = self.roles
        *earlier, last = roles.on_slide
        upper, lower = self._tracks([roles.first]), self._tracks([roles.result])
        return SlideRule(self.length_mm, upper, self._tracks(earlier), self._tracks([last]), lower, self.rule_look)

    @cached_property
    def _rise_of(self) -> dict[str, float]:
        return {piece.name: rise_mm for piece, rise_mm in zip(self.rule.faces, self.rises_mm, strict=True)}

    @cached_property
    def _lanes(self) -> dict[str, StraightLane]:
        lanes = {INDEX: StraightLane(self._rise_of[SLIDE], 1)}
        for piece in self.rule.faces:
            for scale in piece.scales:
                at = floats([scale.low])
                y_mm = self._rise_of[piece.name] + float(scale.law(at)[0, 1])
                lanes[scale.name] = StraightLane(y_mm, int(scale.tick_directions(at)[0, 1]))
        return lanes

    def lane(self, name: str) -> StraightLane:
        return self._lanes[name]

    def placed(self, band: Band) -> Scale:
        lane = self.lane(band.name)
        return band.track.placed(lane.y_mm, lane.upwards)

    @cached_property
    def part(self) -> Part:
        outlines = [
            replace(family, segments=family.segments + (0, self._rise_of[piece.name]))
            for piece in self.rule.faces
            for family in piece.families
        ]
        return Part(PART, [*outlines, *self.own_lines], list(self.placed_scales.values()))

    @property
    def further_parts(self) -> list[Part]:
        return parts_of(self.rule)[len(self.rule.faces) :]

    def claiming(self, claim: Claim) -> Claim:
        return replace(super().claiming(claim), statements=[*claim.statements, *strip_statements(self.rule)])

    def assembled(self, measured: Measured) -> MeasuredRule:
        return MeasuredRule(self.rule, measured)

    def index_position_mm(self, tip: Floats, measured: Measured) -> float:
        slide = next(piece for piece in self.rule.faces if piece.name == SLIDE)
        return float(tip[0] - measured.lines[slide.cuts.name]["left end"][:, 0].mean() - self.rule_look.left_mm)

    def fit_readings(self, measured: Measured) -> list[Readings]:
        return fit_readings(self.rule, measured)

    @cached_property
    def views(self) -> RuleViews:
        faces = {}
        for piece in self.rule.faces:
            marks = Drawing()
            on_piece = [scale.name for scale in piece.scales]
            self.draw_bands(marks, [band for band in self.all_bands if band.name in on_piece])
            if piece.name == SLIDE:
                self.draw_index(marks)
            faces[piece.name] = outlined(piece, FINE)
            faces[piece.name].add(marks, (0, -self._rise_of[piece.name]))
        return RuleViews(self.rule, faces, self.row_names)

    @cached_property
    def _kit(self) -> Kit:
        return lay_out_kit(self.rule, self.views.faces)

    def figure(self, start: Drawing) -> Drawing:
        return self._kit.figure.copy()

    def plated(self, plate: Plate) -> Plate:
        names = {
            piece.name: piece_name(self.rule, piece, plate.title).moved(0, self._rise_of[piece.name])
            for piece in self.rule.faces
        }
        reminder = self._reminder_beside(names[LOWER_BODY])
        for figure in filter(None, (plate.figure, plate.bare)):
            figure.write(*names.values(), *reminder)
        assembly = self._kit.assembly
        plate = self.with_notes(plate, plate.notes[0], with_section(assembly), short_assembly=assembly)
        inscriptions = [text.string for text in reminder]
        return replace(plate, strips=self._kit.strips, stands=((0.5, 0.0),), inscriptions=inscriptions)

    def _reminder_beside(self, name: Text) -> list[Text]:
        """The steps in short on the body's rim, if they have room, as the sheet around the rule is thrown away."""
        end = (self.length_mm + _END_MM - _REMINDER_CLEAR_MM, name.y)
        text = Text.at(end, self.way_to(self.roles.result), SMALL, RIGHT, BASELINE)
        name_end_mm = name.x + name.lettering.length_mm(name.string)
        return [text] if text.x > name_end_mm + 2 * _REMINDER_CLEAR_MM else []

    def to_json(self) -> dict[str, Any]:
        sizes = {"length_mm": self.length_mm, "rule_look": to_record(self.rule_look), "rises_mm": list(self.rises_mm)}
        return {"form": self.name, **self.scales.to_json(), **sizes}
