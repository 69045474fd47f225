"""A scan as grey pixels. Places on it are in millimetres from its top left corner, with y upwards as on a page."""

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.errors import FileError

MM_PER_INCH = 25.4
MOST_PIXELS = 160_000_000  # A4 at 1200 dpi has 139 million, and so has A2 at 600 dpi
LEAST_DPI, MOST_DPI = 200, 2400
_WORKING_DPI = 300  # finer pixels are merged, since toner and blur leave nothing to gain from them
_DPI_SLACK = 0.98  # a PDF's resolution follows from a rounded page size
_USUAL_DPI_STEP = 50  # scanners offer multiples of this
_ROWS_TRIED = 300
_MID_GREY = 128
_MOST_GREYS_PER_LEAP = 0.1  # a grey scan has one or more at each edge

Resolution = tuple[float, float]  # dots per inch along a row, and from row to row


class Raster(Struct, frozen=True):
    """Values on a grid of cells, row by row from the top."""

    cells: NDArray[np.uint8] | NDArray[np.float32]
    cell_mm: Floats  # a cell's width and height

    @property
    def size_mm(self) -> Floats:
        return floats(self.cells.shape[::-1]) * self.cell_mm

    def at(self, places: Floats, beyond: float | None = None) -> NDArray[np.float32]:
        """Interpolated between the cells' centres. Outside, the value is `beyond`, or else that of the edge."""
        indices = [-places[..., 1] / self.cell_mm[1] - 0.5, places[..., 0] / self.cell_mm[0] - 0.5]
        mode = "nearest" if beyond is None else "constant"
        values: NDArray[np.float32] = ndimage.map_coordinates(self.cells, indices, np.float32, 1, mode, beyond or 0)
        return values

    def holds(self, places: Floats, margin_mm: float = 0.0) -> Flags:
        from_corner = places * (1, -1)
        return np.asarray(((from_corner > margin_mm) & (from_corner < self.size_mm - margin_mm)).all(axis=-1))


class Scan(Struct, frozen=True):
    """Rows and columns are the scanner's own, however the file asks a viewer to turn them."""

    greys: Raster
    dpi: Resolution  # as scanned
    is_bilevel: bool

    @property
    def pixel_mm(self) -> float:
        """The longer side of a pixel as scanned."""
        return MM_PER_INCH / min(self.dpi)

    @classmethod
    def of(cls, picture: Image.Image, dpi: Resolution) -> "Scan":
        grey = _in_grey(picture)
        across, down = (max(1, int(each / _DPI_SLACK / _WORKING_DPI)) for each in dpi)
        pixels = np.asarray(grey.reduce((across, down)))
        return cls(Raster(pixels, MM_PER_INCH / floats(dpi) * (across, down)), dpi, _is_bilevel(grey))


def check_pixels(width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        raise too_many_pixels()


def too_many_pixels() -> FileError:
    return FileError(f"it has more than the limit of {MOST_PIXELS // 10**6} million pixels. Scan it at 300 or 600 dpi.")


def not_one_page(count: int) -> FileError:
    return FileError(f"it holds {count} pages, and a scan is measured as one. Save each page in a file of its own.")


def resolution(stated: Resolution | None, given_dpi: float | None) -> Resolution:
    """The user's resolution, or else the file's, if it is fit for measuring."""
    dpi = (given_dpi, given_dpi) if given_dpi else stated
    if dpi is None:
        raise FileError(
            "it does not state its resolution. If it is a scan, give the scanner's with --dpi. "
            "A photograph cannot be measured."
        )
    if min(dpi) < LEAST_DPI * _DPI_SLACK:
        otherwise = "" if given_dpi else " If the file misstates it, give --dpi. A photograph cannot be measured."
        raise FileError(
            f"its resolution of {min(dpi):.0f} dpi is too low. Scan it at {LEAST_DPI} dpi or more.{otherwise}"
        )
    if max(dpi) > MOST_DPI:
        raise FileError(f"its resolution of {max(dpi):.0f} dpi is beyond {MOST_DPI}. Give the true one with --dpi.")
    return dpi


def unrounded(dpi: float, rounding_dpi: float) -> float:
    """The scanner's usual resolution, where a file's own rounding explains the difference from it."""
    usual = _USUAL_DPI_STEP * round(dpi / _USUAL_DPI_STEP)
    return float(usual) if abs(dpi - usual) <= rounding_dpi else dpi


def _is_bilevel(grey: Image.Image) -> bool:
    """Whether lines go from white to black with no grey between, even if the scan was then saved as a JPEG."""
    rows = grey.resize((grey.width, min(grey.height, _ROWS_TRIED)), Image.Resampling.NEAREST)
    greys = np.asarray(rows).astype(np.int16)
    middling = (np.abs(greys - _MID_GREY) < _MID_GREY / 2).sum()
    leaps = (np.abs(np.diff(greys)) > _MID_GREY).sum()
    return bool(middling < _MOST_GREYS_PER_LEAP * leaps)


def _in_grey(picture: Image.Image) -> Image.Image:
    """By brightness, which a JPEG keeps sharper than any one colour. What is transparent is paper."""
    if picture.mode.startswith(("I", "F")):
        white = max(float(np.asarray(picture).max()), 1e-9)
        return picture.convert("F").point(lambda value: value * (255 / white)).convert("L")
    if picture.mode == "LAB":
        return picture.getchannel("L")
    if picture.has_transparency_data:
        clear = picture if picture.mode in ("RGBA", "LA") else picture.convert("RGBA")
        paper = Image.new("L", picture.size, 255)
        paper.paste(clear.convert("L"), mask=clear.getchannel("A"))
        return paper
    return picture if picture.mode == "L" else picture.convert("L")
