"""One page, from its ink to its titled rows of ticks, measured or not."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from nomograms.audit.nearby import cheapest
from nomograms.audit.rows.carriers import Circle, Line
from nomograms.audit.rows.finding import rows_of
from nomograms.audit.rows.row import LONG_LINE_MM, Row, Ticks
from nomograms.audit.rows.strokes import Strokes, strokes_of
from nomograms.audit.scales.measuring import Graduation, Measurer
from nomograms.audit.scales.rounding import Allowance
from nomograms.audit.text.labels import Label, labels_of, minus_pairs, runs_of
from nomograms.audit.text.pairing import Sightings, paired
from nomograms.audit.text.titles import Title, titles_of
from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.reading.contents import Page

_FEWEST_BARE_TICKS = 5  # that make a row worth a word, with neither numerals nor a line
_SURELY_A_ROW = 16  # however unevenly they stand
_LARGEST_COVER_MM = 25.0
_UNMEASURED_HANDICAP = 1.5


class Survey(Struct, frozen=True):
    """All rows of a page that a reader could take for scales, in reading order."""

    graduations: Sequence[Graduation]
    titles: Sequence[Title]
    measurer: Measurer
    covers: Floats  # upright rectangles around labels and small shapes: left, bottom, right, top


def survey(page: Page, tolerance_mm: float) -> Survey:
    strokes = strokes_of(page)
    rows, labels = _rows_and_labels(page, strokes)
    words = [label for label in labels if label.value is None]
    word_strokes = _strokes_under(words, rows)
    has_word = np.isin(np.arange(len(strokes.ends)), word_strokes)
    measurer = Measurer(Allowance(tolerance_mm, page.precision_mm), has_word)

    found = measurer.graduations(paired(rows, labels))
    is_measured = np.zeros(len(strokes.ends), dtype=bool)
    for row in (each.row for each in found if each.scale):
        is_measured[row.ticks.strokes] = True
    found = [each for each in found if each.scale or _is_worth_a_word(each, is_measured, has_word)]
    found.sort(key=lambda each: _reading_order(each.row))

    marked = {stroke for each in found for stroke in _marked_strokes(each, is_measured, has_word)}
    texts = [word for word, stroke in zip(words, word_strokes.tolist(), strict=True) if stroke not in marked]
    numbered = [each.scale.numbered if each.scale else each.numbered for each in found]
    titles = titles_of(numbered, [0 if each.scale else _UNMEASURED_HANDICAP for each in found], texts)
    return Survey(found, titles, measurer, _covers(page, labels))


def _rows_and_labels(page: Page, strokes: Strokes) -> tuple[list[Row], list[Label]]:
    """A bar before a numeral is its minus sign, unless it is one of a row of ticks."""
    runs = runs_of(page.glyphs)
    bars = np.flatnonzero(strokes.is_bar)
    signs = bars[minus_pairs(runs, strokes.ends[bars])[1]]
    rows = [row for row in rows_of(strokes) if row.line is not None or np.isin(row.ticks.strokes, signs).mean() < 0.8]
    if len(signs) and rows:
        signs = np.setdiff1d(signs, np.concatenate([row.ticks.strokes[~row.ticks.is_stand_in] for row in rows]))
    return rows, labels_of(runs, strokes.ends[signs])


def _strokes_under(words: Sequence[Label], rows: Sequence[Row]) -> np.ndarray:
    """For each word, the tick at whose tip it stands as a numeral would; else −1."""
    under = np.full(len(words), -1)
    if rows and words:
        ticks = Ticks.joined(*(row.ticks for row in rows))
        seen = Sightings(ticks, words)
        is_under = seen.is_centred & ~seen.is_behind & (seen.gaps_mm < 1 + 1.5 * seen.heights_mm)
        pairs = np.flatnonzero(is_under & (seen.aside_mm < 0.5 * seen.heights_mm))
        pairs = pairs[cheapest(seen.label[pairs], (seen.gaps_mm + 2 * seen.aside_mm)[pairs])]
        under[seen.label[pairs]] = ticks.strokes[seen.tick[pairs]]
    return under


def _is_worth_a_word(graduation: Graduation, is_measured: Flags, has_word: Flags) -> bool:
    """Whether an unmeasured row looks like a scale, and not like a few strokes that line up by chance."""
    row = graduation.row[~graduation.row.ticks.is_stand_in & ~is_measured[graduation.row.ticks.strokes]]
    if len(row) < max(2, 0.5 * (~graduation.row.ticks.is_stand_in).sum()):
        return False
    labelled = len(np.unique(graduation.numbered.ticks)) + has_word[row.ticks.strokes].sum()
    if labelled >= 2 and (len(row) >= 3 or row.line is not None):
        return True
    if np.median(row.ticks.lengths_mm) > LONG_LINE_MM or len(row) < 3:
        return False
    gaps_mm = np.diff(row.stations_mm)
    is_regular = (np.abs(np.log(gaps_mm[1:] / gaps_mm[:-1])) < 0.75).mean() >= 0.6 or len(row) >= _SURELY_A_ROW
    if row.line is not None:
        return bool(is_regular or len(row) >= _FEWEST_BARE_TICKS)
    return bool(is_regular and len(row) >= _FEWEST_BARE_TICKS)


def _marked_strokes(graduation: Graduation, is_measured: Flags, has_word: Flags) -> list[int]:
    """The strokes whose word is no title: gauge marks, and ticks that are lettered like the points of a compass."""
    ticks = graduation.numbered.row.ticks
    is_lettered = has_word[ticks.strokes]
    if not graduation.scale:
        return list(ticks.strokes[is_lettered]) if is_lettered.sum() >= 2 else []
    is_long = is_lettered & (ticks.lengths_mm > 1.2 * np.median(ticks.lengths_mm))
    is_marked = (is_lettered & ~is_measured[ticks.strokes]) | (is_long & (is_long.sum() >= 3))
    return list(ticks.strokes[is_marked])


def _reading_order(row: Row) -> tuple[float, ...]:
    """Upright scales from the left, rings from the outside, and then level scales from the top."""
    x_mm, y_mm = row.ticks.feet.mean(axis=0).round()
    way_x, way_y = np.sign(row.ticks.directions.mean(axis=0).round(1))
    if isinstance(row.carrier, Circle) and row.length_mm > 0.4 * row.carrier.round_mm:
        x_mm, y_mm = row.carrier.centre.round()
        return 0, x_mm, -y_mm, -row.carrier.radius_mm
    if isinstance(row.carrier, Line) and abs(row.carrier.way[1]) < 0.1:
        return 1, -y_mm, -way_y, x_mm
    return 0, x_mm, way_x, -y_mm


def _covers(page: Page, labels: Sequence[Label]) -> Floats:
    across, up = floats([1, 0]), floats([0, 1])
    reaches_mm = floats([(label.reach_mm(across), label.reach_mm(up)) for label in labels]).reshape(-1, 2)
    centres = floats([label.centre for label in labels]).reshape(-1, 2)
    shapes = floats(
        [(*each.corners.min(axis=0), *each.corners.max(axis=0)) for each in page.patches if len(each.corners) != 5]
    )
    covers = np.vstack([np.hstack([centres - reaches_mm, centres + reaches_mm]), shapes.reshape(-1, 4)])
    return floats(covers[(covers[:, 2:] - covers[:, :2]).max(axis=1) < _LARGEST_COVER_MM])
