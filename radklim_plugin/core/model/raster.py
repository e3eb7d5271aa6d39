"""A result that is a map: bands of values on a window of a grid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from . import provenance, times
from .frames import Frame
from .grids import Grid, Window
from .timeline import Timeline

NO_DATA = -9999.0


@dataclass
class Band:
    name: str
    unit: str
    #: Returns the values, north row first and NaN without a result. Thousands of bands need not fit into memory.
    read: Callable[[], np.ndarray]
    tags: dict[str, str] = field(default_factory=dict)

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
