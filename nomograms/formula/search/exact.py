"""Finding an exact form from cases alone, so that it does not matter how the equation is arranged.

A sum, f(u) + g(v) + … = 0, is linear in the coefficients of its functions. So is α f(u) + β g(v) + γ = 0, with α, β
and γ functions of what is left, once f and g are chosen. The first gives parallel scales; the second two straight
scales and a third, straight or curved, or a grid of two variables. A form with one straight scale is linear too.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.laws import Basis, ScaleLaw, X, independent, products, upright
from nomograms.formula.syntax.expression import Values

Key = tuple[str, ...]  # the variable of a scale, or the two of a grid
Alignment = dict[Key, ScaleLaw]  # three laws whose points lie on a line wherever the equation holds
_EXACT = 2e-7  # of a scale's length
_TIE = 1e-9  # misfits under this are equally good


def find_sum(
    bases: Mapping[str, Basis], cases: Values, degrees: Sequence[int] = (0, 10, 22)
) -> dict[str, tuple[Basis, Floats]] | None:
    """Each variable's function, as a basis and its coefficients. All are monotone."""
    for degree in degrees:
        tried = {name: replace(basis, degree=degree) for name, basis in bases.items()}
        spans = [independent(basis.table(cases[name])) for name, basis in tried.items()]
        table = np.hstack([columns[:, 1:] for columns, _ in spans])
        if len(table) < 3 * table.shape[1]:
            return None
        _, sizes, directions = np.linalg.svd(np.linalg.qr(table, mode="r"))
        if sizes[-1] > (_EXACT if degree else 1e-10):
            continue
        ends = np.cumsum([columns.shape[1] - 1 for columns, _ in spans])
        parts = zip(tried.items(), spans, np.split(directions[-1], ends[:-1]), strict=True)
        functions = {name: (basis, making[:, 1:] @ part) for (name, basis), (_, making), part in parts}
        if all(is_monotone(basis.table(samples_of(basis)) @ own) for basis, own in functions.values()):
            return functions
    return None


def samples_of(basis: Basis, count: int = 200) -> Floats:
    return floats((np.geomspace if basis.in_log else np.linspace)(basis.low, basis.high, count))


def is_monotone(heights: Floats) -> bool:
    rises = np.diff(heights) * np.sign(heights[-1] - heights[0])
    return bool(rises.sum() > 0 and rises.min() > -1e-9 * rises.sum())


def parallel(functions: Mapping[str, tuple[Basis, Floats]]) -> Alignment:
    """The first scale at x = 0, the second at 1 and the third midway."""
    places = zip(functions.items(), (0, 1, 0.5), (1, 1, -0.5), strict=True)
    return {(name,): upright(basis, x, factor * own / _size(functions)) for (name, (basis, own)), x, factor in places}


def _size(functions: Mapping[str, tuple[Basis, Floats]]) -> float:
    return max(float(np.ptp(basis.table(samples_of(basis, 2)) @ own)) for basis, own in functions.values())


def as_product(functions: Mapping[str, tuple[Basis, Floats]]) -> Alignment:
    """The same sum as exp f · exp g · exp h = 1, which is an N-chart."""
    laws: dict[tuple[str, ...], ScaleLaw] = {}
    for index, (name, (basis, own)) in enumerate(functions.items()):
        values, rich = samples_of(basis), replace(basis, degree=16)
        factor, one = np.exp(2.5 / _size(functions) * basis.table(values) @ own), np.ones(len(values))
        points = [(0 * one, factor, one), (one, -1 / factor, one), (one, 0 * one, 1 + factor)][index]
        columns, making = independent(rich.table(values))
        laws[name,] = ScaleLaw((rich,), making @ columns.T @ np.column_stack(points))
    return laws


def find_two_straight(bases: Mapping[str, Basis], cases: Values, liked: Collection[str] = ()) -> Iterator[Alignment]:
    """For three variables or four, the likeliest first, and of those the ones with `liked` scales as the two."""
    trials = []
    for first, second in combinations(bases, 2):
        rest = tuple(name for name in bases if name not in (first, second))
        trials += [(misfit, first, f, second, g, rest) for misfit, f, g in _screened(bases, cases, first, second, rest)]
    # A product holds for the squares and the roots of its factors too, which crowd one end of each scale.
    trials.sort(key=lambda trial: (max(trial[0], _TIE), trial[2] + trial[4], sum(name in liked for name in trial[5])))
    for misfit, first, f, second, g, rest in trials[:5]:
        heights = [
            _unit_height(replace(bases[name], terms=(bases[name].terms[term],)))
            for name, term in ((first, f), (second, g))
        ]
        straight: Alignment = {
            (name,): upright(basis, x, own)
            for name, (basis, own), x in zip((first, second), heights, (0, 1), strict=True)
        }
        f_values, g_values = (law(cases[name])[:, 1] for (name,), law in straight.items())
        if misfit < 1e-3 and (
            third := _third([bases[name] for name in rest], [cases[name] for name in rest], f_values, g_values)
        ):
            yield {**straight, rest: third}


def _unit_height(basis: Basis) -> tuple[Basis, Floats]:
    start, end = basis.table(samples_of(basis, 2))[:, 1]
    return basis, floats([-start, 1]) / (end - start)


def _screened(
    bases: Mapping[str, Basis], cases: Values, first: str, second: str, rest: Key
) -> Iterator[tuple[float, int, int]]:
    """For each pair of terms, how far multiples of the one are from being multiples of the other."""
    every = slice(None, None, max(1, len(cases[first]) // (300 * len(rest))))
    plain = [
        replace(bases[name], degree=8 if len(rest) == 1 else 5, terms=bases[name].terms[: 4 * (len(rest) == 1)])
        for name in rest
    ]
    common = independent(products(plain, [cases[name][every] for name in rest]), 1e-5)[0]
    spans = []
    for name in (first, second):
        usable = [k for k, column in enumerate(bases[name].table(samples_of(bases[name])).T[1:]) if is_monotone(column)]
        heights = bases[name].table(cases[name][every]).T[1:][usable]
        multiples = (heights - heights.mean(axis=1, keepdims=True))[:, :, None] * common
        spans.append((usable, np.linalg.qr(multiples - common @ (common.T @ multiples))[0]))
    (own, firsts), (other, seconds) = spans
    cosines = np.linalg.svd(firsts.transpose(0, 2, 1)[:, None] @ seconds[None], compute_uv=False)
    misfits = np.exp(np.log(np.maximum(1 - cosines[..., :3] ** 2, 1e-14)).mean(axis=-1))
    for (i, f), (j, g) in product(enumerate(own), enumerate(other)):
        yield float(misfits[i, j]), f, g


def _third(bases: Sequence[Basis], values: Sequence[Floats], f: Floats, g: Floats) -> ScaleLaw | None:
    """The law (β, −γ, α + β). Its common factor is fixed by making α, β or their sum or difference 1."""
    stages = [(0, 6), (0, 14), (12, 14), (28, 4)] if len(bases) == 1 else [(0, 3), (0, 6), (8, 0), (13, 0)]
    for degree, term_count in stages:
        tried = tuple(replace(basis, degree=degree, terms=basis.terms[:term_count]) for basis in bases)
        columns, making = independent(products(tried, values))
        if len(f) < 3 * columns.shape[1]:
            break
        # α = fixed[0] + free[0] t and β = fixed[1] + free[1] t, where t and γ are sought.
        for fixed, free in (((1, 0), (0, 1)), ((0, 1), (1, 0)), ((1, 0), (-1, 1)), ((1, 0), (1, 1)))[: 4 // len(bases)]:
            table = np.hstack([(free[0] * f + free[1] * g)[:, None] * columns, columns])
            t, gamma = np.split(np.linalg.lstsq(table, -(fixed[0] * f + fixed[1] * g))[0], 2)
            alpha, beta = (fixed[k] + free[k] * columns @ t for k in (0, 1))
            if (np.abs(alpha * f + beta * g + columns @ gamma) / np.hypot(alpha, beta)).max() < (
                5 * _EXACT if degree else 1e-9
            ):
                one = np.eye(len(making))[0]
                alpha, beta = (fixed[k] * one + free[k] * making @ t for k in (0, 1))
                return ScaleLaw(tried, np.column_stack([beta, -making @ gamma, alpha + beta])).pruned()
    return None


def find_one_straight(bases: Mapping[str, Basis], cases: Values) -> Iterator[Alignment]:
    """h(w) (g₁(u) + g₂(v)) = f₁(u) + f₂(v): the slope of a line from one curve to another."""
    for name, basis in bases.items():
        others = {other: each for other, each in bases.items() if other != name}
        (first, first_making), (second, second_making) = (
            independent(each.table(cases[other])) for other, each in others.items()
        )
        both, count = np.hstack([first, second[:, 1:]]), first.shape[1]
        for term in (term for term in basis.terms if is_monotone(term({X: samples_of(basis)}))):
            own, height = _unit_height(replace(basis, terms=(term,)))
            table = np.hstack([(own.table(cases[name]) @ height)[:, None] * both, -both])
            _, sizes, directions = np.linalg.svd(np.linalg.qr(table, mode="r"))
            if len(table) > 3 * table.shape[1] and sizes[-1] < 1e-11:
                g_and_f = directions[-1].reshape(2, -1).T
                curves = (first_making @ g_and_f[:count], -second_making[:, 1:] @ g_and_f[count:])
                laws: Alignment = {
                    (other,): ScaleLaw((each,), np.column_stack([curve, np.eye(len(each))[0]])).pruned()
                    for (other, each), curve in zip(others.items(), curves, strict=True)
                }
                yield {**laws, (name,): ScaleLaw((own,), np.column_stack([(1, 0), height, (0, 0)]))}
