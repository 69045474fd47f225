"""The faces of a circular slide rule: the ring and the disc with their scales, and the names of those."""

import math
from collections.abc import Mapping

import numpy as np

from nomograms.drawing.disc.disc import DISC, HOLE, RIM, RING, SEAM, Disc
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.pens import FINE
from nomograms.drawing.scales.rings import TURN_DEG, text_on_ring
from nomograms.drawing.scales.ticks import draw_scale
from nomograms.drawing.slide_rule.faces import CUT, NUMERALS, RowNames, scale_style
from nomograms.drawing.text.lettering import Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.structs import replace

_ROUND_CUT = replace(CUT, width_mm=0.3)  # heavy, as the lines of the scales are circles too
_NAMES = replace(NUMERALS, bold=True)
_NAME_SPACE_MM = 1.0  # from a name to a numeral, at least
_NAME_STEP_MM = 0.5  # between the places at which a name is tried
_NAME_REPEATS = 3  # around a ring, so that one is always near


def blank_faces(disc: Disc) -> dict[str, Drawing]:
    """The ring and the disc with their lines. The seam belongs to the ring."""
    faces = {RING: Drawing(), DISC: Drawing()}
    for piece, cut in ((RING, RIM), (RING, SEAM), (DISC, HOLE)):
        faces[piece].path(disc.cuts[cut].curves[0].corners, CUT if cut == HOLE else _ROUND_CUT)
    for name, carrier in disc.carriers.items():
        faces[disc.piece_of(name)].path(carrier.curves[0].corners, FINE)
    faces[DISC].lines(disc.cross.segments, FINE)
    return faces


def graduate_faces(faces: Mapping[str, Drawing], disc: Disc) -> None:
    """Add the ticks, and numerals that keep clear of what the faces hold already."""
    for name, scale in disc.scales.items():
        draw_scale(
            faces[disc.piece_of(name)],
            scale,
            disc.tracks[name].restyled(scale_style(disc.look.tick_mm, disc.look.row_mm)),
        )


def draw_faces(disc: Disc, names: RowNames, marked: dict[str, Drawing] | None = None) -> dict[str, Drawing]:
    """RING and DISC, with the name of each row of numerals among those. `marked` are blank faces with further marks."""
    faces = marked or blank_faces(disc)
    graduate_faces(faces, disc)
    for name, track in disc.tracks.items():
        for row, numbering, radius_mm in zip(names[name], track.numberings, row_radii_mm(disc, name), strict=True):
            face = faces[disc.piece_of(name)]
            _write_among_numerals(face, row.name, numbering.styled(_NAMES), radius_mm, disc.ends_deg(track)[0])
    return faces


def row_radii_mm(disc: Disc, name: str) -> list[float]:
    """Of the middle of each row of a track's numerals."""
    look = disc.look
    rows = range(1, len(disc.tracks[name].numberings) + 1)
    return [disc.radius_beyond_mm(name, look.tick_mm + look.row_mm * row - NUMERALS.height_mm / 2) for row in rows]


def _write_among_numerals(face: Drawing, name: str, lettering: Lettering, radius_mm: float, start_deg: float) -> None:
    """In the first gap of each part of the turn. The name is far enough from the numerals not to be read with one."""
    part_deg = TURN_DEG / _NAME_REPEATS
    step_deg = math.degrees(_NAME_STEP_MM / radius_mm)
    boxes = face.text_boxes
    lines = face.all_lines
    written: list[Text] = []
    for part in range(_NAME_REPEATS):
        bearings_deg = start_deg + part * part_deg + np.arange(0, 0.9 * part_deg, step_deg)
        texts = (text_on_ring(name, lettering, radius_mm, bearing) for bearing in bearings_deg.tolist())
        # Only along the row is there such room to spare, so the box is lengthened rather than grown.
        spaced = ((text, text.box._replace(half_width=text.box.half_width + _NAME_SPACE_MM)) for text in texts)
        clear = (text for text, box in spaced if not boxes.touch(box, 0.2) and not text.box.is_crossed(lines, 0.2))
        if text := next(clear, None):
            written.append(text)
    if not written:
        raise NoRoomError(f"There is no room among its numerals for the name of the scale '{name}'.", "Shorten it.")
    face.write(*written)
