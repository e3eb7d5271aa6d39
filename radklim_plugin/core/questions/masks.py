"""The masks of one composite as polygons. This needs GDAL."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from osgeo import gdal, ogr

from ..base.errors import extent_outside
from ..base.gdal_scope import gdal_errors
from ..base.progress import Monitor
from ..model import cells
from ..model.frames import Frame
from ..model.grids import Grid, Window, WindowOn, unproject
from ..model.places import Place
from ..model.table import Table
from ..model.timeline import timeline_of
from . import columns

_FLAGS = {"missing": cells.MISSING, "clutter": cells.CLUTTER, "secondary": cells.SECONDARY}


class MaskRow(NamedTuple):
    flag: str
    cells: int
    place: Place


def _outlines(mask: np.ndarray, grid: Grid, window: Window) -> Iterator[tuple[int, list[np.ndarray]]]:
    """Yield each patch of cells that share edges: its number of cells, and its rings with a corner at every cell."""
    with gdal_errors(""):
        raster = gdal.GetDriverByName("MEM").Create("", window.columns, window.rows)
        raster.SetGeoTransform((0, 1, 0, 0, 0, 1))
        band = raster.GetRasterBand(1)
        band.WriteRaster(0, 0, window.columns, window.rows, np.ascontiguousarray(mask).tobytes())
        vectors = ogr.GetDriverByName("MEM" if int(gdal.VersionInfo()) >= 3_110_000 else "Memory").CreateDataSource("")
        layer = vectors.CreateLayer("patches")
        gdal.Polygonize(band, band, layer, -1)
    west, south, _, _ = grid.bounds(window)
    for feature in layer:
        patch = feature.GetGeometryRef()
        patch.Segmentize(1.0001)
        rings = [np.array(ring.GetPoints())[:, :2] + (west, south) for ring in patch]
        yield round(patch.GetArea()), [np.column_stack(unproject(ring[:, 0], ring[:, 1], grid.wgs84)) for ring in rings]


def mask_polygons(frame: Frame, area: WindowOn, monitor: Monitor) -> Table:
    """Outline the missing, cluttered and filled cells.

    Args:
        frame: One composite.
        area: Limits the cells.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A row for each patch of cells that share edges.
    """
    grid = frame.header.kind.grid
    if not (window := frame.window.overlap(area(grid) or frame.window)).size:
        raise extent_outside()

    def rows() -> Iterator[MaskRow]:
        for index, (name, flag) in enumerate(_FLAGS.items()):
            monitor.check(index / len(_FLAGS))
            for count, rings in _outlines(cells.flagged(window.cut(frame.words[0], frame.window), flag), grid, window):
                yield MaskRow(name, count, Place(name, polygons=[rings]))

    return Table(columns.MASKS, rows(), timeline_of(frame.header))
