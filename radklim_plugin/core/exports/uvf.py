"""UVF, in the dialect that BlueM.Wave reads. A file holds one place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TextIO

from .series_export import Export
from .text_values import decimal


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    (place,) = places
    timeline = export.series.timeline
    stride = export.series.stride
    slots = timeline.first, timeline.first + (timeline.count - 1) // stride * stride
    first, last = (export.stamp(timeline.axis.start(slot), timeline.axis.end(slot + stride - 1)) for slot in slots)
    file.writelines(f"${comment}\r\n" for comment in export.comments(places))
    file.write(f"*Z\r\n{'Niederschlag':15}{'mm':15}{first.year // 100}00 {last.year // 100}00\r\n")
    file.write(f"{export.ids[place]:15}{0:<10}{0:<10}{0:<10}\r\n{first:%y%m%d%H%M}{last:%y%m%d%H%M}\r\n")
    for start, end, mm, _ in export.rows(place):
        file.write(f"{export.stamp(start, end):%y%m%d%H%M}{decimal(mm)[:9] or '-777':>10}\r\n")
