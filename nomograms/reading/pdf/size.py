"""Measuring a PDF's streams before the parser unpacks or interprets them."""

import base64
import re
import zlib
from collections.abc import Iterable
from contextlib import suppress
from io import BytesIO
from typing import Any

import numpy as np
from msgspec import Struct, field
from playa.lzw import LZWDecoder

from nomograms.errors import FileError
from nomograms.reading.limits import MOST_MARKS, Budget

UNPACKED_LIMIT_MB = 50
MOST_TOKENS = 4_000_000  # a line with a transform of its own takes about sixteen
_MOST_BYTES = UNPACKED_LIMIT_MB * 2**20
_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_FILTER = re.compile(rb"/(Fl|LZW|RunLength|RL|ASCII85|A85|ASCIIHex|AHx)(?:ateDecode|Decode)?\b")
_LONGEST_RUN = 128  # bytes, which RunLengthDecode packs into two
_BLANK, _DELIMITER, _OTHER = range(3)
_KINDS = bytes(_BLANK if byte <= 32 else _DELIMITER if byte in b"()<>[]{}/%\\" else _OTHER for byte in range(256))
_OPERATOR = re.compile(rb"(?<![A-Za-z/#])(?:[lcvyhq]|re)(?![A-Za-z])")  # those that add to a path or to the stack


def check_unpacked_size(data: bytes) -> None:
    """Of all streams but pictures, which the parser leaves packed."""
    left = _MOST_BYTES
    end = 0
    while opening := _STREAM.search(data, end):
        heading = data[end : opening.start()].rpartition(b" obj")[2]
        end = data.find(b"endstream", opening.end()) % (len(data) + 1)
        if not re.search(rb"/Subtype\s*/Image", heading):
            left -= len(_unpacked(data[opening.end() : end], _FILTER.findall(heading), left))


def _unpacked(content: bytes, filters: Iterable[bytes], most: int) -> bytes:
    """As far as it can be unpacked; what is broken is left to the parser."""
    with suppress(zlib.error, ValueError, IndexError):
        for name in filters:
            if name == b"Fl":
                content = zlib.decompressobj().decompress(content, most + 1)
            elif name == b"LZW":
                content = _lzw_start(content, most + 1)
            elif name in (b"ASCII85", b"A85"):
                content = base64.a85decode(content.strip(), adobe=True)
            elif name in (b"ASCIIHex", b"AHx"):
                content = bytes.fromhex(content.partition(b">")[0].decode("latin-1"))
            else:
                content = _run_length_start(content, most + 1)
            if len(content) > most:
                break
    if len(content) > most:
        raise FileError(f"it unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB. Give one chart at a time.")
    return content


def _lzw_start(content: bytes, enough: int) -> bytes:
    start = bytearray()
    for piece in LZWDecoder(BytesIO(content)).run():
        start += piece
        if len(start) >= enough:
            break
    return bytes(start)


def _run_length_start(content: bytes, enough: int) -> bytes:
    start = bytearray()
    place = 0
    while place < len(content) and content[place] != _LONGEST_RUN and len(start) < enough:
        code = content[place]
        is_run = code > _LONGEST_RUN
        end = place + 2 + (0 if is_run else code)
        start += content[place + 1 : end] * (257 - code if is_run else 1)
        place = end
    return bytes(start)


class Allowance(Struct):
    """What a file's pages and forms may still hold. A form counts each time that it is drawn."""

    marks: Budget = field(default_factory=Budget)
    _tokens: Budget = field(default_factory=lambda: Budget(MOST_TOKENS, "drawing instructions and numbers"))
    _operators: Budget = field(default_factory=lambda: Budget(2 * MOST_MARKS, "pieces of paths and saved states"))
    _bytes: Budget = field(default_factory=lambda: Budget(_MOST_BYTES, "bytes of drawing instructions"))
    _unpacked: set[int] = field(default_factory=set)

    def spend_on(self, stream: Any) -> None:
        """To be called before a content stream is interpreted."""
        if stream.objid not in self._unpacked and stream.rawdata:
            # Its dictionary may have hidden its filters from the first, rough look.
            names = b" ".join(b"/" + each.name.encode() for each, _ in stream.get_filters())
            _unpacked(stream.rawdata, _FILTER.findall(names), _MOST_BYTES)
            self._unpacked.add(stream.objid)
        content = stream.buffer
        self._bytes.spend(len(content))
        kinds = np.frombuffer(content.translate(_KINDS), dtype=np.uint8)
        word_starts = np.count_nonzero((kinds[1:] == _OTHER) & (kinds[:-1] != _OTHER))
        self._tokens.spend(int(word_starts + np.count_nonzero(kinds == _DELIMITER)))
        # Counting letters is quick, and bounds the number of operators, which takes long to count.
        at_most = sum(content.count(letter) for letter in b"lcvyhqr")
        if at_most > MOST_MARKS:
            self._operators.spend(sum(1 for _ in _OPERATOR.finditer(content)))
