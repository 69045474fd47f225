"""The sizes of what stands at the scales of an equation's slide rule. The defaults are those of new kits."""

from msgspec import Struct
from msgspec.structs import asdict


class BandLook(Struct, frozen=True):
    """Heights count from a scale's line, on the side of its ticks."""

    numerals_mm: float = 5.95  # to the far edge of one row of numerals, as the pieces allow for it
    heading_mm: float = 4.0  # the row of a scale's heading
    ring_mm: float = 1.6  # to the centre of the example's rings, which so stay on their own piece
    pointer_start_mm: float = 0.5  # of a named mark; on the line itself it would pass for a tick
    limit_start_mm: float = 3.6  # of the line that leads to a zone's limit
    pointer_end_mm: float = 2.05  # beyond the numerals; there a zone's hatching starts
    zone_width_mm: float = 2.0
    zone_mm: float = 2.5  # the row of the hatching
    names_mm: float = 5.4  # the row of the names of marks and zones, with their leaders
    index_mm: float = 4.5  # the shaft of the index arrow
    barb_mm: float = 2.2

    def __post_init__(self) -> None:
        """A look comes from a file, and must not excuse marks that are too small to use."""
        for name, size_mm in asdict(self).items():
            if not 0.5 <= size_mm <= 30:
                raise ValueError(f"{name} must be from 0.5 to 30")
