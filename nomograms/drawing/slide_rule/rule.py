"""The pieces of a card slide rule, for any scales.

The rule has three layers. Two spacers are glued on the backing, with the slide's tongue loose between them. The
two faces of the body are glued on the spacers, and overhang the tongue so that it cannot fall out. The slide's
face is glued on the tongue. In each piece the scales start at x = 0 and the lower edge is y = 0.
"""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, chain, floats, points, rectangle
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.slide_rule.look import RuleLook
from nomograms.drawing.slide_rule.track import Track as Track

UPPER_BODY, SLIDE, LOWER_BODY = "upper body", "slide", "lower body"
UPPER_SPACER, TONGUE, LOWER_SPACER, BACKING = "upper spacer", "tongue", "lower spacer", "backing"
_LEAST_SPACER_MM = 4.0  # a narrower strip is hard to cut and to glue


class CardPiece(Struct, frozen=True):
    """One piece of card. `layer` counts from the backing; a cursor has none."""

    name: str
    layer: int | None
    cuts: Lines
    folds: Lines
    printed: Lines
    scales: Sequence[Scale] = ()

    @classmethod
    def of(
        cls,
        name: str,
        layer: int | None,
        corners: Floats,
        printed: dict[str, Floats] | None = None,
        scales: Sequence[Scale] = (),
        folds: dict[str, Floats] | None = None,
        window: Floats | None = None,
    ) -> "CardPiece":
        sides = ("lower edge", "right end", "upper edge", "left end")
        cuts = dict(zip(sides, chain(corners, closed=True), strict=True))
        if window is not None:
            cuts |= {f"window's {side}": cut for side, cut in zip(sides, chain(window, closed=True), strict=True)}
        kinds = (("cuts", cuts), ("folds", folds or {}), ("lines", printed or {}))
        cut_lines, fold_lines, printed_lines = (Lines.named(f"{name}, {kind}", lines) for kind, lines in kinds)
        return cls(name, layer, cut_lines, fold_lines, printed_lines, scales)

    @property
    def families(self) -> tuple[Lines, ...]:
        return self.cuts, self.folds, self.printed

    @property
    def low(self) -> Floats:
        return floats(self.cuts["lower edge"][0])

    @property
    def high(self) -> Floats:
        return floats(self.cuts["upper edge"][0])


class SlideRule(Struct, frozen=True, dict=True):
    """Each list of tracks starts at the edge where body and slide meet. Any list may be empty."""

    length_mm: float
    upper: Sequence[Track]
    slide_upper: Sequence[Track]
    slide_lower: Sequence[Track]
    lower: Sequence[Track]
    look: RuleLook
    cursor_count: int = 1

    def height_mm(self, track: Track) -> float:
        return self.look.tick_mm + self.look.row_mm * len(track.numberings) + track.extra_mm + self.look.track_gap_mm

    @cached_property
    def tracks(self) -> dict[str, Track]:
        """By name, from the top of the rule down."""
        in_order = (*self.upper[::-1], *self.slide_upper, *self.slide_lower[::-1], *self.lower)
        return {track.name: track for track in in_order}

    @cached_property
    def upper_mm(self) -> float:
        return self._body_mm(self.upper)

    @cached_property
    def lower_mm(self) -> float:
        return self._body_mm(self.lower)

    @cached_property
    def slide_mm(self) -> float:
        return sum(map(self.height_mm, (*self.slide_upper, *self.slide_lower))) + self.look.slide_gap_mm

    @property
    def width_mm(self) -> float:
        return self.upper_mm + self.slide_mm + 2 * self.look.play_mm + self.lower_mm

    @cached_property
    def faces(self) -> list[CardPiece]:
        return [
            self._face(UPPER_BODY, self.upper_mm, standing=self.upper),
            self._face(SLIDE, self.slide_mm, hanging=self.slide_upper, standing=self.slide_lower),
            self._face(LOWER_BODY, self.lower_mm, hanging=self.lower),
        ]

    @cached_property
    def plain(self) -> list[CardPiece]:
        upper_mm, lower_mm = (
            face_mm - self.look.lip_mm - 2 * self.look.play_mm for face_mm in (self.upper_mm, self.lower_mm)
        )
        on_tongue = {
            "lower guide": self._level(self.look.lip_mm),
            "upper guide": self._level(self.look.lip_mm + self.slide_mm),
        }
        on_backing = {"lower guide": self._level(lower_mm), "upper guide": self._level(self.width_mm - upper_mm)}
        return [
            CardPiece.of(BACKING, 0, self._outline(self.width_mm), on_backing),
            CardPiece.of(TONGUE, 1, self._outline(self.slide_mm + 2 * self.look.lip_mm), on_tongue),
            CardPiece.of(UPPER_SPACER, 1, self._outline(upper_mm)),
            CardPiece.of(LOWER_SPACER, 1, self._outline(lower_mm)),
        ]

    @property
    def strip_sizes_mm(self) -> dict[str, float]:
        """The width of each plain piece by its name, and the "length" of all."""
        length_mm = self.look.left_mm + self.length_mm + self.look.right_mm
        return {"length": length_mm} | {piece.name: float(piece.high[1]) for piece in self.plain}

    @cached_property
    def cursors(self) -> list[CardPiece]:
        return [self._cursor(number) for number in range(1, self.cursor_count + 1)]

    @property
    def pieces(self) -> list[CardPiece]:
        return [*self.faces, *(self.plain if self.look.has_plain_pieces else ()), *self.cursors]

    def _outline(self, height_mm: float) -> Floats:
        return rectangle(-self.look.left_mm, 0, self.length_mm + self.look.right_mm, height_mm)

    def _level(self, y_mm: float) -> Floats:
        return points([-self.look.left_mm, self.length_mm + self.look.right_mm], y_mm)

    def _body_mm(self, tracks: Sequence[Track]) -> float:
        least_mm = _LEAST_SPACER_MM + self.look.lip_mm + 2 * self.look.play_mm
        return max(least_mm, sum(map(self.height_mm, tracks)) + self.look.rim_mm)

    def _face(
        self, name: str, height_mm: float, hanging: Sequence[Track] = (), standing: Sequence[Track] = ()
    ) -> CardPiece:
        """Some tracks hang from its upper edge, one under the other, and some stand on its lower edge."""
        scales = []
        carriers = {}
        for tracks, y_mm, upwards in ((hanging, height_mm, -1), (standing, 0.0, 1)):
            for index, track in enumerate(tracks):
                scales.append(track.placed(y_mm, upwards))
                if index:  # the first stands on the cut edge
                    carriers[f"under {track.name}"] = scales[-1].carrier.corners
                y_mm += upwards * self.height_mm(track)
        return CardPiece.of(name, 2, self._outline(height_mm), carriers, scales)

    def _cursor(self, number: int) -> CardPiece:
        """A sleeve with a window. Each is roomy enough to ride over the one before."""
        look = self.look.cursor
        front_mm = self.width_mm + (4 * number - 2) * look.card_mm
        edge_mm = (3 * number + 1) * look.card_mm
        half_mm = look.half_width_mm + (number - 1) * look.widening_mm
        back_mm = front_mm / 2 + look.flap_mm / 2
        creases_mm = (-edge_mm, 0, front_mm, front_mm + edge_mm)
        folds = {f"fold {index}": points(x, [-half_mm, half_mm]) for index, x in enumerate(creases_mm, start=1)}
        bar_mm = (front_mm - self.width_mm) / 2 + self.look.rim_mm - look.clear_mm
        marks = {
            "upper hairline mark": points([0, bar_mm], 0),
            "lower hairline mark": points([front_mm - bar_mm, front_mm], 0),
        }
        outline = rectangle(-edge_mm - back_mm, -half_mm, front_mm + edge_mm + back_mm, half_mm)
        window = rectangle(bar_mm, look.border_mm - half_mm, front_mm - bar_mm, half_mm - look.border_mm)
        return CardPiece.of(f"cursor {number}", None, outline, marks, folds=folds, window=window)
