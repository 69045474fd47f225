"""One intersection in words and poses: which row, which index, and where the decimal point goes."""

import math

import numpy as np

from nomograms.charts.common import sum_text
from nomograms.charts.smetana.refinement import Pass
from nomograms.charts.smetana.working import Operator, Setting, Working, fold
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.slide_rule.rule import Track
from nomograms.drawing.slide_rule.view import Pose
from nomograms.geodesy.intersection import Arrangement
from nomograms.language import number, say

_ROW_N, _ROW_ONE_MINUS, _ROW_ONE_PLUS = range(3)  # on the slide


class Teller:
    """Tells the first of the cases. The steps have the numbers of those on the kit."""

    def __init__(self, operator: Operator, case: Arrangement) -> None:
        self.steps: list[Step] = []
        self._operator = operator
        self._tracks = operator.tracks
        self._case = case
        self._is_cotangent = bool(case.cotangent[0])
        self._first, self._second = ("Δx", "Δy") if self._is_cotangent else ("Δy", "Δx")
        self._function = "cot" if self._is_cotangent else "tan"
        # The rule as it stands.
        self._slide_mm = 0.0
        self._cursors_mm = [math.nan, math.nan]

    def tell(self, text: str) -> None:
        self.steps.append(Step(text))

    def prepare(self, preface: str, north_m: float, east_m: float, first_deg: float, second_deg: float) -> None:
        """The differences from station 1 to station 2, the acute angles of the bearings to S, and R₁₂."""
        case = self._case
        bearings = [
            say(
                "{name} = {bearing} is set as {acute}, and its {function} is {sign}.",
                name=name,
                bearing=self._tracks.angle_text(bearing_deg % 360),
                acute=self._acute(tangent),
                function=self._function,
                sign=_sign_word(tangent),
            )
            for name, bearing_deg, tangent in (("R₁ₛ", first_deg, case.first[0]), ("R₂ₛ", second_deg, case.second[0]))
        ]
        differences = say(
            "Δy₁₂ = {dy} m and Δx₁₂ = {dx} m, so {function} R₁₂ is {sign}.",
            dy=number(east_m, "+z.2f"),
            dx=number(north_m, "+z.2f"),
            function=self._function,
            sign=_sign_word(case.base[0]),
        )
        self.tell(" ".join([preface, differences, *bearings]))
        self._base_bearing(*((north_m, east_m) if self._is_cotangent else (east_m, north_m)))

    def eleven_settings(self, working: Working) -> None:
        case = self._case
        self._ratios(case, working)
        self._proportion(working, f"{self._first}₁₂", case.base_m[0], f"{self._first}₁ₛ")
        self._quotient(case, working.quotient, f"{self._second}₁ₛ")

    def add_up(self, x_m: float, y_m: float, north_m: float, east_m: float) -> None:
        """Station 1 plus the differences to S."""
        text = say(
            "With the signs for R₁ₛ, add both differences to station 1: xₛ = {x} m; yₛ = {y} m.",
            x=sum_text([floats([x_m]), floats([north_m])], decimals=2),
            y=sum_text([floats([y_m]), floats([east_m])], decimals=2),
        )
        self.tell(text)

    def refined_pass(self, each: Pass, preface: str) -> None:
        self.tell(preface)
        self._ratios(each.case, each.working)
        k, k_dash, first_m, second_m = (
            number(value[0], "z.6g") for value in (each.k, each.k_dash, *each.differences_m.T)
        )
        remainder = say("the remainder")
        self._proportion(each.working, f"{self._first}₁₂ − ({k}) (1 − q₂)", each.remainder_m[0], remainder)
        self._add_by_hand(f"{k} (1 − q₁)", f"{self._first}₁ₛ = {first_m}")
        if np.isfinite(each.case.first[0]):
            left = f"{self._first}₁ₛ − ({k_dash}) {self._function} R₁ₛ = {self._on_n(each.second_remainder_m[0])}"
            text = say(
                "In line with R₁ₛ read {function} R₁ₛ = {tangent} on N. Set cursor 1 to {left} on N.",
                function=self._function,
                tangent=number(each.tangent[0], ".4g"),
                left=left,
            )
            self._cursors_mm[0] = each.working.quotient.cursor_mm[0]
            self._show(text, self._cursors_mm[0], _half(self._operator.body, each.second_remainder_m[0]))
        self._quotient(each.case, each.working.quotient, remainder)
        self._add_by_hand(k_dash, f"{self._second}₁ₛ = {second_m}")

    def _add_by_hand(self, part: str, result: str) -> None:
        self.tell(say("By hand, add {part} to the remainder: {result} m.", part=part, result=result))

    def _base_bearing(self, dividend_m: float, divisor_m: float) -> None:
        tangent = self._case.base[0]
        if not _is_on_scale(tangent):
            self.tell(say("The base runs along an axis, or nearly: R₁₂ = {acute}.", acute=self._acute(tangent)))
            return
        power = 10.0 ** math.ceil(math.log10(max(abs(dividend_m), abs(divisor_m))) - 2)
        dividend, divisor = floats([abs(dividend_m) / power]), floats([abs(divisor_m) / power])
        self._cursors_mm[0] = self._operator.number_mm(self._operator.body, dividend)[0]
        self._slide_mm = self._cursors_mm[0] - self._operator.number_mm(self._operator.slide, divisor)[0]
        text = say(
            "Set cursor 1 to {dividend} on N, and bring {divisor} in row n under it. An index shows R₁₂ = {acute}.",
            dividend=number(dividend[0], ".4g"),
            divisor=number(divisor[0], ".4g"),
            acute=self._acute(tangent),
        )
        self._show(text, self._cursors_mm[0], _half(self._operator.body, dividend[0]))

    def _ratios(self, case: Arrangement, working: Working) -> None:
        first, second = working.first_ratio, working.second_ratio
        self._set_index(first, "R₁₂", case.base[0])
        self._cursors_mm[0] = np.fmax(first.cursor_mm[0], second.cursor_mm[0])  # the same, where both are needed
        if math.isnan(self._cursors_mm[0]):
            self.tell(_nothing())
        else:
            text = say("Set cursor 1 to {bearing}.", bearing=self._bearing("R₂ₛ", case.second[0]))
            self._show(text, self._cursors_mm[0], *self._angle_row(case.second[0]))
        self._read_ratio(first, "q₁")
        self._cursors_mm[1] = working.second_cursor_mm[0]
        text = say("Set cursor 2 to {value} on N.", value=self._on_n(first.reading[0]))
        self._show(text, self._cursors_mm[1], _half(self._operator.body, first.reading[0]))
        self._set_index(second, "R₁ₛ", case.first[0])
        self._read_ratio(second, "q₂")

    def _proportion(self, working: Working, name: str, factor: float, result: str) -> None:
        setting = working.product
        divisor = working.second_ratio.reading[0]
        self._slide_mm = setting.slide_mm[0]
        value = self._on_n(divisor, self._cursors_mm[1] - self._slide_mm)
        text = say("Bring {value} in the black row n under cursor 2.", value=value)
        self._show(text, self._cursors_mm[1], _half(self._operator.slide, divisor))
        cursor_mm = self._cursors_mm[0] = setting.cursor_mm[0]
        value = self._on_n(factor, cursor_mm - self._slide_mm)
        text = say("Set cursor 1 to {value} in row n.", value=f"{name} = {value}")
        self._show(text, cursor_mm, _half(self._operator.slide, factor))
        value = self._on_n(setting.reading[0], cursor_mm, " m")
        text = say("Under it read {value} on N.", value=f"{result} = {value}")
        self._show(text, cursor_mm, _half(self._operator.body, setting.reading[0]))

    def _quotient(self, case: Arrangement, setting: Setting, result: str) -> None:
        self._set_index(setting, "R₁ₛ", case.first[0])
        if np.isnan(setting.cursor_mm[0]):
            self.tell(f"{result} = 0.")
            return
        value = self._on_n(setting.reading[0], setting.cursor_mm[0] - self._slide_mm, " m")
        text = say("Under cursor 1 read {value} in row n.", value=f"{result} = {value}")
        self._show(text, setting.cursor_mm[0], _half(self._operator.slide, setting.reading[0]))

    def _set_index(self, setting: Setting, name: str, tangent: float) -> None:
        if np.isnan(setting.slide_mm[0]):
            self.tell(_nothing())
            return
        self._slide_mm = setting.slide_mm[0]
        index_mm = self._operator.angle_mm(floats([tangent]))[0]
        bearing = self._bearing(name, tangent)
        if abs(index_mm - self._slide_mm) < self._tracks.decade_mm:
            text = say("Set the left index to {bearing}.", bearing=bearing)
        else:
            text = say("Set the right index to {bearing}.", bearing=bearing)
        self._show(text, index_mm, *self._angle_row(tangent))

    def _read_ratio(self, setting: Setting, name: str) -> None:
        q = 1 - setting.reading[0]
        result = f"1 − {name} = {_figures(setting.reading[0])}"
        if np.isnan(setting.slide_mm[0]):
            self.tell(f"{name} = 0; {result}.")
            return
        if not _is_on_scale(q):
            row = _ROW_N
            text = say("Under cursor 1 read {value} in row n.", value=f"{name} = {self._on_n(q)}") + f" {result}."
        elif q > 0:
            row = _ROW_ONE_MINUS
            text = say(
                "The signs are alike: under cursor 1 read {result} in row 1 − n ({side}).", result=result, side=_side(q)
            )
        else:
            row = _ROW_ONE_PLUS
            text = say(
                "The signs differ: under cursor 1 read {result} in row 1 + n ({side}).", result=result, side=_side(q)
            )
        self._show(text, setting.cursor_mm[0], _half(self._operator.slide, q), row)

    def _show(self, text: str, pointer_mm: float, track: Track, row: int = 0) -> None:
        pose = Pose(self._slide_mm, tuple(self._cursors_mm), pointer_mm, track.name, row)
        self.steps.append(Step(text, pose=None if math.isnan(pointer_mm) else pose))

    def _angle_row(self, tangent: float) -> tuple[Track, int]:
        if not _is_on_scale(tangent):
            return _half(self._operator.body, tangent), 0
        return _half((self._tracks.tan, self._tracks.cot), tangent), int(self._is_cotangent)

    def _acute(self, tangent: float) -> str:
        acute_deg = math.degrees(math.atan(abs(tangent)))
        return self._tracks.angle_text(90 - acute_deg if self._is_cotangent else acute_deg)

    def _bearing(self, name: str, tangent: float) -> str:
        words = {"name": name, "angle": self._acute(tangent), "function": self._function}
        if _is_on_scale(tangent):
            return say("{name} = {angle} on {function} ({side})", side=_side(tangent), **words)
        value = self._on_n(abs(tangent) if 0 < abs(tangent) < math.inf else 1)
        return say("{function} {name} = {value} on N, as {angle} is too near an axis", value=value, **words)

    def _on_n(self, value: float, position_mm: float | None = None, unit: str = "") -> str:
        """A value, and the numeral that stands for it on the rule where that has another decimal point."""
        shown = float(fold(floats([value]))[0])
        if position_mm is not None and value:
            on_half = (1 if shown > 1 else 0.01) * 10 ** (position_mm / self._tracks.decade_mm)
            shown = abs(value) * 10 ** round(math.log10(on_half / abs(value)))
        written = _figures(value) + unit
        if math.isclose(shown, abs(value)):
            return written
        return say("{value} (at {numeral})", value=written, numeral=_figures(shown))


def _figures(value: float) -> str:
    """To the four figures that the rule can give, but never with an exponent."""
    decimals = 3 - math.floor(math.log10(abs(value))) if value and math.isfinite(value) else 0
    return number(value, f"z.{max(0, decimals)}f")


def _is_on_scale(value: float) -> bool:
    return 0.01 <= abs(value) <= 100


def _half(tracks: tuple[Track, Track], value: float) -> Track:
    """Of the upper and the lower half of a scale, the one that holds a value."""
    return tracks[int(math.isfinite(value) and fold(floats([value]))[0] > 1)]


def _side(value: float) -> str:
    return say("above") if abs(value) <= 1 else say("below")


def _sign_word(value: float) -> str:
    return say("negative") if value < 0 else say("positive")


def _nothing() -> str:
    return say("A bearing lies on an axis, so nothing need be set.")
