"""The sheets of an Excel or OpenDocument workbook. Only stored values are read; no formula is evaluated."""

import datetime
import re
import unicodedata
import zipfile
import zlib
from io import BytesIO
from pathlib import Path

from nomograms.errors import FileError
from nomograms.inputs.records import Row, StoredNumber

MOST_CELLS = 20_000_000  # of a sheet, empty ones included: the reader holds them all in memory
UNPACKED_LIMIT_MB = 256
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DURATION = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")  # as OpenDocument stores a time of 24 hours or more
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,10})"[^>]*(?<!/)>')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(path: Path, data: bytes) -> dict[str, list[Row]]:
    """The rows of each visible sheet, by its name."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if data.startswith(_ZIP):
            _check_size(path, data)
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        sheets = {}
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                rows = (Row.of(line, list(map(_text, cells))) for line, cells in enumerate(values, start=1))
                sheets[sheet.name] = [row for row in rows if row.cells]
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError, OverflowError):
        raise FileError(
            f"{path} is damaged, has a password, or is no workbook. Save it again as .xlsx, .ods or CSV."
        ) from None
    return sheets


def _check_size(path: Path, data: bytes) -> None:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT_MB * 2**20:
            raise FileError(f"{path} unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB. Save its table as CSV.")
        for name in archive.namelist():
            if "worksheets/" in name and _cell_count(archive.read(name)) > MOST_CELLS:
                raise FileError(
                    f"{path} has a sheet that spans more than the limit of {MOST_CELLS} cells. "
                    "Clear the cells far from the table, or save it as CSV."
                )


def _cell_count(sheet_xml: bytes) -> int:
    """Of the rectangle from A1 that holds every filled cell."""
    last_row, columns = 0, {b"A"}
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    width = 0
    for letter in max(columns, key=lambda letters: (len(letters), letters)):
        width = 26 * width + letter - ord("A") + 1
    return width * last_row


def _text(value: object) -> str:
    if isinstance(value, float | int) and not isinstance(value, bool):
        return StoredNumber(f"{value:.15g}")
    # A spreadsheet takes 79:29:03.9 for a time.
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value.total_seconds() < 0 else ""
        return f"{sign}{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:06.3f}"
    if duration := _DURATION.fullmatch(str(value)):
        return duration.expand(r"\1\2:\3:\4")
    return unicodedata.normalize("NFC", str(value)).strip()
