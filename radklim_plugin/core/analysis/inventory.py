"""Which file each step comes from."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..base.spill import temporary_database, temporary_space
from ..model.grids import Window
from ..model.timeline import Status, Timeline
from ..reading.one_pass import Reducer, Scope


class InventoryRow(NamedTuple):
    start: int
    end: int
    status: Status
    source: str


class Inventory(Reducer):
    def __init__(self, scope: Scope) -> None:
        in_parts = scope.window != scope.kind.grid.whole
        self.window = scope.window if in_parts else Window(0, 0, 1, 1)
        self._names = temporary_database(
            self, "CREATE TABLE names (slot, status, name, PRIMARY KEY (slot, status, name))"
        )

    def note(self, slots: range, status: Status, name: str) -> None:
        name = name.encode("utf-8", "replace").decode()
        with temporary_space():
            rows = ((slot, int(status), name) for slot in slots)
            self._names.executemany("INSERT OR IGNORE INTO names VALUES (?, ?, ?)", rows)

    def rows(self, timeline: Timeline) -> Iterator[InventoryRow]:
        """Yield a row for every expected step."""
        query = "SELECT coalesce(min(name), '') FROM names WHERE slot = ? AND status = ?"
        for slot, status in enumerate(timeline.status, timeline.first):
            name = self._names.execute(query, (slot, int(status))).fetchone()[0] if status else ""
            yield InventoryRow(timeline.axis.start(slot), timeline.axis.end(slot), Status(int(status)), name)

    def close(self) -> None:
        self._names.close()
