"""The seven scales of Smetana's rule. They are folded: 0.01 to 1 above, and 1 to 100 below over the same length."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Numbering, Quantity
from nomograms.drawing.scales.steps import SEXAGESIMAL
from nomograms.drawing.slide_rule.look import RuleLook, choose_rule_look
from nomograms.drawing.slide_rule.rule import SlideRule, Track
from nomograms.language import number

DECADE_MM = 250.0
N = Quantity("n")
BLACK = Numbering()
RED = Numbering(ink=Ink.RED, slanted=True)
ONE_MINUS = Numbering(factor=-1, offset=1, ink=Ink.RED, slanted=True)
ONE_PLUS = Numbering(offset=1, ink=Ink.GREEN, bold=True)


class Tracks:
    def __init__(self, in_gon: bool, scale: float, look: RuleLook | None = None) -> None:
        self.in_gon, self.scale, self.decade_mm = in_gon, scale, DECADE_MM * scale
        self.angles = AngleUnit(in_gon)
        self.right_angle = right = 100 if in_gon else 90
        self.angle = Quantity("R", "gon") if in_gon else Quantity("R", steps=SEXAGESIMAL)
        least = Fraction(63, 100) if in_gon else Fraction(34, 60)  # the last round angle whose tangent is under 0.01
        red_complement = Numbering(factor=-1, offset=right, ink=Ink.RED, slanted=True)
        black_complement = Numbering(factor=-1, offset=right)

        def of_angle(
            position_mm: Callable[[Floats], Floats], ratio: Callable[[Floats], Floats]
        ) -> Callable[[Floats], Floats]:
            return lambda angles: position_mm(ratio(angles / right * np.pi / 2))

        cotangent = of_angle(self.below_mm, lambda radians: 1 / np.tan(radians))
        self.tan = Track("tan", self.angle, of_angle(self.above_mm, np.tan), least, right // 2, (BLACK, red_complement))
        self.sin = Track("sin", self.angle, of_angle(self.above_mm, np.sin), least, right, (BLACK, red_complement))
        self.cot = Track("cot", self.angle, cotangent, least, right // 2, (black_complement, RED))
        self.body_upper = Track("N, upper", N, self.above_mm, Fraction(1, 100), 1)
        self.body_lower = Track("N, lower", N, self.below_mm, 1, 100)
        self.slide_upper = Track("N′, upper", N, self.above_mm, Fraction(1, 100), 1, (BLACK, ONE_MINUS, ONE_PLUS))
        self.slide_lower = Track("N′, lower", N, self.below_mm, 1, 100, (BLACK, ONE_MINUS, ONE_PLUS))
        # The tangents lie next to the slide, because its index is set on them while both cursors are in use.
        self.rule = SlideRule(
            2 * self.decade_mm,
            (self.tan, self.body_upper, self.sin),
            (self.slide_upper,),
            (self.slide_lower,),
            (self.cot, self.body_lower),
            look or choose_rule_look(has_plain_pieces=scale >= 0.7),
            cursor_count=2,
        )

    def angle_text(self, angle_deg: float) -> str:
        """As finely as the rule can be set: to 10″ or a thousandth of a gon."""
        if self.in_gon:
            return number(round(self.angles.of_degrees(angle_deg), 3), "g") + " gon"
        return self.angles.text(round(angle_deg * 360) / 360)

    def above_mm(self, n: Floats) -> Floats:
        return floats(self.decade_mm * np.log10(n / 0.01))

    def below_mm(self, n: Floats) -> Floats:
        return floats(self.decade_mm * np.log10(n))
