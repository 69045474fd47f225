"""What a renderer is given."""

from collections.abc import Sequence
from typing import NamedTuple

from nomograms.drawing.page.sheet import Sheet


class Document(NamedTuple):
    title: str
    sheets: Sequence[Sheet]
    recipe: str = ""
