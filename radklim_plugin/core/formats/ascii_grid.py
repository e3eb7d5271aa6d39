"""ESRI ASCII grids, with the time only in the name: RADOLAN in tenths of a millimetre, RADKLIM in millimetres."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator

import numpy as np

from ..base.errors import ForeignError, RadklimError
from ..model import cells, times
from ..model.frames import ASCII, OPERATIONAL, Header, Kind, Memory, Undecoded
from ..model.grids import grid_of
from .archives import BLOCK
from .filenames import RADKLIM_NAME, base_name
from .radklim_values import end_of, not_millimetres, radklim_kind, words_of
from .readers import Reader
from .typed_text import glance

_NAME = re.compile(
    r"(RW|SF|YW(?=_?\d{4}\.))(?:_?\d{4}\.\d{3})?[_-](\d{4})(\d\d)(\d\d)[_-](\d\d)(\d\d)", re.IGNORECASE | re.ASCII
)
_FIELD = re.compile(r"\s*([a-z_]+)[ \t]+(-?\d{1,9}(?:\.\d+)?)[ \t]*\r?\n", re.IGNORECASE | re.ASCII)
_MINUTES = {"RW": 60, "SF": times.DAY}


def recognises(head: bytes) -> bool:
    return glance(head).lstrip()[:5].lower() == "ncols"


def read(reader: Reader, name: str, memory: Memory) -> Iterator[Undecoded]:
    header = _header(glance(reader.peek(BLOCK)), name)
    yield header, lambda: _words(header, glance(reader.read_member()))


def _fields(text: str) -> tuple[dict[str, float], int]:
    """Return the named numbers at the top, and where the cells begin."""
    fields = {}
    position = 0
    while found := _FIELD.match(text, position):
        fields[found[1].lower()] = float(found[2])
        position = found.end()
    return fields, position


def _header(head: str, name: str) -> Header:
    fields, length = _fields(head)
    named = _NAME.search(base_name(name))
    shape = int(fields.get("nrows", 0)), int(fields.get("ncols", 0))
    west = fields.get("xllcorner", 0) / 1000
    south = fields.get("yllcorner", 0) / 1000
    if not named and not (fields.get("cellsize") == 1000 and -5100 < south < -4600):
        raise ForeignError("This is no radar composite of DWD.")
    grids = [grid_of(*shape, wgs84) for wgs84 in (False, True)]
    fitting = [grid for grid in grids if abs(grid.west - west) < 0.01 and abs(grid.south - south) < 0.01]
    if not fitting or fields.get("cellsize") != 1000:
        raise RadklimError("The corner or the cell size fits no grid of DWD.")
    if not named:
        raise RadklimError("An ASCII grid has its time only in its name, which must be like RW_20221018-0050.asc.")
    try:
        end = times.minutes(*(int(part) for part in named.groups()[1:]))
    except ValueError:
        raise RadklimError("The date in the name is impossible.") from None
    product = named[1].upper()
    text = " ".join(head[:length].split())
    if not (radklim := RADKLIM_NAME.search(base_name(name))):
        return Header(Kind(product, OPERATIONAL, fitting[0], _MINUTES[product], 1), end, end, (), text, container=ASCII)
    if fitting[0] != (kind := radklim_kind(product, radklim[2])).grid:
        raise RadklimError("The corner or the cell size fits no grid of DWD.")
    return Header(kind, end, end_of(kind, end), (), text, container=ASCII)


def _radklim_words(kind: Kind, body: bytes, no_data: float) -> np.ndarray:
    try:
        mm = np.array(body.split(), np.float32)
    except ValueError:
        raise not_millimetres(kind) from None
    if mm.size != kind.grid.whole.size:
        raise RadklimError(
            "The grid has {found} values instead of {needed}.", found=mm.size, needed=kind.grid.whole.size
        )
    missing = (mm < 0) | (mm == no_data)
    if b"." not in body and mm[~missing].any():  # whole numbers would rather be tenths
        raise not_millimetres(kind)
    return words_of(kind, mm.reshape(kind.grid.whole.shape)[::-1], missing.reshape(kind.grid.whole.shape)[::-1])


def _words(header: Header, text: str) -> np.ndarray:
    fields, length = _fields(text)
    body = text[length:].encode()
    grid = header.kind.grid
    if header.kind.radklim:
        return _radklim_words(header.kind, body, fields.get("nodata_value", -1))
    if body.translate(None, b"0123456789- \t\r\n"):
        raise RadklimError("The grid holds something other than whole tenths of a millimetre.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # older numpy warns and stops where newer raises
            counts = np.fromstring(body, dtype=np.int64, sep=" ")
        if counts.size != grid.whole.size:
            raise RadklimError(
                "The grid has {found} values instead of {needed}.", found=counts.size, needed=grid.whole.size
            )
        missing = (counts < 0) | (counts == fields.get("nodata_value", -1))
        words = cells.join(np.where(missing, 0, counts), missing * np.uint8(cells.MISSING))
    except ValueError:
        raise RadklimError("The grid holds something other than whole tenths of a millimetre.") from None
    return np.ascontiguousarray(words.reshape(grid.whole.shape)[::-1])
