"""The root finding and linear algebra under the searches, on problems whose answers are built in."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms.formula.problem.roots import all_roots
from nomograms.formula.scales.laws import independent
from nomograms.formula.search.linear import has_no_null_vector

NODES = np.linspace(-10, 10, 81)
SEEDS = st.integers(0, 1000)
# Roots lie on nodes or between them, and never two between the same nodes.
ROOTS = st.lists(st.integers(-9, 9), min_size=4, max_size=4, unique=True)


@given(st.lists(ROOTS, min_size=1, max_size=5), st.sampled_from([0, 0.1, 0.37]))
def test_the_lowest_roots_of_each_polynomial_are_found(whole_roots, shift):
    roots = np.array(whole_roots) + shift

    def polynomials(x, case):
        return np.prod(x[..., None] - roots[case], axis=-1)

    assert all_roots(polynomials, NODES, len(roots), most=3) == pytest.approx(np.sort(roots)[:, :3], abs=1e-9)


def test_a_pole_is_not_a_root():
    found = all_roots(lambda x, case: (x - 2.1) / (x + 3.1), NODES, 1, most=2)
    assert found[0] == pytest.approx([2.1, np.nan], nan_ok=True)


@given(SEEDS, st.integers(2, 8))
def test_nearly_alike_columns_are_made_orthonormal_and_a_repeated_one_is_dropped(seed, count):
    powers = np.vander(np.random.default_rng(seed).uniform(0, 1, 100), count, increasing=True)
    table = np.column_stack([powers, powers.sum(axis=1)])
    columns, mixture = independent(table)
    assert columns.T @ columns == pytest.approx(np.eye(count), abs=1e-12)
    assert table @ mixture == pytest.approx(columns, abs=1e-9)


@given(SEEDS, st.sampled_from([0, 1e-9, 1e-6, 1e-4, 0.1]))
def test_the_quick_test_rules_out_no_table_that_an_exact_form_may_have(seed, least_singular_value):
    random = np.random.default_rng(seed)
    left, _ = np.linalg.qr(random.normal(size=(60, 6)))
    right, _ = np.linalg.qr(random.normal(size=(6, 6)))
    table = left * [3, 2, 1, 1, 0.5, least_singular_value] @ right
    assert has_no_null_vector(table.T @ table) == (least_singular_value > 1e-6)
