"""Which durations can be assessed, and KOSTRA's tables for them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..base.errors import RadklimError
from ..base.i18n import duration, some, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS, Kostra, KostraTable, synthetic_note
from ..model.frames import Kind
from ..model.timeline import Axis, Timeline
from ..model.times import Period
from .maxima import too_long
from .verdicts import FEWEST_STEPS, Standard


def usable_durations(kind: Kind, period: Period, chosen: Sequence[int]) -> list[int]:
    """Return the chosen durations, or all of KOSTRA's that the step and the period allow."""
    if kind.forecast:
        raise RadklimError("{product} is no observation and cannot be rated.", product=kind.title)
    for minutes in chosen:
        Axis(kind.minutes, 0).multiple(minutes)
    longest = period.end - period.start
    usable = list(chosen) or [minutes for minutes in DURATIONS if minutes % kind.minutes == 0 and minutes <= longest]
    if not usable:
        raise RadklimError("No KOSTRA duration is a multiple of the input's step.")
    return usable


def fitting(durations: Sequence[int], timeline: Timeline, chosen: bool) -> list[int]:
    """Return the durations that fit into the timeline. If the user has chosen them, all must fit."""
    longest = timeline.count * timeline.axis.step
    if (needed := max(durations) if chosen else min(durations)) > longest:
        raise too_long(needed)
    return [minutes for minutes in durations if minutes <= longest]


def tables_for(kostra: Kostra | None, durations: Sequence[int], monitor: Monitor) -> dict[int, KostraTable]:
    """Return KOSTRA's tables for these durations, and tell the monitor which are lacking."""
    if kostra is None:
        return {}
    tables = kostra.load(durations, monitor)
    if lacking := [duration(minutes) for minutes in durations if minutes not in tables]:
        monitor.warn(tr("There is no KOSTRA table for these durations: {durations}.", durations=some(lacking, 24)))
    if note := synthetic_note(tables):
        monitor.warn(note)
    monitor.info(tr("KOSTRA describes a point. Cells and catchments run lower for short durations."))
    return tables


def warn_of_coarse_steps(durations: Sequence[int], timeline: Timeline, monitor: Monitor) -> None:
    if short := [duration(minutes) for minutes in durations if minutes < FEWEST_STEPS * timeline.axis.step]:
        monitor.warn(tr("Results for durations below four steps are lower bounds: {durations}.", durations=some(short)))


def standard_for(kostra: Kostra, durations: Sequence[int], step: int, asked: Standard, monitor: Monitor) -> Standard:
    """Return what the user has asked for, with these durations and KOSTRA's tables."""
    finer = kostra.load([minutes for minutes in DURATIONS if minutes < step][:1], monitor)
    tables = tables_for(kostra, durations, monitor)
    return replace(asked, durations=durations, tables=tables, shortest=next(iter(finer.values()), None))
