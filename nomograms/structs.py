"""What our own records need beside msgspec's Struct.

A dataclass takes nearly a millisecond to define, and a plain `draw` loads a hundred records. So only the results that
users get are dataclasses. A Struct with a `cached_property` needs `dict=True`.
"""

import dataclasses
from abc import ABCMeta
from typing import TYPE_CHECKING, Any

import msgspec

__all__ = ["AbstractStructMeta", "replace"]


class AbstractStructMeta(msgspec.StructMeta, ABCMeta):
    """The metaclass of a Struct that has abstract methods."""


if TYPE_CHECKING:  # mypy checks the changed fields for this function alone
    from dataclasses import replace
else:

    def replace(record: Any, /, **changes: Any) -> Any:
        """A copy of a Struct or a dataclass, with some fields changed."""
        library = msgspec.structs if isinstance(record, msgspec.Struct) else dataclasses
        return library.replace(record, **changes)
