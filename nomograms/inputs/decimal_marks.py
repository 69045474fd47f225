"""Whether 1.280 in a table is a decimal or a thousand and more: what the file's other numbers show."""

import re
from collections.abc import Sequence

from msgspec import Struct

from nomograms.inputs.records import StoredNumber

MARKS = {"point": ".", "comma": ","}
_USUAL_MARK = {",": ".", ";": ","}  # spreadsheets part cells with semicolons where the comma is the decimal mark
_GROUPING = re.compile(r"[-+−]?\s?[1-9]\d{0,2}(?P<mark>[.,])\d{3}(?![\d.,eE])")
_HUNDREDS = re.compile(r"^[-+−]?[1-9]\d\d$", re.MULTILINE)


def _showing(mark: str, other: str) -> re.Pattern[str]:
    """Bare numbers that show `mark` to be the decimal one. Those with a unit were typed as text, and show nothing."""
    not_three_decimals = rf"[\d{other}' ]*[{mark}](?:\d{{1,2}}|\d{{4,}})"
    no_first_group = rf"(?:0|\d{{4,}}|\d+(?:[{other}' ]\d{{3}})+)?[{mark}]\d+"
    grouped_by_other = rf"\d{{1,3}}(?:[{other}]\d{{3}}){{2,}}"
    return re.compile(rf"^[-+−]?(?:{not_three_decimals}|{no_first_group}|{grouped_by_other})$", re.MULTILINE)


_SHOWING = {".": _showing(".", ","), ",": _showing(",", ".")}


class DecimalMarks(Struct, frozen=True):
    of_file: str
    by_column: list[str]  # empty where either mark might group thousands


def decimal_marks(columns: Sequence[Sequence[str]], separator: str) -> DecimalMarks:
    texts = ["\n".join(cell[:100] for cell in cells if not isinstance(cell, StoredNumber)) for cells in columns]
    shown = ["".join(mark for mark, pattern in _SHOWING.items() if pattern.search(text)) for text in texts]
    usual = _USUAL_MARK.get(separator, "")
    in_file = "".join(mark for mark in _SHOWING if mark in "".join(shown)) or usual
    by_column = []
    for text, own in zip(texts, shown, strict=True):
        # Whole hundreds beside 1.280 look like one column of whole numbers, whatever the other columns have.
        looks_whole = not own and in_file != usual and _HUNDREDS.search(text)
        marks = own or in_file
        by_column.append(marks if len(marks) == 1 and not looks_whole else "")
    return DecimalMarks(in_file if len(in_file) == 1 else usual or ".", by_column)


def grouping_mark(cell: str) -> str:
    """The point or comma in a number such as 1.280, which could group thousands; else an empty string."""
    number = _GROUPING.match(cell)
    return number["mark"] if number and not isinstance(cell, StoredNumber) else ""
