"""The synthetic sample in the desktop: its town's layers, and what the dialogs are given for it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFillSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ..core.base.i18n import tr
from ..core.sample import names
from ..host import settings
from ..host.signals import notices
from ..layers.recipes import recipe_of


def path_of(name: str = "") -> str:
    return os.path.normpath(os.path.join(settings.own_folder("sample"), name))


def holds(paths: Sequence[str]) -> bool:
    return bool(paths) and all(os.path.dirname(os.path.normpath(path)) == path_of() for path in paths)


def _is(layer: QgsMapLayer | None, name: str) -> bool:
    return layer is not None and os.path.normpath(layer.source().partition("|")[0]) == path_of(name)


def _loaded(name: str) -> QgsMapLayer | None:
    return next((layer for layer in QgsProject.instance().mapLayers().values() if _is(layer, name)), None)


def arguments_for(key: str, given: dict[str, Any]) -> dict[str, Any]:
    """Return what an algorithm's dialog is given besides, if its input is the sample."""
    over_years = key in ("statistics", "climatology", "annualmaxima") and os.path.isdir(path_of(names.YEARS))
    if not holds(given.get("INPUT") or ()) and not (over_years and given.get("RUN") == "synthetic"):
        return {}
    found: dict[str, Any] = {"KOSTRA": path_of(names.DESIGN_DEPTHS), "DOWNLOAD_KOSTRA": False}
    if over_years:
        found["INPUT"] = [path_of(names.YEARS)]
    if key in ("report", "compare") and given["INPUT"] != [path_of(names.YEARS)]:
        found["GAUGES"] = [path_of(names.GAUGE)]
    if key == "compare" and (site := _loaded(names.GAUGE_SITE)):
        found.update(FEATURES=site.id(), ID_FIELD="name", POINT=None)
    return found


def show_town(iface: QgisInterface) -> None:
    """Put the town's layers on top of the map, zoom to it, and say where the files are."""
    project, outline = QgsProject.instance(), {"style": "no", "outline_color": "black"}
    if all(map(recipe_of, project.mapLayers().values())):  # a project of the user's keeps its CRS
        project.setCrs(QgsCoordinateReferenceSystem("EPSG:25832"), True)
    for name, title, symbol in (
        (names.TOWN, tr("Town"), QgsFillSymbol.createSimple({**outline, "outline_width": "0.7"})),
        (names.DISTRICTS, tr("Districts"), QgsFillSymbol.createSimple({**outline, "outline_width": "0.2"})),
        (
            names.GAUGE_SITE,
            tr("Gauge"),
            QgsMarkerSymbol.createSimple({"name": "diamond", "color": "white", "size": "3.4"}),
        ),
        (names.ADDRESSES, tr("Addresses"), QgsMarkerSymbol.createSimple({"color": "white", "size": "1.6"})),
    ):
        if (
            not _loaded(name)
            and (layer := QgsVectorLayer(path_of(name), tr("{name} (synthetic)", name=title))).isValid()
        ):
            layer.renderer().setSymbol(symbol)
            project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
    if town := _loaded(names.TOWN):
        extent = QgsCoordinateTransform(town.crs(), project.crs(), project).transformBoundingBox(town.extent())
        iface.mapCanvas().setExtent(extent.scaled(1.8))
        iface.mapCanvas().refresh()
    settings.write("folder", path_of())
    text = tr("This rain never fell, and this town does not exist.")
    show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path_of()))
    notices.offer.emit(text, Qgis.MessageLevel.Info, tr("Show the sample's folder"), show)
