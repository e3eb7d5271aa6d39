"""The questions about points and catchments."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ..analysis.assessment import Assessment
from ..analysis.doubts import REPRESENTATIVE, Doubts, widened
from ..analysis.durations import fitting, standard_for, tables_for, usable_durations
from ..analysis.event_cells import AreaCells
from ..analysis.events import Event, Search, annual_maxima_of, find_events
from ..analysis.lattices import across_lattices
from ..analysis.place_means import CellWatch
from ..analysis.verdicts import (
    Context,
    Finding,
    Judgement,
    Outcome,
    Standard,
    judge,
    judge_without_data,
    lone_echo_text,
)
from ..analysis.wet_cells import MeansAndCells, WetCells
from ..base.i18n import duration, percent, some, tr
from ..base.progress import Monitor
from ..exports.csv_table import write_as_qgis
from ..formats.kostra import Kostra, designs_at, synthetic_note
from ..model.places import Place
from ..model.series import Series, SeriesSet
from ..model.table import Table
from ..model.timeline import Axis, Timeline
from ..model.times import Period
from ..reading.one_pass import Scope
from . import beyond, columns
from .gauges import Gauges
from .inputs import Rain
from .surroundings import Surroundings


class SeriesRow(NamedTuple):
    place: Place
    start: int
    end: int
    mm: float
    coverage: float


def series_at(
    rain: Rain | Gauges, places: Sequence[Place], step: int, min_coverage: float, monitor: Monitor
) -> SeriesSet:
    """Give each place's rain step by step.

    Args:
        rain: The radar or the gauges, and the period.
        places: Points or polygons.
        step: Minutes to a row; 0 keeps the steps of the input.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        The series of the places that the input reaches.
    """
    found = rain.read_series(places, lambda kind: Axis(kind.minutes, 0).multiple(step or kind.minutes), monitor)
    return replace(found, stride=step // found.timeline.axis.step or 1, min_coverage=min_coverage)


def series_table(found: SeriesSet, monitor: Monitor) -> Table:
    """Return the series with a row for each place and step."""

    def rows() -> Iterator[SeriesRow]:
        for index, place in enumerate(found.places):
            monitor.check(index / len(found.places))
            for part in found.parts(index):
                arrays = part.starts, part.ends, part.values(), part.coverage
                yield from map(SeriesRow, repeat(place), *(array.tolist() for array in arrays))

    count = len(found.places) * -(-found.timeline.count // found.stride)
    return Table(columns.SERIES, rows(), found.timeline, count, partial(write_as_qgis, found, monitor))


def watch_place(rain: Rain, place: Place, begun: Callable[[Series], object], monitor: Monitor) -> Series:
    """Return one place's series for a plot. For a point, `begun` gets it early and sees it fill in."""

    def make(scope: Scope) -> CellWatch:
        watch = CellWatch(scope, place)
        if watch.so_far:
            begun(watch.so_far)
        return watch

    def as_set(watch: CellWatch, timeline: Timeline) -> SeriesSet:
        def read(_: int, first: int, stop: int) -> Series:
            return watch.result(replace(timeline, first=first, status=np.zeros(stop - first, np.uint8)))

        return SeriesSet([place], timeline, read)

    if place.points is None or len(place.points) > 1:
        return rain.read_series([place], lambda _: None, monitor, with_clutter=True).whole(0)
    (watch, timeline), *others = passes = rain.on_each_lattice(make, monitor)
    return across_lattices([place], [as_set(*each) for each in passes]).whole(0) if others else watch.result(timeline)


def _warn_of_no_design(place: Place, monitor: Monitor) -> None:
    monitor.warn(tr("KOSTRA has no values for the place “{name}”.", name=place.id))


def _offer_whole_events(
    rain: Rain | Gauges, timeline: Timeline, doubted: list[tuple[Place, Doubts]], monitor: Monitor
) -> None:
    if cut := [place.id for place, doubts in doubted if doubts.cut_off]:
        whole = beyond.whole_period(rain, timeline, doubted, monitor.part(1, 1))
        text = tr("The period cuts an event at: {places}.", places=some(list(dict.fromkeys(cut)), 5))
        monitor.warn(f"{text} {beyond.offer(whole, rain.zone)}" if whole else text)


class PlaceRow(NamedTuple):
    place: Place
    found: Finding
    #: Only where there is a governing duration.
    governing: Finding | None
    outcome: Outcome
    local_time: str | None


def assess(
    rain: Rain | Gauges,
    places: Sequence[Place],
    kostra: Kostra,
    asked: Standard,
    monitor: Monitor,
) -> tuple[Table, Table]:
    """Rate each place's largest sums against KOSTRA, by the rules in docs/verdicts.md.

    Args:
        rain: The radar or the gauges, and the period.
        places: Points or polygons.
        kostra: The design depths.
        asked: The design storm, and any chosen durations.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A table of a `Finding` for each place and duration, and one with each place's governing finding.
    """
    period, chosen = rain.selection.period, asked.durations
    check = partial(usable_durations, period=period, chosen=chosen)
    make = partial(Assessment, places=places, chosen=chosen)
    around = Surroundings(rain, places, check, make, monitor.part(0, 0.8))
    found, timeline = around.series, around.series.timeline
    durations = fitting(usable_durations(timeline.kind, period, chosen), timeline, bool(chosen))
    standard = standard_for(kostra, durations, timeline.axis.step, asked, monitor)
    if timeline.axis.step >= 60:
        monitor.info(tr("Steps of {step} hide shorter bursts.", step=duration(timeline.axis.step)))
    judged: dict[Place, Judgement] = {}
    for index, place in enumerate(found.places):
        monitor.check(0.8 + 0.2 * index / len(places))
        judged[place] = judge(place, found.whole(index), standard, around.of(place))
        if place.is_area and judged[place].total is not None:
            around.reducers[0].add_wettest_cells(index, timeline, judged[place])
        if judged[place].total is None:
            monitor.warn(f"{place.id}: {tr('No data.')}")
        elif standard.tables and not judged[place].rated:
            _warn_of_no_design(place, monitor)
    _offer_whole_events(rain, timeline, [(place, each.doubts) for place, each in judged.items()], monitor)
    if lone := [place.id for place, each in judged.items() if each.summary.isolated]:
        monitor.warn(f"{some(lone)}: {lone_echo_text()}")
    if not any(each.sri for each in judged.values()) and (
        text := beyond.heavy_rain_nearby(rain, timeline, found.places, kostra, monitor.part(1, 1))
    ):
        monitor.warn(text)

    def row(place: Place) -> PlaceRow:
        each = judged.get(place) or judge_without_data(place, standard, timeline.axis.step)
        found = each.summary
        span = rain.zone.span(found.start, found.end) if found.start is not None and found.end is not None else None
        return PlaceRow(place, found, each.governing, each.outcome, span)

    findings = (found for each in judged.values() for found in each.findings)
    return Table(columns.ASSESSMENT, findings, timeline), Table(columns.PLACES, map(row, places), timeline)


def judge_plotted(
    rain: Rain, place: Place, series: Series, rows: tuple[int, int], kostra: Kostra, monitor: Monitor
) -> tuple[Judgement, tuple[int, int]]:
    """Judge these rows of a series, with the rest of any event that they cut. Return the period judged too."""
    rows = widened(series, *rows)
    span = series.span(*rows)
    durations = usable_durations(series.kind, Period(*span), [])

    def neighbours(start: int, end: int) -> list[float | None]:
        within = replace(rain, selection=replace(rain.selection, period=Period(start, end)))
        passes = [] if place.is_area else within.on_each_lattice(partial(WetCells, places=[place]), monitor.quiet())
        return list(np.sum([cells.around_point(place, start, end) for cells, _ in passes], axis=0)) if passes else []

    standard = Standard(durations, kostra.load(durations, monitor))
    return judge(place, series.part(*rows), standard, Context(neighbours)), span


def events(
    rain: Rain | Gauges, places: Sequence[Place], search: Search, kostra: Kostra | None, monitor: Monitor
) -> Table:
    """Find and rank each place's independent events.

    Args:
        rain: The radar or the gauges, and the period.
        places: Points or polygons.
        search: The dry time between events, the thresholds and the ranking.
        kostra: The design depths; None leaves the events unrated.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A table of the `Event`s that reach the thresholds.
    """
    period = rain.selection.period
    check = partial(usable_durations, period=period, chosen=[])
    make = partial(MeansAndCells, places=places, with_areas=True)
    around = Surroundings(rain, places, check, make, monitor)
    found = around.series
    tables = tables_for(kostra, usable_durations(found.timeline.kind, period, []), monitor)
    found.timeline.warnings += filter(None, [synthetic_note(tables)])

    def rows() -> Iterator[Event]:
        doubted = []
        for index, place in enumerate(found.places):
            monitor.check()
            designs = designs_at(place, tables)
            if tables and not designs:
                _warn_of_no_design(place, monitor)
            kept = around.reducers[0].cells if place.is_area else None
            cells = AreaCells(place, kept, found.timeline, tables, monitor) if kept else None
            for event in find_events(place, found.whole(index), search, designs, around.of(place), cells):
                if event.doubts.cut_off:
                    doubted.append((place, event.doubts))
                yield event
        _offer_whole_events(rain, found.timeline, doubted, monitor)

    return Table(columns.EVENTS, rows(), found.timeline)


def annual_maxima(rain: Rain | Gauges, places: Sequence[Place], chosen: Sequence[int], monitor: Monitor) -> Table:
    """Find the largest sliding sums of each calendar year.

    Args:
        rain: The radar or the gauges, and the period.
        places: Points or polygons.
        chosen: Durations in minutes; none for all that fit.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A table of a `Finding` for each place, year and duration.
    """
    period = rain.selection.period
    found = rain.read_series(places, lambda kind: usable_durations(kind, period, chosen), monitor)
    durations = fitting(usable_durations(found.timeline.kind, period, chosen), found.timeline, bool(chosen))

    def rows() -> Iterator[Finding]:
        short_years = set()
        for index, place in enumerate(found.places):
            for row in annual_maxima_of(place, found.whole(index), durations, rain.zone):
                monitor.check()
                if row.coverage < REPRESENTATIVE:
                    short_years.add(str(row.year))
                yield row
        if short_years:
            text = tr("These years have less than {share} of their data, so their maxima may be far off: {years}.")
            monitor.warn(text.format(share=percent(REPRESENTATIVE), years=some(sorted(short_years))))

    return Table(columns.ANNUAL_MAXIMA, rows(), found.timeline)
