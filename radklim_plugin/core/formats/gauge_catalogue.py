"""Which files on DWD's server hold the gauges around some places, for a period."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..base.errors import RadklimError
from ..base.i18n import duration, number, tr
from ..model import times
from ..model.places import Place
from ..model.times import DAY, FOREVER, Period
from .opendata import Catalogue, Order, Remote

#: The minutes of a step -> the folder.
FOLDERS = {
    1: "1_minute/precipitation/",
    5: "5_minutes/precipitation/",
    10: "10_minutes/precipitation/",
    60: "hourly/precipitation/",
    DAY: "daily/more_precip/",
}
_FILE = re.compile(r".*_(?P<id>\d{5})(?:_(?P<first>\d{8})_(?P<last>\d{8})_hist|_akt|_now|)\.zip")
_STATION = re.compile(r"\s*(\d{1,9})\s+(?:(\d{8})\s+(\d{8})\s+)?-?\d+\s+(\d+\.\d+)\s+(\d+\.\d+)")


class Station(NamedTuple):
    place: Place
    #: When it reported, as far as the list knows.
    span: Period


class GaugeOrder(NamedTuple):
    order: Order
    #: The last positions, for gauges whose files state none.
    places: list[Place]


def _days(first: str, last: str) -> Period:
    """Return the span of two days given as YYYYMMDD. A row of the last day may reach into the next."""
    try:
        start, end = (times.minutes(int(day[:4]), int(day[4:6]), int(day[6:])) for day in (first, last))
    except ValueError:
        return Period()
    return Period(start - 120, end + DAY + 360)


def stations_in(lines: Iterable[str]) -> Iterator[Station]:
    for line in lines:
        if found := _STATION.match(line):
            place = Place.at(float(found[5]), float(found[4]), str(int(found[1])))
            yield Station(place, _days(found[2], found[3]) if found[2] else Period())


def observations_url(base_url: str) -> str:
    """Return the gauges' folder, which lies beside `grids_germany`, and inside any other address."""
    base = base_url.strip().rstrip("/") + "/"
    return base.removesuffix("grids_germany/") + "observations_germany/climate/"


class GaugeCatalogue:
    def __init__(self, catalogue: Catalogue, base_url: str, lines_of: Callable[[Remote], list[str]]) -> None:
        """`lines_of` fetches a list of stations."""
        self._catalogue = catalogue
        self._root = observations_url(base_url)
        self._lines_of = lines_of

    def _remotes(self, folder: str) -> list[Remote]:
        listing = sorted(self._catalogue.listing(self._root + folder).items())
        return [
            Remote(self._root + folder + name, name, size, folder, None, changed) for name, (size, changed) in listing
        ]

    def _near(self, folder: str, places: Sequence[Place], radius: float) -> dict[str, Station]:
        lists = [remote for remote in self._remotes(folder) if remote.name.endswith("Beschreibung_Stationen.txt")]
        stations = (station for remote in lists for station in stations_in(self._lines_of(remote)))
        return {found.place.id: found for found in stations if _distance(found.place, places) <= radius}

    def _files(self, folder: str, ids: Iterable[str]) -> Iterator[tuple[str, Period, Remote]]:
        wanted = set(ids)
        for remote in self._remotes(folder) if wanted else ():
            if (found := _FILE.fullmatch(remote.name)) and (name := str(int(found["id"]))) in wanted:
                yield name, _days(found["first"], found["last"]) if found["first"] else Period(), remote

    def _historical(self, product: str, period: Period) -> list[str]:
        """Return the folders of checked data. Those of one and five minutes have one for each year."""
        top = f"{product}historical/"
        first, last = (times.moment(time).year for time in (period.start - 1, period.end))
        years = [name for name in sorted(self._catalogue.listing(self._root + top)) if re.fullmatch(r"\d{4}/", name)]
        return [top, *(top + name for name in years if first <= int(name[:4]) <= last)]

    def _find(self, minutes: int, places: Sequence[Place], radius: float, period: Period) -> dict[Place, list[Remote]]:
        product = FOLDERS[minutes]
        stations = {}
        folders = self._historical(product, period)
        for folder in folders[:1] + folders[1:][-1:]:  # a year's list has all earlier stations too
            stations.update(self._near(folder, places, radius))
        files: dict[str, list[Remote]] = {}
        covered: dict[str, int] = {}
        for folder in folders:
            for name, span, remote in self._files(folder, stations):
                covered[name] = max(covered.get(name, -FOREVER), span.end - 360)
                if span.meets(period):
                    files.setdefault(name, []).append(remote)
        for folder in (f"{product}recent/", f"{product}now/"):
            if stations and all(covered.get(name, -FOREVER) > period.end for name in stations):
                break
            listed = self._near(folder, places, radius)
            # A list is a day or two behind its files.
            running = {
                name: s for name, s in listed.items() if Period(s.span.start, s.span.end + 2 * DAY).meets(period)
            }
            for name, _, remote in self._files(folder, running):
                if covered.get(name, -FOREVER) <= period.end:
                    files.setdefault(name, []).append(remote)
                    covered[name] = running[name].span.end - 2 * DAY
            stations = {**running, **stations}
        return {stations[name].place: own for name, own in files.items()}

    def _none_found(self, minutes: int, places: Sequence[Place], radius: float, period: Period) -> RadklimError:
        if not self._catalogue.listing(self._root + FOLDERS[minutes]):
            return RadklimError("The server lists no such data. Check the address.").about(self._root)
        coarser = next((step for step in FOLDERS if step > minutes and self._find(step, places, radius, period)), 0)
        advice = (
            tr("There are some with steps of {step}.", step=resolution_text(coarser))
            if coarser
            else tr("Try a larger radius.")
        )
        return NoGaugesError(
            "DWD has no gauge with steps of {step} within {km} km for this period. {advice}",
            step=resolution_text(minutes),
            km=number(radius),
            advice=advice,
        )

    def order(
        self, minutes: int, places: Sequence[Place], radius: float, period: Period, most: int | None = None
    ) -> GaugeOrder:
        """Return the files of the gauges within so many km of any place, the nearest first."""
        if not period.closed:
            raise RadklimError("A download needs a start and an end.")
        if not (found := self._find(minutes, places, radius, period)):
            raise self._none_found(minutes, places, radius, period)
        nearest = sorted(found, key=lambda station: _distance(station, places))[:most]
        files = [remote for station in nearest for remote in found[station]]
        if minutes < 60:
            files += [remote for *_, remote in self._files(f"{FOLDERS[minutes]}meta_data/", (s.id for s in nearest))]
        return GaugeOrder(Order(files), nearest)


class NoGaugesError(RadklimError):
    pass


def resolution_text(minutes: int) -> str:
    return "1 d" if minutes == DAY else duration(minutes)


def _distance(station: Place, places: Sequence[Place]) -> float:
    return min(place.km_from(*station.first_point) for place in places)
