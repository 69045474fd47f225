"""The part of a drawing that lies within a rectangle."""

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import Floats, are_within, clip, floats, segments
from nomograms.drawing.text.lettering import Text
from nomograms.structs import replace


def clipped(drawing: Drawing, low: Floats, high: Floats) -> Drawing:
    """Lines are cut at the edge. Letters and filled shapes are kept whole or left out."""
    part = Drawing()
    for pen, lines in drawing.strokes.items():
        if len(kept := clip(lines, low, high)[1]):
            part.lines(kept, pen)
    part.fills = [(ink, corners) for ink, corners in drawing.fills if are_within(corners, low, high).all()]
    boxes = drawing.text_boxes
    whole = are_within(segments(boxes.low, boxes.high), low, high)
    for index in np.flatnonzero(((boxes.high > low) & (boxes.low < high)).all(axis=1)).tolist():
        part.write(drawing.texts[index] if whole[index] else _letters_within(drawing.texts[index], low, high))
    return part


def _letters_within(text: Text, low: Floats, high: Floats) -> Text:
    letters, along = [], floats([text.box.cosine, text.box.sine])
    for index, character in enumerate(text.string):
        x, y = text.lettering.length_mm(text.string[:index]) * along
        letters.append(replace(text.moved(x, y), string=character))
    boxes = Boxes([letter.box for letter in letters])
    inside = are_within(segments(boxes.low, boxes.high), low, high)
    kept = [index for index in np.flatnonzero(inside).tolist() if not text.string[index].isspace()]
    return replace(letters[kept[0]], string=text.string[kept[0] : kept[-1] + 1]) if kept else replace(text, string="")
