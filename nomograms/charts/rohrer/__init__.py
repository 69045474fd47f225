"""H. Rohrer, "Die rechnerische Auswertung trigonometrischer Höhenmessungen" (1929)."""

from nomograms.charts.rohrer.build import build
from nomograms.charts.rohrer.laws import CHART_SETTINGS, Laws
from nomograms.charts.rohrer.look import Look
from nomograms.charts.rohrer.procedures import claim
from nomograms.claims.chart import Chart

CHART = Chart(
    "rohrer",
    "Rohrer's computing chart (1929): the two small terms of a trigonometric height difference",
    "A2",
    CHART_SETTINGS,
    build=lambda settings, scale: build(Laws.of(settings, scale)),
    claim=lambda settings, scale, look: claim(Laws.of(settings, scale), look),
    look_type=Look,
    instruments="nomograms.charts.rohrer.instruments:instruments",
)
