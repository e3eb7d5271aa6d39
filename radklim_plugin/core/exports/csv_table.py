"""Series as CSV: plain, or with semicolons, decimal commas and German dates for Excel."""

from __future__ import annotations

import csv
import math
from collections.abc import Sequence
from typing import TextIO

from ..base.i18n import tr
from ..base.progress import SILENT, Monitor
from ..model import provenance, times
from ..model.series import Series
from ..model.times import Zone
from .series_export import Export
from .text_values import decimal, offset_time, spreadsheet_text


def time_cells(start: int, end: int, zone: Zone, german: bool) -> list[str]:
    if not german:
        return [offset_time(start, zone), offset_time(end, zone)]
    # Both in the zone that the row names, also where the clocks change.
    return [*(f"{times.moment(time + zone.offset(start)):%d.%m.%Y %H:%M}" for time in (start, end)), zone.label(start)]


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    german = export.format.key == "csv_de"
    writer = csv.writer(file, delimiter=";" if german else ",")
    # Excel takes a file that begins with "ID" for another format.
    titles = (
        "Kennung Beginn Ende Zeitzone Niederschlag_mm Abdeckung Quelle" if german else "id start end mm coverage source"
    )
    writer.writerow([*titles.split(), *export.run_title(german)])
    credit = provenance.credit(export.series.timeline.kind)
    for place in places:
        name = spreadsheet_text(export.ids[place])
        for start, end, mm, coverage in export.rows(place):
            span = time_cells(start, end, export.zone, german)
            writer.writerow(
                [name, *span, decimal(mm, german), decimal(coverage, german), credit, *export.run_cell(start, end)]
            )
            credit = ""


def write_plotted(
    file: TextIO, series: Series, steps: range, zone: Zone, delimiter: str, german: bool, monitor: Monitor = SILENT
) -> None:
    """Write the steps that a plot shows, with a note on each one that is missing or cluttered."""
    writer, credit = csv.writer(file, delimiter=delimiter), provenance.credit(series.kind)
    titles = "Beginn Ende Zeitzone {} Hinweis Quelle" if german else "start end {} note source"
    writer.writerow(titles.format(series.kind.unit).split())
    for index, value in zip(steps, series.values(steps.start, steps.stop).tolist()):
        if not index % 1000:
            monitor.check((index - steps.start) / len(steps))
        notes = [tr("not yet read") if series.unread[index] else tr("missing")] if math.isnan(value) else []
        notes += [tr("Clutter")] * bool(series.clutter[index])
        span = time_cells(*series.span(index, index + 1), zone, german)
        writer.writerow([*span, decimal(value, german), " ".join(notes), credit])
        credit = ""
