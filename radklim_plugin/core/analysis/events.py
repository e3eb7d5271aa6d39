"""Independent rain events and annual maxima in a long series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..formats.kostra import Design
from ..model.places import Place
from ..model.series import Series
from ..model.times import Zone
from ..model.warning_levels import WARNING_DEPTHS
from .doubts import DRY_MINUTES, LONE_MM, Doubts, cuts, event_rows, stands_alone
from .event_cells import AreaCells, WorstCell
from .rating import Verdict, warning_level
from .sums import Calendar
from .verdicts import FEWEST_STEPS, NO_CONTEXT, Context, Finding, governing_among


@dataclass
class Event:
    place: Place
    start: int
    end: int
    mm: float
    peak_mm: float
    peak_start: int
    coverage: float
    #: Data is missing in the event or within the dry time around it, or a value is at the ceiling.
    lower_bound: bool
    ceiling: bool
    warning_level: int
    doubts: Doubts
    #: Of the governing depth, or without KOSTRA of the total.
    clutter_share: float | None
    #: These three are of the governing duration, and None without KOSTRA.
    governing_duration: int | None = None
    governing_mm: float | None = None
    verdict: Verdict | None = None
    rank: int = 0
    #: The largest sum of an hour; for an area, in any of its cells.
    hour_mm: float = 0
    isolated: bool = False
    #: Only for an area.
    cell: WorstCell | None = None

    @property
    def minutes(self) -> int:
        return self.end - self.start


@dataclass(frozen=True)
class Search:
    """An event must reach every threshold that is above zero."""

    dry_minutes: int = DRY_MINUTES
    min_depth: float = 0
    min_warning_level: int = 0
    min_years: float = 0
    ranking: str = "auto"

    def takes(self, mm: float, warning_level: int, verdict: Verdict | None) -> bool:
        is_rare = verdict is not None and verdict.years >= self.min_years and verdict.bound != "<"
        is_deep = mm >= self.min_depth - 1e-6
        return is_deep and warning_level >= self.min_warning_level and (is_rare or not self.min_years)


def find_events(
    place: Place,
    series: Series,
    search: Search,
    designs: dict[int, Design],
    context: Context = NO_CONTEXT,
    cells: AreaCells | None = None,
) -> list[Event]:
    """Return the events, ranked. Only steps that are known to be dry separate events: a gap does not.

    With an area's `cells`, the thresholds and the ranking go by each event's worst cell.
    """
    step = series.axis.step
    wet = series.wet()
    if not len(wet):
        return []
    dry_steps = -(-search.dry_minutes // step)
    lows, highs = event_rows(series, search.dry_minutes)
    begins = np.searchsorted(wet, lows)
    own_low = np.repeat(lows, np.diff(begins, append=len(wet)))

    @cache
    def largest(minutes: int) -> np.ndarray:
        """Return the largest sum in each event, counting its own rain alone."""
        sums = series.window_sums(wet + 1, minutes // step, own_low)
        return series.depth(np.maximum.reduceat(sums, begins))

    totals = series.depth(series.running[highs] - series.running[lows])
    levels = np.zeros(len(lows), int)
    for minutes in WARNING_DEPTHS:
        if minutes % step == 0:
            levels = np.maximum(levels, warning_level(minutes, largest(minutes)))
    governing = governing_among({minutes: largest(minutes) for minutes in designs}, designs, totals.shape)
    worst: dict[int, WorstCell] = {}
    if cells:
        # A shower on a few cells may begin before the mean shows it.
        worst = cells.worst(
            series.first + lows - dry_steps // 2, series.first + highs + dry_steps // 2, search.min_depth
        )
        chosen = [index for index, cell in worst.items() if search.takes(cell.total, cell.warning_level, cell.verdict)]
    else:
        rating = governing.rating
        reach = (totals >= search.min_depth - 1e-6) & (levels >= search.min_warning_level)
        if search.min_years > 0:
            reach &= (rating.years >= search.min_years) & (rating.bound >= 0)
        chosen = np.flatnonzero(reach).tolist()
    hours = largest(max(60, step))
    events = []
    for index in chosen:
        low, high = int(lows[index]), int(highs[index])
        peak_stop, peak = series.largest(1, low, high) or (high, 0.0)
        around = series.coverage[max(low - dry_steps, 0) : high + dry_steps]
        cut = len(around) < high - low + 2 * dry_steps
        event = Event(
            place,
            *series.span(low, high),
            mm=float(totals[index]),
            peak_mm=peak,
            peak_start=series.span(peak_stop - 1, peak_stop)[0],
            coverage=float(series.coverage[low:high].mean()),
            lower_bound=bool(cut or around.min() < 1 or series.at_ceiling(low, high)),
            ceiling=series.at_ceiling(low, high),
            warning_level=int(levels[index]),
            doubts=Doubts(*cuts(series, low, high, context.beyond)),
            hour_mm=worst[index].hour_mm if cells else float(hours[index]),
            cell=worst.get(index),
            clutter_share=series.clutter_share(low, high),
        )
        events.append(event)
        minutes = max(60, step)
        mm = float(hours[index])
        if designs:
            minutes = int(governing.minutes[index])
            mm = float(governing.mm[index])
            event.governing_duration = minutes
            event.governing_mm = mm
            event.verdict = Verdict.of(mm, designs[minutes])
        own = series.part(low, high)
        steps = min(minutes // step, high - low)
        stop, _ = own.largest(steps) or (steps, 0)
        if designs:
            event.clutter_share = own.clutter_share(stop - steps, stop)
        if event.cell:
            event.isolated = event.cell.isolated
        elif mm >= LONE_MM:
            event.isolated = stands_alone(mm, context.neighbours(*own.span(stop - steps, stop)))
    events.sort(key=lambda event: _rank(event, search.ranking), reverse=True)
    return [replace(event, rank=rank) for rank, event in enumerate(events, 1)]


def _rank(event: Event, ranking: str) -> tuple[float, ...]:
    """By default a lone echo comes last."""
    verdict = event.cell.verdict if event.cell else event.verdict
    if ranking in ("auto", "rarity"):
        return not event.isolated, *(verdict.rank if verdict else (-1, 0, 0)), event.hour_mm, event.mm
    return (event.peak_mm, event.mm) if ranking == "peak" else (event.mm,)


def annual_maxima_of(place: Place, series: Series, durations: Sequence[int], zone: Zone) -> Iterator[Finding]:
    """Yield the largest sum of each year and duration. A window belongs to the year in which it ends."""
    axis = series.axis
    first = series.first
    for begin, end in Calendar("year", zone).between(axis.end(first), axis.end(first + len(series) - 1)):
        low = max(axis.after(begin) - first, 0)
        high = min(axis.after(end) - first, len(series))
        coverage = float(series.coverage[low:high].sum()) / (axis.after(end) - axis.after(begin))
        for minutes in durations:
            found = Finding(place, minutes, coverage, zone.wall(begin).year)
            steps = minutes // axis.step
            if coverage and (largest := series.largest(steps, low, high)):
                found.take_window(series, *largest)
                found.lower_bound = min(coverage, found.window_coverage) < 1 or steps < FEWEST_STEPS or found.ceiling
            yield found
