"""The composite grids and DWD's polar stereographic formulas. Coordinates are kilometres."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import RadklimError

EARTH_RADIUS_KM = 6370.04
_WGS84_RADIUS_KM = 6378.137
_WGS84_ECCENTRICITY = math.sqrt((2 - 1 / 298.257223563) / 298.257223563)
_MERIDIAN = 10.0
_TRUE_LATITUDE = math.radians(60.0)
#: Rows and columns -> the row (from the south) and column whose south-west corner is 9° E 51° N.
_REFERENCE_CELLS = {(900, 900): (450, 450), (1100, 900): (550, 370), (1500, 1400): (800, 600), (1200, 1100): (600, 470)}


def _conformal(latitude: Any, eccentricity: float) -> Any:
    """tan(45° − φ/2), which is DWD's cos φ / (1 + sin φ), with the ellipsoid's correction."""
    sine = eccentricity * np.sin(latitude)
    return np.tan(np.pi / 4 - latitude / 2) * ((1 + sine) / (1 - sine)) ** (eccentricity / 2)


def _figure(wgs84: bool) -> tuple[float, float]:
    """Eccentricity, and the factor from `_conformal` to the distance from the pole."""
    radius, eccentricity = (_WGS84_RADIUS_KM, _WGS84_ECCENTRICITY) if wgs84 else (EARTH_RADIUS_KM, 0.0)
    parallel = radius * math.cos(_TRUE_LATITUDE) / math.sqrt(1 - (eccentricity * math.sin(_TRUE_LATITUDE)) ** 2)
    return eccentricity, parallel / float(_conformal(_TRUE_LATITUDE, eccentricity))


def project(longitude: Any, latitude: Any, wgs84: bool = False) -> tuple[Any, Any]:
    eccentricity, factor = _figure(wgs84)
    distance = factor * _conformal(np.radians(latitude), eccentricity)
    angle = np.radians(np.subtract(longitude, _MERIDIAN))
    return distance * np.sin(angle), -distance * np.cos(angle)


def unproject(x: Any, y: Any, wgs84: bool = False) -> tuple[Any, Any]:
    eccentricity, factor = _figure(wgs84)
    conformal = np.hypot(x, y) / factor
    latitude = np.pi / 2 - 2 * np.arctan(conformal)
    for _ in range(5 if wgs84 else 0):
        sine = eccentricity * np.sin(latitude)
        latitude = np.pi / 2 - 2 * np.arctan(conformal * ((1 - sine) / (1 + sine)) ** (eccentricity / 2))
    return np.degrees(np.arctan2(x, np.negative(y))) + _MERIDIAN, np.degrees(latitude)


class Window(NamedTuple):
    """A rectangle of cells. Rows count from the south, as in the files."""

    row: int
    column: int
    rows: int
    columns: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def size(self) -> int:
        return self.rows * self.columns

    def grown(self, margin: int) -> Window:
        """Return it with so many cells more on each side, which may reach off the grid."""
        return Window(self.row - margin, self.column - margin, self.rows + 2 * margin, self.columns + 2 * margin)

    def overlap(self, other: Window) -> Window:
        row, column = max(self.row, other.row), max(self.column, other.column)
        top = min(self.row + self.rows, other.row + other.rows)
        right = min(self.column + self.columns, other.column + other.columns)
        return Window(row, column, max(top - row, 0), max(right - column, 0))

    def union(self, other: Window) -> Window:
        """Return the smallest window that holds both."""
        row, column = min(self.row, other.row), min(self.column, other.column)
        top = max(self.row + self.rows, other.row + other.rows)
        right = max(self.column + self.columns, other.column + other.columns)
        return Window(row, column, top - row, right - column)

    def holds(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Tell which of these cells lie inside."""
        rows, columns = rows - self.row, columns - self.column
        return ((rows >= 0) & (rows < self.rows)) & ((columns >= 0) & (columns < self.columns))

    def cut(self, cells: np.ndarray, of: Window) -> np.ndarray:
        """Return this window's part of an array whose last two axes cover `of`."""
        row, column = self.row - of.row, self.column - of.column
        return cells[..., row : row + self.rows, column : column + self.columns]


NO_CELLS = Window(0, 0, 0, 0)


@dataclass(frozen=True)
class Grid:
    rows: int
    columns: int
    wgs84: bool
    west: float
    south: float

    @property
    def name(self) -> str:
        return f"{self.rows}x{self.columns}" + (" WGS 84" if self.wgs84 else "")

    @property
    def whole(self) -> Window:
        return Window(0, 0, self.rows, self.columns)

    def bounds(self, window: Window) -> tuple[float, float, float, float]:
        """Return the window's west, south, east and north edge."""
        west, south = self.west + window.column, self.south + window.row
        return west, south, west + window.columns, south + window.rows

    def window(self, west: float, south: float, east: float, north: float) -> Window:
        """Return the cells that a rectangle touches, on the grid or beyond it."""
        slack = 1e-4  # an extent taken from a result must give the same cells again
        column = math.floor(west - self.west + slack)
        row = math.floor(south - self.south + slack)
        right = math.ceil(east - self.west - slack)
        top = math.ceil(north - self.south - slack)
        return Window(row, column, max(top - row, 1), max(right - column, 1))

    def cells_under(self, window: Window, of: Grid) -> Window:
        """Return the cells, on this grid or beyond it, that a window of another grid lies on."""
        if of.wgs84 == self.wgs84:
            return self.window(*of.bounds(window))
        west, south, east, north = of.bounds(window)
        x, y = np.meshgrid(np.linspace(west, east, 9), np.linspace(south, north, 9))
        x, y = project(*unproject(x, y, of.wgs84), self.wgs84)
        return self.window(x.min(), y.min(), x.max(), y.max())

    def position(self, longitude: Any, latitude: Any) -> tuple[Any, Any]:
        """Return columns and rows with fractions, on the grid or beyond it."""
        x, y = project(longitude, latitude, self.wgs84)
        return x - self.west, y - self.south

    def axes(self, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """Return the cell centres' x from the west, and their y from the south."""
        west, south, _, _ = self.bounds(window)
        return west + 0.5 + np.arange(window.columns), south + 0.5 + np.arange(window.rows)

    def centres(self, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitude and latitude of every cell centre, south row first."""
        x, y = np.meshgrid(*self.axes(window))
        return unproject(x, y, self.wgs84)

    def ground_area(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Return the km² of ground in each of these cells. The ground is the WGS 84 ellipsoid, under any grid."""
        x, y = self.west + columns + 0.5, self.south + rows + 0.5
        latitude = np.radians(unproject(x, y, self.wgs84)[1])
        squeeze = 1 - (_WGS84_ECCENTRICITY * np.sin(latitude)) ** 2
        across = _WGS84_RADIUS_KM / np.sqrt(squeeze)
        along = across * (1 - _WGS84_ECCENTRICITY**2) / squeeze
        area = (across * np.cos(latitude) / np.hypot(x, y)) ** 2
        return (
            area if self.wgs84 else area * along / across
        )  # the sphere's projection is not conformal on the ellipsoid


#: An area that a user has asked for, as its cells on any grid. None stands for all of the input.
WindowOn = Callable[[Grid], "Window | None"]


def everywhere(grid: Grid) -> None:
    """The `WindowOn` that limits nothing."""


@cache
def grid_of(rows: int, columns: int, wgs84: bool = False) -> Grid:
    if (rows, columns) not in _REFERENCE_CELLS:
        raise RadklimError("The grid of {rows} x {columns} cells is unknown.", rows=rows, columns=columns)
    row, column = _REFERENCE_CELLS[rows, columns]
    x, y = project(9.0, 51.0, wgs84)
    return Grid(rows, columns, wgs84, float(x) - column, float(y) - row)


def all_grids() -> list[Grid]:
    """Return the grids whose corners DWD documents."""
    sphere = [grid_of(1100, 900), grid_of(900, 900), grid_of(1500, 1400)]
    return [*sphere, grid_of(900, 900, True), grid_of(1200, 1100, True)]
