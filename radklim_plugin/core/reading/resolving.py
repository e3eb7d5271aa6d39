"""The one route from an input to its passes. Uniform input is read once, and a mix of editions twice.

The first pass surveys what it reads. When it meets a second edition, it goes on as a survey alone.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ..base.i18n import tr
from ..base.progress import Monitor
from ..formats.readers import Address
from ..model.frames import Damage, Edition, Frame, Header
from ..model.grids import NO_CELLS, Grid
from ..model.timeline import Timeline
from .editions import Plan
from .listing import Input
from .one_pass import Reducer, Scope, reduce
from .sources import Request, Source
from .survey import Survey

R = TypeVar("R", bound=Reducer)


class _Surveyed(Exception):
    """The last source of a mixed input has been read."""


class _Watch:
    """What the sources of a first pass share."""

    def __init__(self, found: Input, grid: Grid | None) -> None:
        self.survey = Survey(found.selection)
        self.mixed = False
        self._selection, self._grid = found.selection, grid
        self._first: Edition | None = None
        self._unread = {id(source) for source in found.sources}
        self._lock = threading.Lock()

    def meet(self, edition: Edition) -> None:
        """Another product or run is no edition. It is left to the pass, which refuses it."""
        with self._lock:
            self._first = self._first or edition
            if edition != self._first:
                one, other = (self._selection.joint(each.kind).series for each in (self._first, edition))
                self.mixed |= one == other
            self.mixed |= self._grid is not None and edition.kind.grid != self._grid

    def finish(self, source: Source) -> None:
        with self._lock:
            self._unread.discard(id(source))
            if self.mixed and not self._unread:
                raise _Surveyed


class _WatchedRequest(Request):
    def __init__(self, watch: _Watch, source: Source, request: Request) -> None:
        self._watch, self._source, self._request = watch, source, request
        self.window = request.window

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        watch = self._watch
        if selected := watch.survey.wanted(header, name, count):
            watch.meet(header.edition)
        if watch.mixed:
            self.window = NO_CELLS
            return selected
        steps = self._request.wanted(header, name, count, address)
        self.window = self._request.window
        if selected and not steps:  # of another chain, which a later pass may prefer
            watch.survey.note_steps(self._source, header, count, name)
        return steps

    def tick(self, size: int) -> None:
        self._request.tick(size)

    def memory(self, size: int) -> np.ndarray:
        return self._request.memory(size)


class _Watched(Source):
    def __init__(self, source: Source, watch: _Watch) -> None:
        self.name = source.name
        self.size = source.size
        self.hint = source.hint
        self.stored = source.stored
        self._source, self._watch = source, watch

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        with closing(self._source.read(_WatchedRequest(self._watch, self._source, request))) as items:
            for item in items:
                if not (isinstance(item, Frame) and item.header.kind.forecast):
                    self._watch.survey.note(self._source, item)
                if not self._watch.mixed:
                    yield item
        self._watch.finish(self._source)


@dataclass(frozen=True)
class Reading:
    """How an input is to be read."""

    monitor: Monitor
    clutter_missing: bool = False
    threads: int | None = None
    #: Steps on any other grid are brought onto this one.
    grid: Grid | None = None

    def of(self, found: Input, make: Callable[[Scope], R]) -> tuple[R, Timeline]:
        """Read input that is known to be uniform."""
        return reduce(found, make, self.clutter_missing, self.monitor, self.threads)

    def first_pass(self, found: Input, make: Callable[[Scope], R]) -> tuple[R, Timeline] | Plan:
        """Return the answer if the input is of one edition, and else the plan for reading it again."""
        watch = _Watch(found, self.grid)
        try:
            return self.of(replace(found, sources=[_Watched(source, watch) for source in found.sources]), make)
        except _Surveyed:
            if not all(source.stored for source in found.sources):
                self.monitor.info(tr("The input holds several editions or runs, and is read twice."))
            return Plan(found, watch.survey)

    def answer_or_plan(self, found: Input, make: Callable[[Scope], R]) -> tuple[R, Timeline] | Plan:
        """Like `first_pass`, for a question: across a seam, even one run alone goes by the name of both."""
        if not found.selection.crosses_seam:
            return self.first_pass(found, make)
        surveying = self.monitor.part(0, 0 if all(source.stored for source in found.sources) else 1)
        return Plan(found, Survey(found.selection).read(found.sources, surveying))

    def on_one_grid(self, found: Input, make: Callable[[Scope], R]) -> tuple[R, Timeline]:
        result = self.answer_or_plan(found, make)
        return self.of(result.on_one_grid(self.grid), make) if isinstance(result, Plan) else result
