"""A simulated printer and flatbed scanner. It shares no code with the package, and the same seed gives the same scan.

Places on a page are in millimetres from its lower left corner.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from editing import EditablePdf
from PIL import Image
from scipy import ndimage

MM_PER_INCH = 25.4
FINENESS = 2  # the print is rendered this much finer than it is scanned
SCREEN_MM = 0.17  # a halftone of 150 lines to the inch


@dataclass(frozen=True)
class Printer:
    scale: tuple[float, float] = (1.0, 1.0)  # along the page's x and y
    skew_deg: float = 0.0  # by which upright lines lean to the right
    wave_mm: float = 0.0  # the amplitude of a wave in the paper feed, which runs along the paper's longer side
    wave_period_mm: float = 75.0
    wave_phase: float = 0.0
    toner_spread: float = 0.3  # 1 widens a line by a fine pixel on each side
    halftones: bool = False

    def wave(self, along_mm):
        return self.wave_mm * np.sin(2 * np.pi * along_mm / self.wave_period_mm + self.wave_phase)


@dataclass(frozen=True)
class Scanner:
    dpi: tuple[float, float] = (300, 300)
    scale: tuple[float, float] = (1.0, 1.0)  # along its rows and down its columns
    skew_deg: float = 0.0
    turn_deg: float = 0.7  # of the sheet on the glass, anticlockwise
    border_mm: float = 3.0  # of lid around the sheet; if negative, the glass cuts so much off
    lid: float = 0.8  # its brightness
    blur_mm: float = 0.04
    uneven_light: float = 0.12
    gamma: float = 1.0
    noise: float = 0.012
    specks: int = 60
    threshold: float | None = None  # for black and white
    seed: int = 0


def scan(pdf, printer=Printer(), scanner=Scanner(), page=0):
    """The scan of one printed page, as a picture with its resolution in `info`."""
    random = np.random.default_rng(scanner.seed)
    dpi = max(scanner.dpi)
    sharp, heavy, page_mm = _printed(Path(pdf).read_bytes(), page, dpi, printer.halftones)
    paper = 0.06 + 0.94 / 255 * (sharp + np.float32(printer.toner_spread) * (heavy.astype(np.float32) - sharp))
    light = _on_the_glass(paper, page_mm, MM_PER_INCH / dpi, printer, scanner)
    pixel_mm = MM_PER_INCH / np.array(scanner.dpi[::-1])
    _add_specks(light, scanner.specks, pixel_mm, random)
    light = ndimage.gaussian_filter(light, scanner.blur_mm / pixel_mm, truncate=3)
    down, across = (np.linspace(0, 1, count, dtype=np.float32) for count in light.shape)
    light *= 0.95 * (1 - scanner.uneven_light * (2 * across - 0.8) ** 2 / 2)
    light *= (1 - scanner.uneven_light * down / 2)[:, None]
    light **= 1 / scanner.gamma
    light += scanner.noise * random.standard_normal(light.shape, dtype=np.float32)
    if scanner.threshold is None:
        picture = Image.fromarray((255 * light.clip(0, 1) + 0.5).astype(np.uint8))
    else:
        picture = Image.fromarray(light > scanner.threshold)
    picture.info["dpi"] = scanner.dpi
    return picture


def save(picture, path, **options):
    """In the format of the path's suffix, with the resolution stated."""
    lossy = {"quality": 85} if path.suffix == ".jpg" else {"compress_level": 1} if path.suffix == ".png" else {}
    picture.save(path, **{"dpi": picture.info["dpi"], **lossy, **options})
    return path


def sound_pair(seed):
    """A printer that costs less than a hand on any chart, and a true scanner, with all else drawn by lot."""
    random = np.random.default_rng(seed)
    printer = Printer(
        scale=tuple(1 + random.uniform(-0.0002, 0.0002, 2)),
        skew_deg=random.uniform(-0.01, 0.01),
        wave_mm=random.uniform(0, 0.01),
        wave_period_mm=random.uniform(30, 100),
        wave_phase=random.uniform(0, 2 * np.pi),
        toner_spread=random.uniform(0, 1),
    )
    scanner = Scanner(
        turn_deg=90 * random.integers(4) + random.uniform(-3, 3),
        border_mm=random.uniform(0, 8),
        lid=random.choice([0.05, 0.6, 1.0]),
        blur_mm=random.uniform(0.02, 0.06),
        uneven_light=random.uniform(0, 0.25),
        gamma=random.uniform(1, 2.2),
        noise=random.uniform(0.004, 0.025),
        specks=random.integers(300),
        seed=seed,
    )
    return printer, scanner


def middle_tick(edited, share=0.5):
    """The index of a tick that stands among others like it, this far through the page's ticks."""
    spans = edited.strokes[:, 1] - edited.strokes[:, 0]
    is_short = np.abs(np.linalg.norm(spans, axis=1) - 2) < 1.2
    is_like_next = np.linalg.norm(np.diff(spans, axis=0), axis=1) < 0.1
    is_near_next = np.linalg.norm(np.diff(edited.strokes[:, 0], axis=0), axis=1) < 3
    ticks = np.flatnonzero(is_short[:-1] & is_like_next & is_near_next)
    return ticks[int(share * len(ticks))]


def from_top_left(edited, stroke):
    x, y = edited.strokes[stroke].mean(axis=0)
    return x, float(edited.page.mediabox.height) * MM_PER_INCH / 72 - y


def moved_tick(pdf, page, distance_mm):
    """A copy of the file, beside it, with one tick moved; and that tick's place from the page's top left corner."""
    edited = EditablePdf(pdf, page)
    tick = middle_tick(edited)
    edited.replace_stroke(tick, edited.sideways(tick, distance_mm))
    return edited.save(pdf.parent), from_top_left(edited, tick)


@lru_cache(maxsize=2)
def _printed(pdf, index, dpi, halftones):
    """The page in pixels of 1/dpi inch from its top left corner, without toner spread and with it; and its size."""
    document = pdfium.PdfDocument(pdf)
    page = document[index]
    per_pt = FINENESS * dpi / 72
    width, height = (FINENESS * math.ceil(side_pt * dpi / 72) for side_pt in page.get_size())
    page_mm = np.array(page.get_size()) * MM_PER_INCH / 72
    bitmap = pdfium.PdfBitmap.new_native(width, height, pdfium.raw.FPDFBitmap_Gray)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    # PdfPage.render would round the page to whole pixels, and so alter its scale.
    matrix, clip = pdfium.raw.FS_MATRIX(per_pt, 0, 0, per_pt, 0, 0), pdfium.raw.FS_RECTF(0, 0, width, height)
    pdfium.raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, clip, 0)
    fine = np.array(bitmap.to_pil())
    document.close()
    if halftones:
        fine = _screened(fine, MM_PER_INCH / dpi / FINENESS)
    spread = fine.copy()
    for rows, other_rows in ((np.s_[1:], np.s_[:-1]), (np.s_[:-1], np.s_[1:])):
        np.minimum(spread[rows], fine[other_rows], out=spread[rows])
        np.minimum(spread[:, rows], fine[:, other_rows], out=spread[:, rows])
    sharp, heavy = (np.asarray(Image.fromarray(each).reduce(FINENESS)) for each in (fine, spread))
    return sharp, heavy, page_mm


def _screened(fine, pixel_mm):
    """Greys as black dots on a screen at 45°."""
    down, across = (
        np.arange(count, dtype=np.float32) * pixel_mm * math.sqrt(2) * np.pi / SCREEN_MM for count in fine.shape
    )
    return np.where(fine > 127.5 + 127 * np.outer(np.cos(down), np.cos(across)), np.uint8(255), np.uint8(0))


def _stretch(device):
    """The matrix by which a printer or a scanner multiplies a row (x, y)."""
    x, y = device.scale
    skew_rad = math.radians(device.skew_deg)
    return np.array([[x, 0], [y * math.sin(skew_rad), y * math.cos(skew_rad)]])


def _on_the_glass(paper, page_mm, paper_pixel_mm, printer, scanner):
    """For each pixel of the scan, the brightness of the place on the page that came to lie under it."""
    cosine, sine = math.cos(math.radians(scanner.turn_deg)), math.sin(math.radians(scanner.turn_deg))
    to_page = np.linalg.inv(
        _stretch(printer) @ np.array([[cosine, sine], [-sine, cosine]]) @ _stretch(scanner)
    ).tolist()
    glass_mm = (page_mm if abs(cosine) > abs(sine) else page_mm[::-1]) + 2 * scanner.border_mm
    right, up = (
        (np.arange(int(side_mm * dpi / MM_PER_INCH), dtype=np.float32) + 0.5) * (MM_PER_INCH / dpi) - side_mm / 2
        for side_mm, dpi in zip(glass_mm.tolist(), scanner.dpi, strict=True)
    )
    place = [right * to_page[0][axis] - up[:, None] * to_page[1][axis] + float(page_mm[axis]) / 2 for axis in (0, 1)]
    if printer.wave_mm:
        feed = int(page_mm.argmax())
        place[feed] = place[feed] - printer.wave(place[feed] - printer.wave(place[feed]))
    indices = [(float(page_mm[1]) - place[1]) / paper_pixel_mm - 0.5, place[0] / paper_pixel_mm - 0.5]
    return ndimage.map_coordinates(paper, indices, order=1, cval=scanner.lid)


def _add_specks(light, count, pixel_mm, random):
    for _ in range(count):
        radius_mm = random.uniform(0.04, 0.25)
        reach = np.ceil(radius_mm / pixel_mm).astype(int)
        row, column = random.integers(reach, np.array(light.shape) - reach - 1)
        down, across = np.ogrid[-reach[0] : reach[0] + 1, -reach[1] : reach[1] + 1]
        around = light[row - reach[0] : row + reach[0] + 1, column - reach[1] : column + reach[1] + 1]
        around[np.hypot(down * pixel_mm[0], across * pixel_mm[1]) <= radius_mm] *= random.uniform(0.1, 0.6)
