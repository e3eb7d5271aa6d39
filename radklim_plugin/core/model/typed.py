"""Durations, numbers and places as people type them. Each is understood, or refused with the cause."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

from ..base.errors import RadklimError
from ..base.i18n import number
from .stamps import month_named
from .times import DAY

LONGEST_DURATION = 7 * DAY
MOST_DURATIONS = 24
LONGEST_RETURN_PERIOD = 1000
MOST_RETURN_PERIODS = 12
_UNITS = {
    **dict.fromkeys(("", "m", "min", "mins", "minute", "minutes", "minuten", "'"), 1),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden"), 60),
    **dict.fromkeys(("d", "day", "days", "tag", "tage", "tagen"), DAY),
}
_AMOUNT = re.compile(r"\s*(\d{1,8}(?:[.,]\d{1,2}|\.0+)?)\s*([a-z']*)\.?\s*", re.ASCII)
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"({_NUMBER})\s*(?:°\s*(?:({_NUMBER})\s*['′’]\s*(?:({_NUMBER})\s*(?:\"|″|”|'')\s*)?)?)?([NSEOW])?", re.ASCII
)


def _amounts(text: str) -> list[tuple[float, int]] | None:
    """Return each number in the text with the minutes of its unit, or None if the text holds anything else."""
    text = " ".join(text.lower().split())
    found = list(_AMOUNT.finditer(text))
    if not found or "".join(part[0] for part in found) != text or any(part[2] not in _UNITS for part in found):
        return None
    return [(float(part[1].replace(",", ".")), _UNITS[part[2]]) for part in found]


def _whole(minutes: float) -> int | None:
    return round(minutes) if abs(minutes - round(minutes)) < 1e-6 else None


def parse_minutes(text: str) -> int:
    """Return the minutes of a length of time such as 30, 30 min, 1h, 1,5 h or 1 h 30 min."""
    amounts = _amounts(text) or []
    falling = all(unit > later_unit for (_, unit), (_, later_unit) in zip(amounts, amounts[1:]))
    if not amounts or not falling or (minutes := _whole(sum(value * unit for value, unit in amounts))) is None:
        raise RadklimError("“{text}” is no length of time. Write whole minutes, or such as 30 min or 1 h.", text=text)
    return minutes


def parse_durations(text: str) -> list[int]:
    """Return the ascending minutes of a list such as 15,60 or 30 min; 1 h."""
    unclear = RadklimError(
        "“{text}” is no list of durations. Write whole minutes or give units, such as 15,60 or 30 min, 1 h.", text=text
    )
    if found := re.search(r"(?<![\d.])(\d+),(\d{1,2})\s*[hsdt]", text, re.IGNORECASE | re.ASCII):
        raise RadklimError(
            "“{text}” may be one duration or two. Write {first}.{second} for one, or separate two by a semicolon.",
            text=text,
            first=found[1],
            second=found[2],
        )
    durations = set()
    for item in filter(str.strip, re.split(r"[,;]", text)):
        amounts = _amounts(item) or [(0, 1)]
        if any(unit > later_unit for (_, unit), (_, later_unit) in zip(amounts, amounts[1:])):
            raise unclear  # 1 h 30 min may be one or two
        durations |= {_whole(value * unit) or 0 for value, unit in amounts}
    if not durations or 0 in durations:
        raise unclear
    if max(durations) > LONGEST_DURATION or len(durations) > MOST_DURATIONS:
        raise RadklimError(
            "At most {count} durations of up to {minutes} min are possible.",
            count=MOST_DURATIONS,
            minutes=LONGEST_DURATION,
        )
    return sorted(durations)


def parse_number(text: str, name: str, lowest: float, highest: float) -> float:
    """Return a number with a decimal point or comma. Errors call it `name`."""
    with suppress(ValueError):
        if lowest <= (value := float(text.replace(",", ".").removesuffix("%"))) <= highest:
            return value
    raise RadklimError(
        "{name}: “{text}” is no number from {lowest} to {highest}.",
        name=name,
        text=text,
        lowest=number(lowest),
        highest=number(highest),
    )


def _month(text: str) -> int:
    """Return the number of a month's name, or the number that up to two digits give; 0 for any other text."""
    if named := month_named(text[:3]):
        return named
    return int(text) if text.isdecimal() and len(text) < 3 else 0


def parse_months(text: str) -> frozenset[int]:
    """Return the months of a list such as 5-9 or 12,1,2 or 11-4 or Mai-Sep; all of them for no text."""
    months: set[int] = set()
    with_hyphens = re.sub(r"\s*(?:[-–—]|\bbis\b|\bto\b)\s*", "-", text.lower())
    for item in filter(None, re.split(r"[,;\s]+", with_hyphens)):
        ends = [_month(part) for part in item.replace(".", "").split("-")]
        if len(ends) > 2 or not all(1 <= month <= 12 for month in ends):
            raise RadklimError("“{text}” is no list of months. Write such as 5-9, or 12,1,2.", text=text)
        months |= {(ends[0] + step - 1) % 12 + 1 for step in range((ends[-1] - ends[0]) % 12 + 1)}
    return frozenset(months or range(1, 13))


def months_text(months: frozenset[int]) -> str:
    """Return the months as `parse_months` reads them."""
    parts = []
    for first in sorted(month for month in months if (month - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        parts.append(f"{first}-{last}" if last != first else str(first))
    return ",".join(parts) or "1-12"


def parse_return_periods(text: str, name: str) -> list[float]:
    """Return the ascending years of a list such as 2,5,100 or 2; 3,3; 5 a. Errors call it `name`."""
    bare = re.sub(r"\s*(?:a|jahren?|jahr|years?)\b", "", text.lower())
    items = re.split(r"[;\s]+" if ";" in bare else r"[,\s]+", bare)
    years = sorted({parse_number(item, name, 1, LONGEST_RETURN_PERIOD) for item in items if item})
    if len(years) > MOST_RETURN_PERIODS:
        raise RadklimError("At most {count} return periods are possible.", count=MOST_RETURN_PERIODS)
    return years


class TypedPoint(NamedTuple):
    x: float
    y: float
    #: As typed in brackets, EPSG:4326 where compass letters say so, else empty.
    crs: str


def _coordinate(text: str) -> tuple[float, str] | None:
    text = re.sub(r"^([NSEOW])\s*(.*)", r"\2\1", text.strip())
    if not (found := _ANGLE.fullmatch(text)):
        return None
    value = sum(abs(float(part.replace(",", "."))) / 60**index for index, part in enumerate(found.groups()[:3]) if part)
    return -value if found[1].startswith("-") or found[4] in ("S", "W") else value, found[4] or ""


def parse_point(text: str) -> TypedPoint:
    """Return a place such as 47.8,10.37 or 47,8; 10,37 or 47,8037° N, 10,3753° O, with any [CRS] after it."""
    numbers, _, crs = " ".join(text.split()).partition("[")
    numbers = numbers.strip(" ()").upper().replace("−", "-")
    readings = set()
    for gap in re.finditer(r"\s*[,;/]\s*|\s+", numbers[:200]):
        first = _coordinate(numbers[: gap.start()])
        second = _coordinate(numbers[gap.end() :])
        if first and second:
            readings.add((first, second))
    if len(readings) == 1:
        (x, first_side), (y, second_side) = readings.pop()
        axes = {"N": "y", "S": "y", "E": "x", "O": "x", "W": "x", "": ""}
        sides = axes[first_side], axes[second_side]
        if sides not in (("x", "x"), ("y", "y")):
            x, y = (y, x) if sides[0] == "y" or sides[1] == "x" else (x, y)
            in_degrees = any(sides) and abs(x) <= 180 and abs(y) <= 90
            return TypedPoint(x, y, crs.rstrip("]").strip() or ("EPSG:4326" if in_degrees else ""))
    raise RadklimError("“{text}” is no place. Write degrees such as 52.52, 13.40 or 52,52; 13,40.", text=text)
