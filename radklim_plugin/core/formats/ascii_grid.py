"""Operational RADOLAN as ESRI ASCII grids: tenths of a millimetre, with the time only in the name."""

from __future__ import annotations

import re
import warnings

import numpy as np

from ..base.errors import ForeignError, RadklimError
from ..model import cells, times
from ..model.frames import OPERATIONAL, Header, Kind
from ..model.grids import grid_of
from .filenames import base_name

_NAME = re.compile(r"(RW|SF)[_-](\d{4})(\d\d)(\d\d)[_-](\d\d)(\d\d)", re.IGNORECASE | re.ASCII)
_RADKLIM_NAME = re.compile(r"[RY]W_?\d{4}\.\d{3}_", re.IGNORECASE)
_FIELD = re.compile(rb"\s*([a-z_]+)[ \t]+(-?\d{1,9}(?:\.\d+)?)[ \t]*\r?\n", re.IGNORECASE)
_MINUTES = {"RW": 60, "SF": times.DAY}


def looks_ascii(head: bytes) -> bool:
    return head.removeprefix(b"\xef\xbb\xbf").lstrip()[:5].lower() == b"ncols"


def refuse_radklim_edition(name: str) -> None:
    if _RADKLIM_NAME.search(base_name(name)):
        raise RadklimError(
            "This is RADKLIM's ASCII or netCDF edition, whose units are unconfirmed. "
            "Use the binary edition (DWD's folder “bin”)."
        )


def _fields(head: bytes) -> tuple[dict[str, float], int]:
    fields, position = {}, 3 if head.startswith(b"\xef\xbb\xbf") else 0
    while found := _FIELD.match(head, position):
        fields[found[1].decode().lower()] = float(found[2])
        position = found.end()
    return fields, position


def parse_ascii_header(head: bytes, name: str) -> Header:
    refuse_radklim_edition(name)
    fields, length = _fields(head)
    named = _NAME.search(base_name(name))
    shape = int(fields.get("nrows", 0)), int(fields.get("ncols", 0))
    west, south = fields.get("xllcorner", 0) / 1000, fields.get("yllcorner", 0) / 1000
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
    text = " ".join(head[:length].decode("utf-8-sig").split())
    return Header(Kind(product, OPERATIONAL, fitting[0], _MINUTES[product], 1), end, end, (), text)


def ascii_words(header: Header, data: bytes) -> np.ndarray:
    fields, length = _fields(data)
    body, grid = data[length:], header.kind.grid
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
