"""The time zones that users can choose. The machine's own zone is never consulted."""

from __future__ import annotations

from collections.abc import Callable
from datetime import timedelta
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ..base.errors import RadklimError
from . import times
from .times import Zone

_FIRST_YEAR = 1980
_LAST_YEAR = 2100

#: Takes a zone's name and a span. Returns each change of the clocks in it: its time, and the offset from then on.
Changes = Callable[[str, int, int], "list[tuple[int, int]]"]


def _changes_by_zoneinfo(name: str, start: int, end: int) -> list[tuple[int, int]]:
    try:
        zone = ZoneInfo(name)
    except ZoneInfoNotFoundError:
        return []

    def offset(time: int) -> int:
        return (times.moment(time).astimezone(zone).utcoffset() or timedelta()) // timedelta(minutes=1)

    changes = []
    month = 30 * times.DAY
    for low in range(start, end, month):
        if offset(low) != offset(high := low + month):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if offset(middle) == offset(low) else (low, middle)
            changes.append((high, offset(high)))
    return changes


@cache
def zone_from(name: str, source: Changes = _changes_by_zoneinfo) -> Zone:
    """Return UTC, MEZ or Europe/Berlin, the last with the changes of the clocks that `source` knows."""
    if name in (times.UTC.name, times.MEZ.name):
        return times.MEZ if name == times.MEZ.name else times.UTC
    if name != "Europe/Berlin":
        raise RadklimError("The time zone must be one of {zones}.", zones="UTC, MEZ, Europe/Berlin")
    if not (changes := source(name, times.minutes(_FIRST_YEAR, 1, 1), times.minutes(_LAST_YEAR, 1, 1))):
        raise RadklimError("This system does not know the time zone {zone}.", zone=name)
    return Zone(name, (60, *(offset for _, offset in changes)), tuple(time for time, _ in changes))
