"""One page of a given size, with its drawing."""

from collections.abc import Sequence

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.plate import Strip
from nomograms.drawing.pens import NOTE_HEAVY

MARGIN_MM = 8.0
FRAME_MM = MARGIN_MM + NOTE_HEAVY.width_mm
BAR_MM = 100.0


class Sheet(Struct, frozen=True):
    """One page. The origin is its lower left corner."""

    width_mm: float
    height_mm: float
    drawing: Drawing
    strips: Sequence[Strip] = ()
    blocks: Sequence[Strip] = ()  # where the notes and insets stand
    figure_origin: tuple[float, float] = (0.0, 0.0)
    stretch: tuple[float, float] = (1.0, 1.0)  # about the centre, to correct for a printer

    @property
    def stretch_shift_mm(self) -> tuple[float, float]:
        return self.width_mm * (1 - self.stretch[0]) / 2, self.height_mm * (1 - self.stretch[1]) / 2
