"""Reducers that give the rain of each step at points and over catchments."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from functools import partial

import numpy as np

from ..base.errors import OutsideError
from ..base.spill import Spool
from ..model import cells
from ..model.footprints import enclosing
from ..model.grids import Window
from ..model.places import Place
from ..model.series import Series, SeriesSet, Steps
from ..model.timeline import Timeline
from ..reading.one_pass import Reducer, Scope

#: Weights are whole numbers that add up to about this. Sums of them are exact in a float64, whatever their order.
_WHOLE = 2**36
_AT_A_TIME = 2**18


class PlaceMeans(Reducer):
    """Spools two exact numbers for each feature and step: the weighted counts, and the weight that has a value."""

    def __init__(self, scope: Scope, places: Sequence[Place], with_clutter: bool = False) -> None:
        """Of the places, those are kept that touch the input's area. `with_clutter` spools a third number."""
        scope.require_rain()
        self.places: list[Place] = []
        footprints = []
        for place in places:
            scope.check()
            if (footprint := place.footprint(scope.kind.grid)).within(scope.window).any():
                self.places.append(place)
                footprints.append(footprint)
        self.window = enclosing(footprints, scope.window)
        self.footprints = footprints
        self._scope = scope
        indices = []
        weights = []
        whole = []
        for footprint in footprints:
            within = footprint.within(self.window)
            weight = np.maximum(np.rint(footprint.shares * _WHOLE), 1)
            rows = footprint.rows[within] - self.window.row
            columns = footprint.columns[within] - self.window.column
            indices.append(rows * self.window.columns + columns)
            weights.append(weight[within])
            whole.append(weight.sum())
        sizes = np.array([len(index) for index in indices])
        #: For each feature, its cells as flat indices into the window.
        self.indices = indices
        self._whole = np.maximum(whole, 1)
        self._index = np.concatenate(indices).astype(np.intp)
        self._weight = np.concatenate(weights)
        self._owner = np.repeat(np.arange(len(sizes)), sizes)
        self._on_grid = np.bincount(self._owner, self._weight, len(sizes))
        self._last_gaps = threading.local()
        self._with_clutter = with_clutter
        self._numbers_per_feature = 3 if with_clutter else 2
        self._spool = Spool(self._numbers_per_feature * len(sizes), np.float64)
        #: For each feature, the slots in which one of its cells was at the format's ceiling.
        self.ceilings: list[list[int]] = [[] for _ in footprints]

    def _by_feature(self, steps: int, picked: np.ndarray, factors: np.ndarray | None = None) -> np.ndarray:
        """Add up the weights of some cells, given as flat indices into steps x cells."""
        features = len(self.footprints)
        step, cell = (0, picked) if steps == 1 else np.divmod(picked, len(self._index))
        weights = self._weight.take(cell)
        bins = self._owner.take(cell)
        if factors is not None:
            weights *= factors
        if steps > 1:
            bins += step * features
        return np.bincount(bins, weights, steps * features).reshape(steps, features)

    def _missing_weight(self, words: np.ndarray) -> np.ndarray:
        flags = cells.MISSING | cells.CLUTTER if self._scope.clutter_missing else cells.MISSING
        gaps = (words & (flags << cells.count_bits(words))) != 0
        last = getattr(self._last_gaps, "value", None)
        if last is None or not np.array_equal(last[0], gaps):  # the gaps seldom change from one step to the next
            last = self._last_gaps.value = gaps, self._by_feature(len(words), np.flatnonzero(gaps))
        return last[1]

    def add(self, slot: int, words: np.ndarray) -> None:
        flat = words.reshape(len(words), -1)
        features = len(self.footprints)
        if len(flat) == 1:
            self._spool.write(slot, self._of_wet_cells(np.array([slot]), flat))
            return
        # Of a store's many steps, most are dry and have no flag.
        steps = max(_AT_A_TIME // max(len(self._index), flat.shape[1]), 1)
        written = max(_AT_A_TIME // features, 1)
        weigh = self._of_all_cells if features == 1 else self._of_wet_cells
        for first in range(0, len(flat), written):
            part = flat[first : first + written]
            rows = np.zeros((len(part), self._numbers_per_feature * features))
            busy = np.flatnonzero(part.max(axis=1))
            rows[:, features : 2 * features] = self._on_grid
            for low in range(0, len(busy), steps):
                chosen = busy[low : low + steps]
                # A slice needs no copy.
                chosen_words = part[chosen] if len(busy) < len(part) else part[low : low + steps]
                rows[chosen] = weigh(slot + first + chosen, chosen_words)
            self._spool.write(slot + first, rows)

    def _of_all_cells(self, slots: np.ndarray, words: np.ndarray) -> np.ndarray:
        """Return the spool's rows for a single feature."""
        rows = np.zeros((len(words), self._numbers_per_feature))
        weights = np.bincount(self._index, self._weight, words.shape[1])
        rows[:, 1] = self._on_grid
        if (counts := cells.ordinary_counts(words, self._scope.clutter_missing)) is None:
            counts, valid = cells.split(words, self._scope.clutter_missing)
            gaps = np.flatnonzero(~valid.all(axis=1))
            rows[gaps, 1] = np.einsum("ij,j->i", valid[gaps], weights)
            if counts.max() >= cells.CEILING:
                at_ceiling = cells.at_ceiling(words, counts, self._scope.kind.ceilings)
                self.ceilings[0] += slots[at_ceiling[:, self._index].any(axis=1)].tolist()
        rows[:, 0] = np.einsum("ij,j->i", counts, weights)
        if self._with_clutter:
            step, cell = np.divmod(np.flatnonzero(words >= cells.CLUTTER << cells.count_bits(words)), len(weights))
            rows[:, 2] = np.bincount(step, counts[step, cell] * weights[cell], len(words))
        return rows

    def _of_wet_cells(self, slots: np.ndarray, words: np.ndarray) -> np.ndarray:
        """Return the spool's rows for any number of features."""
        steps = len(words)
        picked = words.take(self._index, axis=1, mode="clip")
        covered = self._on_grid - self._missing_weight(picked)
        wet = np.flatnonzero(cells.maybe_wet(picked))
        wet_words = picked.reshape(-1).take(wet)
        counts, valid = cells.split(wet_words, self._scope.clutter_missing)
        if not self._scope.clutter_missing and not valid.all():  # clutter markers, which lack the missing bit
            covered -= self._by_feature(steps, wet[~valid])
        for where in wet[cells.at_ceiling(wet_words, counts, self._scope.kind.ceilings)].tolist():
            self.ceilings[self._owner[where % len(self._index)]].append(int(slots[where // len(self._index)]))
        parts = [self._by_feature(steps, wet, counts), covered]
        if self._with_clutter:
            flagged = cells.flagged(wet_words, cells.CLUTTER).view(bool)
            parts.append(self._by_feature(steps, wet[flagged], counts[flagged]))
        return np.hstack(parts)

    def read(self, feature: int, first: int, stop: int) -> Series:
        """Return a place's steps from slot `first` up to `stop`, once the pass has ended."""
        weighted = self._spool.column(feature, first, stop)
        covered = self._spool.column(len(self.footprints) + feature, first, stop)
        clutter = np.zeros(stop - first, bool)
        if self._with_clutter:
            clutter = self._spool.column(2 * len(self.footprints) + feature, first, stop) / np.maximum(weighted, 1)
        ceiling = np.zeros(stop - first, bool)
        ceiling[[slot - first for slot in self.ceilings[feature] if first <= slot < stop]] = True
        steps = Steps(weighted / np.maximum(covered, 1), covered / self._whole[feature], clutter, ceiling)
        return Series.of(self.places[feature].id, self._scope.kind, self._scope.axis, first, steps)

    def result(self, timeline: Timeline) -> SeriesSet:
        return SeriesSet(self.places, timeline, self.read)

    def close(self) -> None:
        self._spool.close()


class CellWatch(Reducer):
    """One cell's series. For a closed period, `so_far` fills in during the pass."""

    def __init__(self, scope: Scope, point: Place) -> None:
        footprint = point.footprint(scope.kind.grid)
        self.window = scope.window.overlap(Window(int(footprint.rows[0]), int(footprint.columns[0]), 1, 1))
        if not self.window.size:
            raise OutsideError("This place lies outside the area of the input.")
        self._scope = scope
        self._blank = partial(Series.blank, point.id, scope.kind, scope.axis)
        first = scope.axis.after(scope.period.start)
        stop = scope.axis.after(scope.period.end)
        self.so_far = self._blank(first, stop - first) if scope.period.closed else None
        self._held: list[tuple[int, Steps]] = []

    def add(self, slot: int, words: np.ndarray) -> None:
        steps = Steps.of_cell(words.reshape(-1), self._scope.clutter_missing, self._scope.kind)
        if self.so_far is None:
            self._held.append((slot, steps))
        else:
            self.so_far.enter(slot, steps)

    def result(self, timeline: Timeline) -> Series:
        series = self.so_far or self._blank(timeline.first, timeline.count)
        for slot, steps in self._held:
            series.enter(slot, steps)
        series.unread[:] = False
        return series
