"""DWD's MD format, which HYSTEM-EXTRAN reads: lines of twelve values. A file holds one place."""

from __future__ import annotations

import math
from collections.abc import Sequence
from datetime import datetime
from itertools import islice
from typing import TextIO

import numpy as np

from ..base.i18n import tr
from ..model import provenance
from .series_export import Export

_VALUES = 12


def _time(wall: datetime) -> str:
    return f"{wall.day:2d}{wall.month:2d}{wall.year:4d}{wall.hour:2d}{wall.minute:2d} 0"


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    (place,), timeline = places, export.series.timeline
    largest = max(np.nan_to_num(part.values()).max() for part in export.series.parts(place))
    decimals = 3 if largest < 99.99 else 2 if largest < 999.9 else 1

    def line(middle: str, rest: str = "") -> None:
        file.write(f"{(place + 1) % 100_000:05d}{middle}{rest}"[:80] + "\r\n")

    span = _time(export.zone.wall(timeline.start)) + _time(export.zone.wall(timeline.end))
    line(" 0 0   0 1 0 0 ", f"{export.ids[place]:30}{0:10d}{0:10d}{0:10d}")
    line(" 0 0   0 2 0 0 ", f"{export.minutes:5d}{-decimals:5d}{span}{3:5d}{'N':5}MM / IB")
    comments = provenance.credit(timeline.kind), timeline.kind.title, f"Zeitzone {export.zone.name}"
    for number, comment in enumerate(comments, 3):
        line(f" 0 0   0{number:2d} 0 0 ", comment)
    rows, exact, written = export.rows(place), 0.0, 0
    while block := list(islice(rows, _VALUES)):
        stamp, counts = _time(export.zone.wall(block[0][0])), []
        if any(math.isnan(mm) for _, _, mm, _ in block):
            line(stamp + "A")
            continue
        for _, _, mm, _ in block:  # the running total is rounded, so that no rain is lost
            exact += mm * 10**decimals
            counts.append(round(exact) - written)
            written += counts[-1]
        line(stamp + " ", "".join(f"{count:5d}" for count in [*counts, *[0] * (_VALUES - len(counts))]))
    line(" 0 09999 0 0 0E")


def notes(export: Export) -> list[str]:
    return [tr("MD marks gaps only by whole lines, so all twelve steps of a line with a gap are written as missing.")]
