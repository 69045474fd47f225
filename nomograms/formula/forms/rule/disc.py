"""The disc of an equation. The result has the outermost row, and the scales of the turning disc share theirs."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from nomograms.claims.claim import Part, Readings
from nomograms.claims.disc import MeasuredDisc, fit_readings, parts_of
from nomograms.claims.measured import Measured
from nomograms.drawing.disc.disc import DISC, RING, Disc
from nomograms.drawing.disc.faces import blank_faces
from nomograms.drawing.disc.hub import hub_text
from nomograms.drawing.disc.kit import assembly, lay_out_disc
from nomograms.drawing.disc.look import DiscLook
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.notes import numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.rings import INWARDS, OUTWARDS
from nomograms.errors import NoRoomError
from nomograms.formula.forms.candidates import Brief, Candidate
from nomograms.formula.forms.form import PART, Form
from nomograms.formula.forms.rule.addends import addends_of
from nomograms.formula.forms.rule.axes import Axes, roles_and_axes
from nomograms.formula.forms.rule.bands import Band
from nomograms.formula.forms.rule.disc_layout import Rows, disc_of, laid_round
from nomograms.formula.forms.rule.kit import KitForm
from nomograms.formula.forms.rule.lanes import RoundLane
from nomograms.formula.forms.rule.scales import Scales
from nomograms.formula.forms.rule.settings import INDEX, Roles
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.look import Look
from nomograms.language import say
from nomograms.recipe.records import from_record, to_record
from nomograms.structs import replace

_AROUND_MM = 28.0  # of the paper's shorter side, for its margins and a check bar
_NOTES_MM = 95.0  # of its longer side, for those, the cursor and the notes
_SMALLEST_MM = 40.0  # of the radius
_STANDS = ((0.3, 0.0), (0.0, 0.5))  # the first centres it within the frame, as a check bar takes room on the left
_LARGEST_MM = 3000.0  # no paper holds more


def candidates(brief: Brief) -> Iterator[Candidate]:
    roles, axes = roles_and_axes(brief, addends_of(brief.relation, "disc"))
    short_mm, long_mm = brief.page.paper_mm
    diameter_mm = min(short_mm - _AROUND_MM, long_mm - _NOTES_MM)
    radius_mm = brief.page.scale * diameter_mm / 2
    yield Candidate(
        lambda _: _laid_out(brief.relation, roles, axes, brief.is_turned, radius_mm), brief.is_turned, is_kit=True
    )


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    scales = Scales.from_json(stored, relation)
    rows = [list(row) for row in stored["rows"]]
    if [name for row in rows for name in row] != scales.roles.inputs[1:]:
        raise ValueError("the rows do not hold the inputs")
    radius_mm = float(stored["radius_mm"])
    if not _SMALLEST_MM <= radius_mm <= _LARGEST_MM:
        raise ValueError("off the page")
    disc_look = from_record(DiscLook, stored["disc_look"])
    return RoundRule(relation, scales, look, None, radius_mm, rows, disc_look)


def _laid_out(
    relation: Relation, roles: Roles, axes: Axes, is_turned: bool, radius_mm: float, share: float = 1.0
) -> "RoundRule":
    radius_mm = float(math.floor(share * radius_mm))
    if radius_mm < _SMALLEST_MM:
        raise NoRoomError("The paper is too small for this disc and its notes.")
    scales, rows = laid_round(roles, axes, radius_mm)
    at_share = partial(_laid_out, relation, roles, axes, is_turned, radius_mm)
    return RoundRule(relation, scales, Look.today(), at_share, radius_mm, rows, DiscLook(), is_turned)


class RoundRule(KitForm, frozen=True, eq=False, dict=True):
    radius_mm: float
    rows: Rows
    disc_look: DiscLook
    is_turned: bool = False  # on a wide page the cursor lies beside the disc

    name = "disc"
    is_round = True

    @cached_property
    def disc(self) -> Disc:
        return disc_of(self.roles, self.bands, self.rows, self.radius_mm, self.disc_look)

    def lane(self, name: str) -> RoundLane:
        disc = self.disc
        if name == INDEX:
            return RoundLane(disc.seam_mm, INWARDS, disc.length_mm)
        return RoundLane(disc.radii_mm[name], OUTWARDS if disc.piece_of(name) == RING else INWARDS, disc.length_mm)

    def placed(self, band: Band) -> Scale:
        return self.disc.scales[band.name]

    @cached_property
    def part(self) -> Part:
        face = parts_of(self.disc)[0]
        return replace(face, name=PART, lines=[*face.lines, *self.own_lines])

    @property
    def further_parts(self) -> list[Part]:
        return parts_of(self.disc)[1:]

    def assembled(self, measured: Measured) -> MeasuredDisc:
        return MeasuredDisc(self.disc, measured)

    def index_position_mm(self, tip: Floats, measured: Measured) -> float:
        return float(self.assembled(measured).position_of_mm(tip))

    def fit_readings(self, measured: Measured) -> list[Readings]:
        return fit_readings(self.disc, measured)

    def shortest_way_mm(self, apart_mm: Floats) -> Floats:
        half_mm = self.disc.length_mm / 2
        return (apart_mm + half_mm) % (2 * half_mm) - half_mm

    @cached_property
    def views(self) -> DiscViews:
        faces = blank_faces(self.disc)
        self.draw_index(faces[DISC])
        for piece, face in faces.items():
            self.draw_bands(face, [band for band in self.all_bands if self.disc.piece_of(band.name) == piece])
        return DiscViews(self.disc, faces, self.row_names)

    def figure(self, start: Drawing) -> Drawing:
        return lay_out_disc(self.disc, self.views.faces, has_cursor_beside=self.is_turned).figure

    def plated(self, plate: Plate) -> Plate:
        """The steps stand on the disc if they have room, as the sheet around it is thrown away."""
        use = plate.notes[0]
        steps = numbered(*self.instructions(self.roles.result))
        legends = [self.legend(plate.title, is_whole=True), self.legend(plate.title)]
        hub = hub_text(self.disc, plate.title, legends, steps)
        if hub.has_paragraphs:
            name = self.relation.variables[self.roles.result].shown
            pointer = say("To find {name}: {steps}", name=name, steps=say("follow the steps on the disc."))
            use = replace(use, paragraphs=[pointer, *use.paragraphs[len(steps) :]])
        for figure in filter(None, (plate.figure, plate.bare)):
            figure.add(hub.drawing)
        plate = self.with_notes(plate, use, assembly())
        purpose = "" if hub.has_title else plate.purpose
        return replace(plate, purpose=purpose, stands=_STANDS, inscriptions=hub.inscriptions)

    def to_json(self) -> dict[str, Any]:
        sizes = {"radius_mm": self.radius_mm, "rows": to_record(self.rows), "disc_look": to_record(self.disc_look)}
        return {"form": self.name, **self.scales.to_json(), **sizes}
