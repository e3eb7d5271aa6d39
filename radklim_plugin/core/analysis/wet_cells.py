"""A reducer that keeps some cells in those steps in which any of them is wet. Over years that is about a tenth."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..base.spill import Spool
from ..model import cells
from ..model.grids import Window
from ..model.places import Place
from ..reading.one_pass import Reducer, Scope
from .doubts import BLOCK, NEIGHBOURS
from .place_means import PlaceMeans


class WetCells(Reducer):
    """The places' cells and their neighbours."""

    def __init__(self, scope: Scope, places: Sequence[Place]) -> None:
        self._scope, grid = scope, scope.kind.grid
        footprints = [place.footprint(grid) for place in places]
        rows, columns = np.concatenate([(each.rows, each.columns) for each in footprints], axis=1)
        rows = (rows[:, None] + BLOCK[0]).ravel()
        columns = (columns[:, None] + BLOCK[1]).ravel()
        inside = scope.window.holds(rows, columns)
        self._keys = np.unique(rows[inside] * grid.columns + columns[inside])
        rows, columns = np.divmod(self._keys, grid.columns)
        self.window = Window(int(rows.min()), int(columns.min()), int(np.ptp(rows)) + 1, int(np.ptp(columns)) + 1)
        self._index = (rows - self.window.row) * self.window.columns + columns - self.window.column
        self._dtype = np.uint32 if scope.kind.wide else np.uint16
        self._spool = Spool(len(self._keys), self._dtype)
        self._slots: list[np.ndarray] = []
        self._count, self._lock = 0, threading.Lock()

    def add(self, slot: int, words: np.ndarray) -> None:
        flat = words.reshape(len(words), -1)
        busy = np.flatnonzero(flat.max(axis=1)) if len(flat) > 1 else np.zeros(1, np.intp)
        picked = (flat if len(busy) == len(flat) else flat[busy]).take(self._index, axis=1)
        if (wet := cells.maybe_wet(picked).any(axis=1)).any():
            with self._lock:
                self._spool.write(self._count, cells.fitted(picked[wet], self._scope.kind.wide))
                self._slots.append(slot + busy[wet])
                self._count += len(self._slots[-1])

    def close(self) -> None:
        self._spool.close()

    @cached_property
    def _order(self) -> np.ndarray:
        return np.concatenate([np.zeros(0, np.int64), *self._slots]).argsort()

    @cached_property
    def slots(self) -> np.ndarray:
        """Those of the kept steps, in order."""
        return np.concatenate([np.zeros(0, np.int64), *self._slots])[self._order]

    def _numbers(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        keys = rows * self._scope.kind.grid.columns + columns
        found = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where((self._keys[found] == keys) & self.window.holds(rows, columns), found, -1)

    def counts(self, rows: np.ndarray, columns: np.ndarray, kept: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return for each cell its counts in these of the kept steps, and where it has a value."""
        stored = self._order[kept]
        words = np.full(
            (len(rows), len(kept)), cells.MISSING << cells.count_bits(np.zeros(0, self._dtype)), self._dtype
        )
        for cell, number in enumerate(self._numbers(rows, columns).tolist() if len(kept) else ()):
            if number >= 0:
                first = int(stored.min())
                words[cell] = self._spool.column(number, first, int(stored.max()) + 1)[stored - first]
        return cells.split(words, self._scope.clutter_missing)

    def around(self, row: int, column: int, start: int, end: int) -> np.ndarray:
        """Return the mm of a cell's eight neighbours; NaN for one that lacks a wet step. All are 0 without any."""
        low, high = np.searchsorted(self.slots, [self._scope.axis.after(start), self._scope.axis.after(end)])
        counts, valid = self.counts(row + NEIGHBOURS[0], column + NEIGHBOURS[1], np.arange(low, high))
        return np.where(valid.all(axis=1), self._scope.kind.measure(counts.sum(axis=1, dtype=np.int64)), np.nan)

    def around_point(self, place: Place, start: int, end: int) -> np.ndarray:
        footprint = place.footprint(self._scope.kind.grid)
        return self.around(int(footprint.rows[0]), int(footprint.columns[0]), start, end)


class MeansAndCells(Reducer):
    """The series of every place, and the wet steps of some places' cells."""

    def __init__(self, scope: Scope, places: Sequence[Place], with_areas: bool) -> None:
        self.means = PlaceMeans(scope, places, with_clutter=True)
        watched = [place for place in self.means.places if with_areas or not place.is_area]
        self.cells = WetCells(scope, watched) if watched else None
        self.window = self.means.window.union(self.cells.window) if self.cells else self.means.window

    def add(self, slot: int, words: np.ndarray) -> None:
        for part in filter(None, (self.means, self.cells)):
            part.add(slot, part.window.cut(words, self.window))

    def close(self) -> None:
        for part in filter(None, (self.means, self.cells)):
            part.close()
