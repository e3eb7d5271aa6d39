"""What every format is read into."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..base.buffers import Buffers
from ..base.errors import RadklimError
from ..base.i18n import duration, tr
from . import cells
from .grids import Grid, Window, project, unproject
from .times import UTC, Period

OPERATIONAL = "operational"
#: The run of files whose software token says so. Nothing made from them is credited to DWD.
SYNTHETIC = "synthetic"
#: The run that joins the newest RADKLIM and the operational RADOLAN after it.
BEST = "best"
#: The containers in which DWD ships steps. Where two hold the same step, the earlier counts.
BINARY, HDF5, NETCDF, ASCII = range(4)
#: The product of rain gauges.
GAUGE = "gauge"
#: Its runs say who has measured.
BY_DWD = "dwd"
BY_USER = "own"


class Seam(NamedTuple):
    """Where an input's newest RADKLIM run counts, and where operational RADOLAN does."""

    run: str
    #: Of RADKLIM's last step.
    end: int
    #: In which RADOLAN's steps end, in order: after RADKLIM, and where that lacks a day or more.
    operational: tuple[Period, ...]


@dataclass(frozen=True)
class Kind:
    """Which series a step belongs to, and on which grid and in which precision it comes."""

    product: str
    run: str
    grid: Grid
    minutes: int
    #: One count is 10^-decimals mm.
    decimals: int
    reflectivity: bool = False
    forecast: bool = False
    #: One count is only this part of what `decimals` says: 12 where a five-minute step is given in mm an hour.
    divisor: int = 1
    #: Only for the run BEST.
    seam: Seam | None = None
    #: Some of its steps have been brought to this precision from a coarser one.
    rescaled: bool = False
    #: What the ceiling of those steps' 16-bit words has become.
    ceilings: tuple[int, ...] = ()
    #: The span of the steps that have been taken from the other lattice, by nearest cell.
    regridded: Period | None = None
    #: Only for a model storm: which one it is.
    label: str = field(default="", repr=False)

    @property
    def radklim(self) -> bool:
        return self.run not in (OPERATIONAL, SYNTHETIC, BEST) and self.product != GAUGE

    @property
    def series(self) -> tuple[object, ...]:
        """What the editions of one series share."""
        return self.product, self.run, self.minutes, self.forecast, self.reflectivity and self.grid

    @property
    def wide(self) -> bool:
        """Whether a count of 4095 is an ordinary value, so that words always have 32 bits."""
        return self.decimals > 2 or self.divisor > 1 or self.rescaled

    @property
    def counts_in_a_mm(self) -> int:
        return int(10 ** max(self.decimals, 0) * self.divisor)

    @property
    def unit(self) -> str:
        return "dBZ" if self.reflectivity else "mm"

    @property
    def title(self) -> str:
        if self.label:
            return self.label
        if self.seam and self.seam.operational[0].start < self.seam.end:
            return tr("RADKLIM {product} {run}, RADOLAN where that lacks", product=self.product, run=self.seam.run)
        if self.seam:
            text = tr("RADKLIM {product} {run}, RADOLAN from {time}")
            return text.format(product=self.product, run=self.seam.run, time=UTC.show(self.seam.end))
        if self.product == GAUGE:
            return tr("DWD's gauges") if self.run == BY_DWD else tr("Gauges")
        if self.run == SYNTHETIC:
            return tr("Synthetic {product}", product=self.product)
        name = f"RADKLIM {self.product} {self.run}" if self.radklim else f"RADOLAN {self.product}"
        return tr("{product} (forecast)", product=name) if self.forecast else name

    @property
    def full_title(self) -> str:
        precision = 10.0**-self.decimals / self.divisor
        return f"{self.title} ({self.grid.name}, {duration(self.minutes)}, {precision:.2g} {self.unit})"

    def run_in(self, start: int, end: int) -> str:
        """Return the run that an interval's steps are of; both, joined by a plus, if it lies across the seam."""
        if not self.seam:
            return self.run
        ends = Period(min(start + self.minutes, end) - 1, end)
        if any(part.start <= ends.start and ends.end <= part.end for part in self.seam.operational):
            return OPERATIONAL
        return f"{self.seam.run}+{OPERATIONAL}" if any(map(ends.meets, self.seam.operational)) else self.seam.run

    def measure(self, counts: Any) -> Any:
        """Return counts as mm or dBZ."""
        if self.reflectivity:
            return counts / 2 - 32.5
        if self.decimals < 0:
            return counts * (10.0**-self.decimals / self.divisor)
        return counts / (10.0**self.decimals * self.divisor)


@lru_cache(maxsize=8)
def _value_of_every_word(kind: Kind, clutter_missing: bool) -> np.ndarray:
    return measured(cells.widen(np.arange(2**16, dtype=np.uint16)), kind, clutter_missing)


_results = Buffers()


def _empty(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """Fresh memory would cost a third of the time that reading a composite takes."""
    return _results.take(math.prod(shape) * np.dtype(dtype).itemsize).view(dtype).reshape(shape)


def _strips(words: np.ndarray) -> list[slice]:
    """So few rows at a time that numpy's temporary arrays stay in the cache."""
    return [slice(row, row + 64) for row in range(0, len(words), 64)]


def measured(words: np.ndarray, kind: Kind, clutter_missing: bool) -> np.ndarray:
    """Return words as Float32 in mm or dBZ, NaN where missing."""
    if words.dtype.itemsize == 2:
        table = _value_of_every_word(kind, clutter_missing)
        values = _empty(words.shape, np.float32)
        for rows in _strips(words):
            table.take(words[rows], out=values[rows], mode="wrap")
        return values
    counts, valid = cells.split(words, clutter_missing)
    return np.where(valid, kind.measure(counts), np.nan).astype(np.float32)


def is_reprocessing(run: str) -> bool:
    """Tell whether a run is one of RADKLIM's, which are named by their year."""
    return run[:1].isdigit()


def leading(kinds: Iterable[Kind]) -> Kind:
    """Return the kind on whose grid a mix is mapped: RADKLIM's, or else the largest."""
    return max(kinds, key=lambda kind: (kind.radklim, kind.grid.whole.size, kind.decimals))


def finest(lead: Kind, kinds: Collection[Kind]) -> Kind:
    """Return the leading kind in a precision that holds the counts of each of these kinds exactly."""
    decimals = max(0, *(kind.decimals for kind in kinds))
    divisor = math.lcm(*(kind.counts_in_a_mm for kind in kinds)) // 10**decimals
    rescaled = any((kind.decimals, kind.divisor) != (decimals, divisor) for kind in kinds)
    factors = {10**decimals * divisor * kind.measure(1) for kind in kinds if rescaled and not kind.wide}
    ceilings = tuple(sorted(cells.CEILING * round(factor) for factor in factors))
    return replace(lead, decimals=decimals, divisor=divisor, rescaled=rescaled, ceilings=ceilings)


class Edition(NamedTuple):
    """One of the forms in which DWD ships a series."""

    container: int
    kind: Kind

    def rank(self) -> tuple[object, ...]:
        """Of two editions that hold a step, the one with the lower rank counts."""
        return self.kind.run == OPERATIONAL, self.container, -self.kind.grid.whole.size, repr(self.kind)


@dataclass(frozen=True)
class Header:
    kind: Kind
    #: The time that the file states; `start` and `end` are what it means.
    stamp: int
    end: int
    sites: tuple[str, ...] = ()
    #: The header as found, and its tokens or attributes.
    text: str = ""
    tokens: dict[str, str] = field(default_factory=dict, compare=False)
    container: int = BINARY

    @property
    def start(self) -> int:
        return self.end - self.kind.minutes

    @property
    def edition(self) -> Edition:
        return Edition(self.container, self.kind)


#: A step's header, and a function that decodes its words (south row first). Call it before reading on, or never.
Undecoded = tuple[Header, Callable[[], np.ndarray]]
#: Lends so many bytes to decode a step into.
Memory = Callable[[int], np.ndarray]

_ONE_STEP = np.zeros(1, np.intp)


@dataclass
class Frame:
    """One step or, from a store, several consecutive ones; `header` is that of the first."""

    header: Header
    name: str
    #: Steps x rows x columns, south row first.
    words: np.ndarray
    window: Window
    #: No cell of the whole grid has a value.
    empty: bool = False
    #: Step i was made from the radars `site_lists[site_index[i]]`.
    site_lists: Sequence[tuple[str, ...]] = ((),)
    site_index: np.ndarray = field(default_factory=lambda: _ONE_STEP)
    #: For a sum of steps: the cells that have a value although they lack some of those steps.
    incomplete: np.ndarray | None = None

    @classmethod
    def single(cls, header: Header, name: str, words: np.ndarray) -> Frame:
        whole = header.kind.grid.whole
        words = words.reshape(1, *whole.shape)
        return cls(header, name, words, whole, cells.all_missing(words), (header.sites,))

    def values(self, clutter_missing: bool = False) -> np.ndarray:
        """Return the first step in mm or dBZ: Float32, north row first, NaN where missing."""
        return measured(self.words[0, ::-1], self.header.kind, clutter_missing)

    def words_at(self, grid: Grid, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the first step's words under a mesh of points in any grid's CRS, with a row for each y."""
        return self.under(self.words[0], grid, x, y, cells.MISSING << cells.count_bits(self.words))

    def under(self, values: np.ndarray, grid: Grid, x: np.ndarray, y: np.ndarray, fill: int) -> np.ndarray:
        """Return the same for any array over the frame's cells, with `fill` beyond them."""
        own = self.header.kind.grid
        x, y = x[None, :], y[:, None]
        if own.wgs84 != grid.wgs84:
            x, y = project(*unproject(x, y, grid.wgs84), own.wgs84)
        rows = np.floor(y - own.south).astype(np.intp)
        columns = np.floor(x - own.west).astype(np.intp)
        inner = (rows - self.window.row).clip(0, len(values) - 1), columns - self.window.column
        if own.wgs84 == grid.wgs84:
            found = values[inner[0][:, 0]].take(inner[1][0], 1, mode="clip")
        else:
            found = values[inner[0], inner[1].clip(0, self.window.columns - 1)]
        found[~self.window.holds(rows, columns)] = fill
        return found

    def cells_at_ceiling(self) -> int:
        return int(np.count_nonzero(cells.at_ceiling(self.words, cells.split(self.words)[0])))

    def flags(self) -> np.ndarray:
        words = self.words[0, ::-1]
        flags = _empty(words.shape, np.uint8)
        for rows in _strips(words):
            flags[rows] = cells.flags_of(words[rows])
        return flags


@dataclass
class Damage:
    """A file, a member or the tail of an archive that could not be used."""

    name: str
    error: RadklimError
    #: If known, the product and the end of the step that is lost, and how many follow it.
    product: str | None = None
    end: int | None = None
    count: int = 1
    #: Or, for an archive, where by its name the steps end that it may have cost.
    ends: Period | None = None
    #: Frames already given under this name are not to be trusted.
    taints: bool = False
    #: The header of the first of these steps, if a store has recorded them as a conflict.
    conflict: Header | None = None
    #: If known.
    run: str = ""
