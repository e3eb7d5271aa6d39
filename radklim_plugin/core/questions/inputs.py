"""The one way to open input, and what every question says about its input."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ..analysis.place_means import PlaceMeans
from ..base.errors import RadklimError
from ..base.i18n import tr
from ..base.progress import SILENT, Monitor
from ..model.frames import Frame, Kind
from ..model.places import Place, left_out
from ..model.series import SeriesSet
from ..model.timeline import Timeline
from ..model.times import UTC, Zone
from ..reading.listing import Input, Selection, list_input
from ..reading.one_pass import Reducer, Scope, reduce
from ..reading.single import only_frame
from ..reading.sources import Source
from ..store.manifest import is_store, surviving
from ..store.reader import store_sources

R = TypeVar("R", bound=Reducer)
Paths = Iterable["str | os.PathLike[str]"]


def _store_sources(path: str) -> Sequence[Source] | None:
    return store_sources(path) if is_store(path) else None


def open_input(paths: Paths, selection: Selection | None = None, monitor: Monitor = SILENT) -> Input:
    """List the sources in these files, folders and stores that the selection needs, without reading them."""
    return list_input([surviving(os.fspath(path)) for path in paths], selection or Selection(), _store_sources, monitor)


def read_frame(path: str) -> Frame:
    """Return the one composite that a file holds."""
    return only_frame(open_input([path]), path)


@dataclass(frozen=True)
class Rain:
    """The rain that a question is about: where its data lies, and which part of it counts."""

    paths: Sequence[str]
    selection: Selection = field(default_factory=Selection)
    clutter_missing: bool = False
    #: For calendars, and for the times in messages.
    zone: Zone = UTC

    def open(self, monitor: Monitor) -> Input:
        if not self.paths:
            raise RadklimError("Choose at least one file or folder as input.")
        return open_input(self.paths, self.selection, monitor)

    def reduce(self, make: Callable[[Scope], R], monitor: Monitor) -> tuple[R, Timeline]:
        """Read all selected steps into a reducer, and tell the monitor which span that has covered."""
        reducer, timeline = reduce(self.open(monitor), make, self.clutter_missing, monitor)
        (monitor.warn if timeline.absent else monitor.info)(timeline.summary(self.zone))
        return reducer, timeline

    def read_series(
        self, places: Sequence[Place], check: Callable[[Kind], object], monitor: Monitor, with_clutter: bool = False
    ) -> SeriesSet:
        """Return the places' series. `check` refuses a question that does not suit the input, before it is read."""

        def make(scope: Scope) -> PlaceMeans:
            check(scope.kind)
            return PlaceMeans(scope, places, with_clutter)

        reducer, timeline = self.reduce(make, monitor)
        warn_of_places_outside(places, reducer.places, monitor)
        return reducer.result(timeline)


def warn_of_places_outside(asked: Sequence[Place], kept: Sequence[Place], monitor: Monitor) -> None:
    inside = set(kept)
    for place in asked:
        if place not in inside:
            monitor.warn(left_out(place.id, tr("it lies outside the area of the input")))
