"""Room for what a pass must hold back, bounded in memory and spilling into temporary files."""

from __future__ import annotations

import json
import math
import shutil
import sqlite3
import tempfile
import threading
import weakref
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .errors import RadklimError, from_os

#: What a shelf keeps in memory before it moves arrays into a temporary file.
SHELF_MEMORY = 128 * 2**20
_PAGE_BYTES = 2**22


@contextmanager
def temporary_space() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise from_os(error, tempfile.gettempdir()) from None
    except sqlite3.OperationalError as error:
        raise RadklimError("The system reports: {reason}", reason=error).about(tempfile.gettempdir()) from None


@contextmanager
def scratch_folder() -> Iterator[str]:
    """Give a temporary folder. If a virus scanner or a library still holds a file in it, that fails no work."""
    with temporary_space():
        folder = tempfile.mkdtemp(prefix="radklim-")
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def temporary_database(owner: object, schema: str) -> sqlite3.Connection:
    """Open a database that lives as long as its owner. SQLite deletes it then, and also after a crash."""
    database = sqlite3.connect("", check_same_thread=False, isolation_level=None)
    database.execute("PRAGMA page_size = 65536")
    database.execute("PRAGMA journal_mode = OFF")
    database.execute(schema)
    weakref.finalize(owner, database.close)
    return database


class Shelf:
    """Arrays under integer keys, for several threads."""

    def __init__(self, share: float = 1, compress: bool = True) -> None:
        """It takes this share of SHELF_MEMORY. Arrays that soon leave again are not worth compressing."""
        self._room = int(share * SHELF_MEMORY)
        self._compress = compress
        self._held: dict[int, Sequence[np.ndarray]] = {}
        self._lock = threading.Lock()
        self._spilled = temporary_database(self, "CREATE TABLE shelf (key INTEGER PRIMARY KEY, forms, data)")

    def put(self, key: int, arrays: Sequence[np.ndarray]) -> None:
        size = self._size(arrays)
        with self._lock:
            if size <= self._room:
                self._room -= size
                self._held[key] = arrays
                return
        forms = json.dumps([(array.dtype.str, array.shape) for array in arrays])
        data = np.concatenate([np.ascontiguousarray(array).reshape(-1).view(np.uint8) for array in arrays]).data
        packed = zlib.compress(data, 1) if self._compress else data
        with self._lock, temporary_space():
            self._spilled.execute("INSERT INTO shelf VALUES (?, ?, ?)", (key, forms, packed))

    def discard(self, key: int) -> None:
        with self._lock:
            if key in self._held:
                self._room += self._size(self._held.pop(key))
            else:
                self._spilled.execute("DELETE FROM shelf WHERE key = ?", (key,))

    def get(self, key: int, remove: bool = False) -> Sequence[np.ndarray] | None:
        """Return the arrays, which must not be changed."""
        with self._lock:
            arrays = self._held.get(key)
            query = "SELECT forms, data FROM shelf WHERE key = ?"
            row = self._spilled.execute(query, (key,)).fetchone() if arrays is None else None
        if remove:
            self.discard(key)
        if not row:
            return arrays
        data = zlib.decompress(row[1]) if self._compress else row[1]
        offset = 0
        arrays = []
        for dtype, shape in json.loads(row[0]):
            arrays.append(np.frombuffer(data, dtype, math.prod(shape), offset).reshape(shape))
            offset += arrays[-1].nbytes
        return arrays

    def close(self) -> None:
        self._held.clear()
        self._spilled.close()

    @staticmethod
    def _size(arrays: Sequence[np.ndarray]) -> int:
        return sum(array.nbytes + 200 for array in arrays)


class Spool:
    """A row of numbers for every slot, zero at first; written by rows in any order, read by rows or by columns."""

    def __init__(self, width: int, dtype: type) -> None:
        self._width = width
        self._dtype = np.dtype(dtype)
        self._row_bytes = width * self._dtype.itemsize
        self._rows = min(max(_PAGE_BYTES // self._row_bytes, 1), 2**16)
        self._offsets: dict[int, int] = {}
        self._by_column = False
        self._lock = threading.Lock()
        with temporary_space():
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def _parts(self, first: int, stop: int) -> Iterator[tuple[int, int, int]]:
        for page in range(first // self._rows, (stop - 1) // self._rows + 1):
            yield page, max(first, page * self._rows), min(stop, (page + 1) * self._rows)

    def _store(self, offset: int, array: np.ndarray) -> None:
        self._file.seek(offset)
        data = np.ascontiguousarray(array, self._dtype).data.cast("B")
        while data:
            data = data[self._file.write(data) or 0 :]

    def _load(self, offset: int, target: np.ndarray) -> None:
        self._file.seek(offset)
        self._file.readinto(target.data.cast("B"))  # what lies past the end of the file stays zero

    def write(self, first: int, rows: np.ndarray) -> None:
        with self._lock, temporary_space():
            for page, low, high in self._parts(first, first + len(rows)):
                offset = self._offsets.setdefault(page, len(self._offsets) * self._rows * self._row_bytes)
                self._store(offset + low % self._rows * self._row_bytes, rows[low - first : high - first])

    def _arrange(self, by_column: bool) -> None:
        if by_column == self._by_column:
            return
        for offset in self._offsets.values():
            page = np.zeros((self._rows, self._width) if by_column else (self._width, self._rows), self._dtype)
            self._load(offset, page)
            self._store(offset, page.T)
        self._by_column = by_column

    def rows(self, first: int, stop: int) -> np.ndarray:
        values = np.zeros((stop - first, self._width), self._dtype)
        with self._lock, temporary_space():
            self._arrange(by_column=False)
            for page, low, high in self._parts(first, stop):
                if page in self._offsets:
                    self._load(
                        self._offsets[page] + low % self._rows * self._row_bytes, values[low - first : high - first]
                    )
        return values

    def column(self, index: int, first: int, stop: int) -> np.ndarray:
        """Return one column of these rows. Call it only once all rows are written."""
        values = np.zeros(stop - first, self._dtype)
        with self._lock, temporary_space():
            self._arrange(by_column=True)
            for page, low, high in self._parts(first, stop):
                if page in self._offsets:
                    within = (index * self._rows + low % self._rows) * self._dtype.itemsize
                    self._load(self._offsets[page] + within, values[low - first : high - first])
        return values

    def close(self) -> None:
        self._file.close()
