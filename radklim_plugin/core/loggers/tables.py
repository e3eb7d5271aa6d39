"""Reading a table of gauge readings by its layout."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.i18n import duration, number, some, tr
from ..base.progress import Monitor
from ..model.gauges import Gauge, GaugePosition
from ..model.times import DAY, FOREVER, UTC, Period, Zone
from . import proposal
from .cells import Column, Sheet
from .depths import DepthReader, Rows
from .description import Description, DoubtError, Layout, RainColumn, Values, doubt_at
from .numbers import is_gap, is_number, number_in
from .row_times import DAY_SECONDS, NO_ZONE, Walls, in_utc, time_texts, walls_of, with_zones
from .steps import usual_distance


class TableRead(NamedTuple):
    layout: Layout
    gauges: list[Gauge]


def _meaning_text(column: RainColumn) -> str:
    meanings = {
        Values.DEPTH: tr("depths"),
        Values.RATE: tr("rates for an hour"),
        Values.TOTAL: tr("a running total"),
        Values.TIPS: tr("tips"),
    }
    return f"{meanings[column.values]}, 1 = {number(column.unit_mm)} mm"


class _Table:
    def __init__(self, path: str, sheet: Sheet, described: Description, legal: Zone, monitor: Monitor) -> None:
        self._path = path
        self._described = described
        self._monitor = monitor
        self.layout, head, body = proposal.find_times(sheet, described, legal)
        layout = self.layout
        self._columns = [Column(column.texts, column.codes[layout.first :]) for column in sheet.columns]
        self._first_line = sheet.first_line + layout.first
        texts = time_texts(self._columns, layout.time)
        self._walls = self._walls_of(texts)
        self._starts = self._walls_of(time_texts(self._columns, layout.start)) if layout.start else None
        self._valid = self._walls.valid & self._starts.valid if self._starts else self._walls.valid
        step = usual_distance(self._walls.seconds[self._valid][:100_000])
        proposal.find_rain(layout, head, body, step, described, max(self._first_line - 1, 1))
        self._check_other_rows(texts)
        if layout.zone is None and (self._walls.offsets[self._valid] == NO_ZONE).any():
            raise DoubtError(
                "The table does not say in which time zone it is. Choose the gauge's time zone (GAUGE_TIMEZONE): "
                "loggers mostly keep MEZ all year, and spreadsheets Europe/Berlin."
            ).mended_by("GAUGE_TIMEZONE")

    def _walls_of(self, texts: Column) -> Walls:
        walls = walls_of(texts, self._described.date_order, self._first_line, self._monitor)
        return walls if self.layout.zone_column is None else with_zones(walls, self._columns[self.layout.zone_column])

    def _warn(self, text: str) -> None:
        self._monitor.warn(f"{self._path}: {text}")

    def _check_other_rows(self, texts: Column) -> None:
        """Pass over rows such as repeated titles and a closing sum, and refuse readings whose time is broken."""
        others = np.flatnonzero(~self._valid)
        if len(others):
            has_text = np.any([column.each(bool, bool)[others] for column in self._columns], axis=0)
            others = others[has_text]
        last = int(np.flatnonzero(self._valid)[-1]) if self._valid.any() else len(self._valid)
        for row in others.tolist():
            cells = [column.text(row) for column in self._columns]
            text = texts.text(row)
            lacks_its_time = not text and row < last and is_number(cells[self.layout.rain[0].number or 0])
            is_reading = text[:1].isdigit() or lacks_its_time
            if is_reading and not (self._described.vouches and self._valid.any()):
                reason = tr("“{text}” is an impossible date or time.", text=text or " ".join(cells)[:60])
                raise doubt_at(self._first_line + row, reason)
        if not self._valid.any():
            raise proposal.no_readings()
        if len(others):
            lines = [str(self._first_line + row) for row in others.tolist()]
            self._warn(tr("Lines without a time are passed over: {lines}.", lines=some(lines)))

    def _numbers(self, column: RainColumn) -> np.ndarray:
        if column.number is None:
            return np.ones(len(self._valid))
        cells = self._columns[column.number]
        numbers = cells.each(number_in, float)
        if len(odd := np.flatnonzero(self._valid & np.isnan(numbers) & ~cells.each(is_gap, bool))):
            line = self._first_line + odd[0]
            reason = tr("“{text}” is no depth in mm.", text=cells.text(odd[0]))
            if not self._described.vouches:
                raise doubt_at(line, reason)
            text = tr("{reason} Such values are taken for gaps: {count}, the first in line {line}.")
            self._warn(text.format(reason=reason, count=len(odd), line=line))
        numbers[numbers == self.layout.gap_value] = np.nan
        return numbers

    def _groups(self) -> Iterator[tuple[str, np.ndarray]]:
        """Yield each id with its rows, in the order of the file."""
        rows = np.flatnonzero(self._valid)
        if self.layout.id_column is None:
            yield "", rows
            return
        ids = self._columns[self.layout.id_column]
        rows = rows[np.argsort(ids.codes[rows], kind="stable")]
        for own in np.split(rows, np.flatnonzero(np.diff(ids.codes[rows])) + 1):
            yield ids.text(own[0]).removeprefix("'"), own

    def _utc(self, walls: Walls, rows: np.ndarray, wet: np.ndarray, as_end: bool) -> tuple[np.ndarray, np.ndarray]:
        """Return these rows' seconds in UTC, and on their own clock. A bare date as an end is 24:00."""
        own = walls.seconds[rows]
        if walls.only_dates and as_end:
            own = own + DAY_SECONDS
        zone = self.layout.zone or UTC
        is_tips = self._described.values is Values.TIPS
        seconds = in_utc(own, walls.offsets[rows], self._first_line + rows, wet, zone, is_tips)
        step = usual_distance(own[:1000]) * 60
        if not is_tips and 3600 < step < math.inf and np.ptp(own - seconds) and not (np.diff(own) % step).any():
            # Steps of equal length cannot follow a change of the clocks.
            offset = int(np.median(own - seconds) // 3600 * 3600)
            self._warn(
                tr("Its steps cross a change of the clocks. All are taken as in UTC+{hours}.", hours=offset // 3600)
            )
            return own - offset, own
        return seconds, own

    def _rows(self, rows: np.ndarray, wet: np.ndarray) -> tuple[Rows, np.ndarray]:
        """Return the times of these rows in rising order, and the rows in that order."""
        seconds, own = self._utc(self._walls, rows, wet, self.layout.stamps_end)
        lengths = None
        if self._starts:
            lengths = np.round((seconds - self._utc(self._starts, rows, wet, False)[0]) / 60).astype(np.int64)
        order = np.arange(len(rows))[:: -1 if seconds[0] > seconds[-1] else 1]
        order = order[np.argsort(seconds[order], kind="stable")]
        return Rows(self._first_line + rows, seconds, own, np.zeros(len(rows)), lengths).taken(order), rows[order]

    def _stands(self, rows: np.ndarray, seconds: np.ndarray, angles: list[np.ndarray]) -> list[GaugePosition]:
        if not angles:
            return [GaugePosition(Period(), *self.layout.position)] if self.layout.position else []
        known = (np.abs(angles[0][rows]) <= 180) & (np.abs(angles[1][rows]) <= 90)
        longitudes = angles[0][rows][known]
        latitudes = angles[1][rows][known]
        ends = seconds[known] // 60
        firsts = np.flatnonzero((np.diff(longitudes, prepend=999) != 0) | (np.diff(latitudes, prepend=999) != 0))
        limits = [-FOREVER, *ends[firsts[1:] - 1].tolist(), FOREVER]
        return [
            GaugePosition(Period(start, end), float(longitudes[row]), float(latitudes[row]))
            for row, start, end in zip(firsts, limits, limits[1:])
        ]

    def _is_by_dwd(self, row: int) -> bool:
        """Tell whether this is a row of DWD's, in the file that `radklim:gauges` writes."""
        is_ours = self.layout.titles[-3:] == ["longitude", "latitude", "source"]
        return is_ours and "Deutscher Wetterdienst" in self._columns[-1].text(row)

    def _dry_days(self) -> Period:
        """Return the days from that of the table's first row to that of its last, on the table's clock."""
        walls = self._walls
        zone = self.layout.zone or UTC
        rows = np.flatnonzero(self._valid)
        first, last = (rows[pick(walls.seconds[rows])] for pick in (np.argmin, np.argmax))
        # 00:00 as an end is 24:00 of the day before.
        ends_day = self.layout.stamps_end and not walls.only_dates
        days = walls.seconds[first] // DAY_SECONDS, (walls.seconds[last] - ends_day) // DAY_SECONDS + 1
        start, end = (
            zone.first_at(int(day) * DAY) if walls.offsets[row] == NO_ZONE else int(day) * DAY - int(walls.offsets[row])
            for day, row in zip(days, (first, last))
        )
        return Period(start, end)

    def _gauge_name(self, group: str, column: RainColumn) -> str:
        """Return the rows' id, the column's name, or both if each id has several columns; else the table's name."""
        if group and column.name and len(self.layout.rain) > 1:
            return f"{group} {column.name}"
        return group or column.name or self.layout.name

    def gauges(self) -> list[Gauge]:
        layout = self.layout
        gauges = []
        numbers = [self._numbers(column) for column in layout.rain]
        wet = np.any([own > 0 for own in numbers], axis=0)
        angles = [self._columns[index].each(number_in, float) for index in layout.position_columns or ()]
        dry = (self._dry_days(),) if self._described.lists_only_rain else ()
        for group, rows in self._groups():
            timed, ordered = self._rows(rows, wet[rows])
            stands = self._stands(ordered, timed.seconds, angles)
            by_dwd = self._is_by_dwd(rows[0])
            for column, own in zip(layout.rain, numbers):
                self._monitor.check()
                name = self._gauge_name(group, column)
                say = partial(self._say_about, name)
                timed.numbers = own[ordered]
                depths = DepthReader(column, layout.stamps_end, self._described, say).read(timed)
                gauges.append(Gauge(name, self._path, *depths, by_dwd=by_dwd, stands=stands, dry=dry))
        self._report(gauges)
        return gauges

    def _say_about(self, name: str, text: str) -> None:
        self._warn(f"{name}: {text}" if name else text)

    def _report(self, gauges: list[Gauge]) -> None:
        layout = self.layout
        text = tr("{file}: {columns} read as {meaning}; steps of {step}; time zone: {zone}.")
        has_own_zones = (self._walls.offsets[self._valid] != NO_ZONE).all()
        numbers = [rain.number or 0 for rain in layout.rain]
        self._monitor.info(
            text.format(
                file=self._path,
                columns=some([tr("“{title}”", title=layout.titles[column] or column + 1) for column in numbers]),
                meaning=some(list(dict.fromkeys(map(_meaning_text, layout.rain)))),
                step=some([duration(step) for step in sorted({gauge.step for gauge in gauges})]),
                zone=layout.zone.name if layout.zone and not has_own_zones else tr("as each time states"),
            )
        )
        if layout.passed_over:
            self._warn(tr("These columns are not taken for rain: {names}.", names=some(layout.passed_over, 30)))


def read_table(path: str, sheet: Sheet, described: Description, legal: Zone, monitor: Monitor) -> TableRead:
    """Read a table's gauges.

    Args:
        path: The file, for messages.
        sheet: Its cells.
        described: What the user says about it.
        legal: Germany's legal time, for a table that states it.
        monitor: Is told how the table was read and what was passed over, and can cancel.

    Returns:
        The layout that was applied, and the gauges. One that the table does not name has an empty id.

    Raises:
        DoubtError: The table does not say enough, or its numbers contradict it.
    """
    table = _Table(path, sheet, described, legal, monitor)
    return TableRead(table.layout, table.gauges())
