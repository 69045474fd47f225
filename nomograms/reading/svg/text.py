"""Visible SVG text, measured as if it were set in the standard font."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from xml.etree.ElementTree import Element

from msgspec import Struct, field

from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.text.font import standard_font
from nomograms.reading.contents import Glyph
from nomograms.reading.limits import Budget
from nomograms.reading.svg import values
from nomograms.reading.svg.state import State

_ANCHORS = {"middle": 0.5, "end": 1.0}  # how much of a text lies before its place
# In ems: how far the alphabetic baseline lies below each of the others.
_BASELINES = {
    "middle": 0.27,
    "central": 0.35,
    "mathematical": 0.38,
    "hanging": 0.74,
    "text-before-edge": 0.93,
    "text-top": 0.93,
    "before-edge": 0.93,
    "text-after-edge": -0.24,
    "text-bottom": -0.24,
    "after-edge": -0.24,
    "ideographic": -0.24,
}
_SHIFTS_EM = {"sub": -0.2, "super": 0.4}
_BOLD = ("bold", "bolder", "600", "700", "800", "900")
_OUR_FAMILIES = re.compile(r"""$|["']?(dejavu ?sans(-bold)?|sans-serif|sans)["']?\s*(,|$)""")

# Gives a child element's own properties and its state; None if it is not displayed.
Enter = Callable[[Element, State], tuple[Mapping[str, str], State] | None]


class _Letter(Struct):
    character: str
    state: State
    rise: float
    given: dict[str, float] = field(default_factory=dict)  # x, y, dx and dy, where the file gives them
    path: Polyline | None = None  # along which x is measured
    x: float = 0.0
    y: float = 0.0

    @property
    def advance_em(self) -> float:
        return standard_font(self.state.properties["font-weight"] in _BOLD).metrics(self.character).advance

    @property
    def step(self) -> float:
        own = self.state.properties
        spacing = own["letter-spacing"] + (own["word-spacing"] if self.character == " " else 0.0)
        return float(self.advance_em * self.state.em + spacing)


class TextSetter(Struct):
    enter: Enter
    path_of: Callable[[Mapping[str, str]], Polyline | None]  # of a textPath
    doubt: Callable[[str], None]
    budget: Budget

    def glyphs(self, element: Element, own: Mapping[str, str], state: State) -> list[Glyph]:
        if not len(element) and not state.fill and not state.stroke:
            return []  # the clear text that serves search
        letters: list[_Letter] = []
        self._collect(element, own, state, 0.0, letters)
        if letters and letters[-1].character == " ":
            letters.pop()
        for chunk in _placed_chunks(letters):
            first, last = chunk[0], chunk[-1]
            shift = _ANCHORS.get(first.state.properties["text-anchor"], 0.0) * (last.x + last.step - first.x)
            for letter in chunk:
                letter.x -= shift
        return [glyph for letter in letters if (glyph := _glyph(letter))]

    def _collect(
        self, element: Element, own: Mapping[str, str], state: State, rise: float, into: list[_Letter]
    ) -> None:
        first = len(into)
        shift = own.get("baseline-shift", "")
        rise += _SHIFTS_EM.get(shift, 0.0) * state.em or values.length(shift, state.em, state.em) or 0.0
        baseline = own.get("alignment-baseline", "auto")
        baseline = baseline if baseline in _BASELINES else state.properties["dominant-baseline"]
        own_rise = rise - _BASELINES.get(baseline, 0.0) * state.em
        self._add(element.text, state, own_rise, into)
        for child in element:
            if child.tag in ("tspan", "textPath", "a") and (entered := self.enter(child, state)):
                self._collect(child, *entered, rise, into)
            self._add(child.tail, state, own_rise, into)
        letters = into[first:]
        if "textLength" in own and any(letter.state.fill for letter in letters):
            self.doubt("the attribute textLength")
        if element.tag == "textPath" and letters:
            self._put_on_path(letters, own, state)
        for name in own.keys() & {"x", "y", "dx", "dy"}:
            places = values.lengths(own[name], state.em, state.viewport["y" in name], len(letters))
            for letter, place in zip(letters, places, strict=False):
                letter.given.setdefault(name, place)

    def _add(self, text: str | None, state: State, rise: float, into: list[_Letter]) -> None:
        if not text:
            return
        self.budget.spend(len(text))
        if state.properties["white-space"].startswith("pre"):
            text = re.sub(r"[\t\r\n]", " ", text)
        else:
            text = re.sub(r"[ \t\r\n]+", " ", text)
            if not into or into[-1].character == " ":
                text = text.lstrip(" ")
        if text.strip() and state.stroke:
            self.doubt("a stroke around letters")
        if text.strip() and state.fill and not _OUR_FAMILIES.match(state.properties["font-family"]):
            self.doubt(f"the font {state.properties['font-family'][:40]!r}")
        into += [_Letter(character, state, rise) for character in text]

    def _put_on_path(self, letters: list[_Letter], own: Mapping[str, str], state: State) -> None:
        path = self.path_of(own)
        start = values.length(own.get("startOffset", ""), state.em, path.length_mm if path else 0.0)
        letters[0].given |= {"x": start or 0.0, "y": 0.0}
        for letter in letters:
            letter.path = path
            if path is None:
                letter.character = " "


def _placed_chunks(letters: list[_Letter]) -> Iterator[list[_Letter]]:
    """Give each letter its place. A chunk, which is anchored as a whole, starts wherever a place is given."""
    x = y = 0.0
    chunk: list[_Letter] = []
    for letter in letters:
        if chunk and letter.given.keys() & {"x", "y"}:
            yield chunk
            chunk = []
        letter.x = letter.given.get("x", x) + letter.given.get("dx", 0.0)
        letter.y = y = letter.given.get("y", y) + letter.given.get("dy", 0.0)
        x = letter.x + letter.step
        chunk.append(letter)
    if chunk:
        yield chunk


def _glyph(letter: _Letter) -> Glyph | None:
    state = letter.state
    if not state.fill:
        return None
    frame = state.to_mm.translate(letter.x, letter.y - letter.rise)
    if letter.path:
        half = letter.advance_em * state.em / 2
        if not 0 <= letter.x + half <= letter.path.length_mm:
            return None
        start, middle, end = letter.path.point_at(letter.x + half * floats([0, 1, 2]))
        turned = state.to_mm.translate(*middle.tolist()).rotate(math.atan2(end[1] - start[1], end[0] - start[0]))
        frame = turned.translate(-half, letter.y - letter.rise)
    a, b, c, d, x, y = frame.scale(state.em, -state.em)
    return Glyph(letter.character, x, y, (a, b, c, d), letter.advance_em, state.fill.on_paper)
