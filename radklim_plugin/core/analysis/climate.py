"""Reducers that follow each cell through years: by month, and with what one statistic needs besides."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.spill import Shelf
from ..model import cells, times
from ..model.grids import Window
from ..model.timeline import Axis, Status, Timeline
from ..model.times import FOREVER, Zone
from ..reading.one_pass import Scope
from .sliding import Largest, Sliding, Windows
from .sums import Aggregate, Calendar

ALL_MONTHS = frozenset(range(1, 13))


@dataclass(frozen=True)
class Season:
    """Some months of each year. If they run through New Year, they belong to the year in which they end."""

    months: frozenset[int]
    zone: Zone

    @property
    def _opening(self) -> int:
        """The first of the months that count towards the next year; 13 if none does."""
        if not {1, 12} <= self.months or self.months == ALL_MONTHS:
            return 13
        return max(ALL_MONTHS - self.months) + 1

    def year_of(self, end: int) -> int:
        wall = self.zone.wall(end - 1)
        return wall.year + (wall.month >= self._opening)

    def slots(self, year: int, axis: Axis) -> dict[int, range]:
        """Return the slots of each of a year's chosen months."""
        found = {}
        for month in self.months:
            start = times.minutes(year - (month >= self._opening), month, 1)
            found[month] = range(*(axis.after(self.zone.first_at(wall)) for wall in (start, times.next_month(start))))
        return found

    def years(self, timeline: Timeline) -> dict[int, dict[int, range]]:
        """Return `slots` for each year of which the timeline has a part."""
        first = self.year_of(int(timeline.axis.end(timeline.first)))
        last = self.year_of(timeline.end)
        found = {year: self.slots(year, timeline.axis) for year in range(first, last + 1)}
        return {
            year: months
            for year, months in found.items()
            if any(slots.start < timeline.stop and timeline.first < slots.stop for slots in months.values())
        }

    def statuses(self, timeline: Timeline) -> np.ndarray:
        """Return the status of the timeline's steps in the chosen months."""
        ranges = [slots for months in self.years(timeline).values() for slots in months.values()]
        parts = [timeline.status[max(s.start - timeline.first, 0) : max(s.stop - timeline.first, 0)] for s in ranges]
        return np.concatenate([timeline.status[:0], *parts])


class Monthly(Aggregate):
    """Sums and coverage for each of the season's months. Subclasses `take` the same steps."""

    def __init__(self, scope: Scope, season: Season, window: Window | None) -> None:
        super().__init__(scope, Calendar("month", season.zone), window)
        self.season = season

    def add(self, slot: int, words: np.ndarray) -> None:
        while len(words):
            start, end = self._calendar.around(self._scope.axis.end(slot))
            count = self._scope.axis.after(end) - slot
            if self.season.zone.wall(start).month in self.season.months:
                super().add(slot, words[:count])
                self.take(self.season.year_of(end), slot, words[:count].reshape(-1, self.window.size))
            slot += count
            words = words[count:]

    def take(self, year: int, slot: int, words: np.ndarray) -> None:
        """Take consecutive steps of one month, as an array of steps x cells."""


class ClutterCount(Monthly):
    def __init__(self, scope: Scope, season: Season, window: Window | None) -> None:
        super().__init__(scope, season, window)
        self.flagged = np.zeros(self.window.size, np.int32)
        self._lock = threading.Lock()

    def take(self, year: int, slot: int, words: np.ndarray) -> None:
        found = np.flatnonzero(words >= cells.CLUTTER << cells.count_bits(words))
        with self._lock:
            if len(words) == 1:
                self.flagged[found] += 1
            else:
                self.flagged += np.bincount(found % self.window.size, minlength=self.window.size).astype(np.int32)


class Exceedances(Monthly):
    """Counts the windows that reach a number of counts, from the earliest on, and skips those that overlap one."""

    ordered = True

    def __init__(self, scope: Scope, season: Season, window: Window | None, steps: int, least: int) -> None:
        super().__init__(scope, season, window)
        self._steps = steps
        self._least = least
        self._sliding = Sliding(scope, self.window.size, [steps], self._count, dry_too=True)
        self.counted = np.zeros(self.window.size, np.int32)
        #: The first slot with which a cell's next window may end.
        self._free = np.full(self.window.size, -FOREVER, np.int64)
        period = scope.period
        axis = scope.axis
        self._first = axis.after(period.start) if period.start > -FOREVER else FOREVER
        self._stop = axis.after(period.end) if period.end < FOREVER else -FOREVER

    def note(self, slots: range, status: Status, name: str) -> None:
        if slots:
            self._first = min(self._first, slots.start)
            self._stop = max(self._stop, slots.stop)

    def take(self, year: int, slot: int, words: np.ndarray) -> None:
        self._sliding.add(slot, words)

    def settle(self, slot: int) -> None:
        # Until the end, steps may follow those that have been noted.
        self._sliding.settle(slot if slot == FOREVER else min(slot, self._stop))

    def _in_season(self, slots: np.ndarray) -> np.ndarray:
        ends = self._scope.axis.end(slots) - 1
        walls = (ends + self.season.zone.offsets_at(ends)).astype("datetime64[m]")
        return np.isin(walls.astype("datetime64[M]").astype(int) % 12 + 1, list(self.season.months))

    def _count(self, windows: Windows) -> None:
        if not len(hopeful := np.flatnonzero(windows.upper_bound(self._steps, whole_band=True) >= self._least)):
            return
        ends, starts = windows.slots, windows.slots - self._steps + 1
        whole = (starts >= self._first) & (ends < self._stop) & self._in_season(starts) & self._in_season(ends)
        counted = self.counted[windows.band]
        free = self._free[windows.band]
        windows.select(hopeful)
        for slots, base, sums in windows.sums(self._steps, ends[whole]):
            columns = np.flatnonzero(base + sums.max(axis=0) >= self._least)
            reached = sums.T[columns] >= (self._least - base[columns])[:, None]
            where = hopeful[columns]
            while len(where):
                reached &= slots >= free[where, None]
                reached = reached[found := reached.any(axis=1)]
                where = where[found]
                counted[where] += 1
                free[where] = slots[reached.argmax(axis=1)] + self._steps

    def close(self) -> None:
        super().close()
        self._sliding.close()


class YearlyMaxima(Monthly):
    """Each cell's largest sums within each year. A year that is over waits on a shelf, in parts of so many cells."""

    ordered = True
    PART = 2**12

    def __init__(self, scope: Scope, season: Season, window: Window | None, durations: Sequence[int]) -> None:
        super().__init__(scope, season, window)
        self._steps = [scope.axis.multiple(minutes) for minutes in durations]
        self._running: dict[int, Largest] = {}
        self._finished = Shelf(0.25)
        self._lock = threading.Lock()

    def take(self, year: int, slot: int, words: np.ndarray) -> None:
        with self._lock:
            if year not in self._running:
                self._running[year] = Largest(self._scope, self.window.size, self._steps, timed=False)
            largest = self._running[year]
        largest.add(slot, words)

    def settle(self, slot: int) -> None:
        with self._lock:
            running = sorted(self._running.items())
        for year, largest in running:
            over = slot >= max(slots.stop for slots in self.season.slots(year, self._scope.axis).values())
            largest.settle(FOREVER if over else slot)
            if over:
                with self._lock:
                    del self._running[year]
                for first in range(0, self.window.size, self.PART):
                    self._finished.put(self._key(year, first), [largest.counts[:, first : first + self.PART].copy()])
                largest.close()

    def _key(self, year: int, first_cell: int) -> int:
        return year * self.window.size + first_cell

    def parts(self, years: Sequence[int]) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield some cells at a time, with their counts as cells x durations x years."""
        for first in range(0, self.window.size, self.PART):
            dry = [np.zeros((len(self._steps), min(self.PART, self.window.size - first)), np.int32)]
            found = [(self._finished.get(self._key(year, first)) or dry)[0].T for year in years]
            yield slice(first, first + self.PART), np.stack(found, axis=2)

    def close(self) -> None:
        super().close()
        self._finished.close()
        for largest in self._running.values():
            largest.close()
