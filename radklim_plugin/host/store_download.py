"""Filling a store straight from DWD's server."""

from __future__ import annotations

import os
import shutil
import time
from dataclasses import replace

from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.opendata import Order, Remote
from ..core.model.times import FOREVER, Period
from ..core.questions.opening import open_input
from ..core.reading.selection import Selection
from ..core.store.writer import BATCH_BYTES, StoreWriter
from .downloads import fetch_all, local_path, order_for

#: A month of hours.
_MOST_FILES = 31 * 24


def fill_store(writer: StoreWriter, base_url: str, selection: Selection, monitor: Monitor) -> None:
    """Store a selection, up to now if it has no end, with about a month of archives on disk at a time.

    What is stored is not fetched again.
    """
    period = (
        selection.period if selection.period.end < FOREVER else Period(selection.period.start, int(time.time()) // 60)
    )
    order = order_for(base_url, replace(selection, period=period), monitor)
    runs = writer.runs_among(order.runs, selection.best)
    if left_out := [*dict.fromkeys(remote.folder for remote in order.files if remote.run not in runs)]:
        text = tr("Left out: {names}. With the run “best”, a store holds RADKLIM and the RADOLAN after it.")
        monitor.warn(text.format(names=", ".join(left_out)))

    def span(remote: Remote) -> Period:
        """Return where the file's wanted steps end. A supplement may reach as far as its run."""
        last = (
            max((other.ends.end for other in order.files if other.ends and other.run == remote.run), default=FOREVER)
            if remote.ends is None
            else 0
        )
        ends = remote.ends or Period(period.start, last)
        return Period(max(ends.start, period.start), min(ends.end, period.end))

    def key(remote: Remote) -> str:
        return f"{remote.name} {remote.size} {'' if span(remote) == remote.ends else span(remote)}"

    wanted = [remote for remote in order.files if remote.run in runs and not writer.has(key(remote))]
    total, done = Order(wanted).size or 1, 0
    while wanted:
        batch = Order([wanted.pop(0)])
        while wanted and wanted[0].folder == batch.files[0].folder and len(batch.files) < _MOST_FILES:
            if batch.size + (wanted[0].size or 0) > BATCH_BYTES:
                break
            batch.files.append(wanted.pop(0))
        part = monitor.part(done / total, (done + batch.size) / total)
        done += batch.size
        fetch_all(batch, writer.spare_folder, part.part(0, 0.5), check=False)
        paths = [local_path(remote, writer.spare_folder) for remote in batch.files]
        if writer.extend(open_input(paths, Selection(period), monitor), part.part(0.5, 1), may_be_empty=True):
            writer.remember({key(remote): span(remote) for remote in batch.files})
        for path in paths:
            os.remove(path)
    shutil.rmtree(writer.spare_folder, ignore_errors=True)
