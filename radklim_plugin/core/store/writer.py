"""Building and extending a store, a batch of archives at a time."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.errors import NothingFoundError, OtherSeriesError, RadklimError, extent_outside, from_os, no_step
from ..base.files import free_name, only_writer, rename
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model.frames import SYNTHETIC, leading
from ..model.grids import Grid, Window, WindowOn
from ..model.timeline import Status, Timeline
from ..model.times import Period, Zone
from ..reading.editions import Plan, reduce_if_uniform
from ..reading.judge import joint_axis
from ..reading.listing import Input
from ..reading.oddities import mixed
from ..reading.one_pass import Scope, default_threads, reduce
from ..reading.sources import FileSource, Source
from .commit import Batch, Commit
from .manifest import NoManifestError, beside, is_store, read_schema, write_manifest
from .repair import inspected, tidy
from .schema import EDITIONS, VERSION, Schema, edition_name

#: Compressed input that is read before anything is written; a kill costs at most this much work.
BATCH_BYTES = 200 * 2**20


class StoreWriter:
    """Use it inside `writing_store`."""

    def __init__(self, folder: str, window_on: WindowOn, monitor: Monitor) -> None:
        self._folder, self._window_on, self._monitor = folder, window_on, monitor
        if not is_store(folder) and os.path.exists(folder) and (not os.path.isdir(folder) or os.listdir(folder)):
            raise RadklimError("It exists and is no store. Choose a new or empty folder.").about(folder)
        #: By folder: the store itself, and then the editions inside it.
        self._schemas: dict[str, Schema] = {}
        self._best = False
        if is_store(folder):
            self._open()

    def _open(self) -> None:
        schema = self._schemas[self._folder] = inspected(self._folder, read_schema(self._folder), self._monitor)
        self._best = schema.best
        self._window(schema.kind.grid.whole, schema.kind.grid)
        for name in schema.editions:
            tidy(folder := os.path.join(self._folder, EDITIONS, name))
            try:
                edition = read_schema(folder)
            except NoManifestError:
                if os.path.exists(folder):  # its chunks mean nothing now, but the manifest may turn up again
                    rename(folder, free_name(folder + "-damaged"))
                text = tr("The store's folder {name} is lost or damaged. Its input must be stored again.")
                self._monitor.warn(text.format(name=os.path.join(EDITIONS, name)))
            else:
                self._schemas[folder] = inspected(folder, edition, self._monitor)
        if len(self._schemas) <= len(schema.editions):  # input that reaches beyond a sound edition is read again
            for sound in self._schemas.values():
                start, end = sound.axis.start(sound.first), sound.axis.end(sound.first + sound.count - 1)
                sound.stored = {key: ends for key, ends in sound.stored.items() if start <= ends[0] and ends[1] <= end}

    @property
    def schema(self) -> Schema | None:
        return self._schemas.get(self._folder)

    @property
    def spare_folder(self) -> str:
        """For archives on their way in."""
        return beside(self._folder, "download")

    def runs_among(self, runs: list[str], best: bool) -> list[str]:
        """Return which of a download's runs belong in this store."""
        self._best |= best
        own = [run for run in runs if self.schema and run == self.schema.kind.run]
        return runs if self._best else own or runs[:1]

    def summary(self, zone: Zone) -> str:
        if not self._schemas:
            raise no_step()
        text, lines = tr("The store holds {product}, {span}, on {rows} x {columns} cells."), []
        for schema in sorted(self._schemas.values(), key=lambda schema: schema.first):
            span = zone.span(schema.axis.start(schema.first), schema.axis.end(schema.first + schema.count - 1))
            rows, columns = schema.window.shape
            lines.append(text.format(product=schema.kind.title, span=span, rows=rows, columns=columns))
        if len({schema.kind.run for schema in self._schemas.values()}) > 1:
            lines.append(tr("Questions take the newest RADKLIM run as far as it reaches, and RADOLAN only after it."))
        return " ".join(lines)

    def has(self, key: str) -> bool:
        """Tell whether an earlier run has stored all of this input, and all of it is still there."""
        digest, schemas = _digest(key), list(self._schemas.values())
        span = next((schema.stored[digest] for schema in schemas if digest in schema.stored), None)
        return span is not None and all(digest in schema.stored for schema in schemas if schema.meets(Period(*span)))

    def remember(self, spans: Mapping[str, Period]) -> None:
        """Note that these inputs, whose steps end in these spans, are stored whole."""
        for folder, schema in self._schemas.items():
            own = {_digest(key): [span.start, span.end] for key, span in spans.items() if key and schema.meets(span)}
            if own and schema.version == VERSION:
                schema.stored.update(own)
                write_manifest(folder, schema)

    def _window(self, available: Window, grid: Grid) -> Window:
        schema = self.schema
        stored = schema.window if schema else None
        if schema and grid != schema.kind.grid:
            under = grid.cells_under(schema.window, schema.kind.grid)
            stored = grid.whole if schema.window == schema.kind.grid.whole else under.overlap(grid.whole)
            window = available.overlap(stored)
        else:
            window = available.overlap(self._window_on(grid) or stored or available)
        if not window.size and schema and grid != schema.kind.grid:
            raise NothingFoundError("The grid {grid} does not reach the store's area.", grid=grid.name).about(
                self._folder
            )
        if not window.size:
            raise extent_outside()
        if stored and window != stored:
            raise RadklimError("The store covers another area. Leave the extent empty to extend it.").about(
                self._folder
            )
        return window

    def _new_batch(self, scope: Scope, name: str) -> Batch:
        scope.require_rain()
        if schema := self.schema:
            joinable = self._best and SYNTHETIC not in (scope.kind.run, schema.kind.run)
            if (replace(scope.kind, run=schema.kind.run) if joinable else scope.kind).series != schema.kind.series:
                raise mixed({schema.kind: self._folder, scope.kind: name})
        return Batch(self._window(scope.window, scope.kind.grid))

    def _batches_of(self, found: Input, monitor: Monitor) -> Iterator[tuple[Batch, Timeline]]:
        """Read some sources, and yield a batch for each kind of step in them."""
        make = partial(self._new_batch, name=found.sources[0].name if found.sources else "")
        try:  # most batches lie on one side of a seam
            result = reduce_if_uniform(found, make, False, monitor)
        except OtherSeriesError:
            if not found.selection.crosses_seam:
                raise
            result = None
        if result:
            yield result
            return
        plan = Plan(found, monitor.part(0, 0))
        for kind in sorted(plan.kinds, key=lambda kind: kind != leading(plan.kinds)):
            with suppress(NothingFoundError):  # another edition has all of its steps
                yield reduce(plan.apart(kind), make, monitor=monitor)

    def _commit(self, batch: Batch, timeline: Timeline, may_replace: bool) -> bool:
        """Put a batch into the edition of its kind. Tell whether the store has simply gained its steps."""
        # All editions must lie on one chain, or no question could join them.
        pieces = [(each.axis, each.first, each.first + each.count - 1) for each in self._schemas.values()]
        slots = timeline.first + np.flatnonzero(timeline.status)
        if not joint_axis(timeline.kind, [*pieces, (timeline.axis, int(slots[0]), int(slots[-1]))]):
            self._monitor.warn(tr("Steps that overlap those of the store are left out: {count}.", count=len(slots)))
            return False
        own = self.schema is None or self.schema.kind == timeline.kind
        folder = self._folder if own else os.path.join(self._folder, EDITIONS, edition_name(timeline.kind))
        if not own and folder not in self._schemas and is_store(folder):  # a killed writer has not listed it
            self._schemas[folder] = read_schema(folder)
        commit = Commit(folder, self._schemas.get(folder), self._monitor)
        self._schemas[folder] = commit.add(batch, timeline, may_replace)
        self._list_editions()
        return not commit.replaced

    def _list_editions(self) -> None:
        if not (schema := self.schema):
            return
        names = sorted(os.path.basename(folder) for folder in self._schemas if folder != self._folder)
        if (schema.editions, schema.best) != (names, self._best):
            if schema.version != VERSION:
                schema = Commit(self._folder, schema, self._monitor).migrate()
            self._schemas[self._folder] = schema = replace(schema, editions=names, best=self._best)
            write_manifest(self._folder, schema)

    def extend(self, found: Input, monitor: Monitor, may_be_empty: bool = False) -> bool:
        """Add the input's steps to the store. Tell whether all of the input was sound."""
        self._best |= found.selection.best
        sources = [source for source in found.sources if not self.has(_key(source, found))]
        # Supplements come last, so that the store grows forwards.
        sources.sort(key=lambda source: source.hint is None)
        total, done, sound, nothing = sum(source.size for source in sources) or 1, 0, True, None
        stored = len(sources) < len(found.sources)
        for group in list(_batches(sources)) if found.sources else [[]]:
            size = sum(source.size for source in group)
            part, spans, whole = monitor.part(done / total, (done + size) / total), [], True
            done += size
            group.sort(key=lambda source: source.hint is not None)
            try:
                for batch, timeline in self._batches_of(replace(found, sources=group), part):
                    with closing(batch):
                        # What a damaged store gives has holes, which must not replace whole steps.
                        gained = self._commit(batch, timeline, not (timeline.damaged and found.stores))
                    whole &= gained and not (timeline.damaged or timeline.counted(Status.CONFLICT))
                    rows = timeline.first + np.flatnonzero(timeline.status)
                    spans += [int(timeline.axis.start(rows[0])), int(timeline.axis.end(rows[-1]))]
            except NothingFoundError as error:
                nothing = nothing or error
                if error.file:
                    sound = False
                    monitor.warn(str(error))
            stored |= bool(spans)
            sound &= whole  # what is not whole is read again next time
            if whole and spans:
                self.remember({_key(source, found): Period(min(spans), max(spans)) for source in group})
        if nothing and not (may_be_empty or stored):
            raise nothing
        self._list_editions()
        return sound


def _digest(key: str) -> str:
    return hashlib.sha256(os.fsencode(key)).hexdigest()[:24]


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


@contextmanager
def writing_store(folder: str, window_on: WindowOn, monitor: Monitor) -> Iterator[StoreWriter]:
    folder = os.path.realpath(folder)
    with only_writer(beside(folder, "lock"), folder):
        try:
            tidy(folder)
            try:
                yield StoreWriter(folder, window_on, monitor)
            finally:
                tidy(folder)
        except OSError as error:
            raise from_os(error, folder) from None
