"""The shape of the leaders that carry crowded marks out to their numerals."""

from msgspec import Struct


class Leaders(Struct, frozen=True):
    """They run straight out, fan apart, and end in straight tips. The lengths are measured outwards."""

    run_mm: float
    fan_mm: float
    tip_mm: float
    pitch_mm: float  # from tip to tip
