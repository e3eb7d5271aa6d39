"""The times in a table of gauge readings, as loggers and spreadsheets write them."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.errors import RadklimError
from ..model import times
from ..model.stamps import Stamp
from ..model.times import Zone

#: A line's number, its time as written, and what that says.
Written = tuple[int, str, Stamp]


def at_line(number: int, error: object) -> RadklimError:
    return RadklimError("Line {number}: {reason}", number=number, reason=error)


def _month_first(stamps: Sequence[Written]) -> bool:
    """Tell whether dates such as 03/04/2021 begin with the month. Dots always follow the day."""
    doubtful = [written for written in stamps if written[2].may_swap]
    if any(stamp.day > 12 for _, _, stamp in doubtful):
        return False
    if any(stamp.month > 12 for _, _, stamp in doubtful):
        return True
    for number, text, stamp in doubtful:
        if stamp.day != stamp.month:
            reason = RadklimError(
                "In “{text}” either number may be the day. Write 2021-07-14 or 14.07.2021.", text=text
            )
            raise at_line(number, reason)
    return False


def _wall(text: str, stamp: Stamp, month_first: bool, is_end: bool) -> int:
    """Return a stamp as minutes; in UTC if it names its zone, else by the wall clock."""
    if month_first and stamp.may_swap:
        stamp = stamp._replace(month=stamp.day, day=stamp.month)
    if 1 < stamp.second < 59:  # a spreadsheet's times may be a trace short of the minute
        raise RadklimError("“{text}” is no whole minute. The table needs a depth for each fixed step.", text=text)
    return times.wall_of(stamp, text, is_end) - (stamp.offset or 0) + round(stamp.second / 60)


def parse_times(stamps: Sequence[Written], wet: Sequence[bool], zone: Zone, is_end: bool) -> list[int]:
    """Return the UTC minutes of one gauge's numbered stamps. Their order tells autumn's two hours apart."""
    month_first, walls = _month_first(stamps), []
    for number, text, stamp in stamps:
        try:
            walls.append(_wall(text, stamp, month_first, is_end))
        except RadklimError as error:
            raise at_line(number, error) from None
    order, found_times = range(len(walls))[:: -1 if walls[0] > walls[-1] else 1], list(walls)
    last, doubted = -times.FOREVER, {}
    for index in order:
        number, text, stamp = stamps[index]
        choices = [walls[index]] if stamp.offset is not None else zone.candidates(walls[index])
        if not choices and zone.candidates(walls[index] - 1):  # the very minute at which the clocks skip
            choices = [zone.first_at(walls[index])]
        if not choices:
            reason = RadklimError(
                "“{text}” does not exist in {zone}. If the logger keeps winter time, choose MEZ.",
                text=text,
                zone=zone.name,
            )
            raise at_line(number, reason)
        last = found_times[index] = next((time for time in choices if time > last), choices[-1])
        if len(choices) > 1 and last == choices[1]:
            doubted[walls[index] // times.DAY] = -1
        elif len(choices) > 1 and wet[index]:
            doubted.setdefault(walls[index] // times.DAY, index)
    for index in (index for index in doubted.values() if index >= 0):
        reason = RadklimError(
            "“{text}” occurs twice in {zone}. Add +02:00 for summer time or +01:00 for winter time.",
            text=stamps[index][1],
            zone=zone.name,
        )
        raise at_line(stamps[index][0], reason)
    return found_times
