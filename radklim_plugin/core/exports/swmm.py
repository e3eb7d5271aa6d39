"""SWMM's rain file: a line for each station and step, stamped at its start. A gap is left out."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TextIO

import numpy as np

from .series_export import Export
from .text_values import clock_texts, decimal, each, lines


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    for place in places:
        for part in export.parts(place):
            mm = part.values()
            known = ~np.isnan(mm)
            if len(starts := part.starts[known]):
                stamps = clock_texts(starts + export.zone.offsets_at(starts), "%Y %m %d ", "%H %M")
                file.write(lines([export.ids[place], stamps, each(mm[known], decimal)], " "))
    # The engine recognises the format by the first lines, and skips later ones that are no rain.
    file.writelines(f"; {comment}\r\n" for comment in export.comments(places))


def gauge_line(export: Export, place: int, gauge: str, file: str) -> str:
    """Return the line under [RAINGAGES] by which a model uses this place's rain."""
    return f'{gauge} VOLUME {export.minutes // 60}:{export.minutes % 60:02d} 1.0 FILE "{file}" {export.ids[place]} MM'


def notes(export: Export) -> list[str]:
    """Return a section that can be pasted into a model."""
    name = os.path.basename(export.path)
    return ["[RAINGAGES]", *(gauge_line(export, place, f"RG{place + 1}", name) for place in range(len(export.ids)))]
