"""The one way to open input: files, folders and stores."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from ..base.errors import RadklimError
from ..base.progress import SILENT, Monitor
from ..model.frames import BEST, Frame
from ..reading.listing import Input, list_input
from ..reading.published import as_far_as_published
from ..reading.selection import Selection
from ..reading.single import only_frame
from ..reading.sources import Source
from ..reading.survey import find_seam
from ..store.manifest import is_store, read_schema, surviving
from ..store.reader import store_sources

Paths = Iterable["str | os.PathLike[str]"]


def _store_sources(path: str) -> Sequence[Source] | None:
    return store_sources(path) if is_store(path) else None


def is_best_store(store: str) -> bool:
    with suppress(RadklimError):  # reading it will say what is wrong
        return read_schema(store).best
    return False


def open_input(paths: Paths, selection: Selection | None = None, monitor: Monitor = SILENT) -> Input:
    """List the sources in these files, folders and stores that the selection needs, without reading them."""
    names = [surviving(os.fspath(path)) for path in paths]
    selection = selection or Selection()
    if not selection.best:
        found = list_input(names, selection, _store_sources, monitor)
        if selection.run.strip() or not any(source.stored and source.stored.best for source in found.sources):
            return as_far_as_published(found, names, monitor)
    whole = list_input(names, Selection(product=selection.product), _store_sources, monitor.quiet())
    selection = replace(selection, run=BEST, seam=find_seam(whole, monitor.part(0, 0)))
    return as_far_as_published(list_input(names, selection, _store_sources, monitor), names, monitor)


def read_frame(path: str) -> Frame:
    """Return the one composite that a file holds."""
    return only_frame(open_input([path]), path)
