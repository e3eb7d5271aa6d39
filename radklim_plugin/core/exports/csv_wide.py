"""Series as CSV with a row for each step and a column of millimetres for each place. A gap is an empty cell."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from typing import TextIO

import numpy as np

from ..model import provenance
from .csv_table import decimals, only_first, time_columns
from .series_export import Export
from .text_values import lines, quoted, spreadsheet_text

#: Values that are held in memory at a time.
_BLOCK = 2**20


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    german = export.format.key == "csv_wide_de"
    timeline = export.series.timeline
    writer = csv.writer(file, delimiter=";" if german else ",")
    names = [spreadsheet_text(export.ids[place]) for place in places]
    titles = ["Beginn", "Ende", "Zeitzone", *names, "Quelle"] if german else ["start", "end", *names, "source"]
    writer.writerow([*titles, *export.run_title(german)])
    credit = quoted(f"{provenance.credit(timeline.kind)} (mm)", writer.dialect.delimiter)
    for parts in zip(*(export.series.parts(place, _BLOCK // len(places)) for place in places)):
        export.monitor.check((parts[0].first - timeline.first) / timeline.count)
        depths = decimals(np.concatenate([part.values() for part in parts]), german).reshape(len(parts), -1)
        cells = [*time_columns(parts[0], export.zone, german), *depths, only_first(credit)]
        file.write(lines([*cells, *export.run_column(parts[0])], writer.dialect.delimiter))
        credit = ""
