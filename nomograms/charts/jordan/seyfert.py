"""Seyfert's scales: two pencils of rays for φ, back to back, whose cross lines for S cut off a and b.

Each pencil is a right triangle on its base, with its apex above the inner end. The numerals of S stand between them.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial

import numpy as np
from msgspec import Struct

from nomograms.charts.jordan import common, words
from nomograms.charts.jordan.common import EXAMPLE, SIDE, Angles, Sides
from nomograms.claims.claim import Claim, Part
from nomograms.claims.facts import rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption
from nomograms.drawing import pens
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, intersection, norm, points, segments, span
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.marks import RIGHT_SIDE, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.nets import NET_PENS, draw_net, net_values, ranks_of, thinned
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, NUMERALS, RIGHT, SMALL_NUMERALS, Text
from nomograms.drawing.working import Trace, traced
from nomograms.language import say
from nomograms.structs import replace

PART = "the figure"
BASE_MM, HEIGHT_MM = 80.0, 186.0
_SETTING_ERRORS = 1.7  # in a result of three settings: √3
_CAPTION_REACH_MM = 8.0
_RAY_GAP_MM = 1.5  # on the base
_CROSS_LINE_GAP_MM = 1.6
_RATIOS: dict[str, Callable[[Floats], Floats]] = {"a": np.sin, "b": np.cos}


class Look(Struct, frozen=True):
    base_mm: float
    height_mm: float
    gutter_mm: float  # from the middle to each pencil
    ruler_drop_mm: float  # of the scale for the dividers, below the bases
    ruler_high: int
    bearings: Mapping[str, tuple[Fraction, ...]]  # that have a ray, by pencil
    sides_km: tuple[Fraction, ...]  # that have a cross line


def _choose_look(angles: Angles, scale: float) -> Look:
    def bearings(name: str) -> tuple[Fraction, ...]:
        def along_base_mm(each: Floats) -> Floats:
            return BASE_MM * scale * _RATIOS[name](angles.radians(each))

        return tuple(net_values(along_base_mm, angles.right, Fraction(10), _RAY_GAP_MM)[1:-1])

    return Look(
        base_mm=BASE_MM * scale,
        height_mm=HEIGHT_MM * scale,
        gutter_mm=4.5,
        ruler_drop_mm=24.0,
        ruler_high=65 if angles.in_gon else 22,
        bearings={name: bearings(name) for name in _RATIOS},
        sides_km=common.sides_on_net(HEIGHT_MM * scale, _CROSS_LINE_GAP_MM),
    )


class Pencil:
    """`outwards` is −1 for the left one."""

    def __init__(self, name: str, outwards: int, angles: Angles, look: Look) -> None:
        def on_base(bearings: Floats) -> Floats:
            return points(outwards * (look.gutter_mm + look.base_mm * _RATIOS[name](angles.radians(bearings))), 0)

        self.name, self.outwards = name, outwards
        foot = floats([outwards * look.gutter_mm, 0])
        apex = foot + (0, look.height_mm)
        tip = foot + (outwards * look.base_mm, 0)
        self.base = Scale(
            f"φ for {name}",
            angles.bearing,
            on_base,
            0,
            angles.right,
            slope=lambda _: floats([0, -1]),
            numberings=angles.four_quadrants,
        )
        self.edges = Lines.named(
            f"edges for {name}", {"upright": floats([apex, foot]), "slanting": floats([apex, tip])}
        )
        bearings = floats(look.bearings[name])
        self.rays = Lines(
            f"rays for {name}", angles.bearing, bearings, segments(apex, on_base(bearings)), converging=True
        )
        sides_km = floats(look.sides_km)
        across = segments(apex + (foot - apex) / sides_km[:, None], apex + (tip - apex) / sides_km[:, None])
        self.cross_lines = Lines(f"cross lines for {name}", SIDE, sides_km, across, Numbering())

    def cut_off(self, cross_line: Floats, upright: Floats, slanting: Floats, on_base: Floats) -> Floats:
        """The stretch of each cross line from the upright edge to the ray."""
        ray = segments(intersection(upright, slanting), on_base)
        return segments(intersection(cross_line, upright), intersection(cross_line, ray))

    def draw(self, figure: Drawing) -> None:
        edges = self.edges.segments[:: -self.outwards]
        draw_net(
            figure,
            thinned(self.rays, (30, 10, 5) if self.base.high == 90 else (50, 10, 5), edges, self.cross_lines),
            (10, 5),
        )
        draw_net(figure, self.cross_lines, (1, 0.5), [replace(pen, ink=pens.Ink.BLUE) for pen in NET_PENS])
        figure.lines(edges, pens.HEAVY)
        style = replace(STANDARD, lettering=SMALL_NUMERALS, lift_mm=0.9, space_mm=1.2, pitch_mm=6, open_ends=True)
        draw_scale(figure, self.base, style)


class Seyfert:
    def __init__(self, angles: Angles, scale: float, look: Look | None = None) -> None:
        self.angles, self.scale = angles, scale
        self.look = look = look or _choose_look(angles, scale)
        self.pencils = Pencil("a", -1, angles, look), Pencil("b", 1, angles, look)
        self.mm_per_unit = size = look.base_mm / angles.largest
        longest = look.ruler_high
        self.ruler = Scale(
            "for the dividers",
            Quantity("|a|, |b|"),
            lambda each: points(size * (each - longest / 2), -look.ruler_drop_mm),
            0,
            longest,
            RIGHT_SIDE,
        )
        self.ruler_line = Lines.named("line for the dividers", {"of the scale": self.ruler.carrier.corners})

    def claim(self) -> Claim:
        lines = [family for pencil in self.pencils for family in (pencil.edges, pencil.rays, pencil.cross_lines)]
        part = Part(PART, [*lines, self.ruler_line], [*(pencil.base for pencil in self.pencils), self.ruler])
        return Claim(
            [part],
            lambda measured, hand: common.prove(
                self.angles, lambda sides: self.read(measured, hand, sides)[0], lambda _: self.mm_per_unit
            ),
            look=self.look,
            captions=self._captions(),
            statements=words.statements(self.angles, lambda sides: {PART: self._traces_of(sides)}),
        )

    def _captions(self) -> list[Caption]:
        start, end = self.ruler.carrier.corners
        apexes = floats([(0, self.look.height_mm)])
        captions = [
            Caption.label(self.ruler.name, PART, "|a|, |b|", start, _CAPTION_REACH_MM),
            Caption.label(self.ruler.name, PART, self.angles.unit, end, _CAPTION_REACH_MM),
            Caption("cross lines", PART, "S in km", "S in km", apexes, _CAPTION_REACH_MM),
        ]
        for pencil in self.pencils:
            captions.append(
                Caption(pencil.rays.name, PART, f"|{pencil.name}|", rf"\|{pencil.name}\|", pencil.edges["slanting"])
            )
            captions.append(Caption(pencil.base.name, PART, "φ", "φ( in gon)?", pencil.base.carrier.corners))
        return captions

    def read(self, measured: Measured, hand: Hand, sides: Sides) -> tuple[tuple[Floats, Floats], list[Trace]]:
        """a and b, and what the taking of each leaves."""
        ruler, sizes, traces = measured.scales[self.ruler.name], [], []
        for pencil in self.pencils:
            edges = measured.lines[pencil.edges.name]
            on_base = measured.scales[pencil.base.name].point_at(self.angles.of_degrees(sides.acute_deg))
            cross_line = measured.lines[pencil.cross_lines.name].line_at(sides.length_km * sides.tenfolds)
            cut = hand.place(pencil.cut_off(cross_line, edges["upright"], edges["slanting"], on_base))
            on_ruler = hand.place(ruler.feet[0] + points(norm(span(cut)), 0))
            sizes.append(ruler.value_at(on_ruler) * sides.tenfolds)
            traces.append(_trace(cut[0], on_base[0], on_ruler[0]))
        return sides.signed(*sizes), traces

    def plate(self) -> Plate:
        angles = self.angles
        by_hand = f"{rounded(_SETTING_ERRORS * SETTING_ERROR_MM / self.mm_per_unit)} {angles.unit}"
        notes = [self._how_to(), replace(self._example(), on_right=True), words.about(angles, by_hand, self.scale)]
        return Plate(
            say("Seyfert's scales"),
            common.formula(angles),
            common.purpose(angles),
            traced(self._figure(), self._traces_of(EXAMPLE)),
            notes,
            stands=((0.5, 0.06), (0.5, 0.0)),
        )

    def _how_to(self) -> Note:
        steps = [
            say(
                "Find φ in one of the four rows under the triangle |a|. Lay a straightedge from there to its top "
                "corner, and mark where it meets the level line for S, or passes between two."
            ),
            say(
                "Take the level distance from the mark to the triangle's upright side in the dividers. "
                "Read it from 0 on the scale |a|, |b|."
            ),
            say("Do the same in the triangle |b|."),
        ]
        note = words.how_to_note(steps, self.look.sides_km)
        return replace(note, key=partial(words.signs_key, self.angles), runs_on=True)

    def _example(self) -> Note:
        figures = words.example_figures(self.angles)
        steps = [
            say("The dashed line runs from {bearing} up to the line for {side}.", **figures),
            say("The heavy stretch measures |a| = {size_a}.", **figures),
            say("That on the right measures |b| = {size_b}.", **figures),
        ]
        return words.example_note(self.angles, "φ = {bearing}; S = {side} km.".format(**figures), steps)

    def _figure(self) -> Drawing:
        figure = Drawing()
        look = self.look
        bearing = say("{name} in {unit}", name="φ", unit="gon") if self.angles.in_gon else "φ"
        for pencil in self.pencils:
            pencil.draw(figure)
            beside = floats([pencil.outwards * (look.gutter_mm + 0.75 * look.base_mm + 4), look.height_mm / 4])
            side = LEFT if pencil.outwards > 0 else RIGHT
            figure.write(
                Text.at(beside, f"|{pencil.name}|", replace(LETTERS, height_mm=3.4), side),
                Text.at((pencil.outwards * (look.base_mm / 2 + look.gutter_mm), -18.5), bearing, CAPTIONS),
            )
        self._number_cross_lines(figure)
        figure.lines(self.ruler_line.segments, pens.MEDIUM)
        draw_scale(figure, self.ruler, replace(STANDARD, pitch_mm=7))
        start, end = self.ruler.carrier.corners
        figure.write(
            Text.at((0, self.look.height_mm + 2), say("{name} in {unit}", name="S", unit="km"), CAPTIONS, up=BASELINE),
            Text.at(start - (4, 2), "|a|, |b|", CAPTIONS, RIGHT),
            Text.at(end + (4, -2), self.angles.unit, CAPTIONS, LEFT),
        )
        return figure

    def _traces_of(self, sides: Sides) -> list[Trace]:
        return [self._trace_in(pencil, sides) for pencil in self.pencils]

    def _trace_in(self, pencil: Pencil, sides: Sides) -> Trace:
        on_base = pencil.base.law(self.angles.of_degrees(sides.acute_deg))
        level = points([0, 1], self.look.height_mm * (1 - 1 / sides.length_km[0]))
        cut = pencil.cut_off(level, pencil.edges["upright"], pencil.edges["slanting"], on_base)[0]
        return _trace(cut, on_base[0], self.ruler.carrier.corners[0] + (float(norm(span(cut))), 0))

    def _number_cross_lines(self, figure: Drawing) -> None:
        """The roundest first, as far as they have room."""
        lines = self.pencils[0].cross_lines
        ranks = ranks_of(lines.values, (10, 5, 1, 0.5, 0.1))
        for index in np.argsort(ranks, kind="stable")[: int((ranks < 5).sum())]:
            numeral = SIDE.steps.write(exact(lines.values[index]))
            if ranks[index] < 4 or lines.values[index] < 2:
                figure.write_if_clear(Text.at((0, lines.segments[index, 0, 1]), numeral, NUMERALS), 0.7)


def _trace(cut: Floats, on_base: Floats, on_ruler: Floats) -> Trace:
    return Trace(floats([on_base, on_ruler, cut[1]]), cut[None], segments(on_base, cut[1]))


CHART = common.chart_of(
    Seyfert,
    Look,
    "seyfert",
    "Seyfert's pencils of rays for direction coefficients (1893), reconstructed",
    "page_nets:on_seyfert",
)
