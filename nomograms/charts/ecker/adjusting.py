"""The new point from its observed directions, and the search for the cause where they do not fit."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from msgspec import Struct
from scipy.special import chdtri

from nomograms.charts.ecker.plan import Adjustment, Blunder, Misreading
from nomograms.charts.ecker.points import Points
from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.geodesy.adjustment import Adjusted, Observations, adjust, blunder, first_guess
from nomograms.geodesy.rays import Ellipse
from nomograms.inputs.quantities import DEGREES_PER_GON
from nomograms.language import number, say
from nomograms.structs import replace

_FALSE_ALARMS = 0.001  # the chance that sound observations are called a misfit
_FAR_ABOVE = 2.0  # m is a guess, so a smaller ratio of m₀ to m means nothing, however sure it is
_TELLING_GAIN = 30.0  # a reading of the file that cuts m₀ by this factor is no accident
_NEAR = 0.05  # as a share of the shortest ray: how far a rough place may be off before the plan changes


class Findings(Struct, frozen=True):
    adjusted: Adjustment | None = None
    blunder: Blunder | None = None
    misreading: Misreading | None = None
    remarks: tuple[str, ...] = ()


def adjust_point(points: Points, rough: Floats, error_arcsec: float, angles: AngleUnit) -> Findings:
    if not points.directions:
        return Findings()
    observed = points.observations(error_arcsec)
    adjusted = adjust(observed, rough) or _from_first_guess(observed)
    m0 = adjusted.error_arcsec if adjusted else None
    is_misfit = m0 is not None and not _fits(m0, error_arcsec, observed)
    remarks = []
    if adjusted is None:
        remarks.append(say("The observed directions are too few or disagree too much to adjust the point."))
    elif not observed.is_checked:
        remarks.append(say("No ray is to spare, so nothing checks the coordinates, the axes or the angles' unit."))
    if m0 is not None and is_misfit:
        text = say(
            "m₀ = {m0} is far above m = {m}: the directions do not fit, so do not rely on this point.",
            m0=angles.small_text(m0),
            m=angles.small_text(error_arcsec, ".3g" if error_arcsec < 100 else ".0f"),
        )
        remarks.append(text)
    result = _adjustment(adjusted) if adjusted else None
    if (is_misfit or not adjusted) and (misreading := _misreading(points, observed, m0 or math.inf, error_arcsec)):
        return Findings(result, None, misreading, (*remarks, *_misreading_texts(misreading, angles)))
    if adjusted and (moved_m := float(norm(adjusted.new - rough))) > _NEAR * norm(points.places - rough).min():
        text = say("The adjusted point is {distance} m from x and y. Check them.", distance=number(moved_m, ".0f"))
        remarks.append(text)
    suspect = _blunder(points, observed, adjusted.new if adjusted else rough)
    if suspect:
        remarks.append(_blunder_text(suspect, angles))
    elif is_misfit and observed.is_checked:
        remarks.append(say("Neither exchanged axes nor another unit explains it. Check directions, coordinates and m."))
    return Findings(result, suspect, None, tuple(remarks))


def _from_first_guess(observed: Observations) -> Adjusted | None:
    guess = first_guess(observed)
    return adjust(observed, guess) if guess is not None and np.isfinite(guess).all() else None


def _fits(m0_arcsec: float, error_arcsec: float, observed: Observations) -> bool:
    """The global test of the adjustment, by χ²."""
    by_chance = math.sqrt(chdtri(observed.redundancy, _FALSE_ALARMS) / observed.redundancy)
    return m0_arcsec <= max(by_chance, _FAR_ABOVE) * error_arcsec


def _from_packed_deg(packed: float) -> float:
    """79.29039 for 79°29′03.9″, as pocket calculators have it."""
    degrees, rest = divmod(round(abs(packed) * 1e4, 6), 1e4)
    minutes, seconds = divmod(rest, 100)
    return math.copysign(degrees + minutes / 60 + seconds / 3600, packed)


_TO_DEGREES: dict[str, Callable[[float], float]] = {
    "gon": lambda gon: gon * DEGREES_PER_GON,
    "degrees": float,
    "dd.mmss": _from_packed_deg,
}


def _other_units(points: Points, observed: Observations) -> Iterator[tuple[str | None, Observations]]:
    """The observations as they were read, and with their bare numbers in each other unit."""
    yield None, observed
    for unit, to_degrees in _TO_DEGREES.items():
        angles_deg = [
            each.angle_deg if each.bare_number is None else to_degrees(each.bare_number) for each in points.directions
        ]
        if not np.allclose(angles_deg, observed.directions_deg):
            yield unit, replace(observed, directions_deg=floats(angles_deg))


def _misreading(points: Points, observed: Observations, m0_arcsec: float, error_arcsec: float) -> Misreading | None:
    """The other reading of the file with which the directions fit best, if they do fit with one."""
    if not observed.is_checked:
        return None
    found = []
    for unit, in_unit in _other_units(points, observed):
        for is_exchanged in (False, True) if unit else (True,):
            adjusted = _from_first_guess(replace(in_unit, fixed=in_unit.fixed[:, ::-1]) if is_exchanged else in_unit)
            if adjusted is None or adjusted.error_arcsec is None:
                continue
            is_telling = _TELLING_GAIN * adjusted.error_arcsec < m0_arcsec < math.inf
            if is_telling or _fits(adjusted.error_arcsec, error_arcsec, observed):
                found.append(Misreading(is_exchanged, unit, _adjustment(adjusted)))
    return min(found, key=lambda each: each.adjusted.m0 or 0.0, default=None)


def _misreading_texts(misreading: Misreading, angles: AngleUnit) -> list[str]:
    by_unit = {
        "gon": say("The angles seem to be in gon. Add --gon, or (gon) to their heading."),
        "degrees": say("The angles seem to be in degrees. Add (deg) to their heading."),
        "dd.mmss": say("The angles seem to be degrees, minutes and seconds run together. Write them like 79:29:03.9."),
    }
    texts = [by_unit[misreading.unit]] if misreading.unit else []
    if misreading.axes_exchanged:
        texts.append(say("x and y seem to be exchanged: x must be north and y east. Exchange their headings."))
    return [*texts, say("That gives: {adjusted}", adjusted=misreading.adjusted.text(angles))]


def _blunder(points: Points, observed: Observations, start: Floats) -> Blunder | None:
    found = blunder(observed, start)
    if found is None:
        return None
    index, rest = found
    direction = points.directions[index]
    kind = "inner" if direction.is_inner else "outer"
    off_arcsec = -float(rest.residuals_arcsec[index])
    return Blunder(points.fixed[direction.point].name, direction.line, kind, off_arcsec, _adjustment(rest))


def _blunder_text(suspect: Blunder, angles: AngleUnit) -> str:
    return say(
        "Point {name} (line {line}) looks like a blunder: its direction is {off} off what the others give. "
        "Check it and the point's coordinates. Without it: {rest}",
        name=suspect.point,
        line=suspect.line,
        off=angles.small_text(abs(suspect.off_arcsec), ".0f"),
        rest=suspect.adjusted_without.text(angles),
    )


def _adjustment(adjusted: Adjusted) -> Adjustment:
    x, y = adjusted.new.tolist()
    m0 = adjusted.error_arcsec
    if m0 is None:
        return Adjustment(x, y, None, None, None, None, None)
    sx, sy = (m0 * np.sqrt(np.diag(adjusted.cofactors))).tolist()
    ellipse = Ellipse.of(floats(np.linalg.inv(adjusted.cofactors)), m0)
    return Adjustment(x, y, m0, sx, sy, ellipse.major_m, ellipse.minor_m)
