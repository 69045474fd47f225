"""Naming a place on the sheet after the nearest mark."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Claim
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, distance_to_segment, norm, span

_TICK_MM = 6.0  # no tick is longer
_NEAR_MM = 10.0
_ON_MM = 0.05


class _Label(NamedTuple):
    family: str
    noun: str
    name: str


class MarkNames(Struct, dict=True):
    claim: Claim
    origins: Mapping[str, Floats]
    measured: Measured

    def near(self, places: Floats) -> tuple[str, str]:
        """The family of the mark that is nearest to these places, and " near" with its name."""
        label = self._nearest(places, _NEAR_MM)
        return (label.family, label.name and f" near {label.name}") if label else ("sheet", "")

    def of_stroke(self, stroke: Floats, on_sheet: Floats | None) -> tuple[str, str]:
        """The family of the mark that a stroke draws, and what to call it."""
        label = None if on_sheet is None else self._nearest(on_sheet, _ON_MM)
        if label:
            return label.family, f"the {label.noun} {label.name}".strip()
        return "sheet", f"a line {norm(span(stroke)):.1f} mm long"

    def _nearest(self, places: Floats, within_mm: float) -> _Label | None:
        marks, labels = self._marks
        distances_mm = distance_to_segment(marks[:, None], places).max(axis=1, initial=0)
        return labels[int(distances_mm.argmin())] if distances_mm.min(initial=np.inf) < within_mm else None

    @cached_property
    def _marks(self) -> tuple[Floats, list[_Label]]:
        marks = [np.empty((0, 2, 2))]
        labels = []
        for part in self.claim.parts:
            if (origin := self.origins.get(part.name)) is None:
                continue
            for scale in part.scales:
                found = self.measured.scales[scale.name]
                tips = found.feet + _TICK_MM * scale.tick_directions(found.values)
                marks.append(np.stack([found.feet, tips], axis=1) + origin)
                labels += [_Label(scale.name, "tick", scale.quantity.name(value)) for value in found.values]
            for family in part.lines:
                marks.append(family.segments + origin)
                labels += [_Label(family.name, "line", family.name_of(index)) for index in range(len(family.values))]
        return np.concatenate(marks), labels
