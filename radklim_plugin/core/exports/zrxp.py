"""ZRXP, with a block for each place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TextIO

from .series_export import Export
from .text_values import decimal


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    hours = export.zone.offset(export.series.timeline.start) // 60
    for place in places:
        file.write(f"#ZRXPVERSION3014.03|*|ZRXPCREATORradklim|*|TZUTC{f'+{hours}' if hours else ''}|*|\r\n")
        file.writelines(f"## {comment.replace('|', ' ')}\r\n" for comment in export.comments([place]))
        file.write(f"#SANR{place + 1}|*|SNAME{export.ids[place]}|*|")
        file.write("CNAMEN|*|CUNITmm|*|RINVAL-777.0|*|LAYOUT(timestamp,value)|*|\r\n")
        for start, end, mm, _ in export.rows(place):
            file.write(f"{export.stamp(start, end):%Y%m%d%H%M%S} {decimal(mm) or '-777.0'}\r\n")
