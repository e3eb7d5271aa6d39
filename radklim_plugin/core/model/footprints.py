"""How much of each cell a polygon covers, exactly. Clipping cell by cell with GEOS would take longer than a sum."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

#: A polygon's rings as arrays of x and y, closed, the outer one first.
Polygon = Sequence[np.ndarray]


def _cut_at_grid_lines(ring: np.ndarray) -> np.ndarray:
    """The ring with a vertex wherever it crosses a whole x or y."""
    edges = np.arange(len(ring) - 1)
    places = [np.arange(len(ring), dtype=float)]
    for values in ring.T:
        low, high = np.minimum(values[:-1], values[1:]), np.maximum(values[:-1], values[1:])
        counts = np.maximum(np.ceil(high) - np.floor(low) - 1, 0).astype(np.intp)
        edge = np.repeat(edges, counts)
        line = np.floor(low)[edge] + 1 + np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)
        places.append(edge + (line - values[edge]) / (values[edge + 1] - values[edge]))
    along = np.sort(np.concatenate(places))
    return np.column_stack([np.interp(along, places[0], values) for values in ring.T])


def covered_cells(polygons: Sequence[Polygon]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Rows (y), columns (x) and the covered part of the cells of side 1 under polygons that do not overlap."""
    outline = np.concatenate([polygon[0] for polygon in polygons])
    corner = np.floor(outline.min(axis=0))
    columns, rows = (np.floor(outline.max(axis=0)) - corner).astype(int) + 2
    changes = np.zeros((rows, columns))
    for polygon in polygons:
        for index, ring in enumerate(polygon):
            points = _cut_at_grid_lines(ring - corner)
            rise, (x, y) = np.diff(points[:, 1]), ((points[:-1] + points[1:]) / 2).T
            if ((x - x[0]) @ rise > 0) == (index == 0):
                rise = -rise
            # A piece of outline adds its height to all of its row that lies east of it.
            row, column = y.astype(np.intp), x.astype(np.intp)
            np.add.at(changes, (row, column), rise * (column + 1 - x))
            np.add.at(changes, (row, column + 1), rise * (x - column))
    covered = np.cumsum(changes, axis=1)
    row, column = np.nonzero(covered > 1e-8 * covered.max())
    return row + int(corner[1]), column + int(corner[0]), covered[row, column]
