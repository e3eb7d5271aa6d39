"""The legend and the scale bar beside a map on paper."""

from __future__ import annotations

import itertools
import textwrap
from collections.abc import Sequence

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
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
    QgsRasterContourRenderer,
    QgsRasterLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QStyleOptionGraphicsItem

from ..core.base.i18n import tr
from ..layers.on_show import CLASSES
from ..layers.recipes import PREFIX
from ..layers.tree import LEGEND_HEAD, RESULT
from .sheet import Box, Sheet, text_format

_MOST_CLASSES = 14
_SAMPLES = 1500


def paper_crs(project: QgsProject | None) -> QgsCoordinateReferenceSystem:
    """Return the project's CRS if it is UTM, else EPSG:25832. Others bend the scale or misplace the cells."""
    if project and project.crs().projectionAcronym() == "utm":
        return project.crs()
    return QgsCoordinateReferenceSystem("EPSG:25832")


def place_scale_bar(sheet: Sheet, item: QgsLayoutItemMap, x: float, y: float) -> None:
    """Place a bar of at most 50 mm, whatever scale the map is given later."""
    bar = QgsLayoutItemScaleBar(sheet.layout)
    bar.setId("scale bar")
    bar.setLinkedMap(item)
    bar.setTextFormat(text_format(7.5))
    bar.setUnits(Qgis.DistanceUnit.Kilometers)
    bar.setUnitLabel("km")
    bar.setMinimumBarWidth(18)
    bar.setMaximumBarWidth(46)
    bar.setSegmentSizeMode(Qgis.ScaleBarSegmentSizeMode.FitWidth)
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    sheet.place(bar, (x, y, 60, 8))


def _values_in(layer: QgsRasterLayer) -> np.ndarray:
    width = min(layer.width(), _SAMPLES)
    height = min(layer.height(), _SAMPLES)
    band, provider = layer.renderer().usesBands()[0], layer.dataProvider()
    block = provider.block(band, layer.extent(), width, height)
    block.convert(Qgis.DataType.Float64)
    values = np.frombuffer(bytes(block.data()))
    return np.unique(values[values != provider.sourceNoDataValue(band)])


def _listed_classes(layer: QgsRasterLayer) -> list[int] | None:
    """Return the numbers of the classes that any extent or time may show, or None if the renderer has no classes."""
    renderer = layer.renderer()
    changes = layer.temporalProperties().isActive()
    if isinstance(renderer, QgsPalettedRasterRenderer):
        values = [entry.value for entry in renderer.classes()]
        present = values if changes else _values_in(layer)
        return [number for number, value in enumerate(values) if value in present]
    ramp = renderer.shader().rasterShaderFunction() if isinstance(renderer, QgsSingleBandPseudoColorRenderer) else None
    if ramp is None or ramp.colorRampType() != Qgis.ShaderInterpolationMethod.Discrete:
        return None
    items = ramp.colorRampItemList()
    if changes:
        return list(range(len(items)))
    used = np.unique(np.searchsorted([entry.value for entry in items], _values_in(layer)).clip(max=len(items) - 1))
    return used.tolist() if any(items[number].color.alpha() for number in used) else []


def _add_raster(root: QgsLayerTreeGroup, layer: QgsRasterLayer) -> None:
    if (head := layer.customProperty(LEGEND_HEAD)) is None or (classes := _listed_classes(layer)) == []:
        return  # a background map needs no legend
    is_outline = isinstance(layer.renderer(), QgsRasterContourRenderer)
    if is_outline or not head:
        _add_mask(root, layer, head, [0] if is_outline else [number + 1 for number in classes or [0]])
        return
    if layer.temporalProperties().isActive() and layer.customProperty(CLASSES):
        head = layer.customProperty(CLASSES).split()[1]  # the map's time, and with it a frame's length, may be changed
    node = root.addLayer(layer)
    node.setCustomProperty("legend/title-label", head)
    QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Subgroup)
    # The first line names the band.
    QgsMapLayerLegendUtils.setLegendNodeOrder(node, [1] if classes is None else [number + 1 for number in classes])


def _under(heading: str, root: QgsLayerTreeGroup, layer: QgsMapLayer) -> QgsLayerTreeLayer:
    """Add a layer that has no heading of its own, and would seem to belong to the one above it."""
    if (group := root.findGroup(heading)) is None:
        group = root.addGroup(heading)
        QgsLegendRenderer.setNodeLegendStyle(group, QgsLegendStyle.Style.Subgroup)
    node = group.addLayer(layer)
    QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
    return node


def _add_mask(root: QgsLayerTreeGroup, layer: QgsRasterLayer, title: str, lines: list[int]) -> None:
    node = _under(tr("Masks"), root, layer)
    QgsMapLayerLegendUtils.setLegendNodeOrder(node, lines)
    if title:
        QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, 0, title)


def _add_vector(root: QgsLayerTreeGroup, layer: QgsVectorLayer) -> None:
    ours = layer.source().startswith(PREFIX) or layer.customProperty(RESULT)
    name = layer.name().partition(", ")[0] if ours else layer.name()
    has_one_symbol = isinstance(layer.renderer(), QgsSingleSymbolRenderer)
    node = _under(tr("Other layers"), root, layer) if has_one_symbol else root.addLayer(layer)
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
            _add_raster(root, layer)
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
    for choice in itertools.product((9, 8, 7, 6, 5), range(1, 7)):
        tried[choice] = overflow(*choice)
        if tried[choice] <= 1:
            return
    overflow(*min(tried, key=tried.__getitem__))
