"""The periods that people ask for most, counted back from now on a zone's clock."""

from __future__ import annotations

from ..base.i18n import later
from . import times
from .times import DAY, Zone

RECENT_PERIODS = {"24 hours": later("Last 24 hours"), "yesterday": later("Yesterday"), "month": later("Last month")}


def recent_period(key: str, now: int, zone: Zone) -> tuple[int, int]:
    """Return the start and the end of one of the RECENT_PERIODS."""
    if key == "24 hours":
        end = now - now % 5
        return end - DAY, end
    today = zone.wall(now)
    if key == "yesterday":
        end = times.minutes(today.year, today.month, today.day)
        start = end - DAY
    else:
        end = times.minutes(today.year, today.month, 1)
        last_day = times.moment(end - DAY)
        start = times.minutes(last_day.year, last_day.month, 1)
    return zone.first_at(start), zone.first_at(end)
