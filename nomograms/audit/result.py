"""What an audit found, beyond what a verification has."""

from dataclasses import asdict, dataclass
from typing import Any

from nomograms.verify.result import ScaleResult, Verification


@dataclass(frozen=True)
class AuditedScale(ScaleResult):
    """A measured scale. `marks` of its `ticks` were judged, each against `limit_mm`."""

    number: int = 0
    title: str | None = None
    page: int = 1
    ticks: int = 0
    limit_mm: float = 0.0
    low: float = 0.0
    high: float = 0.0


@dataclass(frozen=True)
class UncheckedScale:
    """A row of ticks that was not measured. Its middle is given from its page's left and top edges."""

    number: int
    name: str
    title: str | None
    page: int
    ticks: int
    reason: str
    x_mm: float
    y_mm: float


@dataclass(frozen=True)
class FoundEquation:
    """What a straightedge across three scales solves, as `--formula` would take it."""

    text: str
    scales: dict[str, int]  # the number of each variable's scale
    max_error_mm: float

    @property
    def sentence(self) -> str:
        first, second, third = sorted(self.scales.values())
        across = f"A straightedge across scales {first}, {second} and {third}"
        return f"{across} solves {self.text} within {self.max_error_mm:.4f} mm."


@dataclass(frozen=True)
class Audit(Verification):
    """What was measured in a file that another program drew. `ok` speaks only of the scales that were checked."""

    scales: tuple[AuditedScale, ...]
    unchecked: tuple[UncheckedScale, ...] = ()
    precision_mm: float = 0.0  # the step to which the file's coordinates were rounded; 0 if none shows
    notes: tuple[str, ...] = ()  # how the file was read
    equation: FoundEquation | None = None

    @property
    def scales_found(self) -> int:
        return len(self.scales) + len(self.unchecked)

    @property
    def share(self) -> str:
        return f"{len(self.scales)} of {self.scales_found} scale{'' if self.scales_found == 1 else 's'} checked"

    @property
    def table(self) -> list[tuple[str, ...]]:
        """For every scale in order: its number, title, law, range and result."""
        rows = {each.number: (_heading(each), "not checked", "", "") for each in self.unchecked}
        for scale in self.scales:
            ticks = f"{scale.marks}" if scale.marks == scale.ticks else f"{scale.marks} of {scale.ticks}"
            outcome = f"{ticks} ticks within {scale.max_error_mm:.4f} mm"
            rows[scale.number] = _heading(scale), scale.law or "", f"{scale.low:g} to {scale.high:g}", outcome
        return [(str(number), *cells) for number, cells in sorted(rows.items())]

    @property
    def statements(self) -> list[str]:
        """The notes, and the equation if one was found."""
        return [*self.notes, self.equation.sentence] if self.equation else list(self.notes)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {
            "scales_checked": len(self.scales),
            "scales_found": self.scales_found,
            "unchecked": [asdict(each) for each in self.unchecked],
            "precision_mm": self.precision_mm,
            "notes": list(self.notes),
            "equation": self.equation and asdict(self.equation),
        }


def _heading(scale: AuditedScale | UncheckedScale) -> str:
    return scale.name if scale.title else "(no title)"
