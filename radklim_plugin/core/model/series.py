"""A place's rain over time, as a plot needs it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .frames import Kind
from .timeline import Axis

#: Minutes that a bar may span when there are more steps than fit.
_BAR_LENGTHS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080, 43200, 129600, 525600)


@dataclass
class Bars:
    #: Indices of steps; bar i runs from edges[i] to edges[i + 1].
    edges: np.ndarray
    #: Sums, or for reflectivity the largest values; NaN without any value.
    values: np.ndarray
    #: The share of each bar's steps that is missing, and whether it has clutter or steps that are not yet read.
    missing: np.ndarray
    clutter: np.ndarray
    unread: np.ndarray
    minutes: int


@dataclass
class Hyetograph:
    kind: Kind
    axis: Axis
    first: int
    #: For each step; NaN where missing or not yet read.
    values: np.ndarray
    clutter: np.ndarray
    unread: np.ndarray

    @classmethod
    def blank(cls, kind: Kind, axis: Axis, first: int, count: int) -> Hyetograph:
        return cls(kind, axis, first, np.full(count, np.nan), np.zeros(count, bool), np.ones(count, bool))

    def __len__(self) -> int:
        return len(self.values)

    def span(self, low: int, high: int) -> tuple[int, int]:
        return int(self.axis.start(self.first + low)), int(self.axis.end(self.first + high - 1))

    def index(self, time: int) -> int:
        """Of the step that this minute lies in, or the nearest one."""
        return min(max(self.axis.after(time) - self.first, 0), len(self) - 1)

    def bars(self, low: int, high: int, most: int) -> Bars:
        """At most about `most` bars of a round length."""
        step = self.axis.step
        lengths = [step, *(minutes for minutes in _BAR_LENGTHS if minutes > step and not minutes % step)]
        minutes = next((length for length in lengths if (high - low) * step <= most * length), lengths[-1])
        steps = minutes // step
        round_starts = np.arange(low + -(self.first + low - (self.axis.phase == 0)) % steps, high, steps)
        edges = np.unique(np.concatenate([[low], round_starts, [high]]))
        values, starts = self.values[low:high], edges[:-1] - low
        unknown, unread = np.isnan(values), self.unread[low:high]
        known = np.add.reduceat(~unknown, starts, dtype=np.int32)
        combined = (
            np.fmax.reduceat(values, starts)
            if self.kind.reflectivity
            else np.add.reduceat(np.where(unknown, 0, values), starts)
        )
        return Bars(
            edges,
            np.where(known > 0, combined, np.nan),
            np.add.reduceat(unknown & ~unread, starts, dtype=np.int32) / np.diff(edges),
            np.logical_or.reduceat(self.clutter[low:high], starts),
            np.logical_or.reduceat(unread, starts),
            minutes,
        )

    def total(self, low: int, high: int) -> float | None:
        values = self.values[low:high]
        return None if np.isnan(values).all() else float(np.nansum(values))

    def peak(self, low: int, high: int) -> int | None:
        values = self.values[low:high]
        return None if np.isnan(values).all() else low + int(np.nanargmax(values))

    def gaps(self, low: int, high: int) -> int:
        return int(np.count_nonzero(np.isnan(self.values[low:high]) & ~self.unread[low:high]))
