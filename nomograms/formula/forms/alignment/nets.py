"""How vaguely a value is set among the curves of a chain's grids and networks."""

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.forms.alignment.layout import AlignmentLayout, Net
from nomograms.formula.forms.vagueness import among_curves, in_mesh, on_axis
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.levels import Levels
from nomograms.formula.syntax.expression import Values


def levels_of(net: Net) -> dict[str, Levels]:
    """Those of each variable that has curves. A layout that is only tried has none yet."""
    if isinstance(net, Grid):
        return dict(zip(net.mesh.names, (net.levels[0], net.levels[-1]), strict=True)) if net.levels else {}
    return {net.curve_variable.name: net.levels.curves} if len(net.levels.curves.values) else {}


def in_net(layout: AlignmentLayout, key: str, name: str, values: Values) -> Floats:
    """The vagueness of one of a net's variables. `values` has all that meet in that net."""
    net = layout.nets[key]
    if not isinstance(net, Grid) and name != net.curve_variable.name:
        return on_axis(layout.axes[net.foot], values[name])
    levels = levels_of(net).get(name)
    if isinstance(net, Grid):
        return in_mesh(net.mesh, name, levels, values)
    if levels is None:
        return np.zeros(len(values[name]))
    return among_curves(net.curve_variable, levels, values[name], net.mm_per_level(values, layout.axes))
