"""SVG in real millimetres. Letters are outlines, as many viewers ignore embedded fonts; clear text serves search."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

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
    root = _root(sheet, document.title, document.recipe)
    # Without this, a browser prints on its own paper within its own margins, and shrinks the sheet to fit.
    SubElement(root, "style").text = f"@page {{ size: {root.get('width')} {root.get('height')}; margin: 0 }}"
    _draw(root, sheet)
    indent(root, space="")
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def inline_svgs(document: Document) -> list[str]:
    """An SVG for each sheet, to stand in one HTML page. No two share an id, and only the first has the recipe."""
    svgs = []
    for number, sheet in enumerate(document.sheets, start=1):
        root = _root(sheet, document.title, document.recipe if number == 1 else "")
        _draw(SubElement(root, "g", id=f"sheet-{number}"), sheet, id_prefix=f"s{number}-")
        indent(root, space="")
        svgs.append(tostring(root, encoding="unicode"))
    return svgs


def _root(sheet: Sheet, title: str, recipe: str) -> Element:
    width, height = _number(sheet.width_mm), _number(sheet.height_mm)
    root = Element("svg", _NAMESPACES, width=f"{width}mm", height=f"{height}mm", viewBox=f"0 0 {width} {height}")
    SubElement(root, "title").text = title
    SubElement(root, "metadata").text = recipe
    return root


def _draw(parent: Element, sheet: Sheet, id_prefix: str = "") -> None:
    glyphs = SubElement(parent, "defs")
    size = {"width": _number(sheet.width_mm), "height": _number(sheet.height_mm)}
    SubElement(parent, "rect", {"id": f"{id_prefix}paper", **size}, fill="#ffffff")
    _add_shapes(parent, sheet)
    _add_text(_layer(parent, "text"), glyphs, sheet, id_prefix)
    for layer in parent.findall("g"):
        layer.set("id", id_prefix + layer.attrib["id"])
        if sheet.stretch != (1, 1):
            layer.set(
                "transform", "translate({:.5f} {:.5f}) scale({} {})".format(*sheet.stretch_shift_mm, *sheet.stretch)
            )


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


def _add_text(layer: Element, glyphs: Element, sheet: Sheet, id_prefix: str) -> None:
    ids: dict[str, str] = {}
    for text in sheet.drawing.texts:
        a, b, c, d = (part / UNITS_PER_EM for part in text.em_axes)
        matrix = " ".join(_number(part, 9) for part in (a, -b, c, -d, text.x, sheet.height_mm - text.y))
        group = SubElement(layer, "g", transform=f"matrix({matrix})", fill=_colour(text.lettering.ink))
        font, x = text.lettering.font, 0.0
        for character in text.string:
            if shape := outline(font.path, character):
                if shape not in ids:
                    ids[shape] = f"{id_prefix}g{len(ids)}"
                    SubElement(glyphs, "path", id=ids[shape], d=shape)
                SubElement(group, "use", {"xlink:href": f"#{ids[shape]}", "x": _number(x, 1)})
            x += font.metrics(character).advance * UNITS_PER_EM
        searchable = {"font-family": "DejaVu Sans, sans-serif", "font-size": str(UNITS_PER_EM), "fill-opacity": "0"}
        SubElement(group, "text", searchable, transform="scale(1 -1)", textLength=_number(x, 1)).text = text.string
