"""Lone echoes in series that go into a model, which would take them for rain. They become gaps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..analysis.doubts import LONE_MM, lone_cells
from ..base.errors import GapError
from ..base.i18n import number, some, tr
from ..base.progress import Monitor
from ..model.grids import Grid, Window
from ..model.places import Place, around
from ..model.series import Series, SeriesSet
from ..model.times import Period, Zone
from . import maps
from .inputs import Rain

#: The cells are read again for at most so many of the wettest hours.
_HOURS = 100
#: An hour counts only if a polygon has had at least so many mm in it.
_LEAST_MEAN_MM = 5


class Echo(NamedTuple):
    hour: Period
    mm: float
    #: Those that have it.
    places: list[Place]

    def text(self, zone: Zone) -> str:
        return tr(
            "{span}: a lone echo of {mm} mm, probably no rain, is a gap in the series of {names}.",
            span=zone.span(self.hour.start, self.hour.end),
            mm=number(self.mm, 1),
            names=some([place.id for place in self.places]),
        )


def _wet_hours(series: Series, least_mm: float) -> Iterator[tuple[float, Period]]:
    """Yield the mm and the time of a series' wettest hours that do not overlap."""
    rows = min(max(60 // series.axis.step, 1), len(series))
    stops = np.arange(rows, len(series) + 1)
    depths = series.depth(series.window_sums(stops, rows))
    wet = np.flatnonzero(depths >= least_mm)
    taken = np.zeros(len(series), bool)
    for index in wet[np.argsort(-depths[wet], kind="stable")].tolist():
        if not taken[index : index + rows].any():
            taken[index : index + rows] = True
            yield float(depths[index]), Period(*series.span(index, index + rows))


def _wettest_hours(found: SeriesSet, monitor: Monitor) -> list[Period]:
    found = replace(found, stride=1)
    depths: dict[Period, float] = {}
    for index, place in enumerate(found.places):
        for part in found.parts(index):
            monitor.check()
            for mm, hour in islice(_wet_hours(part, _LEAST_MEAN_MM if place.is_area else LONE_MM), _HOURS):
                depths[hour] = max(mm, depths.get(hour, 0))
    chosen: list[Period] = []
    for hour in sorted(depths, key=depths.__getitem__, reverse=True):
        if len(chosen) < _HOURS and not any(map(hour.meets, chosen)):
            chosen.append(hour)
    return chosen


def _echo_at(place: Place, grid: Grid, window: Window, depths: np.ndarray) -> float:
    """Return the mm of the wettest lone echo in the place, or 0."""
    footprint = place.footprint(grid)
    inside = footprint.within(window)
    rows = footprint.rows[inside] - window.row
    columns = footprint.columns[inside] - window.column
    return float(depths[rows, columns][lone_cells(depths, rows, columns)].max(initial=0))


def lone_echoes(rain: Rain, found: SeriesSet, monitor: Monitor) -> list[Echo]:
    """Return those of the wettest hours in which a place has a lone echo."""

    def with_neighbours(grid: Grid) -> Window:
        return (around(found.places)(grid) or grid.whole).grown(1).overlap(grid.whole)

    echoes = []
    for hour in _wettest_hours(found, monitor):
        during = replace(rain, selection=replace(rain.selection, period=hour))
        raster = maps.total(during, with_neighbours, 0, monitor.quiet()).raster
        depths = raster.bands[0].read()[::-1]
        at_places = {place: _echo_at(place, raster.grid, raster.window, depths) for place in found.places}
        if places := [place for place, mm in at_places.items() if mm]:
            echoes.append(Echo(hour, max(at_places.values()), places))
    return echoes


def as_gaps(found: SeriesSet, echoes: Sequence[Echo]) -> SeriesSet:
    """Return the series with a gap in each wet step of an hour in which their place has a lone echo."""

    def read(place: int, first: int, stop: int) -> Series:
        series = found.read(place, first, stop)
        for echo in echoes:
            if found.places[place] in echo.places:
                is_hit = (series.ends > echo.hour.start) & (series.ends <= echo.hour.end) & (series.counts > 0)
                series = replace(series, counts=series.counts * ~is_hit, coverage=series.coverage * ~is_hit)
        return series

    return replace(found, read=read) if echoes else found


def refusal(echoes: Sequence[Echo], zone: Zone) -> GapError:
    return GapError(
        "{echoes} SWMM cannot mark a gap. {advice}",
        echoes=" ".join(echo.text(zone) for echo in echoes[:3]),
        advice=tr("Choose under “Gaps” (GAPS): take them as dry, interpolate, or fill them from a gauge."),
    )
