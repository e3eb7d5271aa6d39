"""A reducer that keeps every step of some cells, so that each cell can be judged like a point."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.spill import Spool
from ..model import cells
from ..model.grids import Window, unproject
from ..model.places import Place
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

    def add(self, slot: int, words: np.ndarray) -> None:
        steps = max(_CELLS_AT_A_TIME // len(self._keys), 1)
        for low in range(0, len(words), steps):
            picked = words[low : low + steps, self.rows - self.window.row, self.columns - self.window.column]
            self._spool.write(slot + low, cells.fitted(picked, self._scope.kind.wide) ^ self._turned)

    def close(self) -> None:
        self._spool.close()

    def series(self, number: int, timeline: Timeline) -> Series:
        words = self._spool.column(number, timeline.first, timeline.stop) ^ self._turned
        steps = Steps.of_cell(words, self._scope.clutter_missing, self._scope.kind)
        return Series.of("", timeline.kind, timeline.axis, timeline.first, steps)

    def around(self, number: int, start: int, end: int, timeline: Timeline, offsets: np.ndarray) -> list[float | None]:
        """Return the mm in an interval of the cells at these offsets from one; None where there is no data."""
        first, stop = timeline.axis.after(start), timeline.axis.after(end)
        part = replace(timeline, first=first, status=timeline.status[first - timeline.first : stop - timeline.first])
        numbers = self.numbers(self.rows[number] + offsets[0], self.columns[number] + offsets[1])
        return [None if other < 0 else self.series(other, part).total(0, part.count) for other in numbers.tolist()]

    def centre(self, number: int) -> Place:
        grid = self._scope.kind.grid
        return Place.at(
            *unproject(grid.west + self.columns[number] + 0.5, grid.south + self.rows[number] + 0.5, grid.wgs84)
        )
