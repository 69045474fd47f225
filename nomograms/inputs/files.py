"""The one place where users' files are opened and decoded."""

import codecs
import re
import stat
import unicodedata
from pathlib import Path

from nomograms.errors import FileError, InputError, shortened, warn
from nomograms.inputs.code_pages import likeliest_code_page

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Latin letters and punctuation in UTF-8. No word in a code page has these pairs.
_LIKE_UTF8 = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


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
    return text_of(path, read_bytes(path, limit_mb), cure="save it as UTF-8")


def text_of(path: Path, data: bytes, encoding: str | None = None, cure: str = "name another with --encoding") -> str:
    """The text of a file, with \\n line ends. A code page that had to be guessed is named in a warning, with `cure`."""
    unicode_text = _as_unicode(data)
    if encoding is not None:
        text = _in_named_encoding(path, data, encoding)
        if unicode_text not in (None, text):
            warn(
                f"{path} seems to be in Unicode, but is read as {encoding}. If names look wrong, leave --encoding out."
            )
    else:
        text = _in_guessed_code_page(path, data, cure) if unicode_text is None else unicode_text
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _as_unicode(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKED_ENCODINGS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) / 10:  # ASCII in UTF-16 is half zeros
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    return _decoded(data, encoding)


def _decoded(data: bytes, encoding: str) -> str | None:
    """Byte-order marks are dropped, those between joined files too."""
    try:
        text = data.decode(encoding)
    except UnicodeError:
        return None
    return None if "\0" in text else text.replace("\ufeff", "")


def _in_named_encoding(path: Path, data: bytes, encoding: str) -> str:
    try:
        text = _decoded(data, encoding)
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {shortened(encoding)}. Name one like utf-8, cp1250 or latin-1.") from None
    if text is None:
        raise FileError(f"{path} is not text in {encoding}. Name another encoding, or leave --encoding out.")
    return text


def _is_partly_utf8(data: bytes) -> bool:
    """Whether some field is UTF-8, as in a file that was joined from two, or has a stray byte."""
    fields = re.split(rb"[\x00-\x40]+", data) if _LIKE_UTF8.search(data) else []
    as_utf8 = sum(bool(_LIKE_UTF8.search(field) and _decoded(field, "utf-8")) for field in fields)
    # In an Asian code page, one field in a hundred is UTF-8 by chance.
    return as_utf8 > sum(not field.isascii() for field in fields) / 20


def _in_guessed_code_page(path: Path, data: bytes, cure: str) -> str:
    page = None if _is_partly_utf8(data) or b"\0" in data else likeliest_code_page(data)
    if page is None:
        raise FileError(
            f"{path} is not a text file in UTF-8, UTF-16 or a usual code page, or it mixes them. "
            "Save it as plain text in UTF-8."
        )
    text = data.decode(page)
    line = next((line for line in text.split("\n") if not line.isascii()), "")
    word = next((word for word in re.split(r"[ \t\r,;|]", line) if not word.isascii()), "")
    warn(
        f"{path} is not in UTF-8, so the code page {page} is assumed, which gives {shortened(word)}. "
        f"If that is wrong, {cure}."
    )
    return text
