"""RADKLIM's netCDF edition: `RR(time, y, x)` in mm, a month of RW or a day of YW. Product and run are in the name."""

from __future__ import annotations

import os
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from ..base.errors import RadklimError
from ..base.spill import scratch_folder, temporary_space
from ..model import times
from ..model.frames import NETCDF, Header, Kind, Memory, Undecoded
from .filenames import RADKLIM_NAME, base_name
from .radklim_values import end_of, not_millimetres, radklim_kind, words_of
from .readers import Reader

LARGEST_FILE = 512 * 2**20
_UNITS = re.compile(
    r"(second|minute|hour|day)s? since (\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d?)(?::00?(?:\.0*)?)?)?"
    r" ?(?:Z|UTC|\+00:?00)?"
)
_MINUTES = {"second": 1 / 60, "minute": 1, "hour": 60, "day": times.DAY}
_MOST_STEPS = 366 * 288


def recognises(head: bytes) -> bool:
    return head.startswith((b"CDF", b"\x89HDF"))


def _values(array: Any, **part: Any) -> np.ndarray:
    from osgeo import gdal

    return np.frombuffer(array.Read(buffer_datatype=gdal.ExtendedDataType.Create(gdal.GDT_Float64), **part))


def _unlike() -> RadklimError:
    return RadklimError("It is not laid out like RADKLIM's netCDF edition, with RR(time, y, x) on DWD's grid.")


def _stamps(time: Any) -> list[int]:
    if not (units := _UNITS.fullmatch(time.GetUnit().strip())) or time.GetTotalElementsCount() > _MOST_STEPS:
        raise _unlike()
    exact = times.minutes(*(int(part or 0) for part in units.groups()[1:])) + _values(time) * _MINUTES[units[1]]
    if not (np.abs(exact - np.rint(exact)) < 0.1).all() or exact.min() < 0 or exact.max() > times.minutes(2199, 1, 1):
        raise _unlike()
    return [int(stamp) for stamp in np.rint(exact)]


def _row_order(kind: Kind, root: Any) -> int:
    """Return 1 if the south row comes first, and −1 if the north row does. The axes are in metres or kilometres."""
    x, y = (_values(root.OpenMDArray(name)) for name in "xy")
    order = 1 if y[0] < y[-1] else -1
    scale = 1000 if abs(y[0]) > 1e5 else 1
    if not all(
        np.allclose(found / scale, wanted, 0, 0.01)
        for found, wanted in zip((x, y[::order]), kind.grid.axes(kind.grid.whole))
    ):
        raise RadklimError("The corner or the cell size fits no grid of DWD.")
    return order


def _unpack(reader: Reader, path: str) -> None:
    """The netCDF library reads from a disk, and a month of RW is large."""
    with temporary_space(), open(path, "wb") as file:
        while piece := reader.read(2**22):
            if file.tell() + len(piece) > LARGEST_FILE:
                raise RadklimError("It is larger than {limit} MB, the limit for such a file.", limit=LARGEST_FILE >> 20)
            file.write(piece)


@contextmanager
def _releasing_locals() -> Iterator[None]:
    """An error would keep the arrays alive that its functions were using, and they would keep the file open."""
    try:
        yield
    except Exception as error:
        for cause in filter(None, (error, error.__context__)):
            traceback.clear_frames(cause.__traceback__)
        raise


def read(reader: Reader, name: str, memory: Memory) -> Iterator[Undecoded]:
    from osgeo import gdal

    from ..base.gdal_scope import HDF5_LIBRARY, close_dataset, gdal_errors

    if not (named := RADKLIM_NAME.search(base_name(name))):
        raise _unlike()
    kind = radklim_kind(named[1].upper(), named[2])
    opened = {}

    def describe(path: str) -> tuple[list[int], int]:
        opened["file"] = gdal.OpenEx(path, gdal.OF_MULTIDIM_RASTER, ["netCDF"])
        root = opened["file"].GetRootGroup()
        if not {"RR", "time", "x", "y"} <= set(root.GetMDArrayNames()):
            raise _unlike()
        rain = opened["rain"] = root.OpenMDArray("RR")
        stamps = _stamps(root.OpenMDArray("time"))
        sizes = [axis.GetSize() for axis in rain.GetDimensions()]
        if sizes != [len(stamps), *kind.grid.whole.shape]:
            raise _unlike()
        if rain.GetUnit().replace("^", "") not in ("kg m-2", "kg/m2", "mm"):
            raise not_millimetres(kind)
        return stamps, _row_order(kind, root)

    def decode(index: int, order: int) -> np.ndarray:
        with HDF5_LIBRARY, gdal_errors(name), _releasing_locals():
            raw = _values(opened["rain"], array_start_idx=[index, 0, 0], count=[1, *kind.grid.whole.shape])
            fill = opened["rain"].GetNoDataValueAsDouble()
            scale = opened["rain"].GetScale()
            offset = opened["rain"].GetOffset()
        raw = raw.reshape(kind.grid.whole.shape)[::order]
        missing = np.isnan(raw) | (raw == (999 if fill is None else fill))
        return words_of(kind, raw * (scale or 1) + (offset or 0), missing)

    with scratch_folder() as folder:
        _unpack(reader, path := os.path.join(folder, "steps.nc"))
        try:
            with HDF5_LIBRARY, gdal_errors(name), _releasing_locals():
                try:
                    stamps, order = describe(path)
                except (ValueError, OverflowError):
                    raise _unlike() from None
            for index, stamp in enumerate(stamps):
                yield Header(kind, stamp, end_of(kind, stamp), container=NETCDF), partial(decode, index, order)
        finally:
            with HDF5_LIBRARY:
                opened.pop("rain", None)
                if dataset := opened.pop("file", None):
                    close_dataset(dataset)  # or Windows could not delete it
