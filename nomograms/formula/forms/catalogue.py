"""The forms of chart for an equation. Adding one takes a module and a line in FORMS.

A form's `to_json` must have the key "form", with the name of its entry.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple, Protocol, cast

from nomograms.formula.forms.candidates import AUTO, EXACT, Brief, Offer, Prospect
from nomograms.formula.forms.form import Form
from nomograms.formula.problem.problem import MOST_INPUTS, MOST_VARIABLES
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.look import Look
from nomograms.inputs.settings import choose
from nomograms.language import say


class FormModule(Protocol):
    """The two functions of a form's module."""

    def candidates(self, brief: Brief) -> Iterator[Offer]:
        """The charts worth trying, and the searches that may give more."""

    def from_json(self, stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
        """The chart whose `to_json` gave this."""


class Entry(NamedTuple):
    name: str  # for `form=`, and in recipes
    title: Callable[[], str]  # in the language of the sheet
    module: str  # in this package; forms that one search finds share a module
    variable_counts: range
    spellings: tuple[str, ...] = ()
    groups: tuple[str, ...] = (AUTO, EXACT)  # the other values of `form=` under which it is tried

    def load(self) -> FormModule:
        return cast(FormModule, import_module(f"{__package__}.{self.module}"))


_ANY = range(2, 100)  # for a form that says itself why a number of variables does not suit it
POINTS = "points"  # is not ranked against the others; choose.py says when it is taken
_TWO = range(2, 3)
_THREE = range(3, 4)
_MORE = range(4, MOST_VARIABLES + 1)

FORMS = (
    Entry("adjacent", lambda: say("adjacent scales"), "adjacent.chart", _TWO),
    Entry("parallel", lambda: say("parallel scales"), "alignment.single", _THREE),
    Entry("n", lambda: say("N-chart"), "alignment.single", _THREE, ("n-chart", "z")),
    Entry("concurrent", lambda: say("concurrent scales"), "alignment.single", _THREE),
    Entry("curved", lambda: say("exact curved scale"), "alignment.single", _THREE, ("curve",)),
    Entry("fitted", lambda: say("fitted curved scales"), "alignment.single", _THREE, ("fit",), groups=(AUTO,)),
    Entry("network", lambda: say("network chart"), "network.chart", _THREE, ("contour",), groups=(AUTO,)),
    Entry("chain", lambda: say("chain of scales"), "alignment.compound", _MORE),
    Entry("grid", lambda: say("scales with a grid"), "alignment.compound", _MORE),
    Entry("rule", lambda: say("slide rule"), "rule.straight", _ANY, ("slide-rule",), groups=()),
    Entry("disc", lambda: say("circular slide rule"), "rule.disc", _ANY, ("disk",), groups=()),
    Entry(POINTS, lambda: say("points chart"), "points.chart", range(3, MOST_INPUTS + 2), groups=()),
)


def wanted_form(typed: str) -> str:
    """The name of the form or group that a value of `form=` stands for."""
    spelt = {spelling: entry.name for entry in FORMS for spelling in entry.spellings}
    return choose("form", spelt.get(typed.casefold(), typed), (AUTO, EXACT, *(entry.name for entry in FORMS)))


def form_title(name: str) -> str:
    return _entry(name).title()


def prospects(brief: Brief) -> list[Prospect]:
    """A search of every form that is wanted."""
    count = len(brief.relation.variables)
    by_module = {
        entry.module: entry
        for entry in FORMS
        if count in entry.variable_counts and brief.problem.form in (entry.name, *entry.groups)
    }
    return [Prospect(0.0, partial(entry.load().candidates, brief)) for entry in by_module.values()]


def form_from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    entry = _entry(stored["form"])
    if len(relation.variables) not in entry.variable_counts:
        raise ValueError("the form has another number of variables")
    return entry.load().from_json(stored, relation, look)


def _entry(name: str) -> Entry:
    return {entry.name: entry for entry in FORMS}[name]
