"""What a built-in chart needs in order to take a formula from its user. api/ supplies it from formula/."""

from typing import Protocol

from nomograms.drawing.geometry.plane import Floats


class Formula(Protocol):
    """A function of one variable."""

    @property
    def variable(self) -> str: ...

    def __call__(self, values: Floats) -> Floats: ...

    def printed(self, result: str) -> str:
        """The equation "result = …" in linear notation, in the sheet's language."""


class FormulaReader(Protocol):
    """Both raise InputError for what they cannot read."""

    def formula(self, text: str) -> Formula: ...

    def range(self, typed: object) -> tuple[float, float]: ...
