"""The reducer that gathers what the verdicts on areas need."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..formats.kostra_grid import under_cells
from ..model.places import Place
from ..model.timeline import Timeline
from ..reading.one_pass import Reducer, Scope
from .durations import usable_durations
from .maxima import Maximum
from .place_means import PlaceMeans
from .rating import Verdict
from .verdicts import Judgement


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
