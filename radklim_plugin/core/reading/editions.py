"""Joins the editions of a product into one series: containers, precisions, grids, and with the run BEST two runs.

It is used only once a pass has met a mix. A survey finds which edition has which step; then each source is wrapped,
so that it gives only the steps that count, in one precision and on one grid. Nothing is resampled.
"""

from __future__ import annotations

import math
import threading
from collections import defaultdict
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.errors import Cancelled
from ..base.progress import Monitor
from ..formats.readers import Address
from ..model import cells
from ..model.frames import BEST, OPERATIONAL, Damage, Frame, Header, Kind
from ..model.grids import Grid, Window
from ..model.timeline import Paged, stretches
from ..model.times import FOREVER, Period
from .listing import Input, Selection
from .one_pass import default_threads
from .rules import mixed
from .sources import Request, Source


class Edition(NamedTuple):
    container: int
    kind: Kind

    @classmethod
    def of(cls, header: Header) -> Edition:
        return cls(header.container, header.kind)


class _Survey(Request):
    """Notes the ends of the steps that have data, for each edition, and the last end of each run."""

    window = None

    def __init__(self, selection: Selection) -> None:
        self._selection, self._lock, self.stopped, self.done = selection, threading.Lock(), False, 0
        self.steps: dict[Edition, Paged] = defaultdict(lambda: Paged(np.uint8))
        self.spans: dict[Edition, Period] = {}
        self.names: dict[Kind, str] = {}
        self.last: dict[tuple[str, str], int] = {}

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        kind = header.kind
        with self._lock:
            end = header.end + (count - 1) * kind.minutes
            self.last[kind.product, kind.run] = max(self.last.get((kind.product, kind.run), end), end)
        return range(0) if kind.forecast else self._selection.steps(header, count)

    def tick(self, size: int) -> None:
        self.done += size
        if self.stopped:
            raise Cancelled

    def _read(self, source: Source) -> None:
        self.tick(0)
        for item in source.read(self):
            if isinstance(item, Frame):
                edition, end, step = Edition.of(item.header), item.header.end, item.header.kind.minutes
                last = end + (len(item.words) - 1) * step
                with self._lock:
                    self.names.setdefault(edition.kind, item.name)
                    span = self.spans.get(edition, Period(FOREVER, -FOREVER))
                    self.spans[edition] = Period(min(span.start, end - step), max(span.end, last))
                    for time in () if item.empty else range(end, last + 1, step):
                        self.steps[edition].lift(time // 5, time // 5 + 1, 1)

    def read(self, sources: Sequence[Source], monitor: Monitor) -> _Survey:
        threads, total = default_threads(), sum(source.size for source in sources) or 1

        def work(number: int) -> None:
            for source in sources[number::threads]:
                self._read(source)

        with ThreadPoolExecutor(threads, "radklim") as pool:
            futures = [pool.submit(work, number) for number in range(threads)]
            try:
                while wait(futures, 0.1).not_done:
                    monitor.check(min(self.done / total, 1.0))
            finally:
                self.stopped = True
            for future in futures:
                future.result()
        return self


def find_seam(whole: Input, monitor: Monitor) -> tuple[str, str, int] | None:
    """Return the product, the newest RADKLIM run and the end of its last step, in an input listed without a period."""
    named = [(source.hint.run, source.hint.ends, source) for source in whole.sources if source.hint and source.hint.run]
    named = [entry for entry in named if entry[0][0].isdigit()]
    newest = max((run for run, _, _ in named), default="")
    latest = max((ends.start for run, ends, _ in named if run == newest), default=0)
    unsure = [source for run, ends, source in named if run == newest and ends.end > latest]
    unsure += [source for source in whole.sources if not source.hint]
    last = _Survey(Selection(Period(0, 0))).read(unsure, monitor).last
    found = [(run, end, product) for (product, run), end in last.items() if run[0].isdigit()]
    wanted = whole.selection.product.strip().upper()
    run, end, product = max((entry for entry in found if wanted in ("", entry[2])), default=("", 0, ""))
    return (product, run, end) if run else None


def _offset(grid: Grid, onto: Grid) -> tuple[int, int]:
    """Return the row and column that a grid's first cell has on another of the same lattice."""
    return round(grid.south - onto.south), round(grid.west - onto.west)


def _moved(window: Window, rows: int, columns: int) -> Window:
    return window._replace(row=window.row + rows, column=window.column + columns)


def _counts_in_a_mm(kind: Kind) -> int:
    return int(10 ** max(kind.decimals, 0) * kind.divisor)


@dataclass
class Plan:
    """Which edition gives which step."""

    #: In order of precedence, each with a mark at a fifth of the end of every step for which it has data.
    steps: dict[Edition, Paged]
    span: Period
    seam: tuple[str, int] | None

    def owner(self, end: int) -> Edition | None:
        return next(
            (edition for edition, marks in self.steps.items() if self.admits(edition, end) and marks[end // 5]), None
        )

    def admits(self, edition: Edition, end: int) -> bool:
        return edition in self.steps and (not self.seam or (edition.kind.run == OPERATIONAL) == (end > self.seam[1]))

    def lattices(self) -> dict[bool, list[tuple[int, int]]]:
        """Return for the sphere (False) and WGS 84 (True) the periods in which steps come from that lattice alone."""
        first, stop = self.span.start // 5, self.span.end // 5 + 1
        ends, lattice = np.arange(first, stop) * 5, np.full(stop - first, -1)
        for edition, marks in reversed(self.steps.items()):
            admitted = (edition.kind.run == OPERATIONAL) == (ends > self.seam[1]) if self.seam else True
            lattice[(marks.read(first, stop) > 0) & admitted] = edition.kind.grid.wgs84
        ends, lattice, step = ends[lattice >= 0], lattice[lattice >= 0], next(iter(self.steps)).kind.minutes
        found = {wgs84: stretches(lattice == wgs84) for wgs84 in (False, True)}
        periods = {
            key: [(int(ends[low]) - step, int(ends[high - 1])) for low, high in parts]
            for key, parts in found.items()
            if parts
        }
        return periods or {next(iter(self.steps)).kind.grid.wgs84: [(self.span.start, self.span.end)]}

    def kind_on(self, wgs84: bool) -> Kind:
        """Return what all steps are given as: on RADKLIM's grid or else the largest, in a precision that holds each."""
        kinds = [edition.kind for edition in self.steps]
        grid = max(
            (kind for kind in kinds if kind.grid.wgs84 == wgs84), key=lambda kind: (kind.radklim, kind.grid.whole.size)
        ).grid
        decimals, fine = max(0, *(kind.decimals for kind in kinds)), math.lcm(*map(_counts_in_a_mm, kinds))
        run = BEST if self.seam else kinds[0].run
        return replace(kinds[0], run=run, grid=grid, decimals=decimals, divisor=fine // 10**decimals, seam=self.seam)

    def joined(self, found: Input, wgs84: bool) -> Input:
        """Return the input that gives the steps of one lattice."""
        kind = self.kind_on(wgs84)
        sources: list[Source] = [_Joined(source, self, kind) for source in found.sources]
        return Input(replace(found.selection, run=""), sources, found.passed)


def plan(found: Input, seam: tuple[str, str, int] | None, monitor: Monitor) -> Plan | None:
    """Survey the input. Return None if it has no step, and raise if its steps are no editions of one series."""
    survey = _Survey(found.selection).read(found.sources, monitor)
    editions = sorted(
        survey.spans, key=lambda edition: (edition.container, -edition.kind.grid.whole.size, repr(edition))
    )
    if seam:
        editions = [
            edition
            for edition in editions
            if edition.kind.run == seam[1] or (edition.kind.run == OPERATIONAL and survey.spans[edition].end > seam[2])
        ]
    if not editions:
        return None
    kinds = {edition.kind: survey.names[edition.kind] for edition in editions}
    runs = {kind.run for kind in kinds}
    other = len({(kind.product, kind.minutes) for kind in kinds}) > 1 or (len(runs) > 1 and not seam)
    if other or any(kind.reflectivity for kind in kinds):
        raise mixed(kinds)
    span = Period(min(survey.spans[e].start for e in editions), max(survey.spans[e].end for e in editions))
    joined = seam[1:] if seam and len(runs) > 1 else None
    if seam and runs == {OPERATIONAL}:  # of a period that reaches back before the seam, only the part after it counts
        joined = seam[1:] if span.start < seam[2] else None
    return Plan({edition: survey.steps[edition] for edition in editions}, span, joined)


class _Translated(Request):
    """Stands between a source and the pass."""

    def __init__(self, joined: _Joined, request: Request) -> None:
        self._joined, self._request = joined, request

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        counting = np.flatnonzero(self._joined.counting(header, count)).tolist()
        if not counting:
            return range(0)
        first = replace(header, kind=self._joined.kind, end=header.end + counting[0] * header.kind.minutes)
        steps = self._request.wanted(first, name, counting[-1] - counting[0] + 1, address)
        return range(counting[0] + steps.start, counting[0] + steps.stop)

    def tick(self, size: int) -> None:
        self._request.tick(size)


class _Joined(Source):
    def __init__(self, source: Source, plan: Plan, kind: Kind) -> None:
        self.name, self.size, self.hint = source.name, source.size, source.hint
        self._source, self._plan, self.kind = source, plan, kind
        if source.store_area:
            self.store_area = kind.grid.whole  # what it lacks is missing, and does not limit the other editions

    def counting(self, header: Header, count: int) -> np.ndarray:
        """Tell for each of these steps whether it counts. One for which no edition has data does."""
        edition, plan = Edition.of(header), self._plan
        ends = range(header.end, header.end + count * header.kind.minutes, header.kind.minutes)
        same = header.kind.grid.wgs84 == self.kind.grid.wgs84
        return np.array([same and plan.admits(edition, end) and plan.owner(end) in (edition, None) for end in ends])

    def _words(self, frame: Frame, steps: slice, window: Window) -> np.ndarray:
        """Return these steps for a window of the joint grid. Cells that the frame lacks are missing."""
        own, kind = _moved(frame.window, *_offset(frame.header.kind.grid, self.kind.grid)), frame.header.kind
        shared = own.overlap(window)
        words = (
            shared.cut(frame.words[steps], own) if shared.size else np.zeros((len(frame.words[steps]), 0, 0), np.uint16)
        )
        factor = round(_counts_in_a_mm(self.kind) * kind.measure(1))
        if shared.size and (factor != 1 or self.kind.wide):
            words = cells.join(cells.split(words)[0].astype(np.int64) * factor, cells.flags_of(words), self.kind.wide)
        if shared == window:
            return words
        dtype = np.uint32 if self.kind.wide else words.dtype
        filled = np.full((len(words), *window.shape), cells.MISSING << cells.count_bits(np.zeros(0, dtype)), dtype)
        if shared.size:
            shared.cut(filled, window)[...] = words
        return filled

    def _window(self, request: Request) -> Window:
        """Doubles are compared on the whole grid; a store's many steps are given only where they are needed."""
        return (request.window if self._source.store_area else None) or self.kind.grid.whole

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        with closing(self._source.read(_Translated(self, request))) as items:
            for item in items:
                if isinstance(item, Damage):
                    yield replace(item, run="") if self.kind.seam else item
                    continue
                window, header = self._window(request), item.header
                for low, high in stretches(self.counting(header, len(item.words))):
                    yield replace(
                        item,
                        header=replace(header, kind=self.kind, end=header.end + low * header.kind.minutes),
                        words=self._words(item, slice(low, high), window),
                        window=window,
                        site_index=item.site_index[low:high],
                    )
