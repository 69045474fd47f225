"""One line of a typeset formula in linear notation, from nothing but the places of its signs.

What stands on one axis is a row. A bar takes what is above and below it, a root what is under its bar, and what leaves
the axis after an item is that item's exponent or subscript.
"""

from collections.abc import Callable, Sequence

from nomograms.drawing.maths.tree import CASES, CLOSING
from nomograms.structs import replace
from nomograms.verify.words.signs import BAR, ROOT, SAME_MM, UNKNOWN, PrintedSign

_CUBE_ROOT = "∛"
_SPACE_EM = 0.08  # the letters of a name touch, and two names are twice this apart
_ROW_GAP_EM = 0.2  # the parts of a fraction are closer than this, and the rows behind a brace further apart
_DEEPEST = 60


def transcript_of(signs: Sequence[PrintedSign]) -> str:
    return _row(_with_whole_roots(signs), depth=0)


def _with_whole_roots(signs: Sequence[PrintedSign]) -> list[PrintedSign]:
    """The signs from left to right. A root has taken in its index, and has the axis of its contents."""
    signs = sorted(signs, key=lambda sign: sign.left_mm)
    for root in [sign for sign in signs if sign.is_drawn and sign.text == ROOT][::-1]:
        contents = [sign for sign in signs if _is_under(root, sign)]
        whole = replace(root, axis_mm=contents[0].axis_mm) if contents else root
        for index in [sign for sign in signs if _is_index_of(root, sign)]:
            signs.remove(index)
            whole = replace(whole, text=_CUBE_ROOT)
        signs[signs.index(root)] = whole
    return signs


def _is_under(root: PrintedSign, sign: PrintedSign) -> bool:
    return root.inner_left_mm < sign.left_mm < root.right_mm and root.bottom_mm < sign.axis_mm < root.top_mm


def _is_index_of(root: PrintedSign, sign: PrintedSign) -> bool:
    is_over_hook = root.left_mm < sign.right_mm < root.inner_left_mm
    return sign.text == "3" and is_over_hook and root.bottom_mm < sign.bottom_mm < root.top_mm


def _row(signs: Sequence[PrintedSign], depth: int) -> str:
    """The leftmost sign of a row is always on its axis."""
    if not signs or depth > _DEEPEST:
        return UNKNOWN
    waiting = list(signs)
    axis_mm = waiting[0].axis_mm
    text = ""
    letter = None  # the last one on the axis

    def is_on_axis(sign: PrintedSign) -> bool:
        is_same_size = sign.is_drawn or letter is None or abs(sign.em_mm - letter.em_mm) < 3 * SAME_MM
        return is_same_size and abs(sign.axis_mm - axis_mm) < 2 * SAME_MM

    while waiting:
        if not is_on_axis(waiting[0]):
            text += _scripts(_taken_until(waiting, is_on_axis), axis_mm, depth + 1)
            continue
        sign = waiting.pop(0)
        if sign.is_drawn:
            text += f" {_drawn(sign, waiting, depth + 1)}"
            continue
        if letter is None or sign.left_mm - letter.right_mm > _SPACE_EM * sign.em_mm:
            text += " "
        text += sign.text
        letter = sign
    return text.strip()


def _taken_until(waiting: list[PrintedSign], is_end: Callable[[PrintedSign], bool]) -> list[PrintedSign]:
    """Take signs from the front of the list."""
    count = next((index for index, sign in enumerate(waiting) if is_end(sign)), len(waiting))
    taken = waiting[:count]
    del waiting[:count]
    return taken


def _scripts(signs: Sequence[PrintedSign], axis_mm: float, depth: int) -> str:
    raised = [sign for sign in signs if sign.bottom_mm > axis_mm - SAME_MM]
    lowered = [sign for sign in signs if sign not in raised]
    return "".join(f"{mark}{{{_row(own, depth)}}}" for mark, own in (("_", lowered), ("^", raised)) if own)


def _drawn(sign: PrintedSign, waiting: list[PrintedSign], depth: int) -> str:
    """A drawn sign with what belongs to it, which is taken from the waiting signs."""
    if sign.text == CASES:
        height_mm = sign.top_mm - sign.bottom_mm
        within = _taken_until(waiting, lambda other: other.top_mm - other.bottom_mm > height_mm - SAME_MM)
        return CASES + "; ".join(_row(row, depth) for row in _rows_of(within)) + CLOSING[CASES]
    if sign.text not in (BAR, ROOT, _CUBE_ROOT):
        return sign.text
    within = _taken_until(waiting, lambda other: other.left_mm > sign.right_mm - SAME_MM)
    if sign.text != BAR:
        return f"{sign.text}{{{_row(within, depth)}}}"
    above = [other for other in within if other.axis_mm > sign.axis_mm]
    below = [other for other in within if other not in above]
    return f"{{{{{_row(above, depth)}}}/{{{_row(below, depth)}}}}}"


def _rows_of(signs: Sequence[PrintedSign]) -> list[list[PrintedSign]]:
    """From the top down, parted wherever a clear band runs between the signs."""
    gap_mm = _ROW_GAP_EM * max((sign.em_mm for sign in signs), default=0)
    rows: list[list[PrintedSign]] = []
    for sign in sorted(signs, key=lambda sign: -sign.top_mm):
        if not rows or sign.top_mm < min(other.bottom_mm for other in rows[-1]) - gap_mm:
            rows.append([])
        rows[-1].append(sign)
    return [sorted(row, key=lambda sign: sign.left_mm) for row in rows]
