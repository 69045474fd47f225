"""The test sheet on which a printer's scale is measured."""

from fractions import Fraction
from functools import partial

from msgspec import Struct

from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.hand import Hand, spread
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption, Statement, Truth
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import norm, points
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import MEDIUM
from nomograms.drawing.scales.marks import RIGHT_SIDE, Lines, Quantity, Scale
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import LEFT, LETTERS, RIGHT, Text
from nomograms.language import number, say
from nomograms.structs import replace

X_MM, Y_MM = 150, 250
EXAMPLE_X_MM, EXAMPLE_Y_MM = 150.6, 249.1
_NAME_REACH_MM = 15.0


class Look(Struct, frozen=True):
    x_start_mm: float  # to the right of Y
    second_line_drop_mm: float  # below X


LOOK = Look(x_start_mm=16.0, second_line_drop_mm=0.8)


def _rulers(look: Look) -> Part:
    x = Scale("X", Quantity("X", "mm"), lambda along: points(along + look.x_start_mm, 0), 0, X_MM)
    y = Scale("Y", Quantity("Y", "mm"), lambda along: points(0, along), 0, Y_MM, RIGHT_SIDE)
    beside_x = x.carrier.corners - (0, look.second_line_drop_mm)
    lines = Lines.named("rulers", {"X": x.carrier.corners, "Y": y.carrier.corners, "beside X": beside_x})
    return Part("the rulers", [lines], (x, y))


def _claim(look: Look) -> Claim:
    rulers = _rulers(look)
    captions = [
        Caption.label(ruler.name, rulers.name, _name(ruler), ruler.carrier.corners, _NAME_REACH_MM)
        for ruler in rulers.scales
    ]
    statements = [
        Statement("constants", lambda _: Truth({"X": X_MM, "Y": Y_MM})),
        Statement("example", lambda _: Truth()),  # the command must repeat the lengths that were measured
    ]
    return Claim([rulers], partial(_procedures, rulers), look=look, captions=captions, statements=statements)


def _name(ruler: Scale) -> str:
    return f"{ruler.name} = {ruler.high} mm"


def _build() -> Plate:
    figure = Drawing()
    rulers = _rulers(LOOK)
    figure.lines(rulers.lines[0].segments, MEDIUM)
    for ruler in rulers.scales:
        draw_scale(figure, ruler, replace(STANDARD, pitch_mm=9, gap_mm=0.9, bold_step=Fraction(50)))
    across, along = rulers.scales
    figure.write(Text.at((168, 11), _name(across), LETTERS, RIGHT), Text.at((11, 249), _name(along), LETTERS, LEFT))
    steps = numbered(
        say("Print this sheet at 100 %, never “fit to page”, on the printer and the paper that your charts will use."),
        say(
            "With a steel rule, measure X from 0 to {x} and Y from 0 to {y}, to a tenth of a millimetre.",
            x=checked("constants.X", number(X_MM)),
            y=checked("constants.Y", number(Y_MM)),
        ),
        say(
            "Give both lengths whenever you draw for this printer. If you measured {x} and {y}:",
            x=checked("example.X", number(EXAMPLE_X_MM)),
            y=checked("example.Y", number(EXAMPLE_Y_MM)),
        ),
    )
    typed = checked("example.X", str(EXAMPLE_X_MM)) + "," + checked("example.Y", str(EXAMPLE_Y_MM))
    check = say("To check the correction, draw this sheet with it too: X and Y should then measure true.")
    shorter = say("If your rule is too short, measure to 100 or 200 instead.")
    how_to = Note(
        say("How to use it"), [*steps, ("", f"nomograms draw engel-1 --tile --calibrate {typed}"), check, shorter]
    )
    purpose = say("An office printer can be half a per cent off along one axis. X runs across the paper, Y along it.")
    return Plate(say("Printer test sheet"), "--calibrate X,Y", purpose, figure, [how_to], stands=((0.0, 0.5),))


def _procedures(rulers: Part, measured: Measured, hand: Hand) -> list[Readings]:
    readings = []
    for ruler in rulers.scales:
        scale = measured.scales[ruler.name]
        start_mm, end_mm = spread(200, scale.range, scale.range)
        read_mm = norm(hand.place(scale.point_at(end_mm)) - hand.place(scale.point_at(start_mm)))
        inputs = {"from": start_mm, "to": end_mm}
        readings.append(Readings(f"lengths along {ruler.name}", "mm", inputs, read_mm, abs(end_mm - start_mm), 1.0))
    return readings


# A test sheet is of use at its true size only, so the scale is ignored.
CHART = Chart(
    "calibration",
    "A test sheet that measures a printer, for --calibrate",
    "A4",
    (),
    build=lambda settings, scale: _build(),
    claim=lambda settings, scale, look: _claim(look or LOOK),
    look_type=Look,
    instruments="nomograms.charts.calibration_page:instruments",
)
