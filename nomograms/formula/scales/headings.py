"""The headings of scales and of families of curves, each put where it is clear."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Boxes, Obstacles
from nomograms.drawing.geometry.plane import Floats, floats, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.wrapping import wrapped
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, CENTRE, LEFT, LETTERS, RIGHT, Text
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import GUIDE
from nomograms.language import say
from nomograms.structs import replace

Heading = list[Text]

_NAME = replace(LETTERS, height_mm=2.8, width=0.92)
_UNIT = replace(CAPTIONS, height_mm=2.3, width=0.92)
_FAMILY = replace(CAPTIONS, height_mm=2.5, bold=True, width=0.9)
_ROW_MM = 4.2
_ROW_GAP_MM = 1.4  # what the name's letters leave of a row
_WIDTHS_MM = (44, 24)  # a heading is wrapped more narrowly only where it must be
_LAST_WIDTH_MM = 40  # of one that stands over the whole figure
_OVERHANG_MM = 9  # by which a heading may widen the figure on each side
_SIDE_BY_SIDE_MM = 4  # between two headings, which would otherwise read as one
_SHIFT_MM = 3  # of a heading that is not centred over its line
_STEEP = 1.5  # the slope beyond which a scale is headed at its top, not along it
# From the line to a heading along it, towards the numerals: its bare side first. A second graduation leaves none.
_ASIDE_MM = (-4.2, -6, 12, 16, 20)
_ASIDE_OF_TWO_MM = (16, 20)
_ALONG_SHARES = (0, 0.2, -0.2)  # of the line's length, from its middle
_LONGEST_UNTURNED = 3  # letters; so short a heading stays level


def with_unit(variable: Variable) -> str:
    """Such as "m in kg"."""
    if variable.unit and not variable.angle:
        return say("{name} in {unit}", name=variable.shown, unit=variable.unit)
    return variable.shown


def in_one_line(variable: Variable) -> str:
    """Such as "Mass, m in kg"."""
    return f"{variable.label}, {with_unit(variable)}" if variable.label else with_unit(variable)


def is_clear(figure: Drawing, texts: Sequence[Text], clearance_mm: float = 1.2) -> bool:
    """Whether the texts keep away from all that is drawn so far."""
    boxes = figure.text_boxes
    lines = Obstacles(figure.all_lines)
    return not any(boxes.touch(text.box, clearance_mm) or lines.cross(text.box, clearance_mm) for text in texts)


def head_scale(figure: Drawing, variable: Variable, line: Polyline, scale: Scale | None) -> None:
    """Write a heading above the line, below it or along it; failing those, over the figure with a leader."""
    (left_mm, _), (right_mm, top_mm) = figure.bounds()
    to_numerals = _to_numerals(line, scale)
    for heading in _headings(variable, line, to_numerals):
        is_within = all(_is_between(text, left_mm, right_mm) for text in heading)
        if is_within and _stands_apart(figure, heading) and is_clear(figure, heading):
            figure.write(*heading)
            return
    summit = line.corners[line.corners[:, 1].argmax()]
    leader = floats([summit + (0, 3), (summit[0], top_mm + 1)])
    figure.write(*_stacked(variable, leader[1] + (0, 1), CENTRE, _LAST_WIDTH_MM, numerals_left=to_numerals[0] < 0))
    figure.lines(leader, GUIDE)


def head_curves(figure: Drawing, rows: Sequence[str], bounds: tuple[Floats, Floats]) -> None:
    """Write rows of text over the middle of a field of curves, as low as they are clear."""
    (left_mm, _), (right_mm, top_mm) = bounds
    for rise_mm, shift_mm in product(range(4, 400, 4), (0, -_SHIFT_MM, _SHIFT_MM)):
        place = floats([(left_mm + right_mm) / 2 + shift_mm, top_mm + rise_mm])
        heading = [Text.at(place + (0, _ROW_MM * up), row, _FAMILY) for up, row in enumerate(rows[::-1])]
        if _stands_apart(figure, heading) and is_clear(figure, heading):
            figure.write(*heading)
            return


def _stands_apart(figure: Drawing, heading: Heading) -> bool:
    """Whether no other heading ends just before its words or begins just after them."""
    others = Boxes([text.box for text in figure.texts if text.lettering in (_NAME, _UNIT, _FAMILY)])
    widened = (text.box._replace(half_width=text.box.half_width + _SIDE_BY_SIDE_MM) for text in heading)
    return not any(others.touch(box, 0) for box in widened)


def _is_between(text: Text, left_mm: float, right_mm: float) -> bool:
    half_mm = text.box.reach(1, 0)
    return bool(left_mm - _OVERHANG_MM < text.box.x - half_mm < right_mm + _OVERHANG_MM - 2 * half_mm)


def _to_numerals(line: Polyline, scale: Scale | None) -> Floats:
    """The direction from a line to its numerals, near its middle."""
    if scale is None:
        return floats([1, 0])
    values, stations_mm = scale.table
    return floats(scale.normals(np.interp([line.length_mm / 2], stations_mm, values))[0])


def _second_heading(variable: Variable) -> str:
    assert variable.also
    return " ".join(filter(None, (variable.also.get("label"), variable.also.get("unit"))))


def _headings(variable: Variable, line: Polyline, to_numerals: Floats) -> Iterator[Heading]:
    """The heading in each of its possible places, the best first."""
    top, bottom = sorted(line.corners[[0, -1]], key=lambda end: -end[1])
    above = _at_end(variable, top, to_numerals[0] < 0, way=1)
    below = _at_end(variable, bottom, to_numerals[0] < 0, way=-1)
    along = _along(variable, line, to_numerals)
    width_mm, height_mm = np.abs(top - bottom)
    for group in (above, below, along) if height_mm > _STEEP * width_mm else (along, above, below):
        yield from group


def _at_end(variable: Variable, end: Floats, numerals_left: bool, way: int) -> Iterator[Heading]:
    """Centred on the line, or else shifted, first towards the numerals. `way` is 1 for above and −1 for below."""
    near, far, shift_mm = (RIGHT, LEFT, _SHIFT_MM) if numerals_left else (LEFT, RIGHT, -_SHIFT_MM)
    alignments = ((CENTRE, 0), (near, shift_mm), (far, -shift_mm), (near, -shift_mm))
    for width_mm, (align, right_mm) in product(_WIDTHS_MM, alignments):
        yield _stacked(variable, end + (right_mm, _ROW_MM * way), align, width_mm, numerals_left, way)


def _along(variable: Variable, line: Polyline, to_numerals: Floats) -> Iterator[Heading]:
    words = in_one_line(variable)
    middle = line.point_at(line.length_mm / 2)
    before, after = line.point_at(line.length_mm / 2 + floats([-1, 1]))
    tangent = unit(after - before)
    # Never upside down; and upwards on an upright line, whichever way rounding tilts it.
    angle_deg = float((np.degrees(np.arctan2(tangent[1], tangent[0])) + 89.9) % 180 - 89.9)
    if len(words) <= _LONGEST_UNTURNED:
        angle_deg *= 0
    for share, aside_mm in product(_ALONG_SHARES, _ASIDE_OF_TWO_MM if variable.also else _ASIDE_MM):
        place = middle + aside_mm * to_numerals + share * line.length_mm * tangent
        heading = [Text.at(place, words, _NAME, angle_deg=angle_deg)]
        if variable.also:
            opposite = place - 2 * aside_mm * to_numerals
            heading.append(Text.at(opposite, _second_heading(variable), _NAME, angle_deg=angle_deg))
        yield heading


def _stacked(
    variable: Variable, place: Floats, align: float, width_mm: float, numerals_left: bool, way: int = 1
) -> Heading:
    """The name over the unit, upwards from a place or downwards. Each of two units stands over its own numerals."""
    own_unit = "" if variable.angle else variable.unit
    if variable.label:
        own_unit = with_unit(variable)
    name_rows = wrapped(variable.label or variable.shown, _NAME, width_mm)
    unit_rows = [""] if variable.also else wrapped(own_unit, _UNIT, width_mm)
    rows = [(row, _NAME) for row in name_rows] + [(row, _UNIT) for row in unit_rows]
    bottom = place if way > 0 else place - (0, _ROW_MM * len(rows) - _ROW_GAP_MM)
    heading = [
        Text.at(bottom + (0, _ROW_MM * up), row, lettering, align, BASELINE)
        for up, (row, lettering) in enumerate(rows[::-1])
        if row
    ]
    if variable.also:
        own = own_unit or variable.shown
        other = _second_heading(variable)
        left, right = (own, other) if numerals_left else (other, own)
        over_line = bottom + (2 * _SHIFT_MM * (CENTRE - align), 0)
        heading.append(Text.at(over_line + (-2, 0), left, _UNIT, RIGHT, BASELINE))
        heading.append(Text.at(over_line + (2, 0), right, _UNIT, LEFT, BASELINE))
    return heading
