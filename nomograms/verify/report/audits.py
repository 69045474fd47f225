"""What the report of an audit has beyond that of a verification."""

from collections.abc import Sequence
from typing import NamedTuple

from nomograms.drawing.geometry.plane import Floats
from nomograms.verify.residuals import Dossier


class NumberTag(NamedTuple):
    """Where a scale's number is shown on the picture of its page."""

    number: int
    page: int
    place: Floats
    is_checked: bool


class AuditDossier(Dossier, frozen=True):
    share: str = ""  # such as "3 of 7 scales checked"
    table: Sequence[Sequence[str]] = ()  # number, title, law, range and result of each scale
    notes: Sequence[str] = ()
    tags: Sequence[NumberTag] = ()
