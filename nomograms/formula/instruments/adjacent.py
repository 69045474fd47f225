"""Adjacent scales are read with a short straightedge across their line."""

from collections.abc import Iterator
from functools import partial

from nomograms.claims.instruments.kinds import Instrument, Marker, Straightedge
from nomograms.claims.instruments.procedure import Move, Sentence
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import Term, decimals_at, field, is_known, place, read, term, where
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Scale
from nomograms.formula.forms.adjacent.chart import AdjacentChart, describe
from nomograms.formula.forms.form import PART
from nomograms.formula.instruments.axes import handle, shared_marks
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.roots import each_root, with_other_roots
from nomograms.formula.instruments.tables import pieces_of, traced
from nomograms.formula.instruments.variables import said
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import tick_offsets
from nomograms.formula.stored.design import Design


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
        # The end of one column and the start of the next give the same value, which counts once.
        last_digit = 10.0 ** -decimals_at(scale, term("item", term("distinct", readings, 0), 0))
        roots = term("distinct", readings, last_digit)

        gaps = {"given": said(given, value), "sought": said(sought, roots.item(0), is_read=True)}
        sentence = with_other_roots(Sentence(describe("{given}", "{sought}"), gaps), sought, roots)
        return Construction(
            [Move(sentence, [*self._instruments(given, sought, roots)])],
            roots,
            partial(decimals_at, scale),
            [*shared_marks(sought, self._drawn(unknown), scale, roots.item(0))],
        )

    def _instruments(self, given: Variable, sought: Variable, roots: Term) -> Iterator[Instrument]:
        """The second variable may have the same value in two columns, so the first says where each root lies."""
        first = self._chart.first
        across = floats([0, 1] if self._chart.is_level else [1, 0])
        places = []
        for root in each_root(roots):
            at = place(self._whole(first.name), root if sought is first else field(first.name))
            yield Straightedge([at - across, at + across], is_shown=is_known(root))
            yield Marker(at, said(sought, root, is_read=True), is_shown=is_known(root))
            places.append(at)
        scale = self._whole(given.name)
        yield handle(given, scale, at=where(is_known(places[0]), places[0], place(scale, field(given.name))))
