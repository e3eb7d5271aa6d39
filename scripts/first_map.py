"""Runs inside QGIS for `make run`: a background, the file or the sample, and a PNG if there is no display."""

from __future__ import annotations

import os
import sys

from qgis import utils
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsExpressionContextUtils,
    QgsFillSymbol,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize, QTimer
from qgis.PyQt.QtGui import QColor
from radklim.radklim_plugin.layers import jobs
from radklim.radklim_plugin.layers.notices import notices

GERMANY = QgsRectangle(150_000, 5_190_000, 1_050_000, 6_170_000)


def add_background() -> None:
    world = os.path.join(QgsApplication.pkgDataPath(), "resources", "data", "world_map.gpkg")
    land = QgsVectorLayer(f"{world}|layername=states_provinces", "Natural Earth", "ogr")
    project = QgsProject.instance()
    if land.isValid():
        near = "'DE','AT','CH','LI','FR','LU','BE','NL','DK','SE','PL','CZ','SK','HU','SI','IT','HR','GB'"
        land.setSubsetString(f"iso_a2 IN ({near})")
        style = {"color": "#f7f5ef", "outline_color": "#c3bfb4", "outline_width": "0.12"}
        land.renderer().setSymbol(QgsFillSymbol.createSimple(style))
        project.addMapLayer(land)
        utils.iface.layerTreeCanvasBridge().setCanvasLayers()
    project.setBackgroundColor(QColor("#dcebf5"))
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:25832"), True)
    utils.iface.mapCanvas().setCanvasColor(project.backgroundColor())
    utils.iface.mapCanvas().setExtent(GERMANY)


def render_when_loaded(picture: str) -> None:
    if jobs.busy():
        QTimer.singleShot(100, lambda: render_when_loaded(picture))
        return
    loaded = bool(QgsProject.instance().layerTreeRoot().findGroups())
    if loaded:
        settings = QgsMapSettings(utils.iface.mapCanvas().mapSettings())
        settings.setOutputSize(QSize(1000, 1090))
        settings.setExtent(GERMANY)
        context = settings.expressionContext()
        context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
        settings.setExpressionContext(context)
        job = QgsMapRendererParallelJob(settings)
        job.start()
        job.waitForFinished()
        loaded = job.renderedImage().save(picture)
    print(
        f"No display, so the map is in {picture}" if loaded else "Nothing was loaded.", file=sys.__stdout__, flush=True
    )
    os._exit(0 if loaded else 1)


def print_message(text: str, level: Qgis.MessageLevel) -> None:
    print(text, file=sys.__stderr__, flush=True)


def start() -> None:
    add_background()
    notices.message.connect(print_message)
    loader = utils.plugins["radklim"].desktop.loader
    if file := os.environ.get("RADKLIM_FILE"):
        loader.open_dropped([file])
    else:
        loader.open_sample()
    if picture := os.environ.get("RADKLIM_PICTURE"):
        render_when_loaded(picture)


if "RADKLIM_FILE" in os.environ:
    QTimer.singleShot(0, start)
