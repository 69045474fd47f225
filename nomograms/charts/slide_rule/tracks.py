"""A kind of scale at a given length, with its rows of numerals and their names."""

from nomograms.charts.slide_rule.scales import Ends, ScaleKind
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Numbering, Quantity
from nomograms.drawing.scales.ticks import ScaleStyle
from nomograms.drawing.slide_rule.track import Track
from nomograms.structs import replace

_RED = Numbering(ink=Ink.RED, slanted=True)  # slanted, so that it shows in a grey print
_TICK_LENGTHS = (1.0, 0.85, 0.68, 0.45)  # as shares of the longest
_NUMERAL_SPACE_MM = 1.3
_PITCH_MM = 10.0  # of the numerals on a scale that has no custom


def track_of(kind: ScaleKind, length_mm: float, ends: Ends, numbered_ends: Ends | None = None) -> Track:
    """`numbered_ends` are its outermost numerals, if those stop short of its ends."""
    rows = [_RED if kind.is_red else Numbering()]
    if kind.complement_name:
        rows.append(replace(_RED, factor=-1, offset=kind.right_angle))

    def restyled(style: ScaleStyle) -> ScaleStyle:
        numbered, major, middle, minor = (share * style.tick_mm[0] for share in _TICK_LENGTHS)
        return replace(
            style,
            tick_mm=(numbered, major, middle, minor),
            gap_mm=kind.gap_mm,
            pitch_mm=_PITCH_MM,
            space_mm=_NUMERAL_SPACE_MM,
            ink=rows[0].ink,
            open_ends=True,
            customary=[numbered_ends or ends, *kind.customary] if kind.customary else (),
        )

    quantity = Quantity(kind.name)
    return Track(
        kind.name, quantity, lambda values: floats(length_mm * kind.share(values)), *ends, tuple(rows), restyled
    )


def row_names(kind: ScaleKind) -> list[str]:
    return [kind.name, kind.complement_name] if kind.complement_name else [kind.name]
