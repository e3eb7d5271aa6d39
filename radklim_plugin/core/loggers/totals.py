"""Running totals: telling them from depths, and turning them into depths."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..model.timeline import stretches

#: A weighing gauge dips by up to so many mm through evaporation and noise.
_DIP = 0.5
#: A rise that does not get this far above the level of the last rows is noise.
_NOISE = 0.1
_NOISE_ROWS = 12
_TINY = 1e-9
_DAY_SECONDS = 86_400


def _falls(levels: np.ndarray) -> np.ndarray:
    """Tell for each level but the first whether it is lower than a dip explains."""
    drop = -np.diff(levels)
    return (drop > _DIP) | ((drop > _TINY) & (levels[1:] <= levels[:-1] / 2))


def looks_like_a_total(mm: np.ndarray, seconds: np.ndarray) -> bool:
    """Rain falls off about as often as it picks up. A total stands still where it is dry, and falls only at once."""
    change = np.diff(mm)
    after = mm[1:]
    is_dip = (change < 0) & (-change <= np.minimum(_DIP, 0.03 * after))
    resets = np.flatnonzero((change < 0) & ~is_dip & (after <= mm[:-1] / 2))
    if np.count_nonzero((change < 0) & ~is_dip) - len(resets) > 0.02 * np.count_nonzero(change > 0):
        return False
    rises = int(np.count_nonzero(change > 0))
    # A bucket writes its smallest depth over and over in steady rain.
    smallest = np.diff(np.unique(np.append(mm, 0))).min(initial=np.inf)
    still = [(low, high) for low, high in stretches(((change == 0) | is_dip) & (after > 0)) if high - low >= 3]
    standing = sum(high - low for low, high in still if after[low] > 2.5 * smallest)
    if not len(resets):
        return rises >= 5 or (rises >= 1 and bool(still) and rises + sum(high - low for low, high in still) >= 6)
    at_midnight = (seconds[resets] + 60) % _DAY_SECONDS < (seconds[resets + 1] - seconds[resets]) + 120
    at_midnight |= (seconds[resets + 1] + 60) % _DAY_SECONDS < 120
    if at_midnight.all() and any(high in resets and high - low >= 4 for low, high in still):
        return True
    is_regular = len(resets) >= 3 and len(np.unique(seconds[resets] % 3600)) == 1 and np.diff(seconds).min() < 3600
    return rises >= 3 and rises + standing >= (3 if is_regular else 7) * len(resets)


def slides(levels: np.ndarray) -> int | None:
    """Return the row at which a supposed total falls for the third time running, as only a sliding sum does."""
    falls = np.diff(levels) < -_DIP
    running = np.flatnonzero(falls[:-2] & falls[1:-1] & falls[2:])
    return int(running[0]) + 3 if len(running) else None


def _by_the_clock(levels: np.ndarray, walls: np.ndarray, falls: np.ndarray) -> np.ndarray:
    """Tell for each level but the first whether the logger has reset it at its usual time."""
    if not falls.any():
        return falls
    for period in (_DAY_SECONDS, 3600):
        # The reset lies between the two rows of each fall, so just before the earliest of their later ones.
        phases = walls[1:][falls] % period
        phase = np.bincount(phases).argmax()
        crosses = np.diff((walls - phase) // period) > 0
        from_rain = crosses & (levels[:-1] > 0)
        never_stays = not (from_rain & (np.diff(levels) == 0) & (levels[1:] > _DIP)).any()
        near_midnight = period == _DAY_SECONDS and phase <= np.median(np.diff(walls))
        mostly_coincide = 2 * (falls & crosses).sum() > max(from_rain.sum(), falls.sum())
        is_usual = (falls.sum() > 1 or near_midnight) and mostly_coincide
        if never_stays and is_usual:
            return crosses
    # A weekly, monthly or yearly total is reset at midnight, but not at each.
    return falls & ((np.diff(walls // _DAY_SECONDS) > 0) | (walls[:-1] % _DAY_SECONDS == 0))


def depths_of(levels: np.ndarray, walls: np.ndarray) -> np.ndarray:
    """Return the mm between each level and the one before it; NaN where a gauge was emptied or dropped out.

    `walls` are the seconds on the logger's own clock.
    """
    falls = _falls(levels)
    resets = _by_the_clock(levels, walls, falls)
    # Each reset lifts all later levels above all earlier ones, so that no window reaches back across it.
    lifted = levels + np.append(0, np.cumsum(falls | resets)) * (np.ptp(levels) + 1)
    recent = sliding_window_view(np.pad(lifted[:-1], (_NOISE_ROWS - 1, 0), "edge"), _NOISE_ROWS).max(axis=1)
    above = lifted[1:] - recent
    depths = np.where(above > _NOISE + _TINY, np.diff(levels), np.maximum(above, 0))
    depths[falls] = np.where(levels[1:][falls] == 0, 0, np.nan)
    depths[resets] = levels[1:][resets]
    dropouts = np.flatnonzero(falls[:-1] & ~resets[:-1] & (levels[2:] >= levels[:-2] - _DIP) & (levels[:-2] > 5))
    depths[dropouts] = depths[dropouts + 1] = np.nan
    return depths.round(6)
