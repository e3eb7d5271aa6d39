"""A raster in another CRS, by nearest cell. GDAL's warper would skip a datum shift, and 3.10's crashes in threads."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsRectangle,
    QgsUnitTypes,
)

from ..core.base.errors import RadklimError
from ..core.base.progress import Monitor
from ..core.model.grids import Window, project, unproject
from ..core.model.raster import Band, Raster
from .transforms import steady, to_wgs84

#: Only pixels this far apart are transformed. Interpolating between them errs by less than a metre.
_LATTICE_METRES = 4000
_MOST_PIXELS = 200_000_000


def reprojected(
    raster: Raster,
    target: QgsCoordinateReferenceSystem,
    metres: float,
    context: QgsCoordinateTransformContext,
    monitor: Monitor,
) -> Raster:
    """Return the raster on square pixels of so many metres, whose edges are multiples of that size."""
    lattice = min(max(int(_LATTICE_METRES / metres), 1), 32)
    grid = raster.grid
    window = raster.window
    transform = to_wgs84(target, context)
    west, south, east, north = grid.bounds(window)
    size = metres * QgsUnitTypes.fromUnitToUnitFactor(Qgis.DistanceUnit.Meters, target.mapUnits())
    unfit = RadklimError("The target CRS does not suit the area of the input.")
    try:
        box = QgsRectangle()
        box.setNull()
        mesh = np.meshgrid(np.linspace(west, east, 41), np.linspace(south, north, 41))
        longitudes, latitudes = unproject(*mesh, grid.wgs84)
        for longitude, latitude in zip(longitudes.flat, latitudes.flat):
            box.include(steady(transform, longitude, latitude, reverse=True))
        left = np.floor(box.xMinimum() / size) * size
        top = np.ceil(box.yMaximum() / size) * size
        if not box.area() / size**2 < _MOST_PIXELS:
            raise RadklimError(
                "The result would have more than {limit} million pixels. Choose larger pixels or a smaller area.",
                limit=_MOST_PIXELS // 10**6,
            ).mended_by("PIXEL_SIZE")
        rows = int((top - box.yMinimum()) / size) + 1
        columns = int((box.xMaximum() - left) / size) + 1
        knots = np.arange(0, columns + lattice, lattice)
        lines = []
        for row in range(0, rows + lattice, lattice):
            monitor.check(row / (rows + lattice))
            points = [steady(transform, left + (knot + 0.5) * size, top - (row + 0.5) * size) for knot in knots]
            x, y = project([point.x() for point in points], [point.y() for point in points], grid.wgs84)
            # Column and row are interpolated at once, as the parts of a complex number.
            lines.append(np.interp(np.arange(columns), knots, (x - west) + 1j * (north - y)))
    except QgsCsException:
        raise unfit from None
    index = np.empty(((len(lines) - 1) * lattice, columns), np.int32)
    shares = np.arange(lattice)[:, None] / lattice
    for block, (upper, lower) in enumerate(zip(lines, lines[1:])):
        place = upper + shares * (lower - upper)
        x, y = np.floor(place.real), np.floor(place.imag)
        inside = (x >= 0) & (x < window.columns) & (y >= 0) & (y < window.rows)
        index[block * lattice : (block + 1) * lattice] = np.where(inside, y * window.columns + x, window.size)

    def warped(band: Band) -> np.ndarray:
        return np.append(raster.stored(band), np.array(raster.no_data, raster.dtype))[index[:rows]]

    return replace(
        raster,
        window=Window(0, 0, rows, columns),
        bands=[replace(band, read=partial(warped, band)) for band in raster.bands],
        tags={**raster.tags, "resampling": "nearest neighbour"},
        placement=(target.toWkt(Qgis.CrsWktVariant.PreferredGdal), (left, size, 0, top, 0, -size)),
    )
