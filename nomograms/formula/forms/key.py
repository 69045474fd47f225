"""The key of a formula's chart: the chart in small, with the moves of its example."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, point_on
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, Ink
from nomograms.drawing.text.lettering import BASELINE, TOP, Lettering, Text
from nomograms.drawing.working import Trace


def miniature(
    named: Mapping[str, Floats], others: Sequence[Floats], moves: Sequence[Trace], height_mm: float
) -> Drawing:
    """`named` and `others` hold the corners of lines."""
    corners = np.concatenate([*named.values(), *others])
    size_mm = height_mm * floats([min(26, 9 + 2.2 * len(named)), 7.5])
    factor, key = size_mm / np.maximum(np.ptp(corners, axis=0), 1), Drawing()
    letters = Lettering(max(1.8, 0.9 * height_mm), Ink.NOTE, width=0.85)
    for line in (*named.values(), *others):
        key.path(factor * np.concatenate([line[: -1 : 1 + len(line) // 24], line[-1:]]), NOTE_FINE)
    for move in moves:
        key.lines(factor * move.rulings, replace(EXAMPLE, width_mm=0.25))
        key.dot(factor * move.rings[-1], 0.5, Ink.EXAMPLE)
    dots = Drawing(fills=key.fills).all_lines
    for name, line in named.items():
        top, bottom = (factor * line[extreme(line[:, 1])] for extreme in (np.argmax, np.argmin))
        middle, name = factor * line[len(line) // 2] if len(line) > 2 else factor * line.mean(axis=0), name.strip()[:8]
        options = [Text.at(top + (0, 1), name, letters, up=BASELINE), Text.at(bottom - (0, 1), name, letters, up=TOP)]
        beside = [Text.at(middle + (side, up), name, letters) for side, up in ((0, -2.2), (2.5, 1.5), (-2.5, 1.5))]
        steep = top[1] - bottom[1] > abs(top[0] - bottom[0])
        any(
            not text.box.is_crossed(key.all_lines, 0.3) and key.write_if_clear(text, 0.4)
            for text in (options + beside if steep else beside + options)
        )
    for number, move in enumerate(moves if len(moves) > 1 else (), start=1):
        for share in (0.5, 0.3, 0.7, 0.15, 0.85):
            text = Text.at(
                factor * point_on(move.rulings[0], share), str(number), replace(letters, ink=Ink.EXAMPLE, bold=True)
            )
            if not text.box.is_crossed(dots, 0.3) and key.write_if_clear(text, 0.3):
                break
    key.make_way_for(key.texts)
    return key
