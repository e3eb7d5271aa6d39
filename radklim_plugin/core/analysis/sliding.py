"""Sliding sums in every cell, a block of steps at a time.

Only cells near rain are kept, as running totals within their block, so that a window's sum is one subtraction. The grid
is cut into bands, and earlier blocks wait on a shelf, so that memory grows with neither the period nor the duration.
"""

from __future__ import annotations

import threading
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ..base.errors import RadklimError
from ..base.spill import Shelf
from ..model import cells
from ..model.times import FOREVER
from ..reading.one_pass import Scope

_BAND, _CELLS_IN_A_PART = 2**16, 2**17
_MOST_BANDS = 1024
#: Rain is patchy, so adjoining cells are found and moved together. Eight wet flags fill one uint64.
_RUN = 8
_SHORTEST_BLOCK, _LONGEST_BLOCK, _CELLS_IN_A_BLOCK = 48, 2048, 2**21


class _Rain(NamedTuple):
    """The rain of one band in one block."""

    slots: np.ndarray
    cells: np.ndarray
    #: Row n has each cell's total of the first n of `slots`.
    totals: np.ndarray

    @classmethod
    def of(cls, slots: np.ndarray, wet: np.ndarray, counts: np.ndarray) -> _Rain:
        """`counts` has a row for each slot and a column for each wet cell."""
        # Narrow numbers are twice as fast, and nearly always enough. A total that outgrows them turns negative.
        for dtype in (np.int16, np.int32, np.int64):
            if np.can_cast(counts.dtype, dtype) and 16 * int(counts[::16].sum(axis=0).max()) <= np.iinfo(dtype).max:
                totals = np.zeros((len(slots) + 1, len(wet)), dtype)
                if len(wet) < 256:
                    np.cumsum(counts, axis=0, out=totals[1:], dtype=dtype)
                else:
                    for before, step, after in zip(totals, counts, totals[1:]):
                        np.add(before, step, after)
                if totals.min() >= 0:
                    break
        return cls(slots, wet, totals)


_DRY = _Rain(np.zeros(0, np.int64), np.zeros(0, np.intp), np.zeros((1, 0), np.int16))


def _rows(totals: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Return these rows, without a copy if they adjoin."""
    return totals[rows[0] : rows[-1] + 1] if (np.diff(rows) == 1).all() else totals.take(rows, axis=0)


def _cells_of(runs: np.ndarray) -> np.ndarray:
    return (runs[:, None] * _RUN + np.arange(_RUN)).reshape(-1)


class _Band:
    """The running totals of one band of cells."""

    def __init__(self, first: int, size: int, dtype: type, shelf: Shelf) -> None:
        self.first, self.size, self._shelf = first, size, shelf
        #: Only differences are used, so it may overflow.
        self.total: np.ndarray = np.zeros(size, dtype)
        self._blocks: list[int] = []

    def _key(self, block: int) -> int:
        return 2 * (block * _MOST_BANDS + self.first // _BAND)

    def keep(self, block: int, rain: _Rain, oldest: int) -> None:
        while self._blocks and self._blocks[0] < oldest:
            key = self._key(self._blocks.pop(0))
            self._shelf.discard(key)
            self._shelf.discard(key + 1)
        if len(rain.cells):
            self._blocks.append(block)
            self._shelf.put(self._key(block), rain)
            self._shelf.put(self._key(block) + 1, [self.total])
            self.total = self.total.copy()
            self.total[rain.cells] += rain.totals[-1]

    def rain_of(self, block: int) -> _Rain:
        return _Rain(*self._shelf.get(self._key(block)) or _DRY) if block in self._blocks else _DRY

    def since(self, block: int) -> np.ndarray:
        """Return each cell's total from the start of this block on."""
        index = bisect_left(self._blocks, block)
        (then,) = (index < len(self._blocks) and self._shelf.get(self._key(self._blocks[index]) + 1)) or [self.total]
        return self.total - then


class Windows:
    """The sliding sums that end in one block, for some cells of one band. At first these are the block's wet cells."""

    def __init__(self, band: _Band, block: int, rain: _Rain, length: int, needed_from: dict[int, int]) -> None:
        self._band = band
        self._block = block
        self._rain = rain
        self._length = length
        self._needed_from = needed_from
        self.band = slice(band.first, band.first + band.size)
        #: Counted from the band's first.
        self.cells = rain.cells
        self.wet_slots = rain.slots
        self._since: dict[int, np.ndarray] = {}
        self._aligned = {0: (rain.slots, rain.totals)}

    @property
    def slots(self) -> np.ndarray:
        return np.arange(self._block * self._length, (self._block + 1) * self._length)

    def select(self, chosen: np.ndarray) -> None:
        self.cells, self._aligned = chosen, {}

    def _before(self, lag: int) -> np.ndarray:
        """Return the band's totals from the start of the block that lies so many back, up to the start of this one."""
        if lag not in self._since:
            self._since[lag] = self._band.since(self._block - lag)
        return self._since[lag]

    def upper_bound(self, steps: int, whole_band: bool = False) -> np.ndarray:
        """Return a number for each wet cell, or each cell of the band, that no sum of so many steps exceeds."""
        before, rain = self._before(-(-steps // self._length)), self._rain
        if not whole_band:
            return before.take(rain.cells) + rain.totals[-1]
        bound = before.copy()
        bound[rain.cells] += rain.totals[-1]
        return bound

    def _totals(self, lag: int, slots: np.ndarray) -> np.ndarray:
        """Return the cells' totals within the block that lies so many back, up to each of these slots."""
        if lag not in self._aligned:
            rain = self._band.rain_of(self._block - lag) if lag else self._rain
            first = np.searchsorted(rain.slots, (self._block - lag) * self._length + self._needed_from[lag])
            if np.array_equal(rain.cells, self.cells):
                totals = rain.totals[first:]
            elif not len(rain.cells):
                totals = np.zeros((1, len(self.cells)), np.int16)
            else:
                columns = np.full(self._band.size, -1)
                columns[rain.cells] = np.arange(len(rain.cells))
                totals = rain.totals[first:].take((own := columns.take(self.cells)).clip(0), axis=1, mode="wrap")
                totals *= (own >= 0).astype(totals.dtype)
            self._aligned[lag] = rain.slots[first:], totals
        wet_slots, totals = self._aligned[lag]
        return _rows(totals, np.searchsorted(wet_slots, slots, "right"))

    def sums(self, steps: int, ends: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Yield the windows that end with these slots, in parts that fit into the processor's cache.

        A part is its slots, a number for each cell, and an array of slots x cells that gives the sums when added to it.
        """
        lag, rest = divmod(steps, self._length)
        split = np.searchsorted(ends, self._block * self._length + rest)
        for back, part in ((lag + 1, ends[:split]), (lag, ends[split:])):
            if len(part):
                base = self._before(back).take(self.cells)
                now = self._totals(0, part)
                then = self._totals(back, part - steps)
                rows = max(_CELLS_IN_A_PART // len(self.cells), _SHORTEST_BLOCK)
                for low in range(0, len(part), rows):
                    yield part[low : low + rows], base, now[low : low + rows] - then[low : low + rows]


class Sliding:
    """Collects steps in any order, and shows them to `visit` in order, as the `Windows` of each block and band.

    Windows run by the clock: an absent step adds nothing and still takes its place.
    """

    def __init__(
        self, scope: Scope, size: int, steps: Sequence[int], visit: Callable[[Windows], None], dry_too: bool = False
    ) -> None:
        """`steps` are the lengths of the windows. With `dry_too`, dry blocks are shown while a window may hold rain."""
        self._scope = scope
        self._size = size
        self._visit = visit
        self._dry_too = dry_too
        self.dtype = np.int64 if scope.kind.wide else np.int32
        self._length = length = min(max(_CELLS_IN_A_BLOCK // size, _SHORTEST_BLOCK), _LONGEST_BLOCK)
        #: For each number of blocks that a window reaches back, the first step of that block that it needs.
        self._needed_from = {0: 0}
        for lag, rest in (divmod(count, length) for count in steps):
            self._needed_from[lag] = 0
            if rest:
                self._needed_from[lag + 1] = min(self._needed_from.get(lag + 1, length), length - rest)
        self._arrived = Shelf(0.2, compress=False)
        self._history = Shelf(0.15, compress=False)
        self._bands = [_Band(n, min(_BAND, size - n), self.dtype, self._history) for n in range(0, size, _BAND)]
        #: For each block that is still to be shown, the keys of its steps on the shelf.
        self._waiting: dict[int, list[int]] = defaultdict(list)
        self._lock = threading.Lock()
        #: glibc keeps what a thread frees for that thread, so all blocks are worked through by the same one.
        self._worker = ThreadPoolExecutor(1, "radklim")
        #: Slot -> the cells that were at the format's ceiling.
        self.ceilings: dict[int, np.ndarray] = {}

    def _counts(self, words: np.ndarray) -> np.ndarray:
        if (counts := cells.ordinary_counts(words, self._scope.clutter_missing)) is not None:
            return counts
        counts, _ = cells.split(words, self._scope.clutter_missing)
        if counts.min() < 0:
            raise RadklimError("The input has negative depths, for which maxima make no sense.")
        return counts

    def _keep(self, slot: int, where: np.ndarray, counts: np.ndarray) -> None:
        self._arrived.put(slot, [where, counts])
        with self._lock:
            self._waiting[slot // self._length].append(slot)

    def add(self, slot: int, words: np.ndarray) -> None:
        """Take consecutive steps, as an array of steps x cells."""
        if len(self._bands) > 1:
            for index, step in enumerate(words, slot):
                self._add_wet_runs(index, step)
            return
        while len(words):
            self._scope.check()
            room = self._length - slot % self._length
            self._add_wet_steps(slot, words[:room])
            slot, words = slot + room, words[room:]

    def _add_wet_runs(self, slot: int, words: np.ndarray) -> None:
        self._scope.check()
        if len(words) % _RUN:
            words = np.pad(words, (0, -len(words) % _RUN))
        wet = cells.maybe_wet(words).view(np.uint64)
        if len(runs := (wet != 0).nonzero()[0]):
            wet_words = words.reshape(-1, _RUN).take(runs, axis=0, mode="clip").reshape(-1)
            wet_words *= wet.take(runs, mode="clip").view(np.uint8)
            counts = self._counts(wet_words)
            if (
                counts.max() >= cells.CEILING
                and (ceiling := cells.at_ceiling(wet_words, counts, self._scope.kind.ceilings)).any()
            ):
                self.ceilings[slot] = _cells_of(runs)[ceiling]
            self._keep(slot, runs.astype(np.int32), counts.reshape(-1, _RUN))

    def _add_wet_steps(self, slot: int, words: np.ndarray) -> None:
        busy = np.flatnonzero(words.max(axis=1))
        counts = self._counts(words[busy])
        largest = counts.max(axis=1)
        for row in np.flatnonzero(largest >= cells.CEILING).tolist():
            self.ceilings[slot + int(busy[row])] = np.flatnonzero(
                cells.at_ceiling(words[busy[row]], counts[row], self._scope.kind.ceilings)
            )
        if len(wet := np.flatnonzero(largest)):
            self._keep(slot + int(busy[wet[0]]), slot + busy[wet].astype(np.int64), counts[wet])

    def _gathered(self, keys: list[int]) -> Iterator[_Rain]:
        """Yield a block's rain for each band."""
        pieces = [self._arrived.get(key, remove=True) or () for key in sorted(keys)]
        if not pieces:
            yield from [_DRY] * len(self._bands)
        elif len(self._bands) == 1:
            slots, counts = map(np.concatenate, zip(*pieces))
            wet = np.flatnonzero(counts.max(axis=0))
            yield _Rain.of(slots, wet, counts if len(wet) == self._size else counts.take(wet, axis=1))
        else:
            yield from self._scattered(np.array(sorted(keys), np.int64), pieces)

    def _scattered(self, slots: np.ndarray, pieces: Sequence[Sequence[np.ndarray]]) -> Iterator[_Rain]:
        edges = np.arange(len(self._bands) + 1, dtype=np.int32) * (_BAND // _RUN)
        cuts = np.array([where.searchsorted(edges) for where, _ in pieces]).T.tolist()
        for band, lows, highs in zip(self._bands, cuts, cuts[1:]):
            if lows == highs:
                yield _DRY
                continue
            where = np.concatenate([each[0][low:high] for each, low, high in zip(pieces, lows, highs)], dtype=np.intp)
            counts = np.concatenate([each[1][low:high] for each, low, high in zip(pieces, lows, highs)])
            where -= band.first // _RUN
            marks = np.zeros(_BAND // _RUN, bool)
            marks[where] = True
            wet, columns = np.flatnonzero(marks), np.empty(len(marks), np.intp)
            columns[wet] = np.arange(len(wet))
            targets = columns.take(where, mode="clip")
            targets += np.repeat(np.arange(len(slots)) * len(wet), np.subtract(highs, lows))
            dense = np.zeros((len(slots), len(wet) * _RUN), counts.dtype)
            whole_run = np.dtype((np.void, counts[0].nbytes))
            dense.view(whole_run).put(targets, counts.view(whole_run), mode="clip")
            chosen = _cells_of(wet)
            unpadded = chosen.searchsorted(band.size)
            yield _Rain.of(slots, chosen[:unpadded], dense[:, :unpadded])

    def settle(self, slot: int) -> None:
        """Show the blocks that end before this slot."""
        reach = max(self._needed_from)
        while True:
            with self._lock:
                if not self._waiting or (block := min(self._waiting)) >= slot // self._length:
                    break
                keys = self._waiting.pop(block)
                for later in range(block + 1, block + 1 + reach) if keys and self._dry_too else ():
                    self._waiting.setdefault(later, [])
            self._worker.submit(self._show, block, keys, block + 1 - reach).result()
        if slot == FOREVER:  # the pass is over, and a result that nobody reads is never closed
            self._worker.shutdown()

    def _show(self, block: int, keys: list[int], oldest: int) -> None:
        for band, rain in zip(self._bands, self._gathered(keys)):
            self._scope.check()
            if len(rain.cells) or self._dry_too:
                self._visit(Windows(band, block, rain, self._length, self._needed_from))
            band.keep(block, rain, oldest)

    def close(self) -> None:
        self._worker.shutdown()
        self._arrived.close()
        self._history.close()


class Largest(Sliding):
    """Each cell's largest sum for each length, and with `timed` the slot with which it first ends."""

    def __init__(self, scope: Scope, size: int, steps: Sequence[int], timed: bool) -> None:
        super().__init__(scope, size, steps, self._compare)
        self._steps = steps
        self.counts: np.ndarray = np.zeros((len(steps), size), self.dtype)
        self.slots = np.zeros((len(steps), size * timed), np.int32)

    def _compare(self, windows: Windows) -> None:
        # A new maximum ends with a wet step, and most cells have had too little rain for one.
        best, slots = self.counts[:, windows.band], self.slots[:, windows.band]
        hopeful = np.array([windows.upper_bound(n) > row.take(windows.cells) for n, row in zip(self._steps, best)])
        if (kept := hopeful.any(axis=0)).mean() < 0.5:
            windows.select(windows.cells[kept])
        for index in np.flatnonzero(hopeful.any(axis=1)).tolist():
            for ends, base, sums in windows.sums(self._steps[index], windows.wet_slots):
                top = base + sums.max(axis=0)
                if len(beaten := (top > best[index].take(windows.cells)).nonzero()[0]):
                    best[index, windows.cells[beaten]] = top[beaten]
                    if slots.size:
                        slots[index, windows.cells[beaten]] = ends[sums.T[beaten].argmax(axis=1)]
