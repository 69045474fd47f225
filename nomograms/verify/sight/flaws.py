"""Lines that lie in their place but cannot be read well. They are named once the sheet's marks are known."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.verify.findings import MOST_OF_A_KIND, Findings, Spot
from nomograms.verify.marks.names import MarkNames


class Flaw(NamedTuple):
    kind: str  # ends the sentence "12 lines …"
    fault: str  # ends the sentence "the tick 40 …"
    stroke: Floats
    place: Floats  # the spot on it that is meant


class PlacedFlaw(NamedTuple):
    flaw: Flaw
    spot: Spot
    on_sheet: Floats | None  # the stroke; None outside the pieces of a tiled sheet


def report_flaws(flaws: Sequence[PlacedFlaw], names: MarkNames, findings: Findings) -> None:
    """Of each kind, a few from all over the sheet, and how many there are."""
    by_kind = defaultdict(list)
    for placed in flaws:
        by_kind[placed.flaw.kind].append(placed)
    for kind, own in by_kind.items():
        for index in np.linspace(0, len(own) - 1, min(len(own), MOST_OF_A_KIND)).astype(int).tolist():
            placed = own[index]
            family, name = names.of_stroke(placed.flaw.stroke, placed.on_sheet)
            findings.add_at("marks", family, kind, f"{name} {placed.flaw.fault}", placed.spot)
        if len(own) > MOST_OF_A_KIND:
            findings.add("marks", "sheet", f"counts of lines that {kind}", f"in all, {len(own)} lines {kind}")
