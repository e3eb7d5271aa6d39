"""The sum of the steps in a frame of the Temporal Controller, with the numbers that `aggregate` gives."""

from __future__ import annotations

import threading
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from ..analysis.accumulator import Accumulator
from ..analysis.sums import Sum, Totals
from ..base.errors import NothingFoundError
from ..base.progress import Monitor
from ..model import cells
from ..model.frames import Frame, Header, Kind, finest
from ..model.grids import Grid, Window
from ..model.regridding import regridded
from ..model.timeline import Axis, Status
from ..model.times import Period
from ..reading.one_pass import Scope, default_threads
from ..reading.player import Player, Step
from .inputs import Rain

#: In percent, as by default in the algorithms.
MIN_COVERAGE = 90
#: Steps that are added before the sum so far is kept, so that a cancelled picture loses little.
_PLAYED_AT_A_TIME = 48
#: Beyond so many steps, passes in threads are faster than the player.
_MOST_PLAYED = 300
#: The steps of one such pass: a month of YW.
_PASSED_AT_A_TIME = 31 * 288
_KEPT = 3
_SHOWN_FLAGS = cells.CLUTTER | cells.SECONDARY


@dataclass
class _Partial:
    """The sum of some adjoining slots, on the layer's cells."""

    slots: range
    #: That of the counts; None while no step has had data.
    kind: Kind | None
    counts: np.ndarray
    present: np.ndarray
    flags: np.ndarray
    sites: frozenset[str]
    steps_with_data: int

    def plus(self, other: _Partial) -> _Partial:
        slots = range(min(self.slots.start, other.slots.start), max(self.slots.stop, other.slots.stop))
        if self.kind is None or other.kind is None:
            return replace(self if other.kind is None else other, slots=slots)
        kind = finest(self.kind, [self.kind, other.kind])
        mine, theirs = (part.counts * _factor(part.kind or kind, kind) for part in (self, other))
        return _Partial(
            slots,
            kind,
            mine + theirs,
            self.present + other.present,
            self.flags | other.flags,
            self.sites | other.sites,
            self.steps_with_data + other.steps_with_data,
        )


def _factor(own: Kind, finer: Kind) -> int:
    return round(finer.counts_in_a_mm * own.measure(1))


class _Flags:
    """The flags that each cell has had in any step."""

    def __init__(self) -> None:
        self._by_width: dict[int, np.ndarray] = {}
        self._lock = threading.Lock()

    def add(self, words: np.ndarray) -> None:
        bits = words[0] if len(words) == 1 else np.bitwise_or.reduce(words)
        with self._lock:
            if words.itemsize in self._by_width:
                self._by_width[words.itemsize] |= bits
            else:
                self._by_width[words.itemsize] = bits.copy()

    def result(self, shape: tuple[int, int]) -> np.ndarray:
        flags = np.zeros(shape, np.uint8)
        for bits in self._by_width.values():
            flags |= (bits >> cells.count_bits(bits)).astype(np.uint8)
        return flags & _SHOWN_FLAGS


class _FlaggedSum(Sum):
    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.flags = _Flags()

    def add(self, slot: int, words: np.ndarray) -> None:
        super().add(slot, words)
        self.flags.add(words)


class FrameSums:
    """For one thread at a time. A sum that begins where a recent one did goes on from that one."""

    def __init__(self, rain: Rain, grid: Grid, window: Window) -> None:
        self._rain = rain
        self._grid = grid
        self._window = window
        self._recent: deque[_Partial] = deque(maxlen=_KEPT)

    def forget(self) -> None:
        self._recent.clear()

    def of(self, player: Player, axis: Axis, slots: range, monitor: Monitor) -> Step:
        """Return the sum of these slots as one long step."""
        begun = [part for part in self._recent if part.slots.start == slots.start and part.slots.stop <= slots.stop]
        total = max(begun, key=lambda part: len(part.slots), default=self._nothing(slots[:0]))
        by_passes = len(slots) - len(total.slots) > _MOST_PLAYED or bool(player.input.stores)
        while len(total.slots) < len(slots):
            done = len(total.slots)
            more = slots[done : done + (_PASSED_AT_A_TIME if by_passes else _PLAYED_AT_A_TIME)]
            part = monitor.part(done / len(slots), (done + len(more)) / len(slots))
            added = self._passed(axis, more, part) if by_passes else self._played(player, axis, more, part)
            total = total.plus(added)
            self._recent.append(total)
        return self._as_step(total, axis)

    def _nothing(self, slots: range) -> _Partial:
        none = np.zeros((0, 0), np.uint8)
        return _Partial(slots, None, none, none, none, frozenset(), 0)

    def _on_layer(self, kind: Kind, window: Window, *arrays: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        counts, present, flags = (regridded(each, kind.grid, window, self._grid, self._window, 0) for each in arrays)
        return counts, present, flags

    def _played(self, player: Player, axis: Axis, slots: range, monitor: Monitor) -> _Partial:
        editions: dict[tuple[Kind, Window], tuple[Accumulator, _Flags, list[Header]]] = {}
        lock = threading.Lock()

        def add(slot: int) -> None:
            monitor.check()
            frame = player.step_at(axis.start(slot), monitor, keep=False).frame
            if frame is None or frame.empty:
                return
            with lock:
                key = frame.header.kind, frame.window
                if key not in editions:
                    editions[key] = Accumulator(frame.window.shape, self._rain.clutter_missing), _Flags(), []
                accumulator, flags, headers = editions[key]
                accumulator.add(frame.words)
                flags.add(frame.words)
                headers.append(frame.header)

        with ThreadPoolExecutor(default_threads()) as pool:
            for done, _ in enumerate(pool.map(add, slots), 1):
                monitor.check(done / len(slots))
        parts = [self._nothing(slots)]
        for (kind, window), (accumulator, flags, headers) in editions.items():
            arrays = self._on_layer(kind, window, *accumulator.result(), flags.result(window.shape))
            sites = frozenset(code for header in headers for code in header.sites)
            parts.append(_Partial(slots, kind, *arrays, sites, len(headers)))
        return reduce(_Partial.plus, parts)

    def _passed(self, axis: Axis, slots: range, monitor: Monitor) -> _Partial:
        limit = self._rain.selection.period
        period = Period(max(axis.start(slots[0]), limit.start), min(axis.end(slots[-1]), limit.end))
        rain = replace(self._rain, selection=replace(self._rain.selection, period=period))
        with suppress(NothingFoundError):
            if period.start < period.end:
                reducer, timeline = rain.reduce(_FlaggedSum, monitor.quiet())
                totals = reducer.totals(timeline)
                window = reducer.window
                flags = reducer.flags.result(window.shape)
                arrays = self._on_layer(timeline.kind, window, totals.counts, totals.present, flags)
                return _Partial(slots, timeline.kind, *arrays, frozenset(timeline.radars), timeline.counted(Status.OK))
        return self._nothing(slots)

    def _as_step(self, total: _Partial, axis: Axis) -> Step:
        count = len(total.slots)
        start, end = axis.start(total.slots[0]), axis.end(total.slots[-1])
        if total.kind is None:
            return Step(start, end, Status.ABSENT, count=count, absent=count)
        enough = Totals(total.counts, total.present, count).enough(MIN_COVERAGE)
        flags = total.flags | ~enough * np.uint8(cells.MISSING)
        if self._rain.clutter_missing:  # such steps have been left out, and the flag would void the rest of the sum
            flags[enough] &= ~np.uint8(cells.CLUTTER)
        words = cells.join(total.counts * enough, flags, wide=True)
        kind = replace(total.kind, grid=self._grid, minutes=end - start, rescaled=True)
        header = Header(kind, end, end, tuple(sorted(total.sites)))
        frame = Frame(header, "", words[None], self._window, not enough.any(), (header.sites,))
        frame.incomplete = enough & (total.present < count)
        return Step(start, end, Status.EMPTY if frame.empty else Status.OK, frame, count, count - total.steps_with_data)
