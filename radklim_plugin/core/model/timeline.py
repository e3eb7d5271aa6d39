"""The one model of the input in time: which steps are expected, and what became of each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, tr
from . import provenance
from .frames import Header, Kind
from .times import DAY, FOREVER, LONGEST_PERIOD_YEARS, UTC, Period, Zone

_EARLY_BY = 5


class Status(IntEnum):
    """In rising order of precedence."""

    ABSENT = 0
    DAMAGED = 1
    #: There, but without a value in any cell.
    EMPTY = 2
    OK = 3
    CONFLICT = 4

    @property
    def word(self) -> str:
        return "ok" if self is Status.EMPTY else self.name.lower()


@dataclass(frozen=True)
class Axis:
    """Numbers a chain of adjoining steps: slot n ends at n * step + phase."""

    step: int
    phase: int
    #: Slots before this one end five minutes earlier, as early operational RW does.
    early_until: int = -FOREVER

    def end(self, slot: Any) -> Any:
        end = slot * self.step + self.phase
        return end if self.early_until == -FOREVER else end - _EARLY_BY * (slot < self.early_until)

    def start(self, slot: Any) -> Any:
        return self.end(slot) - self.step

    def after(self, time: int) -> int:
        """Return the first slot that ends after this time."""
        early = (time + _EARLY_BY - self.phase) // self.step + 1
        return early if early < self.early_until else max((time - self.phase) // self.step + 1, self.early_until)

    def slot(self, end: int) -> int | None:
        """Return the slot of the step with this end, or None if that step belongs to another chain."""
        slot = self.after(end - 1)
        return slot if self.end(slot) == end else None

    def multiple(self, minutes: int) -> int:
        """Return how many steps make up a duration."""
        if minutes <= 0 or minutes % self.step:
            raise RadklimError(
                "{minutes} min is no multiple of the input's step of {step} min, and steps cannot be split.",
                minutes=minutes,
                step=self.step,
            )
        return minutes // self.step


class Paged:
    """An integer for every slot, zero at first, that takes memory only where it is used."""

    _PAGE = 2**14

    def __init__(self, dtype: type) -> None:
        self._dtype = dtype
        self._pages: dict[int, np.ndarray] = {}

    def _parts(self, first: int, stop: int) -> Iterator[tuple[int, slice, slice]]:
        for page in range(first // self._PAGE, (stop - 1) // self._PAGE + 1):
            base = page * self._PAGE
            low, high = max(first, base), min(stop, base + self._PAGE)
            yield page, slice(low - base, high - base), slice(low - first, high - first)

    def __getitem__(self, slot: int) -> int:
        page = self._pages.get(slot // self._PAGE)
        return 0 if page is None else int(page[slot % self._PAGE])

    def read(self, first: int, stop: int) -> np.ndarray:
        values: np.ndarray = np.zeros(max(stop - first, 0), self._dtype)
        for page, inner, outer in self._parts(first, stop):
            if page in self._pages:
                values[outer] = self._pages[page][inner]
        return values

    def lift(self, first: int, stop: int, value: int) -> None:
        """Raise these slots to at least this value."""
        if stop == first + 1 and first // self._PAGE in self._pages:
            self._pages[first // self._PAGE][first % self._PAGE] = max(self[first], int(value))
            return
        for page, inner, _ in self._parts(first, stop):
            if page not in self._pages:
                self._pages[page] = np.zeros(self._PAGE, self._dtype)
            part = self._pages[page][inner]
            np.maximum(part, int(value), out=part)


def stretches(mask: np.ndarray) -> list[tuple[int, int]]:
    """Return the start and stop of each stretch of true values."""
    if len(mask) == 1:
        return [(0, 1)] if mask[0] else []
    edges = np.flatnonzero(np.diff(mask.astype(np.int8), prepend=0, append=0)).tolist()
    return list(zip(edges[::2], edges[1::2]))


def check_period(period: Period, step: int) -> None:
    if period.end - period.start < step:
        raise RadklimError("The period is shorter than the input's step of {step}.", step=duration(step))
    if period.closed and period.end - period.start > LONGEST_PERIOD_YEARS * 366 * DAY:
        raise RadklimError("The period is longer than {limit} years, the limit.", limit=LONGEST_PERIOD_YEARS)


@dataclass
class Timeline:
    """The steps expected in a period, from slot `first` on."""

    kind: Kind
    axis: Axis
    first: int
    status: np.ndarray
    #: For each radar, the steps to which it contributed.
    radars: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    #: Some of the input could not be read, whether or not its time is known.
    damaged: bool = False
    #: The names of the files that are damaged or in conflict.
    suspects: frozenset[str] = frozenset()

    @property
    def count(self) -> int:
        return len(self.status)

    @property
    def stop(self) -> int:
        return self.first + self.count

    @property
    def start(self) -> int:
        return int(self.axis.start(self.first))

    @property
    def end(self) -> int:
        return int(self.axis.end(self.stop - 1))

    @property
    def absent(self) -> int:
        """Steps that are not there, damaged or in conflict."""
        return self.count - self.counted(Status.OK) - self.counted(Status.EMPTY)

    def counted(self, status: Status) -> int:
        return int(np.count_nonzero(self.status == status))

    def summary(self, zone: Zone = UTC) -> str:
        text = tr(
            "{product}, {span}. Steps: {count}, of which absent: {absent}.",
            product=self.kind.title,
            span=zone.span(self.start, self.end),
            count=self.count,
            absent=self.absent,
        )
        if empty := self.counted(Status.EMPTY):
            text += " " + tr("Steps without any value: {count}.", count=empty)
        return f"{text} {provenance.regridding(self.kind, zone)}".strip()


def timeline_of(header: Header) -> Timeline:
    """Return the timeline of one composite."""
    axis = Axis(header.kind.minutes, header.end % header.kind.minutes)
    return Timeline(header.kind, axis, axis.after(header.start), np.array([Status.OK], np.uint8))
