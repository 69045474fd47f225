"""Splitting an equation into numbers, names and signs, as it is typed or pasted."""

import re
from typing import NamedTuple

from nomograms.errors import InputError

LONGEST = 1000
_EXCERPT_BEFORE = 60  # characters of an equation that are shown before a fault
_EXCERPT_LENGTH = 100
_SIGNS = {
    "**": "^",
    "==": "=",
    "≤": "<=",
    "≥": ">=",
    **dict.fromkeys(("≠", "<>"), "!="),
    ";": ",",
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
    "!": "For a factorial write gamma(n + 1).",
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_FRACTIONS = {"½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3, "¼": 1 / 4, "¾": 3 / 4}
_NOT_IN_NAMES = "⁰¹²³⁴⁵⁶⁷⁸⁹½⅓⅔¼¾"
NAME = rf"[^\W\d_{_NOT_IN_NAMES}](?:[^\W{_NOT_IN_NAMES}]|′)*"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[½⅓⅔¼¾])"
    rf"|(?P<name>{NAME})"
    r"|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<sign>\*\*|[=<>!]=|<>|[-+*/^()=<>≤≥≠,;√×·⋅∙∗÷∕⁄−–\[\]{}])"
    r"|(?P<space>\s+)"
)


class Token(NamedTuple):
    kind: str  # "number", "name", "function", "end", or the sign itself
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
            tokens.append(Token("number", typed, column, _FRACTIONS.get(typed) or float(typed)))
        elif match.lastgroup == "raised":
            tokens.append(Token("^", "^", column))
            tokens.append(Token("number", typed, column, float(typed.translate(_RAISED))))
        elif match.lastgroup == "name":
            tokens.append(Token("name", typed, column))
        elif match.lastgroup == "sign":
            tokens.append(Token(_SIGNS.get(typed, typed), typed, column))
        column = match.end()
    return [*tokens, Token("end", "", len(text))]
