"""The grids and networks of an alignment chart: two variables that give one point."""

from collections.abc import Sequence

from nomograms.claims.instruments.kinds import Guide
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import MEMBER, Operand, Term, crossings, each, term
from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.forms.alignment.layout import ChainNetwork
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.network.feeding import FeedingNetwork
from nomograms.formula.instruments.curves import CurveField
from nomograms.formula.instruments.surfaces import Table
from nomograms.formula.instruments.tables import SPAN_MM, station_of, value_at
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.spacing import Spacing

_CURVE_STATIONS = [SPAN_MM * step / 40 for step in range(41)]


class GridField:
    """Its variables go by their index in the mesh."""

    def __init__(self, grid: Grid, sheet: MeasuredSheet) -> None:
        self._spacings = grid.mesh.spacings

        def on_page(*stations: Floats) -> Floats:
            values = (spacing.at(own / SPAN_MM) for spacing, own in zip(self._spacings, stations, strict=True))
            return sheet.at(PART, grid.mesh.law(*values))

        self._table = Table.of(on_page, [(0, SPAN_MM)] * 2).as_term()

    def place(self, first: Operand, second: Operand) -> Term:
        return term("surfaceAt", self._table, *map(station_of, self._spacings, (first, second)))

    def value_at(self, index: int, at: Term, present: Sequence[Operand]) -> Term:
        """Where two pairs of values share a point, it is of the pair that is nearer to the present one."""
        stations = term("locate", self._table, at, list(map(station_of, self._spacings, present)))
        return value_at(self._spacings[index], stations.item(index))

    def crossings(self, index: int, value: Operand, by_line: Operand, past_end_mm: float) -> Term:
        """The list of the other variable's values at which a line cuts the curve for this one's value."""
        stations = crossings(self._section(index, value), by_line, past_end_mm)
        return each(stations, value_at(self._spacings[1 - index], MEMBER))

    def curve(self, index: int, value: Operand) -> Guide:
        return Guide(each(_CURVE_STATIONS, term("place", self._section(index, value), MEMBER)), is_curve=True)

    def _section(self, index: int, value: Operand) -> Term:
        return term("section", self._table, index, station_of(self._spacings[index], value))


def curve_field(network: ChainNetwork, sheet: MeasuredSheet) -> CurveField:
    if isinstance(network, FeedingNetwork):
        return CurveField.of_feeding(network, sheet.origins[PART])
    spacings = [*network.mesh.spacings, Spacing.of(network.curve_variable)]
    return CurveField.of_relation(network.relation, spacings, sheet.at(PART, network.mesh.corners))
