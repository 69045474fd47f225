"""What a report says of Engel's two short cuts, and of his printed graduation."""

from typing import Any

import numpy as np

from nomograms.charts.engel.laws import DiagramOne
from nomograms.charts.engel.marks import Marks
from nomograms.charts.printed import printed_columns
from nomograms.claims.measured import Measured
from nomograms.claims.study import Study
from nomograms.drawing.geometry.plane import Floats, floats, intersection, norm, segments, span
from nomograms.geodesy.ellipsoid import ELLIPSOIDS

_MISPRINT_MM = 0.07  # the tables are rounded to 0.1 mm


class _Band:
    """The measured marks of b on DE, BC and FG."""

    def __init__(self, marks: Marks[Any], measured: Measured) -> None:
        self.lower, self.upper = (measured.lines[half.name] for half in marks.joining_lines)
        self.latitudes, sides = measured.lines[marks.latitudes.name], measured.lines[marks.sides.name]
        self.ab, self.apex = sides["AB"], intersection(sides["AB"], sides["AC"])

    def marks(self, b_km: Floats) -> dict[str, Floats]:
        lower, upper = self.lower.line_at(b_km), self.upper.line_at(b_km)
        return {"DE": lower[:, 0], "BC": lower[:, 1], "FG": upper[:, 1]}

    def across_mm(self, places: Floats) -> Floats:
        return norm(places - intersection(self.ab, segments(places, places + (1, 0))))

    def on_bc_mm(self, centre: Floats, places: Floats) -> Floats:
        """Where the lines from a centre through these places meet BC."""
        return self.across_mm(intersection(segments(centre, places), self.latitudes.line_at(floats([45]))))


def studies(marks: Marks[Any], measured: Measured) -> list[Study]:
    band, diagram = _Band(marks, measured), marks.diagram
    own = [_from_h(band, measured.lines[marks.centre.name]["H"][0]), _even_latitudes(band)]
    return [*own, _tables(marks, measured, band)] if diagram.ellipsoid == ELLIPSOIDS["bessel"] else own


def _from_h(band: _Band, centre: Floats) -> Study:
    b_km = band.lower.values
    on = band.marks(b_km)
    miss_mm = band.on_bc_mm(centre, on["DE"]) - band.across_mm(on["BC"])
    remark = (
        "Engel finds the marks on BC by projecting those on DE from H. That would miss the exact marks, which this "
        f"sheet has, by at most {np.abs(miss_mm).max():.3f} mm. He allows 0.1 mm for sides of 400 mm."
    )
    return Study("Projecting from H", "b in km", "miss on BC in mm", {"projected − drawn": (b_km, miss_mm)}, remark)


def _even_latitudes(band: _Band) -> Study:
    latitudes_deg, series = np.arange(0.0, 91), {}
    for b_km in band.lower.values[-1] * floats([1, 0.5]):
        each_km = np.full(len(latitudes_deg), b_km)
        joining = np.where(
            (latitudes_deg < 45)[:, None, None], band.lower.line_at(each_km), band.upper.line_at(each_km)
        )
        evenly = joining[:, 0] + (latitudes_deg / 45 - (latitudes_deg >= 45))[:, None] * span(joining)
        rightly = intersection(joining, band.latitudes.line_at(latitudes_deg))
        series[f"b = {b_km:g} km"] = latitudes_deg, band.on_bc_mm(band.apex, evenly) - band.on_bc_mm(band.apex, rightly)
    worst_mm = max(np.abs(errors_mm).max() for _, errors_mm in series.values())
    remark = (
        f"Dividing the band evenly by latitude would put the ray up to {worst_mm:.2f} mm wrong on BC. This sheet has "
        "latitude lines where the reading is exact."
    )
    return Study("Interpolating latitude evenly", "latitude in degrees", "error on BC in mm", series, remark)


def _tables(marks: Marks[Any], measured: Measured, band: _Band) -> Study:
    name, scale = "engel-1" if isinstance(marks.diagram, DiagramOne) else "engel-2", marks.diagram.scale
    for_a, for_b = printed_columns(f"{name}-a"), printed_columns(f"{name}-b")
    depths_mm = norm(measured.scales[marks.a_scales[0].name].point_at(for_a["a_km"]) - band.apex)
    columns = {"a on AB": (for_a["a_km"], for_a["AB_mm"], depths_mm / scale)}
    for line, places in band.marks(for_b["b_km"]).items():
        columns[f"b on {line}"] = for_b["b_km"], for_b[f"{line}_mm"], band.across_mm(places) / scale
    misprints = [
        (km, printed - found, f"{label} at {km:g} km: printed {printed:g}, measured {found:.2f}")
        for label, column in columns.items()
        for km, printed, found in floats(column).T.tolist()
        if abs(printed - found) > _MISPRINT_MM
    ]
    count = sum(len(km) for km, _, _ in columns.values())
    remark = (
        f"Of his {count} printed lengths, {count - len(misprints)} lie within {_MISPRINT_MM} mm of the measured marks."
        + " A ringed one is a misprint, unless a finding names that mark." * bool(misprints)
    )
    series = {label: (km, printed - found) for label, (km, printed, found) in columns.items()}
    return Study(
        "Engel's table beside the measured marks", "a or b in km", "printed − measured in mm", series, remark, misprints
    )
