"""A chart's plate and its words, without writing a file."""

from nomograms.api.composing import plate_of
from nomograms.api.request import resolve
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.text.checked import plain
from nomograms.language import speaking
from nomograms.structs import replace


def plate(chart, **settings):
    with speaking(settings.get("lang", "en")):
        return plate_of(resolve(chart, settings))


def notes_of(plate):
    paragraphs = (each if isinstance(each, str) else each[1] for note in plate.notes for each in note.paragraphs)
    return plain(" ".join([plate.purpose, *paragraphs]))


def labels_of(plate):
    return [text.string for part in (plate.figure, *plate.insets) for text in part.texts]


def exchanging(first, second):
    """The change of a plate that writes each of two labels in the other's place."""
    other = {first: second, second: first}

    def exchanged(plate):
        texts = [replace(text, string=other.get(text.string, text.string)) for text in plate.figure.texts]
        return replace(plate, figure=Drawing(plate.figure.strokes, plate.figure.fills, texts))

    return exchanged
