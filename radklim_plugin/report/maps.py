"""The report's map: the sum around the place, its gaps, and the furniture around it."""

from __future__ import annotations

import json
import os
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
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
    QgsSymbol,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ..core.base.files import Staging, write_file
from ..core.base.i18n import number, tr
from ..core.exports.geotiff import write_geotiff
from ..core.model.grids import Window
from ..core.model.timeline import stretches
from ..core.questions.maps import totals_raster
from ..core.questions.report_facts import ReportFacts
from ..host import settings
from ..host.transforms import native_crs, to_wgs84, wgs84
from ..layers import styles
from .furniture import place_legend, place_scale_bar
from .sheet import Box, Sheet, text_format


def _vector(path: str, title: str, geometry: QgsGeometry, symbol: QgsSymbol) -> QgsVectorLayer:
    features = [{"type": "Feature", "properties": {}, "geometry": json.loads(geometry.asJson(8))}]
    write_file(path, json.dumps({"type": "FeatureCollection", "features": features}).encode())
    layer = QgsVectorLayer(path, title, "ogr")
    layer.renderer().setSymbol(symbol)
    return layer


def _outline(facts: ReportFacts, chosen: Any) -> QgsGeometry:
    """Of the chosen cells, in WGS 84."""
    grid, window = facts.timeline.kind.grid, facts.window
    strips = [
        QgsGeometry.fromRect(QgsRectangle(*grid.bounds(Window(window.row + row, window.column + low, 1, high - low))))
        for row, line in enumerate(chosen)
        for low, high in stretches(line)
    ]
    outline = QgsGeometry.unaryUnion([strip.buffer(0.001, 1) for strip in strips]).densifyByDistance(5)
    outline.transform(to_wgs84(native_crs(grid), QgsCoordinateTransformContext()))
    return outline


def map_layers(facts: ReportFacts, geometry: QgsGeometry, folder: str, translucent: bool) -> list[QgsMapLayer]:
    """Return the map's layers from the top down, on files in this folder. Gaps are hatched: a tint would mislead."""
    timeline, present = facts.timeline, facts.totals.present
    outline = {"outline_color": "black", "outline_width": "0.5"}
    if facts.is_area:
        title, symbol = tr("Catchment"), QgsFillSymbol.createSimple({"style": "no", **outline})
    else:
        title, symbol = tr("Place"), QgsMarkerSymbol.createSimple({"color": "white", "size": "2.4", **outline})
    layers = [_vector(os.path.join(folder, "place.geojson"), title, geometry, symbol)]
    for name, title, chosen, style in (
        ("incomplete", tr("incomplete: a lower bound"), (present > 0) & (present < timeline.count), "b_diagonal"),
        ("missing", tr("No radar data"), present == 0, "solid"),
    ):
        if chosen.any():
            fill = {"style": style, "color": "#b0b0b0" if style == "solid" else "#404040", "outline_style": "no"}
            path = os.path.join(folder, f"{name}.geojson")
            layers.append(_vector(path, title, _outline(facts, chosen), QgsFillSymbol.createSimple(fill)))
    path = os.path.join(folder, "sum.tif")
    with Staging() as staging:
        write_geotiff(staging, path, totals_raster(facts.totals, facts.window, timeline, 0))
    total = QgsRasterLayer(path, tr("Sum"), "gdal", QgsRasterLayer.LayerOptions(False))
    total.setCrs(native_crs(timeline.kind.grid))
    styles.style_values(total, timeline.end - timeline.start, settings.read("palette"), kept=False)
    total.setOpacity(0.7 if translucent else 1)
    return [*layers, total]


def place_map(
    page: Sheet, facts: ReportFacts, layers: list[QgsMapLayer], background: QgsMapLayer | None, box: Box
) -> float:
    """Place the map, with legend and scale bar to its right. Return the y of its lower edge."""
    grid, crs = facts.timeline.kind.grid, QgsCoordinateReferenceSystem("EPSG:25832")
    transform = QgsCoordinateTransform(native_crs(grid), crs, page.layout.project())
    centre = transform.transform(QgsRectangle(*grid.bounds(facts.window)).center())
    # Inside the raster, which lies slightly turned in UTM; a store may leave no room to spare.
    reach = (440 if facts.window.rows == facts.window.columns else 500) * max(facts.window.shape)
    item = page.place(QgsLayoutItemMap(page.layout), box)
    item.setId("map")
    item.setCrs(crs)
    item.setLayers([*layers, *filter(None, [background])])
    item.setKeepLayerSet(True)
    item.zoomToExtent(QgsRectangle(centre.x() - reach, centre.y() - reach, centre.x() + reach, centre.y() + reach))
    item.setFrameEnabled(True)
    _add_graticule(item, next(step for step in (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5) if step > reach / 200_000))
    right, bottom = box[0] + box[2] + 4, box[1] + box[3]
    place_scale_bar(page, item, right, bottom - 7)
    place_legend(page, item, [layers[-1], *layers[:-1]], (right, box[1] - 2, 76, box[3] - 8))
    return bottom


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
