"""The moves on an alignment chart, in words."""

from collections.abc import Mapping
from dataclasses import dataclass

from nomograms.formula.forms.alignment.layout import AlignmentLayout, Leg
from nomograms.formula.forms.form import stated
from nomograms.formula.forms.network.words import from_fed_scale, to_fed_scale
from nomograms.formula.problem.variables import Variable
from nomograms.language import say


@dataclass(frozen=True)
class Narrator:
    layout: AlignmentLayout
    unknown: str
    values: Mapping[str, float] | None = None  # of one case; without them the words are general

    def describe(self, leg: Leg) -> str:
        source, *others = leg.sources
        if others:
            first, second = map(self._place, leg.sources)
            start = say("Lay the straightedge through {first} and {second}.", first=first, second=second)
        elif source in self.layout.nets:
            start = to_fed_scale(*map(self._said, self.layout.nets[source].mesh.variables))
        elif leg.goal in self.layout.nets:
            start = from_fed_scale(self._place(source))
        else:
            return self._transfer(leg.goal)
        return f"{start} {self._arrival(leg.goal)}"

    def _said(self, variable: Variable) -> str:
        return variable.name if self.values is None else stated(variable, self.values[variable.name])

    def _place(self, key: str) -> str:
        if key in self.layout.nets:
            first, second = map(self._said, self.layout.nets[key].mesh.variables)
            return say("the crossing of {first} and {second}", first=first, second=second)
        variable = self.layout.axes[key].variable
        if key in self.layout.turning_lines:
            return say("the point on {pivot}", pivot=variable.name)
        return self._said(variable)

    def _transfer(self, goal: str) -> str:
        name = self.layout.axes[goal].variable.name
        if any(each.has_ladder and goal in (each.first, each.second) for each in self.layout.transfers):
            return say("Follow the ladder to the same value on the other scale of {name}.", name=name)
        return say("Find the same value on the other scale of {name}.", name=name)

    def _arrival(self, goal: str) -> str:
        if goal in self.layout.turning_lines:
            return say("Mark the point on {pivot}.", pivot=self.layout.axes[goal].variable.name)
        if goal in self.layout.nets:
            known, sought = self.layout.nets[goal].mesh.variables
            if known.name == self.unknown:
                known, sought = sought, known
            return say("On the line for {known}, read {result}.", known=self._said(known), result=self._said(sought))
        return say("Read {result}.", result=self._place(goal))
