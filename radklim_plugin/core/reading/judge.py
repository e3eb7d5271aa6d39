"""The one judge of overlapping and doubled steps. The pass, the index, single composites and the store all ask it."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import tr
from ..formats.header import is_known_rain
from ..model import cells
from ..model.frames import Edition, Frame, Header, Kind
from ..model.grids import Window
from ..model.timeline import Axis
from ..model.times import DAY, FOREVER, Period
from .oddities import mixed
from .selection import Selection

_EARLY_RW_MINUTE = 45
_NO_VALUE = np.iinfo(np.int32).min


class Chains:
    """Overlapping steps form several chains, of which only one may be added up."""

    def __init__(self, kind: Kind) -> None:
        self._kind = kind
        self._may_overlap = kind.product in ("RW", "SF") and not kind.radklim
        self._preferred = {60: 50, DAY: 5 * 60 + 50}.get(kind.minutes, 0)
        #: Phase -> first end, last end and count.
        self._seen: dict[int, tuple[int, int, int]] = {}

    def guess(self, header: Header) -> Axis:
        """Return the chain that is most likely to be chosen, judging by one header."""
        phase = header.end % self._kind.minutes
        overlapping = self._may_overlap and phase != _EARLY_RW_MINUTE
        return Axis(self._kind.minutes, self._preferred if overlapping else phase)

    def see(self, end: int, count: int = 1) -> None:
        """Take note of so many adjoining steps, the first with this end."""
        step = self._kind.minutes
        first, last, total = self._seen.get(end % step, (end, end, 0))
        self._seen[end % step] = min(first, end), max(last, end + (count - 1) * step), total + count

    @property
    def settled(self) -> bool:
        """Whether no further step can change the choice, or the product's steps never overlap."""
        return self._preferred in self._seen or not self._may_overlap or set(self._seen) == {_EARLY_RW_MINUTE}

    @property
    def left_out(self) -> int:
        """The number of steps seen that are not on the chosen chain."""
        axis = self.axis()
        return sum(count for first, _, count in self._seen.values() if axis.slot(first) is None)

    def axis(self) -> Axis:
        """Return the chain to use: DWD's usual one if it was seen, else the one with the most steps."""
        seen, step = self._seen, self._kind.minutes
        if step == 60 and _EARLY_RW_MINUTE in seen and 50 in seen and seen[_EARLY_RW_MINUTE][1] + 60 < seen[50][0]:
            return Axis(step, 50, seen[_EARLY_RW_MINUTE][1] // 60 + 1)
        if self._preferred in seen:
            return Axis(step, self._preferred)
        return Axis(step, max(seen, key=lambda phase: (seen[phase][2], -phase)))


def joint_axis(kind: Kind, pieces: Sequence[tuple[Axis, int, int]]) -> Axis | None:
    """Return the chain that holds all pieces, or None if they overlap. A piece is an axis, a first and a last slot."""
    ends = [(axis, slot) for axis, first, last in pieces for slot in (first, last)]
    ends += [(axis, axis.early_until - 1) for axis, _, _ in pieces if axis.early_until > 0]
    if len({axis for axis, _ in ends}) == 1:
        return pieces[0][0]
    chains = Chains(kind)
    for axis, slot in ends:
        chains.see(axis.end(slot))
    return chains.axis() if all(chains.axis().end(slot) == axis.end(slot) for axis, slot in ends) else None


class ObservationFound(Exception):
    """The steps admitted so far were forecasts, and an observation of the same product has turned up."""


class Judge:
    """Is shown every header of an input, and decides which steps make up the series."""

    def __init__(self, selection: Selection, observed: bool = False, any_edition: bool = False) -> None:
        """With `observed`, forecasts are left out from the start. With `any_edition`, the first stands for all."""
        self._selection = selection
        self._observed = observed
        self._any_edition = any_edition
        self._forecasts = False
        #: Each kind of step in the selection, with the name of its first file. More than one is a mix.
        self.kinds: dict[Kind, str] = {}
        #: For each kind, the span of its steps outside the selection.
        self.outside: dict[Kind, Period] = {}
        self.chains: Chains | None = None

    @property
    def kind(self) -> Kind | None:
        return next(iter(self.kinds), None)

    def admit(self, header: Header, name: str, count: int) -> range:
        """Return which of `count` adjoining steps, the first with this header, are selected. A mix raises."""
        kind = header.kind
        if not (steps := self._selection.steps(header, count)):
            span = self.outside.get(kind, Period(FOREVER, -FOREVER))
            last = header.start + count * kind.minutes
            self.outside[kind] = Period(min(span.start, header.start), max(span.end, last))
            return steps
        if self._any_edition:
            kind = self._selection.joint(kind)
            kind = self.kind if self.kind and self.kind.series == kind.series else kind
        if kind.forecast and (self._observed or replace(kind, forecast=False) == self.kind):
            self._forecasts = True
            return range(0)
        if not kind.forecast and self.kind and replace(kind, forecast=True) == self.kind:
            raise ObservationFound
        self.kinds.setdefault(kind, name)
        if kind != self.kind:
            raise mixed(self.kinds)
        self.chains = self.chains or Chains(kind)
        self.chains.see(header.end + steps.start * kind.minutes, len(steps))
        return steps

    def remarks(self) -> list[str]:
        """Return what users must know about the steps that were admitted or left out."""
        texts = []
        if self._forecasts:
            texts.append(tr("The input also holds forecasts. They are left out, and only the observation is used."))
        if self.kind and self.kind.forecast:
            texts.append(f"{self.kind.title}: {tr('This is a forecast and no observation.')}")
        if self.kind and not self.kind.reflectivity and not is_known_rain(self.kind.product):
            texts.append(
                tr(
                    "The product {product} is unknown. Its values are taken for millimetres of rain.",
                    product=self.kind.product,
                )
            )
        return texts


def _comparable(words: np.ndarray, clutter_missing: bool) -> np.ndarray:
    counts, valid = cells.split(words, clutter_missing)
    return np.where(valid, counts.astype(np.int32), np.int32(_NO_VALUE))


def differing(counts: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return for each step of two blocks of counts, with one mark for gaps, whether they differ."""
    return (counts != others).any(axis=(1, 2))


class Version(NamedTuple):
    """One file's account of a step, small enough to keep. Equal values and gaps give equal digests in any format."""

    name: str
    digest: bytes
    container: int

    @classmethod
    def of(cls, frame: Frame, step: int, window: Window, clutter_missing: bool) -> Version:
        values = _comparable(window.cut(frame.words[step], frame.window), clutter_missing)
        return cls(frame.name, hashlib.sha256(values.tobytes()).digest()[:12], frame.header.container)


def conflict_among(versions: Sequence[Version]) -> list[str]:
    """Return the names of all versions of a step if any two differ, else nothing."""
    return [version.name for version in versions] if len({version.digest for version in versions}) > 1 else []


def choose(doubles: Sequence[Frame], clutter_missing: bool = False) -> tuple[Frame, list[str]]:
    """Return the frame that counts among those of one step, and the names in conflict.

    Data beats no data, and of two editions the one of lower rank counts.
    """
    first = min((frame.header.edition for frame in doubles if not frame.empty), key=Edition.rank, default=None)
    with_data = [frame for frame in doubles if not frame.empty and frame.header.edition == first]
    if len(with_data) < 2:
        return (with_data or doubles)[0], []
    shared = with_data[0].window
    for frame in with_data:
        shared = shared.overlap(frame.window)
    return with_data[0], conflict_among([Version.of(frame, 0, shared, clutter_missing) for frame in with_data])
