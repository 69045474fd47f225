"""The ink and slant of each scale's numerals, as a file records them."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from msgspec import Struct

from nomograms.claims.claim import Claim
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Curves, Lines, Numbering, Scale
from nomograms.recipe.records import from_record, to_record
from nomograms.structs import replace


class NumeralStyle(Struct, frozen=True):
    ink: str = Ink.BLACK.value
    slanted: bool = False


_Family = TypeVar("_Family", Lines, Curves)


def numeral_styles(claim: Claim) -> dict[str, Any]:
    """By the name of a scale or family, a style for each row of numerals. Black and upright ones are left out."""
    rows: dict[str, Sequence[Numbering]] = {}
    for part in claim.parts:
        rows |= {scale.name: scale.numberings for scale in part.scales}
        rows |= {family.name: [family.numbering] for family in part.lines if family.numbering}
        rows |= {family.name: [family.numbering] for family in part.curves if family.numbering}
    styles = {name: tuple(NumeralStyle(row.ink.value, row.slanted) for row in own) for name, own in rows.items()}
    return {name: to_record(own) for name, own in styles.items() if set(own) != {NumeralStyle()}}


def with_numeral_styles(claim: Claim, styles: Mapping[str, Any]) -> Claim:
    """What the numerals state stays as the claim has it. Raises ValueError for styles that do not fit it."""

    def restyled(name: str, rows: Sequence[Numbering]) -> tuple[Numbering, ...]:
        own = [from_record(NumeralStyle, style) for style in styles.get(name, [{}] * len(rows))]
        return tuple(
            replace(row, ink=Ink(style.ink), slanted=style.slanted) for row, style in zip(rows, own, strict=True)
        )

    def of_scale(scale: Scale) -> Scale:
        rows = restyled(scale.name, scale.numberings)
        return scale if rows == scale.numberings else replace(scale, numberings=rows)  # a copy loses its tables

    def of_family(family: _Family) -> _Family:
        return replace(family, numbering=restyled(family.name, [family.numbering])[0]) if family.numbering else family

    parts = [
        replace(
            part,
            lines=[of_family(family) for family in part.lines],
            scales=[of_scale(scale) for scale in part.scales],
            curves=[of_family(family) for family in part.curves],
        )
        for part in claim.parts
    ]
    return replace(claim, parts=parts)
