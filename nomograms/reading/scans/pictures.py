"""Reading a PNG, JPEG or TIFF."""

import math
import warnings
from pathlib import Path

from PIL import ExifTags, Image

from nomograms.errors import FileError
from nomograms.reading.scans.scan import (
    Resolution,
    Scan,
    check_pixels,
    not_one_page,
    resolution,
    too_many_pixels,
    unrounded,
)

_CM_PER_INCH = 2.54
_JFIF_INCH, _JFIF_CM = 1, 2
_INCHES_PER_TIFF_UNIT = {2: 1.0, 3: 1 / _CM_PER_INCH}
_TIFF_THUMBNAIL = 1  # a bit of NewSubfileType
_MOST_FRAMES = 1000
# Of the eight orientations that EXIF and TIFF know:
_MIRRORED = (2, 4, 5, 7)
_UNDOING = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


def read_picture(path: Path, given_dpi: float | None) -> Scan:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of odd tags, and of sizes that are within our limit
            # Given a path, Pillow maps a plain TIFF into memory, and garbles one that is tagged as turned.
            with path.open("rb") as file, Image.open(file, formats=("PNG", "JPEG", "TIFF")) as picture:
                return _scan_in(picture, given_dpi)
    except Image.DecompressionBombError:
        raise too_many_pixels() from None
    except (FileError, MemoryError):
        raise
    except Exception as error:  # a broken picture can make its decoder raise anything
        raise FileError("the picture is damaged or cut short. Copy or scan it again.") from error


def _scan_in(picture: Image.Image, given_dpi: float | None) -> Scan:
    if picture.format == "TIFF":
        _seek_only_page(picture)
    check_pixels(*picture.size)
    tags = Image.Image.getexif(picture)  # PNG's own method would decode the pixels
    camera = tags.get_ifd(ExifTags.IFD.Exif)
    if camera.get(ExifTags.Base.FocalLength) or camera.get(ExifTags.Base.FNumber):
        raise FileError("it is a photograph, and a lens distorts far more than a printer. Use a flatbed scanner.")
    dpi = resolution(_stated_resolution(picture, tags), given_dpi)
    orientation = tags.get(ExifTags.Base.Orientation)
    picture.draft("L", None)
    picture.load()
    if picture.format == "TIFF" and orientation in _UNDOING:  # Pillow has turned it, but not its resolution
        picture = picture.transpose(_UNDOING[orientation])
    if orientation in _MIRRORED:
        picture = picture.transpose(Image.Transpose.FLIP_LEFT_RIGHT)
    return Scan.of(picture, dpi)


def _seek_only_page(tiff: Image.Image) -> None:
    pages = []
    for frame in range(_MOST_FRAMES):
        try:
            tiff.seek(frame)
        except EOFError:
            break
        if not tiff.getexif().get(ExifTags.Base.NewSubfileType, 0) & _TIFF_THUMBNAIL:
            pages.append(frame)
    if len(pages) != 1:
        raise not_one_page(len(pages))
    tiff.seek(pages[0])


def _stated_resolution(picture: Image.Image, tags: Image.Exif) -> Resolution | None:
    """Pillow's own figure will not do for a JPEG or TIFF: it invents one, and takes EXIF's x for y too."""
    unit = picture.info.get("jfif_unit")
    if unit in (_JFIF_INCH, _JFIF_CM) or (picture.format == "PNG" and "dpi" in picture.info):
        stated = picture.info["dpi"]
        is_per_cm = unit == _JFIF_CM
    else:
        inches = _INCHES_PER_TIFF_UNIT.get(tags.get(ExifTags.Base.ResolutionUnit, 2), math.inf)
        across = tags.get(ExifTags.Base.XResolution, 0)
        stated = (float(across) / inches, float(tags.get(ExifTags.Base.YResolution, across)) / inches)
        is_per_cm = inches < 1 and float(across).is_integer()
    if not all(1 < dpi < math.inf for dpi in stated):
        return None
    # Whole dots per centimetre, or else per metre as in a PNG.
    rounding_dpi = _CM_PER_INCH / 2 if is_per_cm else _CM_PER_INCH / 100
    return unrounded(float(stated[0]), rounding_dpi), unrounded(float(stated[1]), rounding_dpi)
