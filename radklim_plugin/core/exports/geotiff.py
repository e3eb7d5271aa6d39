"""Rasters on the native grid, in memory or as GeoTIFF files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field

import numpy as np
from osgeo import gdal

from ..base.errors import RadklimError
from ..base.files import replacing
from ..base.gdal_scope import close, gdal_errors
from ..base.progress import Monitor
from ..model import crs, provenance, times
from ..model.frames import Frame
from ..model.grids import Grid, Window
from ..model.timeline import Timeline

NO_DATA = -9999.0
_TYPES = {"float32": gdal.GDT_Float32, "float64": gdal.GDT_Float64, "int32": gdal.GDT_Int32, "uint8": gdal.GDT_Byte}
_COMPRESSED = ("COMPRESS=DEFLATE", "TILED=YES", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER")


@dataclass
class Band:
    name: str
    unit: str
    #: North row first; NaN becomes no-data.
    values: np.ndarray
    tags: dict[str, str] = field(default_factory=dict)


@dataclass
class Raster:
    grid: Grid
    window: Window
    #: May be made one at a time, if `count` says how many there will be.
    bands: Iterable[Band]
    tags: dict[str, str] = field(default_factory=dict)
    dtype: str = "float32"
    no_data: float = NO_DATA
    count: int = 0
    #: WKT and geotransform of a raster that has left the grid; `window` then gives only its size.
    placement: tuple[str, tuple[float, ...]] | None = None


def result_tags(timeline: Timeline) -> dict[str, str]:
    return {
        **provenance.tags(timeline.kind),
        "period": f"{times.iso(timeline.start)}/{times.iso(timeline.end)}",
        "start": times.iso(timeline.start),
        "end": times.iso(timeline.end),
        "steps_expected": str(timeline.count),
        "steps_absent": str(timeline.absent),
    }


def value_and_flags(frame: Frame, clutter_missing: bool) -> list[Band]:
    kind = frame.header.kind
    return [
        Band("reflectivity" if kind.reflectivity else "precipitation", kind.unit, frame.values(clutter_missing)),
        Band("flags", "1", frame.flags(), {"meaning": "1 secondary + 2 missing + 4 negative + 8 clutter"}),
    ]


def composite_raster(frame: Frame, bands: list[Band]) -> Raster:
    header, kind = frame.header, frame.header.kind
    start, end = times.iso(header.start), times.iso(header.end)
    tags = {
        "period": f"{start}/{end}",
        "start": start,
        "end": end,
        "header": header.text,
        "sites": ",".join(header.sites),
        "cells_at_ceiling": str(frame.cells_at_ceiling()),
    }
    return Raster(kind.grid, frame.window, bands, {**provenance.tags(kind), **tags})


def centres_raster(grid: Grid) -> Raster:
    longitude, latitude = grid.centres(grid.whole)
    bands = [Band("longitude", "degrees_east", longitude[::-1]), Band("latitude", "degrees_north", latitude[::-1])]
    return Raster(grid, grid.whole, bands, dtype="float64")


def create(path: str, raster: Raster, options: Sequence[str] = (), monitor: Monitor | None = None) -> None:
    """Call it inside `gdal_errors`."""
    bands = raster.bands if raster.count else list(raster.bands)
    count, (rows, columns) = raster.count or len(list(bands)), raster.window.shape
    dataset = gdal.GetDriverByName("GTiff").Create(path, columns, rows, count, _TYPES[raster.dtype], list(options))
    try:
        wkt, geotransform = raster.placement or (crs.wkt(raster.grid), crs.geotransform(raster.grid, raster.window))
        dataset.SetProjection(wkt)
        dataset.SetGeoTransform(geotransform)
        dataset.SetMetadata({key: value for key, value in raster.tags.items() if value})
        for index, band in enumerate(bands, 1):
            if monitor:
                monitor.check(index / count)
            values = band.values.astype(raster.dtype, order="C")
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
        close(dataset)


def check_name(path: str) -> None:
    if os.path.splitext(path)[1].lower() not in (".tif", ".tiff"):
        raise RadklimError("Rasters are written as GeoTIFF: the name must end in .tif.").about(path)


def write_geotiffs(rasters: Sequence[tuple[str, Raster]], monitor: Monitor) -> None:
    """None of the files appears before all are whole."""
    with ExitStack() as renames:
        for index, (path, raster) in enumerate(rasters):
            temporary = renames.enter_context(replacing(path))
            with gdal_errors(path):
                create(temporary, raster, _COMPRESSED, monitor.part(index / len(rasters), (index + 1) / len(rasters)))
    for path, _ in rasters:
        with suppress(OSError):
            os.remove(path + ".aux.xml")  # statistics of the file that was replaced
