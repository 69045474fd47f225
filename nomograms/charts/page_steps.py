"""The steps of a worked task on a page, where a span is taken in the dividers and read on a scale."""

from collections.abc import Callable, Mapping

from nomograms.claims.instruments.focus import around
from nomograms.claims.instruments.kinds import Dividers, Guide, Marker
from nomograms.claims.instruments.procedure import Move
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import norm, span
from nomograms.structs import replace

Carrier = Callable[[float], Dividers]  # stands a span of so many millimetres on one scale


def with_dividers(sheet: MeasuredSheet, carriers: Mapping[str, Carrier]) -> Callable[[Step], Move | None]:
    """Shows each step with a second pair of dividers on the scale that reads it. `carriers` are by its name."""

    def shown(step: Step) -> Move | None:
        if not step.trace:
            return None
        trace = step.trace.moved(sheet.origins[step.part])
        taken = trace.spans[0]
        dividers = Dividers(*taken, name="taken")
        carried = carriers[step.read_on](float(norm(span(taken)))) if step.read_on else dividers
        instruments = [
            Guide(trace.rulings, name="way"),
            dividers,
            replace(carried, name="carried", is_shown=bool(step.read_on)),
            *(Marker(ring, name=f"ring {number}") for number, ring in enumerate(trace.rings)),
        ]
        way = trace.rulings.reshape(-1, 2)
        return Move(step.text, instruments, focus=around(*way, *taken, carried.start, carried.end))

    return shown
