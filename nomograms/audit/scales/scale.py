"""A measured scale."""

from collections.abc import Callable

import numpy as np
from msgspec import Struct

from nomograms.audit.rows.row import Row
from nomograms.audit.scales.fit import Fit
from nomograms.audit.scales.numbering import NumeralVerdict
from nomograms.audit.scales.rounding import Limit
from nomograms.audit.text.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Flags, Floats


class MeasuredScale(Struct, frozen=True):
    """A tick with no place in the row has NaN for its value. One that could not be judged has NaN for its error."""

    numbered: NumberedRow
    law: str
    values: Floats
    errors_mm: Floats  # along the carrier
    limit: Limit
    numerals: NumeralVerdict
    off_mm: Callable[[Floats, Floats], Floats]  # of any values at any stations
    fit: Fit | None = None  # None where the law has no formula

    @property
    def row(self) -> Row:
        return self.numbered.row

    @property
    def is_sound(self) -> Flags:
        return np.asarray(np.abs(self.errors_mm) <= self.limit.limit_mm)

    @property
    def is_off(self) -> Flags:
        return np.asarray(np.abs(self.errors_mm) > self.limit.limit_mm)

    @property
    def is_flawless(self) -> bool:
        return bool(self.is_sound.all()) and not self.numerals.wrong

    @property
    def merit(self) -> int:
        """How much of the row this reading of it explains."""
        return int(self.is_sound.sum() + self.numerals.is_right.sum())
