"""Building and extending a store, a batch of archives at a time."""

from __future__ import annotations

import glob
import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np

from ..base.errors import NothingFoundError, RadklimError, from_os
from ..base.files import only_writer
from ..base.i18n import tr
from ..base.progress import Monitor
from ..base.spill import Shelf
from ..model import cells
from ..model.frames import Frame
from ..model.grids import Grid, Window, WindowOn
from ..model.timeline import Status, Timeline
from ..model.times import Zone
from ..reading.judge import differing, joint_axis
from ..reading.listing import Input
from ..reading.one_pass import Reducer, Scope, default_threads, reduce
from ..reading.rules import conflict_text, mixed
from ..reading.sources import FileSource, Source
from .chunks import publish_metadata, publish_page
from .reader import StoreArrays, lacking_steps, words_of
from .schema import NO_FLAGS, Schema, beside, is_store, read_schema, surviving

#: Compressed input that is read before anything is written; a kill costs at most this much work.
BATCH_BYTES = 200 * 2**20
_DONE = ".radklim-sources"


class _Batch(Reducer):
    """Holds the steps until the pass has vouched for them."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self.shelf = Shelf()
        #: First slot and count of what is on the shelf.
        self.blocks: list[tuple[int, int]] = []
        self.sites: dict[int, tuple[str, ...]] = {}

    def add(self, slot: int, words: np.ndarray) -> None:
        self.shelf.put(slot, [words.copy()])
        self.blocks.append((slot, len(words)))

    def note_sites(self, slot: int, frame: Frame, steps: range) -> None:
        for offset, index in enumerate(frame.site_index[steps.start : steps.stop].tolist()):
            self.sites[slot + offset] = frame.site_lists[index]

    def close(self) -> None:
        self.shelf.close()


@dataclass
class _PageData:
    counts: np.ndarray
    flags: np.ndarray
    radars: np.ndarray
    status: np.ndarray

    @classmethod
    def read(cls, folder: str, stored: Schema | None, schema: Schema, slot: int) -> _PageData:
        """Return a page of `schema` from this slot on, with what the store in `folder` has for it."""
        shape = (schema.page, *schema.window.shape)
        page = cls(
            np.full(shape, schema.fill, schema.dtype),
            np.full(shape, NO_FLAGS, np.uint8),
            np.zeros(schema.page, np.int32),
            np.zeros(schema.page, np.uint8),
        )
        if stored and (low := max(slot - stored.first, 0)) < (
            high := min(slot + schema.page - stored.first, stored.count)
        ):
            arrays, part = StoreArrays(folder, stored), slice(stored.first + low - slot, stored.first + high - slot)
            page.status[part], page.radars[part] = (
                arrays.series("status", low, high),
                arrays.series("radars", low, high),
            )
            page.counts[part] = arrays.cube("precipitation", low, high, stored.window)
            page.flags[part] = arrays.cube("flags", low, high, stored.window)
            page.status[lacking_steps(schema, page.counts, page.flags) & (page.status == Status.OK)] = Status.DAMAGED
        return page

    def publish(self, folder: str, schema: Schema, number: int) -> None:
        cubes = {"precipitation": self.counts[:, ::-1], "flags": self.flags[:, ::-1]}
        publish_page(folder, schema, number, {**cubes, "radars": self.radars, "status": self.status})


class StoreWriter:
    """Use it inside `writing_store`."""

    def __init__(self, folder: str, window_on: WindowOn, monitor: Monitor) -> None:
        self._folder, self._window_on, self._monitor = folder, window_on, monitor
        self.schema = read_schema(folder) if is_store(folder) else None
        if self.schema is None and os.path.exists(folder) and (not os.path.isdir(folder) or os.listdir(folder)):
            raise RadklimError("It exists and is no store. Choose a new or empty folder.").about(folder)
        self._done: set[str] = set()
        with suppress(FileNotFoundError), open(os.path.join(folder, _DONE), encoding="ascii", errors="replace") as file:
            self._done = set(file.read().split())
        if self.schema:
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
        return hashlib.sha256(os.fsencode(key)).hexdigest()[:24] in self._done

    def remember(self, keys: list[str]) -> None:
        if self.schema:
            with open(os.path.join(self._folder, _DONE), "a", encoding="ascii") as file:
                file.writelines(f"\n{hashlib.sha256(os.fsencode(key)).hexdigest()[:24]}" for key in keys if key)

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

    def _new_batch(self, scope: Scope, name: str) -> _Batch:
        scope.require_rain()
        if self.schema and scope.kind != self.schema.kind:
            raise mixed({self.schema.kind: self._folder, scope.kind: name})
        return _Batch(self._window(scope.window, scope.kind.grid))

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
                self._commit(batch, timeline)
            stored = True
            if timeline.damaged:
                sound = False
            else:
                self.remember([_key(source, found) for source in group])
        if nothing and not (may_be_empty or stored):
            raise nothing
        return sound

    def _commit(self, batch: _Batch, timeline: Timeline) -> None:
        slots = timeline.first + np.flatnonzero(timeline.status)
        stored, first, stop = self.schema, int(slots[0]), int(slots[-1]) + 1
        pieces = [(stored.axis, stored.first, stored.first + stored.count - 1)] if stored else []
        axis = joint_axis(timeline.kind, [*pieces, (timeline.axis, first, stop - 1)])
        if axis is None:
            self._monitor.warn(tr("Steps that overlap those of the store are left out: {count}.", count=len(slots)))
            return
        schema = replace(stored or Schema.new(timeline.kind, axis, batch.window, first), axis=axis)
        stop, first = max(stop, schema.first + schema.count), min(first, schema.first)
        schema = replace(schema, first=first, count=stop - first, site_lists=list(schema.site_lists))
        schema.site_lists += sorted(set(batch.sites.values()).difference(schema.site_lists))
        # Chunks count from the first step, so an earlier one means writing the store anew, beside the old one.
        anew = stored is None or stored.first != first or stored.axis != axis
        target = beside(self._folder, "new") if anew else self._folder
        for number in schema.pages[0 if anew or not stored else len(stored.pages) :]:
            self._monitor.check()
            ends = axis.end(first + number * schema.page + np.arange(schema.page))
            blank: dict[str, np.ndarray] = {
                "radars": np.zeros(schema.page, np.int32),
                "status": np.zeros(schema.page, np.uint8),
            }
            publish_page(
                target,
                schema,
                number,
                {"time": ends, "time_bounds": np.column_stack([ends - axis.step, ends]), **blank},
            )
        publish_metadata(target, schema)
        blocks: dict[int, list[int]] = {}
        for slot, count in batch.blocks:
            for number in range((slot - first) // schema.page, (slot + count - 1 - first) // schema.page + 1):
                blocks.setdefault(number, []).append(slot)
        for number in schema.pages if anew else np.unique((slots - first) // schema.page).tolist():
            self._monitor.check()
            page = _PageData.read(self._folder, stored, schema, first + number * schema.page)
            if self._merge(page, first + number * schema.page, schema, batch, blocks.get(number, []), timeline) or anew:
                page.publish(target, schema, number)
        if anew:
            self._swap(target)
        self.schema = schema

    def _merge(
        self, page: _PageData, first: int, schema: Schema, batch: _Batch, blocks: list[int], timeline: Timeline
    ) -> bool:
        """Tell whether the page has changed."""
        status = np.zeros(schema.page, np.uint8)
        if (low := max(first, timeline.first)) < (high := min(first + schema.page, timeline.stop)):
            status[low - first : high - first] = timeline.status[low - timeline.first : high - timeline.first]
        pieces = []
        for slot in sorted(blocks):
            (words,) = batch.shelf.get(slot) or ()
            pieces.append(words[max(first - slot, 0) : first + schema.page - slot])
        if pieces:
            wide = any(words.dtype.itemsize > 2 for words in pieces)
            words = np.concatenate([cells.widen(words) if wide else words for words in pieces])
            counts, valid = cells.split(words)
            if np.abs(counts).max() >= -schema.fill:
                raise RadklimError("The input has a value that is too large for a store.")
            counts = np.where(valid, counts, schema.fill).astype(schema.dtype)
            steps = np.flatnonzero(status == Status.OK)
            new, known = page.status[steps] < Status.OK, page.status[steps] == Status.OK
            stored = words_of(schema, page.counts[steps[known]], page.flags[steps[known]])
            for step in steps[known][differing(stored, words[known])].tolist():
                status[step] = Status.CONFLICT
                self._monitor.warn(conflict_text(schema.axis.end(first + step), [self._folder, tr("the new input")]))
            page.counts[steps[new]], page.flags[steps[new]] = counts[new], cells.flags_of(words)[new]
            numbers = {codes: number for number, codes in enumerate(schema.site_lists)}
            page.radars[steps[new]] = [numbers[batch.sites[first + step]] for step in steps[new].tolist()]
        changed = bool((status > page.status).any())
        np.maximum(page.status, status, out=page.status)
        # Other programs, too, must see no value where versions conflict or a killed writer never set the status.
        page.counts[page.status != Status.OK], page.flags[page.status != Status.OK] = schema.fill, NO_FLAGS
        return changed

    def _swap(self, new: str) -> None:
        old = beside(self._folder, "old")
        if os.path.exists(self._folder):
            for name in set(os.listdir(self._folder)).difference(os.listdir(new)):  # our notes, and the user's files
                path = os.path.join(self._folder, name)
                (shutil.copytree if os.path.isdir(path) else shutil.copy2)(path, os.path.join(new, name))
            os.rename(self._folder, old)
        os.rename(new, self._folder)
        shutil.rmtree(old, ignore_errors=True)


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
        os.rename(survivor, folder)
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
