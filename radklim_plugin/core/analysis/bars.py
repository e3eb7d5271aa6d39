"""A series as the bars of a plot, with several steps to a bar where they do not fit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..model.series import Series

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


def bars_of(series: Series, low: int, high: int, most: int) -> Bars:
    """Return the steps from `low` to `high` as at most about `most` bars of a round length."""
    step = series.axis.step
    lengths = [step, *(minutes for minutes in _BAR_LENGTHS if minutes > step and not minutes % step)]
    minutes = next((length for length in lengths if (high - low) * step <= most * length), lengths[-1])
    steps = minutes // step
    round_starts = np.arange(low + -(series.first + low - (series.axis.phase == 0)) % steps, high, steps)
    edges = np.unique(np.concatenate([[low], round_starts, [high]]))
    values = series.values(low, high)
    starts = edges[:-1] - low
    unknown = np.isnan(values)
    unread = series.unread[low:high]
    known = np.add.reduceat(~unknown, starts, dtype=np.int32)
    combined = (
        np.fmax.reduceat(values, starts)
        if series.kind.reflectivity
        else np.add.reduceat(np.where(unknown, 0, values), starts)
    )
    return Bars(
        edges,
        np.where(known > 0, combined, np.nan),
        np.add.reduceat(unknown & ~unread, starts, dtype=np.int32) / np.diff(edges),
        np.logical_or.reduceat(series.clutter[low:high], starts),
        np.logical_or.reduceat(unread, starts),
        minutes,
    )
