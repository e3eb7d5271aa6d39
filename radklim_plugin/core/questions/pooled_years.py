"""From the annual maxima of a pass to pooled fits, for the map and for places alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..analysis.climate import ALL_MONTHS, Season, YearlyMaxima
from ..analysis.extremes import FEWEST_YEARS, LEAST_SEASON, Sample, days_of, fitted_durations, is_usable
from ..analysis.pooling import Pools, condensed, condensed_size, pooled_rows, whole_pool
from ..base.i18n import number, tr
from ..base.progress import Monitor
from ..model.grids import Window
from ..model.places import Place, around
from ..model.timeline import Timeline
from ..reading.one_pass import Scope
from .inputs import Rain

_CELLS_AT_A_TIME = 256
_FARTHEST = 3


def pooling_text(radius: float) -> str:
    return tr("Pooled over the cells within {radius} km, which flattens mountains.", radius=number(radius))


class Outlier(NamedTuple):
    """An annual maximum beyond the limit for outliers. They sort by how far."""

    excess: float
    mm: float
    minutes: int
    year: int
    cell: int


class PooledYears:
    """Tells which years count in which cell. `rows` then fits and pools them, and notes the outliers."""

    def __init__(self, reducer: YearlyMaxima, timeline: Timeline, min_coverage: float, monitor: Monitor) -> None:
        self._reducer = reducer
        self._kind = timeline.kind
        self._monitor = monitor
        self._durations = fitted_durations(timeline.kind.minutes)
        #: For each year the cells in which it counts: by the standard's rule, or for a season by its coverage.
        self.counted: dict[int, np.ndarray] = {}
        for year, months in reducer.season.years(timeline).items():
            monitor.check()
            totals = reducer.total_of(list(months.values()))
            if reducer.season.months == ALL_MONTHS:
                step = timeline.axis.step
                days = {month: days_of(reducer.totals(slots).present, step) for month, slots in months.items()}
                self.counted[year] = is_usable(days, totals.counts)
            else:
                self.counted[year] = totals.enough(max(min_coverage, LEAST_SEASON))
        self._usable = np.stack([where.reshape(-1) for where in self.counted.values()], axis=1)
        #: The number of each cell's years.
        self.lengths = self._usable.sum(axis=1, dtype=np.int16)
        #: The number of cells with an outlying maximum.
        self.outlying = 0
        self.farthest: list[Outlier] = []

    def _note_outliers(self, sample: Sample, excess: np.ndarray, own: np.ndarray, cells: np.ndarray) -> None:
        years = list(self.counted)
        for index in np.flatnonzero(excess.max(axis=(1, 2)) > 1).tolist():
            row, column = divmod(int(excess[index].argmax()), own.shape[1])
            outlier = Outlier(
                excess=excess[index, row, column],
                mm=sample.mm[index, row, column],
                minutes=self._durations[row],
                year=years[own[index, column]],
                cell=int(cells[index]),
            )
            self.farthest.append(outlier)
            self.outlying += 1
        self.farthest = sorted(self.farthest, reverse=True)[:_FARTHEST]

    def _condensed_rows(self, needed: np.ndarray) -> Iterator[np.ndarray]:
        size = condensed_size(self._durations)
        width = self._reducer.window.columns
        waiting = np.zeros((0, size))
        for part, counts in self._reducer.parts(list(self.counted)):
            lengths = self.lengths[part] * needed[part]
            found = np.zeros((len(counts), size))
            for length in np.unique(lengths[lengths >= FEWEST_YEARS]).tolist():
                alike = np.flatnonzero(lengths == length)
                for chosen in np.array_split(alike, -(-len(alike) // _CELLS_AT_A_TIME)):
                    self._monitor.check(part.start / len(self.lengths))
                    own = np.nonzero(self._usable[part][chosen])[1].reshape(len(chosen), length)
                    mm = self._kind.measure(np.take_along_axis(counts[chosen], own[:, None], 2))
                    sample = Sample(mm, self._durations, self._kind.minutes)
                    fit = sample.fit()
                    found[chosen] = condensed(sample, fit, own, len(self.counted))
                    self._note_outliers(sample, sample.excess(fit), own, part.start + chosen)
            waiting = np.concatenate([waiting, found])
            while len(waiting) >= width:
                yield waiting[:width]
                waiting = waiting[width:]

    def rows(self, radius: float, needed: np.ndarray | None = None) -> Iterator[tuple[np.ndarray, Pools]]:
        """Yield for each row the columns that have enough years, and their pools. Only `needed` cells are fitted."""
        window = self._reducer.window
        cells = self._condensed_rows(np.ones(window.size, bool) if needed is None else needed.reshape(-1))
        for columns, sums in pooled_rows(cells, window.rows, radius):
            yield columns, Pools(sums, self._durations)


def pools_at(rain: Rain, points: Sequence[Place], radius: float, monitor: Monitor) -> dict[Place, Pools]:
    """Return the pool of each point whose own cell has enough years."""

    def make(scope: Scope) -> YearlyMaxima:
        grid = scope.kind.grid
        window = (around(points)(grid) or grid.whole).grown(int(radius))
        return YearlyMaxima(scope, Season(ALL_MONTHS, rain.zone), window, fitted_durations(scope.axis.step))

    reducer, timeline = rain.reduce(make, monitor.part(0, 0.9).quiet())
    try:
        window, needed = reducer.window, np.zeros(reducer.window.shape, bool)
        cells: dict[Place, Window] = {}
        for place in points:
            footprint = place.footprint(timeline.kind.grid)
            cells[place] = Window(int(footprint.rows[0]), int(footprint.columns[0]), 1, 1)
            cells[place].grown(int(radius)).overlap(window).cut(needed, window)[:] = True
        found = {}
        years = PooledYears(reducer, timeline, 0, monitor.part(0.9, 1))
        for row, (columns, pools) in enumerate(years.rows(radius, needed)):
            for place, cell in cells.items():
                if cell.row - window.row != row:
                    continue
                is_own = columns == cell.column - window.column
                if is_own.any():
                    found[place] = pools._replace(sums=pools.sums[is_own])
        return found
    finally:
        reducer.close()


def pool_remarks(pool: Pools, radius: float) -> list[str]:
    """Say that a place's depths are pooled, and if the input lacks a part of its pool."""
    cells, whole = int(pool.cells[0]), whole_pool(radius)
    remarks = [pooling_text(radius)]
    if cells < whole:
        remarks.append(
            tr("Only {count} of the pool's {whole} cells have enough years in the input.", count=cells, whole=whole)
        )
    return remarks
