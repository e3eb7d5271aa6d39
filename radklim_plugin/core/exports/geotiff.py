"""Rasters as GeoTIFF, on disk or in GDAL's memory."""

from __future__ import annotations

import os
from collections.abc import Sequence

import numpy as np
from osgeo import gdal

from ..base.errors import RadklimError
from ..base.files import Staging
from ..base.gdal_scope import close_dataset, gdal_errors
from ..base.progress import SILENT, Monitor
from ..model import crs
from ..model.raster import Raster

_TYPES = {"float32": gdal.GDT_Float32, "float64": gdal.GDT_Float64, "int32": gdal.GDT_Int32, "uint8": gdal.GDT_Byte}
_COMPRESSED = ("COMPRESS=DEFLATE", "TILED=YES", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER")


def create(path: str, raster: Raster, options: Sequence[str] = (), monitor: Monitor = SILENT) -> None:
    """Write the raster straight to this path. Call it inside `gdal_errors`."""
    count, (rows, columns) = len(raster.bands), raster.window.shape
    dataset = gdal.GetDriverByName("GTiff").Create(path, columns, rows, count, _TYPES[raster.dtype], list(options))
    try:
        wkt, geotransform = raster.placement or (crs.wkt(raster.grid), crs.geotransform(raster.grid, raster.window))
        dataset.SetProjection(wkt)
        dataset.SetGeoTransform(geotransform)
        dataset.SetMetadata({key: value for key, value in raster.tags.items() if value})
        for index, band in enumerate(raster.bands, 1):
            monitor.check(index / count)
            values = band.read().astype(raster.dtype, order="C")
            if values.dtype.kind == "f":
                values[np.isnan(values)] = raster.no_data
            target = dataset.GetRasterBand(index)
            target.SetDescription(band.name)
            target.SetUnitType(band.unit)
            target.SetMetadata(band.tags)
            target.SetNoDataValue(raster.no_data)
            target.WriteRaster(0, 0, columns, rows, values.data.cast("B"))
            target.FlushCache()
    finally:
        close_dataset(dataset)


def check_name(path: str) -> None:
    if os.path.splitext(path)[1].lower() not in (".tif", ".tiff"):
        raise RadklimError("Rasters are written as GeoTIFF: the name must end in .tif.").about(path)


def write_geotiff(staging: Staging, path: str, raster: Raster, monitor: Monitor = SILENT) -> None:
    with gdal_errors(path):
        create(staging.path_for(path), raster, _COMPRESSED, monitor)
    for suffix in (".aux.xml", ".ovr"):  # statistics and overviews of the file that is replaced
        staging.remove(path + suffix)
