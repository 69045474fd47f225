"""Smetana's rule as a page offers it: put together, with an intersection to work on it."""

from nomograms.charts.page_fields import angle_field, length_field
from nomograms.charts.smetana.example import example_in
from nomograms.charts.smetana.page_case import BEST, EAST_M, FIRST_CHOICE, NORTH_M, SECOND_CHOICE, Case, ray_lengths_m
from nomograms.charts.smetana.page_rule import FoldedRule
from nomograms.charts.smetana.page_steps import Steps
from nomograms.charts.smetana.task import WORST_ERROR
from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.arithmetic import equal, hypot, sine
from nomograms.claims.instruments.procedure import Field, Instruments, Procedure, Refusal, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import field
from nomograms.language import number, say

_NEGLIGIBLE = 1e-9  # of a sine, or as a share of the base
_MOST_BEARING_DEG = 720


def instruments(sheet: MeasuredSheet) -> Instruments:
    tracks = Tracks(sheet.settings["angles"] == "gon", sheet.scale_factor)
    folded = FoldedRule(sheet, tracks)
    case = Case.best()
    steps = Steps(folded, case)
    first_error, second_error = case.relative_errors()
    point_error_m = hypot(first_error * steps.first_m, second_error * steps.second_m)
    results = [
        Result("x", say("northing of S"), "m", case.x1_m + steps.north_m, 4),
        Result("y", say("easting of S"), "m", case.y1_m + steps.east_m, 4),
        Result("expected_error", say("mean error of S by hand"), "m", point_error_m, 3, "M"),
        Result("relative_error", say("that of the first difference"), "%", 100 * first_error, 3, "M₁"),
    ]
    remark = say("Steps 3 to 13 are Smetana's eleven settings. Drag the slide or a cursor to change what it is set to.")
    procedure = Procedure(
        say("Intersection"), _fields(tracks.angles), steps.moves, results, _refusals(case), remark=remark
    )
    legend = say(
        "Smetana's eleven settings find 1 − q₁ and 1 − q₂, with q₁ = tan R₂ₛ / tan R₁₂ and q₂ = tan R₂ₛ / tan R₁ₛ, "
        "then Δy₁ₛ = Δy₁₂ (1 − q₁) / (1 − q₂), and last Δx₁ₛ = Δy₁ₛ / tan R₁ₛ. N and tan are on the body, and the rows "
        "n, 1 − n and 1 + n on the slide, whose end ticks are its indices. Small values stand above, large ones below."
    )
    return folded.rule.instruments([procedure], legend)


def _fields(angles: AngleUnit) -> list[Field]:
    example = example_in(angles)
    fields = []
    for name, x_m, y_m in (("A", example.x1, example.y1), ("B", example.x2, example.y2)):
        fields.append(length_field(f"x{name.lower()}", say("northing of {name}", name=name), "m", x_m))
        fields.append(length_field(f"y{name.lower()}", say("easting of {name}", name=name), "m", y_m))
    for name, bearing_deg in (("A", example.first_deg), ("B", example.second_deg)):
        label = say("bearing {name} to S", name=name)
        fields.append(
            angle_field(f"r{name.lower()}", label, angles, bearing_deg, -_MOST_BEARING_DEG, _MOST_BEARING_DEG)
        )
    for name, label, first, second in (
        ("station", say("as station 1"), "a", "b"),
        ("form", say("of the formula"), "tan", "cot"),
    ):
        named = {say("best"): BEST, first: FIRST_CHOICE, second: SECOND_CHOICE}
        fields.append(Field(name, label, "", BEST, named=named, is_choice=True))
    return fields


def _refusals(case: Case) -> list[Refusal]:
    base_m = hypot(NORTH_M, EAST_M)
    behind = [
        Refusal(
            length_m <= _NEGLIGIBLE * base_m,
            say("The rays meet at or behind station {name}. Check its bearing.", name=name),
        )
        for name, length_m in zip("AB", ray_lengths_m(), strict=True)
    ]
    errs = say("The rule would err by more than {percent} %.", percent=number(100 * WORST_ERROR))
    is_poor = case.relative_errors()[0] > WORST_ERROR
    is_best = equal(field("station"), BEST) & equal(field("form"), BEST)
    return [
        Refusal(equal(base_m, 0), say("A and B are the same point. Check their coordinates.")),
        Refusal(abs(sine(field("rb") - field("ra"))) < _NEGLIGIBLE, say("The two rays are parallel and never meet.")),
        *behind,
        Refusal(is_poor & is_best, f"{errs} {say('The rays meet too flatly: use another station.')}"),
        Refusal(is_poor, f"{errs} {say('Choose the best station and form.')}"),
    ]
