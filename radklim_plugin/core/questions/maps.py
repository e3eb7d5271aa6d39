"""The questions whose answer is a map."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..analysis.doubts import LONE_MM, lone_cells
from ..analysis.durations import fitting, tables_for, usable_durations, warn_of_coarse_steps
from ..analysis.maxima import Maximum, Peak
from ..analysis.rating import Governing, Rating, rate
from ..analysis.sums import Aggregate, Calendar, EachStep, Sum, Totals
from ..base.errors import RadklimError
from ..base.i18n import tr
from ..base.progress import Monitor
from ..formats.kostra import Kostra, synthetic_note
from ..formats.kostra_grid import under_cells
from ..model import times
from ..model.frames import Kind
from ..model.grids import Window, WindowOn
from ..model.raster import Band, Raster, result_tags
from ..model.timeline import Status, Timeline
from ..reading.one_pass import Scope
from .inputs import Rain

NO_TIME = -(2**31)


@dataclass
class Sums:
    timeline: Timeline
    #: The sum in mm, then the coverage.
    raster: Raster


@dataclass
class IntervalSums:
    """Both rasters have a band for each span."""

    timeline: Timeline
    spans: list[tuple[int, int]]
    sums: Raster
    coverage: Raster


@dataclass
class Maxima:
    timeline: Timeline
    durations: list[int]
    #: A band in mm for each duration, then the coverage.
    depths: Raster
    #: For each duration, the end of the window.
    times: Raster


@dataclass
class RarityMaps:
    """Both rasters have the governing value, a band for each duration, the governing duration and the coverage."""

    maxima: Maxima
    return_period: Raster
    sri: Raster


def _raster(window: Window, timeline: Timeline, bands: list[Band]) -> Raster:
    return Raster(timeline.kind.grid, window, bands, result_tags(timeline))


def _depths(kind: Kind, counts: np.ndarray, enough: np.ndarray) -> np.ndarray:
    return np.where(enough, kind.measure(counts), np.nan)[::-1]


def _coverage(totals: Totals) -> Band:
    return Band("coverage", "1", lambda: totals.coverage()[::-1])


def warn_if_empty(timeline: Timeline, min_coverage: float, monitor: Monitor) -> None:
    if (share := 100 * timeline.counted(Status.OK) / timeline.count) < min_coverage - 1e-7:
        text = tr("Only {share} % of the steps have data, so no cell reaches the least coverage: the result is empty.")
        monitor.warn(text.format(share=int(share)))


def totals_raster(totals: Totals, window: Window, timeline: Timeline, min_coverage: float) -> Raster:
    depth = Band("sum", "mm", partial(_depths, timeline.kind, totals.counts, totals.enough(min_coverage)))
    return _raster(window, timeline, [replace(depth, variable="precipitation"), _coverage(totals)])


def total(rain: Rain, area: WindowOn, min_coverage: float, monitor: Monitor) -> Sums:
    """Add up the rain in each cell.

    Args:
        rain: The input and its period.
        area: Limits the cells.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        The sum in mm and its coverage.
    """
    reducer, timeline = rain.reduce(lambda scope: Sum(scope, area(scope.kind.grid)), monitor)
    warn_if_empty(timeline, min_coverage, monitor)
    return Sums(timeline, totals_raster(reducer.totals(timeline), reducer.window, timeline, min_coverage))


def totals_by_interval(
    rain: Rain, calendar: Calendar, area: WindowOn, min_coverage: float, monitor: Monitor
) -> IntervalSums:
    """Add up the rain in each cell for each interval.

    Args:
        rain: The input and its period.
        calendar: Steps, hours, days, months or years, on the clock of a zone.
        area: Limits the cells.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        The intervals, with a band of mm and one of coverage for each.
    """
    kind = EachStep if calendar.interval == "step" else Aggregate
    reducer, timeline = rain.reduce(lambda scope: kind(scope, calendar, area(scope.kind.grid)), monitor)
    intervals = reducer.intervals(timeline)
    spans = [(timeline.axis.start(slots[0]), timeline.axis.end(slots[-1])) for slots in intervals]
    if empty := reducer.count_too_short(timeline, min_coverage):
        text = tr("Intervals that are empty because too few of their steps have data: {count} of {total}.")
        monitor.warn(text.format(count=empty, total=len(spans)))

    def depths(slots: range) -> np.ndarray:
        totals = reducer.totals(slots)
        return _depths(timeline.kind, totals.counts, totals.enough(min_coverage))

    def raster(variable: str, unit: str, read: Callable[[range], np.ndarray]) -> Raster:
        tags = [{"start": times.iso(start), "end": times.iso(end)} for start, end in spans]
        bands = [
            Band("/".join(tag.values()), unit, partial(read, slots), tag, span, variable)
            for tag, span, slots in zip(tags, spans, intervals)
        ]
        return _raster(reducer.window, timeline, bands)

    coverage = raster("coverage", "1", lambda slots: reducer.totals(slots).coverage()[::-1])
    return IntervalSums(timeline, spans, raster("precipitation", "mm", depths), coverage)


def _maxima(reducer: Maximum, timeline: Timeline, peaks: list[Peak], min_coverage: float, monitor: Monitor) -> Maxima:
    warn_if_empty(timeline, min_coverage, monitor)
    reducer.warn_of_ceilings(peaks, monitor)
    totals = reducer.totals(timeline)
    enough = totals.enough(min_coverage)

    def ends(peak: Peak) -> np.ndarray:
        return np.where(enough, timeline.axis.end(peak.slots.astype(np.int64)), NO_TIME)[::-1]

    depths, moments = [], []
    for peak in peaks:
        name = f"maximum {peak.minutes} min"
        at_ceiling = np.count_nonzero(reducer.at_ceiling(peak) & enough)
        tags = {"duration": str(peak.minutes), "cells_at_ceiling": str(at_ceiling)}
        depths.append(Band(name, "mm", partial(_depths, timeline.kind, peak.counts, enough), tags))
        moments.append(Band(f"end of {name}", "minutes since 1970-01-01 00:00 UTC", partial(ends, peak)))
    return Maxima(
        timeline,
        [peak.minutes for peak in peaks],
        _raster(reducer.window, timeline, [*depths, _coverage(totals)]),
        replace(_raster(reducer.window, timeline, moments), dtype="int32", no_data=NO_TIME),
    )


def maxima(rain: Rain, durations: Sequence[int], area: WindowOn, min_coverage: float, monitor: Monitor) -> Maxima:
    """Find each cell's largest sliding sums.

    Args:
        rain: The input and its period.
        durations: In minutes.
        area: Limits the cells.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        For each duration the mm, and the end of their window.
    """
    reducer, timeline = rain.reduce(lambda scope: Maximum(scope, durations, area(scope.kind.grid)), monitor)
    return _maxima(reducer, timeline, reducer.peaks(timeline), min_coverage, monitor)


def rarity_maps(
    rain: Rain, kostra: Kostra, chosen: Sequence[int], area: WindowOn, min_coverage: float, monitor: Monitor
) -> RarityMaps:
    """Rate each cell's largest sliding sums against KOSTRA at its centre.

    Args:
        rain: The input and its period.
        kostra: The design depths.
        chosen: Durations in minutes; none for all that fit and have a table.
        area: Limits the cells.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        The maxima, their return periods and their heavy-rain indices (Schmitt et al. 2018).
    """

    def make(scope: Scope) -> Maximum:
        tables = kostra.load(usable_durations(scope.kind, scope.period, chosen), monitor)
        if not tables:
            raise RadklimError("None of the durations has a KOSTRA table.")
        return Maximum(scope, list(tables), area(scope.kind.grid))

    reducer, timeline = rain.reduce(make, monitor)
    tables = tables_for(kostra, usable_durations(timeline.kind, rain.selection.period, chosen), monitor)
    warn_of_coarse_steps(fitting(sorted(tables), timeline, bool(chosen)), timeline, monitor)
    timeline.warnings += filter(None, [synthetic_note(tables)])
    window = reducer.window
    totals = reducer.totals(timeline)
    peaks = reducer.peaks(timeline, skip_long=True)
    rows, columns = np.nonzero(totals.enough(min_coverage))
    under = under_cells(timeline.kind.grid, rows + window.row, columns + window.column)

    def band(name: str, unit: str, values: np.ndarray) -> Band:
        whole = np.full(window.shape, np.nan, np.float32)
        whole[rows, columns] = values
        return Band.of(name, unit, whole[::-1])

    def years_of(rating: Rating) -> np.ndarray:
        return np.where(rating.bound < 0, 0, rating.years)

    governing, years, indices = Governing(rows.shape), [], []
    isolated = np.zeros(rows.shape, bool)
    for peak in peaks:
        monitor.check()
        mm = timeline.kind.measure(peak.counts[rows, columns])
        rating = rate(mm, tables[peak.minutes].at(under))
        governing.offer(peak.minutes, mm, rating)
        # A neighbour's own largest sum is no less than what it had in the same window.
        heavy = np.flatnonzero((governing.minutes == peak.minutes) & (mm >= LONE_MM))
        isolated[governing.minutes == peak.minutes] = False
        depths = np.where(totals.present > 0, timeline.kind.measure(peak.counts), np.nan)
        isolated[heavy] = lone_cells(depths, rows[heavy], columns[heavy])
        years.append(band(f"return period {peak.minutes} min", "a", years_of(rating)))
        indices.append(band(f"SRI {peak.minutes} min", "1", rating.sri))
    if isolated.any():
        text = tr("Cells that are lone echoes, probably no rain, and get no governing rating: {count}.")
        timeline.warnings.append(text.format(count=isolated.sum()))
        monitor.warn(timeline.warnings[-1])
        governing.rating.years[isolated] = governing.rating.sri[isolated] = governing.rating.bound[isolated] = np.nan
    last = [band("governing duration", "min", governing.minutes), _coverage(totals)]
    return RarityMaps(
        _maxima(reducer, timeline, peaks, min_coverage, monitor),
        _raster(window, timeline, [band("return period", "a", years_of(governing.rating)), *years, *last]),
        _raster(window, timeline, [band("SRI", "1", governing.rating.sri), *indices, *last]),
    )
