"""CSV in which a user's text stays text when a spreadsheet opens it."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import StringIO

_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+(?:e[-+]?\d+)?")


def csv_text(rows: Iterable[Sequence[str]], separator: str = ",") -> str:
    file = StringIO()
    csv.writer(file, delimiter=separator, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return file.getvalue()


def _inert(cell: str) -> str:
    return "'" + cell if cell.startswith(("=", "+", "-", "@", "\t", "\r")) and not _NUMBER.fullmatch(cell) else cell
