"""Heavy-rain statistics pooled over the cells within a radius. Twenty years of one cell are mostly chance.

Each cell is condensed into numbers whose mean over a pool is all that the pool's fit needs. So a map costs one fit
for each cell, however wide the pool, and a cell's result does not depend on which other cells are asked for.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .extremes import Fit, Sample

#: In km, which is in cells.
RADIUS = 9
_DRAWS = 100
_SEED = 531
#: The record itself, and then each draw.
_SAMPLES = 1 + _DRAWS
#: The range in standard deviations of the draws' logarithms, set by simulation. Years that lack a great storm give
#: both a low depth and draws that differ little, so the truth often lies above the draws' own quantiles.
_BELOW, _ABOVE = 1.8, 3.5
#: Where the parts of a condensed cell lie. The first number is 1, so that a sum counts its cells.
_THETA, _ETA = 1, 2
_LEVEL, _TILT, _SPREAD = (slice(3 + part * _SAMPLES, 3 + (part + 1) * _SAMPLES) for part in range(3))
_MEANS = slice(_SPREAD.stop, None)


def condensed_size(durations: Sequence[int]) -> int:
    return int(_MEANS.start + len(durations))


def _drawn_years(count: int) -> np.ndarray:
    """Return for each draw of the bootstrap the numbers of its years."""
    return np.random.RandomState(_SEED).randint(count, size=(_DRAWS, count))  # its stream never changes


def _log_hours(minutes: np.ndarray, theta: np.ndarray) -> np.ndarray:
    return np.log(minutes / 60 + theta[:, None])


def _distances(scaled: np.ndarray) -> np.ndarray:
    """Return for each cell and each pair of years the summed distances between their scaled maxima."""
    cells, durations, years = scaled.shape
    scaled = scaled.astype(np.float32)
    total = np.zeros((cells, years, years))
    for one in range(durations):
        own = scaled[:, one, :, None]
        total += np.abs(own - scaled[:, one, None, :])
        for other in range(one):
            between = np.abs(own - scaled[:, other, None, :])
            total += between + between.swapaxes(1, 2)
    return total


def condensed(sample: Sample, fit: Fit, own_years: np.ndarray, year_count: int) -> np.ndarray:
    """Return a row of numbers for each cell of a sample. `own_years` has the number of each of a cell's years.

    A draw takes the same years in every cell. It changes the level of a cell's maxima, their tilt over the
    durations, which stands for a new θ and η, and their spread.
    """
    times = [np.ones(year_count), *(np.bincount(draw, minlength=year_count) for draw in _drawn_years(year_count))]
    weights = np.array(times)[:, own_years].swapaxes(0, 1)  # cells x samples x years
    weights[weights.sum(axis=2) < 2] = 1  # such a draw has missed the cell's years
    scaled, years = sample.scaled(fit.theta, fit.eta), weights.sum(axis=2)
    means = np.maximum(weights @ scaled.swapaxes(1, 2) / years[..., None], 1e-9)  # cells x samples x durations
    count, first = years * len(sample.durations), means.mean(axis=2)
    second = ((weights @ _distances(scaled)) * weights).sum(axis=2) / (2 * count * (count - 1))
    x = _log_hours(np.array(sample.durations), fit.theta)
    x -= x.mean(axis=1, keepdims=True)
    tilt = (np.log(means / means[:, :1]) * x[:, None]).sum(axis=2) / (x * x).sum(axis=1, keepdims=True)
    parts = first / first[:, :1], tilt, second / first, sample.intensities().mean(axis=2)
    return np.column_stack([np.ones(len(x)), fit.theta, fit.eta, *parts])


class Pools(NamedTuple):
    """The sums of the condensed cells of some pools."""

    sums: np.ndarray
    durations: Sequence[int]

    @classmethod
    def alone(cls, sample: Sample, fit: Fit) -> Pools:
        """Return the pool of one record that has no neighbours."""
        count = sample.mm.shape[2]
        return cls(condensed(sample, fit, np.arange(count)[None], count), sample.durations)

    @property
    def cells(self) -> np.ndarray:
        return np.rint(self.sums[:, 0])

    def depths(self, minutes: int, years: float) -> np.ndarray:
        """Return for each pool the depth, and the low and the high end of its range of 95 %."""
        mean = self.sums / self.sums[:, :1]
        theta, eta = mean[:, _THETA], mean[:, _ETA]
        x = _log_hours(np.array(self.durations), theta)
        first = (mean[:, _MEANS] * np.exp(x * eta[:, None])).mean(axis=1, keepdims=True) * mean[:, _LEVEL]
        fits = Fit.of_moments(first, first * mean[:, _SPREAD], theta[:, None], eta[:, None])
        from_middle = _log_hours(np.array([minutes]), theta) - x.mean(axis=1, keepdims=True)
        depths = fits.depth(minutes, years) * np.exp(mean[:, _TILT] * from_middle)
        deviation = np.log(np.maximum(depths[:, 1:], 1e-9)).std(axis=1)
        return depths[:, 0] * np.exp(np.outer([0, -_BELOW, _ABOVE], deviation))


def _half_widths(radius: float) -> dict[int, int]:
    """Return for each row of a pool, counted from its middle, the cells to either side."""
    return {row: int(math.sqrt(radius**2 - row**2)) for row in range(-int(radius), int(radius) + 1)}


def whole_pool(radius: float) -> int:
    """Return the cells of a pool that lacks none."""
    return sum(2 * half + 1 for half in _half_widths(radius).values())


def pooled_rows(rows: Iterable[np.ndarray], count: int, radius: float) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Take `count` rows of condensed cells, with zeros for a cell that has too few years.

    Yield for each row the columns of the cells that have enough years, and the sums of their pools.
    """
    halves, running, source = _half_widths(radius), {}, enumerate(rows)
    for row in range(count):
        while min(row + int(radius), count - 1) not in running:
            number, cells = next(source)
            running[number] = np.concatenate([np.zeros_like(cells[:1]), np.cumsum(cells, axis=0)])
        running.pop(row - int(radius) - 1, None)
        width = len(running[row]) - 1
        columns = np.flatnonzero(np.diff(running[row][:, 0]))
        sums = np.zeros((len(columns), running[row].shape[1]))
        for offset, half in halves.items():
            if (line := running.get(row + offset)) is not None:
                sums += line[np.minimum(columns + half + 1, width)] - line[np.maximum(columns - half, 0)]
        yield columns, sums
