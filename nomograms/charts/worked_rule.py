"""The pictures of a working on any slide rule."""

from collections.abc import Sequence

from nomograms.claims.step import Step
from nomograms.drawing.page.leaflet import Leaflet, Panel
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.language import say


def rule_leaflet(title: str, formula: str, purpose: str, views: RuleViews, steps: Sequence[Step]) -> Leaflet:
    legend = say(
        "Each picture shows the whole rule in miniature, and under it at true size the place that the step looks at. "
        "The frame marks the row to use."
    )
    panels = [
        Panel((f"{number}.", step.text), views.picture(step.pose) if step.pose else None)
        for number, step in enumerate(steps, start=1)
    ]
    return Leaflet(title, formula, purpose, [Panel(legend), *panels])
