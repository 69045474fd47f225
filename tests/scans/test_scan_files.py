"""Opening scans as scanners save them. The pictures are tiny, as nothing is measured on them."""

import struct
import zlib

import numpy as np
import pypdf
import pytest
from PIL import ExifTags, Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from nomograms import FileError
from nomograms.reading.scans.files import is_scan, read_scan

TAG = ExifTags.Base
WIDTH, HEIGHT = 600, 900


@pytest.fixture(scope="module")
def picture():
    """White, with a black block near the top left corner, which any turn or mirror would move."""
    pixels = np.full((HEIGHT, WIDTH), 255, np.uint8)
    pixels[96:192, 48:96] = 0
    return Image.fromarray(pixels)


def assert_shows(path, picture, dpi=(300, 300)):
    assert is_scan(path)
    scan = read_scan(path)
    assert scan.dpi == pytest.approx(dpi, rel=1e-9)
    assert np.array_equal(scan.greys.cells > 127, np.asarray(picture) > 127)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("a.png", "RGB", {}),
        ("a.png", "P", {}),
        ("a.png", "1", {}),
        ("a.jpg", "RGB", {"progressive": True}),
        ("a.jpg", "CMYK", {}),
        ("a.tif", "L", {"compression": "tiff_lzw"}),
        ("a.tif", "1", {"compression": "group4"}),
        ("a.pdf", "RGB", {}),
        ("a.pdf", "1", {}),  # CCITT
    ],
)
def test_each_format_gives_the_same_pixels_and_both_resolutions(tmp_path, picture, name, mode, options):
    picture.convert(mode).save(tmp_path / name, dpi=(300, 200), **options)
    assert_shows(tmp_path / name, picture, (300, 200))


@pytest.mark.parametrize("name", ["a.png", "a.tif"])
def test_sixteen_bits_are_scaled_and_not_clipped(tmp_path, picture, name):
    Image.fromarray(np.asarray(picture).astype(np.uint16) * 200 + 9000).save(tmp_path / name, dpi=(300, 300))
    assert_shows(tmp_path / name, picture)


def test_black_and_white_is_told_from_grey_even_in_a_jpeg(tmp_path, picture):
    for name, blur in (("bilevel.jpg", 0), ("grey.jpg", 0.7)):
        picture.rotate(3, fillcolor=0).filter(ImageFilter.GaussianBlur(blur)).save(tmp_path / name, dpi=(300, 300))
        assert read_scan(tmp_path / name).is_bilevel == (name == "bilevel.jpg")


def test_what_is_transparent_is_paper(tmp_path, picture):
    ink = picture.point(lambda value: 255 - value)
    Image.merge("LA", [Image.new("L", picture.size), ink]).save(tmp_path / "a.png", dpi=(300, 300))
    assert_shows(tmp_path / "a.png", picture)


@pytest.mark.parametrize("name", ["a.jpg", "a.tif"])
@pytest.mark.parametrize("orientation", [3, 6, 8])
def test_a_tag_that_turns_the_picture_leaves_the_scanners_axes_alone(tmp_path, picture, name, orientation):
    tags = Image.Exif()
    tags[TAG.Orientation] = orientation
    picture.save(tmp_path / name, dpi=(300, 200), exif=tags)
    assert_shows(tmp_path / name, picture, (300, 200))


def test_a_resolution_in_whole_dots_per_centimetre_is_the_scanners_round_one(tmp_path, picture):
    tags = Image.Exif()
    tags.update({TAG.XResolution: 118, TAG.YResolution: 79, TAG.ResolutionUnit: 3})
    picture.save(tmp_path / "a.jpg", exif=tags)
    assert_shows(tmp_path / "a.jpg", picture, (300, 200))


def test_finer_pixels_are_merged_without_changing_the_size(tmp_path, picture):
    picture.save(tmp_path / "a.png", dpi=(1200, 600))
    greys = read_scan(tmp_path / "a.png").greys
    assert greys.cells.shape == (HEIGHT // 2, WIDTH // 4)
    assert greys.size_mm == pytest.approx((WIDTH / 1200 * 25.4, HEIGHT / 600 * 25.4))


def pdf_of(path, draw):
    canvas = Canvas(str(path), pagesize=(WIDTH * 72 / 300, HEIGHT * 72 / 300))
    canvas.scale(72 / 300, 72 / 300)
    draw(canvas)
    canvas.save()
    return path


def test_a_pdf_may_be_turned_and_hold_strips_in_a_form_under_recognised_text(tmp_path, picture):
    def draw(canvas):
        canvas.drawString(10, 10, "recognised")
        canvas.beginForm("strips", 0, 0, WIDTH, HEIGHT)
        for top in range(0, HEIGHT, 150):
            canvas.drawImage(ImageReader(picture.crop((0, top, WIDTH, top + 150))), 0, HEIGHT - top - 150, WIDTH, 150)
        canvas.endForm()
        canvas.doForm("strips")

    file = pypdf.PdfWriter(clone_from=pdf_of(tmp_path / "a.pdf", draw))
    file.pages[0].rotate(90)
    file.write(tmp_path / "turned.pdf")
    assert_shows(tmp_path / "turned.pdf", picture)


def test_a_pdf_may_store_its_rows_from_the_bottom_on_a_page_of_rounded_size(tmp_path, picture):
    def draw(canvas):
        canvas.transform(1, 0, 0, -1, 0, HEIGHT)
        canvas.drawImage(ImageReader(picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM)), 0, 0, WIDTH + 1, HEIGHT)

    assert_shows(pdf_of(tmp_path / "a.pdf", draw), picture)


def test_a_pdf_may_hold_its_picture_as_a_stencil(tmp_path, picture):
    picture.convert("1").save(tmp_path / "a.pdf", dpi=(300, 300))
    file = pypdf.PdfWriter(clone_from=tmp_path / "a.pdf")
    (image,) = (each.get_object() for each in file.pages[0]["/Resources"]["/XObject"].values())
    del image["/ColorSpace"]
    image[pypdf.generic.NameObject("/ImageMask")] = pypdf.generic.BooleanObject(True)
    file.write(tmp_path / "stencil.pdf")
    assert_shows(tmp_path / "stencil.pdf", picture)


def test_a_pdf_in_layers_is_refused(tmp_path, picture):
    def draw(canvas):
        for layer in (picture.reduce(3), picture):
            canvas.drawImage(ImageReader(layer), 0, 0, WIDTH, HEIGHT)

    with pytest.raises(FileError, match="several pictures"):
        read_scan(pdf_of(tmp_path / "a.pdf", draw))


def test_a_chart_is_no_scan(drawn):
    assert not is_scan(drawn("haidl"))
    assert not is_scan(drawn("haidl", ".svg"))


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif"])
def test_a_missing_resolution_is_asked_for(tmp_path, picture, name):
    picture.save(tmp_path / name)
    with pytest.raises(FileError, match=r"does not state its resolution.*--dpi"):
        read_scan(tmp_path / name)
    assert read_scan(tmp_path / name, dpi=400).dpi == (400, 400)


def test_too_low_a_resolution_along_either_axis_is_refused(tmp_path, picture):
    picture.save(tmp_path / "a.png", dpi=(300, 150))
    with pytest.raises(FileError, match="150 dpi is too low"):
        read_scan(tmp_path / "a.png")


def test_a_cameras_tags_give_a_photograph_away(tmp_path, picture):
    tags = Image.Exif()
    tags.get_ifd(ExifTags.IFD.Exif)[TAG.FocalLength] = 4.2
    picture.save(tmp_path / "a.jpg", dpi=(300, 300), exif=tags)
    with pytest.raises(FileError, match="it is a photograph"):
        read_scan(tmp_path / "a.jpg")


@pytest.mark.parametrize("name", ["a.tif", "a.pdf"])
def test_several_pages_are_refused(tmp_path, picture, name):
    picture.save(tmp_path / name, dpi=(300, 300), save_all=True, append_images=[picture])
    with pytest.raises(FileError, match="holds 2 pages"):
        read_scan(tmp_path / name)


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif"])
def test_a_file_that_is_cut_short_is_called_damaged(tmp_path, picture, name):
    picture.save(path := tmp_path / name, dpi=(300, 300))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(FileError, match="damaged or cut short"):
        read_scan(path)


@pytest.mark.parametrize("side", [13_000, 100_000])
def test_too_many_pixels_are_refused_from_the_header_alone(tmp_path, picture, side):
    picture.save(path := tmp_path / "a.png", dpi=(300, 300))
    data = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    path.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    with pytest.raises(FileError, match="limit of 160 million pixels"):
        read_scan(path)
