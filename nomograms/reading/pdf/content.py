"""The lines and letters that a PDF page draws. Whether they show is left to a picture of the page."""

from typing import Any

from playa.content import ImageObject, PathObject, TextObject, XObjectObject
from playa.font import Type3Font
from playa.pdftypes import list_value, num_value, rect_value, resolve1

from nomograms.drawing.pens import Colour
from nomograms.reading.contents import FontCode, Glyph, Page
from nomograms.reading.limits import check_nesting
from nomograms.reading.paths import Matrix, Subpath, mapped, rectangle_path
from nomograms.reading.pdf.size import Allowance
from nomograms.reading.recorder import PageRecorder, Paint, Stroke

MM_PER_PT = 25.4 / 72
_INVISIBLE_TEXT_MODES = (3, 7)
_FONT_FILES = {"FontFile", "FontFile2", "FontFile3"}
_LONGEST_LIGATURE = 8  # characters
_FORM_COST = 10  # in marks: setting a form up takes about as long
_HIDDEN_FLAG = 2  # of an annotation
_INK_AMOUNTS = ("Separation", "DeviceN")  # colour spaces in which 1 is dark


class PageReader:
    def __init__(self, page: Any, allowance: Allowance) -> None:
        self._page = page
        self._allowance = allowance
        self._recorder = PageRecorder(allowance.marks)
        self._font_numbers: dict[Any, int] = {}
        self._letters: dict[tuple[Any, int], tuple[float, FontCode]] = {}
        self.unit_mm = MM_PER_PT * num_value(page.attrs.get("UserUnit", 1))
        # A viewer shows what lies within both boxes.
        self._left, self._bottom = map(max, page.cropbox[:2], page.mediabox[:2])
        self._right, self._top = map(min, page.cropbox[2:], page.mediabox[2:])

    def read(self) -> Page:
        for stream in self._page.streams:
            self._allowance.spend_on(stream)
        self._read_items(iter(self._page), opacity=1.0, depth=0)
        self._note_annotations()
        width, height = max(self._right - self._left, 0), max(self._top - self._bottom, 0)
        return self._recorder.page((width * self.unit_mm, height * self.unit_mm))

    def _to_mm(self, matrix: Matrix = (1, 0, 0, 1, 0, 0)) -> Matrix:
        a, b, c, d, e, f = matrix
        unit = self.unit_mm
        return a * unit, b * unit, c * unit, d * unit, (e - self._left) * unit, (f - self._bottom) * unit

    def _read_items(self, items: Any, opacity: float, depth: int) -> None:
        """`items` is playa's interpreter, and `opacity` that of the transparency groups around them."""
        check_nesting(depth, "forms")
        for item in items:
            if isinstance(item, PathObject):
                self._read_path(item, opacity)
            elif isinstance(item, TextObject):
                self._read_text(item, opacity)
            elif isinstance(item, ImageObject):
                self._recorder.fill([rectangle_path(0, 0, 1, 1)], self._to_mm(item.ctm), None)
            elif isinstance(item, XObjectObject):
                self._allowance.marks.spend(_FORM_COST)
                self._allowance.spend_on(item.stream)
                # A group starts afresh with full opacity, so its own is found only in the state around it.
                around = items.graphicstate
                group_opacity = around.nalpha if around is not item.gstate else 1.0
                self._read_items(item.interp(), opacity * group_opacity, depth + 1)

    def _read_path(self, path: PathObject, opacity: float) -> None:
        state = path.gstate
        subpaths = _subpaths(path)
        to_mm = self._to_mm(path.ctm)
        if path.fill and state.nalpha * opacity > 0:
            paint = None if state.ncolor.pattern else Paint(_rgb(state.ncolor, state.ncs), state.nalpha * opacity)
            self._recorder.fill(subpaths, to_mm, paint)
        if path.stroke and state.salpha * opacity > 0:
            paint = Paint(_rgb(state.scolor, state.scs), state.salpha * opacity)
            self._recorder.stroke(subpaths, to_mm, Stroke(paint, state.linewidth, state.linecap != 0, *state.dash))

    def _read_text(self, text: TextObject, opacity: float) -> None:
        state = text.gstate
        self._allowance.marks.spend(sum(len(part) for part in text.args if isinstance(part, bytes)))
        font = state.font
        if font is None or state.render_mode in _INVISIBLE_TEXT_MODES or state.nalpha * opacity <= 0:
            return
        colour = Paint(_rgb(state.ncolor, state.ncs), state.nalpha * opacity).on_paper
        glyphs = []
        for glyph in text:
            a, b, c, d, x, y = self._to_mm(glyph.matrix)
            advance_em, font_code = self._letters.get((font, glyph.cid)) or self._new_letter(font, glyph.cid)
            character = (glyph.text or "\ufffd")[:_LONGEST_LIGATURE]
            glyphs.append(Glyph(character, x, y, (a, b, c, d), advance_em, colour, font_code))
        self._recorder.letters(glyphs)
        if glyphs and not isinstance(font, Type3Font) and _FONT_FILES.isdisjoint(font.descriptor):
            message = "a font is missing from the file, so each viewer and printer will put its own letters here"
            self._recorder.doubt(message, (glyphs[0].x, glyphs[0].y))

    def _new_letter(self, font: Any, code: int) -> tuple[float, FontCode]:
        """Its advance in ems, and its code."""
        font_number = self._font_numbers.setdefault(font, len(self._font_numbers))
        is_named = getattr(font, "tounicode", None) is not None
        self._letters[font, code] = font.hdisp(code), FontCode(font_number, code, is_named)
        return self._letters[font, code]

    def _note_annotations(self) -> None:
        """Viewers differ in which they show and print. A bare link has no look."""
        for reference in list_value(self._page.attrs.get("Annots") or []):
            annotation = resolve1(reference)
            if not isinstance(annotation, dict) or "Rect" not in annotation:
                continue
            kind = getattr(resolve1(annotation.get("Subtype")), "name", "")
            is_bare = kind in ("Link", "Popup") and "AP" not in annotation
            if not is_bare and not int(num_value(annotation.get("F", 0))) & _HIDDEN_FLAG:
                left, bottom, right, top = rect_value(annotation["Rect"])
                size = f"{abs(right - left) * self.unit_mm:.0f} × {abs(top - bottom) * self.unit_mm:.0f} mm"
                (middle,) = mapped([((left + right) / 2, (bottom + top) / 2)], self._to_mm())
                self._recorder.doubt(f"an annotation of {size} lies on the sheet", middle)


def _subpaths(path: PathObject) -> list[Subpath]:
    subpaths: list[Subpath] = []
    for operator, given in path.raw_segments:
        if operator == "m" or not subpaths:
            if given:
                subpaths.append(Subpath([given[-1]], {}))
        elif operator == "l":
            subpaths[-1].corners.append(given[0])
        elif operator == "h":
            subpaths[-1].close()
        elif operator == "v":
            subpaths[-1].curve_to(subpaths[-1].corners[-1], given[0], given[1])
        else:
            subpaths[-1].curve_to(given[0], given[1], given[-1])
    return subpaths


def _rgb(colour: Any, space: Any) -> Colour:
    parts = colour.values
    if space.name in _INK_AMOUNTS:
        parts = (1 - max(parts, default=1.0),)
    if len(parts) == 3:
        return parts[0], parts[1], parts[2]
    if len(parts) == 4:
        cyan, magenta, yellow, black = parts
        return (1 - cyan) * (1 - black), (1 - magenta) * (1 - black), (1 - yellow) * (1 - black)
    grey = parts[0] if parts else 0.0
    return grey, grey, grey
