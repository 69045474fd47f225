"""Adjacent scales are read with a short hairline across their line."""

from functools import partial

from nomograms.claims.instruments.kinds import Guide
from nomograms.claims.instruments.procedure import Move, Sentence
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import Term, decimals_at, field, place, read, term, where
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Scale
from nomograms.formula.forms.adjacent.chart import AdjacentChart, describe
from nomograms.formula.forms.form import PART
from nomograms.formula.instruments.axes import handle, shared_marks
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.roots import each_root, with_other_roots
from nomograms.formula.instruments.tables import pieces_of, traced
from nomograms.formula.instruments.variables import said
from nomograms.formula.scales.axes import tick_offsets
from nomograms.formula.stored.design import Design

_REACH_MM = 5.0  # of the hairline, to each side


class AdjacentInstruments(FormInstruments):
    def __init__(self, design: Design, sheet: MeasuredSheet) -> None:
        assert isinstance(design.form, AdjacentChart)
        self._chart = design.form
        self._sheet = sheet
        self._pieces = {
            name: [
                pieces_of(partial(self._on_page, scale), float(scale.low), float(scale.high), scale.runs)
                for scale in self._drawn(name)
            ]
            for name in design.relation.variables
        }

    def _drawn(self, name: str) -> list[Scale]:
        return [scales[name] for scales in self._chart.column_scales]

    def _on_page(self, scale: Scale, values: Floats) -> Floats:
        return self._sheet.at(PART, scale.law(values) + tick_offsets([scale], values, self._sheet.measured))

    def _whole(self, name: str) -> Term:
        return traced([piece for column in self._pieces[name] for piece in column])

    def construction(self, unknown: str) -> Construction:
        chart = self._chart
        sought = chart.relation.variables[unknown]
        given = chart.first if sought is chart.second else chart.second
        value = field(given.name)
        columns = zip(self._pieces[given.name], self._pieces[unknown], strict=True)
        readings = [read(traced(other), place(traced(own), value)) for own, other in columns]
        scale = self._whole(unknown)
        last_digit = 10.0 ** -decimals_at(scale, term("item", term("distinct", readings, 0), 0))
        roots = term("distinct", readings, last_digit)  # the end of one column and the start of the next count once

        # The second variable may have the same value in two columns, so the first says where the hairline is.
        first_scale = self._whole(chart.first.name)
        places = [place(first_scale, each) for each in (each_root(roots) if sought is chart.first else [value])]
        reach = floats([0, _REACH_MM] if chart.is_level else [_REACH_MM, 0])
        hairlines = [Guide([at - reach, at + reach]) for at in places]
        at = where(term("isKnown", places[0]), places[0], place(self._whole(given.name), value))
        gaps = {"given": said(given, value), "sought": said(sought, roots.item(0), is_read=True)}
        sentence = with_other_roots(Sentence(describe("{given}", "{sought}"), gaps), sought, roots)
        return Construction(
            [Move(sentence, [*hairlines, handle(given, self._whole(given.name), at=at)])],
            roots,
            partial(decimals_at, scale),
            [*shared_marks(sought, self._drawn(unknown), scale, roots.item(0))],
        )
