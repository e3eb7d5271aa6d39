"""What some gauge files give when they are read as described, for the user to check before bringing them in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..base.progress import Monitor
from ..exports.plain_gauges import GaugeSummary, summary_of
from ..loggers.description import Description
from ..loggers.steps import in_coarser_steps
from ..loggers.tables import TableRead
from ..model.gauges import Gauge
from ..model.times import UTC, Period, Zone
from ..reading.gauges import GaugeFile, gauge_files, gauges_of, open_gauge_file
from .gauges import Gauges


class Preview(NamedTuple):
    #: The first of the user's own tables.
    table: TableRead | None
    gauges: list[tuple[GaugeSummary, Gauge]]
    warnings: list[str]


def open_files(paths: Sequence[str], monitor: Monitor) -> list[GaugeFile]:
    return [open_gauge_file(path, Period(), monitor) for path in gauge_files(paths)]


def preview(files: Sequence[GaugeFile], described: Description, legal: Zone, monitor: Monitor) -> Preview:
    warnings: list[str] = []
    tables: list[TableRead] = []
    monitor = monitor._replace(warn=warnings.append)
    found = [
        in_coarser_steps(gauge, described.step) for gauge in gauges_of(files, described, legal, monitor, tables.append)
    ]
    records = Gauges.of(found, Period(), UTC, [], monitor).records
    summaries = [(summary_of(place, gauge, Period()), gauge) for place, gauge in records.items()]
    return Preview(next(iter(tables), None), summaries, warnings)
