"""What a path holds, found out without reading all of it."""

from __future__ import annotations

import os
import time
import zipfile
import zlib
from contextlib import closing
from dataclasses import dataclass
from itertools import islice

from ..base.errors import Cancelled, RadklimError
from ..base.progress import Monitor
from ..formats.filenames import hint_of
from ..formats.kostra import read_table
from ..formats.readers import Address
from ..model.frames import Damage, Header
from ..reading.listing import Found, Glance, first_header
from ..reading.sources import FileSource, Request
from ..store.manifest import is_store
from .opening import open_input

_GLANCE_FILES = 200


@dataclass
class Content:
    """One composite, or what is wrong, or neither for an archive, a folder or a store."""

    path: str
    header: Header | None = None
    error: RadklimError | None = None

    @property
    def many(self) -> bool:
        return self.header is None and self.error is None


def inspect(path: str, monitor: Monitor) -> Content:
    if os.path.isdir(path):
        return Content(path)
    content = Content(path, error=RadklimError("It holds no radar composites.").about(path))
    try:
        for source in open_input([path], monitor=monitor).sources:
            for item in source.read(Glance(monitor, path)):
                if not isinstance(item, Damage):
                    return Content(path, item.header)
                content.error = item.error
    except Found:
        return Content(path)
    except RadklimError as error:
        content.error = error
    return content


def is_ours(path: str, seconds: float = 0.25) -> bool:
    """Tell whether a path holds radar data, by its name or by a glance that is short enough for the GUI thread."""
    if hint_of(path) or is_store(path):
        return True
    end = time.monotonic() + seconds
    deadline = Monitor(cancelled=lambda: time.monotonic() > end)
    inside = (os.path.join(folder, name) for folder, _, names in os.walk(path) for name in sorted(names))
    try:
        for file in islice(inside, _GLANCE_FILES) if os.path.isdir(path) else [path]:
            if hint_of(file) or is_store(os.path.dirname(file)):
                return True
            for source in open_input([file], monitor=deadline).sources:
                if first_header(source, deadline):
                    return True
    except (Cancelled, RadklimError):
        pass
    return False


class _Checking(Request):
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor

    def tick(self, size: int) -> None:
        self._monitor.check()


def is_sound_zip(path: str) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.testzip() is None
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        return False


def first_damage(path: str, name: str, monitor: Monitor) -> RadklimError | None:
    """Read all of a file, which DWD calls `name`, and return the first thing that is wrong with it."""
    if "KOSTRA" in name:
        try:
            read_table(path)
        except RadklimError as error:
            return error
        return None
    if name.endswith("_Stationen.txt"):
        return None
    if name.endswith(".zip"):  # a gauge's
        return None if is_sound_zip(path) else RadklimError("The compressed data is broken.").about(name)
    source = FileSource(name, Address(path), 0, None, chosen=True)
    with closing(source.read(_Checking(monitor))) as items:
        return next((item.error for item in items if isinstance(item, Damage)), None)
