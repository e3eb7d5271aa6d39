"""The bookkeeping of one pass over the input: it lets each step through once and notes everything odd.

The pass is optimistic. It starts from `Assumptions`, and afterwards the ledger says whether they held.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from ..base.errors import NothingFoundError, RadklimError
from ..base.i18n import some, tr
from ..formats.filenames import Hint, misnamed
from ..model.frames import Damage, Frame, Header, Kind
from ..model.timeline import Axis, Paged, Status, Timeline, check_period, stretches
from ..model.times import FOREVER, UTC, Period
from .judge import Judge, Version
from .listing import Input
from .oddities import conflict_text, misnamed_text, overlap_text
from .rules import inside, lost_slots

_MOST_WARNINGS = 200


@dataclass(frozen=True)
class Assumptions:
    """What a pass takes for granted. The first assumes the best; a second knows what the first found."""

    axis: Axis | None = None
    #: Slot -> the names of the steps that disagree.
    conflicts: dict[int, tuple[str, ...]] = field(default_factory=dict)
    #: Archives whose checksum failed.
    tainted: frozenset[str] = frozenset()
    trust_names: bool = True
    #: The input has observations, so its forecasts are left out.
    observed: bool = False


class Ledger:
    """Not thread-safe: the pass holds a lock around each call."""

    def __init__(self, found: Input, assumptions: Assumptions) -> None:
        self.input, self.assumptions = found, assumptions
        self.kind: Kind | None = None
        self.axis = assumptions.axis or Axis(1, 0)
        self.status = Paged(np.uint8)
        #: 1 + the index of the source whose frame was let through.
        self.owner = Paged(np.int32)
        #: Slot -> each version of the step after the first.
        self.doubles: dict[int, list[Version]] = defaultdict(list)
        self.conflicts = dict(assumptions.conflicts)
        self.tainted = set(assumptions.tainted)
        self.damages: dict[tuple[str, str], Damage] = {}
        #: The ends of the first and last step in the period.
        self.lowest, self.highest = FOREVER, -FOREVER
        self._judge = Judge(found.selection, assumptions.observed)
        self._site_lists: Counter[tuple[str, ...]] = Counter()
        self._misnamed: list[str] = []

    def admit(self, header: Header, name: str, count: int, hint: Hint | None) -> range:
        """Return which of these steps belong to the question."""
        kind, judge = header.kind, self._judge
        if not (steps := judge.admit(header, name, count)):
            return steps
        if self.kind is None and judge.chains:
            check_period(self.input.selection.period, kind.minutes)
            self.kind, self.axis = kind, self.assumptions.axis or judge.chains.guess(header)
        if len(self._misnamed) < _MOST_WARNINGS and misnamed(header, name, hint):
            self._misnamed.append(name)
        end = header.end + steps.start * kind.minutes
        if self.axis.slot(end) is None:
            return range(0)
        self.lowest, self.highest = min(self.lowest, end), max(self.highest, end + (len(steps) - 1) * kind.minutes)
        return steps

    def claim(self, frame: Frame, slot: int, source: int) -> tuple[list[tuple[int, int]], list[int]]:
        """Return the stretches of this frame's steps that are new, and the steps that are doubles."""
        stop = slot + len(frame.words)
        if self.assumptions.tainted and inside(frame.name, self.assumptions.tainted):
            self.status.lift(slot, stop, Status.DAMAGED)
            return [], []
        if frame.empty:  # it must not keep out a supplement that comes later
            self.status.lift(slot, stop, Status.EMPTY)
            return [], []
        if stop == slot + 1 and not self.owner[slot] and slot not in self.assumptions.conflicts:  # nearly always
            self.owner.lift(slot, stop, source + 1)
            self._site_lists[frame.header.sites] += 1
            return [(0, 1)], []
        taken = self.owner.read(slot, stop) != 0
        free = ~taken
        if self.assumptions.conflicts:
            free &= [index not in self.assumptions.conflicts for index in range(slot, stop)]
        fresh = stretches(free)
        for low, high in fresh:
            self.owner.lift(slot + low, slot + high, source + 1)
            for index, count in enumerate(np.bincount(frame.site_index[low:high]).tolist()):
                if count:
                    self._site_lists[frame.site_lists[index]] += count
        return fresh, np.flatnonzero(taken).tolist()

    def note_damage(self, damage: Damage, last_given: str) -> None:
        if damage.taints and inside(last_given, [damage.name]):
            self.tainted.add(damage.name)
        if self.input.selection.concerns(damage):
            self.damages.setdefault((damage.name, f"{damage.error.template}{damage.end}"), damage)

    def damaged_slots(self) -> list[tuple[range, Damage]]:
        period, found = self.input.selection.period, []
        for damage in self.damages.values():
            if self.kind and (slots := lost_slots(damage, self.kind, self.axis)):
                low, high = self.axis.after(period.start), self.axis.after(period.end)
                found.append((range(max(slots.start, low), min(slots.stop, high)), damage))
        return found

    def better_assumptions(self) -> Assumptions | None:
        """Return what a second pass must know, or None if the steps that were let through are the right ones."""
        if self._judge.chains is None:
            raise self._nothing_found()
        if self._judge.chains.axis() != self.axis:
            return replace(self.assumptions, axis=self._judge.chains.axis(), conflicts={})
        if self.tainted != self.assumptions.tainted:
            return replace(self.assumptions, axis=self.axis, tainted=frozenset(self.tainted), conflicts={})
        for slots, damage in self.damaged_slots():
            if damage.conflict:
                self.conflicts.update({slot: (damage.name,) for slot in slots if slot not in self.conflicts})
        if any(self.owner[slot] for slot in self.conflicts):
            return replace(self.assumptions, axis=self.axis, conflicts=self.conflicts)
        return None

    def _nothing_found(self) -> RadklimError:
        selection = self.input.selection
        spans = [span for kind, span in self._judge.outside.items() if selection.admits(kind)]
        spans += [hint.ends for hint in self.input.passed if selection.may_admit(hint)]
        if self.damages:
            first = min(self.damages.values(), key=lambda damage: damage.name).error
            return NothingFoundError(first.template, **first.arguments).about(first.file)
        if spans:
            steps = [kind.minutes for kind in self._judge.outside if selection.admits(kind)]
            if steps:
                check_period(selection.period, min(steps))
            return NothingFoundError(
                "The input has no step in the period. It covers {span}.",
                span=UTC.span(min(span.start for span in spans), max(span.end for span in spans)),
            )
        others = {kind.title for kind in self._judge.outside} | {
            f"{h.product} {h.run or ''}".strip() for h in self.input.passed
        }
        if others:
            return NothingFoundError(
                "The input has only {names}. Change or clear Product and Run, which are among the advanced parameters.",
                names=some(sorted(others)),
            )
        return NothingFoundError("The input holds no radar composites.")

    def timeline(self) -> Timeline:
        if self.kind is None:
            raise self._nothing_found()
        period, axis = self.input.selection.period, self.axis
        first, stop = axis.after(self.lowest - 1), axis.after(self.highest)
        for slots, _ in self.damaged_slots():
            if slots:
                self.status.lift(slots.start, slots.stop, Status.DAMAGED)
                first, stop = min(first, slots.start), max(stop, slots.stop)
        for slot in self.conflicts:
            self.status.lift(slot, slot + 1, Status.CONFLICT)
        first = axis.after(period.start) if period.start > -FOREVER else first
        stop = axis.after(period.end) if period.end < FOREVER else stop
        check_period(Period(axis.start(first), axis.end(stop - 1)), axis.step)
        radars: Counter[str] = Counter()
        for codes, count in self._site_lists.items():
            radars.update(dict.fromkeys(codes, count))
        suspects = frozenset(chain((name for name, _ in self.damages), *self.conflicts.values()))
        status = self.status.read(first, stop)
        return Timeline(self.kind, axis, first, status, radars, self._warnings(), bool(self.damages), suspects)

    def _warnings(self) -> list[str]:
        texts = sorted({str(damage.error) for damage in self.damages.values() if not damage.conflict})
        texts += [
            tr("{name}: none of its steps is used, because any of them may be wrong.", name=name)
            for name in sorted(self.tainted)
        ]
        texts += [conflict_text(self.axis.end(slot), names) for slot, names in sorted(self.conflicts.items())]
        if len(texts) > _MOST_WARNINGS:
            texts[_MOST_WARNINGS:] = [tr("Further problems: {count}.", count=len(texts) - _MOST_WARNINGS)]
        texts += self._judge.remarks()
        if self._misnamed:
            texts.append(misnamed_text(self._misnamed))
        stores = self.input.stores
        if len(stores) > 1 or (stores and not all(source.stored for source in self.input.sources)):
            texts.append(
                tr(
                    "Only the area that all of the input has is used, which these limit: {names}.",
                    names=some(stores),
                )
            )
        if self._judge.chains and (count := self._judge.chains.left_out):
            texts.append(f"{overlap_text(self.axis)} {tr('Steps left out: {count}.', count=count)}")
        if self.axis.early_until > -FOREVER:
            texts.append(
                tr(
                    "The steps end at minute 45 until {time} and at minute 50 after it. No step covers the five "
                    "minutes between.",
                    time=UTC.show(self.axis.end(self.axis.early_until - 1)),
                )
            )
        return texts
