"""The rain of a period in each of many polygons, from one sum."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..model.places import Place, around
from ..model.raster import Raster, masked
from ..model.table import Table
from . import columns
from .inputs import Rain
from .maps import Sums, total


class ZoneRow(NamedTuple):
    place: Place
    coverage: float
    mean_mm: float | None = None
    min_mm: float | None = None
    max_mm: float | None = None
    volume_m3: float | None = None


class Zonal(NamedTuple):
    table: Table
    #: The sum and its coverage, in the cells that the polygons touch.
    sums: Sums


def _row(place: Place, sums: Raster, depths: np.ndarray, coverage: np.ndarray, min_coverage: float) -> ZoneRow:
    footprint, window = place.footprint(sums.grid), sums.window
    inside = footprint.within(window)
    where, shares = (
        (footprint.rows[inside] - window.row, footprint.columns[inside] - window.column),
        footprint.shares[inside],
    )
    covered, mm = min(round(float(shares @ coverage[where]), 9), 1.0), depths[where]
    shares, mm = shares[~np.isnan(mm)], mm[~np.isnan(mm)]
    if not len(mm) or covered * 100 < min_coverage - 1e-7:
        return ZoneRow(place, covered)
    fallen = float(shares @ mm)
    # A millimetre on a square kilometre is 1,000 m³. Area without a result adds nothing: a volume is never scaled up.
    volume = fallen * footprint.square_kilometres * 1000
    return ZoneRow(place, covered, fallen / float(shares.sum()), float(mm.min()), float(mm.max()), volume)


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
    sums = total(rain, around(places), min_coverage, monitor)
    depths, coverage = (band.read()[::-1] for band in sums.raster.bands)
    rows = []
    for place in places:
        monitor.check()
        rows.append(_row(place, sums.raster, depths, coverage, min_coverage))
    for names, text in (
        ([row.place.id for row in rows if row.mean_mm is None], tr("Too little data for a result: {names}.")),
        (
            [row.place.id for row in rows if row.mean_mm is not None and row.coverage < 1],
            tr("The data has gaps, so more rain may have fallen: {names}."),
        ),
    ):
        if names:
            monitor.warn(text.format(names=some(names)))
    return Zonal(
        Table(columns.ZONAL, rows, sums.timeline, len(rows)), replace(sums, raster=masked(sums.raster, places))
    )
