"""What the input holds just outside a question's period: the rest of a cut event, and the rain before it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..analysis.doubts import DRY_MINUTES, REPRESENTATIVE, Beyond, Doubts, event_around
from ..analysis.verdicts import Standard, judge
from ..base.errors import RadklimError
from ..base.i18n import number, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS, Kostra
from ..model.places import Place
from ..model.series import Series
from ..model.timeline import Timeline
from ..model.times import DAY, FOREVER, Period, Zone
from ..reading.selection import Selection
from .gauges import Gauges
from .inputs import Rain

ANTECEDENT_DAYS = 21
ANTECEDENT_WEIGHT = 0.9
_REACH = 3 * DAY
_NEARBY = 180


class Antecedent(NamedTuple):
    mm: float
    #: Each day weighs less than the one after it.
    weighted_mm: float
    coverage: float


def _outside(
    rain: Rain | Gauges, timeline: Timeline, period: Period, places: Sequence[Place], monitor: Monitor
) -> dict[Place, Series]:
    """Return the places' series in a period that adjoins the timeline, if the input has any of it."""
    asked = rain.selection.period
    # On a side that the user has left open, the question has read all that the input has.
    is_open = asked.start == -FOREVER if period.start < timeline.start else asked.end == FOREVER
    if not places or is_open:
        return {}
    selection = Selection(period, timeline.kind.product, rain.selection.run or timeline.kind.run)
    try:
        found = replace(rain, selection=selection).read_series(places, lambda _: None, monitor.quiet())
    except RadklimError:  # mostly because the input has nothing there; the question itself is answered
        return {}
    axis = found.timeline.axis
    if (axis.step, axis.phase) != (timeline.axis.step, timeline.axis.phase):
        return {}
    return {place: found.whole(index) for index, place in enumerate(found.places)}


def hours_beyond(
    rain: Rain | Gauges, timeline: Timeline, edges: Mapping[Place, tuple[bool, bool]], monitor: Monitor
) -> dict[Place, Beyond]:
    """Return the rain in the hour beyond each wet edge. `edges` tells whether a place's first and last step are wet."""
    hour = max(60, timeline.axis.step)

    def depths(period: Period, places: list[Place]) -> dict[Place, float]:
        found = _outside(rain, timeline, period, places, monitor)
        return {place: series.total(0, len(series)) or 0 for place, series in found.items()}

    wet_at_start = [place for place, (is_wet, _) in edges.items() if is_wet]
    wet_at_end = [place for place, (_, is_wet) in edges.items() if is_wet]
    before = depths(Period(timeline.start - hour, timeline.start), wet_at_start)
    after = depths(Period(timeline.end, timeline.end + hour), wet_at_end)
    return {place: Beyond(before.get(place, 0), after.get(place, 0)) for place in {*before, *after}}


def heavy_rain_nearby(
    rain: Rain | Gauges, timeline: Timeline, places: Sequence[Place], kostra: Kostra, monitor: Monitor
) -> str:
    """For a period without heavy rain: say if the input has some at these places within three hours of it."""
    worst = None
    for period in (Period(timeline.start - _NEARBY, timeline.start), Period(timeline.end, timeline.end + _NEARBY)):
        found = _outside(rain, timeline, period, places, monitor)
        durations = [minutes for minutes in DURATIONS if minutes % timeline.axis.step == 0 and minutes <= _NEARBY]
        for place, series in found.items():
            if (series.total(0, len(series)) or 0) >= 1 and durations and place.has_position:
                judged = judge(place, series, Standard(durations, kostra.load(durations, monitor)))
                if judged.sri and (worst is None or judged.rank > worst.rank):
                    worst = judged
    if not (worst and (top := worst.governing) and top.start and top.end):
        return ""
    text = tr("Just outside the period the input has heavy rain here, {mm} mm in {span}. Check the period's time zone.")
    return text.format(mm=number(top.mm or 0, 1), span=rain.zone.span(top.start, top.end))


def whole_period(
    rain: Rain | Gauges, timeline: Timeline, doubted: Sequence[tuple[Place, Doubts]], monitor: Monitor
) -> tuple[int, int] | None:
    """Return a period that holds more of the events that are cut, or None if the input has no more."""
    start = timeline.start
    end = timeline.end
    step = timeline.axis.step
    dry = -(-DRY_MINUTES // step)
    spare = -(-60 // step)
    early = [place for place, doubts in doubted if doubts.cut_at_start]
    for series in _outside(rain, timeline, Period(start - _REACH, start), early, monitor).values():
        if len(seen := np.flatnonzero(series.coverage)) and seen[-1] >= len(series) - dry:
            event = event_around(series, len(series) - dry, len(series)) or (len(series), 0)
            start = min(start, series.span(max(event[0] - spare, int(seen[0])), len(series))[0])
    late = [place for place, doubts in doubted if doubts.cut_at_end]
    for series in _outside(rain, timeline, Period(end, end + _REACH), late, monitor).values():
        if len(seen := np.flatnonzero(series.coverage)) and seen[0] < dry:
            event = event_around(series, 0, dry) or (0, 0)
            end = max(end, series.span(0, min(event[1] + spare, int(seen[-1]) + 1))[1])
    return None if (start, end) == (timeline.start, timeline.end) else (start, end)


def offer(period: tuple[int, int], zone: Zone) -> str:
    text = tr("The input holds more of this event. Ask again from {start} to {end}.")
    return text.format(start=zone.show(period[0]), end=zone.show(period[1]))


def antecedent(
    rain: Rain | Gauges, timeline: Timeline, place: Place, inside: Series, time: int, monitor: Monitor
) -> Antecedent | None:
    """Return the rain of the 21 days before a time, if the input has most of them. `inside` is the place's series."""
    first = time - ANTECEDENT_DAYS * DAY
    parts = [inside]
    if first < timeline.start:
        parts += _outside(rain, timeline, Period(first, timeline.start), [place], monitor).values()
    return antecedent_in(parts, time)


def antecedent_in(parts: Sequence[Series], time: int) -> Antecedent | None:
    first = time - ANTECEDENT_DAYS * DAY
    days = np.zeros(ANTECEDENT_DAYS)
    seen = 0.0
    for series in parts:
        ends = series.ends
        rows = (ends > first) & (ends <= time)
        days += np.bincount((time - ends[rows]) // DAY, np.nan_to_num(series.values()[rows]), ANTECEDENT_DAYS)
        seen += series.coverage[rows].sum() * series.axis.step / (time - first)
    weights = ANTECEDENT_WEIGHT ** np.arange(1, ANTECEDENT_DAYS + 1)
    if seen < REPRESENTATIVE:
        return None
    return Antecedent(float(days.sum()), float(days @ weights), round(float(seen), 9))
