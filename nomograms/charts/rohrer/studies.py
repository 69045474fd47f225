"""Rohrer's three printed tables beside the values that the measured marks stand for."""

import math

import numpy as np

from nomograms.charts.printed import printed_columns
from nomograms.charts.rohrer.laws import SETTINGS, Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.claims.measured import Measured
from nomograms.claims.study import Study
from nomograms.geodesy.spherical import UNITS_OF_7TH_DECIMAL


def studies(marks: Marks, measured: Measured) -> list[Study]:
    """None for a sheet of another region than his."""
    laws = marks.laws
    if laws != Laws.of({setting.name: setting.default for setting in SETTINGS}, laws.scale):
        return []
    (heights_m, for_height), (ordinates_km, for_ordinate), (k_heights_m, _, log_q) = (
        printed_columns(f"rohrer-{number}").values() for number in (1, 2, 3)
    )
    per_mm, on_bc = 1 / (marks.look.mm_per_m * 1000 * laws.s_max_km), measured.scales[marks.y_scale.name]
    zero_mm = on_bc.feet[0, 1]
    of_height = np.abs(measured.lines[marks.rays.name].line_at(heights_m)[:, 1, 1] - zero_mm) * per_mm
    of_ordinate = np.abs(on_bc.point_at(ordinates_km)[:, 1] - zero_mm) * per_mm
    step_mm = measured.lines[marks.height_marks[0].name].line_at(k_heights_m / 1000)[:, 0, 0]
    found_log_q = 10 + math.log10(laws.q0_per_m) + step_mm / (laws.decade_mm / 2)
    series = {
        "1: H, 7th decimal": (heights_m / 100, for_height - UNITS_OF_7TH_DECIMAL * np.log10(1 + of_height)),
        "2: y, 7th decimal": (ordinates_km, for_ordinate - UNITS_OF_7TH_DECIMAL * np.log10(1 + of_ordinate)),
        "3: H, 5th decimal": (k_heights_m / 100, 1e5 * (log_q - found_log_q)),
    }
    first, second, third = (np.abs(differences).max() for _, differences in series.values())
    remark = (
        f"Rounding explains 0.5 units of a table's last decimal. Table 1 runs high by up to {first:.1f}, table 2 is "
        f"within {second:.1f} and table 3 within {third:.1f}. None has a misprint."
    )
    title = "Rohrer's tables beside the measured marks"
    return [Study(title, "H in 100 m, or y in km", "printed − measured in units", series, remark)]
