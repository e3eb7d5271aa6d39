"""An area's worst cell in each of its events. A cloudburst on a part of a town hardly shows in the town's mean."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.progress import Monitor
from ..formats.kostra import Design, KostraTable
from ..formats.kostra_grid import under_cells
from ..model.places import Place
from ..model.timeline import Timeline
from ..model.warning_levels import WARNING_DEPTHS
from .doubts import LONE_MM, stands_alone
from .rating import Verdict, rank_keys, warning_level
from .verdicts import governing_among
from .wet_cells import WetCells

_VALUES_AT_A_TIME = 2**22
#: Of an event's cells, at most so many are looked at for being lone echoes.
_MOST_ECHOES = 20


class WorstCell(NamedTuple):
    #: In its governing duration; without KOSTRA, in its wettest hour.
    mm: float
    minutes: int
    verdict: Verdict | None
    #: The share of the area with an index of 1 or more.
    heavy_share: float | None
    isolated: bool
    #: These three are the highest among all cells.
    total: float
    hour_mm: float
    warning_level: int


class AreaCells:
    def __init__(
        self, place: Place, kept: WetCells, timeline: Timeline, tables: dict[int, KostraTable], monitor: Monitor
    ) -> None:
        self._kept = kept
        self._timeline = timeline
        self._monitor = monitor
        footprint = place.footprint(timeline.kind.grid)
        self._step = timeline.axis.step
        self._rows = footprint.rows
        self._columns = footprint.columns
        self._shares = footprint.shares
        under = under_cells(timeline.kind.grid, self._rows, self._columns)
        self._designs = {minutes: table.at(under) for minutes, table in tables.items()}
        self._hour = max(60, self._step)
        self._durations = {*tables, self._hour, *(minutes for minutes in WARNING_DEPTHS if minutes % self._step == 0)}

    def _running(self, steps: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield some cells at a time, with their totals before each of these kept steps and after the last."""
        size = max(_VALUES_AT_A_TIME // max(len(steps), 1), 1)
        for first in range(0, len(self._rows), size):
            self._monitor.check()
            part = slice(first, first + size)
            counts, _ = self._kept.counts(self._rows[part], self._columns[part], steps)
            running = np.zeros((len(steps) + 1, len(counts)), np.int64 if counts.itemsize > 2 else np.int32)
            np.cumsum(counts.T, axis=0, out=running[1:])
            yield part, running

    def _largest(self, lows: np.ndarray, highs: np.ndarray) -> dict[int, np.ndarray]:
        """Return for each duration the largest mm of each event and cell. Events are given as kept steps."""
        lengths = highs - lows
        begins = np.cumsum(lengths) - lengths
        steps = np.repeat(lows - begins, lengths) + np.arange(lengths.sum())
        slots = self._kept.slots[steps]
        own_begin = np.repeat(begins, lengths)
        starts = {
            minutes: np.maximum(np.searchsorted(slots, slots - minutes // self._step, "right"), own_begin)
            for minutes in self._durations
        }
        found = {minutes: np.zeros((len(lows), len(self._rows))) for minutes in starts}
        for part, running in self._running(steps):
            for minutes, start in starts.items():
                counts = np.maximum.reduceat(running[1:] - running[start], begins)
                found[minutes][:, part] = self._timeline.kind.measure(counts)
        return found

    def _is_lone(self, cell: int, low: int, high: int, minutes: int, mm: float) -> bool:
        if mm < LONE_MM:
            return False
        slots = self._kept.slots[low:high]
        axis = self._timeline.axis
        counts, _ = self._kept.counts(self._rows[[cell]], self._columns[[cell]], np.arange(low, high))
        running = np.append(0, np.cumsum(counts[0]))
        last = slots[(running[1:] - running[np.searchsorted(slots, slots - minutes // self._step, "right")]).argmax()]
        end = int(axis.end(last))
        return stands_alone(mm, self._kept.around(self._rows[cell], self._columns[cell], end - minutes, end).tolist())

    def worst(self, firsts: np.ndarray, stops: np.ndarray, min_depth: float) -> dict[int, WorstCell]:
        """Return by its number the worst cell of each event in which any cell has so many mm. Events are slots."""
        lows = np.searchsorted(self._kept.slots, firsts)
        highs = np.searchsorted(self._kept.slots, stops)
        totals = np.zeros(len(lows))
        for _, running in self._running(np.arange(len(self._kept.slots))):
            totals = np.maximum(totals, self._timeline.kind.measure((running[highs] - running[lows]).max(axis=1)))
        events = np.flatnonzero((totals >= min_depth - 1e-6) & (highs > lows))
        found: dict[int, WorstCell] = {}
        for some in np.array_split(events, max(len(events) * len(self._rows) // 2**17, 1)):
            if len(some):
                found.update(zip(some.tolist(), self._worst_of(lows[some], highs[some], totals[some])))
        return found

    def _worst_of(self, lows: np.ndarray, highs: np.ndarray, totals: np.ndarray) -> Iterator[WorstCell]:
        depths = self._largest(lows, highs)
        hours = depths[self._hour]
        governing = governing_among(depths, self._designs, hours.shape)
        is_rated = ~np.isnan(governing.mm)
        all_mm = np.where(is_rated, governing.mm, hours)
        all_minutes = np.where(is_rated, governing.minutes, self._hour)
        sri, *lesser = (np.nan_to_num(key, nan=-1) for key in rank_keys(governing.rating))
        levels = [
            warning_level(minutes, depths[minutes].max(axis=1)) for minutes in WARNING_DEPTHS if minutes in depths
        ]
        for event, order in enumerate(np.lexsort([hours, *lesser[::-1], sri])[:, ::-1]):
            self._monitor.check()
            mm = all_mm[event]
            minutes = all_minutes[event].astype(int)
            echoes = 0
            for cell in order[:_MOST_ECHOES]:
                if not self._is_lone(cell, lows[event], highs[event], minutes[cell], mm[cell]):
                    break
                echoes += 1
            # Heavy rain beside an echo is the event. An echo alone is named as such.
            is_echo = echoes > 0 and (echoes == len(order) or sri[event, order[echoes]] < 1)
            cell = order[0 if is_echo else echoes]
            sound = order[echoes:]
            design = self._designs.get(minutes[cell])
            yield WorstCell(
                float(mm[cell]),
                int(minutes[cell]),
                Verdict.of(mm[cell], Design(design.depths[cell], design.uncertainty[cell])) if design else None,
                float(self._shares[sound][sri[event, sound] >= 1].sum()) if is_rated[event].any() else None,
                is_echo,
                float(totals[event]),
                float(hours[event].max()),
                int(max((level[event] for level in levels), default=0)),
            )
