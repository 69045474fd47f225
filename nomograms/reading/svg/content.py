"""Walking an SVG's tree, and recording what each element paints."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise
from xml.etree.ElementTree import Element

from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.text.outlines import UNITS_PER_EM
from nomograms.drawing.text.typeface import Typeface
from nomograms.reading.contents import Glyph
from nomograms.reading.limits import MOST_MARKS, Budget, check_nesting
from nomograms.reading.paths import Corner, Subpath, mapped, rectangle_path
from nomograms.reading.recorder import PageRecorder, Progress, Stroke
from nomograms.reading.svg import values
from nomograms.reading.svg.clips import check_clip
from nomograms.reading.svg.css import StyleSheet
from nomograms.reading.svg.own_letters import OwnLetters
from nomograms.reading.svg.properties import not_understood
from nomograms.reading.svg.shapes import SHAPES, parsed_path, subpaths_of, within_viewport
from nomograms.reading.svg.state import State
from nomograms.reading.svg.text import TextSetter

Own = Mapping[str, str]  # an element's attributes, and over them its style

_DRAWN = SHAPES | {"svg", "g", "a", "switch", "use", "text", "image", "foreignObject", "flowRoot"}
_GEOMETRY = frozenset(["id", "d", "href", "x", "y"])  # attributes that leave the state as it is
_MOST_CHARACTERS = 30_000_000  # of attributes other than a picture's data, counted each time that an element is used


class ContentReader:
    def __init__(self, root: Element, typeface: Typeface) -> None:
        self.recorder = PageRecorder(Budget())
        self._root = root
        self._sheet = StyleSheet(root)
        self._letters = OwnLetters(root, typeface)
        self._by_id = {each.attrib["id"]: each for each in reversed(list(root.iter())) if "id" in each.attrib}
        self._visits = Budget(2 * MOST_MARKS, "elements")
        self._characters = Budget(_MOST_CHARACTERS, "characters of drawing instructions")
        self._unjudged = list(self._sheet.not_understood)  # phrases, until the element that they belong to is done
        self._text = TextSetter(self._enter, self._text_path, self._unjudged.append, self.recorder.budget)

    def read(self, state: State) -> None:
        """`state` has the root's size as its viewport."""
        self._visit(self._root, state, 0)
        self._report_unjudged(0, None)

    def _visit(self, element: Element, around: State, depth: int, user: Own | None = None) -> None:
        """`user` is the <use> that shows the element."""
        check_nesting(depth, "groups")
        self._visits.spend(1)
        if element.tag not in _DRAWN and not (element.tag == "symbol" and user is not None):
            return
        progress = self.recorder.progress
        unjudged_before = len(self._unjudged)
        try:
            if entered := self._enter(element, around):
                own, state = entered
                self._paint(element, own, state, depth, user or {})
                if own.get("clip-path", "none") != "none":
                    check_clip("a clip path", self._clip_outlines(own["clip-path"], state), self.recorder, progress)
        except values.NotUnderstoodError as error:
            self._unjudged.append(f"the value {str(error)[:40]!r}")
        if len(self._unjudged) > unjudged_before:
            self._report_unjudged(unjudged_before, progress)

    def _report_unjudged(self, first: int, since: Progress | None) -> None:
        painted = self.recorder.painted_since(since).values() if since else ()
        place = next((points[0].mean(axis=0) for points in painted if len(points)), None)
        for phrase in self._unjudged[first:]:
            self.recorder.doubt(f"{phrase} touches the chart, and what it does cannot be judged", place)
        del self._unjudged[first:]

    def _enter(self, element: Element, around: State) -> tuple[Own, State] | None:
        """An element's own properties and its state. None if it is not displayed."""
        self._characters.spend(sum(map(len, element.attrib.values())) - len(element.get("href", "")))
        declarations = self._sheet.declarations_for(element)
        if not declarations and _GEOMETRY.issuperset(element.attrib):
            return element.attrib, around
        own = element.attrib | declarations
        if own.get("display", "").strip().lower() == "none":
            return None
        self._unjudged += not_understood(element.attrib, declarations)
        state = around.styled(own, self._unjudged.append)
        if "transform" in own and element is self._root:
            self._unjudged.append("a transform of the whole page")
        elif "transform" in own:
            state = state.transformed(values.transform(own["transform"]))
        return own, state

    def _paint(self, element: Element, own: Own, state: State, depth: int, user: Own) -> None:
        tag = element.tag
        if tag in SHAPES:
            self._shape(subpaths_of(tag, own, state) if state.fill or state.stroke else [], own, state)
        elif tag == "use":
            self._use(own, state, depth)
        elif tag == "text":
            self.recorder.letters(self._text.glyphs(element, own, state))
        elif tag in ("svg", "symbol"):
            self._viewport(
                element, {**own, **{name: user[name] for name in ("width", "height") if name in user}}, state, depth
            )
        elif tag == "image":
            x, y = state.length(own, "x"), state.length(own, "y")
            width, height = state.length(own, "width", 1.0), state.length(own, "height", 1.0)
            self.recorder.fill([rectangle_path(x, y, x + width, y + height)], state.to_mm, None)
        elif tag in ("foreignObject", "flowRoot"):
            self._unjudged.append(f"a {tag} element")
        else:
            children = [child for child in element if child.tag in _DRAWN][:1] if tag == "switch" else element
            for child in children:
                self._visit(child, state, depth + 1)

    def _shape(self, subpaths: list[Subpath], own: Own, state: State) -> None:
        if state.fill:
            self.recorder.fill(subpaths, state.to_mm, state.fill)
        if stroke := state.stroke:
            if stroke.dash_lengths and (stated := state.length(own, "pathLength")) > 0:
                stroke = _with_dashes_scaled(stroke, _length_of(subpaths) / stated)
            self.recorder.stroke(subpaths, state.to_mm, stroke)

    def _linked(self, link: str) -> Element | None:
        if link and not link.startswith("#"):
            self._unjudged.append("a link to another file")
        return self._by_id.get(link[1:]) if link.startswith("#") else None

    def _use(self, own: Own, state: State, depth: int) -> None:
        target = self._linked(own.get("href", ""))
        if target is None:
            return
        x, y = state.length(own, "x"), state.length(own, "y")
        is_bare = target.tag == "path" and _GEOMETRY.issuperset(target.attrib)
        is_filled_only = is_bare and not state.stroke and not self._sheet.declarations_for(target)
        if is_filled_only and state.fill and (letter := self._letters.letter_with(target.get("d", ""))):
            character, advance_em = letter
            a, b, c, d = (part * UNITS_PER_EM for part in state.to_mm[:4])
            place = state.to_mm.transformPoint((x, y))
            self.recorder.budget.spend(1)
            self.recorder.letters([Glyph(character, place[0], place[1], (a, b, c, d), advance_em, state.fill.on_paper)])
        elif is_filled_only and state.fill and self._letters.is_unrecorded(target.get("d", "")):
            self._characters.spend(len(target.attrib["d"]))
            self.recorder.unread_letter(parsed_path(target.attrib["d"]), state.to_mm.translate(x, y), state.fill)
        else:
            self._visit(target, state.transformed((1, 0, 0, 1, x, y)), depth + 1, user=own)

    def _viewport(self, element: Element, own: Own, state: State, depth: int) -> None:
        width, height = state.viewport
        if element is not self._root:
            width, height = state.length(own, "width", width), state.length(own, "height", height)
            state = state.transformed((1, 0, 0, 1, state.length(own, "x"), state.length(own, "y")))
        if min(width, height) <= 0:
            return
        progress = self.recorder.progress
        inner = within_viewport(own, state, width, height)
        for child in element:
            self._visit(child, inner, depth + 1)
        if element is not self._root and own.get("overflow") not in ("visible", "auto"):
            outline = mapped(rectangle_path(0, 0, width, height).corners, state.to_mm)
            check_clip("an inner viewport", [outline], self.recorder, progress)

    def _clip_outlines(self, reference: str, state: State) -> list[list[Corner]]:
        """In millimetres. An empty outline stands for what cannot be followed."""
        link = re.fullmatch(r"""\s*url\(["']?(#[^"')]*)["']?\)\s*""", reference)
        clip = self._linked(link[1]) if link else None
        if clip is None or clip.tag != "clipPath" or clip.get("clipPathUnits") == "objectBoundingBox":
            return [[]]
        entered = self._enter(clip, State(state.to_mm, state.viewport))
        if not entered or "clip-path" in entered[0]:
            return [[]]
        return [self._clip_outline(child, entered[1]) for child in clip if child.tag in _DRAWN]

    def _clip_outline(self, element: Element, around: State) -> list[Corner]:
        self._visits.spend(1)
        if element.tag not in SHAPES or not (entered := self._enter(element, around)):
            return []
        own, state = entered
        areas = [subpath for subpath in subpaths_of(element.tag, own, state) if len(subpath.corners) > 1]
        self.recorder.budget.spend(sum(len(area.corners) for area in areas))
        is_plain = len(areas) == 1 and "clip-path" not in own and state.properties["visibility"] == "visible"
        return mapped(areas[0].flattened(), state.to_mm) if is_plain else []

    def _text_path(self, own: Own) -> Polyline | None:
        """In the text's user units."""
        target = self._linked(own.get("href", ""))
        if target is None or target.tag not in SHAPES:
            return None
        entered = self._enter(target, State(values.transform(""), (0, 0)))
        if not entered:
            return None
        subpaths = subpaths_of(target.tag, *entered)
        corners = [corner for subpath in subpaths for corner in mapped(subpath.flattened(), entered[1].to_mm)]
        self.recorder.budget.spend(len(corners))
        distinct = corners[:1] + [after for before, after in pairwise(corners) if after != before]
        return Polyline(floats(distinct)) if len(distinct) > 1 else None


def _length_of(subpaths: list[Subpath]) -> float:
    return sum(math.dist(*piece) for subpath in subpaths for piece in pairwise(subpath.flattened()))


def _with_dashes_scaled(stroke: Stroke, factor: float) -> Stroke:
    lengths = [length * factor for length in stroke.dash_lengths]
    return stroke._replace(dash_lengths=lengths, dash_offset=stroke.dash_offset * factor)
