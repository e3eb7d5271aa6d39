"""Filling a store straight from DWD's server."""

from __future__ import annotations

import os
import shutil

from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.opendata import Order, Remote
from ..core.model.times import Period
from ..core.questions.inputs import open_input
from ..core.reading.listing import Selection
from ..core.store.writer import BATCH_BYTES, StoreWriter
from .downloads import fetch_all, local_path


def fill_store(writer: StoreWriter, order: Order, period: Period, monitor: Monitor) -> None:
    """Store an order, with about a month of archives on disk at a time. What is stored is not fetched again."""
    kept = writer.folder_among(order.folders)
    if left_out := [folder for folder in order.folders if folder != kept]:
        monitor.warn(tr("A store holds one product and run. Left out: {names}.", names=", ".join(left_out)))

    def key(remote: Remote) -> str:
        whole = remote.ends and period.start <= remote.ends.start and remote.ends.end <= period.end
        return f"{remote.name} {remote.size} {'' if whole else period}"

    wanted = [remote for remote in order.files if remote.folder == kept and not writer.has(key(remote))]
    total, done = Order(wanted).size or 1, 0
    while wanted:
        batch = Order([wanted.pop(0)])
        while wanted and batch.size + (wanted[0].size or 0) <= BATCH_BYTES and len(batch.files) < 744:
            batch.files.append(wanted.pop(0))
        part = monitor.part(done / total, (done + batch.size) / total)
        done += batch.size
        fetch_all(batch, writer.spare_folder, part.part(0, 0.5), check=False)
        paths = [local_path(remote, writer.spare_folder) for remote in batch.files]
        if writer.extend(open_input(paths, Selection(period), monitor), part.part(0.5, 1), may_be_empty=True):
            writer.remember({key(remote): remote.ends or period for remote in batch.files})
        for path in paths:
            os.remove(path)
    shutil.rmtree(writer.spare_folder, ignore_errors=True)
