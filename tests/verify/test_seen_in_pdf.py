"""A PDF whose marks are all in their places fails if they cannot be seen."""

import re
import subprocess
import sys

import numpy as np
import pytest
from editing import MM_PER_PT, open_for_editing, pdf_value
from measuring import inspected, messages

import nomograms

PAGE = [0, 0, 596, 842]
MIDDLE = "0 400 596 60"  # a band across all scales


@pytest.fixture
def file(drawn):
    return open_for_editing(drawn("haidl"))


@pytest.fixture
def found(tmp_path):
    return lambda file: messages(nomograms.verify_file(file.save(tmp_path)))


def a_tick(file):
    """The index of a short level stroke in the middle of the page."""
    lengths_mm = np.abs(file.strokes[:, 1] - file.strokes[:, 0])
    is_tick = (lengths_mm[:, 0] > 1) & (lengths_mm[:, 0] < 2) & (lengths_mm[:, 1] < 0.01)
    return int(np.where(is_tick, np.abs(file.strokes[:, 0, 1] - 150), np.inf).argmin())


def move_into_form(file, box, **entries):
    form = {"Subtype": "Form", "BBox": box, "Resources": {"Font": file.page["/Resources"].raw_get("/Font")}}
    file.add_resource("XObject", "All", file.add_object(form | entries, file.content))
    file.content = "/All Do"


def add_shading(file, grey):
    colour = {"FunctionType": 2, "Domain": [0, 1], "C0": [grey], "C1": [grey], "N": 1}
    shading = {"ShadingType": 2, "ColorSpace": "DeviceGray", "Coords": [0, 0, 600, 0], "Function": colour}
    file.add_resource("Shading", "Over", shading)


def put_in_layer(file, usage, **configuration):
    layer = file.add_object({"Type": "OCG", "Name": b"ticks", "Usage": usage})
    states = {key: [layer] for key in configuration}
    file.file.root_object.update(pdf_value({"OCProperties": {"OCGs": [layer], "D": states}}))
    file.add_resource("Properties", "Layer", layer)
    file.surround("/OC /Layer BDC", "EMC")


def clip_the_top_off(file):
    file.surround("0 0 596 421 re W n")


def put_in_a_small_form(file):
    move_into_form(file, [0, 0, 596, 421])


def hide_in_a_layer(file):
    put_in_layer(file, {}, OFF=True)


def hide_in_print_only(file):
    put_in_layer(file, {"Print": {"PrintState": "OFF"}}, ON=True)


def shade_in_white(file):
    add_shading(file, 1)
    file.surround(after=f"{MIDDLE} re W n /Over sh")


def mask_softly(file):
    mask = file.add_object({"Subtype": "Form", "BBox": PAGE, "Group": {"S": "Transparency"}}, "1 g 0 0 596 421 re f")
    file.add_resource("ExtGState", "Masked", {"SMask": {"S": "Luminosity", "G": mask}})
    file.surround("/Masked gs")


def annotate_in_white(file):
    look = file.add_object({"Subtype": "Form", "BBox": PAGE}, f"1 g {MIDDLE} re f")
    annotation = {"Subtype": "Square", "Rect": PAGE, "F": 4, "AP": {"N": look}}
    file.page.update(pdf_value({"Annots": [file.add_object(annotation)]}))


def blend_with_white(file):
    file.add_resource("ExtGState", "Lighter", {"BM": "Lighten"})
    file.surround("1 g 0 0 596 842 re f /Lighter gs")


@pytest.mark.parametrize(
    "hide",
    [
        clip_the_top_off,
        put_in_a_small_form,
        hide_in_a_layer,
        hide_in_print_only,
        shade_in_white,
        mask_softly,
        annotate_in_white,
        blend_with_white,
    ],
)
def test_hidden_ticks_and_numerals_are_named_with_their_places(file, found, hide):
    hide(file)
    findings = found(file)
    assert re.search(r"the tick .* cannot be seen \([\d.]+ mm from the left", findings)
    assert re.search(r"text: '.*' cannot be seen", findings)


def test_one_clipped_tick_is_the_only_finding(file, tmp_path):
    tick = a_tick(file)
    file.paint_stroke(tick, "0 0 1 1 re W n")
    (finding,) = nomograms.verify_file(file.save(tmp_path)).findings
    assert re.match(r"the tick .* cannot be seen", finding.message)
    assert (finding.x_mm, 297 - finding.y_mm) == pytest.approx(file.strokes[tick].mean(axis=0), abs=1)


def test_a_form_and_a_clip_that_hide_nothing_pass(file, found):
    move_into_form(file, PAGE, Group={"S": "Transparency"})
    file.surround("10 10 576 822 re W n")
    assert not found(file)


def test_a_dark_shading_is_paint_where_paper_should_be(file, found):
    add_shading(file, 0)
    file.surround(after=f"{MIDDLE} re W n /Over sh")
    assert "should be clear paper" in found(file)


def test_a_faint_group_is_no_pass(file, found):
    move_into_form(file, PAGE, Group={"S": "Transparency"})
    file.add_resource("ExtGState", "Faint", {"ca": 0.15, "CA": 0.15})
    file.surround("/Faint gs")
    assert found(file)


@pytest.mark.parametrize(
    ("state", "words"),
    [
        (f"{1 / MM_PER_PT} w", "is too heavy"),
        (f"{0.0001 / MM_PER_PT:.6f} w", "is too fine"),
        ("0.92 G", "is too faint"),
        ("/Faint gs", "too faint to see"),
        ("[0 100] 0 d", "dashed so sparsely"),
        ("[1 1] 0 d", "is dashed"),
    ],
)
def test_a_tick_in_a_pen_that_cannot_be_read_is_found(file, found, state, words):
    file.add_resource("ExtGState", "Faint", {"CA": 0.06})
    file.paint_stroke(a_tick(file), state)
    assert words in found(file)


def test_a_faint_ink_does_not_pass_because_the_recipe_names_it(file, found):
    file.content = file.content.replace("0 0 0 RG", ".9 .9 .9 RG").replace("0 0 0 rg", ".9 .9 .9 rg")
    file.edit_recipe(lambda recipe: recipe.replace('"black":[0.0,0.0,0.0]', '"black":[0.9,0.9,0.9]'))
    findings = found(file)
    assert re.search(r"the tick .* is too faint", findings)
    assert re.search(r"'\d+' is too faint", findings)


@pytest.mark.parametrize("side_pt", [4, 60])
def test_a_box_in_the_ink_of_notes_is_found(file, found, side_pt):
    x, y = file.strokes[a_tick(file)].mean(axis=0) / MM_PER_PT - side_pt / 2
    file.surround(after=f".1 .1 .14 rg {x} {y} {side_pt} {side_pt} re f")
    assert "lies on the chart" in found(file)


def test_hatching_in_the_ink_of_notes_buries_ticks(file, found):
    x, y = file.strokes[a_tick(file)].mean(axis=0) / MM_PER_PT
    hatching = " ".join(f"{x - 5} {y + up} m {x + 5} {y + up} l S" for up in range(20))
    file.surround(after=f".1 .1 .14 RG 1 w {hatching}")
    assert re.search(r"the tick .* is buried", found(file))


def test_only_what_lies_within_both_boxes_is_the_page(file, found):
    file.page.update(pdf_value({"CropBox": [-50, -50, 700, 900]}))
    assert not found(file)
    file.page.update(pdf_value({"CropBox": list(file.page.mediabox), "MediaBox": [0, 0, 596, 421]}))
    assert "leaves the sheet" in found(file)


def test_a_page_in_other_units_away_from_the_origin_and_turned_passes(file, found):
    box = [side / 2 + shift for side, shift in zip(file.page.mediabox, (30, 70, 30, 70), strict=True)]
    file.page.update(pdf_value({"MediaBox": box, "UserUnit": 2, "Rotate": 270}))
    file.surround("0.5 0 0 0.5 30 70 cm")
    assert not found(file)


def test_a_font_that_is_not_in_the_file_is_found(file, found):
    for font in file.fonts:
        del font["/FontDescriptor"]["/FontFile2"]
    assert "a font is missing from the file" in found(file)


def test_a_numeral_is_read_as_it_is_drawn_and_not_as_the_file_names_it(file, found):
    file.content = re.sub(r"\((\d+)\) Tj", lambda text: f"({text[1].translate({51: 56, 56: 51})}) Tj", file.content)
    for font in file.fonts:
        names = font["/ToUnicode"].get_data().decode().replace("<33> <0033>", "<33> <0038>")
        font.update(pdf_value({"ToUnicode": file.add_object({}, names.replace("<38> <0038>", "<38> <0033>"))}))
    findings = found(file)
    assert "calls '3' is drawn as '8'" in findings
    assert "reads '80' and should read '30'" in findings


def test_a_font_without_names_for_its_letters_is_read_by_their_shapes(file, found):
    for font in file.fonts:
        del font["/ToUnicode"]
    assert not found(file)


def test_a_sheet_that_is_taken_in_several_windows_passes_and_can_fail(drawn, found):
    file = open_for_editing(drawn("haidl", paper="A1", scale=2.5))
    just_beyond_pt = (841 / 2 + 2.1) / MM_PER_PT  # the lower window's picture, which its ink still reaches
    file.surround(after=f".1 .1 .14 RG 1 w 1600 {just_beyond_pt} m 1630 {just_beyond_pt} l S")
    assert not found(file)
    file.surround("0 0 3000 2100 re W n")
    assert "cannot be seen" in found(file)


def test_draw_does_not_render_what_it_has_just_written(monkeypatch, tmp_path):
    monkeypatch.setattr("nomograms.reading.contents.Camera.picture", None)
    drawn = nomograms.draw_chart("haidl", tmp_path)
    assert drawn.verification.marks == inspected(drawn.path).verification.marks
    with pytest.raises(TypeError):
        nomograms.verify_file(drawn.path)


def test_a_script_that_still_holds_a_viewer_ends_in_silence():
    script = """
import io, pypdf, tempfile
folder = tempfile.TemporaryDirectory()  # sets the exit hook of all finalizers, which then runs after that of pdfium
from nomograms.reading.pdf.viewer import Viewer

def blank_pdf():  # a function keeps the script's globals alive until the modules are gone
    writer, file = pypdf.PdfWriter(), io.BytesIO()
    writer.add_blank_page(72, 72)
    writer.write(file)
    return file.getvalue()

viewer = Viewer(blank_pdf(), has_layers=False)
viewer._render(0, True, [[1, 0], [0, 1], [0, 0]], 8, 8)
folder.cleanup()
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ended.stderr == ""
