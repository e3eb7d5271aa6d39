"""The period that a SWMM model simulates."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone

from .series_export import Export
from .swmm_text import ModelText

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
#: A simulation goes on for so long after the rain, so that the sewer drains.
_DRAINING = timedelta(hours=2)


def _options(text: ModelText) -> dict[str, tuple[int, str]]:
    entries = [
        (number, [word.decode("latin-1").upper() for word in words]) for number, words in text.entries("OPTIONS")
    ]
    return {words[0]: (number, words[1]) for number, words in entries if len(words) > 1}


def simulated(text: ModelText) -> tuple[datetime, datetime] | None:
    """Return start and end on the model's clock, if it states them."""
    options = {name: value for name, (_, value) in _options(text).items()}

    def moment(side: str) -> datetime:
        month, day, year = re.split(r"[/-]", options[f"{side}_DATE"])
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        clock = map(float, options.get(f"{side}_TIME", "0").split(":"))
        hours = sum(part / 60**position for position, part in enumerate(clock))
        return datetime(int(year), number, int(day), tzinfo=timezone.utc) + timedelta(hours=hours)

    try:
        return moment("START"), moment("END")
    except (KeyError, ValueError, OverflowError):
        return None


def set_period(text: ModelText, export: Export) -> None:
    """Let the model simulate all of the rain, and of a series of events route only those."""
    timeline = export.series.timeline
    wall = export.zone.wall
    start, end = wall(timeline.start), wall(timeline.end) + _DRAINING
    options = _options(text)
    lacking = []
    for side, moment in ("START", start), ("REPORT_START", start), ("END", end):
        for name, value in (f"{side}_DATE", f"{moment:%m/%d/%Y}"), (f"{side}_TIME", f"{moment:%H:%M}"):
            if name in options:
                text.set_word(options[name][0], 1, value.encode())
            else:
                lacking.append(f"{name} {value}".encode())
    if lacking:
        text.add("OPTIONS", lacking)
    for number, _ in text.entries("EVENTS"):
        text.switch_off(number)
    spans = [(timeline.axis.start(span.start), timeline.axis.end(span.stop - 1)) for span in export.series.events]
    if spans:
        text.add("EVENTS", [f"{wall(low):%m/%d/%Y %H:%M} {wall(high):%m/%d/%Y %H:%M}".encode() for low, high in spans])
