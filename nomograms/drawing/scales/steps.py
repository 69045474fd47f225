"""The round steps by which a scale may be divided, and how its values are written."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import count

from msgspec import Struct

from nomograms.drawing.scales.fractions import DIVISOR_FIGURES, as_common_fraction, divisor_of, read_fraction
from nomograms.drawing.text.numbers import SI_PREFIXES
from nomograms.language import localized

# The notations beside "auto", "plain", "scientific", "percent", and the least decimals as in ".2f":
SI = "si"  # 4.7 k
HALVES = "halves"  # 3/8, on steps that are halved below 1
RECIPROCAL = "reciprocal"  # 1/125

_MOST_MULTIPLES = 20_000  # a step may come from a damaged recipe
_SECOND_DECIMALS = 4  # finer ones are what `exact` has lost of an angle such as 103°25′
_MINUTES = (1, 2, 5, 10, 20, 30)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FROM_SUPERSCRIPTS = {raised: plain for plain, raised in _SUPERSCRIPTS.items()}
_NARROW_SPACE = "\u202f"


def exact(value: float | Fraction) -> Fraction:
    """The decimal that a float stands for."""
    return value if isinstance(value, Fraction) else Fraction(f"{value:.12g}")


def reciprocal(value: Fraction) -> Fraction:
    """1 / value, without the rounding that `exact` leaves in a value such as 1/60."""
    return Fraction(f"{float(1 / value):.10g}")


class Steps(Struct, frozen=True):
    """A ladder of steps: 1, 2, 5 × 10ⁿ, or for degrees also 1, 2, 5, 10, 20, 30 minutes and seconds.

    Rung 0 is the step 1, and higher rungs are coarser.
    """

    sexagesimal: bool = False
    notation: str = "auto"
    is_whole: bool = False  # the ladder ends at the step 1
    keeps_fives: bool = False  # numerals do not go by twos where 25 could be numbered between 20 and 30
    may_be_chance: bool = False  # on an uneven scale, 0.5, 0.9 and 0.99 are then as round as 0.1 and 0.01

    @property
    def has_decimals(self) -> bool:
        """Whether tenths and hundredths are round values."""
        return not (self.sexagesimal or self.is_whole or self.notation == HALVES)

    def step(self, rung: int) -> Fraction:
        if rung < 0 and self.notation == HALVES:
            return Fraction(2) ** rung
        return _step(rung, self.sexagesimal)

    def downwards(self, largest: Fraction | float) -> Iterator[Fraction]:
        """The steps no larger than `largest`. Only whole steps come to an end."""
        rung = max(math.ceil(3 * math.log10(largest)) + 1, 0 if self.sexagesimal else -1000)
        limit = Fraction(largest)
        while self.step(rung) > limit:
            rung -= 1
        return map(self.step, range(rung, -1, -1) if self.is_whole else count(rung, -1))

    def grouping(self, step: Fraction) -> Fraction:
        """The step whose ticks stand out among ticks of `step`: fives among ones, tens among twos and fives."""
        if self.notation == HALVES and step < 1:
            return 2 * step
        if self.sexagesimal and step < 1:
            part = Fraction(1, 60) if step * 60 >= 1 else Fraction(1, 3600)
            if step / part in _MINUTES:
                return part * {1: 5, 2: 10, 5: 10, 10: 30, 20: 60, 30: 60}[int(step / part)]
            return Fraction(1, 3600) * DECIMAL.grouping(step * 3600)
        return step * (2 if f"{float(step):e}"[0] == "5" else 5)

    def roundest(self, low: float, high: float) -> Fraction:
        """The value between two that lies on the coarsest step."""
        if self.notation == RECIPROCAL and 0 < low <= high < 1:
            return 1 / DECIMAL.roundest(1 / high, 1 / low)
        for step in self.downwards(10 * max(-low, high)):
            size = float(step)
            if (index := math.ceil(low / size - 1e-9)) <= high / size + 1e-9:
                return index * step
        return DECIMAL.roundest(low, high)  # there is no whole number between them

    def rounded(self, value: float, figures: int) -> float:
        """To so many figures. Among fractions, a reading is the nearest 1/n, and a given 1/60 stays exact."""
        if self.notation == RECIPROCAL and 0 < value < 1:
            one_over = 1 / float(f"{1 / value:.{DIVISOR_FIGURES}g}")
            if figures <= DIVISOR_FIGURES or math.isclose(one_over, value):
                return one_over
        return float(f"{value:.{figures}g}")

    def write(self, value: Fraction) -> str:
        return localized(_degrees(value) if self.sexagesimal else _decimal(value, self.notation))


DECIMAL = Steps()
SEXAGESIMAL = Steps(sexagesimal=True)


def multiples(step: Fraction, low: Fraction | float, high: Fraction | float) -> list[Fraction]:
    """Whole indices times the step, from `low` to `high` inclusive."""
    first = math.ceil(exact(low) / step)
    last = exact(high) // step
    if last - first > _MOST_MULTIPLES:
        raise ValueError("the step is too fine for any sheet")
    return [step * index for index in range(first, last + 1)]


def multiples_between(step: Fraction, low: Fraction, high: Fraction) -> list[Fraction]:
    """Like `multiples`, without `low` and `high` themselves."""
    return [step * index for index in range(low // step + 1, math.ceil(high / step))]


def rounded_down(value: float, figures: int) -> Fraction:
    """A positive value, cut to so many significant figures."""
    step = Fraction(10) ** (math.floor(math.log10(exact(value))) - figures + 1)
    return math.floor(exact(value) / step) * step


def rounded_up(value: float, figures: int) -> Fraction:
    step = Fraction(10) ** (math.floor(math.log10(exact(value))) - figures + 1)
    return math.ceil(exact(value) / step) * step


def read_numeral(text: str) -> Fraction | None:
    """The value that a numeral states, in any notation that `Steps.write` uses; None for other text."""
    if text[-2:-1] == _NARROW_SPACE and text[-1] in SI_PREFIXES and len(text) < 40:
        digits = read_numeral(text[:-2])
        return None if digits is None else digits * Fraction(10) ** SI_PREFIXES[text[-1]]
    plain = text.replace("−", "-").replace(",", ".").replace(_NARROW_SPACE, "")
    if "/" in plain:
        fraction = read_fraction(plain)
        return None if fraction is None else exact(float(fraction))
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
    if notation == SI:
        return _with_prefix(value)
    if notation in (HALVES, RECIPROCAL):
        return _as_fraction(value, notation)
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


def _with_prefix(value: Fraction) -> str:
    power = int(f"{float(value):.11e}".partition("e")[2]) // 3 * 3
    prefix = next((letter for letter, own in SI_PREFIXES.items() if own == power), None)
    if prefix is None:
        return _decimal(value, "auto")
    return f"{_decimal(value / Fraction(10) ** power, 'plain')}{_NARROW_SPACE}{prefix}"


def _as_fraction(value: Fraction, notation: str) -> str:
    """A value that is no plain fraction stays a decimal."""
    divisor = divisor_of(value)
    one_over = divisor and f"1/{_decimal(divisor, 'plain')}"
    common = as_common_fraction(value) if notation == HALVES or abs(value) < 1 else None
    if notation == HALVES:
        return common or (one_over if divisor and divisor.denominator == 1 else None) or _decimal(value, "auto")
    return one_over or common or _decimal(value, "auto")


def _degrees(value: Fraction) -> str:
    whole_minutes, seconds = divmod(round(abs(value) * 3600, _SECOND_DECIMALS), 60)
    degrees, minutes = divmod(whole_minutes, 60)
    text = f"{degrees}°" if degrees or not (minutes or seconds) else ""
    if minutes or (seconds and text):
        text += f"{minutes:02}′" if text else f"{minutes}′"
    if seconds:
        text += ("0" if text and seconds < 10 else "") + f"{float(seconds):g}″"
    return "-" + text if value < 0 else text
