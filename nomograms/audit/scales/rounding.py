"""How far a sound tick may be off, given the precision to which its coordinates were written."""

import math
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.audit.rows.carriers import Line
from nomograms.audit.rows.row import Row
from nomograms.drawing.geometry.plane import Floats

_COARSEST_MM = 0.55  # two pixels
_MOST_GAPS = 120  # that are tried against each step
_USUAL_STEPS_MM = np.outer((25.4 / 96, 25.4 / 72, 25.4 / 90, 1, 0.254), (1, 0.5, 0.25, 0.2, 0.1, 0.05)).ravel()
_FEWEST_FOR_ANY_STEP = 10  # fewer gaps would fit some step by chance, so only the usual steps are tried on them


class Limit(NamedTuple):
    """`rounding_mm` is the step to which the ticks' places were rounded, where that shows in their errors; else 0."""

    limit_mm: float
    rounding_mm: float = 0.0


class Allowance(Struct, frozen=True):
    tolerance_mm: float
    written_mm: float = 0.0  # the last decimal of the file's coordinates

    def limit_for(self, row: Row, errors_mm: Floats) -> Limit:
        """The tolerance, widened by rounding only if the ticks lie on a grid and scatter as that grid would make them.

        A ruler that is drawn exactly on whole pixels is therefore held to the tolerance alone.
        """
        sizes_mm = np.abs(errors_mm[np.isfinite(errors_mm)])
        if len(sizes_mm) < 3 or sizes_mm.max() <= self.tolerance_mm:
            return Limit(self.tolerance_mm)
        usual_mm = float(np.quantile(sizes_mm, 0.7, method="lower"))
        if usual_mm < self.tolerance_mm / 5:
            return Limit(self.tolerance_mm)
        # Rounding to a step leaves errors of up to half of it; seven in ten are below 0.35 of it.
        least_mm = 1.5 * usual_mm
        most_mm = min(8 * usual_mm, _COARSEST_MM)
        usual_steps_mm = np.append(_USUAL_STEPS_MM, self.written_mm)
        step_mm = _grid_step(np.diff(row.stations_mm)[:, None], least_mm, most_mm, usual_steps_mm)
        share = 0.5  # of the step, by which rounding moves a tick along its scale
        is_level = isinstance(row.carrier, Line) and np.abs(row.carrier.way).min() < 1e-3
        if not step_mm and not is_level:
            share = math.sqrt(0.5)
            step_mm = _grid_step(np.diff(row.ticks.feet, axis=0), least_mm, most_mm, usual_steps_mm)
            # Coordinates that were rounded and then turned lie on no grid of the page, but their errors scatter.
            scatters = np.median(np.abs(np.diff(errors_mm[np.isfinite(errors_mm)]))) > 0.4 * usual_mm
            if not step_mm and scatters and least_mm <= self.written_mm <= most_mm:
                step_mm = self.written_mm
        if np.quantile(sizes_mm, 0.85, method="lower") > 1.25 * share * step_mm + self.tolerance_mm / 2:
            return Limit(self.tolerance_mm)
        of_the_fit = 2.2 / math.sqrt(len(sizes_mm))  # rounding also shifts and stretches the fitted law a little
        return Limit(self.tolerance_mm + step_mm * (share + of_the_fit), step_mm)


def _grid_step(gaps_mm: Floats, least_mm: float, most_mm: float, usual_steps_mm: Floats) -> float:
    """The largest step in a range of which nearly all gaps are whole multiples; 0 if there is none.

    `gaps_mm` has a row for each two neighbouring ticks, and a column for each coordinate.
    """
    count = len(gaps_mm)
    gaps_mm = np.sort(np.abs(gaps_mm[np.abs(gaps_mm) > least_mm / 2]))
    if len(gaps_mm) < 2 or least_mm >= most_mm:
        return 0.0
    gaps_mm = gaps_mm[np.unique(np.linspace(0, len(gaps_mm) - 1, _MOST_GAPS).astype(np.intp))]
    steps_mm = usual_steps_mm[(usual_steps_mm >= least_mm) & (usual_steps_mm <= most_mm)]
    usual_count = len(steps_mm)
    if count >= _FEWEST_FOR_ANY_STEP:
        trials_mm = np.geomspace(least_mm, most_mm, 3000)
        some = gaps_mm[:: 1 + len(gaps_mm) // 12] / trials_mm[:, None]  # a quick sifting
        steps_mm = np.append(steps_mm, trials_mm[np.abs(some - np.round(some)).mean(axis=1) < 0.13])
    multiples = np.round(gaps_mm / steps_mm[:, None])
    misfits = np.abs(gaps_mm / steps_mm[:, None] - multiples)
    spared = 0 if count < 6 else max(2, len(gaps_mm) // 10)  # those beside a tick that is out of place
    worst = np.sort(misfits, axis=1)[:, max(0, len(gaps_mm) - 1 - spared)]
    leeway = 0.06 if count >= 2 * _FEWEST_FOR_ANY_STEP else 0.02

    # Equal gaps are multiples of any part of their length. A grid shows where some differ, by just one step.
    rises = np.diff(np.fmax.accumulate(np.where(misfits < leeway, multiples, np.nan), axis=1), axis=1)
    is_shown = (rises == 1).any(axis=1)
    is_shown[:usual_count] = (rises[:usual_count] > 0).any(axis=1)
    fitting = np.flatnonzero((worst < leeway) & is_shown)
    if not len(fitting):
        return 0.0
    largest = fitting[steps_mm[fitting] > 0.7 * steps_mm[fitting].max()]
    return float(steps_mm[largest[worst[largest].argmin()]])
