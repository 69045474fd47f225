"""Taking a term from a model by varying one variable while the others stay as they are."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.forms.points.curves import curve_of
from nomograms.formula.forms.points.interactions import Grouping
from nomograms.formula.forms.points.links import Link
from nomograms.formula.forms.points.predictor import Predictor
from nomograms.formula.forms.points.terms import Term
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Values

Case = Mapping[str, float]

_PROBE_SHARES = np.linspace(0, 1, 7)
_QUIET = 0.01  # of the tolerance: noise that does no harm


class Sampler(NamedTuple):
    """Its terms are in units of the score, and all are zero at the anchor."""

    predictor: Predictor
    link: Link
    anchor: Case
    cases: Values  # others from which a variable may be varied
    tolerance: float

    def score_at(self, case: Case) -> float:
        return float(self._scores(case, {})[0])

    def terms_of(self, grouping: Grouping) -> Iterator[Term]:
        variables = self.predictor.relation.variables
        levels = [dict.fromkeys(variables[name].levels.values()) for name in grouping.conditions]
        for combination in product(*levels):
            given = dict(zip(grouping.conditions, combination, strict=True))
            absorbed = {name: given[name] for name in grouping.absorbs}
            own_effect = self.score_at({**self.anchor, **absorbed}) - self.score_at(self.anchor) if absorbed else 0.0
            yield self._term(variables[grouping.name], given, own_effect)

    def _term(self, variable: Variable, given: Case, at_anchor: float) -> Term:
        base = {**self._quiet_case(variable, given), **given, variable.name: self.anchor[variable.name]}
        offset = at_anchor - self.score_at(base)
        curve = curve_of(lambda values: self._scores(base, {variable.name: values}) + offset, variable, self.tolerance)
        return Term(variable, given, curve)

    def _scores(self, case: Case, varied: Values) -> Floats:
        count = max(map(len, varied.values()), default=1)
        inputs = {name: np.full(count, value) for name, value in case.items()}
        return self.link.score(self.predictor.formula({**inputs, **varied}))

    def _quiet_case(self, variable: Variable, given: Case) -> Case:
        """The anchor, or another case if from there the variable would push a probability too near to 0 or 1."""
        probes = variable.nearest_drawn(variable.at(_PROBE_SHARES))
        options = {name: np.append(self.anchor[name], values) for name, values in self.cases.items()}
        inputs = {name: np.repeat(values, len(probes)) for name, values in options.items()}
        count = len(inputs[variable.name])
        inputs |= {name: np.full(count, level) for name, level in given.items()}
        inputs[variable.name] = np.resize(probes, count)
        noise = self.link.noise(self.predictor.formula(inputs)).reshape(-1, len(probes)).max(axis=1)
        best = np.nan_to_num(noise, nan=np.inf).clip(_QUIET * self.tolerance).argmin()
        return {name: float(values[best]) for name, values in options.items()}
