"""Frozen Structs as the plain JSON of a recipe, and back, checked against their type annotations.

A field may be a number, a flag, a text, a tuple, a mapping by text, or another such Struct. A field that is added
after a release needs a default, and that default must describe the files that were written without it.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from msgspec import Struct
from msgspec.structs import asdict

MOST_ITEMS = 5000  # in one list or table
LARGEST_NUMBER = 1e9
_FIGURES = 12  # that a stored decimal keeps
Record = TypeVar("Record")


def to_record(value: Any) -> Any:
    """The value as JSON data."""
    if isinstance(value, Struct):
        return to_record(asdict(value))
    if isinstance(value, Mapping):
        return {key: to_record(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [to_record(each) for each in value]
    if isinstance(value, float | Fraction):
        decimal = float(f"{float(value):.{_FIGURES}g}")
        return int(decimal) if decimal.is_integer() else decimal
    return value


def from_record(kind: type[Record], stored: object) -> Record:
    """The value of this type that JSON data stands for. Data of another shape raises ValueError."""
    value: Record = _read(kind, stored)
    return value


def _read(kind: Any, stored: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:  # only `X | None` is allowed
        return None if stored is None else _read(arguments[0], stored)
    if origin is tuple:
        items = _collection(list, stored)
        kinds = [arguments[0]] * len(items) if arguments[-1] is Ellipsis else arguments
        return tuple(_read(own, item) for own, item in zip(kinds, items, strict=True))
    if origin is Mapping:
        return {key: _read(arguments[1], item) for key, item in _collection(dict, stored).items()}
    if isinstance(kind, type) and issubclass(kind, Struct):
        return _struct(kind, _collection(dict, stored))
    if kind in (float, Fraction):
        return _number(kind, stored)
    if type(stored) is not kind:
        raise ValueError(f"a value is not of the type {kind.__name__}")
    return stored


def _collection(kind: Any, stored: Any) -> Any:
    if type(stored) is not kind or len(stored) > MOST_ITEMS:
        raise ValueError("a list or table is missing or too long")
    return stored


def _number(kind: type, stored: Any) -> float | Fraction:
    if type(stored) not in (int, float) or not abs(stored) <= LARGEST_NUMBER:
        raise ValueError("a number is missing or too large")
    return Fraction(repr(stored)) if kind is Fraction else float(stored)


def _struct(kind: Any, stored: Mapping[str, Any]) -> Any:
    """An unknown key is an error: it may describe marks that this release would pass over unchecked."""
    kinds = _annotations(kind)
    if unknown := stored.keys() - kinds.keys():
        raise ValueError(f"the key {min(unknown)[:40]!r} is unknown")
    try:
        return kind(**{name: _read(kinds[name], value) for name, value in stored.items()})
    except TypeError:
        raise ValueError("a key is missing") from None


_annotations = cache(get_type_hints)
