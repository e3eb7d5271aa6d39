"""A result that is a map: bands of values on a window of a grid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from . import crs, provenance, times
from .frames import Frame
from .grids import Grid, Window
from .places import Place
from .timeline import Timeline

NO_DATA = -9999.0


@dataclass
class Band:
    name: str
    unit: str
    #: Returns the values, north row first and NaN without a result. Thousands of bands need not fit into memory.
    read: Callable[[], np.ndarray]
    tags: dict[str, str] = field(default_factory=dict)
    #: For a sum of rain or its coverage: the start and end of its interval, and the variable that it is a step of.
    span: tuple[int, int] | None = None
    variable: str = ""

    @classmethod
    def of(cls, name: str, unit: str, values: np.ndarray, **tags: str) -> Band:
        return cls(name, unit, lambda: values, tags)


@dataclass
class Raster:
    grid: Grid
    window: Window
    bands: Sequence[Band]
    #: Product, run, period and source, as a file's metadata.
    tags: dict[str, str] = field(default_factory=dict)
    dtype: str = "float32"
    no_data: float = NO_DATA
    #: WKT and geotransform of a raster that has left the grid; `window` then gives only its size.
    placement: tuple[str, tuple[float, ...]] | None = None

    def placed(self) -> tuple[str, tuple[float, ...]]:
        """Return its CRS as WKT, and its geotransform."""
        return self.placement or (crs.wkt(self.grid), crs.geotransform(self.grid, self.window))

    def stored(self, band: Band) -> np.ndarray:
        """Return a band as a file holds it: in the raster's type, with its mark for no data."""
        values = band.read().astype(self.dtype, order="C")
        if values.dtype.kind == "f":
            values[np.isnan(values)] = self.no_data
        return values


def masked(raster: Raster, places: Sequence[Place]) -> Raster:
    """Return the raster without a result in the cells that the places do not touch."""
    window, touched = raster.window, np.zeros(raster.window.shape, bool)
    for place in places:
        footprint = place.footprint(raster.grid)
        inside = footprint.within(window)
        touched[footprint.rows[inside] - window.row, footprint.columns[inside] - window.column] = True

    def read(band: Band) -> np.ndarray:
        return np.where(touched[::-1], band.read(), raster.no_data if raster.dtype == "int32" else np.nan)

    return replace(raster, bands=[replace(band, read=partial(read, band)) for band in raster.bands])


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
        Band.of("reflectivity" if kind.reflectivity else "precipitation", kind.unit, frame.values(clutter_missing)),
        Band.of("flags", "1", frame.flags(), meaning="1 secondary + 2 missing + 4 negative + 8 clutter"),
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
    bands = [
        Band.of("longitude", "degrees_east", longitude[::-1]),
        Band.of("latitude", "degrees_north", latitude[::-1]),
    ]
    return Raster(grid, grid.whole, bands, dtype="float64")
