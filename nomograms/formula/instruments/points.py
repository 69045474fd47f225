"""A points chart is worked with a marker on each row, and upright guides to the points and from their total."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial, reduce
from operator import add, and_, sub

from nomograms.claims.instruments.kinds import Guide, Instrument, Marker
from nomograms.claims.instruments.procedure import Move, Result, Sentence
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import (
    Operand,
    Term,
    crossings,
    decimals_at,
    field,
    is_known,
    line,
    place,
    point,
    read,
    term,
    where,
    written,
)
from nomograms.drawing.geometry.plane import Floats, points
from nomograms.drawing.scales.marks import Scale
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.points import words
from nomograms.formula.forms.points.chart import PointsChart
from nomograms.formula.forms.points.marks import height_of
from nomograms.formula.forms.points.rows import Row
from nomograms.formula.instruments.axes import handle
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.roots import each_root, root_markers, with_other_roots
from nomograms.formula.instruments.tables import distinct_roots, pieces_of, traced
from nomograms.formula.instruments.variables import results_of, said
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.stored.design import Design
from nomograms.language import say
from nomograms.structs import replace

_RESULT_DECIMALS = 2  # of points


class PointsInstruments(FormInstruments):
    def __init__(self, design: Design, sheet: MeasuredSheet) -> None:
        assert isinstance(design.form, PointsChart)
        self._marks = marks = design.form.marks
        self._relation = design.relation
        self._sheet = sheet
        # By the name of a variable: the scale of the row that applies, and that row's scale of points with its height.
        self._scales: dict[str, Term] = {row.variable.name: self._scale_of(row) for row in marks.result_rows}
        self._points_scales: dict[str, Term] = {}
        self._heights_mm: dict[str, Operand] = {}
        even_scales = {scale: sheet.scale(scale.name) for scale in marks.points_scales}
        for own, row in zip(marks.terms, marks.term_rows, strict=True):
            nearer = marks.points_scale_for(row)
            choose = partial(_chosen, row.variable.name, own.given)
            choose(self._scales, self._scale_of(row))
            choose(self._points_scales, even_scales[nearer])
            choose(self._heights_mm, self._height_mm(nearer))
        self._total_scale = sheet.scale(marks.total_scale.name)
        self._points: dict[str, Term] = {}
        self._moves_to_points = {name: self._move_to_points(name) for name in self._points_scales}

    def _height_mm(self, scale: Scale) -> float:
        return float(self._sheet.at(PART, (0, height_of(scale)))[1])

    def _scale_of(self, row: Row) -> Term:
        def on_page(y_mm: float, values: Floats) -> Floats:
            x_mm = row.x_mm(values) + row.offsets_mm(values, self._sheet.measured)
            return self._sheet.at(PART, points(x_mm, y_mm))

        spans = ((span, row.place((span.low + span.high) / 2)[1]) for span in row.spans())
        return traced([piece for span, y_mm in spans for piece in pieces_of(partial(on_page, y_mm), *span)])

    def _move_to_points(self, name: str) -> Move:
        variable = self._relation.variables[name]
        at = place(self._scales[name], field(name))
        foot = point(at.x, self._heights_mm[name])
        self._points[name] = read(self._points_scales[name], foot)
        gaps = {"value": said(variable, field(name)), "points": _written(self._points[name])}
        sentence = Sentence(words.finding_points("{value}", "{points}"), gaps)
        marker = replace(handle(variable, self._scales[name]), label=Sentence("+{points}", gaps))
        return Move(sentence, [Guide([at, foot]), marker])

    def construction(self, unknown: str) -> Construction | None:
        if unknown == self._relation.result:
            return self._forwards()
        return None if self._relation.variables[unknown].levels else self._backwards(unknown)

    def _forwards(self) -> Construction:
        total = reduce(add, self._points.values())
        at = place(self._total_scale, total)
        adding = Sentence(words.adding("{total}"), {"total": _written(total)})
        moves = [*self._moves_to_points.values(), Move(adding, [Marker(at, _written(total))])]
        for row in self._marks.result_rows:
            variable = row.variable
            value = self._values_at(variable, at).item(0)
            mark = place(self._scales[variable.name], value)
            gaps = {"result": said(variable, value, is_read=True)}
            reading = Sentence(words.reading_result("{result}"), gaps)
            sentence = where(is_known(value), reading, words.off_scale(variable))
            moves.append(Move(sentence, [Guide([at, mark]), Marker(mark)]))
        return self._construction(self._marks.result_rows[0].variable, moves, at, total)

    def _backwards(self, unknown: str) -> Construction:
        sought = self._relation.variables[unknown]
        result = self._marks.result_rows[0].variable
        start = place(self._scales[result.name], field(result.name))
        on_total = point(start.x, self._height_mm(self._marks.total_scale))
        total = read(self._total_scale, on_total)
        gaps = {"result": said(result, field(result.name)), "total": _written(total)}
        first = Move(
            Sentence(words.finding_total("{result}", "{total}"), gaps),
            [Guide([start, on_total]), Marker(on_total, gaps["total"]), handle(result, self._scales[result.name])],
        )
        others = [name for name in self._points if name != unknown]
        left_over = reduce(sub, (self._points[name] for name in others), total)
        at = place(self._points_scales[unknown], left_over)
        roots = self._values_at(sought, at)
        place_of = partial(place, self._scales[unknown])
        instruments: list[Instrument] = [Guide([at, place_of(root)]) for root in each_root(roots)]
        instruments += root_markers(sought, roots, place_of)
        gaps = {"points": _written(left_over), "result": said(sought, roots.item(0), is_read=True)}
        sentence = with_other_roots(Sentence(words.subtracting("{points}", "{result}"), gaps), sought, roots)
        moves = [first, *(self._moves_to_points[name] for name in others), Move(sentence, instruments)]
        return self._construction(sought, moves, at, total)

    def _construction(self, sought: Variable, moves: Sequence[Move], at: Term, total: Term) -> Construction:
        """What is sought lies straight above or below `at`."""
        in_points = Result(words.TOTAL_NAME, "", "", total, _RESULT_DECIMALS, symbol=say("Total points"))
        extras = [*self._further_results(total), in_points]
        decimals = partial(decimals_at, self._scales[sought.name])
        return Construction(moves, self._values_at(sought, at), decimals, extras=extras)

    def _values_at(self, variable: Variable, at: Term) -> Term:
        """Those that lie straight above or below a point."""
        return distinct_roots(Spacing.of(variable), [crossings(self._scales[variable.name], line(at, at + (0, 1)))])

    def _further_results(self, total: Term) -> Iterator[Result]:
        for further in self._relation.further:
            name = further.result
            values = self._values_at(further.variables[name], place(self._total_scale, total))
            own = Construction((), values, partial(decimals_at, self._scales[name]))
            yield replace(results_of(further, name, own)[0], may_lack=True)


def _chosen(name: str, given: Mapping[str, float], chosen: dict[str, Operand], operand: Operand) -> None:
    """Let a variable's operand be this one wherever the fields have these levels."""
    if name in chosen:
        applies = reduce(and_, (term("equal", field(other), level) for other, level in given.items()))
        operand = where(applies, operand, chosen[name])
    chosen[name] = operand


def _written(points: Operand) -> Term:
    return written(points, words.DECIMALS)
