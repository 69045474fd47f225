"""The pictures of a working on any slide rule."""

from collections.abc import Sequence

from nomograms.claims.step import Step
from nomograms.drawing.disc.view import DiscViews
from nomograms.drawing.page.leaflet import Leaflet, Panel
from nomograms.drawing.slide_rule.view import RuleViews


def rule_leaflet(
    title: str, formula: str, purpose: str, views: RuleViews | DiscViews, steps: Sequence[Step]
) -> Leaflet:
    panels = [
        Panel((f"{number}.", step.text), views.picture(step.pose) if step.pose else None)
        for number, step in enumerate(steps, start=1)
    ]
    return Leaflet(title, formula, purpose, [Panel(views.legend), *panels])
