"""The largest sliding sum in each cell, for several durations at once."""

from __future__ import annotations

import heapq
import threading
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, tr
from ..base.progress import Monitor
from ..base.spill import Shelf
from ..model import cells
from ..model.grids import Window
from ..model.timeline import Timeline
from ..reading.one_pass import Scope
from .sums import Sum


def too_long(minutes: int) -> RadklimError:
    return RadklimError("A window of {duration} does not fit into the period.", duration=duration(minutes))


class _Slider:
    """One duration. Only cells with rain in the step that enters or leaves are touched."""

    def __init__(self, steps: int, size: int, dtype: type) -> None:
        self.steps = steps
        self.inside: deque[int] = deque()
        self.running: np.ndarray = np.zeros(size, dtype)
        self.best: np.ndarray = np.zeros(size, dtype)
        self.best_slot = np.full(size, np.iinfo(np.int32).min, np.int32)

    def enter(self, slot: int, wet: np.ndarray, counts: np.ndarray) -> None:
        sums = self.running.take(wet)
        sums += counts
        self.running[wet] = sums
        higher = np.flatnonzero(sums > self.best.take(wet))
        self.best[wet[higher]] = sums[higher]
        self.best_slot[wet[higher]] = slot
        self.inside.append(slot)


@dataclass
class Peak:
    """For one duration, south row first."""

    minutes: int
    counts: np.ndarray
    #: The slot with which the window ends, the earliest on ties.
    slots: np.ndarray


class Maximum(Sum):
    """Windows run by the clock: an absent step adds nothing and still takes its place."""

    ordered = True

    def __init__(
        self, scope: Scope, durations: Sequence[int], window: Window | None = None, only: np.ndarray | None = None
    ) -> None:
        """`only` lists flat indices into the window; results then are flat and hold just those cells."""
        super().__init__(scope, window)
        self._scope, self._only = scope, only
        self._shape = self.window.shape if only is None else (len(only),)
        size, dtype = int(np.prod(self._shape)), np.int64 if scope.kind.wide else np.int32
        self._sliders = [_Slider(scope.axis.multiple(minutes), size, dtype) for minutes in sorted(durations)]
        if scope.period.end - scope.period.start < max(durations):
            raise too_long(max(durations))
        self._waiting: list[int] = []
        self._lock = threading.Lock()
        self._shelf = Shelf()
        #: Slot -> the cells that were at the format's ceiling.
        self._ceilings: dict[int, np.ndarray] = {}

    def add(self, slot: int, words: np.ndarray) -> None:
        if self._only is None:
            super().add(slot, words)
        flat = words.reshape(len(words), -1)
        if self._only is not None:
            flat = flat.take(self._only, axis=1)
        candidates = cells.maybe_wet(flat)
        for index in np.flatnonzero(candidates.any(axis=1)).tolist():
            self._scope.check()
            wet = np.flatnonzero(candidates[index])
            wet_words = flat[index].take(wet)
            counts, _ = cells.split(wet_words, self._scope.clutter_missing)
            if counts.min() < 0:
                raise RadklimError("The input has negative depths, for which maxima make no sense.")
            if (ceiling := cells.at_ceiling(wet_words, counts)).any():
                self._ceilings[slot + index] = wet[ceiling]
            self._shelf.put(slot + index, [wet.astype(np.int32), counts])
            with self._lock:
                heapq.heappush(self._waiting, slot + index)

    def _rain(self, slot: int, remove: bool = False) -> tuple[np.ndarray, np.ndarray]:
        wet, counts = self._shelf.get(slot, remove) or ()
        return wet.astype(np.intp), counts

    def settle(self, slot: int) -> None:
        while True:
            with self._lock:
                if not self._waiting or self._waiting[0] >= slot:
                    return
                entering = heapq.heappop(self._waiting)
            wet, counts = self._rain(entering)
            for slider in self._sliders:
                self._scope.check()
                while slider.inside and slider.inside[0] <= entering - slider.steps:
                    self._scope.check()
                    old, old_counts = self._rain(slider.inside.popleft(), remove=slider is self._sliders[-1])
                    slider.running[old] -= old_counts
                slider.enter(entering, wet, counts)

    def peaks(self, timeline: Timeline, skip_long: bool = False) -> list[Peak]:
        peaks = []
        for slider in self._sliders:
            minutes = slider.steps * timeline.axis.step
            if slider.steps <= timeline.count:
                # A window that began before the period holds nothing that the first whole window lacks.
                np.maximum(slider.best_slot, timeline.first + slider.steps - 1, out=slider.best_slot)
                peaks.append(Peak(minutes, slider.best.reshape(self._shape), slider.best_slot.reshape(self._shape)))
            elif not skip_long:
                raise too_long(minutes)
        return peaks

    def at_ceiling(self, peak: Peak) -> np.ndarray:
        """Return the cells whose window holds a step at the format's ceiling."""
        found, last = np.zeros(peak.slots.size, bool), peak.slots.reshape(-1)
        for slot, where in self._ceilings.items():
            found[where] |= (last[where] >= slot) & (last[where] - peak.minutes // self._scope.axis.step < slot)
        return found.reshape(self._shape)

    def warn_of_ceilings(self, peaks: Sequence[Peak], monitor: Monitor) -> None:
        if count := np.count_nonzero(np.any([self.at_ceiling(peak) for peak in peaks], axis=0)):
            text = tr(
                "Cells whose maximum holds a value at the format's ceiling (at least this much, or an artefact): "
                "{count}."
            )
            monitor.warn(text.format(count=count))

    def close(self) -> None:
        self._shelf.close()
