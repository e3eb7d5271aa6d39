"""The largest sliding sum in each cell, for several durations at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from queue import LifoQueue

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, tr
from ..base.progress import Monitor
from ..model.grids import Window
from ..model.timeline import Timeline
from ..reading.one_pass import Scope
from .sliding import Largest
from .sums import Sum

#: With more, the results leave no memory for a second accumulator.
_MANY_DURATIONS = 16


def too_long(minutes: int) -> RadklimError:
    return RadklimError("A window of {duration} does not fit into the period.", duration=duration(minutes))


@dataclass
class Peak:
    """For one duration, south row first."""

    minutes: int
    counts: np.ndarray
    #: The slot with which the window ends, the earliest on ties.
    slots: np.ndarray


class Maximum(Sum):
    ordered = True

    def __init__(
        self, scope: Scope, durations: Sequence[int], window: Window | None = None, only: np.ndarray | None = None
    ) -> None:
        """`only` lists flat indices into the window; results then are flat and hold just those cells."""
        super().__init__(scope, window)
        self._scope, self._only = scope, only
        self._shape = self.window.shape if only is None else (len(only),)
        self._steps = [scope.axis.multiple(minutes) for minutes in sorted(durations)]
        if scope.period.end - scope.period.start < max(durations):
            raise too_long(max(durations))
        self._largest = Largest(scope, int(np.prod(self._shape)), self._steps, timed=True)
        #: The threads take turns at these accumulators, so that memory does not grow with their number.
        self._idle: LifoQueue[int] = LifoQueue()
        for key in range(1 if len(durations) > _MANY_DURATIONS else 2):
            self._idle.put(key)

    def _add_to_totals(self, words: np.ndarray) -> None:
        key = self._idle.get()
        try:
            self._accumulator(key).add(words)
        finally:
            self._idle.put(key)

    def add(self, slot: int, words: np.ndarray) -> None:
        if self._only is None:
            self._add_to_totals(words)
        flat = words.reshape(len(words), -1)
        self._largest.add(slot, flat if self._only is None else flat.take(self._only, axis=1))

    def settle(self, slot: int) -> None:
        self._largest.settle(slot)

    def peaks(self, timeline: Timeline, skip_long: bool = False) -> list[Peak]:
        self._largest.close()
        peaks = []
        for steps, counts, slots in zip(self._steps, self._largest.counts, self._largest.slots):
            minutes = steps * timeline.axis.step
            if steps <= timeline.count:
                # A window that began before the period holds nothing that the first whole window lacks.
                slots[(counts == 0) | (slots < timeline.first + steps - 1)] = timeline.first + steps - 1
                peaks.append(Peak(minutes, counts.reshape(self._shape), slots.reshape(self._shape)))
            elif not skip_long:
                raise too_long(minutes)
        return peaks

    def at_ceiling(self, peak: Peak) -> np.ndarray:
        """Return the cells whose window holds a step at the format's ceiling."""
        found, last = np.zeros(peak.slots.size, bool), peak.slots.reshape(-1)
        for slot, where in self._largest.ceilings.items():
            found[where] |= (last[where] >= slot) & (last[where] - peak.minutes // self._scope.axis.step < slot)
        return found.reshape(self._shape)

    def warn_of_ceilings(self, peaks: Sequence[Peak], monitor: Monitor) -> None:
        found = np.zeros(self._shape, bool)
        for peak in peaks:
            found |= self.at_ceiling(peak)
        if count := np.count_nonzero(found):
            text = tr(
                "Cells whose maximum holds a value at the format's ceiling (at least this much, or an artefact): "
                "{count}."
            )
            monitor.warn(text.format(count=count))

    def close(self) -> None:
        self._largest.close()
