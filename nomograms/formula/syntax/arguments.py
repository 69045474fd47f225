"""Telling the commas between a function's arguments from decimal commas.

A comma with a digit right before and after it may be either. It is what the function's count of arguments allows.
Semicolons also part arguments, and where they do, every such comma is decimal.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from nomograms.formula.syntax.functions import argument_counts
from nomograms.formula.syntax.tokens import Token, fault_at

_USUAL_BASES = ("2", "10")


class Commas(NamedTuple):
    """The indices of the commas and semicolons that stand directly within one pair of brackets."""

    opening: int  # of the bracket; −1 for the text outside all brackets
    parting: list[int]  # those that can only part arguments
    between_digits: list[int]


def commas_by_bracket(tokens: list[Token]) -> Iterator[Commas]:
    unclosed = [Commas(-1, [], [])]
    for index, token in enumerate(tokens):
        if token.kind == "(":
            unclosed.append(Commas(index, [], []))
        elif token.kind == ")" and len(unclosed) > 1:
            yield unclosed.pop()
        elif token.kind == "," and _is_between_digits(tokens, index):
            unclosed[-1].between_digits.append(index)
        elif token.kind == ",":
            unclosed[-1].parting.append(index)
    yield from unclosed


def _is_between_digits(tokens: list[Token], index: int) -> bool:
    """Whether a comma could make one number of its neighbours."""
    before, comma, after = tokens[index - 1 : index + 2] if index else (tokens[0],) * 3
    touches_both = before.column + len(before.text) == comma.column == after.column - 1
    could_be_one = re.fullmatch(r"[0-9]+,(?:[0-9]+(?:[eE][-+]?[0-9]+)?|[0-9]{3}\.[0-9]*)", _joined(tokens, index))
    return touches_both and bool(could_be_one)


def _joined(tokens: list[Token], index: int) -> str:
    return "".join(token.text for token in tokens[index - 1 : index + 2])


def with_decimal_commas(text: str, tokens: list[Token], function_at: Callable[[int], str | None]) -> list[Token]:
    """The tokens with each decimal comma joined into its number. `function_at` tells a bracket's function."""
    decimal: list[int] = []
    for commas in commas_by_bracket(tokens):
        function = function_at(commas.opening) if commas.between_digits else None
        if function is None or _are_decimal(text, tokens, commas, function):
            decimal += commas.between_digits
    joined = list(tokens)
    for index in sorted(decimal, reverse=True):
        if index - 2 in decimal:
            raise fault_at(text, tokens[index].column, "This number has a second comma. Write it without commas.")
        joined[index - 1 : index + 2] = [_decimal_number(text, _joined(tokens, index), tokens[index - 1].column)]
    return joined


def _are_decimal(text: str, tokens: list[Token], commas: Commas, function: str) -> bool:
    """Whether all of a call's commas between digits are decimal, or none. Anything else is refused as ambiguous."""
    if any(tokens[index].text == ";" for index in commas.parting):
        return True
    doubtful = commas.between_digits
    fewest = len(commas.parting) + 1
    most = fewest + len(doubtful)
    allowed = {count for count in range(fewest, most + 1) if count in argument_counts(function)}
    ends_in_usual_base = tokens[doubtful[-1] + 1].text in _USUAL_BASES and tokens[doubtful[-1] + 2].kind == ")"
    if function == "log" and not ends_in_usual_base:
        allowed.add(fewest)  # whoever types log(2,5 x) has more likely left the base out
    could_be_thousands = any(re.match(r"[1-9]\d{0,2},\d{3}(?!\d)", _joined(tokens, index)) for index in doubtful)
    uses_decimal_points = bool(re.search(r"\.\d", text))
    if allowed == {most} or (most in allowed and uses_decimal_points and not could_be_thousands):
        return False
    if allowed <= {fewest}:
        return fewest >= argument_counts(function).start
    typed = _joined(tokens, doubtful[0])
    raise fault_at(
        text,
        tokens[doubtful[0]].column,
        f"The comma in {typed} is ambiguous: it could be a decimal comma, or part two arguments of {function}. "
        f"Write {typed.replace(',', '.')} for one number, or {typed.replace(',', ', ')} with a space for two.",
    )


def _decimal_number(text: str, typed: str, column: int) -> Token:
    """The token of a number with a comma, unless that may well mark thousands."""
    could_be_thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed)
    if "." in typed or (could_be_thousands and (typed.endswith("00") or re.search(r"\d\.\d", text))):
        whole = typed.replace(",", "")
        raise fault_at(text, column, f"{typed} could be a decimal or {whole}. Write it without the comma.")
    return Token("number", typed, column, float(typed.replace(",", ".")))
