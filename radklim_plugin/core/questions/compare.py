"""Radar against gauges, over the intervals that both have whole. Neither is adjusted to the other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..analysis.gauge_checks import Suspicion, contradict, correlation, suspicion_of
from ..base.i18n import duration, number, some, tr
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
    """Each one's own largest sum, and those over the intervals that both have."""

    place: Place
    minutes: int
    radar_mm: float
    gauge_mm: float
    radar_end: int | None
    gauge_end: int | None
    shared_radar_mm: float
    shared_gauge_mm: float


@dataclass
class Pairing:
    """The intervals of the coarser of the two, and the mm of each; NaN where it is not whole."""

    place: Place
    record: Gauge
    #: A series for each period in which the gauge stood in one spot.
    cells: Sequence[tuple[Period, Series]]
    intervals: Series
    own_radar: np.ndarray
    own_gauge: np.ndarray

    @classmethod
    def of(cls, place: Place, gauge: Gauge, radar: Sequence[tuple[Period, Series]]) -> Pairing:
        cell = radar[0][1]
        own = gauge.during(*cell.span(0, len(cell)))
        coarse = own if gauge.step >= cell.axis.step else cell
        starts, ends = coarse.starts, coarse.ends
        seen = np.full(len(coarse), np.nan)
        for period, series in radar:
            seen = np.where((ends > period.start) & (ends <= period.end), series.totals(starts, ends), seen)
        return cls(place, gauge, radar, coarse, seen, own.totals(starts, ends))

    @cached_property
    def radar(self) -> np.ndarray:
        """NaN also where the gauge is not whole."""
        return np.where(np.isnan(self.own_gauge), np.nan, self.own_radar)

    @cached_property
    def gauge(self) -> np.ndarray:
        """NaN also where the radar is not whole."""
        return np.where(np.isnan(self.own_radar), np.nan, self.own_gauge)

    def _shared(self, shift: int = 0) -> tuple[np.ndarray, np.ndarray]:
        moved = replace(self.record, ends=self.record.ends + shift)
        pairing = Pairing.of(self.place, moved, self.cells) if shift else self
        both = ~np.isnan(pairing.radar)
        return pairing.radar[both], pairing.gauge[both]

    @cached_property
    def suspicion(self) -> Suspicion:
        """The clock and the unit of DWD's files are known."""
        return Suspicion() if self.record.by_dwd else suspicion_of(self._shared, self.intervals.axis.step)

    def remarks(self) -> list[str]:
        """Return what must be said before any of its numbers."""
        lag, factor = self.suspicion
        name = self.record.id
        found = []
        if lag:
            earlier = tr("The gauge “{name}” fits the radar only if its times are moved {shift} earlier.")
            later = tr("The gauge “{name}” fits the radar only if its times are moved {shift} later.")
            text = (later if lag > 0 else earlier).format(name=name, shift=duration(abs(lag)))
            found.append(f"{text} {tr('Check its time zone.')}")
        if factor:
            text = tr("The gauge “{name}” has {factor} times the radar's rain. Check its unit and its place.")
            found.append(text.format(name=name, factor=number(factor, 1 if factor > 1 else 2)))
        radar, gauge = self.radar_mm or 0, self.gauge_mm or 0
        if not found and contradict(radar, gauge):
            text = tr("The gauge “{name}” contradicts the radar: it has {gauge} mm where the radar has {radar} mm.")
            found.append(text.format(name=name, gauge=number(gauge, 1), radar=number(radar, 1)))
        return found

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
        return correlation(*self._shared())

    def pairs(self) -> Iterator[Pair]:
        arrays = self.intervals.starts, self.intervals.ends, self.radar, self.gauge
        for values in zip(*(array[~np.isnan(self.radar)].tolist() for array in arrays)):
            yield Pair(self.place, *values)

    def maxima(self, durations: Sequence[int]) -> Iterator[BothMaxima]:
        """Yield the largest sliding sums for those durations that the intervals can make up."""
        unit = self.intervals.kind.measure(1.0)
        step = self.intervals.axis.step
        versions = [
            replace(self.intervals, counts=np.nan_to_num(mm) / unit, coverage=1.0 - np.isnan(mm))
            for mm in (self.own_radar, self.own_gauge, self.radar, self.gauge)
        ]
        for minutes in (minutes for minutes in durations if minutes % step == 0 and self.steps):
            if found := [largest for series in versions if (largest := series.largest(minutes // step))]:
                radar_end, gauge_end = (self.intervals.span(0, stop)[1] if mm else None for stop, mm in found[:2])
                radar, gauge, shared_radar, shared_gauge = (mm for _, mm in found)
                yield BothMaxima(self.place, minutes, radar, gauge, radar_end, gauge_end, shared_radar, shared_gauge)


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
        stands = [stand for stand in gauge.stands if stand.period.meets(gauge.span)]
        for stand in stands or [GaugePosition(Period(), *place.first_point)]:
            spots[Place.at(stand.longitude, stand.latitude, place.id)] = place, stand.period

    def check(kind: Kind) -> None:
        for minutes in chosen:
            Axis(kind.minutes, 0).multiple(minutes)

    found = rain.read_series(list(spots), check, monitor)
    numbers: dict[Place, list[tuple[Period, int]]] = {}
    for index, spot in enumerate(found.places):
        place, period = spots[spot]
        numbers.setdefault(place, []).append((period, index))
    if any(gauge.by_dwd for gauge in gauges.records.values()):
        monitor.warn(not_independent())

    def pairings() -> Iterator[Pairing]:
        for place, own in numbers.items():
            monitor.check()
            pairing = Pairing.of(place, gauges.records[place], [(period, found.whole(index)) for period, index in own])
            if len(own) > 1 and pairing.steps:  # a gauge that moved is shown where it stood for its last pair
                last_end = pairing.intervals.ends[~np.isnan(pairing.radar)][-1]
                pairing.place = next(found.places[index] for period, index in own if period.holds(last_end))
            yield pairing

    def totals() -> Iterator[Pairing]:
        unpaired = []
        unfit = set()
        for pairing in pairings():
            for remark in pairing.remarks():
                monitor.warn(remark)
            if not pairing.steps:
                unpaired.append(pairing.place.id)
            unfit |= {minutes for minutes in chosen if minutes % pairing.intervals.axis.step}
            yield pairing
        if unpaired:
            monitor.warn(tr("These gauges share no whole interval with the radar: {names}.", names=some(unpaired)))
        if unfit:
            text = tr("These durations are no multiple of every gauge's step: {durations}.")
            monitor.warn(text.format(durations=some([duration(minutes) for minutes in sorted(unfit)])))

    pairs = (pair for pairing in pairings() for pair in pairing.pairs())
    maxima = (row for pairing in pairings() for row in pairing.maxima(chosen or DURATIONS))
    return (
        Table(columns.COMPARISON, totals(), found.timeline),
        Table(columns.PAIRS, pairs, found.timeline),
        Table(columns.BOTH_MAXIMA, maxima, found.timeline),
    )
