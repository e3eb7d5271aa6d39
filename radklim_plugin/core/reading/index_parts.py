"""What the index knows of each source, and the timeline that follows from it so far."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..formats.readers import Address
from ..model.frames import Damage, Header, Kind
from ..model.timeline import Axis, Status
from ..model.times import FOREVER, Period
from .rules import inside, lost_slots

UNREAD = 255


@dataclass
class Entry:
    header: Header
    name: str
    count: int
    address: Address | None
    #: The words, compressed, where the place cannot be reached quickly.
    packed: bytes = b""

    @property
    def is_quick(self) -> bool:
        """Whether its words can be had without a long way through an archive."""
        return bool(self.packed or not self.address or self.address.quick)

    def has_step(self, end: int, minutes: int) -> bool:
        """Tell whether one of its steps, each of so many minutes, ends at this time."""
        index, rest = divmod(end - self.header.end, minutes)
        return rest == 0 and 0 <= index < self.count


@dataclass
class IndexedSource:
    """One source. Its entries may be dropped to save memory; the rest stays."""

    #: Where its steps end: by its name at first, by its headers once it is read.
    ends: Period | None
    read: bool = False
    #: End, count and status of its runs of steps.
    steps: list[tuple[int, int, Status]] = field(default_factory=list)
    damages: list[Damage] = field(default_factory=list)
    entries: list[Entry] | None = None
    reading: bool = False
    waiting: int = 0

    def complete(self, entries: list[Entry], damages: list[Damage]) -> None:
        tainted = [damage.name for damage in damages if damage.taints]
        self.entries = [entry for entry in entries if not inside(entry.name, tainted)]
        self.read, self.steps, self.damages = True, [], damages
        spans = [Period(damage.end - 1, damage.end) for damage in damages if damage.end is not None]
        spans += filter(None, (self.ends if damage.count > 1 else damage.ends for damage in damages))
        for entry in sorted(entries, key=lambda entry: entry.header.end):
            status = Status.DAMAGED if inside(entry.name, tainted) else Status.OK
            step = entry.header.kind.minutes
            end, count, before = self.steps[-1] if self.steps else (0, 0, Status.ABSENT)
            if before is status and end + count * step == entry.header.end:
                self.steps[-1] = end, count + entry.count, status
            else:
                self.steps.append((entry.header.end, entry.count, status))
            spans.append(Period(entry.header.end - 1, entry.header.end + (entry.count - 1) * step))
        self.ends = Period(
            min((span.start for span in spans), default=FOREVER), max((span.end for span in spans), default=-FOREVER)
        )

    def marks(self, kind: Kind, axis: Axis) -> Iterator[tuple[range, Status]]:
        for end, count, status in self.steps:
            if (slot := axis.slot(end)) is not None:
                yield range(slot, slot + count), status
        for damage in self.damages:
            yield lost_slots(damage, kind, axis), Status.CONFLICT if damage.conflict else Status.DAMAGED

    def reach(self, kind: Kind, axis: Axis) -> list[range]:
        """Return the slots that it has, or by its name may have."""
        if self.read:
            return [slots for slots, _ in self.marks(kind, axis) if slots]
        return [range(axis.after(self.ends.start), axis.after(self.ends.end))] if self.ends else []


def statuses(parts: Sequence[IndexedSource], kind: Kind, axis: Axis, slots: range) -> np.ndarray:
    """Return a `Status` or UNREAD for each slot. Empty steps and conflicts show only when a step is loaded."""
    status = np.zeros(len(slots), np.uint8)

    def view(some: range) -> np.ndarray:
        return status[max(some.start - slots.start, 0) : max(some.stop - slots.start, 0)]

    for part in parts:
        for marked, mark in part.marks(kind, axis):
            np.maximum(view(marked), int(mark), out=view(marked))
    for part in parts:
        for unread in map(view, () if part.read else part.reach(kind, axis)):
            unread[unread == Status.ABSENT] = UNREAD
    return status
