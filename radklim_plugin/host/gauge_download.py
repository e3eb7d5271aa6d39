"""DWD's gauges around some places, fetched into the QGIS profile."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..core.base.errors import NothingFoundError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.gauge_catalogue import GaugeCatalogue, NoGaugesError
from ..core.formats.opendata import Order, Remote
from ..core.loggers.description import Description
from ..core.model.gauges import Gauge, GaugePosition
from ..core.model.places import Place
from ..core.model.times import UTC, Period
from ..core.questions.gauges import Gauges, with_spare
from ..core.reading.gauges import read_gauges
from . import downloads, settings

#: A report tries gauges with steps of so many minutes in turn.
_FOR_A_REPORT = (10, 60)
#: It fetches so many of the nearest gauges, since one may have had an outage.
_TRIED = 3


class Search(NamedTuple):
    places: Sequence[Place]
    period: Period
    minutes: int = 10
    radius_km: float = 20
    most: int | None = None


def download_gauges(base_url: str, search: Search, monitor: Monitor) -> list[Gauge]:
    """Fetch the gauges' files that the profile lacks, and read them."""
    folder = settings.own_folder("gauges")

    def lines_of(remote: Remote) -> list[str]:
        downloads.fetch_all(Order([remote]), folder, monitor.part(0, 0).quiet())
        return Path(downloads.local_path(remote, folder)).read_text("latin-1").splitlines()

    catalogue = GaugeCatalogue(downloads.catalogue(base_url, monitor), base_url, lines_of)
    order, stations = catalogue.order(search.minutes, search.places, search.radius_km, search.period, search.most)
    monitor.info(order.summary())
    downloads.fetch_all(order, folder, monitor.part(0, 0.7))
    paths = [downloads.local_path(remote, folder) for remote in order.files]
    found = read_gauges(paths, with_spare(search.period), Description(), UTC, monitor.part(0.7, 1))
    listed = {station.id: [GaugePosition(Period(), *station.first_point)] for station in stations}
    return [replace(gauge, stands=gauge.stands or listed.get(gauge.id, ())) for gauge in found]


def nearest_gauges(base_url: str, monitor: Monitor, place: Place, period: Period) -> Gauges | None:
    """Return DWD's nearest gauges that have data in the period, or say that there are none."""
    for minutes in _FOR_A_REPORT:
        try:
            found = download_gauges(base_url, Search([place], period, minutes, most=_TRIED), monitor)
        except (NoGaugesError, NothingFoundError):
            continue
        if found := [gauge for gauge in found if gauge.during(period.start, period.end).coverage.any()]:
            return Gauges.of(found, period, UTC, [], monitor)
    monitor.warn(tr("DWD has no gauge with data for this period within 20 km."))
    return None
