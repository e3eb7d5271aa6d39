"""Exact sums with coverage, for a whole period or for each hour, day, month or year of it."""

from __future__ import annotations

import math
import threading
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.errors import RadklimError
from ..base.spill import Shelf
from ..model import cells, times
from ..model.grids import Window
from ..model.timeline import Status, Timeline
from ..model.times import Zone
from ..reading.one_pass import Reducer, Scope
from .accumulator import Accumulator

MOST_INTERVALS = 10_000


def _check_count(intervals: int) -> None:
    if intervals > MOST_INTERVALS:
        raise RadklimError(
            "The result would have more than {limit} intervals. Choose a longer interval or a shorter period.",
            limit=MOST_INTERVALS,
        )


@dataclass
class Totals:
    """Counts and steps with a value, south row first."""

    counts: np.ndarray
    present: np.ndarray
    expected: int

    def coverage(self) -> np.ndarray:
        return self.present / max(self.expected, 1)

    def enough(self, min_coverage: float) -> np.ndarray:
        """Return which cells reach this coverage in percent. A cell that never had a value never does."""
        return self.present >= max(math.ceil(min_coverage * self.expected / 100 - 1e-9), 1)


class Sum(Reducer):
    def __init__(self, scope: Scope, window: Window | None = None) -> None:
        scope.require_rain()
        self.window = scope.clip(window)
        self._clutter_missing = scope.clutter_missing
        self._accumulators: dict[int, Accumulator] = {}

    def _accumulator(self, key: int) -> Accumulator:
        if key not in self._accumulators:
            self._accumulators[key] = Accumulator(self.window.shape, self._clutter_missing)
        return self._accumulators[key]

    def add(self, slot: int, words: np.ndarray) -> None:
        self._accumulator(threading.get_ident()).add(words)

    def totals(self, timeline: Timeline) -> Totals:
        totals = Totals(np.zeros(self.window.shape, np.int64), np.zeros(self.window.shape, np.int32), timeline.count)
        for accumulator in self._accumulators.values():
            counts, present = accumulator.result()
            totals.counts += counts
            totals.present += present
        return totals


def _clutter_in(words: np.ndarray, clutter_missing: bool) -> tuple[np.ndarray, np.ndarray]:
    """Return the flat indices of the wet cells that are flagged as clutter, and their counts."""
    flagged = np.flatnonzero(words > cells.CLUTTER << cells.count_bits(words))
    counts, _ = cells.split(words[np.unravel_index(flagged, words.shape)], clutter_missing)
    return flagged[counts > 0], counts[counts > 0]


class SumWithClutter(Sum):
    """Also adds up what is flagged as clutter."""

    def __init__(self, scope: Scope, window: Window | None = None) -> None:
        super().__init__(scope, window)
        self.clutter = np.zeros(self.window.shape, np.int64)
        self._lock = threading.Lock()

    def add(self, slot: int, words: np.ndarray) -> None:
        super().add(slot, words)
        flagged, counts = _clutter_in(words, self._clutter_missing)
        with self._lock:
            np.add.at(self.clutter.reshape(-1), flagged % self.window.size, counts)


@dataclass(frozen=True)
class Calendar:
    """Hours, days, months or years of a zone's wall clock, where a day begins `day_start` minutes after midnight.

    A "hydrological_year" runs from November to October.
    """

    interval: str
    zone: Zone
    day_start: int = 0

    def _wall_edges(self, time: int) -> Callable[[int], int]:
        now = self.zone.wall(time)
        if self.interval == "day":
            return lambda n: times.minutes(now.year, now.month, now.day) + n * times.DAY
        if self.interval == "month":
            return lambda n: times.minutes(now.year + (now.month - 1 + n) // 12, (now.month - 1 + n) % 12 + 1, 1)
        if self.interval == "hydrological_year":
            return lambda n: times.minutes(now.year - (now.month < 11) + n, 11, 1)
        return lambda n: times.minutes(now.year + n, 1, 1)

    def around(self, end: int) -> tuple[int, int]:
        """Return the interval (a, b] that holds a step's end."""
        if self.interval == "hour":  # all three zones differ from UTC by whole hours
            start = (end - 1 - self.day_start) // 60 * 60 + self.day_start
            return start, start + 60
        wall_edge = self._wall_edges(end)
        edges = [self.zone.first_at(wall_edge(n) + self.day_start) for n in range(-1, 3)]
        index = bisect_left(edges, end)
        return edges[index - 1], edges[index]

    def name(self, interval: tuple[int, int]) -> str:
        """Return what an interval is called on the zone's clock. A hydrological year goes by its end."""
        start, end = interval
        if self.interval == "hour":
            return self.zone.span(start, end)
        if self.interval == "hydrological_year":
            return str(self.zone.wall(end).year)
        return self.zone.wall(start).strftime({"day": "%Y-%m-%d", "month": "%Y-%m", "year": "%Y"}[self.interval])

    def between(self, first_end: int, last_end: int) -> list[tuple[int, int]]:
        intervals = [self.around(first_end)]
        while intervals[-1][1] < last_end:
            intervals.append(self.around(intervals[-1][1] + 1))
            _check_count(len(intervals))
        return intervals


@dataclass(frozen=True)
class Cuts(Calendar):
    """The intervals between any rising times."""

    cuts: tuple[int, ...] = ()

    def around(self, end: int) -> tuple[int, int]:
        index = bisect_left(self.cuts, end)
        return self.cuts[index - 1], self.cuts[index]

    def between(self, first_end: int, last_end: int) -> list[tuple[int, int]]:
        edges = self.cuts[bisect_left(self.cuts, first_end) - 1 : bisect_left(self.cuts, last_end) + 1]
        return list(zip(edges, edges[1:]))


class Aggregate(Reducer):
    """Each thread sums the interval that it is in, and shelves that sum when it moves on."""

    def __init__(self, scope: Scope, calendar: Calendar, window: Window | None = None) -> None:
        scope.require_rain()
        if scope.axis.step > {"hour": 60}.get(calendar.interval, times.DAY):
            raise RadklimError("The input's step is longer than the interval.")
        if scope.period.closed:
            calendar.between(scope.period.start + 1, scope.period.end)
        self.window = scope.clip(window)
        self._scope, self._calendar = scope, calendar
        self._open: dict[int, tuple[range, Accumulator]] = {}
        self._shelf = Shelf()
        self._merging = threading.Lock()
        self._lowest, self._highest = times.FOREVER, -times.FOREVER

    def _slots(self, interval: tuple[int, int]) -> range:
        return range(self._scope.axis.after(interval[0]), self._scope.axis.after(interval[1]))

    def add(self, slot: int, words: np.ndarray) -> None:
        thread = threading.get_ident()
        while len(words):
            self._scope.check()
            if thread not in self._open or slot not in self._open[thread][0]:
                self._shelve(thread)
                slots = self._slots(self._calendar.around(self._scope.axis.end(slot)))
                self._open[thread] = slots, Accumulator(self.window.shape, self._scope.clutter_missing)
            slots, accumulator = self._open[thread]
            accumulator.add(words[: slots.stop - slot])
            slot, words = slots.stop, words[slots.stop - slot :]

    def _shelve(self, thread: int) -> None:
        if thread not in self._open:
            return
        slots, accumulator = self._open.pop(thread)
        counts, present = accumulator.result()
        with self._merging:
            self._lowest, self._highest = min(self._lowest, slots.start), max(self._highest, slots.start)
            if self._highest - self._lowest > MOST_INTERVALS * (len(slots) + 1):
                self._calendar.between(self._scope.axis.end(self._lowest), self._scope.axis.end(self._highest))
            if earlier := self._shelf.get(slots.start, remove=True):
                counts, present = counts + earlier[0], present + earlier[1]
            self._shelf.put(slots.start, [_narrow(counts), _narrow(present)])

    def intervals(self, timeline: Timeline) -> list[range]:
        """The slots of each interval. The first and the last are whole, so that a part never passes for a whole."""
        ends = timeline.axis.end(timeline.first), timeline.end
        return [slots for interval in self._calendar.between(*ends) if (slots := self._slots(interval))]

    def count_too_short(self, timeline: Timeline, min_coverage: float) -> int:
        """Return the intervals in which no cell can reach the least coverage."""
        there = timeline.first + np.flatnonzero(timeline.status == Status.OK)
        return sum(
            not Totals(np.zeros(1), np.diff(there.searchsorted([slots.start, slots.stop])), len(slots)).enough(
                min_coverage
            )[0]
            for slots in self.intervals(timeline)
        )

    def totals(self, slots: range) -> Totals:
        """Return the totals of one of the `intervals`, once the pass has ended."""
        for thread in list(self._open):
            self._shelve(thread)
        nothing = np.zeros(self.window.shape, np.int32)
        counts, present = self._shelf.get(slots.start) or (nothing, nothing)
        return Totals(counts, present, len(slots))

    def total_of(self, intervals: Sequence[range]) -> Totals:
        """Return the totals of several intervals together."""
        found = Totals(np.zeros(self.window.shape, np.int64), np.zeros(self.window.shape, np.int32), 0)
        for part in map(self.totals, intervals):
            found.counts += part.counts
            found.present += part.present
            found.expected += part.expected
        return found

    def close(self) -> None:
        self._shelf.close()


class AggregateWithClutter(Aggregate):
    """Keeps the clutter of each interval too. It is rare, and so is kept by cell."""

    def __init__(self, scope: Scope, calendar: Calendar, window: Window | None) -> None:
        super().__init__(scope, calendar, window)
        self._clutter: dict[int, Counter[int]] = defaultdict(Counter)

    def add(self, slot: int, words: np.ndarray) -> None:
        super().add(slot, words)
        flagged, counts = _clutter_in(words, self._scope.clutter_missing)
        steps, where = np.divmod(flagged, self.window.size)
        for step in np.unique(steps).tolist():
            start, _ = self._calendar.around(self._scope.axis.end(slot + step))
            own = dict(zip(where[steps == step].tolist(), counts[steps == step].tolist()))
            with self._merging:
                self._clutter[self._scope.axis.after(start)].update(own)

    def clutter(self, slots: range) -> np.ndarray:
        counts, own = np.zeros(self.window.size), self._clutter[slots.start]
        counts[list(own)] = list(own.values())
        return counts.reshape(self.window.shape)


class EachStep(Aggregate):
    """Keeps every step as an interval of its own."""

    def __init__(self, scope: Scope, calendar: Calendar, window: Window | None = None) -> None:
        scope.require_rain()
        if scope.period.closed:
            _check_count(scope.axis.after(scope.period.end) - scope.axis.after(scope.period.start))
        self.window = scope.clip(window)
        self._scope = scope
        self._shelf = Shelf()
        self._added = 0

    def add(self, slot: int, words: np.ndarray) -> None:
        self._added += len(words)
        _check_count(self._added)
        for offset, step in enumerate(words):
            self._shelf.put(slot + offset, [step.copy()])

    def intervals(self, timeline: Timeline) -> list[range]:
        _check_count(timeline.count)
        return [range(slot, slot + 1) for slot in range(timeline.first, timeline.stop)]

    def totals(self, slots: range) -> Totals:
        (words,) = self._shelf.get(slots.start) or [np.full(self.window.shape, cells.MISSING_WORD, np.uint16)]
        return Totals(*cells.split(words, self._scope.clutter_missing), 1)


def _narrow(values: np.ndarray) -> np.ndarray:
    return values.astype(np.int16) if -(2**15) <= values.min() <= values.max() < 2**15 else values
