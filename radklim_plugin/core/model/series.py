"""The one series type: the rain of consecutive steps at a place."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import cells
from .frames import Kind
from .places import Place
from .timeline import Axis, Timeline

#: Running totals are whole multiples of this fraction of a count, so that sliding sums and their ties are exact.
FINE = 2**20
#: Steps that are held in memory at a time while a long series is written.
_PART = 2**16


_ARRAYS = ("counts", "coverage", "clutter", "ceiling", "unread")


class Steps(NamedTuple):
    """All that is measured of consecutive steps at a place. `Series` explains the arrays."""

    counts: np.ndarray
    coverage: np.ndarray
    clutter: np.ndarray
    ceiling: np.ndarray

    @classmethod
    def of_cell(cls, words: np.ndarray, clutter_missing: bool, kind: Kind) -> Steps:
        """Return what one cell's words say."""
        counts, valid = cells.split(words, clutter_missing)
        clutter = cells.flagged(words, cells.CLUTTER)
        return cls(counts.astype(float), valid.astype(float), clutter, cells.at_ceiling(words, counts, kind.ceilings))


@dataclass
class Series:
    """Each array has one entry for each row. A row is one step of the input, unless `stride` joins several."""

    id: str
    kind: Kind
    axis: Axis
    #: The slot of the first step.
    first: int
    #: The mean count over the area that has data; 0 where none has.
    counts: np.ndarray
    #: The share of the place's area that has data.
    coverage: np.ndarray
    #: The share of the row's depth that is flagged as clutter. A single cell may have 1 in a dry row.
    clutter: np.ndarray
    #: True where a cell was at the format's ceiling.
    ceiling: np.ndarray
    #: True while a plot waits for the step to be read.
    unread: np.ndarray
    stride: int = 1
    #: In percent. A row with less coverage has no value.
    min_coverage: float = 0

    @classmethod
    def of(cls, name: str, kind: Kind, axis: Axis, first: int, steps: Steps) -> Series:
        """Return the series of these steps, from slot `first` on."""
        return cls(name, kind, axis, first, *steps, unread=np.zeros(len(steps.counts), bool))

    @classmethod
    def blank(cls, name: str, kind: Kind, axis: Axis, first: int, count: int) -> Series:
        """Return a series of which no step has been read yet."""
        nothing = Steps(np.zeros(count), np.zeros(count), np.zeros(count, bool), np.zeros(count, bool))
        return cls(name, kind, axis, first, *nothing, unread=np.ones(count, bool))

    def enter(self, slot: int, steps: Steps) -> None:
        """Fill these steps into a blank series, from this slot on."""
        rows = slice(slot - self.first, slot - self.first + len(steps.counts))
        for name, values in steps._asdict().items():
            getattr(self, name)[rows] = values
        self.unread[rows] = False

    def __len__(self) -> int:
        return len(self.counts)

    def values(self, low: int = 0, high: int | None = None) -> np.ndarray:
        """Return these rows in mm or dBZ, NaN where they have no value."""
        coverage = self.coverage[low:high]
        enough = (coverage > 0) & (coverage * 100 >= self.min_coverage - 1e-7)
        return np.where(enough, self.kind.measure(self.counts[low:high]), np.nan)

    @property
    def starts(self) -> np.ndarray:
        return self.axis.start(np.arange(self.first, self.first + self.stride * len(self), self.stride, dtype=np.int64))

    @property
    def ends(self) -> np.ndarray:
        last = self.first + self.stride - 1
        return self.axis.end(np.arange(last, last + self.stride * len(self), self.stride, dtype=np.int64))

    def span(self, low: int, high: int) -> tuple[int, int]:
        """Return the start of row `low` and the end of the row before `high`."""
        first = self.first + low * self.stride
        last = self.first + high * self.stride - 1
        return int(self.axis.start(first)), int(self.axis.end(last))

    def index(self, time: int) -> int:
        """Return the row in which this minute lies, or else the nearest one."""
        return min(max((self.axis.after(time) - self.first) // self.stride, 0), len(self) - 1)

    def rows_of(self, start: int, end: int) -> tuple[int, int]:
        """Return the first row of an interval, and the row after its last."""
        return self.index(start), self.index(end - 1) + 1

    def part(self, low: int, high: int) -> Series:
        """Return these rows as a series of their own."""
        arrays = {name: getattr(self, name)[low:high] for name in _ARRAYS}
        return replace(self, first=self.first + low * self.stride, **arrays)

    def totals(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Return the mm in each of these intervals; NaN unless rows with data fill it exactly."""
        low = np.searchsorted(self.starts, starts)
        high = np.maximum(np.searchsorted(self.ends, ends, "right"), low)
        seen = np.concatenate([[0], np.cumsum(self.coverage >= 1 - 1e-9)]) * self.axis.step * self.stride
        is_filled = seen[high] - seen[low] == ends - starts
        return np.where(is_filled, self.depth(self.running[high] - self.running[low]), np.nan)

    def clutter_share(self, low: int, high: int) -> float | None:
        """Return the share of these rows' depth that is flagged as clutter, or None if they are dry."""
        depth = self.counts[low:high].sum()
        return float(self.counts[low:high] @ self.clutter[low:high] / depth) if depth > 0 else None

    def joined(self, stride: int) -> Series:
        """Return the series with so many steps to a row. A last row that is cut short has less coverage."""
        if stride == 1:
            return self
        offsets = np.arange(0, len(self), stride)
        return replace(
            self,
            counts=np.add.reduceat(self.counts, offsets),
            coverage=np.add.reduceat(self.coverage, offsets) / stride,
            clutter=np.logical_or.reduceat(self.clutter, offsets),
            unread=np.logical_or.reduceat(self.unread, offsets),
            ceiling=np.logical_or.reduceat(self.ceiling, offsets),
            stride=stride,
        )

    def total(self, low: int, high: int) -> float | None:
        values = self.values(low, high)
        return None if np.isnan(values).all() else float(np.nansum(values))

    def peak(self, low: int, high: int) -> int | None:
        """Return the row with the largest value."""
        values = self.values(low, high)
        return None if np.isnan(values).all() else low + int(np.nanargmax(values))

    def gaps(self, low: int, high: int) -> int:
        return int(np.count_nonzero(np.isnan(self.values(low, high)) & ~self.unread[low:high]))

    def at_ceiling(self, low: int, high: int) -> bool:
        return bool(self.ceiling[low:high].any())

    @cached_property
    def running(self) -> np.ndarray:
        """The total before each row and after the last, in units of 1 / FINE counts."""
        totals = np.zeros(len(self) + 1, np.int64)
        np.cumsum(np.rint(self.counts * FINE).astype(np.int64), out=totals[1:])
        return totals

    def depth(self, running: np.ndarray) -> np.ndarray:
        """Return a difference of running totals in mm."""
        return self.kind.measure(running / FINE)

    def wet(self) -> np.ndarray:
        """Return the rows whose mean rounds to at least one count."""
        return np.flatnonzero(np.diff(self.running) >= FINE // 2)

    @cached_property
    def _rainy_stops(self) -> np.ndarray:
        """The row after each one that has any rain."""
        return np.flatnonzero(np.diff(self.running)) + 1

    def window_sums(self, stops: np.ndarray, rows: int, first: Any = 0) -> np.ndarray:
        """Return the running totals of the windows of so many rows before `stops`, counting no row before `first`."""
        return self.running[stops] - self.running[np.maximum(stops - rows, first)]

    def largest(self, rows: int, low: int = 0, high: int | None = None) -> tuple[int, float] | None:
        """Find the wettest window whose last row lies in [low, high). Return the row after it, and its mm.

        Of equal windows the one with most data counts, and then the earliest.
        """
        earliest = max(low, rows - 1) + 1
        latest = len(self) if high is None else high
        if earliest > latest:
            return None
        # A window can beat the one before it only if it ends with rain.
        rainy = self._rainy_stops
        stops = np.append(earliest, rainy[rainy.searchsorted(earliest) : rainy.searchsorted(latest, "right")])
        sums = self.window_sums(stops, rows)
        best = int(sums.argmax())
        stop = int(stops[best])
        if self.coverage[stop - rows : stop].min() < 1:
            later = np.arange(stop, latest + 1)
            ties = later[self.window_sums(later, rows) == sums[best]]
            seen = self._running_coverage
            stop = int(ties[(seen[ties] - seen[ties - rows]).argmax()])
        return stop, float(self.depth(sums[best]))

    @cached_property
    def _running_coverage(self) -> np.ndarray:
        return np.concatenate([[0], np.cumsum(np.rint(self.coverage * FINE))])


@dataclass
class SeriesSet:
    """The series of several places over one timeline. They wait on disk and are fetched one at a time."""

    places: Sequence[Place]
    timeline: Timeline
    #: Takes the number of a place, a first slot and a slot to stop before.
    read: Callable[[int, int, int], Series]
    stride: int = 1
    min_coverage: float = 0
    #: If only some events count: the slots of each, in order.
    events: Sequence[range] = ()

    @property
    def spans(self) -> Sequence[range]:
        """The slots that the series consist of."""
        return self.events or [range(self.timeline.first, self.timeline.stop)]

    def _fetch(self, place: int, first: int, stop: int) -> Series:
        return replace(self.read(place, first, stop), min_coverage=self.min_coverage).joined(self.stride)

    def whole(self, place: int) -> Series:
        return self._fetch(place, self.timeline.first, self.timeline.stop)

    def parts(self, place: int, steps: int = _PART) -> Iterator[Series]:
        """Yield a place's series in consecutive parts of about so many steps."""
        size = max(min(steps, _PART) // self.stride, 1) * self.stride
        for span in self.spans:
            for first in span[::size]:
                yield self._fetch(place, first, min(first + size, span.stop))
