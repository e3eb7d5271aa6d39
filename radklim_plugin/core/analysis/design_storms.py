"""Depths between KOSTRA's durations and return periods, and the model storms that are made of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, number
from ..formats.kostra import DURATIONS, YEARS

STEP = 5


def tabulated_around(durations: Iterable[int]) -> list[int]:
    """Return the durations of the tables that are needed for these. Raise if one would be extrapolated."""
    needed = set()
    for minutes in durations:
        if not DURATIONS[0] <= minutes <= DURATIONS[-1]:
            raise RadklimError("KOSTRA has durations from 5 min to 7 d, and none of {given}.", given=duration(minutes))
        needed |= {max(own for own in DURATIONS if own <= minutes), min(own for own in DURATIONS if own >= minutes)}
    return sorted(needed)


def check_years(years: Sequence[float]) -> None:
    if outside := [each for each in years if not YEARS[0] <= each <= YEARS[-1]]:
        raise RadklimError(
            "KOSTRA has return periods from 1 to 100 years, and none of {given}.", given=number(outside[0])
        )


def _weights(wanted: Sequence[float], tabulated: Sequence[float]) -> np.ndarray:
    """Return the matrix that interpolates linearly in the logarithm. A tabulated value has the weight 1."""
    return np.array([np.interp(np.log(wanted), np.log(tabulated), own) for own in np.eye(len(tabulated))]).T


@dataclass
class Interpolation:
    """From tables with a row for each of some durations, and a column for each of KOSTRA's return periods."""

    tabulated: Sequence[int]
    durations: Sequence[int]
    years: Sequence[float]

    def __post_init__(self) -> None:
        self._by_duration = _weights(self.durations, self.tabulated)
        self._by_years = _weights(self.years, YEARS)

    def of(self, table: np.ndarray) -> np.ndarray:
        return self._by_duration @ table @ self._by_years.T


def litres(mm: float, minutes: int) -> float:
    """Return a depth as l/(s·ha), rounded as DWD does."""
    return round(mm * 10_000 / (60 * minutes), 1)


def euler_2(depths: np.ndarray) -> np.ndarray:
    """Return the steps of Euler's type II, from the depths of 5, 10, 15 … minutes."""
    blocks = np.diff(depths, prepend=0)
    peak = 3 * len(depths) // 10
    return np.concatenate([blocks[peak::-1], blocks[peak + 1 :]])
