"""The one place where users' files are opened and decoded."""

import codecs
import re
import stat
import unicodedata
from pathlib import Path

from nomograms.errors import FileError

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Nearly any bytes decode in the Western code page, but no Western text has these: a word in another script, or UTF-8.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if stat.S_ISDIR(path.stat().st_mode):
            raise FileError(f"{path} is a folder. Name a file in it.")
        with path.open("rb") as file:
            data = file.read(limit_mb * 2**20 + 1)
    except (OSError, ValueError) as error:
        raise FileError(f"Cannot read {path}: {getattr(error, 'strerror', error)}. Check the path.") from None
    if len(data) > limit_mb * 2**20:
        raise FileError(f"{path} is larger than the limit of {limit_mb} MB for such a file. Check the path.")
    if not data.strip():
        raise FileError(f"{path} is empty. Check the path, or write the file again.")
    return data


def read_text(path: Path, limit_mb: int) -> str:
    """The text of a file saved as UTF-8, UTF-16, UTF-32 or in the Western Windows code page, with \\n line ends."""
    text = decoded(read_bytes(path, limit_mb))
    if text is None:
        raise FileError(
            f"{path} is not a text file in UTF-8, UTF-16 or the Western Windows code page, or it mixes them. "
            "Save it as plain text in UTF-8."
        )
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def decoded(data: bytes) -> str | None:
    encodings = [name for mark, name in _MARKED_ENCODINGS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:200]:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        if encoding == "cp1252" and _NOT_WESTERN.search(data):
            break
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return None if "\0" in text else text.lstrip("\ufeff")
    return None
