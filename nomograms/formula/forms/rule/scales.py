"""The scales of a kit, as its recipe holds them."""

from collections.abc import Mapping, Sequence
from typing import Any

from msgspec import Struct

from nomograms.formula.forms.rule.addends import FEWEST_VARIABLES, MOST_VARIABLES
from nomograms.formula.forms.rule.bands import Placing
from nomograms.formula.forms.rule.look import BandLook
from nomograms.formula.forms.rule.settings import Roles
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.axes import Axis
from nomograms.recipe.records import from_record, to_record


class Scales(Struct, frozen=True, eq=False):
    """The scales of a kit, whatever its shape. Positions count along the rule, or clockwise round the disc."""

    roles: Roles
    by_name: Mapping[str, Axis]
    placings: Mapping[str, Sequence[Placing]]  # of each variable's bands
    index_mm: float  # its position, if there is one
    look: BandLook

    def to_json(self) -> dict[str, Any]:
        return {
            "inputs": self.roles.inputs,
            "axes": {name: axis.to_json() for name, axis in self.by_name.items()},
            "placings": to_record(self.placings),
            "index_mm": self.index_mm,
            "band_look": to_record(self.look),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], relation: Relation) -> "Scales":
        variables = relation.variables
        if sorted(stored["inputs"]) != sorted(relation.inputs):
            raise ValueError("other inputs")
        if not FEWEST_VARIABLES <= len(variables) <= MOST_VARIABLES:
            raise ValueError("the form has another number of variables")
        axes = {name: Axis.from_json(name, stored["axes"][name], variables) for name in variables}
        if any(axis.variable.name != name or axis.stretches != [axis.ends] for name, axis in axes.items()):
            raise ValueError("an axis is not that of its variable")
        placings = {name: [from_record(Placing, each) for each in stored["placings"][name]] for name in variables}
        roles = Roles.in_order(stored["inputs"], relation.result)
        return cls(roles, axes, placings, float(stored["index_mm"]), from_record(BandLook, stored["band_look"]))
