"""A store as a source of frames, one source for each page."""

from __future__ import annotations

import os
from collections.abc import Generator
from dataclasses import replace

import numpy as np
from osgeo import gdal

from ..base.errors import RadklimError
from ..base.gdal_scope import gdal_errors
from ..formats.filenames import Hint
from ..model import cells
from ..model.frames import Damage, Frame, Header
from ..model.grids import Window
from ..model.timeline import Status
from ..model.times import Period
from ..reading.sources import Request, Source
from .schema import NO_FLAGS, StoreLayout, read_layout


class StoreArrays:
    """Steps count from the store's first."""

    def __init__(self, folder: str, layout: StoreLayout) -> None:
        self._folder, self._layout = folder, layout
        with gdal_errors(folder):
            self._root = gdal.OpenEx(os.path.abspath(folder), gdal.OF_MULTIDIM_RASTER, ["Zarr"]).GetRootGroup()

    def _read(self, name: str, start: list[int], count: list[int]) -> np.ndarray:
        with gdal_errors(self._folder):
            return self._root.OpenMDArray(name).ReadAsArray(start, count)

    def series(self, name: str, low: int, high: int) -> np.ndarray:
        return self._read(name, [low], [high - low])

    def cube(self, name: str, low: int, high: int, window: Window) -> np.ndarray:
        """South row first, unlike on disk."""
        whole = self._layout.window
        top = whole.row + whole.rows - window.row - window.rows
        return self._read(name, [low, top, window.column - whole.column], [high - low, *window.shape])[:, ::-1]

    def lacking(self, counts: np.ndarray, flags: np.ndarray) -> np.ndarray:
        """The steps with cells that were never written. Zarr reads a chunk file that has gone as such cells."""
        return ((flags == NO_FLAGS) | ((counts == self._layout.fill) & (flags & cells.MISSING == 0))).any(axis=(1, 2))

    def words(self, counts: np.ndarray, flags: np.ndarray) -> np.ndarray:
        unset = counts == self._layout.fill
        flags[flags == NO_FLAGS] = cells.MISSING
        flags[unset] |= cells.MISSING
        counts[unset] = 0
        return cells.join(counts, flags, self._layout.kind.wide)


class _Page(Source):
    def __init__(self, folder: str, layout: StoreLayout, page: int) -> None:
        self._layout = layout
        self._low, self._high = page * layout.page, min((page + 1) * layout.page, layout.count)
        ends = Period(layout.axis.end(layout.first + self._low) - 1, layout.axis.end(layout.first + self._high - 1))
        self.name, self.window = folder, layout.window
        self.size = (self._high - self._low) * layout.window.size
        self.hint = Hint(layout.kind.product, layout.kind.run, ends)

    def _runs(self, status: np.ndarray) -> list[tuple[int, int]]:
        breaks = {0, len(status), *(np.flatnonzero(np.diff(status)) + 1).tolist()}
        if 0 < (early := self._layout.axis.early_until - self._layout.first - self._low) < len(status):
            breaks.add(early)
        return list(zip(sorted(breaks), sorted(breaks)[1:]))

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        layout, kind = self._layout, self._layout.kind
        request.tick(0)
        arrays = StoreArrays(self.name, layout)
        if read_layout(self.name).first != layout.first:
            raise RadklimError("The store was extended while it was read. Try again.").about(self.name)
        status = arrays.series("status", self._low, self._high)
        wanted: list[tuple[int, int, Header]] = []
        for low, high in self._runs(status):
            end = layout.axis.end(layout.first + self._low + low)
            if status[low] in (Status.DAMAGED, Status.CONFLICT):
                error = RadklimError("Steps were damaged or in conflict when they were stored.").about(self.name)
                yield Damage(self.name, error, kind.product, end, high - low, conflict=status[low] == Status.CONFLICT)
            elif status[low] and (steps := request.wanted(Header(kind, end, end), self.name, high - low)):
                end += steps.start * kind.minutes
                wanted.append((low + steps.start, low + steps.stop, Header(kind, end, end)))
        window = layout.window.overlap(request.window or layout.window)
        if wanted and window.size:
            first, stop = wanted[0][0], wanted[-1][1]
            counts, flags = (
                arrays.cube(name, self._low + first, self._low + stop, window) for name in ("precipitation", "flags")
            )
            lacking = arrays.lacking(counts, flags) & (status[first:stop] == Status.OK)
            words = arrays.words(counts, flags)
            radars = arrays.series("radars", self._low, self._high).clip(0, len(layout.site_lists) - 1)
            for low, high, header in wanted:
                request.tick((high - low) * layout.window.size)
                if lacking[low - first : high - first].any():
                    error = RadklimError("Some of the store's files are missing, as after an incomplete copy.")
                    yield Damage(self.name, error.about(self.name), kind.product, header.end, high - low)
                    continue
                yield Frame(
                    replace(header, sites=layout.site_lists[radars[low]]),
                    self.name,
                    words[low - first : high - first],
                    window,
                    bool(status[low] == Status.EMPTY),
                    layout.site_lists,
                    radars[low:high],
                )


def store_sources(folder: str) -> list[Source]:
    layout = read_layout(folder)
    return [_Page(folder, layout, page) for page in layout.pages]
