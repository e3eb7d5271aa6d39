"""Between QGIS's geometries and the core's places."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsUnitTypes,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.model.places import AROUND_ALL_GRIDS, EDGE_METRES, Place, left_out
from .transforms import to_wgs84

#: Areas that differ by less than this share differ only by rounding.
_SAME_AREA = 1e-6


def _repaired(geometry: QgsGeometry) -> QgsGeometry:
    """Return a valid geometry of the same area, as for a ring that touches itself. Raise if there is none."""
    valid = geometry.makeValid()
    valid.convertGeometryCollectionToSubclass(Qgis.GeometryType.Polygon)  # drops spikes, which have become lines
    if not valid.area() > 0 or not math.isclose(valid.area(), geometry.area(), rel_tol=_SAME_AREA):
        raise RadklimError("its geometry is invalid; the tool “Fix geometries” mends that")
    return valid


def _prepared(geometry: QgsGeometry, transform: QgsCoordinateTransform, edge: float) -> QgsGeometry:
    """Return the geometry flat, without curves and in WGS 84, or raise why it is of no use."""
    if geometry.isEmpty():
        raise RadklimError("it has no geometry")
    if geometry.type() not in (Qgis.GeometryType.Point, Qgis.GeometryType.Polygon):
        raise RadklimError("it is neither a point nor a polygon")
    geometry = QgsGeometry(geometry.constGet().segmentize())
    geometry.get().dropZValue()
    geometry.get().dropMValue()
    if not geometry.isGeosValid():
        geometry = _repaired(geometry)
    try:
        if not QgsRectangle(*AROUND_ALL_GRIDS).contains(transform.transformBoundingBox(geometry.boundingBox())):
            raise RadklimError("it lies or reaches far outside the grid")
        if geometry.type() == Qgis.GeometryType.Polygon:
            geometry = geometry.densifyByDistance(edge)
        geometry.transform(transform)
    except QgsCsException:
        raise RadklimError("it lies or reaches far outside the grid") from None
    return geometry


def place_of(name: str, geometry: QgsGeometry) -> Place:
    """Return the place for flat points or polygons in WGS 84."""
    if geometry.type() == Qgis.GeometryType.Point:
        return Place(name, np.array([(vertex.x(), vertex.y()) for vertex in geometry.vertices()]))
    polygons = []
    for part in geometry.constParts():
        rings = [part.exteriorRing(), *(part.interiorRing(index) for index in range(part.numInteriorRings()))]
        polygons.append([np.frombuffer(bytes(ring.asWkb()), float, offset=9).reshape(-1, 2) for ring in rings])
    return Place(name, polygons=polygons)


def geometry_of(place: Place) -> QgsGeometry:
    """Return a place's geometry in WGS 84."""
    if place.points is None:
        parts = [[[QgsPointXY(*point) for point in ring.tolist()] for ring in rings] for rings in place.polygons]
        return QgsGeometry.fromMultiPolygonXY(parts)
    if not (points := [QgsPointXY(*point) for point in place.points.tolist()]):
        return QgsGeometry()
    return QgsGeometry.fromPointXY(points[0]) if len(points) == 1 else QgsGeometry.fromMultiPointXY(points)


class Named(NamedTuple):
    #: Empty where the feature has none.
    id: str
    geometry: QgsGeometry
    number: int = 0
    feature: QgsFeature | None = None


def apart(named: Iterable[Named]) -> Iterator[Named]:
    """Yield the features, and for one of several points each point on its own, with a number after its id."""
    for whole in named:
        if whole.geometry.type() != Qgis.GeometryType.Point or len(parts := whole.geometry.asGeometryCollection()) < 2:
            yield whole
            continue
        for count, point in enumerate(parts, 1):
            feature = QgsFeature(whole.feature) if whole.feature else QgsFeature()
            point.convertToMultiType()
            feature.setGeometry(point)
            yield Named(f"{whole.id or f'#{whole.number}'}/{count}", point, whole.number, feature)


def united(places: Sequence[Place]) -> Place:
    """Return one place that covers all of these polygons."""
    if not all(place.is_area for place in places):
        raise RadklimError("An area must be polygons.")
    return place_of(tr("Area"), QgsGeometry.unaryUnion([geometry_of(place) for place in places]))


def unique_ids(features: Sequence[Named], monitor: Monitor) -> list[str]:
    """Return an id for each feature. The first to have an id keeps it, and no invented one is any feature's own."""
    real = {feature.id for feature in features}
    taken = set()
    ids = []
    repeats = Counter[str]()
    for feature in features:
        unique = stem = feature.id or f"#{feature.number}"
        while unique in taken or (unique != feature.id and unique in real):
            repeats[stem] += 1
            unique = f"{stem} ({repeats[stem] + 1})"
        if not feature.id:
            monitor.warn(tr("A feature without an id is called “{unique}”.", unique=unique))
        elif unique != feature.id:
            monitor.warn(tr("The id “{name}” occurs more than once; one becomes “{unique}”.", name=stem, unique=unique))
        taken.add(unique)
        ids.append(unique)
    return ids


def places_of(
    named: Iterable[Named], crs: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext, monitor: Monitor
) -> list[Place]:
    """Return a place with an id of its own for each usable geometry, and name the others to the monitor."""
    transform = to_wgs84(crs, context)
    features = list(named)
    places = []
    edge = EDGE_METRES * QgsUnitTypes.fromUnitToUnitFactor(Qgis.DistanceUnit.Meters, crs.mapUnits())
    for name, feature in zip(unique_ids(features, monitor), features):
        monitor.check()
        try:
            places.append(place_of(name, _prepared(feature.geometry, transform, edge)))
            places[-1].origin = feature.feature
        except RadklimError as error:
            monitor.warn(left_out(name, error))
    if not places:
        raise RadklimError("There is no usable point or polygon.")
    return places
