"""Exact sums with coverage, for a whole period or for each hour, day, month or year of it."""

from __future__ import annotations

import threading
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from . import cells, clock
from .clock import Zone
from .errors import RadklimError
from .grids import Window
from .scratch import Shelf
from .stream import Layout, Reducer
from .timeline import Timeline

INTERVALS = ("hour", "day", "month", "year")
MOST_INTERVALS = 10_000
#: Cells worked on at a time, so that the temporary arrays stay in the processor's cache.
_CHUNK = 2**17
_INT16_MAX = 2**15 - 1


class Accumulator:
    """For one thread: each cell's total count and its number of steps with a value."""

    def __init__(self, shape: tuple[int, int], clutter_missing: bool) -> None:
        self._clutter_missing = clutter_missing
        self._total = np.zeros(shape, np.int64)
        self._present = np.zeros(shape, np.int32)
        # Frames go into 16-bit partial sums, in which a missing cell counts −1, until those could overflow.
        self._partial, self._gaps = np.zeros(shape, np.int16), np.zeros(shape, np.int16)
        self._steps = self._bound = 0
        self._band = max(_CHUNK // shape[1], 1)
        self._work = np.empty((2, min(self._band, shape[0]), shape[1]), np.int16)

    def add(self, words: np.ndarray) -> None:
        if len(words) > 1 or words.dtype.itemsize > 2:
            counts, valid = cells.split(words, self._clutter_missing)
            self._total += counts.sum(axis=0, dtype=np.int64)
            self._present += valid.sum(axis=0, dtype=np.int32)
            return
        if self._bound > _INT16_MAX - cells.CEILING:
            self._flush()
        frame, largest = words[0].view(np.int16), 1
        for row in range(0, len(frame), self._band):
            rows = slice(row, row + self._band)
            largest = max(largest, self._add_band(frame[rows], rows))
        self._steps += 1
        self._bound += largest

    def _add_band(self, band: np.ndarray, rows: slice) -> int:
        gap, count = self._work[0, : len(band)], self._work[1, : len(band)]
        np.left_shift(band, 2, out=gap)  # the missing bit becomes the sign
        if self._clutter_missing:
            gap |= band
        gap >>= 15
        np.bitwise_and(band, 0x4FFF, out=count)
        count |= gap
        largest = int(count.max())
        if largest >= cells.CLUTTER_MARKER:  # rare: a cloudburst, a clutter marker or a negative sign
            odd = np.nonzero(count >= cells.CLUTTER_MARKER)
            exact, valid = cells.split(band[odd].view(np.uint16))
            gap[odd] = valid - np.int16(1)
            count[odd] = exact + gap[odd]
            largest = cells.CEILING
        self._partial[rows] += count
        self._gaps[rows] += gap
        return largest

    def _flush(self) -> None:
        self._partial -= self._gaps
        self._total += self._partial
        self._gaps += self._steps
        self._present += self._gaps
        self._partial[:] = self._gaps[:] = self._steps = self._bound = 0

    def result(self) -> tuple[np.ndarray, np.ndarray]:
        self._flush()
        return self._total, self._present


@dataclass
class Totals:
    """Counts and steps with a value, south row first."""

    counts: np.ndarray
    present: np.ndarray
    expected: int

    def coverage(self) -> np.ndarray:
        return self.present / max(self.expected, 1)

    def enough(self, min_coverage: float) -> np.ndarray:
        """`min_coverage` is in percent. A cell that never had a value is never enough."""
        return (self.present * 100.0 >= min_coverage * self.expected - 1e-7) & (self.present > 0)


class Sum(Reducer):
    def __init__(self, layout: Layout, window: Window | None = None) -> None:
        layout.require_rain()
        self.window = layout.clip(window)
        self._clutter_missing = layout.clutter_missing
        self._accumulators: dict[int, Accumulator] = {}

    def add(self, slot: int, words: np.ndarray) -> None:
        thread = threading.get_ident()
        if thread not in self._accumulators:
            self._accumulators[thread] = Accumulator(self.window.shape, self._clutter_missing)
        self._accumulators[thread].add(words)

    def totals(self, timeline: Timeline) -> Totals:
        totals = Totals(np.zeros(self.window.shape, np.int64), np.zeros(self.window.shape, np.int32), timeline.count)
        for accumulator in self._accumulators.values():
            counts, present = accumulator.result()
            totals.counts += counts
            totals.present += present
        return totals


@dataclass(frozen=True)
class Calendar:
    """Hours, days, months or years of a zone's wall clock, where a day begins `day_start` minutes after midnight."""

    interval: str
    zone: Zone
    day_start: int = 0

    def _wall_edges(self, time: int) -> Callable[[int], int]:
        now = self.zone.wall(time)
        if self.interval == "day":
            return lambda n: clock.minutes(now.year, now.month, now.day) + n * clock.DAY
        if self.interval == "month":
            return lambda n: clock.minutes(now.year + (now.month - 1 + n) // 12, (now.month - 1 + n) % 12 + 1, 1)
        return lambda n: clock.minutes(now.year + n, 1, 1)

    def around(self, end: int) -> tuple[int, int]:
        """The interval (a, b] that holds a step's end."""
        if self.interval == "hour":  # all three zones differ from UTC by whole hours
            start = (end - 1 - self.day_start) // 60 * 60 + self.day_start
            return start, start + 60
        wall_edge = self._wall_edges(end)
        edges = [self.zone.first_at(wall_edge(n) + self.day_start) for n in range(-1, 3)]
        index = bisect_left(edges, end)
        return edges[index - 1], edges[index]

    def between(self, first_end: int, last_end: int) -> list[tuple[int, int]]:
        intervals = [self.around(first_end)]
        while intervals[-1][1] < last_end:
            intervals.append(self.around(intervals[-1][1] + 1))
            if len(intervals) > MOST_INTERVALS:
                raise RadklimError(
                    "The result would have more than {limit} intervals. Choose a longer interval or a shorter period.",
                    limit=MOST_INTERVALS,
                )
        return intervals


class Aggregate(Reducer):
    """Each thread sums the interval that it is in, and shelves that sum when it moves on."""

    def __init__(self, layout: Layout, calendar: Calendar, window: Window | None = None) -> None:
        layout.require_rain()
        if layout.axis.step > {"hour": 60}.get(calendar.interval, clock.DAY):
            raise RadklimError("The input's step is longer than the interval.")
        if layout.period.closed:
            calendar.between(layout.period.start + 1, layout.period.end)
        self.window = layout.clip(window)
        self._layout, self._calendar = layout, calendar
        self._open: dict[int, tuple[range, Accumulator]] = {}
        self._shelf = Shelf()
        self._merging = threading.Lock()
        self._lowest, self._highest = clock.FOREVER, -clock.FOREVER

    def _slots(self, interval: tuple[int, int]) -> range:
        return range(self._layout.axis.after(interval[0]), self._layout.axis.after(interval[1]))

    def add(self, slot: int, words: np.ndarray) -> None:
        thread = threading.get_ident()
        while len(words):
            self._layout.check()
            if thread not in self._open or slot not in self._open[thread][0]:
                self._shelve(thread)
                slots = self._slots(self._calendar.around(self._layout.axis.end(slot)))
                self._open[thread] = slots, Accumulator(self.window.shape, self._layout.clutter_missing)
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
                self._calendar.between(self._layout.axis.end(self._lowest), self._layout.axis.end(self._highest))
            if earlier := self._shelf.get(slots.start, remove=True):
                counts, present = counts + earlier[0], present + earlier[1]
            self._shelf.put(slots.start, [_narrow(counts), _narrow(present)])

    def intervals(self, timeline: Timeline) -> list[range]:
        """The slots of each interval. The first and the last are whole, so that a part never passes for a whole."""
        ends = timeline.axis.end(timeline.first), timeline.end
        return [slots for interval in self._calendar.between(*ends) if (slots := self._slots(interval))]

    def totals(self, timeline: Timeline) -> Iterator[Totals]:
        for thread in list(self._open):
            self._shelve(thread)
        for slots in self.intervals(timeline):
            nothing = np.zeros(self.window.shape, np.int32)
            counts, present = self._shelf.get(slots.start) or (nothing, nothing)
            yield Totals(counts, present, len(slots))

    def close(self) -> None:
        self._shelf.close()


def _narrow(values: np.ndarray) -> np.ndarray:
    return values.astype(np.int16) if values.min() >= -_INT16_MAX and values.max() <= _INT16_MAX else values
