"""Which durations can be assessed, and the reducer that gathers what their verdicts need."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, some, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS, Kostra, KostraTable, synthetic_note
from ..formats.kostra_grid import under_cells
from ..model.frames import Kind
from ..model.places import Place
from ..model.timeline import Axis, Timeline
from ..model.times import Period
from ..reading.one_pass import Reducer, Scope
from .maxima import Maximum, too_long
from .place_means import PlaceMeans
from .rating import Verdict
from .verdicts import FEWEST_STEPS, Judgement


def usable_durations(kind: Kind, period: Period, chosen: Sequence[int]) -> list[int]:
    """Return the chosen durations, or all of KOSTRA's that the step and the period allow."""
    if kind.forecast:
        raise RadklimError("{product} is no observation and cannot be assessed.", product=kind.title)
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


class Assessment(Reducer):
    """The series of every place, and the maxima of the single cells inside areas."""

    def __init__(self, scope: Scope, places: Sequence[Place], chosen: Sequence[int]) -> None:
        self._durations = usable_durations(scope.kind, scope.period, chosen)
        self.means = PlaceMeans(scope, places, with_clutter=True)
        self.window = self.means.window
        inside = [cells for cells, place in zip(self.means.indices, self.means.places) if place.is_area]
        self._cells = np.unique(np.concatenate(inside)) if inside else np.zeros(0, np.intp)
        self._maximum = Maximum(scope, self._durations, self.window, self._cells) if len(self._cells) else None
        self.ordered = self._maximum is not None

    def add(self, slot: int, words: np.ndarray) -> None:
        self.means.add(slot, words)
        if self._maximum:
            self._maximum.add(slot, words)

    def settle(self, slot: int) -> None:
        if self._maximum:
            self._maximum.settle(slot)

    def close(self) -> None:
        self.means.close()
        if self._maximum:
            self._maximum.close()

    def add_wettest_cells(self, feature: int, timeline: Timeline, judged: Judgement) -> None:
        """Give each finding of an area its wettest cell."""
        if self._maximum:
            own = self.means.indices[feature]
            positions = np.searchsorted(self._cells, own)
            for finding, peak in zip(judged.findings, self._maximum.peaks(timeline, skip_long=True)):
                counts = peak.counts[positions]
                row, column = np.divmod(own[[counts.argmax()]], self.window.columns)
                finding.cell_mm = float(timeline.kind.measure(counts.max()))
                if table := judged.standard.tables.get(finding.minutes):
                    cell = under_cells(timeline.kind.grid, row + self.window.row, column + self.window.column)
                    finding.cell_verdict = Verdict.of(finding.cell_mm, table.mean(cell, np.ones(1))[0])
