"""The numbers of our own artwork on which the marks of an equation's chart depend.

A file carries them, so each constant here may change and stored files still verify. A new number that moves, adds
or removes a claimed mark belongs here too, with a default that describes the files written without it.
"""

from msgspec import Struct

from nomograms.drawing.geometry.polyline import DRAWING_SAG_MM

_STUB_MM = 2.0  # a curved scale runs on straight for so long at its ends, by which the verifier finds it
_STUB_CLEARANCE_MM = 0.8  # a stub nearer than this to another scale would pass for one of its ticks
_POINTER_MM = 3.0  # the stroke of a named mark
_POINTER_SLANT = 0.45  # the tangent of its angle to the ticks, so that it is not taken for one
_PAST_TICKS_MM = 4.4  # on a line without a bare side, a pointer starts here
_PAST_NUMERALS_MM = 14.5  # and ends here, where a zone's band starts
_ZONE_WIDTH_MM = 3.0
_HATCHING_MM = 0.6  # between the strokes of a dark zone; those of a light one lie twice as far apart
_SECOND_END_MM = 2.5  # a second graduation ends on the roundest value within this of the scale's end
CLOSEST_MM = 0.9  # a curve stops where it comes this near to the next of its rank
_ROOM_SAMPLES = 201  # places along a computed curve at which that is tested
_SHORTEST_CURVE_MM = 1.5  # a shorter computed curve is a speck, and is left out
_LEVEL_LINE_GAP_MM = 6.0  # between the lines that lead the eye from a network to the scale that it feeds
_GUIDE_CLEARANCE_MM = 0.5  # a guide line nearer than this to the frame or a straight curve is left out

_TRACING_NODES = 90  # along each side of the table in which curves are first found
_NEWTON_ROUNDS = 8
_ON_CURVE_MM = 1e-4  # a corner that Newton's method brings this near lies on the curve
_FURTHEST_PULL_MM = 3.0  # one that it moves further has jumped to another branch
_CORNER_GAP_MM = 0.05  # corners closer than this count as one
_SADDLE_COSINE = 0.8  # a curve that turns more sharply at a corner passes a saddle, and is left open there
_FRAME_GAP_MM = 0.4  # a curve that keeps this near to the frame is the frame
_SHORTEST_TRACED_MM = 3.0
_TRACED_SAG_MM = 0.8 * DRAWING_SAG_MM  # measured at a chord's middle, which need not be its worst place


class Tracing(Struct, frozen=True):
    """How the curves of a network are found from its equation. The constants above explain the fields."""

    nodes: int
    newton_rounds: int
    on_curve_mm: float
    furthest_pull_mm: float
    corner_gap_mm: float
    saddle_cosine: float
    frame_gap_mm: float
    shortest_mm: float
    sag_mm: float

    def __post_init__(self) -> None:
        _check_limits(
            self,
            nodes=(20, 400),
            newton_rounds=(2, 40),
            on_curve_mm=(1e-6, 1e-3),
            furthest_pull_mm=(0.5, 20),
            corner_gap_mm=(0.001, 1),
            saddle_cosine=(0, 0.99),
            frame_gap_mm=(0, 3),
            shortest_mm=(0, 20),
            sag_mm=(5e-5, 0.002),
        )


class Look(Struct, frozen=True):
    """The constants above explain the fields."""

    stub_mm: float
    stub_clearance_mm: float
    pointer_mm: float
    pointer_slant: float
    second_end_mm: float
    closest_mm: float
    room_samples: int
    shortest_curve_mm: float
    level_line_gap_mm: float
    guide_clearance_mm: float
    tracing: Tracing
    heads_second_graduations: bool = False  # always, on their own side; else only over a steep scale's free end
    rings_every_root: bool = False  # of the example; else perhaps only the first
    points_past_ticks: bool = False  # on a line without a bare side; else a pointer slants across them
    past_ticks_mm: float = 4.0  # files without these four keys have no mark that depends on them
    past_numerals_mm: float = 14.0
    zone_width_mm: float = 3.0
    hatching_mm: float = 1.0

    def __post_init__(self) -> None:
        _check_limits(
            self,
            stub_mm=(0.3, 20),
            stub_clearance_mm=(0, 10),
            pointer_mm=(0.5, 20),
            pointer_slant=(0, 5),
            second_end_mm=(0, 10),
            closest_mm=(0, 5),
            room_samples=(11, 2001),
            shortest_curve_mm=(0, 20),
            level_line_gap_mm=(1, 50),
            guide_clearance_mm=(0, 5),
            past_ticks_mm=(0.5, 7),
            past_numerals_mm=(8, 40),
            zone_width_mm=(1, 10),
            hatching_mm=(0.4, 5),
        )

    @classmethod
    def today(cls) -> "Look":
        """The look in which new charts are drawn."""
        tracing = Tracing(
            nodes=_TRACING_NODES,
            newton_rounds=_NEWTON_ROUNDS,
            on_curve_mm=_ON_CURVE_MM,
            furthest_pull_mm=_FURTHEST_PULL_MM,
            corner_gap_mm=_CORNER_GAP_MM,
            saddle_cosine=_SADDLE_COSINE,
            frame_gap_mm=_FRAME_GAP_MM,
            shortest_mm=_SHORTEST_TRACED_MM,
            sag_mm=_TRACED_SAG_MM,
        )
        return cls(
            stub_mm=_STUB_MM,
            stub_clearance_mm=_STUB_CLEARANCE_MM,
            pointer_mm=_POINTER_MM,
            pointer_slant=_POINTER_SLANT,
            second_end_mm=_SECOND_END_MM,
            closest_mm=CLOSEST_MM,
            room_samples=_ROOM_SAMPLES,
            shortest_curve_mm=_SHORTEST_CURVE_MM,
            level_line_gap_mm=_LEVEL_LINE_GAP_MM,
            guide_clearance_mm=_GUIDE_CLEARANCE_MM,
            tracing=tracing,
            heads_second_graduations=True,
            rings_every_root=True,
            points_past_ticks=True,
            past_ticks_mm=_PAST_TICKS_MM,
            past_numerals_mm=_PAST_NUMERALS_MM,
            zone_width_mm=_ZONE_WIDTH_MM,
            hatching_mm=_HATCHING_MM,
        )


def _check_limits(look: object, **limits: tuple[float, float]) -> None:
    """A look comes from a file. It must neither excuse missing or coarse marks, nor take minutes to check."""
    for name, (least, most) in limits.items():
        if not least <= getattr(look, name) <= most:
            raise ValueError(f"{name} must be from {least:g} to {most:g}")
