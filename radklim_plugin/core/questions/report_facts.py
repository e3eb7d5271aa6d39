"""Everything that a report says about one place, gathered in one pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.assessment import Assessment, Finding, Place
from ..analysis.sums import Sum, Totals
from ..model.grids import Window
from ..model.series import Hyetograph
from ..model.timeline import Timeline
from ..model.times import Zone
from ..reading.one_pass import Layout, Reducer

#: Cells around the place that its map shows.
_MARGIN = 20


class CaseReducer(Reducer):
    def __init__(self, layout: Layout, places: Sequence[Place], durations: Sequence[int]) -> None:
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
class Case:
    name: str
    is_area: bool
    timeline: Timeline
    zone: Zone
    clutter_missing: bool
    findings: list[Finding]
    hyetograph: Hyetograph
    window: Window
    totals: Totals

    @classmethod
    def of(
        cls,
        reducer: CaseReducer,
        name: str,
        timeline: Timeline,
        findings: list[Finding],
        zone: Zone,
        clutter_missing: bool,
    ) -> Case:
        hyetograph = reducer.assessment.series.hyetograph(0, timeline)
        is_area, totals = reducer.assessment.places[0].footprint.is_area, reducer.sum.totals(timeline)
        return cls(name, is_area, timeline, zone, clutter_missing, findings, hyetograph, reducer.window, totals)

    @property
    def governing(self) -> Finding | None:
        return next((finding for finding in self.findings if finding.governing), None)

    @property
    def coverage(self) -> float:
        return self.findings[0].coverage
