"""What the lines above a table's readings state: its titles, and its name, unit, zone and position."""

from __future__ import annotations

import math
import re
from itertools import pairwise

from ..base.i18n import tr
from ..model.stamps import offset_named
from ..model.times import MEZ, UTC, Zone
from .description import Description, doubt_at
from .numbers import is_number, number_in
from .words import Title, unit_in, words_of

LONGITUDE = frozenset(["longitude", "lon", "long", "lng", "länge", "laenge", "längengrad"])
LATITUDE = frozenset(["latitude", "lat", "breite", "breitengrad"])
_NAME_KEYS = ("stationsname", "station name", "messstelle", "station", "standort", "name", "plot title", "site")
_ZONE_KEYS = frozenset(["zeitzone", "zeitbezug", "zeitbasis", "timezone", "zone", "tz"])
_UNIT_KEYS = frozenset(["einheit", "unit", "units", "maßeinheit", "dimension"])
_QUANTITY_KEYS = frozenset(["parameter", "messgröße", "größe", "quantity"])
_GAP_KEYS = frozenset(["fehlwert", "fehlkennung", "missing", "nodata"])
_BELOW_TITLES = re.compile(
    r"[\[(]?(-*|ts|rn|tot|avg|smp|min|max|einheit(en)?|units?|v|m|[dmyhsjt:./ -]{5,}|utc|mes?z)[\])]?", re.IGNORECASE
)
_ZONE = re.compile(
    r"(?P<legal>Europe/(?:Berlin|Vienna|Zurich|Amsterdam|Paris|Luxembourg|Brussels|Copenhagen|Prague|Warsaw)"
    r"|MEZ ?/ ?MESZ|MESZ ?/ ?MEZ|CET ?/ ?CEST|gesetzliche Zeit)"
    r"|(?P<foreign>(?:Europe|America|Asia|Africa|Australia)/\w+)"
    r"|(?<![^\W_])(?P<fixed>(?:UTC|GMT)(?: ?[+-]\d\d?(?::?\d\d)?)?|MES?Z|CES?T)(?![^\W_])"
    r"|(?P<winter>Winterzeit|Normalzeit)",
    re.IGNORECASE,
)


def _is_below_titles(row: list[str]) -> bool:
    """Tell whether a row gives the units of the titles above it."""

    def is_unit(cell: str) -> bool:
        unit, rest = unit_in(cell.strip("[]() "))
        is_unit_of_rain = unit is not None and not words_of(rest)
        is_one_letter = re.fullmatch(r"\W*°?\w?\W*", cell)
        return bool(_BELOW_TITLES.fullmatch(cell) or is_unit_of_rain or is_one_letter)

    cells = _filled(row)
    return bool(_BELOW_TITLES.fullmatch(row[0])) and 2 * sum(map(is_unit, cells)) >= len(cells)


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell]


def _pairs(rows: list[list[str]]) -> list[tuple[str, str]]:
    """Return keys with their values, which stand beside them, after a colon, or in the row below."""
    pairs: list[tuple[str, str]] = []
    for row, below in pairwise([*rows, []]):
        cells = _filled(row)
        if len(cells) > 2 and len(_filled(below)) == len(cells) and not any(map(is_number, cells)):
            pairs += zip(cells, _filled(below))
        elif len(cells) > 1:
            pairs += zip(cells[::2], cells[1::2])
        for cell in [" ".join(cells), *cells]:
            if len(parts := re.split(r"\s*[:=]\s*", cell, maxsplit=1)) == 2:
                pairs.append((parts[0], parts[1]))
    return [(" ".join(words_of(key)), value) for key, value in pairs if value]


def _fixed_zone(name: str) -> Zone:
    offset = offset_named(name) or 0
    return {0: UTC, 60: MEZ}.get(offset) or Zone(name.upper(), (offset,))


def _zone_named(match: re.Match[str], legal: Zone) -> Zone:
    if match["legal"]:
        return legal
    return MEZ if match["winter"] else _fixed_zone(match["fixed"])


class Head:
    def __init__(self, rows: list[list[str]], width: int, first_line: int) -> None:
        """`rows` are those above the readings, which fill `width` cells."""
        self._line = first_line
        rows = [row for row in rows if any(row)]
        if rows and rows[0][0] == "TOA5":  # Campbell's loggers: the station, the titles, their units and processing
            top = 1
            self._pairs = [("station", rows[0][1])]
        else:
            top = max(len(rows) - 1, 0)
            while top > 0 and _is_below_titles(rows[top]) and len(_filled(rows[top - 1])) > 1:
                top -= 1
            if rows and len(_filled(rows[top])) < min(width, 2):  # a heading, and no titles
                top = len(rows)
            self._pairs = _pairs(rows[:top])
        self._above = [" ".join(row) for row in rows[:top]]
        self._titles, *self._below = rows[top:] or [[]]

    def _stated(self, keys: frozenset[str]) -> str:
        return next((value for key, value in self._pairs if not keys.isdisjoint(key.split())), "")

    def text(self, column: int) -> str:
        return self._titles[column].removeprefix("'") if column < len(self._titles) else ""

    def below(self, column: int) -> str:
        return " ".join(row[column] for row in self._below)

    def title(self, column: int) -> Title:
        """Return a column's title. One that only says "value" takes its unit and its quantity from the lines above."""
        title = Title(self.text(column), self.below(column))
        if title.unit or title.is_other or title.is_id:
            return title
        unit = self._stated(_UNIT_KEYS)
        quantity = self._stated(_QUANTITY_KEYS)
        if not unit and not unit_in(quantity)[0]:
            unit = next((line for line in self._above if (said := Title(line)).unit and said.says_rain), "")
        if title.says_value or not title.text:
            return Title(f"{title.text} {quantity}".strip(), f"[{unit}]" if unit else "")
        return Title(title.text, f"[{unit}]") if unit and (title.says_rain or unit_in(unit)[0]) else title

    def unknown_unit(self) -> str:
        """Return a stated unit that is none of rain."""
        unit = self._stated(_UNIT_KEYS)
        return "" if unit_in(unit)[0] else unit

    @property
    def name(self) -> str:
        stated = dict(reversed(self._pairs))
        return next((stated[key] for key in _NAME_KEYS if key in stated), "")

    @property
    def position(self) -> tuple[float, float] | None:
        longitude, latitude = (number_in(self._stated(keys).rstrip("°NEO ")) for keys in (LONGITUDE, LATITUDE))
        return (longitude, latitude) if abs(longitude) <= 180 and abs(latitude) <= 90 else None

    @property
    def gap_value(self) -> float | None:
        value = number_in(self._stated(_GAP_KEYS))
        return None if math.isnan(value) else value

    def names_zone(self, column: int) -> bool:
        return bool(_ZONE.search(f"{self.text(column)} {self.below(column)}"))

    def zone(self, columns: tuple[int, ...], described: Description, legal: Zone) -> Zone | None:
        """Return the zone that the titles of the time or the lines above state, else the one that is described."""
        in_titles = [f"{self.text(column)} {self.below(column)}" for column in columns]
        # A line with a time of its own, such as that of the export, says nothing about the readings.
        in_lines = [line for line in self._above if not re.search(r"\d{4}|(?<![+\d-])\d\d?:\d\d", line)]
        for texts in (in_titles, [self._stated(_ZONE_KEYS)], in_lines):
            found = [match for text in texts for match in _ZONE.finditer(text)]
            zones = {_zone_named(match, legal) for match in found if not match["foreign"]}
            if len({zone.offsets for zone in zones}) == 1:
                return zones.pop()
            if found and not (described.vouches and described.zone):
                text = tr("The table's time zone, “{text}”, is not clear. Say what its values are, and give the zone.")
                raise doubt_at(self._line, text.format(text=", ".join(match[0] for match in found)))
        return described.zone
