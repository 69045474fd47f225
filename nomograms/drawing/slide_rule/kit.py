"""Laying out a slide rule as a kit: its pieces with cut and fold lines, and how to put them together."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, rectangle, span
from nomograms.drawing.page.notes import LINE_PITCH, Note, Paragraph, numbered
from nomograms.drawing.page.plate import Strip
from nomograms.drawing.page.wrapping import wrapped
from nomograms.drawing.pens import MEDIUM, NOTE_FINE, Ink, Pen
from nomograms.drawing.slide_rule.faces import SMALL, outlined, piece_titles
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
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import LEFT, Lettering, Text
from nomograms.language import capitalized, number, say
from nomograms.structs import replace

_LONG_RULE_MM = 200.0  # a longer one is drawn on paper that has room to spare
STRIPS = "size of a strip"  # the topic under which the sheet states the pieces that it does not draw
_CLEAR_MM = 0.5  # between a text and a line
GUIDE = Pen(0.12, dashes_mm=(0.4, 1.6))


class Kit(Struct, frozen=True):
    figure: Drawing
    strips: Sequence[Strip]
    assembly: Note


def lay_out_kit(rule: SlideRule, faces: Mapping[str, Drawing]) -> Kit:
    """`faces` are the drawings of the pieces that bear scales."""
    look = rule.look
    figure, strips, top_mm = Drawing(), [], 0.0
    gap_mm = 4.0 if look.has_plain_pieces and rule.length_mm > _LONG_RULE_MM else 2.0
    for piece in rule.pieces:
        if piece.layer is None:
            continue
        offset = floats([0, top_mm - piece.high[1]])
        figure.add(faces[piece.name] if piece.name in faces else _plain(piece, look), offset)
        strips.append(Strip(piece.low + offset, piece.high + offset, piece.layer, piece_titles()[piece.name]))
        top_mm -= piece.high[1] + gap_mm
    left_mm = -look.left_mm
    for index, cursor in enumerate(rule.cursors, start=1):
        size_mm = cursor.high - cursor.low
        if index > 1 and left_mm + size_mm[0] > rule.length_mm:
            left_mm, top_mm = -look.left_mm, top_mm - (rule.cursors[index - 2].high[1] * 2 + gap_mm)
        offset = floats([left_mm - cursor.low[0], top_mm - cursor.high[1]])
        name = say("Cursor {number}", number=index) if rule.cursor_count > 1 else say("Cursor")
        figure.add(_cursor(cursor, look, name), offset)
        strips.append(Strip(cursor.low + offset, cursor.high + offset, None))
        left_mm += size_mm[0] + gap_mm
    return Kit(figure, strips, _assembly(rule))


def _plain(piece: CardPiece, look: RuleLook) -> Drawing:
    drawing = outlined(piece, GUIDE)
    hints = {
        BACKING: say("Glue the spacers outside the dotted lines. No glue between them."),
        TONGUE: say("Glue the slide between the dotted lines."),
        UPPER_SPACER: say("Glue it on the backing, then the upper body on it, flush with the upper edge."),
        LOWER_SPACER: say("Glue it on the backing, then the lower body on it, flush with the lower edge."),
    }
    y_mm = float(piece.printed.segments[:, 0, 1].mean()) if len(piece.printed.values) else piece.high[1] / 2
    name = Text.at(
        (4 - look.left_mm, y_mm), capitalized(piece_titles()[piece.name]), Lettering(2.4, Ink.NOTE, bold=True), LEFT
    )
    drawing.write(name)
    hint = Text.at((name.box.x + name.box.half_width + 4, y_mm), hints[piece.name], Lettering(2.2, Ink.NOTE), LEFT)
    if hint.box.x + hint.box.half_width < piece.high[0] - _CLEAR_MM:  # else the note on assembly must do
        drawing.write(hint)
    return drawing


def _cursor(piece: CardPiece, look: RuleLook, name: str) -> Drawing:
    drawing = outlined(piece, MEDIUM)
    flap = rectangle(piece.low[0] + 1, piece.low[1] + 1, piece.low[0] + look.cursor.flap_mm, piece.high[1] - 1)
    drawing.path(flap, replace(NOTE_FINE, dashes_mm=GUIDE.dashes_mm), closed=True)
    drawing.write(Text.at(flap.mean(axis=0), say("glue"), SMALL, angle_deg=90))
    # On the cursor of a narrow rule the name moves to the other end, and the window's words take two lines.
    bold = replace(SMALL, bold=True)
    text = Text.at(((flap[1, 0] - 2) / 2, 0), name, bold)
    if text.box.is_crossed(drawing.all_lines, _CLEAR_MM):
        text = Text.at((piece.high[0] - look.cursor.flap_mm / 2, 0), name, bold)
    drawing.write(text)
    window_mm = abs(span(piece.cuts["window's lower edge"])[0])
    lines = wrapped(say("cut out this window"), SMALL, window_mm - 2 * _CLEAR_MM)
    for row, line in enumerate(lines):
        rise_mm = ((len(lines) - 1) / 2 - row) * LINE_PITCH * SMALL.height_mm
        drawing.write(Text.at((piece.low + piece.high) / 2 + (0, rise_mm), line, SMALL))
    return drawing


def _assembly(rule: SlideRule) -> Note:
    steps = [
        say(
            "Print on card {card} mm thick. Cut along the solid outlines with a knife and a steel rule.",
            card=number(rule.look.cursor.card_mm),
        ),
        say("Glue the spacers along the backing's long edges, and the slide along the middle of the tongue."),
        say("Lay the tongue between the spacers. Glue the two bodies on the spacers, outer edges and ends flush."),
        say(
            "{cursors}: cut out the window, and tape a thread or hair across it from mark to mark. Fold on the dashed "
            "lines around the rule, and glue the ends together behind it.",
            cursors=say("Cursors") if rule.cursor_count > 1 else say("Cursor"),
        ),
    ]
    paragraphs: list[Paragraph] = numbered(*steps)
    if not rule.look.has_plain_pieces:
        paragraphs = numbered(steps[0] + " " + _blank_strips(rule), *steps[1:])
    return Note(
        say("Putting it together"), paragraphs, key=section_key if rule.look.has_plain_pieces else None, on_right=True
    )


def _blank_strips(rule: SlideRule) -> str:
    """The sizes of the pieces that are not drawn, marked for the verifier."""

    def stated(name: str, pattern: str) -> str:
        return checked(f"{STRIPS}.{name}", number(rule.strip_sizes_mm[name], pattern))

    widths = "; ".join(f"{piece_titles()[piece.name]} {stated(piece.name, '.1f')} mm" for piece in rule.plain)
    length = stated("length", ".0f")
    return say("From blank card cut strips {length} mm long: {widths}.", length=length, widths=widths)


def with_section(assembly: Note) -> Note:
    """With a picture of the layers, which shows where the blank strips go."""
    caption = say("The tongue is the slide's wider underside, and must run freely. The layers, seen from one end:")
    return replace(assembly, paragraphs=[*assembly.paragraphs, caption], key=section_key)


def section_key(height_mm: float) -> Drawing:
    """The three layers, seen from the rule's end."""
    key, titles, u = Drawing(), piece_titles(), 1.9 * height_mm
    layers = (
        (0, 0, 20, BACKING),
        *((1, 0, 5.4, LOWER_SPACER), (1, 5.7, 14.3, TONGUE), (1, 14.6, 20, UPPER_SPACER)),
        *((2, 0, 7, LOWER_BODY), (2, 7.2, 12.8, SLIDE), (2, 13, 20, UPPER_BODY)),
    )
    for layer, left, right, name in layers:
        corners = u * rectangle(left, layer, right, layer + 0.9)
        key.path(corners, NOTE_FINE, closed=True)
        key.write(
            Text.at(corners.mean(axis=0), titles[name], Lettering(max(1.8, 0.75 * height_mm), Ink.NOTE, width=0.82))
        )
    return key
