"""What a report needs to know of a measured file, beyond the verdict."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct, field

from nomograms.claims.claim import Readings
from nomograms.claims.study import Study
from nomograms.drawing.geometry.plane import Floats
from nomograms.reading.contents import Page


class Residuals(NamedTuple):
    """A scale's ticks by their distance along it, positive towards higher values. Lines have no stations or signs."""

    name: str
    errors_mm: Floats
    stations_mm: Floats | None = None


class Dossier(Struct, frozen=True):
    pages: Sequence[Page]
    tolerance_mm: float
    residuals: Sequence[Residuals]
    readings: Sequence[tuple[Readings, Readings]]  # by a perfect hand and by an ordinary one
    promises: Mapping[str, str] = field(default_factory=dict)
    studies: Sequence[Study] = ()

    @classmethod
    def joined(cls, dossiers: Sequence["Dossier"]) -> "Dossier":
        """For several charts in one file."""
        return cls(
            dossiers[0].pages,
            dossiers[0].tolerance_mm,
            [each for dossier in dossiers for each in dossier.residuals],
            [each for dossier in dossiers for each in dossier.readings],
        )
