"""From the totals of cells to those of many polygons at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.frames import Kind
from ..model.grids import Window
from ..model.places import Place
from .doubts import LONE_MM, lone_cells
from .sums import Totals

#: A millimetre on a square kilometre.
_CUBIC_METRES = 1000


class ZoneSums(NamedTuple):
    """Each array has a value for each polygon, and NaN where that has too little data for one."""

    coverage: np.ndarray
    mean_mm: np.ndarray
    min_mm: np.ndarray
    max_mm: np.ndarray
    volume_m3: np.ndarray
    clutter_share: np.ndarray
    #: Its wettest cell is a lone echo.
    isolated: np.ndarray


class Zones:
    """The cells of polygons within a window, in one flat list."""

    def __init__(self, places: Sequence[Place], kind: Kind, window: Window, min_coverage: float) -> None:
        self._kind = kind
        self._window = window
        self._min_coverage = min_coverage
        footprints = [place.footprint(kind.grid) for place in places]
        rows = np.concatenate([footprint.rows for footprint in footprints])
        columns = np.concatenate([footprint.columns for footprint in footprints])
        inside = window.holds(rows, columns)
        self._cells = ((rows - window.row) * window.columns + columns - window.column)[inside]
        self._shares = np.concatenate([footprint.shares for footprint in footprints])[inside]
        self._owners = np.repeat(np.arange(len(places)), [len(footprint.rows) for footprint in footprints])[inside]
        self._square_kilometres = np.array([footprint.square_kilometres for footprint in footprints])
        #: The polygons that have cells, and where those begin in the list.
        self._with_cells, self._firsts = np.unique(self._owners, return_index=True)

    def _weighted(self, values: np.ndarray) -> np.ndarray:
        """Return for each polygon the sum of its cells' values, each weighted by its share of the area."""
        return np.bincount(self._owners, self._shares * values, len(self._square_kilometres))

    def _extreme(self, choose: np.ufunc, values: np.ndarray) -> np.ndarray:
        found = np.full(len(self._square_kilometres), np.nan)
        found[self._with_cells] = choose.reduceat(values, self._firsts)
        return found

    def _isolated(self, depths: np.ndarray, most: np.ndarray) -> np.ndarray:
        mm = depths.take(self._cells)
        wettest = np.flatnonzero((mm == most[self._owners]) & (mm >= LONE_MM))
        owners, firsts = np.unique(self._owners[wettest], return_index=True)
        found = np.zeros(len(most), bool)
        if len(owners):
            found[owners] = lone_cells(depths, *np.divmod(self._cells[wettest[firsts]], self._window.columns))
        return found

    def _depths(self, totals: Totals) -> np.ndarray:
        return np.where(totals.enough(self._min_coverage), self._kind.measure(totals.counts), np.nan)

    def _coverage(self, totals: Totals) -> np.ndarray:
        return self._weighted(totals.coverage().take(self._cells)).round(9).clip(max=1)

    def means(self, totals: Totals) -> np.ndarray:
        """Return each polygon's mm over its area with a result."""
        mm = self._depths(totals).take(self._cells)
        known = self._weighted(~np.isnan(mm))
        enough = (known > 0) & (self._coverage(totals) * 100 >= self._min_coverage - 1e-7)
        return self._weighted(np.nan_to_num(mm)) / np.where(enough, known, np.nan)

    def sums(self, totals: Totals, clutter: np.ndarray) -> ZoneSums:
        """`clutter` has each cell's counts that are flagged so."""
        depths, means = self._depths(totals), self.means(totals)
        mm = depths.take(self._cells)

        def with_result(values: np.ndarray) -> np.ndarray:
            return np.where(np.isnan(means), np.nan, values)

        # Area without a result adds nothing: a volume is never scaled up.
        fallen = with_result(self._weighted(np.nan_to_num(mm)))
        flagged = self._weighted(self._kind.measure(clutter.take(self._cells)) * ~np.isnan(mm))
        most = with_result(self._extreme(np.fmax, mm))
        return ZoneSums(
            coverage=self._coverage(totals),
            mean_mm=means,
            min_mm=with_result(self._extreme(np.fmin, mm)),
            max_mm=most,
            volume_m3=fallen * self._square_kilometres * _CUBIC_METRES,
            clutter_share=flagged / np.where(fallen == 0, np.nan, fallen),
            isolated=self._isolated(depths, most),
        )
