"""Choosing which variable of a network has the curves, and whether each edge is even or logarithmic."""

from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.accuracy import in_unit_of_accuracy, share_per_unit, worst_of
from nomograms.formula.forms.form import TWO_SETTINGS_GAIN
from nomograms.formula.forms.vagueness import has_own_curves
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.syntax.expression import Values

_STEP_SAMPLES = 1000
_STEP_RATIO = 20  # a rise between two samples that is so many times those beside it is a jump
_STEP_NOISE = 1e-6  # of the largest rise
_AREA_CELLS = 8  # along each edge, to find how much of the field has cases

# Handicaps: factors by which an arrangement must read better than the usual one.
_LOG_HANDICAP = 1.1  # an even edge is easier to interpolate
_RESULT_AT_FOOT_HANDICAP = 1.3  # people expect a result to go upwards
_RESULT_AS_CURVES_HANDICAP = 1.15  # and to be read on a scale, not between curves
_SWAPPED_HANDICAP = 1.1  # they expect the first input to go across
_CROSSING_HANDICAP = 10.0  # curves that cross each other are hard to follow
_UNGRADUATED_HANDICAP = 10.0  # curves cannot bear named marks, zones or a second graduation
_LISTED_ADVANTAGE = 2.0  # a curve for each value that a variable can take leaves nothing to interpolate
_UNUSED_AREA_POWER = 0.2  # a network that fills a quarter of its frame must read a third better


class Arrangement(NamedTuple):
    foot: Spacing
    side: Spacing
    curved: Variable
    error: float  # the worst by hand, if the curves lie close together everywhere
    handicap: float


def arrangements(
    relation: Relation, cases: Values, size_mm: Floats, side: Spacing | None = None, curves: str = ""
) -> list[Arrangement]:
    """Every arrangement of three variables, the best first. `side` and `curves` fix those parts, if they are given."""
    slopes = relation.slopes(cases)
    stepped = {name for name in relation.variables if _has_step(relation, name, cases)}
    found = []
    for name, curved in relation.variables.items():
        if (curves and name != curves) or (side and name == side.variable.name):
            continue
        if stepped - {name}:  # a curve cannot be traced across a jump
            continue
        of_curves = _handicap_of_curves(relation, curved)
        for edges in _edges(relation, name, side):
            per_mm = slopes_per_mm(relation, edges, size_mm, cases, slopes)
            result = relation.variables[relation.result]
            per_unit = slopes[result.name] * share_per_unit(Spacing(result, result.is_relative), cases[result.name])
            errors = SETTING_ERROR_MM * TWO_SETTINGS_GAIN * per_mm / per_unit
            error = worst_of(in_unit_of_accuracy(errors, relation, cases))
            found.append(Arrangement(*edges, curved, error, of_curves * _handicap_of_edges(relation, edges, cases)))
    return sorted(found, key=lambda each: float(f"{each.error * each.handicap:.5g}"))


def slopes_per_mm(
    relation: Relation, edges: tuple[Spacing, Spacing], size_mm: Floats, cases: Values, slopes: Values
) -> Floats:
    """How steeply the residual rises across the page at each case. `slopes` are those of Relation.slopes."""
    along_edges = []
    for spacing, length_mm in zip(edges, size_mm, strict=True):
        variable = relation.variables[spacing.variable.name]
        own = Spacing(variable, variable.is_relative)
        stretch = share_per_unit(spacing, cases[variable.name]) / share_per_unit(own, cases[variable.name])
        along_edges.append(slopes[variable.name] / stretch / length_mm)
    return floats(np.hypot(*along_edges))


def _has_step(relation: Relation, name: str, cases: Values) -> bool:
    """Whether the equation jumps somewhere along one variable, as it does for floor or round."""
    middle = len(cases[name]) // 2
    values = relation.variables[name].at(np.linspace(0, 1, _STEP_SAMPLES))
    case = {other: own[middle] for other, own in cases.items()} | {name: values}
    rises = np.abs(np.diff(np.broadcast_to(relation.residual(case), len(values))))
    return bool(
        (rises[1:-1] > _STEP_RATIO * (rises[:-2] + rises[2:]) + _STEP_NOISE * np.nanmax(rises, initial=0)).any()
    )


def _edges(relation: Relation, curved: str, side: Spacing | None) -> Iterator[tuple[Spacing, Spacing]]:
    for across, up in permutations(relation.others(curved)):
        if side is None or up == side.variable.name:
            sides = [side] if side else _spacings(relation.variables[up])
            yield from product(_spacings(relation.variables[across]), sides)


def _spacings(variable: Variable) -> list[Spacing]:
    if variable.axis:
        return [Spacing(variable, variable.axis == "log")]
    may_be_log = variable.low * variable.high > 0 and not variable.angle
    return [Spacing(variable, False), Spacing(variable, True)] if may_be_log else [Spacing(variable, False)]


def _handicap_of_curves(relation: Relation, curved: Variable) -> float:
    handicap = _UNGRADUATED_HANDICAP if curved.marks or curved.zones or curved.also or curved.axis else 1.0
    if curved.name == relation.result:
        handicap *= _RESULT_AS_CURVES_HANDICAP
    if has_own_curves(curved):
        handicap /= _LISTED_ADVANTAGE
    return handicap * _CROSSING_HANDICAP if root_counts(relation, curved.name).most > 1 else handicap


def _handicap_of_edges(relation: Relation, edges: tuple[Spacing, Spacing], cases: Values) -> float:
    across, up = (spacing.variable.name for spacing in edges)
    handicap = _LOG_HANDICAP ** sum(spacing.in_log for spacing in edges)
    if across == relation.result:
        handicap *= _RESULT_AT_FOOT_HANDICAP
    elif [up, across] == relation.inputs:
        handicap *= _SWAPPED_HANDICAP
    shares = [spacing.share(cases[spacing.variable.name]).clip(0, 1) for spacing in edges]
    counts, _, _ = np.histogram2d(shares[0], shares[1], _AREA_CELLS, [(0, 1), (0, 1)])
    return float(handicap / (counts > 0).mean() ** _UNUSED_AREA_POWER)
