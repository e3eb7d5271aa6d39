"""What an algorithm's dialog comes filled in with: the rain on show, the user's layers, and what was chosen before."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface

from ..core.base.files import free_name
from ..host import settings
from ..layers import on_show
from ..layers.recipes import Recipe, recipe_of
from ..layers.tree import RESULT, hides_what_is_below, is_ours
from . import sample

#: As in the boundaries of the BKG (`gen`) and of the states' surveys.
_NAME_FIELDS = ["name", "gen", "gemeindename", "gmd_name", "gn", "bezeichnung", "adresse", "address"]
#: Metres around a town, over which its statistics are pooled.
_STORE_MARGIN = 10_000


def period_arguments(start: int, end: int) -> dict[str, str]:
    """Return START, END and TIMEZONE. The times name their zone, so that choosing another does not move them."""
    from ..host.time_zones import zone_named

    zone = zone_named(settings.read("zone"))
    return {"START": zone.show(start), "END": zone.show(end), "TIMEZONE": zone.name}


def name_field(layer: QgsVectorLayer) -> str | None:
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
        kinds = [Qgis.GeometryType.Polygon]
        if points and layer is iface.activeLayer():
            kinds.append(Qgis.GeometryType.Point)
        if isinstance(layer, QgsVectorLayer) and layer.geometryType() in kinds and not recipe_of(layer):
            if "world_map.gpkg" in layer.source() or layer.customProperty(RESULT):
                continue
            source = QgsProcessingFeatureSourceDefinition(layer.id(), layer.selectedFeatureCount() > 0)
            return {"FEATURES": source, "ID_FIELD": name_field(layer)}
    return {}


def area_at_hand(iface: QgisInterface) -> Any:
    """Return the polygons that the user has clicked or can see, if any."""
    return _catchments(iface, points=False).get("FEATURES")


def layer_of(source: Any) -> QgsVectorLayer | None:
    if isinstance(source, QgsProcessingFeatureSourceDefinition):
        source = source.source.staticValue()
    return QgsProject.instance().mapLayer(source) if isinstance(source, str) else None


def _are_points(source: Any) -> bool:
    return (layer := layer_of(source)) is not None and layer.geometryType() == Qgis.GeometryType.Point


def _extent_of(source: Any) -> str | None:
    """Return the extent of a layer's selection, or else of all its features, with a margin.

    The dialog keeps a CRS only in text."""
    if (layer := layer_of(source)) is None or not layer.crs().isValid():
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
    own = [node.layer() for node in nodes if not is_ours(node.parent()) and not node.layer().customProperty(RESULT)]
    for layer in reversed(own) if _are_points(given.get("FEATURES")) else ():
        polygons = isinstance(layer, QgsVectorLayer) and layer.geometryType() == Qgis.GeometryType.Polygon
        if polygons and (layer.selectedFeatureCount() or layer.featureCount() == 1):
            found["AREA"] = QgsProcessingFeatureSourceDefinition(layer.id(), layer.selectedFeatureCount() > 0)
            own.remove(layer)
            chosen = layer.selectedFeatures() or list(layer.getFeatures())
            if len(chosen) == 1 and (field := name_field(layer)) and isinstance(name := chosen[0][field], str):
                found["TITLE"] = name
            break
    if own and hides_what_is_below(own[-1]) and own[-1] is not layer_of(given.get("FEATURES")):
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


def arguments_of(recipe: Recipe) -> dict[str, Any]:
    """Return the input and the period of one of our layers."""
    arguments = {
        "INPUT": list(recipe.paths),
        "PRODUCT": recipe.product,
        "RUN": recipe.run,
        "CLUTTER": int(recipe.clutter_missing),
    }
    return {**arguments, **period_arguments(*recipe.interval)} if recipe.interval else arguments


def _step_on_show(given: dict[str, Any]) -> dict[str, str]:
    """Return the period of the step on the map, if the input is that of a layer through time."""
    from ..layers import playback

    recipe = recipe_of(on_show.rain_on_show(QgsProject.instance()))
    now = playback.canvas_frame[0] if playback.canvas_frame else None
    if not (recipe and recipe.span and list(recipe.paths) == given.get("INPUT")):
        return {}
    start = recipe.span[2] if now is None else now - (now - recipe.span[2]) % recipe.step
    return period_arguments(start, start + recipe.step)


def _lasting_gauge_file() -> str:
    """The points of gauges name their file, so it must not be a temporary one."""
    name = free_name(os.path.join(settings.own_folder("gauges"), "dwd"), ".csv")
    os.makedirs(os.path.dirname(name), exist_ok=True)
    return name


def prefilled(key: str, arguments: dict[str, Any], iface: QgisInterface) -> dict[str, Any]:
    """Return the values for an algorithm's dialog, among them some for parameters that it does not have."""
    given = {"TIMEZONE": settings.read("zone"), "BASE_URL": settings.read("base_url"), **_kostra()}
    if not {"POINT", "FEATURES"} & set(arguments):
        given.update(_catchments(iface))
    given.update(arguments)
    if key == "zonal":
        given.update(_catchments(iface, points=False), TARGET_CRS="EPSG:25832")
    elif key == "report":
        given = {**_surroundings(given), "AUTHOR": settings.read("author"), **given}
    elif key == "compare" and "POINT" not in arguments and not _are_points(given.get("FEATURES")):
        given.update(FEATURES=None, ID_FIELD=None)
    elif key == "designstorm":
        given["START"] = None
    elif key == "export":
        given["FILL_GAUGES"] = _ticked_gauges() or None
    elif key == "gauges":
        given["OUTPUT"] = _lasting_gauge_file()
    elif key == "store":  # a store keeps all of the input
        given.update(START=None, END=None, EXTENT=_extent_of(area_at_hand(iface)))
    elif key in ("convert", "masks"):
        given.update(_step_on_show(given))
    given.update(sample.arguments_for(key, given))
    if key in ("report", "compare") and (gauges := _ticked_gauges() or arguments.get("GAUGES")):
        given["GAUGES"] = gauges
    if key in ("statistics", "climatology", "annualmaxima"):
        given.update(_all_years(key, given))
    return given


def remember(values: dict[str, Any]) -> None:
    """Keep those values of a run that the next dialog should come with."""
    if "KOSTRA" in values and not sample.holds([values["KOSTRA"] or ""]):
        settings.write("kostra", values["KOSTRA"] or "")
    if "AUTHOR" in values:
        settings.write("author", values["AUTHOR"] or "")
    if values.get("ID_FIELD") and (layer := layer_of(values.get("FEATURES"))):
        settings.write("id_field", f"{layer.id()}|{values['ID_FIELD']}")
