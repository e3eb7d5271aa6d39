"""ODIM HDF5 composites, the form of real-time RADOLAN since October 2026."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.errors import ForeignError, RadklimError
from ..base.spill import scratch_folder, temporary_space
from ..model import cells, times
from ..model.frames import HDF5, OPERATIONAL, Header, Kind, Memory, Undecoded
from ..model.grids import Grid, grid_of, project
from .header import single_site, site_codes
from .readers import Reader

_GROUPS = ("/what", "/where", "/how", "/dataset1/what", "/dataset1/data1/what")


def _time(attributes: dict[str, Any], side: str) -> int:
    day = attributes[f"/dataset1/what/{side}date"]
    time = attributes[f"/dataset1/what/{side}time"]
    minute = times.minutes(int(day[:4]), int(day[4:6]), int(day[6:8]), int(time[:2]), int(time[2:4]))
    seconds = int(time[4:6])
    return minute + 1 if seconds >= 30 else minute


def _grid(attributes: dict[str, Any], shape: tuple[int, ...]) -> Grid:
    grid = grid_of(shape[0], shape[1], "6370040" not in attributes["/where/projdef"])
    x, y = project(attributes["/where/UL_lon"], attributes["/where/UL_lat"], grid.wgs84)
    if not math.hypot(x - grid.west, y - grid.south - grid.rows) < 0.02:
        raise RadklimError("The corner or the cell size fits no grid of DWD.")
    return grid


def _attributes(root: Any, groups: Sequence[str]) -> dict[str, Any]:
    return {
        f"{group}/{attribute.GetName()}": attribute.Read()
        for group in groups
        for attribute in root.OpenGroupFromFullname(group).GetAttributes()
    }


def _read(data: bytes) -> tuple[dict[str, Any], Grid, np.ndarray]:
    try:
        from osgeo import gdal

        from ..base.gdal_scope import HDF5_LIBRARY, close_dataset, gdal_errors, memory_folder
    except ImportError:
        raise RadklimError("Reading this needs GDAL's Python bindings.") from None
    with HDF5_LIBRARY, ExitStack() as cleanup, gdal_errors(""):
        if gdal.GetDriverByName(driver := "HDF5"):
            gdal.FileFromMemBuffer(path := f"{cleanup.enter_context(memory_folder())}/composite.h5", data)
        elif gdal.GetDriverByName(driver := "netCDF"):  # it reads plain HDF5 too, but only from a disk
            cleanup.enter_context(temporary_space())
            path = os.path.join(cleanup.enter_context(scratch_folder()), "composite.nc")
            Path(path).write_bytes(data)
        else:
            raise RadklimError(
                "GDAL lacks its HDF5 driver. Install the package gdal-hdf5 with the OSGeo4W setup, "
                "or libgdal-hdf5 with conda."
            )
        dataset = gdal.OpenEx(path, gdal.OF_MULTIDIM_RASTER, [driver])
        cleanup.callback(close_dataset, dataset)
        root = dataset.GetRootGroup()
        try:
            if not {"what", "where", "dataset1"} <= set(root.GetGroupNames() or ()):
                raise ForeignError("This is no radar composite of DWD.")
            attributes = _attributes(root, _GROUPS[:1])
            if attributes.get("/what/object") in ("SCAN", "PVOL"):
                raise single_site()
            attributes = _attributes(root, _GROUPS)
            shape = root.OpenMDArrayFromFullname("/dataset1/data1/data").GetShape()
            grid = _grid(attributes, shape)
            return attributes, grid, root.OpenMDArrayFromFullname("/dataset1/data1/data").ReadAsArray()
        finally:
            del root


def _product(attributes: dict[str, Any], minutes: int) -> str:
    named = re.match(r"[A-Z][A-Z0-9](?![A-Za-z0-9])", str(attributes.get("/dataset1/what/prodname", "")))
    return named[0] if named else {5: "RY", 60: "RW", times.DAY: "SF"}.get(minutes, "??")


def _decode(data: bytes) -> tuple[Header, np.ndarray]:
    attributes, grid, raw = _read(data)
    what = {key.rpartition("/")[2]: value for key, value in attributes.items() if key.startswith("/dataset1/data1/")}
    if what["quantity"] not in ("ACRR", "RATE"):
        raise RadklimError("The HDF5 file holds {quantity} and no depth of rain.", quantity=what["quantity"])
    decimals = -round(math.log10(what["gain"]))
    offset = what["offset"] / what["gain"]
    whole_counts = raw.dtype.kind in "iu" and abs(offset - round(offset)) < 1e-3
    if not whole_counts or abs(what["gain"] * 10.0**decimals - 1) > 1e-5 or not -1 <= decimals <= 3:
        raise RadklimError("The header's precision {precision} is unknown.", precision=what["gain"])
    start, end = _time(attributes, "start"), _time(attributes, "end")
    is_rate = what["quantity"] == "RATE"
    if end <= start or (is_rate and 60 % (end - start)):
        raise RadklimError("The header's interval is impossible.")
    forecast = str(attributes.get("/how/simulated", "")).lower() == "true"
    kind = Kind(_product(attributes, end - start), OPERATIONAL, grid, end - start, decimals, forecast=forecast)
    kind = replace(kind, divisor=60 // kind.minutes if is_rate else 1)
    missing = raw == what["nodata"]
    counts = np.where(missing | (raw == what["undetect"]), 0, raw.astype(np.int64) + round(offset))
    words = cells.join(counts[::-1], missing[::-1] * np.uint8(cells.MISSING), kind.wide)
    sites = site_codes(str(attributes.get("/how/nodes", "")))
    return Header(kind, end, end, sites, "", {key: str(value) for key, value in attributes.items()}, HDF5), words


def recognises(head: bytes) -> bool:
    return head.startswith(b"\x89HDF\r\n\x1a\n")


def read(reader: Reader, name: str, memory: Memory) -> Iterator[Undecoded]:
    try:
        header, words = _decode(reader.read_member())
    except (KeyError, ValueError, TypeError, IndexError, AttributeError, ArithmeticError) as error:
        raise RadklimError("The HDF5 file is no complete ODIM composite ({detail}).", detail=error) from None
    yield header, lambda: words
