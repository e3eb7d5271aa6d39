"""Joins the editions of a product into one series: containers, precisions, grids, and with the run BEST two runs.

It is used only once a pass has met a mix. A survey finds which edition has which step; then each source is wrapped,
so that it gives only the steps that count, in one precision and on one grid. Nothing is resampled.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..base.errors import MixedError, OtherSeriesError, RadklimError, no_step
from ..base.progress import Monitor
from ..formats.readers import Address
from ..model import cells
from ..model.frames import Damage, Edition, Frame, Header, Kind, finest, leading
from ..model.grids import Grid, Window
from ..model.timeline import Timeline, stretches
from ..model.times import Period
from .listing import Input
from .oddities import mixed
from .one_pass import Reducer, Scope, reduce
from .sources import Request, Source
from .survey import Survey

R = TypeVar("R", bound=Reducer)


class Plan:
    """Which edition gives which step. Making it reads the input, and raises if that is no one series."""

    def __init__(self, found: Input, monitor: Monitor) -> None:
        self._input, self._survey = found, Survey(found.selection).read(found.sources, monitor)
        self._editions = sorted(self._survey.spans, key=Edition.rank)
        if not self._editions:
            raise no_step()
        #: Each with the name of one of its files.
        self.kinds = {edition.kind: self._survey.names[edition.kind] for edition in self._editions}
        if len({found.selection.joint(kind).series for kind in self.kinds}) > 1:
            raise mixed(self.kinds)

    def counting(self, header: Header, count: int) -> np.ndarray:
        """Tell for each of these steps whether it counts. Steps that are empty in every edition are kept."""
        counting, selected = np.zeros(count, bool), self._input.selection.steps(header, count)
        if header.edition in self._editions:
            counting[selected.start : max(selected.stop, 0)] = True
            own, before = self._survey.has_data(header.edition, header.end, count), True
            for edition in self._editions:
                if edition == header.edition:
                    before = False
                else:
                    counting &= ~self._survey.has_data(edition, header.end, count) | (own & (not before))
        return counting

    def lattices(self) -> dict[bool, Period]:
        """Return for the sphere (False) and WGS 84 (True) the longest period whose steps all lie on that lattice."""
        spans, step = self._survey.spans.values(), self._editions[0].kind.minutes
        first = min(span.start for span in spans) // step
        count, parts = max(span.end for span in spans) // step + 1 - first, []
        for phase in {phase for marks in self._survey.steps.values() for phase in marks}:
            lattice = np.full(count, -1, np.int8)
            for edition in reversed(self._editions):
                lattice[self._survey.has_data(edition, first * step + phase, count)] = edition.kind.grid.wgs84
            rows = np.flatnonzero(lattice >= 0)
            parts.append(((first + rows) * step + phase, lattice[rows]))
        if not parts:
            return {self._editions[0].kind.grid.wgs84: self._input.selection.period}
        ends, lattice = map(np.concatenate, zip(*parts))
        order, longest = ends.argsort(), {}
        for wgs84 in (False, True):
            if found := stretches(lattice[order] == wgs84):
                low, high = max(found, key=lambda stretch: stretch[1] - stretch[0])
                longest[wgs84] = Period(int(ends[order[low]]) - step, int(ends[order[high - 1]]))
        return longest

    def joined(self, wgs84: bool, grid: Grid | None = None) -> Input:
        """Return the input that gives the steps of one lattice, on one grid and in a precision that holds each."""
        lead = leading([kind for kind in self.kinds if kind.grid.wgs84 == wgs84] or self.kinds)
        kind = replace(finest(lead, self.kinds), grid=grid or lead.grid)
        return self._given_as(self._input.selection.joint(kind), lambda own: own.grid.wgs84 == wgs84)

    def apart(self, kind: Kind) -> Input:
        """Return the input that gives only those steps of this kind that count."""
        return self._given_as(kind, kind.__eq__)

    def _given_as(self, kind: Kind, takes: Callable[[Kind], bool]) -> Input:
        def counting(header: Header, count: int) -> np.ndarray:
            return self.counting(header, count) & takes(header.kind)

        sources: list[Source] = [_Joined(source, counting, kind) for source in self._input.sources]
        return Input(replace(self._input.selection, run="", seam=None), sources, self._input.passed)


class _Translated(Request):
    """Maps a request onto the source's own grid."""

    def __init__(self, joined: _Joined, request: Request) -> None:
        self._joined, self._request = joined, request

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        counting, kind = np.flatnonzero(self._joined.counting(header, count)), self._joined.kind
        if not len(counting):
            return range(0)
        low, high = int(counting[0]), int(counting[-1]) + 1
        steps = self._request.wanted(
            replace(header, kind=kind, end=header.end + low * kind.minutes), name, high - low, address
        )
        if (window := self._request.window) and (stored := self._joined.stored):
            self.window = stored.grid.cells_under(window, kind.grid)
        return range(low + steps.start, low + steps.stop)

    def tick(self, size: int) -> None:
        self._request.tick(size)


class _Joined(Source):
    def __init__(self, source: Source, counting: Callable[[Header, int], np.ndarray], kind: Kind) -> None:
        self.name, self.size, self.hint, self.stored = source.name, source.size, source.hint, source.stored
        self._source, self.counting, self.kind = source, counting, kind

    def _words(self, frame: Frame, steps: slice, window: Window) -> np.ndarray:
        """Return these steps for a window of the joint grid. Cells that the frame lacks are missing."""
        kind, words = frame.header.kind, frame.words[steps]
        own = self.kind.grid.cells_under(frame.window, kind.grid)
        shared = own.overlap(window)
        words = shared.cut(words, own) if shared.size else words[:, :0, :0]
        factor = round(self.kind.counts_in_a_mm * kind.measure(1))
        if factor != 1 or (self.kind.wide and words.itemsize == 2):
            words = cells.join(cells.split(words)[0].astype(np.int64) * factor, cells.flags_of(words), self.kind.wide)
        if shared == window:
            return words
        filled = np.full((len(words), *window.shape), cells.MISSING << cells.count_bits(words), words.dtype)
        if shared.size:
            shared.cut(filled, window)[...] = words
        return filled

    def _loses_a_ceiling(self, frame: Frame, steps: slice, window: Window) -> bool:
        """Tell whether one of these cells is at the ceiling of 16-bit words, for which wide words have no mark."""
        if not self.kind.wide or frame.words.itemsize > 2:
            return False
        own = self.kind.grid.cells_under(frame.window, frame.header.kind.grid)
        shared = own.overlap(window)
        return bool(shared.size and (shared.cut(frame.words[steps], own) & 0x2FFF == cells.CEILING).any())

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        with closing(self._source.read(_Translated(self, request))) as items:
            for item in items:
                if isinstance(item, Damage):
                    yield item
                    continue
                # Doubles are compared on the whole grid; a store's many steps are given only where they are needed.
                window, header = (request.window if self.stored else None) or self.kind.grid.whole, item.header
                for low, high in stretches(self.counting(header, len(item.words))):
                    if self._loses_a_ceiling(item, slice(low, high), request.window or window):
                        error = RadklimError(
                            "Holds a value at the format's ceiling: at least this much, or an artefact."
                        )
                        yield Damage(item.name, error.about(item.name), header.kind.product)
                    yield replace(
                        item,
                        header=replace(header, kind=self.kind, end=header.end + low * header.kind.minutes),
                        words=self._words(item, slice(low, high), window),
                        window=window,
                        site_index=item.site_index[low:high],
                    )


def reduce_if_uniform(
    found: Input, make: Callable[[Scope], R], clutter_missing: bool, monitor: Monitor, threads: int | None = None
) -> tuple[R, Timeline] | None:
    """Read the input in one pass. Return None, as soon as that shows, if it needs a `Plan`."""
    try:
        return reduce(replace(found, may_join=True), make, clutter_missing, monitor, threads)
    except OtherSeriesError:
        raise
    except MixedError:
        return None
