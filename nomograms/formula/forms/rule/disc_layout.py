"""Sharing out the turn of a disc among an equation's scales."""

import math
from collections.abc import Mapping, Sequence
from itertools import product

from nomograms.drawing.disc.disc import Disc, Row
from nomograms.drawing.disc.look import DiscLook
from nomograms.drawing.scales.rings import INWARDS, OUTWARDS
from nomograms.formula.forms.rule.annotations import crowded, room_taken
from nomograms.formula.forms.rule.axes import Axes, check_lengths, moved, sized_bands, span_of
from nomograms.formula.forms.rule.bands import BESIDE_NUMERALS_MM, BESIDE_TICKS_MM, MIDWAY_MM, Band, Span
from nomograms.formula.forms.rule.lanes import RoundLane
from nomograms.formula.forms.rule.look import BandLook
from nomograms.formula.forms.rule.scales import Scales
from nomograms.formula.forms.rule.settings import INDEX, Roles
from nomograms.formula.scales.axes import Axis

Bands = Mapping[str, Sequence[Band]]  # by variable
Rows = Sequence[Sequence[str]]  # the variables that share each circle of the turning disc, from its edge inwards

_LEAST_GAP_MM = 15.0  # between the two ends of the result's scale
_WIDEST_GAP_MM = 23.0  # that is spent on a heading among the result's numerals
_SPACE_MM = 5.0  # between two scales on one circle, beyond their texts
_ROUNDING_MM = 0.25  # a heading's position is rounded
_INDEX_ROOM_MM = 12.0
# Of the result's heading, best first. Level with the ticks it needs less room, but seems to head the next scale.
_RESULT_HEIGHTS_MM = (BESIDE_NUMERALS_MM, BESIDE_TICKS_MM)
# Texts are sized before their circle is known. They are taken to stand at no less than these shares of the radius.
_LEAST_ON_RING, _LEAST_ON_DISC = 0.75, 0.45


def disc_of(roles: Roles, bands: Bands, rows: Rows, radius_mm: float, look: DiscLook) -> Disc:
    """Positions are millimetres on the rim. Second graduations have the circle after that of their variables."""

    def circles(names: Sequence[str]) -> list[Row]:
        own = [bands[name][0].track for name in names]
        seconds = [band.track for name in names for band in bands[name][1:]]
        return [own, seconds] if seconds else [own]

    on_ring = [*circles([roles.first]), *circles([roles.result])]
    return Disc(math.tau * radius_mm, radius_mm, on_ring, [circle for row in rows for circle in circles(row)], look)


def laid_round(roles: Roles, axes: Axes, radius_mm: float) -> tuple[Scales, Rows]:
    """The gap of the result's scale is at the top. The first input lies wherever it keeps the sum true."""
    turn_mm = math.tau * radius_mm
    axes = _filling_turn(roles, axes, turn_mm - _gap_mm(axes[roles.result], radius_mm))
    check_lengths(axes, "disc")
    rows, shifts_mm = _packed(roles, _bands(roles, axes, radius_mm), radius_mm)
    shifts_mm[roles.result] = turn_mm / 2 - span_of(axes[roles.result]).middle_mm
    shifts_mm[roles.first] = -sum(roles.sign(name) * shift_mm for name, shift_mm in shifts_mm.items())
    if roles.has_index:
        turned_mm = _clear_of(span_of(moved(axes[roles.first], shift_mm=shifts_mm[roles.first])), turn_mm)
        shifts_mm |= {name: shifts_mm[name] + turned_mm for name in roles.on_slide}
    axes = {name: moved(axis, shift_mm=shifts_mm[name]) for name, axis in axes.items()}
    bands = _bands(roles, axes, radius_mm)
    disc = disc_of(roles, bands, rows, radius_mm, DiscLook())
    for name in roles.inputs[1:]:
        bands[name] = [_centred(band, _on_disc(disc, band)) for band in bands[name]]
    placings = {name: [band.placing for band in own] for name, own in bands.items()}
    return Scales(roles, axes, placings, shifts_mm.get(INDEX, 0.0), BandLook()), rows


def _clear_of(first: Span, turn_mm: float) -> float:
    """How far from the top the index is printed, so that it does not seem to go on as a tick of the ring."""
    end_mm = (first.end_mm + _INDEX_ROOM_MM / 2) % turn_mm
    return round(end_mm, 1) if end_mm < first.length_mm + _INDEX_ROOM_MM else 0.0


def _bands(roles: Roles, axes: Axes, radius_mm: float) -> dict[str, list[Band]]:
    """Those on the ring have their headings placed, from the rim inwards."""
    bands = {name: _sized(axis, name in roles.on_slide, radius_mm) for name, axis in axes.items()}
    edge_mm = radius_mm - DiscLook().rim_mm
    for name, heights_mm in ((roles.result, _RESULT_HEIGHTS_MM), (roles.first, [MIDWAY_MM])):
        headed = []
        for band in reversed(bands[name]):
            headed.append(_headed_on_ring(band, heights_mm, edge_mm, radius_mm))
            edge_mm -= headed[-1].top_mm + DiscLook().track_gap_mm
        bands[name] = headed[::-1]
    return bands


def _sized(axis: Axis, is_on_disc: bool, radius_mm: float) -> list[Band]:
    share = _LEAST_ON_DISC if is_on_disc else _LEAST_ON_RING
    return sized_bands(axis, RoundLane(share * radius_mm, INWARDS, math.tau * radius_mm))


def _headed_on_ring(band: Band, heights_mm: Sequence[float], edge_mm: float, radius_mm: float) -> Band:
    """In the scale's gap if that has room, since beyond the numerals a heading seems to belong to the next scale."""
    lane = _within(edge_mm, band.names_top_mm, radius_mm)
    for height_mm, option in product(heights_mm, (band, band.placed(has_label=False))):
        if _gap_needed_mm(option, lane, height_mm) <= lane.turn_mm - band.span.length_mm + _ROUNDING_MM:
            return option.headed_before(lane, height_mm)
    return _centred(band, _within(edge_mm, band.top_mm, radius_mm))


def _within(edge_mm: float, top_mm: float, radius_mm: float) -> RoundLane:
    """The lane of a band of this height that lies on the ring just within a radius."""
    return RoundLane(edge_mm - top_mm - DiscLook().track_gap_mm, OUTWARDS, math.tau * radius_mm)


def _on_disc(disc: Disc, band: Band) -> RoundLane:
    return RoundLane(disc.radii_mm[band.name], INWARDS, disc.length_mm)


def _centred(band: Band, lane: RoundLane) -> Band:
    band = band.centred_on(lane)
    if room_taken(band, lane).length_mm > lane.turn_mm:
        raise crowded(band)
    return band


def _gap_needed_mm(band: Band, lane: RoundLane, height_mm: float) -> float:
    """For its heading, with as much space before as after."""
    headed = band.headed_before(lane, height_mm)
    return 2 * (band.span.start_mm - headed.placing.symbol_mm - headed.heading_reach(lane).middle_mm)


def _gap_mm(result: Axis, radius_mm: float) -> float:
    """The positions between the ends of the result's scale, which hold its headings."""
    gaps_mm = []
    edge_mm = radius_mm - DiscLook().rim_mm
    for band in reversed(_sized(result, False, radius_mm)):
        lane = _within(edge_mm, band.names_top_mm, radius_mm)
        best_mm, least_mm = (_gap_needed_mm(band.placed(has_label=False), lane, each) for each in _RESULT_HEIGHTS_MM)
        gaps_mm.append(best_mm if best_mm * lane.stretch(0) <= _WIDEST_GAP_MM else least_mm)
        gaps_mm.append(_LEAST_GAP_MM / lane.stretch(0))
        edge_mm = lane.radius_mm
    return max(gaps_mm)


def _filling_turn(roles: Roles, axes: Axes, room_mm: float) -> Axes:
    """So long that no values, even ones whose answer is off its scale, bring the hairline round to a false answer.

    That is so if the sum of the positions never reaches a whole turn.
    """
    spans = {name: span_of(axis) for name, axis in axes.items()}
    middle = sum(roles.sign(name) * span.middle_mm for name, span in spans.items())
    lengths = [span.length_mm for span in spans.values()]
    factor = room_mm / max(abs(middle) + sum(lengths) / 2, *lengths)
    return {name: moved(axis, factor) for name, axis in axes.items()}


def _packed(roles: Roles, bands: Bands, radius_mm: float) -> tuple[Rows, dict[str, float]]:
    """The turning disc's scales in their order, as many on a circle as it holds, and the shift of each.

    The index comes first on the outermost circle, as its tip must be on the edge.
    """
    rows: list[list[str]] = []
    shifts_mm: dict[str, float] = {}
    waiting = roles.inputs[1:]
    while waiting:
        spans = {INDEX: Span(-_INDEX_ROOM_MM / 2, _INDEX_ROOM_MM / 2)} if roles.has_index and not rows else {}
        for count in range(len(waiting), 0, -1):
            disc = disc_of(roles, bands, [*rows, waiting[:count]], radius_mm, DiscLook())
            taken = spans | {name: _room_on(disc, bands[name]) for name in waiting[:count]}
            spare_mm = (disc.length_mm - sum(span.length_mm for span in taken.values())) / len(taken)
            if spare_mm >= _SPACE_MM:
                break
        start_mm = -next(iter(taken.values())).length_mm / 2
        for name, span in taken.items():
            shifts_mm[name] = round(start_mm - span.start_mm, 1)
            start_mm += span.length_mm + spare_mm
        rows.append(waiting[:count])
        waiting = waiting[count:]
    return rows, shifts_mm


def _room_on(disc: Disc, bands: Sequence[Band]) -> Span:
    lanes = [_on_disc(disc, band) for band in bands]
    return Span.around(
        [end for band, lane in zip(bands, lanes, strict=True) for end in room_taken(band.centred_on(lane), lane)]
    )
