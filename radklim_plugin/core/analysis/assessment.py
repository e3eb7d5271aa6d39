"""For each duration, the largest sum at a place and how rare it was."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, percent, some, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS, Design, Table
from ..formats.kostra_grid import under_cells
from ..model.timeline import Timeline
from ..reading.one_pass import Layout, Reducer
from . import rating as rarity
from .maxima import Maximum, too_long
from .place_means import Footprint, Series

#: Windows that move by whole steps miss the true maximum noticeably below this many steps.
FEWEST_STEPS = 4
#: The share of an area or a year that must have data to speak for the whole.
REPRESENTATIVE = 0.9
#: Mean counts are kept as whole multiples of this fraction, so that sliding sums and their ties are exact.
_FINE = 2**20


@dataclass
class Place:
    footprint: Footprint
    #: The KOSTRA cells under it, and their shares of its area.
    kostra_cells: np.ndarray
    kostra_shares: np.ndarray

    def designs(self, tables: dict[int, Table]) -> dict[int, Design]:
        """For the durations for which KOSTRA has values here."""
        means = {minutes: table.mean(self.kostra_cells, self.kostra_shares) for minutes, table in tables.items()}
        return {minutes: design for minutes, (design, share) in means.items() if share}


@dataclass
class Record:
    """One feature's whole series, as running totals."""

    timeline: Timeline
    fine: np.ndarray
    coverage: np.ndarray
    ceilings: Sequence[int]

    @classmethod
    def of(cls, series: Series, feature: int, timeline: Timeline) -> Record:
        means, coverage = series.means(feature, timeline.first, timeline.stop)
        fine = np.zeros(len(means) + 1, np.int64)
        np.cumsum(np.rint(means * _FINE).astype(np.int64), out=fine[1:])
        return cls(timeline, fine, coverage, [slot - timeline.first for slot in series.ceilings[feature]])

    def mm(self, fine: np.ndarray) -> np.ndarray:
        return self.timeline.kind.measure(fine / _FINE)

    def wet(self) -> np.ndarray:
        """Steps whose mean rounds to at least one count."""
        return np.flatnonzero(np.diff(self.fine) >= _FINE // 2)

    def largest(self, steps: int, low: int = 0, high: int | None = None) -> tuple[int, float] | None:
        """Where the wettest window stops and its mm, among those whose last step lies in [low, high)."""
        low, high = max(low, steps - 1) + 1, (len(self.coverage) if high is None else high) + 1
        if low >= high:
            return None
        sums = self.fine[low:high] - self.fine[low - steps : high - steps]
        best = int(sums.argmax())
        return low + best, float(self.mm(sums[best]))

    def span(self, low: int, high: int) -> tuple[int, int]:
        axis, first = self.timeline.axis, self.timeline.first
        return int(axis.start(first + low)), int(axis.end(first + high - 1))

    def at_ceiling(self, low: int, high: int) -> bool:
        return any(low <= index < high for index in self.ceilings)


@dataclass
class Verdict:
    """A depth against KOSTRA."""

    years: float
    bound: str
    low: float
    high: float
    sri: int

    @classmethod
    def of(cls, mm: float, design: Design) -> Verdict | None:
        rating = rarity.rate(mm, design)
        if np.isnan(rating.sri):
            return None
        low, high = rarity.period_range(mm, design)
        return cls(
            float(rating.years), rarity.bound_sign(float(rating.bound)), float(low), float(high), int(rating.sri)
        )


@dataclass
class Finding:
    """For one place and duration. Without any data it has no depth."""

    minutes: int
    coverage: float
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

    @property
    def area_warning(self) -> str:
        if self.area_seen >= REPRESENTATIVE:
            return ""
        text = tr("At times only {share} of the area had data, so the mean may also be too high.")
        return text.format(share=percent(self.area_seen))


def usable_durations(layout: Layout, chosen: Sequence[int]) -> list[int]:
    """Those chosen, or all of KOSTRA's that the step and the period allow."""
    if layout.kind.forecast:
        raise RadklimError("{product} is no observation and cannot be assessed.", product=layout.kind.title)
    for minutes in chosen:
        layout.axis.multiple(minutes)
    longest = layout.period.end - layout.period.start
    usable = list(chosen) or [
        minutes for minutes in DURATIONS if minutes % layout.axis.step == 0 and minutes <= longest
    ]
    if not usable:
        raise RadklimError("No KOSTRA duration is a multiple of the input's step.")
    return usable


def fitting(durations: Sequence[int], timeline: Timeline, chosen: bool) -> list[int]:
    longest = timeline.count * timeline.axis.step
    if (needed := max(durations) if chosen else min(durations)) > longest:
        raise too_long(needed)
    return [minutes for minutes in durations if minutes <= longest]


def name_missing_tables(durations: Sequence[int], tables: dict[int, Table], monitor: Monitor) -> None:
    if lacking := [duration(minutes) for minutes in durations if minutes not in tables]:
        monitor.warn(tr("There is no KOSTRA table for these durations: {durations}.", durations=some(lacking, 24)))


def warn_of_coarse_steps(durations: Sequence[int], timeline: Timeline, monitor: Monitor) -> None:
    if short := [duration(minutes) for minutes in durations if minutes < FEWEST_STEPS * timeline.axis.step]:
        monitor.warn(tr("Results for durations below four steps are lower bounds: {durations}.", durations=some(short)))


class Assessment(Reducer):
    """The series of every place, and the maxima of the single cells inside areas."""

    def __init__(self, layout: Layout, places: Sequence[Place], chosen: Sequence[int]) -> None:
        self.places, self._chosen = places, bool(chosen)
        self._durations = usable_durations(layout, chosen)
        self.series = Series(layout, [place.footprint for place in places])
        self.window = self.series.window
        inside = [cells for cells, place in zip(self.series.indices, places) if place.footprint.is_area]
        self._cells = np.unique(np.concatenate(inside)) if inside else np.zeros(0, np.intp)
        self._maximum = Maximum(layout, self._durations, self.window, self._cells) if len(self._cells) else None
        self.ordered = self._maximum is not None

    def add(self, slot: int, words: np.ndarray) -> None:
        self.series.add(slot, words)
        if self._maximum:
            self._maximum.add(slot, words)

    def settle(self, slot: int) -> None:
        if self._maximum:
            self._maximum.settle(slot)

    def close(self) -> None:
        self.series.close()
        if self._maximum:
            self._maximum.close()

    def durations(self, timeline: Timeline) -> list[int]:
        return fitting(self._durations, timeline, self._chosen)

    def findings(self, feature: int, timeline: Timeline, tables: dict[int, Table]) -> list[Finding]:
        place, record = self.places[feature], Record.of(self.series, feature, timeline)
        coverage = float(record.coverage.mean())
        found = [
            _finding(record, coverage, place, minutes, tables.get(minutes)) for minutes in self.durations(timeline)
        ]
        governing = rarity.Governing(())
        for finding in found:
            if finding.design and finding.mm is not None:
                governing.offer(finding.minutes, finding.mm, rarity.rate(finding.mm, finding.design))
        for finding in found:
            finding.governing = bool(finding.minutes == governing.minutes)
        if self._maximum and place.footprint.is_area and coverage > 0:
            own = self.series.indices[feature]
            positions = np.searchsorted(self._cells, own)
            for finding, peak in zip(found, self._maximum.peaks(timeline, skip_long=True)):
                counts = peak.counts[positions]
                row, column = np.divmod(own[[counts.argmax()]], self.window.columns)
                finding.cell_mm = float(timeline.kind.measure(counts.max()))
                if table := tables.get(finding.minutes):
                    cell = under_cells(timeline.kind.grid, row + self.window.row, column + self.window.column)
                    finding.cell_verdict = Verdict.of(finding.cell_mm, table.mean(cell, np.ones(1))[0])
        return found


def _finding(record: Record, coverage: float, place: Place, minutes: int, table: Table | None) -> Finding:
    finding, steps = Finding(minutes, coverage), minutes // record.timeline.axis.step
    largest = record.largest(steps)
    if not coverage or largest is None:
        finding.notes.append(tr("No radar data."))
        return finding
    stop, finding.mm = largest
    finding.start, finding.end = record.span(stop - steps, stop)
    finding.window_coverage = float(record.coverage[stop - steps : stop].mean())
    finding.ceiling = record.at_ceiling(stop - steps, stop)
    wet = np.diff(record.fine[stop - steps : stop + 1]) > 0
    finding.area_seen = float(record.coverage[stop - steps : stop][wet].min(initial=1))
    incomplete = bool(record.coverage.min() < 1)
    finding.lower_bound = incomplete or steps < FEWEST_STEPS or finding.ceiling
    if minutes in rarity.WARNING_DEPTHS:
        finding.warning_level = int(rarity.warning_level(minutes, finding.mm))
    if incomplete:
        finding.notes.append(finding.area_warning or tr("Lower bound: the data is incomplete."))
    if steps < FEWEST_STEPS:
        finding.notes.append(tr("Lower bound: the duration is shorter than four steps."))
    if finding.ceiling:
        finding.notes.append(tr("Holds a value at the format's ceiling: at least this much, or an artefact."))
    if table is None:
        finding.notes.append(tr("No KOSTRA table for this duration."))
        return finding
    design, share = table.mean(place.kostra_cells, place.kostra_shares)
    if not share:
        finding.notes.append(tr("KOSTRA has no values for this place."))
        return finding
    finding.design, finding.kostra_share, finding.verdict = design, share, Verdict.of(finding.mm, design)
    if share < 0.995:
        finding.notes.append(tr("KOSTRA has values for only {share} of the area.", share=percent(share)))
    return finding
