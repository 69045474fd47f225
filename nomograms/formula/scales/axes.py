"""One scale of a formula's chart: its marks, and drawing it with its second graduation and named marks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, Law, floats, segments, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import NOTE_FINE, Ink, Pen
from nomograms.drawing.scales.marks import Curves, Lines, Quantity, Scale
from nomograms.drawing.scales.steps import DECIMAL
from nomograms.drawing.scales.ticks import ScaleStyle, draw_scale
from nomograms.drawing.text.lettering import NUMERALS
from nomograms.errors import InputError
from nomograms.formula.problem.roots import narrowed
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import ScaleLaw
from nomograms.formula.syntax.parser import parse_expression

CARRIER = Pen(0.25)
GUIDE = replace(NOTE_FINE, width_mm=0.12)
POINTER = Pen(0.25, Ink.BLUE)
STYLE = ScaleStyle(
    tick_mm=(4.0, 3.0, 2.4, 1.5),
    gap_mm=0.8,
    lettering=replace(NUMERALS, height_mm=2.3, width=0.86),
    pitch_mm=6.0,
    open_ends=True,
)
_STUB_MM = 2.0


@dataclass(frozen=True, eq=False)
class Axis:
    """A line of the chart. It is graduated over its `stretches`; a pivot line has none."""

    key: str
    variable: Variable
    law: ScaleLaw
    ends: tuple[float, float]
    stretches: Sequence[tuple[float, float]] = ()
    side: int = 1

    @cached_property
    def line(self) -> Polyline:
        return Polyline.trace(self.law, *self.ends)

    @cached_property
    def scales(self) -> list[Scale]:
        names = (
            [self.key]
            if len(self.stretches) == 1
            else [f"{self.key}, part {n + 1}" for n in range(len(self.stretches))]
        )
        return [
            Scale(name, self.variable.quantity, self.law, *ends, self.side)
            for name, ends in zip(names, self.stretches, strict=True)
        ]

    @cached_property
    def second_scales(self) -> list[Scale]:
        return [second_scale(scale, self.variable) for scale in self.scales if self.variable.also]

    @property
    def ungraduated_share(self) -> float:
        """Of the variable's range: the values that a reader cannot set, because the scale gives way to another."""
        if not self.stretches:
            return 0.0
        low, high = self.variable.low, self.variable.high
        return 1 - float(np.diff(self.variable.share(floats(self.stretches).clip(low, high))).sum())

    def place(self, values: Floats, measured: Measured | None) -> Floats:
        return self.law(values) + offsets(self.scales, values, measured)

    def to_json(self) -> dict[str, Any]:
        return {
            "variable": self.variable.name,
            "law": self.law.to_json(),
            "ends": self.ends,
            "stretches": self.stretches,
            "side": self.side,
        }

    @classmethod
    def from_json(cls, key: str, stored: dict[str, Any], variable: Variable) -> "Axis":
        ends, *stretches = ((float(low), float(high)) for low, high in [stored["ends"], *stored["stretches"][:8]])
        return cls(key, variable, ScaleLaw.from_json(stored["law"]), ends, stretches, 1 if stored["side"] > 0 else -1)


def offsets(scales: Sequence[Scale], values: Floats, measured: Measured | None) -> Floats:
    """How far the measured ticks lie from their law. Between two ticks, a reader follows the scale's own spacing."""
    if measured is None or not scales:
        return np.zeros((*values.shape, 2))
    found = [measured.scales[scale.name] for scale in scales]
    apart = np.concatenate([each.feet - scale.law(each.values) for each, scale in zip(found, scales, strict=True)])
    return np.stack(
        [np.interp(values, np.concatenate([each.values for each in found]), axis) for axis in apart.T], axis=-1
    )


def second_scale(scale: Scale, variable: Variable) -> Scale:
    """The same line, graduated on its other side in other units."""
    assert variable.also
    try:
        tree = parse_expression(variable.also["value"], [variable.name])
    except InputError as error:
        raise InputError(f"{variable.name}: also: {error}") from None
    own = scale.table[0]
    other = tree({variable.name: own}) if tree.names == {variable.name} else own * np.nan
    if not np.isfinite(other).all() or len(set(np.sign(np.diff(other)).tolist()) - {0}) != 1:
        raise InputError(
            f"{variable.name}: also: the value must be a formula of {variable.name} alone that only rises or only "
            "falls."
        )
    way = 1 if other[-1] > other[0] else -1
    own, other = own[::way], other[::way]

    def law(values: Floats) -> Floats:
        wanted = values.clip(other[0], other[-1])
        after = np.searchsorted(other, wanted).clip(1, len(own) - 1)
        rough = np.interp(wanted, other, own)
        brackets = own[after - 1], own[after], other[after - 1] - wanted, other[after] - wanted
        if np.abs(tree({variable.name: rough}) - wanted).max(initial=0) > 1e-10 * np.abs(other).max():
            fine = narrowed(lambda x, case: tree({variable.name: x}) - wanted[case], np.arange(len(wanted)), *brackets)
            rough = np.where(np.isnan(fine), rough, fine)
        return scale.law(rough)

    stations_mm = scale.table[1][::way]
    inner = np.interp([2.5, abs(stations_mm[-1] - stations_mm[0]) - 2.5], np.abs(stations_mm - stations_mm[0]), other)
    low, high = DECIMAL.roundest(other[0], inner[0]), -DECIMAL.roundest(-other[-1], -inner[1])
    unit_name = variable.also.get("unit", "")
    quantity = Quantity(variable.also.get("label", variable.name), unit_name)
    return Scale(f"{scale.name} in {unit_name or quantity.symbol}", quantity, law, low, high, -scale.side * way)


def pointers(scales: Sequence[Scale], variable: Variable, name: str) -> Lines:
    """A named mark is a short stroke aslant, so that it is not taken for a tick."""
    lines = {}
    for label, value in variable.marks.items():
        for scale in [scale for scale in scales if scale.low <= value <= scale.high][:1]:
            foot, out = scale.law(floats([value]))[0], -scale.normals(floats([value]))[0]
            lines[label] = floats([foot, foot + 3 * unit(out + 0.45 * out[::-1] * (1, -1) * np.sign(-out[0] or 1))])
    return Lines.named(f"named marks of {name}", lines)


def carriers(scales: Sequence[Scale]) -> tuple[list[Lines], list[Curves]]:
    """The lines that bear the ticks. A curved one runs on straight at its ends, by which the verifier finds it."""
    straight, curves = {}, []
    for scale in scales:
        if len(scale.carrier.corners) == 2:
            straight[f"of {scale.name}"] = scale.carrier.corners
            continue
        curves.append(Curves(f"line of {scale.name}", scale.quantity, floats([0]), [scale.carrier]))
        ends = scale.carrier.corners[[0, -1]]
        along = scale.side * scale.normals(floats([scale.low, scale.high]))[:, ::-1] * (1, -1)
        for end, stub in zip(
            ("start", "end"), segments(ends, ends + _STUB_MM * along * floats([[-1], [1]])), strict=True
        ):
            if all(other.carrier.nearest(stub)[0].min() > 0.8 for other in scales if other is not scale):
                straight[f"at the {end} of {scale.name}"] = stub
    return [Lines.named("lines of the scales", straight)], curves


def draw_scales(figure: Drawing, scales: Sequence[Scale]) -> None:
    """No numeral may stand where a later scale's ticks will."""
    zones = []
    for scale in scales:
        values, stations_mm = scale.table
        values = np.interp(np.linspace(0, stations_mm[-1], 2 + int(stations_mm[-1] / 1.5)), stations_mm, values)
        feet = scale.law(values)
        zones.append(segments(feet, feet + STYLE.tick_mm[0] * scale.tick_directions(values)))
    for index, scale in enumerate(scales):
        draw_scale(figure, scale, STYLE, avoiding=zones[index + 1 :])


def draw_carriers(figure: Drawing, lines: Sequence[Lines], curves: Sequence[Curves]) -> None:
    for family in lines:
        figure.lines(family.segments, CARRIER)
    for curve in curves:
        figure.path(curve.curves[0].corners, CARRIER)


def speeds(law: Law, variable: Variable, values: Floats) -> Floats:
    """A law's vector for each unit of its variable, taken on the inner side of the range."""
    step = 1e-6 * (np.abs(values) if variable.is_relative else variable.high - variable.low)
    step = step * np.where(variable.share(values) < 0.5, 1, -1)
    return floats((law(values + step) - law(values)) / step[:, None])
