"""The notes on Rohrer's sheet. words.py checks the numbers that are marked here."""

import math
from collections.abc import Sequence

from nomograms.charts import dividers
from nomograms.charts.common import angle_text
from nomograms.charts.rohrer.example import Example
from nomograms.charts.rohrer.key import key
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.claims.facts import facts_note, rounded
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.text.checked import checked
from nomograms.language import number, say

FORMULA = "ΔH = S cot z + q s² / sin² z + J − V"
SOURCE = (
    "H. Rohrer, “Die rechnerische Auswertung trigonometrischer Höhenmessungen”, "
    "Österreichische Zeitschrift für Vermessungswesen 27 (1929)."
)
HAND_ERROR_MM = 0.22  # of the length read, from five settings of 0.1 mm
_STANDS = ((0.0, 0.04), (0.0, 0.0), (0.5, 0.0), (1.0, 0.0))


def plate(example: Example, figure: Drawing, insets: Sequence[Drawing]) -> Plate:
    purpose = say(
        "The height difference ΔH from station to target, for the zenith distance z. s is the side's length in the "
        "grid, S its true length at its mean height H, and y its mean distance from the central meridian. J and V "
        "are the heights of instrument and target above the ground."
    )
    marks = example.marks
    notes = [*_how_to(marks.laws), _example(example), _special_cases(marks.laws), _facts(marks)]
    return Plate(say("Rohrer's computing chart"), FORMULA, purpose, figure, notes, insets, _STANDS)


def _how_to(laws: Laws) -> list[Note]:
    """The steps are numbered through, as the example refers to them."""
    for_y = say(
        "Find y on BC by the numerals on the right. It has no ray: lay a straightedge from A to y, and mark where "
        "that crosses the upright."
    )
    in_diagram = [
        say("Find s on AB. Its upright runs straight up from there."),
        say(
            "Find H on BC by the numerals on the left. Mark where its ray, or a straightedge from A to H, crosses "
            "the upright."
        ),
        _from_easting(laws) + for_y,
        say("Set the dividers from mark to mark.") + " " + dividers.how_to_read(),
        say("That is S − s: positive if the mark for H is the higher one, else negative. Add it to s to get S."),
    ]
    on_scales = [
        say(
            "On scale II, put one point of the dividers on z and the other on H, which is in km here. Near its "
            "right end a rough setting of z is enough."
        ),
        say(
            "Carry them, without turning them, to the half of scale I that holds both points. Put the z point "
            "on s, or straight under log s. At the other point read q s² / sin² z, below the line."
        ),
        say("Compute S cot z with tables or a calculator, and add up {formula}.", formula=FORMULA),
    ]
    steps = numbered(*in_diagram, *on_scales)
    return [
        Note(say("First, the diagram: S"), steps[: len(in_diagram)]),
        Note(say("Then scales II and I: ΔH"), steps[len(in_diagram) :]),
    ]


def _from_easting(laws: Laws) -> str:
    if not laws.grid.false_easting_m:
        return ""
    meridian_km = checked("constants.meridian", number(laws.grid.false_easting_m / 1000, ".12g"))
    return (
        say("y is the difference between the mean easting and {meridian} km, without its sign.", meridian=meridian_km)
        + " "
    )


def _special_cases(laws: Laws) -> Note:
    paragraphs = [
        say(
            "s under {shortest} m: use 10 × s. Then divide S − s by 10, and q s² / sin² z by 100.",
            shortest=checked("size.shortest", number(100 * laws.s_max_km)),
        ),
        say(
            "s over {longest} km: use s/2. Then multiply S − s by 2, and q s² / sin² z by 4.",
            longest=checked("size.longest", number(laws.s_max_km)),
        ),
        say(
            "H below sea level: read both terms for H = 0, then for H without its sign. Take twice the first reading "
            "less the second."
        ),
    ]
    return Note(say("Off the scales"), paragraphs, on_right=True)


def _stated(name: str, value: float, pattern: str = ".12g") -> str:
    return checked(f"example.{name}", number(value, pattern))


def _example(example: Example) -> Note:
    laws = example.marks.laws
    places = f"z.{example.decimals}f"
    zenith = laws.angles.text(example.zenith_deg, 0 if laws.angles.in_gon else 1)
    side = _stated("s", example.side_m)
    instrument = _stated("J", example.instrument_m)
    target = _stated("V", example.target_m)
    ordinate = f"y = {_stated('y', example.ordinate_km)} km"
    if laws.grid.false_easting_m:
        easting_km = laws.grid.false_easting_m / 1000 + example.ordinate_km
        ordinate = say("easting {easting} km, so {ordinate}", easting=_stated("easting", easting_km), ordinate=ordinate)
    given = (
        f"s = {side} m; z = {checked('example.z', zenith)}; H = {_stated('H', example.height_m)} m; {ordinate}; "
        f"J = {instrument} m; V = {target} m."
    )
    in_diagram = say(
        "The thick line in the diagram runs from mark to mark. On the scale for dividers it reads {read}.",
        read=example.on_dividers.sum_text(example.decimals),
    )
    which = say("The mark for H is the higher") if example.correction_m >= 0 else say("The mark for H is the lower")
    correction = _stated("correction", example.correction_m, f"+{places}")
    true_side = _stated("S", example.side_m + example.correction_m, places)
    curvature = _stated("curvature", example.curvature_m, places)
    on_scales = say("The thick line on scale II, carried to s on scale I, ends at {curvature} m.", curvature=curvature)
    # The sum is that of the terms as they are printed.
    terms_m = [round(term, example.decimals) for term in (example.slope_m, example.curvature_m)]
    total = _stated("ΔH", sum(terms_m) + example.instrument_m - example.target_m, places)
    slope = _stated("slope", example.slope_m, places)
    paragraphs: list[Paragraph] = [
        given,
        ("1–4", in_diagram),
        ("5", f"{which}: S − s = {correction} m; S = {true_side} m."),
        ("6, 7", on_scales),
        ("8", f"S cot z = {slope} m; ΔH = {slope} + {curvature} + {instrument} − {target} = {total} m."),
    ]
    return Note(say("Example"), paragraphs, key=key, on_right=True)


def constants(laws: Laws) -> str:
    change = laws.refraction.change_per_100_m
    k = checked("constants.k", number(laws.refraction.at_sea_level, "z.4f"))
    if change:
        size = checked("constants.change", number(abs(change), ".8f").rstrip("0").rstrip(".,"))
        k += f" {'−' if change < 0 else '+'} {size} H / 100 m"
    return say(
        "{ellipsoid} at φ = {latitude}: earth's radius log r = {log}. q = (1 − k) / 2r with the refraction k = {k}.",
        ellipsoid=laws.ellipsoid.title,
        latitude=checked("constants.φ", angle_text(laws.latitude_deg)),
        log=checked("constants.log", number(math.log10(laws.radius_m), ".7f")),
        k=k,
    )


def _diagram(laws: Laws) -> str:
    if laws.grid.central_scale == 1:
        return say("S − s = s (H/r − y²/2r²), for a grid of scale 1 on its central meridian.")
    scale = checked("constants.m₀", number(laws.grid.central_scale, ".12g"))
    lifted = say("the rays for H") if laws.grid.central_scale < 1 else say("the scale of y")
    return say(
        "S − s = s (H/r − y²/2r² + 1 − m₀). The grid's central scale m₀ = {scale} needs no step of its own: it is "
        "built in by raising {lifted}.",
        scale=scale,
        lifted=lifted,
    )


def _facts(marks: Marks) -> Note:
    laws = marks.laws
    by_hand = say(
        "{correction} m on the diagram and {term} % on the scales",
        correction=checked("accuracy.correction", rounded(HAND_ERROR_MM / marks.look.mm_per_m + marks.neglected_m)),
        term=checked("accuracy.percent", rounded(100 * math.log(10) * HAND_ERROR_MM / (laws.decade_mm / 2))),
    )
    modulus = f"1 m = {checked('size.mm', number(marks.look.mm_per_m))} mm."
    return facts_note(constants(laws), by_hand, SOURCE, laws.scale, [(say("Diagram"), f"{_diagram(laws)} {modulus}")])
