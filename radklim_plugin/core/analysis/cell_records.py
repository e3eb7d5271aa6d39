"""A reducer that keeps every step of some cells, so that each cell can be judged like a point."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.progress import Monitor
from ..base.spill import Spool
from ..formats.kostra_grid import under_cells
from ..model import cells
from ..model.grids import Window
from ..model.series import Series
from ..model.timeline import Timeline
from ..reading.one_pass import Reducer, Scope
from .doubts import doubts_of
from .rating import Governing, rate
from .verdicts import Standard

_CELLS_AT_A_TIME = 2**22


class CellRatings(NamedTuple):
    """Each array has an entry for each recorded cell."""

    #: NaN where a cell has no verdict.
    sri: np.ndarray
    #: A higher rating has a higher number.
    order: np.ndarray
    #: More rain may have fallen than is rated.
    open: np.ndarray
    mostly_clutter: np.ndarray


class CellRecords(Reducer):
    def __init__(self, scope: Scope, rows: np.ndarray, columns: np.ndarray) -> None:
        """Of the cells, which may repeat, those are kept that the input has."""
        scope.require_rain()
        self._scope = scope
        inside = scope.window.holds(rows, columns)
        self._keys = np.unique(self._key(rows[inside], columns[inside]))
        self.rows, self.columns = np.divmod(self._keys, scope.kind.grid.columns)
        row, column = int(self.rows.min()), int(self.columns.min())
        self.window = Window(row, column, int(self.rows.max()) - row + 1, int(self.columns.max()) - column + 1)
        self._dtype = np.uint32 if scope.kind.wide else np.uint16
        # Words are kept with their missing bit turned round, so that an absent step's zero reads as missing.
        self._turned = self._dtype(cells.MISSING << cells.count_bits(np.zeros(0, self._dtype)))
        self._spool = Spool(len(self._keys), self._dtype)

    def _key(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return rows * self._scope.kind.grid.columns + columns

    def numbers(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Return the numbers of these cells among the recorded ones, and −1 for any other."""
        keys = self._key(rows, columns)
        found = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where((self._keys[found] == keys) & self.window.holds(rows, columns), found, -1)

    def _fitted(self, words: np.ndarray) -> np.ndarray:
        """Return words of the spool's width. A count that is too large for it is marked as being at the ceiling."""
        if words.dtype == self._dtype:
            return words
        if self._scope.kind.wide:
            return cells.widen(words)
        return cells.join(np.minimum(cells.raw_counts(words), cells.CEILING), cells.flags_of(words))

    def add(self, slot: int, words: np.ndarray) -> None:
        steps = max(_CELLS_AT_A_TIME // len(self._keys), 1)
        for low in range(0, len(words), steps):
            picked = words[low : low + steps, self.rows - self.window.row, self.columns - self.window.column]
            self._spool.write(slot + low, self._fitted(picked) ^ self._turned)

    def close(self) -> None:
        self._spool.close()

    def series(self, number: int, timeline: Timeline) -> Series:
        words = self._spool.column(number, timeline.first, timeline.stop) ^ self._turned
        counts, valid = cells.split(words, self._scope.clutter_missing)
        clutter, ceilings = cells.flagged(words, cells.CLUTTER), np.flatnonzero(cells.at_ceiling(words, counts))
        arrays = counts.astype(float), valid.astype(float), clutter, np.zeros(len(words), bool)
        return Series("", timeline.kind, timeline.axis, timeline.first, *arrays, ceilings.tolist())

    def ratings(self, timeline: Timeline, standard: Standard, monitor: Monitor) -> CellRatings:
        """Rate each cell against KOSTRA at its centre. It gives what `judge` would, for many cells at once."""
        durations, count = [minutes for minutes in standard.durations if minutes in standard.tables], len(self._keys)
        steps = np.array(durations, int) // timeline.axis.step
        depths, stops, totals = np.zeros((count, len(steps))), np.zeros((count, len(steps)), int), np.zeros(count)
        for number in range(count):
            monitor.check(0.6 * number / count)
            series = self.series(number, timeline)
            if len(ends := series.wet() + 1):
                totals[number] = series.running[-1]
                for index, length in enumerate(steps):
                    sums = series.running[ends] - series.running[np.maximum(ends - length, 0)]
                    stops[number, index], depths[number, index] = max(ends[sums.argmax()], length), sums.max()
        under, governing = under_cells(timeline.kind.grid, self.rows, self.columns), Governing((count,))
        lacking = np.full(count, len(durations) < len(standard.durations))
        for index, minutes in enumerate(durations):
            mm = series.depth(depths[:, index])
            governing.offer(minutes, mm, rating := rate(mm, standard.tables[minutes].at(under)))
            lacking |= np.isnan(rating.sri)
        doubted, clutter = lacking & (totals > 0), np.zeros(count, bool)
        for number in range(count):
            monitor.check(0.6 + 0.4 * number / count)
            series, window = self.series(number, timeline), None
            if governing.mm[number] > 0:
                index = durations.index(governing.minutes[number])
                window = stops[number, index] - steps[index], stops[number, index]
                clutter[number] = (series.clutter_share(*window) or 0) > 0.5
            doubted[number] |= doubts_of(series, window).open
        top = governing.rating
        sri = np.where(top.sri > 0, top.sri, np.where(doubted, np.nan, 0))
        # Among cells without heavy rain, one that cannot be judged comes first: it keeps the area from being cleared.
        keys = totals, *np.nan_to_num([top.ratio, top.years]), np.where(np.isnan(sri), 0.5, sri)
        return CellRatings(sri, np.lexsort(keys).argsort(), doubted, clutter)
