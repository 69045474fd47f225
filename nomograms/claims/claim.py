"""What a chart promises: where its marks lie, and that its procedures give the exact formula's results."""

from collections.abc import Callable, Mapping, Sequence

from msgspec import Struct, field

from nomograms.claims.accuracy import Accuracy
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.study import Study
from nomograms.claims.words import Caption, Statement
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.scales.marks import Curves, Lines, Scale


class Part(Struct, frozen=True):
    """Marks that must keep their places relative to each other, in a frame of their own.

    The verifier finds a part by its straight lines, wherever it stands on the sheet, so it needs at least one.
    """

    name: str
    lines: Sequence[Lines]
    scales: Sequence[Scale] = ()
    curves: Sequence[Curves] = ()


class Readings(Struct, frozen=True):
    """One procedure, carried out for many cases."""

    name: str
    unit: str
    inputs: Mapping[str, Floats]
    chart: Floats
    exact: Floats
    mm_per_unit: Floats | float
    limit_mm: float = 0.1


class Claim(Struct, frozen=True):
    parts: Sequence[Part]
    procedures: Callable[[Measured, Hand], Sequence[Readings]]
    promises: Mapping[str, str] = field(default_factory=dict)  # the author's accuracy, by procedure
    studies: Callable[[Measured], Sequence[Study]] | None = None
    look: object = None  # the dataclass from which the parts took our own dimensions, and which lines there are
    captions: Sequence[Caption] = ()
    statements: Sequence[Statement] = ()
    accuracy: Callable[[], Accuracy] | None = None  # by hand; without it, that of the first procedure's cases
    has_moving_parts: bool = False  # which carry lengths from one place to another
