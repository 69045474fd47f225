"""A sheet's running text, put together from its words as a reader's eye goes: along a line, then down."""

from collections.abc import Callable, Sequence

from msgspec import Struct, field

from nomograms.drawing.text.typeface import Typeface
from nomograms.reading.words import Word

_LEVEL = 0.9999  # the cosine of a baseline that is read as running text
_SAME_MM = 0.03
# In heights of the line's letters:
_WIDEST_GAP = 1.3  # within a line
_WIDEST_OVERLAP = 0.3
_RAISED_BY = (0.3, 0.8)  # an exponent's baseline
_NEXT_LINE = (1.2, 2.3)  # from baseline to baseline


class _Line(Struct):
    baseline_mm: float
    height_mm: float
    end_mm: float
    text: str = ""
    starts_mm: list[float] = field(default_factory=list)  # of its words; a hanging paragraph goes on under one of them

    def takes(self, word: Word) -> bool:
        gap = (_start_mm(word) - self.end_mm) / self.height_mm
        return -_WIDEST_OVERLAP < gap < _WIDEST_GAP and (self._is_level_with(word) or self._is_exponent(word))

    def add(self, word: Word) -> None:
        if self._is_level_with(word):
            self.text += f" {word.string}"
            self.starts_mm.append(_start_mm(word))
        else:
            self.text += f"^{{{word.string}}}"
        self.end_mm = _start_mm(word) + word.length_mm

    def _is_level_with(self, word: Word) -> bool:
        return abs(_baseline_mm(word) - self.baseline_mm) < _SAME_MM and abs(word.height_mm - self.height_mm) < _SAME_MM

    def _is_exponent(self, word: Word) -> bool:
        rise = (_baseline_mm(word) - self.baseline_mm) / self.height_mm
        return word.height_mm < self.height_mm - _SAME_MM and _RAISED_BY[0] < rise < _RAISED_BY[1]

    def goes_on_in(self, below: "_Line") -> bool:
        drop = (self.baseline_mm - below.baseline_mm) / self.height_mm
        if not _NEXT_LINE[0] < drop < _NEXT_LINE[1] or abs(self.height_mm - below.height_mm) > _SAME_MM:
            return False
        return any(abs(own - other) < _SAME_MM for own in self.starts_mm for other in below.starts_mm)


def paragraphs_of(words: Sequence[Word]) -> list[str]:
    """Paragraphs that stand closely one under the other come as one. A raised run stands in ^{ }."""
    columns: list[list[_Line]] = []
    for line in sorted(_lines(words), key=lambda line: -line.baseline_mm):
        column = next((column for column in columns if column[-1].goes_on_in(line)), None)
        if column is None:
            columns.append([line])
        else:
            column.append(line)
    return ["".join(line.text for line in column).strip() for column in columns]


def _lines(words: Sequence[Word]) -> list[_Line]:
    lines: list[_Line] = []
    for word in sorted((word for word in words if word.box.cosine > _LEVEL), key=_start_mm):
        line = next((line for line in lines if line.takes(word)), None)
        if line is None:
            line = _Line(_baseline_mm(word), word.height_mm, _start_mm(word))
            lines.append(line)
        line.add(word)
    return lines


def _start_mm(word: Word) -> float:
    return word.centre[0] - word.length_mm / 2


def _baseline_mm(word: Word) -> float:
    return word.centre[1] - word.height_mm / 2


def look_alikes(typeface: Typeface) -> Callable[[str], str]:
    """A function that folds letters of one size into one. Outlines cannot tell A from Alpha, and nor can a reader."""
    first_of_size: dict[object, str] = {}
    folded = {}
    for character, size in sorted(typeface.glyphs.items()):
        if len(character) == 1 and character.isalnum():
            first = first_of_size.setdefault(size, character)
            if not character.isascii():
                folded[ord(character)] = first
    return lambda text: text.translate(folded)
