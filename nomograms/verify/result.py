"""What verification found."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

from nomograms.claims.accuracy import Accuracy
from nomograms.verify.residuals import Dossier


@dataclass(frozen=True)
class Finding:
    """A fault. Its place, where it has one, is measured from its page's left and top edges."""

    level: str  # "page", "marks", "numerals", "words" or "readings"
    scale: str
    message: str
    x_mm: float | None = None
    y_mm: float | None = None
    page: int | None = None  # counted from 1


@dataclass(frozen=True)
class ScaleResult:
    """One scale, or one family of lines."""

    name: str
    marks: int
    max_error_mm: float
    law: str | None = None  # as an audit names it


@dataclass(frozen=True)
class ProcedureResult:
    """One way of using the chart. `max_error` and `hand_error` are in `unit`."""

    name: str
    count: int
    unit: str
    max_error: float
    max_error_mm: float
    hand_error: float  # root mean square, when every setting errs by 0.1 mm


@dataclass(frozen=True)
class Verification:
    """What was measured in one file."""

    file: str
    chart: str  # empty for an audit
    page_mm: tuple[float, float]
    page_scale: tuple[float, float]  # measured on the check bars, along x and y
    scales: tuple[ScaleResult, ...]
    procedures: tuple[ProcedureResult, ...]
    findings: tuple[Finding, ...]
    calibration: tuple[float, float] = (1.0, 1.0)  # the page's scale where it declares a correction for a printer
    pages: int = 1
    unread: tuple[str, ...] = ()  # what was seen and could not be checked
    _dossier: Callable[[], Dossier] | None = field(default=None, repr=False, compare=False)
    accuracy: Accuracy | None = None  # by hand, of the chart's main result

    @property
    def ok(self) -> bool:
        return not self.findings

    @property
    def marks(self) -> int:
        return sum(scale.marks for scale in self.scales)

    @property
    def max_error_mm(self) -> float:
        return max((scale.max_error_mm for scale in self.scales), default=0.0)

    def to_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "ok": self.ok,
            "chart": self.chart,
            "page": {
                "size_mm": list(self.page_mm),
                "scale": list(self.page_scale),
                "calibration": list(self.calibration),
                "count": self.pages,
            },
            "scales": [asdict(scale) for scale in self.scales],
            "readings": {
                "count": sum(procedure.count for procedure in self.procedures),
                "max_error_mm": max((procedure.max_error_mm for procedure in self.procedures), default=0.0),
                "procedures": [asdict(procedure) for procedure in self.procedures],
            },
            "accuracy": asdict(self.accuracy) if self.accuracy else None,
            "findings": [asdict(finding) for finding in self.findings],
            "unread": list(self.unread),
        }
