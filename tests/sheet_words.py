"""A chart's plate and its words, without writing a file."""

from dataclasses import replace

import pytest
from measuring import messages

import nomograms
from nomograms.api import drawing
from nomograms.api.composing import plate_of
from nomograms.api.request import resolve
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.text.checked import plain
from nomograms.language import speaking


def plate(chart, **settings):
    with speaking(settings.get("lang", "en")):
        return plate_of(resolve(chart, settings))


def notes_of(plate):
    paragraphs = (each if isinstance(each, str) else each[1] for note in plate.notes for each in note.paragraphs)
    return plain(" ".join([plate.purpose, *paragraphs]))


def labels_of(plate):
    return [text.string for part in (plate.figure, *plate.insets) for text in part.texts]


def findings_with_exchanged_labels(monkeypatch, folder, chart, first, second):
    def exchanged(request):
        own = plate_of(request)
        other = {first: second, second: first}
        texts = [replace(text, string=other.get(text.string, text.string)) for text in own.figure.texts]
        return replace(own, figure=Drawing(own.figure.strokes, own.figure.fills, texts))

    monkeypatch.setattr(drawing, "plate_of", exchanged)
    with pytest.raises(nomograms.VerificationError) as refusal:
        nomograms.draw_chart(chart, folder, settings={"scale": 0.45})
    return messages(refusal.value.verification)
