"""The public Python interface. It works without QGIS."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from numbers import Real
from typing import Any

import numpy as np

from .core.base.errors import RadklimError
from .core.base.progress import SILENT, Monitor
from .core.model import crs, times
from .core.model.grids import Grid, everywhere
from .core.model.places import place_from
from .core.model.raster import Raster
from .core.model.timeline import Timeline
from .core.model.times import Period, time_text
from .core.model.typed import parse_durations
from .core.model.zones import zone_from
from .core.questions import at_places, maps
from .core.questions.inputs import Rain
from .core.questions.opening import read_frame
from .core.reading.selection import Selection

__all__ = ["Composite", "RadklimError", "open_rain", "read_composite"]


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
    #: The header's tokens as text, such as {"VR": "2017.002"}; for HDF5 the file's attributes.
    header: dict[str, str] = field(default_factory=dict, repr=False)

    def cell_centres(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitude and the latitude of every cell's centre."""
        longitude, latitude = self._grid.centres(self._grid.whole)
        return longitude[::-1], latitude[::-1]


def _paths(paths: Any) -> list[str]:
    try:
        several = [paths] if isinstance(paths, (str, os.PathLike)) else paths
        return [os.path.abspath(os.path.expanduser(os.fsdecode(path))) for path in several]
    except TypeError:
        raise RadklimError("Choose at least one file or folder as input.") from None


def read_composite(path: str | os.PathLike[str], *, clutter_missing: bool = False) -> Composite:
    """Read the one composite in a file.

    Args:
        path: A file of any of DWD's formats, plain or compressed.
        clutter_missing: Whether cells that are flagged as clutter have no value.

    Returns:
        Its values, flags, time and placement.

    Raises:
        RadklimError: The file is damaged, is no composite, or holds several.
    """
    frame = read_frame(*_paths([path]))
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
        dict(header.tokens),
    )


@dataclass(frozen=True, eq=False)
class RainMap:
    """A depth for each cell. Arrays are Float32 and have the north row first."""

    #: Millimetres, NaN without a result.
    values: np.ndarray = field(repr=False)
    #: The share, 0 to 1, of the expected steps in which a cell has a value.
    coverage: np.ndarray = field(repr=False)
    #: The span of the expected steps, in UTC.
    start: datetime
    end: datetime
    crs_wkt: str = field(repr=False)
    #: GDAL's six numbers, in kilometres.
    geotransform: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class RainSeries:
    """A place's rain. Each array has one entry for each expected step."""

    #: Millimetres, NaN without a result.
    values: np.ndarray
    #: The share, 0 to 1, of the place's area that has data.
    coverage: np.ndarray
    #: `numpy.datetime64` in UTC.
    starts: np.ndarray
    ends: np.ndarray


def _maps(raster: Raster, timeline: Timeline) -> list[RainMap]:
    """Return a map for each band but the last, which is the coverage."""
    *depths, coverage = (band.read().astype(np.float32) for band in raster.bands)
    span = times.moment(timeline.start), times.moment(timeline.end)
    placement = crs.wkt(raster.grid), crs.geotransform(raster.grid, raster.window)
    return [RainMap(values, coverage, *span, *placement) for values in depths]


@contextmanager
def _warning() -> Iterator[Monitor]:
    """Give a monitor whose warnings become Python's, at the line of the user's code that asked."""
    texts: list[str] = []
    yield Monitor(warn=texts.append)
    for text in texts:
        warnings.warn(text, stacklevel=4)


def _percent(value: Any) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 100:
        raise RadklimError("The least coverage must be a number from 0 to 100.")
    return float(value)


class OpenRain:
    """What `open_rain` returns. Each method reads the input anew, and gives the numbers that the algorithms give.

    `min_coverage` is in percent: with less data than that, a result is NaN. Gaps and damage come as warnings.
    """

    def __init__(self, rain: Rain) -> None:
        self._rain = rain

    def sum(self, min_coverage: float = 90) -> RainMap:
        """Add up the rain of the whole period. A gap adds nothing, and no sum is scaled up.

        Args:
            min_coverage: In percent. With less data than that, a result is NaN.

        Returns:
            Each cell's sum in mm, and its coverage.

        Raises:
            RadklimError: The input has no step in the period, or mixes products or runs.
        """
        with _warning() as monitor:
            found = maps.total(self._rain, everywhere, _percent(min_coverage), monitor)
        return _maps(found.raster, found.timeline)[0]

    def maximum(self, durations: int | Iterable[int], min_coverage: float = 90) -> dict[int, RainMap]:
        """Find each cell's largest sliding sum. Windows lie wholly inside the period and run by the clock.

        Args:
            durations: One length in minutes or several, each a multiple of the input's step.
            min_coverage: In percent. With less data than that, a result is NaN.

        Returns:
            A map in mm for each duration.

        Raises:
            RadklimError: A duration does not suit the step or the period.
        """
        several = durations if isinstance(durations, Iterable) and not isinstance(durations, str) else [durations]
        minutes = parse_durations(",".join(str(value).removesuffix(".0") for value in several))
        with _warning() as monitor:
            found = maps.maxima(self._rain, minutes, everywhere, _percent(min_coverage), monitor)
        return dict(zip(found.durations, _maps(found.depths, found.timeline)))

    def series(self, place: Any, min_coverage: float = 90) -> RainSeries:
        """Give the rain of each step at a place. A polygon gets the mean over its area with data.

        Args:
            place: `(longitude, latitude)`, or points or polygons in those degrees: a GeoJSON dictionary, or
                anything with `__geo_interface__`.
            min_coverage: In percent. With less data than that, a result is NaN.

        Returns:
            The mm, the coverage and the interval of each expected step.

        Raises:
            RadklimError: The place is invalid, or lies outside the input.
        """
        with _warning() as monitor:
            found = at_places.series_at(self._rain, [place_from(place)], 0, _percent(min_coverage), monitor).whole(0)
        starts, ends = (minutes.astype("datetime64[m]") for minutes in (found.starts, found.ends))
        return RainSeries(found.values(), found.coverage, starts, ends)


def open_rain(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    start: str | datetime | None = None,
    end: str | datetime | None = None,
    timezone: str = "UTC",
    product: str | None = None,
    run: str | None = None,
    clutter_missing: bool = False,
) -> OpenRain:
    """Open radar rainfall for sums, maxima and series. Nothing is read yet.

    Args:
        paths: One or several composites, archives, folders or stores.
        start: The period holds the steps that end after it. A bare date is 00:00. Default: all of the input.
        end: The period holds the steps that end up to it. A bare date is 24:00.
        timezone: "UTC", "MEZ" or "Europe/Berlin", for times that name no zone.
        product: Such as "RW", to pick one out of a mixed input.
        run: Such as "2017.002", "operational" or "best", likewise.
        clutter_missing: Whether cells that are flagged as clutter have no value.

    Returns:
        An object with the methods `sum`, `maximum` and `series`.

    Raises:
        RadklimError: A path does not exist, or a time or the zone is not understood.
    """
    if sys.modules.get("qgis.core"):  # QGIS on Windows has zones only in Qt
        from .host.time_zones import zone_named

        zone = zone_named(str(timezone))
    else:
        zone = zone_from(str(timezone))
    period = Period.parse(time_text(start), time_text(end), zone)
    rain = Rain(_paths(paths), Selection(period, str(product or ""), str(run or "")), clutter_missing, zone)
    rain.open(SILENT)  # a wrong path is told here, and not with the first question
    return OpenRain(rain)
