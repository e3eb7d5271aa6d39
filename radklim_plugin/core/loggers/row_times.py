"""The time of each row, in seconds since 1970."""

from __future__ import annotations

import re
from array import array
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import times
from ..model.stamps import Stamp, offset_named, read_stamp
from ..model.times import Zone
from .cells import Column
from .description import DateOrder, TimeColumns, doubt_at, error_at
from .numbers import is_number, number_in
from .proposal import EPOCH_SECONDS, SERIALS
from .workbooks import serial_text

DAY_SECONDS = 86_400
#: In place of an offset, for a time that names no zone.
NO_ZONE = 10_000
_DATE_AND_CLOCK = re.compile(r"(.+?\d)([T ,]+\d\d?:\d\d.*)")


class Walls(NamedTuple):
    """For each row, what its time shows."""

    seconds: np.ndarray
    #: Minutes east of UTC, or NO_ZONE.
    offsets: np.ndarray
    #: False where the text is no time.
    valid: np.ndarray
    #: No row has a time of day.
    only_dates: bool


def _from_number(text: str) -> str:
    value = number_in(text)
    if EPOCH_SECONDS[0] <= value < EPOCH_SECONDS[1]:
        return f"{times.moment(int(value // 60)):%Y-%m-%dT%H:%M}:{int(value % 60):02d}Z"
    return serial_text(value) if SERIALS[0] <= value < SERIALS[1] else text


def _with_clock(date: str, clock: str) -> str:
    if is_number(clock) and 0 <= number_in(clock) <= 1:
        clock = serial_text(number_in(clock))
    # A spreadsheet may give the date a time of its own, which is midnight.
    return f"{re.sub(r'[ T]0?0:00(:00)?$', '', date)} {clock}".strip()


def _with_part(mark: str, time: str, part: str) -> str:
    return f"{time}{mark}{part:0>2}"


def time_texts(columns: list[Column], time: TimeColumns) -> Column:
    """Return each row's time as one text."""
    parts = [columns[index] for index in time.indices]
    if time.numeric:
        parts[0] = Column([_from_number(text) for text in parts[0].texts], parts[0].codes)
    if len(parts) == 2:
        return parts[0].joined(parts[1], _with_clock)
    # The marks before month, day, hour and minute.
    joined = parts[0]
    for mark, part in zip("-- :", parts[1:]):
        joined = joined.joined(part, partial(_with_part, mark))
    return joined


@lru_cache(maxsize=2**17)
def _clock(text: str, has_dots: bool) -> Stamp | None:
    return read_stamp(("01.01.2000" if has_dots else "2000-01-01") + text)


def _split(text: str) -> tuple[str, Stamp | None]:
    """Return a time's date as text, and its time of day. Each is parsed once, however many rows share it."""
    if found := _DATE_AND_CLOCK.fullmatch(text):
        return found[1], _clock(found[2], "." in found[1])
    if (whole := read_stamp(text)) and whole.hour is not None and not (whole.may_swap or whole.short_year):
        return f"{whole.year:04d}-{whole.month}-{whole.day}", whole
    return text, whole


def _in_order(stamp: Stamp, order: DateOrder) -> Stamp:
    if order is DateOrder.MDY and stamp.may_swap:
        return stamp._replace(month=stamp.day, day=stamp.month)
    if order is DateOrder.YMD and stamp.short_year:
        return stamp._replace(year=1970 + (stamp.day - 70) % 100, day=stamp.year % 100)
    return stamp


def _day(stamp: Stamp | None, order: DateOrder) -> int | None:
    try:
        return None if stamp is None else times.wall_of(Stamp(*_in_order(stamp, order)[:3]), "")
    except RadklimError:
        return None


def _date_order(dates: dict[str, Stamp | None], line: int) -> DateOrder:
    """Return the one order in which dates such as 03/04/21 make sense. Dots always follow the day."""
    doubtful = {text: stamp for text, stamp in dates.items() if stamp and stamp.may_swap}
    if not doubtful:
        return DateOrder.DMY
    orders = [DateOrder.DMY, DateOrder.MDY]
    if all(stamp.short_year for stamp in doubtful.values()):
        orders.append(DateOrder.YMD)
    days = {order: [_day(stamp, order) for stamp in doubtful.values()] for order in orders}
    fewest = min(own.count(None) for own in days.values())
    readings = {tuple(own): order for order, own in days.items() if own.count(None) == fewest}
    if len(readings) > 1 and not fewest:
        # Where one order gives a run of days and the others leap by months, the table has said which it means.
        runs = [
            order
            for own, order in readings.items()
            if len(own) > 2 and np.ptp(np.array(own)) < 2 * len(own) * times.DAY
        ]
        if len(runs) == 1:
            return runs[0]
        text = tr("In “{text}” it is not clear which number is the day. Give the order of the date.")
        raise doubt_at(line, text.format(text=next(iter(doubtful))))
    return next(iter(readings.values()))


def walls_of(texts: Column, order: DateOrder, line: int, monitor: Monitor) -> Walls:
    """Read each row's time. `line` is that of the first row."""
    dates: dict[str, int] = {}
    date_numbers = array("i")
    clocks = array("i")
    offsets = array("i")
    only_dates = True
    for number, text in enumerate(texts.texts):
        if not number % 20_000:
            monitor.check()
        date, clock = _split(text)
        if clock and clock.may_be_range:
            reason = tr("“{text}” looks like a range. Give its start and its end separately.", text=text)
            raise error_at(line + int(np.argmax(texts.codes == number)), reason)
        date_numbers.append(dates.setdefault(date, len(dates)))
        seconds = round((clock.hour or 0) * 3600 + clock.minute * 60 + clock.second) if clock else -1
        exists = clock and clock.minute < 60 and clock.second < 60 and seconds <= DAY_SECONDS
        clocks.append(seconds if exists else -1)
        offsets.append(NO_ZONE if clock is None or clock.offset is None else clock.offset)
        only_dates &= clock is None or clock.hour is None
    stamps = {date: read_stamp(date) for date in dates}
    order = _date_order(stamps, line) if order is DateOrder.AUTO else order
    days = np.array([np.nan if (day := _day(stamp, order)) is None else day for stamp in stamps.values()])[date_numbers]
    valid = ~np.isnan(days) & (np.array(clocks) >= 0)
    seconds_of = np.nan_to_num(days).astype(np.int64) * 60 + clocks
    return Walls(seconds_of[texts.codes], np.array(offsets, np.int16)[texts.codes], valid[texts.codes], only_dates)


def with_zones(walls: Walls, zones: Column) -> Walls:
    """Give each row the zone that it names in a column of its own."""
    named = zones.each(lambda text: NO_ZONE if offset_named(text) is None else offset_named(text), np.int16)
    return walls._replace(offsets=np.where(walls.offsets == NO_ZONE, named, walls.offsets))


def _shown(seconds: int) -> str:
    return times.UTC.plain(seconds // 60)


def in_utc(
    seconds: np.ndarray, offsets: np.ndarray, lines: np.ndarray, wet: np.ndarray, zone: Zone, may_repeat: bool
) -> np.ndarray:
    """Return one gauge's times in UTC. The order of its rows tells the two hours of an autumn night apart."""
    summer = max(zone.offsets)
    winter = min(zone.offsets)
    is_local = offsets == NO_ZONE
    found = seconds - 60 * np.where(is_local, winter, offsets).astype(np.int64)
    if summer == winter:
        return found
    earlier = found - 60 * (summer - winter)
    # The very minute at which the clocks skip may be written by either clock.
    in_summer = is_local & (zone.offsets_at(earlier // 60) == summer)
    in_winter = is_local & ((zone.offsets_at(found // 60) == winter) | (zone.offsets_at((found - 1) // 60) == winter))
    if len(skipped := np.flatnonzero(is_local & ~in_summer & ~in_winter)):
        text = tr("“{text}” does not exist in {zone}. If the logger keeps winter time, choose MEZ.")
        raise doubt_at(lines[skipped[0]], text.format(text=_shown(seconds[skipped[0]]), zone=zone.name))
    later = found.copy()
    found[in_summer] = earlier[in_summer]
    direction = -1 if seconds[0] > seconds[-1] else 1
    twice = np.flatnonzero(in_summer & in_winter)[::direction]
    for day in np.unique(seconds[twice] // DAY_SECONDS):
        rows = twice[seconds[twice] // DAY_SECONDS == day]
        change = np.diff(seconds[rows])
        if len(back := np.flatnonzero(change < 0 if may_repeat else change <= 0)):
            found[rows[back[0] + 1 :]] = later[rows[back[0] + 1 :]]
        elif wet[rows].any():
            row = rows[wet[rows].argmax()]
            text = tr(
                "“{text}” occurs twice in {zone}. Add +02:00 for summer time or +01:00 for winter time. "
                "If the logger keeps winter time, choose MEZ."
            )
            raise error_at(lines[row], text.format(text=_shown(seconds[row]), zone=zone.name))
    return found
