"""The sizes of a points chart's ticks and letters. No claimed mark depends on them, once the rows are placed."""

from msgspec import Struct

from nomograms.drawing.scales.ticks import ScaleStyle
from nomograms.drawing.text.lettering import CAPTIONS, LETTERS, NUMERALS, Lettering
from nomograms.formula.scales.carriers import STYLE
from nomograms.structs import replace

_LABEL_LIFT_MM = 1.0  # leaves room for the tails of letters
_HEADING_PITCH = 1.55  # in heights of its letters


class RowStyle(Struct, frozen=True):
    scales: ScaleStyle
    heading_mm: float  # the height of its letters
    least_gap_mm: float  # between the ink of two rows

    @property
    def labels(self) -> ScaleStyle:
        return replace(self.scales, lift_mm=_LABEL_LIFT_MM)

    @property
    def heading(self) -> Lettering:
        return replace(LETTERS, height_mm=self.heading_mm, width=0.86)

    @property
    def subheading(self) -> Lettering:
        return replace(CAPTIONS, height_mm=self.heading_mm, width=0.88)

    @property
    def heading_pitch_mm(self) -> float:
        return _HEADING_PITCH * self.heading_mm

    def height_mm(self, has_labels: bool) -> float:
        """From a line to the far edge of its numerals."""
        style = self.labels if has_labels else self.scales
        return style.tick_mm[0] + style.lift_mm + style.lettering.height_mm


ROOMY = RowStyle(
    replace(STYLE, tick_mm=(3.2, 2.5, 2.0, 1.3), space_mm=2.7, pitch_mm=7.0, gap_mm=0.897),
    heading_mm=2.4,
    least_gap_mm=2.2,
)
TIGHT = RowStyle(
    replace(STYLE, tick_mm=(2.0, 1.6, 1.4, 0.9), lettering=replace(NUMERALS, height_mm=1.85, width=0.88), lift_mm=0.6),
    heading_mm=1.9,
    least_gap_mm=1.1,
)
