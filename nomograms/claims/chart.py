"""What every chart offers."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from msgspec import Struct

from nomograms.claims.claim import Claim
from nomograms.claims.formula_reader import FormulaReader
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.plate import Plate
from nomograms.inputs.settings import Setting

if TYPE_CHECKING:  # only a page for a browser loads these
    from nomograms.claims.instruments.procedure import Instruments
    from nomograms.claims.instruments.sheet import MeasuredSheet


class Planned(Struct, frozen=True):
    """A chart that was made to measure for its paper."""

    settings: dict[str, Any]
    plate: Plate
    form: str
    design: Any
    claim: Claim
    bare_figure: Drawing | None = None  # where only the figure is wanted
    next_best: Callable[[], "Planned | None"] = lambda: None  # in case this one fails its check
    instruments: "Callable[[MeasuredSheet], Instruments] | None" = None


class Chart(Struct, frozen=True):
    """`build` and `claim` take the chart's settings and the factor by which it is drawn larger or smaller.

    `claim` also takes a look of the type `look_type`, or None for the one that `build` draws today. Stored files are
    verified against `claim`, so for given settings and a given look it must never change.
    """

    name: str
    summary: str
    paper: str
    settings: Sequence[Setting]
    build: Callable[[Mapping[str, Any], float], Plate]
    claim: Callable[[Mapping[str, Any], float, Any], Claim]
    look_type: type | None
    plan: Callable[[str | None, tuple[float, float], float], Planned] | None = None  # from title, paper and scale
    # "module:function", from a MeasuredSheet to the chart's Instruments. Only a page for a browser imports it.
    instruments: str = ""
    # Further settings that hold formulas. api/ adds them to `settings`, as only it has a reader to give.
    formula_settings: Callable[[FormulaReader], Sequence[Setting]] | None = None
