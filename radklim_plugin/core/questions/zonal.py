"""The rain of a period, or of its intervals, in each of many polygons."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..analysis.doubts import is_mostly_clutter, stands_alone
from ..analysis.sums import Aggregate, Calendar, SumWithClutter, Totals
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..model import cells
from ..model.grids import Window
from ..model.places import Place, around
from ..model.raster import Raster, masked
from ..model.table import Column, Table
from ..reading.one_pass import Scope
from . import columns
from .inputs import Rain
from .maps import Sums, totals_raster, warn_if_empty
from .normals import Normal, normals


class ZoneRow(NamedTuple):
    place: Place
    coverage: float
    mean_mm: float | None = None
    min_mm: float | None = None
    max_mm: float | None = None
    volume_m3: float | None = None
    clutter_share: float | None = None
    #: Its wettest cell is a lone echo.
    isolated: bool = False
    start: int | None = None
    end: int | None = None
    normal: Normal | None = None

    @property
    def percent(self) -> float | None:
        """Its mean as a percentage of its normal."""
        return (
            100 * self.mean_mm / self.normal.mm if self.mean_mm is not None and self.normal and self.normal.mm else None
        )


class Zonal(NamedTuple):
    table: Table
    #: The sum and its coverage, in the cells that the polygons touch.
    sums: Sums
    #: The intervals of its rows.
    spans: Sequence[tuple[int, int]]


def _row(
    place: Place, sums: Raster, depths: np.ndarray, coverage: np.ndarray, clutter: np.ndarray, min_coverage: float
) -> ZoneRow:
    footprint, window = place.footprint(sums.grid), sums.window
    inside = footprint.within(window)
    where, shares = (
        (footprint.rows[inside] - window.row, footprint.columns[inside] - window.column),
        footprint.shares[inside],
    )
    covered, mm = min(round(float(shares @ coverage[where]), 9), 1.0), depths[where]
    known = ~np.isnan(mm)
    shares, mm, (rows, columns) = shares[known], mm[known], (side[known] for side in where)
    if not len(mm) or covered * 100 < min_coverage - 1e-7:
        return ZoneRow(place, covered)
    fallen = float(shares @ mm)
    # A millimetre on a square kilometre is 1,000 m³. Area without a result adds nothing: a volume is never scaled up.
    volume = fallen * footprint.square_kilometres * 1000
    row, column = int(rows[mm.argmax()]), int(columns[mm.argmax()])
    block = depths[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
    around_it = np.delete(block.ravel(), min(row, 1) * block.shape[1] + min(column, 1))
    doubts = (
        float(shares @ clutter[rows, columns]) / fallen if fallen else None,
        stands_alone(mm.max(), around_it.tolist()),
    )
    return ZoneRow(place, covered, fallen / float(shares.sum()), float(mm.min()), float(mm.max()), volume, *doubts)


class _ByInterval(Aggregate):
    """Keeps the clutter of each interval too. It is rare, and so is kept by cell."""

    def __init__(self, scope: Scope, calendar: Calendar, window: Window | None) -> None:
        super().__init__(scope, calendar, window)
        self._clutter: dict[int, Counter[int]] = defaultdict(Counter)

    def add(self, slot: int, words: np.ndarray) -> None:
        super().add(slot, words)
        flagged = np.flatnonzero(words > cells.CLUTTER << cells.count_bits(words))
        counts, _ = cells.split(words[np.unravel_index(flagged, words.shape)], self._scope.clutter_missing)
        steps, where = np.divmod(flagged[counts > 0], self.window.size)
        for step in np.unique(steps).tolist():
            start, _ = self._calendar.around(self._scope.axis.end(slot + step))
            own = dict(zip(where[steps == step].tolist(), counts[counts > 0][steps == step].tolist()))
            with self._merging:
                self._clutter[self._scope.axis.after(start)].update(own)

    def clutter(self, slots: range) -> np.ndarray:
        counts, own = np.zeros(self.window.size), self._clutter[slots.start]
        counts[list(own)] = list(own.values())
        return counts.reshape(self.window.shape)


def _parts(
    rain: Rain, places: Sequence[Place], calendar: Calendar | None, min_coverage: float, monitor: Monitor
) -> tuple[Sums, list[tuple[int, int]], Iterator[tuple[Totals, np.ndarray]]]:
    """Return the sum of the period, its intervals, and for each of them its totals and its counts of clutter."""
    if calendar is None:
        whole, timeline = rain.reduce(lambda scope: SumWithClutter(scope, around(places)(scope.kind.grid)), monitor)
        warn_if_empty(timeline, min_coverage, monitor)
        totals, window, spans = whole.totals(timeline), whole.window, [(timeline.start, timeline.end)]
        parts = iter([(totals, whole.clutter)])
    else:
        each, timeline = rain.reduce(
            lambda scope: _ByInterval(scope, calendar, around(places)(scope.kind.grid)), monitor
        )
        intervals, window = each.intervals(timeline), each.window
        totals = replace(each.total_of(intervals), expected=timeline.count)
        spans = [calendar.around(int(timeline.axis.end(slots.start))) for slots in intervals]
        parts = ((each.totals(slots), each.clutter(slots)) for slots in intervals)
    return Sums(timeline, totals_raster(totals, window, timeline, min_coverage)), spans, parts


def zonal(
    rain: Rain,
    places: Sequence[Place],
    min_coverage: float,
    monitor: Monitor,
    calendar: Calendar | None = None,
    reference: range | None = None,
) -> Zonal:
    """Sum up the period's rain in each polygon.

    Args:
        rain: The input and its period.
        places: Polygons.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.
        calendar: Gives a row for each of its intervals, and not one for the period.
        reference: The years whose mean is each row's normal.

    Returns:
        Rows with the mean, least and most rain, the volume and the coverage; and the sum under the polygons.
    """
    sums, spans, parts = _parts(rain, places, calendar, min_coverage, monitor.part(0, 0.5 if reference else 1))
    kind, rows = sums.timeline.kind, []
    for (start, end), (totals, clutter) in zip(spans, parts):
        monitor.check()
        depths = np.where(totals.enough(min_coverage), kind.measure(totals.counts), np.nan)
        measured = depths, totals.coverage(), kind.measure(clutter)
        rows += [_row(place, sums.raster, *measured, min_coverage)._replace(start=start, end=end) for place in places]
    if reference:
        found = normals(rain, places, kind, spans, calendar, reference, min_coverage, monitor.part(0.5, 1))
        rows = [row._replace(normal=normal) for row, normal in zip(rows, chain.from_iterable(found))]
    for names, text in (
        ([row.place.id for row in rows if row.mean_mm is None], tr("Too little data for a result: {names}.")),
        (
            [row.place.id for row in rows if row.mean_mm is not None and row.coverage < 1],
            tr("The data has gaps, so more rain may have fallen: {names}."),
        ),
        (
            [row.place.id for row in rows if row.isolated],
            tr("The wettest cell is a lone echo, probably no rain: {names}."),
        ),
        (
            [row.place.id for row in rows if is_mostly_clutter(row.clutter_share)],
            tr("Most of the rain is flagged as clutter, and may be none: {names}."),
        ),
    ):
        if names:
            monitor.warn(text.format(names=some(list(dict.fromkeys(names)))))
    table = Table(table_columns(reference is not None), rows, sums.timeline, len(rows))
    return Zonal(table, replace(sums, raster=masked(sums.raster, places)), spans)


def table_columns(with_normal: bool) -> tuple[Column, ...]:
    return (*columns.ZONAL, *columns.NORMAL) if with_normal else columns.ZONAL
