"""The layout tree of a formula: what stands beside, above and within what. It knows nothing of meaning."""

from dataclasses import dataclass

RELATIONS = frozenset("=≈<>≤≥≠")
SUMS = frozenset("+−±")
TIMES = frozenset("·×")
SEPARATORS = frozenset(",;")
SLASH = "/"
CASES = "⎧"  # opens rows that stand one under the other behind a brace
CLOSING = {"(": ")", "[": "]", "⌊": "⌋", "⌈": "⌉", "|": "|", CASES: "⎭"}
GROUPING = frozenset({"(", "[", CASES})  # the brackets that mean no more than that their contents belong together


@dataclass(frozen=True)
class Symbol:
    """A variable's name, set in italics."""

    text: str


@dataclass(frozen=True)
class Function:
    """A function's name, set upright."""

    text: str


@dataclass(frozen=True)
class Word:
    """A word of the sheet's language, such as "if"."""

    text: str


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Sign:
    text: str


@dataclass(frozen=True)
class Fraction:
    above: "Row"
    below: "Row"
    is_slashed: bool = False  # it stays in one line, even where it could be built up


@dataclass(frozen=True)
class Radical:
    body: "Row"
    is_cubic: bool = False


@dataclass(frozen=True)
class Scripted:
    base: "Item"
    lowered: "Row" = ()
    raised: "Row" = ()


@dataclass(frozen=True)
class Fenced:
    body: "Row"
    opening: str = "("


Leaf = Symbol | Function | Word | Number | Sign
Item = Leaf | Fraction | Radical | Scripted | Fenced
Row = tuple[Item, ...]


def is_sign(item: Item | None, signs: frozenset[str] | str) -> bool:
    return isinstance(item, Sign) and item.text in signs


def is_factor(item: Item | None) -> bool:
    """Whether an item would multiply a neighbour that it stands right beside."""
    return item is not None and not isinstance(item, Sign | Word)


def base_of(item: Item) -> Item:
    """An item without its subscript and exponent."""
    return item.base if isinstance(item, Scripted) else item


def split_at(row: Row, signs: frozenset[str] | str) -> list[Row]:
    """The parts of a row between these signs."""
    parts: list[Row] = [()]
    for item in row:
        if is_sign(item, signs):
            parts.append(())
        else:
            parts[-1] += (item,)
    return parts
