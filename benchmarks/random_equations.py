"""Seeded equations with ranges of up to six decades: is the stated worst error that of a simulated reader?

    python benchmarks/random_equations.py [COUNT [FIRST_SEED]]

The reader works on the marks as measured in the PDF. Each setting is out by 0.1 mm, values are spread between two ticks
in even steps or ratios, as the next ticks suggest, and any interval between ticks or curves is judged to a tenth.
A value beyond the last tick is set between that tick and the end of the line.
Goal: the stated worst error is within a factor of 1.5 of the simulated one. The shares of charts that are within 5 %,
and of equations that are refused, are reported.
"""

import sys
import tempfile
import time
import warnings
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from nomograms import InputError, VerificationError
from nomograms.api.composing import sized
from nomograms.api.drawing import draw_sized
from nomograms.api.request import resolve
from nomograms.api.verifying import inspect_contents
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Flags, Floats, dot, norm
from nomograms.formula.forms.accuracy import POOR_PERCENT, even_cases, in_unit_of_accuracy, share_per_unit, worst_of
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.stored.design import Design
from nomograms.reading.files import read_file

FACTOR = 1.5
_CASES = 500
_READINGS = 60  # of each case
_TENTH = 0.1
_SHAPES = (
    "{a} + {b}",
    "{a} * {b}",
    "{a} / {b}",
    "{a} * {b} / ({a} + {b})",
    "sqrt({a}^2 + {b}^2)",
    "{a} * {b} + {a}",
    "{a} / (1 + {a} * {b})",
    "{a} * ln(1 + {b} / {a})",
    "{a} * {b} * {c}",
    "{a} * {b} + {c}",
    "({a} + {b}) / {c}",
    "{a} + {b} + {c}",
    "{a} / (1 + {b} / {c})",
    "{a} * {b} / ({c} * {d})",
    "{a} * {b} + {c} * {d}",
    "{a} * ({b} + {c}) / {d}",
)
_LAWS = ("{}", "{}", "{}", "sqrt({})", "({}^2)", "({}^0.7)", "ln(1 + {})", "(1 + {})")


class Outcome(NamedTuple):
    form: str
    worst_percent: float
    ratio: float  # of the stated worst error to the simulated one


def equation_for(seed: int) -> tuple[str, dict[str, str]]:
    random = Random(seed)
    shape = random.choice(_SHAPES)
    names = [name for name in "abcd" if f"{{{name}}}" in shape]
    ranges = {}
    for name in names:
        low = random.choice((1, 2, 5)) * 10.0 ** random.randint(-3, 1)
        high = low * random.choice((2, 5, 10, 10, 100, 100, 1e3, 1e4, 1e5, 1e6))
        ranges[name] = f"{low:g}..{high:g}"
    return "y = " + shape.format(**{name: random.choice(_LAWS).format(name) for name in names}), ranges


def looks_logarithmic(marked: Floats, feet: Floats) -> Flags:
    """For each interval between ticks, whether its neighbour suggests equal ratios rather than equal steps."""
    lengths_mm = norm(np.diff(feet, axis=0))
    by_steps, by_ratios = (np.abs(np.diff(np.log(lengths_mm / np.diff(each)))) for each in (marked, np.log(marked)))
    is_nearer = by_ratios < by_steps
    return np.append(is_nearer, is_nearer[-1])


def with_ends(axis: Axis, marked: Floats, feet: Floats, measured: Measured) -> tuple[Floats, Floats]:
    """The ticks, and the ends of the line where it runs on beyond them."""
    ends = np.array(axis.ends)
    is_bare = (ends * (-1, 1) > marked[[0, -1]] * (-1, 1)) & ~np.isclose(ends, marked[[0, -1]], atol=0)
    values = np.concatenate([marked, ends[is_bare]])
    order = np.argsort(values)
    return values[order], np.concatenate([feet, axis.place(ends, measured)[is_bare]])[order]


def misjudged(design: Design, measured: Measured, name: str, values: Floats, random: np.random.Generator) -> Floats:
    """By how much a reader misjudges these values, from the measured marks on either side of each."""
    variable = design.relation.variables[name]
    curves = measured.curves.get(f"curves of {name}")
    scales = [scale for key, scale in measured.scales.items() if key.partition(", ")[0] == name]
    marked = np.unique(curves.values) if curves else np.concatenate([scale.values for scale in scales])
    if not curves:
        axis = design.form.axes[name]
        marked, feet = with_ends(axis, marked, np.concatenate([scale.feet for scale in scales]), measured)
    after = np.searchsorted(marked, values).clip(1, len(marked) - 1)
    low, high = marked[after - 1], marked[after]
    eye = _TENTH * (random.random(len(values)) - 0.5)
    by_ratio = np.log(values / low) / np.log(high / low)
    if curves:
        return np.where(np.isfinite(by_ratio) & (low > 0), values * (high / low) ** eye - values, eye * (high - low))
    fraction = np.where(looks_logarithmic(marked, feet)[after - 1], by_ratio, (values - low) / (high - low))
    supposed = feet[after - 1] + (fraction + eye)[:, None] * (feet[after] - feet[after - 1])
    along = speeds(axis.law, variable, values)
    return dot(supposed - axis.place(values, measured), along) / dot(along, along)


def simulated_worst(design: Design, measured: Measured) -> float:
    relation = design.relation
    random = np.random.default_rng(0)
    cases = even_cases(relation, _CASES)
    repeated = {name: np.tile(values, _READINGS) for name, values in cases.items()}
    slips = {name: misjudged(design, measured, name, values, random) for name, values in repeated.items()}
    read = design.form.read(repeated, relation.result, measured, Hand(SETTING_ERROR_MM)).values + slips[relation.result]
    # A slip is a distance along the scale's tangent, so it counts by the slope of the equation at its case.
    slopes = relation.slopes(repeated)
    per_unit = {
        name: slopes[name] * share_per_unit(Spacing(variable, variable.is_relative), repeated[name])
        for name, variable in relation.variables.items()
    }
    read -= sum(slips[name] * per_unit[name] for name in relation.inputs) / per_unit[relation.result]
    errors = (read - repeated[relation.result]).reshape(_READINGS, -1)
    return worst_of(in_unit_of_accuracy(np.sqrt((errors**2).mean(axis=0)), relation, cases))


def outcome_of(equation: str, ranges: dict[str, str], path: Path) -> Outcome:
    """The file is measured only once, unless the best layout fails its check and `draw` has to go on to another."""
    request = sized(resolve(equation, ranges))
    while True:
        assert request.planned
        draw_sized(request, path, verify=False)
        inspection = inspect_contents(str(path), read_file(path))[0]
        if inspection.verification.ok:
            break
        print(f"     the next layout, as {inspection.verification.findings[0].message}")
        has_false_words = any(finding.level == "words" for finding in inspection.verification.findings)
        if has_false_words or not (following := request.with_next_plan()):
            raise VerificationError(inspection.verification)
        request = following
    design = request.planned.design
    accuracy = design.accuracy
    return Outcome(
        design.form.name, accuracy.worst_percent, accuracy.worst / simulated_worst(design, inspection.measured)
    )


def main(count: int = 200, first_seed: int = 0) -> None:
    warnings.simplefilter("ignore")
    outcomes = []
    refused = failed = 0
    with tempfile.TemporaryDirectory() as folder, np.errstate(all="ignore"):
        for seed in range(first_seed, first_seed + count):
            equation, ranges = equation_for(seed)
            start = time.process_time()
            try:
                outcome = outcome_of(equation, ranges, Path(folder) / "chart.pdf")
            except VerificationError as error:
                failed += 1
                verdict = f"FAILED: {error}"
            except InputError as error:
                refused += 1
                verdict = f"refused: {error}"
            else:
                outcomes.append(outcome)
                verdict = f"{outcome.form:10} worst {outcome.worst_percent:6.3g} %, {outcome.ratio:.2f} of simulated"
            typed = " ".join(f"{name}={ends}" for name, ends in ranges.items())
            print(f'{seed:4} {time.process_time() - start:4.1f} s {verdict}   "{equation}" {typed}', flush=True)
    ratios = [outcome.ratio for outcome in outcomes]
    print(f"of {count}: {refused} refused, {failed} failed their check")
    print(f"{sum(outcome.worst_percent <= POOR_PERCENT for outcome in outcomes)} are within {POOR_PERCENT:g} %")
    print(f"{sum(1 / FACTOR <= ratio <= FACTOR for ratio in ratios)} of {len(ratios)} are within a factor of {FACTOR}")
    print(f"stated over simulated runs from {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
