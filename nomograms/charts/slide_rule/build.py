"""The sheet of a general slide rule: the kit with its notes."""

from nomograms.charts.slide_rule import notes
from nomograms.charts.slide_rule.legibility import check_defined_scales
from nomograms.charts.slide_rule.shape import Shape
from nomograms.drawing.page.plate import Plate
from nomograms.language import say
from nomograms.structs import replace


def title_of(shape: Shape) -> str:
    return say("Circular slide rule") if shape.specification.is_disc else say("Slide rule")


def purpose_of(shape: Shape) -> str:
    if shape.specification.is_disc:
        return say("The scales in brackets are on the disc, and the others on the ring around it.")
    return say("The scales from top to bottom. Those in brackets are on the slide.")


def build(shape: Shape) -> Plate:
    check_defined_scales(shape)
    kit = shape.kit(shape.views(title_of(shape)))
    return Plate(
        title_of(shape),
        str(shape.arrangement),
        purpose_of(shape),
        kit.figure,
        [
            notes.multiplying(shape),
            *notes.other_scales(shape),
            kit.assembly,
            replace(notes.about(shape), on_right=False),
        ],
        stands=((0.5, 0.0), (1.0, 0.0)),
        strips=kit.strips,
    )
