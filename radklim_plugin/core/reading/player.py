"""Any step of an input, quickly and in bounded memory, for the layer that moves through time."""

from __future__ import annotations

import threading
import zlib
from collections import OrderedDict
from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from ..base.errors import Cancelled
from ..base.progress import SILENT, Monitor
from ..formats.readers import Address
from ..model.frames import Damage, Frame, Header
from ..model.timeline import Axis, Status
from ..model.times import Period
from .index import StepIndex
from .index_parts import Entry, statuses
from .judge import choose
from .listing import Input
from .oddities import conflict_text
from .sources import FileSource, Request

_CACHED_STEPS = 12
#: About as long as the layers of one picture take.
_DRAWING_SECONDS = 0.15


@dataclass
class Step:
    start: int
    end: int
    status: Status
    frame: Frame | None = None
    #: For a sum: how many of the input's steps it spans, and how many of them have no data.
    count: int = 1
    absent: int = 0


class _OneStep(Request):
    def __init__(self, end: int) -> None:
        self._end = end

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        index, rest = divmod(self._end - header.end, header.kind.minutes)
        return range(index, index + 1) if not rest and 0 <= index < count else range(0)


class Player(StepIndex):
    def __init__(self, found: Input, clutter_missing: bool = False, hasty: bool = False) -> None:
        self._clutter_missing = clutter_missing
        self._cache: OrderedDict[tuple[int, int], Step] = OrderedDict()
        #: The layers of one picture all ask for the same step at once.
        self._loading = threading.Lock()
        super().__init__(found, hasty)

    def close(self) -> None:
        super().close()
        self._cache.clear()

    def step_at(self, time: int, monitor: Monitor = SILENT, keep: bool = True) -> Step:
        """Return the step that this minute lies in. Waits until it is known.

        Steps that need not be kept for the next caller are read side by side.
        """
        self.wait(monitor)
        kind = self.kind
        if kind is None:
            return Step(time, time, Status.ABSENT)
        near = Period(time, time + kind.minutes)
        with self.changed:
            holders = [index for index, part in enumerate(self.parts) if part.ends and part.ends.meets(near)]
            # While one archive is on show, the next is read ahead.
            ahead = [index + 1 for index in holders[-1:] if index + 1 < len(self.parts)]
            for index in holders:
                self.parts[index].waiting += 1
            try:
                while (found := self._entries(holders, time)) is None:
                    self.want(holders)
                    if monitor.cancelled() or self.closed:
                        raise Cancelled
                    self.changed.wait(0.05)
                self.want(holders if any(self.parts[index].reading for index in holders) else holders + ahead)
            finally:
                for index in holders:
                    self.parts[index].waiting -= 1
            if self.outdated:
                raise self.outdated
            axis, slot, entries = found
            (mark,) = statuses([self.parts[index] for index in holders], kind, axis, range(slot, slot + 1))
            end = axis.end(slot)
            status = Status(mark) if mark in (Status.DAMAGED, Status.CONFLICT) else Status.ABSENT
            self.busy_until = monotonic() + _DRAWING_SECONDS
            key = end, self.revision
        unread = Step(end - kind.minutes, end, status)
        if not keep:
            return self._choose(unread, entries)
        with self._loading:
            if key not in self._cache:
                self._cache[key] = self._choose(unread, entries)
                if len(self._cache) > _CACHED_STEPS:
                    self._cache.popitem(last=False)
            return self._cache[key]

    def _entries(self, holders: list[int], time: int) -> tuple[Axis, int, list[tuple[int, Entry]]] | None:
        """Return the step's slot and all its versions, or None while that cannot be said."""
        axis, parts = self.axis, [self.parts[index] for index in holders]
        if axis is None or any(part.entries is None for part in parts):
            return None
        slot = axis.after(time)
        end = axis.end(slot)
        entries = [
            (index, entry)
            for index, part in zip(holders, parts)
            for entry in part.entries or ()
            if entry.has_step(end, axis.step)
        ]
        # The only archive that can hold the step need not be read to its end first.
        is_at_hand = len(parts) == 1 and entries and all(entry.is_quick for _, entry in entries)
        if is_at_hand or not any(part.reading for part in parts):
            return axis, slot, entries
        return None

    def _load(self, index: int, entry: Entry, end: int) -> Frame | Damage | None:
        if entry.packed:
            data = zlib.decompress(entry.packed)
            words = np.frombuffer(data, f"u{len(data) // entry.header.kind.grid.whole.size}")
            return Frame.single(entry.header, entry.name, words)
        source = self.input.sources[index]
        if entry.address and isinstance(source, FileSource):
            source = replace(source, name=entry.name, address=entry.address, depth=0)
        items = list(source.read(_OneStep(end)))
        frame = next((item for item in items if isinstance(item, Frame)), None)
        if frame and source.stored:  # a store gives what is left of a step, and names the rest
            with self.changed:
                for item in items:
                    if isinstance(item, Damage):
                        self.warn(str(item.error))
            return frame
        return next(iter(items), None)

    def _choose(self, step: Step, entries: list[tuple[int, Entry]]) -> Step:
        if step.status is Status.CONFLICT:
            return step
        frames = []
        for index, entry in entries:
            item = self._load(index, entry, step.end)
            if isinstance(item, Frame):
                frames.append(item)
            elif item is not None:
                step.status = Status.DAMAGED
                with self.changed:
                    self.warn(str(item.error))
        if not frames:
            return step
        frame, conflict = choose(frames, self._clutter_missing)
        if conflict:
            with self.changed:
                self.warn(conflict_text(step.end, conflict))
            return replace(step, status=Status.CONFLICT)
        return replace(step, status=Status.EMPTY if frame.empty else Status.OK, frame=frame)
