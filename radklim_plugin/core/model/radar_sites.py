"""DWD's radar sites, from section 3 of its format description of October 2018."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from ..base.i18n import later, tr
from . import times
from .frames import Header
from .grids import EARTH_RADIUS_KM
from .places import Place

# code | WMO | name | latitude | longitude | operating periods; * marks dual polarisation, ED the European Datum
_TABLE = """
asb|10103|ASR Borkum|53 33 50.4|6 44 53.9|2018-02-27/
asd|10487|ASR Dresden|51 7 26.5|13 45 48.5|2014-07-31/2015-03-17
ase|10412|ASR Essen|51 24 18.5|6 57 49.8|2010-03-04/2012-04-11
asf|10907|ASR Feldberg|47 52 21.3|8 0 24.6|2012-06-13/2012-11-20
asw|10089|ASR Rostock|54 10 23.2|12 6 25.3|2013-09-30/2014-06-11
bln|10384|Berlin|52 28 40.3|13 23 13|1991-03-14/2014-01-23
boo|10132|Boostedt|54 0 15.8|10 2 48.7|*2014-01-23/
drs|10488|Dresden|51 7 28.7|13 46 7.1|2000-03-24/2014-07-31 *2015-03-17/
eis|10780|Eisberg|49 32 26.4|12 24 10.03|1997-09-18/2014-05-06 *2014-10-08/
emd|10204|Emden|53 20 19.4|7 1 25.5|1994-12-16/2018-02-27
ess|10410|Essen|51 24 20.2|6 58 1.6|1991-03-21/2010-03-04 *2012-04-11/
fbg|10908|Feldberg/Schwarzwald|47 52 25|8 0 13|1997-06-20/2012-06-13 *2012-11-20/
fld|10434|Flechtdorf|51 20 6 ED|8 51 9|1997-10-10/2004-05-10
fld|10440|Flechtdorf|51 18 40.31|8 48 7.2|2004-06-07/2014-04-29 *2014-11-12/
fra|10637|Frankfurt/Main|50 3 6 ED|8 34 5|1988-03-28/2007-07-04
fri|10630|Frankfurt-Walldorf|50 1 20.8|8 33 30.7|2004-07-04/2011-02-15
ham|10147|Hamburg|53 37 16.5|9 59 47.6|1990-06-07/2014-01-23
han|10338|Hannover|52 27 47|9 41 53.9|1994-11-25/2014-07-29
hnr|10339|Hannover|52 27 36.2|9 41 40.2|*2014-07-29/
isn|10873|Isen|48 10 28.9|12 6 6.3|*2014-01-22/
mem|10950|Memmingen|48 2 31.7|10 13 9.2|*2013-04-03/
muc|10871|München|48 20 10.9|11 36 42.1|1992-01-22/2014-01-22
neu|10557|Neuhaus|50 30 0.4|11 8 6.2|1994-12-01/2011-04-11 *2012-01-10/
nhb|10605|Neuheilenbach|50 6 34.7|6 32 53.9|1998-07-17/2013-08-28 *2014-03-27/
oft|10629|Offenthal|49 59 5.1|8 42 46.6|*2011-02-15/
pro|10392|Prötzel|52 38 55.22|13 51 29.57|*2014-01-23/
ros|10169|Rostock|54 10 32.4|12 3 29.1|1995-01-02/2013-09-30 *2014-06-11/
tur|10832|Türkheim|48 35 7|9 46 58|1998-10-22/2013-04-08 *2013-12-09/
umd|10356|Ummendorf|52 9 36.3|11 10 33.9|1996-06-25/2013-02-14 *2013-12-17/
"""
_NOTES = {
    "fri": later("The start is as DWD prints it; it is probably a misprint of 2007-07-04, the day fra ended."),
    "muc": later("WMO number 10870 until the end of 1997."),
}
#: Frankfurt-Walldorf's printed start is doubtful: no header of July 2005 names it. This is the day fra ended.
WALLDORF_SINCE = date(2007, 7, 4)
#: ED50 to WGS 84 for western Europe (EPSG transformation 1133), in metres.
_ED50_SHIFT = (-87.0, -98.0, -121.0)


@dataclass(frozen=True)
class Site:
    """One operating period; its first and last day both count."""

    code: str
    wmo: int
    name: str
    longitude: float
    latitude: float
    start: date
    end: date | None
    dual_pol: bool
    converted: bool

    @property
    def backup(self) -> bool:
        return self.code.startswith("as")

    @property
    def note(self) -> str:
        notes = [tr(_NOTES[self.code])] if self.code in _NOTES else []
        if self.backup:
            notes.append(tr("Backup radar while the main one was renewed."))
        if self.converted:
            notes.append(tr("Position converted from the European Datum (ED50)."))
        if self.end is None:
            notes.append(tr("Still operating when the table was made, in October 2018."))
        return " ".join(notes)

    @property
    def place(self) -> Place:
        return Place.at(self.longitude, self.latitude, self.code)

    def fields(self) -> dict[str, object]:
        names = ("code", "wmo", "name", "start", "end", "dual_pol", "backup", "note")
        return {name: getattr(self, name) for name in names}

    def surely_ran(self, day: date) -> bool:
        return not self.days_from(day) and not (self.code == "fri" and day < WALLDORF_SINCE)

    def days_from(self, day: date) -> int:
        """Return how many days lie between this day and the operating period; 0 within it."""
        return max((self.start - day).days, (day - (self.end or day)).days, 0)


def _degrees(text: str) -> float:
    return sum(float(part) / 60**index for index, part in enumerate(text.split()[:3]))


def _from_ed50(longitude: float, latitude: float) -> tuple[float, float]:
    """Return the abridged Molodensky formulas, good to a metre."""
    radius = 6378388.0
    flattening = 1 / 297.0
    change = radius * (1 / 298.257223563 - flattening) + flattening * (6378137.0 - radius)
    lam = math.radians(longitude)
    phi = math.radians(latitude)
    dx, dy, dz = _ED50_SHIFT
    squared = flattening * (2 - flattening)
    root = math.sqrt(1 - squared * math.sin(phi) ** 2)
    north = -(dx * math.cos(lam) + dy * math.sin(lam)) * math.sin(phi) + dz * math.cos(phi) + change * math.sin(2 * phi)
    east = -dx * math.sin(lam) + dy * math.cos(lam)
    return (
        longitude + math.degrees(east * root / (radius * math.cos(phi))),
        latitude + math.degrees(north * root**3 / (radius * (1 - squared))),
    )


def _parse(row: str) -> Iterable[Site]:
    code, wmo, name, latitude, longitude, periods = row.split("|")
    position = (_degrees(longitude), _degrees(latitude))
    converted = latitude.endswith("ED")
    if converted:
        position = _from_ed50(*position)
    for period in periods.split():
        start, end = period.lstrip("*").split("/")
        last = date.fromisoformat(end) if end else None
        yield Site(code, int(wmo), name, *position, date.fromisoformat(start), last, period[0] == "*", converted)


SITES = tuple(site for row in _TABLE.strip().splitlines() for site in _parse(row))


def operating(day: date) -> list[Site]:
    return [site for site in SITES if site.surely_ran(day)]


@lru_cache(maxsize=16)
def states(codes: tuple[str, ...], time: int) -> dict[int, str]:
    """Return by index into SITES "contributed", or "absent" for a site in operation that is not among the codes."""
    day = times.moment(time).date()
    found = {index: "absent" for index, site in enumerate(SITES) if codes and site.surely_ran(day)}
    for code in codes:
        if periods := [index for index, site in enumerate(SITES) if site.code == code]:
            found[min(periods, key=lambda index: SITES[index].days_from(day))] = "contributed"
    return found


def unknown(codes: Iterable[str]) -> list[str]:
    """Return the codes that are not in the table: foreign radars, or newer ones."""
    return sorted(set(codes).difference(site.code for site in SITES))


def range_km(header: Header) -> int:
    """Return how far each radar was used; the largest where ranges are mixed."""
    if header.kind.run == "2017.002":  # whatever its headers say
        return 128
    return {0: 128, 1: 100, 2: 128}.get(int(header.tokens.get("VS", 1 if "BY" in header.tokens else 3)), 150)


def ring(site: Site, kilometres: float, points: int = 180) -> np.ndarray:
    """Return the longitudes and latitudes of a closed circle around a site, on the sphere."""
    bearing = np.linspace(0, 2 * np.pi, points + 1)
    bearing[-1] = 0
    angle = kilometres / EARTH_RADIUS_KM
    phi = math.radians(site.latitude)
    sine = math.sin(phi) * math.cos(angle) + math.cos(phi) * math.sin(angle) * np.cos(bearing)
    east = np.arctan2(np.sin(bearing) * math.sin(angle) * math.cos(phi), math.cos(angle) - math.sin(phi) * sine)
    return np.column_stack([site.longitude + np.degrees(east), np.degrees(np.arcsin(sine))])
