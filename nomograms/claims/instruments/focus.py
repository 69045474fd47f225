"""What a step brings into view."""

from nomograms.claims.instruments.terms import Operand

CLOSE_UP_MM = 35.0  # around a point: far enough to show the numerals next to it


def around(*places: Operand, margin_mm: float = CLOSE_UP_MM) -> list[Operand]:
    """A move's focus that shows these points with room on all sides."""
    return [place + corner * margin_mm for place in places for corner in (-1, 1)]
