"""The settings of a slide rule, in the order in which a hand makes them.

The body bears the first input and the result. The hairline is set to the first input. Then, once or twice, a scale of
the slide is brought under the hairline, which subtracts its length, and the hairline is moved to another, which adds
its length. An index stands in for the last of these where the inputs do not come out even.
"""

from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from msgspec import Struct

INDEX = "the index"  # no variable can have this name


class Action(Enum):
    SET = "set"  # the hairline goes to a value on the body
    BRING = "bring"  # a value on the slide comes under the hairline
    MOVE = "move"  # the hairline goes to a value on the slide
    READ = "read"


class Setting(NamedTuple):
    action: Action
    name: str  # of a variable, or INDEX


class Roles(Struct, frozen=True):
    """In positions, result = first − the subtracted + the added."""

    first: str
    subtracted: Sequence[str]
    added: Sequence[str]  # as many
    result: str

    @classmethod
    def in_order(cls, inputs: Sequence[str], result: str) -> "Roles":
        first, *others = inputs
        if len(others) % 2:
            others.append(INDEX)
        return cls(first, others[::2], others[1::2], result)

    @classmethod
    def chosen(cls, spans: Mapping[str, float], result: str, wished: Sequence[str]) -> "Roles":
        """`spans` say how far each input, from its low end to its high one, moves the result along its scale.

        The inputs that the user has ordered come first. Of the rest, the longest goes on the body, and those that
        lower the result are subtracted, so that their scales run forwards.
        """
        inputs = [name for name in wished if name in spans]
        inputs = inputs or [max(spans, key=lambda name: abs(spans[name]))]
        rest = sorted((name for name in spans if name not in inputs), key=lambda name: spans[name] > 0)
        while rest:
            is_subtracted = len(inputs) % 2 == 1
            inputs.append(rest.pop(0 if is_subtracted else -1))
        return cls.in_order(inputs, result)

    @property
    def on_slide(self) -> list[str]:
        """In the order of their settings, with the index if there is one."""
        return [name for pair in zip(self.subtracted, self.added, strict=True) for name in pair]

    @property
    def inputs(self) -> list[str]:
        return [self.first, *(name for name in self.on_slide if name != INDEX)]

    @property
    def has_index(self) -> bool:
        return INDEX in self.added

    def sign(self, name: str) -> int:
        """With these signs the positions of a case sum to zero."""
        return -1 if name == self.result or name in self.subtracted else 1

    def settings(self, unknown: str) -> list[Setting]:
        """Those that end in reading the unknown. They start from the result if the unknown has the other sign."""
        start, brought, moved, end = self.first, list(self.subtracted), list(self.added), self.result
        if unknown == self.first or unknown in self.subtracted:
            start, brought, moved, end = end, moved[::-1], brought[::-1], start
        moved.sort(key=lambda name: name == unknown)
        settings = [Setting(Action.SET, start)]
        for to_bring, to_move in zip(brought, moved, strict=True):
            settings.append(Setting(Action.BRING, to_bring))
            settings.append(Setting(Action.SET, end) if to_move == unknown else Setting(Action.MOVE, to_move))
        return [*settings, Setting(Action.READ, unknown)]
