"""Independent rain events and annual maxima in a long series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..formats.kostra import Design
from ..model.times import Zone
from . import rating as rarity
from .assessment import FEWEST_STEPS, REPRESENTATIVE, Record
from .sums import Calendar


@dataclass
class Event:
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
    #: Of the governing duration; NaN without KOSTRA.
    minutes: float
    governing_mm: float
    years: float
    bound: str
    sri: float
    ratio: float


@dataclass(frozen=True)
class Search:
    """An event must reach every threshold that is above zero."""

    dry_minutes: int = 240
    min_depth: float = 0
    min_warning_level: int = 0
    min_years: float = 0
    ranking: str = "depth"


def find_events(record: Record, search: Search, designs: dict[int, Design]) -> list[Event]:
    """Ranked. Only steps that are known to be dry separate events: a gap does not."""
    step, wet = record.timeline.axis.step, record.wet()
    if not len(wet):
        return []
    dry_steps = -(-search.dry_minutes // step)
    seen = record.coverage >= REPRESENTATIVE * record.coverage.max()
    seen[wet] = True
    known = np.cumsum(seen)
    begins = np.flatnonzero(np.concatenate([[True], np.diff(known[wet]) - 1 >= dry_steps]))
    lows, highs = wet[begins], wet[np.append(begins[1:], len(wet)) - 1] + 1
    own_low = np.repeat(lows, np.diff(begins, append=len(wet)))

    def largest(minutes: int) -> np.ndarray:
        """In each event, of its own rain alone."""
        sums = record.fine[wet + 1] - record.fine[np.maximum(wet + 1 - minutes // step, own_low)]
        return record.mm(np.maximum.reduceat(sums, begins))

    totals, levels = record.mm(record.fine[highs] - record.fine[lows]), np.zeros(len(lows), int)
    for minutes in rarity.WARNING_DEPTHS:
        if minutes % step == 0:
            levels = np.maximum(levels, rarity.warning_level(minutes, largest(minutes)))
    governing = rarity.Governing(totals.shape)
    for minutes, design in sorted(designs.items()):
        depths = largest(minutes)
        governing.offer(minutes, depths, rarity.rate(depths, design))
    rating = governing.rating
    chosen = (totals >= search.min_depth - 1e-6) & (levels >= search.min_warning_level)
    if search.min_years > 0:
        chosen &= (rating.years >= search.min_years) & (rating.bound >= 0)
    events = []
    for index in np.flatnonzero(chosen).tolist():
        low, high = int(lows[index]), int(highs[index])
        peak_stop, peak = record.largest(1, low, high) or (high, 0.0)
        around = record.coverage[max(low - dry_steps, 0) : high + dry_steps]
        cut = len(around) < high - low + 2 * dry_steps
        events.append(
            Event(
                *record.span(low, high),
                mm=float(totals[index]),
                peak_mm=peak,
                peak_start=record.span(peak_stop - 1, peak_stop)[0],
                coverage=float(record.coverage[low:high].mean()),
                lower_bound=bool(cut or around.min() < 1 or record.at_ceiling(low, high)),
                ceiling=record.at_ceiling(low, high),
                warning_level=int(levels[index]),
                minutes=float(governing.minutes[index]),
                governing_mm=float(governing.mm[index]),
                years=float(rating.years[index]),
                bound=rarity.bound_sign(rating.bound[index]),
                sri=float(rating.sri[index]),
                ratio=float(rating.ratio[index]),
            )
        )
    return sorted(events, key=lambda event: _rank(event, search.ranking), reverse=True)


def _rank(event: Event, ranking: str) -> tuple[float, ...]:
    if ranking == "rarity" and not np.isnan(event.sri):
        return event.sri, event.years, event.ratio, event.mm
    return (event.peak_mm, event.mm) if ranking == "peak" else (event.mm,)


@dataclass
class AnnualMaximum:
    year: int
    minutes: int
    #: Of the whole calendar year, also where the period holds only a part of it.
    coverage: float
    mm: float | None = None
    start: int | None = None
    end: int | None = None
    window_coverage: float = 0.0
    lower_bound: bool = True
    ceiling: bool = False


def annual_maxima(record: Record, durations: Sequence[int], zone: Zone) -> Iterator[AnnualMaximum]:
    """A window belongs to the year in which it ends."""
    timeline, axis = record.timeline, record.timeline.axis
    for begin, end in Calendar("year", zone).between(axis.end(timeline.first), timeline.end):
        low, high = max(axis.after(begin) - timeline.first, 0), min(axis.after(end) - timeline.first, timeline.count)
        coverage = float(record.coverage[low:high].sum()) / (axis.after(end) - axis.after(begin))
        for minutes in durations:
            row, steps = AnnualMaximum(zone.wall(begin).year, minutes, coverage), minutes // axis.step
            if coverage and (largest := record.largest(steps, low, high)):
                stop, row.mm = largest
                row.start, row.end = record.span(stop - steps, stop)
                row.window_coverage = float(record.coverage[stop - steps : stop].mean())
                row.ceiling = record.at_ceiling(stop - steps, stop)
                row.lower_bound = min(coverage, row.window_coverage) < 1 or steps < FEWEST_STEPS or row.ceiling
            yield row
