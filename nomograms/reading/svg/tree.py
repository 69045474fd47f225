"""An SVG's XML as a tree. Names in the SVG namespace lose their prefix; all others keep one, and so mean nothing."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from msgspec import Struct

from nomograms.errors import FileError
from nomograms.reading.limits import Budget, check_nesting

_SVG = "http://www.w3.org/2000/svg"
_ATTRIBUTE_NAMES = {"http://www.w3.org/1999/xlink href": "href", "http://www.w3.org/XML/1998/namespace space": "space"}


class Tree(Struct):
    root: Element
    has_namespace: bool  # without it, a browser shows the XML and not the drawing
    links_style_sheet: bool


def parse_tree(data: bytes) -> Tree:
    parser = _Parser()
    try:
        parser.expat.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise FileError(f"it is cut short, damaged or no SVG ({error}). Copy or draw it again.") from None
    return Tree(parser.builder.close(), parser.namespace == _SVG, parser.links_style_sheet)


class _Parser:
    def __init__(self) -> None:
        self.builder = TreeBuilder()
        self.namespace: str | None = None  # of the root
        self.links_style_sheet = False
        self._open_tags: list[str] = []
        self._budget = Budget()
        self.expat = expat.ParserCreate(namespace_separator=" ")
        self.expat.buffer_text = True
        self.expat.StartElementHandler = self._start
        self.expat.EndElementHandler = self._end
        self.expat.CharacterDataHandler = self.builder.data
        self.expat.ProcessingInstructionHandler = self._instruction
        self.expat.EntityDeclHandler = self._refuse_entity

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition(" ")
        if self.namespace is None:
            self.namespace = namespace
        self._open_tags.append(tag if namespace == self.namespace else f"other:{tag}")
        self._budget.spend(1)
        check_nesting(len(self._open_tags), "groups")
        for full_name, short_name in _ATTRIBUTE_NAMES.items():
            if full_name in attributes:
                attributes.setdefault(short_name, attributes.pop(full_name))
        self.builder.start(self._open_tags[-1], attributes)

    def _end(self, name: str) -> None:
        self.builder.end(self._open_tags.pop())

    def _instruction(self, target: str, data: str) -> None:
        self.links_style_sheet |= target == "xml-stylesheet"

    def _refuse_entity(self, *declaration: object) -> None:
        raise FileError("it declares XML entities, which are never expanded. Save it as plain SVG.")
