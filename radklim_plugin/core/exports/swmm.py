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


def note(export: Export, place: int) -> str:
    """Return the line by which a model uses this place's rain."""
    gauge = f"RG{place + 1} VOLUME {export.minutes // 60}:{export.minutes % 60:02d} 1.0"
    return f'[RAINGAGES] {gauge} FILE "{os.path.basename(export.path)}" {export.ids[place]} MM'
