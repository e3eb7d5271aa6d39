"""Times are whole minutes since 1970, UTC. A `Zone` only changes how they are read and shown."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from typing import Any

from ..base.errors import RadklimError
from ..base.i18n import language
from .stamps import Stamp, read_stamp

DAY = 1440
#: Beyond any time that a composite can carry.
FOREVER = 2**40
LONGEST_PERIOD_YEARS = 100
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


def minutes(year: int, month: int, day: int, hour: int = 0, minute: int = 0) -> int:
    return (datetime(year, month, day, hour, minute, tzinfo=timezone.utc) - _EPOCH) // timedelta(minutes=1)


def moment(time: int) -> datetime:
    return _EPOCH + timedelta(minutes=int(time))


def iso(time: int) -> str:
    return f"{moment(time):%Y-%m-%dT%H:%M}:00Z"


def next_month(time: int) -> int:
    now = moment(time)
    return minutes(now.year + now.month // 12, now.month % 12 + 1, 1)


@dataclass(frozen=True)
class Zone:
    """`offsets[i]` minutes east of UTC hold until `changes[i]`, the last one for ever."""

    name: str
    offsets: tuple[int, ...] = (0,)
    changes: tuple[int, ...] = ()

    def offset(self, time: int) -> int:
        return self.offsets[bisect_right(self.changes, time)]

    def offsets_at(self, times: Any) -> Any:
        """Return `offset` for an array of times."""
        import numpy as np  # this module is loaded when QGIS starts

        return np.take(self.offsets, np.searchsorted(self.changes, times, "right"))

    def wall(self, time: int) -> datetime:
        """What a clock on the wall shows; its tzinfo means nothing."""
        return moment(time + self.offset(time))

    def candidates(self, wall: int) -> list[int]:
        """Return the times at which the wall clock shows this: none or two around a change."""
        return sorted({wall - offset for offset in set(self.offsets) if self.offset(wall - offset) == offset})

    def first_at(self, wall: int) -> int:
        """When the wall clock first shows this or anything later."""
        while not (found := self.candidates(wall)):
            wall += 1
        return found[0]

    def label(self, time: int) -> str:
        if not self.changes:
            return self.name
        return "MESZ" if self.offset(time) > min(self.offsets) else "MEZ"

    def plain(self, time: int) -> str:
        return self.wall(time).strftime("%d.%m.%Y %H:%M" if language() == "de" else "%Y-%m-%d %H:%M")

    def show(self, time: int) -> str:
        return f"{self.plain(time)} {self.label(time)}"

    def span(self, start: int, end: int) -> str:
        if self.label(start) != self.label(end):
            return f"{self.show(start)} – {self.show(end)}"
        if self.wall(start).date() == self.wall(end).date():
            return f"{self.plain(start)}–{self.wall(end):%H:%M} {self.label(end)}"
        return f"{self.plain(start)} – {self.show(end)}"


UTC = Zone("UTC")
MEZ = Zone("MEZ", (60,))


def wall_of(stamp: Stamp, text: str, is_end: bool = False) -> int:
    """Return the minute that a stamp shows on its own clock. A bare date is 00:00, or 24:00 as an end."""
    if stamp.may_be_range:
        raise RadklimError("“{text}” looks like a range. Give its start and its end separately.", text=text)
    hour = stamp.hour
    if hour is None:
        hour = 24 if is_end else 0
    try:
        if not 1900 <= stamp.year <= 2199 or stamp.second >= 60:
            raise ValueError(text)
        if (hour, stamp.minute) == (24, 0):
            return minutes(stamp.year, stamp.month, stamp.day) + DAY
        return minutes(stamp.year, stamp.month, stamp.day, hour, stamp.minute)
    except ValueError:
        raise RadklimError("“{text}” is an impossible date or time.", text=text) from None


def parse_time(text: str, zone: Zone = UTC, is_end: bool = False) -> int:
    """Return a time that a user has typed, such as ISO 8601 or `DD.MM.YYYY hh:mm`.

    Seconds are dropped: steps end on whole minutes, so they cannot change which steps a period holds.
    """
    stamp = read_stamp(text)
    # A table's other rows can tell the day from the month or the year. One date alone cannot.
    if stamp is None or stamp.may_swap or stamp.short_year:
        raise RadklimError("“{text}” is no date. Write 2021-07-14 06:00 or 14.07.2021 06:00.", text=text)
    wall = wall_of(stamp, text, is_end)
    if stamp.offset is not None:
        return wall - stamp.offset
    times = zone.candidates(wall)
    if not times:
        raise RadklimError("“{text}” does not exist in {zone}: the clocks skip that hour.", text=text, zone=zone.name)
    if len(times) > 1:
        raise RadklimError(
            "“{text}” occurs twice in {zone}. Add +02:00 for summer time or +01:00 for winter time.",
            text=text,
            zone=zone.name,
        )
    return times[0]


def parse_time_of_day(text: str) -> int:
    found = re.fullmatch(r"([01]?\d|2[0-3])(?:[:.]([0-5]\d)(?::00)?)?", text.strip() or "0", re.ASCII)
    if not found:
        raise RadklimError("“{text}” is no time of day. Write 05:50.", text=text)
    return int(found[1]) * 60 + int(found[2] or 0)


@dataclass(frozen=True)
class Period:
    """Holds the steps whose end lies in (start, end]. An open side reaches as far as the input."""

    start: int = -FOREVER
    end: int = FOREVER

    @classmethod
    def parse(cls, start: str, end: str, zone: Zone = UTC) -> Period:
        period = cls(
            parse_time(start, zone) if start.strip() else -FOREVER,
            parse_time(end, zone, is_end=True) if end.strip() else FOREVER,
        )
        if period.end <= period.start:
            raise RadklimError("The end of the period must lie after its start.")
        return period

    @property
    def closed(self) -> bool:
        return self.start > -FOREVER and self.end < FOREVER

    def holds(self, end: int) -> bool:
        return self.start < end <= self.end

    def meets(self, other: Period) -> bool:
        return self.start < other.end and other.start < self.end


def time_text(value: object) -> str:
    """Return a time that Python code gave (text, `date`, `datetime`, `numpy.datetime64` or None) as text."""
    if value is None:
        return ""
    return value.isoformat() if isinstance(value, date) else str(value)
