"""The fourteen steps of the kit as moves on a page, in the words of `instructions.Teller`."""

from nomograms.charts.smetana.page_case import Case
from nomograms.charts.smetana.page_rule import Division, FoldedRule, Halves, fold, is_on_scale
from nomograms.charts.smetana.page_words import CaseWords
from nomograms.claims.instruments.arithmetic import ceiling, larger, log10
from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.procedure import Move
from nomograms.claims.instruments.terms import Operand, Term, before, where
from nomograms.language import say

_ROW_N, _ROW_ONE_MINUS, _ROW_ONE_PLUS = range(3)  # on the slide


class Steps:
    """Each setting can be dragged, and then changes the input that it stands for."""

    def __init__(self, folded: FoldedRule, case: Case) -> None:
        self.moves: list[Move] = []
        self._folded = folded
        self._rule = folded.rule
        self._case = case
        self._words = CaseWords(folded, case)
        # The rule as it stands.
        self._slide_mm: Operand = 0.0
        self._cursors_mm: dict[int, Term] = {}

        self._tell(self._words.preparation())
        self._base_bearing()
        upper, second_cursor_mm, lower = self._ratios()
        self.first_m, cursor_mm = self._proportion(upper, second_cursor_mm, lower)
        self.second_m = self._quotient(self.first_m, cursor_mm)
        self.east_m, self.north_m = case.exchanged(self.first_m, self.second_m)
        self._tell(self._words.addition(self.north_m, self.east_m))

    def _base_bearing(self) -> None:
        """Step 2."""
        folded, case, words = self._folded, self._case, self._words
        power = 10 ** ceiling(log10(larger(abs(case.base_m), abs(case.other_m))) - 2)
        dividend, divisor = abs(case.base_m) / power, abs(case.other_m) / power
        cursor_mm = folded.number_mm(folded.body, dividend)
        divisor_mm = folded.number_mm(folded.slide, divisor)
        is_set = is_on_scale(case.base)
        self._slide_mm = where(is_set, cursor_mm - divisor_mm, 0.0)
        setting = say(
            "Set cursor 1 to {dividend} on N, and bring {divisor} in row n under it. An index shows R₁₂ = {acute}.",
            dividend=words.figures(dividend),
            divisor=words.figures(divisor),
            acute=words.acute(case.base),
        )
        along_axis = say("The base runs along an axis, or nearly: R₁₂ = {acute}.", acute=words.acute(case.base))
        other_m = folded.dragged(case.other_m, divisor_mm, is_on_slide=True)
        slide = self._rule.slide(self._slide_mm, case.with_base(before(case.base_m), other_m))
        base_m = folded.dragged(case.base_m, cursor_mm)
        cursor = self._cursor(1, cursor_mm, case.with_base(base_m, before(case.other_m)))
        text = words.either(is_set, setting, along_axis)
        self._show(text, cursor_mm, folded.row(folded.body, dividend), slide, cursor, is_used=is_set)

    def _ratios(self) -> tuple[Term, Term, Term]:
        """Steps 3 to 8. Returns 1 − q₁, the place of cursor 2 on it, and 1 − q₂."""
        folded, case, words = self._folded, self._case, self._words
        cursor_mm = folded.angle_mm(case.second)
        first, second = (folded.divided(case.second, cursor_mm, other) for other in (case.base, case.first))
        self._set_index(first, "R₁₂", case.base, self._with_base_tangent(folded.dragged(case.base, first.index_mm)))

        is_set = first.is_needed | second.is_needed
        text = words.either(
            is_set, say("Set cursor 1 to {bearing}.", bearing=words.bearing("R₂ₛ", case.second)), _nothing()
        )
        cursor = self._cursor(1, cursor_mm, case.with_second(folded.dragged(case.second, cursor_mm)))
        self._show(text, cursor_mm, self._angle_row(case.second), cursor, is_used=is_set)
        self._read_ratio(first, "q₁", cursor_mm)

        upper = 1 - first.quotient
        second_cursor_mm = folded.number_mm(folded.body, upper)
        base = before(case.second) / (1 - folded.dragged(upper, second_cursor_mm))
        cursor = self._cursor(2, second_cursor_mm, self._with_base_tangent(base))
        text = say("Set cursor 2 to {value} on N.", value=words.at_numeral(upper, fold(upper)))
        self._show(text, second_cursor_mm, folded.row(folded.body, upper), cursor)

        self._set_index(second, "R₁ₛ", case.first, case.with_first(folded.dragged(case.first, second.index_mm)))
        self._read_ratio(second, "q₂", cursor_mm)
        return upper, second_cursor_mm, 1 - second.quotient

    def _proportion(self, upper: Term, second_cursor_mm: Term, lower: Term) -> tuple[Term, Term]:
        """Steps 9 to 11. Returns the first difference, and the place of cursor 1 on it."""
        folded, case, words = self._folded, self._case, self._words
        setting = folded.proportion(second_cursor_mm, upper, lower, case.base_m)
        self._slide_mm = setting.slide_mm
        lower_mm = second_cursor_mm - setting.slide_mm
        first = before(case.second) / (1 - folded.dragged(lower, lower_mm, is_on_slide=True))
        text = say("Bring {value} in the black row n under cursor 2.", value=self._at(folded.slide, lower, lower_mm))
        slide = self._rule.slide(setting.slide_mm, case.with_first(first))
        self._show(text, second_cursor_mm, folded.row(folded.slide, lower), slide)

        cursor_mm = setting.cursor_mm
        longer_base = case.with_base(*(folded.dragged(each, cursor_mm) for each in (case.base_m, case.other_m)))
        value = self._at(folded.slide, case.base_m, cursor_mm - setting.slide_mm)
        text = say("Set cursor 1 to {value} in row n.", value=f"{words.first}₁₂ = {value}")
        self._show(text, cursor_mm, folded.row(folded.slide, case.base_m), self._cursor(1, cursor_mm, longer_base))

        value = self._at(folded.body, setting.product, cursor_mm, " m")
        text = say("Under it read {value} on N.", value=f"{words.first}₁ₛ = {value}")
        self._show(text, cursor_mm, folded.row(folded.body, setting.product))
        return setting.product, cursor_mm

    def _quotient(self, first_m: Term, cursor_mm: Term) -> Term:
        """Steps 12 and 13. Returns the second difference."""
        folded, case, words = self._folded, self._case, self._words
        division = folded.divided(first_m, cursor_mm, case.first)
        self._set_index(division, "R₁ₛ", case.first, case.with_first(folded.dragged(case.first, division.index_mm)))
        value = self._at(folded.slide, division.quotient, cursor_mm - division.slide_mm, " m")
        read = say("Under cursor 1 read {value} in row n.", value=f"{words.second}₁ₛ = {value}")
        text = words.either(division.is_needed, read, f"{words.second}₁ₛ = 0.")
        self._show(text, cursor_mm, folded.row(folded.slide, division.quotient), is_used=division.is_needed)
        return division.quotient

    def _set_index(self, division: Division, name: str, tangent: Term, sets: dict[str, Operand]) -> None:
        words = self._words
        bearing = words.bearing(name, tangent)
        setting = words.either(
            division.is_left_index,
            say("Set the left index to {bearing}.", bearing=bearing),
            say("Set the right index to {bearing}.", bearing=bearing),
        )
        self._slide_mm = where(division.is_needed, division.slide_mm, self._slide_mm)
        slide = self._rule.slide(self._slide_mm, sets)
        text = words.either(division.is_needed, setting, _nothing())
        self._show(text, division.index_mm, self._angle_row(tangent), slide, is_used=division.is_needed)

    def _read_ratio(self, division: Division, name: str, cursor_mm: Term) -> None:
        q = division.quotient
        rows = [self._folded.row(self._folded.slide, q, index) for index in (_ROW_N, _ROW_ONE_MINUS, _ROW_ONE_PLUS)]
        row = where(is_on_scale(q), where(q > 0, rows[_ROW_ONE_MINUS], rows[_ROW_ONE_PLUS]), rows[_ROW_N])
        self._show(self._words.ratio(division, name), cursor_mm, row, is_used=division.is_needed)

    def _with_base_tangent(self, tangent: Term) -> dict[str, Operand]:
        base_m = before(self._case.base_m)
        return self._case.with_base(base_m, base_m / tangent)

    def _angle_row(self, tangent: Term) -> Term:
        folded = self._folded
        on_tan, on_cot = (folded.row((folded.tracks.tan, folded.tracks.cot), tangent, index) for index in (0, 1))
        return where(
            is_on_scale(tangent), where(self._case.is_cotangent, on_cot, on_tan), folded.row(folded.body, tangent)
        )

    def _at(self, halves: Halves, value: Term, position_mm: Term, unit: str = "") -> str:
        return self._words.at_numeral(value, self._folded.numeral(halves, position_mm, value), unit)

    def _cursor(self, number: int, position_mm: Term, sets: dict[str, Operand]) -> Instrument:
        self._cursors_mm[number] = position_mm
        return self._rule.cursor(number, position_mm, sets)

    def _tell(self, text: str) -> None:
        self.moves.append(Move(self._words.sentence(text), [self._rule.no_pointer()], focus=self._rule.whole()))

    def _show(self, text: str, position_mm: Term, row: Term, *moved: Instrument, is_used: Operand = True) -> None:
        miniature = self._rule.miniature(position_mm, self._slide_mm, [*self._cursors_mm.values()])
        instruments = [*moved, self._rule.pointer(position_mm, row, is_used), miniature]
        self.moves.append(Move(self._words.sentence(text), instruments, focus=self._rule.close_up(position_mm)))


def _nothing() -> str:
    return say("A bearing lies on an axis, so nothing need be set.")
