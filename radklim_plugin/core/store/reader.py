"""A store as a source of frames, one source for each page."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from ..base.errors import RadklimError, from_os
from ..formats.filenames import Hint
from ..formats.readers import inflater
from ..model import cells
from ..model.frames import Damage, Frame, Header
from ..model.grids import Window
from ..model.timeline import Status
from ..model.times import Period
from ..reading.sources import Request, Source
from .schema import NO_FLAGS, Schema, read_schema


class StoreArrays:
    """Reads a store's arrays with numpy and zlib. Steps count from the store's first."""

    def __init__(self, folder: str, schema: Schema) -> None:
        self._folder, self._schema = folder, schema

    def _chunk(self, name: str, key: str, dtype: str, shape: tuple[int, ...], fill: int) -> np.ndarray:
        try:
            with open(os.path.join(self._folder, name, key), "rb") as file:
                return np.frombuffer(inflater().decompress(file.read()), dtype).reshape(shape)
        except FileNotFoundError:
            return np.full(shape, fill, dtype)
        except OSError as error:
            raise from_os(error, self._folder) from None
        except (inflater().error, ValueError):
            raise RadklimError("The compressed data is broken.").about(self._folder) from None

    def _pages(self, low: int, high: int) -> Iterator[tuple[int, slice]]:
        size = self._schema.page
        for page in range(low // size, (high - 1) // size + 1):
            yield page, slice(max(low - page * size, 0), high - page * size)

    def series(self, name: str, low: int, high: int) -> np.ndarray:
        dtype, shape = "uint8" if name == "status" else "int32", (self._schema.page,)
        pages = self._pages(low, high)
        return np.concatenate([self._chunk(name, str(page), dtype, shape, 0)[steps] for page, steps in pages])

    def cube(self, name: str, low: int, high: int, window: Window) -> np.ndarray:
        """Return these steps and cells with the south row first, unlike on disk."""
        schema, whole = self._schema, self._schema.window
        dtype, fill = ("uint8", NO_FLAGS) if name == "flags" else (schema.dtype, schema.fill)
        rows, columns = min(schema.tile, whole.rows), min(schema.tile, whole.columns)
        top, left = whole.row + whole.rows - window.row - window.rows, window.column - whole.column
        wanted, done = Window(top, left, *window.shape), 0
        values = np.empty((high - low, *window.shape), dtype)
        for page, steps in self._pages(low, high):
            for y in range(top // rows, (top + window.rows - 1) // rows + 1):
                for x in range(left // columns, (left + window.columns - 1) // columns + 1):
                    chunk = self._chunk(name, f"{page}.{y}.{x}", dtype, (schema.page, rows, columns), fill)[steps]
                    tile = Window(y * rows, x * columns, rows, columns)
                    shared = tile.overlap(wanted)
                    shared.cut(values[done : done + len(chunk)], wanted)[:] = shared.cut(chunk, tile)
            done += len(chunk)
        return values[:, ::-1]


def lacking_steps(schema: Schema, counts: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """Return which steps have cells that were never written. A chunk file that has gone reads as such cells."""
    return ((flags == NO_FLAGS) | ((counts == schema.fill) & (flags & cells.MISSING == 0))).any(axis=(1, 2))


def words_of(schema: Schema, counts: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """Return the cell words of stored counts and flags. Both arrays are changed."""
    unset = counts == schema.fill
    flags[flags == NO_FLAGS] = cells.MISSING
    flags[unset] |= cells.MISSING
    counts[unset] = 0
    return cells.join(counts, flags, schema.kind.wide)


class _PageSource(Source):
    def __init__(self, folder: str, schema: Schema, page: int) -> None:
        self._schema = schema
        self._low, self._high = page * schema.page, min((page + 1) * schema.page, schema.count)
        ends = Period(schema.axis.end(schema.first + self._low) - 1, schema.axis.end(schema.first + self._high - 1))
        self.name, self.store_area = folder, schema.window
        self.size = (self._high - self._low) * schema.window.size
        self.hint = Hint(schema.kind.product, schema.kind.run, ends)

    def _stretches(self, status: np.ndarray) -> list[tuple[int, int]]:
        breaks = {0, len(status), *(np.flatnonzero(np.diff(status)) + 1).tolist()}
        if 0 < (early := self._schema.axis.early_until - self._schema.first - self._low) < len(status):
            breaks.add(early)
        return list(zip(sorted(breaks), sorted(breaks)[1:]))

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        schema, kind = self._schema, self._schema.kind
        request.tick(0)
        arrays = StoreArrays(self.name, schema)
        if read_schema(self.name).first != schema.first:
            raise RadklimError("The store was extended while it was read. Try again.").about(self.name)
        status = arrays.series("status", self._low, self._high)
        wanted: list[tuple[int, int, Header]] = []
        for low, high in self._stretches(status):
            end = schema.axis.end(schema.first + self._low + low)
            if status[low] in (Status.DAMAGED, Status.CONFLICT):
                error = RadklimError("Steps were damaged or in conflict when they were stored.").about(self.name)
                yield Damage(self.name, error, kind.product, end, high - low, conflict=status[low] == Status.CONFLICT)
            elif status[low] and (steps := request.wanted(Header(kind, end, end), self.name, high - low)):
                end += steps.start * kind.minutes
                wanted.append((low + steps.start, low + steps.stop, Header(kind, end, end)))
        window = schema.window.overlap(request.window or schema.window)
        if wanted and window.size:
            first, stop = wanted[0][0], wanted[-1][1]
            counts, flags = (
                arrays.cube(name, self._low + first, self._low + stop, window) for name in ("precipitation", "flags")
            )
            lacking = lacking_steps(schema, counts, flags) & (status[first:stop] == Status.OK)
            words = words_of(schema, counts, flags)
            radars = arrays.series("radars", self._low, self._high).clip(0, len(schema.site_lists) - 1)
            for low, high, header in wanted:
                request.tick((high - low) * schema.window.size)
                if lacking[low - first : high - first].any():
                    error = RadklimError("Some of the store's files are missing, as after an incomplete copy.")
                    yield Damage(self.name, error.about(self.name), kind.product, header.end, high - low)
                    continue
                yield Frame(
                    replace(header, sites=schema.site_lists[radars[low]]),
                    self.name,
                    words[low - first : high - first],
                    window,
                    bool(status[low] == Status.EMPTY),
                    schema.site_lists,
                    radars[low:high],
                )


def store_sources(folder: str) -> list[Source]:
    schema = read_schema(folder)
    return [_PageSource(folder, schema, page) for page in schema.pages]
