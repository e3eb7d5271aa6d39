"""Which files on DWD's server hold a product and period. What exists is learned from the server's listings."""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import quote, unquote, urljoin

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import tr
from ..model import times
from ..model.frames import BEST, OPERATIONAL
from ..model.timeline import Axis, check_period, stretches
from ..model.times import UTC, Period
from .filenames import Hint, hint_of, is_hdf5

_GRIDS = "climate_environment/CDC/grids_germany/"
PRODUCTS = ("RW", "YW", "SF")
LATEST_RUN = "2017.002"
_FOLDERS = {"RW": "hourly/radolan/", "YW": "5_minutes/radolan/", "SF": "daily/radolan/"}
_AXES = {"RW": Axis(60, 50), "YW": Axis(5, 0), "SF": Axis(times.DAY, 350)}
#: Bytes; a quarter of the smallest whole months on DWD's server.
_LEAST_MONTH = {"RW": 5 * 10**6, "YW": 35 * 10**6, "SF": 0}
_KOSTRA = "return_periods/precipitation/KOSTRA/KOSTRA_DWD_2020/tab/"
_LINK = re.compile(r'<a\s[^<>]*?href="([^"<>]*)"[^<>]*>[^<]*</a>([^<\n]*)', re.IGNORECASE)
#: No separators, drive letters or leading dots: such a name cannot leave its folder.
_PLAIN_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,150}/?")
_DATA_SUFFIXES = (".tar", ".gz", ".bz2", ".hdf5", "bin")


class Listed(NamedTuple):
    size: int | None
    #: As the listing prints it.
    changed: str


#: What a folder holds, by name; empty if there is no such folder.
Listing = dict[str, Listed]


def is_listing(page: str) -> bool:
    """Tell a server's index of a folder from a proxy's page, which may have a <pre> too."""
    links = _LINK.findall(page.lower().partition("<pre")[2].partition("</pre")[0])
    return any(link == "../" or _PLAIN_NAME.fullmatch(unquote(link)) for link, _ in links)


def parse_listing(page: str) -> Listing:
    listing: Listing = {}
    for link, rest in _LINK.findall(page):
        if _PLAIN_NAME.fullmatch(name := unquote(link)):
            size = re.search(r"\s(\d{1,15})\s*$", rest, re.ASCII)
            listing[name] = Listed(int(size[1]) if size else None, " ".join(rest.split()[:2]))
    return listing


@dataclass(frozen=True)
class Remote:
    url: str
    name: str
    size: int | None
    #: Where it goes, below the download folder.
    folder: str = ""
    #: Where its steps end, if its name says so.
    ends: Period | None = None
    #: When the server last changed it, as its listing says.
    changed: str = ""

    @property
    def run(self) -> str:
        return self.folder.partition("_")[2].removesuffix("_hdf5")


@dataclass
class Order:
    files: list[Remote] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: The end of the last published step, if the period reaches beyond it.
    published_until: int | None = None

    @property
    def size(self) -> int:
        return sum(file.size or 0 for file in self.files)

    @property
    def folders(self) -> list[str]:
        return list(dict.fromkeys(file.folder for file in self.files))

    @property
    def runs(self) -> list[str]:
        return list(dict.fromkeys(file.run for file in self.files))

    def summary(self) -> str:
        parts = []
        for folder in self.folders:
            part = Order([file for file in self.files if file.folder == folder])
            text = tr("{name}: {count} file(s), {size} MB")
            parts.append(
                text.format(name=folder.rstrip("/") or "KOSTRA", count=len(part.files), size=-(-part.size // 10**6))
            )
        return "; ".join(parts)


class Catalogue:
    def __init__(self, base_url: str, list_folder: Callable[[str], Listing | None]) -> None:
        if not re.match(r"https?://[^/\s]", base_url.strip(), re.IGNORECASE):
            raise RadklimError("“{url}” is no web address.", url=base_url)
        self._base = base_url.strip().rstrip("/") + "/"
        self._list_folder = list_folder
        self._listings: dict[str, Listing] = {}

    def listing(self, url: str) -> Listing:
        if url not in self._listings:
            parent, _, name = url[:-1].rpartition("/")
            if (listing := self._list_folder(url)) is None and f"{name}/" in self._listings.get(f"{parent}/", ()):
                raise RadklimError("The server lists this folder, but does not show it. Try again later.").about(url)
            self._listings[url] = listing or {}
        return self._listings[url]

    def _files(self, url: str, product: str, folder: str) -> list[tuple[Remote, Hint]]:
        files = []
        for name, (size, changed) in sorted(self.listing(url).items()):
            hint = hint_of(name)
            if hint and hint.product == product and name.endswith(_DATA_SUFFIXES):
                own_folder = f"{folder}_hdf5" if is_hdf5(name) else folder
                files.append((Remote(url + quote(name), name, size, own_folder, hint.ends, changed), hint))
        return files

    def _years(self, url: str, product: str, folder: str, period: Period) -> list[tuple[Remote, Hint]]:
        """Return the period's years, and the first and last one, which show the range."""
        years = sorted(int(name[:4]) for name in self.listing(url) if re.fullmatch(r"\d{4}/", name))
        low = times.moment(period.start).year
        high = times.moment(period.end - 1).year
        found = [
            file for year in years if low <= year <= high for file in self._files(f"{url}{year}/", product, folder)
        ]
        for ordered in (years, years[::-1]):
            found += next((files for year in ordered if (files := self._files(f"{url}{year}/", product, folder))), [])
        return sorted(set(found), key=lambda file: file[0].name)

    def _operational(self, product: str, period: Period) -> Iterable[list[tuple[Remote, Hint]]]:
        """From the most to the least convenient; later ones are listed only if they are needed."""
        url = self._base + _FOLDERS[product]
        folder = f"{product}_{OPERATIONAL}"
        if product == "YW":
            yield sorted(self._files(url + "recent/", product, folder), key=lambda file: file[0].folder)
        else:
            yield self._years(url + "historical/bin/", product, folder, period)
            yield self._files(url + "recent/bin/", product, folder)
            yield self._files(url + "recent/hdf5/", product, folder)
        root = self._base.removesuffix(_GRIDS) if self._base.endswith(_GRIDS) else urljoin(self._base, "/")
        yield self._files(f"{root}weather/radar/radolan/{product.lower()}/", product, folder)

    def order(self, product: str, run: str, period: Period) -> Order:
        """Return the files to fetch. Without a run: RADKLIM as far as it reaches, then operational RADOLAN."""
        product = product.strip().upper()
        run = run.strip().lower()
        run = "" if run == BEST else run
        if product not in PRODUCTS:
            raise RadklimError("The product must be one of {products}.", products=", ".join(PRODUCTS))
        if not re.fullmatch(rf"|{OPERATIONAL}|\d{{4}}\.\d{{3}}", run, re.ASCII):
            raise RadklimError("The run must be like 2017.002, operational or best.")
        if not period.closed:
            raise RadklimError("A download needs a start and an end.")
        check_period(period, _AXES[product].step)
        basket = _Basket(_AXES[product], period)
        later = period.start
        if run != OPERATIONAL and (run or product != "SF"):
            later = self._radklim(product, run or LATEST_RUN, basket, alone=bool(run))
        if run in ("", OPERATIONAL) and later < period.end:
            before = len(basket.order.files)
            basket = self._with_operational(basket, product, later)
            if not run and len(basket.order.files) > before:
                basket.order.warnings.append(
                    tr(
                        "From {time} on there is only operational RADOLAN, made by another method than RADKLIM. "
                        "It goes into a folder of its own.",
                        time=UTC.show(later),
                    )
                )
        return basket.close(self._base)

    def _with_operational(self, basket: _Basket, product: str, later: int) -> _Basket:
        """Return the basket with RADOLAN from this time on: of one lattice, if one has all that both have."""

        def filled(takes: Callable[[Remote], bool]) -> _Basket:
            own = copy.deepcopy(basket)
            for files in self._operational(product, basket.period):
                own.take([file for file in files if takes(file[0])], later)
                if own.complete(later):
                    break
            return own

        either = filled(lambda _: True)
        if len({is_hdf5(remote.name) for remote in either.order.files}) < 2:
            return either
        # RADKLIM lies on the sphere, so after it only the binary edition can make one lattice.
        for hdf5 in (False,) if basket.order.files else (False, True):
            if (one := filled(lambda remote, hdf5=hdf5: is_hdf5(remote.name) == hdf5)).holds_all_of(either):  # type: ignore[misc]
                return one
        return either

    def _radklim(self, product: str, run: str, basket: _Basket, alone: bool) -> int:
        """Return the time from which RADKLIM has nothing."""
        url = f"{self._base}{_FOLDERS[product]}reproc/{run.replace('.', '_')}/bin/"
        folder = f"{product}_{run}"
        files = self._years(url, product, folder, basket.period)
        stub = self._stub(url, product, folder, files)
        whole = [file for file in files if file[0] != stub]
        basket.take(whole, basket.period.start)
        if stub and stub.ends and stub.ends.meets(basket.period):
            text = tr("{name} is far smaller than a month's archive, so RADKLIM probably ends with its first steps.")
            basket.order.warnings.append(text.format(name=stub.name))
            if alone or basket.period.start < stub.ends.start + 60:
                basket.order.files.append(stub)
        if basket.order.files:
            basket.order.files += [
                Remote(f"{url}supplement/{name}", name, size, folder, None, changed)
                for name, (size, changed) in sorted(self.listing(url + "supplement/").items())
                if name.startswith(product) and name.endswith(_DATA_SUFFIXES)
            ]
        ends = [hint.ends.end for _, hint in whole]
        stub_start = stub.ends.start if stub and stub.ends else 0
        return max(basket.period.start, stub_start, *ends)

    def _stub(self, url: str, product: str, folder: str, files: list[tuple[Remote, Hint]]) -> Remote | None:
        """Return a run's last archive if its size shows that it holds only the first steps of its month."""
        if not files:
            return None
        last, hint = files[-1]
        start = times.moment(hint.ends.start)
        if start.month == 1 and f"{start.year - 1}/" in self.listing(url):
            files = self._files(f"{url}{start.year - 1}/", product, folder)
        sizes = [remote.size for remote, _ in files if remote != last and remote.size]
        if not sizes or last.size is None:
            return last if start.month == 1 and (last.size or 0) < _LEAST_MONTH[product] else None
        return last if last.size < np.median(sizes) / 4 else None

    def kostra(self, durations: Iterable[int]) -> Order:
        url = self._base + _KOSTRA
        names = {f"StatRR_KOSTRA-DWD-2020_D{minutes:05d}.csv.zip" for minutes in durations}
        files = [
            Remote(url + name, name, listed.size) for name, listed in sorted(self.listing(url).items()) if name in names
        ]
        if not self.listing(url):
            raise RadklimError("The server lists no such data. Check the address.").about(url)
        return Order(files)


class _Basket:
    """Takes a file only if it holds a step that no file before it did."""

    def __init__(self, axis: Axis, period: Period) -> None:
        self.period = period
        self.order = Order()
        self._axis = axis
        self._first = axis.after(period.start)
        self._held = np.zeros(axis.after(period.end) - self._first, bool)
        self._published = Period(times.FOREVER, -times.FOREVER)

    def _part(self, start: int, end: int) -> np.ndarray:
        return self._held[max(self._axis.after(start) - self._first, 0) : max(self._axis.after(end) - self._first, 0)]

    def take(self, files: list[tuple[Remote, Hint]], after: int) -> None:
        for remote, hint in files:
            self._published = Period(
                min(self._published.start, hint.ends.start), max(self._published.end, hint.ends.end)
            )
            start = hint.ends.end - 1 if hint.single else hint.ends.start
            end = hint.ends.end
            if self._axis.step == 5 and not hint.single and not hint.run:  # a day's archive goes by its members' stamps
                start, end = (start, end - 5) if is_hdf5(remote.name) else (start + 5, end)
            if not self._part(max(start, after), end).all():
                self._part(max(start, after), end)[:] = True
                self.order.files.append(remote)

    def complete(self, after: int) -> bool:
        return bool(self._part(after, self.period.end).all())

    def holds_all_of(self, other: _Basket) -> bool:
        return bool(self._held[other._held].all())

    def close(self, url: str) -> Order:
        if not self.order.files and self._published.start > self._published.end:
            raise RadklimError("The server lists no such data. Check the address.").about(url)
        if not self.order.files:
            raise RadklimError(
                "DWD has not published this period. The server's files reach from {start} to {end}.",
                start=UTC.show(self._published.start),
                end=UTC.show(self._published.end),
            )
        lacking = stretches(~self._held)
        if lacking and lacking[-1][0] and lacking[-1][1] == len(self._held):
            last = self._axis.end(self._first + lacking[-1][0] - 1)
            if self._published.end <= last + self._axis.step:
                lacking.pop()
                self.order.published_until = last
                text = tr("DWD has published up to {time}. The period ends there.")
                self.order.warnings.append(text.format(time=UTC.show(last)))
        for low, high in lacking[:10]:
            span = UTC.span(self._axis.start(self._first + low), self._axis.end(self._first + high - 1))
            self.order.warnings.append(tr("DWD has not published {span}.", span=span))
        return self.order
