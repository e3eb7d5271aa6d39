"""For each duration, the largest sum at a place and how rare it was."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, percent, some, tr
from ..base.progress import Monitor
from ..formats import kostra_grid
from ..formats.kostra import DURATIONS, Design, Kostra, KostraTable
from ..formats.kostra_grid import KostraCells, under_cells
from ..model.frames import Kind
from ..model.places import Place
from ..model.series import Series
from ..model.timeline import Axis, Timeline
from ..model.times import Period
from ..reading.one_pass import Reducer, Scope
from .maxima import Maximum, too_long
from .place_means import PlaceMeans
from .rating import WARNING_DEPTHS, Governing, Verdict, rate, warning_level

#: Windows that move by whole steps miss the true maximum noticeably below this many steps.
FEWEST_STEPS = 4
#: The share of an area or a year that must have data to speak for the whole.
REPRESENTATIVE = 0.9


@dataclass
class Finding:
    """A place's largest sum for one duration, and what is known of its rarity. Without any data it has no depth."""

    place: Place
    minutes: int
    #: Of the period, or for an annual maximum of the whole calendar year.
    coverage: float
    year: int | None = None
    mm: float | None = None
    start: int | None = None
    end: int | None = None
    window_coverage: float = 0.0
    #: The least share of the area for which the mean of one of the window's wet steps stands.
    area_seen: float = 1.0
    lower_bound: bool = True
    ceiling: bool = False
    design: Design | None = None
    #: The share of the place that `design` stands for.
    kostra_share: float = 1.0
    verdict: Verdict | None = None
    warning_level: int | None = None
    governing: bool = False
    #: For an area: its wettest cell, against that cell's own KOSTRA values.
    cell_mm: float | None = None
    cell_verdict: Verdict | None = None
    notes: list[str] = field(default_factory=list)

    def take_window(self, series: Series, stop: int, mm: float) -> None:
        """Fill in what the series says of the window that ends before row `stop`."""
        low = stop - self.minutes // series.axis.step
        self.mm, (self.start, self.end) = mm, series.span(low, stop)
        self.window_coverage = float(series.coverage[low:stop].mean())
        self.ceiling = series.at_ceiling(low, stop)
        self.area_seen = float(series.coverage[low:stop][np.diff(series.running[low : stop + 1]) > 0].min(initial=1))

    @property
    def note(self) -> str:
        return " ".join(self.notes)

    @property
    def area_warning(self) -> str:
        if self.area_seen >= REPRESENTATIVE:
            return ""
        text = tr("At times only {share} of the area had data, so the mean may also be too high.")
        return text.format(share=percent(self.area_seen))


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
    monitor.info(tr("KOSTRA describes a point. Cells and catchments run lower for short durations."))
    return tables


def warn_of_coarse_steps(durations: Sequence[int], timeline: Timeline, monitor: Monitor) -> None:
    if short := [duration(minutes) for minutes in durations if minutes < FEWEST_STEPS * timeline.axis.step]:
        monitor.warn(tr("Results for durations below four steps are lower bounds: {durations}.", durations=some(short)))


class Assessment(Reducer):
    """The series of every place, and the maxima of the single cells inside areas."""

    def __init__(self, scope: Scope, places: Sequence[Place], chosen: Sequence[int]) -> None:
        self._chosen = bool(chosen)
        self._durations = usable_durations(scope.kind, scope.period, chosen)
        self.means = PlaceMeans(scope, places)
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

    def durations(self, timeline: Timeline) -> list[int]:
        return fitting(self._durations, timeline, self._chosen)

    def findings(self, feature: int, timeline: Timeline, tables: dict[int, KostraTable]) -> list[Finding]:
        place, series = self.means.places[feature], self.means.read(feature, timeline.first, timeline.stop)
        under = kostra_grid.under_place(place)
        coverage = float(series.coverage.mean())
        found = [
            _finding(series, Finding(place, minutes, coverage), under, tables.get(minutes))
            for minutes in self.durations(timeline)
        ]
        governing = Governing(())
        for finding in found:
            if finding.design and finding.mm is not None:
                governing.offer(finding.minutes, finding.mm, rate(finding.mm, finding.design))
        for finding in found:
            finding.governing = bool(finding.minutes == governing.minutes)
        if self._maximum and place.is_area and coverage > 0:
            own = self.means.indices[feature]
            positions = np.searchsorted(self._cells, own)
            for finding, peak in zip(found, self._maximum.peaks(timeline, skip_long=True)):
                counts = peak.counts[positions]
                row, column = np.divmod(own[[counts.argmax()]], self.window.columns)
                finding.cell_mm = float(timeline.kind.measure(counts.max()))
                if table := tables.get(finding.minutes):
                    cell = under_cells(timeline.kind.grid, row + self.window.row, column + self.window.column)
                    finding.cell_verdict = Verdict.of(finding.cell_mm, table.mean(cell, np.ones(1))[0])
        return found


def _finding(series: Series, finding: Finding, under: KostraCells, table: KostraTable | None) -> Finding:
    minutes, steps = finding.minutes, finding.minutes // series.axis.step
    largest = series.largest(steps)
    if not finding.coverage or largest is None:
        finding.notes.append(tr("No radar data."))
        return finding
    finding.take_window(series, *largest)
    incomplete = bool(series.coverage.min() < 1)
    finding.lower_bound = incomplete or steps < FEWEST_STEPS or finding.ceiling
    if minutes in WARNING_DEPTHS:
        finding.warning_level = int(warning_level(minutes, largest[1]))
    if incomplete:
        finding.notes.append(finding.area_warning or tr("Lower bound: the data is incomplete."))
    if steps < FEWEST_STEPS:
        finding.notes.append(tr("Lower bound: the duration is shorter than four steps."))
    if finding.ceiling:
        finding.notes.append(tr("Holds a value at the format's ceiling: at least this much, or an artefact."))
    if table is None:
        finding.notes.append(tr("No KOSTRA table for this duration."))
        return finding
    design, share = table.mean(*under)
    if not share:
        finding.notes.append(tr("KOSTRA has no values for this place."))
        return finding
    finding.design, finding.kostra_share, finding.verdict = design, share, Verdict.of(largest[1], design)
    if share < 0.995:
        finding.notes.append(tr("KOSTRA has values for only {share} of the area.", share=percent(share)))
    return finding
