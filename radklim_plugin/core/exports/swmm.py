"""SWMM's rain file: a line for each station and step, stamped at its start. A gap is left out."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from typing import TextIO

from .series_export import Export
from .text_values import decimal


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    for place in places:
        for start, end, mm, _ in export.rows(place):
            if not math.isnan(mm):
                file.write(f"{export.ids[place]} {export.stamp(start, end):%Y %m %d %H %M} {decimal(mm)}\r\n")


def gauge_line(export: Export, place: int, gauge: str, file: str) -> str:
    """Return the line under [RAINGAGES] by which a model uses this place's rain."""
    return f'{gauge} VOLUME {export.minutes // 60}:{export.minutes % 60:02d} 1.0 FILE "{file}" {export.ids[place]} MM'


def notes(export: Export) -> list[str]:
    """Return a section that can be pasted into a model."""
    name = os.path.basename(export.path)
    return ["[RAINGAGES]", *(gauge_line(export, place, f"RG{place + 1}", name) for place in range(len(export.ids)))]
