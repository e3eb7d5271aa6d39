"""What a writer does first: finding damage, and clearing up after one that was interrupted."""

from __future__ import annotations

import glob
import os
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.files import rename
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..model.timeline import Status
from ..model.times import FOREVER, UTC, Period
from .chunks import ChunkReader, lost_cells
from .commit import OLD_NOTES
from .manifest import beside, is_store, surviving, write_manifest
from .schema import VERSION, Schema


def _damaged_files(folder: str, schema: Schema, page: int) -> list[str]:
    chunks = ChunkReader(folder, schema)
    if schema.version > 1:
        number = page * schema.page // schema.steps_in_a_time_chunk
        keys = [f"{name}/{page}.{key}" for key, _ in schema.tiles(schema.window) for name in ("precipitation", "flags")]
        keys += [f"time/{number}", f"time_bounds/{number}.0", f"radars/{page}", f"status/{page}"]
        return [name for name in keys if chunks.sound_bytes(name) is None]
    status = chunks.status(page)
    chunks.radars(page)  # notes the file if it is damaged
    lost = lost_cells(schema, *chunks.cubes(page, slice(0, schema.page), schema.window)).any(axis=(1, 2))
    if not chunks.damaged and (lost & (status == Status.OK)).any():
        return [f"precipitation/{page}"]
    return chunks.damaged


def inspected(folder: str, schema: Schema, monitor: Monitor) -> Schema:
    """Return the schema without the notes on input whose steps are damaged, so that storing it again repairs them."""
    stored = dict(schema.stored)
    if schema.version == 1:
        with suppress(FileNotFoundError):
            stored = {key: [-FOREVER, FOREVER] for key in Path(folder, OLD_NOTES).read_text("ascii", "replace").split()}
    for page in filter(schema.holds, schema.pages):
        monitor.check()
        names = _damaged_files(folder, schema, page)
        span = schema.span(page)
        status = ChunkReader(folder, schema).status(page)
        if names or (schema.version == 1 and np.any(status == Status.CONFLICT)):
            stored = {key: ends for key, ends in stored.items() if not span.meets(Period(*ends))}
        if names:
            text = tr("The store has missing, old or damaged files: {names}. Input for {span} repairs them.")
            monitor.warn(text.format(names=some(names, 3), span=UTC.span(span.start + 1 - schema.axis.step, span.end)))
    schema = replace(schema, stored=stored, from_spare=False)
    if schema.version > 1:  # version 3 only allows more than version 2, so no chunk changes
        schema.version = VERSION
        write_manifest(folder, schema)
    return schema


def tidy(folder: str) -> None:
    """Finish or undo what an interrupted writer left."""
    if (survivor := surviving(folder)) != folder:
        rename(survivor, folder)
    for role in ("new", "old"):
        shutil.rmtree(beside(folder, role), ignore_errors=True)
    if is_store(folder):
        for pattern in (".part-*", "*/.part-*"):
            for leftover in glob.glob(os.path.join(glob.escape(folder), pattern)):
                os.remove(leftover)
