"""The public Python interface. It works without QGIS."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from .core.base.errors import RadklimError
from .core.model import crs, times
from .core.model.grids import Grid
from .core.questions.inputs import read_frame

__all__ = ["Composite", "RadklimError", "read_composite"]


@dataclass(frozen=True, eq=False)
class Composite:
    """One step, as `read_composite` gives it. Arrays have the north row first."""

    product: str
    #: Such as "2017.002", or "operational".
    run: str
    start: datetime
    end: datetime
    forecast: bool
    sites: tuple[str, ...]
    #: "mm" or "dBZ".
    unit: str
    #: Float32, NaN where missing.
    values: np.ndarray = field(repr=False)
    #: 1 secondary, 2 missing, 4 negative, 8 clutter, added up.
    flags: np.ndarray = field(repr=False)
    crs_wkt: str = field(repr=False)
    #: GDAL's six numbers, in kilometres.
    geotransform: tuple[float, ...] = field(repr=False)
    _grid: Grid = field(repr=False)

    def cell_centres(self) -> tuple[np.ndarray, np.ndarray]:
        """Longitude and latitude of every cell."""
        longitude, latitude = self._grid.centres(self._grid.whole)
        return longitude[::-1], latitude[::-1]


def read_composite(path: str | os.PathLike[str], *, clutter_missing: bool = False) -> Composite:
    """Read one composite, plain or compressed. Bad input raises `RadklimError`."""
    frame = read_frame(os.fspath(path))
    header, kind = frame.header, frame.header.kind
    return Composite(
        kind.product,
        kind.run,
        times.moment(header.start),
        times.moment(header.end),
        kind.forecast,
        header.sites,
        kind.unit,
        frame.values(clutter_missing),
        frame.flags(),
        crs.wkt(kind.grid),
        crs.geotransform(kind.grid, frame.window),
        kind.grid,
    )
