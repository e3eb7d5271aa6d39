"""An offline background for `make run`, from the world map that QGIS ships."""

from __future__ import annotations

import os

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFillSymbol,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtGui import QColor

GERMANY = QgsRectangle(150_000, 5_190_000, 1_050_000, 6_170_000)


def add_background(iface: QgisInterface | None = None) -> None:
    world = os.path.join(QgsApplication.pkgDataPath(), "resources", "data", "world_map.gpkg")
    options, project = QgsVectorLayer.LayerOptions(), QgsProject.instance()
    options.forceReadOnly = True  # or a second QGIS finds the file locked
    land = QgsVectorLayer(f"{world}|layername=states_provinces", "Natural Earth", "ogr", options)
    if land.isValid():
        near = "'DE','AT','CH','LI','FR','LU','BE','NL','DK','SE','PL','CZ','SK','HU','SI','IT','HR','GB'"
        land.setSubsetString(f"iso_a2 IN ({near})")
        style = {"color": "#f7f5ef", "outline_color": "#c3bfb4", "outline_width": "0.12"}
        land.renderer().setSymbol(QgsFillSymbol.createSimple(style))
        project.addMapLayer(land)
    if iface:
        iface.layerTreeCanvasBridge().setCanvasLayers()  # or it would set the first layer's CRS later
    project.setBackgroundColor(QColor("#dcebf5"))
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:25832"), True)
    if iface:
        iface.mapCanvas().setCanvasColor(project.backgroundColor())
        iface.mapCanvas().setExtent(GERMANY)
