"""The faces of a slide rule: the pieces that bear its scales, with the names of their rows and of the indices."""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.pens import FINE, Ink, Pen
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.ticks import ScaleStyle, draw_scale
from nomograms.drawing.slide_rule.look import RuleLook
from nomograms.drawing.slide_rule.rule import (
    BACKING,
    LOWER_BODY,
    LOWER_SPACER,
    SLIDE,
    TONGUE,
    UPPER_BODY,
    UPPER_SPACER,
    CardPiece,
    SlideRule,
)
from nomograms.drawing.text.lettering import LEFT, RIGHT, Lettering, Text
from nomograms.language import say
from nomograms.structs import replace

CUT = Pen(0.12, layer="cut")
FOLD = Pen(0.15, Ink.BLUE, (1.5, 1.0), layer="fold")
SMALL = Lettering(1.8, Ink.NOTE, width=0.9)
NUMERALS = Lettering(2.0, width=0.82)
ROW_NAMES = replace(NUMERALS, height_mm=1.8)
_PIECE_NAME_MM = 2.6  # from the slide's left end to the middle of its name
_NAME_CLEAR_MM = 0.2
_INDEX_ARROW_MM = 1.8
_INDEX_GAP_MM = 0.5  # from an arrow to its tick


class RowName(Struct, frozen=True):
    """What the instructions call a row of numerals."""

    name: str
    hint: str = ""  # stands before the name on the rule
    unit: str = ""  # and this after it

    @property
    def in_full(self) -> str:
        hinted = f"{self.hint}: {self.name}" if self.hint else self.name
        return f"{hinted} ({self.unit})" if self.unit else hinted


RowNames = Mapping[str, Sequence[RowName]]  # by track


def piece_titles() -> dict[str, str]:
    return {
        UPPER_BODY: say("upper body"),
        SLIDE: say("slide"),
        LOWER_BODY: say("lower body"),
        BACKING: say("backing"),
        TONGUE: say("tongue"),
        UPPER_SPACER: say("upper spacer"),
        LOWER_SPACER: say("lower spacer"),
    }


def outlined(piece: CardPiece, printed: Pen) -> Drawing:
    drawing = Drawing()
    for family, pen in zip(piece.families, (CUT, FOLD, printed), strict=True):
        drawing.lines(family.segments, pen)
    return drawing


def draw_faces(
    rule: SlideRule,
    title: str,
    names: RowNames,
    marks_indices: bool = True,
    marked: Mapping[str, Drawing] | None = None,
) -> dict[str, Drawing]:
    """By the name of the piece. With `marks_indices`, an arrow names each end of the slide's scales as an index.

    `marked` has what else stands on the faces. Numerals keep clear of it.
    """
    faces = {piece.name: outlined(piece, FINE) for piece in rule.faces}
    for piece in rule.faces:
        if marked:
            faces[piece.name].add(marked[piece.name])
        _letter_face(faces[piece.name], rule, piece, title, names)
    if marks_indices:
        for scale in next(piece for piece in rule.faces if piece.name == SLIDE).scales:
            _mark_indices(faces[SLIDE], scale, rule.look)
    return faces


def row_middles_mm(scale: Scale, look: RuleLook) -> list[float]:
    """The height on its piece of each row of a scale's numerals."""
    foot_mm = scale.carrier.corners[0, 1]
    upwards = scale.tick_directions(floats([scale.low]))[0, 1]
    rows = range(1, len(scale.numberings) + 1)
    return [foot_mm + upwards * (look.tick_mm + look.row_mm * row - NUMERALS.height_mm / 2) for row in rows]


def row_labels(scale: Scale, look: RuleLook, names: RowNames, in_full: bool = True) -> list[Text]:
    """Each in the ink of its row, and ending at x = 0."""
    labels = []
    for row, numbering, y_mm in zip(names[scale.name], scale.numberings, row_middles_mm(scale, look), strict=True):
        text = row.in_full if in_full else row.name
        labels.append(Text.at((0, y_mm), text, numbering.styled(ROW_NAMES), RIGHT))
    return labels


def _letter_face(face: Drawing, rule: SlideRule, piece: CardPiece, title: str, names: RowNames) -> None:
    look = rule.look
    for scale in piece.scales:
        draw_scale(face, scale, rule.tracks[scale.name].restyled(scale_style(look.tick_mm, look.row_mm)))
        face.write(*(label.moved(look.names_end_mm, 0) for label in row_labels(scale, look, names)))
    if piece.name != SLIDE:
        face.write(piece_name(rule, piece, title))
    elif not face.write_if_clear(piece_name(rule, piece, title), _NAME_CLEAR_MM):
        face.write(_other_slide_name(face, rule))


def piece_name(rule: SlideRule, piece: CardPiece, title: str) -> Text:
    """On the left end of the slide, or with the title on the rim of a body."""
    look = rule.look
    name = piece_titles()[piece.name]
    if piece.name == SLIDE:
        return Text.at(
            (_PIECE_NAME_MM - look.left_mm, piece.high[1] / 2), name, replace(SMALL, bold=True), angle_deg=90
        )
    y_mm = piece.high[1] - look.rim_mm / 2 - 0.3 if piece.name == UPPER_BODY else look.rim_mm / 2 + 0.3
    return Text.at((2 - look.left_mm, y_mm), f"{title}: {name}", SMALL, LEFT)


def _other_slide_name(face: Drawing, rule: SlideRule) -> Text:
    """If the names of the rows fill its left end: across the right one, or else between its upper and lower scales."""
    look = rule.look
    name = piece_titles()[SLIDE]
    bold = replace(SMALL, bold=True)
    y_mm = sum(map(rule.height_mm, rule.slide_lower)) + look.slide_gap_mm / 2
    if not (rule.slide_upper and rule.slide_lower):  # the gap is then at an edge
        y_mm += look.track_gap_mm / 2 * (1 if rule.slide_upper else -1)
    across = Text.at((rule.length_mm + look.right_mm - _PIECE_NAME_MM, y_mm), name, bold, angle_deg=90)
    if face.text_boxes.touch(across.box, _NAME_CLEAR_MM) or across.box.is_crossed(face.all_lines, _NAME_CLEAR_MM):
        return Text.at((2 - look.left_mm, y_mm), name, bold, LEFT)
    return across


def _mark_indices(face: Drawing, scale: Scale, look: RuleLook) -> None:
    """An arrow points at each end tick, from outside the scale."""
    ends = floats([scale.low, scale.high])
    middles = np.sort(scale.law(ends), axis=0) + 0.6 * look.tick_mm * scale.tick_directions(ends)
    for middle, outwards, side in zip(middles, (-1, 1), (RIGHT, LEFT), strict=True):
        tip = middle + (outwards * _INDEX_GAP_MM, 0)
        face.arrowhead(tip, (-outwards, 0), Ink.NOTE, _INDEX_ARROW_MM)
        place = tip + (outwards * (_INDEX_ARROW_MM + _INDEX_GAP_MM), 0)
        face.write(Text.at(place, say("index"), replace(SMALL, width=0.82), side))


def scale_style(tick_mm: float, row_mm: float) -> ScaleStyle:
    return ScaleStyle(
        tick_mm=(tick_mm, 2.6, 2.1, 1.3),
        tick_width_mm=(0.16, 0.12, 0.12, 0.1),
        gap_mm=0.5,
        lettering=NUMERALS,
        pitch_mm=7.0,
        space_mm=2.2,
        lift_mm=row_mm - NUMERALS.height_mm,
    )
