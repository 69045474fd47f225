"""The errors that a user can cause. Each message names the cause and the cure."""

from collections.abc import Iterable


class NomogramError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(NomogramError, ValueError):
    """A name, setting, value or layout file cannot be used."""


class NoRoomError(InputError):
    """What was asked for does not fit at this size."""


class FileError(NomogramError):
    """A file cannot be read or written."""


def shortened(value: object) -> str:
    """Quote a user's value for a message, on one line and at a readable length."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def unknown_name(kind: str, name: str, choices: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest choice."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(name[:100].casefold(), by_folded, n=1)
    guess = f" Did you mean '{by_folded[nearest[0]]}'?" if nearest else ""
    return InputError(f"Unknown {kind} {shortened(name)}.{guess} Choose from: {', '.join(by_folded.values())}.")
