"""A sheet that its figure fills: the title above, and the notes in columns below or, on a wide sheet, beside it."""

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.notes import note_block, title_block
from nomograms.drawing.page.plate import Plate

INSETS_MM = floats([[15.5, 15.0], [12.5, 12.5]])  # from the lower left corner of the paper, and from the upper right
_GAP_MM = 5.0


def letter_heights_mm(way: tuple[float, float]) -> list[float]:
    return [min(3.1, max(1.8, round(1.15 + min(way) / 250, 1))), 1.8]


def figure_room_mm(plate: Plate, way: tuple[float, float]) -> Floats:
    _, low, high = surround(plate, way, letter_heights_mm(way)[0])
    return high - low


def surround(
    plate: Plate, way: tuple[float, float], height_mm: float, condensed: bool = False
) -> tuple[Drawing, Floats, Floats]:
    """The title and the notes on their page, and the corners of the room that they leave."""
    low, high, page = INSETS_MM[0].copy(), floats(way) - INSETS_MM[1], Drawing()
    width_mm, is_wide = high[0] - low[0], way[0] > way[1]
    count = max(1, min(len(plate.notes) + is_wide, int(width_mm / (26 * height_mm))))
    column_mm = min((width_mm + _GAP_MM) / count - _GAP_MM, 70 * height_mm)
    title = title_block(
        plate.title, plate.formula, plate.purpose, column_mm if is_wide else width_mm, height_mm, condensed
    )
    blocks = [title] * is_wide + [note_block(note, column_mm, height_mm, condensed) for note in plate.notes]
    band, tops_mm = Drawing(), [0.0] * count
    for index, block in enumerate(blocks):
        column = index * count // len(blocks)
        band.add(block, (column * (column_mm + _GAP_MM), tops_mm[column]))
        tops_mm[column] += block.bounds()[0][1] - _GAP_MM / 2
    above = band if is_wide else title
    page.add(above, (low[0], high[1]))
    high[1] += above.bounds()[0][1] - _GAP_MM
    if not is_wide:
        low[1] -= band.bounds()[0][1]
        page.add(band, low)
        low[1] += _GAP_MM
    return page, low, high
