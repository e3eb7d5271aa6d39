"""The report's map: the heavy-rain index under the town and the numbered places."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsFillSymbol,
    QgsGeometry,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ..core.base.files import Staging, write_file
from ..core.base.i18n import number, tr
from ..core.exports.geotiff import write_geotiff
from ..core.model.grids import Window
from ..core.model.raster import Band, Raster
from ..core.model.timeline import stretches
from ..core.questions import columns
from ..core.questions.report_facts import ReportFacts
from ..host.features import geometry_of
from ..host.transforms import native_crs, to_wgs84, wgs84
from ..layers import styles, vector_styles
from .furniture import paper_crs, place_legend, place_scale_bar
from .sheet import Box, Sheet, text_format

#: More numbers would hide the map and each other.
_MOST_NUMBERS = 40
_OUTLINE = {"outline_color": "black", "outline_width": "0.5"}


def _vector(path: str, title: str, shapes: Sequence[tuple[QgsGeometry, dict[str, Any]]]) -> QgsVectorLayer:
    features = [
        {"type": "Feature", "properties": values, "geometry": json.loads(geometry.asJson(8))}
        for geometry, values in shapes
    ]
    write_file(path, json.dumps({"type": "FeatureCollection", "features": features}).encode())
    return QgsVectorLayer(path, title, "ogr")


def _outline(raster: Raster, chosen: Any) -> QgsGeometry:
    """Return the outline of the chosen cells, south row first, in WGS 84."""
    grid, window = raster.grid, raster.window
    strips = []
    for row, line in enumerate(chosen):
        for low, high in stretches(line):
            cells = Window(window.row + row, window.column + low, 1, high - low)
            strips.append(QgsGeometry.fromRect(QgsRectangle(*grid.bounds(cells))))
    outline = QgsGeometry.unaryUnion([strip.buffer(0.001, 1) for strip in strips]).densifyByDistance(5)
    outline.transform(to_wgs84(native_crs(grid), QgsCoordinateTransformContext()))
    return outline


def _place_layers(facts: ReportFacts, folder: str) -> list[QgsMapLayer]:
    subject = facts.subject
    layers = []
    listed = facts.subject.lists_places
    if listed:
        word = columns.EXCEEDED.getter()
        shapes = [
            (
                geometry_of(entry.place).pointOnSurface(),
                {"number": count, "id": entry.place.id, "exceeded": word(entry.judged.summary)},
            )
            for count, entry in enumerate(facts.entries, 1)
        ]
        layers.append(_vector(os.path.join(folder, "places.geojson"), tr("Places"), shapes))
        vector_styles.style_numbered(layers[-1], any(values["exceeded"] for _, values in shapes))
        layers[-1].setLabelsEnabled(len(shapes) <= _MOST_NUMBERS)
    if facts.worst.judged.total or not (listed or subject.area):
        several = listed or subject.area is not None
        title = tr("the worst place") if several else tr("Place")
        layers.append(
            _vector(os.path.join(folder, "place.geojson"), title, [(geometry_of(facts.worst.judged.place), {})])
        )
        look = {"color": "transparent", "size": "5.5"} if several else {"color": "white", "size": "2.4"}
        layers[-1].renderer().setSymbol(QgsMarkerSymbol.createSimple({**look, **_OUTLINE}))
    if areas := [geometry_of(place) for place in (subject.town, *subject.places) if place and place.is_area]:
        layers.append(_vector(os.path.join(folder, "area.geojson"), tr("Area"), [(area, {}) for area in areas]))
        layers[-1].renderer().setSymbol(QgsFillSymbol.createSimple({"style": "no", **_OUTLINE}))
    return layers


def map_layers(facts: ReportFacts, folder: str, translucent: bool) -> list[QgsMapLayer]:
    """Return the map's layers from the top down, on files in this folder."""
    layers = _place_layers(facts, folder)
    values, clutter = (band.read() for band in facts.index.bands)
    for name, title, chosen, symbol in (
        (
            "unjudged",
            tr("cell that cannot be judged"),
            (values < 0) & (clutter < 2),
            vector_styles.hatched("#505050", 45, 135),
        ),
        ("echo", tr("lone echo: probably no rain"), clutter == 2, vector_styles.hatched("black", 0, 90)),
        (
            "clutter",
            tr("mostly clutter: may be no rain"),
            (values > 0) & (clutter == 1),
            vector_styles.hatched("black", 45),
        ),
    ):
        if chosen.any():
            layers.append(
                _vector(os.path.join(folder, f"{name}.geojson"), title, [(_outline(facts.index, chosen[::-1]), {})])
            )
            layers[-1].renderer().setSymbol(symbol)
    path = os.path.join(folder, "index.tif")
    with Staging() as staging:
        write_geotiff(
            staging, path, replace(facts.index, bands=[Band.of("SRI", "1", np.where(values < 0, np.nan, values))])
        )
    index = QgsRasterLayer(path, tr("Heavy-rain index"), "gdal", QgsRasterLayer.LayerOptions(False))
    index.setCrs(native_crs(facts.index.grid))
    styles.style_sri(index, kept=False)
    index.setOpacity(0.7 if translucent else 1)
    return [*layers, index]


def _extent_of(facts: ReportFacts, transform: QgsCoordinateTransform) -> QgsRectangle:
    """Return the town and the places, with a narrow margin."""
    boxes = [geometry_of(place).boundingBox() for place in (*facts.subject.places, facts.subject.town) if place]
    for box in boxes[1:]:
        boxes[0].combineExtentWith(box)
    extent = transform.transformBoundingBox(boxes[0])
    extent.grow(max(0.03 * extent.width(), 0.03 * extent.height(), 500))
    return extent


def place_map(
    page: Sheet, facts: ReportFacts, layers: list[QgsMapLayer], background: QgsMapLayer | None, box: Box, key: Box
) -> None:
    """Place the map, and its legend and scale bar in the box `key`."""
    crs, window = paper_crs(page.layout.project()), facts.index.window
    transform = QgsCoordinateTransform(native_crs(facts.index.grid), crs, page.layout.project())
    centre = transform.transform(QgsRectangle(*facts.index.grid.bounds(window)).center())
    # A filled square lies slightly turned in UTM, and the map stays inside it. Scattered places need a margin.
    filled = window.rows == window.columns and not np.isnan(facts.index.bands[0].read()).any()
    reach = (450 if filled else 560) * max(window.shape)
    extent = QgsRectangle.fromCenterAndSize(centre, 2 * reach, 2 * reach)
    if facts.subject.lists_places or facts.subject.town:
        extent = _extent_of(facts, QgsCoordinateTransform(wgs84(), crs, page.layout.project()))
        reach = max(extent.width(), extent.height()) / 2
    item = page.place(QgsLayoutItemMap(page.layout), box)
    item.setId("map")
    item.setCrs(crs)
    item.setLayers([*layers, *filter(None, [background])])
    item.setKeepLayerSet(True)
    item.zoomToExtent(extent)
    item.setFrameEnabled(True)
    _add_graticule(item, next(step for step in (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5) if step > reach / 200_000))
    place_scale_bar(page, item, key[0], key[1] + key[3] - 7)
    place_legend(page, item, [layers[-1], *layers[:-1]], (*key[:3], key[3] - 8))


def _add_graticule(item: QgsLayoutItemMap, degrees: float) -> None:
    grid, kinds = item.grid(), QgsLayoutItemMapGrid
    grid.setEnabled(True)
    grid.setCrs(wgs84())
    grid.setIntervalX(degrees * 2)
    grid.setIntervalY(degrees)
    grid.setGridLineWidth(0.1)
    grid.setGridLineColor(QColor(0, 0, 0, 70))
    grid.setAnnotationEnabled(True)
    grid.setAnnotationTextFormat(text_format(7))
    grid.setAnnotationFormat(kinds.AnnotationFormat.CustomFormat)
    grid.setAnnotationExpression(f"replace(to_string(round(@grid_number, 2)), '.', '{number(0.5)[1]}') || '°'")
    grid.setAnnotationDirection(kinds.AnnotationDirection.Vertical, kinds.BorderSide.Left)
    modes = {"Left": "LatitudeOnly", "Bottom": "LongitudeOnly", "Right": "HideAll", "Top": "HideAll"}
    for side, mode in modes.items():
        grid.setAnnotationDisplay(getattr(kinds.DisplayMode, mode), getattr(kinds.BorderSide, side))
    item.updateBoundingRect()
