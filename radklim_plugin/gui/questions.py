"""Opens the algorithms' dialogs with input, period and place filled in."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop
from qgis.PyQt.QtWidgets import QMenu

from ..algorithms.base import SECTIONS
from ..core.base.errors import RadklimError
from ..core.base.files import free_name
from ..core.base.i18n import tr
from ..host import offers, settings
from ..host.signals import tell
from ..layers import on_show
from ..layers.recipes import Recipe, recipe_of
from ..layers.tree import hides_what_is_below, is_ours
from . import sample
from .offers import show_offer

#: What people come for. The rest is one level down.
_FIRST = ("zonal", "report", "export", "statistics")
#: As in the boundaries of the BKG (`gen`) and of the states' surveys.
_NAME_FIELDS = ["name", "gen", "gemeindename", "gmd_name", "gn", "bezeichnung", "adresse", "address"]
#: Metres around a town, over which its statistics are pooled.
_STORE_MARGIN = 10_000
_MORE = {
    "amount": ("sum", "aggregate", "maximum", "series", "compare"),
    "rarity": ("assess", "assessmap", "events"),
    "decades": ("climatology", "annualmaxima"),
    "design": ("designrain", "designstorm"),
    "data": ("store", "inventory", "convert", "masks"),
}


def _algorithm(key: str) -> Any:
    return QgsApplication.processingRegistry().algorithmById(f"radklim:{key}")


def period_arguments(start: int, end: int) -> dict[str, str]:
    """Return START, END and TIMEZONE. The times name their zone, so that choosing another does not move them."""
    from ..host.time_zones import zone_named

    zone = zone_named(settings.read("zone"))
    return {"START": zone.show(start), "END": zone.show(end), "TIMEZONE": zone.name}


def _name_field(layer: QgsVectorLayer) -> str | None:
    """Return the field that was last chosen for this layer, else one of names rather than of keys."""
    by_key = {name.lower(): name for name in layer.fields().names()}
    layer_id, _, remembered = settings.read("id_field").partition("|")
    wanted = [remembered.lower()] if layer_id == layer.id() else []
    wanted += _NAME_FIELDS
    return next((by_key[key] for key in wanted if key in by_key), layer.displayField() or None)


def _catchments(iface: QgisInterface, points: bool = True) -> dict[str, Any]:
    """Return the active layer of points or polygons, else the topmost visible one of polygons."""
    visible = [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers() if node.isVisible()]
    for layer in [iface.activeLayer(), *visible]:
        kinds = [Qgis.GeometryType.Polygon, *[Qgis.GeometryType.Point] * (points and layer is iface.activeLayer())]
        if isinstance(layer, QgsVectorLayer) and layer.geometryType() in kinds and not recipe_of(layer):
            if "world_map.gpkg" in layer.source() or layer.customProperty("radklim/result"):
                continue
            source = QgsProcessingFeatureSourceDefinition(layer.id(), layer.selectedFeatureCount() > 0)
            return {"FEATURES": source, "ID_FIELD": _name_field(layer)}
    return {}


def _layer_of(source: Any) -> QgsVectorLayer | None:
    if isinstance(source, QgsProcessingFeatureSourceDefinition):
        source = source.source.staticValue()
    return QgsProject.instance().mapLayer(source) if isinstance(source, str) else None


def _are_points(source: Any) -> bool:
    return (layer := _layer_of(source)) is not None and layer.geometryType() == Qgis.GeometryType.Point


def _extent_of(source: Any) -> str | None:
    """Return the extent of a layer's selection, or else of all its features, with a margin.

    The dialog keeps a CRS only in text."""
    if (layer := _layer_of(source)) is None or not layer.crs().isValid():
        return None
    to_utm = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem("EPSG:25832"), QgsProject.instance())
    try:
        box = to_utm.transformBoundingBox(
            layer.boundingBoxOfSelected() if layer.selectedFeatureCount() else layer.extent()
        )
    except QgsCsException:
        return None
    box.grow(_STORE_MARGIN)
    return f"{box.xMinimum():.0f},{box.xMaximum():.0f},{box.yMinimum():.0f},{box.yMaximum():.0f} [EPSG:25832]"


def _surroundings(given: dict[str, Any]) -> dict[str, Any]:
    """Return for a report the user's lowest visible map, and for a layer of addresses a town's outline."""
    project, found = QgsProject.instance(), {}
    nodes = [node for node in project.layerTreeRoot().findLayers() if node.isVisible() and node.layer()]
    own = [
        node.layer()
        for node in nodes
        if not is_ours(node.parent()) and not node.layer().customProperty("radklim/result")
    ]
    for layer in reversed(own) if _are_points(given.get("FEATURES")) else ():
        polygons = isinstance(layer, QgsVectorLayer) and layer.geometryType() == Qgis.GeometryType.Polygon
        if polygons and (layer.selectedFeatureCount() or layer.featureCount() == 1):
            found["AREA"] = QgsProcessingFeatureSourceDefinition(layer.id(), layer.selectedFeatureCount() > 0)
            own.remove(layer)
            chosen = layer.selectedFeatures() or list(layer.getFeatures())
            if len(chosen) == 1 and (field := _name_field(layer)) and isinstance(name := chosen[0][field], str):
                found["TITLE"] = name
            break
    if own and hides_what_is_below(own[-1]) and own[-1] is not _layer_of(given.get("FEATURES")):
        found["BACKGROUND"] = own[-1].id()
    return found


def _all_years(key: str, given: dict[str, Any]) -> dict[str, Any]:
    """Return what lets a question about years take all of any input, but only RADKLIM where it must be homogeneous."""
    from ..core.formats.opendata import LATEST_RUN

    run = ("best" if key == "annualmaxima" else LATEST_RUN) if given.get("RUN") == "best" else None
    return {"PRODUCT": None, "RUN": run, "START": None, "END": None}


def _ticked_gauges() -> list[str]:
    from ..layers.gauge_layers import loaded_gauge_layers

    project = QgsProject.instance()
    return [
        layer.name() for layer in loaded_gauge_layers(project) if project.layerTreeRoot().findLayer(layer).isVisible()
    ][:1]


def _kostra() -> dict[str, Any]:
    from ..host.kostra_folder import remembered_folder

    folder = remembered_folder()
    return {"KOSTRA": folder.path} if folder.chosen else {"DOWNLOAD_KOSTRA": folder.needs_download()}


class Questions:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.dialogs: list[Any] = []
        offers.listeners.append(show_offer)

    def fill(self, menu: QMenu, arguments: Callable[[], dict[str, Any]]) -> QMenu:
        """Add the algorithms, and return the submenu that holds the less usual ones."""

        def add(target: QMenu, keys: Sequence[str]) -> None:
            for key in keys:
                action = target.addAction(_algorithm(key).displayName() + "…")
                action.triggered.connect(lambda _=False, key=key: self._ask_with(key, arguments))

        add(menu, _FIRST)
        more = menu.addMenu(tr("More tools"))
        for section, keys in _MORE.items():
            more.addSection(tr(SECTIONS[section]))
            add(more, keys)
        return more

    def _ask_with(self, key: str, arguments: Callable[[], dict[str, Any]]) -> None:
        try:
            self.ask(key, arguments())
        except RadklimError as error:
            tell(str(error))

    @staticmethod
    def arguments_of(recipe: Recipe) -> dict[str, Any]:
        arguments = {
            "INPUT": list(recipe.paths),
            "PRODUCT": recipe.product,
            "RUN": recipe.run,
            "CLUTTER": int(recipe.clutter_missing),
        }
        return {**arguments, **period_arguments(*recipe.interval)} if recipe.interval else arguments

    def ask(self, key: str, arguments: dict[str, Any]) -> Any:
        from qgis import processing

        if not hasattr(processing, "createAlgorithmDialog"):
            tell(tr("Switch on the core plugin “Processing” first."))
            return None
        given = {"TIMEZONE": settings.read("zone"), "BASE_URL": settings.read("base_url"), **_kostra()}
        given.update(arguments if {"POINT", "FEATURES"} & set(arguments) else {**_catchments(self._iface), **arguments})
        algorithm = _algorithm(key)
        if key == "zonal":
            given.update(_catchments(self._iface, points=False), TARGET_CRS="EPSG:25832")
        if key == "report":
            given = {**_surroundings(given), "AUTHOR": settings.read("author"), **given}
        if key == "compare" and "POINT" not in arguments and not _are_points(given.get("FEATURES")):
            given.update(FEATURES=None, ID_FIELD=None)
        if key in ("report", "compare") and (gauges := _ticked_gauges()):
            given["GAUGES"] = gauges
        if key == "designstorm":
            given["START"] = None
        if key == "export":
            given["FILL_GAUGES"] = _ticked_gauges() or None
        if key == "gauges":  # the points name the file, so it must outlast the session
            name = free_name(os.path.join(settings.own_folder("gauges"), "dwd"), ".csv")
            os.makedirs(os.path.dirname(name), exist_ok=True)
            given["OUTPUT"] = name
        if key == "store":  # a store keeps all of the input
            given.update(
                START=None, END=None, EXTENT=_extent_of(_catchments(self._iface, points=False).get("FEATURES"))
            )
        elif key in ("convert", "masks"):
            given.update(self._step_on_show(given))
        given.update(sample.arguments_for(key, given), **({"GAUGES": given["GAUGES"]} if "GAUGES" in given else {}))
        if algorithm.groupId() == "decades":
            given.update(_all_years(key, given))
        dialog = processing.createAlgorithmDialog(
            algorithm.id(), {k: v for k, v in given.items() if algorithm.parameterDefinition(k)}
        )
        if key == "store":
            from .store_size import StoreSize

            StoreSize(dialog)
        dialog.algorithmAboutToRun.connect(lambda _: self._remember(dialog))
        self.dialogs = [*(other for other in self.dialogs if not sip.isdeleted(other)), dialog]
        dialog.show()
        if (window := dialog.window()) is not self._iface.mainWindow():  # since QGIS 4.2 it may be docked
            main, em = self._iface.mainWindow(), window.fontMetrics().height()
            width, height = min(58 * em, int(0.8 * main.width())), int(0.85 * main.height())
            window.resize(max(window.width(), width), max(window.height(), height))
        return dialog

    def _step_on_show(self, given: dict[str, Any]) -> dict[str, str]:
        """Return the period of the step on the map, if the input is that of a layer through time."""
        from ..layers import playback

        recipe = recipe_of(on_show.rain_on_show(QgsProject.instance()))
        now = playback.canvas_frame[0] if playback.canvas_frame else None
        if not (recipe and recipe.span and list(recipe.paths) == given.get("INPUT")):
            return {}
        start = recipe.span[2] if now is None else now - (now - recipe.span[2]) % recipe.step
        return period_arguments(start, start + recipe.step)

    @staticmethod
    def _remember(dialog: Any) -> None:
        values = dialog.createProcessingParameters()
        if "KOSTRA" in values and not sample.holds([values["KOSTRA"] or ""]):
            settings.write("kostra", values["KOSTRA"] or "")
        if "AUTHOR" in values:
            settings.write("author", values["AUTHOR"] or "")
        if values.get("ID_FIELD") and (layer := _layer_of(values.get("FEATURES"))):
            settings.write("id_field", f"{layer.id()}|{values['ID_FIELD']}")

    def close(self) -> None:
        """Close and delete the dialogs. At QGIS's exit, a field for a point would crash if it outlived the map."""
        offers.listeners.clear()
        deadline = time.monotonic() + 2
        for dialog in self.dialogs:
            while not sip.isdeleted(dialog) and dialog.cancelButton().isEnabled() and time.monotonic() < deadline:
                QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)  # its run ends
            if not sip.isdeleted(dialog):
                (dialog if dialog.window() is self._iface.mainWindow() else dialog.window()).close()
                if not dialog.cancelButton().isEnabled():
                    sip.delete(dialog)
        self.dialogs.clear()
