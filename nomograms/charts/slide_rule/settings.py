"""The settings of the general slide rule, and the scales that they ask for."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

from msgspec import Struct

from nomograms.charts.common import ANGLES
from nomograms.charts.slide_rule.defined import Definition
from nomograms.charts.slide_rule.notation import MOST_SCALES, RIETZ, Arrangement, read_arrangement
from nomograms.charts.slide_rule.scales import ScaleKind, standard_kinds
from nomograms.claims.angle_unit import AngleUnit
from nomograms.errors import InputError
from nomograms.inputs.quantities import parse_length
from nomograms.inputs.settings import Setting, one_of, within

NAME = "slide-rule"
SHORTEST_MM, LONGEST_MM = 100.0, 1000.0
_RIETZ_ON_A_DISC = "D [C CI A K S T ST L]"  # all but D lie inside C, which is then as long as it can be
_LEAST_FULL_DISC_MM = 470.0  # a smaller disc cannot hold all those

SETTINGS = (
    Setting(
        "scales",
        f"from top to bottom, those of the slide in brackets, out of {' '.join(standard_kinds())}; "
        f"without it {RIETZ}, and on a disc {_RIETZ_ON_A_DISC}",
        lambda typed: str(read_arrangement(typed)),
        limits=f"up to {MOST_SCALES} names",
    ),
    Setting(
        "length",
        "of C and D; without it 250, and on a disc as much as A4 holds",
        within(partial(parse_length, unit="mm"), SHORTEST_MM, LONGEST_MM, "mm"),
        unit="mm",
    ),
    Setting("shape", "of the rule", one_of("shape", ("straight", "disc")), "straight"),
    Setting(
        "pieces",
        "all also draws the blank strips of a straight rule, which takes larger paper",
        one_of("choice of pieces", ("printed", "all")),
        "printed",
    ),
    ANGLES,
)


class Specification(Struct, frozen=True, dict=True):
    """The rule that was asked for, at a factor of its size."""

    settings: Mapping[str, Any]
    scale: float

    @property
    def is_disc(self) -> bool:
        return bool(self.settings["shape"] == "disc")

    @property
    def has_plain_pieces(self) -> bool:
        return bool(self.settings["pieces"] == "all")

    @property
    def angles(self) -> AngleUnit:
        return AngleUnit.of(self.settings)

    @property
    def right_angle(self) -> int:
        return 100 if self.angles.in_gon else 90

    @property
    def length_mm(self) -> float | None:
        """None if it is left to us."""
        return self.settings["length"] and float(self.scale * self.settings["length"])

    @cached_property
    def arrangement(self) -> Arrangement:
        is_full_disc = self.is_disc and (self.length_mm is None or self.length_mm >= _LEAST_FULL_DISC_MM)
        typed = self.settings["scales"] or (_RIETZ_ON_A_DISC if is_full_disc else RIETZ)
        return read_arrangement(typed).spelt_as([*standard_kinds(), *self._defined])

    @cached_property
    def definitions(self) -> dict[str, Definition]:
        """Of the user's own scales, from top to bottom. Each must be on the rule, with a scale to read it on."""
        names = self.arrangement.names
        for name, definition in self._defined.items():
            if name not in names:
                raise InputError(f"The scale {name} is defined, but is not among {self.arrangement}. Add it there.")
            if not set(definition.read_on) & set(names):
                raise InputError(f"The scale {name} is read against {definition.against}. Add that to the scales.")
        return {name: self._defined[name] for name in names if name in self._defined}

    @cached_property
    def kinds(self) -> dict[str, ScaleKind]:
        """By name, from top to bottom."""
        known = standard_kinds(self.angles.in_gon)
        known |= {name: definition.kind(name, self.is_disc) for name, definition in self.definitions.items()}
        return {name: known[name] for name in self.arrangement.names}

    @property
    def _defined(self) -> Mapping[str, Definition]:
        return self.settings.get("define") or {}
