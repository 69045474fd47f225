r"""The linear notation in which a formula travels as text, from a builder to the sheet and from a sheet to its checks.

It is what one would type in a line: "p = a² b / 2r²". A slash takes the factors on each side of it, up to the next
sign. Braces group without showing, as in x^{a + b}, T_{max} and {a + b}/{c}. Round brackets around the whole of a
numerator, a denominator or a root do not show either. A word in double quotes is text, and a name after a backslash
is a function, as in \erf(x).
"""

import re
from functools import lru_cache

from nomograms.drawing.maths.tree import (
    CLOSING,
    GROUPING,
    SLASH,
    TIMES,
    Fenced,
    Fraction,
    Function,
    Item,
    Number,
    Radical,
    Row,
    Scripted,
    Sign,
    Symbol,
    Word,
    is_factor,
    is_sign,
)

_USUAL_FUNCTIONS = ("sin", "cos", "tan", "cot", "ln", "log", "exp")  # these need no backslash
_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜ"
ON_THE_LINE = str.maketrans(_RAISED + _LOWERED, "−01234567890123456789aeoxhklmnpst")
_LETTER = rf"[^\W_{_RAISED}{_LOWERED}]"
_TOKEN = re.compile(
    r"(?P<number>[0-9]+(?:[ \u202f][0-9]{3}(?![0-9]))*(?:[.,][0-9]+)?)"
    rf"|\\(?P<function>{_LETTER}+)"
    rf"|(?P<name>{_LETTER}(?:{_LETTER}|′|_(?!{{))*)"
    rf"|(?P<raised>[{_RAISED}]+)"
    rf"|(?P<lowered>[{_LOWERED}]+)"
    r'|"(?P<word>[^"]*)"'
    r"|(?P<sign>\S)"
)
_ROOTS = {"√": False, "∛": True}  # whether it is cubic
_STAYING_SLASH = "\u2215"  # Unicode's division slash
_DEEPEST = 100  # a formula may come from a damaged file
# Of the Unicode range that is never assigned, so no user's text that we can set holds them.
_OPEN, _CLOSE = "\ufdd3", "\ufdd4"
_DISPLAYED = re.compile(f"{_OPEN}([^{_CLOSE}]*){_CLOSE}")


def displayed(formula: str) -> str:
    """A formula marked so that it can travel within a paragraph. It is set on lines of its own."""
    return f"{_OPEN}{formula}{_CLOSE}"


def formulas_in(text: str) -> list[str]:
    return _DISPLAYED.findall(text)


def around_formulas(text: str) -> list[str]:
    """The plain text before each displayed formula, and that after the last."""
    return _DISPLAYED.split(text)[::2]


def without_formulas(text: str) -> str:
    return _DISPLAYED.sub(" ", text)


def in_one_line(formula: str) -> str:
    """The same formula with slashes in place of built-up fractions, for a sheet that has no room for them."""
    return formula.replace(SLASH, _STAYING_SLASH)


def is_formula(text: str) -> bool:
    """Whether the line under a sheet's title is mathematics. On a few sheets it is a plain subtitle."""
    return "=" in text


@lru_cache(maxsize=256)  # a formula is tried in many widths
def parsed(formula: str) -> Row:
    """The layout tree of a formula. Raises ValueError if its brackets do not pair."""
    return _Parser(formula).row(until="")


class _Parser:
    def __init__(self, formula: str) -> None:
        self.tokens = list(_TOKEN.finditer(formula))[::-1]
        self.depth = 0

    def _next(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def row(self, until: str) -> Row:
        """The items up to a closing bracket, which is taken too."""
        self.depth += 1
        if self.depth > _DEEPEST:
            raise ValueError("the formula nests too deeply")
        groups: list[Row] = []  # one item each, unless braces hold several together
        # A bar closes only after a factor, as it also opens.
        while self._next() != until or (until == "|" and not (groups and is_factor(groups[-1][-1]))):
            groups.append(self._with_scripts(self._group()))
        del self.tokens[-1:]
        self.depth -= 1
        return _with_fractions(groups)

    def _group(self) -> Row:
        if not self.tokens or self._next() in {"}", *CLOSING.values()} - {"|"}:
            raise ValueError("the formula's brackets do not pair")
        token = self.tokens.pop()
        text = token[0]
        if token.lastgroup == "number":
            return (Number(text.replace("\u202f", " ")),)
        if token.lastgroup == "function":
            return (Function(token["function"]),)
        if token.lastgroup == "name":
            return (Function(text) if text in _USUAL_FUNCTIONS else Symbol(text),)
        if token.lastgroup == "word":
            return (Word(token["word"]),)
        if text == "{":
            return self.row(until="}") or (Symbol("?"),)
        if text in CLOSING:
            return (Fenced(self.row(until=CLOSING[text]), text),)
        if text in _ROOTS:
            if self._next() in _ROOTS:
                raise ValueError("a root of a root needs brackets")
            return (Radical(_unfenced(self._group()), _ROOTS[text]),)
        return (Sign(text),)

    def _with_scripts(self, group: Row) -> Row:
        lowered = self._script("lowered", "_")
        raised = self._script("raised", "^")
        if not lowered and not raised:
            return group
        return (Scripted(group[0] if len(group) == 1 else Fenced(group), lowered, raised),)

    def _script(self, kind: str, sign: str) -> Row:
        if self.tokens and self.tokens[-1].lastgroup == kind:
            text = self.tokens.pop()[0].translate(ON_THE_LINE)
            return (Symbol(text),) if kind == "lowered" else parsed(text)
        if self._next() != sign:
            return ()
        self.tokens.pop()
        return self._group()


def _with_fractions(groups: list[Row]) -> Row:
    """The groups as one row, in which each slash has taken the factors on both sides of it."""
    row: Row = ()
    factors: Row = ()
    above: Row | None = None
    is_slashed = False
    for group in [*groups, ()]:
        if len(group) > 1 or (group and is_factor(group[0])):
            factors += group
            continue
        if above is not None:
            factors = (Fraction(_unfenced(above), _unfenced(factors), is_slashed),)
        if group and is_sign(group[0], SLASH + _STAYING_SLASH):
            is_slashed = is_sign(group[0], _STAYING_SLASH)
            above = factors
        else:
            above = None
            row += factors + group
        factors = ()
    return row


def _unfenced(row: Row) -> Row:
    while len(row) == 1 and isinstance(row[0], Fenced) and row[0].opening == "(":
        row = row[0].body
    return row


def structure_of(row: Row) -> str:
    """A text that is the same however a formula is set: built up or slashed, whole or broken."""
    return "".join(map(_structure, row))


def _structure(item: Item) -> str:
    match item:
        case Fraction(above, below):
            return f"{{{_grouped(above)}/{_grouped(below)}}}"
        case Radical(body, is_cubic):
            return f"{'∛' if is_cubic else '√'}{_grouped(body)}"
        case Scripted(base, lowered, raised):
            return f"{_structure(base)}_{_grouped(lowered)}^{_grouped(raised)}"
        case Fenced((Fraction() as only,), opening) if opening in GROUPING:
            return _structure(only)
        case Fenced(body, opening):
            return _grouped(body) if opening in GROUPING else f"{opening}{structure_of(body)}{CLOSING[opening]}"
    return "" if is_sign(item, TIMES) else item.text.replace(" ", "")


def _grouped(row: Row) -> str:
    while len(row) == 1 and isinstance(row[0], Fenced) and row[0].opening in GROUPING:
        row = row[0].body
    return f"({structure_of(row)})"
