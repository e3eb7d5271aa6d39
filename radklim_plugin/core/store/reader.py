"""A store as a source of frames, one source for each page."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..base.errors import ChangedError, RadklimError
from ..formats.filenames import Hint
from ..model import cells
from ..model.frames import Damage, Frame, Header
from ..model.grids import NO_CELLS, Window
from ..model.timeline import Status
from ..model.times import UTC
from ..reading.sources import Request, Source, Stored, stamp_of
from .chunks import ChunkReader, lost_cells
from .manifest import MANIFEST, NoManifestError, read_schema, surviving
from .schema import EDITIONS, Schema


class _PageSource(Source):
    def __init__(self, folder: str, schema: Schema, page: int, stamp: tuple[int, ...], store: str, best: bool) -> None:
        """`folder` is `store`, or one of the editions inside it."""
        self._folder = folder
        self._schema = schema
        self._page = page
        self._stamp = stamp
        self._first = schema.first + page * schema.page
        self._count = min(schema.page, schema.count - page * schema.page)
        self.name = store
        self.stored = Stored(schema.kind.grid, schema.window, best)
        self.size = self._count * schema.window.size
        self.hint = Hint(schema.kind.product, schema.kind.run, schema.span(page))

    def _current_schema(self) -> Schema:
        """Return the schema as it is now, if the store has only been extended or repaired since it was opened."""
        if (stamp := stamp_of(os.path.join(self._folder, MANIFEST))) != self._stamp:
            schema = read_schema(self._folder)
            if schema.numbering != self._schema.numbering or schema.first + schema.count < self._first + self._count:
                raise ChangedError("It has changed since it was opened.").about(self.name)
            self._schema = schema
            self._stamp = stamp
        return self._schema

    def _alike(self, status: np.ndarray, low: int, high: int) -> Iterator[tuple[int, int]]:
        """Yield the stretches of adjoining steps that have one status."""
        breaks = {low, high, *(low + 1 + np.flatnonzero(np.diff(status[low:high]))).tolist()}
        if low < (early := self._schema.axis.early_until - self._first) < high:
            breaks.add(early)
        return zip(sorted(breaks), sorted(breaks)[1:])

    def _header(self, step: int) -> Header:
        end = self._schema.axis.end(self._first + step)
        return Header(self._schema.kind, end, end, container=self._schema.edition.container)

    def _damage(self, error: RadklimError, low: int, high: int, conflict: bool = False) -> Damage:
        kind = self._schema.kind
        header = self._header(low)
        damage = Damage(self.name, error.about(self.name), kind.product, header.end, high - low, run=kind.run)
        return replace(damage, conflict=header) if conflict else damage

    def _lost(self) -> RadklimError:
        return RadklimError(
            "Files of the store are missing, old or damaged, as after an incomplete copy. Values in {span} are lost. "
            "Store that input again to repair it.",
            span=UTC.span(self._header(0).start, self._header(self._count - 1).end),
        ).about(self.name)

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        request.tick(0)
        schema = self._current_schema()
        if schema.from_spare:
            error = RadklimError(
                "The store's file .zmetadata is damaged or does not fit its other files, as after an incomplete copy. "
                "Steps may be lacking. Store the input again to repair it."
            )
            yield Damage(self.name, error.about(self.name), schema.kind.product)
        chunks = ChunkReader(self._folder, schema)
        if (status := chunks.status(self._page)) is None:
            if self._current_schema() is not schema:  # a writer was at work
                yield from self.read(request)
                return
            for low, high in self._alike(np.zeros(self._count), 0, self._count):
                request.wanted(self._header(low), self.name, high - low)
                yield self._damage(self._lost(), low, high)
            return
        wanted: list[tuple[int, int]] = []
        for low, high in self._alike(status, 0, self._count):
            error = RadklimError("Steps were damaged or in conflict when they were stored.")
            if status[low] == Status.DAMAGED:
                yield self._damage(error, low, high)
            elif status[low] and (steps := request.wanted(self._header(low), self.name, high - low)):
                if status[low] == Status.CONFLICT:
                    yield self._damage(error, low + steps.start, low + steps.stop, conflict=True)
                else:
                    wanted.append((low + steps.start, low + steps.stop))
        window = schema.window.overlap(request.window or schema.window)
        if request.window == NO_CELLS:
            for low, high in wanted:
                nothing = np.zeros((high - low, 0, 0), np.uint16)
                yield Frame(self._header(low), self.name, nothing, NO_CELLS, bool(status[low] == Status.EMPTY))
        elif wanted and window.size:
            yield from self._frames(status[: self._count].copy(), wanted, window, request)

    def _read_damaged(self, status: np.ndarray, steps: slice, window: Window) -> tuple[np.ndarray, np.ndarray, bool]:
        """Return words, radars and whether anything is lost. Steps that are lost whole are marked in `status`."""
        while True:
            schema = self._schema
            chunks = ChunkReader(self._folder, schema)
            counts, flags = chunks.cubes(self._page, steps, window)
            radars = chunks.radars(self._page)
            if self._current_schema() is schema or not chunks.damaged:
                break
        lost = lost_cells(schema, counts, flags)
        sound = status == Status.OK
        damaged = bool(chunks.damaged or (sound & lost.any(axis=(1, 2))).any())
        status[sound & lost.all(axis=(1, 2))] = Status.DAMAGED
        flags[lost] = cells.MISSING
        counts[lost | (counts == schema.fill)] = 0
        return cells.join(counts, flags, schema.kind.wide), radars, damaged

    def _frames(
        self, status: np.ndarray, wanted: list[tuple[int, int]], window: Window, request: Request
    ) -> Iterator[Frame | Damage]:
        first, stop = wanted[0][0], wanted[-1][1]
        chunks = ChunkReader(self._folder, self._schema)
        steps = slice(first, stop)
        words = chunks.words(self._page, steps, window, status[steps] == Status.OK)
        radars = chunks.radars(self._page)
        if words is None or chunks.damaged:
            words, radars, damaged = self._read_damaged(status[steps], steps, window)
            if damaged:
                yield Damage(self.name, self._lost(), self._schema.kind.product)
        schema = self._schema
        for low, high in (part for stretch in wanted for part in self._alike(status, *stretch)):
            request.tick((high - low) * schema.window.size)
            if status[low] == Status.DAMAGED:
                yield self._damage(self._lost(), low, high)
                continue
            header = replace(self._header(low), sites=schema.site_lists[radars[low]])
            empty = bool(status[low] == Status.EMPTY)
            yield Frame(
                header, self.name, words[low - first : high - first], window, empty, schema.site_lists, radars[low:high]
            )


def store_sources(store: str) -> list[Source]:
    """Return a source for each page of the store and of the editions inside it."""
    stamp = stamp_of(os.path.join(store, MANIFEST))
    first = read_schema(store)
    parts = [(store, first, stamp)]
    for name in first.editions:
        folder = surviving(os.path.join(store, EDITIONS, name))
        edition = None
        with suppress(NoManifestError):
            stamp = stamp_of(os.path.join(folder, MANIFEST))
            edition = read_schema(folder)
        if edition is None or first.lacks_part_of(name, edition):
            # It may have held the last of RADKLIM, so that without it even the seam would be wrong.
            raise RadklimError(
                "The store's folder {name} is lost or damaged. Copy the store again, or store that input again.",
                name=os.path.join(EDITIONS, name),
            ).about(store)
        parts.append((folder, edition, stamp))
    return [
        _PageSource(folder, schema, page, stamp, store, first.best)
        for folder, schema, stamp in parts
        for page in filter(schema.holds, schema.pages)
    ]
