"""What polygons get on average in the same part of the year, over some years of reference."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache, lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..analysis.sums import Aggregate, Calendar, Cuts
from ..analysis.zone_sums import Zones
from ..base.errors import NothingFoundError, RadklimError
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import times
from ..model.frames import OPERATIONAL
from ..model.places import Place, around
from ..model.timeline import stretches
from ..model.times import Period, Zone
from .inputs import Rain

Span = tuple[int, int]
_LONGEST = 366 * times.DAY + 60


class Normal(NamedTuple):
    mm: float | None
    year_count: int
    #: The years, such as 2001-2004, 2006.
    names: str
    #: Says so if the normal is of another run than the rain that it is compared with.
    note: str


#: One for each polygon.
Normals = Sequence[Normal]


class Means(NamedTuple):
    """Each polygon's mm in a span, NaN where it has too little data, and the run that they are of."""

    mm: np.ndarray
    run: str


@lru_cache(256)
def _names(years: tuple[int, ...]) -> str:
    first = min(years, default=0)
    runs = stretches(np.isin(np.arange(first, max(years, default=0) + 1), years))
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


def _read(
    rain: Rain, places: Sequence[Place], spans: Collection[Span], min_coverage: float, monitor: Monitor
) -> dict[Span, Means]:
    """Return the means of these spans, which may overlap; none if the input has no step among them."""
    edges = sorted({time for span in spans for time in span})
    cuts = Cuts("day", rain.zone, cuts=tuple(edges))
    earlier = replace(rain, selection=replace(rain.selection, period=Period(edges[0], edges[-1])))
    try:
        reducer, timeline = earlier.reduce(
            lambda scope: Aggregate(scope, cuts, around(places)(scope.kind.grid)), monitor.quiet()
        )
    except NothingFoundError:
        return {}
    with closing(reducer):
        zones = Zones(places, timeline.kind, reducer.window, min_coverage)
        axis = timeline.axis
        found = {}
        for span in spans:
            monitor.check()
            pieces = [range(axis.after(start), axis.after(end)) for start, end in cuts.between(span[0] + 1, span[1])]
            found[span] = Means(zones.means(reducer.total_of(pieces)), timeline.kind.run_in(*span))
        return found


def _note(run: str, others: Iterable[Means]) -> str:
    runs = {part for other in others if not np.isnan(other.mm).all() for part in other.run.split("+")}
    runs.update(run.split("+"))
    mixed = OPERATIONAL in runs and len(runs) > 1
    return tr("RADOLAN is compared with RADKLIM, whose method differs.") if mixed else ""


def _averaged(by_year: dict[int, Means], count: int, note: str) -> Normals:
    depths = np.reshape([means.mm for means in by_year.values()], (len(by_year), count))
    counted = ~np.isnan(depths)
    totals = np.nansum(depths, axis=0).tolist()
    years = [tuple(compress(by_year, marks)) for marks in counted.T.tolist()]
    return [Normal(mm / len(own) if own else None, len(own), _names(own), note) for mm, own in zip(totals, years)]


def normals(
    rain: Rain,
    places: Sequence[Place],
    asked: dict[Span, str],
    known: dict[Span, Means],
    calendar: Calendar | None,
    years: range,
    min_coverage: float,
    monitor: Monitor,
) -> list[Normals]:
    """Find what the polygons get on average in the same part of other years.

    Args:
        rain: The input, whose period does not count here.
        places: Polygons.
        asked: Spans, each with the run of its rain. They are intervals of the calendar, if there is one.
        known: What has been read already, and is not read again.
        calendar: That of the spans.
        years: The years of reference.
        min_coverage: In percent. A year with less data than that does not count.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        The normals of each span.
    """
    if any(end - start > _LONGEST for start, end in asked):
        raise RadklimError("A normal is that of a part of the year. Choose an interval, or a period of at most a year.")
    alike = {
        span: tuple((year, other) for year in years if (other := _in_year(span, year, rain.zone, calendar)))
        for span in asked
    }
    needed = {other for own in alike.values() for _, other in own}
    if lacking := needed - known.keys():
        known = {**known, **_read(rain, places, lacking, min_coverage, monitor)}
    if needed and not needed & known.keys():
        raise RadklimError("The input has no data in the years of reference.")

    @cache  # every January has the same normal
    def of(others: tuple[tuple[int, Span], ...], run: str) -> Normals:
        monitor.check()
        by_year = {year: known[other] for year, other in others if other in known}
        return _averaged(by_year, len(places), _note(run, by_year.values()))

    found = [of(alike[span], run) for span, run in asked.items()]
    for note in {own[0].note for own in found} - {""}:
        monitor.warn(note)
    return found
