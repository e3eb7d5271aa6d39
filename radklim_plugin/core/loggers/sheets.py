"""Which sheets of a workbook hold rain, and whether they are several gauges or parts of one record."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..base.errors import RadklimError
from ..model.gauges import Gauge
from .cells import Sheet
from .proposal import titles_of


def _titles(sheet: Sheet) -> list[str] | None:
    """Return None for a sheet without readings."""
    with suppress(RadklimError):
        return [title.casefold() for title in titles_of(sheet) if title]
    return None


def alike(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Return the first sheet with readings, and those with the same titles. Others may be notes or summaries."""
    titles = list(map(_titles, sheets))
    leading = next((own for own in titles if own is not None), None)
    if leading is None:
        return list(sheets[:1])  # reading it says what it lacks
    return [sheet for sheet, own in zip(sheets, titles) if own == leading]


def _follow_each_other(gauges: Sequence[Gauge]) -> bool:
    """Two may share the step at which they meet."""
    spans = np.array(sorted((gauge.ends[0], gauge.ends[-1]) for gauge in gauges))
    return bool((spans[1:, 0] >= spans[:-1, 1]).all())


def records_of(namesakes: Sequence[tuple[Sheet, Gauge]]) -> list[list[Gauge]]:
    """Return the parts of each record. Gauges of one name that ran at the same time are called by their sheets."""
    gauges = [gauge for _, gauge in namesakes]
    if _follow_each_other(gauges):
        return [gauges]
    return [[replace(gauge, id=f"{sheet.name} {gauge.id}".strip())] for sheet, gauge in namesakes]
