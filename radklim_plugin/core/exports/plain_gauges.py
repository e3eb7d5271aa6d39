"""Gauges as one plain CSV, which every GAUGES parameter reads with no further settings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TextIO

import numpy as np

from ..base.progress import Monitor
from ..model import provenance
from ..model.gauges import Gauge
from ..model.places import Place
from ..model.series import Series
from ..model.timeline import check_period
from ..model.times import UTC, Period
from .text_values import decimal, each, lines, offset_times, quoted, spreadsheet_text

_ROWS_AT_A_TIME = 2**16


class GaugeSummary(NamedTuple):
    place: Place
    start: int
    end: int
    #: None if it has no data at all.
    mm: float | None
    coverage: float
    step: int
    file: str = ""


def _slots(gauge: Gauge, period: Period) -> range:
    span = Period(max(gauge.span.start, period.start), min(gauge.span.end, period.end))
    first, stop = gauge.axis.after(span.start), gauge.axis.after(span.end)
    check_period(Period(gauge.axis.start(first), gauge.axis.start(stop)), gauge.step)
    return range(first, stop)


def _parts(gauge: Gauge, period: Period) -> Iterator[Series]:
    slots = _slots(gauge, period)
    for first in slots[::_ROWS_AT_A_TIME]:
        yield gauge.series(first, min(first + _ROWS_AT_A_TIME, slots.stop))


def summary_of(place: Place, gauge: Gauge, period: Period, file: str = "") -> GaugeSummary:
    slots = _slots(gauge, period)
    mm = 0.0
    present = 0.0
    for part in _parts(gauge, period):
        mm += part.total(0, len(part)) or 0
        present += part.coverage.sum()
    start, end = gauge.axis.start(slots[0]), gauge.axis.end(slots[-1])
    return GaugeSummary(place, start, end, mm if present else None, present / len(slots), gauge.step, file)


def _positions(place: Place, gauge: Gauge, ends: np.ndarray) -> np.ndarray | str:
    """Return where the gauge stood in each step, as two cells."""
    last = "{:.6f},{:.6f}".format(*place.first_point) if place.has_position else ","
    if len(gauge.stands) < 2:
        return last
    texts = np.full(len(ends), last, object)
    for period, longitude, latitude in gauge.stands:
        texts[(ends > period.start) & (ends <= period.end)] = f"{longitude:.6f},{latitude:.6f}"
    return texts


def write_plain(file: TextIO, records: Sequence[tuple[Place, Gauge]], period: Period, monitor: Monitor) -> None:
    """Write a row for each step. DWD's gauges carry DWD's source line, in a further column."""
    credited = any(gauge.by_dwd for _, gauge in records)
    file.write("id,start,end,mm,longitude,latitude" + (",source" if credited else "") + "\r\n")
    for done, (place, gauge) in enumerate(records):
        name = quoted(spreadsheet_text(gauge.id), ",")
        credit = provenance.credit(gauge.kind) if gauge.by_dwd else ""
        for part in _parts(gauge, period):
            monitor.check(done / len(records))
            edges = offset_times(np.append(part.starts, part.ends[-1]), UTC)
            cells = [name, edges[:-1], edges[1:], each(part.values(), decimal), _positions(place, gauge, part.ends)]
            if credited:
                cells.append(credit)
            file.write(lines(cells, ","))
