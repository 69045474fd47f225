"""The general slide rule, straight or round, with the scales that its user chooses."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from nomograms.charts.slide_rule.build import build
from nomograms.charts.slide_rule.circular import Circular
from nomograms.charts.slide_rule.defined import define_setting
from nomograms.charts.slide_rule.look import Look
from nomograms.charts.slide_rule.procedures import readings
from nomograms.charts.slide_rule.settings import NAME, SETTINGS, Specification
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.straight import Straight
from nomograms.charts.slide_rule.words import statements
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim


def shape_of(settings: Mapping[str, Any], scale: float, look: Look | None = None) -> Shape:
    if look and not settings["scales"]:
        settings = {**settings, "scales": look.scales}
    specification = Specification(settings, scale)
    if look and not (look.disc if specification.is_disc else look.straight):
        raise ValueError("the look is not that of the shape")
    return Circular(specification, look) if specification.is_disc else Straight(specification, look)


def _claim(settings: Mapping[str, Any], scale: float, look: Look | None) -> Claim:
    shape = shape_of(settings, scale, look)
    return Claim(
        shape.parts(),
        partial(readings, shape),
        look=shape.look,
        captions=shape.captions(),
        statements=statements(shape),
    )


CHART = Chart(
    NAME,
    "A slide rule with the scales of your choice, straight or round, as a kit to cut from card",
    "A4",
    SETTINGS,
    build=lambda settings, scale: build(shape_of(settings, scale)),
    claim=_claim,
    look_type=Look,
    instruments="nomograms.charts.slide_rule.instruments:instruments",
    formula_settings=define_setting,
)
