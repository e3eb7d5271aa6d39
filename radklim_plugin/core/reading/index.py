"""What lies where in an input, learned in the background and only as far as it is needed.

Archives with DWD's names are read when one of their steps is asked for. Everything else is scanned at once.
"""

from __future__ import annotations

import threading
import time
import zlib
from collections import OrderedDict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..base.errors import Cancelled, ChangedError, MixedError, RadklimError, no_step
from ..base.progress import SILENT, Monitor
from ..formats.filenames import misnamed
from ..formats.readers import Address
from ..model.frames import BEST, OPERATIONAL, Damage, Header, Kind, leading
from ..model.grids import Window
from ..model.timeline import Axis, check_period
from ..model.times import FOREVER, Period
from .index_parts import Entry, IndexedSource, statuses
from .judge import Judge, ObservationFound
from .listing import Input
from .oddities import misnamed_text, mixed, mixed_names, overlap_text
from .rules import common_window
from .selection import Selection
from .sources import Request

#: For the headers and checkpoints of the archives visited last; a YW day takes about 6 MB, so a month fits.
_INDEX_MEMORY = 192 * 2**20
_ENTRY_BYTES = 20_000
_SCANNED_SINGLES = 5000
_MOST_WARNINGS = 100
#: Up to this many bytes, the first and last archive are read at once, because names can promise a longer span.
_SMALL_INPUT = 2**22
#: After each step that nobody waits for, while a picture is being drawn; reading one takes about 4 ms.
_PAUSE_SECONDS = 0.02


@dataclass
class Overview:
    """The timeline as far as the index knows it."""

    kind: Kind
    axis: Axis
    window: Window
    first: int
    #: A `Status` or UNREAD for each step.
    status: np.ndarray

    @property
    def start(self) -> int:
        return int(self.axis.start(self.first))

    @property
    def end(self) -> int:
        return int(self.axis.end(self.first + len(self.status) - 1))


class _Indexing(Request):
    revisit = True

    def __init__(self, owner: StepIndex, index: int, stopped: Callable[[], bool]) -> None:
        self._owner, self._index, self._stopped = owner, index, stopped

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        if not self._owner.found(self._index, Entry(header, name, count, address)):
            return range(0)
        return range(1 if address and not address.quick else 0)

    def tick(self, size: int) -> None:
        if self._stopped():
            raise Cancelled


class StepIndex:
    """Knows in which source each step lies. It reads in threads of its own, until it is closed."""

    def __init__(self, found: Input, hasty: bool = False) -> None:
        """With `hasty` and a closed period, answer from archives with DWD's names before the rest is scanned."""
        self.input = found
        self._hasty = hasty and found.selection.period.closed and any(source.hint for source in found.sources)
        self.parts = [IndexedSource(source.hint.ends if source.hint else None) for source in found.sources]
        #: Guards everything here, and is notified of every step found.
        self.changed = threading.Condition()
        self.warnings: dict[str, None] = {}
        self.closed = self.scanned = False
        #: Set once a file has turned out to be no longer the one that was listed.
        self.outdated: ChangedError | None = None
        #: Counts the discoveries that make a picture already shown wrong.
        self.revision = 0
        #: Called, from any thread, when there is a new warning or revision.
        self.on_news: Callable[[], object] = lambda: None
        #: Until then, by the monotonic clock, the processor is needed for a picture.
        self.busy_until = 0.0
        self._judge = Judge(found.selection, any_edition=True)
        #: For each kind that has been met, from the start of its first step to the end of its last.
        self.editions: dict[Kind, Period] = {}
        self._example: Header | None = None
        self._first_error: RadklimError | None = None
        self._kept: OrderedDict[int, int] = OrderedDict()
        self._wanted: set[int] = set()
        self._threads: list[threading.Thread] = []
        self._spawn(self._scan)

    def _spawn(self, work: Callable[..., None], *arguments: object) -> None:
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        self._threads.append(threading.Thread(target=work, args=arguments, name="radklim-index", daemon=True))
        self._threads[-1].start()

    def close(self) -> None:
        with self.changed:
            self.closed = True
            self.changed.notify_all()
        for thread in self._threads:
            thread.join()
        for part in self.parts:
            part.entries = None

    @property
    def kind(self) -> Kind | None:
        return self._judge.kind

    @property
    def axis(self) -> Axis | None:
        return self._judge.chains.axis() if self._judge.chains else None

    def warn(self, text: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS and text not in self.warnings:
            self.warnings[text] = None
            self.on_news()

    def _scan(self) -> None:
        sources = self.input.sources
        singles = [index for index, source in enumerate(sources) if source.hint and source.hint.single]
        cheap = [index for index, source in enumerate(sources) if source.hint is None or source.stored]
        later = [index for index in cheap if self._hasty and sources[index].hint is None]
        try:
            for index in sorted(set(cheap).difference(later)) + singles[:_SCANNED_SINGLES]:
                self._read_now(index)
            for index in sorted(range(len(sources)), key=set(later).__contains__):
                if self.kind is not None:
                    break
                self.want([index])  # its first header says what the input is; the rest is read meanwhile
                with self.changed:
                    self.changed.wait_for(lambda: self.kind or self.closed or not self.parts[index].reading)  # noqa: B023
        finally:
            with self.changed:
                self.scanned = True
                self.changed.notify_all()
        for index in later:
            self._read_now(index)
            self.revision += bool(self.parts[index].steps)
            self.on_news()

    def _read_now(self, index: int) -> None:
        with self.changed:
            if self.closed or self.parts[index].reading or self.parts[index].read:
                return
            self._begin(index)
        self._read(index, lambda: self.closed)

    def _begin(self, index: int) -> None:
        self.parts[index].reading, self.parts[index].entries = True, []

    def want(self, indices: Iterable[int]) -> None:
        """Read these sources, and give up on others for which nobody waits."""
        with self.changed:
            self._wanted = set(indices)
            for index in self._wanted:
                part = self.parts[index]
                if index in self._kept:
                    self._kept.move_to_end(index)
                elif not part.reading and not self.closed:
                    self._begin(index)
                    self._spawn(
                        self._read, index, lambda i=index, p=part: self.closed or not (p.waiting or i in self._wanted)
                    )

    def _admit(self, entry: Entry) -> bool:
        try:
            admitted = bool(self._judge.admit(entry.header, entry.name, entry.count))
        except MixedError as error:
            self.warn(str(error))
            return False
        except ObservationFound:
            for part in self.parts:
                part.steps.clear()
                (part.entries or []).clear()
            for text in self._judge.remarks():
                self.warnings.pop(text, None)
            self._judge = Judge(self.input.selection, observed=True, any_edition=True)
            self._example = None
            self.editions.clear()
            self._judge.admit(replace(entry.header, kind=replace(entry.header.kind, forecast=True)), "", entry.count)
            self.revision += 1
            return self._admit(entry)
        for text in self._judge.remarks():
            self.warn(text)
        return admitted

    def _name_overlaps(self, finished: bool) -> None:
        if (chains := self._judge.chains) and (finished or chains.settled) and chains.left_out:
            self.warn(overlap_text(chains.axis()))

    def found(self, index: int, entry: Entry) -> bool:
        """Take note of a header in this source. Tell whether its steps belong to the series."""
        header = entry.header
        with self.changed:
            if not self._admit(entry):
                return False
            self._example = self._example or header
            seen = self.editions.get(header.kind)
            last = header.start + entry.count * header.kind.minutes
            seen = seen or Period(header.start, last)
            self.editions[header.kind] = Period(min(seen.start, header.start), max(seen.end, last))
            self._name_overlaps(finished=False)
            if misnamed(header, entry.name, self.input.sources[index].hint):
                self.warn(misnamed_text([entry.name]))
            entries = self.parts[index].entries
            if entries is not None:
                entries.append(entry)
            self.changed.notify_all()
        if self.input.sources[index].hint and not self.parts[index].waiting and time.monotonic() < self.busy_until:
            time.sleep(_PAUSE_SECONDS)
        return True

    def _read(self, index: int, stopped: Callable[[], bool]) -> None:
        part, damages, finished = self.parts[index], [], False
        entries = part.entries if part.entries is not None else []
        try:
            for item in self.input.sources[index].read(_Indexing(self, index, stopped)):
                if isinstance(item, Damage):
                    damages.append(item)
                elif entries:
                    entries[-1].packed = zlib.compress(item.words.data, 1)
            finished = True
        except Cancelled:
            pass
        except RadklimError as error:
            self.outdated = error if isinstance(error, ChangedError) else self.outdated
            damages.append(Damage(self.input.sources[index].name, error))
            finished = True
        except Exception as error:  # left unread, it would be tried again for ever
            name = self.input.sources[index].name
            damages.append(Damage(name, RadklimError("The system reports: {reason}", reason=repr(error)).about(name)))
            finished = True
        finally:
            with self.changed:
                part.reading = False
                if finished:
                    self._finish(index, entries, damages)
                else:
                    part.entries = None
                self.changed.notify_all()

    def _finish(self, index: int, entries: list[Entry], damages: list[Damage]) -> None:
        part = self.parts[index]
        part.complete(entries, [damage for damage in damages if self.input.selection.concerns(damage)])
        for damage in part.damages:
            self._first_error = self._first_error or damage.error
            self.warn(str(damage.error))
        self._name_overlaps(finished=all(other.read for other in self.parts) if index == len(self.parts) - 1 else False)
        usable = part.entries or []
        if len({entry.header.end for entry in usable}) < len(entries):
            self.revision += 1
            self.on_news()
        self._kept[index] = sum(_ENTRY_BYTES + len(entry.packed) for entry in usable)
        excess = sum(self._kept.values()) - _INDEX_MEMORY if len(entries) > 1 or index % 64 == 0 else 0
        for old in list(self._kept) if excess > 0 else ():
            if excess > 0 and old not in self._wanted and not self.parts[old].waiting:
                excess -= self._kept.pop(old)
                self.parts[old].entries = None

    def wait(self, monitor: Monitor = SILENT, parts: Iterable[int] = ()) -> None:
        """Wait until the scan has ended and these sources are read."""
        for index in parts:
            self._read_now(index)
        with self.changed:
            while not self.scanned or any(self.parts[index].reading for index in parts):
                if monitor.cancelled() or self.closed:
                    raise Cancelled
                self.changed.wait(0.05)

    def read_all(self, monitor: Monitor) -> None:
        for index, part in enumerate(self.parts):
            with self.changed:
                if self.closed or part.reading or part.read:
                    continue
                self._begin(index)
            self._read(index, lambda: self.closed or monitor.cancelled())
            monitor.check((index + 1) / len(self.parts))

    def opening(self, monitor: Monitor = SILENT) -> tuple[Header, Overview]:
        """Return the header of an early step to show first, and the overview. Raise if the input is no one series."""
        sources = self.input.sources
        small = sum(source.size for source in sources) < _SMALL_INPUT
        self.wait(monitor, [0, len(sources) - 1] if sources and small else ())
        with self.changed:
            # The first steps of an archive may belong to a chain that a later one displaces.
            while (chains := self._judge.chains) and not chains.settled and any(part.reading for part in self.parts):
                monitor.check()
                self.changed.wait(0.05)
            if problem := self.problem():
                raise problem
            if len(self.choices()) > 1:
                raise mixed_names(self.choices())
            overview, axis = self.overview(), self.axis
            headers = [entry.header for part in self.parts for entry in part.entries or ()]
            usable = [header for header in headers if axis and axis.slot(header.end) is not None]
            usable = usable or list(filter(None, [self._example]))
        if overview is None or not usable:
            raise RadklimError("The input holds no radar composites.")
        header = min(usable, key=lambda header: header.end)
        end = max(header.end, overview.start + header.kind.minutes)
        return replace(header, kind=overview.kind, end=end), overview

    def choices(self) -> list[tuple[str, str]]:
        """Return the products and runs that names and headers show."""
        with self.changed:
            unread = [source.hint for source, part in zip(self.input.sources, self.parts) if not part.read]
            hinted = {(hint.product, hint.run or OPERATIONAL) for hint in unread if hint}
            found = hinted | {(kind.product, kind.run) for kind in self._judge.kinds}
            return sorted({(product, BEST) for product, _ in found} if self.input.selection.seam else found)

    def problem(self) -> RadklimError | None:
        """Return why this input makes no single series, as far as is known."""
        with self.changed:
            if len(self._judge.kinds) > 1:
                return mixed(self._judge.kinds)
            if self.kind is None and self.scanned:
                return self._first_error or self._nothing()
            return None

    def _nothing(self) -> RadklimError:
        if self.input.selection == Selection():
            return RadklimError("The input holds no radar composites.")
        return no_step()

    def overview(self) -> Overview | None:
        with self.changed:
            kind, axis, period = self.kind, self.axis, self.input.selection.period
            if kind is None or axis is None:
                return None
            if not (known := [slots for part in self.parts for slots in part.reach(kind, axis)]):
                return None
            first = axis.after(period.start) if period.start > -FOREVER else min(slots.start for slots in known)
            stop = axis.after(period.end) if period.end < FOREVER else max(slots.stop for slots in known)
            slots = range(first, max(stop, first + 1))
            check_period(Period(axis.start(slots[0]), axis.end(slots[-1])), axis.step)
            kind = self.input.selection.joint(leading(self.editions or [kind]))
            return Overview(kind, axis, common_window(self.input, kind), first, statuses(self.parts, kind, axis, slots))
