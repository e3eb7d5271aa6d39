"""Writing outputs so that a failure or a cancel leaves nothing half-written."""

from __future__ import annotations

import os
import re
import shutil
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from .errors import RadklimError, from_os

#: Seconds to wait before each further attempt to replace a file.
RENAME_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def temporary_name(path: str) -> str:
    """Return an unused name beside the path, with the same suffix, which our own listing passes over."""
    folder, name = os.path.split(os.path.abspath(path))
    return os.path.join(folder, f".part-{uuid.uuid4().hex[:8]}{os.path.splitext(name)[1]}")


def rename(source: str, target: str) -> None:
    """Replace the target. On Windows that fails while a virus scanner looks at either, so try again for a while."""
    for pause in RENAME_PAUSES:
        try:
            return os.replace(source, target)
        except PermissionError:
            time.sleep(pause)
    return os.replace(source, target)


def free_name(stem: str, suffix: str = "") -> str:
    """Return a path that does not exist: the stem, or the stem with a number."""
    names = (f"{stem}{number if number > 1 else ''}{suffix}" for number in range(1, 10**6))
    return next(name for name in names if not os.path.lexists(name))


def _flush(path: str) -> None:
    """Some disks say that they are full only now."""
    with open(path, "rb+") as file:
        os.fsync(file.fileno())


class Staging:
    """The one way to write outputs. They are made in a hidden folder, and take their places when all are whole.

    Use it in a `with` block. If the block fails, every earlier file stays as it was.
    """

    def __init__(self, guard: Callable[[str], object] | None = None) -> None:
        """`guard` raises for a path that must not be replaced. It is asked about every file, sidecars too."""
        self._guard = guard
        #: The hidden folder for each folder that is written to.
        self._hidden: dict[str, str] = {}
        self._obsolete: list[str] = []
        #: The file that an error will name.
        self._current = ""

    def path_for(self, target: str) -> str:
        """Return where to write the target. Files that a format writes beside it are published with it."""
        self._current = target
        parent, name = os.path.split(os.path.abspath(target))
        if parent not in self._hidden:
            self._hidden[parent] = temporary_name(os.path.join(parent, "folder"))
            os.makedirs(self._hidden[parent])
        return os.path.join(self._hidden[parent], name)

    def holds(self, target: str) -> bool:
        """Tell whether this file has been written, and waits to be published."""
        parent, name = os.path.split(os.path.abspath(target))
        return parent in self._hidden and os.path.exists(os.path.join(self._hidden[parent], name))

    def remove(self, path: str) -> None:
        """Have a file deleted on success, such as the statistics of one that is replaced."""
        self._obsolete.append(path)

    def __enter__(self) -> Staging:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        try:
            if error is None:
                self._publish()
            elif isinstance(error, OSError) and self._current:
                raise from_os(error, self._current) from None
        except OSError as failure:
            raise from_os(failure, self._current) from None
        finally:
            for folder in self._hidden.values():
                shutil.rmtree(folder, ignore_errors=True)

    def _publish(self) -> None:
        moves = {
            os.path.join(parent, name): os.path.join(folder, name)
            for parent, folder in self._hidden.items()
            for name in sorted(os.listdir(folder))
        }
        for target, staged in moves.items():
            self._current = target
            if self._guard:
                self._guard(target)
            _flush(staged)
        try:
            # A shapefile must not be half replaced, so first see whether any of its files is held open.
            if len(moves) > 1:
                for target in filter(os.path.isfile, moves):
                    self._current = target
                    rename(target, target)
            for target, staged in moves.items():
                self._current = target
                rename(staged, target)
        except OSError as error:
            cause = from_os(error, self._current).cause
            kept = RadklimError("{cause} The finished result is kept in {folder}.", cause=cause, folder=self._keep())
            raise kept.about(self._current) from None
        for path in set(self._obsolete).difference(moves):
            with suppress(OSError):
                os.remove(path)

    def _keep(self) -> str:
        """Move what could not be published into a folder that the user can see, and return that."""
        kept = []
        while self._hidden:
            parent, folder = self._hidden.popitem()
            visible = free_name(os.path.join(parent, os.path.basename(self._current) + "-new"))
            with suppress(OSError):
                os.rename(folder, visible)
                folder = visible
            kept.append(folder)
        return ", ".join(kept)


@contextmanager
def replacing(path: str) -> Iterator[str]:
    """Give a temporary name, which becomes `path` if the block succeeds."""
    with Staging() as staging:
        yield staging.path_for(path)


def write_file(path: str, data: bytes) -> None:
    with replacing(path) as temporary, open(temporary, "wb") as file:
        file.write(data)


def check_writable(path: str) -> None:
    """Raise now if the path cannot be written, and not after hours of work."""
    try:
        check_room(path, 0)
        if os.path.isdir(path):
            raise RadklimError("It is a folder. Give the name of a file.").about(path)
        if os.path.isfile(path):
            rename(path, path)  # fails on Windows while another program holds the file
        if os.path.exists(path + "-wal"):  # a GeoPackage being edited; this journal would overwrite the new tables
            raise PermissionError
    except OSError as error:
        raise from_os(error, path) from None


def check_room(path: str, size: int = 2**14) -> None:
    """Raise `OSError` unless so many bytes fit beside the path. Qt and GDAL do not always report a full disk."""
    probe = temporary_name(path)
    os.makedirs(os.path.dirname(probe), exist_ok=True)
    try:
        with open(probe, "xb") as file:
            file.write(bytes(size))
    finally:
        with suppress(OSError):
            os.remove(probe)


def incomplete(path: str) -> RadklimError:
    return RadklimError("The file could not be written whole. The disk may be full.").about(path)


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
