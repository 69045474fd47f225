"""A box: a finished part of a formula, with the room that it takes around the start of its baseline."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.maths.fonts import Size, reach_em
from nomograms.drawing.text.font import standard_font
from nomograms.drawing.text.lettering import Text

_THOUSANDS_GAP_EM = 0.17
_WORD_GAP_EM = 0.27


class Box(NamedTuple):
    drawing: Drawing
    width_mm: float
    ascent_mm: float
    descent_mm: float
    lean_mm: float = 0.0  # of its width, what only the top of an italic letter takes


class Placed(NamedTuple):
    box: Box
    x_mm: float
    y_mm: float = 0.0


def joined(parts: Iterable[Placed], spare_mm: float = 0.0) -> Box:
    """One box around several, with spare room on its right."""
    drawing = Drawing()
    width_mm = ascent_mm = descent_mm = 0.0
    for box, x_mm, y_mm in parts:
        drawing.add(box.drawing, (x_mm, y_mm))
        width_mm = max(width_mm, x_mm + box.width_mm)
        ascent_mm = max(ascent_mm, y_mm + box.ascent_mm)
        descent_mm = max(descent_mm, box.descent_mm - y_mm)
    return Box(drawing, width_mm + spare_mm, ascent_mm, descent_mm)


def beside(*boxes: Box) -> Box:
    parts = []
    x_mm = 0.0
    for box in boxes:
        parts.append(Placed(box, x_mm))
        x_mm += box.width_mm
    return joined(parts)


def gap(width_mm: float) -> Box:
    return Box(Drawing(), width_mm, 0.0, 0.0)


def letters(text: str, size: Size, is_italic: bool = False) -> Box:
    """A name, a number or a sign. An italic letter that leans out of its place gets room for that at the ends."""

    def leans(character: str) -> bool:
        return is_italic and character.isalpha() and not "Α" <= character <= "Ω"

    first, last = (size.lettering(leans(each)).font_for(each, text).metrics(each) for each in (text[0], text[-1]))
    space_em = _THOUSANDS_GAP_EM if text[0].isdigit() else _WORD_GAP_EM
    drawing = Drawing()
    x_mm = max(0.0, -first.left) * size.em_mm
    for index, group in enumerate(text.split(" ")):
        x_mm += space_em * size.em_mm if index else 0.0
        for is_leaning, run in groupby(group, leans):
            string = "".join(run)
            drawing.write(Text(string, x_mm, 0.0, size.lettering(is_leaning)))
            x_mm += size.lettering(is_leaning).length_mm(string)
    lean_mm = max(0.0, last.right - last.advance) * size.em_mm
    descents_em, ascents_em = zip(*(reach_em(standard_font().metrics(each)) for each in text), strict=True)
    return Box(drawing, x_mm + lean_mm, max(ascents_em) * size.em_mm, max(descents_em) * size.em_mm, lean_mm)
