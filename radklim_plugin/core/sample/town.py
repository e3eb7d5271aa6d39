"""A synthetic town on the storm's flank: outline, districts, addresses, gauge, sewer model and design depths."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

import numpy as np

from ..formats.kostra import COLUMNS, DURATIONS, YEARS
from ..formats.kostra_grid import ROW_FACTOR, under_cells
from ..model import cells, times
from ..model.frames import SYNTHETIC
from ..model.grids import Window, unproject
from .storm import KIND, SPAN

AREA = Window(462, 342, 16, 16)
#: Columns and rows of the grid.
_CENTRE = np.array([350.0, 470.0])
_GAUGE = np.array([349.4, 472.6])
_DISTRICTS = ("Nordost", "Nordwest", "Suedwest", "Suedost")
_STREETS = ("Musterweg", "Beispielstraße", "Probeallee")


def _degrees(points: np.ndarray) -> list[list[float]]:
    return np.column_stack(unproject(*(points + np.array([KIND.grid.west, KIND.grid.south])).T)).round(6).tolist()


def _border(angles: np.ndarray) -> np.ndarray:
    radius = 5.6 + 0.7 * np.sin(3 * angles + 1) + 0.4 * np.sin(7 * angles)
    return _CENTRE + radius[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _layer(names: Sequence[str], kind: str, shapes: Sequence[object]) -> bytes:
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": shape}}
        for name, shape in zip(names, shapes)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def outline() -> bytes:
    return _layer(["Musterstadt"], "Polygon", [[_degrees(_border(np.arange(49) % 48 * np.pi / 24))]])


def districts() -> bytes:
    arcs = (_border(np.arange(12 * n, 12 * n + 13) % 48 * np.pi / 24) for n in range(4))
    return _layer(_DISTRICTS, "Polygon", [[_degrees(np.vstack([_CENTRE, arc, _CENTRE]))] for arc in arcs])


def addresses() -> bytes:
    numbers = np.arange(30)
    points = _CENTRE + (_border(2.4 * numbers) - _CENTRE) * np.sqrt((numbers[:, None] + 1) / 36)
    names = [f"{_STREETS[n // 10]} {n % 10 + 1}" for n in range(29)]
    return _layer([*names, "Rathaus"], "Point", _degrees(np.vstack([points[:29], _GAUGE])))


def gauge_site() -> bytes:
    return _layer(["Rathaus"], "Point", _degrees(_GAUGE[None]))


def gauge(storm: np.ndarray) -> bytes:
    """Return a logger's table. It catches an eighth more than the radar cell above it."""
    depths = 1.125 * KIND.measure(cells.split(storm[:, int(_GAUGE[1]), int(_GAUGE[0])])[0])
    position = "{:.6f},{:.6f}".format(*_degrees(_GAUGE[None])[0])
    rows = [f"Rathaus,{times.iso(start + 5)},{mm:.1f},{position}" for start, mm in zip(range(*SPAN, 5), depths)]
    return "\n".join(["id,time,mm,longitude,latitude", *rows, ""]).encode()


def swmm_model() -> bytes:
    """Return a model whose subcatchments are the districts, all on one block of design rain."""
    start, end = (times.moment(time) for time in (SPAN[0], SPAN[1] + 180))
    moments = {"START": start, "REPORT_START": start, "END": end}
    sections = {
        "TITLE": ["Synthetic sewer model of Musterstadt"],
        "OPTIONS": [
            "FLOW_UNITS CMS",
            *(f"{key}_DATE {at:%m/%d/%Y}\n{key}_TIME {at:%H:%M}" for key, at in moments.items()),
        ],
        "RAINGAGES": ["Block VOLUME 1:00 1.0 TIMESERIES Block"],
        "SUBCATCHMENTS": [f"{name} Block Outfall 2200 25 8000 1 0" for name in _DISTRICTS],
        "SUBAREAS": [f"{name} 0.015 0.2 1.5 5 25 OUTLET" for name in _DISTRICTS],
        "INFILTRATION": [f"{name} 75 12 4 7 0" for name in _DISTRICTS],
        "OUTFALLS": ["Outfall 0 FREE"],
        "TIMESERIES": ["Block 0:00 10"],
    }
    return "".join("\n".join([f"[{title}]", *lines, "", ""]) for title, lines in sections.items()).encode()


def design_tables() -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of a table in KOSTRA's layout for each duration, for 75 km around the town."""
    (middle,) = under_cells(KIND.grid, _CENTRE[1:], _CENTRE[:1]).tolist()
    indices = [middle + ROW_FACTOR * row + column for row in range(-15, 16) for column in range(-15, 16)]
    for minutes in DURATIONS:
        depths = (16 + 52 * (np.array(YEARS) ** 0.1 - 1)) * (minutes / 60) / (minutes / 60 + 0.04) ** 0.75
        values = ";".join([*(f"{mm:.1f}" for mm in depths), *["15"] * len(YEARS)])
        lines = [f"{SYNTHETIC} design depths", ";".join(COLUMNS), *(f"{index};{values}" for index in indices), ""]
        yield f"synthetic_D{minutes:05d}.csv", "\n".join(lines).encode()
