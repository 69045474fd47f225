"""Arguments that several commands share."""

import re
from collections.abc import Iterable
from pathlib import Path

from nomograms.errors import InputError

_PAIR = re.compile(r"([^\W\d][\w.-]*)=(.*)", re.DOTALL)


def split_pairs(arguments: Iterable[str]) -> tuple[list[str], dict[str, object]]:
    """Part the KEY=VALUE arguments from the others."""
    others: list[str] = []
    pairs: dict[str, object] = {}
    for argument in arguments:
        pair = _PAIR.fullmatch(argument)
        if not pair or (len(argument) < 200 and Path(argument).is_file()):
            others.append(argument)
        elif pair[1] in pairs:
            raise InputError(f"'{pair[1]}' is given twice. Keep one.")
        else:
            pairs[pair[1]] = pair[2]
    return others, pairs
