"""The fit's analytic derivatives."""

import numpy as np
import pytest

from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.search.fitting.model import Arrangement, Model
from nomograms.formula.search.fitting.residuals import Objective, outer_ends

DEGREE = 4
STEP_MM = 1e-4


def bent_scales():
    """Nearly parallel scales. The outer ones overhang the box, so that every kind of residual is at work."""
    coefficients = np.random.default_rng(0).normal(0, 1, (3, DEGREE + 1, 2))
    coefficients[:, 0] += [(0, 95), (150, 95), (40, 95)]
    coefficients[:, 1, 1] += [115, 115, 80]
    return coefficients


@pytest.mark.parametrize("names", ["uvw", "wuv", "vwu"])
@pytest.mark.parametrize(
    ("case_count", "settings"),
    [(100, {"is_rough": True}), (200, {}), (200, {"extra_power": 3, "typical_mm": 40.0, "case_weights": 0.7})],
    ids=["rough", "least squares", "higher power"],
)
def test_the_jacobian_agrees_with_central_differences(names, case_count, settings):
    variables = {"u": Variable("u", 1, 2), "v": Variable("v", 1, 5), "w": Variable("w", 1, 32)}
    relation = Relation.of_formula(variables, "w", lambda values: values["u"] ** values["v"])
    model = Model.of(relation, Arrangement(tuple(names), {"w"}), DEGREE, relation.cases(case_count))
    coefficients = bent_scales()
    objective = Objective(model, 0.5, outer_ends(model.outlines_mm(coefficients)), **settings)

    steps = STEP_MM * np.eye(coefficients.size).reshape(-1, *coefficients.shape)
    rises = [objective(coefficients + step).values - objective(coefficients - step).values for step in steps]
    differences = np.column_stack(rises) / (2 * STEP_MM)

    # Row by row, as the layout's residuals are far smaller than the errors.
    row_sizes = np.abs(differences).max(axis=1, keepdims=True)
    assert (np.abs(objective(coefficients).jacobian() - differences) <= 1e-5 * row_sizes + 1e-11).all()
