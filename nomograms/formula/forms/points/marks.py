"""The marks of a points chart, from its terms, its results and its layout: what it claims, and how it is drawn."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct

from nomograms.claims.claim import Part
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.scales.ticks import draw_divided, draw_scale
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.points import headings
from nomograms.formula.forms.points.field import Field
from nomograms.formula.forms.points.headings import Heading
from nomograms.formula.forms.points.layout import Layout, result_law, term_law
from nomograms.formula.forms.points.results import ResultLaw
from nomograms.formula.forms.points.rows import ABOVE, BELOW, Row
from nomograms.formula.forms.points.style import RowStyle
from nomograms.formula.forms.points.terms import Term
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.annotations import Annotations
from nomograms.formula.scales.carriers import CARRIER, GUIDE
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import SecondGraduation
from nomograms.language import say

_POINTS = "Points"
_LOWER_POINTS = "Points, lower scale"
_TOTAL = "Total points"
_GUIDE_LINE = Pen(0.1, Ink.PALE)
_EVEN_CARRIER = Pen(0.35)


class Marks(Struct, frozen=True, eq=False, dict=True):
    relation: Relation
    terms: Sequence[Term]
    results: Sequence[ResultLaw]
    layout: Layout
    look: Look

    @cached_property
    def term_rows(self) -> list[Row]:
        variables = self.relation.variables
        return [
            Row(term.variable, headings.condition_text(term.given, variables), term_law(term, self.layout.points), own)
            for term, own in zip(self.terms, self.layout.of_terms, strict=True)
        ]

    @cached_property
    def result_rows(self) -> list[Row]:
        return [
            Row(result.variable, "", result_law(result, self.layout.total), own)
            for result, own in zip(self.results, self.layout.of_results, strict=True)
        ]

    @property
    def _rows(self) -> list[Row]:
        return [*self.term_rows, *self.result_rows]

    @cached_property
    def points_scales(self) -> list[Scale]:
        """The upper one, and the lower if there is one."""
        field = self.layout.points
        scales = [field.scale(self._unused(_POINTS), field.top_mm, ABOVE)]
        if self.layout.has_lower_scale:
            scales.append(field.scale(_LOWER_POINTS, field.bottom_mm, BELOW))
        return scales

    def _unused(self, name: str) -> str:
        """A user's variable may be called Points too."""
        return f"{name}, upper scale" if any(row.name == name for row in self._rows) else name

    def points_scale_for(self, row: Row) -> Scale:
        """The nearer one."""
        return min(self.points_scales, key=lambda scale: abs(height_of(scale) - row.placement.lines[0].y_mm))

    @cached_property
    def total_scale(self) -> Scale:
        return self.layout.total.scale(_TOTAL, self.layout.total.top_mm, ABOVE)

    @property
    def _even_scales(self) -> list[tuple[Scale, Field]]:
        return [*((each, self.layout.points) for each in self.points_scales), (self.total_scale, self.layout.total)]

    @cached_property
    def second_graduations(self) -> list[SecondGraduation]:
        rows = (row for row in self._rows if row.variable.also)
        return [SecondGraduation.beside(row.graduated[0], row.variable, self.look) for row in rows]

    @cached_property
    def _annotations(self) -> list[Annotations]:
        """Those of a variable's first row go by its plain name, under which they are looked for."""
        annotations: dict[str, Annotations] = {}
        for row in self._rows:
            variable = row.variable
            if variable.marks or variable.zones:
                key = row.name if variable.name in annotations else variable.name
                annotations[key] = Annotations(key, row.graduated, variable, self.look, bool(variable.also))
        return list(annotations.values())

    @cached_property
    def _even_lines(self) -> Lines:
        lines = {f"of {scale.name}": field.line(height_of(scale)) for scale, field in self._even_scales}
        return Lines.named("lines of the points", lines)

    @cached_property
    def _row_lines(self) -> Lines:
        return Lines.named("lines of the scales", dict(line for row in self._rows for line in row.lines()))

    @cached_property
    def _guides(self) -> list[Lines]:
        return [self.layout.points.guides(_POINTS), self.layout.total.guides(_TOTAL)]

    @cached_property
    def part(self) -> Part:
        scales = [scale for scale, _ in self._even_scales]
        scales += [scale for row in self._rows for scale in (*row.graduated, *row.labelled.values())]
        scales += [each.second for each in self.second_graduations]
        annotated = (lines for each in self._annotations for lines in each.lines)
        return Part(PART, [self._even_lines, self._row_lines, *self._guides, *annotated], scales)

    def captions(self) -> list[Caption]:
        left_mm = self.layout.left_mm
        captions = [
            headings.plain_caption(scale.name, headings.POINTS_PATTERN, left_mm, height_of(scale))
            for scale in self.points_scales
        ]
        captions.append(headings.plain_caption(_TOTAL, headings.TOTAL_PATTERN, left_mm, height_of(self.total_scale)))
        captions += [caption for row in self._rows for caption in headings.row_captions(row, left_mm)]
        return captions + [caption for each in self._annotations for caption in each.captions(PART)]

    def draw(self, figure: Drawing, style: RowStyle) -> None:
        """The guide lines lie under all else, and give way to the numerals."""
        figure.lines(self._even_lines.segments, _EVEN_CARRIER)
        figure.lines(self._row_lines.segments, CARRIER)
        for each in self._annotations:
            each.draw(figure)
        self._draw_scales(figure, style)
        for each in self._annotations:
            each.write(figure)
        self._write_headings(figure, style)
        for guides in self._guides:
            figure.lines(guides.segments, _GUIDE_LINE)
        figure.make_way_for(figure.texts, [_GUIDE_LINE, GUIDE])

    def _draw_scales(self, figure: Drawing, style: RowStyle) -> None:
        labelled = {scale for row in self._rows for scale in row.labelled.values()}
        divisions = {
            scale: graduation.division
            for row in self._rows
            for scale, graduation in zip(row.graduated, row.placement.graduations, strict=True)
        }
        for scale in self.part.scales:
            alone = Drawing()  # the layout has kept it clear of the others
            if division := divisions.get(scale):
                draw_divided(alone, scale, style.scales, division)
            else:
                draw_scale(alone, scale, style.labels if scale in labelled else style.scales)
            figure.add(alone)

    def _write_headings(self, figure: Drawing, style: RowStyle) -> None:
        left_mm = self.layout.left_mm
        for scale, _ in self._even_scales:
            heading = Heading.plain(say("Total points") if scale is self.total_scale else say("Points"), style)
            heading.write(figure, left_mm, height_of(scale), [(0, height_of(scale))])
        for row in self._rows:
            heading = Heading.of(row.variable, row.condition, style, self.layout.heading_mm)
            starts = [(line.left_mm, line.y_mm) for line in row.placement.lines]
            heading.write(figure, left_mm, row.placement.top_mm, starts)


def height_of(scale: Scale) -> float:
    return float(scale.law(floats([scale.low]))[0, 1])
