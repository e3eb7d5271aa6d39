"""What `judge` would say of each of many cells, at a small part of its cost."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..base.progress import Monitor
from ..formats.kostra_grid import under_cells
from ..model.timeline import Timeline
from .cell_records import CellRecords
from .doubts import LONE_MM, NEIGHBOURS, NOTHING_BEYOND, Beyond, doubts_of, is_mostly_clutter, stands_alone
from .rating import rank_keys
from .verdicts import Standard, governing_among


class CellRatings(NamedTuple):
    """Each array has an entry for each recorded cell."""

    #: NaN where a cell has no verdict.
    sri: np.ndarray
    #: A higher rating has a higher number.
    order: np.ndarray
    #: More rain may have fallen than is rated.
    open: np.ndarray
    mostly_clutter: np.ndarray
    #: A lone echo, which has no index.
    isolated: np.ndarray


def rate_cells(
    records: CellRecords, timeline: Timeline, standard: Standard, beyond: Mapping[int, Beyond], monitor: Monitor
) -> CellRatings:
    """Rate each recorded cell against KOSTRA at its centre."""
    count = len(records.rows)
    step = timeline.axis.step
    under = under_cells(timeline.kind.grid, records.rows, records.columns)
    designs = {minutes: table.at(under) for minutes, table in standard.tables.items()}
    depths = {minutes: np.zeros(count) for minutes in designs}
    totals = np.zeros(count)
    for number in range(count):
        monitor.check(0.6 * number / count)
        series = records.series(number, timeline)
        totals[number] = series.running[-1]
        for minutes in designs if totals[number] else ():
            _, depths[minutes][number] = series.largest(minutes // step) or (0, 0)
    governing = governing_among(depths, designs, (count,))

    lacks_tables = np.full(count, len(designs) < len(standard.durations))
    for design in designs.values():
        lacks_tables |= np.isnan(design.depths[:, -1])
    doubted = lacks_tables & (totals > 0)
    clutter = np.zeros(count, bool)
    isolated = np.zeros(count, bool)
    for number in range(count):
        monitor.check(0.6 + 0.4 * number / count)
        series = records.series(number, timeline)
        window = None
        if governing.mm[number] > 0:
            rows = int(governing.minutes[number]) // step
            stop, _ = series.largest(rows) or (rows, 0)
            window = stop - rows, stop
            clutter[number] = is_mostly_clutter(series.clutter_share(*window))
            if (mm := governing.mm[number]) >= LONE_MM:
                isolated[number] = stands_alone(mm, records.around(number, *series.span(*window), timeline, NEIGHBOURS))
        doubted[number] |= doubts_of(series, window, beyond.get(number, NOTHING_BEYOND)).open

    sri, *lesser_keys = rank_keys(governing.rating)
    sri = np.where(sri > 0, sri, np.where(doubted, np.nan, 0))
    # Among cells without heavy rain, one that cannot be judged comes first: it keeps the area from being cleared.
    keys = [np.where(np.isnan(sri), 0.5, sri), *np.nan_to_num(lesser_keys), totals]
    keys[0][isolated] = -1
    sri[isolated] = np.nan
    return CellRatings(sri, np.lexsort(keys[::-1]).argsort(), doubted, clutter, isolated)
