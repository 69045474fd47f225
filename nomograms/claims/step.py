"""One step of a working, as it is told and drawn."""

from typing import TYPE_CHECKING

from msgspec import Struct

from nomograms.drawing.working import Trace

if TYPE_CHECKING:  # only a slide rule loads this
    from nomograms.drawing.slide_rule.view import Pose


class Step(Struct, frozen=True):
    """What to do for the first case. On a chart it leaves a trace in a part's frame; on a rule, a pose."""

    text: str
    chart: str = ""
    part: str = ""
    trace: Trace | None = None
    pose: "Pose | None" = None
    read_on: str = ""  # the name of the scale to which the trace's span is carried
