"""A rain gauge's record, as any of its files gives it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .frames import BY_DWD, BY_USER, GAUGE, Kind
from .grids import grid_of
from .series import Series
from .timeline import Axis
from .times import Period

_DECIMALS = 3


class GaugePosition(NamedTuple):
    """Where a gauge stood, and when."""

    period: Period
    longitude: float
    latitude: float


@dataclass
class Gauge:
    id: str
    #: The file, for messages.
    source: str
    step: int
    #: The end of each listed interval, and its mm; NaN where it is marked as missing.
    ends: np.ndarray
    mm: np.ndarray
    by_dwd: bool = False
    stands: Sequence[GaugePosition] = ()
    #: In these periods, steps that are not listed are dry, and not missing.
    dry: Sequence[Period] = ()
    #: Of two files that differ, the one with the lower number counts.
    precedence: int = 0

    @property
    def axis(self) -> Axis:
        return Axis(self.step, int(self.ends[0]) % self.step)

    @property
    def span(self) -> Period:
        """From the start of its first step to the end of its last."""
        listed = Period(int(self.ends[0]) - self.step, int(self.ends[-1]))
        return Period(min(part.start for part in (listed, *self.dry)), max(part.end for part in (listed, *self.dry)))

    @property
    def kind(self) -> Kind:
        """A gauge has no grid, so any will do."""
        return Kind(GAUGE, BY_DWD if self.by_dwd else BY_USER, grid_of(1100, 900), self.step, _DECIMALS)

    def series(self, first: int, stop: int) -> Series:
        """Return these slots of its axis. `ends` must rise."""
        series = Series.blank(self.id, self.kind, self.axis, first, stop - first)
        axis = self.axis
        listed = slice(*np.searchsorted(self.ends, [axis.end(first), axis.end(stop)]))
        rows = (self.ends[listed] - axis.end(first)) // self.step
        mm = self.mm[listed]
        series.unread[:] = False
        for period in self.dry:
            low, high = (max(axis.after(time) - first, 0) for time in (period.start, period.end))
            series.coverage[low:high] = 1
        series.counts[rows] = np.round(np.nan_to_num(mm) * 10**_DECIMALS, 6)
        series.coverage[rows] = ~np.isnan(mm)
        return series

    def during(self, start: int, end: int) -> Series:
        """Return the intervals that end in a period, and at least one."""
        first = self.axis.after(start)
        return self.series(first, max(self.axis.after(end), first + 1))
