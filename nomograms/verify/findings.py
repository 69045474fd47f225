"""Collecting findings, so that one fault that touches a thousand marks does not bury the others."""

from collections import defaultdict

from nomograms.drawing.geometry import Point
from nomograms.verify.result import Finding

MOST_OF_A_KIND = 5
_LEVELS = ("page", "marks", "numerals", "readings")


class Findings:
    def __init__(self, sheet_height_mm: float) -> None:
        self.sheet_height_mm = sheet_height_mm
        self._by_kind: defaultdict[tuple[str, str, str], list[tuple[float, Finding]]] = defaultdict(list)

    def add(self, level: str, scale: str, kind: str, message: str, place: Point | None = None, size: float = 0) -> None:
        """`kind` names faults of this sort in the plural. The largest by `size` are reported first."""
        x_mm = y_mm = None
        if place is not None:
            x_mm, y_mm = round(float(place[0]), 2), round(self.sheet_height_mm - float(place[1]), 2)
            message += f" ({x_mm:.1f} mm from the left, {y_mm:.1f} mm from the top)"
        self._by_kind[level, scale, kind].append((size, Finding(level, scale, message, x_mm, y_mm)))

    def summary(self) -> tuple[Finding, ...]:
        findings = []
        for (level, scale, kind), found in self._by_kind.items():
            findings += [finding for _, finding in sorted(found, key=lambda entry: -entry[0])[:MOST_OF_A_KIND]]
            if len(found) > MOST_OF_A_KIND:
                findings.append(Finding(level, scale, f"and {len(found) - MOST_OF_A_KIND} more {kind}"))
        return tuple(sorted(findings, key=lambda finding: _LEVELS.index(finding.level)))
