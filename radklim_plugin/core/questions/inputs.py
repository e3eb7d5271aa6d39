"""The one way to open input: the core's formats, and those that need GDAL where it is installed."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..base.errors import RadklimError
from ..base.progress import Monitor
from ..model.frames import Frame, Header
from ..reading.listing import Formats, Input, Selection, list_input
from ..reading.single import only_frame
from ..reading.sources import Source
from ..store.schema import is_store, surviving

if TYPE_CHECKING:
    import numpy as np


def decode_hdf5(data: bytes) -> tuple[Header, np.ndarray]:
    try:
        from ..formats.odim import decode
    except ImportError:
        raise RadklimError("Reading this needs GDAL's Python bindings.") from None
    return decode(data)


def _store_sources(path: str) -> Sequence[Source] | None:
    if not is_store(path):
        return None
    try:
        from ..store.reader import store_sources
    except ImportError:
        raise RadklimError("Reading this needs GDAL's Python bindings.").about(path) from None
    return store_sources(path)


def open_input(
    paths: Iterable[str | os.PathLike[str]], selection: Selection | None = None, monitor: Monitor | None = None
) -> Input:
    return list_input(
        [surviving(os.fspath(path)) for path in paths], selection, Formats(decode_hdf5, _store_sources), monitor
    )


def read_frame(path: str) -> Frame:
    return only_frame(open_input([path]), path)
