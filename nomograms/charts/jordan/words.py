"""The notes that the three aids share, and what they must say."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from nomograms.charts.jordan.common import EXAMPLE, SIDE, SOURCE, Angles, Sides
from nomograms.claims.facts import error_by_hand, facts_note
from nomograms.claims.words import Said, Statement, Truth
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.pens import NOTE_FINE, Ink
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import BASELINE, LEFT, Lettering, Text
from nomograms.drawing.text.numbers import NUMBER, PrintedNumber
from nomograms.drawing.working import Trace
from nomograms.geodesy.directions import coefficients, rho
from nomograms.language import number, say

# Jordan's side is printed rounded, and the results are those of his own figures.
_SLACK = {"a": 0.005, "b": 0.005, "size of a": 0.005, "size of b": 0.005, "φ": 0.02, "rest": 0.02}


def _values(angles: Angles, sides: Sides) -> dict[str, float]:
    a, b = (float(each[0]) for each in coefficients(sides.north_m, sides.east_m, angles.in_gon))
    bearing = float(angles.of_degrees(sides.bearing_deg)[0])
    length_km = float(sides.length_km[0])
    return {
        "φ": bearing,
        "rest": bearing % angles.right,
        "S": length_km,
        "a": a,
        "b": b,
        "size of a": abs(a),
        "size of b": abs(b),
        "limit": angles.largest / length_km,
    }


def example_figures(angles: Angles) -> dict[str, str]:
    """The numbers of Jordan's example as a sheet prints them, marked for the verifier."""
    values = _values(angles, EXAMPLE)
    figures = {
        "bearing": ("φ", angles.text(EXAMPLE.bearing_deg[0])),
        "rest": ("rest", angles.text(EXAMPLE.bearing_deg[0] % 90)),
        "side": ("S", number(values["S"], ".2f")),
        "dx": ("Δx", number(EXAMPLE.north_m[0], ".0f")),
        "dy": ("Δy", number(EXAMPLE.east_m[0], ".0f")),
        "a": ("a", number(values["a"], "+.2f")),
        "b": ("b", number(values["b"], "+.2f")),
        "size_a": ("size of a", number(values["size of a"], ".2f")),
        "size_b": ("size of b", number(values["size of b"], ".2f")),
        "limit": ("limit", number(values["limit"], ".1f")),
    }
    return {key: checked(f"example.{field}", text) for key, (field, text) in figures.items()}


def example_note(angles: Angles, given: str, steps: Sequence[str]) -> Note:
    """The last step, that of the signs, is added."""
    figures = example_figures(angles)
    signed = f"a = {figures['a']} {angles.unit}; b = {figures['b']} {angles.unit}."
    return Note(say("Example"), [given, *numbered(*steps, signed)])


def how_to_note(steps: Sequence[str], sides_km: Sequence[Fraction]) -> Note:
    """For a net with lines for these values of S. The last step, that of the signs, is added."""
    signs = say("Give a and b the signs that the key shows for φ.")
    tenfolds = say(
        "If S is under 1 km, use 10 × S and multiply a and b by 10. "
        "If it is over 10 km, use S / 10 and divide them by 10."
    )
    runs = groupby(pairwise(sorted(sides_km)), key=lambda pair: pair[1] - pair[0])
    write = SIDE.steps.write
    ranges = (say("{step} (up to {end})", step=write(step), end=write(list(run)[-1][1])) for step, run in runs)
    spacing = say("The lines for S go in steps of {steps} km.", steps="; ".join(ranges))
    return Note(say("How to use it"), [*numbered(*steps, signs), tenfolds, spacing])


def about(angles: Angles, by_hand: str, scale: float) -> Note:
    """`by_hand` starts with a number."""
    origin = say("A reconstruction: Jordan describes this aid in a few words, and all its dimensions are ours.")
    seconds = checked("constants.ρ", number(rho(angles.in_gon), ".0f")) + (" cc" if angles.in_gon else "″")
    return facts_note(f"ρ = {seconds}", checked("accuracy.error", by_hand), f"{origin} {SOURCE}", scale)


def statements(angles: Angles, traces: Callable[[Sides], Mapping[str, Sequence[Trace]]] | None) -> list[Statement]:
    """`traces` gives what a side leaves on a net. A slide rule has none, and states its error in per cent."""

    def example(said: Said) -> Truth:
        given = said.numbers
        if "Δx" in given:
            sides = Sides(floats([given["Δx"]]), floats([given["Δy"]]))
        else:
            sides = Sides.polar(floats([given["φ"] * 90 / angles.right]), floats([1000 * given["S"]]))
        return Truth(_values(angles, sides), _SLACK, traces=traces(sides) if traces else {})

    def accuracy(said: Said) -> Truth:
        return Truth(errors={"error": error_by_hand(said, "a", in_percent=traces is None)})

    found = [
        Statement("example", example),
        Statement("accuracy", accuracy),
        # Format 1 did not state ρ, so a sheet may be without this field.
        Statement("constants", lambda _: Truth({"ρ": rho(angles.in_gon)}), has_fields=False),
    ]
    if traces:
        found.append(Statement("formula", partial(_formula, angles), has_fields=False))
    return found


def _formula(angles: Angles, said: Said) -> Truth:
    # Where the heading is short of room, a fraction is set in one line, with brackets round its numerator.
    pattern = said.alike(rf"a=−\(?({NUMBER})sinφ\)?/S;b=\(?({NUMBER})cosφ\)?/S")
    match = re.search(pattern, re.sub(r"[ {}]", "", said.alike("".join(said.paragraphs))))
    factors = [PrintedNumber.read(text) for text in match.groups()] if match else []
    if factors and all(np.abs(each.value - angles.largest) <= each.last_place / 2 for each in factors):
        return Truth()
    return Truth(faults=[f"the formula should read a = −{angles.largest:.4f} sin φ / S, and b likewise with +cos φ"])


def signs_key(angles: Angles, height_mm: float) -> Drawing:
    key, letters, (across, up) = Drawing(), Lettering(height_mm, Ink.NOTE, width=0.85), height_mm * floats([9.5, 3.8])
    key.lines([((-across, 0), (across, 0)), ((0, -up), (0, up + 1))], NOTE_FINE)
    key.arrowhead((0, up + 2), (0, 1), Ink.NOTE)
    key.arrowhead((across + 1, 0), (1, 0), Ink.NOTE)
    key.write(Text.at((1.2, up + 0.6), "x", letters, LEFT, BASELINE), Text.at((across + 1.8, 0), "y", letters, LEFT))
    for quadrant, (east, north) in enumerate(((1, 1), (1, -1), (-1, -1), (-1, 1))):
        ends = "…".join(angles.bearing.steps.write(Fraction(angles.right * k)) for k in (quadrant, quadrant + 1))
        signs = f"a {'−' if east > 0 else '+'}   b {'+' if north > 0 else '−'}"
        centre = floats([east * across, north * up]) / 2
        key.write(
            Text.at(centre + (0, 0.8 * height_mm), ends, letters),
            Text.at(centre - (0, 0.8 * height_mm), signs, Lettering(height_mm, Ink.NOTE, bold=True)),
        )
    return key
