"""How closely a hand reads a chart."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from nomograms.drawing.scales.steps import rounded_up


@dataclass(frozen=True)
class Accuracy:
    """The error of a result when each setting is out by 0.1 mm: its median over cases, and its 99th percentile."""

    typical: float
    worst: float
    unit: str  # "%", or the result's own
    worst_at: Mapping[str, float] = field(default_factory=dict, hash=False)  # the inputs of a case with the worst error
    worst_levels: Mapping[str, str] = field(default_factory=dict, hash=False)  # the names of those that are levels

    def __str__(self) -> str:
        unit = self.unit if self.unit[:1] in ("″", "°", "") else f" {self.unit}"
        values = {**{name: _written(value, 3) for name, value in self.worst_at.items()}, **self.worst_levels}
        where = ", ".join(f"{name} = {value}" for name, value in values.items())
        worst = float(rounded_up(self.worst, 2)) if self.worst > 0 else 0  # as on the sheet
        errors = f"typically {_written(self.typical, 2)}{unit}, at worst {worst:g}{unit}"
        return f"{errors} (near {where})" if where else errors


def _written(value: float, figures: int) -> str:
    """Such as 380, where the format alone would give 3.8e+02."""
    return f"{float(f'{value:.{figures}g}'):zg}"
