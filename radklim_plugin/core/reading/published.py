"""How far DWD had published when a folder or a store was last downloaded into. Later hours are no gap."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..base.files import write_file
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model.times import FOREVER, UTC, Period
from .listing import Input

_NOTE = ".radklim-published"
#: An RW archive's name reaches ten minutes beyond its last step.
_SLACK = 10


def note_published(folder: str, end: int) -> None:
    write_file(str(Path(folder, _NOTE)), str(end).encode())


def published_text(end: int) -> str:
    return tr("DWD had published up to {time} when this was downloaded. The period ends there.", time=UTC.show(end))


def _noted(path: str) -> int | None:
    with suppress(OSError, ValueError):
        return max(
            int(note.read_text("ascii")) for pattern in (_NOTE, f"*/{_NOTE}") for note in Path(path).glob(pattern)
        )
    return None


def as_far_as_published(found: Input, paths: Sequence[str], monitor: Monitor) -> Input:
    """End the period with the last published step, unless the input has got later ones since."""
    period = found.selection.period
    notes = [note for note in map(_noted, paths) if note is not None] if period.end < FOREVER else []
    if not notes or not period.start < (end := max(notes)) < period.end:
        return found
    if any(source.hint and source.hint.ends.end > end + _SLACK for source in found.sources):
        return found
    monitor.warn(published_text(end))
    return replace(found, selection=replace(found.selection, period=Period(period.start, end)))
