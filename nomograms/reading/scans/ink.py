"""A coarse map of a scan's ink, whatever the light, the paper's tint and the colour of the scanner's lid."""

import numpy as np
from msgspec import Struct
from PIL import Image
from scipy import ndimage

from nomograms.reading.scans.scan import Raster, Scan

_CELL_MM = 0.5
_WIDEST_INK_MM = 5.0  # anything dark that is wider is taken for shade, or for the lid
_DARKEST_PAPER = 0.4  # of the brightest paper; what is darker is the lid
_GRAIN = 2.0  # times the median cell's darkness: paper and noise stay below this


class InkMap(Struct, frozen=True):
    ink: Raster  # the share of the light that ink takes away
    paper: Raster  # the grey that bare paper has there

    @classmethod
    def of(cls, scan: Scan) -> "InkMap":
        across, down = (max(1, round(_CELL_MM / side_mm)) for side_mm in scan.greys.cell_mm.tolist())
        greys = np.asarray(Image.fromarray(scan.greys.cells).reduce((across, down)), dtype=np.float32)
        paper = np.maximum(ndimage.grey_closing(greys, size=round(_WIDEST_INK_MM / _CELL_MM) + 1), 1)
        darkness = 1 - greys / paper
        is_paper = paper > _DARKEST_PAPER * np.percentile(paper, 99)
        ink = np.where(is_paper, darkness - _GRAIN * np.median(darkness[is_paper]), 0).clip(0, 1)
        cell_mm = scan.greys.cell_mm * (across, down)
        return cls(Raster(ink.astype(np.float32), cell_mm), Raster(paper, cell_mm))
