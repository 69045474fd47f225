"""W. Smetana, "Sonderrechenstab für Vermessungszwecke" (1951)."""

from nomograms.charts.common import ANGLES
from nomograms.charts.smetana.build import build
from nomograms.charts.smetana.procedures import claim
from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.chart import Chart
from nomograms.drawing.slide_rule.look import RuleLook

RULE = Chart(
    "smetana",
    "Smetana's slide rule for intersections (1951), as a kit to cut from card",
    "A2",
    (ANGLES,),
    build=lambda settings, scale: build(Tracks(settings["angles"] == "gon", scale)),
    claim=lambda settings, scale, look: claim(Tracks(settings["angles"] == "gon", scale, look)),
    look_type=RuleLook,
    instruments="nomograms.charts.smetana.instruments:instruments",
)
