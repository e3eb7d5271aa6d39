"""The list of composite formats. A new format is one module with two functions, and one entry here."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Protocol

from ..base.errors import ForeignError
from ..model.frames import Memory, Undecoded
from . import ascii_grid, binary, odim, radklim_netcdf
from .archives import BLOCK
from .filenames import is_netcdf
from .readers import Reader
from .typed_text import glance

_HTML = re.compile(r"\s*<(?:!doctype|html|head|body|\?xml)", re.IGNORECASE)


class CompositeFormat(Protocol):
    """What the module of a format provides."""

    def recognises(self, head: bytes) -> bool:
        """Tell from a file's first bytes whether it has this format."""

    def read(self, reader: Reader, name: str, memory: Memory) -> Iterator[Undecoded]:
        """Yield each step of the file. `memory` lends bytes to decode into. Bad input raises `RadklimError`."""


COMPOSITE_FORMATS: tuple[CompositeFormat, ...] = (binary, odim, ascii_grid)


def looks_html(head: bytes) -> bool:
    return bool(_HTML.match(glance(head)))


def read_steps(reader: Reader, name: str, memory: Memory) -> Iterator[Undecoded]:
    """Return the steps of an unpacked file of any format. A file of no known format raises `ForeignError`."""
    head = reader.peek(BLOCK)
    for candidate in (radklim_netcdf,) if is_netcdf(name) else COMPOSITE_FORMATS:
        if candidate.recognises(head):
            return candidate.read(reader, name, memory)
    if not head:
        raise ForeignError("The file is empty.")
    if looks_html(head):
        raise ForeignError("This is a web page, probably a server's error message. Download the file again.")
    raise ForeignError("This is no radar composite of DWD.")
