"""Between QGIS's coordinate systems and the grids. Always by way of WGS 84: a direct route can skip a datum shift."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from contextlib import suppress

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDatumTransform,
    QgsPointXY,
    QgsRectangle,
    QgsUnitTypes,
)

from ..core.base.errors import RadklimError, extent_outside
from ..core.model import crs
from ..core.model.grids import Grid, Window, grid_of, project
from ..core.model.typed import parse_point

_EDGE_POINTS = 32
#: Well above rounding and well below a datum shift.
_TOLERATED_METRES = 10


def native_crs(grid: Grid) -> QgsCoordinateReferenceSystem:
    """Return the grid's CRS. Never keep one: it goes silently wrong once the thread that made it has ended."""
    return QgsCoordinateReferenceSystem.fromWkt(crs.wkt(grid))


def wgs84() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def to_wgs84(source: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext) -> QgsCoordinateTransform:
    if not source.isValid():
        raise RadklimError("The coordinates have no CRS. Assign one, or add it like this: [EPSG:25832].")
    transform = QgsCoordinateTransform(source, wgs84(), context)
    if not transform.isValid():  # it would leave coordinates as they are
        raise RadklimError("QGIS cannot transform from this CRS to WGS 84.")
    return transform


def steady(transform: QgsCoordinateTransform, x: float, y: float, reverse: bool = False) -> QgsPointXY:
    """Transform a point. Along the edge of a datum grid points fail, and get the datum shift of one nearby."""
    direction = Qgis.TransformDirection.Reverse if reverse else Qgis.TransformDirection.Forward
    with suppress(QgsCsException):
        return transform.transform(x, y, direction)
    source = transform.sourceCrs()
    unshifted = QgsCoordinateTransform(source, source.toGeographicCrs(), QgsCoordinateTransformContext())
    units = Qgis.DistanceUnit.Degrees if reverse else source.mapUnits()
    kilometre = QgsUnitTypes.fromUnitToUnitFactor(Qgis.DistanceUnit.Kilometers, units)
    for distance, (east, north) in itertools.product((2, 8, 32), ((-1, 0), (1, 0), (0, -1), (0, 1))):
        near = x + east * distance * kilometre, y + north * distance * kilometre
        with suppress(QgsCsException):
            shift = transform.transform(*near, direction) - unshifted.transform(*near, direction)
            return unshifted.transform(x, y, direction) + shift
    return transform.transform(x, y, direction)


def transformed(
    point: QgsPointXY, source: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext
) -> QgsPointXY:
    try:
        return steady(to_wgs84(source, context), point.x(), point.y())
    except QgsCsException:
        raise RadklimError("This place lies outside the area of the input.") from None


def as_meant(point: QgsPointXY, crs: QgsCoordinateReferenceSystem) -> tuple[QgsPointXY, QgsCoordinateReferenceSystem]:
    """Return a typed point and its CRS. Numbers that can only be degrees in Germany are such, in either order."""
    longitude, latitude = sorted((point.x(), point.y()))
    if 2 <= longitude <= 18 and 45 <= latitude <= 57:
        return QgsPointXY(longitude, latitude), crs if crs.isGeographic() else wgs84()
    return point, crs


def typed_point(text: str, usual: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext) -> QgsPointXY:
    """Return a typed place in WGS 84. Coordinates that are no degrees and name no CRS are in the usual one."""
    typed = parse_point(text)
    crs = QgsCoordinateReferenceSystem(typed.crs) if typed.crs else usual
    if typed.crs and not crs.isValid():
        raise RadklimError("“{text}” is no CRS that QGIS knows.", text=typed.crs)
    return transformed(*as_meant(QgsPointXY(typed.x, typed.y), crs), context)


def window_finder(
    extent: QgsRectangle, source: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext
) -> Callable[[Grid], Window]:
    """Return the cells that a rectangle touches on any grid, in any thread."""
    # Processing drops a CRS that has no authority code, such as ours; no other CRS has such numbers here.
    west = extent.xMinimum()
    south = extent.yMinimum()
    east = extent.xMaximum()
    north = extent.yMaximum()
    in_km = source.isValid() and source.mapUnits() == Qgis.DistanceUnit.Kilometers
    if not in_km and max(-west, east) < 2000 and -6000 < south <= north < -2500:
        return lambda grid: grid.window(west, south, east, north)
    transform = to_wgs84(source, context)
    outline = []
    try:
        for index in range(_EDGE_POINTS + 1):
            x = extent.xMinimum() + extent.width() * index / _EDGE_POINTS
            y = extent.yMinimum() + extent.height() * index / _EDGE_POINTS
            sides = (x, extent.yMinimum()), (x, extent.yMaximum()), (extent.xMinimum(), y), (extent.xMaximum(), y)
            outline += [steady(transform, *side) for side in sides]
    except QgsCsException:
        raise extent_outside() from None
    # Far from Germany an outline no longer bounds its inside, so it is first held to a box around all grids.
    longitudes = [min(max(point.x(), -20), 40) for point in outline]
    latitudes = [min(max(point.y(), 30), 70) for point in outline]

    def window_on(grid: Grid) -> Window:
        xs, ys = project(longitudes, latitudes, grid.wgs84)
        return grid.window(xs.min(), ys.min(), xs.max(), ys.max())

    return window_on


def display_error(target: QgsCoordinateReferenceSystem, grid: Grid, context: QgsCoordinateTransformContext) -> float:
    """Return by how many metres a map in this CRS misplaces the grid."""
    if not target.isValid():
        return 0.0
    try:
        x, y = project(9.0, 51.0, grid.wgs84)
        drawn = QgsCoordinateTransform(native_crs(grid), target, context).transform(float(x), float(y))
        seen = to_wgs84(target, context).transform(drawn)
    except (QgsCsException, RadklimError):
        return 0.0
    return math.hypot((seen.x() - 9) * 70_200, (seen.y() - 51) * 111_250)


def _steps(operation: str) -> str:
    """Return the steps of a PROJ operation, to be joined with others."""
    return operation[operation.index("+step") :] if "+step" in operation else f"+step {operation}"


def route_through_wgs84(target: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext) -> bool:
    """Add an operation from the grids' sphere to a CRS that would misplace them. Tell whether one was needed."""
    grid = grid_of(1100, 900)
    sphere = native_crs(grid)
    if context.hasTransform(sphere, target) or display_error(target, grid, context) < _TOLERATED_METRES:
        return False
    # A datum grid ends at Germany's border, and the composites do not.
    onwards = [each for each in QgsDatumTransform.operations(wgs84(), target) if each.isAvailable and not each.grids]
    if not onwards:
        return False
    to_degrees = QgsDatumTransform.operations(sphere, wgs84())[0].proj
    return bool(
        context.addCoordinateOperation(sphere, target, f"+proj=pipeline {_steps(to_degrees)} {_steps(onwards[0].proj)}")
    )
