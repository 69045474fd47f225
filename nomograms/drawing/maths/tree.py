"""The layout tree of a formula: what stands beside, above and within what. It knows nothing of meaning."""

from msgspec import Struct

RELATIONS = frozenset("=≈<>≤≥≠")
SUMS = frozenset("+−±")
TIMES = frozenset("·×")
SEPARATORS = frozenset(",;")
SLASH = "/"
CASES = "⎧"  # opens rows that stand one under the other behind a brace
CLOSING = {"(": ")", "[": "]", "⌊": "⌋", "⌈": "⌉", "|": "|", CASES: "⎭"}
GROUPING = frozenset({"(", "[", CASES})  # the brackets that mean no more than that their contents belong together


class Symbol(Struct, frozen=True):
    """A variable's name, set in italics."""

    text: str


class Function(Struct, frozen=True):
    """A function's name, set upright."""

    text: str


class Word(Struct, frozen=True):
    """A word of the sheet's language, such as "if"."""

    text: str


class Number(Struct, frozen=True):
    text: str


class Sign(Struct, frozen=True):
    text: str


class Fraction(Struct, frozen=True):
    above: "Row"
    below: "Row"
    is_slashed: bool = False  # it stays in one line, even where it could be built up


class Radical(Struct, frozen=True):
    body: "Row"
    is_cubic: bool = False


class Scripted(Struct, frozen=True):
    base: "Item"
    lowered: "Row" = ()
    raised: "Row" = ()


class Fenced(Struct, frozen=True):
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
