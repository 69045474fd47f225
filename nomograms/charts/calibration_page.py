"""The printer's test sheet as a page offers it: the lengths that were measured, and the printer's scale from them."""

from nomograms.charts import calibration
from nomograms.charts.page_fields import length_field
from nomograms.claims.instruments.kinds import Straightedge
from nomograms.claims.instruments.procedure import Instruments, Move, Procedure, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import distance, field, place
from nomograms.language import number, say


def instruments(sheet: MeasuredSheet) -> Instruments:
    fields = []
    moves = []
    results = []
    for name, high_mm, example_mm in (
        ("X", calibration.X_MM, calibration.EXAMPLE_X_MM),
        ("Y", calibration.Y_MM, calibration.EXAMPLE_Y_MM),
    ):
        ends = [place(sheet.scale(name), value) for value in (0, high_mm)]
        label = say("measured on the print, from 0 to {end}", end=number(high_mm))
        fields.append(length_field(name, label, "mm", example_mm, low=0))
        text = say("On the print, measure {name} from 0 to {end} with a steel rule.", name=name, end=number(high_mm))
        moves.append(Move(text, [Straightedge(ends, name="steel rule")]))
        percent = 100 * field(name) / distance(*ends)
        results.append(
            Result(f"scale_{name.lower()}", say("the printer's scale along {name}", name=name), "%", percent, 2)
        )
    moves.append(Move(say("Give both lengths to --calibrate whenever you draw for this printer.")))
    return Instruments([Procedure(say("Printer test sheet"), fields, moves, results)])
