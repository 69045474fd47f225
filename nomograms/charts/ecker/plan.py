"""An observation plan, as it is handed to the user."""

from dataclasses import asdict, dataclass
from typing import Any

from nomograms.geodesy.rays import Ellipse
from nomograms.language import number, say


@dataclass(frozen=True)
class PointWeights:
    """The best weights of one fixed point's directions, and whole numbers of pointings."""

    point: str
    outer: float
    inner: float
    outer_pointings: int
    inner_pointings: int


@dataclass(frozen=True)
class Adjustment:
    """The new point by least squares, in metres. `m0` is in seconds. Without redundancy the errors are None."""

    x: float
    y: float
    m0: float | None
    sx: float | None
    sy: float | None
    major: float | None
    minor: float | None

    def text(self) -> str:
        place = f"x = {number(self.x, 'z.3f')} m; y = {number(self.y, 'z.3f')} m"
        if self.m0 is None:
            return f"{place}."
        sx, sy = (number(error or 0, ".3f") for error in (self.sx, self.sy))
        return f"{place}; m₀ = {number(self.m0, '.1f')}″; sx = {sx} m; sy = {sy} m."


@dataclass(frozen=True)
class Blunder:
    """A direction that disagrees with all the others."""

    point: str
    line: int  # of the file
    direction: str  # "outer" or "inner"
    off_arcsec: float
    adjusted_without: Adjustment


@dataclass(frozen=True)
class Plan:
    """`before` is for the file's weights, or for equal ones; `after` for the best; `whole` for whole pointings."""

    method: str
    x: float
    y: float
    effort: float
    error_arcsec: float  # of one pointing, for which the ellipses hold
    weights: tuple[PointWeights, ...]
    is_circle: bool
    before: Ellipse
    after: Ellipse
    whole: Ellipse | None  # None where so few pointings fix no point
    adjusted: Adjustment | None
    blunder: Blunder | None
    remarks: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        ellipses = {
            name: ellipse
            and {"F": ellipse.f, "major": ellipse.major_m, "minor": ellipse.minor_m, "bearing": ellipse.bearing_deg}
            for name, ellipse in (("before", self.before), ("after", self.after), ("whole", self.whole))
        }
        return {**asdict(self), "F": self.after.f, **ellipses}

    def weight_rows(self) -> list[tuple[str, ...]]:
        """The plan written out for a person, under a row of headings."""
        columns = [(say("point"), *(each.point for each in self.weights))]
        for kind, heading, idle in (("outer", say("outer"), "resection"), ("inner", say("inner"), "intersection")):
            if self.method != idle:
                shares = (getattr(each, kind) for each in self.weights)
                counts = (getattr(each, f"{kind}_pointings") for each in self.weights)
                columns.append((heading, *(number(share, ".3f") if share else "–" for share in shares)))
                columns.append((say("pointings"), *(str(count or "–") for count in counts)))
        return list(zip(*columns, strict=True))

    def ellipse_rows(self) -> list[tuple[str, ...]]:
        named = ((say("before"), self.before), (say("best plan"), self.after), (say("whole pointings"), self.whole))
        rows = [
            (
                name,
                f"{each.f:.0f}" if each.f > 999 else number(each.f, ".4g"),
                *(number(1000 * size, ".1f") for size in (each.major_m, each.minor_m, each.point_error_m)),
            )
            for name, each in named
            if each
        ]
        return [(f"m = {number(self.error_arcsec)}″", "F", "A in mm", "B in mm", "M in mm"), *rows]
