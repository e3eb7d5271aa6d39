"""A store's chunk files, read and written with numpy and zlib. Unlike GDAL, this sees a file that is lost or old."""

from __future__ import annotations

import math
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..base.errors import from_os
from ..base.files import temporary_name
from ..formats.readers import inflater
from ..model.cells import CEILING, MISSING
from ..model.grids import Window
from .schema import LOST, NO_FLAGS, Schema


def packed(values: np.ndarray) -> bytes:
    return zlib.compress(np.ascontiguousarray(values).tobytes(), 3)


def stage(path: str, data: bytes) -> str:
    """Write the data to the disk under a temporary name beside the path, and return that name."""
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(staged := temporary_name(path), "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    return staged


def step_ends(schema: Schema, chunk: int) -> np.ndarray:
    size = schema.steps_in_a_time_chunk
    return schema.axis.end(schema.first + chunk * size + np.arange(size, dtype=np.int64)).astype("<i4")


def time_chunks(schema: Schema, pages: Iterable[int]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of the files with these pages' times."""
    for number in sorted({page * schema.page // schema.steps_in_a_time_chunk for page in pages}):
        ends = step_ends(schema, number)
        yield f"time/{number}", packed(ends)
        yield f"time_bounds/{number}.0", packed(np.column_stack([ends - schema.axis.step, ends]).astype("<i4"))


@dataclass
class Page:
    """Consecutive steps of some cells, with the south row first."""

    status: np.ndarray
    radars: np.ndarray
    counts: np.ndarray
    flags: np.ndarray

    @classmethod
    def blank(cls, schema: Schema, steps: int, window: Window) -> Page:
        shape = steps, *window.shape
        cubes = np.full(shape, schema.fill, schema.dtype), np.full(shape, NO_FLAGS, np.uint8)
        return cls(np.zeros(steps, np.uint8), np.zeros(steps, "<i4"), *cubes)

    def chunks(self, schema: Schema, number: int) -> Iterator[tuple[str, bytes]]:
        """Yield the name and content of each of a page's files. The status, which vouches for the rest, is last."""
        for key, tile in schema.tiles(schema.window):
            part = Page.blank(schema, schema.page, tile)
            shared = tile.overlap(schema.window)
            for name, cube, chunk in (("precipitation", self.counts, part.counts), ("flags", self.flags, part.flags)):
                shared.cut(chunk, tile)[:] = shared.cut(cube, schema.window)
                yield f"{name}/{number}.{key}", packed(chunk[:, ::-1])
        yield f"radars/{number}", packed(self.radars)
        yield f"status/{number}", packed(self.status)


class ChunkReader:
    """Reads the chunks that a schema vouches for. `damaged` collects the names of the others."""

    def __init__(self, folder: str, schema: Schema) -> None:
        self._folder = folder
        self._schema = schema
        self.damaged: list[str] = []
        self._last: dict[str, tuple[bytes, np.ndarray]] = {}

    def sound_bytes(self, name: str) -> bytes | None:
        """Return a chunk's file, or None if it is lost or is not the one that the manifest lists."""
        try:
            with open(os.path.join(self._folder, name), "rb", buffering=0) as file:
                data = file.read()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise from_os(error, os.path.join(self._folder, name)) from None
        sound = self._schema.version == 1 or zlib.crc32(data) in self._schema.checksums.get(name, ())
        return data if sound else None

    def _array(self, name: str, dtype: str, shape: tuple[int, ...], optional: bool = False) -> np.ndarray | None:
        if (data := self.sound_bytes(name)) is not None:
            with suppress(inflater().error, ValueError):
                # The flags of neighbouring tiles are mostly the same.
                if dtype not in self._last or self._last[dtype][0] != data:
                    size = math.prod(shape) * np.dtype(dtype).itemsize
                    self._last[dtype] = data, np.frombuffer(inflater().decompress(data, bufsize=size), dtype)
                return self._last[dtype][1].reshape(shape)
        if not optional or data is not None:
            self.damaged.append(name)
        return None

    def numbering_fits(self, page: int) -> bool:
        """Tell whether a page holds the steps that the schema says. Without checksums, only its times can show that."""
        if self._schema.version > 1:
            return True
        ends = self._array(f"time/{page}", "<i4", (self._schema.page,))
        if ends is not None and ends[0] != step_ends(self._schema, page)[0]:
            self.damaged.append(f"time/{page}")
            return False
        return True

    def status(self, page: int) -> np.ndarray | None:
        return self._array(f"status/{page}", "u1", (self._schema.page,)) if self.numbering_fits(page) else None

    def radars(self, page: int) -> np.ndarray:
        found = self._array(f"radars/{page}", "<i4", (self._schema.page,))
        if found is None:
            return np.zeros(self._schema.page, "<i4")
        is_listed = (found >= 0) & (found < len(self._schema.site_lists))
        return np.where(is_listed, found, 0)

    def cubes(self, page: int, steps: slice, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """Return the counts and flags of these steps of a page. The cells of a damaged chunk are flagged LOST."""
        schema = self._schema
        shape = (self._schema.page, *self._schema.tile_shape)
        found = Page.blank(schema, steps.stop - steps.start, window)
        old = schema.version == 1
        for key, tile in schema.tiles(window):
            before = len(self.damaged)
            shared = tile.overlap(window)
            # Version 1 left out the chunks that hold nothing but the fill value.
            counts = self._array(f"precipitation/{page}.{key}", schema.dtype, shape, optional=old)
            flags = self._array(f"flags/{page}.{key}", "u1", shape, optional=old)
            if len(self.damaged) > before:
                shared.cut(found.flags, window)[:] = LOST
                continue
            for cube, chunk in ((found.counts, counts), (found.flags, flags)):
                if chunk is not None:
                    shared.cut(cube, window)[:] = shared.cut(chunk[steps, ::-1], tile)
        return found.counts, found.flags

    def words(self, page: int, steps: slice, window: Window, sound: np.ndarray) -> np.ndarray | None:
        """Return these steps as 16-bit words, quickly. Return None for a page that needs the care of `cubes`.

        That is one with damage, with negative or large counts, or of version 1. `sound` marks the steps with data.
        """
        schema = self._schema
        shape = (self._schema.page, *self._schema.tile_shape)
        if schema.version == 1 or schema.kind.wide:
            return None
        parts = []
        columns = np.empty(window.shape, np.intp)
        area = math.prod(schema.tile_shape)
        seen = high_bits = None
        for number, (key, tile) in enumerate(schema.tiles(window)):
            counts = self._array(f"precipitation/{page}.{key}", "<u2", shape)
            if counts is None or (flags := self._array(f"flags/{page}.{key}", "u1", shape)) is None:
                return None
            if flags.base is not seen:
                seen = flags.base
                largest = flags[steps].max()
                if largest >= LOST and (flags[steps] == LOST).any():
                    return None
                high_bits = np.multiply(flags[steps], 1 << 12, dtype=np.uint16) if largest else None
            part = counts[steps] if high_bits is None else counts[steps] & 0x7FFF  # the fill value becomes zero
            if part.max() > CEILING:
                return None
            if high_bits is not None:
                part |= high_bits
            parts.append(part.reshape(-1, area))
            shared = tile.overlap(window)
            shared.cut(columns, window)[:] = shared.cut(np.arange(area).reshape(tile.shape)[::-1], tile) + number * area
        # The rows of a tile are too short to be copied quickly, so cells are picked, from few steps at a time.
        words = np.empty((len(sound), *window.shape), np.uint16)
        count = max(2**20 // (len(parts) * area), 1)
        for low in range(0, len(words), count):
            side_by_side = np.concatenate([part[low : low + count] for part in parts], axis=1)
            side_by_side.take(columns, axis=1, out=words[low : low + count], mode="wrap")
        words[~sound] = MISSING << 12
        return words


def lost_cells(schema: Schema, counts: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """Return the cells that have neither a value nor a reason for its lack. It means something for sound steps only."""
    return (flags >= LOST) | ((counts == schema.fill) & (flags & MISSING == 0))
