"""The times in a table of gauge readings, as loggers and spreadsheets write them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..base.errors import RadklimError
from ..model import times
from ..model.times import UTC, Zone

CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))? ?(?:UHR)?(?P<half>[AP]M)?"
ZONE = r"Z|UTC|MEZ|MESZ|[+-]\d\d(?::?\d\d)?"
STAMP = re.compile(
    r"(?:[A-Z]{2,10}[.,]* )?(?P<a>\d{4}|\d\d?)(?P<mark>[./-]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d{4}|\d\d?)"
    rf"(?:(?:T|,? +){CLOCK} ?(?P<zone>{ZONE})?)?",
    re.IGNORECASE | re.ASCII,
)
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)[T ]?([0-2]\d)([0-5]\d)(?:00)?")


def stamp_in(text: str) -> re.Match[str] | None:
    text = " ".join(text.split())
    return STAMP.fullmatch(found.expand(r"\1-\2-\3 \4:\5") if (found := _COMPACT.fullmatch(text)) else text)


def at_line(number: int, error: object) -> RadklimError:
    return RadklimError("Line {number}: {reason}", number=number, reason=error)


def _month_first(stamps: Sequence[tuple[int, re.Match[str]]]) -> bool:
    """Tell whether dates such as 03/04/2021 begin with the month. Dots always follow the day."""
    open_ = [(number, found) for number, found in stamps if found["mark"] != "." and len(found["a"]) < 4]
    if any(int(found["a"]) > 12 for _, found in open_):
        return False
    if any(int(found["b"]) > 12 for _, found in open_):
        return True
    for number, found in open_:
        if int(found["a"]) != int(found["b"]):
            reason = RadklimError(
                "In “{text}” either number may be the day. Write 2021-07-14 or 14.07.2021.", text=found[0]
            )
            raise at_line(number, reason)
    return False


def _wall(found: re.Match[str], month_first: bool, is_end: bool) -> int:
    """Return a stamp as minutes; in UTC if it names its zone, else by the wall clock."""
    year, month, day = (
        (found["a"], found["b"], found["c"]) if len(found["a"]) == 4 else (found["c"], found["b"], found["a"])
    )
    if month_first and len(found["a"]) < 4 and found["mark"] != ".":
        month, day = day, month
    date = f"{year if len(year) == 4 else 1970 + (int(year) - 70) % 100}-{month}-{day}"
    if not found["hour"]:
        return times.parse_time(date, UTC, is_end)
    hour = int(found["hour"]) % 12 + 12 * (found["half"].upper() == "PM") if found["half"] else int(found["hour"])
    seconds = float((found["second"] or "0").replace(",", "."))
    if 1 < seconds < 59:  # a spreadsheet's times may be a trace short of the minute
        raise RadklimError("“{text}” is no whole minute. The table needs a depth for each fixed step.", text=found[0])
    return times.parse_time(f"{date}T{hour:02d}:{found['minute']}{found['zone'] or ''}") + round(seconds / 60)


def parse_times(
    stamps: Sequence[tuple[int, re.Match[str]]], wet: Sequence[bool], zone: Zone, is_end: bool
) -> list[int]:
    """Return the UTC minutes of one gauge's numbered stamps. Their order tells autumn's two hours apart."""
    month_first, walls = _month_first(stamps), []
    for number, found in stamps:
        try:
            walls.append(_wall(found, month_first, is_end))
        except RadklimError as error:
            raise at_line(number, error) from None
    order, found_times = range(len(walls))[:: -1 if walls[0] > walls[-1] else 1], list(walls)
    last, doubted = -times.FOREVER, {}
    for index in order:
        number, found = stamps[index]
        choices = [walls[index]] if found["zone"] else zone.candidates(walls[index])
        if not choices and zone.candidates(walls[index] - 1):  # the very minute at which the clocks skip
            choices = [zone.first_at(walls[index])]
        if not choices:
            reason = RadklimError(
                "“{text}” does not exist in {zone}. If the logger keeps winter time, choose MEZ.",
                text=found[0],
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
            text=stamps[index][1][0],
            zone=zone.name,
        )
        raise at_line(stamps[index][0], reason)
    return found_times
