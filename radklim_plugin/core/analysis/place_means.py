"""The rain of each step at points and over catchments."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.errors import RadklimError
from ..base.spill import Spool
from ..model import cells
from ..model.grids import Window
from ..model.series import Hyetograph
from ..model.timeline import Timeline
from ..reading.one_pass import Layout, Reducer

#: Weights are whole numbers that add up to about this. Sums of them are exact in a float64, whatever their order.
_WHOLE = 2**36
_PART = 2**16


@dataclass
class Footprint:
    """The cells under a feature, also beyond the grid, each with its share of the feature's ground area."""

    id: str
    rows: np.ndarray
    columns: np.ndarray
    shares: np.ndarray
    is_area: bool = False

    @classmethod
    def of_cell(cls, name: str, row: int, column: int) -> Footprint:
        return cls(name, np.array([row]), np.array([column]), np.ones(1))

    def within(self, window: Window) -> np.ndarray:
        rows, columns = self.rows - window.row, self.columns - window.column
        return (rows >= 0) & (rows < window.rows) & (columns >= 0) & (columns < window.columns)


@dataclass
class Values:
    """A feature's consecutive steps."""

    starts: np.ndarray
    ends: np.ndarray
    #: NaN where missing.
    mm: np.ndarray
    coverage: np.ndarray


def enclosing(footprints: Sequence[Footprint], available: Window) -> Window:
    inside = [(f.rows[within], f.columns[within]) for f in footprints if (within := f.within(available)).any()]
    if not inside:
        raise RadklimError("No feature lies in the area of the input.")
    rows, columns = (np.concatenate(parts) for parts in zip(*inside))
    row, column = int(rows.min()), int(columns.min())
    return Window(row, column, int(rows.max()) - row + 1, int(columns.max()) - column + 1)


class Series(Reducer):
    """Spools two exact numbers for each feature and step: the weighted counts, and the weight that has a value."""

    def __init__(self, layout: Layout, footprints: Sequence[Footprint]) -> None:
        layout.require_rain()
        self.window = enclosing(footprints, layout.window)
        self.footprints = footprints
        self._layout = layout
        indices, weights, whole = [], [], []
        for footprint in footprints:
            within = footprint.within(self.window)
            weight = np.maximum(np.rint(footprint.shares * _WHOLE), 1)
            rows, columns = footprint.rows[within] - self.window.row, footprint.columns[within] - self.window.column
            indices.append(rows * self.window.columns + columns)
            weights.append(weight[within])
            whole.append(weight.sum())
        sizes = np.array([len(index) for index in indices])
        #: For each feature, its cells as flat indices into the window.
        self.indices = indices
        self._whole = np.maximum(whole, 1)
        self._index, self._weight = np.concatenate(indices).astype(np.intp), np.concatenate(weights)
        self._owner = np.repeat(np.arange(len(sizes)), sizes)
        self._on_grid = np.bincount(self._owner, self._weight, len(sizes))
        self._last_gaps = threading.local()
        self._spool = Spool(2 * len(sizes), np.float64)
        #: For each feature, the slots in which one of its cells was at the format's ceiling.
        self.ceilings: list[list[int]] = [[] for _ in footprints]

    def _by_feature(self, steps: int, picked: np.ndarray, factors: np.ndarray | None = None) -> np.ndarray:
        """Add up the weights of some cells, given as flat indices into steps x cells."""
        features = len(self.footprints)
        step, cell = (0, picked) if steps == 1 else np.divmod(picked, len(self._index))
        weights, bins = self._weight.take(cell), self._owner.take(cell)
        if factors is not None:
            weights *= factors
        if steps > 1:
            bins += step * features
        return np.bincount(bins, weights, steps * features).reshape(steps, features)

    def _missing_weight(self, words: np.ndarray) -> np.ndarray:
        gaps = (words & (cells.MISSING | cells.CLUTTER * self._layout.clutter_missing) << cells.count_bits(words)) != 0
        last = getattr(self._last_gaps, "value", None)
        if last is None or not np.array_equal(last[0], gaps):  # the gaps seldom change from one step to the next
            last = self._last_gaps.value = gaps, self._by_feature(len(words), np.flatnonzero(gaps))
        return last[1]

    def add(self, slot: int, words: np.ndarray) -> None:
        steps = len(words)
        if steps > 1 and steps * len(self._index) > 2**22:
            self.add(slot, words[: steps // 2])
            self.add(slot + steps // 2, words[steps // 2 :])
            return
        picked = words.reshape(steps, -1).take(self._index, axis=1, mode="clip")
        covered = self._on_grid - self._missing_weight(picked)
        wet = np.flatnonzero(cells.maybe_wet(picked))
        wet_words = picked.reshape(-1).take(wet)
        counts, valid = cells.split(wet_words, self._layout.clutter_missing)
        if not self._layout.clutter_missing and not valid.all():  # clutter markers, which lack the missing bit
            covered -= self._by_feature(steps, wet[~valid])
        for where in wet[cells.at_ceiling(wet_words, counts)].tolist():
            self.ceilings[self._owner[where % len(self._index)]].append(slot + where // len(self._index))
        self._spool.write(slot, np.hstack([self._by_feature(steps, wet, counts), covered]))

    def means(self, feature: int, first: int, stop: int) -> tuple[np.ndarray, np.ndarray]:
        """For each step the mean count over the area with data (0 without any), and that area's share."""
        weighted = self._spool.column(feature, first, stop)
        covered = self._spool.column(len(self.footprints) + feature, first, stop)
        return weighted / np.maximum(covered, 1), covered / self._whole[feature]

    def values(self, feature: int, timeline: Timeline, steps: int = 1, min_coverage: float = 0) -> Iterator[Values]:
        """In parts of bounded size, `steps` steps to a row. A last row that the period cuts short has less coverage."""
        part = max(_PART // steps, 1) * steps
        for first in range(timeline.first, timeline.stop, part):
            means, coverage = self.means(feature, first, min(first + part, timeline.stop))
            offsets = np.arange(0, len(means), steps)
            if steps > 1:
                means, coverage = np.add.reduceat(means, offsets), np.add.reduceat(coverage, offsets) / steps
            enough = (coverage > 0) & (coverage * 100 >= min_coverage - 1e-7)
            yield Values(
                timeline.axis.start(first + offsets),
                timeline.axis.end(first + offsets + steps - 1),
                np.where(enough, timeline.kind.measure(means), np.nan),
                coverage,
            )

    def hyetograph(self, feature: int, timeline: Timeline) -> Hyetograph:
        values = np.concatenate([part.mm for part in self.values(feature, timeline)])
        nothing = np.zeros(len(values), bool)
        return Hyetograph(timeline.kind, timeline.axis, timeline.first, values, nothing, nothing)

    def close(self) -> None:
        self._spool.close()


class CellWatch(Reducer):
    """One cell's values and clutter flags. For a closed period, `so_far` fills in during the pass."""

    def __init__(self, layout: Layout, row: int, column: int) -> None:
        self.window = layout.window.overlap(Window(row, column, 1, 1))
        if not self.window.size:
            raise RadklimError("This place lies outside the area of the input.")
        self._layout, period = layout, layout.period
        first, stop = layout.axis.after(period.start), layout.axis.after(period.end)
        self.so_far = Hyetograph.blank(layout.kind, layout.axis, first, stop - first) if period.closed else None
        self._held: list[tuple[int, np.ndarray]] = []

    def _enter(self, data: Hyetograph, slot: int, words: np.ndarray) -> None:
        counts, valid = cells.split(words, self._layout.clutter_missing)
        steps = slice(slot - data.first, slot - data.first + len(words))
        data.values[steps] = np.where(valid, self._layout.kind.measure(counts), np.nan)
        data.clutter[steps], data.unread[steps] = cells.flagged(words, cells.CLUTTER), False

    def add(self, slot: int, words: np.ndarray) -> None:
        if self.so_far is None:
            self._held.append((slot, words.flatten()))
        else:
            self._enter(self.so_far, slot, words.reshape(-1))

    def hyetograph(self, timeline: Timeline) -> Hyetograph:
        data = self.so_far or Hyetograph.blank(timeline.kind, timeline.axis, timeline.first, timeline.count)
        for slot, words in self._held:
            self._enter(data, slot, words)
        data.unread[:] = False
        return data
