"""The rain of a period in each of many polygons, from one sum."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..analysis.doubts import is_mostly_clutter, stands_alone
from ..analysis.sums import SumWithClutter
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..model.places import Place, around
from ..model.raster import Raster, masked
from ..model.table import Table
from . import columns
from .inputs import Rain
from .maps import Sums, totals_raster, warn_if_empty


class ZoneRow(NamedTuple):
    place: Place
    coverage: float
    mean_mm: float | None = None
    min_mm: float | None = None
    max_mm: float | None = None
    volume_m3: float | None = None
    clutter_share: float | None = None
    #: Its wettest cell is a lone echo.
    isolated: bool = False


class Zonal(NamedTuple):
    table: Table
    #: The sum and its coverage, in the cells that the polygons touch.
    sums: Sums


def _row(
    place: Place, sums: Raster, depths: np.ndarray, coverage: np.ndarray, clutter: np.ndarray, min_coverage: float
) -> ZoneRow:
    footprint, window = place.footprint(sums.grid), sums.window
    inside = footprint.within(window)
    where, shares = (
        (footprint.rows[inside] - window.row, footprint.columns[inside] - window.column),
        footprint.shares[inside],
    )
    covered, mm = min(round(float(shares @ coverage[where]), 9), 1.0), depths[where]
    known = ~np.isnan(mm)
    shares, mm, (rows, columns) = shares[known], mm[known], (side[known] for side in where)
    if not len(mm) or covered * 100 < min_coverage - 1e-7:
        return ZoneRow(place, covered)
    fallen = float(shares @ mm)
    # A millimetre on a square kilometre is 1,000 m³. Area without a result adds nothing: a volume is never scaled up.
    volume = fallen * footprint.square_kilometres * 1000
    row, column = int(rows[mm.argmax()]), int(columns[mm.argmax()])
    block = depths[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
    around_it = np.delete(block.ravel(), min(row, 1) * block.shape[1] + min(column, 1))
    doubts = (
        float(shares @ clutter[rows, columns]) / fallen if fallen else None,
        stands_alone(mm.max(), around_it.tolist()),
    )
    return ZoneRow(place, covered, fallen / float(shares.sum()), float(mm.min()), float(mm.max()), volume, *doubts)


def zonal(rain: Rain, places: Sequence[Place], min_coverage: float, monitor: Monitor) -> Zonal:
    """Sum up the period's rain in each polygon.

    Args:
        rain: The input and its period.
        places: Polygons.
        min_coverage: In percent. With less data than that there is no result.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A row for each with its mean, least and most rain, its volume and its coverage; and the sum under them.
    """
    reducer, timeline = rain.reduce(lambda scope: SumWithClutter(scope, around(places)(scope.kind.grid)), monitor)
    warn_if_empty(timeline, min_coverage, monitor)
    sums = Sums(timeline, totals_raster(reducer.totals(timeline), reducer.window, timeline, min_coverage))
    clutter = timeline.kind.measure(reducer.clutter)
    depths, coverage = (band.read()[::-1] for band in sums.raster.bands)
    rows = []
    for place in places:
        monitor.check()
        rows.append(_row(place, sums.raster, depths, coverage, clutter, min_coverage))
    for names, text in (
        ([row.place.id for row in rows if row.mean_mm is None], tr("Too little data for a result: {names}.")),
        (
            [row.place.id for row in rows if row.mean_mm is not None and row.coverage < 1],
            tr("The data has gaps, so more rain may have fallen: {names}."),
        ),
        (
            [row.place.id for row in rows if row.isolated],
            tr("The wettest cell is a lone echo, probably no rain: {names}."),
        ),
        (
            [row.place.id for row in rows if is_mostly_clutter(row.clutter_share)],
            tr("Most of the rain is flagged as clutter, and may be none: {names}."),
        ),
    ):
        if names:
            monitor.warn(text.format(names=some(names)))
    return Zonal(
        Table(columns.ZONAL, rows, sums.timeline, len(rows)), replace(sums, raster=masked(sums.raster, places))
    )
