"""Nets: families of lines that are heavier at round values, and that thin out where they converge."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice, pairwise

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Obstacles
from nomograms.drawing.geometry.plane import (
    NO_SEGMENTS,
    Flags,
    Floats,
    Indices,
    cross,
    distinct,
    floats,
    fraction_along,
    intersection,
    norm,
    point_on,
    segments,
    span,
    turned_left,
    unit,
)
from nomograms.drawing.pens import FINE, MEDIUM, Ink, Pen
from nomograms.drawing.scales.marks import Curves, Lines
from nomograms.drawing.scales.steps import DECIMAL, exact, multiples
from nomograms.drawing.text.lettering import BASELINE, SMALLEST_MM, Lettering, Text
from nomograms.structs import replace

RAY_GAP_MM = 1.1
NET_PENS = (Pen(0.25), MEDIUM, FINE)
_NAME = Lettering(SMALLEST_MM, Ink.NOTE, width=0.92)
_NEAR_PLACES = 8  # along a curve, of which a numeral that is not needed takes one or none
_AVOIDED_MM = 0.8  # more than the gap that a numeral breaks into a line
_NAME_LIFT_MM = 1.15  # of the baseline, so that tails clear a heavy line


def round_step(least: float) -> Fraction:
    """The smallest round step that is at least `least`."""
    steps = DECIMAL.downwards(least * 3)
    step = next(steps)
    while (finer := next(steps)) >= least * (1 - 1e-9):
        step = finer
    return step


def fine_step(step: Fraction) -> Fraction:
    """The round step that divides this one into fifths, or a step of two into quarters."""
    return step / (4 if f"{float(step):e}"[0] == "2" else 5)


def net_values(
    position_mm: Callable[[Floats], Floats], high: float, top_step: Fraction, gap_mm: float, low: int = 0
) -> list[Fraction]:
    """From `low` to `high`: multiples of `top_step`, and between each two the finest round step that has room."""
    values = set()
    for start in multiples(top_step, low, high):
        row = [start]
        for step in DECIMAL.downwards(top_step / 2):
            if top_step % step == 0:
                finer = multiples(step, start, start + top_step)
                if np.abs(np.diff(position_mm(floats(finer)))).min() < gap_mm:
                    break
                row = finer
        values.update(row)
    return sorted(value for value in values if value <= exact(high))


def round_ranks(step: Fraction) -> list[Fraction]:
    """The steps of the heavier lines in a net of this step, each a multiple of the next: 10, 5 and 1 for halves."""
    digit = int(f"{float(step):e}"[0])
    return [step * factor for factor in {1: (10, 5), 2: (10, 5), 5: (20, 10, 2)}[digit]]


def ranks_of(values: Floats, round_steps: Sequence[Fraction | float]) -> Indices:
    """For each value, the index of the first step that divides it; one past the last if none does."""
    quotients = values[:, None] / floats(round_steps)
    divides = np.abs(quotients - np.round(quotients)) < 1e-9
    return np.asarray(np.column_stack([divides, np.ones(len(values), dtype=bool)]).argmax(axis=1))


def draw_net(
    drawing: Drawing, net: Lines, round_steps: Sequence[Fraction | float], pens: Sequence[Pen] = NET_PENS
) -> None:
    """Draw multiples of the first round step with the first pen, and so on; other lines with the last."""
    ranks = ranks_of(net.values, round_steps)
    for rank in range(len(round_steps) + 1):
        drawing.lines(net.segments[ranks == rank], pens[min(rank, len(pens) - 1)])


def thinned(
    rays: Lines, round_steps: Sequence[Fraction | float], edges: Floats, cross_lines: Lines | None = None
) -> Lines:
    """Rays cut back from their apex in stages, each rank where it comes too near a ray of its rank or better.

    `edges` are the two lines from the apex that bound the net. Where it can, a ray ends on a cross line.
    """
    lines = np.concatenate([edges[:1], rays.segments, edges[1:]])
    ranks = np.pad(ranks_of(rays.values, round_steps), 1, constant_values=-1)
    needed = np.zeros(len(lines))  # the share of each ray that is too crowded
    for rank in distinct(ranks[1:-1]):
        for i, j in pairwise(np.flatnonzero(ranks <= rank)):
            for own, other in ((i, j), (j, i)):
                apart_mm = abs(float(cross(unit(span(lines[other])), span(lines[own]))))
                if ranks[own] == rank and apart_mm > 1e-6:
                    needed[own] = max(needed[own], RAY_GAP_MM / apart_mm)
        # Rays of a rank that are spaced much alike stop together.
        alike = (ranks == rank) & (needed <= 1.45 * needed[ranks == rank].min())
        needed[alike] = needed[alike].max()
    if cross_lines:
        stops = fraction_along(lines[:, None], intersection(lines[:, None], cross_lines.segments))
        following = np.where(stops >= 0.92 * needed[:, None], stops, np.inf).min(axis=1)
        needed = np.where(following < 1.35 * needed, following, needed)
    return replace(rays, segments=segments(point_on(lines, np.minimum(needed, 0.9)), lines[:, 1])[1:-1])


def number_inside(drawing: Drawing, net: Lines, places: Floats, step: Fraction | int, lettering: Lettering) -> None:
    """Number the lines at multiples of `step`, each at its place (NaN for none), and break the lines there."""
    assert net.numbering
    lettering = net.numbering.styled(lettering)
    written = []
    for value, place in zip(map(exact, net.values), places, strict=True):
        if value % step == 0 and np.isfinite(place).all():
            text = Text.at(place, net.quantity.steps.write(net.numbering.stated(value)), lettering)
            if drawing.write_if_clear(text):
                written.append(text)
    drawing.make_way_for(written)


def name_beside(drawing: Drawing, name: str, line: Floats, places: Floats, sides: Floats) -> None:
    """Write a name along a line of a net, just above the first of these places that is free.

    Other lines give way to it, but it keeps off the net's `sides`, which carry scales.
    """
    along = unit(span(line))
    along = along if along[0] >= 0 else -along
    angle_deg = float(np.degrees(np.arctan2(along[1], along[0])))
    for place in places + _NAME_LIFT_MM * turned_left(along):
        text = Text.at(place, name, _NAME, up=BASELINE, angle_deg=angle_deg)
        if not text.box.is_crossed(sides, RAY_GAP_MM) and drawing.write_if_clear(text):
            drawing.make_way_for([text])
            return


def number_curves(
    drawing: Drawing,
    family: Curves,
    lettering: Lettering,
    chosen: Flags | None = None,
    share: float = 0.5,
    within: tuple[Floats, Floats] | None = None,
    is_repeat: bool = False,
    avoiding: Floats = NO_SEGMENTS,
    spell: Callable[[Fraction], str] | None = None,
) -> list[Text]:
    """Number the chosen curves, each in a gap near a share of its length and best where that hides no other curve.

    No numeral comes near the lines in `avoiding`. `spell` gives the text for a value, if that is not its numeral.
    """
    assert family.numbering
    lettering = family.numbering.styled(lettering)
    written: list[Text] = []
    avoided = Obstacles(avoiding)
    pieces = np.concatenate([curve.segments for curve in family.curves])
    owners = np.repeat(np.arange(len(family.curves)), [len(curve.segments) for curve in family.curves])
    chosen, middles, halves_mm = (
        np.ones(len(family.curves), bool) if chosen is None else chosen,
        (pieces[:, 0] + pieces[:, 1]) / 2,
        norm(span(pieces)) / 2,
    )
    middles_x, middles_y = middles.T.copy()  # numpy is slow on rows of two numbers
    shares = floats(sorted(np.arange(0.04, 0.97, 0.04).tolist(), key=lambda each: abs(each - share)))
    for index in np.flatnonzero(chosen).tolist():
        curve = family.curves[index]
        options: list[tuple[int, Text]] = []  # each with its cost
        value = exact(family.values[index])
        string = spell(value) if spell else family.numbering.write(value, family.quantity.steps)
        texts = drawing.text_boxes
        stations_mm = curve.length_mm * shares
        before, places, after = curve.point_at(stations_mm + floats([[-1], [0], [1]]))
        x, y = (after - before).T
        angles_deg = (np.degrees(np.arctan2(y, x)) + 80) % 180 - 80
        for rank, station_mm in enumerate(stations_mm.tolist()):
            is_beaten = any(cost <= rank for cost, _ in options)  # no later place can cost less than its rank
            if is_beaten or (is_repeat and rank >= _NEAR_PLACES):
                break
            text = Text.at(places[rank], string, lettering, angle_deg=angles_deg[rank])
            box, reach = text.box, floats([text.box.reach(1, 0), text.box.reach(0, 1)]) + 0.8
            outside = within and ((box[:2] - reach < within[0]) | (box[:2] + reach > within[1])).any()
            if outside or min(station_mm, curve.length_mm - station_mm) < box.half_width + 1.5:
                continue
            if avoided.cross(box, _AVOIDED_MM):
                continue
            reaches_mm = halves_mm + (box.half_width + 3)
            near = np.flatnonzero((np.abs(middles_x - box.x) < reaches_mm) & (np.abs(middles_y - box.y) < reaches_mm))
            near = near[owners[near] != index]
            hidden = int(box.is_crossed(pieces[near], 0.5))
            if hidden and box.is_crossed(pieces[near[chosen[owners[near]]]], 0.3):
                hidden += 3
            if (not is_repeat or hidden < 3) and not texts.touch(box, 1.0):
                options.append((6 * hidden + rank, text))
        written += islice(
            (text for _, text in sorted(options, key=lambda option: option[0]) if drawing.write_if_clear(text)), 1
        )
    drawing.make_way_for(written)
    return written
