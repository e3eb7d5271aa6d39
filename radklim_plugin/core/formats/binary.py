"""The binary composite: a header, then the cells from the south-west corner."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.errors import RadklimError
from ..model import cells, times
from ..model.frames import SYNTHETIC, Header, Kind, Memory, Undecoded
from .archives import BLOCK
from .header import ETX, LONGEST_HEADER, looks_binary, parse_header
from .readers import Reader

_BYTE_CLUTTER = 249
_BYTE_MISSING = 250


def _widen(data: np.ndarray) -> np.ndarray:
    words = np.arange(256, dtype=np.uint16)
    words[_BYTE_CLUTTER] = (cells.CLUTTER | cells.MISSING) << 12
    words[_BYTE_MISSING] = cells.MISSING << 12
    return words[data]


def recognises(head: bytes) -> bool:
    return looks_binary(head)


def read(reader: Reader, name: str, memory: Memory) -> Iterator[Undecoded]:
    head = reader.peek(BLOCK)
    header = parse_header(head if ETX in head else reader.peek(LONGEST_HEADER))
    yield header, lambda: _words(header, reader, memory)


def _words(header: Header, reader: Reader, memory: Memory) -> np.ndarray:
    """Read a whole composite, checking its stated length, its grid and its real length against each other."""
    kind = header.kind
    offset = len(header.text) + 1
    size = kind.grid.whole.size * (1 if kind.reflectivity else 2)
    stated = int(header.tokens["BY"])
    needed = offset + size
    if stated != needed:
        raise RadklimError(
            "The header states {stated} bytes, but its grid needs {needed}.", stated=stated, needed=needed
        )
    reader.read(offset)
    data = memory(size)
    found = offset + reader.read_into(data)
    if found < stated:
        raise RadklimError("The data is cut off: {found} of {stated} bytes are there.", found=found, stated=stated)
    if surplus := len(reader.read_member(already=found)):
        raise RadklimError(
            "The file is {surplus} bytes longer than its header states, as after a transfer in text mode. "
            "Download it again.",
            surplus=surplus,
        )
    if kind.reflectivity:
        return _widen(data)
    words = data.view("<u2").astype(np.uint16, copy=False)
    return cells.widen(words) if kind.wide else words


def encode(kind: Kind, end: int, words: np.ndarray, sites: tuple[str, ...]) -> bytes:
    """Return a synthetic composite of 16-bit words, south row first, from radars with a range of 128 km."""
    stamp = times.moment(end - 5 if kind.minutes == 5 else end)
    listing = f"<{','.join(sites)}>"
    opening = f"{kind.product}{stamp:%d%H%M}10000{stamp:%m%y}BY"
    rest = (
        f"VS 2SW{SYNTHETIC}PR E{-kind.decimals:+03d}INT{kind.minutes:4d}U0"
        f"GP{kind.grid.rows:4d}x{kind.grid.columns:4d}MF 00000000MS{len(listing):3d}{listing}"
    )
    body = words.astype("<u2").tobytes()
    return f"{opening}{len(opening) + 7 + len(rest) + 1 + len(body):7d}{rest}".encode("ascii") + ETX + body
