"""The likeliest recipe for an equation's chart of format 1 from which a tool has stripped its own.

The laws that today's search finds are mostly those of that release, stretched to another room on the sheet. The guess
takes nothing on trust: the marks are measured against it, and the readings are held against the equation.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nomograms.api.format_1.equations import _LOOK, _wording
from nomograms.claims.claim import Claim
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Ink
from nomograms.reading.contents import Page
from nomograms.recipe.recipe import Recipe
from nomograms.structs import replace

_SCALE_LINE_MM = (0.22, 0.27)  # format 1 drew the line of a scale 0.25 mm wide, and its ticks finer
_PLAUSIBLE_STRETCH = (0.7, 1.4)


def refitted(today: Recipe, claim: Claim, page: Page) -> Recipe | None:
    """None unless the chart consists of scales alone. `claim` is that of today's recipe."""
    laws = today.settings["laws"]
    is_scale_line = (page.widths_mm > _SCALE_LINE_MM[0]) & (page.widths_mm < _SCALE_LINE_MM[1])
    drawn = page.segments[is_scale_line & page.style.in_ink(page.colours, Ink.BLACK)].reshape(-1, 2)
    if "axes" not in laws or laws["nets"] or not len(drawn):
        return None
    planned = np.concatenate([scale.carrier.corners for part in claim.parts for scale in part.scales])
    stretch = floats(np.ptp(drawn, axis=0) / np.ptp(planned, axis=0))
    if not ((stretch > _PLAUSIBLE_STRETCH[0]) & (stretch < _PLAUSIBLE_STRETCH[1])).all():
        return None
    axes = {name: {**axis, "law": _stretched(axis["law"], stretch)} for name, axis in laws["axes"].items()}
    return replace(
        today, settings={**today.settings, "laws": {**laws, "axes": axes}}, look=_LOOK, wording=_wording(today.settings)
    )


def _stretched(law: Mapping[str, Any], stretch: Floats) -> dict[str, Any]:
    return {**law, "x": (stretch[0] * floats(law["x"])).tolist(), "y": (stretch[1] * floats(law["y"])).tolist()}
