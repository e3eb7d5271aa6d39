"""Lone echoes in series that go into a model, which would take them for rain."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..analysis.doubts import lone_cells
from ..base.i18n import number, some, tr
from ..base.progress import Monitor
from ..model.grids import Grid, Window
from ..model.places import Place, around
from ..model.series import SeriesSet
from ..model.times import Period
from . import maps
from .inputs import Rain

#: The cells are read again for so many of the wettest hours.
_HOURS = 10
#: An hour counts only if a place has had at least so many mm in it.
_LEAST_MM = 5


def _wettest_hours(found: SeriesSet, monitor: Monitor) -> list[Period]:
    found = replace(found, stride=1)
    hours = []
    for place in range(len(found.places)):
        for part in found.parts(place):
            monitor.check()
            rows = min(max(60 // part.axis.step, 1), len(part))
            if (wettest := part.largest(rows)) and wettest[1] >= _LEAST_MM:
                hours.append((wettest[1], part.span(wettest[0] - rows, wettest[0])))
        hours = sorted(hours, reverse=True)[: 100 * _HOURS]
    chosen: list[Period] = []
    for _, span in hours:
        if len(chosen) < _HOURS and not any(map(Period(*span).meets, chosen)):
            chosen.append(Period(*span))
    return chosen


def _echo_at(place: Place, grid: Grid, window: Window, depths: np.ndarray) -> float:
    """Return the mm of the wettest lone echo in the place, or 0."""
    footprint = place.footprint(grid)
    inside = footprint.within(window)
    rows = footprint.rows[inside] - window.row
    columns = footprint.columns[inside] - window.column
    return float(depths[rows, columns][lone_cells(depths, rows, columns)].max(initial=0))


def lone_echoes(rain: Rain, found: SeriesSet, monitor: Monitor) -> list[str]:
    """Return a sentence for each of the wettest hours in which a place has a lone echo."""

    def with_neighbours(grid: Grid) -> Window:
        return (around(found.places)(grid) or grid.whole).grown(1).overlap(grid.whole)

    sentences = []
    for hour in _wettest_hours(found, monitor):
        during = replace(rain, selection=replace(rain.selection, period=hour))
        raster = maps.total(during, with_neighbours, 0, monitor.quiet()).raster
        depths = raster.bands[0].read()[::-1]
        echoes = {place.id: mm for place in found.places if (mm := _echo_at(place, raster.grid, raster.window, depths))}
        if echoes:
            sentences.append(
                tr(
                    "{span}: a lone echo of {mm} mm, probably no rain, is in the series of {names}.",
                    span=rain.zone.span(hour.start, hour.end),
                    mm=number(max(echoes.values()), 1),
                    names=some(list(echoes)),
                )
            )
    return sentences
