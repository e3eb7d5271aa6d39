"""Writing outputs so that a failure or a cancel leaves nothing half-written."""

from __future__ import annotations

import os
import re
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .errors import RadklimError, from_os

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def temporary_name(path: str) -> str:
    """Return an unused name beside the path, with the same suffix, which our own listing passes over."""
    folder, name = os.path.split(os.path.abspath(path))
    return os.path.join(folder, f".part-{uuid.uuid4().hex[:8]}{os.path.splitext(name)[1]}")


@contextmanager
def replacing(path: str) -> Iterator[str]:
    """Return a temporary name, which becomes `path` if the block succeeds."""
    temporary = temporary_name(path)
    try:
        os.makedirs(os.path.dirname(temporary), exist_ok=True)
        yield temporary
        os.replace(temporary, path)
    except OSError as error:
        raise from_os(error, path) from None
    finally:
        with suppress(OSError):
            os.remove(temporary)


@contextmanager
def replacing_with_siblings(path: str) -> Iterator[str]:
    """Like `replacing`, for formats that take names from the file's or write several files, as a shapefile does."""
    parent, name = os.path.split(os.path.abspath(path))
    folder = temporary_name(os.path.join(parent, "folder"))
    try:
        os.makedirs(folder)
        yield os.path.join(folder, name)
        for written in os.listdir(folder):
            os.replace(os.path.join(folder, written), os.path.join(parent, written))
    except OSError as error:
        raise from_os(error, path) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def check_writable(path: str) -> None:
    """Raise now if the path cannot be written, and not after hours of work."""
    probe = temporary_name(path)
    try:
        os.makedirs(os.path.dirname(probe), exist_ok=True)
        open(probe, "xb").close()
        os.remove(probe)
        if os.path.isfile(path):
            os.rename(path, path)  # fails on Windows while another program holds the file
        if os.path.exists(path + "-wal"):  # a GeoPackage being edited; this journal would overwrite the new tables
            raise PermissionError
    except OSError as error:
        raise from_os(error, path) from None


def write_file(path: str, data: bytes) -> None:
    with replacing(path) as temporary, open(temporary, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def safe_name(text: str, length: int = 80) -> str:
    """Return users' text as a file name that every system accepts."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text)[:length].strip(" .") or "_"
    return f"_{name}" if _RESERVED_ON_WINDOWS.fullmatch(name) else name


@contextmanager
def only_writer(lock: str, guarded: str) -> Iterator[None]:
    """Hold a lock that keeps other writers out of `guarded`. The system releases it if its holder dies."""
    try:
        os.makedirs(os.path.dirname(os.path.abspath(lock)), exist_ok=True)
        file = open(lock, "ab")  # noqa: SIM115
    except OSError as error:
        raise from_os(error, guarded) from None
    with file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            busy = RadklimError("Another task or program is writing here. Wait until it has finished.")
            raise busy.about(guarded) from None
        yield
