"""Splitting an equation into numbers, names and signs, as it is typed or pasted."""

import re
from collections.abc import Collection
from typing import NamedTuple

from nomograms.errors import InputError

LONGEST = 1000
_SIGNS = {"**": "^", "==": "="} | dict(zip("×·⋅∙∗÷∕⁄−–[]{}", "*****///--()()", strict=True))
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_FRACTIONS = {"½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3, "¼": 1 / 4, "¾": 3 / 4}
_NOT_IN_NAMES = "⁰¹²³⁴⁵⁶⁷⁸⁹½⅓⅔¼¾"
NAME = rf"[^\W\d_{_NOT_IN_NAMES}](?:[^\W{_NOT_IN_NAMES}]|′)*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[½⅓⅔¼¾])|(?P<name>{NAME})"
    r"|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<sign>\*\*|==|[-+*/^()=√×·⋅∙∗÷∕⁄−–\[\]{}])|(?P<space>\s+)"
)


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the sign itself
    text: str
    column: int
    value: float = 0.0


def fault_at(text: str, column: int, message: str) -> InputError:
    """The message, and under it the equation with a caret."""
    start = max(0, column - 60)
    shown = "".join(c if c.isprintable() else " " for c in text[start : start + 100])
    return InputError(f"{message}\n    {shown}\n    {' ' * (column - start)}^")


def tokens_of(text: str, longest: int = LONGEST) -> list[Token]:
    if len(text) > longest:
        raise InputError(f"The equation is longer than the limit of {longest} characters. Shorten it.")
    tokens, column = [], 0
    while column < len(text):
        if not (match := _TOKEN.match(text, column)):
            hints = {
                "|": "Write abs(x).",
                "°": "Write sind, cosd or tand for degrees.",
                "%": "Write /100.",
                ",": "Each function takes one argument.",
            }
            raise fault_at(
                text, column, f"The sign {text[column]!r} has no meaning here. {hints.get(text[column], 'Remove it.')}"
            )
        typed = match[0]
        if match.lastgroup == "number":
            if re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed) and (typed.endswith("00") or re.search(r"\d\.\d", text)):
                raise fault_at(
                    text, column, f"{typed} could be a decimal or {typed.replace(',', '')}. Write it without the comma."
                )
            tokens.append(Token("number", typed, column, _FRACTIONS.get(typed) or float(typed.replace(",", "."))))
        elif match.lastgroup == "raised":
            tokens += [Token("^", "^", column), Token("number", typed, column, float(typed.translate(_RAISED)))]
        elif match.lastgroup != "space":
            tokens.append(Token("name" if match.lastgroup == "name" else _SIGNS.get(typed, typed), typed, column))
        column = match.end()
    return [*tokens, Token("end", "", len(text))]


def split_name(word: str, known: Collection[str]) -> list[str] | None:
    """The known names that a word runs together, as in pz for p z. None unless there is just one way."""
    ways: list[list[list[str]]] = [[[]]]
    for end in range(1, len(word) + 1):
        ways.append(
            [[*way, word[start:end]] for start in range(end) if word[start:end] in known for way in ways[start]][:2]
        )
    return ways[-1][0] if len(ways[-1]) == 1 else None
