"""Marking the numbers in a note that the verifier is to read back from the sheet and check.

The mark travels inside the text, so it survives translation and joining. The typesetter takes it out, and the recipe
gets the paragraph as a template: "a = {example.a} km".
"""

import re

from nomograms.drawing.text.numbers import VALUE

# Of the Unicode range that is never assigned, so no user's text that we can set holds them.
_OPEN, _MIDDLE, _CLOSE = "\ufdd0", "\ufdd1", "\ufdd2"
_MARKED = re.compile(f"{_OPEN}([^{_MIDDLE}]*){_MIDDLE}([^{_CLOSE}]*){_CLOSE}")


def checked(field: str, text: str) -> str:
    """The text, with the number at its start marked. `field` is a topic and a name, such as "example.a"."""
    number = re.match(VALUE, text)
    if not number:
        raise ValueError(f"{text!r} does not start with a number")
    return f"{_OPEN}{field}{_MIDDLE}{number[0]}{_CLOSE}{text[number.end() :]}"


def checked_name(field: str, name: str) -> str:
    """A name that stands for a number, marked. The topic's statement must list it among its `names`."""
    return f"{_OPEN}{field}{_MIDDLE}{name}{_CLOSE}"


def plain(text: str) -> str:
    """The text as it is printed."""
    return _MARKED.sub(r"\2", text)


def template_of(text: str) -> str | None:
    """The text with its marked numbers as {fields}, in the syntax of str.format. None if it has none."""
    if not _MARKED.search(text):
        return None
    return _MARKED.sub(r"{\1}", text.replace("{", "{{").replace("}", "}}"))
