"""A drawing: lines, filled shapes and text, in any frame of millimetres."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np
from msgspec import Struct, field
from numpy.typing import ArrayLike

from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import (
    NO_SEGMENTS,
    Floats,
    Point,
    chain,
    circle,
    floats,
    heading,
    norm,
    point_on,
    span,
    turned_left,
    unit,
)
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.text.lettering import Text

CLEARANCE_MM = 0.45  # between text and the lines that give way to it
SHORTEST_PIECE_MM = 0.4


class Drawing(Struct):
    strokes: dict[Pen, Floats] = field(default_factory=dict)
    fills: list[tuple[Ink, Floats]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def lines(self, lines: ArrayLike, pen: Pen) -> None:
        self.strokes[pen] = np.concatenate([self.strokes.get(pen, NO_SEGMENTS), floats(lines).reshape(-1, 2, 2)])

    def line(self, start: Point, end: Point, pen: Pen) -> None:
        self.lines(floats([start, end]), pen)

    def path(self, corners: ArrayLike, pen: Pen, closed: bool = False) -> None:
        self.lines(chain(corners, closed), pen)

    def ring(self, centre: Point, radius_mm: float, pen: Pen) -> None:
        self.path(circle(centre, radius_mm), pen, closed=True)

    def dot(self, centre: Point, radius_mm: float, ink: Ink) -> None:
        self.fills.append((ink, circle(centre, radius_mm)))

    def arrowhead(self, tip: Point, towards: Point, ink: Ink, length_mm: float = 2.2) -> None:
        along = unit(floats(towards)) * length_mm
        base, barb = floats(tip) - along, turned_left(along) / 4
        self.fills.append((ink, floats([tip, base + barb, base - barb])))

    def write(self, *texts: Text) -> None:
        self.texts += [run for text in texts for run in text.by_font() if run.string.strip()]

    def add(self, other: "Drawing", offset: Point = (0.0, 0.0)) -> None:
        for pen, lines in other.strokes.items():
            self.lines(lines + offset, pen)
        self.fills += [(ink, corners + offset) for ink, corners in other.fills]
        self.texts += [text.moved(float(offset[0]), float(offset[1])) for text in other.texts]

    def turned(self, angle_deg: float) -> "Drawing":
        """Anticlockwise about the origin."""
        along = heading(angle_deg)
        matrix = floats([along, turned_left(along)])
        texts = []
        for text in self.texts:
            x, y = (floats([text.x, text.y]) @ matrix).tolist()
            texts.append(Text(text.string, x, y, text.lettering, text.angle_deg + angle_deg))
        strokes = {pen: lines @ matrix for pen, lines in self.strokes.items()}
        return Drawing(strokes, [(ink, corners @ matrix) for ink, corners in self.fills], texts)

    def copy(self) -> "Drawing":
        return Drawing(dict(self.strokes), list(self.fills), list(self.texts))

    def write_if_clear(self, text: Text, clearance_mm: float = 1.0) -> bool:
        """Write a text unless it would crowd another."""
        clear = not self.text_boxes.touch(text.box, clearance_mm)
        if clear:
            self.write(text)
        return clear

    def make_way_for(self, texts: Sequence[Text], pens: Collection[Pen] | None = None) -> None:
        """Break the lines that would strike through these texts."""
        self.keep_out_of(Boxes([text.box for text in texts]), CLEARANCE_MM, pens)

    def keep_out_of(self, boxes: Boxes, clearance_mm: float, pens: Collection[Pen] | None = None) -> None:
        """Break the lines that would come so near to these boxes."""
        for pen in self.strokes if pens is None else self.strokes.keys() & pens:
            self.strokes[pen] = _broken(self.strokes[pen], boxes, clearance_mm + pen.width_mm / 2)

    @property
    def is_empty(self) -> bool:
        return not (self.strokes or self.fills or self.texts)

    @property
    def all_lines(self) -> Floats:
        outlines = [chain(corners, closed=True) for _, corners in self.fills]
        return np.concatenate([NO_SEGMENTS, *self.strokes.values(), *outlines])

    @property
    def text_boxes(self) -> Boxes:
        return Boxes([text.box for text in self.texts])

    def bounds(self) -> tuple[Floats, Floats]:
        """The lower left and upper right corners."""
        boxes = self.text_boxes
        corners = np.concatenate([self.all_lines.reshape(-1, 2), boxes.low, boxes.high])
        x_and_y = np.ascontiguousarray(corners.T)  # numpy is slow on rows of two numbers
        return x_and_y.min(axis=1), x_and_y.max(axis=1)


def _broken(lines: Floats, boxes: Boxes, clearance_mm: float) -> Floats:
    crossed, _, enters, leaves = boxes.crossings(lines, clearance_mm)
    if not len(crossed):
        return lines
    gaps: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
    for index, enter, leave in zip(crossed.tolist(), enters.tolist(), leaves.tolist(), strict=True):
        gaps[index].append((enter, leave))
    lengths_mm = norm(span(lines))
    owners = []
    shares = []  # of its line, at which each piece starts and ends
    for index, line_gaps in gaps.items():
        start = 0.0
        for enter, leave in [*sorted(line_gaps), (1.0, 1.0)]:
            if (enter - start) * lengths_mm[index] >= SHORTEST_PIECE_MM:
                owners.append(index)
                shares.append((start, enter))
            start = max(start, leave)
    pieces = point_on(lines[owners][:, None], floats(shares).reshape(-1, 2))
    return np.concatenate([np.delete(lines, list(gaps), axis=0), pieces])
