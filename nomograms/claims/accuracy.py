"""How closely a hand reads a chart."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Accuracy:
    """The error of a result when each setting is out by 0.1 mm: its median over cases, and its 99th percentile."""

    typical: float
    worst: float
    unit: str  # "%", or the result's own
    worst_at: Mapping[str, float] = field(default_factory=dict, hash=False)  # the inputs of a case with the worst error

    def __str__(self) -> str:
        unit = self.unit if self.unit[:1] in ("″", "°", "") else f" {self.unit}"
        where = ", ".join(f"{name} = {value:z.3g}" for name, value in self.worst_at.items())
        errors = f"typically {self.typical:.2g}{unit}, at worst {self.worst:.2g}{unit}"
        return f"{errors} (near {where})" if where else errors
