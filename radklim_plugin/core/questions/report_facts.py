"""Everything that a report says about one place, gathered in one pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.assessment import Assessment, Finding, tables_for
from ..analysis.sums import Sum, Totals
from ..base.progress import Monitor
from ..formats.kostra import Kostra
from ..model.grids import Window
from ..model.places import Place
from ..model.series import Series
from ..model.timeline import Timeline
from ..model.times import Zone
from ..reading.one_pass import Reducer, Scope
from .inputs import Rain

#: Cells around the place that its map shows.
_MARGIN = 20


class _FactsReducer(Reducer):
    def __init__(self, layout: Scope, places: Sequence[Place], durations: Sequence[int]) -> None:
        self.assessment = Assessment(layout, places, durations)
        inner = self.assessment.window
        side = max(inner.shape) + 2 * max(_MARGIN, max(inner.shape) // 4)
        row, column = inner.row - (side - inner.rows) // 2, inner.column - (side - inner.columns) // 2
        self.sum = Sum(layout, Window(row, column, side, side))
        self.window, self.ordered = self.sum.window, self.assessment.ordered

    def add(self, slot: int, words: np.ndarray) -> None:
        self.sum.add(slot, words)
        self.assessment.add(slot, self.assessment.window.cut(words, self.window))

    def settle(self, slot: int) -> None:
        self.assessment.settle(slot)

    def close(self) -> None:
        self.assessment.close()


@dataclass
class ReportFacts:
    name: str
    place: Place
    timeline: Timeline
    zone: Zone
    clutter_missing: bool
    findings: list[Finding]
    series: Series
    window: Window
    totals: Totals

    @property
    def is_area(self) -> bool:
        return self.place.is_area

    @property
    def governing(self) -> Finding | None:
        return next((finding for finding in self.findings if finding.governing), None)

    @property
    def coverage(self) -> float:
        return self.findings[0].coverage


def report_facts(
    rain: Rain, place: Place, name: str, kostra: Kostra, chosen: Sequence[int], monitor: Monitor
) -> ReportFacts:
    """Return what a report says about a place, which it calls `name`."""
    reducer, timeline = rain.reduce(lambda scope: _FactsReducer(scope, [place], chosen), monitor)
    assessment = reducer.assessment
    findings = assessment.findings(0, timeline, tables_for(kostra, assessment.durations(timeline), monitor))
    series, totals = assessment.means.result(timeline).whole(0), reducer.sum.totals(timeline)
    return ReportFacts(name, place, timeline, rain.zone, rain.clutter_missing, findings, series, reducer.window, totals)
