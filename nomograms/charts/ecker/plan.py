"""An observation plan, as it is handed to the user."""

from dataclasses import asdict, dataclass, field
from typing import Any

from nomograms.claims.angle_unit import AngleUnit
from nomograms.geodesy.rays import Ellipse
from nomograms.language import number, say


@dataclass(frozen=True)
class PointWeights:
    """Ecker's weights for one fixed point's directions, whole pointings, and the pointings that are recommended."""

    point: str
    outer: float
    inner: float
    outer_pointings: int
    inner_pointings: int
    outer_recommended: int = 0
    inner_recommended: int = 0

    @property
    def recommended(self) -> int:
        return self.outer_recommended + self.inner_recommended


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

    def text(self, angles: AngleUnit | None = None) -> str:
        place = f"x = {number(self.x, 'z.3f')} m; y = {number(self.y, 'z.3f')} m"
        if self.m0 is None:
            return f"{place}."
        sx, sy = (number(error or 0, ".3f") for error in (self.sx, self.sy))
        return f"{place}; m₀ = {(angles or AngleUnit()).small_text(self.m0)}; sx = {sx} m; sy = {sy} m."


@dataclass(frozen=True)
class Blunder:
    """A direction that disagrees with all the others."""

    point: str
    line: int  # of the file
    direction: str  # "outer" or "inner"
    off_arcsec: float
    adjusted_without: Adjustment


@dataclass(frozen=True)
class Misreading:
    """Another reading of the file, with which directions that disagree do fit."""

    axes_exchanged: bool
    unit: str | None  # of bare angles, if not the one they were read in: "gon", "degrees" or "dd.mmss"
    adjusted: Adjustment


@dataclass(frozen=True)
class Plan:
    """`before` is for the file's weights, or for equal ones; `after` for Ecker's; `whole` for whole pointings."""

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
    recommended: str | None = None  # "whole" or "before"; None where neither can be observed
    misreading: Misreading | None = None
    _own_effort: float | None = field(default=None, repr=False)  # the sum of the file's weights
    _angles: AngleUnit = field(default_factory=AngleUnit, repr=False)

    def to_json(self) -> dict[str, Any]:
        ellipses = {
            name: ellipse
            and {"F": ellipse.f, "major": ellipse.major_m, "minor": ellipse.minor_m, "bearing": ellipse.bearing_deg}
            for name, ellipse in (("before", self.before), ("after", self.after), ("whole", self.whole))
        }
        public = {key: value for key, value in asdict(self).items() if not key.startswith("_")}
        return {**public, "F": self.after.f, **ellipses}

    def names(self) -> dict[str, str]:
        """What each of the plans is called."""
        return {
            "before": say("equal weights") if self._own_effort is None else say("your weights"),
            "after": say("Ecker's circle") if self.is_circle else say("roundest ellipse"),
            "whole": say("whole pointings"),
        }

    def ellipses(self) -> dict[str, Ellipse]:
        return {"before": self.before, "after": self.after} | ({"whole": self.whole} if self.whole else {})

    def advice(self) -> list[str]:
        """Ecker's criterion, the plan that is recommended, and why not another with a smaller error."""
        texts = [say("Ecker's criterion is the smallest error circle, which need not have the smallest point error M.")]
        if self.recommended is None:
            return texts
        names, ellipses = self.names(), self.ellipses()
        error_m = ellipses[self.recommended].point_error_m
        texts.append(
            say("Recommended: {plan}, with M = {error} mm.", plan=names[self.recommended], error=_millimetres(error_m))
        )
        for key, ellipse in ellipses.items():
            if round(ellipse.point_error_m, 4) < round(error_m, 4):
                if key == "before" and (self._own_effort or 0) > self.effort:
                    texts.append(
                        say("Your weights give less, but take {count} pointings.", count=number(self._own_effort or 0))
                    )
                else:
                    texts.append(say("“{plan}” gives less, but only with fractions of pointings.", plan=names[key]))
        return texts

    def findings(self) -> list[str]:
        """The adjusted point and the remarks."""
        adjusted = [f"{say('Adjusted')}: {self.adjusted.text(self._angles)}"] if self.adjusted else []
        return [*adjusted, *self.remarks]

    def error_text(self) -> str:
        """The mean error of one pointing."""
        return "m = " + self._angles.small_text(self.error_arcsec, ".4g")

    def weight_rows(self) -> list[tuple[str, ...]]:
        """The plan written out for a person, under a row of headings."""
        columns = [(say("point"), *(each.point for each in self.weights))]
        for kind, heading, idle in (("outer", say("outer"), "resection"), ("inner", say("inner"), "intersection")):
            if self.method == idle:
                continue
            shares = (getattr(each, kind) for each in self.weights)
            columns.append((heading, *(number(share, ".3f") if share else "–" for share in shares)))
            counted = {say("pointings"): f"{kind}_pointings"}
            if self.recommended == "before":
                counted[say("recommended")] = f"{kind}_recommended"
            for title, name in counted.items():
                columns.append((title, *(str(getattr(each, name) or "–") for each in self.weights)))
        return list(zip(*columns, strict=True))

    def ellipse_rows(self) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = [(self.error_text(), "F", "A in mm", "B in mm", "M in mm")]
        for key, ellipse in self.ellipses().items():
            f = ellipse.f * self._angles.of_arcsec(1.0) ** 2  # so that M = m √(2/F) holds for the m that is shown
            sizes = map(_millimetres, (ellipse.major_m, ellipse.minor_m, ellipse.point_error_m))
            rows.append((self.names()[key], f"{f:.0f}" if f > 999 else number(f, ".4g"), *sizes))
        return rows


def _millimetres(length_m: float) -> str:
    return number(1000 * length_m, ".1f")
