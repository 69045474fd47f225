"""The errors that a user can cause. Each message names the cause and the cure."""

import re
import warnings
from collections.abc import Iterable

_ARABIC = {"i": "1", "ii": "2", "iii": "3"}  # the authors number their diagrams and tables in Roman


class NomogramError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(NomogramError, ValueError):
    """A name, setting, value or layout file cannot be used."""


class NoRoomError(InputError):
    """What was asked for does not fit at this size. The cure may be left to a caller that knows more."""

    def __init__(self, cause: str, cure: str = "") -> None:
        super().__init__(f"{cause} {cure}" if cure else cause)
        self.cause = cause
        self.cure = cure


class FileError(NomogramError):
    """A file cannot be read or written."""


class InputWarning(UserWarning):
    """Input was read in one of several possible ways. The message says which, and how to choose another."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def shortened(value: object) -> str:
    """Quote a user's value for a message, on one line and at a readable length."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def unknown_name(kind: str, name: str, choices: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest choice."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    typed = name[:100].casefold()
    in_arabic = re.sub(r"[\s_-]+(i{1,3})$", lambda numeral: "-" + _ARABIC[numeral[1]], typed)
    nearest = get_close_matches(in_arabic, by_folded, n=1)
    guess = f" Did you mean '{by_folded[nearest[0]]}'?" if nearest else ""
    return InputError(f"Unknown {kind} {shortened(name)}.{guess} Choose from: {', '.join(by_folded.values())}.")
