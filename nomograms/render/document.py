"""What a renderer is given."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.drawing.page.sheet import Sheet


@dataclass(frozen=True)
class Document:
    title: str
    sheets: Sequence[Sheet]
    recipe: str = ""
