"""A place's own heavy-rain statistics: the depth for each duration and return period, from its annual maxima."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..analysis.climate import ALL_MONTHS, Season
from ..analysis.doubts import is_mostly_clutter
from ..analysis.durations import tables_for
from ..analysis.extremes import FARTHEST, FEWEST_YEARS, Sample, days_of, fitted_durations, is_usable
from ..analysis.pooling import RADIUS, Pools
from ..analysis.rating import design_depth
from ..analysis.verdicts import Finding
from ..base.errors import RadklimError
from ..base.i18n import duration, number, percent, some, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS, YEARS, Design, Kostra, designs_at, synthetic_note
from ..model.frames import GAUGE, Kind
from ..model.places import Place
from ..model.series import Series
from ..model.table import Table
from ..model.timeline import Timeline
from ..model.times import Period, Zone
from . import columns
from .gauges import Gauges
from .inputs import Rain
from .pooled_years import pool_remarks, pools_at


class Depth(NamedTuple):
    place: Place
    minutes: int
    return_period: float
    mm: float
    #: The range of 95 %, by a bootstrap.
    mm_low: float
    mm_high: float
    kostra_mm: float | None
    years: int
    extrapolated: bool
    note: str


@dataclass
class PlaceStatistics:
    place: Place
    used: list[int]
    left_out: list[int]
    depths: list[Depth] = field(default_factory=list)
    #: What a reader must know, as sentences.
    remarks: list[str] = field(default_factory=list)


@dataclass
class Statistics:
    timeline: Timeline
    zone: Zone
    places: list[PlaceStatistics]
    #: Says so if the design depths are made up.
    design_note: str

    @property
    def table(self) -> Table:
        depths = [depth for place in self.places for depth in place.depths]
        rows = [depth._replace(note=f"{depth.note} {self.design_note}".strip()) for depth in depths]
        return Table(columns.STATISTICS, rows, self.timeline)


def own_estimate(kind: Kind, is_area: bool = False) -> str:
    if kind.product == GAUGE:
        return tr("Your own estimate for this gauge, and no substitute for KOSTRA.")
    if is_area:
        return tr("Your own estimate for the mean over this area, and no substitute for KOSTRA.")
    return tr("Your own estimate for a square kilometre, and no substitute for KOSTRA.")


def extrapolation_text(years: int) -> str:
    text = tr("Return periods above {limit} years are extrapolated: the record has only {count} years.")
    return text.format(limit=FARTHEST * years, count=years)


def too_few_years(count: int, unusable: Sequence[int] = ()) -> RadklimError:
    if not unusable:
        return RadklimError(
            "Statistics need at least {least} usable years, and the input has only {count}.",
            least=FEWEST_YEARS,
            count=count,
        )
    return RadklimError(
        "Statistics need at least {least} usable years, and the input has only {count}. Too little data: {years}.",
        least=FEWEST_YEARS,
        count=count,
        years=some([*map(str, unusable)], 30),
    )


def check_length(period: Period, zone: Zone) -> None:
    """Refuse a period that is too short before anything is read."""
    if period.closed and zone.wall(period.end - 1).year - zone.wall(period.start).year + 1 < FEWEST_YEARS:
        raise RadklimError(
            "Statistics need at least {least} years, and the period is shorter. Widen it, or clear Start and End.",
            least=FEWEST_YEARS,
        )


def check_shown(durations: Sequence[int], kind: Kind) -> None:
    fitted_durations(kind.minutes)
    if kind.forecast:
        raise RadklimError("{product} is no observation and cannot be rated.", product=kind.title)
    if durations and min(durations) < kind.minutes:
        raise RadklimError("Steps of {step} say nothing of shorter durations.", step=duration(kind.minutes))


def _usable_years(series: Series, years: dict[int, dict[int, range]]) -> Iterator[tuple[int, Series]]:
    def part(first: int, stop: int) -> Series:
        return series.part(max(first - series.first, 0), max(stop - series.first, 0))

    for year, months in years.items():
        steps = {month: part(slots.start, slots.stop).coverage.sum() for month, slots in months.items()}
        whole = part(months[1].start, months[12].stop)
        if is_usable({month: days_of(count, series.axis.step) for month, count in steps.items()}, whole.counts.sum()):
            yield year, whole


def _maximum(place: Place, year: int, series: Series, minutes: int) -> Finding:
    found = Finding(place, minutes, 1, year, mm=0.0)
    if largest := series.largest(minutes // series.axis.step):
        found.take_window(series, *largest)
    return found


def _suspect_text(found: Finding, outlying: bool, zone: Zone) -> str:
    facts = {
        "year": found.year,
        "mm": number(found.mm or 0, 1),
        "duration": duration(found.minutes),
        "span": zone.span(found.start or 0, found.end or 0),
        "clutter": percent(found.clutter_share or 0),
    }
    if outlying:
        text = tr("Outlying maximum of {year}, kept in the fit: {mm} mm in {duration}, {span}; clutter: {clutter}.")
    else:
        text = tr("Doubtful maximum of {year}, kept in the fit: {mm} mm in {duration}, {span}; clutter: {clutter}.")
    ceiling = [tr("Holds a value at the format's ceiling: at least this much, or an artefact.")] * found.ceiling
    return " ".join([text.format(**facts), *ceiling])


def _suspects(maxima: list[list[Finding]], excess: np.ndarray, zone: Zone) -> Iterator[str]:
    """Name each year's farthest maximum that is outlying, mostly clutter or at the ceiling."""
    for findings, ratios in zip(maxima, excess.T.tolist()):
        doubtful = [
            (ratio, found)
            for ratio, found in zip(ratios, findings)
            if ratio > 1 or found.ceiling or is_mostly_clutter(found.clutter_share)
        ]
        if doubtful:
            ratio, found = max(doubtful, key=lambda pair: pair[0])
            yield _suspect_text(found, ratio > 1, zone)


def _of_place(
    place: Place,
    series: Series,
    calendar: dict[int, dict[int, range]],
    asked: Sequence[tuple[int, float]],
    designs: dict[int, Design],
    zone: Zone,
    pool: Pools | None,
    radius: float,
) -> PlaceStatistics:
    durations = fitted_durations(series.axis.step)
    usable = dict(_usable_years(series, calendar))
    found = PlaceStatistics(place, list(usable), [year for year in calendar if year not in usable])
    if len(usable) < FEWEST_YEARS:
        raise too_few_years(len(usable), found.left_out)
    maxima = [[_maximum(place, year, part, minutes) for minutes in durations] for year, part in usable.items()]
    sample = Sample(np.array([[each.mm for each in year] for year in maxima]).T[None], durations, series.axis.step)
    fit = sample.fit()
    if pool and radius >= 1:
        found.remarks += pool_remarks(pool, radius)
    pool = pool or Pools.alone(sample, fit)
    if found.left_out:
        found.remarks.append(
            tr("Years left out for too little data: {years}.", years=some([*map(str, found.left_out)], 100))
        )
    found.remarks += _suspects(maxima, sample.excess(fit)[0], zone)
    note = " ".join([own_estimate(series.kind, place.is_area), *found.remarks])
    for minutes, years in asked:
        mm, low, high = pool.depths(minutes, years)[:, 0].round(2).tolist()
        kostra = (
            round(design_depth(years, designs[minutes])[0], 2) if minutes in designs and years <= YEARS[-1] else None
        )
        far = years > FARTHEST * len(usable)
        found.depths.append(Depth(place, minutes, years, mm, low, high, kostra, len(usable), far, note))
    if any(depth.extrapolated for depth in found.depths):
        found.remarks.append(extrapolation_text(len(usable)))
    return found


def statistics(
    rain: Rain | Gauges,
    places: Sequence[Place],
    chosen: Sequence[int],
    return_periods: Sequence[float],
    kostra: Kostra | None,
    monitor: Monitor,
    radius: float = RADIUS,
) -> Statistics:
    """Estimate depths from each place's annual maxima, after DWA-A 531 (2025).

    Args:
        rain: The radar or the gauges, and the period.
        places: Points or polygons.
        chosen: The durations to show, in minutes; none for the standard's.
        return_periods: In years; none for KOSTRA's.
        kostra: Design depths to set beside the estimates, if any.
        monitor: Takes progress and messages, and can cancel.
        radius: In km. A point under the radar is pooled over the cells within it.

    Returns:
        The depths with their ranges. A place with too few years is left out.
    """
    check_length(rain.selection.period, rain.zone)
    found = rain.read_series(places, lambda kind: check_shown(chosen, kind), monitor.part(0, 0.3), with_clutter=True)
    pools: dict[Place, Pools] = {}
    if isinstance(rain, Rain) and (points := [place for place in found.places if not place.is_area]):
        pools = pools_at(rain, points, radius, monitor.part(0.3, 0.8))
    timeline = found.timeline
    shown = list(chosen) or fitted_durations(timeline.axis.step)
    tables = tables_for(kostra, [minutes for minutes in shown if minutes in DURATIONS], monitor)
    asked = [(minutes, years) for minutes in shown for years in return_periods or YEARS]
    calendar = Season(ALL_MONTHS, rain.zone).years(timeline)
    results = []
    refused = []
    for index, place in enumerate(found.places):
        monitor.check(0.8 + 0.2 * index / len(found.places))
        try:
            series, designs = found.whole(index), designs_at(place, tables)
            results.append(_of_place(place, series, calendar, asked, designs, rain.zone, pools.get(place), radius))
        except RadklimError as error:
            refused.append((place, error))
    if not results:
        raise refused[0][1]
    for place, reason in refused:
        monitor.warn(f"{place.id}: {reason}")
    for result in results:
        for remark in result.remarks:
            monitor.warn(f"{result.place.id}: {remark}")
    for text in dict.fromkeys(own_estimate(timeline.kind, result.place.is_area) for result in results):
        monitor.info(text)
    return Statistics(timeline, rain.zone, results, synthetic_note(tables))
