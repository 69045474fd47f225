"""What every chart offers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from nomograms.claims.claim import Claim
from nomograms.drawing.page.plate import Plate
from nomograms.inputs.settings import Setting


@dataclass(frozen=True)
class Planned:
    """A chart that was made to measure for its paper."""

    settings: dict[str, Any]
    plate: Plate
    form: str
    design: Any


@dataclass(frozen=True)
class Chart:
    """`build` and `claim` take the chart's settings and the factor by which it is drawn larger or smaller.

    Stored files are verified against `claim`, so for given settings it must never change. `build` may.
    """

    name: str
    summary: str
    paper: str
    settings: Sequence[Setting]
    build: Callable[[Mapping[str, Any], float], Plate]
    claim: Callable[[Mapping[str, Any], float], Claim]
    plan: Callable[[str | None, tuple[float, float], float], Planned] | None = None  # from title, paper and scale
