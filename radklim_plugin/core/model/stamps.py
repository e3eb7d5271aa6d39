"""The one grammar of dates and times, for what users type and for what their loggers write."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

_MONTH_NAMES = (
    "january januar jänner|february februar|march märz maerz mrz|april|may mai|june juni|july juli|august|"
    "september|october oktober|november|december dezember"
)
#: Minutes east of UTC.
NAMED_OFFSETS = {"Z": 0, "UTC": 0, "GMT": 0, "MEZ": 60, "CET": 60, "MESZ": 120, "CEST": 120}

_WEEKDAY = r"(?:(?:MO|DI|MI|DO|FR|SA|SO|TU|WE|TH|SU)[A-Z]{0,8}[.,]* )?"
_WORD = r"[A-ZÄ]{3,9}"
_YEAR = r"\d{4}|\d\d"
_DATES = [
    re.compile(_WEEKDAY + pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})(?P<mark>[./-]) ?(?P<month>\d\d?)(?P=mark) ?(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>{_YEAR})",
        rf"(?P<day>\d\d?)(?P<either>[/-]) ?(?P<month>\d\d?)(?P=either) ?(?P<year>{_YEAR})",
        rf"(?P<day>\d\d?)\.?[ /-]?(?P<month>{_WORD})\.?[ /-]?(?P<year>{_YEAR})",
        rf"(?P<month>{_WORD})\.?[ /-](?P<day>\d\d?),?[ /-](?P<year>{_YEAR})",
    )
]
_CLOCK = re.compile(
    r"(?P<joint>T|,? ?)(?P<hour>\d\d?)(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:UHR|(?P<half>[AP])M?)? ?(?P<zone>.*)",
    re.ASCII,
)
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])(\d\d?)(?::?([0-5]\d))?", re.ASCII)


class Stamp(NamedTuple):
    """A date and a time as they are written. Nothing says yet that they exist."""

    year: int
    month: int
    day: int
    #: None for a bare date.
    hour: int | None = None
    minute: int = 0
    second: float = 0
    #: Minutes east of UTC, if it names its zone.
    offset: int | None = None
    #: It is written like 03/04/2021, so `day` and `month` may be the other way round.
    may_swap: bool = False
    #: Its year has only two digits.
    short_year: bool = False
    #: Its negative offset may rather be an end, as in 16.08.2017 00:00-01:00.
    may_be_range: bool = False


def month_named(word: str) -> int | None:
    """Return the month whose English or German name begins with these three letters or more."""
    for month, names in enumerate(_MONTH_NAMES.split("|"), 1):
        if len(word) >= 3 and any(name.startswith(word.lower()) for name in names.split()):
            return month
    return None


@lru_cache(maxsize=64)
def offset_named(text: str) -> int | None:
    """Return the minutes east of UTC of a zone such as MEZ, +02:00 or GMT+1; None for any other text."""
    if found := _OFFSET.fullmatch(text.upper()):
        minutes = 60 * int(found[2]) + int(found[3] or 0)
        return -minutes if found[1] == "-" else minutes
    return NAMED_OFFSETS.get(text.upper())


def _with_clock(date: Stamp, text: str, has_dots: bool) -> Stamp | None:
    if not (clock := _CLOCK.fullmatch(text)):
        return None
    hour = int(clock["hour"])
    minute = int(clock["minute"] or 0)
    offset = offset_named(clock["zone"])
    if (clock["zone"] and offset is None) or (clock["half"] and hour > 12):
        return None
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "P" else 0)
    may_be_range = False
    if offset is not None and clock["zone"].startswith("-") and clock["joint"] != "T":
        lies_later = not clock["second"] and -offset > 60 * hour + minute
        may_be_range = has_dots or -offset > 12 * 60 or lies_later
    second = float((clock["second"] or "0").replace(",", "."))
    return date._replace(hour=hour, minute=minute, second=second, offset=offset, may_be_range=may_be_range)


def read_stamp(text: str) -> Stamp | None:
    """Return the date, with any time of day and zone, that is all of this text; else None."""
    text = " ".join(text.split()).upper()
    found = next(filter(None, (pattern.match(text) for pattern in _DATES)), None)
    if found is None:
        return None
    month = int(found["month"]) if found["month"].isdigit() else month_named(found["month"])
    rest = text[found.end() :]
    # Only a date of eight digits may run on into its time.
    if month is None or (rest[:1].isdigit() and not found[0].isdigit()):
        return None
    year = int(found["year"])
    short_year = len(found["year"]) == 2
    if short_year:
        year = 1970 + (year - 70) % 100
    date = Stamp(year, month, int(found["day"]), may_swap="either" in found.groupdict(), short_year=short_year)
    return _with_clock(date, rest, "." in found[0]) if rest else date
