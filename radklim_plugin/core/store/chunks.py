"""Putting a store's files on disk so that a kill at any moment loses nothing.

GDAL writes each piece into memory. From there every file is published by an atomic rename.
"""

from __future__ import annotations

import os
import zlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from osgeo import gdal

from ..base.errors import RadklimError
from ..base.files import write_file
from ..base.gdal_scope import close, gdal_errors, memory_folder, read_memory_file
from ..model import crs
from ..model.cells import CF_FLAGS, CF_RAIN
from ..model.timeline import Status
from .schema import METADATA, NO_FLAGS, Schema

_TYPES = {"uint8": gdal.GDT_Byte, "int16": gdal.GDT_Int16, "int32": gdal.GDT_Int32, "float64": gdal.GDT_Float64}
_TIME_UNITS = "minutes since 1970-01-01 00:00:00"


def _describe(target: Any, attributes: Mapping[str, Any]) -> None:
    for name, value in attributes.items():
        if name == "scale_factor":  # GDAL writes these two only from its own properties
            target.SetScale(value)
        elif name == "units":
            target.SetUnit(value)
        elif isinstance(value, str):
            target.CreateAttribute(name, [], gdal.ExtendedDataType.CreateString()).Write(value)
        else:
            dtype = gdal.GDT_Float64 if isinstance(value, float) else gdal.GDT_Int32
            shape = [len(value)] if isinstance(value, list) else []
            target.CreateAttribute(name, shape, gdal.ExtendedDataType.Create(dtype)).Write(value)


def _variables(schema: Schema) -> dict[str, tuple[str, tuple[str, ...], dict[str, Any]]]:
    cube, mapped = ("time", "y", "x"), {"grid_mapping": "crs"}
    time = {"standard_name": "time", "long_name": "end of the step, UTC", "units": _TIME_UNITS, "bounds": "time_bounds"}
    status = {"flag_values": [int(s) for s in Status], "flag_meanings": " ".join(s.name.lower() for s in Status)}
    return {
        "x": ("float64", ("x",), {"standard_name": "projection_x_coordinate", "units": "km"}),
        "y": ("float64", ("y",), {"standard_name": "projection_y_coordinate", "units": "km"}),
        "time": ("int32", ("time",), time),
        "time_bounds": ("int32", ("time", "bounds"), {}),
        # No scalar: GDAL would leave out the list of dimensions, without which xarray opens nothing.
        "crs": ("int32", ("crs",), crs.cf_grid_mapping(schema.kind.grid)),
        "precipitation": (schema.dtype, cube, {**CF_RAIN, **mapped, "scale_factor": float(schema.kind.measure(1))}),
        "flags": ("uint8", cube, {**CF_FLAGS, **mapped}),
        "radars": ("int32", ("time",), {"long_name": "index into the global attribute radar_lists"}),
        "status": ("uint8", ("time",), status),
    }


def _stage(path: str, schema: Schema, values: Mapping[str, np.ndarray]) -> None:
    if not (driver := gdal.GetDriverByName("Zarr")):
        raise RadklimError("Stores need GDAL 3.4 or later.")
    dataset = driver.CreateMultiDimensional(path, [], ["FORMAT=ZARR_V2"])
    root = dataset.GetRootGroup()
    _describe(root, schema.attributes())
    sizes = {"time": schema.count, "y": schema.window.rows, "x": schema.window.columns, "bounds": 2, "crs": 1}
    dimensions = {name: root.CreateDimension(name, None, None, size) for name, size in sizes.items()}
    for name, (dtype, axes, attributes) in _variables(schema).items():
        tile = schema.tile if len(axes) == 3 else 2**20
        block = ",".join(str(schema.page if axis == "time" else min(tile, sizes[axis])) for axis in axes)
        options = ["COMPRESS=ZLIB", "ZLIB_LEVEL=3", f"BLOCKSIZE={block}"]
        array = root.CreateMDArray(
            name, [dimensions[axis] for axis in axes], gdal.ExtendedDataType.Create(_TYPES[dtype]), options
        )
        _describe(array, attributes)
        if len(axes) == 3:
            array.SetNoDataValueDouble(NO_FLAGS if name == "flags" else schema.fill)
        if name in values:
            array.Write(np.ascontiguousarray(values[name], dtype).tobytes())
    del array, dimensions, root
    close(dataset)


def publish_page(folder: str, schema: Schema, page: int, values: Mapping[str, np.ndarray]) -> None:
    """The arrays appear in the order given. Cubes have the north row first."""
    with memory_folder() as memory, gdal_errors(folder):
        _stage(f"{memory}/page.zarr", replace(schema, count=schema.page), values)
        for name, array in values.items():
            for chunk in gdal.ReadDir(f"{memory}/page.zarr/{name}"):
                if not chunk.startswith("."):
                    target = os.path.join(folder, name, f"{page}{chunk[1:]}")
                    write_file(target, read_memory_file(f"{memory}/page.zarr/{name}/{chunk}"))
            if name in ("status", "radars") and not array.any():
                _publish_zeros(os.path.join(folder, name, str(page)), array)


def _publish_zeros(path: str, array: np.ndarray) -> None:
    """GDAL leaves out a chunk of zeros, but Zarr defines no value for one that has no fill value."""
    write_file(path, zlib.compress(array.tobytes()))


def publish_metadata(folder: str, schema: Schema) -> None:
    x, y = schema.kind.grid.axes(schema.window)
    with memory_folder() as memory, gdal_errors(folder):
        _stage(f"{memory}/all.zarr", schema, {"x": x, "y": y[::-1], "crs": np.ones(1, np.int32)})
        names = [name for name in gdal.ReadDirRecursive(f"{memory}/all.zarr") if not name.endswith("/")]
        for name in sorted(names, key=lambda name: name == METADATA):
            write_file(os.path.join(folder, name), read_memory_file(f"{memory}/all.zarr/{name}"))
