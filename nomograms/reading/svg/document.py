"""Opening an SVG, and finding the size of its page."""

from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from fontTools.misc.transform import Transform

from nomograms.drawing.text.typeface import Typeface
from nomograms.errors import FileError
from nomograms.reading.contents import FileContents
from nomograms.reading.svg import values
from nomograms.reading.svg.content import ContentReader
from nomograms.reading.svg.shapes import view_box
from nomograms.reading.svg.state import State
from nomograms.reading.svg.tree import Tree, parse_tree

IN_PIXELS = "The SVG has no physical size, so it is read in CSS pixels, at 96 to the inch."
_ACTIVE_TAGS = {"script", "set", "animate", "animateColor", "animateMotion", "animateTransform", "discard"}


def read_svg(data: bytes, typeface_in: Callable[[str], Typeface]) -> FileContents:
    """`typeface_in` finds, in the file's metadata, what it records of its letters."""
    tree = parse_tree(data)
    root = tree.root
    if root.tag != "svg":
        raise FileError("it is neither a PDF nor an SVG. Check the path.")
    metadata = "\n".join("".join(element.itertext()) for element in root.iter("metadata"))
    typeface = typeface_in(metadata)
    try:
        width, height = _size_in_pixels(root)
        pixel_mm = values.MM_PER_PIXEL
        reader = ContentReader(root, typeface)
        reader.read(State(Transform(pixel_mm, 0, 0, -pixel_mm, 0, height * pixel_mm), (width, height)))
        for message in _doubts_of_the_whole(tree):
            reader.recorder.doubt(message)
        page = reader.recorder.page((width * pixel_mm, height * pixel_mm))
    except (ValueError, TypeError, IndexError, ArithmeticError, RecursionError) as error:
        raise FileError("the SVG holds a shape that cannot be read. Write it again.") from error
    is_physical = any(root.get(side, "").strip().endswith(tuple(values.PHYSICAL_UNITS)) for side in ("width", "height"))
    return FileContents([page], metadata, () if is_physical else (IN_PIXELS,))


def _size_in_pixels(root: Element) -> tuple[float, float]:
    """A side that is not given, or only as a percentage, follows from the viewBox."""
    width, height = (values.length(root.get(side, ""), whole=0.0) or 0.0 for side in ("width", "height"))
    box = view_box(root.attrib)
    if box and min(box[2:]) > 0:
        factor = width / box[2] or height / box[3] or 1.0
        width, height = width or factor * box[2], height or factor * box[3]
    if min(width, height) <= 0:
        raise FileError("the SVG has no size. Give it a width and a height, or a viewBox.")
    return width, height


def _doubts_of_the_whole(tree: Tree) -> Iterator[str]:
    if not tree.has_namespace:
        yield "the file does not declare the SVG namespace, so a browser will not draw it"
    if tree.links_style_sheet:
        yield "a style sheet in another file touches the chart, and what it does cannot be judged"
    for tag in sorted({element.tag.removeprefix("other:") for element in tree.root.iter()} & _ACTIVE_TAGS):
        yield f"a <{tag}> element may change the chart, and what it does cannot be judged"
    if any(element.tag in ("other:style", "other:link") for element in tree.root.iter()):
        yield "an HTML style sheet touches the chart, and what it does cannot be judged"
