"""The cells under a place, with exact shares. Clipping cell by cell with GEOS would take longer than a sum."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.errors import OutsideError
from .grids import Window

#: A polygon's rings as arrays of x and y, closed, the outer one first.
Polygon = Sequence[np.ndarray]


#: An outline that reaches less far than this share of its side into a cell only touches it. On DWD's grids that is a
#: metre, more than an outline drawn along the cells' edges moves by rounding or by a change of CRS.
_TOUCH = 1e-3


def _cut_at_grid_lines(ring: np.ndarray) -> np.ndarray:
    """Return the ring with a vertex wherever it crosses a whole x or y."""
    edges = np.arange(len(ring) - 1)
    places = [np.arange(len(ring), dtype=float)]
    for values in ring.T:
        low = np.minimum(values[:-1], values[1:])
        high = np.maximum(values[:-1], values[1:])
        counts = np.maximum(np.ceil(high) - np.floor(low) - 1, 0).astype(np.intp)
        edge = np.repeat(edges, counts)
        line = np.floor(low)[edge] + 1 + np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)
        places.append(edge + (line - values[edge]) / (values[edge + 1] - values[edge]))
    along = np.sort(np.concatenate(places))
    return np.column_stack([np.interp(along, places[0], values) for values in ring.T])


class _Cover(NamedTuple):
    """Arrays over the cells around some polygons."""

    #: The covered part of each cell.
    parts: np.ndarray
    #: True where an outline runs through a cell, and not only along its edge.
    crossed: np.ndarray
    #: The x and y of the arrays' corner.
    corner: np.ndarray


def _cover(polygons: Sequence[Polygon]) -> _Cover:
    outline = np.concatenate([polygon[0] for polygon in polygons])
    corner = np.floor(outline.min(axis=0))
    columns, rows = (np.floor(outline.max(axis=0)) - corner).astype(int) + 2
    changes = np.zeros((rows, columns))
    crossed = np.zeros((rows, columns), bool)
    for polygon in polygons:
        for index, ring in enumerate(polygon):
            points = _cut_at_grid_lines(ring - corner)
            rise = np.diff(points[:, 1])
            x, y = ((points[:-1] + points[1:]) / 2).T
            if ((x - x[0]) @ rise > 0) == (index == 0):
                rise = -rise
            # A piece of outline adds its height to all of its row that lies east of it.
            row, column = y.astype(np.intp), x.astype(np.intp)
            np.add.at(changes, (row, column), rise * (column + 1 - x))
            np.add.at(changes, (row, column + 1), rise * (x - column))
            deep = np.maximum(np.abs(x - column - 0.5), np.abs(y - row - 0.5)) < 0.5 - _TOUCH
            crossed[row[deep], column[deep]] = True
    return _Cover(np.cumsum(changes, axis=1), crossed, corner)


def is_simple(polygons: Sequence[Polygon]) -> bool:
    """Tell whether the polygons have an area and cover no cell twice or negatively, as crossed outlines do."""
    covered = _cover(polygons).parts
    return bool(covered.min() > -1e-6 and 1e-12 < covered.max() < 1 + 1e-6)


def covered_cells(polygons: Sequence[Polygon]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return rows (y), columns (x) and the covered part of the cells of side 1 under polygons that do not overlap."""
    covered, crossed, corner = _cover(polygons)
    entered = (crossed & (covered > 1e-8 * covered.max())) | (covered > 4 * _TOUCH * covered.max())
    row, column = np.nonzero(entered)
    return row + int(corner[1]), column + int(corner[0]), covered[row, column]


@dataclass
class Footprint:
    """The cells under a place, also beyond the grid, each with its share of the place's ground area."""

    id: str
    rows: np.ndarray
    columns: np.ndarray
    shares: np.ndarray
    #: Of a polygon, on the ground.
    square_kilometres: float = 0

    def within(self, window: Window) -> np.ndarray:
        return window.holds(self.rows, self.columns)


def enclosing(footprints: Sequence[Footprint], available: Window) -> Window:
    """Return the smallest window that holds all available cells of the footprints."""
    inside = [(f.rows[within], f.columns[within]) for f in footprints if (within := f.within(available)).any()]
    if not inside:
        raise OutsideError("No feature lies in the area of the input.")
    rows, columns = (np.concatenate(parts) for parts in zip(*inside))
    row, column = int(rows.min()), int(columns.min())
    return Window(row, column, int(rows.max()) - row + 1, int(columns.max()) - column + 1)
