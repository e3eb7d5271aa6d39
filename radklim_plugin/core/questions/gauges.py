"""Gauges as the rain that a question is about, in the place of the radar."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import duration, some, tr
from ..base.progress import Monitor
from ..model.frames import Kind
from ..model.gauges import Gauge
from ..model.places import Place
from ..model.series import SeriesSet
from ..model.timeline import Status, Timeline, check_period
from ..model.times import DAY, FOREVER, UTC, Period, Zone
from ..reading.selection import Selection

#: Read beyond the period too, for the rest of an event that it cuts.
_SPARE = 3 * DAY


def with_spare(period: Period) -> Period:
    return Period(period.start - _SPARE, period.end + _SPARE)


def _key(name: str) -> str:
    return name.casefold().lstrip("0")


def _place_of(gauge: Gauge, given: Sequence[Place], alone: bool, period: Period, monitor: Monitor) -> Place:
    listed = Period(max(period.start, gauge.span.start), min(period.end, gauge.span.end))
    if stands := [stand for stand in gauge.stands if stand.period.meets(listed)] or gauge.stands[-1:]:
        if len({(stand.longitude, stand.latitude) for stand in stands}) > 1:
            monitor.info(tr("The gauge “{name}” has moved. Its last position in the period is shown.", name=gauge.id))
        return Place.at(stands[-1].longitude, stands[-1].latitude, gauge.id)
    for place in given:
        if not place.is_area and (_key(place.id) == _key(gauge.id) or (alone and len(given) == 1)):
            return replace(place, id=gauge.id)
    return Place(gauge.id, np.zeros((0, 2)))


@dataclass(frozen=True)
class Gauges:
    """It answers `read_series` as `Rain` does. A gauge without a position has a place without points."""

    records: dict[Place, Gauge]
    selection: Selection = field(default_factory=Selection)
    zone: Zone = UTC

    @classmethod
    def of(
        cls,
        found: Sequence[Gauge],
        period: Period,
        zone: Zone,
        positions: Sequence[Place],
        monitor: Monitor,
        only_by_name: bool = False,
        slack: int = 0,
    ) -> Gauges:
        """Return those gauges that have readings in the period, or within `slack` minutes of it.

        `positions` are for gauges whose files state none: by their ids, or one for a single gauge.
        """
        near = Period(period.start - slack, period.end + slack)

        def has_readings(gauge: Gauge) -> bool:
            return any(map(near.meets, gauge.dry)) or bool(((gauge.ends > near.start) & (gauge.ends <= near.end)).any())

        if not (kept := list(filter(has_readings, found))):
            raise RadklimError("The gauges have no readings in the period.")
        if len(kept) < len(found):
            names = [gauge.id for gauge in found if not has_readings(gauge)]
            monitor.warn(tr("These gauges have no readings in the period: {names}.", names=some(names)))
        alone = not only_by_name and sum(not gauge.stands for gauge in kept) == 1
        records = {_place_of(gauge, positions, alone, period, monitor): gauge for gauge in kept}
        return cls(records, Selection(period), zone)

    @property
    def places(self) -> list[Place]:
        return list(self.records)

    def placed(self, monitor: Monitor) -> list[Place]:
        """Return the places, for a question that needs their positions. Name those that have none."""
        if lacking := [place.id for place in self.records if not place.has_position]:
            error = RadklimError(
                "These gauges have no position: {names}. Choose points with the field that holds these names, "
                "or type the place of a single gauge.",
                names=some(lacking),
            )
            if len(lacking) == len(self.records):
                raise error
            monitor.warn(str(error))
        return self.places

    def _timeline(self, gauges: Sequence[Gauge]) -> Timeline:
        first = gauges[0]
        period = self.selection.period
        if other := next((gauge for gauge in gauges if gauge.axis != first.axis), None):
            raise RadklimError(
                "The gauges “{one}” ({step}) and “{other}” ({other_step}) do not share their steps. "
                "Ask for each on its own.",
                one=first.id,
                step=duration(first.step),
                other=other.id,
                other_step=duration(other.step),
            )
        start = period.start if period.start > -FOREVER else min(gauge.span.start for gauge in gauges)
        end = period.end if period.end < FOREVER else max(gauge.span.end for gauge in gauges)
        check_period(Period(start, end), first.step)
        low, high = first.axis.after(start), first.axis.after(end)
        status = np.full(high - low, Status.ABSENT, np.uint8)
        for gauge in gauges:
            status[gauge.series(low, high).coverage > 0] = Status.OK
        return Timeline(min(gauges, key=lambda gauge: gauge.by_dwd).kind, first.axis, low, status)

    def read_series(
        self, places: Sequence[Place], check: Callable[[Kind], object], monitor: Monitor, with_clutter: bool = False
    ) -> SeriesSet:
        gauges = [self.records[place] for place in places]
        timeline = self._timeline(gauges)
        check(timeline.kind)
        tell = monitor.warn if timeline.absent else monitor.info
        tell(timeline.summary(self.zone))
        return SeriesSet(places, timeline, lambda index, first, stop: gauges[index].series(first, stop))

    def nearest(self, place: Place) -> tuple[Place, Gauge]:
        """A gauge without a position is never set beside the radar."""
        self.require_positions()
        placed = [item for item in self.records.items() if item[0].has_position]
        return min(placed, key=lambda item: item[0].distance_km(place))

    def require_positions(self) -> None:
        if not any(place.has_position for place in self.records):
            raise RadklimError(
                "Where does the gauge stand? These have no position: {names}. Give them one in “Bring in gauges” "
                "(radklim:gauges), and choose the file or the layer that this writes.",
                names=some([place.id for place in self.records]),
            )
