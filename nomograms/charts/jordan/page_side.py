"""A side on a page, given by its differences or by its bearing and length, and the procedures that start from it."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from nomograms.charts.jordan.common import EXAMPLE, LONGEST_KM, Angles
from nomograms.charts.jordan.task import SHORTEST_M
from nomograms.charts.page_fields import angle_field, length_field
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.arithmetic import arctangent_deg, cosine, floor, hypot, log10, sign, sine, smaller
from nomograms.claims.instruments.procedure import Field, Move, Procedure, Refusal, Result
from nomograms.claims.instruments.terms import Operand, Term, before, field, where
from nomograms.claims.instruments.wording import Wording
from nomograms.language import number, say

BEARING_STEP_ARCSEC = 60
_MOST_BEARING_DEG = 720
_LONGEST_DRAGGED_KM = LONGEST_KM - 0.1  # at 10 km a side would be entered anew as 1 km
_ON_AXIS = 1e-15  # a sine or cosine that is smaller is zero


class Side:
    """As `common.Sides`, but in terms."""

    def __init__(self, is_polar: bool) -> None:
        self._is_polar = is_polar
        if is_polar:
            ratios = cosine(field("bearing")), sine(field("bearing"))
            self.north_m, self.east_m = (where(abs(each) < _ON_AXIS, 0, field("s") * each) for each in ratios)
            self.length_m = field("s")
        else:
            self.north_m, self.east_m = field("dx"), field("dy")
            self.length_m = hypot(self.north_m, self.east_m)
        self.bearing_deg = arctangent_deg(self.east_m, self.north_m) % 360
        self.acute_deg = arctangent_deg(abs(self.east_m), abs(self.north_m))
        self.tenfolds = 10 ** -floor(log10(self.length_m / 1000))
        self.entered_km = self.length_m / 1000 * self.tenfolds

    def with_acute(self, acute_deg: Term) -> dict[str, Operand]:
        """What a handle on a scale of φ sets. The side keeps its quadrant and its length."""
        return self.with_polar(acute_deg, before(self.length_m))

    def with_entered(self, acute_deg: Term, entered_km: Term) -> dict[str, Operand]:
        """What a handle in a net sets. The side keeps its quadrant and its power of ten."""
        return self.with_polar(acute_deg, 1000 * smaller(entered_km, _LONGEST_DRAGGED_KM) / before(self.tenfolds))

    def with_polar(self, acute_deg: Term, length_m: Term) -> dict[str, Operand]:
        north, east = before(sign(self.north_m)) * cosine(acute_deg), before(sign(self.east_m)) * sine(acute_deg)
        if self._is_polar:
            return {"bearing": arctangent_deg(east, north) % 360, "s": length_m}
        return {"dx": length_m * north, "dy": length_m * east}

    def fields(self, angles: AngleUnit) -> list[Field]:
        if self._is_polar:
            bearing_deg = round(float(EXAMPLE.bearing_deg[0]) * 3600) / 3600
            return [
                angle_field("bearing", say("bearing"), angles, bearing_deg, -_MOST_BEARING_DEG, _MOST_BEARING_DEG, "φ"),
                length_field(
                    "s", say("length"), "m", round(1000 * float(EXAMPLE.length_km[0]), 2), SHORTEST_M, symbol="S"
                ),
            ]
        return [
            length_field("dx", say("difference to the north"), "m", float(EXAMPLE.north_m[0]), symbol="Δx"),
            length_field("dy", say("difference to the east"), "m", float(EXAMPLE.east_m[0]), symbol="Δy"),
        ]

    def results(self, angles: AngleUnit) -> list[Result]:
        """What was not given."""
        if self._is_polar:
            return []
        bearing = self.bearing_deg * angles.of_degrees(1.0)
        return [
            Result("bearing", say("bearing"), angles.symbol, bearing, 4, "φ", is_angle=not angles.in_gon),
            Result("s", say("length"), "m", self.length_m, 2, "S"),
        ]


class Sizes(Struct, frozen=True, eq=False):
    """|a| and |b| with their decimal points, and the moves that lead to them."""

    a: Term
    b: Term
    moves: Sequence[Move]
    whole: Operand = None  # the view to return to, if the moves go close up


def procedures(angles: Angles, read: Callable[[Side, Wording], Sizes]) -> list[Procedure]:
    return [
        _procedure(say("From bearing and length"), angles, Side(is_polar=True), read),
        _procedure(say("From the differences Δx and Δy"), angles, Side(is_polar=False), read),
    ]


def _procedure(title: str, angles: Angles, side: Side, read: Callable[[Side, Wording], Sizes]) -> Procedure:
    words = Wording(AngleUnit(angles.in_gon))
    sizes = read(side, words)
    a, b = -sign(side.east_m) * sizes.a, sign(side.north_m) * sizes.b
    start = say(
        "The side has φ = {bearing} and S = {side} km.",
        bearing=words.angle(side.bearing_deg, BEARING_STEP_ARCSEC),
        side=words.figures(side.length_m / 1000),
    )
    signed_a, signed_b = (words.either(each < 0, "−", "+") + words.figures(abs(each)) for each in (a, b))
    end = say("With their signs and decimal points: a = {a}, b = {b} {unit}.", a=signed_a, b=signed_b, unit=angles.unit)
    results = [
        Result("a", say("the bearing's change with x"), angles.unit, a),
        Result("b", say("its change with y"), angles.unit, b),
        Result("xi", say("a for 1 km"), angles.unit, -angles.largest * sine(side.bearing_deg), 3, "ξ"),
        Result("eta", say("b for 1 km"), angles.unit, angles.largest * cosine(side.bearing_deg), 3, "η"),
        *side.results(words.angles),
    ]
    too_short = say(
        "The side has no length, and so no bearing. Give one of at least {least} m.", least=number(SHORTEST_M)
    )
    moves = [Move(words.sentence(start), focus=sizes.whole), *sizes.moves, Move(words.sentence(end), focus=sizes.whole)]
    return Procedure(title, side.fields(words.angles), moves, results, [Refusal(side.length_m < SHORTEST_M, too_short)])
