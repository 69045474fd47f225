"""E. Engel, "Zwei Diagramme zur Ermittlung kleiner sphärischer Größen und ihrer Logarithmen" (1906)."""

from nomograms.charts.common import ANGLES, ELLIPSOID, latitude_setting
from nomograms.charts.engel.build import build_1, build_2
from nomograms.charts.engel.laws import DiagramOne, DiagramTwo
from nomograms.charts.engel.look import Look
from nomograms.charts.engel.procedures import claim_1, claim_2
from nomograms.claims.chart import Chart

SETTINGS = (ELLIPSOID, latitude_setting("the latitude for which the rays are drawn", 45.0))

DIAGRAM_1 = Chart(
    "engel-1",
    "Engel's diagram I (1906): p = a²b / 2r² in metres, spherical excess, Gauss scale factor",
    "A2",
    (*SETTINGS, ANGLES),
    build=lambda settings, scale: build_1(DiagramOne.of(settings, scale)),
    claim=lambda settings, scale, look: claim_1(DiagramOne.of(settings, scale), look),
    look_type=Look,
    instruments="nomograms.charts.engel.instruments:diagram_1",
)
DIAGRAM_2 = Chart(
    "engel-2",
    "Engel's diagram II (1906): p′ = abρ / r² in arc seconds, logarithmic additament",
    "A2",
    (*SETTINGS, ANGLES),
    build=lambda settings, scale: build_2(DiagramTwo.of(settings, scale)),
    claim=lambda settings, scale, look: claim_2(DiagramTwo.of(settings, scale), look),
    look_type=Look,
    instruments="nomograms.charts.engel.instruments:diagram_2",
)
