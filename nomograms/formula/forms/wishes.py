"""Holding a chart to the options by which its author overrules our choices."""

from itertools import pairwise

import numpy as np

from nomograms.drawing.geometry.plane import norm
from nomograms.errors import InputError
from nomograms.formula.forms.form import Form
from nomograms.formula.problem.problem import Problem
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.spacing import Spacing

_SHARES = np.linspace(0, 1, 9)
_EVEN_MM = 0.05  # steps that differ by less look equal


class UnmetWishError(InputError):
    """A chart does not do what one of the author's options asks."""


def check_wishes(form: Form, problem: Problem) -> None:
    curved = form.drawn_values()
    if problem.curves and problem.curves not in curved:
        raise UnmetWishError(f"No chart was found with curves of {problem.curves}. Name another, or leave curves out.")
    axes = form.axes
    for name, variable in problem.relation.variables.items():
        lacks_axis = name in curved and name != problem.curves
        if variable.axis and (lacks_axis or (name in axes and not is_even(axes[name], variable.axis == "log"))):
            raise UnmetWishError(f"No chart was found with a {variable.axis} scale of {name}. Leave {name}.axis out.")
    places_mm = [axes[name].line.corners[:, 0].mean() for name in problem.order if name in axes]
    if any(left_mm >= right_mm for left_mm, right_mm in pairwise(places_mm)):
        order = ",".join(problem.order)
        raise UnmetWishError(
            f"No chart was found with its scales in the order {order}. Name fewer, or leave order out."
        )


def is_even(axis: Axis, in_log: bool) -> bool:
    """Whether equal steps of an axis's variable, or equal ratios, have equal lengths."""
    if in_log and not axis.variable.low * axis.variable.high > 0:
        return False
    steps_mm = norm(np.diff(axis.law(Spacing(axis.variable, in_log).at(_SHARES)), axis=0))
    return bool(np.ptp(steps_mm) < _EVEN_MM)
