"""Collecting findings, so that one fault that touches a thousand marks does not bury the others."""

from collections import defaultdict
from collections.abc import Callable

from nomograms.drawing.geometry.plane import Point
from nomograms.verify.result import Finding

MOST_OF_A_KIND = 5
_LEVELS = ("page", "marks", "numerals", "words", "readings")

Spot = tuple[int, float, float]  # a page's number, and millimetres from its left and top edges


class Findings:
    """`spot_of` tells where in the file a place lies. It is set anew for each page or sheet that is looked at."""

    def __init__(self, spot_of: Callable[[Point], Spot], names_pages: bool = False) -> None:
        self.spot_of, self.names_pages = spot_of, names_pages
        self._by_kind: defaultdict[tuple[str, str, str], list[tuple[float, Finding]]] = defaultdict(list)

    def add(self, level: str, scale: str, kind: str, message: str, place: Point | None = None, size: float = 0) -> None:
        """`kind` names faults of this sort in the plural. The largest by `size` are reported first."""
        self.add_at(level, scale, kind, message, None if place is None else self.spot_of(place), size)

    def add_at(self, level: str, scale: str, kind: str, message: str, spot: Spot | None, size: float = 0) -> None:
        finding = Finding(level, scale, message)
        if spot is not None:
            page, x_mm, y_mm = spot
            which_page = f"page {page}, " if self.names_pages else ""
            message += f" ({which_page}{x_mm:.1f} mm from the left, {y_mm:.1f} mm from the top)"
            finding = Finding(level, scale, message, round(x_mm, 2), round(y_mm, 2), page)
        self._by_kind[level, scale, kind].append((size, finding))

    def count(self, *kinds: str) -> int:
        return sum(len(found) for (_, _, kind), found in self._by_kind.items() if kind in kinds)

    def summary(self) -> tuple[Finding, ...]:
        findings = []
        for (level, scale, kind), found in self._by_kind.items():
            findings += [finding for _, finding in sorted(found, key=lambda entry: -entry[0])[:MOST_OF_A_KIND]]
            if len(found) > MOST_OF_A_KIND:
                findings.append(Finding(level, scale, f"and {len(found) - MOST_OF_A_KIND} more {kind}"))
        return tuple(sorted(findings, key=lambda finding: _LEVELS.index(finding.level)))


def on_page(number: int, height_mm: float, stretch: tuple[float, float] = (1.0, 1.0)) -> Callable[[Point], Spot]:
    """For places on one page, from which a stretch may have been taken out."""
    return lambda place: (number, float(place[0]) * stretch[0], height_mm - float(place[1]) * stretch[1])
