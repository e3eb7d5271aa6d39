"""KOSTRA's grid: 300 x 300 cells of 5 km in EPSG:3035.

The projection is written out because GDAL 3.10 crashes when threads that have used its transformations end.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model.grids import Grid, unproject
from ..model.places import Place

SIDE = 300
CELL_METRES = 5000
#: The grid's north-west corner.
WEST, NORTH = 3_600_000, 3_800_000
#: A cell's INDEX_RC is its row times this, plus its column.
ROW_FACTOR = 1000
_RADIUS = 6378137.0
_FLATTENING = 1 / 298.257222101
_E = np.sqrt(_FLATTENING * (2 - _FLATTENING))
_ORIGIN_LATITUDE = np.radians(52.0)
_ORIGIN_LONGITUDE = 10.0


def _area_to(latitude: np.ndarray | float) -> np.ndarray:
    """Proportional to the ellipsoid's surface between the equator and this latitude."""
    sine = np.sin(latitude)
    return (1 - _E**2) * (sine / (1 - (_E * sine) ** 2) + np.arctanh(_E * sine) / _E)


def position(longitude: np.ndarray, latitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return KOSTRA's columns and rows with fractions, by Lambert's azimuthal equal-area projection."""
    pole = _area_to(np.pi / 2)
    authalic, origin = (np.arcsin(_area_to(angle) / pole) for angle in (np.radians(latitude), _ORIGIN_LATITUDE))
    radius = _RADIUS * np.sqrt(pole / 2)
    east = np.radians(longitude - _ORIGIN_LONGITUDE)
    parallel = _RADIUS * np.cos(_ORIGIN_LATITUDE) / np.sqrt(1 - (_E * np.sin(_ORIGIN_LATITUDE)) ** 2)
    stretch = parallel / (radius * np.cos(origin))
    along = np.cos(authalic) * np.cos(east)
    scale = radius * np.sqrt(2 / (1 + np.sin(origin) * np.sin(authalic) + np.cos(origin) * along))
    x = 4_321_000 + scale * stretch * np.cos(authalic) * np.sin(east)
    y = 3_210_000 + scale / stretch * (np.cos(origin) * np.sin(authalic) - np.sin(origin) * along)
    return (x - WEST) / CELL_METRES, (NORTH - y) / CELL_METRES


def index_of(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return the INDEX_RC of these rows and columns, or −1 off the grid."""
    row, column = np.floor(rows), np.floor(columns)
    inside = (row >= 0) & (row < SIDE) & (column >= 0) & (column < SIDE)
    return np.where(inside, ROW_FACTOR * row + column, -1).astype(np.int64)


def under_cells(grid: Grid, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return the INDEX_RC at the centres of these radar cells."""
    x, y = position(*unproject(grid.west + columns + 0.5, grid.south + rows + 0.5, grid.wgs84))
    return index_of(y, x)


class KostraCells(NamedTuple):
    """The INDEX_RC of the KOSTRA cells under a place, and their shares of its area."""

    cells: np.ndarray
    shares: np.ndarray


def under_place(place: Place) -> KostraCells:
    rows, columns, parts = place.cells(position)
    return KostraCells(index_of(rows, columns), parts / (parts.sum() or 1))
