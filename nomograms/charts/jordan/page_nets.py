"""Franke's and Seyfert's nets as a page offers them."""

from functools import partial

from nomograms.charts.jordan import franke, seyfert
from nomograms.charts.jordan.common import Angles
from nomograms.charts.jordan.page_side import BEARING_STEP_ARCSEC, Side, Sizes, procedures
from nomograms.claims.instruments.kinds import Dividers, Guide, Marker, Straightedge
from nomograms.claims.instruments.procedure import Instruments, Move
from nomograms.claims.instruments.sheet import MeasuredSheet, scale_of
from nomograms.claims.instruments.terms import (
    POINTER,
    direction,
    distance,
    line,
    meet,
    nearest,
    place,
    point,
    read,
)
from nomograms.claims.instruments.transversal import taken
from nomograms.claims.instruments.wording import Reading, Wording
from nomograms.drawing.geometry.plane import intersection, meeting_point, norm, points, span
from nomograms.language import say


def on_franke(sheet: MeasuredSheet) -> Instruments:
    chart = franke.Franke(Angles(sheet.settings["angles"]), sheet.scale_factor)
    return Instruments(procedures(chart.angles, partial(_read_franke, sheet, chart)))


def on_seyfert(sheet: MeasuredSheet) -> Instruments:
    chart = seyfert.Seyfert(Angles(sheet.settings["angles"]), sheet.scale_factor)
    return Instruments(procedures(chart.angles, partial(_read_seyfert, sheet, chart)))


def _read_franke(sheet: MeasuredSheet, chart: franke.Franke, side: Side, words: Wording) -> Sizes:
    per_degree = words.angles.of_degrees(1.0)
    corner = meeting_point(sheet.measured.lines[chart.rays.name].segments)
    circles = sheet.measured.curves[chart.circles.name]
    radii = scale_of(circles.values, points([norm(circle.corners - corner).mean() for circle in circles.curves], 0))
    corner = sheet.at(franke.PART, corner)
    rim = sheet.scale(chart.rim.name)
    on_rim = place(rim, side.acute_deg * per_degree)
    crossing = corner + direction(line(corner, on_rim)) * place(radii, side.entered_km).x
    scales = [sheet.scale(scale.name) for scale in (chart.a, chart.b)]
    a, b = (read(scale, crossing) for scale in scales)
    on_a, on_b = (place(scale, value) for scale, value in zip(scales, (a, b), strict=True))

    towards_pointer = corner + direction(line(corner, POINTER)) * chart.radius_mm
    dragged_deg = nearest(rim, towards_pointer) / per_degree
    dragged_km = nearest(radii, point(distance(corner, POINTER), 0))
    follow = say(
        "Follow the ray for {bearing} in to the circle for {side}.",
        bearing=words.angle(side.bearing_deg, BEARING_STEP_ARCSEC),
        side=words.entered(side.length_m / 1000, side.tenfolds, "km"),
    )
    laid = [
        Straightedge([on_rim, corner], name="ray", sets=side.with_acute(dragged_deg)),
        Marker(on_rim, "φ", name="φ", sets=side.with_acute(dragged_deg)),
        Marker(crossing, "S", name="S", sets=side.with_entered(dragged_deg, dragged_km)),
    ]
    across = say("Follow the grid down to {a} and left to {b}.", a=words.number(a, 2), b=words.number(b, 2))
    followed = [
        Guide([on_a, crossing, on_b], name="grid"),
        Marker(on_a, "|a|", name="a"),
        Marker(on_b, "|b|", name="b"),
    ]
    moves = [Move(words.sentence(follow), laid), Move(words.sentence(across), followed)]
    return Sizes(a * side.tenfolds, b * side.tenfolds, moves)


def _read_seyfert(sheet: MeasuredSheet, chart: seyfert.Seyfert, side: Side, words: Wording) -> Sizes:
    a, b = (_read_pencil(sheet, chart, pencil, side, words) for pencil in chart.pencils)
    return Sizes(a.value * side.tenfolds, b.value * side.tenfolds, [*a.moves, *b.moves])


def _read_pencil(
    sheet: MeasuredSheet, chart: seyfert.Seyfert, pencil: seyfert.Pencil, side: Side, words: Wording
) -> Reading:
    per_degree = words.angles.of_degrees(1.0)
    upright, slanting = (sheet.line(pencil.edges.name, edge) for edge in ("upright", "slanting"))
    apex = intersection(upright, slanting)
    cross_lines = sheet.measured.lines[pencil.cross_lines.name]
    across = sheet.at(seyfert.PART, cross_lines.segments)
    sides = scale_of(cross_lines.values, intersection(across, upright))
    base = sheet.scale(pencil.base.name)
    on_base = place(base, side.acute_deg * per_degree)
    on_upright = place(sides, side.entered_km)
    crossing = meet(line(on_upright, on_upright + span(across[0])), line(apex, on_base))
    ruler = sheet.scale(chart.ruler.name)
    zero = place(ruler, 0)
    end = zero + point(distance(on_upright, crossing), 0)
    size = read(ruler, end)

    dragged_deg = nearest(base, meet(line(apex, POINTER), across[0])) / per_degree
    sets_bearing = side.with_acute(nearest(base, POINTER) / per_degree)
    sets_both = side.with_entered(dragged_deg, nearest(sides, POINTER))
    lay = say(
        "In the triangle |{name}|, lay a straightedge from {bearing} to the top. Mark the level of {side} on it.",
        name=pencil.name,
        bearing=words.angle(side.bearing_deg, BEARING_STEP_ARCSEC),
        side=words.entered(side.length_m / 1000, side.tenfolds, "km"),
    )
    laid = [
        Straightedge([on_base, apex], name=f"ray for {pencil.name}", sets=sets_bearing),
        Marker(on_base, "φ", name=f"φ for {pencil.name}", sets=sets_bearing),
        Marker(crossing, "S", name=f"S for {pencil.name}", sets=sets_both),
    ]
    take = say("Set the dividers from the upright side to the mark.")
    carry = say(
        "From 0 on the scale |a|, |b| they give |{name}| = {size}.", name=pencil.name, size=words.number(size, 2)
    )
    moves = [
        Move(words.sentence(lay), laid),
        Move(take, taken(on_upright, crossing, sets_both, f"taken for {pencil.name}")),
        Move(
            words.sentence(carry),
            [Dividers(zero, end, name="dividers"), Marker(end, f"|{pencil.name}|", name=pencil.name)],
        ),
    ]
    return Reading(size, moves)
