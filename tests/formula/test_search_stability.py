"""The search gives the same laws whichever BLAS kernels do its arithmetic, and rounding them harms nothing."""

import os
import platform
import subprocess
import sys

import numpy as np
import pytest
from measuring import ROOT

from nomograms.formula.scales.rounding import rounded_law

# The first has terms that rounding may leave in, and the second has hidden ones. Both have mirror images that tie.
PRINT_LAWS = """
import numpy as np
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.rounding import rounded_law
from nomograms.formula.search.exact import samples_of
from nomograms.formula.search.three_scales import block_of, parallel_scales
from nomograms.formula.search.projection_cost import Placing
from nomograms.formula.syntax.parser import parse_equation

np.seterr(all="ignore")
for equation, low, high in [("w = 0.007184 u^0.425 v^0.725", 15, 200), ("w = (u + v) / (1 + u v)", 0, 0.9)]:
    variables = {"u": Variable("u", low, high), "v": Variable("v", low, high), "w": Variable("w")}
    relation = derive_ranges(Relation.of_sides(variables, "w", *parse_equation(equation, variables)))
    for law in parallel_scales(block_of(relation), Placing(np.array([160.0, 200.0]))).values():
        (basis,) = law.bases
        print(basis.to_json(), rounded_law(basis.table(samples_of(basis)), law.coefficients).tolist())
"""


def laws_under(core_type):
    environment = {**os.environ, "OPENBLAS_CORETYPE": core_type}
    command = [sys.executable, "-c", PRINT_LAWS]
    return subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True, check=True).stdout


@pytest.mark.skipif(platform.machine().lower() not in ("x86_64", "amd64"), reason="these kernels are for x86")
def test_exact_laws_are_the_same_under_other_blas_kernels():
    laws = laws_under("Nehalem")
    assert len(laws.splitlines()) == 6
    assert laws_under("Sandybridge") == laws


def test_a_slanting_straight_scale_stays_straight_when_its_law_is_rounded():
    table = np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, 33), 16)
    stations_mm = 100 / np.arange(1, 18) ** 3
    coefficients = np.column_stack([0.6 * stations_mm, 0.8 * stations_mm, np.eye(17)[0]])
    rounded = rounded_law(table, coefficients)
    x_mm, y_mm, _ = (table @ rounded).T
    assert not np.array_equal(rounded, coefficients)
    assert np.ptp(0.8 * x_mm - 0.6 * y_mm) < 1e-6
