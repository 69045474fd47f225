"""The language of the sheet being drawn. English text is the key; each language has a folder of TOML files."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_current: ContextVar[str] = ContextVar("language", default="en")


def languages() -> list[str]:
    return ["en", *sorted({path.parent.name for path in _FOLDER.glob("*/*.toml")})]


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


def current_language() -> str:
    return _current.get()


@cache
def translations(language: str) -> dict[str, str]:
    if language == "en":
        return {}
    import tomllib

    tables = (tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted((_FOLDER / language).glob("*.toml")))
    return {english: translated for table in tables for english, translated in table.items()}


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
