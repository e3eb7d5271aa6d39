"""The rain that a question is about, and what every question says about it."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ..analysis.lattices import across_lattices
from ..analysis.place_means import PlaceMeans
from ..base.errors import OutsideError, RadklimError
from ..base.i18n import tr
from ..base.progress import SILENT, Monitor
from ..formats.readers import isal_command
from ..model import provenance
from ..model.frames import Kind
from ..model.places import Place, left_out
from ..model.series import SeriesSet
from ..model.timeline import Timeline
from ..model.times import UTC, Zone
from ..reading.editions import Plan
from ..reading.listing import Input
from ..reading.one_pass import Reducer, Scope
from ..reading.resolving import Reading
from ..reading.selection import Selection
from ..store.manifest import is_store
from .opening import is_best_store, open_input

R = TypeVar("R", bound=Reducer)
_LONG_RUN_BYTES, _advised = 100 * 2**20, threading.Event()


def _advise(found: Input, monitor: Monitor) -> None:
    """Recommend python-isal before the first long run, and then no more until QGIS starts again."""
    long = sum(source.size for source in found.sources if not source.stored) > _LONG_RUN_BYTES
    if long and not _advised.is_set() and monitor.info is not SILENT.info and (command := isal_command()):
        _advised.set()
        text = tr("With python-isal, long runs take about half the time. Install it and restart QGIS: {command}")
        monitor.info(text.format(command=command))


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

    @property
    def joins_runs(self) -> bool:
        """Whether the run is BEST: by choice, or because a store was made so."""
        folders = (folder for path in self.paths for folder, _, _ in os.walk(path) if is_store(folder))
        return self.selection.best or (not self.selection.run.strip() and any(map(is_best_store, folders)))

    def on_each_lattice(self, make: Callable[[Scope], R], monitor: Monitor) -> list[tuple[R, Timeline]]:
        """Read the input into a reducer for each lattice, so that a place can look itself up in each."""
        plan = Reading(monitor, self.clutter_missing).answer_or_plan(self._opened(monitor), make)
        if not isinstance(plan, Plan):
            return [plan]
        lattices = plan.lattices()
        results: list[tuple[R, Timeline]] = []
        outside: list[str] = []
        for number, (wgs84, period) in enumerate(lattices.items()):
            try:
                part = monitor.part(number / len(lattices), (number + 1) / len(lattices))
                results.append(Reading(part, self.clutter_missing).of(plan.on_lattice(wgs84), make))
            except OutsideError:
                if len(outside) + 1 == len(lattices):
                    raise
                outside.append(self.zone.span(period.start, period.end))
        for span in outside:
            monitor.warn(tr("The grid of {span} does not reach there.", span=span))
        return results

    def _opened(self, monitor: Monitor) -> Input:
        found = self.open(monitor)
        _advise(found, monitor)
        return found

    def _tell(self, timeline: Timeline, monitor: Monitor) -> None:
        (monitor.warn if timeline.absent or timeline.kind.regridded else monitor.info)(timeline.summary(self.zone))
        if timeline.kind.seam:
            monitor.warn(provenance.meaning(timeline.kind))

    def reduce(self, make: Callable[[Scope], R], monitor: Monitor) -> tuple[R, Timeline]:
        """Read all selected steps into a reducer, and tell the monitor which span that has covered."""
        reducer, timeline = Reading(monitor, self.clutter_missing).on_one_grid(self._opened(monitor), make)
        self._tell(timeline, monitor)
        return reducer, timeline

    def read_series(
        self, places: Sequence[Place], check: Callable[[Kind], object], monitor: Monitor, with_clutter: bool = False
    ) -> SeriesSet:
        """Return the places' series. `check` refuses a question that does not suit the input, before it is read."""

        def make(scope: Scope) -> PlaceMeans:
            check(scope.kind)
            return PlaceMeans(scope, places, with_clutter)

        return self.joined(places, self.on_each_lattice(make, monitor), monitor)

    def joined(
        self, places: Sequence[Place], passes: Sequence[tuple[PlaceMeans, Timeline]], monitor: Monitor
    ) -> SeriesSet:
        """Return the series that the passes over each lattice give, and tell the monitor what they cover."""
        sets = [reducer.result(timeline) for reducer, timeline in passes]
        found = sets[0] if len(sets) == 1 else across_lattices(places, sets)
        self._tell(found.timeline, monitor)
        warn_of_places_outside(places, found.places, monitor)
        return found


def warn_of_places_outside(asked: Sequence[Place], kept: Sequence[Place], monitor: Monitor) -> None:
    inside = set(kept)
    for place in asked:
        if place not in inside:
            monitor.warn(left_out(place.id, tr("it lies outside the area of the input")))
