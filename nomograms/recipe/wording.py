"""The wording of a sheet's statements, by which the verifier finds them."""

from string import Formatter

from msgspec import Struct

_MOST_TEMPLATES = 200
_LONGEST_TEMPLATE = 5000  # characters


class Wording(Struct, frozen=True):
    """Each template is a paragraph with its numbers as fields: "a = {example.a} km". It holds no values."""

    templates: tuple[str, ...] = ()
    is_complete: bool = False  # all of them are on the sheet; else they are only wordings that it may have
    passages: tuple[str, ...] = ()  # plain texts that must stand on the sheet word for word

    def __post_init__(self) -> None:
        texts = (*self.templates, *self.passages)
        if len(texts) > _MOST_TEMPLATES or any(len(each) > _LONGEST_TEMPLATE for each in texts):
            raise ValueError("the wording is too long")
        for template in self.templates:
            list(Formatter().parse(template))  # raises ValueError for an unpaired brace
