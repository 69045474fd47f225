"""The language of the sheet being drawn. English text is the key; translations are TOML files in this folder."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_current: ContextVar[str] = ContextVar("language", default="en")


def languages() -> list[str]:
    return ["en", *sorted(path.stem for path in _FOLDER.glob("*.toml"))]


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


@cache
def translations(language: str) -> dict[str, str]:
    if language == "en":
        return {}
    import tomllib

    return tomllib.loads((_FOLDER / f"{language}.toml").read_text(encoding="utf-8"))


def say(english: str, /, **values: object) -> str:
    """Translate a text, then fill its {fields}."""
    return translations(_current.get()).get(english, english).format(**values)


def localized(digits: str) -> str:
    """Give the numbers in a text the language's decimal mark and a true minus sign."""
    mark = translations(_current.get()).get("decimal mark", ".")
    return re.sub(r"(?<=\d)\.(?=\d)", mark, re.sub(r"(?<![\w)])-(?=\d)", "−", digits))


def number(value: float, pattern: str = "g") -> str:
    return localized(format(value, pattern))


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
