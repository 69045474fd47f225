"""Whether a line is drawn along its whole length, but for the gaps that text needs."""

from collections.abc import Iterable

TEXT_GAP_MM = 1.1  # how far from a text a line may break off


def first_gap(covered: Iterable[tuple[float, float]], start_mm: float, end_mm: float) -> tuple[float, float] | None:
    """The first stretch between `start_mm` and `end_mm` that is not covered."""
    reached_mm = start_mm
    for low_mm, high_mm in [*sorted(covered), (end_mm, end_mm)]:
        if min(low_mm, end_mm) > reached_mm + 0.05:
            return reached_mm, min(low_mm, end_mm)
        reached_mm = max(reached_mm, high_mm)
    return None
