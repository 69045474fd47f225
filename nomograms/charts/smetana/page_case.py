"""An intersection on a page, arranged for the rule as `geodesy.intersection.Arrangement` does it, but in terms."""

from nomograms.claims.instruments.arithmetic import (
    arctangent_deg,
    cosine,
    equal,
    sign,
    sine,
    tangent,
    whole,
)
from nomograms.claims.instruments.terms import Operand, Term, before, clamped, field, where
from nomograms.geodesy.intersection import SETTING_ERROR

BEST, FIRST_CHOICE, SECOND_CHOICE = 0, 1, 2  # of the fields station (a, b) and form (tan, cot)
NORTH_M = field("xb") - field("xa")
EAST_M = field("yb") - field("ya")
_ON_AXIS = 1e-11  # a tangent that is smaller counts as 0, and one over its reciprocal as infinite
_LEAST_TANGENT = 1e-15  # keeps every quotient finite
_UNUSABLE = 1e9  # the error of an arrangement that breaks down or was not chosen
_TIE = 1e12  # errors that agree to 12 decimals are equal, and the earlier arrangement wins


def is_zero(tangent: Term) -> Term:
    return abs(tangent) < _ON_AXIS


def is_infinite(tangent: Term) -> Term:
    return abs(tangent) > 1 / _ON_AXIS


class Case:
    """The cotangent form is the tangent form with x and y exchanged."""

    def __init__(self, from_b: Operand, is_cotangent: Operand) -> None:
        self.from_b = from_b
        self.is_cotangent = is_cotangent
        self.x1_m = where(from_b, field("xb"), field("xa"))
        self.y1_m = where(from_b, field("yb"), field("ya"))
        self.north_m = where(from_b, -NORTH_M, NORTH_M)  # from station 1 to station 2
        self.east_m = where(from_b, -EAST_M, EAST_M)
        self.base_m, self.other_m = self.exchanged(self.east_m, self.north_m)
        self.first_deg = where(from_b, field("rb"), field("ra"))
        self.second_deg = where(from_b, field("ra"), field("rb"))
        self.base = self._tangent(arctangent_deg(EAST_M, NORTH_M))
        self.first = self._tangent(self.first_deg)
        self.second = self._tangent(self.second_deg)

    @classmethod
    def best(cls) -> "Case":
        """The one with the least error among those that the fields station and form allow."""
        least: Operand = 2 * _UNUSABLE * _TIE
        from_b: Operand = False
        is_cotangent: Operand = False
        for form in (FIRST_CHOICE, SECOND_CHOICE):
            for station in (FIRST_CHOICE, SECOND_CHOICE):
                case = cls(station == SECOND_CHOICE, form == SECOND_CHOICE)
                error = whole(case.relative_errors()[0] * _TIE)
                wins = _allows("station", station) & _allows("form", form) & (error < least)
                least = where(wins, error, least)
                from_b = where(wins, case.from_b, from_b)
                is_cotangent = where(wins, case.is_cotangent, is_cotangent)
        return cls(from_b, is_cotangent)

    def exchanged(self, first: Operand, second: Operand) -> tuple[Term, Term]:
        """The two as they are for the tangent form, and the other way round for the cotangent form."""
        return where(self.is_cotangent, second, first), where(self.is_cotangent, first, second)

    def relative_errors(self) -> tuple[Term, Term]:
        """M of the first and the second difference."""
        a, b = (q / (1 - q) for q in (self.second / self.base, self.second / self.first))
        squared = 3 * a**2 + 3 * b**2 - 2 * a * b + 4
        breaks_down = is_infinite(self.second) | is_zero(self.base) | is_zero(self.first) | ~(squared < _UNUSABLE)
        return (
            where(breaks_down, _UNUSABLE, SETTING_ERROR * squared**0.5),
            where(breaks_down, _UNUSABLE, SETTING_ERROR * (squared + 1) ** 0.5),
        )

    def acute_deg(self, tangent: Term) -> Term:
        """From the x axis."""
        angle_deg = arctangent_deg(abs(tangent))
        return where(self.is_cotangent, 90 - angle_deg, angle_deg)

    # What a drag sets. It also fixes the arrangement, which else could change under the hand.

    def with_base(self, base_m: Term, other_m: Term) -> dict[str, Operand]:
        """Station B moves, so that the two differences from station 1 to station 2 become these."""
        east_m, north_m = (before(where(self.from_b, -1, 1)) * each for each in self._were_exchanged(base_m, other_m))
        return self._fixed() | {"xb": field("xa") + north_m, "yb": field("ya") + east_m}

    def with_first(self, tangent: Term) -> dict[str, Operand]:
        return self._with_bearing(self.from_b, self.first_deg, tangent)

    def with_second(self, tangent: Term) -> dict[str, Operand]:
        return self._with_bearing(~self.from_b, self.second_deg, tangent)

    def _with_bearing(self, is_from_b: Term, bearing_deg: Term, tangent: Term) -> dict[str, Operand]:
        """Of the two bearings with this tangent, the one next to the old one."""
        angle_deg = arctangent_deg(*self._were_exchanged(tangent, 1))
        turned_deg = (before(bearing_deg) + (angle_deg - before(bearing_deg) + 90) % 180 - 90) % 360
        unchanged = float("nan")
        return self._fixed() | {
            "ra": where(before(is_from_b), unchanged, turned_deg),
            "rb": where(before(is_from_b), turned_deg, unchanged),
        }

    def _were_exchanged(self, first: Operand, second: Operand) -> tuple[Term, Term]:
        was_cotangent = before(self.is_cotangent)
        return where(was_cotangent, second, first), where(was_cotangent, first, second)

    def _fixed(self) -> dict[str, Operand]:
        return {
            "station": before(where(self.from_b, SECOND_CHOICE, FIRST_CHOICE)),
            "form": before(where(self.is_cotangent, SECOND_CHOICE, FIRST_CHOICE)),
        }

    def _tangent(self, bearing_deg: Term) -> Term:
        value = tangent(where(self.is_cotangent, 90 - bearing_deg, bearing_deg))
        return where(is_zero(value) | is_infinite(value), 1, sign(value)) * clamped(
            abs(value), _LEAST_TANGENT, 1 / _LEAST_TANGENT
        )


def ray_lengths_m() -> tuple[Term, Term]:
    """From A and from B to where the rays cross."""
    ra, rb = field("ra"), field("rb")
    from_a_m, from_b_m = ((NORTH_M * sine(other) - EAST_M * cosine(other)) / sine(rb - ra) for other in (rb, ra))
    return from_a_m, from_b_m


def _allows(name: str, choice: int) -> Term:
    return equal(field(name), BEST) | equal(field(name), choice)
