"""The axes of an equation's slide rule: their laws give a position along it as their y."""

from collections.abc import Mapping, Sequence

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import NoRoomError
from nomograms.formula.forms.candidates import Brief
from nomograms.formula.forms.rule.bands import Band, Placing, Span
from nomograms.formula.forms.rule.lanes import Lane
from nomograms.formula.forms.rule.look import BandLook
from nomograms.formula.forms.rule.settings import Roles
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.ends import with_round_ends
from nomograms.formula.scales.laws import affine, upright
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import second_graduations
from nomograms.formula.search.exact import ScaleFunction
from nomograms.structs import replace

Axes = Mapping[str, Axis]

_RESULT_MM = 400.0  # the length of the result's scale while ends are rounded, before the kit's size is known
_END_SLACK_MM = 4.0
_SHORTEST_MM = 5.0  # of a scale with two numerals
_SPAN_FIGURES = 6  # so that equal scales tie, and the first of them wins on every processor


def roles_and_axes(brief: Brief, addends: Mapping[str, ScaleFunction]) -> tuple[Roles, dict[str, Axis]]:
    """With round ends, and so that the result rises. An axis's x is its place in the order of the settings."""
    relation = brief.relation
    rises = {}
    for name, variable in relation.variables.items():
        low, high = addends[name].at(floats([variable.low, variable.high])).tolist()
        rises[name] = high - low
    factor = -_RESULT_MM / rises[relation.result]
    spans = {name: float(f"{factor * rises[name]:.{_SPAN_FIGURES}g}") for name in relation.inputs}
    roles = Roles.chosen(spans, relation.result, brief.problem.order)
    axes = {}
    for place, name in enumerate([*roles.inputs, roles.result]):
        basis, coefficients = addends[name]
        law = upright(basis, place, roles.sign(name) * factor * coefficients)
        axis = Axis.over_range(relation.variables[name], law)
        asked = brief.problem.relation.variables[name]
        if not axis.variable.quantity.listed:
            axis = with_round_ends(axis, asked if asked.has_range else None, _END_SLACK_MM)
        axes[name] = replace(axis, stretches=[axis.ends])
    return roles, axes


def span_of(axis: Axis) -> Span:
    return Span.around(axis.law(floats(axis.ends))[:, 1])


def moved(axis: Axis, factor: float = 1.0, shift_mm: float = 0.0) -> Axis:
    return axis.transformed(affine(1, factor, 0, shift_mm))


def check_lengths(axes: Axes, kit: str) -> None:
    for name, axis in axes.items():
        if (length_mm := span_of(axis).length_mm) < _SHORTEST_MM:
            raise NoRoomError(
                f"{name} changes the result so little that its scale on this {kit} would be {length_mm:.1f} mm long.",
                f"Fix it with {name}={np.mean(axis.ends):.3g}, widen its range, or narrow the others.",
            )


def bands_of(axis: Axis, placings: Sequence[Placing], look: Look, band_look: BandLook) -> list[Band]:
    """That of the variable, and then that of its second graduation if it has one."""
    scales = [*axis.scales, *(each.second for each in second_graduations(axis, look))]
    variables = [axis.variable, Variable(axis.variable.name)][: len(scales)]
    return [Band(*parts, band_look) for parts in zip(scales, variables, placings, strict=True)]


def sized_bands(axis: Axis, tightest: Lane) -> list[Band]:
    """Those of a new kit, with their headings still to be placed."""
    look = BandLook()
    unsized = bands_of(axis, [Placing(look.numerals_mm)] * (2 if axis.variable.also else 1), Look.today(), look)
    return [Band.sized(band.flat, band.variable, look, tightest) for band in unsized]
