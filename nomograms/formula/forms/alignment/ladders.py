"""Ladders: rungs that join equal values on the two scales of an intermediate value."""

import numpy as np

from nomograms.drawing.geometry.plane import floats, norm, segments
from nomograms.drawing.scales.marks import Lines
from nomograms.formula.forms.alignment.layout import AlignmentLayout, Transfer
from nomograms.formula.forms.network.curve_levels import curve_levels
from nomograms.formula.scales.levels import Density
from nomograms.structs import replace

_DENSITY = Density(gap_mm=3.0, pitch_mm=9.0)
_PARTS = 40  # of the range, in each of which the rungs' distance is measured
_MOST_FANNING = 2.5  # rungs may lie so many times closer on a cramped side than in the ladder's middle


def with_rungs(transfer: Transfer, layout: AlignmentLayout) -> Transfer:
    """The transfer with the rungs that have room at the layout's size."""
    if not transfer.has_ladder:
        return transfer
    rails = layout.axes[transfer.first], layout.axes[transfer.second]
    variable = rails[0].variable
    values = variable.at(np.linspace(0, 1, _PARTS + 1))
    on_rails = [_PARTS * norm(np.diff(rail.law(values), axis=0)) for rail in rails]
    mm_per_share = np.minimum(np.mean(on_rails, axis=0), _MOST_FANNING * np.min(on_rails, axis=0))
    return replace(transfer, rungs=curve_levels(variable, mm_per_share, _DENSITY).values.tolist())


def ladders_of(layout: AlignmentLayout) -> list[Lines]:
    ladders = []
    for transfer in layout.transfers:
        if transfer.rungs:
            first, second = layout.axes[transfer.first], layout.axes[transfer.second]
            values = floats(transfer.rungs)
            rungs = segments(first.law(values), second.law(values))
            ladders.append(Lines(f"ladder of {first.variable.name}", first.variable.quantity, values, rungs))
    return ladders
