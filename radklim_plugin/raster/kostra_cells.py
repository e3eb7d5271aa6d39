"""Which KOSTRA cells lie under radar cells."""

from __future__ import annotations

import numpy as np
from osgeo import osr

from ..core import kostra
from ..core.grids import Grid, unproject
from .gdal_scope import gdal_errors


def to_laea(longitude: np.ndarray, latitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """To EPSG:3035."""
    with gdal_errors("KOSTRA"):
        source, target = osr.SpatialReference(), osr.SpatialReference()
        for system, code in ((source, 4258), (target, 3035)):
            system.ImportFromEPSG(code)
            system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        transform = osr.CoordinateTransformation(source, target)
        points = np.column_stack([longitude, latitude])
        parts = [np.array(transform.TransformPoints(points[low : low + 2**16])) for low in range(0, len(points), 2**16)]
    x, y, _ = np.concatenate(parts).T
    return x, y


def kostra_cells(grid: Grid, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """INDEX_RC at the centres of these cells."""
    x, y = kostra.position(*to_laea(*unproject(grid.west + columns + 0.5, grid.south + rows + 0.5, grid.wgs84)))
    return kostra.index_of(y, x)
