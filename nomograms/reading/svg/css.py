"""Style sheets and style attributes: which declarations apply to which element."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from xml.etree.ElementTree import Element

from msgspec import Struct, field

from nomograms.errors import shortened
from nomograms.reading.limits import Budget

Declarations = dict[str, str]

_MOST_MATCHES = 3_000_000  # of a selector against an element
_NAME = r"[\w-]+"
_SIMPLE = re.compile(rf"""([.#]?)({_NAME})|\*|:root|\[({_NAME})(?:=["']?([^"'\]]*)["']?)?\]""")
_HARMLESS_AT_RULES = ("@page", "@charset")
_ONLY_ON_SCREEN = re.compile(r":(hover|active|focus)\b")
_IMPORTANT = re.compile(r"!\s*important\s*$", re.IGNORECASE)


class _Rule(Struct, frozen=True):
    compounds: list[str]  # of its selector, with ">" between a parent and its child
    declarations: Declarations

    @property
    def specificity(self) -> tuple[int, int, int]:
        simple = [each[0] for compound in self.compounds for each in _SIMPLE.finditer(compound) if each[0] != "*"]
        ids = sum(each[0] == "#" for each in simple)
        classes = sum(each[0] in ".[:" for each in simple)
        return ids, classes, len(simple) - ids - classes


class StyleSheet(Struct, dict=True):
    root: Element
    not_understood: list[str] = field(default_factory=list)  # each as a phrase for a message
    _rules: list[_Rule] = field(default_factory=list)
    _budget: Budget = field(default_factory=lambda: Budget(_MOST_MATCHES, "uses of style rules"))

    def __post_init__(self) -> None:
        for element in self.root.iter("style"):
            if element.get("media", "all") != "all":
                self.not_understood.append("a style sheet for some media only")
            for prelude, body in _blocks("".join(element.itertext())):
                self._add(prelude, body)
        self._rules.sort(key=lambda rule: rule.specificity)

    def _add(self, prelude: str, body: str) -> None:
        self._budget.spend(10 * (1 + prelude.count(",")))
        if prelude.startswith("@"):
            if not prelude.startswith(_HARMLESS_AT_RULES):
                self.not_understood.append(f"the style rule {shortened(prelude)}")
            return
        declarations = declarations_in(body)
        for selector in prelude.split(","):
            compounds = selector.replace(">", " > ").split()
            is_known = all(each == ">" or not _SIMPLE.sub("", each) for each in compounds)
            if compounds and is_known and "{" not in body:
                self._rules.append(_Rule(compounds, declarations))
            elif not _ONLY_ON_SCREEN.search(selector):
                self.not_understood.append(f"the style rule {shortened(selector.strip())}")

    def declarations_for(self, element: Element) -> Declarations:
        """Those of the sheets and of its style attribute, after the cascade."""
        if not self._rules and "style" not in element.attrib:
            return {}
        sources = [rule.declarations for rule in self._rules if self._selects(rule.compounds, element)]
        sources.append(declarations_in(element.get("style", "")))
        by_weight: defaultdict[bool, Declarations] = defaultdict(dict)
        for declarations in sources:
            for name, value in declarations.items():
                plain = _IMPORTANT.sub("", value) if "!" in value else value
                by_weight[plain != value][name] = plain.strip()
        return by_weight[False] | by_weight[True]

    @cached_property
    def _parents(self) -> dict[Element, Element]:
        return {child: parent for parent in self.root.iter() for child in parent}

    def _selects(self, compounds: list[str], element: Element) -> bool:
        self._budget.spend(1)
        *outer, own = compounds
        if not all(self._fits(simple, element) for simple in _SIMPLE.finditer(own)):
            return False
        if not outer:
            return True
        ancestor = self._parents.get(element)
        if outer[-1] == ">":
            return ancestor is not None and self._selects(outer[:-1], ancestor)
        while ancestor is not None and not self._selects(outer, ancestor):
            ancestor = self._parents.get(ancestor)
        return ancestor is not None

    def _fits(self, simple: re.Match[str], element: Element) -> bool:
        sign, name, attribute, value = simple.groups()
        if attribute:
            return attribute in element.attrib and value in (None, element.get(attribute))
        if sign:
            return name == element.get("id") if sign == "#" else name in element.get("class", "").split()
        return name == element.tag if name else simple[0] == "*" or element is self.root


def declarations_in(text: str) -> Declarations:
    pairs = (declaration.partition(":") for declaration in _without_comments(text).split(";"))
    return {name.strip().lower(): value.strip() for name, colon, value in pairs if colon}


def _without_comments(text: str) -> str:
    return re.sub(r"/\*.*?(?:\*/|\Z)", " ", text, flags=re.DOTALL) if "/*" in text else text


def _blocks(sheet: str) -> Iterator[tuple[str, str]]:
    """What stands before each outermost pair of braces, and what stands within it."""
    sheet = _without_comments(sheet)
    depth = start = opening = 0
    for sign in re.finditer(r"[{};]", sheet + "}"):
        if sign[0] == "{":
            opening = opening if depth else sign.start()
            depth += 1
        elif sign[0] == "}" and depth:
            depth -= 1
            if not depth:
                yield sheet[start:opening].strip(), sheet[opening + 1 : sign.start()]
                start = sign.end()
        elif not depth:
            if statement := sheet[start : sign.start()].strip():
                yield statement, ""
            start = sign.end()
