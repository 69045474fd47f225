"""Voigt's rule as a page offers it. It is worked as `voigt.Operator` does, but in terms."""

from nomograms.charts.jordan.common import Angles
from nomograms.charts.jordan.page_side import BEARING_STEP_ARCSEC, Side, Sizes, procedures
from nomograms.charts.jordan.voigt import Voigt
from nomograms.claims.instruments.arithmetic import larger, log10, sine, smaller, with_point_of
from nomograms.claims.instruments.kinds import NOTHING
from nomograms.claims.instruments.procedure import Instruments, Move
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.slide_rule import AssembledRule
from nomograms.claims.instruments.terms import TRAVEL_MM, Operand, Term, before, where
from nomograms.claims.instruments.wording import Reading, Wording, only_if
from nomograms.geodesy.directions import rho
from nomograms.language import say


def instruments(sheet: MeasuredSheet) -> Instruments:
    voigt = Voigt(Angles(sheet.settings["angles"]), sheet.scale_factor)
    rule = AssembledRule(sheet, voigt.rule, voigt.row_names())
    return rule.instruments(procedures(voigt.angles, lambda side, words: _Operator(voigt, rule, side, words).sizes()))


class _Operator:
    def __init__(self, voigt: Voigt, rule: AssembledRule, side: Side, words: Wording) -> None:
        self._voigt = voigt
        self._rule = rule
        self._side = side
        self._words = words
        self._per_degree = words.angles.of_degrees(1.0)
        self._from_axis = smaller(side.acute_deg, 90 - side.acute_deg) * self._per_degree

    def sizes(self) -> Sizes:
        is_near_axis = self._from_axis < float(self._voigt.small.low)
        by_z, near_axis = self._by_z(), self._near_axis()
        moves = [*only_if(~is_near_axis, by_z.moves), *only_if(is_near_axis, near_axis.moves)]
        a, b = where(is_near_axis, near_axis.a, by_z.a), where(is_near_axis, near_axis.b, by_z.b)
        return Sizes(a, b, moves, whole=self._rule.whole())

    def _by_z(self) -> Sizes:
        voigt, rule, side, words = self._voigt, self._rule, self._side, self._words
        tracks = voigt.small, voigt.large
        is_small = self._from_axis < float(voigt.large.low)
        cursor_mm = where(is_small, *(rule.position_mm(track, self._from_axis) for track in tracks))
        rest_deg = side.bearing_deg % 90
        black, red = (where(is_small, *(rule.row(track, index) for track in tracks)) for index in (0, 1))

        dragged_deg = where(before(is_small), *(rule.dragged(track, cursor_mm) for track in tracks)) / self._per_degree
        cursor = rule.cursor(
            1, cursor_mm, side.with_acute(where(before(side.acute_deg) < 45, dragged_deg, 90 - dragged_deg))
        )
        text = say("Set the cursor to {value} on Z.", value=words.angle(rest_deg, BEARING_STEP_ARCSEC))
        pointer = rule.pointer(cursor_mm, where(rest_deg > 45, red, black))
        setting = Move(words.sentence(text), [rule.slide(0.0), cursor, pointer], focus=rule.close_up(cursor_mm))
        z = rho(voigt.angles.in_gon) / 20 * sine(2 * side.acute_deg)
        a, b = (self._divided(cursor_mm, z, abs(each), is_length=True) for each in (side.north_m, side.east_m))
        return Sizes(a.value, b.value, [setting, *a.moves, *b.moves])

    def _near_axis(self) -> Sizes:
        side = self._side
        short_m = smaller(abs(side.north_m), abs(side.east_m))
        long_m = larger(abs(side.north_m), abs(side.east_m))
        large = self._of_number(rho(self._voigt.angles.in_gon) / 10, long_m, is_length=True)
        ratio = self._of_number(long_m, short_m, is_length=True)
        small = self._of_number(large.value, ratio.value, is_length=False)
        moves = [
            Move(say("So near an axis, the larger coefficient is ρ/10 over the longer difference.")),
            *large.moves,
            *only_if(short_m > 0, [*ratio.moves, *small.moves]),
        ]
        small_value = where(short_m > 0, small.value, 0)
        is_along_x = side.acute_deg < 45
        return Sizes(where(is_along_x, small_value, large.value), where(is_along_x, large.value, small_value), moves)

    def _of_number(self, dividend: Operand, divisor: Term, is_length: bool) -> Reading:
        voigt, rule = self._voigt, self._rule
        cursor_mm = rule.position_mm(voigt.body, voigt.first * _digits(dividend / voigt.first))
        text = say("Set the cursor to {value} on N.", value=self._words.figures(dividend))
        instruments = [rule.slide(0.0), rule.cursor(1, cursor_mm), rule.pointer(cursor_mm, rule.row(voigt.body))]
        setting = Move(self._words.sentence(text), instruments, focus=rule.close_up(cursor_mm))
        quotient = self._divided(cursor_mm, dividend, divisor, is_length)
        return Reading(quotient.value, [setting, *quotient.moves])

    def _divided(self, cursor_mm: Term, dividend: Operand, divisor: Term, is_length: bool) -> Reading:
        """If the divisor is a length, dragging the slide lengthens or shortens the side."""
        voigt, rule, side, words = self._voigt, self._rule, self._side, self._words
        divisor_mm = rule.position_mm(voigt.slide, _digits(divisor))
        slide_mm = cursor_mm - divisor_mm
        index_mm = slide_mm + rule.position_mm(voigt.slide, where(slide_mm >= 0, 1, 10))
        quotient = with_point_of(rule.reading(voigt.body, index_mm), dividend / divisor)

        length_m = before(side.length_m) * rule.growth(voigt.slide, divisor_mm, -TRAVEL_MM)
        slide = rule.slide(slide_mm, side.with_polar(before(side.acute_deg), length_m) if is_length else NOTHING)
        bring = say("Bring the digits of {divisor} on the slide under it.", divisor=words.figures(divisor))
        read = say("At the index read the digits of {quotient} on N.", quotient=words.figures(quotient))
        moves = [
            Move(
                words.sentence(bring),
                [slide, rule.pointer(cursor_mm, rule.row(voigt.slide))],
                focus=rule.close_up(cursor_mm),
            ),
            Move(words.sentence(read), [rule.pointer(index_mm, rule.row(voigt.body))], focus=rule.close_up(index_mm)),
        ]
        return Reading(quotient, moves)


def _digits(value: Operand) -> Term:
    return 10 ** (log10(value) % 1)
