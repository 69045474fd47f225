"""The panel of a network in a chain."""

from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.accuracy import even_cases
from nomograms.formula.forms.alignment.layout import AlignmentLayout, ChainNetwork, key_for
from nomograms.formula.forms.alignment.sides import numeral_mm
from nomograms.formula.forms.network.arranging import Arrangement, arrangements
from nomograms.formula.forms.network.feeding import FeedingNetwork, fitted_mesh
from nomograms.formula.forms.network.link import Frame, LinkNetwork
from nomograms.formula.forms.network.network import X, Y
from nomograms.formula.forms.wishes import is_even
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.laws import Basis, ScaleLaw, affine
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.search.blocks import Block
from nomograms.structs import replace

_CASES = 300
_SIDE_GAP_MM = 5  # between the curves and the scale that is fed
_NUMERAL_GAP_MM = 1.5
_MOST_SQUEEZE = 0.65  # of a panel's width, if the paper is turned upright after all
_FOOT_GAP_MM = 2  # between the lowest curve and the foot


class NetworkPanels(Struct, dict=True):
    """Makes the network of one block, for whichever scale stands at its side."""

    block: Block
    side_name: str
    is_side_on_left: bool
    size_mm: Floats
    curves: str  # the variable that is to have the curves, if the author has named one

    def __post_init__(self) -> None:
        self._arranged: dict[bool, list[Arrangement]] = {}

    @property
    def relation(self) -> Relation:
        assert self.block.relation
        return self.block.relation

    @cached_property
    def can_follow_any_scale(self) -> bool:
        """Whether its curves can be computed from a formula, and all stay within the range of its side."""
        if self.side_name != self.block.result or self.block.children or not self.block.formula:
            return False
        inputs = self.relation.spread_over(self.relation.inputs, _CASES)
        return bool(self.block.variables[self.side_name].holds(self.block.formula(inputs)).all())

    def beside(self, neighbour: Axis | None) -> AlignmentLayout | None:
        """The network whose side follows a neighbour's upright scale if it can, and else has a scale of its own."""
        variable = self.block.variables[self.side_name]
        own = Spacing(variable, variable.is_relative)
        own_side = _straight_axis(own, floats([0, 0]), floats([0, self.size_mm[Y]]))
        for side in [neighbour, own_side] if neighbour else [own_side]:
            x_mm = 0 if self.is_side_on_left else self.size_mm[X]
            side = side.transformed(affine(1, 1, x_mm - side.law(floats(side.ends))[0, X], 0))
            if layout := self._with_side(side, own):
                return layout
        return None

    def _with_side(self, side: Axis, usual: Spacing) -> AlignmentLayout | None:
        spacing = next(
            (each for each in (usual, replace(usual, in_log=not usual.in_log)) if is_even(side, each.in_log)), None
        )
        side_ends_mm = side.law(floats(side.ends))[:, Y]
        for foot, _, curved, _, _ in self._arrangements(spacing or usual):
            foot_ends_mm = self._foot_ends_mm(foot.variable)
            network: ChainNetwork | None = None
            if self.can_follow_any_scale and self.block.formula:
                mesh = fitted_mesh(self.block.formula, foot, curved, side, foot_ends_mm)
                network = FeedingNetwork.of(mesh, side.key) if mesh else None
            if not network and spacing and self.relation.sides:
                frame = Frame((foot, spacing), curved, np.column_stack([foot_ends_mm, side_ends_mm]))
                network = LinkNetwork(
                    foot=foot.variable.name, side=side.key, curve_variable=curved, mesh=frame, relation=self.relation
                )
            if network:
                start, end = (floats([x_mm, side_ends_mm.min() - _FOOT_GAP_MM]) for x_mm in foot_ends_mm)
                axes = {axis.key: axis for axis in (_straight_axis(foot, start, end), side)}
                return AlignmentLayout(axes, links=[], nets={key_for(network.mesh.names): network})
        return None

    def _foot_ends_mm(self, foot: Variable) -> Floats:
        """Its last numeral must not reach past the side, where it would run into that of another network."""
        nearest = foot.low if self.is_side_on_left else foot.high
        overhang_mm = numeral_mm(foot, floats([nearest])) / 2 + _NUMERAL_GAP_MM
        gap_mm = max(_SIDE_GAP_MM, overhang_mm / _MOST_SQUEEZE)
        return floats([gap_mm, self.size_mm[X]] if self.is_side_on_left else [0, self.size_mm[X] - gap_mm])

    def _arrangements(self, side: Spacing) -> list[Arrangement]:
        if side.in_log not in self._arranged:
            curves = self.curves if self.curves in self.block.variables else ""
            cases = even_cases(self.relation, _CASES)
            self._arranged[side.in_log] = arrangements(self.relation, cases, self.size_mm, side, curves)
        return self._arranged[side.in_log]


def _straight_axis(spacing: Spacing, start: Floats, end: Floats) -> Axis:
    variable = spacing.variable
    basis = Basis(variable.low, variable.high, spacing.in_log, degree=1)
    return Axis.over_range(variable, ScaleLaw((basis,), floats([[*(start + end) / 2, 1], [*(end - start) / 2, 0]])))
