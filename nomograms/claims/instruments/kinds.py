"""The kinds of instrument. Each is drawn by the file of its `kind` in render/html/script/instruments/."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import ClassVar

from msgspec import Struct, field

from nomograms.claims.instruments.terms import Operand

Sets = Mapping[str, Operand]  # the new numbers of fields, by their names
NOTHING: Sets = MappingProxyType({})


class Instrument(Struct, frozen=True, eq=False, kw_only=True):
    """Its fields are operands, and its script gets their values under the same names.

    It is not shown while one of them is NaN, or while `is_shown` is false.
    """

    kind: ClassVar[str]
    name: str = ""  # a later move that has an instrument of the same name moves this one there
    is_shown: Operand = True
    title: Operand = ""  # what a screen reader calls it; by default the fields that it sets
    # While it is dragged: the new number of each input field, as a term of POINTER.
    sets: Mapping[str, Operand] = field(default_factory=dict)


class Marker(Instrument, frozen=True, eq=False):
    """A ring around a point. With `sets` it is a handle, which is dragged or moved by the arrow keys."""

    kind = "marker"
    at: Operand
    label: Operand = ""  # a text beside it
    hint: Operand = ""  # a text that is shown only while it is pointed at or has the focus


class Straightedge(Instrument, frozen=True, eq=False):
    """A clear rule whose hairline passes through these points. Dragging it drags the handles on its hairline."""

    kind = "straightedge"
    through: Sequence[Operand]


class Guide(Instrument, frozen=True, eq=False):
    """A way that the eye follows, through a list of points or along each of several such lists."""

    kind = "guide"
    through: Operand
    is_curve: bool = False  # that the eye imagines between the drawn curves of a family


class Dividers(Instrument, frozen=True, eq=False):
    """Their two points stand on the sheet."""

    kind = "dividers"
    start: Operand
    end: Operand
    lean: Operand = 1  # their hinge lies above the span, or left of an upright one; with −1, on the other side
    is_lifted: Operand = False  # they are then drawn pale, where they stood


class Cutout(Instrument, frozen=True, eq=False):
    """A piece of the sheet, cut out along an outline, turned about a centre and then shifted.

    It is held wherever it is pressed, so its `sets` work from PRESSED, POINTER and before().
    """

    kind = "cutout"
    outline: Operand  # its corners on the sheet
    shift: Operand = (0.0, 0.0)
    turn_deg: Operand = 0.0  # anticlockwise
    centre: Operand = (0.0, 0.0)
