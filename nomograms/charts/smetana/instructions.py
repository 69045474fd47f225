"""The eleven settings in words, for the first case on the desk: which row, which index, and where the point goes."""

import math

import numpy as np

from nomograms.charts.common import angle_text
from nomograms.charts.smetana.refinement import Pass
from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Setting, Working, fold
from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.slide_rule.view import Pose
from nomograms.geodesy.intersection import Arrangement
from nomograms.language import number, say


class Teller:
    def __init__(self, context: SolveContext, tracks: Tracks, case: Arrangement) -> None:
        self.context, self.tracks, self.cotangent = context, tracks, bool(case.cotangent[0])
        self.first, self.second = ("Δx", "Δy") if self.cotangent else ("Δy", "Δx")
        self.function = "cot" if self.cotangent else "tan"

    def arrangement(self, case: Arrangement) -> str:
        return say(
            "Station 1 is {station}, and the {function} form is used: {difference}₁₂ = {base} m.",
            station="B" if case.from_b[0] else "A",
            function=self.function,
            difference=self.first,
            base=number(case.base_m[0], "z.3f"),
        )

    def eleven_settings(self, case: Arrangement, working: Working, preface: str) -> None:
        self._ratios(case, working, preface)
        self._proportion(working, f"{self.first}₁₂", case.base_m[0], f"{self.first}₁ₛ")
        self._quotient(case, working.quotient, f"{self.second}₁ₛ")

    def refined_pass(self, each: Pass, preface: str) -> None:
        self._ratios(each.case, each.working, preface)
        k, k_dash, first_m, second_m = (
            number(value[0], "z.6g") for value in (each.k, each.k_dash, *each.differences_m.T)
        )
        remainder = say("the remainder")
        self._proportion(each.working, f"{self.first}₁₂ − ({k}) (1 − q₂)", each.remainder_m[0], remainder)
        self.context.tell(
            say(
                "By hand, add {part} to the remainder: {result} m.",
                part=f"{k} (1 − q₁)",
                result=f"{self.first}₁ₛ = {first_m}",
            )
        )
        if np.isfinite(each.case.first[0]):
            text = say(
                "Opposite R₁ₛ read {function} R₁ₛ = {tangent} on N. Set a cursor to {left} on N.",
                function=self.function,
                tangent=number(each.tangent[0], ".4g"),
                left=f"{self.first}₁ₛ − ({k_dash}) {self.function} R₁ₛ = {self._on_n(each.second_remainder_m[0])}",
            )
            self.context.tell(text)
        self._quotient(each.case, each.working.quotient, remainder)
        self.context.tell(
            say(
                "By hand, add {part} to the remainder: {result} m.", part=k_dash, result=f"{self.second}₁ₛ = {second_m}"
            )
        )

    def _ratios(self, case: Arrangement, working: Working, preface: str) -> None:
        first, second = working.first_ratio, working.second_ratio
        cursors = (
            *_finite(second.cursor_mm if np.isnan(first.cursor_mm[0]) else first.cursor_mm),
            working.second_cursor_mm[0],
        )
        self._set_index(first, "R₁₂", case.base[0], cursors, preface + " ")
        text = say("Set cursor 1 to {bearing}.", bearing=self._bearing("R₂ₛ", case.second[0]))
        self._tell(
            text if len(cursors) > 1 else _nothing(), first, cursors, cursors[0] if len(cursors) > 1 else math.nan
        )
        self._read_ratio(first, "q₁", cursors)
        text = say("Set cursor 2 to {value} on N.", value=self._on_n(first.reading[0]))
        self._tell(text, first, cursors, cursors[-1])
        self._set_index(second, "R₁ₛ", case.first[0], cursors)
        self._read_ratio(second, "q₂", cursors)

    def _proportion(self, working: Working, name: str, factor: float, result: str) -> None:
        setting, fixed_mm = working.product, working.second_cursor_mm[0]
        cursors = (setting.cursor_mm[0], fixed_mm)
        lower = self._on_n(working.second_ratio.reading[0], fixed_mm - setting.slide_mm[0])
        self._tell(
            say("Bring {value} of the slide's black numerals under cursor 2.", value=lower), setting, cursors, fixed_mm
        )
        value = self._on_n(factor, cursors[0] - setting.slide_mm[0])
        self._tell(
            say("Set cursor 1 to {value} on the slide.", value=f"{name} = {value}"), setting, cursors, cursors[0]
        )
        value = self._on_n(setting.reading[0], cursors[0], " m")
        self._tell(say("Under it read {value} on N.", value=f"{result} = {value}"), setting, cursors, cursors[0])

    def _quotient(self, case: Arrangement, setting: Setting, result: str) -> None:
        cursors = _finite(setting.cursor_mm)
        self._set_index(setting, "R₁ₛ", case.first[0], cursors)
        text = f"{result} = 0."
        if cursors:
            value = self._on_n(setting.reading[0], cursors[0] - setting.slide_mm[0], " m")
            text = say("Under cursor 1 read {value} on the slide's black numerals.", value=f"{result} = {value}")
        self._tell(text, setting, cursors, setting.cursor_mm[0])

    def _set_index(
        self, setting: Setting, name: str, tangent: float, cursors: tuple[float, ...], preface: str = ""
    ) -> None:
        slide_mm = setting.slide_mm[0]
        folded, bearing = fold(floats([tangent if math.isfinite(tangent) else 1])), self._bearing(name, tangent)
        index_mm = self.tracks.above_mm(folded) if folded[0] <= 1 else self.tracks.below_mm(folded)
        is_left = abs(index_mm[0] - slide_mm) < self.tracks.decade_mm
        if np.isnan(slide_mm):
            text = _nothing()
        elif is_left:
            text = say("Set the slide's left index to {bearing}.", bearing=bearing)
        else:
            text = say("Set the slide's right index to {bearing}.", bearing=bearing)
        self._tell(preface + text, setting, cursors, slide_mm + (0 if is_left else 2 * self.tracks.decade_mm))

    def _read_ratio(self, setting: Setting, name: str, cursors: tuple[float, ...]) -> None:
        q, result = 1 - setting.reading[0], f"1 − {name} = {number(setting.reading[0], 'z.5g')}"
        row = say("upper") if abs(q) <= 1 else say("lower")
        if np.isnan(setting.slide_mm[0]):
            text = f"{name} = 0; {result}."
        elif not 0.01 <= abs(q) <= 100:
            text = (
                say("Under cursor 1 read {value} on the slide's black numerals.", value=f"{name} = {self._on_n(q)}")
                + f" {result}."
            )
        elif q > 0:
            text = say(
                "The signs are alike: under cursor 1 read {result} in red on the slide's {row} half.",
                result=result,
                row=row,
            )
        else:
            text = say(
                "The signs differ: under cursor 1 read {result} in green on the slide's {row} half.",
                result=result,
                row=row,
            )
        self._tell(text, setting, cursors, setting.cursor_mm[0])

    def _tell(self, text: str, setting: Setting, cursors: tuple[float, ...], pointer_mm: float) -> None:
        pose = Pose(float(np.nan_to_num(setting.slide_mm[0])), cursors, pointer_mm)
        self.context.tell(text, pose=None if np.isnan(pointer_mm) else pose)

    def _bearing(self, name: str, tangent: float) -> str:
        size = abs(tangent)
        acute_deg = math.degrees(math.atan(size))
        acute_deg = 90 - acute_deg if self.cotangent else acute_deg
        angle = (
            f"{number(acute_deg / 0.9, '.3f')} gon" if self.tracks.in_gon else angle_text(round(acute_deg * 360) / 360)
        )
        if not 0.01 <= size <= 100:
            value = self._on_n(size if 0 < size < math.inf else 1)
            return say(
                "{name} (acute {angle}), which is too near an axis for its scale: take {function} = {value} on N",
                name=name,
                angle=angle,
                function=self.function,
                value=value,
            )
        row = say("upper") if size <= 1 else say("lower")
        return say(
            "{name} (acute {angle}) on the {row} {function} scale",
            name=name,
            angle=angle,
            row=row,
            function=self.function,
        )

    def _on_n(self, value: float, position_mm: float | None = None, unit: str = "") -> str:
        """A value, and the numeral that stands for it on the rule where that has another decimal point."""
        shown = float(fold(floats([value]))[0])
        if position_mm is not None and value:
            above = 0.01 * 10 ** (position_mm / self.tracks.decade_mm)
            shown = abs(value) * 10 ** round(math.log10(above * (100 if abs(value) > 1 else 1) / abs(value)))
        written = number(value, "z.5g") + unit
        return (
            written
            if math.isclose(shown, abs(value))
            else say("{value} (at {numeral})", value=written, numeral=number(shown, ".5g"))
        )


def _nothing() -> str:
    return say("A bearing lies on an axis, so nothing need be set.")


def _finite(values: Floats) -> tuple[float, ...]:
    return () if np.isnan(values[0]) else (float(values[0]),)
