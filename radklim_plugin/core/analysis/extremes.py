"""Depth, duration and return period from annual maxima, by DWA-A 531 (2025).

Every function works on many samples at once, such as the cells of a map.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration
from ..model.times import DAY

STANDARD_DURATIONS = (5, 10, 15, 30, 60, 120, 360, 720, 1440, 2880, 4320, 10080)
FEWEST_YEARS = 10
#: A return period beyond so many times the record is an extrapolation.
FARTHEST = 3
#: A year counts if it has so many days' worth of values in one of these seasons.
USABLE_YEAR = ((range(3, 11), 172), (range(4, 10), 128))
#: The same share, in percent, for a season of one's own.
LEAST_SEASON = 70
#: A maximum is outlying if the bulk of the maxima makes it rarer than this many years.
OUTLYING_YEARS = 10_000
_SHAPE = -0.1
#: Windows that move by whole steps miss the true maximum.
_STEP_FACTORS = {1: 1.14, 2: 1.07, 3: 1.04, 4: 1.03}
_LEAST_THETA, _LEAST_ETA = 1e-3, 1e-3


def fitted_durations(step: int) -> list[int]:
    """Return the standard's durations that the step allows. All are fitted, whichever are shown."""
    if len(durations := [minutes for minutes in STANDARD_DURATIONS if minutes % step == 0]) < 3:
        raise RadklimError("Steps of {step} fit too few of the standard's durations.", step=duration(step))
    return durations


def is_usable(days_by_month: dict[int, Any], rain: Any) -> Any:
    """Tell whether a year counts, given the days' worth of values in each month. One without rain was not measured."""
    enough = [sum(days_by_month.get(month, 0) for month in months) >= days - 1e-6 for months, days in USABLE_YEAR]
    return np.logical_or(enough[0], enough[1]) & (rain > 0)


def days_of(steps: Any, step: int) -> Any:
    return steps * (step / DAY)


def _growth(years: Any) -> Any:
    """Return the GEV's quantile for a return period, at location 0 and scale 1."""
    return (1 - np.power(years, -_SHAPE, dtype=float)) / _SHAPE


class Fit(NamedTuple):
    """The model's four numbers, each with an entry for each sample."""

    location: np.ndarray
    scale: np.ndarray
    theta: np.ndarray
    eta: np.ndarray

    @classmethod
    def of_moments(cls, first: np.ndarray, second: np.ndarray, theta: np.ndarray, eta: np.ndarray) -> Fit:
        """Return the GEV that has these L-moments."""
        gamma = math.gamma(1 + _SHAPE)
        scale = second * _SHAPE / (gamma * (1 - 2**-_SHAPE))
        return cls(first - scale * (1 - gamma) / _SHAPE, scale, theta, eta)

    def depth(self, minutes: float, years: float) -> np.ndarray:
        hours = minutes / 60
        return (self.location + self.scale * _growth(years)) * hours / (hours + self.theta) ** self.eta


def _kruskal_wallis(logs: np.ndarray, shifts: np.ndarray) -> np.ndarray:
    """Return a value that increases with the Kruskal–Wallis statistic H.

    `logs` are samples x durations x years. Each duration's shift is added to them before they are ranked.
    """
    samples, durations, years = logs.shape
    # One sort of whole numbers, whose last bits name the duration, is much faster than ranking.
    keys = logs + (np.rint(shifts * 2**21).astype(np.int32) * 16 + np.arange(durations, dtype=np.int32))[..., None]
    keys = keys.reshape(samples, -1)
    keys.sort(axis=1)
    groups = (keys & 15) + durations * np.arange(samples)[:, None]
    ranks = np.tile(np.arange(durations * years) - (durations * years - 1) / 2, samples)
    return (np.bincount(groups.reshape(-1), ranks).reshape(samples, durations) ** 2).sum(axis=1)


def _scaling(intensities: np.ndarray, hours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the θ and η that make the durations most alike. H is a staircase, so a narrowing grid is searched."""
    logs = np.log(np.maximum(intensities, 1e-6))
    whole = np.rint(logs * 2**21).astype(np.int32) * 16
    means = np.median(logs, axis=2)

    def parameters(log_theta: np.ndarray, offset: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """H has a narrow valley, so η is counted from where a regression on θ puts it."""
        theta = np.exp(log_theta).clip(_LEAST_THETA, 1 - _LEAST_THETA)
        x = np.log(hours + theta[:, None])
        x -= x.mean(axis=1, keepdims=True)
        return theta, (offset - (x * means).sum(axis=1) / (x * x).sum(axis=1)).clip(_LEAST_ETA, 1 - _LEAST_ETA), x

    best = np.tile([[math.log(0.03)], [0.0]], len(logs))
    least = np.full(len(logs), np.inf)
    for reach, theta_step, eta_step in ((5, 0.7, 0.02), (2, 0.35, 0.01), (2, 0.12, 0.003), (1, 0.06, 0.0015)):
        centre = best.copy()
        moves = [(a, b) for a in range(-reach, reach + 1) for b in range(-min(reach, 2), min(reach, 2) + 1)]
        for a, b in sorted(moves, key=lambda move: math.hypot(*move)):
            tried = centre + np.array([[a * theta_step], [b * eta_step]])
            _, eta, x = parameters(*tried)
            h = _kruskal_wallis(whole, eta[:, None] * x)
            best, least = np.where(h < least, tried, best), np.minimum(h, least)
    return parameters(*best)[:2]


class Sample(NamedTuple):
    """Annual maxima in mm, as samples x durations x years."""

    mm: np.ndarray
    durations: Sequence[int]
    step: int

    @property
    def _hours(self) -> np.ndarray:
        return np.array(self.durations) / 60

    def intensities(self) -> np.ndarray:
        factors = np.array([_STEP_FACTORS.get(minutes // self.step, 1) for minutes in self.durations])
        return self.mm * (factors / self._hours)[:, None]

    def scaled(self, theta: np.ndarray, eta: np.ndarray) -> np.ndarray:
        return self.intensities() * ((self._hours + theta[:, None]) ** eta[:, None])[..., None]

    def fit(self, scaling: tuple[np.ndarray, np.ndarray] | None = None) -> Fit:
        """Scale all durations onto one, with this θ and η or the best, and fit a GEV to them by L-moments."""
        theta, eta = scaling or _scaling(self.intensities(), self._hours)
        y = np.sort(self.scaled(theta, eta).reshape(len(self.mm), -1), axis=1)
        first = y.mean(axis=1)
        second = 2 * (y * np.linspace(0, 1, y.shape[1])).mean(axis=1) - first
        return Fit.of_moments(first, second, theta, eta)

    def excess(self, fit: Fit) -> np.ndarray:
        """Return each maximum's ratio to the limit for outliers. Quartiles set it, as an outlier inflates the fit."""
        y, shares = self.scaled(fit.theta, fit.eta), np.array([0.25, 0.75])
        low, high = np.quantile(y, shares, axis=(1, 2))
        lower, upper = _growth(-1 / np.log(shares))
        limit = high + (high - low) * (_growth(OUTLYING_YEARS) - upper) / (upper - lower)
        return y / np.maximum(np.maximum(limit, 2 * high), 1e-9)[:, None, None]
