"""Series as CSV: plain, or with semicolons, decimal commas and German dates for Excel."""

from __future__ import annotations

import csv
import math
import os
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from typing import TextIO

import numpy as np

from ..analysis.filling import Fill
from ..base.i18n import tr
from ..base.progress import SILENT, Monitor
from ..model import provenance
from ..model.series import Series, SeriesSet
from ..model.times import Zone
from .series_export import Export
from .text_values import clock_texts, decimal, each, lines, offset_times, quoted, runs, spreadsheet_text

_ROWS_AT_A_TIME = 2**16


def time_columns(series: Series, zone: Zone, german: bool) -> list[np.ndarray]:
    starts, ends = series.starts, series.ends
    if not german:
        return [offset_times(starts, zone), offset_times(ends, zone)]
    # Both in the zone that the row names, also where the clocks change.
    offsets = zone.offsets_at(starts)
    labels = each(offsets, lambda offset: zone.label(int(starts[offsets == offset][0])))
    return [*(clock_texts(times + offsets, "%d.%m.%Y ", "%H:%M") for times in (starts, ends)), labels]


def decimals(values: np.ndarray, german: bool) -> np.ndarray:
    return each(values, partial(decimal, comma=german))


def only_first(text: str) -> Iterator[str]:
    """Return a column that has this text in its first row."""
    return chain([text], repeat(""))


def _sources(fills: Sequence[Fill], part: Series, delimiter: str) -> np.ndarray:
    """Return for each row from where it has been filled."""
    sources = np.full(len(part), "", object)
    starts = part.starts
    ends = part.ends
    for fill in fills:
        sources[ends.searchsorted(fill.start, "right") : starts.searchsorted(fill.end)] = quoted(fill.source, delimiter)
    return sources


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    german = export.format.key == "csv_de"
    writer = csv.writer(file, delimiter=";" if german else ",")
    # Excel takes a file that begins with "ID" for another format.
    if german:
        titles = ["Kennung", "Beginn", "Ende", "Zeitzone", "Niederschlag_mm", "Abdeckung", "Quelle"]
    else:
        titles = ["id", "start", "end", "mm", "coverage", "source"]
    titles += export.run_title(german)
    if export.is_filled:
        titles.append("Ergänzt" if german else "filled")
    writer.writerow(titles)
    delimiter = writer.dialect.delimiter
    credit = quoted(provenance.credit(export.series.timeline.kind), delimiter)
    for place in places:
        name = quoted(spreadsheet_text(export.ids[place]), delimiter)
        for part in export.parts(place):
            span = time_columns(part, export.zone, german)
            numbers = (part.values(), part.coverage)
            cells = [name, *span, *(decimals(values, german) for values in numbers)]
            filled = [_sources(export.fills_at(place), part, delimiter)] if export.is_filled else []
            file.write(lines([*cells, only_first(credit), *export.run_column(part), *filled], delimiter))
            credit = ""


def write_plotted(
    file: TextIO, series: Series, steps: range, zone: Zone, delimiter: str, german: bool, monitor: Monitor = SILENT
) -> None:
    """Write the steps that a plot shows, with a note on each one that is missing or cluttered."""
    writer = csv.writer(file, delimiter=delimiter)
    credit = provenance.credit(series.kind)
    titles = "Beginn Ende Zeitzone {} Hinweis Quelle" if german else "start end {} note source"
    writer.writerow(titles.format(series.kind.unit).split())
    gap_notes = "", tr("missing"), tr("not yet read")
    notes = np.array([[f"{gap} {clutter}".strip() for clutter in ("", tr("Clutter"))] for gap in gap_notes], object)
    for first in range(steps.start, steps.stop, _ROWS_AT_A_TIME):
        monitor.check((first - steps.start) / len(steps))
        part = series.part(first, min(first + _ROWS_AT_A_TIME, steps.stop))
        gap_note = np.where(np.isnan(part.values()), 1 + part.unread, 0)
        remarks = notes[gap_note, (part.clutter > 0).astype(int)]
        cells = [*time_columns(part, zone, german), decimals(part.values(), german), remarks]
        file.write(lines([*cells, only_first(credit)], delimiter))
        credit = ""


def _as_text(text: str) -> str:
    """GDAL quotes text that could be taken for a number, or that holds any usual delimiter."""
    ambiguous = re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?\s*", text) or re.search(r'[,;\t"\r\n]', text)
    return '"' + text.replace('"', '""') + '"' if ambiguous else text


def write_as_qgis(found: SeriesSet, monitor: Monitor, file: TextIO, with_run: bool) -> None:
    """Write what QGIS would write for the table of series. Row by row, it would take a minute for 25 years."""

    def real(value: float) -> str:
        return "" if math.isnan(value) else f"{round(value, 9):.15g}"

    titles = "id,start,end,mm,coverage,run" if with_run else "id,start,end,mm,coverage"
    file.write(titles + os.linesep)
    for index, place in enumerate(found.places):
        for part in found.parts(index):
            monitor.check((index + (part.first - found.timeline.first) / found.timeline.count) / len(found.places))
            span = (clock_texts(times, "%Y/%m/%d ", "%H:%M:00+00") for times in (part.starts, part.ends))
            cells = [_as_text(spreadsheet_text(place.id)), *span, each(part.values(), real), each(part.coverage, real)]
            more = [map(_as_text, runs(found.timeline.kind, part))] if with_run else []
            file.write(lines([*cells, *more], ",", os.linesep))
