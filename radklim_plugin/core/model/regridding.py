"""Taking cells onto another grid by the nearest cell. No value is invented, and flags stay whole."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from .grids import Grid, Window, project, unproject


@lru_cache(maxsize=4)
def _nearest(own: Grid, own_window: Window, grid: Grid, window: Window) -> tuple[np.ndarray, np.ndarray]:
    """Return for each cell of the window the flat index of the own cell at its centre, and where there is none."""
    x, y = np.meshgrid(*grid.axes(window))
    x, y = project(*unproject(x, y, grid.wgs84), own.wgs84)
    rows = np.floor(y - own.south).astype(np.int32)
    columns = np.floor(x - own.west).astype(np.int32)
    inside = own_window.holds(rows, columns)
    index = (rows - own_window.row) * own_window.columns + columns - own_window.column
    return np.where(inside, index, 0).astype(np.intp), ~inside


def regridded(values: np.ndarray, own: Grid, own_window: Window, grid: Grid, window: Window, fill: int) -> np.ndarray:
    """Return an array whose last two axes cover a window of its own grid, for a window of another grid."""
    if own.wgs84 != grid.wgs84:
        index, outside = _nearest(own, own_window, grid, window)
        taken = values.reshape(*values.shape[:-2], -1).take(index, axis=-1)
        taken[..., outside] = fill
        return taken
    there = grid.cells_under(own_window, own)
    shared = there.overlap(window)
    if shared == window:
        return window.cut(values, there)
    filled = np.full((*values.shape[:-2], *window.shape), fill, values.dtype)
    if shared.size:
        shared.cut(filled, window)[...] = shared.cut(values, there)
    return filled
