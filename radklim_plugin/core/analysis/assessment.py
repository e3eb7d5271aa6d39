"""The reducer that gathers what the verdicts on areas need."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.i18n import tr
from ..formats.kostra_grid import under_cells
from ..model.places import Place
from ..model.timeline import Timeline
from ..reading.one_pass import Scope
from .doubts import NEIGHBOURS, stands_alone
from .durations import usable_durations
from .maxima import Maximum
from .rating import Verdict
from .verdicts import Exceeded, Judgement, lone_echo_text
from .wet_cells import MeansAndCells


class Assessment(MeansAndCells):
    """The series of every place, and the maxima of the single cells inside areas."""

    def __init__(self, scope: Scope, places: Sequence[Place], chosen: Sequence[int]) -> None:
        self._durations = usable_durations(scope.kind, scope.period, chosen)
        super().__init__(scope, places, with_areas=False)
        inside = [cells for cells, place in zip(self.means.indices, self.means.places) if place.is_area]
        self._cells = np.unique(np.concatenate(inside)) if inside else np.zeros(0, np.intp)
        self._maximum = Maximum(scope, self._durations, self.means.window, self._cells) if len(self._cells) else None
        self.ordered = self._maximum is not None

    def add(self, slot: int, words: np.ndarray) -> None:
        super().add(slot, words)
        if self._maximum:
            self._maximum.add(slot, self.means.window.cut(words, self.window))

    def settle(self, slot: int) -> None:
        if self._maximum:
            self._maximum.settle(slot)

    def close(self) -> None:
        super().close()
        if self._maximum:
            self._maximum.close()

    def add_wettest_cells(self, feature: int, timeline: Timeline, judged: Judgement) -> None:
        """Give each finding of an area its wettest cell."""
        if not self._maximum:
            return
        window = self.means.window
        own = self.means.indices[feature]
        positions = np.searchsorted(self._cells, own)
        for finding, peak in zip(judged.findings, self._maximum.peaks(timeline, skip_long=True)):
            counts = peak.counts[positions]
            row, column = np.divmod(own[[counts.argmax()]], window.columns)
            finding.cell_mm = float(timeline.kind.measure(counts.max()))
            if table := judged.standard.tables.get(finding.minutes):
                cell = under_cells(timeline.kind.grid, row + window.row, column + window.column)
                finding.cell_verdict = Verdict.of(finding.cell_mm, table.mean(cell, np.ones(1))[0])
            # A neighbour's own largest sum is no less than what it had in the same window.
            rows, columns = row + NEIGHBOURS[0], column + NEIGHBOURS[1]
            beside = (rows * window.columns + columns)[window.holds(rows + window.row, columns + window.column)]
            around = peak.counts[np.searchsorted(self._cells, beside[np.isin(beside, self._cells)])]
            if stands_alone(finding.cell_mm, timeline.kind.measure(around)):
                finding.isolated = True
                finding.notes.append(f"{tr('Wettest cell (mm)')}: {lone_echo_text()}")
                if finding.exceeded is Exceeded.YES:
                    finding.exceeded = Exceeded.UNKNOWN
