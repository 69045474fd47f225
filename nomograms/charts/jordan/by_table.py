"""Direction coefficients by the three ways that need tables and no chart. Each keeps only the figures of its table."""

import numpy as np

from nomograms.charts.jordan.common import Angles, Sides
from nomograms.charts.jordan.tables import LOG_DECIMALS, NUMERATOR_DECIMALS
from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.geodesy.directions import numerators, seiffert_z
from nomograms.geodesy.ellipsoid import LOG10_E
from nomograms.geodesy.spherical import UNITS_OF_7TH_DECIMAL
from nomograms.language import number, say


def by_jordan(context: SolveContext, angles: Angles, sides: Sides) -> tuple[Floats, Floats]:
    rows = np.arange(4.0 * angles.right + 1)
    columns = floats(numerators(rows * 90 / angles.right, angles.in_gon)).round(NUMERATOR_DECIMALS)
    xi, eta = (np.interp(angles.of_degrees(sides.bearing_deg), rows, column) for column in columns)
    context.tell(
        say("Interpolate in Jordan's table: ξ = {xi}, η = {eta}.", xi=number(xi[0], "+.3f"), eta=number(eta[0], "+.3f"))
    )
    context.tell(say("Divide both by S."))
    return xi / sides.length_km, eta / sides.length_km


def by_seiffert(context: SolveContext, angles: Angles, sides: Sides) -> tuple[Floats, Floats]:
    log_a, log_x, log_y = np.log10(
        np.abs([seiffert_z(sides.bearing_deg, angles.in_gon), sides.north_m, sides.east_m])
    ).round(LOG_DECIMALS)
    context.tell(say("Take log A = {value} from Seiffert's table.", value=number(log_a[0], ".4f")))
    for name, divisor, log in (("a", "Δx", log_x[0]), ("b", "Δy", log_y[0])):
        context.tell(
            f"log |{name}| = log A − log |{divisor}| = {number(log_a[0], '.4f')} − {number(log, '.4f')} = "
            f"{number(log_a[0] - log, '.4f')}."
        )
    return sides.signed(10 ** (log_a - log_x), 10 ** (log_a - log_y))


def by_differences(context: SolveContext, angles: Angles, sides: Sides) -> tuple[Floats, Floats]:
    """Jordan's equation 12, with seven-place logarithms."""
    per_tenth = UNITS_OF_7TH_DECIMAL * LOG10_E / 10
    of_x, of_y, of_tangent = (
        per_tenth / np.abs([sides.north_m, sides.east_m, seiffert_z(sides.bearing_deg, angles.in_gon)])
    ).round(1)
    context.tell(
        say(
            "Note the differences in the table of logarithms, in units of the 7th decimal: {x} in log Δx and {y} in "
            "log Δy for 0.1 m, and {tangent} in log tan φ for one second.",
            x=number(of_x[0], ".1f"),
            y=number(of_y[0], ".1f"),
            tangent=number(of_tangent[0], ".1f"),
        )
    )
    context.tell(say("Divide the first two by the third."))
    return sides.signed(of_x / of_tangent, of_y / of_tangent)
