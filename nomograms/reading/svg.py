"""Reading the strokes and letters of an SVG. Entities and references to other files are never followed."""

import math
import re
import string
from collections.abc import Callable
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fontTools.misc.transform import Transform
from fontTools.svgLib.path.shapes import PathBuilder

from nomograms.drawing.pens import Colour
from nomograms.drawing.text.font import Font, standard_font
from nomograms.drawing.text.outlines import UNITS_PER_EM, outline
from nomograms.drawing.text.typeface import Typeface
from nomograms.errors import FileError
from nomograms.reading import svg_values
from nomograms.reading.contents import DEEPEST_NESTING, Budget, FileContents, Glyph, PageRecorder

_SHAPES = ("path", "line", "polyline", "polygon", "rect", "circle", "ellipse")
_INHERITED = {
    "fill": "#000000",
    "fill-opacity": "1",
    "stroke": "none",
    "stroke-opacity": "1",
    "stroke-width": "1",
    "visibility": "visible",
    "font-size": "16",
    "text-anchor": "start",
}

Style = dict[str, str]


def read_svg(data: bytes, typeface_in: Callable[[str], Typeface]) -> FileContents:
    """`typeface_in` finds, in the file's metadata, what it records of its letters."""
    root = _parsed(data)
    if root.tag != "svg":
        raise FileError("it is neither a PDF nor an SVG. Check the path.")
    metadata = "\n".join("".join(element.itertext()) for element in root.iter("metadata"))
    reader = _Reader(root, typeface_in(metadata))
    try:
        size_mm, to_page = _viewport(root)
        reader.visit(root, to_page, _INHERITED, 0)
    except (ValueError, TypeError, IndexError, ArithmeticError) as error:
        raise FileError("the SVG holds a shape that cannot be read. Write it again.") from error
    return FileContents([reader.recorder.page(size_mm)], metadata)


def _parsed(data: bytes) -> Element:
    """The tree, with namespace prefixes dropped from its names."""
    builder, parser, budget, depth = TreeBuilder(), expat.ParserCreate(), Budget(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        budget.spend(1)
        _check_nesting(depth)
        builder.start(tag.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse_entity(*_: object) -> None:
        raise FileError("it declares XML entities, which are never expanded. Save it as plain SVG.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse_entity
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise FileError(f"it is cut short, damaged or no SVG ({error}). Copy or draw it again.") from None
    return builder.close()


def _check_nesting(depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise FileError(f"its groups nest deeper than the limit of {DEEPEST_NESTING}. Ungroup them first.")


def _viewport(root: Element) -> tuple[tuple[float, float], Any]:
    """The page's size, and the transform from user units to millimetres with y upwards."""
    sides = [svg_values.length(root.get(side, "")) for side in ("width", "height")]
    if any(size <= 0 or unit not in svg_values.MM_PER_UNIT or unit in ("", "px") for size, unit in sides):
        raise FileError("the SVG has no physical size. Give its width and height in mm, cm, in or pt.")
    width_mm, height_mm = (size * svg_values.MM_PER_UNIT[unit] for size, unit in sides)
    pixel_mm = svg_values.MM_PER_UNIT[""]
    left, top, width, height = svg_values.numbers(root.get("viewBox", "")) or (
        (0, 0, width_mm / pixel_mm, height_mm / pixel_mm)
    )
    x_factor, y_factor = width_mm / width, height_mm / height
    if root.get("preserveAspectRatio") != "none":
        x_factor = y_factor = min(x_factor, y_factor)
    centred = Transform(x_factor, 0, 0, -y_factor, width_mm / 2, height_mm / 2)
    return (width_mm, height_mm), centred.translate(-left - width / 2, -top - height / 2)


class _Reader:
    def __init__(self, root: Element, typeface: Typeface) -> None:
        self.typeface = typeface
        self.root, self.recorder = root, PageRecorder(Budget())
        self.by_id = {element.get("id"): element for element in root.iter() if "id" in element.attrib}

    @cached_property
    def letter_shapes(self) -> dict[str, tuple[str, Font]]:
        """Letters are known by their outlines, not by the names or the clear text that a file gives them."""
        characters = {*string.digits, *(c for text in self.root.iter("text") for c in "".join(text.itertext()))}
        fonts = (standard_font(bold=True), standard_font())
        # Of look-alikes such as A and Alpha, the lowest code comes last and wins.
        return {outline(font.path, c): (c, font) for font in fonts for c in sorted(characters, reverse=True)}

    def _letter_with(self, outline: str) -> tuple[str, float] | None:
        """A character and its advance. The installed font goes first, so that a file cannot call its 7 a 1."""
        if known := self.letter_shapes.get(outline):
            character, font = known
            return character, font.metrics(character).advance
        return self.typeface.letter_with(outline)

    def visit(self, element: Element, to_page: Any, inherited: Style, depth: int) -> None:
        _check_nesting(depth)
        own = _attributes(element)
        if own.get("display") == "none" or float(own.get("opacity", 1)) <= 0.05:
            return
        style = _styled(inherited, own)
        if "transform" in own:
            to_page = to_page.transform(svg_values.transform(own["transform"]))
        if element.tag in ("svg", "g", "a", "switch"):
            for child in element:
                self.visit(child, to_page, style, depth + 1)
        elif element.tag == "use":
            self._use(own, to_page, style, depth)
        elif element.tag in _SHAPES:
            self._shape(element, to_page, style)
        elif element.tag == "text":
            self._text(element, to_page, style)
        elif element.tag == "image":
            x, y, width, height = (svg_values.user_units(own.get(key, "0")) for key in ("x", "y", "width", "height"))
            self.recorder.fill(to_page.transformPoints([(x, y), (x + width, y + height)]), None)

    def _use(self, own: Style, to_page: Any, style: Style, depth: int) -> None:
        self.recorder.budget.spend(1)
        link = own.get("href", "")
        target = self.by_id.get(link[1:]) if link.startswith("#") else None
        if target is None:
            return
        to_page = to_page.translate(float(own.get("x", 0)), float(own.get("y", 0)))
        letter = self._letter_with(target.get("d", "no outline")) if "transform" not in target.attrib else None
        if letter and (paint := _paint(style, "fill")):
            character, advance_em = letter
            a, b, c, d = (part * UNITS_PER_EM for part in to_page[:4])
            self.recorder.letters([Glyph(character, to_page.dx, to_page.dy, (a, b, c, d), advance_em, paint)])
        else:
            for shown in target if target.tag == "symbol" else [target]:
                self.visit(shown, to_page, style, depth + 1)

    def _shape(self, element: Element, to_page: Any, style: Style) -> None:
        data = element.get("d", "")
        if element.tag != "path":
            if "%" in element.get("width", ""):
                return  # a background
            builder = PathBuilder()
            builder.add_path_from_element(Element(element.tag, {**element.attrib, "transform": "matrix(1 0 0 1 0 0)"}))
            data = "".join(builder.paths)
        fill, stroke = _paint(style, "fill"), _paint(style, "stroke")
        a, b, c, d, _, _ = to_page
        width_mm = svg_values.user_units(style["stroke-width"]) * math.sqrt(abs(a * d - b * c))
        for subpath in svg_values.subpaths(data):
            corners = to_page.transformPoints(subpath)
            if fill and len(corners) > 2:
                self.recorder.fill(corners, fill)
            if stroke and width_mm > 0:
                self.recorder.stroke(corners, width_mm, stroke)

    def _text(self, element: Element, to_page: Any, style: Style) -> None:
        """Visible text, measured as if it were set in the standard font."""
        if len(element) and all("x" in part.attrib for part in element) and not (element.text or "").strip():
            for part in element:  # each has its own place and size, as an exponent has
                self._text(part, to_page, _styled(style, _attributes(part)))
            return
        paint, words = _paint(style, "fill"), " ".join("".join(element.itertext()).split())
        if not paint or not words:
            return
        size, font = svg_values.user_units(style["font-size"]), standard_font()
        placed = next((part for part in element.iter() if "x" in part.attrib), element)
        x, y = (svg_values.user_units(placed.get(key, "0")) for key in "xy")
        advances = [font.metrics(character).advance for character in words]
        x -= size * sum(advances) * {"middle": 0.5, "end": 1.0}.get(style["text-anchor"], 0.0)
        axes = (size * to_page.xx, size * to_page.xy, -size * to_page.yx, -size * to_page.yy)
        for character, advance in zip(words, advances, strict=True):
            page_x, page_y = to_page.transformPoint((x, y))
            self.recorder.letters([Glyph(character, page_x, page_y, axes, advance, paint)])
            x += size * advance


def _attributes(element: Element) -> Style:
    own = dict(element.attrib)
    for declaration in own.get("style", "").split(";"):
        name, _, value = declaration.partition(":")
        own[name.strip()] = value.strip()
    if size := re.search(r"(?<![\d.])[\d.]{1,12}p[xt]", own.get("font", "")[:200]):
        own.setdefault("font-size", size[0])
    return own


def _styled(inherited: Style, own: Style) -> Style:
    return inherited | {name: own[name] for name in own.keys() & _INHERITED.keys() if own[name] != "inherit"}


def _paint(style: Style, kind: str) -> Colour | None:
    visible = style["visibility"] == "visible" and float(style[f"{kind}-opacity"]) > 0.05
    return svg_values.colour(style[kind]) if visible else None
