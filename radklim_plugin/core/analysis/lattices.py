"""Joins the series that the two lattices give for the same places."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.errors import MixedError
from ..model.places import Place
from ..model.series import Series, SeriesSet
from ..model.timeline import Timeline
from ..reading.judge import joint_axis


def across_lattices(places: Sequence[Place], sets: Sequence[SeriesSet]) -> SeriesSet:
    """Return one set from those of both lattices, which have no step with data in common."""
    lines = [each.timeline for each in sets]
    pieces = []
    for line in lines:
        slots = line.first + np.flatnonzero(line.status)
        pieces.append((line.axis, int(slots[0]), int(slots[-1])))
    if (axis := joint_axis(lines[0].kind, pieces)) is None:
        raise MixedError("The steps of the input's editions overlap. Narrow the period to one of them.")
    first = min(line.first for line in lines)
    stop = max(line.stop for line in lines)
    status = np.max([np.pad(line.status, (line.first - first, stop - line.stop)) for line in lines], axis=0)
    warnings = [*dict.fromkeys(text for line in lines for text in line.warnings)]
    radars = lines[0].radars + lines[1].radars
    timeline = Timeline(lines[0].kind, axis, first, status, radars, warnings, any(line.damaged for line in lines))
    numbers = [{place: number for number, place in enumerate(each.places)} for each in sets]
    kept = [place for place in places if any(place in own for own in numbers)]

    def read(index: int, low: int, high: int) -> Series:
        parts = [each.read(own[kept[index]], low, high) for each, own in zip(sets, numbers) if kept[index] in own]
        largest = {
            name: np.max([getattr(part, name) for part in parts], axis=0) for name in ("coverage", "clutter", "ceiling")
        }
        return replace(parts[0], axis=axis, counts=np.sum([part.counts for part in parts], axis=0), **largest)

    return SeriesSet(kept, timeline, read)
