"""Text files that people have typed, or saved from a spreadsheet: their encoding and their delimiter."""

from __future__ import annotations

import codecs
import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import IO

from ..base.errors import RadklimError

#: Where two split a table equally well, the earlier one counts.
_DELIMITERS = ";\t|, "
_SAMPLE_LINES = 400
_LONGEST_LINE = 2**20
_WINDOWS = "radklim-windows-1252"


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "utf-8":
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error(_WINDOWS, _as_windows)


def decode(data: bytes) -> str:
    """Return Unicode as it is, without its byte order mark. Bytes that are no UTF-8 are Windows's western letters."""
    try:
        return data.decode(json.detect_encoding(data), _WINDOWS)
    except UnicodeDecodeError:
        raise RadklimError("Its text cannot be decoded. Save it as UTF-8.") from None


def decoded_lines(stream: IO[bytes]) -> Iterator[str]:
    """Yield the lines of a stream as `decode` would give them."""
    encoding = json.detect_encoding(stream.read(4))
    stream.seek(0)
    try:
        with io.TextIOWrapper(stream, encoding, _WINDOWS) as text:
            yield from iter(partial(text.readline, _LONGEST_LINE), "")
    except UnicodeError:
        raise RadklimError("Its text cannot be decoded. Save it as UTF-8.") from None


def glance(data: bytes) -> str:
    """Return enough of any bytes, text or not, to look for plain ASCII words in them."""
    return data.decode("utf-8-sig", "replace")


def split(lines: Iterable[str], delimiter: str, strip: bool = True) -> Iterator[list[str]]:
    """Yield the cells of each line. Leaving the blanks around them is faster."""
    if delimiter == " ":
        yield from (line.split() for line in lines)
        return
    try:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        yield from ([cell.strip() for cell in row] for row in rows) if strip else rows
    except csv.Error as error:
        raise RadklimError("The table cannot be read: {reason}", reason=error) from None


def delimiter_of(lines: list[str], score: Callable[[list[list[str]]], int]) -> str:
    """Return the delimiter with which the first lines make the table that scores highest."""
    return max(_DELIMITERS, key=lambda delimiter: score(list(split(lines[:_SAMPLE_LINES], delimiter))))
