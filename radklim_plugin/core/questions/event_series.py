"""The series of chosen events only, each at its true time. The time between them is never read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.errors import MixedError, RadklimError, no_step
from ..base.i18n import tr
from ..base.progress import Monitor
from ..base.spill import Spool
from ..model.frames import Kind, leading
from ..model.places import Place
from ..model.series import Series, SeriesSet
from ..model.timeline import Status, Timeline
from ..model.times import Period
from .at_places import series_at
from .gauges import Gauges
from .inputs import Rain, warn_of_places_outside


def _padded(events: Sequence[Period], margin: int, step: int, period: Period) -> list[tuple[Period, Period]]:
    """Return the events with their margins, and without. Those whose margins meet are one."""
    origin = max(min(event.start for event in events) - margin, period.start)
    spans: list[tuple[Period, Period]] = []
    for event in sorted(events, key=lambda event: event.start):
        start, end = max(event.start - margin, origin), event.end + margin
        # Rows of several steps keep one rhythm through all events.
        start = start - (start - origin) % step
        end = min(end + (origin - end) % step, period.end)
        if spans and start <= spans[-1][0].end:
            outer, inner = spans.pop()
            start = outer.start
            end = max(end, outer.end)
            event = Period(inner.start, max(inner.end, event.end))
        spans.append((Period(start, end), event))
    return spans


def _reached(found: SeriesSet, event: Period) -> range:
    """Return the slots without that part of the margins which the input does not reach."""
    timeline = found.timeline
    there = timeline.first + np.flatnonzero(timeline.status != Status.ABSENT)
    first = max(int(there.min(initial=timeline.axis.after(event.start))), timeline.first)
    stop = int(there.max(initial=timeline.axis.after(event.end) - 1)) + 1
    first -= (first - timeline.first) % found.stride
    return range(first, min(stop + (first - stop) % found.stride, timeline.stop))


def _common_kind(rain: Rain | Gauges, timelines: Sequence[Timeline], monitor: Monitor) -> Kind:
    kinds = [timeline.kind for timeline in timelines]
    if len({(timeline.kind.product, timeline.axis.step, timeline.axis.phase) for timeline in timelines}) == 1:
        if len({kind.run for kind in kinds}) == 1:
            return leading(kinds)
        if isinstance(rain, Rain) and (selection := rain.open(monitor).selection).seam:
            return selection.joint(leading(kinds))
    raise MixedError("The events lie in different products or runs. Choose a product and a run.")


def series_of_events(
    rain: Rain | Gauges,
    places: Sequence[Place],
    events: Sequence[Period],
    margin: int,
    step: int,
    min_coverage: float,
    monitor: Monitor,
) -> SeriesSet:
    """Give each place's rain during the events, and for `margin` minutes before and after each."""
    period = rain.selection.period
    if not events:
        raise RadklimError("The table of events has no rows.")
    if outside := sum(event.start < period.start or event.end > period.end for event in events):
        raise RadklimError("Events that reach outside the period: {count}. Clear the start and the end.", count=outside)
    spans = _padded(events, margin, step or 1, period)
    spool = Spool(2 * len(places), np.float64)
    numbers = {place: number for number, place in enumerate(places)}
    timelines = []
    slots = []
    reached: set[Place] = set()
    for index, (span, event) in enumerate(spans):
        part = monitor.part(index / len(spans), (index + 1) / len(spans)).quiet()
        during = replace(rain, selection=replace(rain.selection, period=span))
        found = series_at(during, places, step, min_coverage, part)
        if not (own := _reached(found, event)):
            raise no_step()
        rows = np.zeros((len(own), 2, len(places)))
        for number, place in enumerate(found.places):
            series = found.read(number, own.start, own.stop)
            rows[:, :, numbers[place]] = np.column_stack([series.kind.measure(series.counts), series.coverage])
        spool.write(own.start, rows.reshape(len(own), -1))
        reached.update(found.places)
        timelines.append(found.timeline)
        slots.append(own)
    kept = [place for place in places if place in reached]
    warn_of_places_outside(places, kept, monitor)
    timeline = _joined(_common_kind(rain, timelines, monitor), timelines, slots)

    def read(number: int, first: int, stop: int) -> Series:
        series = Series.blank(kept[number].id, timeline.kind, timeline.axis, first, stop - first)
        column = numbers[kept[number]]
        series.counts = spool.column(column, first, stop) / timeline.kind.measure(1)
        series.coverage = spool.column(len(places) + column, first, stop)
        series.unread[:] = False
        return series

    for warning in timeline.warnings:
        monitor.warn(warning)
    monitor.info(tr("Events: {count}. The time between them is left out.", count=len(slots)))
    return SeriesSet(kept, timeline, read, found.stride, min_coverage, slots)


def _joined(kind: Kind, timelines: Sequence[Timeline], slots: Sequence[range]) -> Timeline:
    """Return the timeline from the first event to the last. Only steps of events can be absent."""
    first = slots[0].start
    status = np.full(slots[-1].stop - first, Status.OK, np.uint8)
    for timeline, own in zip(timelines, slots):
        status[own.start - first : own.stop - first] = timeline.status[own.start - timeline.first :][: len(own)]
    axis = max((timeline.axis for timeline in timelines), key=lambda axis: axis.early_until)
    warnings = dict.fromkeys(warning for timeline in timelines for warning in timeline.warnings)
    return Timeline(kind, axis, first, status, warnings=list(warnings))
