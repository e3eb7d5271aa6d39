"""What keeps a rating from being final: gaps that matter, and a period that cuts the event.

More rain can only raise a rating. So "at least" holds despite these doubts, and "no heavy rain" does not.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.series import Series
from ..model.timeline import stretches
from ..model.times import DAY

#: So much dry time separates two events, unless the user chooses another.
DRY_MINUTES = 240
#: The share of an area or a year that must have data to speak for the whole.
REPRESENTATIVE = 0.9
#: A depth of which more than this share is flagged as clutter may be no rain.
MOSTLY_CLUTTER = 0.5
#: A lone echo has at least so many mm,
LONE_MM = 10 - 1e-6
#: so many of its neighbours have data,
_FEWEST_NEIGHBOURS = 4
#: and none of them has this share of its depth.
_LONELY = 0.25
#: A gap of up to so many minutes between dry steps is harmless.
_HARMLESS_MINUTES = 15
#: So is a gap of up to so many minutes with no rain within an hour of it.
_HARMLESS_IN_DRY_WEATHER = 30
_SHORT_PERIOD = 7 * DAY
_HOUR = 60
_CUT_MM = 1 - 1e-6
_WHOLE = 1 - 1e-9
#: The offsets of rows and of columns to the 3 x 3 cells from the north-west, and to the eight neighbours.
BLOCK = np.mgrid[1:-2:-1, -1:2].reshape(2, 9)
NEIGHBOURS = np.delete(BLOCK, 4, axis=1)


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
    #: The rows of the gaps that matter.
    gaps: tuple[tuple[int, int], ...] = ()

    @property
    def cut_off(self) -> bool:
        return self.cut_at_start or self.cut_at_end

    @property
    def open(self) -> bool:
        """Whether more rain may have fallen than is rated."""
        return self.gap or self.cut_off


def is_mostly_clutter(share: float | None) -> bool:
    return share is not None and share > MOSTLY_CLUTTER


def are_lone(mm: np.ndarray, around: np.ndarray) -> np.ndarray:
    """Tell which depths are lone echoes. `around` has a first axis for the neighbours, with NaN for no data."""
    has_enough = np.count_nonzero(~np.isnan(around), axis=0) >= _FEWEST_NEIGHBOURS
    return (mm >= LONE_MM) & has_enough & (np.nan_to_num(around).max(axis=0, initial=0) < _LONELY * mm)


def stands_alone(mm: float, around: Sequence[float | None]) -> bool:
    return bool(are_lone(np.array(mm), np.array(around, float)))


def lone_cells(depths: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Tell which of these cells of a grid of depths are lone echoes."""
    padded = np.pad(depths.astype(np.float32), 1, constant_values=np.nan)
    return are_lone(
        depths[rows, columns], padded[rows + 1 + NEIGHBOURS[0, :, None], columns + 1 + NEIGHBOURS[1, :, None]]
    )


class Beyond(NamedTuple):
    """The mm that the input has in the hour before a period, and in the hour after it."""

    before: float = 0
    after: float = 0


NOTHING_BEYOND = Beyond()


def wet_edges(series: Series) -> tuple[bool, bool]:
    """Tell whether the first step, and the last, is wet."""
    return bool(series.counts[0] >= 0.5), bool(series.counts[-1] >= 0.5)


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


def cuts(series: Series, low: int, high: int, beyond: Beyond = NOTHING_BEYOND) -> tuple[bool, bool]:
    """Tell whether the series' start, and its end, cut the rain in these rows, with 1 mm in an hour on either side."""
    hour = min(_rows(series, _HOUR), len(series))
    count = len(series)
    running = series.running
    wet_start, wet_end = wet_edges(series)
    at_start = float(series.depth(running[hour]))
    at_end = float(series.depth(running[count] - running[count - hour]))
    if wet_start:
        at_start = max(at_start, beyond.before)
    if wet_end:
        at_end = max(at_end, beyond.after)
    return bool(low == 0 and at_start >= _CUT_MM), bool(high == count and at_end >= _CUT_MM)


def unexplained(series: Series) -> np.ndarray:
    """Return the missing share of each row, leaving out the harmless gaps."""
    missing = np.where(series.coverage < _WHOLE, 1 - series.coverage, 0)
    edges = np.flatnonzero(np.diff((missing > 0).astype(np.int8), prepend=0, append=0))
    lows = edges[::2]
    highs = edges[1::2]
    minutes = (highs - lows) * series.axis.step
    short = (lows > 0) & (highs < len(series)) & (minutes <= _HARMLESS_IN_DRY_WEATHER)
    for low, high, length in zip(lows[short].tolist(), highs[short].tolist(), minutes[short].tolist()):
        reach = 1 if length <= _HARMLESS_MINUTES else _rows(series, _HOUR)
        if not series.counts[max(low - reach, 0) : high + reach].any():
            missing[low:high] = 0
    return missing


def doubts_of(series: Series, window: tuple[int, int] | None, beyond: Beyond = NOTHING_BEYOND) -> Doubts:
    """Return the doubts about a rating whose governing window has these rows; None for a dry series."""
    event = window and event_around(series, *window)
    is_short = len(series) * series.axis.step <= _SHORT_PERIOD
    at_start, at_end = cuts(series, *event, beyond) if event else (False, False)
    if is_short:  # rain that goes on beyond the edge may outgrow any that is inside
        wet_start, wet_end = wet_edges(series)
        at_start |= wet_start and beyond.before >= _CUT_MM
        at_end |= wet_end and beyond.after >= _CUT_MM
    if series.coverage.min() >= _WHOLE:
        return Doubts(at_start, at_end, event=event)
    missing = unexplained(series)
    hour = _rows(series, _HOUR)
    gaps = stretches(missing > 0)
    if not (is_short or missing.mean() > 1 - REPRESENTATIVE):
        gaps = [(low, high) for low, high in gaps if event and low < event[1] + hour and event[0] - hour < high]
    stands_for = 1.0 if gaps or not missing.any() else float(series.coverage.mean())
    return Doubts(at_start, at_end, bool(gaps), stands_for, event, tuple(gaps))


def without_gaps(series: Series, doubts: Doubts) -> tuple[int, int] | None:
    """Return the rows around the governing event that avoid every gap that matters, if there are such."""
    if not (doubts.event and doubts.gaps):
        return None
    first, stop = doubts.event
    low = max((high for _, high in doubts.gaps if high <= first), default=0)
    high = min((low for low, _ in doubts.gaps if low >= stop), default=len(series))
    return None if doubts_of(series.part(low, high), (first - low, stop - low)).open else (low, high)


def widened(series: Series, low: int, high: int) -> tuple[int, int]:
    """Return these rows, and where they cut an event, all of it with an hour to spare."""
    hour = _rows(series, _HOUR)
    beyond = Beyond(series.total(max(low - hour, 0), low) or 0, series.total(high, high + hour) or 0)
    at_start, at_end = cuts(series.part(low, high), 0, high - low, beyond)
    if at_start and (first := event_around(series, low, low + 1)):
        low = max(first[0] - hour, 0)
    if at_end and (last := event_around(series, high - 1, high)):
        high = min(last[1] + hour, len(series))
    return low, high
