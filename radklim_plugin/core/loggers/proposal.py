"""From what a table says of itself and what the user says of it, to the layout by which it is read."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import some, tr
from ..model.stamps import offset_named, read_stamp
from ..model.times import Zone
from .cells import Column, Sheet
from .description import Description, DoubtError, Layout, RainColumn, TimeColumns, Values, doubt_at
from .head import LATITUDE, LONGITUDE, Head
from .numbers import is_gap, is_number, number_in
from .words import Title, words_of

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m?|uhr)?", re.IGNORECASE)
_START = frozenset(["start", "beginn", "von", "from", "anfang", "begin"])
_END = frozenset(["end", "ende", "bis", "to", "until"])
_TIME = frozenset(["zeit", "uhrzeit", "datum", "time", "date", "datetime", "timestamp", "zeitstempel", "zeitpunkt"])
_PARTS = (
    {"jahr", "year", "yyyy", "jjjj"},
    {"monat", "month", "mo", "mm"},
    {"tag", "day", "dd", "tt"},
    {"stunde", "hour", "hh", "std"},
    {"minute", "min", "mi", "mm"},
)
#: A spreadsheet's serial numbers of the years 1954 to 2119.
SERIALS = (20_000, 80_000)
#: Seconds since 1970, from 1985 on.
EPOCH_SECONDS = (5e8, 5e9)
_TIME_COLUMNS = 12
_SAMPLE = 200


class NoRainError(DoubtError):
    """The table is about something else."""


def _is_date(text: str) -> bool:
    return text[:1].isalnum() and (stamp := read_stamp(text)) is not None and 1900 <= stamp.year <= 2199


def _is_serial(text: str) -> bool:
    return any(low <= number_in(text) < high for low, high in (SERIALS, EPOCH_SECONDS))


def _is_about_time(title: str) -> bool:
    """Tell whether a title has words, and none but such as "date" and "time"."""
    words = words_of(title)
    return bool(words) and _TIME.issuperset(words)


def _dates_in(row: list[str]) -> tuple[int, ...]:
    return tuple(column for column, cell in enumerate(row[:_TIME_COLUMNS]) if _is_date(cell))


def _parts_in(row: list[str]) -> tuple[int, ...]:
    """Return the columns of year, month, day and any hour and minute, if this row has their titles."""
    found: list[int] = []
    for names in _PARTS:
        columns = [n for n, cell in enumerate(row[:_TIME_COLUMNS]) if cell.lower() in names and n not in found]
        # Millimetres are called "mm" too, but come last.
        if not columns or (row[columns[0]].lower() == "mm" and not any(row[columns[0] + 1 :])):
            break
        found.append(columns[0])
    return tuple(found) if len(found) >= 3 else ()


def count_readings(rows: list[list[str]]) -> int:
    """Score a way to split lines into cells, by the rows that then look like readings."""
    wide = [row for row in rows if len(row) > 1]
    dated = max(Counter(filter(None, map(_dates_in, wide))).values(), default=0)
    numeric = sum(is_number(row[0]) and all(is_number(cell) or is_gap(cell) for cell in row) for row in wide)
    only_times = sum(_is_date(row[0]) for row in rows if len(row) == 1)  # as a bucket writes its tips
    return max(3 * dated, numeric, 3 * only_times) + sum(bool(_parts_in(row)) for row in wide)


def no_readings() -> RadklimError:
    return RadklimError("It holds no rows with a date and a depth, such as 14.07.2021 12:05;0,4.")


def _first_reading(rows: list[list[str]]) -> tuple[int, list[TimeColumns]]:
    """Return the first row of readings, and the columns in which it has a date."""
    forms = [_dates_in(row) for row in rows]
    for index, row in enumerate(rows[:-1]):
        if (parts := _parts_in(row)) and not forms[index + 1]:
            return index + 1, [TimeColumns(parts)]
    numeric: list[tuple[int, ...]] = [(0,) if _is_serial(row[0]) else () for row in rows]
    is_numeric = sum(map(bool, numeric)) > 2 * sum(map(bool, forms))
    if not (counts := Counter(filter(None, numeric if is_numeric else forms))):
        raise no_readings()
    forms = numeric if is_numeric else forms
    form = max(reversed(counts), key=counts.__getitem__)
    # A line above may have a date too, such as that of the export. Titles follow it.
    for index, (row, own) in enumerate(zip(rows, forms)):
        following = next((other for other in rows[index + 1 :] if any(other)), row)
        has_label = form[0] > 0 and not any(map(is_number, row)) and not _dates_in(following)
        if own == form and not has_label:
            return index, [TimeColumns((column,), is_numeric) for column in form]
    raise no_readings()


class _Body(NamedTuple):
    """The columns of the rows that have a time."""

    columns: list[Column]
    #: For each column, some of its texts that are no gaps.
    samples: list[list[str]]

    def is_numeric(self, column: int) -> bool:
        sample = self.samples[column]
        return bool(sample) and 2 * sum(map(is_number, sample)) >= len(sample)


def _body(sheet: Sheet, first: int, date_column: int) -> _Body:
    dated = sheet.columns[date_column].each(lambda text: any(map(str.isdigit, text)), bool)
    dated[:first] = False
    columns = [column.taken(dated) for column in sheet.columns]
    return _Body(columns, [[text for text in column.texts[:_SAMPLE] if not is_gap(text)] for column in columns])


def _with_clock(date: TimeColumns, body: _Body, head: Head) -> TimeColumns:
    """Add the time of day, if it has a column of its own beside the date's."""
    if len(date.indices) > 1:
        return date
    for column in (date.indices[0] + 1, date.indices[0] - 1):
        sample = body.samples[column] if 0 <= column < len(body.samples) else []
        clocks = sum(bool(_CLOCK.match(text)) for text in sample)
        is_titled = bool(sample) and _is_about_time(head.text(column))
        if 2 * clocks > len(sample) or (is_titled and all(0 <= number_in(text) <= 1 for text in sample)):
            return date._replace(indices=(*date.indices, column))
    return date


def _times(
    dates: list[TimeColumns], head: Head, described: Description
) -> tuple[TimeColumns, bool, TimeColumns | None]:
    """Return the time that counts, whether it ends a step, and any column of starts beside it."""

    def titled(words: frozenset[str]) -> TimeColumns | None:
        return next((date for date in dates if any(Title(head.text(n)).has(words) for n in date.indices)), None)

    start, end = titled(_START), titled(_END)
    if len(dates) == 2 and not any(head.text(date.indices[0]) for date in dates):
        start, end = dates
    if end:
        return end, True, start if start != end else None
    if start:
        return start, False, None
    with_zone = next((date for date in dates if any(map(head.names_zone, date.indices))), dates[0])
    return with_zone, described.stamps_end, None


def _column_named(name: str, titles: list[Title], line: int) -> int:
    for texts in ([title.text for title in titles], [title.bare for title in titles]):
        if name.casefold() in (folded := [text.casefold() for text in texts]):
            return folded.index(name.casefold())
    if name.isdecimal() and 1 <= int(name) <= len(titles):
        return int(name) - 1
    text = tr("The table has no column “{name}”. It has: {names}.")
    raise doubt_at(line, text.format(name=name, names=some([t.text or str(n) for n, t in enumerate(titles, 1)], 12)))


def _columns_named(names: tuple[str, ...], titles: list[Title], line: int) -> list[int]:
    """A text may be one title with commas in it, or a list."""
    known = {text.casefold() for title in titles for text in (title.text, title.bare)}
    parts = [part for name in names for part in ([name] if name.casefold() in known else name.split(","))]
    return list(dict.fromkeys(_column_named(part.strip(), titles, line) for part in parts if part.strip()))


def _position_columns(free: list[int], head: Head) -> tuple[int, int] | None:
    """Return the columns of longitude and latitude, if the table has both."""

    def ending_in(names: frozenset[str]) -> int | None:
        for column in free:
            words = words_of(head.text(column))
            if words and words[-1] in names:
                return column
        return None

    longitude, latitude = ending_in(LONGITUDE), ending_in(LATITUDE)
    return None if longitude is None or latitude is None else (longitude, latitude)


def _id_column(free: list[int], titles: list[Title], body: _Body, described: Description, line: int) -> int | None:
    if described.id_column:
        return _column_named(described.id_column, titles, line)
    count = len(body.columns[0].codes)
    full = [n for n in free if "" not in body.columns[n].texts and (len(body.columns[n].texts) < count or count == 1)]
    named = [n for n in full if titles[n].is_id and not any(re.fullmatch(r"\d*[.,]\d+", s) for s in body.samples[n])]
    if named and len(named) < len(free):
        return max(named, key=lambda column: len(body.columns[column].texts))
    for column in (n for n in full if body.samples[n] and not body.is_numeric(n) and not titles[n].is_other):
        if not titles[column].text:
            return column
        if len(body.samples[column]) > 1 and not (described.vouches or described.columns or titles[column].unit):
            text = tr("The column “{title}” may hold the names of several gauges. Give it as that, or name the rain's.")
            raise doubt_at(line, text.format(title=titles[column].text))
    return None


def _meaning(title: Title, step: float) -> Values | None:
    """Return what the title says that its numbers are; None if no depths can be had from them."""
    if title.is_peak:
        return None
    if title.is_rate:
        return Values.RATE
    if title.summed_over <= step * 1.05:
        return Values.DEPTH
    return None if title.summed_over == 60 or title.has({"24h", "last", "letzte"}) else Values.TOTAL


def _best_of_each_gauge(columns: list[int], titles: list[Title], step: float, line: int) -> list[int]:
    """Of the columns about one gauge, take depths before the longest total, and that before a rate."""

    def worth(column: int) -> tuple[int, bool, float]:
        title = titles[column]
        order = [None, Values.RATE, Values.TOTAL, Values.DEPTH].index(meaning := _meaning(title, step))
        return order, not title.is_count, title.summed_over if meaning is Values.TOTAL else 0

    by_place = defaultdict(list)
    for column in columns:
        by_place[titles[column].place].append(column)
    chosen = []
    usable = [own for own in by_place.values() if max(map(worth, own))[0]]
    for own in usable or by_place.values():
        best = [column for column in own if worth(column) == max(map(worth, own))]
        if len(best) > 1:
            text = tr("Several columns may hold the rain: {names}. Name those that do.")
            raise doubt_at(line, text.format(names=some([titles[n].text or str(n + 1) for n in best])))
        chosen += best
    return sorted(chosen)


def _rain_columns(free: list[int], titles: list[Title], body: _Body, step: float, line: int) -> list[int]:
    numeric = [n for n in free if body.is_numeric(n) or (not body.samples[n] and titles[n].unit)]
    possible = [n for n in numeric if not titles[n].is_other and not titles[n].is_id]
    if any(title.text for title in titles):
        if beyond := [n for n in possible if not any(title.text for title in titles[n:])]:
            row = int(np.argmax(body.columns[beyond[0]].each(bool, bool)))
            text = tr("It has more cells than there are titles. With decimal commas, separate by semicolons.")
            raise doubt_at(line + 1 + row, text)
        possible = [n for n in possible if titles[n].text]
    with_unit = [n for n in possible if titles[n].unit]
    by_word = [n for n in possible if titles[n].says_rain or titles[n].says_value or titles[n].is_count]
    if not with_unit and len(possible) > 1 and [titles[n].text.lower() for n in by_word] == ["regen"]:
        # Regen is a town too.
        text = tr("Several columns may hold the rain: {names}. Name those that do.")
        raise doubt_at(line, text.format(names=some([titles[n].text for n in possible])))
    return _best_of_each_gauge(with_unit or by_word or possible, titles, step, line)


def _rain_column(index: int, title: Title, name: str, step: float, described: Description, line: int) -> RainColumn:
    values = described.values if described.vouches else _meaning(title, step)
    if values is None:
        text = tr("“{title}” is a peak or a sliding sum, from which no depth for each step can be had.")
        raise doubt_at(line, text.format(title=title.text))
    if described.unit_mm is not None:
        return RainColumn(index, name, values, described.unit_mm)
    if title.is_count or (values is Values.TIPS and not title.unit):
        text = tr("“{title}” counts tips, and is no depth. Give the millimetres of one tip.")
        raise doubt_at(line, text.format(title=title.text or index + 1))
    return RainColumn(index, name, values, title.unit.mm if title.unit else 1.0, title.unit is not None)


def find_times(sheet: Sheet, described: Description, legal: Zone) -> tuple[Layout, Head, _Body]:
    """Return a layout that has the times and no rain yet. `legal` is Germany's legal time."""
    rows = sheet.head()
    first, dates = _first_reading(rows)
    head = Head(rows[:first], sum(map(bool, rows[first])), sheet.first_line)
    body = _body(sheet, first, dates[0].indices[0])
    if not len(body.columns[0].codes):
        raise no_readings()
    # A station's number may look like a date, but never changes.
    changing = [date for date in dates if not (head.title(date.indices[0]).is_id and len(dates) > 1)]
    dates = [_with_clock(date, body, head) for date in changing or dates]
    time, stamps_end, start = _times(dates, head, described)
    layout = Layout(first, [head.text(n) for n in range(len(sheet.columns))], time, stamps_end, start)
    layout.zone = head.zone(time.indices, described, legal)
    for column, sample in enumerate(body.samples):
        if sample and all(text[0].isalpha() and offset_named(text) is not None for text in sample):
            layout.zone_column = column
    layout.time_columns = {column for date in dates for column in date.indices}
    return layout, head, body


def find_rain(layout: Layout, head: Head, body: _Body, step: float, described: Description, line: int) -> None:
    """Complete the layout. `step` is the usual distance of its times in minutes, and `line` that of its titles."""
    titles = [head.title(column) for column in range(len(body.columns))]
    free = [n for n in range(len(titles)) if n not in layout.time_columns and n != layout.zone_column]
    free = [n for n in free if not (body.samples[n] and _is_about_time(head.text(n)))]
    layout.position_columns = _position_columns(free, head)
    if layout.position_columns:
        free = [n for n in free if n not in layout.position_columns]
    layout.id_column = _id_column(free, titles, body, described, line)
    free = [n for n in free if n != layout.id_column]
    if described.columns:
        chosen = _columns_named(described.columns, titles, line)
    elif (unit := head.unknown_unit()) and described.unit_mm is None and not any(title.unit for title in titles):
        raise NoRainError("Its unit, “{unit}”, is none of rain. If it is, give the millimetres in one unit.", unit=unit)
    else:
        chosen = _rain_columns(free, titles, body, step, line)
    for column in chosen:
        title = titles[column]
        is_unnamed = len(chosen) == 1 and (title.says_rain or title.says_value or not title.place)
        name = "" if is_unnamed else title.bare or str(column + 1)
        layout.rain.append(_rain_column(column, title, name, step, described, line))
    if not chosen and described.values is Values.TIPS and described.unit_mm:
        layout.rain.append(RainColumn(None, "", Values.TIPS, described.unit_mm))
    if not layout.rain:
        raise NoRainError(
            "None of its columns seems to hold rain. Name the one that does, or the millimetres of a tip."
        )
    layout.passed_over = [titles[n].text or str(n + 1) for n in free if n not in chosen and body.is_numeric(n)]
    layout.name = head.name
    layout.position = head.position
    layout.gap_value = head.gap_value


def titles_of(sheet: Sheet) -> list[str]:
    """Return each column's title, also of a table that cannot be read yet."""
    rows = sheet.head()
    first, _ = _first_reading(rows)
    head = Head(rows[:first], sum(map(bool, rows[first])), sheet.first_line)
    return [head.text(column) for column in range(len(sheet.columns))]
