"""Splitting an equation into numbers, names and signs, as it is typed or pasted."""

import re
from collections.abc import Collection
from typing import NamedTuple

from nomograms.errors import InputError

LONGEST = 1000
_EXCERPT_BEFORE = 60  # characters of an equation that are shown before a fault
_EXCERPT_LENGTH = 100
_SIGNS = {
    "**": "^",
    "==": "=",
    **dict.fromkeys("×·⋅∙∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
}
_CURES_FOR_SIGNS = {
    "|": "Write abs(x).",
    "°": "Write sind, cosd or tand for degrees.",
    "%": "Write /100.",
    ",": "Each function takes one argument.",
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_FRACTIONS = {"½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3, "¼": 1 / 4, "¾": 3 / 4}
_NOT_IN_NAMES = "⁰¹²³⁴⁵⁶⁷⁸⁹½⅓⅔¼¾"
NAME = rf"[^\W\d_{_NOT_IN_NAMES}](?:[^\W{_NOT_IN_NAMES}]|′)*"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[½⅓⅔¼¾])"
    rf"|(?P<name>{NAME})"
    r"|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<sign>\*\*|==|[-+*/^()=√×·⋅∙∗÷∕⁄−–\[\]{}])"
    r"|(?P<space>\s+)"
)


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the sign itself
    text: str
    column: int
    value: float = 0.0


def fault_at(text: str, column: int, message: str) -> InputError:
    """An error with the message, and under it the equation with a caret at the column."""
    start = max(0, column - _EXCERPT_BEFORE)
    shown = "".join(c if c.isprintable() else " " for c in text[start : start + _EXCERPT_LENGTH])
    return InputError(f"{message}\n    {shown}\n    {' ' * (column - start)}^")


def tokens_of(text: str, longest: int = LONGEST) -> list[Token]:
    """The tokens of a text, and then one of the kind "end"."""
    if len(text) > longest:
        raise InputError(f"The equation is longer than the limit of {longest} characters. Shorten it.")
    tokens = []
    column = 0
    while column < len(text):
        match = _TOKEN.match(text, column)
        if not match:
            cure = _CURES_FOR_SIGNS.get(text[column], "Remove it.")
            raise fault_at(text, column, f"The sign {text[column]!r} has no meaning here. {cure}")
        typed = match[0]
        if match.lastgroup == "number":
            tokens.append(_number(typed, text, column))
        elif match.lastgroup == "raised":
            tokens.append(Token("^", "^", column))
            tokens.append(Token("number", typed, column, float(typed.translate(_RAISED))))
        elif match.lastgroup == "name":
            tokens.append(Token("name", typed, column))
        elif match.lastgroup == "sign":
            tokens.append(Token(_SIGNS.get(typed, typed), typed, column))
        column = match.end()
    return [*tokens, Token("end", "", len(text))]


def _number(typed: str, text: str, column: int) -> Token:
    """A number's token. A comma is a decimal comma, unless it may well mark thousands."""
    could_be_thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed)
    if could_be_thousands and (typed.endswith("00") or re.search(r"\d\.\d", text)):
        whole = typed.replace(",", "")
        raise fault_at(text, column, f"{typed} could be a decimal or {whole}. Write it without the comma.")
    return Token("number", typed, column, _FRACTIONS.get(typed) or float(typed.replace(",", ".")))


def split_name(word: str, known: Collection[str]) -> list[str] | None:
    """The known names that a word runs together, as in pz for p z. None unless there is just one way."""
    ways_to: list[list[list[str]]] = [[[]]]  # for each length, the ways to split so much of the word
    for end in range(1, len(word) + 1):
        starts = [start for start in range(end) if word[start:end] in known]
        ways = [[*way, word[start:end]] for start in starts for way in ways_to[start]]
        ways_to.append(ways[:2])  # two are enough to show that there is more than one
    return ways_to[-1][0] if len(ways_to[-1]) == 1 else None
