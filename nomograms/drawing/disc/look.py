"""The sizes of a card disc, apart from its radius and its scales' laws. The defaults are those of new discs."""

from msgspec import Struct
from msgspec.structs import asdict


class DiscLook(Struct, frozen=True):
    tick_mm: float = 3.2  # the longest
    row_mm: float = 2.75  # from one row of numerals to the next
    track_gap_mm: float = 1.4  # beyond a track's last row
    rim_mm: float = 0.2  # beyond the gap of the outermost track
    hole_mm: float = 0.4  # the radius of the holes for the pin
    cross_mm: float = 6.0  # each arm of the cross that marks the centre
    cursor_half_width_mm: float = 7.0
    cursor_border_mm: float = 2.5  # beside the window
    cursor_end_mm: float = 7.0  # beyond the window, where the thread is taped, and behind the pin
    least_window_mm: float = 32.0  # long enough for the words in it

    def __post_init__(self) -> None:
        """A look comes from a file, and must not excuse marks that are too small to use."""
        for name, size_mm in asdict(self).items():
            if not 0.1 <= size_mm <= 100:
                raise ValueError(f"{name} must be from 0.1 to 100")
