"""Rohrer's chart as a page offers it: a height difference, with its two small terms taken in the dividers."""

from collections.abc import Callable

from nomograms.charts.page_fields import MOST_FACTOR, angle_field, length_field
from nomograms.charts.page_steps import with_dividers
from nomograms.charts.rohrer.example import Example
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.charts.rohrer.page_reader import HEIGHT_M, SIDE_M, ZENITH_DEG, PageReader
from nomograms.charts.rohrer.task import NEGLIGIBLE_M
from nomograms.claims.instruments.arithmetic import tangent
from nomograms.claims.instruments.procedure import Field, Instruments, Move, Procedure, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import Operand, field, where
from nomograms.claims.instruments.wording import Reading, only_if
from nomograms.geodesy.grids import GAUSS
from nomograms.language import number, say

_LEVEL_DEG = 90


def instruments(sheet: MeasuredSheet) -> Instruments:
    marks = Marks(Laws.of(sheet.settings, sheet.scale_factor))
    reader = PageReader(sheet, marks)
    words = reader.words
    correction = _with_second_order(reader, _at_any_height(reader, reader.side_correction))
    curvature = _at_any_height(reader, lambda height_m: reader.curvature_term(height_m, ZENITH_DEG))
    level_m = _at_any_height(
        reader, lambda height_m: reader.curvature_term(height_m, 0 * ZENITH_DEG + _LEVEL_DEG)
    ).value

    true_side_m = SIDE_M + correction.value
    cotangent = tangent(_LEVEL_DEG - ZENITH_DEG)
    slope_m = true_side_m * cotangent
    stands_m = field("instrument") - field("target")
    side, slope = words.number(true_side_m, 3), words.number(slope_m, 3)
    total = words.sum(slope_m, curvature.value, field("instrument"), -field("target"), decimals=3)
    moves = [
        *_from_easting(reader),
        *correction.moves,
        *curvature.moves,
        Move(words.sentence(say("With S = {side} m, compute S cot z = {slope} m.", side=side, slope=slope))),
        Move(words.sentence(f"ΔH = S cot z + q s² / sin² z + J − V: {total} m."), focus=sheet.corners),
    ]
    results = [
        Result("side_correction", say("from the diagram"), "m", correction.value, 4, "S − s"),
        Result("slope_term", say("computed"), "m", slope_m, 3, "S cot z"),
        Result("curvature_term", say("from scale I"), "m", curvature.value, 4, "q s² / sin² z"),
        Result("height_difference", say("height difference"), "m", slope_m + curvature.value + stands_m, 3, "ΔH"),
        Result(
            "simple", say("for comparison"), "m", SIDE_M * cotangent + level_m + stands_m, 3, "s cot z + q s² + J − V"
        ),
    ]
    procedure = Procedure(say("Trigonometric height difference"), _fields(reader), moves, results)
    return Instruments([procedure], for_step=with_dividers(sheet, {marks.dividers.name: reader.dividers.carrying}))


def _fields(reader: PageReader) -> list[Field]:
    marks, laws = reader.marks, reader.marks.laws
    example = Example.fitting(marks)
    steepest_deg = laws.degrees(marks.look.zenith_low)
    meridian_km, most_km = reader.meridian_km, marks.look.ordinate_high_km
    ordinate = say("mean easting") if meridian_km else say("distance from the central meridian")
    return [
        length_field("s", say("side in the grid"), "m", example.side_m, 1, MOST_FACTOR * 1000 * laws.s_max_km),
        angle_field(
            "zenith", say("zenith distance"), laws.angles, example.zenith_deg, steepest_deg, 180 - steepest_deg, "z"
        ),
        length_field("height", say("mean height"), "m", example.height_m, -marks.height_max_m, marks.height_max_m, "H"),
        length_field(
            "ordinate",
            ordinate,
            "km",
            meridian_km + example.ordinate_km,
            meridian_km - most_km,
            meridian_km + most_km,
            "y",
        ),
        length_field("instrument", say("height of the instrument"), "m", example.instrument_m, symbol="J"),
        length_field("target", say("height of the target"), "m", example.target_m, symbol="V"),
    ]


def _from_easting(reader: PageReader) -> list[Move]:
    if not reader.meridian_km:
        return []
    text = say(
        "The easting {easting} km lies y = {y} km from the central meridian at {meridian} km.",
        easting=reader.words.given(field("ordinate")),
        y=reader.words.given(reader.y_km),
        meridian=number(reader.meridian_km, ".12g"),
    )
    return [Move(reader.words.sentence(text))]


def _at_any_height(reader: PageReader, read: Callable[[Operand], Reading]) -> Reading:
    """The chart has no H below sea level. Both its terms are linear in H, so two readings stand in for one."""
    words, is_below = reader.words, HEIGHT_M < 0
    at_sea_level, above = read(0), read(abs(HEIGHT_M))
    both = words.sum(2 * at_sea_level.value, -above.value, decimals=4)
    moves = [
        Move(say("H is below sea level. So read twice: for H = 0, then for H without its sign."), is_needed=is_below),
        *only_if(is_below, at_sea_level.moves),
        *above.moves,
        Move(
            words.sentence(say("Take twice the first reading less the second: {sum} m.", sum=both)), is_needed=is_below
        ),
    ]
    return Reading(where(is_below, 2 * at_sea_level.value - above.value, above.value), moves)


def _with_second_order(reader: PageReader, correction: Reading) -> Reading:
    """The diagram takes a difference for a quotient, which costs millimetres high up at the edge of a UTM zone."""
    laws, words = reader.marks.laws, reader.words
    if laws.grid == GAUSS:
        return correction
    term_m = -SIDE_M * HEIGHT_M * (1000 * reader.y_km) ** 2 / (2 * laws.radius_m**3)
    counts = abs(term_m) >= NEGLIGIBLE_M
    total = words.sum(correction.value, term_m, decimals=3)
    text = say("So far from the meridian, take off s H y²/2r³ too: S − s = {sum} m.", sum=total)
    moves = [*correction.moves, Move(words.sentence(text), is_needed=counts)]
    return Reading(correction.value + where(counts, term_m, 0), moves)
