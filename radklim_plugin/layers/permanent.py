"""Moving layers from memory or the temporary folder into ordinary files, which open without the plugin."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsLayerDefinition,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsPathResolver,
    QgsProcessingUtils,
    QgsReadWriteContext,
)
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.files import Staging, free_name, safe_name, write_file
from ..core.base.gdal_scope import gdal_errors, read_memory_file
from .project_hooks import set_source
from .recipes import recipe_of
from .tree import distinct


def _file_of(layer: QgsMapLayer) -> str:
    return str(layer.source().partition("|")[0])


def is_fleeting(layer: QgsMapLayer) -> bool:
    """Tell whether a layer's data will be gone when QGIS closes, and can be saved as it is."""
    recipe = recipe_of(layer)
    if recipe:
        return not recipe.span and layer.isValid()
    return os.path.normpath(_file_of(layer)).startswith(os.path.normpath(QgsProcessingUtils.tempFolder()))


def _content(layer: QgsMapLayer) -> bytes:
    """Return the layer's file. In memory it already is a compressed GeoTIFF or GeoJSON."""
    if not recipe_of(layer):
        return Path(_file_of(layer)).read_bytes()
    with gdal_errors(layer.name()):
        return read_memory_file(_file_of(layer))


def style_text(layer: QgsMapLayer) -> bytes:
    """Return a layer's style and metadata, with the source line, as the content of a .qml file."""
    document = QDomDocument()
    layer.exportNamedStyle(document)
    return str(document.toString()).encode()


def _save(paths: dict[str, str], layers: Sequence[QgsMapLayer]) -> None:
    with Staging() as staging:
        # Where layers share a file, the lowest one shows its main band and gives the style.
        for source, layer in {_file_of(layer): layer for layer in layers}.items():
            Path(staging.path_for(paths[source])).write_bytes(_content(layer))
            Path(staging.path_for(os.path.splitext(paths[source])[0] + ".qml")).write_bytes(style_text(layer))
            staging.remove(paths[source] + ".aux.xml")
    for layer in layers:
        set_source(layer, paths[_file_of(layer)])


def make_permanent(layer: QgsMapLayer, path: str) -> None:
    """Write a layer to a file with its style beside it, and let it read from there."""
    _save({_file_of(layer): path}, [layer])


def make_group_permanent(group: QgsLayerTreeGroup, parent: str) -> str:
    """Write a group into a new folder in `parent`, with a layer definition that loads it all. Return that file."""
    name = safe_name(group.name().replace(":", "").replace("–", "-"))
    folder, layers = free_name(os.path.join(parent, name)), [node.layer() for node in group.findLayers()]
    layers = [layer for layer in layers if layer and is_fleeting(layer)]
    paths: dict[str, str] = {}
    for layer in reversed(layers):
        stem, suffix = safe_name(layer.name().partition(", ")[0], 50), os.path.splitext(_file_of(layer))[1]
        if _file_of(layer) not in paths:
            stem = distinct(stem, {Path(path).stem for path in paths.values()})
            paths[_file_of(layer)] = os.path.join(folder, stem + suffix)
    _save(paths, layers)
    definition, context, document = os.path.join(folder, name + ".qlr"), QgsReadWriteContext(), QDomDocument()
    context.setPathResolver(QgsPathResolver(definition))
    QgsLayerDefinition.exportLayerDefinition(document, [group], context)
    write_file(definition, document.toString().encode())
    return definition
