"""The files of DWD's rain gauges, from one minute to a day: `produkt_*.txt` and the positions beside it."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import times
from ..model.gauges import Gauge, GaugePosition
from ..model.stamps import read_stamp
from ..model.times import DAY, FOREVER, Period

#: The depth's column -> the minutes of an interval, and how many minutes after its stamp it ends.
_PRODUCTS = {
    "RS_01": (1, 0),
    "RS_05": (5, 0),
    "RWS_10": (10, 0),
    "R1": (60, -10),
    "RS": (DAY, DAY + 350),
    "RSK": (DAY, DAY + 350),
}
_UTC_SINCE = times.minutes(2000, 1, 1)
_DAYS_SINCE = times.minutes(2001, 4, 1)
#: DWD's oldest station began in 1719.
_YEARS = range(1700, 2200)

#: DWD's portal has one column for any quantity, and names the product in each row.
_PORTAL_TITLES = {"SDO_ID": "STATIONS_ID", "ZEITSTEMPEL": "MESS_DATUM"}
_PORTAL_PRODUCTS = {"OBS_DEU_PT10M_RR": "RWS_10", "OBS_DEU_PT1H_RR": "R1", "OBS_DEU_P1D_RR": "RS"}
Cells = Iterable[list[str]]


def is_product(titles: list[str]) -> bool:
    names = {title.strip().upper() for title in titles}
    is_own = "STATIONS_ID" in names and not names.isdisjoint(["MESS_DATUM", "MESS_DATUM_ENDE"])
    return is_own or names >= {"PRODUKT_CODE", *_PORTAL_TITLES}


@lru_cache(maxsize=64)
def _day(digits: str) -> int:
    if (year := int(digits[:4])) not in _YEARS:
        raise ValueError(digits)
    return times.minutes(year, int(digits[4:6]), int(digits[6:]))


def _stamp(text: str) -> int:
    """Read DWD's digits, or what a spreadsheet or R has made of them."""
    if (text := text.strip()).isdigit() and len(text) in (8, 10, 12):
        hour = int(text[8:10] or 0)
        minute = int(text[10:] or 0)
        if hour > 24 or minute > 59:
            raise ValueError(text)
        return _day(text[:8]) + 60 * hour + minute
    stamp = read_stamp(text)
    if stamp is None or stamp.may_swap:
        raise ValueError(text)
    return times.wall_of(stamp, text) - (stamp.offset or 0)


def _depth(text: str) -> float:
    return -999.0 if (text := text.strip()) in ("", "NA", "NaN", "nan") else float(text.replace(",", "."))


def _rows(cells: Cells) -> tuple[dict[str, int], Iterator[tuple[int, list[str]]]]:
    """Return the columns by name, and the numbered rows that are not empty."""
    rows = enumerate(cells, 1)
    titles = (title.strip().upper() for title in next(rows, (0, []))[1])
    names = {_PORTAL_TITLES.get(title, title): index for index, title in enumerate(titles)}
    return names, ((number, row) for number, row in rows if len(row) > 1 and any(row))


def _of_the_portal(names: dict[str, int], rows: Iterator[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    """Name the column of values after the product of rain, and return that product's rows."""
    column = names["PRODUKT_CODE"]

    def code_in(row: list[str]) -> str:
        return row[column].strip() if column < len(row) else ""

    for first in rows:
        if (code := code_in(first[1])) in _PORTAL_PRODUCTS and "WERT" in names:
            names[_PORTAL_PRODUCTS[code]] = names["WERT"]
            return chain([first], ((number, row) for number, row in rows if code_in(row) == code))
    return rows


def _unreadable(name: str, number: int) -> RadklimError:
    return RadklimError("Line {number} cannot be read.", number=number).about(name)


def _precedence(name: str) -> int:
    """Rank a file by its name. Where files overlap, the lowest counts: historical before recent before today's."""
    *_, holder, own = ["", *re.split(r"[/\\]", name.lower())]
    if re.search(r"_\d{5}_", holder):  # its zip, or the folder into which that was unpacked
        own = f"{holder}/{own}"
    if re.search(r"_now(?![a-z])", own):
        return 2
    return 1 if re.search(r"_akt(?![a-z])", own) else 0


def read_stands(name: str, cells: Cells) -> dict[str, list[GaugePosition]]:
    """Return each station's positions from a file `Metadaten_Geographie_*.txt`."""
    names, rows = _rows(cells)
    stands = defaultdict(list)
    for number, row in rows:
        try:
            station, latitude, longitude, first, last = (
                row[names[key]].strip()
                for key in ("STATIONS_ID", "GEOGR.BREITE", "GEOGR.LAENGE", "VON_DATUM", "BIS_DATUM")
            )
            period = Period(_stamp(first), _stamp(last) + DAY if last else FOREVER)
            stand = GaugePosition(period, float(longitude), float(latitude))
            if not (abs(stand.longitude) <= 180 and abs(stand.latitude) <= 90):
                raise ValueError(row)
            stands[str(int(station))].append(stand)
        except (KeyError, IndexError, ValueError):
            raise _unreadable(name, number) from None
    return stands


def read_product(name: str, cells: Cells, period: Period, monitor: Monitor) -> list[Gauge]:
    """Return each station's rows whose interval ends in the period, in the file's order."""
    names, rows = _rows(cells)
    if "PRODUKT_CODE" in names:
        rows = _of_the_portal(names, rows)
    if not (depth := next((key for key in _PRODUCTS if key in names), "")):
        raise RadklimError("It is a file of DWD's stations, but has no column of precipitation.").about(name)
    step, shift = _PRODUCTS[depth]
    # Where rows end in "eor", a shorter one is cut off or has lost a delimiter, and its depth may be wrong.
    fewest_cells = names.get("EOR", 0) + 1
    early = 0
    found: dict[str, tuple[array[int], array[float]]] = defaultdict(lambda: (array("q"), array("d")))
    for number, row in rows:
        if not number % 50_000:
            monitor.check()
        try:
            first, last = (
                _stamp(row[names.get(f"MESS_DATUM_{side}") or names["MESS_DATUM"]]) for side in ("BEGINN", "ENDE")
            )
            mm = _depth(row[names[depth]])
            ends, depths = found[str(int(row[names["STATIONS_ID"]]))]
            if len(row) < fewest_cells or not 0 <= last - first <= 366 * DAY or mm > 2000:
                raise ValueError(row)
        except (KeyError, IndexError, ValueError):
            raise _unreadable(name, number) from None
        for stamp in range(first, last + 1):  # a historical row of minutes stands for each of them
            end = stamp + shift
            if step < 60 and stamp < _UTC_SINCE:
                end -= 60
            if not period.holds(end):
                continue
            if step == DAY and stamp < _DAYS_SINCE:
                early += 1
            else:
                ends.append(end)
                depths.append(mm if mm >= 0 else np.nan)
    if early:
        text = tr("{file}: {count} days before April 2001 are left out, since they did not run from 05:50 UTC.")
        monitor.warn(text.format(file=name, count=early))
    precedence = _precedence(name)
    return [
        Gauge(station, name, step, np.array(ends), np.array(depths), by_dwd=True, precedence=precedence)
        for station, (ends, depths) in found.items()
        if ends
    ]
