"""KOSTRA's design rain for sites: as a table and as a raster."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..analysis.design_storms import Interpolation, check_years, litres, tabulated_around
from ..base.errors import OutsideError, RadklimError
from ..base.i18n import duration, number, percent, some, tr
from ..base.progress import Monitor
from ..formats.kostra import DURATIONS, YEARS, Kostra, KostraTable, synthetic_note
from ..formats.kostra_grid import CELL_METRES, NORTH, ROW_FACTOR, WEST, under_place
from ..model.grids import Window, grid_of
from ..model.places import Place
from ..model.raster import Band, Raster
from ..model.table import Table
from . import columns

_SOURCE = "KOSTRA-DWD-2020, Quelle: Deutscher Wetterdienst, CC BY 4.0"


class Site(NamedTuple):
    place: Place
    #: The INDEX_RC of its cells that have values, the largest part first, and their shares, which add up to 1.
    cells: np.ndarray
    shares: np.ndarray
    #: The share of its area that has values.
    covered: float

    @property
    def cell(self) -> str:
        return f"{self.cells[0]:06d}"


class SiteTable(NamedTuple):
    """Each array has a row for each duration and a column for each return period."""

    mm: np.ndarray
    tolerance: np.ndarray
    least: np.ndarray
    most: np.ndarray


class _Row(NamedTuple):
    place: Place
    minutes: int
    years: float
    mm: float
    l_s_ha: float
    tolerance: float
    kostra_cell: str
    interpolated: bool
    cells: int
    min_mm: float
    max_mm: float
    source: str


@dataclass
class DesignRain:
    sites: list[Site]
    tables: dict[int, KostraTable]
    durations: Sequence[int]
    years: Sequence[float]

    def __post_init__(self) -> None:
        self._between = Interpolation(list(self.tables), self.durations, self.years)

    @property
    def source(self) -> str:
        return synthetic_note(self.tables) or _SOURCE

    def is_interpolated(self, minutes: int, years: float) -> bool:
        return minutes not in DURATIONS or years not in YEARS

    def of_cells(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return mm and tolerance, with axes for the cells, the durations and the return periods."""
        designs = [table.at(cells) for table in self.tables.values()]
        depths = np.stack([design.depths for design in designs], axis=1)
        tolerance = np.stack([design.uncertainty for design in designs], axis=1)
        return self._between.of(depths), self._between.of(tolerance)

    def of(self, site: Site) -> SiteTable:
        mm, tolerance = self.of_cells(site.cells)
        return SiteTable(
            mm=np.tensordot(site.shares, mm, 1),
            tolerance=np.tensordot(site.shares, tolerance, 1),
            least=mm.min(axis=0),
            most=mm.max(axis=0),
        )

    def spread(self, site: Site) -> str:
        """Say how many cells an area spans, and how far they differ; nothing for a single cell."""
        if len(site.cells) == 1:
            return ""
        table = self.of(site)
        return tr(
            "The mean by area of {count} KOSTRA cells, whose depths differ by up to {share}.",
            count=len(site.cells),
            share=percent(float(((table.most - table.least) / table.mm).max())),
        )

    def table(self, monitor: Monitor) -> Table:
        pairs = [(minutes, years) for minutes in self.durations for years in self.years]
        marks = [self.is_interpolated(*pair) for pair in pairs]
        source = self.source

        def rows() -> Iterator[_Row]:
            for count, site in enumerate(self.sites):
                monitor.check(count / len(self.sites))
                cell = site.cell
                cells = len(site.cells)
                values = zip(pairs, marks, *(part.round(2).ravel().tolist() for part in self.of(site)))
                for (minutes, years), marked, mm, tolerance, least, most in values:
                    depth = mm, litres(mm, minutes), tolerance
                    yield _Row(site.place, minutes, years, *depth, cell, marked, cells, least, most, source)

        return Table(columns.DESIGN_RAIN, rows(), count=len(pairs) * len(self.sites))

    def raster(self, wkt: str) -> Raster:
        """Return the cells under the sites. `wkt` is EPSG:3035."""
        cells = np.unique(np.concatenate([site.cells for site in self.sites]))
        rows, across = np.divmod(cells, ROW_FACTOR)
        mm = self.of_cells(cells)[0]
        window = Window(int(rows.min()), int(across.min()), int(np.ptp(rows)) + 1, int(np.ptp(across)) + 1)

        def read(row: int, column: int) -> np.ndarray:
            values = np.full(window.shape, np.nan)
            values[rows - window.row, across - window.column] = mm[:, row, column]
            return values

        bands = [
            Band(
                f"{duration(minutes)}, T = {number(years)} a",
                "mm",
                partial(read, row, column),
                {"duration": str(minutes), "return_period": f"{years:g}"},
            )
            for row, minutes in enumerate(self.durations)
            for column, years in enumerate(self.years)
        ]
        west = WEST + window.column * CELL_METRES
        north = NORTH - window.row * CELL_METRES
        placement = wkt, (west, CELL_METRES, 0, north, 0, -CELL_METRES)
        return Raster(grid_of(1100, 900), window, bands, {"source": self.source}, placement=placement)


def design_rain_at(
    places: Sequence[Place], kostra: Kostra, durations: Sequence[int], monitor: Monitor, years: Sequence[float] = YEARS
) -> DesignRain:
    """Find the places in KOSTRA's tables. Without durations, those of all tables count."""
    check_years(years)
    needed = tabulated_around(durations or DURATIONS)
    tables = kostra.load(needed, monitor)
    if lacking := [duration(minutes) for minutes in needed if minutes not in tables]:
        error = RadklimError("The folder has no KOSTRA table for: {durations}.", durations=some(lacking))
        if durations:
            raise error
        monitor.warn(str(error))
    known = next(iter(tables.values())).cells
    for table in tables.values():
        known = known if np.array_equal(known, table.cells) else np.intersect1d(known, table.cells)
    has_values = set(known.tolist())
    sites = []
    outside = []
    for place in places:
        monitor.check()
        under = under_place(place)
        cells, numbers = np.unique(under.cells, return_inverse=True)
        shares = np.bincount(numbers, under.shares) * [cell in has_values for cell in cells.tolist()]
        order = np.argsort(-shares)[: np.count_nonzero(shares)]
        if not len(order):
            outside.append(place.id)
            continue
        sites.append(Site(place, cells[order], shares[order] / shares.sum(), float(shares.sum())))
        if remark := partly_covered(sites[-1]):
            monitor.warn(f"{place.id}: {remark}")
    if not sites:
        raise OutsideError("The tables have no values there. KOSTRA covers only Germany.")
    if outside:
        monitor.warn(tr("KOSTRA has no values for the place “{name}”.", name=some(outside)))
    if note := synthetic_note(tables):
        monitor.warn(note)
    return DesignRain(sites, tables, durations or list(tables), years)


def partly_covered(site: Site) -> str:
    """Say for which share of an area KOSTRA has values; nothing if it has them for all of it."""
    if site.covered >= 0.999:
        return ""
    return tr("KOSTRA has values for only {share} of the area.", share=percent(site.covered))
