"""A formula in a column: at the size that takes fewest lines, and broken before an operator where it must be."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from nomograms.drawing.maths.boxes import Box, Placed, beside, gap, joined, letters
from nomograms.drawing.maths.fonts import DIGITS_EM, SMALLEST_EM_MM, Size
from nomograms.drawing.maths.linear import parsed
from nomograms.drawing.maths.setting import (
    brackets_around,
    set_item,
    set_row,
    slashed,
    space_before,
    stands_among_factors,
    with_scripts,
    with_slashes,
)
from nomograms.drawing.maths.tree import (
    CASES,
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
    base_of,
    is_factor,
    is_sign,
    split_at,
)
from nomograms.structs import replace

# A book face looks smaller than the sheet's text at the same height of digits.
_ENLARGED = 1.12
_SHRINKING = (1.0, 0.9, 0.8, 0.7, 0.6)
_STEPS_TO_STAY_WHOLE = 4  # of those, that a formula is asked to take before its column is called too narrow
_LINE_GAP_EM = 0.42
_INDENT_EM = 1.5  # of a line that goes on, unless it can stand under the right side's start
_WIDEST_HANG = 0.2  # of the column, for that
_BETWEEN_FORMULAS_EM = 1.0
# What speaks against a break. Each further line costs 1.
_BREAK_COSTS = {"formula": -0.9, "sum": 0.0, "relation": 0.1, "separator": 0.3, "product": 0.5}
_COST_PER_BRACKET = 0.7
_COST_OF_OPENING = 1.5  # for each part that is too wide to stay whole
_COST_OF_SHRINKING = 0.25  # of each step
_USUAL_HEIGHT_EM = 3.5  # a fraction under a root; a taller formula takes too much of the page from the figure
_COST_OF_HEIGHT = 0.7  # for each em beyond that
_COST_OF_EMPTINESS = 0.3  # of a line that is all but empty
_COST_OF_OVERFLOW = 1000


class _Piece(NamedTuple):
    """What cannot be broken, and how a line may break before it."""

    box: Box
    space_mm: float
    break_cost: float
    at_line_start: Box | None = None  # where it looks different there: a product goes on with ×


class _Option(NamedTuple):
    cost: float
    box: Box


def set_formula(formula: str, height_mm: float, width_mm: float) -> Box:
    """A formula in linear notation, beside text whose digits have this height. Its top left corner is the origin."""
    return _set_formula(formula, round(height_mm, 3), round(width_mm, 3))


@lru_cache(maxsize=64)
def _set_formula(formula: str, height_mm: float, width_mm: float) -> Box:
    sizes = _sizes(height_mm)
    options = []
    for step, size in enumerate(sizes):
        cost, lines = _broken(parsed(formula), size, width_mm)
        box = _stacked(lines, size)
        excess_em = max(0.0, box.descent_mm / sizes[0].em_mm - _USUAL_HEIGHT_EM)
        options.append(_Option(cost + step * _COST_OF_SHRINKING + excess_em * _COST_OF_HEIGHT, box))
        if len(lines) == 1 and cost < _COST_OF_OPENING + 1 and not excess_em:
            break
    return min(options, key=lambda option: option.cost).box


def least_width_mm(formula: str, height_mm: float) -> float:
    """The narrowest column in which a text of several formulas breaks only between them."""
    size = _sizes(height_mm)[:_STEPS_TO_STAY_WHOLE][-1]
    return max(set_row((*row, Sign(";")), size).width_mm for row in split_at(parsed(formula), ";"))


def _sizes(height_mm: float) -> list[Size]:
    em_mm = _ENLARGED * height_mm / DIGITS_EM
    return list(dict.fromkeys(Size(max(share * em_mm, SMALLEST_EM_MM)) for share in _SHRINKING))


def _stacked(lines: Sequence[Box], size: Size) -> Box:
    parts = []
    top_mm = 0.0
    for line in lines:
        parts.append(Placed(line, 0, top_mm - line.ascent_mm))
        top_mm -= line.ascent_mm + line.descent_mm + _LINE_GAP_EM * size.em_mm
    return joined(parts)


def _broken(row: Row, size: Size, width_mm: float) -> tuple[float, list[Box]]:
    """The lines that cost least, by dynamic programming over the places where a line may break."""
    indent_mm = _indent_mm(row, size, width_mm)
    widest_mm = width_mm - indent_mm - size.em_mm  # what finds room after an operator
    pieces = list(_pieces(row, size, widest_mm, depth=0))
    opened_count = sum(set_item(item, size).width_mm > widest_mm for item in row)

    def start_of(index: int) -> list[Box]:
        piece = pieces[index]
        is_new_formula = index == 0 or piece.break_cost == _BREAK_COSTS["formula"]
        return [gap(0.0 if is_new_formula else indent_mm), piece.at_line_start or piece.box]

    costs = [0.0] + [inf] * len(pieces)
    starts = [0] * (len(pieces) + 1)
    for start, piece in enumerate(pieces):
        cost = costs[start] + 1 + (piece.break_cost if start else 0)
        length_mm = sum(box.width_mm for box in start_of(start))
        for end in range(start + 1, len(pieces) + 1) if cost < inf else ():
            spare = 1 - length_mm / width_mm
            total = cost + (_COST_OF_EMPTINESS * spare**2 if spare >= 0 else _COST_OF_OVERFLOW * (1 - spare))
            if total < costs[end]:
                costs[end], starts[end] = total, start
            if end < len(pieces):
                length_mm += pieces[end].space_mm + pieces[end].box.width_mm

    lines = []
    end = len(pieces)
    while end:
        start = starts[end]
        rest = [box for piece in pieces[start + 1 : end] for box in (gap(piece.space_mm), piece.box)]
        lines.append(beside(*start_of(start), *rest))
        end = start
    return costs[-1] + _COST_OF_OPENING * opened_count, lines[::-1]


def _indent_mm(row: Row, size: Size, width_mm: float) -> float:
    relation = next((index for index, item in enumerate(row) if is_sign(item, RELATIONS)), len(row) - 1)
    hang_mm = set_row(row[: relation + 1], size).width_mm + space_before(
        (*row[: relation + 1], Sign("+")), relation + 1, size
    )
    return hang_mm if hang_mm <= _WIDEST_HANG * width_mm else _INDENT_EM * size.em_mm


def _pieces(row: Row, size: Size, widest_mm: float, depth: int) -> Iterator[_Piece]:
    """The items of a row. One that is too wide for a line is opened, so that it can break within."""
    row = with_slashes(row, size)
    while (narrower := _without_wide_bars(row, size, widest_mm)) != row:
        row = narrower
    for index, item in enumerate(row):
        kind = _kind_of_break(row, index, depth)
        first, *others = _opened(item, size, widest_mm, depth)
        at_line_start = None
        if kind == "product" and is_factor(item):
            at_line_start = beside(letters("×", size), gap(space_before((Sign("×"), item), 1, size)), first.box)
        elif is_sign(item, TIMES):
            at_line_start = letters("×", size)
        space_mm = _BETWEEN_FORMULAS_EM * size.em_mm if kind == "formula" else space_before(row, index, size)
        yield _Piece(first.box, space_mm, _BREAK_COSTS.get(kind, inf) + _COST_PER_BRACKET * depth, at_line_start)
        yield from others


def _without_wide_bars(row: Row, size: Size, widest_mm: float) -> Row:
    """The row with a slash for each fraction that is too wide, and with brackets for the bar of each such root."""
    items: Row = ()
    for index, item in enumerate(row):
        if not isinstance(item, Fraction | Radical) or set_item(item, size).width_mm <= widest_mm:
            items += (item,)
        elif isinstance(item, Fraction):
            items += slashed(item, stands_among_factors(row, index), may_break=True)
        else:
            items += (Function("∛" if item.is_cubic else "√"), Fenced(item.body))
    return items


def _opened(item: Item, size: Size, widest_mm: float, depth: int) -> list[_Piece]:
    whole = set_item(item, size)
    fenced = base_of(item)
    if whole.width_mm <= widest_mm or not isinstance(fenced, Fenced):
        return [_Piece(whole, 0.0, inf)]
    if fenced.opening == CASES:
        fenced = replace(fenced, opening="(")
    inner = list(_pieces(fenced.body, size, widest_mm - size.em_mm, depth + 1))
    left, right = brackets_around(joined(Placed(piece.box, 0) for piece in inner), fenced, size)
    if isinstance(item, Scripted):
        right = with_scripts(right, item, size)
    return [_Piece(left, 0.0, inf), *inner, _Piece(right, 0.0, inf)]


def _kind_of_break(row: Row, index: int, depth: int) -> str:
    """What a break before an item would part. Nothing, if none may stand there."""
    if index == 0:
        return ""
    left, right = row[index - 1], row[index]
    if is_sign(left, SEPARATORS):
        return "separator" if depth else "formula"
    if not is_factor(left) or (isinstance(base_of(left), Function) and is_factor(right)):
        return ""
    if is_sign(right, RELATIONS):
        return "relation"
    if is_sign(right, SUMS):
        return "sum"
    if is_sign(right, TIMES) and isinstance(left, Number) and base_of(row[index + 1]) == Number("10"):
        return ""  # 1.6 · 10⁻¹⁹ is one number
    is_product = is_sign(right, TIMES) or is_sign(right, SLASH) or is_factor(right)
    return "product" if is_product else ""
