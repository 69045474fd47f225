"""The equation that three straight scales of known laws solve.

Three points lie on a line when the determinant of their coordinates is zero. On a straight scale each coordinate is
linear in one term, such as ln(U), so the determinant is a sum of eight products of the three terms. We drop products
and round factors for as long as the straightedge does not notice.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from msgspec import Struct

from nomograms.audit.equations.alignment import (
    FLATTEST_SINE,
    SHORTEST_EDGE_MM,
    EquationParser,
    errors_mm,
    middle_first,
    readings_for,
)
from nomograms.audit.listing import Entry, named, numbered
from nomograms.audit.result import FoundEquation
from nomograms.audit.rows.carriers import Line
from nomograms.audit.scales.fit import Fit
from nomograms.audit.scales.laws import LOGARITHMIC, PROJECTIVE, RECIPROCAL
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.claims.hand import spread
from nomograms.drawing.geometry.plane import Flags, Floats, cross, floats, intersection, norm, segments, span, unit
from nomograms.errors import InputError

_UNNOTICED_MM = 0.012
_CASES = 400
# The eight products: for each, whether it holds the first term, the second and the result's. The last four hold that.
_PRODUCTS = np.array([(first, second, result) for result, first, second in product((0, 1), repeat=3)], dtype=bool)
_VARIABLE = re.compile(r"([^\W\d_]\w*)(?:$|\s*[(\[/,]|\s+in\b)")


def recovered_equation(
    entries: Sequence[Entry], numbers: Mapping[str, int], parse: EquationParser, tolerance_mm: float
) -> FoundEquation | None:
    """For the three scales that `numbers` name, or for the only three. It is stated only if it passes its own check."""
    chosen = _chosen(entries, numbers)
    if not chosen:
        return None
    scales = {name: entry.scale for name, entry in chosen.items()}
    result, *given = middle_first(scales)
    terms = [_Term.of(name, scales[name]) for name in (*sorted(given, key=list(scales).index), result)]
    text = _equation_text(terms)
    if text is None:
        return None
    own_numbers = {name: entry.number for name, entry in chosen.items()}
    try:
        taken = readings_for(parse(text, list(chosen)), entries, own_numbers, tolerance_mm)
    except InputError:  # a variable is called like a function
        return None
    if not taken or not errors_mm(taken[0]).max() <= taken[0].limit_mm:
        return None
    return FoundEquation(text, own_numbers, float(errors_mm(taken[0]).max()))


def _chosen(entries: Sequence[Entry], numbers: Mapping[str, int]) -> dict[str, Entry]:
    chosen = {name: numbered(number, entries) for name, number in numbers.items()}
    if len(chosen) != 3:
        measured = [entry for entry in entries if entry.is_measured]
        if len(measured) > 3:  # a sheet may also carry check bars and a key
            measured = [entry for entry in measured if _variable(entry, entries) != f"x{entry.number}"]
        given = {entry.number: name for name, entry in chosen.items()}
        chosen = {given.get(entry.number) or _variable(entry, entries): entry for entry in measured}
    is_suited = len({entry.number for entry in chosen.values()}) == 3 and len({e.page for e in chosen.values()}) == 1
    return chosen if is_suited and all(map(_has_formula, chosen.values())) else {}


def _has_formula(entry: Entry) -> bool:
    scale = entry.graduation.scale
    return bool(scale and scale.fit and scale.fit.law.expression and isinstance(scale.row.carrier, Line))


def _variable(entry: Entry, entries: Sequence[Entry]) -> str:
    """A name by which a formula would find this scale: its title without the unit, or else x and its number."""
    found = _VARIABLE.match(entry.title.text or "")
    return found[1] if found and named(found[1], entries)[0] is entry else f"x{entry.number}"


class _Term(Struct, frozen=True):
    """A scale's variable under its law. A reciprocal or projective scale is linear in the variable itself."""

    name: str
    scale: MeasuredScale
    fit: Fit

    @classmethod
    def of(cls, name: str, scale: MeasuredScale) -> "_Term":
        """With the law's parameter, if it has one, rounded to as few figures as the ticks allow."""
        assert scale.fit
        family = scale.fit.law.family
        values, stations_mm = scale.values[scale.is_sound], scale.row.stations_mm[scale.is_sound]
        for figures in range(1, 7):
            fit = family and Fit.of(family.law(_rounded(scale.fit.law.parameter, figures)), values, stations_mm)
            if fit and np.abs(fit.off_mm(values, stations_mm)).max() < scale.limit.limit_mm / 2:
                return cls(name, scale, fit)
        return cls(name, scale, scale.fit)

    @property
    def is_projective(self) -> bool:
        return self.fit.law == RECIPROCAL or self.fit.law.family == PROJECTIVE

    @property
    def text(self) -> str:
        return self.name if self.is_projective else (self.fit.law.expression or "").format(x=self.name)

    def at(self, stations_mm: Floats) -> Floats:
        terms = (stations_mm - self.fit.shift_mm) / self.fit.factor
        return 1 / terms + self.fit.law.parameter if self.is_projective else terms

    def stations_mm(self, terms: Floats) -> Floats:
        return self.fit.stations_mm(terms) if self.is_projective else self.fit.shift_mm + self.fit.factor * terms


class _Alignments(Struct, frozen=True):
    """Positions of the straightedge: the three terms at each, and where it crosses the result's scale."""

    terms: Floats
    result: _Term
    stations_mm: Floats

    def error_mm(self, factors: Floats) -> float:
        others = np.where(_PRODUCTS[:4, :2], self.terms[:, None, :2], 1).prod(axis=2)
        solved = -(others @ factors[:4]) / (others @ factors[4:])
        return float(np.nan_to_num(np.abs(self.result.stations_mm(solved) - self.stations_mm), nan=np.inf).max())

    def completed(self, factors: Floats, is_free: Flags) -> Floats:
        """With the free factors chosen by least squares."""
        table = np.where(_PRODUCTS, self.terms[:, None], 1).prod(axis=2)
        sizes = np.abs(table).max(axis=0)
        best = factors.copy()
        fixed = table[:, ~is_free] @ factors[~is_free]
        best[is_free] = np.linalg.lstsq((table / sizes)[:, is_free], -fixed)[0] / sizes[is_free]
        return best


def _alignments(terms: Sequence[_Term]) -> _Alignments | None:
    rows = [term.scale.row for term in terms]
    stations_mm = spread(_CASES, *[(row.stations_mm[0], row.stations_mm[-1]) for row in rows[:2]])
    edges = segments(*(row.carrier.point_at(own_mm) for row, own_mm in zip(rows, stations_mm, strict=False)))
    line = rows[2].carrier.point_at(rows[2].stations_mm[[0, -1]])
    crossings_mm = rows[2].stations_of(intersection(edges, line))
    usable = (crossings_mm > rows[2].stations_mm[0]) & (crossings_mm < rows[2].stations_mm[-1])
    usable &= np.abs(cross(unit(span(edges)), unit(span(line)))) > FLATTEST_SINE
    usable &= norm(span(edges)) > SHORTEST_EDGE_MM
    if usable.mean() < 0.1:
        return None
    table = np.column_stack([term.at(own) for term, own in zip(terms, [*stations_mm, crossings_mm], strict=True)])
    return _Alignments(table[usable], terms[2], crossings_mm[usable])


def _equation_text(terms: Sequence[_Term]) -> str | None:
    alignments = _alignments(terms)
    if not alignments or not np.isfinite(alignments.terms).all():
        return None
    limit_mm = _UNNOTICED_MM + sum(term.scale.limit.rounding_mm for term in terms)
    # One product with the result in it gets the factor 1. The choice that needs fewest others is the plainest.
    trials = [_pruned(alignments, lead, limit_mm) for lead in range(4, 8)]
    factors, is_free = min(trials, key=lambda trial: (alignments.error_mm(trial[0]) > limit_mm, trial[1].sum()))
    is_product = all(term.fit.law == LOGARITHMIC for term in terms) and not factors[[3, 5, 6, 7]].any()
    for index in np.flatnonzero(is_free)[::-1].tolist():
        is_free[index] = False
        for figures in range(1, 8):
            trial = factors.copy()
            trial[index] = _rounded(factors[index], figures)
            if is_product and index == 0:
                trial[index] = -np.log(_rounded(np.exp(-factors[index]), figures))
            trial = alignments.completed(trial, is_free)
            if alignments.error_mm(trial) <= limit_mm:
                factors = trial
                break
    if not _PRODUCTS[factors != 0].any(axis=0).all():
        return None  # a variable has dropped out, as when the other two are graduations of one line
    if is_product:
        return f"{terms[2].name} = {_product_of_powers(np.exp(-factors[0]), -factors[[2, 1]], terms)}"
    above, below = _sum(-factors[:4], terms), _sum(factors[4:], terms)
    if below == "1":
        return f"{terms[2].text} = {above}"
    above = f"({above})" if np.count_nonzero(factors[:4]) > 1 else above
    return (
        f"{terms[2].text} = {above} / {below if re.fullmatch(r'[^ *]+', below) and '/' not in below else f'({below})'}"
    )


def _pruned(alignments: _Alignments, lead: int, limit_mm: float) -> tuple[Floats, Flags]:
    """The factors, with all products dropped that can be, and which of them are neither 0 nor the leading 1."""
    is_free = np.arange(8) != lead
    only_lead = floats(~is_free)
    for index in np.argsort(-_PRODUCTS.sum(axis=1), kind="stable"):
        fewer = is_free & (np.arange(8) != index)
        if alignments.error_mm(alignments.completed(only_lead, fewer)) <= limit_mm:
            is_free = fewer
    return alignments.completed(only_lead, is_free), is_free


def _sum(factors: Floats, terms: Sequence[_Term]) -> str:
    parts = []
    for index in sorted((3, 2, 1, 0), key=lambda index: factors[index] < 0):
        if factors[index]:
            texts = [term.text for term, is_in in zip(terms[:2], _PRODUCTS[index], strict=False) if is_in]
            size = f"{abs(factors[index]):.7g}"
            parts.append(
                ("- " if factors[index] < 0 else "+ ") + "*".join(texts if size == "1" and texts else [size, *texts])
            )
    return re.sub(r"^\+ |(?<=^-) ", "", " ".join(parts)) or "0"


def _product_of_powers(factor: float, powers: Floats, terms: Sequence[_Term]) -> str:
    above = [] if f"{factor:.7g}" == "1" else [f"{factor:.7g}"]
    below: list[str] = []
    for power, term in zip(powers, terms, strict=False):
        (above if power > 0 else below).append(term.name if abs(power) == 1 else f"{term.name}^{abs(power):.7g}")
    return " / ".join([" * ".join(above) or "1", *below])


def _rounded(number: float, figures: int) -> float:
    return float(f"{number:.{figures}g}")
