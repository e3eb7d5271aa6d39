"""Rasters as GeoTIFF, on disk or in GDAL's memory."""

from __future__ import annotations

from collections.abc import Sequence

from osgeo import gdal

from ..base.files import Staging
from ..base.gdal_scope import close_dataset, gdal_errors
from ..base.progress import SILENT, Monitor
from ..model.raster import Raster

GDAL_TYPES = {"float32": gdal.GDT_Float32, "float64": gdal.GDT_Float64, "int32": gdal.GDT_Int32, "uint8": gdal.GDT_Byte}
#: The lowest level is much faster, and its files are hardly larger.
_COMPRESSED = ("COMPRESS=DEFLATE", "ZLEVEL=1", "TILED=YES", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER")


def create(path: str, raster: Raster, options: Sequence[str] = (), monitor: Monitor = SILENT) -> None:
    """Write the raster straight to this path. Call it inside `gdal_errors`."""
    count, (rows, columns) = len(raster.bands), raster.window.shape
    dataset = gdal.GetDriverByName("GTiff").Create(path, columns, rows, count, GDAL_TYPES[raster.dtype], list(options))
    try:
        wkt, geotransform = raster.placed()
        dataset.SetProjection(wkt)
        dataset.SetGeoTransform(geotransform)
        dataset.SetMetadata({key: value for key, value in raster.tags.items() if value})
        for index, band in enumerate(raster.bands, 1):
            monitor.check(index / count)
            values = raster.stored(band)
            target = dataset.GetRasterBand(index)
            target.SetDescription(band.name)
            target.SetUnitType(band.unit)
            target.SetMetadata(band.tags)
            target.SetNoDataValue(raster.no_data)
            target.WriteRaster(0, 0, columns, rows, values.data.cast("B"))
            target.FlushCache()
    finally:
        close_dataset(dataset)


def write_geotiff(staging: Staging, path: str, raster: Raster, monitor: Monitor = SILENT) -> None:
    with gdal_errors(path):
        create(staging.path_for(path), raster, _COMPRESSED, monitor)
    for suffix in (".aux.xml", ".ovr"):  # statistics and overviews of the file that is replaced
        staging.remove(path + suffix)
