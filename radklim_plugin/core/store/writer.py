"""Building and extending a store, a batch of archives at a time."""

from __future__ import annotations

import glob
import hashlib
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.errors import NothingFoundError, RadklimError, from_os
from ..base.files import only_writer, rename
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..model.grids import Grid, Window, WindowOn
from ..model.timeline import Status
from ..model.times import FOREVER, UTC, Period, Zone
from ..reading.listing import Input
from ..reading.one_pass import Scope, default_threads, reduce
from ..reading.rules import mixed
from ..reading.sources import FileSource, Source
from .chunks import ChunkReader, lost_cells
from .commit import OLD_NOTES, Batch, Commit
from .manifest import beside, is_store, read_schema, surviving, write_manifest
from .schema import VERSION, Schema

#: Compressed input that is read before anything is written; a kill costs at most this much work.
BATCH_BYTES = 200 * 2**20


class StoreWriter:
    """Use it inside `writing_store`."""

    def __init__(self, folder: str, window_on: WindowOn, monitor: Monitor) -> None:
        self._folder, self._window_on, self._monitor = folder, window_on, monitor
        self.schema = read_schema(folder) if is_store(folder) else None
        if self.schema is None and os.path.exists(folder) and (not os.path.isdir(folder) or os.listdir(folder)):
            raise RadklimError("It exists and is no store. Choose a new or empty folder.").about(folder)
        if self.schema:
            self.schema = _inspected(folder, self.schema, monitor)
            self._window(self.schema.kind.grid.whole, self.schema.kind.grid)

    @property
    def spare_folder(self) -> str:
        """For archives on their way in."""
        return beside(self._folder, "download")

    def folder_among(self, folders: list[str]) -> str:
        """Return which of a download's subfolders belongs in this store."""
        own = f"{self.schema.kind.product}_{self.schema.kind.run}" if self.schema else ""
        return next((folder for folder in folders if folder.startswith(own)), folders[0])

    def summary(self, zone: Zone) -> str:
        if not (schema := self.schema):
            raise NothingFoundError("The input has no step of this product and run in the period.")
        span = zone.span(schema.axis.start(schema.first), schema.axis.end(schema.first + schema.count - 1))
        text = tr("The store holds {product}, {span}, on {rows} x {columns} cells.")
        return text.format(product=schema.kind.title, span=span, rows=schema.window.rows, columns=schema.window.columns)

    def has(self, key: str) -> bool:
        """Tell whether an earlier run has stored all of this input."""
        return bool(self.schema and _digest(key) in self.schema.stored)

    def remember(self, spans: Mapping[str, Period]) -> None:
        """Note that these inputs, whose steps end in these spans, are stored whole."""
        if self.schema and self.schema.version == VERSION:
            self.schema.stored.update({_digest(key): [span.start, span.end] for key, span in spans.items() if key})
            write_manifest(self._folder, self.schema)

    def _window(self, available: Window, grid: Grid) -> Window:
        wanted = self._window_on(grid)
        window = available.overlap(wanted or (self.schema.window if self.schema else available))
        if not window.size:
            raise RadklimError("The extent lies outside the area of the input.")
        if self.schema and window != self.schema.window:
            raise RadklimError("The store covers another area. Leave the extent empty to extend it.").about(
                self._folder
            )
        return window

    def _new_batch(self, scope: Scope, name: str) -> Batch:
        scope.require_rain()
        if self.schema and scope.kind != self.schema.kind:
            raise mixed({self.schema.kind: self._folder, scope.kind: name})
        return Batch(self._window(scope.window, scope.kind.grid))

    def extend(self, found: Input, monitor: Monitor, may_be_empty: bool = False) -> bool:
        """Add the input's steps to the store. Tell whether all of the input was sound."""
        sources = [source for source in found.sources if not self.has(_key(source, found))]
        # Supplements come last, so that the store grows forwards.
        sources.sort(key=lambda source: source.hint is None)
        total, done, sound, nothing = sum(source.size for source in sources) or 1, 0, True, None
        stored = len(sources) < len(found.sources)
        for group in list(_batches(sources)) if found.sources else [[]]:
            size = sum(source.size for source in group)
            part = monitor.part(done / total, (done + size) / total)
            done += size
            group.sort(key=lambda source: source.hint is not None)
            try:
                name = group[0].name if group else ""
                batch, timeline = reduce(
                    replace(found, sources=group), lambda scope: self._new_batch(scope, name), monitor=part
                )
            except NothingFoundError as error:
                nothing = nothing or error
                if error.file:
                    sound = False
                    monitor.warn(str(error))
                continue
            with closing(batch):
                # What a damaged store gives has holes, which must not replace whole steps.
                may_replace = not (timeline.damaged and found.stores)
                commit = Commit(self._folder, self.schema, self._monitor)
                self.schema = commit.add(batch, timeline, may_replace)
            stored = True
            if timeline.damaged or timeline.counted(Status.CONFLICT) or commit.replaced:  # to be read again next time
                sound = False
            else:
                span = Period(timeline.start, timeline.end)
                self.remember({_key(source, found): span for source in group})
        if nothing and not (may_be_empty or stored):
            raise nothing
        return sound


def _digest(key: str) -> str:
    return hashlib.sha256(os.fsencode(key)).hexdigest()[:24]


def _damaged_files(folder: str, schema: Schema, page: int) -> list[str]:
    chunks = ChunkReader(folder, schema)
    if schema.version > 1:
        keys = [f"{name}/{page}.{key}" for key, _ in schema.tiles(schema.window) for name in ("precipitation", "flags")]
        keys += [f"time/{page}", f"time_bounds/{page}.0", f"radars/{page}", f"status/{page}"]
        return [name for name in keys if chunks.sound_bytes(name) is None]
    status, _ = chunks.status(page), chunks.radars(page)
    lost = lost_cells(schema, *chunks.cubes(page, slice(0, schema.page), schema.window)).any(axis=(1, 2))
    return chunks.damaged or ([f"precipitation/{page}"] if (lost & (status == Status.OK)).any() else [])


def _inspected(folder: str, schema: Schema, monitor: Monitor) -> Schema:
    """Return the schema without the notes on input whose steps are damaged, so that storing it again repairs them."""
    stored = dict(schema.stored)
    if schema.version == 1:
        with suppress(FileNotFoundError):
            stored = {key: [-FOREVER, FOREVER] for key in Path(folder, OLD_NOTES).read_text("ascii", "replace").split()}
    for page in schema.pages:
        monitor.check()
        names, span, status = (
            _damaged_files(folder, schema, page),
            schema.span(page),
            ChunkReader(folder, schema).status(page),
        )
        if names or (schema.version == 1 and np.any(status == Status.CONFLICT)):
            stored = {key: ends for key, ends in stored.items() if not span.meets(Period(*ends))}
        if names:
            text = tr("The store has missing, old or damaged files: {names}. Input for {span} repairs them.")
            monitor.warn(text.format(names=some(names, 3), span=UTC.span(span.start + 1 - schema.axis.step, span.end)))
    schema = replace(schema, stored=stored, from_spare=False)
    if schema.version == VERSION:
        write_manifest(folder, schema)
    return schema


def _key(source: Source, found: Input) -> str:
    if not isinstance(source, FileSource):
        return ""
    return f"{os.path.abspath(source.name)} {source.size} {os.stat(source.address.path).st_mtime_ns} {found.selection}"


def _batches(sources: list[Source]) -> Iterator[list[Source]]:
    batch: list[Source] = []
    size = 0
    for source in sources:
        batch.append(source)
        size += source.size
        if size >= BATCH_BYTES and len(batch) % default_threads() == 0:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _tidy(folder: str) -> None:
    """Finish or undo what an interrupted writer left."""
    if (survivor := surviving(folder)) != folder:
        rename(survivor, folder)
    for role in ("new", "old"):
        shutil.rmtree(beside(folder, role), ignore_errors=True)
    if is_store(folder):
        for pattern in (".part-*", "*/.part-*"):
            for leftover in glob.glob(os.path.join(glob.escape(folder), pattern)):
                os.remove(leftover)


@contextmanager
def writing_store(folder: str, window_on: WindowOn, monitor: Monitor) -> Iterator[StoreWriter]:
    folder = os.path.realpath(folder)
    with only_writer(beside(folder, "lock"), folder):
        try:
            _tidy(folder)
            try:
                yield StoreWriter(folder, window_on, monitor)
            finally:
                _tidy(folder)
        except OSError as error:
            raise from_os(error, folder) from None
