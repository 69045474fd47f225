"""The moves on an alignment chart, in words."""

from collections.abc import Mapping
from typing import NamedTuple

from nomograms.formula.forms.alignment.layout import AlignmentLayout, Leg
from nomograms.formula.forms.form import stated
from nomograms.formula.forms.network.words import from_fed_scale_to_curves, from_fed_scale_to_foot, to_fed_scale
from nomograms.formula.problem.variables import Variable
from nomograms.language import say


def turning_line_name(layout: AlignmentLayout, key: str) -> str:
    return say("turning line {numeral}", numeral=layout.numeral_of(key))


class Narrator(NamedTuple):
    layout: AlignmentLayout
    values: Mapping[str, float] | None = None  # of one case; without them the words are general
    wording: Mapping[str, str] | None = None  # what to say for each variable, in place of its name

    def describe(self, leg: Leg) -> str:
        source, *others = leg.sources
        if others:
            first, second = map(self._place, leg.sources)
            start = say("Lay the straightedge through {first} and {second}.", first=first, second=second)
        elif source in self.layout.nets:
            start = to_fed_scale(*map(self._said, self.layout.nets[source].mesh.variables))
        elif leg.goal in self.layout.nets:
            return self._into_network(leg)
        else:
            return self._transfer(leg.goal)
        return f"{start} {self._arrival(leg)}"

    def in_short(self, leg: Leg) -> str:
        """A move of the straightedge between plain scales and turning lines in few words, and any other in full."""
        if len(leg.sources) < 2 or self.layout.nets.keys() & {*leg.sources, leg.goal}:
            return self.describe(leg)
        first, second, goal = map(self.layout.numeral_of, (*leg.sources, leg.goal))
        end = say("Mark {pivot}.", pivot=goal) if leg.goal in self.layout.turning_lines else self._arrival(leg)
        return f"{say('Join {first} and {second}.', first=first, second=second)} {end}"

    def _said(self, variable: Variable) -> str:
        if self.wording:
            return self.wording[variable.name]
        return variable.shown if self.values is None else stated(variable, self.values[variable.name])

    def _place(self, key: str) -> str:
        if key in self.layout.nets:
            first, second = map(self._said, self.layout.nets[key].mesh.variables)
            return say("the crossing of {first} and {second}", first=first, second=second)
        variable = self.layout.axes[key].variable
        if key in self.layout.turning_lines:
            return say("the mark on {numeral}", numeral=self.layout.numeral_of(key))
        return self._said(variable)

    def _into_network(self, leg: Leg) -> str:
        foot, curved = self.layout.nets[leg.goal].mesh.variables
        describe = from_fed_scale_to_foot if leg.sought == foot.name else from_fed_scale_to_curves
        return describe(self._said(foot), self._place(leg.sources[0]), self._said(curved))

    def _transfer(self, goal: str) -> str:
        name = self.layout.axes[goal].variable.shown
        if any(each.has_ladder and goal in (each.first, each.second) for each in self.layout.transfers):
            return say("Follow the ladder to the same value on the other scale of {name}.", name=name)
        return say("Find the same value on the other scale of {name}.", name=name)

    def _arrival(self, leg: Leg) -> str:
        goal = leg.goal
        if goal in self.layout.turning_lines:
            return say("Mark {pivot}.", pivot=turning_line_name(self.layout, goal))
        if goal in self.layout.nets:
            known, sought = self.layout.nets[goal].mesh.variables
            if known.name == leg.sought:
                known, sought = sought, known
            return say("On the line for {known}, read {result}.", known=self._said(known), result=self._said(sought))
        return say("Read {result}.", result=self._place(goal))
