"""What DWD's file names suggest. Names are hints for choosing and ordering; headers decide."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..model import times
from ..model.frames import Header
from ..model.times import Period

_FLAGS = re.IGNORECASE | re.ASCII
_COMPOSITE = re.compile(r"raa01-(\w\w)(\d{4}\.\d{3})?_10000-(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)-dwd", _FLAGS)
_ASCII = re.compile(r"(RW|SF)()_20(\d\d)(\d\d)(\d\d)-(\d\d)(\d\d)\.asc", _FLAGS)
_RADKLIM_ASCII = re.compile(r"([RY]W)_(\d{4}\.\d{3})_20(\d\d)(\d\d)(\d\d)_(\d\d)(\d\d)\.asc", _FLAGS)
_SUFFIX = r"(?: ?\(\d+\))?\.(?:tar|tgz|tbz|zip)"
_RADKLIM_ARCHIVE = re.compile(
    rf"([RY]W)_?(\d{{4}}\.\d{{3}})_(\d{{4}})(\d\d)(\d\d)?(?:\.nc$|(?:_asc)?{_SUFFIX})", _FLAGS
)
_NETCDF_YEAR = re.compile(rf"([RY]W)(\d{{4}}\.\d{{3}})_(\d{{4}})_netcdf(?:_supplement)?{_SUFFIX}", _FLAGS)
_ARCHIVE = re.compile(r"(RW|YW|RY|SF)(-hdf5)?(-?)(\d{6}|\d{8})" + _SUFFIX, _FLAGS)
#: Product and run in the names of RADKLIM's ASCII and netCDF editions.
RADKLIM_NAME = re.compile(r"([RY]W)_?(\d{4}\.\d{3})_", _FLAGS)
_FIVE_MINUTES = ("YW", "RY", "RX", "WX", "EX", "RZ", "EY", "EZ")
#: In the supplement of the netCDF edition, the files that it corrects.
_SUPERSEDED = re.compile(r"_old[/\\](?:[^/\\]+[/\\])?[RY]W_[^/\\]*\.nc$", _FLAGS)
_LITTER = re.compile(
    r"\._.*|\.ds_store|thumbs\.db|desktop\.ini|__macosx|.*\.(part|crdownload|properties|aux\.xml|ovr|qml|qmd)",
    re.IGNORECASE,
)


class Hint(NamedTuple):
    product: str
    #: None where the name has no run.
    run: str | None
    #: Where the ends of the steps should lie.
    ends: Period
    #: The name is that of one composite.
    single: bool = False

    def fits(self, header: Header) -> bool:
        if self.single and header.text:
            early = self.product in ("RW", "SF") and header.stamp % 60 == 45  # DWD names those files hh50
            named = self.ends.start + 1
            stamp_fits = named == header.stamp or (early and named == header.stamp + 5)
            return self.product == header.kind.product and stamp_fits
        return self.product == header.kind.product and self.ends.holds(header.end)


def base_name(name: str) -> str:
    return name.replace("\\", "/").rstrip("/").rpartition("/")[2]


def is_litter(name: str) -> bool:
    """Tell whether a file is one that macOS, Windows, QGIS or an unfinished download has left among the data."""
    return bool(_LITTER.fullmatch(base_name(name))) or "__MACOSX/" in name or bool(_SUPERSEDED.search(name))


def is_hdf5(name: str) -> bool:
    """Tell whether DWD's name is that of the HDF5 edition, whose five-minute steps are named by their end."""
    return "hdf5" in base_name(name).lower()


def _days(year: int, month: int, day: int | None) -> Period:
    start = times.minutes(year, month, 1 if day is None else day)
    return Period(start, times.next_month(start) if day is None else start + times.DAY)


def _operational_archive(product: str, daily: bool, digits: str) -> Hint:
    if len(digits) == 8:
        ends = _days(int(digits[:4]), int(digits[4:6]), int(digits[6:]))
    elif daily or not digits.startswith("20"):
        ends = _days(2000 + int(digits[:2]), int(digits[2:4]), int(digits[4:]))
    else:
        ends = _days(int(digits[:4]), int(digits[4:]), None)
    if product in _FIVE_MINUTES:  # whether these are sorted by start or by end is unconfirmed
        ends = Period(ends.start - 5, ends.end)
    return Hint(product, None, ends)


def hint_of(name: str) -> Hint | None:
    name = base_name(name)
    try:
        if found := _COMPOSITE.match(name) or _ASCII.match(name) or _RADKLIM_ASCII.match(name):
            product = found[1].upper()
            year, *rest = (int(part) for part in found.groups()[2:])
            stamp = times.minutes(2000 + year, *rest)
            end = stamp + 5 if product in _FIVE_MINUTES and not is_hdf5(name) else stamp
            return Hint(product, found[2] or None, Period(stamp - 1, end), single=True)
        if found := _RADKLIM_ARCHIVE.match(name):
            day = int(found[5]) if found[5] else None
            return Hint(found[1].upper(), found[2], _days(int(found[3]), int(found[4]), day))
        if found := _NETCDF_YEAR.match(name):
            start, end = (times.minutes(int(found[3]) + more, 1, 1) for more in (0, 1))
            return Hint(found[1].upper(), found[2], Period(start, end))
        if found := _ARCHIVE.match(name):
            product = found[1].upper()
            return _operational_archive(product, bool(found[2] or (found[3] and product in _FIVE_MINUTES)), found[4])
    except (ValueError, OverflowError):
        pass  # an impossible date is no hint
    return None


def misnamed(header: Header, name: str, archive: Hint | None) -> bool:
    return any(hint and not hint.fits(header) for hint in (archive, hint_of(name)))


def is_netcdf(name: str) -> bool:
    """Tell whether a name is that of RADKLIM's netCDF edition, which only its name tells from ODIM's HDF5."""
    return bool(RADKLIM_NAME.search(base_name(name))) and ".nc" in base_name(name).lower()


def is_supplement(name: str) -> bool:
    """Tell whether a file is, or comes from, one of DWD's supplements."""
    return bool(re.search(r"(?:\d_|netcdf_|^|[/\\])supplement(?![a-z])", name, _FLAGS))


def is_netcdf_of_2021(name: str) -> bool:
    return bool(re.search(r"2017\.002_2021(?:_netcdf|\d+\.nc$)", name, _FLAGS))


def is_withdrawn(name: str, has_supplement: bool) -> bool:
    """Unpacked, an original has the name of its correction. It is known by its archive, or beside the supplement."""
    return is_netcdf_of_2021(name) and not is_supplement(name) and (has_supplement or "2021_netcdf" in name.lower())
