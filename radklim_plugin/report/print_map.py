"""A finished A4 map of one of our layers, as a print layout that the user can go on editing."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsPrintLayout,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

from ..host import settings
from ..host.open_files import file_of
from ..host.time_zones import qt_range, zone_named
from ..layers import tree
from ..layers.captions import is_caption, time_expression
from ..layers.metadata import SUBJECT, band_spans
from ..layers.playback import Span
from ..layers.recipes import recipe_of
from ..layers.results import FIRST_SPAN
from .furniture import paper_crs, place_legend, place_scale_bar
from .sheet import Sheet, add_sheet, keep_layout

_MARGIN, _LONG, _SHORT = 12.0, 297.0, 210.0
#: The legend's width on a landscape page, and its height on a portrait one.
_BESIDE, _BELOW = 58.0, 42.0
#: In a map series, the name of the page or else of its feature.
_ATLAS_PAGE = (
    "if(@atlas_feature IS NULL, '', coalesce(' – ' || "
    "coalesce(nullif(@atlas_pagename, ''), try(display_expression(@atlas_layerid, @atlas_feature))), ''))"
)


def _extent(layer: QgsMapLayer, crs: QgsCoordinateReferenceSystem, view: QgsReferencedRectangle | None) -> QgsRectangle:
    """Return the layer's extent, or the part of it that is in view."""
    project = layer.project()
    extent = QgsCoordinateTransform(layer.crs(), crs, project).transformBoundingBox(layer.extent())
    extent.grow(max(0.03 * extent.width(), 500))
    with suppress(QgsCsException):
        seen = view and QgsCoordinateTransform(view.crs(), crs, project).transformBoundingBox(view).intersect(extent)
        if seen and not seen.isEmpty():
            return seen
    return extent


def _interval(layer: QgsMapLayer, frame: Span | None) -> Span | None:
    """Return the frame with which a layer through time is printed; None for any other layer."""
    if (recipe := recipe_of(layer)) and recipe.span:
        return frame or (recipe.span[2], recipe.span[2] + recipe.step)
    if isinstance(layer, QgsRasterLayer) and layer.temporalProperties().isActive():
        return frame or next(iter(band_spans(layer)), None)
    if (first := layer.customProperty(FIRST_SPAN)) and layer.temporalProperties().isActive():
        return frame or (int(first[0]), int(first[1]))
    return None


def _caption_of(layer: QgsMapLayer) -> QgsVectorLayer | None:
    group = layer.project().layerTreeRoot().findLayer(layer).parent()
    siblings = [node.layer() for node in group.findLayers()] if tree.is_ours(group) else []
    return next(filter(is_caption, siblings), None)


def _period_expression(layer: QgsMapLayer) -> str:
    """Return what gives the time on the layout's map, as its caption does; nothing if the layer has no caption."""
    if (caption := _caption_of(layer)) is None:
        return ""
    expression = time_expression(caption)
    for name in ("map_start_time", "map_end_time"):
        expression = f"with_variable('{name}', map_get(item_variables('map'), '{name}'), {expression})"
    return expression


def _place_titles(sheet: Sheet, layer: QgsMapLayer, interval: Span | None, width: float) -> tuple[str, float]:
    """Place what the map shows, and its product and period. Return that as the layout's name, and the lower edge."""
    what = layer.name().partition(", ")[0]
    product, period = layer.customProperty(SUBJECT) or ("", "")
    lead = f"{product}, " if product else ""
    y = sheet.label(what, _MARGIN, _MARGIN - 2, width, 16, True, then=_ATLAS_PAGE)
    if interval and (expression := _period_expression(layer)):
        period = zone_named(settings.read("zone")).span(*interval)
        y = sheet.label(lead, _MARGIN, y, width, 11, then=expression)
    else:
        y = sheet.label(lead + period, _MARGIN, y, width, 11)
    return f"{what}, {lead}{period}", y


def add_print_map(
    layer: QgsMapLayer, view: QgsReferencedRectangle | None = None, frame: Span | None = None, without: str = ""
) -> QgsPrintLayout:
    """Add a layout with this layer and all others that are ticked.

    `view` and `frame` are those of the map canvas. `without` is a file of the same run, which is still to be unticked.
    """
    project = layer.project()
    root = project.layerTreeRoot()
    crs = paper_crs(project)
    interval = _interval(layer, frame)
    if (node := root.findLayer(layer)) and not node.isVisible() and tree.is_ours(node.parent()):
        tree.show_alone(node.parent())
    layers = [other for other in root.layerOrder() if other is layer or root.findLayer(other).isVisible()]
    layers = [other for other in layers if not without or file_of(other) != without]
    caption = _caption_of(layer) if node else None
    if caption is not None and caption in layers and not caption.temporalProperties().isActive():
        layers.remove(caption)  # it would cover a corner with what the titles say
    extent, layout = _extent(layer, crs, view), QgsPrintLayout(project)
    landscape = extent.width() > extent.height()
    sheet = add_sheet(layout, landscape)
    width = (_LONG if landscape else _SHORT) - 2 * _MARGIN
    bottom = (_SHORT if landscape else _LONG) - _MARGIN - 5
    name, top = _place_titles(sheet, layer, interval, width)
    top += 2
    size = (width - _BESIDE, bottom - top) if landscape else (width, bottom - top - _BELOW - 10)
    item = sheet.place(QgsLayoutItemMap(layout), (_MARGIN, top, *size))
    item.setId("map")
    item.setCrs(crs)
    item.setLayers(layers)
    item.setKeepLayerSet(True)
    item.zoomToExtent(extent)
    item.setFrameEnabled(True)
    if interval:
        item.setIsTemporal(True)
        item.setTemporalRange(qt_range(*interval))
    x, y = (_MARGIN + size[0] + 2, top) if landscape else (_MARGIN, top + size[1] + 10)
    place_scale_bar(sheet, item, x, bottom - 8 if landscape else y - 9)
    keyed = [other for other in layers if not is_caption(other)]
    keyed.sort(key=lambda other: other is not layer)
    place_legend(sheet, item, keyed, (x, y, _BESIDE, size[1] - 10) if landscape else (x, y, width, _BELOW))
    credits = [", ".join([*other.metadata().rights(), *other.metadata().licenses()]) for other in (layer, *layers)]
    credits += [other.serverProperties().attribution() for other in layers if not other.metadata().rights()]
    sheet.label(" · ".join(dict.fromkeys(filter(None, credits)))[:400], _MARGIN, bottom + 2, width, 8)
    layout.refresh()  # the titles were placed before the map that they read
    keep_layout(layout, name)
    return layout
