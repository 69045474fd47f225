"""SVG in real millimetres. Letters are outlines, as many viewers ignore embedded fonts; clear text serves search."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.sheet import Sheet
from nomograms.drawing.pens import Ink
from nomograms.drawing.text.outlines import UNITS_PER_EM, outline
from nomograms.errors import InputError
from nomograms.render.document import Document
from nomograms.render.runs import runs

_NAMESPACES = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
}


def render_svg(document: Document) -> bytes:
    if len(document.sheets) != 1:
        raise InputError(f"SVG holds one page, and this takes {len(document.sheets)}. Write a .pdf file instead.")
    sheet = document.sheets[0]
    width, height = _number(sheet.width_mm), _number(sheet.height_mm)
    root = Element("svg", _NAMESPACES, width=f"{width}mm", height=f"{height}mm", viewBox=f"0 0 {width} {height}")
    SubElement(root, "title").text = document.title
    SubElement(root, "metadata").text = document.recipe
    # Without this, a browser prints on its own paper within its own margins, and shrinks the sheet to fit.
    SubElement(root, "style").text = f"@page {{ size: {width}mm {height}mm; margin: 0 }}"
    glyphs = SubElement(root, "defs")
    SubElement(root, "rect", id="paper", width=width, height=height, fill="#ffffff")
    _add_shapes(root, sheet)
    _add_text(_layer(root, "text"), glyphs, sheet.drawing, sheet.height_mm)
    if sheet.stretch != (1, 1):
        for layer in root.findall("g"):
            layer.set(
                "transform", "translate({:.5f} {:.5f}) scale({} {})".format(*sheet.stretch_shift_mm, *sheet.stretch)
            )
    indent(root, space="")
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _number(value: float, decimals: int = 5) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")


def _colour(ink: Ink) -> str:
    return "#" + "".join(f"{round(255 * part):02x}" for part in ink.colour)


def _layer(root: Element, name: str) -> Element:
    return SubElement(root, "g", {"id": name, "inkscape:groupmode": "layer", "inkscape:label": name})


def _add_shapes(root: Element, sheet: Sheet) -> None:
    def path(corners: Iterable[Sequence[float]]) -> str:
        return "M" + "L".join(f"{x:.5f} {sheet.height_mm - y:.5f}" for x, y in corners)

    layers = {name: _layer(root, name) for name in sorted({"drawing", *(pen.layer for pen in sheet.drawing.strokes)})}
    for pen, lines in sheet.drawing.strokes.items():
        style = {"fill": "none", "stroke": _colour(pen.ink), "stroke-width": _number(pen.width_mm)}
        if pen.dashes_mm:
            style["stroke-dasharray"] = " ".join(map(_number, pen.dashes_mm))
        group = SubElement(layers[pen.layer], "g", style | {"stroke-linejoin": "round"})
        for corners in runs(lines):
            SubElement(group, "path", d=path(corners))
    for ink, shape in sheet.drawing.fills:
        SubElement(layers["drawing"], "path", d=path(shape.tolist()) + "Z", fill=_colour(ink))


def _add_text(layer: Element, glyphs: Element, drawing: Drawing, page_height_mm: float) -> None:
    ids: dict[str, str] = {}
    for text in drawing.texts:
        a, b, c, d = (part / UNITS_PER_EM for part in text.em_axes)
        matrix = " ".join(_number(part, 9) for part in (a, -b, c, -d, text.x, page_height_mm - text.y))
        group = SubElement(layer, "g", transform=f"matrix({matrix})", fill=_colour(text.lettering.ink))
        font, x = text.lettering.font, 0.0
        for character in text.string:
            if shape := outline(font.path, character):
                if shape not in ids:
                    ids[shape] = f"g{len(ids)}"
                    SubElement(glyphs, "path", id=ids[shape], d=shape)
                SubElement(group, "use", {"xlink:href": f"#{ids[shape]}", "x": _number(x, 1)})
            x += font.metrics(character).advance * UNITS_PER_EM
        searchable = {"font-family": "DejaVu Sans, sans-serif", "font-size": str(UNITS_PER_EM), "fill-opacity": "0"}
        SubElement(group, "text", searchable, transform="scale(1 -1)", textLength=_number(x, 1)).text = text.string
