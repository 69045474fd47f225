"""Single readings on Engel's diagrams, as the steps of a task. Inputs are in metres and may have any sign or size."""

import math

import numpy as np

from nomograms.charts.common import angle_text, entered_text
from nomograms.charts.engel.laws import Diagram, DiagramOne, DiagramTwo
from nomograms.charts.engel.marks import TRIANGLE, MarksOne, MarksTwo
from nomograms.charts.engel.procedures import Reader
from nomograms.charts.tenfolds import factor_for
from nomograms.claims.dividers import length_along, read_with_dividers
from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats, floats, intersection, segments
from nomograms.drawing.working import Trace
from nomograms.language import number, say

ONE, TWO = "engel-1", "engel-2"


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
    reader = _reader(context, TWO)
    swapped = (np.abs(b_m) > 1000 * reader.b_range[1]) & (np.abs(a_m) < np.abs(b_m))
    read = _read(context, TWO, term, np.where(swapped, b_m, a_m) / 1000, np.where(swapped, a_m, b_m) / 1000)
    return floats(read / reader.marks.diagram.angles.of_arcsec(1.0))


def _read(context: SolveContext, chart: str, term: str, a_km: Floats, b_km: Floats, ray_name: str = "") -> Floats:
    reader = _reader(context, chart)
    diagram = reader.marks.diagram
    on_a = factor_for(context, f"For {term}, a", a_km, reader.a_range[1], "km")
    on_b = factor_for(context, f"For {term}, b", b_km, reader.b_range[1], "km")
    parallel = reader.parallel(np.abs(a_km) * on_a)
    ray = reader.ray(np.abs(b_km) * on_b, np.abs(context["latitude"]))
    read = reader.length(parallel, ray)
    result = read * np.sign(a_km) ** diagram.a_power * np.sign(b_km) / on_a**diagram.a_power / on_b
    text = say(
        "{term}: on diagram {diagram}, follow the level line for a = {a} to the ray {ray}{latitude}.",
        term=term,
        diagram="I" if chart == ONE else "II",
        a=entered_text(a_km[0], on_a[0], "km"),
        ray=ray_name or say("for b = {b}", b=entered_text(b_km[0], on_b[0], "km")),
        latitude=_at_latitude(context, reader),
    )
    start, on_start = reader.start_of_span(parallel, ray)
    text += " " + _dividers_text(diagram, start[0], read[0])
    if abs(result[0] - read[0]) > 1e-9:
        text += " " + say("That stands for {value}.", value=diagram.with_unit(number(result[0], "z.4f")))
    context.tell(text, chart, TRIANGLE, _trace(on_start[0], parallel[0], ray[0]), read_on=reader.marks.dividers.name)
    return floats(result)


def _dividers_text(diagram: Diagram, start: float, read: float) -> str:
    total = diagram.with_unit(number(read, "z.3f"))
    if not start:
        return say("From AB to there the dividers give {read}.", read=total)
    return say(
        "From the dashed line {start} to there the dividers give {span}, which makes {read}.",
        start=number(start),
        span=number(read - start, "z.3f"),
        read=total,
    )


def _trace(start: Floats, parallel: Floats, ray: Floats) -> Trace:
    crossing = intersection(parallel, ray)
    return Trace(floats([ray[1], crossing]), segments(start, crossing), segments(ray[1], crossing))


def _at_latitude(context: SolveContext, reader: Reader) -> str:
    latitude_deg = abs(context["latitude"][0])
    if latitude_deg == reader.marks.diagram.latitude_deg:
        return ""
    return say(", laid from A to φ = {latitude} in the latitude band", latitude=angle_text(latitude_deg))


def excess_arcsec(context: SolveContext, area_km2: Floats) -> Floats:
    reader = _reader(context, ONE)
    assert isinstance(reader.marks, MarksOne)
    angles = reader.marks.diagram.angles
    factor = factor_for(context, "area", area_km2, reader.b_range[1] * DiagramOne.KM2_PER_KM, "km²")
    ray = reader.ray(area_km2 * factor / DiagramOne.KM2_PER_KM, np.abs(context["latitude"]))
    read_arcsec = reader.excess(reader.marks, ray) / angles.of_arcsec(1.0)
    text = say(
        "On diagram I, take the length along JK from AB to the ray for {area}{latitude}. The scale for ε gives {read}.",
        area=entered_text(area_km2[0], factor[0], "km²"),
        latitude=_at_latitude(context, reader),
        read=angles.small_text(read_arcsec[0], "z.3f"),
    )
    if factor[0] != 1:
        text += " " + say("That stands for {value}.", value=angles.small_text(read_arcsec[0] / factor[0], "z.4f"))
    scale = reader.marks.excess_scale
    jk = reader.measured.lines[reader.marks.excess_line.name]["JK"]
    context.tell(
        text, ONE, TRIANGLE, _trace(intersection(jk, reader.ab), jk, ray[0]), read_on=scale.name if scale else ""
    )
    return read_arcsec / factor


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
    most_units = math.floor(marks.diagram.log_units_at_m)  # beyond AC a ray leaves the level lines
    room_m = (
        marks.diagram.CHANGE_ON_BC_M * entered_km / marks.diagram.a_limit_km * most_units / marks.diagram.log_units_at_m
    )
    share = np.abs(np.where(forwards, change_m / room_m, units / most_units))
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
            "On diagram II, lay off the change b = {b} from AB on the level line for a = {a}. "
            "A straightedge from A through that point "
            "meets LM at {read} units.",
            a=a_text,
            b=entered_text(given[0], factor[0], "m"),
            read=number(read_units[0], "z.2f"),
        )
    else:
        text = say(
            "On diagram II, lay a straightedge from A to {units} on LM. On the level line for a = {a} it cuts off "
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
    context.tell(text, TWO, TRIANGLE, trace, read_on=marks.change_dividers.name)
    return np.where(forwards, change_m, found), np.where(forwards, found, units)
