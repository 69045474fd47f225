"""What the straight rule and the disc of an equation share: their marks and their words."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property

from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.step import Step
from nomograms.claims.words import Caption
from nomograms.claims.worked_rule import rule_leaflet
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, segments
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import MEDIUM, Ink
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.scales.ticks import draw_scale
from nomograms.drawing.slide_rule.faces import RowName, RowNames
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.drawing.text.lettering import Lettering
from nomograms.errors import NoRoomError
from nomograms.formula.forms.form import PART, Form
from nomograms.formula.forms.rule.annotations import BandAnnotations
from nomograms.formula.forms.rule.bands import STYLE, Band
from nomograms.formula.forms.rule.settings import INDEX
from nomograms.formula.forms.rule.words import in_short, short_form_explained
from nomograms.formula.forms.rule.working import INDEX_LINES, SHAFT, WorkedKit
from nomograms.formula.problem.variables import Variable
from nomograms.language import say
from nomograms.structs import replace

_BARB_SLANT = 0.4  # the tangent of a barb's angle to the shaft
_INDEX_NAME = Lettering(2.0, Ink.NOTE, bold=True, width=0.88)
_INDEX_NAME_GAP_MM = 1.8  # from the shaft to the middle of its name
_PADDING_MM = 3.0
_SMALLER = 0.92  # from one size of kit to the next that is tried


class KitForm(WorkedKit, frozen=True, eq=False):
    """A kit with its marks and its words."""

    at_share: Callable[[float], "KitForm"] | None  # the same kit at a share of this size; a file's has none

    numbers_moves = False
    states_even_error_once = True

    @property
    @abstractmethod
    def views(self) -> RuleViews | DiscViews:
        """The faces as they are drawn, and pictures of them in use."""

    @abstractmethod
    def placed(self, band: Band) -> Scale:
        """A band's scale in the figure."""

    @abstractmethod
    def fit_readings(self, measured: Measured) -> list[Readings]:
        """Whether the measured pieces fit together."""

    @property
    @abstractmethod
    def further_parts(self) -> list[Part]:
        """Those besides `part`, such as the cursor."""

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
        names = (SHAFT, "left barb of the index", "right barb of the index")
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
