"""Breaking a text into lines. A formula stays in one piece, as does a number with its unit."""

import re
from functools import lru_cache

from nomograms.drawing.text.lettering import Lettering

_RELATIONS = frozenset("=≈<>≤≥")
_SUMS = frozenset("+−±∓")
_OPERATORS = _RELATIONS | _SUMS | frozenset("×·/÷")
_FUNCTIONS = frozenset({"sin", "cos", "tan", "cot", "arcsin", "arccos", "arctan", "log", "ln", "exp", "lg", "arc"})
_UNITS = frozenset({"mm", "cm", "dm", "km", "gon", "mgon", "cc"})
_LETTERS = re.compile(r"[A-Za-zÀ-ÖØ-öø-ž]{2,}|[^\x00-\u03ff\u1d00-\u2bff]+")  # a word, in any script
_CLAUSE_ENDS = (".", ",", ";", ":", "→")
_SHORT_LAST_WORD = 3  # letters; it would look lost on a line of its own


def wrapped(text: str, lettering: Lettering, width_mm: float) -> list[str]:
    """The lines of a text. Only a formula that is longer than a whole line is broken, at its weakest sign."""
    lines: list[str] = []
    space_mm = lettering.length_mm(" ")
    used_mm = width_mm
    for phrase in phrases(text):
        for piece in _fitting_pieces(phrase, lettering, width_mm):
            piece_mm = lettering.length_mm(piece)
            if used_mm + space_mm + piece_mm > width_mm:
                lines.append(piece)
                used_mm = piece_mm
            else:
                lines[-1] += " " + piece
                used_mm += space_mm + piece_mm
    return lines


def longest_phrase_mm(text: str, lettering: Lettering) -> float:
    """The narrowest line in which no formula of the text breaks."""
    return max(map(lettering.length_mm, phrases(text)), default=0.0)


@lru_cache(maxsize=512)  # a note is tried in many widths
def phrases(text: str) -> tuple[str, ...]:
    """The pieces between which a line may break."""
    words = [word for word in text.split(" ") if word]
    found = words[:1]
    for index, word in enumerate(words[1:], start=1):
        is_short_end = index == len(words) - 1 and len(word) <= _SHORT_LAST_WORD
        if is_short_end or _belong_together(words[index - 1], word):
            found[-1] += " " + word
        else:
            found.append(word)
    return tuple(found)


def _belong_together(left: str, right: str) -> bool:
    if left.endswith(_CLAUSE_ENDS) or right == "→":
        return False
    if left in _OPERATORS or right in _OPERATORS:
        return True
    return _is_mathematics(left) and _is_mathematics(right)


def _is_mathematics(word: str) -> bool:
    """Whether it is made of numbers, signs, single letters, functions and units."""
    return all(letters in _FUNCTIONS or letters in _UNITS for letters in _LETTERS.findall(word))


def _fitting_pieces(phrase: str, lettering: Lettering, width_mm: float) -> list[str]:
    if lettering.length_mm(phrase) <= width_mm:
        return [phrase]
    words = phrase.split(" ")
    if len(words) == 1:
        return _broken_word(phrase, lettering, width_mm)
    cut = min(range(1, len(words)), key=lambda index: _cost_of_break(words, index))
    halves = (" ".join(words[:cut]), " ".join(words[cut:]))
    return [piece for half in halves for piece in _fitting_pieces(half, lettering, width_mm)]


def _broken_word(word: str, lettering: Lettering, width_mm: float) -> list[str]:
    """In pieces that each fill a line, so that no two share one with a space between them."""
    pieces = [word[0]]
    for letter in word[1:]:
        if lettering.length_mm(pieces[-1] + letter) <= width_mm:
            pieces[-1] += letter
        else:
            pieces.append(letter)
    return pieces


def _cost_of_break(words: list[str], index: int) -> tuple[int, int, int]:
    """Best outside brackets; there before a relation, a sum or another sign, in this order; and then late."""
    before = "".join(words[:index])
    depth = sum(map(before.count, "([{")) - sum(map(before.count, ")]}"))
    kinds = (_RELATIONS, _SUMS, _OPERATORS)
    rank = next((rank for rank, signs in enumerate(kinds) if words[index] in signs), len(kinds))
    return depth, rank, -index
