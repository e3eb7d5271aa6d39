"""Radar against gauges, over the intervals that both have whole. Neither is adjusted to the other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import duration, some, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS
from ..model.frames import Kind
from ..model.gauges import Gauge, GaugePosition
from ..model.places import Place
from ..model.series import Series
from ..model.table import Table
from ..model.timeline import Axis
from ..model.times import Period
from . import columns
from .gauges import Gauges
from .inputs import Rain


class Pair(NamedTuple):
    place: Place
    start: int
    end: int
    radar_mm: float
    gauge_mm: float


class BothMaxima(NamedTuple):
    place: Place
    minutes: int
    radar_mm: float
    gauge_mm: float
    radar_end: int | None
    gauge_end: int | None


@dataclass
class Pairing:
    """The intervals of the coarser of the two, and the mm of both; NaN in both where either is not whole."""

    place: Place
    intervals: Series
    radar: np.ndarray
    gauge: np.ndarray

    @classmethod
    def of(cls, place: Place, gauge: Gauge, radar: Sequence[tuple[Period, Series]]) -> Pairing:
        """`radar` has a series for each period in which the gauge stood in one spot."""
        cell = radar[0][1]
        own = gauge.during(*cell.span(0, len(cell)))
        coarse = own if gauge.step >= cell.axis.step else cell
        starts, ends = coarse.starts, coarse.ends
        measured, seen = own.totals(starts, ends), np.full(len(coarse), np.nan)
        for period, series in radar:
            seen = np.where((ends > period.start) & (ends <= period.end), series.totals(starts, ends), seen)
        lacking = np.isnan(seen + measured)
        return cls(place, coarse, np.where(lacking, np.nan, seen), np.where(lacking, np.nan, measured))

    @property
    def steps(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.radar)))

    @property
    def radar_mm(self) -> float | None:
        return float(np.nansum(self.radar)) if self.steps else None

    @property
    def gauge_mm(self) -> float | None:
        return float(np.nansum(self.gauge)) if self.steps else None

    @property
    def ratio(self) -> float | None:
        return (self.radar_mm or 0) / self.gauge_mm if self.gauge_mm else None

    @property
    def correlation(self) -> float | None:
        radar, gauge = self.radar[~np.isnan(self.radar)], self.gauge[~np.isnan(self.gauge)]
        return float(np.corrcoef(radar, gauge)[0, 1]) if len(radar) > 2 and np.ptp(radar) and np.ptp(gauge) else None

    def pairs(self) -> Iterator[Pair]:
        arrays = self.intervals.starts, self.intervals.ends, self.radar, self.gauge
        for values in zip(*(array[~np.isnan(self.radar)].tolist() for array in arrays)):
            yield Pair(self.place, *values)

    def maxima(self, durations: Sequence[int]) -> Iterator[BothMaxima]:
        """Yield the largest sliding sums for those durations that the intervals can make up."""
        unit, step = self.intervals.kind.measure(1.0), self.intervals.axis.step
        both = [
            replace(self.intervals, counts=np.nan_to_num(mm) / unit, coverage=1.0 - np.isnan(mm))
            for mm in (self.radar, self.gauge)
        ]
        for minutes in (minutes for minutes in durations if minutes % step == 0 and self.steps):
            if found := [largest for series in both if (largest := series.largest(minutes // step))]:
                ends = [self.intervals.span(0, stop)[1] if mm else None for stop, mm in found]
                yield BothMaxima(self.place, minutes, found[0][1], found[1][1], *ends)


def not_independent() -> str:
    return tr("DWD's own gauges went into RW and YW, so they are no independent check of the radar.")


def compare(rain: Rain, gauges: Gauges, chosen: Sequence[int], monitor: Monitor) -> tuple[Table, Table, Table]:
    """Set each gauge beside the radar cell in which it stood.

    Args:
        rain: The input and its period.
        gauges: Those without a position are left out.
        chosen: Durations in minutes; none for all that fit.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A table with a row for each gauge, one of the pairs, and one of both maxima for each duration.
    """
    spots: dict[Place, tuple[Place, Period]] = {}
    for place in (place for place in gauges.placed(monitor) if place.has_position):
        gauge = gauges.records[place]
        listed = Period(int(gauge.ends[0]) - 1, int(gauge.ends[-1]))
        for stand in [stand for stand in gauge.stands if stand.period.meets(listed)] or [
            GaugePosition(Period(), *place.first_point)
        ]:
            spots[Place.at(stand.longitude, stand.latitude, place.id)] = place, stand.period

    def check(kind: Kind) -> None:
        for minutes in chosen:
            Axis(kind.minutes, 0).multiple(minutes)

    found = rain.read_series(list(spots), check, monitor)
    numbers: dict[Place, list[tuple[Period, int]]] = {}
    for index, spot in enumerate(found.places):
        numbers.setdefault(spots[spot][0], []).append((spots[spot][1], index))
    if any(gauge.by_dwd for gauge in gauges.records.values()):
        monitor.warn(not_independent())

    def pairings() -> Iterator[Pairing]:
        for place, own in numbers.items():
            monitor.check()
            pairing = Pairing.of(place, gauges.records[place], [(period, found.whole(index)) for period, index in own])
            if len(own) > 1 and len(ends := pairing.intervals.ends[~np.isnan(pairing.radar)]):
                pairing.place = next(found.places[index] for period, index in own if period.holds(ends[-1]))
            yield pairing

    def totals() -> Iterator[Pairing]:
        unpaired, unfit = [], set()
        for pairing in pairings():
            unpaired += [pairing.place.id] * (not pairing.steps)
            unfit |= {minutes for minutes in chosen if minutes % pairing.intervals.axis.step}
            yield pairing
        if unpaired:
            monitor.warn(tr("These gauges share no whole interval with the radar: {names}.", names=some(unpaired)))
        if unfit:
            text = tr("These durations are no multiple of every gauge's step: {durations}.")
            monitor.warn(text.format(durations=some([duration(minutes) for minutes in sorted(unfit)])))

    return (
        Table(columns.COMPARISON, totals(), found.timeline),
        Table(columns.PAIRS, (pair for pairing in pairings() for pair in pairing.pairs()), found.timeline),
        Table(
            columns.BOTH_MAXIMA,
            (row for pairing in pairings() for row in pairing.maxima(chosen or DURATIONS)),
            found.timeline,
        ),
    )
