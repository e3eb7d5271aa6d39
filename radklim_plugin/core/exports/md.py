"""DWD's MD format, which HYSTEM-EXTRAN reads: lines of up to twelve values. A file holds one place."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby
from typing import TextIO

import numpy as np

from ..model import provenance
from .formats import MD_VALUES
from .series_export import Export
from .text_values import ascii_text

_MISSING = -9999


def _time(wall: datetime) -> str:
    return f"{wall.day:2d}{wall.month:2d}{wall.year:4d}{wall.hour:2d}{wall.minute:2d} 0"


def _decimals(largest: float) -> int:
    """Return the most decimals with which this depth fits the format's five digits."""
    if largest < 99.99:
        return 3
    return 2 if largest < 999.9 else 1


def write(file: TextIO, export: Export, places: Sequence[int]) -> None:
    (place,) = places
    timeline = export.series.timeline
    largest = max(np.nan_to_num(part.values()).max() for part in export.series.parts(place))
    decimals = _decimals(largest)

    def line(middle: str, rest: str = "") -> None:
        file.write(f"{(place + 1) % 100_000:05d}{middle}{rest}"[:80] + "\r\n")

    span = _time(export.zone.wall(timeline.start)) + _time(export.zone.wall(timeline.end))
    comments = [provenance.credit(timeline.kind), timeline.kind.title, f"Zeitzone {export.zone.name}"]
    if timeline.kind.label:  # longer than a line
        comments[:2] = [*textwrap.wrap(provenance.credit(timeline.kind), 58), ""][:2]
    if fills := export.fills_at(place):
        comments[2] += f"; ergaenzt: {sum(fill.steps for fill in fills)} Werte, {sum(fill.mm for fill in fills):.2f} mm"
    line(" 0 0   0 1 0 0 ", f"{export.ids[place]:30}{0:10d}{0:10d}{0:10d}")
    line(" 0 0   0 2 0 0 ", f"{export.minutes:5d}{-decimals:5d}{span}{len(comments):5d}{'N':5}MM / IB")
    for number, comment in enumerate(comments, 3):
        line(f" 0 0   0{number:2d} 0 0 ", ascii_text(comment))
    exact = 0.0
    written = 0
    for start, depths in _lines(export, place):
        counts = []
        for mm in depths:  # the running total is rounded, so that no rain is lost
            if math.isnan(mm):
                counts.append(_MISSING)
                continue
            exact += mm * 10**decimals
            counts.append(round(exact) - written)
            written = round(exact)
        stamp = _time(export.zone.wall(start))
        if set(counts) == {_MISSING}:
            line(stamp + "A")
        else:
            line(stamp + ("S" if _MISSING in counts else " "), "".join(f"{count:5d}" for count in counts))
    line(" 0 09999 0 0 0E")


def _lines(export: Export, place: int) -> Iterator[tuple[int, list[float]]]:
    """Yield each line's start and its mm. A line is always full: beyond the series, or an event, it has zeros."""
    length = MD_VALUES[export.minutes]
    origin = export.series.timeline.start

    def number(row: tuple[int, int, float, float]) -> int:
        return (row[0] - origin) // export.minutes

    for _, group in groupby(export.rows(place), lambda row: number(row) // length):
        rows = list(group)
        depths = [0.0] * length
        for row in rows:
            depths[number(row) % length] = row[2]
        yield rows[0][0] - number(rows[0]) % length * export.minutes, depths
