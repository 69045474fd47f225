"""From a layout tree to boxes. The sizes and spaces are those of book work, in ems."""

from collections.abc import Iterator
from functools import lru_cache

from nomograms.drawing.maths.boxes import Box, Placed, beside, gap, joined, letters
from nomograms.drawing.maths.fonts import AXIS_EM, Size
from nomograms.drawing.maths.strokes import bar, brackets, under_root
from nomograms.drawing.maths.tree import (
    CASES,
    CLOSING,
    RELATIONS,
    SEPARATORS,
    SLASH,
    SUMS,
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
    base_of,
    is_factor,
    is_sign,
    split_at,
)

_AROUND_RELATION = 0.28
_AROUND_SUM = 0.22
_AROUND_TIMES = 0.17
_AROUND_WORD = 0.3
_THIN = 0.15  # between two names, so that they cannot be taken for one
_HAIR = 0.05
_SIGNS_IN_SCRIPTS = 0.3  # the share of their space that signs keep there

_BAR_GAP = 0.11  # from a bar to the room of the letters above and below
_BAR_OVERHANG = 0.1
_BESIDE_FRACTION = 0.06
_RAISED_BY = 0.42
_LOWERED_BY = 0.17
_BELOW_TOP = 0.42  # an exponent's baseline lies no further than this below the top of a tall base
_TALLEST_IN_PLAIN_BRACKETS = 0.9  # from the axis: a simple power still fits the font's own brackets
_BRACKET_SHORTFALL = 0.1  # letters do not fill their room, so a bracket need not either
_SHORTEST_DRAWN = 0.58  # from the axis: clearly more than the font's own brackets, around which it may stand
_BETWEEN_CASES = 0.3
_BEFORE_CONDITION = 0.55


def set_row(row: Row, size: Size) -> Box:
    boxes = []
    row = with_slashes(row, size)
    for index, item in enumerate(row):
        boxes += [gap(space_before(row, index, size)), set_item(item, size)]
    return beside(*boxes)


def with_slashes(row: Row, size: Size) -> Row:
    """The row with slashes for its fractions: if asked for, in a script, or for simple ones within a fraction."""
    fractions = {index: item for index, item in enumerate(row) if isinstance(item, Fraction)}
    are_simple = all(_is_simple(item) and not stands_among_factors(row, index) for index, item in fractions.items())
    are_slashed = all(item.is_slashed for item in fractions.values())
    if not (are_slashed or size.is_script or (size.is_in_fraction and are_simple)):
        return row
    items: Row = ()
    for index, item in enumerate(row):
        items += slashed(fractions[index], stands_among_factors(row, index)) if index in fractions else (item,)
    return items


def stands_among_factors(row: Row, index: int) -> bool:
    """Whether a slash in this place would take more than its own two parts. Read back, a word is a factor too."""
    neighbours = (*row[max(index - 1, 0) : index], *row[index + 1 : index + 2])
    return any(not isinstance(neighbour, Sign) for neighbour in neighbours)


def _is_simple(fraction: Fraction) -> bool:
    parts = (fraction.above, fraction.below)
    return all(len(part) == 1 and isinstance(base_of(part[0]), Symbol | Number) for part in parts)


def slashed(fraction: Fraction, is_among_factors: bool, may_break: bool = False) -> Row:
    """A fraction in one line, with the brackets that keep its meaning."""

    def is_plain(item: Item) -> bool:
        return is_factor(item) and not isinstance(base_of(item), Fraction | Function)

    above, below = fraction.above, fraction.below
    if not all(map(is_plain, above)) or (may_break and len(above) > 1):
        above = (Fenced(above),)
    if not all(map(is_plain, below)) or len(below) > 1:
        below = (Fenced(below),)
    row = (*above, Sign(SLASH), *below)
    return (Fenced(row),) if is_among_factors else row


def space_before(row: Row, index: int, size: Size) -> float:
    """The space between an item and the one before it, in millimetres."""
    if index == 0:
        return 0.0
    left, right = row[index - 1], row[index]
    if isinstance(left, Word) or isinstance(right, Word):
        return _AROUND_WORD * size.em_mm
    if isinstance(left, Sign) or isinstance(right, Sign):
        follows_factor = index > 1 and is_factor(row[index - 2])
        share = _SIGNS_IN_SCRIPTS if size.is_script and not is_sign(left, SEPARATORS) else 1
        return share * _space_at_sign(left, right, follows_factor) * size.em_mm
    return _space_between_factors(left, right) * size.em_mm


def _space_at_sign(left: Item, right: Item, left_follows_factor: bool) -> float:
    if is_sign(left, RELATIONS) or is_sign(right, RELATIONS):
        return _AROUND_RELATION
    if is_sign(left, SEPARATORS):
        return _AROUND_SUM
    if is_sign(right, SUMS) or (is_sign(left, SUMS) and left_follows_factor):
        return _AROUND_SUM
    if is_sign(left, TIMES) or is_sign(right, TIMES):
        return _AROUND_TIMES
    is_beside_bar = isinstance(left, Fraction) or isinstance(right, Fraction)
    return _HAIR if is_beside_bar or is_sign(left, SLASH) or is_sign(right, SLASH) else 0.0


def _space_between_factors(left: Item, right: Item) -> float:
    left_base, right_base = base_of(left), base_of(right)
    if isinstance(right_base, Function):
        return _THIN
    if isinstance(right_base, Fenced | Radical):
        return _HAIR
    is_word = isinstance(right_base, Symbol) and len(right_base.text) > 1
    if is_word or isinstance(left_base, Function) or isinstance(left, Symbol):
        return _THIN
    return _HAIR if isinstance(left, Number) else 2 * _HAIR


@lru_cache(maxsize=1024)  # a formula is tried in many widths
def set_item(item: Item, size: Size) -> Box:
    match item:
        case Fraction(above, below):
            return _built_up(set_row(above, size.of_fraction()), set_row(below, size.of_fraction()), size)
        case Radical(body, is_cubic):
            return under_root(set_row(body, size), is_cubic, size)
        case Scripted(base):
            return with_scripts(set_item(base, size), item, size)
        case Fenced(body, opening):
            contents = _cases(body, size) if opening == CASES else set_row(body, size)
            left, right = brackets_around(contents, item, size)
            return beside(left, contents, right)
    is_unknown_function = isinstance(item, Function) and len(item.text) == 1  # as f in f(x)
    return letters(item.text, size, is_italic=isinstance(item, Symbol) or is_unknown_function)


def _built_up(above: Box, below: Box, size: Size) -> Box:
    width_mm = max(above.width_mm, below.width_mm) + 2 * _BAR_OVERHANG * size.em_mm
    left_mm = _BESIDE_FRACTION * size.em_mm
    axis_mm = AXIS_EM * size.em_mm
    gap_mm = _BAR_GAP * size.em_mm
    parts = [
        Placed(above, left_mm + (width_mm - above.width_mm) / 2, axis_mm + gap_mm + above.descent_mm),
        Placed(bar(width_mm, size), left_mm, axis_mm),
        Placed(below, left_mm + (width_mm - below.width_mm) / 2, axis_mm - gap_mm - below.ascent_mm),
    ]
    return joined(parts, spare_mm=left_mm)


def with_scripts(base: Box, scripts: Scripted, size: Size) -> Box:
    """A base with its subscript and exponent. The exponent stays wholly above the axis, and clear of the subscript."""
    small = size.of_script()
    x_mm = base.width_mm + 0.6 * _HAIR * size.em_mm
    floor_mm = (AXIS_EM + _HAIR / 2) * size.em_mm
    parts = [Placed(base, 0)]
    if scripts.lowered:
        lowered = _subscript(scripts.lowered, small)
        drop_mm = (_LOWERED_BY + _HAIR * bool(scripts.raised)) * size.em_mm
        parts.append(Placed(lowered, x_mm - base.lean_mm, -drop_mm))
        floor_mm = max(floor_mm, lowered.ascent_mm - drop_mm + _HAIR * size.em_mm / 5)
    if scripts.raised:
        raised = set_row(scripts.raised, small)
        rise_mm = max(_RAISED_BY * size.em_mm, base.ascent_mm - _BELOW_TOP * size.em_mm, floor_mm + raised.descent_mm)
        parts.append(Placed(raised, x_mm, rise_mm))
    return joined(parts)


def _subscript(row: Row, size: Size) -> Box:
    """A word in a subscript, as in T with max, is upright."""
    if len(row) == 1 and isinstance(row[0], Symbol) and len(row[0].text) > 1:
        return letters(row[0].text, size)
    return set_row(row, size)


def brackets_around(contents: Box, fenced: Fenced, size: Size) -> tuple[Box, Box]:
    """The font's own brackets, or else ones that are drawn to the height of their contents."""
    axis_mm = AXIS_EM * size.em_mm
    half_mm = max(contents.ascent_mm - axis_mm, contents.descent_mm + axis_mm)
    may_be_short = fenced.opening in "([" and not _holds_brackets(fenced.body)
    if may_be_short and half_mm <= _TALLEST_IN_PLAIN_BRACKETS * size.em_mm:
        return letters(fenced.opening, size), letters(CLOSING[fenced.opening], size)
    if may_be_short:
        half_mm -= _BRACKET_SHORTFALL * size.em_mm
    return brackets(fenced.opening, max(half_mm, _SHORTEST_DRAWN * size.em_mm), size)


def _holds_brackets(row: Row) -> bool:
    return any(isinstance(base_of(item), Fenced) for item in row)


def _cases(body: Row, size: Size) -> Box:
    """Each value with its condition beside it, one under the other and centred on the axis."""
    rows = list(_values_and_conditions(body, size))
    column_mm = max(value.width_mm for value, _ in rows) + _BEFORE_CONDITION * size.em_mm
    parts = []
    top_mm = 0.0
    for value, condition in rows:
        line = joined([Placed(value, 0), Placed(condition, column_mm)])
        parts.append(Placed(line, 2 * _HAIR * size.em_mm, top_mm - line.ascent_mm))
        top_mm -= line.ascent_mm + line.descent_mm + _BETWEEN_CASES * size.em_mm
    block = joined(parts)
    return joined([Placed(block, 0, block.descent_mm / 2 + AXIS_EM * size.em_mm)])


def _values_and_conditions(body: Row, size: Size) -> Iterator[tuple[Box, Box]]:
    for row in split_at(body, ";"):
        first_word = next((index for index, item in enumerate(row) if isinstance(item, Word)), len(row))
        yield set_row(row[:first_word], size), set_row(row[first_word:], size)
