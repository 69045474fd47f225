"""The round steps by which a scale may be divided, and how its values are written."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count

from nomograms.language import localized

_MOST_MULTIPLES = 20_000  # a step may come from a damaged recipe
_MINUTES = (1, 2, 5, 10, 20, 30)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FROM_SUPERSCRIPTS = {raised: plain for plain, raised in _SUPERSCRIPTS.items()}
_NARROW_SPACE = "\u202f"


def exact(value: float | Fraction) -> Fraction:
    """The decimal that a float stands for."""
    return value if isinstance(value, Fraction) else Fraction(f"{value:.12g}")


@dataclass(frozen=True)
class Steps:
    """A ladder of steps: 1, 2, 5 × 10ⁿ, or for degrees also 1, 2, 5, 10, 20, 30 minutes and seconds.

    Rung 0 is the step 1, and higher rungs are coarser.
    """

    sexagesimal: bool = False
    notation: str = "auto"  # or "plain", "scientific", "percent", or the least decimals as in ".2f"

    def step(self, rung: int) -> Fraction:
        return _step(rung, self.sexagesimal)

    def downwards(self, largest: Fraction | float) -> Iterator[Fraction]:
        """The steps no larger than `largest`, without end."""
        rung = max(math.ceil(3 * math.log10(largest)) + 1, 0 if self.sexagesimal else -1000)
        while self.step(rung) > largest:
            rung -= 1
        return map(self.step, count(rung, -1))

    def grouping(self, step: Fraction) -> Fraction:
        """The step whose ticks stand out among ticks of `step`: fives among ones, tens among twos and fives."""
        if self.sexagesimal and step < 1:
            part = Fraction(1, 60) if step * 60 >= 1 else Fraction(1, 3600)
            if step / part in _MINUTES:
                return part * {1: 5, 2: 10, 5: 10, 10: 30, 20: 60, 30: 60}[int(step / part)]
            return Fraction(1, 3600) * DECIMAL.grouping(step * 3600)
        return step * (2 if f"{float(step):e}"[0] == "5" else 5)

    def roundest(self, low: float, high: float) -> Fraction:
        """The value between two that lies on the coarsest step."""
        for step in self.downwards(10 * max(-low, high)):
            size = step.numerator / step.denominator
            if (index := math.ceil(low / size - 1e-9)) <= high / size + 1e-9:
                return index * step
        raise AssertionError("the steps never end")

    def write(self, value: Fraction) -> str:
        return localized(_degrees(value) if self.sexagesimal else _decimal(value, self.notation))


DECIMAL = Steps()
SEXAGESIMAL = Steps(sexagesimal=True)


def multiples(step: Fraction, low: Fraction | float, high: Fraction | float) -> list[Fraction]:
    """Whole indices times the step, from `low` to `high` inclusive."""
    first = math.ceil(exact(low) / step)
    last = math.floor(exact(high) / step)
    if last - first > _MOST_MULTIPLES:
        raise ValueError("the step is too fine for any sheet")
    return [index * step for index in range(first, last + 1)]


def rounded_down(value: float, figures: int) -> Fraction:
    """A positive value, cut to so many significant figures."""
    step = Fraction(10) ** (math.floor(math.log10(exact(value))) - figures + 1)
    return math.floor(exact(value) / step) * step


def rounded_up(value: float, figures: int) -> Fraction:
    step = Fraction(10) ** (math.floor(math.log10(exact(value))) - figures + 1)
    return math.ceil(exact(value) / step) * step


def read_numeral(text: str) -> Fraction | None:
    """The value that a numeral states, in any notation that `Steps.write` uses; None for other text."""
    plain = text.replace("−", "-").replace(",", ".").replace(_NARROW_SPACE, "")
    if plain.endswith("%") and len(plain) < 40:
        percent = read_numeral(plain.rstrip("%"))
        return None if percent is None else percent / 100
    number = r"\d{1,30}(?:\.\d{1,30})?"
    if re.fullmatch(rf"[-+]?{number}", plain):
        return Fraction(plain)
    if parts := re.fullmatch(rf"(-?)(?:({number})·)?10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,3}})", plain):
        exponent = int(parts[3].translate(_FROM_SUPERSCRIPTS))
        return Fraction(parts[1] + (parts[2] or "1")) * Fraction(10) ** exponent
    parts = re.fullmatch(rf"(-?)(?:({number})°)?(?:({number})′)?(?:({number})″)?", plain)
    if parts and any(parts.groups()[1:]):
        size = sum(Fraction(part or 0) / 60**place for place, part in enumerate(parts.groups()[1:]))
        return Fraction(-size if parts[1] else size)
    return None


@cache
def _step(rung: int, sexagesimal: bool) -> Fraction:
    if not sexagesimal or rung >= 0:
        return (1, 2, 5)[rung % 3] * Fraction(10) ** (rung // 3)
    if rung >= -12:
        return _MINUTES[rung % 6] * Fraction(60) ** (rung // 6)
    return _step(rung + 12, False) / 3600


def _decimal(value: Fraction, notation: str) -> str:
    if notation == "percent":
        return f"{_decimal(100 * value, 'auto')}{_NARROW_SPACE}%"
    mantissa, exponent = f"{float(value):.11e}".split("e")
    mantissa, power = mantissa.rstrip("0").rstrip("."), int(exponent)
    figures = sum(character.isdigit() for character in mantissa)
    is_extreme = power < -4 or (power >= 6 and power - figures >= 2)
    if value and (notation == "scientific" or (is_extreme and (notation == "auto" or abs(power) > 12))):
        factor = mantissa[:-1] if mantissa.lstrip("-") == "1" else mantissa + "·"
        return f"{factor}10{str(power).translate(_SUPERSCRIPTS)}".replace("-", "−")
    grouping = "," if abs(value) >= 10_000 else ""
    decimals = max(int(notation[1]) if notation[0] == "." else 0, figures - 1 - power)
    return f"{float(value):{grouping}.{decimals}f}".replace(",", _NARROW_SPACE)


def _degrees(value: Fraction) -> str:
    whole_minutes, seconds = divmod(round(abs(value) * 3600, 6), 60)
    degrees, minutes = divmod(whole_minutes, 60)
    text = f"{degrees}°" if degrees or not (minutes or seconds) else ""
    if minutes or (seconds and text):
        text += f"{minutes:02}′" if text else f"{minutes}′"
    if seconds:
        text += ("0" if text and seconds < 10 else "") + f"{float(seconds):g}″"
    return "-" + text if value < 0 else text
