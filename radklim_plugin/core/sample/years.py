"""Twenty synthetic years of hourly rain over the town, with the faults that radar has."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable

import numpy as np

from ..model import cells, times
from ..model.frames import Frame, Header, Kind
from ..model.grids import Window
from ..reading.sources import Request, Source
from .storm import HOURLY
from .town import AREA


class MadeSteps(Source):
    """Steps that come from no file. `make` gives the end of a first step, and words for it and those that follow."""

    def __init__(self, kind: Kind, window: Window, make: Callable[[], Iterable[tuple[int, np.ndarray]]]) -> None:
        self.name = kind.title
        self.size = 1
        self.hint = None
        self._kind = kind
        self._window = window
        self._make = make

    def read(self, request: Request) -> Generator[Frame, None, None]:
        for end, words in self._make():
            header = Header(self._kind, end, end)
            request.wanted(header, self.name, len(words))
            yield Frame(header, self.name, words, self._window, site_index=np.zeros(len(words), np.intp))


def _year(year: int) -> tuple[int, np.ndarray]:
    dice = np.random.default_rng(year)
    first = times.minutes(year, 1, 1, 0, 50)
    hours = (times.minutes(year + 1, 1, 1, 0, 50) - first) // 60
    wet = np.flatnonzero(np.convolve(dice.standard_normal(hours), np.ones(9) / 3, "same") > 1.2)
    summer = np.sin(np.pi * wet / hours)[:, None, None] ** 2
    rows, columns = np.indices(AREA.shape)
    x, y = dice.uniform(-8, 24, (2, len(wet), 1, 1))
    peaks = dice.lognormal(-1.5, 1.6, summer.shape).clip(max=45)
    showers = np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / 70) * peaks
    mm = dice.exponential(0.55, summer.shape) * (0.85 + 0.012 * rows + 0.008 * columns) + summer * showers * 1.3
    words = np.zeros((hours, *AREA.shape), np.uint16)
    words[wet] = np.rint(10 * mm)
    words[::3, 12, 3] |= cells.CLUTTER << 12  # a wind turbine
    words[:: 40 if year < 2012 else hours, rows == columns - 5] = cells.MISSING_WORD  # a spoke
    if year == 2009:
        words[4700, 12, 3] = 1800 | cells.CLUTTER << 12
    return first, words[:2500] if year == 2005 else words  # an outage


def years() -> Source:
    return MadeSteps(HOURLY, AREA, lambda: map(_year, range(2001, 2021)))
