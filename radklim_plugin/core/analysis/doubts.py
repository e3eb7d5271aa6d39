"""What keeps a rating from being final: gaps that matter, and a period that cuts the event.

More rain can only raise a rating. So "at least" holds despite these doubts, and "no heavy rain" does not.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model.series import Series
from ..model.times import DAY

#: So much dry time separates two events, unless the user chooses another.
DRY_MINUTES = 240
#: The share of an area or a year that must have data to speak for the whole.
REPRESENTATIVE = 0.9
#: A depth of which more than this share is flagged as clutter may be no rain.
MOSTLY_CLUTTER = 0.5
#: An echo is taken for false if no neighbouring cell has this share of its depth.
_LONELY = 0.25
_HARMLESS_MINUTES = 15
_SHORT_PERIOD = 7 * DAY
_HOUR = 60
_CUT_MM = 1 - 1e-6
_WHOLE = 1 - 1e-9


@dataclass(frozen=True)
class Doubts:
    cut_at_start: bool = False
    cut_at_end: bool = False
    #: A gap matters.
    gap: bool = False
    #: The share of the period for which the rating stands, where gaps do not matter but are not harmless either.
    stands_for: float = 1.0
    #: The rows of the governing event.
    event: tuple[int, int] | None = None

    @property
    def cut_off(self) -> bool:
        return self.cut_at_start or self.cut_at_end

    @property
    def open(self) -> bool:
        """Whether more rain may have fallen than is rated."""
        return self.gap or self.cut_off


def is_mostly_clutter(share: float | None) -> bool:
    return share is not None and share > MOSTLY_CLUTTER


def stands_alone(mm: float, around: Sequence[float]) -> bool:
    """Tell whether a cell's depth is far above that of all its neighbours with data."""
    return bool(around) and max(around) < _LONELY * mm


def _rows(series: Series, minutes: int) -> int:
    return -(-minutes // series.axis.step)


def event_rows(series: Series, dry_minutes: int = DRY_MINUTES) -> tuple[np.ndarray, np.ndarray]:
    """Return each event's first row and the row after its last. Only rows known to be dry separate events."""
    if not len(wet := series.wet()):
        return wet, wet
    seen = series.coverage >= REPRESENTATIVE * series.coverage.max()
    seen[wet] = True
    begins = np.flatnonzero(np.concatenate([[True], np.diff(np.cumsum(seen)[wet]) - 1 >= _rows(series, dry_minutes)]))
    return wet[begins], wet[np.append(begins[1:], len(wet)) - 1] + 1


def event_around(series: Series, low: int, high: int) -> tuple[int, int] | None:
    """Return the rows from the first to the last event that reaches into these rows."""
    lows, highs = event_rows(series)
    touched = np.flatnonzero((lows < high) & (highs > low))
    return (int(lows[touched[0]]), int(highs[touched[-1]])) if len(touched) else None


def cuts(series: Series, low: int, high: int) -> tuple[bool, bool]:
    """Tell whether the series' start, and its end, cut the event in these rows, with 1 mm in the hour at that edge."""
    hour, count, running = min(_rows(series, _HOUR), len(series)), len(series), series.running
    return (
        bool(low == 0 and series.depth(running[hour]) >= _CUT_MM),
        bool(high == count and series.depth(running[count] - running[count - hour]) >= _CUT_MM),
    )


def _missing(series: Series) -> np.ndarray:
    """Return the missing share of each row, leaving out short gaps between dry rows."""
    missing = np.where(series.coverage < _WHOLE, 1 - series.coverage, 0)
    edges = np.flatnonzero(np.diff((missing > 0).astype(np.int8), prepend=0, append=0))
    lows, highs = edges[::2], edges[1::2]
    short = (lows > 0) & (highs < len(series)) & ((highs - lows) * series.axis.step <= _HARMLESS_MINUTES)
    for low, high in zip(lows[short].tolist(), highs[short].tolist()):
        if not series.counts[low - 1 : high + 1].any():
            missing[low:high] = 0
    return missing


def doubts_of(series: Series, window: tuple[int, int] | None) -> Doubts:
    """Return the doubts about a rating whose governing window has these rows; None for a dry series."""
    event = window and event_around(series, *window)
    at_start, at_end = cuts(series, *event) if event else (False, False)
    if series.coverage.min() >= _WHOLE:
        return Doubts(at_start, at_end, event=event)
    missing, hour = _missing(series), _rows(series, _HOUR)
    if len(series) * series.axis.step <= _SHORT_PERIOD:
        gap = bool(missing.any())
    else:
        near = event is not None and missing[max(event[0] - hour, 0) : event[1] + hour].any()
        gap = bool(near or missing.mean() > 1 - REPRESENTATIVE)
    return Doubts(at_start, at_end, gap, 1.0 if gap or not missing.any() else float(series.coverage.mean()), event)


def widened(series: Series, low: int, high: int) -> tuple[int, int]:
    """Return these rows, and where they cut an event, all of it with an hour to spare."""
    at_start, at_end = cuts(series.part(low, high), 0, high - low)
    first = event_around(series, low, low + 1) if at_start else None
    last = event_around(series, high - 1, high) if at_end else None
    hour = _rows(series, _HOUR)
    return max(first[0] - hour, 0) if first else low, min(last[1] + hour, len(series)) if last else high
