"""Rasters as CF netCDF, in the form that HEC-RAS, HEC-HMS, xarray and QGIS's mesh layers read."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from osgeo import gdal, osr

from ..base.errors import RadklimError
from ..base.files import Staging
from ..base.gdal_scope import HDF5_LIBRARY, close_dataset, gdal_errors
from ..base.progress import SILENT, Monitor
from ..model import crs, times
from ..model.cells import CF_RAIN
from ..model.raster import Band, Raster
from .geotiff import GDAL_TYPES

_UNITS = {"a": "year"}


def _variable_of(band: Band) -> str:
    return band.variable or re.sub(r"\W+", "_", band.name.lower())


def variables(raster: Raster) -> list[str]:
    return list(dict.fromkeys(map(_variable_of, raster.bands)))


def _describe(target: Any, attributes: Mapping[str, Any]) -> None:
    for name, value in attributes.items():
        if isinstance(value, str):
            kind = gdal.ExtendedDataType.CreateString()
        else:
            kind = gdal.ExtendedDataType.Create(gdal.GDT_Float64)
        target.CreateAttribute(name, [], kind).Write(value)


def _array(root: Any, name: str, dimensions: Sequence[Any], dtype: str, options: Sequence[str] = ()) -> Any:
    kind = gdal.ExtendedDataType.Create(GDAL_TYPES[dtype])
    return root.CreateMDArray(name, list(dimensions), kind, list(options))


def _add_time(root: Any, spans: Sequence[tuple[int, int]]) -> Any:
    """A time is the end of its interval. HEC-RAS wants 32-bit seconds, which reach for 68 years."""
    first = spans[0][0]
    minutes = np.array(spans) - spans[0][0]
    unit, bounds = ("seconds", minutes * 60) if minutes.max() * 60 < 2**31 else ("minutes", minutes)
    dimension = root.CreateDimension("time", None, None, len(spans))
    ends = _array(root, "time", [dimension], "int32")
    units = f"{unit} since {times.moment(first):%Y-%m-%d %H:%M:%S}"
    _describe(ends, {"standard_name": "time", "long_name": "end of the interval, UTC", "units": units})
    _describe(ends, {"calendar": "standard", "axis": "T", "bounds": "time_bnds"})
    ends.Write(bounds[:, 1].astype(np.int32).tobytes())
    sides = root.CreateDimension("nv", None, None, 2)
    _array(root, "time_bnds", [dimension, sides], "int32").Write(bounds.astype(np.int32).tobytes())
    return dimension


def _add_axes(root: Any, raster: Raster, system: osr.SpatialReference) -> list[Any]:
    _, (left, width, _, top, _, height) = raster.placed()
    dimensions = []
    for name, size, start, step, angle, towards in (
        ("y", raster.window.rows, top, height, "latitude", "north"),
        ("x", raster.window.columns, left, width, "longitude", "east"),
    ):
        dimensions.append(root.CreateDimension(name, None, None, size))
        axis = _array(root, name, dimensions[-1:], "float64")
        if system.IsGeographic():
            meaning = angle
            unit = f"degrees_{towards}"
        else:
            meaning = f"projection_{name}_coordinate"
            unit = {1.0: "m", 1000.0: "km"}.get(system.GetLinearUnits(), f"{system.GetLinearUnits()} m")
        _describe(
            axis,
            {"standard_name": meaning, "long_name": meaning.replace("_", " "), "units": unit, "axis": name.upper()},
        )
        axis.Write((start + (np.arange(size) + 0.5) * step).tobytes())
    return dimensions


def _grid_mapping(raster: Raster, system: osr.SpatialReference) -> dict[str, Any]:
    wkt, geotransform = raster.placed()
    terms = system.ExportToCF1() if raster.placement and hasattr(system, "ExportToCF1") else {}
    terms = {name: value for name, value in terms.items() if isinstance(value, (str, float))}
    known = terms if raster.placement else crs.cf_grid_mapping(raster.grid)
    wkt = system.ExportToWkt() or wkt  # WKT 1, which is all that older programs read
    return {**known, "crs_wkt": wkt, "spatial_ref": wkt, "GeoTransform": " ".join(map(repr, map(float, geotransform)))}


def _fill(root: Any, raster: Raster, monitor: Monitor) -> None:
    tags = {name: value for name, value in raster.tags.items() if value}
    system = osr.SpatialReference()
    system.SetFromUserInput(raster.placed()[0])
    title = ", ".join(filter(None, [tags.get("title"), f"{tags['product']} {tags['run']}", tags["period"]]))
    _describe(root, {**tags, "title": title, "history": "Made by the RADKLIM plugin for QGIS"})
    whole = times.parse_time(tags["start"]), times.parse_time(tags["end"])
    spans = list(dict.fromkeys(band.span or whole for band in raster.bands))
    dimensions = [_add_time(root, spans), *_add_axes(root, raster, system)]
    rows, columns = raster.window.shape
    _describe(_array(root, "crs", [], "int32"), _grid_mapping(raster, system))
    arrays = {}
    steps = {span: step for step, span in enumerate(spans)}
    for band in raster.bands:
        if (name := _variable_of(band)) not in arrays:
            options = ["COMPRESS=DEFLATE", "ZLEVEL=2", f"BLOCKSIZE=1,{min(rows, 1024)},{min(columns, 1024)}"]
            arrays[name] = _array(root, name, dimensions, raster.dtype, options)
            arrays[name].SetNoDataValueDouble(raster.no_data)
            long_name = name if band.variable else band.tags.get("long_name", band.name)
            meaning = {"long_name": long_name, "units": _UNITS.get(band.unit, band.unit)}
            _describe(arrays[name], {**meaning, **(CF_RAIN if name == "precipitation" else {}), "grid_mapping": "crs"})
    for index, band in enumerate(raster.bands):
        monitor.check(index / len(raster.bands))
        data = raster.stored(band).tobytes()
        arrays[_variable_of(band)].Write(
            data, array_start_idx=[steps[band.span or whole], 0, 0], count=[1, rows, columns]
        )


def write_netcdf(staging: Staging, path: str, raster: Raster, monitor: Monitor = SILENT) -> None:
    if not (driver := gdal.GetDriverByName("netCDF")):
        raise RadklimError("GDAL lacks its netCDF driver. Write a GeoTIFF instead.").about(path)
    with HDF5_LIBRARY, gdal_errors(path):
        dataset = driver.CreateMultiDimensional(staging.path_for(path), [], ["CONVENTIONS=CF-1.8"])
        try:
            _fill(dataset.GetRootGroup(), raster, monitor)
        finally:
            close_dataset(dataset)
    staging.remove(path + ".aux.xml")
