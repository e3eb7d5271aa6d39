"""What polygons get on average in the same part of the year, over some years of reference."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..analysis.sums import Aggregate, Calendar, Cuts
from ..base.errors import NothingFoundError, RadklimError
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import times
from ..model.frames import OPERATIONAL, Kind
from ..model.places import Place, around
from ..model.timeline import Timeline, stretches
from ..model.times import Period, Zone
from .inputs import Rain

Span = tuple[int, int]
_LONGEST = 366 * times.DAY + 60


class Normal(NamedTuple):
    mm: float | None = None
    years: tuple[int, ...] = ()
    #: Says so if the normal is of another run than the rain that it is compared with.
    note: str = ""

    @property
    def year_count(self) -> int:
        return len(self.years)

    @property
    def names(self) -> str:
        """The years, such as 2001-2004, 2006."""
        first = min(self.years, default=0)
        runs = stretches(np.isin(np.arange(first, max(self.years, default=0) + 1), self.years))
        return ", ".join("-".join(dict.fromkeys([str(first + low), str(first + high - 1)])) for low, high in runs)


def parse_years(text: str) -> range:
    found = re.fullmatch(r"((?:19|20)\d\d)(?:\s*(?:[-–—/]|bis|to)\s*((?:19|20)\d\d))?", text.strip())
    if not found or not (years := range(int(found[1]), int(found[2] or found[1]) + 1)):
        raise RadklimError("“{text}” names no years of reference. Write such as 2001-2020.", text=text[:40])
    return years


def _in_year(span: Span, year: int, zone: Zone, calendar: Calendar | None) -> Span | None:
    """Return the same part of another year. A span belongs to the year in which its middle lies."""
    shift = year - zone.wall(sum(span) // 2).year

    def moved(time: int) -> int:
        early = -time % 60  # in RW a day begins at 23:50
        wall = zone.wall(time + early)
        day = times.minutes(wall.year + shift, wall.month, 1) + (wall.day - 1) * times.DAY  # 29 February may be 1 March
        return zone.first_at(day + 60 * wall.hour) - early

    start, end = map(moved, span)
    if start >= end:
        return None
    return calendar.around(start + 1) if calendar else (start, end)


class _Means:
    """The polygons' means over any stretch between the cuts of a finished pass."""

    def __init__(self, reducer: Aggregate, timeline: Timeline, cuts: Cuts, places: Sequence[Place]) -> None:
        self._reducer, self._timeline, self._cuts, self._count = reducer, timeline, cuts, len(places)
        window, parts = reducer.window, []
        for number, place in enumerate(places):
            footprint = place.footprint(timeline.kind.grid)
            inside = footprint.within(window)
            cells = (footprint.rows[inside] - window.row) * window.columns + footprint.columns[inside] - window.column
            parts.append((cells, footprint.shares[inside], np.full(len(cells), number)))
        self._cells, self._shares, self._owners = map(np.concatenate, zip(*parts))

    def _by_place(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self._owners, self._shares * values, self._count)

    def of(self, span: Span, min_coverage: float) -> np.ndarray:
        """Return each polygon's mm as `zonal` would, and NaN where it has too little data."""
        axis, pieces = self._timeline.axis, self._cuts.between(span[0] + 1, span[1])
        totals = self._reducer.total_of([range(axis.after(start), axis.after(end)) for start, end in pieces])
        enough, coverage, counts = (
            part.take(self._cells) for part in (totals.enough(min_coverage), totals.coverage(), totals.counts)
        )
        known = self._by_place(enough)
        mm = self._timeline.kind.measure(self._by_place(counts * enough)) / np.maximum(known, 1e-12)
        return np.where((known > 0) & (self._by_place(coverage) * 100 >= min_coverage - 1e-7), mm, np.nan)


def _note(kind: Kind, span: Span, reference: Kind, others: Sequence[Span]) -> str:
    runs = {run for other in others for run in reference.run_in(*other).split("+")} | set(kind.run_in(*span).split("+"))
    return tr("RADOLAN is compared with RADKLIM, whose method differs.") * (OPERATIONAL in runs and len(runs) > 1)


def normals(
    rain: Rain,
    places: Sequence[Place],
    kind: Kind,
    spans: Sequence[Span],
    calendar: Calendar | None,
    years: range,
    min_coverage: float,
    monitor: Monitor,
) -> list[list[Normal]]:
    """Return for each span and each place its normal. The spans are intervals of the calendar, if there is one."""
    if any(end - start > _LONGEST for start, end in spans):
        raise RadklimError("A normal is that of a part of the year. Choose an interval, or a period of at most a year.")
    alike = [
        tuple((year, other) for year in years if (other := _in_year(span, year, rain.zone, calendar))) for span in spans
    ]
    if not (edges := sorted({time for own in alike for _, other in own for time in other})):
        return [[Normal()] * len(places)] * len(spans)
    cuts = Cuts("day", rain.zone, cuts=tuple(edges))
    earlier = replace(rain, selection=replace(rain.selection, period=Period(edges[0], edges[-1])))
    try:
        reducer, timeline = earlier.reduce(
            lambda scope: Aggregate(scope, cuts, around(places)(scope.kind.grid)), monitor.part(0, 0.9).quiet()
        )
    except NothingFoundError:
        raise RadklimError("The input has no data in the years of reference.") from None
    with closing(reducer):
        means, found = _Means(reducer, timeline, cuts, places), {}
        for own in dict.fromkeys(alike):
            monitor.check()
            depths = np.reshape([means.of(other, min_coverage) for _, other in own], (len(own), len(places)))
            numbers = np.array([year for year, _ in own], int)
            found[own] = [
                Normal(float(mm[known].mean()), tuple(numbers[known].tolist())) if known.any() else Normal()
                for mm, known in zip(depths.T, ~np.isnan(depths.T))
            ]
    notes = [_note(kind, span, timeline.kind, [other for _, other in own]) for span, own in zip(spans, alike)]
    for note in set(filter(None, notes)):
        monitor.warn(note)
    return [[normal._replace(note=note) for normal in found[own]] for own, note in zip(alike, notes)]
