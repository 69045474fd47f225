"""The parts of a formula that grow with their contents, and so are drawn with a pen: bars, brackets and root signs.

A stroke swells where two or three lines run side by side. verify/words/signs.py reads these shapes back.
"""

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.maths.boxes import Box, Placed, joined, letters
from nomograms.drawing.maths.fonts import AXIS_EM, Size
from nomograms.drawing.maths.tree import CASES, CLOSING
from nomograms.drawing.pens import Ink, Pen

# All lengths are in ems.
_RULE = 0.048  # as thick as the font's minus, or nearly
_HAIR = 0.034
_FINEST_MM = 0.1
_HEAVIEST_MM = 0.45
_SWELLING = (0.0, 0.026, 0.052)  # how far inside the outermost line each line of a round bracket runs, at its middle
_BRACKET_ROOM = 0.4  # more than a space, or the letters on its two sides would be one word with a line through it
_BRACKET_INSET = 0.1  # from the outer edge of its room
_CURVE_POINTS = 15
_WIDENING = 0.05  # of a round bracket, for each em of its height
_SERIF = 0.2
_BRACE_WIDTH = 0.36
_ROOT_WIDTH = 0.62
_ROOT_GAP = 0.06  # between a root's contents and its bar
_ROOT_OVERHANG = 0.08


def _pen(thickness_em: float, size: Size) -> Pen:
    return Pen(min(max(round(thickness_em * size.em_mm, 2), _FINEST_MM), _HEAVIEST_MM), Ink.NOTE)


def bar(width_mm: float, size: Size) -> Box:
    """A fraction's bar, on the baseline."""
    drawing = Drawing()
    drawing.line((0, 0), (width_mm, 0), _pen(_RULE, size))
    return Box(drawing, width_mm, 0.0, 0.0)


def brackets(opening: str, half_height_mm: float, size: Size) -> tuple[Box, Box]:
    """The opening and the closing bracket, centred on the axis."""
    half = half_height_mm / size.em_mm
    lines = _opening_lines(opening, half)
    pen = _pen(_HAIR if len(lines) > 1 else _RULE, size)
    width = max(line[:, 0].max() for line in lines)
    room = max(_BRACKET_ROOM, width + 1.5 * _BRACKET_INSET)
    inset = room / 2 if opening == "|" else _BRACKET_INSET
    left = Drawing()
    right = Drawing()
    for line in lines:
        left.path((line + (inset, AXIS_EM)) * size.em_mm, pen)
        right.path((line * (-1, 1) + (room - inset, AXIS_EM)) * size.em_mm, pen)
    extent_mm = (room * size.em_mm, (half + AXIS_EM) * size.em_mm, (half - AXIS_EM) * size.em_mm)
    return Box(left, *extent_mm), Box(Drawing(), 0.0, 0.0, 0.0) if opening == CASES else Box(right, *extent_mm)


def _opening_lines(opening: str, half: float) -> list[Floats]:
    """The corners of an opening bracket's lines, from x = 0 to the right and from y = −half to half."""
    assert opening in CLOSING
    if opening == "(":
        heights = np.sin(np.linspace(-1.2, 1.2, _CURVE_POINTS)) / np.sin(1.2)  # closer towards the ends, which curl
        width = 0.16 + _WIDENING * min(2 * half, 4)
        bow = 0.6 * heights**2 + 0.4 * heights**4
        return [np.column_stack([inside + (width - inside) * bow, half * heights]) for inside in _SWELLING]
    if opening == CASES:
        return [_brace(half, aside) for aside in (-0.022, 0.0, 0.022)]
    top = [(_SERIF, half)] if opening in "[⌈" else []
    foot = [(_SERIF, -half)] if opening in "[⌊" else []
    return [floats([*top, (0, half), (0, -half), *foot])]


def _brace(half: float, aside: float) -> Floats:
    """From the top down. Its stems lie `aside` of their middle, and its tips are the same for all."""
    turn = np.linspace(0, np.pi / 2, 6)
    stem = _BRACE_WIDTH / 2 + aside
    curl = min(0.3, half / 2.5)
    from_top = np.column_stack([_BRACE_WIDTH - (_BRACE_WIDTH - stem) * np.sin(turn), half - curl * (1 - np.cos(turn))])
    to_middle = np.column_stack([stem * np.cos(turn), curl * (1 - np.sin(turn))])
    upper = np.concatenate([from_top, to_middle])
    return np.concatenate([upper, upper[-2::-1] * (1, -1)])


def under_root(body: Box, is_cubic: bool, size: Size) -> Box:
    """The contents with a root sign before them and its bar above."""
    em_mm = size.em_mm
    top = body.ascent_mm / em_mm + _ROOT_GAP
    foot = -body.descent_mm / em_mm + 0.08
    hook = foot + min(0.5 * (top - foot), 0.9)
    width = _ROOT_WIDTH + 0.08 * min(top - foot - 1, 2)
    index = letters("3", size.of_script().of_script()) if is_cubic else None
    # The index stands over the hook, and must clear the long stroke.
    start = max(0.0, index.width_mm / em_mm - 0.22) if index else 0.0
    end = start + width + 0.05 + body.width_mm / em_mm + _ROOT_OVERHANG
    shoulder = (start + 0.13, hook)
    tip = (start + 0.5 * width, foot)
    corner = (start + width, top)
    sign = Drawing()
    sign.path(floats([(start, hook - 0.08), shoulder, tip, corner]) * em_mm, _pen(_HAIR, size))
    sign.path(
        floats([shoulder, (start + 0.165, hook + 0.015), (tip[0] + 0.02, foot + 0.08)]) * em_mm, _pen(_HAIR, size)
    )
    sign.path(floats([(start + 0.105, hook - 0.015), tip]) * em_mm, _pen(_HAIR, size))
    sign.path(floats([corner, (end, top)]) * em_mm, _pen(_HAIR, size))
    parts = [
        Placed(Box(sign, end * em_mm, top * em_mm, body.descent_mm), 0),
        Placed(body, (start + width + 0.05) * em_mm),
    ]
    if index:
        parts.append(Placed(index, 0, (hook + 0.12) * em_mm))
    return joined(parts, spare_mm=0.06 * em_mm)
