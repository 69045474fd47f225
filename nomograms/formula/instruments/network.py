"""A network is read with markers on its edges and among its curves, and the lines that the eye follows between them."""

from functools import partial

from nomograms.claims.instruments.kinds import Guide, Instrument, Marker
from nomograms.claims.instruments.procedure import Move, Sentence
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import (
    MEMBER,
    POINTER,
    Operand,
    Term,
    decimals_at,
    each,
    field,
    nearest,
    place,
    point,
)
from nomograms.drawing.geometry.plane import floats
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.network.chart import NetworkChart
from nomograms.formula.instruments.axes import flat_meeting, handle, scale_of_axis
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.curves import CurveField
from nomograms.formula.instruments.roots import each_root, root_markers, with_other_roots
from nomograms.formula.instruments.tables import distinct_roots
from nomograms.formula.instruments.variables import said
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.stored.design import Design


class NetworkInstruments(FormInstruments):
    def __init__(self, design: Design, sheet: MeasuredSheet) -> None:
        assert isinstance(design.form, NetworkChart)
        self._chart = design.form
        network = self._network = design.form.network
        self._variables = network.relation.variables
        self._edges = {name: scale_of_axis(edge, sheet) for name, edge in network.edges.items()}
        self._corners = sheet.at(PART, floats(network.bounds))
        spacings = [*network.spacings, Spacing.of(network.curve_variable)]
        self._field = CurveField.of_relation(network.relation, spacings, self._corners)

    def construction(self, unknown: str) -> Construction:
        network = self._network
        sought = self._variables[unknown]
        roots = self._roots(unknown)
        given = {name: field(name) for name in self._variables if name != unknown}
        cases = [{**given, unknown: root} for root in each_root(roots)]
        instruments: list[Instrument] = [*self._field.curve(cases[0][network.curve_variable.name])]
        instruments += [Guide(self._way(case)) for case in cases]
        instruments += [handle(self._variables[name], scale) for name, scale in self._edges.items() if name in given]
        instruments.append(self._among_curves(unknown, cases[0]))
        if unknown in self._edges:
            instruments += root_markers(sought, roots, partial(place, self._edges[unknown]))

        # A variable's name is a safe name for its gap.
        words = self._chart.describe(unknown, {name: f"{{{name}}}" for name in self._variables})
        gaps = {name: said(self._variables[name], value, name == unknown) for name, value in cases[0].items()}
        decimals = partial(decimals_at, self._edges[unknown]) if unknown in self._edges else None
        doubts = [flat_meeting(sought, self._edges, each_root(roots))] if unknown in self._edges else []
        move = Move(with_other_roots(Sentence(words, gaps), sought, roots), instruments)
        return Construction([move], roots, decimals, doubts=doubts)

    def _roots(self, unknown: str) -> Term:
        network = self._network
        x_mm = place(self._edges[network.foot], field(network.foot)).x
        y_mm = place(self._edges[network.side], field(network.side)).y
        level = field(network.curve_variable.name)
        if unknown == network.foot:
            places = each(self._field.feet(y_mm, level), point(MEMBER, y_mm))
        elif unknown == network.side:
            places = each(self._field.heights(x_mm, level), point(x_mm, MEMBER))
        else:
            return self._field.levels(point(x_mm, y_mm))
        readings = each(places, nearest(self._edges[unknown], MEMBER))
        return distinct_roots(Spacing.of(self._variables[unknown]), readings)

    def _way(self, case: dict[str, Term]) -> list[Operand]:
        """From the foot to the point of a case, and on to the side."""
        on_foot, on_side = (place(scale, case[name]) for name, scale in self._edges.items())
        return [on_foot, point(on_foot.x, on_side.y), on_side]

    def _among_curves(self, unknown: str, case: dict[str, Term]) -> Marker:
        """The handle that sets both given values at once."""
        curved = self._network.curve_variable
        sets = {name: nearest(scale, POINTER) for name, scale in self._edges.items()}
        sets[curved.name] = self._field.levels(POINTER).item(0)
        del sets[unknown]
        at = self._way(case)[1]
        if unknown == curved.name:
            return Marker(at, said(curved, case[curved.name], is_read=True), name=curved.name, sets=sets)
        return Marker(at, hint=said(curved, case[curved.name]), name=curved.name, sets=sets)
