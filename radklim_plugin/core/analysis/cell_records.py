"""A reducer that keeps every step of some cells, so that each cell can be judged like a point."""

from __future__ import annotations

import numpy as np

from ..base.spill import Spool
from ..model import cells
from ..model.grids import Window
from ..model.series import Series, Steps
from ..model.timeline import Timeline
from ..reading.one_pass import Reducer, Scope

_CELLS_AT_A_TIME = 2**22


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
        steps = Steps.of_cell(words, self._scope.clutter_missing, self._scope.kind)
        return Series.of("", timeline.kind, timeline.axis, timeline.first, steps)
