"""The reducers' results as rasters."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..analysis import rating as rarity
from ..analysis.maxima import Maximum, Peak
from ..analysis.sums import Aggregate, Totals
from ..base.progress import Monitor
from ..exports.geotiff import Band, Raster, result_tags
from ..formats.kostra import Table
from ..formats.kostra_grid import under_cells
from ..model import times
from ..model.grids import Window
from ..model.timeline import Timeline

NO_TIME = -(2**31)


def _band(name: str, unit: str, values: np.ndarray, enough: np.ndarray | bool = True, **tags: str) -> Band:
    return Band(name, unit, np.where(enough, values, np.nan)[::-1], tags)


def _coverage(totals: Totals) -> Band:
    return _band("coverage", "1", totals.coverage())


def _raster(
    reducer: Maximum | Aggregate, timeline: Timeline, bands: list[Band] | Iterator[Band], count: int = 0
) -> Raster:
    return Raster(timeline.kind.grid, reducer.window, bands, result_tags(timeline), count=count)


def totals_raster(totals: Totals, window: Window, timeline: Timeline, min_coverage: float) -> Raster:
    depth = _band("sum", "mm", timeline.kind.measure(totals.counts), totals.enough(min_coverage))
    return Raster(timeline.kind.grid, window, [depth, _coverage(totals)], result_tags(timeline))


def aggregate_raster(reducer: Aggregate, timeline: Timeline, min_coverage: float | None) -> Raster:
    """A band for each interval: its sums, or without `min_coverage` its coverage."""
    intervals = reducer.intervals(timeline)

    def bands() -> Iterator[Band]:
        for slots, totals in zip(intervals, reducer.totals(timeline)):
            span = {"start": times.iso(timeline.axis.start(slots[0])), "end": times.iso(timeline.axis.end(slots[-1]))}
            name = "/".join(span.values())
            if min_coverage is None:
                yield _band(name, "1", totals.coverage(), True, **span)
            else:
                yield _band(name, "mm", timeline.kind.measure(totals.counts), totals.enough(min_coverage), **span)

    return _raster(reducer, timeline, bands(), len(intervals))


def maximum_raster(reducer: Maximum, timeline: Timeline, peaks: list[Peak], min_coverage: float) -> Raster:
    totals = reducer.totals(timeline)
    enough = totals.enough(min_coverage)
    bands = [
        _band(
            f"maximum {peak.minutes} min",
            "mm",
            timeline.kind.measure(peak.counts),
            enough,
            duration=str(peak.minutes),
            cells_at_ceiling=str(np.count_nonzero(reducer.at_ceiling(peak) & enough)),
        )
        for peak in peaks
    ]
    return _raster(reducer, timeline, [*bands, _coverage(totals)])


def peak_time_raster(reducer: Maximum, timeline: Timeline, peaks: list[Peak], min_coverage: float) -> Raster:
    enough = reducer.totals(timeline).enough(min_coverage)
    bands = [
        Band(
            f"end of maximum {peak.minutes} min",
            "minutes since 1970-01-01 00:00 UTC",
            np.where(enough, timeline.axis.end(peak.slots.astype(np.int64)), NO_TIME)[::-1],
        )
        for peak in peaks
    ]
    return Raster(timeline.kind.grid, reducer.window, bands, result_tags(timeline), "int32", NO_TIME)


def rarity_rasters(
    reducer: Maximum, timeline: Timeline, tables: dict[int, Table], min_coverage: float, monitor: Monitor
) -> tuple[Raster, Raster]:
    """Return period and SRI: the governing value, one band for each duration, the governing duration, coverage."""
    window, totals = reducer.window, reducer.totals(timeline)
    enough = totals.enough(min_coverage)
    rows, columns = np.nonzero(enough)
    cells = under_cells(timeline.kind.grid, rows + window.row, columns + window.column)

    def band(name: str, unit: str, values: np.ndarray) -> Band:
        whole = np.full(window.shape, np.nan, np.float32)
        whole[rows, columns] = values
        return Band(name, unit, whole[::-1])

    def years_of(rating: rarity.Rating) -> np.ndarray:
        return np.where(rating.bound < 0, 0, rating.years)

    governing, years, indices = rarity.Governing(rows.shape), [], []
    for peak in reducer.peaks(timeline, skip_long=True):
        monitor.check()
        if peak.minutes in tables:
            mm = timeline.kind.measure(peak.counts[rows, columns])
            rating = rarity.rate(mm, tables[peak.minutes].at(cells))
            governing.offer(peak.minutes, mm, rating)
            years.append(band(f"return period {peak.minutes} min", "a", years_of(rating)))
            indices.append(band(f"SRI {peak.minutes} min", "1", rating.sri))
    last = [band("governing duration", "min", governing.minutes), _coverage(totals)]
    return (
        _raster(reducer, timeline, [band("return period", "a", years_of(governing.rating)), *years, *last]),
        _raster(reducer, timeline, [band("SRI", "1", governing.rating.sri), *indices, *last]),
    )
