"""The sizes of a card slide rule, apart from its scales' laws."""

from msgspec import Struct

ROW_MM = 2.75  # from one row of numerals to the next


class CursorLook(Struct, frozen=True):
    card_mm: float  # the thickness of the card
    flap_mm: float  # by which the ends overlap behind the rule
    half_width_mm: float  # of the first cursor, along the rule
    widening_mm: float  # of each further one's half width
    border_mm: float  # beside the window
    clear_mm: float  # by which the window reaches over the body's rim


class RuleLook(Struct, frozen=True):
    left_mm: float  # beyond the scales, for their captions
    right_mm: float  # beyond the scales, for the last numeral and the name of the index
    rim_mm: float  # of the body, left blank for the cursors' frames
    lip_mm: float  # by which the tongue reaches under the body
    play_mm: float  # on each side of the slide's face
    slide_gap_mm: float  # between the slide's two tracks
    tick_mm: float  # the longest
    row_mm: float
    track_gap_mm: float  # above a track's last row
    cursor: CursorLook
    has_plain_pieces: bool  # else the sheet only gives the sizes of the pieces that bear no scale
    names_end_mm: float = -6.5  # where the names of the rows end, clear of the first numerals


def choose_rule_look(has_plain_pieces: bool) -> RuleLook:
    return RuleLook(
        left_mm=34.0,
        right_mm=11.0,
        rim_mm=4.0,
        lip_mm=4.0,
        play_mm=0.1,
        slide_gap_mm=1.0,
        tick_mm=3.2,
        row_mm=ROW_MM,
        track_gap_mm=1.4,
        cursor=CursorLook(
            card_mm=0.3,
            flap_mm=14.0,
            half_width_mm=9.0 if has_plain_pieces else 8.0,
            widening_mm=2.0,
            border_mm=2.5,
            clear_mm=0.5,
        ),
        has_plain_pieces=has_plain_pieces,
    )
