"""Putting one batch of steps into a store, so that a kill at any moment loses nothing."""

from __future__ import annotations

import os
import shutil
import zlib
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from ..base.errors import RadklimError
from ..base.files import rename
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..base.spill import Shelf
from ..model import cells
from ..model.frames import Frame
from ..model.grids import Window
from ..model.timeline import Status, Timeline
from ..model.times import UTC
from ..reading.judge import differing, joint_axis
from ..reading.one_pass import Reducer
from .chunks import ChunkReader, Page, lost_cells, stage, time_chunks
from .manifest import beside, read_schema, write_manifest
from .schema import LOST, NO_FLAGS, VERSION, Schema

#: Where version 1 noted the input that it had stored.
OLD_NOTES = ".radklim-sources"


class Batch(Reducer):
    """Holds the steps until the pass has vouched for them."""

    def __init__(self, window: Window, container: int) -> None:
        """All of its steps are of one edition."""
        self.window = window
        self.container = container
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

    def words(self, first: int, stop: int) -> np.ndarray | None:
        """Return the steps with data between these slots, in order."""
        pieces = []
        for slot, count in sorted(block for block in self.blocks if block[0] < stop and first < block[0] + block[1]):
            (words,) = self.shelf.get(slot) or ()
            pieces.append(words[max(first - slot, 0) : min(stop - slot, count)])
        wide = any(words.dtype.itemsize > 2 for words in pieces)
        return np.concatenate([cells.widen(words) if wide else words for words in pieces]) if pieces else None

    def close(self) -> None:
        self.shelf.close()


def _stored_page(folder: str, stored: Schema | None, schema: Schema, first: int) -> Page:
    """Return a page of `schema` from this slot on, with all that the store in the folder can still vouch for."""
    page = Page.blank(schema, schema.page, schema.window)
    if stored is None:
        return page
    chunks = ChunkReader(folder, stored)
    start = first - stored.first
    stop = min(first + schema.page - stored.first, stored.count)
    for number in filter(stored.holds, range(max(start, 0) // stored.page, -(-stop // stored.page))):
        base = number * stored.page
        steps = slice(max(start - base, 0), min(stop - base, stored.page))
        part = slice(base + steps.start - start, base + steps.stop - start)
        if not chunks.numbering_fits(number):
            page.status[part] = Status.DAMAGED
            continue
        counts, flags = chunks.cubes(number, steps, stored.window)
        lost = lost_cells(stored, counts, flags)
        status = chunks.status(number)
        # The cells themselves show which steps have data, so a lost status costs none of them.
        by_cells = [~lost.all(axis=(1, 2)), (flags == LOST).all(axis=(1, 2))]
        page.status[part] = np.select(by_cells, [Status.OK, Status.DAMAGED]) if status is None else status[steps]
        counts[lost] = stored.fill
        flags[lost] = LOST
        page.counts[part] = counts
        page.flags[part] = flags
        page.radars[part] = chunks.radars(number)[steps]
    return page


class _Staged(NamedTuple):
    """A chunk that waits to take its place."""

    #: Its temporary file; empty if the store has this very chunk already.
    path: str
    checksum: int


def _stage_all(folder: str, kept: Schema | None, chunks: Iterable[tuple[str, bytes]]) -> dict[str, _Staged]:
    """Write the chunks under temporary names. `kept` is the schema of the chunks that the folder holds, if any."""
    staged = {}
    for name, data in chunks:
        is_there = kept is not None and ChunkReader(folder, kept).sound_bytes(name) == data
        path = "" if is_there else stage(os.path.join(folder, name), data)
        staged[name] = _Staged(path, zlib.crc32(data))
    return staged


def _publish(folder: str, kept: Schema | None, schema: Schema, staged: dict[str, _Staged]) -> None:
    """Put the staged chunks in their places, and write the schema with their checksums."""
    earlier = kept.checksums if kept else {}
    if kept and any(chunk.path for chunk in staged.values()):
        # While the files are being replaced, the manifest vouches for the old and the new one of each.
        either = {name: sorted({*earlier.get(name, ()), chunk.checksum}) for name, chunk in staged.items()}
        between = replace(kept, checksums=earlier | either, site_lists=schema.site_lists, stored=schema.stored)
        write_manifest(folder, between)
    for name, chunk in staged.items():
        if chunk.path:
            rename(chunk.path, os.path.join(folder, name))
    checksums = {name: [chunk.checksum] for name, chunk in staged.items()}
    write_manifest(folder, replace(schema, checksums=earlier | checksums))


class Commit:
    def __init__(self, folder: str, stored: Schema | None, monitor: Monitor) -> None:
        self._folder = folder
        self._stored = stored
        self._monitor = monitor
        #: The ends of the steps whose values have changed, and of those kept since the new input is in conflict.
        self.replaced: list[int] = []
        self._kept: list[int] = []

    def add(self, batch: Batch, timeline: Timeline, may_replace: bool) -> Schema:
        """Merge a batch that lies on the store's chain into it, and return the store's schema as it is then."""
        slots = timeline.first + np.flatnonzero(timeline.status)
        stored = self._stored
        first, stop = int(slots[0]), int(slots[-1]) + 1
        pieces = [(stored.axis, stored.first, stored.last)] if stored else []
        axis = joint_axis(timeline.kind, [*pieces, (timeline.axis, first, stop - 1)]) or timeline.axis
        schema = stored or replace(Schema.new(timeline.kind, axis, batch.window, first), container=batch.container)
        stop = max(stop, schema.first + schema.count)
        first = min(first, schema.first)
        site_lists = schema.site_lists + sorted(set(batch.sites.values()).difference(schema.site_lists))
        schema = replace(schema, axis=axis, first=first, count=stop - first, site_lists=site_lists, version=VERSION)
        # Chunks count from the first step, so an earlier one means writing the store anew, beside the old one.
        anew = stored is None or stored.numbering != schema.numbering or stored.version != VERSION
        target = beside(self._folder, "new") if anew else self._folder
        kept = None if anew else stored
        kept_pages = len(kept.pages) if kept else 0
        numbers = set(np.unique((slots - first) // schema.page).tolist())
        if stored and anew:
            for old in filter(stored.holds, stored.pages):
                steps = old * stored.page, min((old + 1) * stored.page, stored.count) - 1
                numbers.update((stored.first + step - first) // schema.page for step in steps)
        if kept and schema.count > kept.count:  # a killed writer may have left steps past the end
            numbers.add(kept_pages - 1)
        times = time_chunks(schema, {*schema.pages[kept_pages:], *numbers})
        staged = _stage_all(target, kept, times)
        for number in sorted(numbers):
            self._monitor.check()
            page = _stored_page(self._folder, stored, schema, first + number * schema.page)
            self._merge(page, first + number * schema.page, schema, batch, timeline, may_replace)
            staged |= _stage_all(target, kept, page.chunks(schema, number))
        _publish(target, kept, replace(schema, stored=self._still_stored(schema)), staged)
        if anew:
            _swap(self._folder, target)
        self._report()
        return read_schema(self._folder)

    def migrate(self) -> Schema:
        """Write a store of an earlier version anew, and return its schema."""
        stored = cast(Schema, self._stored)
        target = beside(self._folder, "new")
        schema = replace(stored, version=VERSION)
        staged = _stage_all(target, None, time_chunks(schema, schema.pages))
        for number in schema.pages:
            self._monitor.check()
            page = _stored_page(self._folder, stored, schema, schema.first + number * schema.page)
            self._blank_gaps(page, schema)
            staged |= _stage_all(target, None, page.chunks(schema, number))
        _publish(target, None, schema, staged)
        _swap(self._folder, target)
        return read_schema(self._folder)

    @staticmethod
    def _blank_gaps(page: Page, schema: Schema) -> None:
        without = page.status != Status.OK
        page.counts[without] = schema.fill
        page.flags[without] = NO_FLAGS

    def _still_stored(self, schema: Schema) -> dict[str, list[int]]:
        """Return the stored inputs less those of which a step was replaced, so that storing them again counts."""
        ends = sorted(self.replaced)
        return {
            key: span
            for key, span in schema.stored.items()
            if bisect_right(ends, span[0]) == bisect_right(ends, span[1])
        }

    def _merge(
        self, page: Page, first: int, schema: Schema, batch: Batch, timeline: Timeline, may_replace: bool
    ) -> None:
        """A sound new step replaces whatever was there. No other new step replaces one with data."""
        status = np.zeros(schema.page, np.uint8)
        if (low := max(first, timeline.first)) < (high := min(first + schema.page, timeline.stop)):
            status[low - first : high - first] = timeline.status[low - timeline.first : high - timeline.first]
            covered = page.status[low - first : high - first]
            covered[covered == Status.DAMAGED] = Status.ABSENT  # the new input says what became of these
        had_data = page.status == Status.OK
        if (words := batch.words(first, first + schema.page)) is not None:
            counts, valid = cells.split(words)
            if np.abs(counts).max() >= -schema.fill:
                raise RadklimError("The input has a value that is too large for a store.")
            counts = np.where(valid, counts, schema.fill).astype(schema.dtype)
            steps = np.flatnonzero(status == Status.OK)
            taken = ~had_data[steps] | may_replace
            counts = counts[taken]
            words = words[taken]
            steps = steps[taken]
            before = np.where(page.flags[steps] == LOST, counts, page.counts[steps])
            changed = (had_data[steps] & differing(before, counts)) | (page.status[steps] == Status.CONFLICT)
            self.replaced += schema.axis.end(first + steps[changed]).tolist()
            page.counts[steps] = counts
            page.flags[steps] = cells.flags_of(words)
            page.status[steps] = Status.OK
            numbers = {codes: number for number, codes in enumerate(schema.site_lists)}
            page.radars[steps] = [numbers[batch.sites[first + step]] for step in steps.tolist()]
        self._kept += schema.axis.end(first + np.flatnonzero(had_data & (status == Status.CONFLICT))).tolist()
        without = page.status != Status.OK
        page.status[without] = np.maximum(page.status, status)[without]
        self._blank_gaps(page, schema)

    def _report(self) -> None:
        for ends, text in (
            (self.replaced, tr("The new input replaces stored steps that differ from it. They end at: {times}.")),
            (self._kept, tr("The new input contradicts itself, so the stored steps are kept. They end at: {times}.")),
        ):
            if ends:
                self._monitor.warn(text.format(times=some([UTC.show(end) for end in ends])))


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:  # as on FAT and some network drives
        shutil.copy2(source, target)


def _swap(folder: str, new: str) -> None:
    old = beside(folder, "old")
    if os.path.exists(folder):
        # Editions, and the user's own files, go along into the new store.
        for name in set(os.listdir(folder)).difference(os.listdir(new), [OLD_NOTES]):
            source = os.path.join(folder, name)
            target = os.path.join(new, name)
            if os.path.isdir(source):
                shutil.copytree(source, target, copy_function=_link)
            else:
                _link(source, target)
        rename(folder, old)
    rename(new, folder)
    shutil.rmtree(old, ignore_errors=True)
