"""Engel's tables I and II: the graduation of each diagram in millimetres."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from nomograms.charts.common import ELLIPSOID
from nomograms.charts.engel import SETTINGS
from nomograms.charts.engel.laws import DiagramOne, DiagramTwo
from nomograms.charts.engel.marks import Marks
from nomograms.charts.engel.notes import SOURCE
from nomograms.charts.table import Column, Contents, TableKind
from nomograms.geodesy.ellipsoid import ELLIPSOIDS
from nomograms.language import number, say

_LINES = {"DE": 0.0, "BC": 45.0, "FG": 90.0}


def _contents(kind: type[DiagramOne | DiagramTwo], numeral: str, formula: str, settings: Mapping[str, Any]) -> Contents:
    diagram = kind.of(settings, 1.0)
    marks, own_deg = Marks(diagram), diagram.latitude_deg
    a_km, b_km = (list(map(float, range(1, high + 1))) for high in (marks.a_high, marks.b_high))
    columns = [
        Column("km", say("a or b in km"), max(a_km, b_km, key=len)),
        Column("AB_mm", "a: AB", [diagram.depth_mm(a) for a in a_km], 2),
        *(
            Column(f"{line}_mm", f"b: {line}", [diagram.across_mm(b, at) for b in b_km], 2)
            for line, at in _LINES.items()
        ),
    ]
    if own_deg not in _LINES.values():
        columns.append(
            Column("latitude_mm", f"b: {number(own_deg, '.4g')}°", [diagram.across_mm(b, own_deg) for b in b_km], 2)
        )
    remark = say(
        "Millimetres from A along AB for a, and from AB along DE (0°), BC (45°) and FG (90°) for b. {ellipsoid}.",
        ellipsoid=ELLIPSOIDS[settings[ELLIPSOID.name]].title,
    )
    return Contents(say("Engel's table {numeral}", numeral=numeral), formula, f"{remark} {SOURCE}", columns)


TABLE_1 = TableKind(
    "engel-1", "The graduation of diagram I in mm", SETTINGS, partial(_contents, DiagramOne, "I", "p = a² b / 2r²")
)
TABLE_2 = TableKind(
    "engel-2", "The graduation of diagram II in mm", SETTINGS, partial(_contents, DiagramTwo, "II", "p′ = a b ρ / r²")
)
