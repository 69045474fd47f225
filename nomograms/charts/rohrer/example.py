"""The example on Rohrer's sheet: its readings on the way, and the marks that show it."""

from msgspec import Struct

from nomograms.charts.dividers import DividersReading
from nomograms.charts.rohrer.marks import Marks
from nomograms.drawing.geometry.plane import Floats, floats, norm, points, segments
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.working import Trace
from nomograms.geodesy import heights
from nomograms.structs import replace

# Rohrer's own, from Liezen to Raidling
_SIDE_M = 6729.23
_HEIGHT_M = 1280.0
_ORDINATE_KM = 65.0
_ZENITH_DEG = 79 + 29 / 60 + 3.9 / 3600
_INSTRUMENT_M = 0.32
_TARGET_M = 3.55
_GON_DECIMALS = 4
_SHORTEST_SPAN_MM = 6.0  # a shorter one would show nothing, so the example takes another y
_UNDER_SCALE_TWO_MM = 0.6  # the thick line lies there, and so leaves the ticks of z free
_RINGS_APART_MM = 3.4
_SHORT_SIDES_KM = 4.0  # a chart for these resolves millimetres


class Example(Struct, frozen=True):
    marks: Marks
    side_m: float
    height_m: float
    ordinate_km: float
    zenith_deg: float
    instrument_m: float
    target_m: float

    @classmethod
    def fitting(cls, marks: Marks) -> "Example":
        """Rohrer's, as far as the chart's ranges hold it."""
        laws = marks.laws
        in_gon = round(laws.angles.of_degrees(_ZENITH_DEG), _GON_DECIMALS)
        example = cls(
            marks,
            _SIDE_M if 7 <= laws.s_max_km <= 15 else round(670 * laws.s_max_km, -1),
            _HEIGHT_M if marks.height_max_m >= 1500 else round(0.8 * marks.height_max_m, -1),
            _ORDINATE_KM if laws.ordinate_max_km >= 70 else laws.ordinate_max_km / 2,
            laws.degrees(in_gon) if laws.angles.in_gon else _ZENITH_DEG,
            _INSTRUMENT_M,
            _TARGET_M,
        )
        if example.span_mm >= _SHORTEST_SPAN_MM:
            return example
        others = (replace(example, ordinate_km=round(share * marks.look.ordinate_high_km)) for share in (0.2, 0.7))
        return max(others, key=lambda other: other.span_mm)

    @property
    def span_mm(self) -> float:
        return abs(self.correction_m) * self.marks.look.mm_per_m

    @property
    def decimals(self) -> int:
        """Of the lengths that are read and computed."""
        return 3 if self.marks.laws.s_max_km < _SHORT_SIDES_KM else 2

    @property
    def correction_m(self) -> float:
        return float(self.marks.laws.exact_correction_m(self.side_m, self.height_m, self.ordinate_km))

    @property
    def slope_m(self) -> float:
        return float(heights.slope_term_m(self.side_m + self.correction_m, self.zenith_deg))

    @property
    def curvature_m(self) -> float:
        laws = self.marks.laws
        return heights.curvature_term_m(self.side_m, self.zenith_deg, self.height_m, laws.refraction, laws.radius_m)

    @property
    def on_dividers(self) -> DividersReading:
        return DividersReading(self.marks.dividers, exact(round(abs(self.correction_m), self.decimals)))

    @property
    def _on_bc(self) -> Floats:
        """The marks of y and of H."""
        marks = self.marks
        return points(marks.laws.ab_mm, [marks.ordinate_mm(self.ordinate_km), marks.height_mm(self.height_m)])

    @property
    def span_trace(self) -> Trace:
        """The two crossings in the diagram, and the length between them."""
        crossings = self._on_bc * self.side_m / (1000 * self.marks.laws.s_max_km)
        return Trace(crossings if _have_room(crossings) else crossings[:0], crossings[None])

    @property
    def in_diagram(self) -> Trace:
        """With the upright for s, and the straightedge from A to y and to H."""
        span = self.span_trace
        lower = min(span.spans[0], key=lambda crossing: crossing[1])
        return Trace(span.rings, span.spans, segments([(lower[0], 0), (0, 0), (0, 0)], [lower, *self._on_bc]))

    @property
    def on_scale_two(self) -> Trace:
        laws = self.marks.laws
        ends = points([laws.zenith_mm(self.zenith_deg), laws.refraction_mm(self.height_m)], -_UNDER_SCALE_TWO_MM)
        return Trace(ends[:0], ends[None])  # rings would cover the crowded marks at the zero

    @property
    def on_scale_one(self) -> Trace:
        row = self.marks.rows[self.side_m > self.marks.look.change_of_row_m]
        ends = floats([row.sides.law(floats(self.side_m)), row.terms.law(floats(self.curvature_m))])
        return Trace(ends if _have_room(ends) else ends[1:], ends[None])


def _have_room(centres: Floats) -> bool:
    """Whether rings around two points would stand clear of each other."""
    return bool(norm(centres[1] - centres[0]) > _RINGS_APART_MM)
