"""Voigt's slide rule: a scale of Z = ρ/10 sin φ cos φ, numbered by φ, beside plain logarithmic scales.

Z runs over two decades, so it stands in two rows over one decade of N.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from msgspec import Struct

from nomograms.charts.jordan import common, words
from nomograms.charts.jordan.common import Angles, Sides
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.facts import rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured
from nomograms.claims.rule import MeasuredRule, parts_of, row_captions
from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Numbering, Quantity
from nomograms.drawing.slide_rule.faces import RowName, RowNames, draw_faces
from nomograms.drawing.slide_rule.kit import lay_out_kit
from nomograms.drawing.slide_rule.look import RuleLook, choose_rule_look
from nomograms.drawing.slide_rule.rule import SlideRule, Track
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.geodesy.directions import rho, seiffert_z
from nomograms.language import number, say
from nomograms.structs import replace

DECADE_MM = 125.0
_SETTING_ERRORS = 1.7  # in a result of three settings: √3
FORMULA = "a = −Z / Δx; b = Z / Δy; Z = ρ/10 · sin φ cos φ"


class Division(Struct, frozen=True):
    """The quotients, and where along the body the slide, the cursor and the index stand for each."""

    quotient: Floats
    slide_mm: Floats
    cursor_mm: Floats
    index_mm: Floats


class Look(Struct, frozen=True):
    decade_mm: float
    rule: RuleLook


class Voigt:
    def __init__(self, angles: Angles, scale: float, look: Look | None = None) -> None:
        self.angles = angles
        self.scale = scale
        self.look = look or Look(DECADE_MM * scale, choose_rule_look(has_plain_pieces=scale >= 0.9))
        self.decade_mm = self.look.decade_mm
        # N starts just under a tenth of the largest Z.
        self.first, last = (3, 32) if angles.in_gon else (1, Fraction(21, 2))
        least, middle = (Fraction(3, 10), Fraction(3)) if angles.in_gon else (Fraction(17, 60), Fraction(17, 6))
        rows = Numbering(), Numbering(-1, angles.right, Ink.RED, slanted=True)
        self.large = Track("Z, large", angles.bearing, self._z_mm(1000), middle, angles.right // 2, rows)
        self.small = Track("Z, small", angles.bearing, self._z_mm(100), least, middle, rows)
        self.body = Track("N", Quantity("n"), lambda n: self._log_mm(n / self.first), self.first, last)
        self.slide, lower = (Track(f"Δ, {edge}", Quantity("Δ"), self._log_mm, 1, 10) for edge in ("upper", "lower"))
        length_mm = float(self.body.position_mm(floats(last)))
        self.rule = SlideRule(
            length_mm, (self.large, self.small), (self.slide,), (lower,), (self.body,), self.look.rule
        )
        self._row_names = {
            **{track.name: ["Z: φ"] * 2 for track in (self.large, self.small)},
            **{track.name: ["Δx, Δy"] for track in (self.slide, lower)},
            self.body.name: ["N: a, b"],
        }

    def row_names(self) -> RowNames:
        units = dict.fromkeys((self.large.name, self.small.name), self.angles.bearing.unit)
        return {
            track: [RowName(name, unit=units.get(track, "")) for name in rows]
            for track, rows in self._row_names.items()
        }

    def views(self) -> RuleViews:
        names = self.row_names()
        return RuleViews(self.rule, draw_faces(self.rule, say("Voigt's slide rule"), names), names)

    def _log_mm(self, n: Floats) -> Floats:
        return floats(self.decade_mm * np.log10(n))

    def _z_mm(self, power: int) -> Callable[[Floats], Floats]:
        angles = self.angles
        return lambda bearings: self._log_mm(
            seiffert_z(bearings * 90 / angles.right, angles.in_gon) / power / self.first
        )

    def claim(self) -> Claim:
        def procedures(measured: Measured, hand: Hand) -> list[Readings]:
            operator, mm_per_part = Operator(self, measured, hand), self.decade_mm / math.log(10)
            # Along an axis one coefficient is zero, which has no place on a logarithmic scale.
            return common.prove(self.angles, operator.read, lambda exact: mm_per_part / np.abs(exact).clip(1e-6))

        return Claim(
            parts_of(self.rule),
            procedures,
            look=self.look,
            captions=row_captions(self.rule, self._row_names, self.angles.bearing.unit),
            statements=words.statements(self.angles, traces=None),
        )

    def plate(self) -> Plate:
        angles = self.angles
        kit = lay_out_kit(self.rule, self.views().faces)
        percent = rounded(100 * _SETTING_ERRORS * math.log(10) * SETTING_ERROR_MM / self.decade_mm)
        notes = [self._how_to(), self._example(), kit.assembly, words.about(angles, f"{percent} %", self.scale)]
        return Plate(
            say("Voigt's slide rule"),
            FORMULA,
            common.purpose(angles) + " " + say("Δx and Δy are its differences in m."),
            kit.figure,
            notes,
            stands=((0.5, 0.0), (1.0, 0.0)),
            strips=kit.strips,
        )

    def _how_to(self) -> Note:
        angles = self.angles
        steps = [
            say("Take whole right angles from φ. Set the cursor to the rest in one of the four rows Z."),
            say("Bring the digits of Δx on the slide under it. At the index that is over N, read the digits of a."),
            say("Leave the cursor, bring Δy under it, and read b likewise."),
            say(
                "Decimal points: the larger of the two is 0.7 to 1 times {largest} / S, and a / b = −Δy / Δx. "
                "Within {least} of an axis, where Z ends, take the full value for the larger.",
                largest=number(angles.largest, ".2f"),
                least=angles.round_text(Fraction(self.small.low)),
            ),
        ]
        signs = say("a has the sign of −Δy, and b that of Δx.")
        return Note(say("How to use it"), numbered(*steps, signs), runs_on=True)

    def _example(self) -> Note:
        figures = words.example_figures(self.angles)
        steps = [
            say("Cursor on {rest}.", **figures),
            say("Δx under it: N shows the digits of {size_a}.", **figures),
            say("Δy under it: N shows the digits of {size_b}.", **figures),
            say("S = {side} km, so |b| is a little under {limit}.", **figures),
        ]
        given = "φ = {bearing}; Δx = {dx} m; Δy = {dy} m.".format(**figures)
        return replace(words.example_note(self.angles, given, steps), runs_on=True)


class Operator:
    """The digits come from the measured marks, and the decimal point from a rough estimate."""

    def __init__(self, voigt: Voigt, measured: Measured, hand: Hand) -> None:
        self.voigt, self.hand, self.rule = voigt, hand, MeasuredRule(voigt.rule, measured)

    def from_axis(self, sides: Sides) -> Floats:
        return self.voigt.angles.of_degrees(np.minimum(sides.acute_deg, 90 - sides.acute_deg))

    def is_near_axis(self, sides: Sides) -> Flags:
        return self.from_axis(sides) < float(self.voigt.small.low)

    def read(self, sides: Sides) -> tuple[Floats, Floats]:
        a, b = (division.quotient for division in self.by_z(sides))
        larger, _, smaller = (division.quotient for division in self.near_axis(sides))
        smaller = smaller * (sides.north_m * sides.east_m != 0)
        beside_axis = np.where(sides.acute_deg < 45, [smaller, larger], [larger, smaller])
        return sides.signed(*np.where(self.is_near_axis(sides), beside_axis, [a, b]))

    def by_z(self, sides: Sides) -> list[Division]:
        voigt, angles = self.voigt, self.from_axis(sides).clip(float(self.voigt.small.low))
        on_small, on_large = (self.rule.position_mm(track, angles) for track in (voigt.small, voigt.large))
        cursor_mm = self.hand.place(np.where(angles < float(voigt.large.low), on_small, on_large))
        z = seiffert_z(angles * 90 / voigt.angles.right, voigt.angles.in_gon)
        return [self._divided(cursor_mm, z, np.abs(each).clip(1e-9)) for each in (sides.north_m, sides.east_m)]

    def near_axis(self, sides: Sides) -> list[Division]:
        """The larger coefficient, the ratio of the two, and the smaller one."""
        short_m, long_m = np.sort(np.abs([sides.north_m, sides.east_m]), axis=0).clip(1e-9)
        larger = self._of_number(np.full(len(long_m), rho(self.voigt.angles.in_gon) / 10), long_m)
        ratio = self._of_number(long_m, short_m)
        return [larger, ratio, self._of_number(larger.quotient, ratio.quotient)]

    def _of_number(self, dividend: Floats, divisor: Floats) -> Division:
        on_body = self.voigt.first * _digits(dividend / self.voigt.first)
        return self._divided(self.hand.place(self.rule.position_mm(self.voigt.body, on_body)), dividend, divisor)

    def _divided(self, cursor_mm: Floats, dividend: Floats, divisor: Floats) -> Division:
        voigt, rule = self.voigt, self.rule
        slide_mm = self.hand.place(cursor_mm - rule.position_mm(voigt.slide, _digits(divisor)))
        left_mm, right_mm = rule.position_mm(voigt.slide, floats([1, 10]))
        index_mm = slide_mm + np.where(slide_mm >= 0, left_mm, right_mm)
        digits = rule.reading(voigt.body, self.hand.place(index_mm))
        quotient = digits * 10 ** np.round(np.log10(dividend / divisor / digits))
        return Division(quotient, slide_mm, cursor_mm, index_mm)


def _digits(values: Floats) -> Floats:
    return floats(10 ** (np.log10(values) % 1))


CHART = common.chart_of(
    Voigt,
    Look,
    "voigt",
    "Voigt's slide rule for direction coefficients (1894), reconstructed as a kit to cut from card",
    "page_rule:instruments",
)
