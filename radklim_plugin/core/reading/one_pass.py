"""The one pass over frames: threads read the sources and hand each step, once, to a reducer."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import Any, Generic, TypeVar

import numpy as np

from ..base.buffers import Buffers, keep_freed_memory
from ..base.errors import Cancelled, RadklimError, extent_outside
from ..base.i18n import tr
from ..base.progress import SILENT, Monitor
from ..formats.readers import Address
from ..model.frames import BINARY, Damage, Frame, Header, Kind
from ..model.grids import NO_CELLS, Window
from ..model.timeline import Axis, Status, Timeline
from ..model.times import FOREVER, Period
from .judge import ObservationFound, Version, conflict_among
from .ledger import Assumptions, Ledger
from .listing import Input
from .rules import common_window
from .sources import Request, Source

_MOST_THREADS = 8
_PAUSE_SECONDS = 0.02


def default_threads() -> int:
    """All cores, or RADKLIM_THREADS. Each thread holds a few grids, hence the cap."""
    chosen = os.environ.get("RADKLIM_THREADS", "")
    if chosen.isdecimal() and int(chosen) > 0:
        return int(chosen)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_THREADS)


@dataclass(frozen=True)
class Scope:
    """What a pass is about, as its first header shows. A reducer is made from it."""

    kind: Kind
    axis: Axis
    #: The cells that the input has.
    window: Window
    period: Period
    clutter_missing: bool
    #: Raises once the pass is cancelled; for reducers with long loops.
    check: Callable[[], None]
    #: A guess for choosing how to work, on which no number may depend.
    likely_span: Period = field(default_factory=Period)
    #: That of the first step.
    container: int = BINARY

    def require_rain(self) -> None:
        if self.kind.reflectivity:
            raise RadklimError(
                "{product} is reflectivity in dBZ and cannot be added up as rain.", product=self.kind.title
            )

    def clip(self, wanted: Window | None) -> Window:
        window = self.window if wanted is None else self.window.overlap(wanted)
        if not window.size:
            raise extent_outside()
        return window


class Reducer:
    """A question, answered step by step. A second pass gets a new reducer."""

    window: Window
    #: Whether `settle` is to be called.
    ordered = False

    def add(self, slot: int, words: np.ndarray) -> None:
        """Take consecutive steps with data, cut to `window`. Called by several threads at once, in any order."""

    def settle(self, slot: int) -> None:
        """Learn that every step before this slot has been added or is absent. Called by one thread at a time."""

    def note(self, slots: range, status: Status, name: str) -> None:
        """Learn which file these steps came from, with or without data. Called by one thread at a time."""

    def note_sites(self, slot: int, frame: Frame, steps: range) -> None:
        """Learn which of a frame's steps were added from this slot on. Called by one thread at a time."""

    def close(self) -> None:
        """Give back temporary files."""


R = TypeVar("R", bound=Reducer)


class _OutOfOrder(Exception):
    """A frame came after its slot had been settled, because an archive's name misled."""


class _Refusal(Exception):
    """Carries an error about the question past the readers, which would take it for damage to their file."""


class _SourceRequest(Request):
    def __init__(self, one_pass: _Pass[Any], index: int) -> None:
        self._pass, self._index = one_pass, index
        self._source = one_pass.input.sources[index]

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        try:
            wanted, self.window = self._pass.admit(header, name, count, self._source)
        except RadklimError as error:
            raise _Refusal(error) from None
        return wanted

    def tick(self, size: int) -> None:
        self._pass.done[self._index] += size
        self._pass.check()

    def memory(self, size: int) -> np.ndarray:
        return self._pass.buffers.take(size)


class _DoublesRequest(Request):
    def __init__(self, one_pass: _Pass[Any], slots: set[int]) -> None:
        self._pass, self._slots = one_pass, slots
        self.window = one_pass.compared

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        ledger = self._pass.ledger
        slot = ledger.axis.slot(header.end) if header.kind == ledger.kind else None
        return range(count if slot is not None and not self._slots.isdisjoint(range(slot, slot + count)) else 0)

    def tick(self, size: int) -> None:
        self._pass.check()


class _Pass(Generic[R]):
    def __init__(
        self, found: Input, make: Callable[[Scope], R], clutter_missing: bool, assumptions: Assumptions
    ) -> None:
        self.input, self.ledger = found, Ledger(found, assumptions)
        self.reducer: R | None = None
        self.done = [0] * len(found.sources)
        self.buffers = Buffers()
        keep_freed_memory()
        #: The cells by which doubles are compared.
        self.compared = NO_CELLS
        self._make, self._clutter_missing = make, clutter_missing
        self._lock, self._settling = threading.Lock(), threading.Lock()
        self._stopped = False
        self._finished = [False] * len(found.sources)
        self._unread = len(found.sources)
        self._all_read = threading.Event()
        self._helped = False
        self._oldest_open = 0
        self._settled = -FOREVER

    def check(self) -> None:
        if self._stopped:
            raise Cancelled

    def admit(self, header: Header, name: str, count: int, source: Source) -> tuple[range, Window | None]:
        with self._lock:
            self.check()
            ledger = self.ledger
            wanted = ledger.admit(header, name, count, source.hint)
            if self.reducer is None and ledger.kind is not None:
                window = common_window(self.input, ledger.kind)
                period = self.input.selection.period
                scope = Scope(
                    ledger.kind,
                    ledger.axis,
                    window,
                    period,
                    self._clutter_missing,
                    self.check,
                    self.input.likely_span(),
                    header.container,
                )
                self.reducer = self._make(scope)
                self.compared = self.reducer.window if self.input.stores else window
            return wanted, self.reducer.window if self.reducer else None

    def _read(self, index: int) -> None:
        last_given = ""
        with closing(self.input.sources[index].read(_SourceRequest(self, index))) as items:
            for item in items:
                if isinstance(item, Damage):
                    with self._lock:
                        self.ledger.note_damage(item, last_given)
                else:
                    last_given = item.name
                    self._deliver(item, index)
                    if not self._helped:
                        self._settle(wait=False)
        self.done[index] = self.input.sources[index].size
        with self._lock:
            self._finished[index] = True
            self._unread -= 1
            if not self._unread:
                self._all_read.set()
        self._settle(wait=True)  # keeps readers from running far ahead of a slow reducer

    def _settle_for_readers(self) -> None:
        """Occupy the first thread that finds no source left, so that the others need only read."""
        self._helped = True
        while self._unread and not self._all_read.wait(_PAUSE_SECONDS):
            self.check()
            self._settle(wait=True)

    def _deliver(self, frame: Frame, source: int) -> None:
        ledger = self.ledger
        reducer = self.reducer
        slot = self.ledger.axis.slot(frame.header.end)
        if reducer is None or slot is None:
            return
        with self._lock:
            fresh, doubles = ledger.claim(frame, slot, source)
            if frame.empty:
                reducer.note(range(slot, slot + len(frame.words)), Status.EMPTY, frame.name)
        for low, high in fresh:
            reducer.add(slot + low, reducer.window.cut(frame.words[low:high], frame.window))
            with self._lock:
                if slot + low < self._settled:
                    raise _OutOfOrder
                ledger.status.lift(slot + low, slot + high, Status.OK)
                reducer.note(range(slot + low, slot + high), Status.OK, frame.name)
                reducer.note_sites(slot + low, frame, range(low, high))
        for index in doubles:
            version = self._version(frame, index)
            with self._lock:
                ledger.doubles[slot + index].append(version)

    def _version(self, frame: Frame, index: int) -> Version:
        self.check()
        return Version.of(frame, index, self.compared, self._clutter_missing)

    def _settle(self, wait: bool) -> None:
        reducer = self.reducer
        if reducer is None or not reducer.ordered or not self._settling.acquire(wait):
            return
        try:
            with self._lock:
                before, self._settled = self._settled, self._watermark()
            if self._settled > before:
                reducer.settle(self._settled)
        finally:
            self._settling.release()

    def _watermark(self) -> int:
        """Return the first slot for which a frame may still come."""
        sources, ledger = self.input.sources, self.ledger
        while self._oldest_open < len(sources) - 1 and self._finished[self._oldest_open]:
            self._oldest_open += 1
        hint = sources[self._oldest_open].hint
        earliest = max(
            self.input.selection.period.start, hint.ends.start if hint and ledger.assumptions.trust_names else -FOREVER
        )
        if earliest == -FOREVER:
            return self._settled
        mark = max(self._settled, ledger.axis.after(earliest))
        while (given := ledger.status.read(mark, mark + 256) == Status.OK).all():
            mark += len(given)
        return mark + int(given.argmin())

    def _compare_doubles(self, source: int, slots: set[int]) -> None:
        """Digesting every frame would cost more than adding it, so the first of two is read again."""
        ledger = self.ledger
        for item in self.input.sources[source].read(_DoublesRequest(self, slots)):
            if isinstance(item, Frame) and not item.empty and (first := ledger.axis.slot(item.header.end)) is not None:
                for slot in slots.intersection(range(first, first + len(item.words))):
                    versions = [*ledger.doubles[slot], self._version(item, slot - first)]
                    if names := conflict_among(versions):
                        ledger.conflicts[slot] = tuple(sorted({*names, *ledger.conflicts.get(slot, ())}))

    def _in_threads(self, jobs: Iterable[Callable[[], None]], threads: int, monitor: Monitor) -> None:
        queue = iter(jobs)
        total = sum(source.size for source in self.input.sources) or 1

        def worker() -> None:
            while True:
                with self._lock:
                    job = next(queue, None)
                if job is None:
                    return
                self.check()
                job()

        with ThreadPoolExecutor(threads, "radklim") as pool:
            pending = {pool.submit(worker) for _ in range(threads)}
            try:
                while pending:
                    finished, pending = wait(pending, 0.1, FIRST_EXCEPTION)
                    for future in finished:
                        future.result()
                    monitor.check(min(sum(self.done) / total, 1.0))
            except BaseException:
                self._stopped = True
                raise

    def run(self, threads: int, monitor: Monitor) -> Assumptions | None:
        """Read all sources. Return better assumptions if the present ones were wrong."""
        ledger = self.ledger
        reading = (partial(self._read, index) for index in range(len(self.done)))
        try:
            self._in_threads(chain(reading, [self._settle_for_readers]), threads, monitor)
        except _OutOfOrder:
            return replace(ledger.assumptions, trust_names=False)
        except ObservationFound:
            return Assumptions(observed=True)
        except _Refusal as refusal:
            raise refusal.args[0] from None
        if better := ledger.better_assumptions():
            return better
        firsts: dict[int, set[int]] = {}
        for slot in ledger.doubles:
            firsts.setdefault(ledger.owner[slot] - 1, set()).add(slot)
        if firsts:
            monitor.info(tr("Steps that occur more than once are compared: {count}.", count=len(ledger.doubles)))
            self._in_threads((partial(self._compare_doubles, *first) for first in firsts.items()), threads, monitor)
        return ledger.better_assumptions()

    def finish(self, reducer: R, monitor: Monitor) -> Timeline:
        ledger = self.ledger
        timeline = ledger.timeline()
        for slots, damage in ledger.damaged_slots():
            reducer.note(slots, Status.DAMAGED, damage.name)
        for slot, names in ledger.conflicts.items():
            reducer.note(range(slot, slot + 1), Status.CONFLICT, "; ".join(names))
        if reducer.ordered:
            self._in_threads([partial(reducer.settle, FOREVER)], 1, monitor)
        return timeline


def reduce(
    found: Input,
    make: Callable[[Scope], R],
    clutter_missing: bool = False,
    monitor: Monitor = SILENT,
    threads: int | None = None,
) -> tuple[R, Timeline]:
    """Hand each selected step of the input to the reducer that `make` gives. Return that reducer and the timeline.

    The input is read once; again only if steps conflict, a checksum fails or the first guess at the chain is wrong.
    """
    threads = max(min(threads or default_threads(), len(found.sources)), 1)
    assumptions = Assumptions()
    while True:
        attempt = _Pass(found, make, clutter_missing, assumptions)
        timeline = None
        try:
            assumptions = attempt.run(threads, monitor) or assumptions
            if assumptions is attempt.ledger.assumptions and attempt.reducer is not None:
                timeline = attempt.finish(attempt.reducer, monitor)
                for warning in timeline.warnings:
                    monitor.warn(warning)
                return attempt.reducer, timeline
        finally:
            if timeline is None and attempt.reducer is not None:
                attempt.reducer.close()
        monitor.info(tr("The input is not as its first steps suggested and is read again."))
