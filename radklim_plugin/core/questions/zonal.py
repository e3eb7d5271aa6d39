"""The rain of a period, or of its intervals, in each of many polygons."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ..analysis.doubts import MOSTLY_CLUTTER
from ..analysis.sums import AggregateWithClutter, Calendar, SumWithClutter
from ..analysis.zone_sums import Zones, ZoneSums
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..model.places import Place, around
from ..model.raster import masked
from ..model.table import Column, Table
from . import columns
from .inputs import Rain
from .maps import Sums, totals_raster, warn_if_empty
from .normals import Means, Normal, Normals, Span, normals


class ZoneRow(NamedTuple):
    """A depth, volume or share is NaN without a result."""

    place: Place
    start: int
    end: int
    #: The interval as the user's calendar names it.
    period: str
    normal: Normal | None
    coverage: float
    mean_mm: float
    min_mm: float
    max_mm: float
    volume_m3: float
    clutter_share: float
    #: Its wettest cell is a lone echo.
    isolated: bool

    @property
    def percent(self) -> float | None:
        """Its mean as a percentage of its normal."""
        return 100 * self.mean_mm / self.normal.mm if self.normal and self.normal.mm else None


class Zonal(NamedTuple):
    table: Table
    #: The sum and its coverage, in the cells that the polygons touch.
    sums: Sums
    #: The intervals of its rows.
    spans: Sequence[Span]


class _Interval(NamedTuple):
    #: From the start of its first step to the end of its last.
    span: Span
    #: As the calendar has it. In RW that is ten minutes later.
    nominal: Span
    name: str
    sums: ZoneSums


def _whole_period(
    rain: Rain, places: Sequence[Place], min_coverage: float, monitor: Monitor
) -> tuple[Sums, list[_Interval]]:
    reducer, timeline = rain.reduce(lambda scope: SumWithClutter(scope, around(places)(scope.kind.grid)), monitor)
    warn_if_empty(timeline, min_coverage, monitor)
    totals = reducer.totals(timeline)
    span = (timeline.start, timeline.end)
    sums = Zones(places, timeline.kind, reducer.window, min_coverage).sums(totals, reducer.clutter)
    raster = totals_raster(totals, reducer.window, timeline, min_coverage)
    return Sums(timeline, raster), [_Interval(span, span, rain.zone.span(*span), sums)]


def _by_interval(
    rain: Rain, places: Sequence[Place], calendar: Calendar, min_coverage: float, monitor: Monitor
) -> tuple[Sums, list[_Interval]]:
    reducer, timeline = rain.reduce(
        lambda scope: AggregateWithClutter(scope, calendar, around(places)(scope.kind.grid)), monitor
    )
    zones = Zones(places, timeline.kind, reducer.window, min_coverage)
    intervals = []
    for slots in reducer.intervals(timeline):
        monitor.check()
        span = int(timeline.axis.start(slots[0])), int(timeline.axis.end(slots[-1]))
        nominal = calendar.around(span[1])
        sums = zones.sums(reducer.totals(slots), reducer.clutter(slots))
        intervals.append(_Interval(span, nominal, calendar.name(nominal), sums))
    totals = replace(reducer.total_of(reducer.intervals(timeline)), expected=timeline.count)
    return Sums(timeline, totals_raster(totals, reducer.window, timeline, min_coverage)), intervals


def _warn_of_doubts(places: Sequence[Place], found: Sequence[ZoneSums], monitor: Monitor) -> None:
    def warn(text: str, marks: list[np.ndarray]) -> None:
        if names := [place.id for place, marked in zip(places, np.any(marks, axis=0)) if marked]:
            monitor.warn(text.format(names=some(names)))

    warn(tr("Too little data for a result: {names}."), [np.isnan(sums.mean_mm) for sums in found])
    warn(
        tr("The data has gaps, so more rain may have fallen: {names}."),
        [~np.isnan(sums.mean_mm) & (sums.coverage < 1) for sums in found],
    )
    warn(tr("The wettest cell is a lone echo, probably no rain: {names}."), [sums.isolated for sums in found])
    warn(
        tr("Most of the rain is flagged as clutter, and may be none: {names}."),
        [sums.clutter_share > MOSTLY_CLUTTER for sums in found],
    )


def _rows(places: Sequence[Place], interval: _Interval, usual: Normals | None) -> Iterator[ZoneRow]:
    measures = zip(*(values.tolist() for values in interval.sums))
    each_normal: Iterable[Normal | None] = usual or repeat(None)
    for place, normal, own in zip(places, each_normal, measures):
        yield ZoneRow(place, *interval.span, interval.name, normal, *own)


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
    reading = monitor.part(0, 0.5 if reference else 1)
    if calendar:
        sums, intervals = _by_interval(rain, places, calendar, min_coverage, reading)
    else:
        sums, intervals = _whole_period(rain, places, min_coverage, reading)
    timeline = sums.timeline
    usual: Sequence[Normals | None] = [None] * len(intervals)
    if reference:
        asked = {each.nominal: timeline.kind.run_in(*each.span) for each in intervals}
        known = {
            each.nominal: Means(each.sums.mean_mm, asked[each.nominal])
            for each in intervals
            if timeline.start <= each.span[0] and each.span[1] <= timeline.end
        }
        usual = normals(rain, places, asked, known, calendar, reference, min_coverage, monitor.part(0.5, 1))
    _warn_of_doubts(places, [each.sums for each in intervals], monitor)
    rows = (row for each, own in zip(intervals, usual) for row in _rows(places, each, own))
    table = Table(table_columns(reference is not None), rows, timeline, len(intervals) * len(places))
    return Zonal(table, replace(sums, raster=masked(sums.raster, places)), [each.span for each in intervals])


def table_columns(with_normal: bool) -> tuple[Column, ...]:
    return (*columns.ZONAL, *columns.NORMAL) if with_normal else columns.ZONAL
