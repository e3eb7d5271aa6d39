"""From one gauge's numbers and times to a depth for each step. Numbers that contradict their meaning are refused."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import duration, number, tr
from ..model.timeline import check_period
from ..model.times import Period
from . import totals
from .description import Description, DoubtError, RainColumn, Values, doubt_at
from .numbers import marks_a_gap
from .steps import Spans, in_steps, spans_of

TIP_STEP = 5


class Depths(NamedTuple):
    step: int
    ends: np.ndarray
    mm: np.ndarray


@dataclass
class Rows:
    """One gauge's rows, in the order of their times."""

    lines: np.ndarray
    #: Since 1970: in UTC, and on the logger's own clock.
    seconds: np.ndarray
    walls: np.ndarray
    #: NaN for a gap.
    numbers: np.ndarray
    #: In minutes, where each row states its start and its end.
    lengths: np.ndarray | None = None

    def taken(self, rows: np.ndarray) -> Rows:
        lengths = None if self.lengths is None else self.lengths[rows]
        return Rows(self.lines[rows], self.seconds[rows], self.walls[rows], self.numbers[rows], lengths)


def most_rain(minutes: np.ndarray | int) -> np.ndarray:
    """Return a depth that no gauge has measured in so many minutes. The world's records grow with this power."""
    return 100 * (np.asarray(minutes) / 5) ** 0.475


def _like_a_total(lines: np.ndarray, mm: np.ndarray) -> DoubtError:
    text = tr("The values look like a running total. Say whether they are that, or the depth of each step.")
    return doubt_at(lines[np.argmax(mm > 0)], text)


class DepthReader:
    def __init__(
        self, column: RainColumn, stamps_end: bool, described: Description, say: Callable[[str], object]
    ) -> None:
        self._column = column
        self._stamps_end = stamps_end
        self._described = described
        self._say = say

    def read(self, rows: Rows) -> Depths:
        rows = replace(rows, numbers=self._without_gap_marks(rows))
        if self._column.values is Values.TIPS:
            return self._tips(rows.taken(~np.isnan(rows.numbers)), rows)
        if self._column.values is Values.TOTAL:
            spans, mm = self._from_total(self._once(rows))
        else:
            spans, mm = self._from_steps(self._once(rows))
        return self._in_steps(spans, mm, int(rows.lines[0]))

    def _without_gap_marks(self, rows: Rows) -> np.ndarray:
        numbers = rows.numbers
        odd = np.unique(numbers[(numbers < 0) | (numbers > 800)]).tolist()
        marked = np.isin(numbers, [value for value in odd if marks_a_gap(value)])
        if self._column.values in (Values.TOTAL, Values.TIPS) and marked.any():  # a total may pass such a value
            others = np.flatnonzero(~marked & ~np.isnan(numbers))
            around = np.interp(np.arange(len(numbers)), others, numbers[others]) if len(others) else 0 * numbers
            marked &= (numbers < 0) | (np.abs(numbers - around) > 50)
        if marked.any():
            text = tr("Values such as {value} are taken for gaps: {count}, the first in line {line}.")
            self._say(text.format(value=number(numbers[marked][0]), count=marked.sum(), line=rows.lines[marked][0]))
        return np.where(marked, np.nan, numbers)

    def _once(self, rows: Rows) -> Rows:
        """Return one row for each time. A value beats a gap, and a stretch that was pasted in twice counts once."""
        if np.diff(rows.seconds).all():
            return rows
        rows = rows.taken(np.lexsort((np.isnan(rows.numbers), rows.seconds)))
        repeats = np.append(False, np.diff(rows.seconds) == 0)
        differs = np.append(False, np.abs(np.diff(rows.numbers)) > 0)
        # The same depth in the very next line is what a bucket writes when it tips twice in a minute.
        adjoins = np.append(False, np.abs(np.diff(rows.lines)) == 1) & (rows.numbers > 0)
        is_total = self._column.values is Values.TOTAL
        is_odd = differs if is_total else differs | adjoins
        odd = np.flatnonzero(repeats & is_odd)
        if len(odd) and not self._described.vouches:
            text = tr(
                "Line {other} has the same time. Is each row a tip, are there several gauges, or is the zone wrong?"
            )
            raise doubt_at(rows.lines[odd[0]], text.format(other=rows.lines[odd[0] - 1]))
        text = tr("Rows that repeat a time count once, or as a gap if they differ: {count}, the first in line {line}.")
        self._say(text.format(count=repeats.sum(), line=rows.lines[repeats][0]))
        leaders = np.flatnonzero(~repeats)
        once = rows.taken(leaders)
        if is_total:
            once.numbers = np.fmax.reduceat(rows.numbers, leaders)
        else:
            once.numbers[np.logical_or.reduceat(repeats & differs, leaders)] = np.nan
        return once

    def _possible(self, mm: np.ndarray, lengths: np.ndarray, lines: np.ndarray) -> np.ndarray:
        """Refuse depths that no rain reaches, or make them gaps if the user has vouched for the column."""
        if not (odd := (mm < 0) | (mm > most_rain(lengths))).any():
            return mm
        row = int(odd.argmax())
        what = tr("{mm} mm in {step} is no depth of rain.", mm=number(mm[row]), step=duration(int(lengths[row])))
        if not self._described.vouches:
            raise doubt_at(lines[row], f"{what} {tr('It may mark a gap, or be a total or in another unit.')}")
        text = tr("{reason} Such values are taken for gaps: {count}, the first in line {line}.")
        self._say(text.format(reason=what, count=odd.sum(), line=lines[row]))
        return np.where(odd, np.nan, mm)

    def _from_steps(self, rows: Rows) -> tuple[Spans, np.ndarray]:
        mm = rows.numbers * self._column.unit_mm
        known = ~np.isnan(rows.numbers)
        is_doubtful = self._column.values is Values.DEPTH and rows.lengths is None and not self._described.vouches
        may_be_a_total = is_doubtful and not self._described.lists_only_rain
        if may_be_a_total and totals.looks_like_a_total(mm[known], rows.walls[known]):
            raise _like_a_total(rows.lines, mm)
        if rows.lengths is None:
            spans = spans_of(rows.seconds, rows.lines, self._stamps_end, self._described, self._say)
        else:
            spans = self._stated_spans(rows, rows.lengths)
        if self._column.values is Values.RATE:
            mm = mm * spans.lengths / 60
        mm = self._possible(mm, spans.lengths, rows.lines)
        all_minutes = int(spans.ends[-1] - spans.ends[0] + spans.lengths[0])
        if is_doubtful and np.nansum(mm) > 2 * most_rain(all_minutes):
            raise _like_a_total(rows.lines, mm)
        return spans, mm

    def _stated_spans(self, rows: Rows, lengths: np.ndarray) -> Spans:
        ends = np.floor(rows.seconds / 60 + 0.5).astype(np.int64)
        step = int(lengths[0])
        if len(wrong := np.flatnonzero((lengths <= 0) | (ends - lengths < np.append(-(2**40), ends[:-1])))):
            raise doubt_at(rows.lines[wrong[0]], tr("Its interval is empty, or overlaps the one before."))
        odd = np.flatnonzero((lengths != step) | ((ends - ends[0]) % step != 0))
        if len(odd) and not (self._described.vouches or self._described.step):
            text = tr("The step changes: here the rows are {one} apart, elsewhere {other}. Give the result's step.")
            raise doubt_at(rows.lines[odd[0]], text.format(one=duration(int(lengths[odd[0]])), other=duration(step)))
        return Spans(ends, lengths)

    def _from_total(self, rows: Rows) -> tuple[Spans, np.ndarray]:
        """A total's stamp is the moment of its reading, and so the end of a step."""
        spans = spans_of(rows.seconds, rows.lines, True, self._described, self._say)
        known = np.flatnonzero(~np.isnan(rows.numbers))
        if len(known) < 2:
            raise doubt_at(rows.lines[0], tr("One time alone does not tell how long a step is."))
        levels = rows.numbers[known] * self._column.unit_mm
        lines = rows.lines[known]
        if (row := totals.slides(levels)) is not None:
            raise doubt_at(lines[row], tr("The values fall step by step, which no running total does."))
        # On the logger's clock too, the stamps are taken as they lie on the step.
        walls = (rows.walls + 60 * spans.ends - rows.seconds)[known]
        mm = totals.depths_of(levels, walls)
        ends = spans.ends[known][1:]
        lengths = spans.lengths[known][1:]
        between = np.diff(spans.ends[known])
        mm = self._possible(mm, np.maximum(between, lengths), lines[1:])
        if (unknown := np.isnan(mm)).any():
            text = tr(
                "Steps in which the gauge was emptied or dropped out are gaps: {count}, the first in line {line}."
            )
            self._say(text.format(count=unknown.sum(), line=lines[1:][unknown][0]))
        if self._described.lists_only_rain:
            return Spans(ends, lengths), mm
        # Across missing rows, a total that has stood still proves them dry. Any rain cannot be given a time.
        is_gap = between > lengths
        if lost := float(np.nansum(mm[is_gap])):
            self._say(tr("{mm} mm fell while rows are missing, and are left out.", mm=number(lost, 1)))
        stood = is_gap & (np.diff(levels) == 0) & (np.diff(walls // 86_400) == 0)
        counts = np.where(stood, between // lengths, 1)
        back = np.repeat(np.cumsum(counts), counts) - np.arange(counts.sum()) - 1
        lengths = np.repeat(lengths, counts)
        mm = np.where(is_gap & ~stood, np.nan, mm)
        return Spans(np.repeat(ends, counts) - back * lengths, lengths), np.repeat(mm, counts)

    def _tip_depths(self, numbers: np.ndarray) -> np.ndarray:
        """Return the mm of each row, which holds a tip's depth, a number of tips, or either as a count that runs on."""
        change = np.diff(numbers)
        column = self._column
        if len(change) and np.count_nonzero(change > 0) > 0.7 * len(change):
            one = float(np.median(change[change > 0]))
            numbers = np.append(min(numbers[0], one), np.where(change < 0, np.minimum(numbers[1:], one), change))
        if column.has_unit or (numbers == numbers.round()).all():
            return numbers * column.unit_mm
        return np.round(numbers / numbers[numbers > 0].min()) * column.unit_mm

    def _tips(self, tips: Rows, rows: Rows) -> Depths:
        """From the first row to the last, a step without a tip is dry."""
        step = self._described.step or TIP_STEP
        check_period(Period(int(rows.seconds[0]) // 60 - step, int(rows.seconds[-1]) // 60), step)
        # A time without seconds stands for some moment within that minute.
        late = 0 if (rows.seconds % 60).any() else 1
        first, last = (-(-(int(seconds) + late) // (60 * step)) for seconds in rows.seconds[[0, -1]])
        slots = -(-(tips.seconds + late) // (60 * step)) - first
        mm = np.bincount(slots, self._tip_depths(tips.numbers) if len(slots) else None, last - first + 1).round(6)
        ends = np.arange(first, last + 1) * step
        lines = rows.lines[np.minimum(np.searchsorted(rows.seconds, 60 * (ends - step)), len(rows.lines) - 1)]
        return Depths(step, ends, self._possible(mm.astype(float), np.full(len(mm), step), lines))

    def _in_steps(self, spans: Spans, mm: np.ndarray, line: int) -> Depths:
        wanted = self._described.step
        finest = int(spans.lengths.min())
        if wanted % finest:
            text = tr("Its steps of {step} cannot be split. Give a multiple of that as the result's step.")
            raise doubt_at(line, text.format(step=duration(finest)))
        if self._described.lists_only_rain and wanted > finest:  # what is not listed fills the step
            ends, numbers = np.unique(-(-spans.ends // wanted) * wanted, return_inverse=True)
            return Depths(wanted, ends, np.bincount(numbers, mm))
        step, ends, depths, lost = in_steps(spans, mm, wanted)
        if lost > 1e-6:
            text = tr("{mm} mm fell in steps of {step} that the rows do not fill. Those steps are gaps.")
            self._say(text.format(mm=number(lost, 1), step=duration(step)))
        return Depths(step, ends, depths)
