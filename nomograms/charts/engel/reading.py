"""Single readings on Engel's diagrams, as the steps of a task. Inputs are in metres and may have any sign or size."""

import numpy as np

from nomograms.charts.common import angle_text, entered_text
from nomograms.charts.engel.laws import DiagramOne, DiagramTwo
from nomograms.charts.engel.marks import MarksOne, MarksTwo
from nomograms.charts.engel.procedures import Reader
from nomograms.charts.tenfolds import factor_for
from nomograms.claims.dividers import length_along, read_with_dividers
from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats, floats, intersection, segments
from nomograms.drawing.working import Trace
from nomograms.language import number, say

ONE, TWO = "engel-1", "engel-2"
_PART = "the triangle"


def _reader(context: SolveContext, chart: str) -> Reader:
    sheet = context.chart(chart)
    if chart == ONE:
        return Reader(MarksOne(DiagramOne.of(sheet.settings, sheet.scale)), sheet.measured, context.hand)
    return Reader(MarksTwo(DiagramTwo.of(sheet.settings, sheet.scale)), sheet.measured, context.hand)


def linear_term_m(context: SolveContext, term: str, a_m: Floats, b_m: Floats, ray_name: str = "") -> Floats:
    """a²b / 2r² from diagram I."""
    return _read(context, ONE, term, a_m / 1000, b_m / 1000, ray_name)


def angular_term_arcsec(context: SolveContext, term: str, a_m: Floats, b_m: Floats) -> Floats:
    """abρ / r² from diagram II. Its scale of a is the longer, so a long b changes places with a."""
    swapped = (np.abs(b_m) > 1000 * _reader(context, TWO).b_range[1]) & (np.abs(a_m) < np.abs(b_m))
    return _read(context, TWO, term, np.where(swapped, b_m, a_m) / 1000, np.where(swapped, a_m, b_m) / 1000)


def _read(context: SolveContext, chart: str, term: str, a_km: Floats, b_km: Floats, ray_name: str = "") -> Floats:
    reader = _reader(context, chart)
    power, unit = reader.marks.diagram.a_power, " m" if chart == ONE else "″"
    on_a = factor_for(context, f"For {term}, a", a_km, reader.a_range[1], "km")
    on_b = factor_for(context, f"For {term}, b", b_km, reader.b_range[1], "km")
    parallel = reader.parallel(np.abs(a_km) * on_a)
    read, trace = _to_ray(context, reader, parallel, np.abs(b_km) * on_b)
    result = read * np.sign(a_km) ** power * np.sign(b_km) / on_a**power / on_b
    text = say(
        "{term}: on diagram {diagram}, follow the line for a = {a} to the ray {ray}{latitude}. "
        "From AB to there the dividers give {read}.",
        term=term,
        diagram="I" if chart == ONE else "II",
        a=entered_text(a_km[0], on_a[0], "km"),
        ray=ray_name or say("for b = {b}", b=entered_text(b_km[0], on_b[0], "km")),
        latitude=_at_latitude(context, reader),
        read=number(read[0], "z.3f") + unit,
    )
    if abs(result[0] - read[0]) > 1e-9:
        text += " " + say("That stands for {value}.", value=number(result[0], "z.4f") + unit)
    context.tell(text, chart, _PART, trace)
    return floats(result)


def _to_ray(context: SolveContext, reader: Reader, parallel: Floats, b_km: Floats) -> tuple[Floats, Trace]:
    ray = reader.ray(b_km, np.abs(context["latitude"]))
    start, crossing = (intersection(parallel, line)[0] for line in (reader.ab, ray))
    trace = Trace(floats([ray[0, 1], crossing]), segments(start, crossing), segments(ray[0, 1], crossing))
    return reader.length(parallel, ray), trace


def _at_latitude(context: SolveContext, reader: Reader) -> str:
    latitude_deg = abs(context["latitude"][0])
    if latitude_deg == reader.marks.diagram.latitude_deg:
        return ""
    return say(", laid from A to φ = {latitude} in the band", latitude=angle_text(latitude_deg))


def excess_arcsec(context: SolveContext, area_km2: Floats) -> Floats:
    reader = _reader(context, ONE)
    assert isinstance(reader.marks, MarksOne)
    factor = factor_for(context, "area", area_km2, reader.b_range[1] * DiagramOne.KM2_PER_KM, "km²")
    jk = np.broadcast_to(reader.measured.lines[reader.marks.excess_line.name]["JK"], (len(area_km2), 2, 2))
    read, trace = _to_ray(context, reader, jk, area_km2 * factor / DiagramOne.KM2_PER_KM)
    text = say(
        "On diagram I, follow JK to the ray for F = {area}{latitude}. From J to there the dividers give {read}″.",
        area=entered_text(area_km2[0], factor[0], "km²"),
        latitude=_at_latitude(context, reader),
        read=number(read[0], "z.3f"),
    )
    if factor[0] != 1:
        text += " " + say("That stands for {value}.", value=number(read[0] / factor[0], "z.4f") + "″")
    context.tell(text, ONE, _PART, trace)
    return read / factor


def log_additament(context: SolveContext, a_km: Floats, change_m: Floats, units: Floats) -> tuple[Floats, Floats]:
    """Section h, either way: of the change and its units of the 7th decimal, one is NaN. Both are returned."""
    reader = _reader(context, TWO)
    marks, forwards = reader.marks, np.isnan(units)
    assert isinstance(marks, MarksTwo)
    on_a, log_scale = (
        factor_for(context, "a", a_km, reader.a_range[1], "km", 4),
        reader.measured.scales[marks.log_scale.name],
    )
    entered_km, parallel = a_km * on_a, reader.parallel(a_km * on_a)
    room_m = (
        marks.diagram.CHANGE_ON_BC_M
        * entered_km
        / marks.diagram.a_limit_km
        * log_scale.range[1]
        / marks.diagram.log_units_at_m
    )
    share = np.abs(np.where(forwards, change_m / room_m, units / log_scale.range[1]))
    context.refuse(share > 1000, "The change is too large for LM. Keep b below a thousandth of a.")
    factor = np.where(
        share > 2, 10.0 ** -np.ceil(np.log10(share.clip(1))), factor_for(context, "b", share.clip(0, 2), 1, "")
    )

    given = np.where(forwards, change_m, units)
    read_units = reader.change_on_lm(marks, entered_km, np.where(forwards, np.abs(given) * factor, 0))
    on_lm = log_scale.point_at(np.where(forwards, read_units, np.abs(given) * factor))
    crossing = intersection(parallel, segments(reader.apex, context.hand.place(on_lm)))
    length_mm = length_along(parallel, parallel[:, 0], context.hand.place(crossing))
    read_m = read_with_dividers(reader.measured, marks.change_dividers, length_mm, context.hand)
    found = np.sign(given) * np.where(forwards, read_units * on_a, read_m / on_a) / factor

    a_text = entered_text(a_km[0], on_a[0], "km")
    if forwards[0]:
        text = say(
            "On diagram II, lay off b = {b} from AB on the line for a = {a}. A straightedge from A through that point "
            "meets LM at {read} units.",
            a=a_text,
            b=entered_text(given[0], factor[0], "m"),
            read=number(read_units[0], "z.2f"),
        )
    else:
        text = say(
            "On diagram II, lay a straightedge from A to {units} on LM. On the line for a = {a} it cuts off "
            "{read} m, by the scale for LM.",
            a=a_text,
            units=entered_text(given[0], factor[0], say("units")),
            read=number(read_m[0], "z.3f"),
        )
    if factor[0] != 1 or on_a[0] != 1 or given[0] < 0:
        text += " " + say("That stands for {value}.", value=number(found[0], "z.5g"))
    trace = Trace(
        floats([on_lm[0], crossing[0]]), segments(parallel[0, 0], crossing[0]), segments(crossing[0], on_lm[0])
    )
    context.tell(text, TWO, _PART, trace)
    return np.where(forwards, change_m, found), np.where(forwards, found, units)
