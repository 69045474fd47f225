"""The words on the kit: all that is needed to work any intersection, and the example in the same steps."""

from functools import partial

import numpy as np

from nomograms.charts.smetana.example import example_in
from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, heading
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.tabular import table_block
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, Lettering, Text
from nomograms.language import number, say


def instructions(tracks: Tracks) -> list[Note]:
    return [_triangle(), _scales(tracks.angles), _how_to(), _example(tracks), _special_cases(tracks)]


def _triangle() -> Note:
    text = say("Given: x₁, y₁, x₂, y₂, R₁ₛ and R₂ₛ. R₁₂ is the bearing from 1 to 2.")
    return Note(say("The triangle"), [text], key=_key, runs_on=True)


def _scales(angles: AngleUnit) -> Note:
    text = say(
        "N and tan are on the body; the rows n, 1 − n and 1 + n are on the slide, whose end ticks are the left and "
        "the right index. Each scale has its small values above (upper body, upper half of the slide) and its large "
        "ones below. Set numbers without their signs, and each bearing R as its acute angle:"
    )
    return Note(say("The scales"), [text], key=partial(_quadrants, angles), runs_on=True)


def _quadrants(angles: AngleUnit, height_mm: float) -> Drawing:
    zero, right, half, three_quarters, full = (angles.round_text(90.0 * index) for index in range(5))
    rows = [
        ("R", say("acute"), "tan", "Δx", "Δy"),
        (f"{zero} … {right}", "R", "+", "+", "+"),
        (f"{right} … {half}", f"{half} − R", "−", "−", "+"),
        (f"{half} … {three_quarters}", f"R − {half}", "+", "−", "−"),
        (f"{three_quarters} … {full}", f"{full} − R", "−", "+", "−"),
    ]
    return table_block([(row[0].replace(" gon …", " …"), *row[1:]) for row in rows], max(1.8, 0.9 * height_mm))


def _how_to() -> Note:
    steps = numbered(
        say(
            "Work out Δy₁₂ = y₂ − y₁ and Δx₁₂ = x₂ − x₁. If their signs are alike, tan R₁₂ is positive, else negative. "
            "The table gives the acute angles of R₁ₛ and R₂ₛ, and the signs of their tangents."
        ),
        say(
            "Divide both differences by the same power of ten, to under 100. Set cursor 1 to Δy₁₂ on N, and bring "
            "Δx₁₂ in row n under it. At the index that is within the body read R₁₂ on tan: above if Δy₁₂ is the "
            "smaller, else below."
        ),
        say(
            "Set an index to R₁₂ of step 2 on tan: the left one if R₂ₛ's tick lies to the right of R₁₂'s, on either "
            "body, else the right one. It may stand there already."
        ),
        say("Set cursor 1 to station 2's R₂ₛ on tan."),
        say(
            "Read 1 − q₁ at cursor 1. Use the slide's upper half if the acute R₂ₛ is smaller than the angle at the "
            "index, else its lower half. If their tangents' signs are alike, use row 1 − n, else row 1 + n."
        ),
        say("Set cursor 2 to the digits of 1 − q₁ on N, at either of their two places."),
        say("Set an index to station 1's R₁ₛ, as in step 3."),
        say("Under cursor 1 read 1 − q₂, as in step 5."),
        say(
            "Find the digits of 1 − q₂ in the black row n, and bring them under cursor 2. They stand at two places "
            "along the slide: take the one that draws it out less."
        ),
        say("Set cursor 1 to the digits of Δy₁₂ in row n, at a place within the body."),
        say("Under it read the digits of Δy₁ₛ on N. For the decimal point, estimate Δy₁₂ (1 − q₁) / (1 − q₂)."),
        say(
            "Do not move cursor 1. Set an index to station 1's R₁ₛ on tan, choosing the one that keeps row n under the "
            "cursor."
        ),
        say(
            "Under cursor 1 read the digits of Δx₁ₛ in row n. For the decimal point, estimate Δy₁ₛ / tan R₁ₛ; "
            "this tangent stands on N, in line with R₁ₛ on the same body."
        ),
        say("Give Δx₁ₛ and Δy₁ₛ the signs that the table has for R₁ₛ. Then xₛ = x₁ + Δx₁ₛ and yₛ = y₁ + Δy₁ₛ."),
    )
    return Note(say("How to use it"), steps, runs_on=True)


def _special_cases(tracks: Tracks) -> Note:
    axes = {"zero": tracks.angles.round_text(0), "right": tracks.angles.round_text(90)}
    paragraphs = [
        say("If 1 − q₁ or 1 − q₂ lies between −0.5 and 0.5, the result is less sure: try the stations exchanged."),
        say(
            "Steps 5 and 8: if R₂ₛ is above and the right index is set below, read n above and take q = n / 100. If "
            "R₂ₛ is below and the left index is set above, read n below: q = 100 n. "
            "Then work out 1 − q for like signs, else 1 + q."
        ),
        say(
            "If R₂ₛ is {zero} or the angle for the index is {right}, then q = 0. Beyond the ends of tan, set the "
            "digits of the angle's tangent on N, read the digits of q in row n, and estimate its decimal point.",
            **axes,
        ),
        say(
            "If R₂ₛ is {right}, or R₁₂ or R₁ₛ is {zero}, use cot for tan and exchange x with y in steps 2 to 13. "
            "In step 5, “smaller” then becomes “larger”.",
            **axes,
        ),
        say(
            "sin and cos give an angle's sine or cosine on N above, as for the side Δy₁ₛ / sin R₁ₛ. No step needs them."
        ),
    ]
    return Note(say("Special cases"), paragraphs, runs_on=True)


def in_short(tracks: Tracks) -> list[Note]:
    """The same steps for a small sheet, without the special cases."""
    right, half, three_quarters, full = (tracks.angles.round_text(90.0 * index) for index in range(1, 5))
    quadrants = {"right": right, "half": half, "three_quarters": three_quarters, "full": full}
    steps: list[Paragraph] = [
        (
            "1.",
            say(
                "Δy₁₂ = y₂ − y₁; Δx₁₂ = x₂ − x₁. Set no signs, and bearings as acute angles from the x axis. tan is "
                "negative from {right} to {half} and from {three_quarters} to {full}.",
                **quadrants,
            ),
        ),
        (
            "2.",
            say(
                "Scale both alike to under 100. Bring Δx₁₂ in row n in line with Δy₁₂ on N. An index shows R₁₂ on tan, "
                "above if Δy₁₂ is the smaller. Its tan has the sign of Δy₁₂ / Δx₁₂."
            ),
        ),
        (
            "3–5.",
            say(
                "Cursor 1 to R₂ₛ on tan; to R₁₂ the index that keeps row n under it. Read 1 − q₁ there: "
                "above if R₂ₛ is "
                "the smaller angle, else below; in the row for the two tangents' signs."
            ),
        ),
        ("6–8.", say("Cursor 2 to these digits on N. Index to R₁ₛ; read 1 − q₂ likewise.")),
        (
            "9–11.",
            say("Bring these digits in the black row n under cursor 2. Cursor 1 to Δy₁₂ in row n; read Δy₁ₛ on N."),
        ),
        ("12–13.", say("Index to R₁ₛ; read Δx₁ₛ in row n. Estimate both decimal points by the formulas.")),
        (
            "14.",
            say(
                "Δy₁ₛ is negative for R₁ₛ over {half}, Δx₁ₛ from {right} to {three_quarters}. Add both to station 1.",
                **quadrants,
            ),
        ),
        say("sin, cos and cot are not needed here. The further pages of the PDF explain them, and the special cases."),
    ]
    figures = _example_figures(tracks)
    readings = "R₁₂ = {base}; 1 − q₁ = {upper}; 1 − q₂ = {lower}; {results}".format(**figures)
    example = Note(say("Example"), [figures["given"], readings], runs_on=True)
    return [Note(say("How to use it"), steps, key=_key, runs_on=True), example]


def _example(tracks: Tracks) -> Note:
    figures = _example_figures(tracks)
    steps: list[Paragraph] = [
        (
            "1.",
            say(
                "Δy₁₂ = {dy} m and Δx₁₂ = {dx} m, so tan R₁₂ is negative. "
                "R₁ₛ is set as {first} (tan negative), R₂ₛ as {second} (positive).",
                **figures,
            ),
        ),
        ("2.", say("The left index shows R₁₂ = {base} below.", **figures)),
        ("3–5.", say("Left index on {base}, cursor 1 on {second}: above in row 1 + n, 1 − q₁ = {upper}.", **figures)),
        ("6–8.", say("Cursor 2 on {upper}, left index on {first}: likewise 1 − q₂ = {lower}.", **figures)),
        ("9–11.", say("{lower} in row n under cursor 2, cursor 1 on {dy}: N shows {east}.", **figures)),
        ("12–13.", say("Left index on {first}, whose tangent is {tangent}: row n shows {north}.", **figures)),
        ("14.", figures["results"]),
    ]
    return Note(say("Example"), [figures["given"], *steps], runs_on=True)


def _example_figures(tracks: Tracks) -> dict[str, str]:
    """The example's numbers as the sheet prints them, marked for the verifier."""
    example = example_in(tracks.angles)
    values = example.values(tracks.angles) | example.coordinates

    def stated(name: str, pattern: str = ".2f") -> str:
        return checked(f"example.{name}", number(values[name], pattern))

    def acute(name: str) -> str:
        angle_deg = values[f"acute {name}"] / tracks.angles.of_degrees(1.0)
        return checked(f"example.acute {name}", tracks.angle_text(angle_deg))

    given = [f"{name} = {stated(name)} m" for name in example.coordinates]
    for name, bearing_deg in (("R₁ₛ", example.first_deg), ("R₂ₛ", example.second_deg)):
        given.append(f"{name} = {checked(f'example.{name}', tracks.angle_text(bearing_deg))}")
    results = {"Δx₁ₛ": "+.2f", "Δy₁ₛ": "+.2f", "xₛ": ".2f", "yₛ": ".2f"}
    return {
        "given": "; ".join(given) + ".",
        "dy": stated("Δy₁₂"),
        "dx": stated("Δx₁₂"),
        "base": acute("R₁₂"),
        "first": acute("R₁ₛ"),
        "second": acute("R₂ₛ"),
        "upper": stated("1 − q₁", ".3f"),
        "lower": stated("1 − q₂", ".3f"),
        "east": stated("size of Δy₁ₛ"),
        "north": stated("size of Δx₁ₛ"),
        "tangent": stated("tan R₁ₛ"),
        "results": "; ".join(f"{name} = {stated(name, pattern)} m" for name, pattern in results.items()) + ".",
    }


def _key(height_mm: float) -> Drawing:
    """A triangle with its three bearings, each turned clockwise from x."""
    key = Drawing()
    letters = Lettering(height_mm, Ink.NOTE)
    first, second, new = height_mm * floats([(0, 0), (19, -2.5), (25, 4)])
    key.line(first, second, NOTE_HEAVY)
    key.lines([(first, new), (second, new)], EXAMPLE)
    for station, target, radius, name in (
        (first, new, 1.8, "R₁ₛ"),
        (first, second, 5.0, "R₁₂"),
        (second, new, 2.2, "R₂ₛ"),
    ):
        east, north = target - station
        bearing_deg = np.degrees(np.arctan2(east, north))
        key.path(station + radius * height_mm * heading(90 - np.linspace(0, bearing_deg, 16)), NOTE_FINE)
        if station is first:
            key.write(Text.at((radius + 1.4) * height_mm * heading(42), name, letters))
        else:
            key.write(Text.at(station + height_mm * floats([-0.5, 2.6]), name, letters, RIGHT))
    for station, length in ((first, 5.6), (second, 4.2)):
        tip = station + (0, length * height_mm)
        key.line(station, tip, NOTE_FINE)
        key.arrowhead(tip + (0, 1), (0, 1), Ink.NOTE, 1.8)
    key.write(
        Text.at(first - (1.2, 0), "1", letters, RIGHT),
        Text.at(second + (2.2, 0), "2", letters, LEFT),
        Text.at(new + (1.2, 0), "S", letters, LEFT),
        Text.at(first + (-1.2, 5 * height_mm), "x", letters, RIGHT, BASELINE),
    )
    return key
