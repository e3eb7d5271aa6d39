"""A user's own table of gauge readings: a time and a depth with an optional id, or a column for each gauge."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, some, tr
from ..base.progress import Monitor
from ..model.gauges import Gauge
from ..model.stamps import Stamp, offset_named, read_stamp
from ..model.timeline import stretches
from ..model.times import DAY, UTC, Zone
from .gauge_times import at_line, parse_times


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_CLOCK, _ZONE = _words(r"\d\d?:\d\d.*"), _words("UTC|MEZ|MESZ")
_NUMBER = _words(r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d\d?)?)\s*(?:mm)?")
_MISSING = _words(
    r"[-–?]*|nan?|n/a|n\.? ?[av]\.?|null|none|#nv|#n/a|lücke|fehlt|fehlwert|missing|-(99+|777+)([.,][09]*)?"
)
_ID = _words(
    r"(stations?|gauge|mess?s?stellen?|regenschreiber|regenmesser|standort|ort|sensor|logger)?"
    r"[ _-]?(id|name|kennung|nr\.?|nummer)?"
)
_RAIN = _words(r"(?<![a-z])(mm|rr|n|regen|rain|rainfall|depth|l/m[²2])(?![a-z])|niederschl|regen(h|m[e]n|s[u])|precip")
_OTHER = _words(
    r"temp|°|batt|volt|feucht|humid|wind|druck|pressure|status|qualit|flag|coverage|abdeckung|lfd|^(#|nr\.?|no\.?|index)$"
)
_RATE, _RUNNING = (
    _words(r"mm ?/ ?(h|std|min)|mm ?h[-⁻]|l ?/ ?\(? ?s|intensit|inch|\bin\)|1/10|0[.,]1 ?mm"),
    _words(r"[kc]umul|aufsumm|zähler"),
)
_MOST_MM = 2000

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class TableOptions:
    """How a table is to be read."""

    zone: Zone = UTC
    stamps_end: bool = True
    lists_only_rain: bool = False


class _Form(NamedTuple):
    """Where a row has its dates, and whether the first has a time of day."""

    dates: tuple[int, ...]
    timed: bool


def _stamp(row: list[str], column: int) -> tuple[str, Stamp] | None:
    """Return the date in this column, with a time of day in the next one and a zone in any."""
    text, after = row[column], row[column + 1] if column + 1 < len(row) else ""
    if not (stamp := read_stamp(text)) or not 1900 <= stamp.year <= 2199:
        return None
    if _CLOCK.fullmatch(after) and not stamp.hour and not stamp.minute:
        text = f"{text if stamp.hour is None else text.rpartition(' ')[0]} {after}"
        if not (stamp := read_stamp(text)):
            return None
    zone = next((cell for cell in row if _ZONE.fullmatch(cell)), "")
    if zone and stamp.hour is not None and stamp.offset is None:
        stamp = stamp._replace(offset=offset_named(zone))
    return text, stamp


def _form(row: list[str]) -> _Form | None:
    stamps = {
        column: found for column, cell in enumerate(row[:8]) if cell[:1].isalnum() and (found := _stamp(row, column))
    }
    return _Form(tuple(stamps), next(iter(stamps.values()))[1].hour is not None) if stamps and len(row) > 1 else None


def count_readings(rows: list[list[str]]) -> int:
    """Return how many rows have the most frequent form of a reading."""
    return max(Counter(filter(None, map(_form, rows))).values(), default=0)


def _body(rows: Sequence[list[str]]) -> tuple[_Form, list[str], list[Row]]:
    """Return the form of the readings, the titles of their columns, and the readings with their line numbers."""
    forms = [_form(row) for row in rows]
    if not (counts := Counter(filter(None, forms))):
        raise RadklimError("It holds no rows with a date and a depth, such as 14.07.2021 12:05;0,4.")
    form = max(reversed(counts), key=counts.__getitem__)
    # Excel leaves out the time of day at midnight.
    fitting = [index for index, other in enumerate(forms) if other and other.dates == form.dates]
    first = next(index for index in fitting if forms[index] == form or forms[index + 1 : index + 2] == [form])
    above = [row for row in rows[:first] if any(row)]
    head = above[-1:]
    if len(above) > 1 and all(re.fullmatch(r"[\[(]?(mm|mm/h|-|hh:mm|°C|V)?[\])]?", cell) for cell in head[0]):
        head = above[-2:]  # a row of units under the names
    titles = [" ".join(cells).strip() for cells in zip_longest(*head, fillvalue="")]
    body = []
    for index in range(first, len(rows)):
        row, other = rows[index], forms[index]
        if other and other.dates == form.dates:
            body.append((index + 1, row))
        elif any(row) and row not in above and (index < fitting[-1] or "".join(row[form.dates[0] :])[:1].isdigit()):
            raise at_line(
                index + 1,
                RadklimError("“{text}” holds no date like those of the other lines.", text=" ".join(row)[:60]),
            )
    return form, titles, body


def _depth(number: int, text: str) -> float:
    if _MISSING.fullmatch(text := text.replace("−", "-")):
        return np.nan
    if not (found := _NUMBER.fullmatch(text)) or not 0 <= (mm := float(found[1].replace(",", "."))) <= _MOST_MM:
        raise at_line(number, RadklimError("“{text}” is no depth in mm. Leave a missing value empty.", text=text))
    return mm


def _columns(form: _Form, titles: list[str], body: list[Row], monitor: Monitor) -> tuple[int | None, dict[int, str]]:
    """Return the column of the ids, if there is one, and the columns of depths with their titles."""
    width = max(len(row) for _, row in body)
    named = len([*filter(None, titles)]) > 1
    ids, numeric = None, {}
    for column, title in zip(range(width), [*titles, *[""] * width] if named else [""] * width):
        cells = [row[column] for _, row in body if column < len(row) and not _MISSING.fullmatch(row[column])]
        if column in form.dates or (cells and (_CLOCK.fullmatch(cells[0]) or offset_named(cells[0]) is not None)):
            continue
        numbers = 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) >= len(cells)
        full = len(cells) == len(body)
        if ids is None and full and (_ID.fullmatch(title) if title else not numbers) and not _OTHER.search(title):
            ids = column
        elif numbers and (cells or _RAIN.search(title)) and not _OTHER.search(title):
            if named and not title and column >= len(titles):
                number = next(number for number, row in body if any(row[column:]))
                raise at_line(
                    number,
                    RadklimError(
                        "It has more cells than there are titles. With decimal commas, separate by semicolons."
                    ),
                )
            numeric[column] = title
    chosen = {column: title for column, title in numeric.items() if _RAIN.search(title)} or numeric
    if not chosen:
        raise RadklimError("It holds no rows with a date and a depth, such as 14.07.2021 12:05;0,4.")
    if len(chosen) > 1 and (ids is not None or not all(chosen.values())):
        raise RadklimError(
            "Several columns may hold the depth. Give a title with “mm” to one, or a name to each gauge's."
        )
    if others := [title or str(column + 1) for column, title in numeric.items() if column not in chosen]:
        monitor.warn(
            tr("These columns are not taken for rain, since their titles lack “mm”: {names}.", names=some(others))
        )
    for title in filter(_RATE.search, chosen.values()):
        raise at_line(
            body[0][0] - 1,
            RadklimError(
                "The column “{title}” is not in mm for each step. Convert it, and title it “mm”.", title=title
            ),
        )
    return ids, chosen


def _refuse_running_total(title: str, mm: np.ndarray, numbers: np.ndarray) -> None:
    """A running total never falls, except to zero when it is reset, and stands still while it is dry."""
    values, lines = mm[~np.isnan(mm)], numbers[~np.isnan(mm)]
    change = np.diff(values)
    still = max((high - low for low, high in stretches((change == 0) & (values[1:] > 0))), default=0)
    rising = np.count_nonzero(change > 0) >= 3 and not values[1:][change < 0].any()
    if _RUNNING.search(title) or (rising and (still >= 12 or (len(values) >= 6 and change.min() >= 0))):
        reason = RadklimError("The values look like a running total. Give the depth of each step.")
        raise at_line(int(lines[np.argmax(values > 0)] if len(lines) else numbers[0]), reason)


def _step(ends: np.ndarray, numbers: np.ndarray, reading: TableOptions) -> int:
    if not len(gaps := np.diff(np.unique(ends))):
        raise at_line(int(numbers[0]), RadklimError("One time alone does not tell how long a step is."))
    lengths, counts = np.unique(gaps, return_counts=True)
    step = int(np.gcd.reduce([*lengths, DAY]) if reading.lists_only_rain else lengths[counts.argmax()])
    if len(odd := np.flatnonzero(ends % step != np.bincount(ends % step).argmax())) or DAY % step:
        reason = RadklimError("Its time does not fit steps of {step}, which must divide a day.", step=duration(step))
        raise at_line(int(numbers[odd[0] if len(odd) else 0]), reason)
    return step


def _gauge(name: str, path: str, rows: list[Row], form: _Form, column: int, title: str, reading: TableOptions) -> Gauge:
    numbers = np.array([number for number, _ in rows])
    mm = np.array([_depth(number, row[column] if column < len(row) else "") for number, row in rows])

    def times_in(column: int, is_end: bool) -> np.ndarray:
        stamps = [(number, *found) for number, row in rows if (found := _stamp(row, column))]
        return np.array(parse_times(stamps, (mm > 0).tolist(), reading.zone, is_end and not form.timed))

    is_end = reading.stamps_end or len(form.dates) > 1
    ends = times_in(form.dates[-1], is_end)
    if len(form.dates) > 1:  # a start and an end
        lengths = ends - times_in(form.dates[0], False)
        if len(
            odd := np.flatnonzero(
                (lengths != (step := int(lengths[0]))) | (step <= 0) | ((ends - ends[0]) % max(step, 1) != 0)
            )
        ):
            raise at_line(
                int(numbers[odd[0]]),
                RadklimError("Its time does not fit steps of {step}, which must divide a day.", step=duration(step)),
            )
    else:
        step = _step(ends, numbers, reading)
    order = np.lexsort((np.isnan(mm), ends))
    ends, mm, numbers = ends[order] + step * (not is_end), mm[order], numbers[order]
    if len(clash := np.flatnonzero((np.diff(ends) == 0) & (np.abs(np.diff(mm)) > 0))):
        reason = RadklimError(
            "Line {other} gives another depth for the same time. Is the time zone right?", other=numbers[clash[0]]
        )
        raise at_line(int(numbers[clash[0] + 1]), reason)
    _refuse_running_total(title, mm, numbers)
    return Gauge(name, path, step, ends, mm, lists_only_rain=reading.lists_only_rain)


def read_table(path: str, rows: Sequence[list[str]], reading: TableOptions, monitor: Monitor) -> list[Gauge]:
    """Return the gauges of a table. A single one that has no name of its own is called like the file."""
    form, titles, body = _body(rows)
    ids, columns = _columns(form, titles, body, monitor)
    groups, gauges = defaultdict(list), []
    for number, row in body:
        groups["" if ids is None else row[ids]].append((number, row))
    for name, own in groups.items():
        for column, title in columns.items():
            monitor.check()
            bare = re.sub(r"[\s_]*(?:in )?[\[(]?(?<![a-z])mm[\])]?$", "", title)
            unnamed = (
                Path(path).stem
                if not bare or (len(columns) == 1 and (_RAIN.search(bare) or bare.lower() in ("wert", "value")))
                else bare
            )
            gauges.append(_gauge(name or unnamed, path, own, form, column, title, reading))
    return gauges
