"""The style that goes with a result's file, so that it opens rightly in any project, also without the plugin."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from qgis.core import (
    QgsLayerDefinition,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsPathResolver,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.files import Staging
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.model.raster import Raster
from ..host.geopackage import describe_table
from ..host.open_files import scratch_project, unstyled_raster
from ..host.vector_files import announce_change
from . import styles
from .results import Title
from .vector_styles import add_rule

_SEAL = re.compile(rb"<!-- radklim (\w+) (\d+) -->\s*$")


class Destination(NamedTuple):
    path: str
    #: For a table that is one of several in a GeoPackage.
    table: str = ""
    #: A file with that table alone. QGIS may not see the fields of a new table in a file that it has open.
    draft: str = ""


class Marks(NamedTuple):
    """How a raster's incomplete cells are marked."""

    #: In percent. Below it a cell has no result.
    min_coverage: float
    lower_bounds: bool = True


class Gaps(NamedTuple):
    """What a raster's legend must say about cells without a whole result."""

    #: Cells without a value lack data. Otherwise they all lie outside the mask.
    has_no_result: bool = True
    #: The number of pixels that have a result despite gaps.
    incomplete: int = 0
    #: Those results can only be too low.
    lower_bounds: bool = True

    @classmethod
    def of(cls, raster: Raster, marks: Marks | None) -> Gaps:
        """Count them in a raster that has a band of coverage. Of any other, nothing is known."""
        band = next((band for band in raster.bands[1:] if band.name == "coverage"), None)
        if marks is None or band is None:
            return cls()
        coverage = raster.stored(band)
        least, whole = styles.coverage_limits(marks.min_coverage)
        has_no_result = bool(((coverage >= 0) & (coverage <= least)).any())
        incomplete = int(np.count_nonzero((coverage > least) & (coverage <= whole)))
        return cls(has_no_result, incomplete, marks.lower_bounds)


class FileStyle(NamedTuple):
    title: Title
    gaps: Gaps
    #: Styles a layer as it would be in the user's project.
    present: Callable[[QgsMapLayer], None]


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


def _put(path: str, suffix: str, data: bytes | None, staging: Staging, monitor: Monitor) -> None:
    """Write a sealed file, or without data remove an earlier one. One that is not ours stays."""
    if os.path.isfile(path) and not _is_ours(path, suffix):
        text = tr(
            "{file} has been changed or belongs to another file, and is kept. "
            "It may name another period; delete it to get a new one."
        )
        monitor.warn(text.format(file=path))
    elif data is None:
        staging.remove(path)
    else:
        Path(staging.path_for(path)).write_bytes(data + f"<!-- radklim {suffix} {zlib.crc32(data)} -->\n".encode())


def describe_in_geopackage(layer: QgsMapLayer, written: Destination, name: str) -> None:
    """Save a layer's style, name and metadata with a table: the citation, the licence and what is missing."""
    metadata = layer.metadata()
    metadata.setTitle(metadata.title() or layer.name())
    describe_table(written.path, written.table, metadata, style_text(layer).decode(), name)


def definition_text(group: QgsLayerTreeGroup, path: str) -> bytes:
    """Return the content of a .qlr file at this path, which names the group's files relative to itself."""
    context = QgsReadWriteContext()
    document = QDomDocument("qgis-layer-definition")
    context.setPathResolver(QgsPathResolver(path))
    QgsLayerDefinition.exportLayerDefinition(document, [group], context)
    return str(document.toString()).encode()


def _save_raster_style(layer: QgsRasterLayer, path: str, style: FileStyle, staging: Staging, monitor: Monitor) -> None:
    """One layer cannot draw two bands. So cells with a lower bound are counted in its legend, and drawn by a .qlr."""
    stem, suffix = _split(path)
    gaps = style.gaps
    group = layer.project().layerTreeRoot().findLayer(layer).parent()
    group.setItemVisibilityChecked(True)
    definition = definition_text(group, staging.path_for(f"{stem}.qlr")) if gaps.incomplete else None
    _put(f"{stem}.qlr", suffix, definition, staging, monitor)
    remarks = []
    if gaps.incomplete:
        if gaps.lower_bounds:
            text = tr("{count} pixels are lower bounds; {file} marks them")
        else:
            text = tr("{count} pixels have gaps in their data; {file} marks them")
        remarks.append(text.format(count=gaps.incomplete, file=os.path.basename(stem) + ".qlr"))
    if layer.temporalProperties().isActive():
        remarks.append(tr("the first interval, or that of the Temporal Controller"))
    if gaps.has_no_result:
        styles.add_to_legend(layer, [(styles.NO_RESULT, tr("no result"))])
        layer.renderer().setNodataColor(QColor(styles.NO_RESULT))
    styles.add_to_legend(layer, [("", text) for text in (*remarks, *style.title.lines, *layer.metadata().rights())])
    _put(f"{stem}.qml", suffix, style_text(layer), staging, monitor)


def _add_title(layer: QgsVectorLayer, title: Title) -> None:
    if isinstance(renderer := layer.renderer(), QgsRuleBasedRenderer):
        for text in (*title.lines, *layer.metadata().rights()):
            add_rule(renderer, None, "FALSE", text)


def _split(path: str) -> tuple[str, str]:
    stem, suffix = os.path.splitext(path)
    return stem, suffix[1:].lower()


def save_style(destination: Destination, style: FileStyle, staging: Staging, monitor: Monitor) -> None:
    """Style an output as it would be in the project, and save that with it. Call it in the GUI's thread."""
    path = os.path.abspath(destination.path)
    written = staging.path_for(path) if staging.holds(path) else path
    source = destination.draft or written
    title = str(style.title)
    stem, suffix = _split(path)
    announce_change(written)  # the run has written its table
    with scratch_project() as scratch:
        if suffix in ("tif", "tiff", "nc"):
            layer = unstyled_raster(source, title)
        else:
            layer = QgsVectorLayer(source, title, "ogr", QgsVectorLayer.LayerOptions(False))
        if scratch.addMapLayer(layer) is None:  # QGIS cannot read all that it writes
            return
        style.present(layer)
        metadata = layer.metadata()
        metadata.setTitle(title)
        layer.setMetadata(metadata)
        if isinstance(layer, QgsRasterLayer):
            _save_raster_style(layer, path, style, staging, monitor)
            return
        _add_title(layer, style.title)
        if suffix == "gpkg":
            describe_in_geopackage(layer, destination._replace(path=written), path)
        else:
            _put(f"{stem}.qml", suffix, style_text(layer), staging, monitor)
    announce_change(written)  # and we have added its style
