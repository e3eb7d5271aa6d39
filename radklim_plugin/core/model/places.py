"""Users' points and catchments, in WGS 84 longitude and latitude."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import number, tr
from .footprints import Footprint, Polygon, covered_cells, enclosing, is_simple
from .grids import EARTH_RADIUS_KM, Grid, Window, WindowOn, everywhere

#: Edges are straight in the user's CRS; pieces this short stay within centimetres of that in any other.
EDGE_METRES = 500
#: West, south, east and north of a box in degrees that holds all grids.
AROUND_ALL_GRIDS = (-20, 30, 40, 70)
#: As QGIS converts between the two.
_METRES_IN_A_DEGREE = 111_319.49079327358

#: From longitudes and latitudes to columns and rows, with fractions.
Projection = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, np.ndarray]"]


def _encloses(ring: np.ndarray, x: float, y: float) -> bool:
    """A ray from a point inside crosses the ring an odd number of times."""
    crossing = (ring[:-1, 1] > y) != (ring[1:, 1] > y)
    x1, y1 = ring[:-1][crossing].T
    x2, y2 = ring[1:][crossing].T
    return bool(np.count_nonzero(x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)) % 2)


@dataclass(eq=False)
class Place:
    """Either points or polygons."""

    id: str
    #: A row of longitude and latitude for each point.
    points: np.ndarray | None = None
    polygons: Sequence[Polygon] = ()
    #: The feature that it was made from, for tables that repeat its fields and geometry.
    origin: Any = None
    _footprints: dict[Grid, Footprint] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def at(cls, longitude: float, latitude: float, name: str = "") -> Place:
        """Return a point, named by its coordinates unless it has a name."""
        name = name or tr("{latitude}° N, {longitude}° E", latitude=number(latitude, 4), longitude=number(longitude, 4))
        return cls(name, np.array([[longitude, latitude]], float))

    @property
    def is_area(self) -> bool:
        return self.points is None

    @property
    def has_position(self) -> bool:
        """A gauge may have none."""
        return self.points is None or len(self.points) > 0

    def distance_km(self, other: Place) -> float:
        """Return the distance to the other's first point."""
        return self.km_from(*other.first_point)

    def km_from(self, longitude: float, latitude: float) -> float:
        """Return the distance on the sphere from there to its nearest point or corner; 0 inside a polygon."""
        if any(_encloses(rings[0], longitude, latitude) for rings in self.polygons):
            return 0.0
        corners = self.points if self.points is not None else np.concatenate([rings[0] for rings in self.polygons])
        own_lam, own_phi = np.radians(corners.T)
        lam, phi = np.radians([longitude, latitude])
        haversine = np.sin((phi - own_phi) / 2) ** 2 + np.cos(phi) * np.cos(own_phi) * np.sin((lam - own_lam) / 2) ** 2
        return float(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.min())))

    @property
    def first_point(self) -> tuple[float, float]:
        """The longitude and latitude of its first point or corner."""
        longitude, latitude = (self.polygons[0][0] if self.points is None else self.points)[0].tolist()
        return longitude, latitude

    def cells(self, projection: Projection) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the rows and columns under it, and how much of each cell it takes. A point takes a whole one."""
        if self.points is not None:
            x, y = projection(*self.points.T)
            return np.floor(y).astype(int), np.floor(x).astype(int), np.ones(len(x))
        return covered_cells([[np.column_stack(projection(*ring.T)) for ring in rings] for rings in self.polygons])

    def footprint(self, grid: Grid) -> Footprint:
        if grid not in self._footprints:
            rows, columns, parts = self.cells(grid.position)
            areas = parts * grid.ground_area(rows, columns) if self.is_area else parts
            self._footprints[grid] = Footprint(self.id, rows, columns, areas / (areas.sum() or 1), float(areas.sum()))
        return self._footprints[grid]


def around(places: Sequence[Place], limit: WindowOn = everywhere) -> WindowOn:
    """Return the area that holds all of the places' cells within a limit."""

    def window_on(grid: Grid) -> Window:
        return enclosing([place.footprint(grid) for place in places], grid.whole.overlap(limit(grid) or grid.whole))

    return window_on


def left_out(name: str, reason: object) -> str:
    return tr("“{name}” is left out: {reason}.", name=name, reason=reason)


def _degrees(coordinates: Any) -> np.ndarray:
    points = np.array(coordinates, float)[:, :2]
    west, south, east, north = AROUND_ALL_GRIDS
    if not ((points >= (west, south)) & (points <= (east, north))).all():
        raise RadklimError("This place lies outside the area of the input. Give longitude, then latitude, in degrees.")
    return points


def _ring(coordinates: Any) -> np.ndarray:
    """Return a closed ring whose edges are cut into pieces of at most EDGE_METRES."""
    ring = _degrees([*coordinates, coordinates[0]])
    pieces = (np.hypot(*np.diff(ring, axis=0).T) * _METRES_IN_A_DEGREE // EDGE_METRES).astype(int) + 1
    corners = np.cumsum([0, *pieces])
    return np.column_stack([np.interp(np.arange(corners[-1] + 1), corners, values) for values in ring.T])


def place_from(shape: Any) -> Place:
    """Return the place for a longitude and latitude, or for points or polygons in GeoJSON's form."""
    shape = getattr(shape, "__geo_interface__", shape)
    try:
        if not isinstance(shape, Mapping):
            longitude, latitude = shape
            shape = {"type": "Point", "coordinates": (longitude, latitude)}
        shape = shape.get("geometry", shape)
        kind = shape["type"].removeprefix("Multi")
        coordinates = shape["coordinates"]
        parts = coordinates if kind != shape["type"] else [coordinates]
        if kind == "Point":
            points = _degrees(parts)
            return replace(Place.at(*points[0]), points=points)
        if kind != "Polygon":
            raise ValueError(kind)
        place = Place("1", polygons=[[_ring(ring) for ring in rings] for rings in parts])
        if not is_simple([[ring * 100 for ring in rings] for rings in place.polygons]):
            raise RadklimError("The polygon is invalid: it has no area, or crosses or overlaps itself.")
        return place
    except (TypeError, ValueError, KeyError, IndexError, AttributeError):
        raise RadklimError("A place is a longitude and a latitude, or a geometry of points or polygons.") from None
