"""The legend and the scale bar beside a map on paper."""

from __future__ import annotations

import itertools
import math
import textwrap
from collections.abc import Sequence

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsLayerTreeGroup,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutUtils,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPalettedRasterRenderer,
    QgsProject,
    QgsRasterLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QStyleOptionGraphicsItem

from ..layers.recipes import PREFIX
from ..layers.tree import LEGEND_HEAD
from .sheet import Box, Sheet, text_format

_MOST_CLASSES = 14
_SAMPLES = 1500


def paper_crs(project: QgsProject | None) -> QgsCoordinateReferenceSystem:
    """Return the project's CRS if it is UTM, else EPSG:25832. Others bend the scale or misplace the cells."""
    if project and project.crs().projectionAcronym() == "utm":
        return project.crs()
    return QgsCoordinateReferenceSystem("EPSG:25832")


def place_scale_bar(sheet: Sheet, item: QgsLayoutItemMap, x: float, y: float) -> None:
    """Place a bar of at most 50 mm."""
    bar, most = QgsLayoutItemScaleBar(sheet.layout), item.scale() * 0.025
    metres = max(step * 10**power for power in range(7) for step in (1, 2, 5) if step * 10**power <= max(most, 1))
    bar.setId("scale bar")
    bar.setLinkedMap(item)
    bar.setTextFormat(text_format(7.5))
    bar.setUnits(Qgis.DistanceUnit.Kilometers if metres >= 1000 else Qgis.DistanceUnit.Meters)
    bar.setUnitsPerSegment(metres / 1000 if metres >= 1000 else metres)
    bar.setUnitLabel("km" if metres >= 1000 else "m")
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    sheet.place(bar, (x, y, 60, 8))


def _classes_on_map(layer: QgsRasterLayer, item: QgsLayoutItemMap) -> list[int] | None:
    """Return the numbers of the classes that the map shows, or None if the layer's renderer has no classes."""
    renderer, transform = layer.renderer(), QgsCoordinateTransform(item.crs(), layer.crs(), item.layout().project())
    extent = transform.transformBoundingBox(item.extent()).intersect(layer.extent())
    if extent.isEmpty():
        return []
    width, height = (
        min(math.ceil(side / layer.rasterUnitsPerPixelX()) + 1, _SAMPLES) for side in (extent.width(), extent.height())
    )
    band, provider, timed = renderer.usesBands()[0], layer.dataProvider().clone(), layer.temporalProperties()
    sip.transferback(provider)  # QGIS gives Python no ownership of a clone, which would keep its file open for ever
    if item.isTemporal() and timed.isActive() and timed.mode() == Qgis.RasterTemporalMode.FixedRangePerBand:
        band = max(timed.bandForTemporalRange(layer, item.temporalRange()), 1)
    block = provider.block(band, extent, width, height)
    block.convert(Qgis.DataType.Float64)
    values = np.frombuffer(bytes(block.data()))
    values = np.unique(values[values != provider.sourceNoDataValue(band)])
    if isinstance(renderer, QgsPalettedRasterRenderer):
        return [number for number, entry in enumerate(renderer.classes()) if entry.value in values]
    ramp = renderer.shader().rasterShaderFunction() if isinstance(renderer, QgsSingleBandPseudoColorRenderer) else None
    if ramp is None or ramp.colorRampType() != Qgis.ShaderInterpolationMethod.Discrete:
        return None
    items = ramp.colorRampItemList()
    used = np.unique(np.searchsorted([entry.value for entry in items], values).clip(max=len(items) - 1)).tolist()
    return used if any(items[number].color.alpha() for number in used) else []


def _add_raster(root: QgsLayerTreeGroup, layer: QgsRasterLayer, item: QgsLayoutItemMap) -> None:
    if (head := layer.customProperty(LEGEND_HEAD)) is None or (classes := _classes_on_map(layer, item)) == []:
        return  # a background map needs no legend
    node = root.addLayer(layer)
    node.setCustomProperty("legend/title-label", head)
    QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Subgroup if head else QgsLegendStyle.Style.Hidden)
    # The first line names the band.
    QgsMapLayerLegendUtils.setLegendNodeOrder(node, [1] if classes is None else [number + 1 for number in classes])


def _add_vector(root: QgsLayerTreeGroup, layer: QgsVectorLayer) -> None:
    ours = layer.source().startswith(PREFIX) or layer.customProperty("radklim/result")
    node, name = root.addLayer(layer), layer.name().partition(", ")[0] if ours else layer.name()
    node.setCustomProperty(
        "legend/title-label", layer.customProperty(LEGEND_HEAD) or textwrap.shorten(name, 48, placeholder="…")
    )
    if layer.renderer() and len(layer.renderer().legendSymbolItems()) > _MOST_CLASSES + 4 * bool(ours):
        QgsMapLayerLegendUtils.setLegendNodeOrder(node, [])


def _size(legend: QgsLayoutItemLegend) -> QSizeF:
    image = QImage(8, 8, QImage.Format.Format_ARGB32)
    painter = QPainter(image)
    try:
        legend.paint(painter, QStyleOptionGraphicsItem(), None)  # starts the filter by the map
        legend.model().waitForHitTestBlocking()
        context = QgsLayoutUtils.createRenderContextForLayout(legend.layout(), painter)
        return QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize(context)
    finally:
        painter.end()


def place_legend(sheet: Sheet, item: QgsLayoutItemMap, layers: Sequence[QgsMapLayer], box: Box) -> None:
    """Place a legend of what the map shows, in as many columns and as small a type as the box needs."""
    legend = QgsLayoutItemLegend(sheet.layout)
    legend.setId("legend")
    legend.setLinkedMap(item)
    if hasattr(legend, "setSyncMode"):  # QGIS 4
        legend.setSyncMode(Qgis.LegendSyncMode.Manual)
    else:
        legend.setAutoUpdateModel(False)
    root, styles = legend.model().rootGroup(), QgsLegendStyle.Style
    root.clear()
    for layer in layers:
        if isinstance(layer, QgsRasterLayer):
            _add_raster(root, layer, item)
        elif isinstance(layer, QgsVectorLayer):
            _add_vector(root, layer)
    for node in root.findLayers():
        legend.model().refreshLayerLegend(node)
    legend.setLegendFilterByMapEnabled(True)
    legend.setSplitLayer(True)
    legend.setSymbolWidth(6)
    legend.setBoxSpace(1)
    legend.setColumnSpace(4)
    legend.setBackgroundEnabled(False)
    legend.rstyle(styles.Symbol).setMargin(QgsLegendStyle.Side.Top, 1)
    legend.rstyle(styles.Subgroup).setMargin(QgsLegendStyle.Side.Top, 2)
    sheet.place(legend, box)

    def overflow(points: int, columns: int) -> float:
        legend.rstyle(styles.SymbolLabel).setTextFormat(text_format(points))
        legend.rstyle(styles.Subgroup).setTextFormat(text_format(points, bold=True))
        legend.setSymbolHeight(0.4 * points)
        legend.setColumnCount(columns)
        size = _size(legend)
        return float(max(size.width() / box[2], size.height() / box[3]))

    tried = {}
    for choice in itertools.product((8, 7, 6, 5), range(1, 7)):
        tried[choice] = overflow(*choice)
        if tried[choice] <= 1:
            return
    overflow(*min(tried, key=tried.__getitem__))
