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
from ..reading.editions import Plan, reduce_if_uniform
from ..reading.listing import Input
from ..reading.oddities import other_lattices
from ..reading.one_pass import Reducer, Scope, reduce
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

    def _passes(self, make: Callable[[Scope], R], monitor: Monitor, one_lattice: bool) -> list[tuple[R, Timeline]]:
        """Read the input once if it is of one edition. Else join its editions, with a pass for each lattice."""
        found = self.open(monitor)
        _advise(found, monitor)
        crosses = found.selection.crosses_seam
        if not crosses and (result := reduce_if_uniform(found, make, self.clutter_missing, monitor)):
            return [result]
        surveying = 0.0 if all(source.stored for source in found.sources) else 0.5
        if surveying:
            monitor.info(tr("The input holds several editions or runs, and is read twice."))
        plan = Plan(found, monitor.part(0, surveying))
        lattices, reading = plan.lattices(), monitor.part(surveying, 1)
        if one_lattice and len(lattices) > 1:
            raise other_lattices(self.zone.span(period.start, period.end) for period in lattices.values())
        results: list[tuple[R, Timeline]] = []
        outside: list[str] = []
        for number, (wgs84, period) in enumerate(lattices.items()):
            try:
                part = reading.part(number / len(lattices), (number + 1) / len(lattices))
                results.append(reduce(plan.joined(wgs84), make, self.clutter_missing, part))
            except OutsideError:
                if len(outside) + 1 == len(lattices):
                    raise
                outside.append(self.zone.span(period.start, period.end))
        for span in outside:
            monitor.warn(tr("The grid of {span} does not reach there.", span=span))
        return results

    def _tell(self, timeline: Timeline, monitor: Monitor) -> None:
        (monitor.warn if timeline.absent else monitor.info)(timeline.summary(self.zone))
        if timeline.kind.seam:
            monitor.warn(provenance.meaning(timeline.kind))

    def reduce(self, make: Callable[[Scope], R], monitor: Monitor) -> tuple[R, Timeline]:
        """Read all selected steps into a reducer, and tell the monitor which span that has covered."""
        ((reducer, timeline),) = self._passes(make, monitor, one_lattice=True)
        self._tell(timeline, monitor)
        return reducer, timeline

    def read_series(
        self, places: Sequence[Place], check: Callable[[Kind], object], monitor: Monitor, with_clutter: bool = False
    ) -> SeriesSet:
        """Return the places' series. `check` refuses a question that does not suit the input, before it is read."""

        def make(scope: Scope) -> PlaceMeans:
            check(scope.kind)
            return PlaceMeans(scope, places, with_clutter)

        sets = [reducer.result(timeline) for reducer, timeline in self._passes(make, monitor, one_lattice=False)]
        found = sets[0] if len(sets) == 1 else across_lattices(places, sets)
        self._tell(found.timeline, monitor)
        warn_of_places_outside(places, found.places, monitor)
        return found


def warn_of_places_outside(asked: Sequence[Place], kept: Sequence[Place], monitor: Monitor) -> None:
    inside = set(kept)
    for place in asked:
        if place not in inside:
            monitor.warn(left_out(place.id, tr("it lies outside the area of the input")))
