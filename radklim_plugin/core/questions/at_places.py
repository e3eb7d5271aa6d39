"""The questions about points and catchments. Each takes the `Rain`, the places and a monitor."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

from ..analysis.assessment import REPRESENTATIVE, Assessment, Finding, fitting, tables_for, usable_durations
from ..analysis.events import Event, Search, annual_maxima_of, find_events
from ..analysis.place_means import CellWatch, PlaceMeans
from ..base.i18n import percent, some, tr
from ..base.progress import Monitor
from ..formats.kostra import Kostra, designs_at
from ..model.places import Place, left_out
from ..model.series import Series, SeriesSet
from ..model.table import Table
from ..reading.one_pass import Scope
from . import columns
from .inputs import Rain


class SeriesRow(NamedTuple):
    place: Place
    start: int
    end: int
    mm: float
    coverage: float


def warn_of_places_outside(asked: Sequence[Place], kept: Sequence[Place], monitor: Monitor) -> None:
    inside = set(kept)
    for place in asked:
        if place not in inside:
            monitor.warn(left_out(place.id, tr("it lies outside the area of the input")))


def _read_series(rain: Rain, places: Sequence[Place], check: Callable[[Scope], object], monitor: Monitor) -> SeriesSet:
    """`check` refuses a question that does not suit the input, before the rest of the input is read."""

    def make(scope: Scope) -> PlaceMeans:
        check(scope)
        return PlaceMeans(scope, places)

    reducer, timeline = rain.reduce(make, monitor)
    warn_of_places_outside(places, reducer.places, monitor)
    return reducer.result(timeline)


def series_at(rain: Rain, places: Sequence[Place], step: int, min_coverage: float, monitor: Monitor) -> SeriesSet:
    """Return each place's rain in steps of so many minutes; 0 keeps those of the input."""
    found = _read_series(rain, places, lambda scope: scope.axis.multiple(step or scope.axis.step), monitor)
    return replace(found, stride=step // found.timeline.axis.step or 1, min_coverage=min_coverage)


def series_table(found: SeriesSet, monitor: Monitor) -> Table:
    """Return the series with a row for each place and step."""

    def rows() -> Iterator[SeriesRow]:
        for index, place in enumerate(found.places):
            monitor.check(index / len(found.places))
            for part in found.parts(index):
                arrays = part.starts, part.ends, part.values(), part.coverage
                yield from map(SeriesRow, repeat(place), *(array.tolist() for array in arrays))

    return Table(columns.SERIES, rows(), found.timeline, len(found.places) * -(-found.timeline.count // found.stride))


def watch_place(rain: Rain, place: Place, begun: Callable[[Series], object], monitor: Monitor) -> Series:
    """Return one place's series for a plot. For a point, `begun` gets it early and sees it fill in."""
    if place.points is None or len(place.points) > 1:
        return series_at(rain, [place], 0, 0, monitor).whole(0)

    def make(scope: Scope) -> CellWatch:
        watch = CellWatch(scope, place)
        if watch.so_far:
            begun(watch.so_far)
        return watch

    watch, timeline = rain.reduce(make, monitor)
    return watch.result(timeline)


def _warn_of_no_design(place: Place, monitor: Monitor) -> None:
    monitor.warn(tr("KOSTRA has no values for the place “{name}”.", name=place.id))


def assess(rain: Rain, places: Sequence[Place], kostra: Kostra, chosen: Sequence[int], monitor: Monitor) -> Table:
    """Return a `Finding` for each place and each chosen duration, or each of KOSTRA's that fits."""
    reducer, timeline = rain.reduce(lambda scope: Assessment(scope, places, chosen), monitor)
    warn_of_places_outside(places, reducer.means.places, monitor)
    tables = tables_for(kostra, reducer.durations(timeline), monitor)

    def rows() -> Iterator[Finding]:
        for index, place in enumerate(reducer.means.places):
            monitor.check()
            findings = reducer.findings(index, timeline, tables)
            if findings[0].mm is None:
                monitor.warn(f"{place.id}: {tr('No radar data.')}")
            elif tables and not any(found.design for found in findings):
                _warn_of_no_design(place, monitor)
            yield from findings

    return Table(columns.ASSESSMENT, rows(), timeline)


def events(rain: Rain, places: Sequence[Place], search: Search, kostra: Kostra | None, monitor: Monitor) -> Table:
    """Return each place's independent events that reach the search's thresholds, as ranked `Event`s."""
    period = rain.selection.period
    found = _read_series(rain, places, lambda scope: usable_durations(scope.kind, period, []), monitor)
    tables = tables_for(kostra, usable_durations(found.timeline.kind, period, []), monitor)

    def rows() -> Iterator[Event]:
        for index, place in enumerate(found.places):
            monitor.check()
            designs = designs_at(place, tables)
            if tables and not designs:
                _warn_of_no_design(place, monitor)
            yield from find_events(place, found.whole(index), search, designs)

    return Table(columns.EVENTS, rows(), found.timeline)


def annual_maxima(rain: Rain, places: Sequence[Place], chosen: Sequence[int], monitor: Monitor) -> Table:
    """Return a `Finding` for each place, calendar year and duration."""
    period = rain.selection.period
    found = _read_series(rain, places, lambda scope: usable_durations(scope.kind, period, chosen), monitor)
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
