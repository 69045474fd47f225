"""The general rule worked on a page, as `working.Operator` works it, but in terms."""

import math
from collections.abc import Mapping, Sequence

from msgspec import Struct

from nomograms.charts.slide_rule import sentences
from nomograms.charts.slide_rule.page_estimates import estimate_of
from nomograms.charts.slide_rule.routes import Route
from nomograms.charts.slide_rule.scales import EVEN_NAMES
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.working import log_log_scales
from nomograms.claims.instruments.arithmetic import equal, floor, log10, whole, with_point_of
from nomograms.claims.instruments.disc import AssembledDisc
from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.procedure import Move
from nomograms.claims.instruments.slide_rule import TRAVEL_MM, AssembledRule
from nomograms.claims.instruments.terms import Operand, Term, before, clamped, field, is_known, where
from nomograms.claims.instruments.wording import Reading, Wording, only_if

X, Y = field("x"), field("y")
_EDGE = 1e-9  # of a decade; a number so near under a power of ten counts as that
_SHORT_OF_INDEX_MM = 0.05  # where a drag stops, as at the right index the digits would start again


class _OnLogLog(Struct, frozen=True, eq=False):
    """Where a number lies on the log-log scale that holds it most centrally."""

    position_mm: Term
    row: Term
    name: str


class PageOperator:
    def __init__(self, shape: Shape, rule: AssembledRule | AssembledDisc) -> None:
        self._shape = shape
        self._rule = rule
        self._words = Wording(shape.specification.angles)
        self._is_disc = shape.specification.is_disc
        self._travel_mm = rule.travel_mm if isinstance(rule, AssembledDisc) else TRAVEL_MM
        self._on_slide, self._on_body = shape.pair
        self._period = 10 ** shape.kinds[self._on_slide].decades

    def multiply(self) -> Reading:
        on_slide, on_body, words = self._on_slide, self._on_body, self._words
        first, second = self._digits(on_body, X), self._digits(on_slide, Y)
        index = self._index(first * second > self._period)
        first_mm = self._position_mm(on_body, first)
        slide_mm = first_mm - self._position_mm(on_slide, index)
        cursor_mm = slide_mm + self._position_mm(on_slide, second)
        read = self._reading(on_body, cursor_mm)
        result = with_point_of(read, X * Y)
        slide = self._rule.slide(slide_mm, self._dragging("x", on_body))
        cursor = self._rule.cursor(1, cursor_mm, self._dragging("y", on_slide))
        bringing = sentences.index_to(self._index_text(index), words.given(first), on_body)
        moves = [
            self._move(bringing, first_mm, self._row(on_body), slide),
            self._move(sentences.cursor_to(words.given(second), on_slide), cursor_mm, self._row(on_slide), cursor),
            self._move(sentences.read_at_cursor(words.figures(read), on_body), cursor_mm, self._row(on_body)),
            self._aside(sentences.decimal_point(f"{words.given(X)} × {words.given(Y)}", words.figures(result))),
        ]
        return Reading(result, moves)

    def divide(self) -> Reading:
        on_slide, on_body, words = self._on_slide, self._on_body, self._words
        first, second = self._digits(on_body, X), self._digits(on_slide, Y)
        index = self._index(first < second)
        cursor_mm = self._position_mm(on_body, first)
        slide_mm = cursor_mm - self._position_mm(on_slide, second)
        index_mm = slide_mm + self._position_mm(on_slide, index)
        read = self._reading(on_body, index_mm)
        result = with_point_of(read, X / Y)
        cursor = self._rule.cursor(1, cursor_mm, self._dragging("x", on_body))
        slide = self._rule.slide(slide_mm, self._dragging("y", on_slide, direction=-1))
        setting = sentences.cursor_to(words.given(first), on_body)
        bringing = sentences.value_under_cursor(words.given(second), on_slide)
        reading = sentences.read_at_index(self._index_text(index), words.figures(read), on_body)
        moves = [
            self._move(setting, cursor_mm, self._row(on_body), self._rule.slide(0.0), cursor),
            self._move(bringing, cursor_mm, self._row(on_slide), slide),
            self._move(reading, index_mm, self._row(on_body)),
            self._aside(sentences.decimal_point(f"{words.given(X)} ÷ {words.given(Y)}", words.figures(result))),
        ]
        return Reading(result, moves)

    def power(self) -> Reading:
        on_slide, words = self._on_slide, self._words
        start, end = self._on_log_log(X), self._on_log_log(X**Y)
        digits = self._digits(on_slide, Y)
        digits_mm = self._position_mm(on_slide, digits)
        index = self._index(whole((start.position_mm + digits_mm - end.position_mm) / self._shape.length_mm) > 0)
        slide_mm = start.position_mm - self._position_mm(on_slide, index)
        cursor_mm = slide_mm + digits_mm
        names = log_log_scales(self._shape)
        result = _first_of(self._holding(X**Y), [self._reading(name, cursor_mm) for name in names])
        slide = self._rule.slide(slide_mm)
        first_cursor = self._rule.cursor(1, start.position_mm)
        cursor = self._rule.cursor(1, cursor_mm, self._dragging("y", on_slide))
        setting = sentences.cursor_to(words.given(X), start.name)
        moves = [
            self._move(setting, start.position_mm, start.row, self._rule.slide(0.0), first_cursor),
            self._move(
                sentences.index_under_cursor(self._index_text(index)), start.position_mm, self._row(on_slide), slide
            ),
            self._move(sentences.cursor_to(words.given(digits), on_slide), cursor_mm, self._row(on_slide), cursor),
            self._aside(sentences.result_lies_on(end.name)),
            self._move(sentences.read_at_cursor(words.figures(result, 5), end.name), cursor_mm, end.row),
        ]
        return Reading(result, moves)

    def follow(self, routes: Sequence[Route]) -> Reading:
        """Along the first route that serves x."""
        readings = [self._along(route) for route in routes]
        are_known = [is_known(reading.value) for reading in readings]
        chosen = _first_of(are_known, range(len(routes)))
        moves = [move for index, each in enumerate(readings) for move in only_if(equal(chosen, index), each.moves)]
        return Reading(_first_of(are_known, [reading.value for reading in readings]), moves)

    def _along(self, route: Route) -> Reading:
        """Its value is NaN if the route does not serve x."""
        start, end, row, words = route.start.name, route.end.name, route.way.start_row, self._words
        numeral = self._digits(start, X) if route.start.decades else X
        cursor_mm = self._position_mm(start, route.start.right_angle - X if row else numeral)
        read = self._reading(end, cursor_mm)
        estimate = estimate_of(self._shape, route.operation.name, X)
        task = route.operation.symbol.format(route.with_unit(words.given(X)))
        moves = [self._aside(sentences.small_angle())] if route.way.is_approximate else []
        if route.needs_closing:
            moves.append(
                self._move(sentences.closing(self._shape), 0.0, self._row(self._on_body), self._rule.slide(0.0))
            )
        cursor = self._rule.cursor(1, cursor_mm, self._dragging_along(route, cursor_mm))
        setting = sentences.cursor_to(words.given(numeral), route.start_name)
        moves.append(self._move(setting, cursor_mm, self._row(start, row), self._rule.slide(0.0), cursor))
        read_text = words.number(read, 3) if end in EVEN_NAMES else words.figures(read, 4 if route.end.decades else 5)
        moves.append(self._move(sentences.read_at_cursor(read_text, end), cursor_mm, self._row(end)))
        if route.end.decades:
            result = with_point_of(read, estimate)
            return Reading(result, [*moves, self._aside(sentences.decimal_point(task, words.figures(result)))])
        if end in EVEN_NAMES:
            carried = estimate - estimate_of(self._shape, route.operation.name, numeral)
            adding = sentences.adding(
                words.number(carried, 3 if end == "Ln" else 0), task, words.number(read + carried, 3)
            )
            return Reading(read + carried, [*moves, *only_if(abs(carried) > 0.5, [self._aside(adding)])])
        # Several scales may lie under the cursor, and only one of them holds the result.
        apart_mm = abs(self._position_mm(end, estimate) - cursor_mm)
        return Reading(where(apart_mm < (2 if self._is_disc else 0.5) * self._shape.length_mm, read, math.nan), moves)

    def _holding(self, number: Term) -> list[Term]:
        """For each log-log scale, whether it is the one to use. An end that runs past an index comes last."""
        length_mm = self._shape.length_mm
        off_middle_mm = [abs(self._position_mm(name, number) - length_mm / 2) for name in log_log_scales(self._shape)]
        is_between_indices = _first_of([each <= length_mm / 2 for each in off_middle_mm], [1] * len(off_middle_mm))
        reach_mm = where(is_known(is_between_indices), length_mm / 2, length_mm)
        return [each <= reach_mm for each in off_middle_mm]

    def _on_log_log(self, number: Term) -> _OnLogLog:
        names = log_log_scales(self._shape)
        holding = self._holding(number)
        text = ""
        for name, holds in zip(names[::-1], holding[::-1], strict=True):
            text = self._words.either(holds, name, text)
        position_mm = _first_of(holding, [self._position_mm(name, number) for name in names])
        return _OnLogLog(position_mm, _first_of(holding, [self._row(name) for name in names]), text)

    def _digits(self, scale: str, number: Term) -> Term:
        """The number without its sign, moved onto a scale that repeats."""
        decades = self._shape.kinds[scale].decades
        return clamped(abs(number) / 10 ** (decades * floor(log10(abs(number)) / decades + _EDGE)), 1, 10**decades)

    def _dragging(self, name: str, scale: str, direction: int = 1) -> Mapping[str, Operand]:
        """A drag multiplies a field that is set on a repeating scale. On a straight rule it stops at the indices."""
        decade_mm = self._shape.length_mm / self._shape.kinds[scale].decades
        travel_mm = direction * self._travel_mm
        if not self._is_disc:
            start_mm = before(self._position_mm(scale, self._digits(scale, field(name))))
            travel_mm = clamped(travel_mm, -start_mm, self._shape.length_mm - _SHORT_OF_INDEX_MM - start_mm)
        return {name: before(field(name)) * 10 ** (travel_mm / decade_mm)}

    def _dragging_along(self, route: Route, cursor_mm: Term) -> Mapping[str, Operand]:
        if route.start.decades:
            return self._dragging("x", route.start.name)
        value = self._rule.dragged(self._shape.tracks[route.start.name], cursor_mm)
        return {"x": route.start.right_angle - value if route.way.start_row else value}

    def _index(self, is_right: Term) -> Operand:
        return 1 if self._is_disc else where(is_right, self._period, 1)

    def _index_text(self, index: Operand) -> str:
        return sentences.index(self._shape, self._words.given(index))

    def _position_mm(self, scale: str, value: Operand) -> Term:
        return self._rule.position_mm(self._shape.tracks[scale], value)

    def _reading(self, scale: str, position_mm: Term) -> Term:
        return self._rule.reading(self._shape.tracks[scale], position_mm)

    def _row(self, scale: str, index: int = 0) -> Operand:
        return self._rule.row(self._shape.tracks[scale], index)

    def _move(self, text: str, at_mm: Operand, row: Operand, *moved: Instrument) -> Move:
        instruments = [*moved, self._rule.pointer(at_mm, row)]
        return Move(self._words.sentence(text), instruments, focus=self._rule.close_up(at_mm))

    def _aside(self, text: str) -> Move:
        """A step that is done in the head."""
        return Move(self._words.sentence(text))


def _first_of(conditions: Sequence[Term], values: Sequence[Operand]) -> Term:
    """The value of the first condition that holds, or else NaN."""
    chosen: Operand = math.nan
    for condition, value in zip(conditions[::-1], values[::-1], strict=True):
        chosen = where(condition, value, chosen)
    assert isinstance(chosen, Term)
    return chosen
