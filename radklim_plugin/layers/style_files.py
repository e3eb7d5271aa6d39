"""The style that goes with a result's file, so that it opens rightly in any project, also without the plugin."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsLayerDefinition,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsPathResolver,
    QgsProcessingUtils,
    QgsProject,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.errors import from_os
from ..core.base.files import write_file
from ..core.base.gdal_scope import gdal_errors
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..host.vector_files import announce_change, with_table_name
from . import styles
from .tree import LEGEND_HEAD
from .vector_styles import add_rule

_OUR_DESCRIPTION = "RADKLIM"
_SEAL = re.compile(rb"<!-- radklim (\w+) (\d+) -->\s*$")


def is_temporary(path: str) -> bool:
    return os.path.normpath(path).startswith(os.path.normpath(QgsProcessingUtils.tempFolder()))


def style_text(layer: QgsMapLayer) -> bytes:
    """Return a layer's style as the content of a .qml file, which holds no metadata."""
    document = QDomDocument()
    layer.exportNamedStyle(document)
    return str(document.toString()).encode()


def _is_ours(path: str, suffix: str) -> bool:
    """Tell whether we have written this file for an output of this type, and nobody has changed it since."""
    data = Path(path).read_bytes()
    seal = _SEAL.search(data)
    return bool(seal and (seal[1].decode(), int(seal[2])) == (suffix, zlib.crc32(data[: seal.start()])))


def _put(path: str, suffix: str, data: bytes | None, monitor: Monitor) -> None:
    """Write a sealed file, or without data remove an earlier one. One that is not ours stays."""
    if os.path.isfile(path) and not _is_ours(path, suffix):
        text = tr(
            "{file} has been changed or belongs to another file, and is kept. "
            "It may name another period; delete it to get a new one."
        )
        monitor.warn(text.format(file=path))
    elif data is not None:
        write_file(path, data + f"<!-- radklim {suffix} {zlib.crc32(data)} -->\n".encode())
    elif os.path.isfile(path):
        os.remove(path)


def _put_into_geopackage(layer: QgsVectorLayer) -> None:
    """Replace the table's style, unless the user has saved one. QGIS's dialog writes a description of its own."""
    count, ids, _, descriptions, _ = layer.listStylesInDatabase()
    if all(description == _OUR_DESCRIPTION for description in descriptions[: max(count, 0)]):
        for style in ids[: max(count, 0)]:
            layer.deleteStyleFromDatabase(style)
        getattr(layer, "saveStyleToDatabaseV2", layer.saveStyleToDatabase)(_OUR_DESCRIPTION, _OUR_DESCRIPTION, True, "")


def describe_in_geopackage(layer: QgsMapLayer, source: str) -> None:
    """Save a layer's name and metadata with the table at `source`: the citation, the licence and what is missing."""
    metadata = layer.metadata()
    metadata.setTitle(metadata.title() or layer.name())
    metadata.setIdentifier("")  # no two tables may have the same one; the DOI stays among the links
    QgsProviderRegistry.instance().saveLayerMetadata("ogr", with_table_name(source), metadata)


def _count_marked(marks: QgsRasterLayer) -> tuple[int, int]:
    """Return how many pixels of a layer of incomplete cells have no result, and how many are lower bounds."""
    band = marks.renderer().usesBands()[0]
    least, whole, _ = (item.value for item in marks.renderer().shader().rasterShaderFunction().colorRampItemList())
    with gdal_errors(marks.source()):
        dataset = gdal.Open(marks.source())
        coverage = dataset.GetRasterBand(band).ReadAsArray()
    empty, partly = (coverage >= 0) & (coverage <= least), (coverage > least) & (coverage <= whole)
    return int(np.count_nonzero(empty)), int(np.count_nonzero(partly))


def definition_text(group: QgsLayerTreeGroup, path: str) -> bytes:
    """Return the content of a .qlr file at this path, which names the group's files relative to itself."""
    context, document = QgsReadWriteContext(), QDomDocument("qgis-layer-definition")
    context.setPathResolver(QgsPathResolver(path))
    QgsLayerDefinition.exportLayerDefinition(document, [group], context)
    return str(document.toString()).encode()


def _save_raster_style(layer: QgsRasterLayer, title: str, stem: str, suffix: str, monitor: Monitor) -> None:
    """One layer cannot draw two bands. So cells with a lower bound are counted in its legend, and drawn by a .qlr."""
    others = [
        other for other in layer.project().mapLayers().values() if other.customProperty(LEGEND_HEAD) == tr("Coverage")
    ]
    empty, incomplete = _count_marked(others[0]) if others and others[0] is not layer else (1, 0)
    group = layer.project().layerTreeRoot().findLayer(layer).parent()
    group.setItemVisibilityChecked(True)
    _put(f"{stem}.qlr", suffix, definition_text(group, f"{stem}.qlr") if incomplete else None, monitor)
    lines = [(styles.NO_RESULT, tr("no result"))] if empty else []
    if incomplete:
        text = tr("{count} pixels are lower bounds; {file} marks them")
        if tr("incomplete: a lower bound") not in dict(others[0].renderer().legendSymbologyItems()):
            text = tr("{count} pixels have gaps in their data; {file} marks them")
        lines.append(("", text.format(count=incomplete, file=os.path.basename(stem) + ".qlr")))
    if layer.temporalProperties().isActive():
        lines.append(("", tr("the first interval, or that of the Temporal Controller")))
    styles.add_to_legend(layer, [*lines, *(("", text) for text in (*title.split(", ", 1), *layer.metadata().rights()))])
    if empty:  # otherwise all that has no value lies outside the mask, and stays clear
        layer.renderer().setNodataColor(QColor(styles.NO_RESULT))
    _put(f"{stem}.qml", suffix, style_text(layer), monitor)


def save_style(destination: str, title: str, present: Callable[[QgsMapLayer], None], monitor: Monitor) -> None:
    """Style an output as it would be in the project, and save that with it. Call it in the GUI's thread."""
    path = destination.partition("|")[0]
    announce_change(path)  # the run has written its table
    stem, suffix = os.path.splitext(path)
    suffix, scratch = suffix[1:].lower(), QgsProject()
    if suffix in ("tif", "tiff", "nc"):
        layer = QgsRasterLayer(destination, title, "gdal", QgsRasterLayer.LayerOptions(False))
    else:
        layer = QgsVectorLayer(destination, title, "ogr", QgsVectorLayer.LayerOptions(False))
    if not layer.isValid():
        return
    try:
        present(scratch.addMapLayer(layer))
        metadata = layer.metadata()
        metadata.setTitle(title)
        layer.setMetadata(metadata)
        if isinstance(layer, QgsRasterLayer):
            _save_raster_style(layer, title, stem, suffix, monitor)
            return
        if isinstance(renderer := layer.renderer(), QgsRuleBasedRenderer):
            for text in (*title.split(", ", 1), *metadata.rights()):
                add_rule(renderer, None, "FALSE", text)
        if suffix == "gpkg":
            _put_into_geopackage(layer)
            describe_in_geopackage(layer, destination)
        else:
            _put(f"{stem}.qml", suffix, style_text(layer), monitor)
    except OSError as error:
        raise from_os(error, destination) from None
    finally:
        scratch.clear()  # closes the files
        announce_change(path)  # and we have added its style
