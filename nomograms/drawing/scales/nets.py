"""Nets: families of lines that are heavier at round values, and that thin out where they converge."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    cross,
    distinct,
    floats,
    fraction_along,
    intersection,
    point_on,
    segments,
    span,
    turned_left,
    unit,
)
from nomograms.drawing.pens import FINE, MEDIUM, Ink, Pen
from nomograms.drawing.scales.marks import Lines
from nomograms.drawing.scales.steps import DECIMAL, exact, multiples
from nomograms.drawing.text.lettering import BASELINE, SMALLEST_MM, Lettering, Text
from nomograms.structs import replace

RAY_GAP_MM = 1.1
NET_PENS = (Pen(0.25), MEDIUM, FINE)
_NAME = Lettering(SMALLEST_MM, Ink.NOTE, width=0.92)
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
