"""Signs that a gauge's clock or unit has been misread, found by setting it beside the radar."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

#: Shifts of whole hours that are tried, in minutes, the likeliest first.
SHIFTS = (-60, 60, -120, 120, -180, 180)
#: A shift counts only if its correlation reaches this,
_GOOD_FIT = 0.6
#: and exceeds the correlation without a shift by this.
_CLEARLY_BETTER = 0.25
_FEWEST_PAIRS = 4
_LEAST_MM = 1.0
#: Radar and gauge rarely differ by this factor, and a wrong unit is at least four: a rate in steps of 15 minutes.
_ODD_FACTOR = 3.5
#: With fewer mm than this, such a factor says nothing about the unit.
_LEAST_FOR_A_UNIT = 5.0

#: Takes a shift of the gauge's times. Returns the mm of radar and gauge in the intervals that both then have whole.
Pairs = Callable[[int], "tuple[np.ndarray, np.ndarray]"]


class Suspicion(NamedTuple):
    #: The minutes by which the gauge's times must be moved to fit best; 0 where no shift fits clearly better.
    lag: int = 0
    #: The gauge's rain over the radar's, where that suggests a wrong unit.
    factor: float | None = None


def correlation(radar: np.ndarray, gauge: np.ndarray) -> float | None:
    return float(np.corrcoef(radar, gauge)[0, 1]) if len(radar) > 2 and np.ptp(radar) and np.ptp(gauge) else None


def _fit(radar: np.ndarray, gauge: np.ndarray, all_rain: float) -> float:
    """A shift that leaves most of the rain without a partner proves nothing."""
    is_telling = len(radar) >= _FEWEST_PAIRS and radar.sum() >= max(_LEAST_MM, all_rain / 2)
    return (correlation(radar, gauge) or 0.0) if is_telling else 0.0


def suspicion_of(pairs: Pairs, step: int) -> Suspicion:
    """`step` is the length of the shared intervals in minutes."""
    shifted = {shift: pairs(shift) for shift in (0, *SHIFTS) if shift % step == 0}
    all_rain = max(radar.sum() for radar, _ in shifted.values())
    fits = {shift: _fit(*both, all_rain) for shift, both in shifted.items()}
    lag = max(fits, key=lambda shift: round(fits[shift], 6))
    if fits[lag] < max(_GOOD_FIT, fits[0] + _CLEARLY_BETTER):
        lag = 0
    radar, gauge = (float(mm.sum()) for mm in shifted[lag])
    is_odd = min(radar, gauge) > 0 and contradict(radar, gauge)
    return Suspicion(lag, gauge / radar if is_odd else None)


def contradict(radar_mm: float, gauge_mm: float) -> bool:
    """Tell whether two totals lie further apart than radar and gauge do."""
    smaller, larger = sorted((radar_mm, gauge_mm))
    return larger >= max(_LEAST_FOR_A_UNIT, _ODD_FACTOR * smaller)
