"""Moving layers from memory or the temporary folder into ordinary files, which open without the plugin."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsLayerTreeGroup,
    QgsMapLayer,
)

from ..core.base.files import Staging, free_name, safe_name, write_file
from ..core.base.gdal_scope import gdal_errors, read_memory_file
from ..core.base.spill import scratch_folder
from ..host.vector_files import Shape, announce_change, write_features
from .captions import is_caption
from .on_show import mark_as_rain
from .project_hooks import set_source
from .recipes import recipe_of
from .style_files import Destination, definition_text, describe_in_geopackage, is_temporary, style_text
from .tree import distinct


def _file_of(layer: QgsMapLayer) -> str:
    return str(layer.source().partition("|")[0])


def suffix_of(layer: QgsMapLayer) -> str:
    return ".gpkg" if layer.providerType() == "memory" else os.path.splitext(_file_of(layer))[1]


def is_fleeting(layer: QgsMapLayer) -> bool:
    """Tell whether a layer's data will be gone when QGIS closes, and can be saved as it is."""
    recipe = recipe_of(layer)
    if recipe:
        return not recipe.span and recipe.view != "caption" and layer.isValid()
    return layer.providerType() == "memory" or is_temporary(_file_of(layer))


def _content(layer: QgsMapLayer) -> bytes:
    """Return the layer's file. In memory it already is a compressed GeoTIFF or GeoJSON."""
    if layer.providerType() == "memory":
        with scratch_folder() as folder:
            path = os.path.join(folder, "result.gpkg")
            shape = Shape(layer.fields(), layer.wkbType(), layer.crs())
            write_features(path, layer.name(), shape, layer.getFeatures(), layer.transformContext())
            return Path(path).read_bytes()
    if not recipe_of(layer):
        return Path(_file_of(layer)).read_bytes()
    with gdal_errors(layer.name()):
        return read_memory_file(_file_of(layer))


def _save(paths: dict[str, str], layers: Sequence[QgsMapLayer]) -> None:
    with Staging() as staging:
        # Where layers share a file, the lowest one shows its main band and gives the style.
        for source, layer in {_file_of(layer): layer for layer in layers}.items():
            staged = staging.path_for(paths[source])
            Path(staged).write_bytes(_content(layer))
            if suffix_of(layer) == ".gpkg":
                describe_in_geopackage(layer, Destination(staged), paths[source])
            Path(staging.path_for(os.path.splitext(paths[source])[0] + ".qml")).write_bytes(style_text(layer))
            staging.remove(paths[source] + ".aux.xml")
    for path in paths.values():
        announce_change(path)
    for layer in layers:
        recipe = recipe_of(layer)
        set_source(layer, paths[_file_of(layer)])
        if recipe and recipe.view == "values":
            mark_as_rain(layer, recipe)


def make_permanent(layer: QgsMapLayer, path: str) -> None:
    """Write a layer to a file with its style beside it, and let it read from there."""
    _save({_file_of(layer): path}, [layer])


def make_group_permanent(group: QgsLayerTreeGroup, parent: str) -> str:
    """Write a group into a new folder in `parent`, with a layer definition that loads it all. Return that file."""
    name = safe_name(group.name().replace(":", "").replace("–", "-"))
    folder = free_name(os.path.join(parent, name))
    layers = [node.layer() for node in group.findLayers()]
    layers = [layer for layer in layers if layer and is_fleeting(layer)]
    paths: dict[str, str] = {}
    for layer in reversed(layers):
        stem = safe_name(layer.name().partition(", ")[0], 50)
        suffix = suffix_of(layer)
        if _file_of(layer) not in paths:
            stem = distinct(stem, {Path(path).stem for path in paths.values()})
            paths[_file_of(layer)] = os.path.join(folder, stem + suffix)
    _save(paths, layers)
    definition = os.path.join(folder, name + ".qlr")
    handed_on = group.clone()
    for node in handed_on.findLayers():
        if is_caption(node.layer()):  # it needs the plugin
            node.parent().removeChildNode(node)
    write_file(definition, definition_text(handed_on, definition))
    return definition
