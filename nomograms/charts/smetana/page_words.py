"""The phrases of an intersection's steps on a page."""

from nomograms.charts.smetana.page_case import Case
from nomograms.charts.smetana.page_rule import Division, FoldedRule, fold, is_on_scale
from nomograms.claims.instruments.terms import Term
from nomograms.claims.instruments.wording import Wording
from nomograms.language import say

_ANGLE_STEP_ARCSEC = 10  # as finely as the rule can be set
_SAME = 0.01  # a value and a numeral that differ by less than this share have the same decimal point


class CaseWords(Wording):
    def __init__(self, folded: FoldedRule, case: Case) -> None:
        super().__init__(folded.tracks.angles)
        self._case = case
        self.function = self.either(case.is_cotangent, "cot", "tan")
        self.first = self.either(case.is_cotangent, "Δx", "Δy")
        self.second = self.either(case.is_cotangent, "Δy", "Δx")

    def preparation(self) -> str:
        """The differences from station 1 to station 2, and the acute angles of the bearings to S."""
        case = self._case
        station = say("Station 1 is {station}.", station=self.either(case.from_b, "B", "A"))
        exchange = say("In the formulas, cot takes the place of tan, and x and y are exchanged.")
        differences = say(
            "Δy₁₂ = {dy} m and Δx₁₂ = {dx} m, so {function} R₁₂ is {sign}.",
            dy=self.signed(case.east_m, 2),
            dx=self.signed(case.north_m, 2),
            function=self.function,
            sign=self._sign_word(case.base),
        )
        bearings = [
            say(
                "{name} = {bearing} is set as {acute}, and its {function} is {sign}.",
                name=name,
                bearing=self.angle(bearing_deg % 360, _ANGLE_STEP_ARCSEC),
                acute=self.acute(tangent),
                function=self.function,
                sign=self._sign_word(tangent),
            )
            for name, bearing_deg, tangent in (
                ("R₁ₛ", case.first_deg, case.first),
                ("R₂ₛ", case.second_deg, case.second),
            )
        ]
        return " ".join([station + self.either(case.is_cotangent, f" {exchange}"), differences, *bearings])

    def addition(self, north_m: Term, east_m: Term) -> str:
        return say(
            "With the signs for R₁ₛ, add both differences to station 1: xₛ = {x} m; yₛ = {y} m.",
            x=self.sum(self._case.x1_m, north_m, decimals=2),
            y=self.sum(self._case.y1_m, east_m, decimals=2),
        )

    def ratio(self, division: Division, name: str) -> str:
        q = division.quotient
        result = f"1 − {name} = {self.figures(1 - q)}"
        side = self._side(q)
        in_own_row = self.either(
            q > 0,
            say("The signs are alike: under cursor 1 read {result} in row 1 − n ({side}).", result=result, side=side),
            say("The signs differ: under cursor 1 read {result} in row 1 + n ({side}).", result=result, side=side),
        )
        in_row_n = say("Under cursor 1 read {value} in row n.", value=f"{name} = {self.at_numeral(q, fold(q))}")
        read = self.either(is_on_scale(q), in_own_row, f"{in_row_n} {result}.")
        return self.either(division.is_needed, read, f"{name} = 0; {result}.")

    def acute(self, tangent: Term) -> str:
        return self.angle(self._case.acute_deg(tangent), _ANGLE_STEP_ARCSEC)

    def bearing(self, name: str, tangent: Term) -> str:
        shared = {"name": name, "angle": self.acute(tangent), "function": self.function}
        value = self.at_numeral(abs(tangent), fold(tangent))
        return self.either(
            is_on_scale(tangent),
            say("{name} = {angle} on {function} ({side})", side=self._side(tangent), **shared),
            say("{function} {name} = {value} on N, as {angle} is too near an axis", value=value, **shared),
        )

    def at_numeral(self, value: Term, numeral: Term, unit: str = "") -> str:
        """A value, and the numeral that stands for it on the rule where that has another decimal point."""
        written = self.figures(value) + unit
        elsewhere = say("{value} (at {numeral})", value=written, numeral=self.figures(numeral))
        return self.either(abs(abs(value) / numeral - 1) < _SAME, written, elsewhere)

    def _side(self, value: Term) -> str:
        return self.either(abs(value) <= 1, say("above"), say("below"))

    def _sign_word(self, value: Term) -> str:
        return self.either(value < 0, say("negative"), say("positive"))
