"""The field of a network, in which any two of a point's x, its y and its curve give the third."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from nomograms.claims.instruments.kinds import Guide
from nomograms.claims.instruments.terms import MEMBER, Operand, Term, crossings, each, point, term
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.network.feeding import FeedingNetwork
from nomograms.formula.forms.network.network import X, Y
from nomograms.formula.instruments.surfaces import FINE_MM, Surface, Table
from nomograms.formula.instruments.tables import SPAN_MM, station_of, value_at
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.spacing import Spacing

LEVEL = 2  # the third coordinate, after X and Y: the station of the curve's value
_COORDINATES = (X, Y, LEVEL)
_PAST_EDGE_MM = 0.05
_SAME_ROOT_MM = 0.001
_WIDER_SHARES = np.linspace(-0.5, 1.5, 33)  # of a range; a table goes on beyond it, so that its cubic holds to the end
_FARTHEST_SHARE = 3.0  # from the middle of a range; larger entries, as beside a pole, are left out
_CURVE_POINTS = 80
_WIDEST_CHORD_STEPS = 2.5  # a curve that is steeper than this is drawn from the other coordinate


class CurveField:
    """One coordinate is tabulated by the two others: once for each value that it can have there."""

    def __init__(self, ends: Floats, levels: Spacing, tabulated: int, tables: Sequence[Table]) -> None:
        """`ends` has two for each coordinate, on the page."""
        self._ends = np.sort(ends)
        self._levels = levels
        self._tabulated = tabulated
        self._arguments = _others(tabulated)
        self._tables = [table.as_term() for table in tables]

    @classmethod
    def of_relation(cls, relation: Relation, spacings: Sequence[Spacing], corners: Floats) -> "CurveField":
        """`spacings` are those of the foot, the side and the curves. The edges begin at the first corner."""
        ends = floats([*corners.T, (0, SPAN_MM)])
        names = [spacing.variable.name for spacing in spacings]
        counts = [max(1, root_counts(relation, name).most) for name in names]
        roots = [None] if min(counts) == 1 else range(min(counts))
        # A coordinate that has a pole or an edge in the two others makes a poor table, and another may have none.
        candidates = [coordinate for coordinate in _COORDINATES if counts[coordinate] == min(counts)]
        tables: dict[int, list[Table]] = {}
        for coordinate in sorted(candidates, key=lambda index: names[index] != relation.result):
            laws = [partial(_solved, relation, spacings, ends, coordinate, root) for root in roots]
            tables[coordinate] = [_table(law, ends, coordinate) for law in laws]
            if _faults(tables[coordinate]) == (FINE_MM, False):
                break
        best = min(tables, key=lambda coordinate: _faults(tables[coordinate]))
        return cls(ends, spacings[LEVEL], best, tables[best])

    @classmethod
    def of_feeding(cls, network: FeedingNetwork, origin: Floats) -> "CurveField":
        foot, levels = network.mesh.spacings
        start_mm, end_mm = network.mesh.nodes(2)[:, 0, X] + origin[X]

        def heights_mm(across_mm: Floats, stations: Floats) -> Floats:
            across = foot.at((across_mm - start_mm) / (end_mm - start_mm))
            return floats(network.place(across, levels.at(stations / SPAN_MM))[:, Y] + origin[Y])

        bottom_mm, top_mm = floats(network.bounds)[:, Y] + origin[Y]
        room_mm = top_mm - bottom_mm  # the bounds are rough, and the side's scale sets the true ones
        ends = floats([(start_mm, end_mm), (bottom_mm - room_mm, top_mm + room_mm), (0, SPAN_MM)])
        return cls(ends, levels, Y, [_table(heights_mm, ends, Y)])

    def heights(self, x_mm: Operand, level: Operand) -> Term:
        """The list of the y at which an upright line meets the curve for a value."""
        return self._found(Y, {X: x_mm, LEVEL: station_of(self._levels, level)})

    def feet(self, y_mm: Operand, level: Operand) -> Term:
        """The list of the x at which a level line meets the curve for a value."""
        return self._found(X, {Y: y_mm, LEVEL: station_of(self._levels, level)})

    def levels(self, at: Term) -> Term:
        """The list of the values whose curves pass through a point."""
        return each(self._found(LEVEL, {X: at.x, Y: at.y}), value_at(self._levels, MEMBER))

    def curve(self, level: Operand) -> list[Guide]:
        """The curve for any value, as the eye imagines it between the drawn ones."""
        points = [point(MEMBER, self.heights(MEMBER, level).item(0))]
        if self._tabulated != Y:
            points.append(point(self.feet(MEMBER, level).item(0), MEMBER))
        guides = []
        for coordinate, on_curve in enumerate(points):
            low_mm, high_mm = self._ends[coordinate].tolist()
            stations_mm, step_mm = np.linspace(low_mm, high_mm, _CURVE_POINTS, retstep=True)
            widest_mm = np.inf if len(points) == len(self._tables) == 1 else _WIDEST_CHORD_STEPS * step_mm
            guides.append(Guide(term("paths", each(stations_mm, on_curve), widest_mm), is_curve=True))
        return guides

    def _found(self, sought: int, known: dict[int, Operand]) -> Term:
        if sought == self._tabulated:
            entries = [term("surfaceAt", table, *(known[index] for index in self._arguments)) for table in self._tables]
            return term("distinct", term("kept", entries, *self._ends[sought], _PAST_EDGE_MM), _SAME_ROOT_MM)
        (fixed,) = known.keys() - {self._tabulated}
        entry = known[self._tabulated]
        sections = [term("section", table, self._arguments.index(fixed), known[fixed]) for table in self._tables]
        roots = [crossings(section, [[0, entry], [1, entry]], _PAST_EDGE_MM) for section in sections]
        return term("distinct", roots, _SAME_ROOT_MM)


def _others(coordinate: int) -> list[int]:
    return [each for each in _COORDINATES if each != coordinate]


def _table(law: Surface, ends: Floats, tabulated: int) -> Table:
    return Table.of(law, ends[_others(tabulated)].tolist(), sorted(ends[tabulated].tolist()))


def _faults(tables: Sequence[Table]) -> tuple[float, bool]:
    """Their error, as far as that is too large, and whether they have gaps."""
    return max(FINE_MM, *(table.error_mm for table in tables)), any(table.has_gaps for table in tables)


def _solved(
    relation: Relation, spacings: Sequence[Spacing], ends: Floats, sought: int, root: int | None, *known_mm: Floats
) -> Floats:
    """One coordinate for the two others: that of a root by its index, or of the only one, even beyond the range."""
    known = {
        spacings[index].variable.name: spacings[index].at((mm - ends[index, 0]) / (ends[index, 1] - ends[index, 0]))
        for index, mm in zip(_others(sought), known_mm, strict=True)
    }
    spacing = spacings[sought]
    if root is None:
        found = spacing.share(relation.solve(spacing.variable.name, known, spacing.at(_WIDER_SHARES)))
        nearest = np.nan_to_num(np.abs(found - 0.5), nan=np.inf).argmin(axis=1)
        shares = found[np.arange(len(found)), nearest]
    else:
        shares = spacing.share(relation.solve(spacing.variable.name, known)[:, root])
    shares = np.where(np.abs(shares - 0.5) < _FARTHEST_SHARE, shares, np.nan)
    return floats(ends[sought, 0] + shares * (ends[sought, 1] - ends[sought, 0]))
