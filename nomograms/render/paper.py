"""Paper sizes."""

import re
from typing import NamedTuple

from nomograms.errors import InputError, shortened, unknown_name

SMALLEST_MM, LARGEST_MM = 100.0, 5000.0  # PDF pages end at 5080 mm


class Paper(NamedTuple):
    name: str
    size_mm: tuple[float, float]  # the short side first


ISO_A = [
    Paper("A5", (148, 210)),
    Paper("A4", (210, 297)),
    Paper("A3", (297, 420)),
    Paper("A2", (420, 594)),
    Paper("A1", (594, 841)),
    Paper("A0", (841, 1189)),
    Paper("2A0", (1189, 1682)),
    Paper("4A0", (1682, 2378)),
]
_OTHERS = [
    Paper("A6", (105, 148)),
    Paper("B5", (176, 250)),
    Paper("B4", (250, 353)),
    Paper("B3", (353, 500)),
    Paper("B2", (500, 707)),
    Paper("B1", (707, 1000)),
    Paper("B0", (1000, 1414)),
    Paper("Letter", (215.9, 279.4)),
    Paper("Legal", (215.9, 355.6)),
    Paper("Tabloid", (279.4, 431.8)),
    Paper("Ledger", (279.4, 431.8)),
    Paper("ANSI-C", (431.8, 558.8)),
    Paper("ANSI-D", (558.8, 863.6)),
    Paper("ANSI-E", (863.6, 1117.6)),
]
_MM_PER = {"": 1.0, "mm": 1.0, "cm": 10.0, "in": 25.4}


def find_paper(typed: object) -> Paper:
    """A named size, or one such as 500x700mm. Either way round: the sheet is turned as the chart needs."""
    spelling = re.sub(r"[\s_-]", "", str(typed)[:100]).lower().replace(",", ".").removeprefix("din").removeprefix("us")
    for paper in ISO_A + _OTHERS:
        if spelling == paper.name.lower().replace("-", ""):
            return paper
    size = re.fullmatch(r"(\d+(?:\.\d+)?)(?:mm|cm|in)?[x×*](\d+(?:\.\d+)?)(mm|cm|in|)", spelling)
    if not size:
        raise unknown_name("paper", str(typed), [*(paper.name for paper in ISO_A + _OTHERS), "a size like 500x700mm"])
    short_mm, long_mm = sorted(round(float(side) * _MM_PER[size[3]], 3) for side in size.groups()[:2])
    if short_mm < SMALLEST_MM or long_mm > LARGEST_MM:
        raise InputError(f"The paper {shortened(typed)} is out of range. Give sides of 100 to 5000 mm.")
    return Paper(f"{short_mm:g}x{long_mm:g}mm", (short_mm, long_mm))
