"""Places' series together with what their verdicts need besides: the neighbouring cells, and the hours beyond."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, TypeVar

import numpy as np

from ..analysis.doubts import NOTHING_BEYOND, wet_edges
from ..analysis.verdicts import Context
from ..analysis.wet_cells import MeansAndCells
from ..base.progress import Monitor
from ..model.frames import Kind
from ..model.places import Place
from ..reading.one_pass import Scope
from . import beyond
from .gauges import Gauges
from .inputs import Rain, warn_of_places_outside

R = TypeVar("R", bound=MeansAndCells)


class Surroundings(Generic[R]):
    """Making it reads the input. Points look themselves up in each lattice; an area needs its cells on one grid."""

    def __init__(
        self,
        rain: Rain | Gauges,
        places: Sequence[Place],
        check: Callable[[Kind], object],
        make: Callable[[Scope], R],
        monitor: Monitor,
    ) -> None:
        def checked(scope: Scope) -> R:
            check(scope.kind)
            return make(scope)

        #: One for each pass; none for gauges.
        self.reducers: list[R] = []
        if isinstance(rain, Gauges):
            self.series = rain.read_series(places, check, monitor)
        elif any(place.is_area for place in places):
            reducer, timeline = rain.reduce(checked, monitor)
            self.reducers = [reducer]
            self.series = reducer.means.result(timeline)
            warn_of_places_outside(places, self.series.places, monitor)
        else:
            passes = rain.on_each_lattice(checked, monitor)
            self.reducers = [reducer for reducer, _ in passes]
            self.series = rain.joined(places, [(reducer.means, timeline) for reducer, timeline in passes], monitor)
        timeline = self.series.timeline
        read = self.series.read

        def is_wet(index: int, slot: int) -> bool:
            return wet_edges(read(index, slot, slot + 1))[0]

        edges = {
            place: (is_wet(index, timeline.first), is_wet(index, timeline.stop - 1))
            for index, place in enumerate(self.series.places)
        }
        self._beyond = beyond.hours_beyond(rain, timeline, edges, monitor.part(1, 1))

    def _neighbours(self, place: Place, start: int, end: int) -> list[float | None]:
        parts = [reducer.cells.around_point(place, start, end) for reducer in self.reducers if reducer.cells]
        return list(np.sum(parts, axis=0)) if parts and not place.is_area else []

    def of(self, place: Place) -> Context:
        return Context(partial(self._neighbours, place), self._beyond.get(place, NOTHING_BEYOND))
