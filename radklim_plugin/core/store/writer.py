"""Building and extending a store, a batch of archives at a time."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.errors import NothingFoundError, RadklimError, extent_outside, from_os, no_step
from ..base.files import free_name, only_writer, rename
from ..base.i18n import tr
from ..base.progress import Monitor
from ..formats.filenames import is_supplement
from ..model.frames import BINARY, SYNTHETIC, Edition, leading
from ..model.grids import Grid, Window, WindowOn
from ..model.timeline import Timeline
from ..model.times import FOREVER, Period, Zone
from ..reading.editions import Plan
from ..reading.judge import joint_axis
from ..reading.listing import Input
from ..reading.oddities import mixed
from ..reading.one_pass import Scope, default_threads
from ..reading.resolving import Reading
from ..reading.rules import inside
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
        self._folder = folder
        self._window_on = window_on
        self._monitor = monitor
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
                text = tr("The store's folder {name} is lost or damaged. Its input must be stored again.")
                self._monitor.warn(text.format(name=os.path.join(EDITIONS, name)))
            else:
                self._schemas[folder] = inspected(folder, edition, self._monitor)
        folders = {name: os.path.join(self._folder, EDITIONS, name) for name in schema.editions}
        # Input that reaches beyond a sound edition is then read again.
        if any(schema.lacks_part_of(name, self._schemas.get(folder)) for name, folder in folders.items()):
            for sound in self._schemas.values():
                start, end = sound.period.start, sound.period.end
                sound.stored = {key: ends for key, ends in sound.stored.items() if start <= ends[0] and ends[1] <= end}

    @property
    def schema(self) -> Schema | None:
        return self._schemas.get(self._folder)

    @property
    def folder(self) -> str:
        return self._folder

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
        text = tr("The store holds {product}, {span}, on {rows} x {columns} cells.")
        lines = []
        for schema in sorted(self._schemas.values(), key=lambda schema: schema.first):
            span = zone.span(schema.period.start, schema.period.end)
            rows, columns = schema.window.shape
            lines.append(text.format(product=schema.kind.title, span=span, rows=rows, columns=columns))
        if len({schema.kind.run for schema in self._schemas.values()}) > 1:
            lines.append(tr("Questions take the newest RADKLIM run, and RADOLAN only where that lacks."))
        return " ".join(lines)

    def has(self, key: str) -> bool:
        """Tell whether an earlier run has stored all of this input, and all of it is still there."""
        digest = _digest(key)
        schemas = list(self._schemas.values())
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
            error = NothingFoundError("The grid {grid} does not reach the store's area.", grid=grid.name)
            raise error.about(self._folder)
        if not window.size:
            raise extent_outside()
        if stored and window != stored and _is_with_a_margin(window, stored):
            return stored
        if stored and window != stored:
            other_area = RadklimError("The store covers another area. Leave the extent empty to extend it.")
            raise other_area.about(self._folder)
        return window

    def _new_batch(self, scope: Scope, name: str) -> Batch:
        scope.require_rain()
        if schema := self.schema:
            joinable = self._best and SYNTHETIC not in (scope.kind.run, schema.kind.run)
            kind = replace(scope.kind, run=schema.kind.run) if joinable else scope.kind
            if kind.series != schema.kind.series:
                raise mixed({schema.kind: self._folder, scope.kind: name})
        return Batch(self._window(scope.window, scope.kind.grid), scope.container)

    def _batches_of(self, found: Input, monitor: Monitor) -> Iterator[tuple[Batch, Timeline]]:
        """Read some sources, and yield a batch for each kind of step in them."""
        make = partial(self._new_batch, name=found.sources[0].name if found.sources else "")
        reading = Reading(monitor)
        plan = reading.first_pass(found, make)
        if not isinstance(plan, Plan):
            yield plan
            return
        for edition in sorted(plan.editions, key=lambda edition: edition.kind != leading(plan.kinds)):
            with suppress(NothingFoundError):  # another edition has all of its steps
                yield reading.of(plan.apart(edition), make)

    def _folder_for(self, edition: Edition) -> str:
        if not (schema := self.schema):
            return self._folder
        if known := [folder for folder, own in self._schemas.items() if own.edition == edition]:
            return known[0]
        # Version 2 named a folder by the kind alone, whatever its container. If it is lost, it is filled again.
        names = [edition_name(edition), edition_name(edition._replace(container=BINARY))]
        folders = [os.path.join(self._folder, EDITIONS, name) for name in names]
        lost = [path for name, path in zip(names, folders) if name in schema.editions and path not in self._schemas]
        if lost:
            return lost[0]
        return folders[0] + "_" if folders[0] in self._schemas else folders[0]

    def _commit(self, batch: Batch, timeline: Timeline, may_replace: bool) -> bool:
        """Put a batch into the edition of its kind. Tell whether the store has simply gained its steps."""
        # All editions must lie on one chain, or no question could join them.
        pieces = [(each.axis, each.first, each.last) for each in self._schemas.values()]
        slots = timeline.first + np.flatnonzero(timeline.status)
        if not joint_axis(timeline.kind, [*pieces, (timeline.axis, int(slots[0]), int(slots[-1]))]):
            self._monitor.warn(tr("Steps that overlap those of the store are left out: {count}.", count=len(slots)))
            return False
        folder = self._folder_for(Edition(batch.container, timeline.kind))
        if folder not in self._schemas and is_store(folder):
            try:
                self._schemas[folder] = read_schema(folder)  # a killed writer has not listed it
            except NoManifestError:  # its chunks mean nothing now, but the manifest may turn up again
                rename(folder, free_name(folder + "-damaged"))
        commit = Commit(folder, self._schemas.get(folder), self._monitor)
        self._schemas[folder] = commit.add(batch, timeline, may_replace)
        self._list_editions()
        return not commit.replaced

    def _list_editions(self) -> None:
        if not (schema := self.schema):
            return
        # An edition that is lost, or has not been synced yet, is never forgotten.
        spans = dict(schema.edition_spans)
        for folder, edition in self._schemas.items():
            if folder != self._folder:
                ends = [*edition.ends, *spans.get(name := os.path.basename(folder), ())]
                spans[name] = [min(ends), max(ends)]
        names = sorted({*schema.editions, *spans})
        if (schema.editions, schema.edition_spans, schema.best) != (names, spans, self._best):
            if schema.version != VERSION:
                schema = Commit(self._folder, schema, self._monitor).migrate()
            self._schemas[self._folder] = schema = replace(schema, editions=names, edition_spans=spans, best=self._best)
            write_manifest(self._folder, schema)

    def _within_reach(self, found: Input) -> Input:
        """Return the input for its supplements, which fill holes and do not add years that nobody asked for."""
        period = found.selection.period
        spans = [schema.ends for schema in self._schemas.values() if schema.kind.radklim]
        spans += [
            [hint.ends.start + 1, hint.ends.end] for source in found.sources if (hint := source.hint) and hint.run
        ]
        if not spans:
            return found
        start = period.start if period.start > -FOREVER else min(first for first, _ in spans) - 1
        end = period.end if period.end < FOREVER else max(last for _, last in spans)
        return replace(found, selection=replace(found.selection, period=Period(start, max(start, end))))

    def _store_group(self, found: Input, monitor: Monitor) -> set[str]:
        """Store one batch of sources, and return the names of its files that are damaged or in conflict."""
        spans = []
        gained = True
        suspects: set[str] = set()
        for batch, timeline in self._batches_of(found, monitor):
            with closing(batch):
                # What a damaged store gives has holes, which must not replace whole steps.
                gained &= self._commit(batch, timeline, not (timeline.damaged and found.stores))
            suspects |= timeline.suspects
            rows = timeline.first + np.flatnonzero(timeline.status)
            spans += [int(timeline.axis.start(rows[0])), int(timeline.axis.end(rows[-1]))]
        if gained and spans:  # what is not whole is read again next time
            sound = [source for source in found.sources if not is_suspect(source.name, suspects)]
            self.remember({_key(source, found): Period(min(spans), max(spans)) for source in sound})
        return suspects

    def extend(self, found: Input, monitor: Monitor, may_be_empty: bool = False) -> set[str]:
        """Add the input's steps to the store. Return the names of the files that are damaged or in conflict."""
        self._best |= found.selection.best
        supplements = [source for source in found.sources if not source.hint and is_supplement(source.name)]
        others = [source for source in found.sources if source.hint or not is_supplement(source.name)]
        # Sources without a hint come last, so that the store grows forwards.
        others.sort(key=lambda source: source.hint is None)
        groups = [] if found.sources else [found]
        for part, sources in ((found, others), (self._within_reach(found), supplements)):
            fresh = [source for source in sources if not self.has(_key(source, part))]
            groups += [replace(part, sources=group) for group in _batches(fresh)]
        sizes = [sum(source.size for source in group.sources) for group in groups]
        stored = sum(len(group.sources) for group in groups) < len(found.sources)
        suspects: set[str] = set()
        nothing = None
        total = sum(sizes) or 1
        for index, group in enumerate(groups):
            group.sources.sort(key=lambda source: source.hint is not None)
            share = monitor.part(sum(sizes[:index]) / total, sum(sizes[: index + 1]) / total)
            try:
                suspects |= self._store_group(group, share)
                stored = True
            except NothingFoundError as error:
                nothing = nothing or error
                if error.file:
                    suspects.update(source.name for source in group.sources)
                    monitor.warn(str(error))
        if nothing and not (may_be_empty or stored):
            raise nothing
        self._list_editions()
        return suspects

    def forget(self, keys: Iterable[str]) -> None:
        """Drop the notes on these inputs. The next `remember` writes that down."""
        for digest in map(_digest, keys):
            for schema in self._schemas.values():
                schema.stored.pop(digest, None)


def is_suspect(name: str, suspects: Iterable[str]) -> bool:
    """Tell whether a file is among the suspects, holds one, or lies inside one."""
    return any(other == name or inside(other, [name]) or inside(name, [other]) for other in suspects)


def _is_with_a_margin(window: Window, stored: Window) -> bool:
    """The dialog adds a margin to a town, which a store from before that lacks."""
    return window.overlap(stored) == stored and max(window.rows - stored.rows, window.columns - stored.columns) <= 30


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
            batch = []
            size = 0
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
