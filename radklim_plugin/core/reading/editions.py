"""Joins the editions of a product into one series: containers, precisions, grids, and with the run BEST two runs.

A survey has found which edition has which step. Each source is then wrapped, so that it gives only the steps that
count, in one precision and on one grid.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from ..base.errors import no_step
from ..formats.readers import Address
from ..model import cells
from ..model.frames import OPERATIONAL, Damage, Edition, Frame, Header, Kind, finest, leading
from ..model.grids import Grid, Window
from ..model.regridding import regridded
from ..model.timeline import stretches
from ..model.times import Period
from .listing import Input
from .oddities import mixed
from .sources import Request, Source
from .survey import Survey


class Plan:
    """Which edition gives which step. Making it raises if the input is no one series."""

    def __init__(self, found: Input, survey: Survey) -> None:
        self._input, self._survey = found, survey
        self.editions = sorted(self._survey.spans, key=Edition.rank)
        if not self.editions:
            raise no_step()
        #: Each with the name of one of its files.
        self.kinds = {edition.kind: self._survey.names[edition.kind] for edition in self.editions}
        if len({found.selection.joint(kind).series for kind in self.kinds}) > 1:
            raise mixed(self.kinds)

    def counting(self, header: Header, count: int) -> np.ndarray:
        """Tell for each of these steps whether it counts. Steps that are empty in every edition are kept."""
        counting = np.zeros(count, bool)
        selected = self._input.selection.steps(header, count)
        if header.edition in self.editions:
            counting[selected.start : max(selected.stop, 0)] = True
            if (seam := self._input.selection.seam) and header.kind.run == OPERATIONAL:
                ends = header.end + np.arange(count) * header.kind.minutes
                parts = [(ends > part.start) & (ends <= part.end) for part in seam.operational]
                counting &= np.any([ends > seam.end, *parts], axis=0)
            own = self._survey.has_data(header.edition, header.end, count)
            before = True
            for edition in self.editions:
                if edition == header.edition:
                    before = False
                else:
                    counting &= ~self._survey.has_data(edition, header.end, count) | (own & (not before))
        return counting

    def lattices(self) -> dict[bool, Period]:
        """Return for the sphere (False) and WGS 84 (True) the span of the steps that count on that lattice."""
        spans = self._survey.spans.values()
        step = self.editions[0].kind.minutes
        first = min(span.start for span in spans) // step
        count = max(span.end for span in spans) // step + 1 - first
        parts = []
        for phase in {phase for marks in self._survey.steps.values() for phase in marks}:
            lattice = np.full(count, -1, np.int8)
            for edition in reversed(self.editions):
                lattice[self._survey.has_data(edition, first * step + phase, count)] = edition.kind.grid.wgs84
            rows = np.flatnonzero(lattice >= 0)
            parts.append(((first + rows) * step + phase, lattice[rows]))
        if not parts:
            return {self.editions[0].kind.grid.wgs84: self._input.selection.period}
        ends, lattice = map(np.concatenate, zip(*parts))
        own = {wgs84: ends[lattice == wgs84] for wgs84 in (False, True)}
        return {wgs84: Period(int(found.min()) - step, int(found.max())) for wgs84, found in own.items() if len(found)}

    def _joint_kind(self, lattices: Collection[bool], grid: Grid | None = None) -> Kind:
        lead = leading([kind for kind in self.kinds if kind.grid.wgs84 in lattices])
        return self._input.selection.joint(replace(finest(lead, self.kinds), grid=grid or lead.grid))

    def on_lattice(self, wgs84: bool) -> Input:
        """Return the input that gives the steps of one lattice, on one grid and in a precision that holds each."""
        return self._given_as(self._joint_kind([wgs84]), lambda edition: edition.kind.grid.wgs84 == wgs84)

    def kind_on_one_grid(self, grid: Grid | None = None) -> Kind:
        lattices = self.lattices()
        kind = self._joint_kind(lattices, grid)
        return replace(kind, regridded=lattices.get(not kind.grid.wgs84))

    def on_one_grid(self, grid: Grid | None = None) -> Input:
        """Return the input that gives all steps on this grid, or else the leading one, if need be by nearest cell."""
        return self._given_as(self.kind_on_one_grid(grid), lambda _: True)

    def apart(self, edition: Edition) -> Input:
        """Return the input that gives only those steps of this edition that count."""
        return self._given_as(edition.kind, edition.__eq__)

    def _given_as(self, kind: Kind, takes: Callable[[Edition], bool]) -> Input:
        def counting(header: Header, count: int) -> np.ndarray:
            return self.counting(header, count) & takes(header.edition)

        def is_needed(source: Source) -> bool:
            """One without any step may still have damage to tell of."""
            held = self._survey.held.get(id(source))
            return any(map(takes, held)) if held else source.name in self._survey.damaged

        sources: list[Source] = [_Joined(source, counting, kind) for source in filter(is_needed, self._input.sources)]
        return Input(replace(self._input.selection, run="", seam=None), sources, self._input.passed)


class _Translated(Request):
    """Maps a request onto the source's own grid."""

    def __init__(self, joined: _Joined, request: Request) -> None:
        self._joined, self._request = joined, request

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        counting = np.flatnonzero(self._joined.counting(header, count))
        kind = self._joined.kind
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
        self.name = source.name
        self.size = source.size
        self.hint = source.hint
        self.stored = source.stored
        self._source, self.counting, self.kind = source, counting, kind

    def _words(self, frame: Frame, steps: slice, window: Window) -> np.ndarray:
        """Return these steps for a window of the joint grid. Cells that the frame lacks are missing."""
        kind, words = frame.header.kind, frame.words[steps]
        words = regridded(
            words, kind.grid, frame.window, self.kind.grid, window, cells.MISSING << cells.count_bits(words)
        )
        factor = round(self.kind.counts_in_a_mm * kind.measure(1))
        if factor != 1 or (self.kind.wide and words.itemsize == 2):
            words = cells.join(cells.split(words)[0].astype(np.int64) * factor, cells.flags_of(words), self.kind.wide)
        return words

    def _counting_part(self, damage: Damage) -> Iterator[Damage]:
        """A conflict in an edition that does not count there costs nothing."""
        if not (header := damage.conflict):
            yield damage
            return
        for low, high in stretches(self.counting(header, damage.count)):
            yield replace(damage, end=header.end + low * header.kind.minutes, count=high - low)

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        with closing(self._source.read(_Translated(self, request))) as items:
            for item in items:
                if isinstance(item, Damage):
                    yield from self._counting_part(item)
                    continue
                # Doubles are compared on the whole grid; a store's many steps are given only where they are needed.
                window, header = (request.window if self.stored else None) or self.kind.grid.whole, item.header
                for low, high in stretches(self.counting(header, len(item.words))):
                    yield replace(
                        item,
                        header=replace(header, kind=self.kind, end=header.end + low * header.kind.minutes),
                        words=self._words(item, slice(low, high), window),
                        window=window,
                        site_index=item.site_index[low:high],
                    )
