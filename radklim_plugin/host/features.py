"""Users' points and catchments, and the radar and KOSTRA cells under them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsUnitTypes,
)

from ..core.analysis.assessment import Place
from ..core.analysis.place_means import Footprint
from ..core.base.errors import RadklimError
from ..core.base.i18n import number, tr
from ..core.base.progress import Monitor
from ..core.formats import kostra_grid
from ..core.model.footprints import covered_cells
from ..core.model.grids import project
from ..core.reading.one_pass import Layout
from .transforms import to_wgs84

#: Edges are straight in the user's CRS; pieces this short stay within centimetres of that in any other.
_EDGE_METRES = 500
_AROUND_ALL_GRIDS = QgsRectangle(-20, 30, 40, 70)

Projection = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, np.ndarray]"]


@dataclass
class Location:
    id: str
    #: Valid, flat, without curves, in WGS 84.
    geometry: QgsGeometry

    @property
    def is_area(self) -> bool:
        return bool(self.geometry.type() == Qgis.GeometryType.Polygon)

    def cells(self, to_cells: Projection) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Rows, columns and how much of each cell it takes; a point takes a whole one."""
        if not self.is_area:
            x, y = to_cells(*np.array([(vertex.x(), vertex.y()) for vertex in self.geometry.vertices()]).T)
            return np.floor(y).astype(int), np.floor(x).astype(int), np.ones(len(x))
        polygons = []
        for part in self.geometry.constParts():
            rings = [part.exteriorRing(), *(part.interiorRing(index) for index in range(part.numInteriorRings()))]
            points = (np.frombuffer(bytes(ring.asWkb()), float, offset=9).reshape(-1, 2) for ring in rings)
            polygons.append([np.column_stack(to_cells(*ring.T)) for ring in points])
        return covered_cells(polygons)


def _prepared(geometry: QgsGeometry, transform: QgsCoordinateTransform, edge: float) -> QgsGeometry:
    if geometry.isEmpty():
        raise RadklimError("it has no geometry")
    if geometry.type() not in (Qgis.GeometryType.Point, Qgis.GeometryType.Polygon):
        raise RadklimError("it is neither a point nor a polygon")
    geometry = QgsGeometry(geometry.constGet().segmentize())
    geometry.get().dropZValue()
    geometry.get().dropMValue()
    if not geometry.isGeosValid():
        raise RadklimError("its geometry is invalid; the tool “Fix geometries” mends that")
    try:
        if not _AROUND_ALL_GRIDS.contains(transform.transformBoundingBox(geometry.boundingBox())):
            raise RadklimError("it lies or reaches far outside the grid")
        if geometry.type() == Qgis.GeometryType.Polygon:
            geometry = geometry.densifyByDistance(edge)
        geometry.transform(transform)
    except QgsCsException:
        raise RadklimError("it lies or reaches far outside the grid") from None
    return geometry


def point_name(point: QgsPointXY) -> str:
    return tr("{latitude}° N, {longitude}° E", latitude=number(point.y(), 4), longitude=number(point.x(), 4))


def _leave_out(name: str, reason: object, monitor: Monitor) -> None:
    monitor.warn(tr("“{name}” is left out: {reason}.", name=name, reason=reason))


class Locations:
    def __init__(
        self,
        named: Iterable[tuple[str, QgsGeometry]],
        crs: QgsCoordinateReferenceSystem,
        context: QgsCoordinateTransformContext,
        monitor: Monitor,
    ) -> None:
        self._monitor = monitor
        self._footprints: dict[str, Footprint] | None = None
        self.by_id: dict[str, Location] = {}
        transform = to_wgs84(crs, context)
        edge = _EDGE_METRES * QgsUnitTypes.fromUnitToUnitFactor(Qgis.DistanceUnit.Meters, crs.mapUnits())
        repeats: dict[str, int] = {}
        for name, geometry in named:
            monitor.check()
            unique = name
            while unique in self.by_id:
                repeats[name] = repeats.get(name, 1) + 1
                unique = f"{name} ({repeats[name]})"
            try:
                self.by_id[unique] = Location(unique, _prepared(geometry, transform, edge))
            except RadklimError as error:
                _leave_out(name, error, monitor)
                continue
            if unique != name:
                monitor.warn(
                    tr("The id “{name}” occurs more than once; one becomes “{unique}”.", name=name, unique=unique)
                )
        if not self.by_id:
            raise RadklimError("There is no usable point or polygon.")

    def footprints(self, layout: Layout) -> list[Footprint]:
        """Of those that touch the input's area. A second pass gets the same ones."""
        if self._footprints is None:
            self._footprints, grid = {}, layout.kind.grid

            def to_cells(longitude: np.ndarray, latitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
                x, y = project(longitude, latitude, grid.wgs84)
                return x - grid.west, y - grid.south

            for name, location in self.by_id.items():
                layout.check()
                rows, columns, parts = location.cells(to_cells)
                areas = parts * grid.ground_area(rows, columns) if location.is_area else parts
                footprint = Footprint(name, rows, columns, areas / (areas.sum() or 1), location.is_area)
                if footprint.within(layout.window).any():
                    self._footprints[name] = footprint
                else:
                    _leave_out(name, tr("it lies outside the area of the input"), self._monitor)
        return list(self._footprints.values())

    def place(self, footprint: Footprint) -> Place:
        rows, columns, parts = self.by_id[footprint.id].cells(kostra_grid.position)
        return Place(footprint, kostra_grid.index_of(rows, columns), parts / parts.sum())

    def places(self, layout: Layout) -> list[Place]:
        return [self.place(footprint) for footprint in self.footprints(layout)]
