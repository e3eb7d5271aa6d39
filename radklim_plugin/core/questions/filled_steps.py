"""The grid of steps for a 2D model, with its gaps filled as the user has chosen."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ..analysis.filling import INTERPOLATED_MINUTES, filled_grid
from ..base.i18n import number, some, tr
from ..base.progress import Monitor
from ..model import times
from ..model.timeline import stretches
from .maps import IntervalSums


def with_gaps_filled(found: IntervalSums, method: str, zone: times.Zone, monitor: Monitor) -> IntervalSums:
    """Return the steps with their gaps filled. The metadata names them, and the coverage still shows the cells."""
    bands = found.sums.bands
    step = found.timeline.axis.step

    @lru_cache(maxsize=2 * (INTERPOLATED_MINUTES // step) + 1)
    def measured(index: int) -> np.ndarray:
        return bands[index].read()

    fill = partial(filled_grid, measured, count=len(bands), method=method, step=step)
    touched = np.zeros(len(bands), bool)
    added = np.zeros(found.sums.window.shape)
    for index in range(len(bands)):
        monitor.check()
        if (missing := np.isnan(measured(index))).any():
            mm = fill(index)[missing]
            touched[index] = not np.isnan(mm).all()
            added[missing] += np.nan_to_num(mm)
    if not touched.any():
        return found
    spans = [(found.spans[low][0], found.spans[high - 1][1]) for low, high in stretches(touched)]
    monitor.warn(
        tr(
            "Steps with filled cells: {steps} ({source}), with at most {most} mm in one cell: {spans}.",
            steps=int(touched.sum()),
            source=tr("taken as dry") if method == "dry" else tr("interpolated"),
            most=number(float(added.max()), 2),
            spans=some([zone.span(*span) for span in spans]),
        )
    )
    tags = {"gaps": method, "filled_steps": " ".join("/".join(map(times.iso, span)) for span in spans)}
    filled = [
        replace(band, read=partial(fill, index), tags={**band.tags, "filled": method}) if touched[index] else band
        for index, band in enumerate(bands)
    ]
    sums = replace(found.sums, bands=filled, tags={**found.sums.tags, **tags})
    return IntervalSums(found.timeline, found.spans, sums, found.coverage)
